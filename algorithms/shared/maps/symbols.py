"""The symbols of results and of plain layers. They shrink as the map is zoomed out, so that they do not overlap."""

from __future__ import annotations

import math

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsCoordinateTransformContext,
    QgsDistanceArea,
    QgsFeatureRequest,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsPointXY,
    QgsProperty,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ....engine.catalogue.scales import (
    CLOSE_COLOUR,
    FIRE_COLOUR,
    NULL_COLOUR,
    OPEN_COLOUR,
    PLANT,
    PLANT_COLOUR,
    REMEDY_LOOKS,
    RemedyLook,
)
from ..compat import place_at_centre, plain, symbol_property, tr
from ..crs import known

_LINES = QgsWkbTypes.GeometryType.LineGeometry
_POINTS = QgsWkbTypes.GeometryType.PointGeometry
# layer: (colour, size in mm, marker)
INPUTS = {
    "pipes": ("#4a7fa8", 0.45, ""),
    "pumps": (PLANT_COLOUR, 0.45, ""),
    "valves": (PLANT_COLOUR, 0.45, ""),
    "junctions": ("#4a7fa8", 1.2, "circle"),
    "isolation_valves": ("#444444", 1.3, "diamond"),
    "new_valves": (CLOSE_COLOUR, 4.6, "diamond"),
    **dict.fromkeys(("to_open", "backfeed"), (OPEN_COLOUR, 4.6, "diamond")),
    "customers": ("#b08a5a", 1.0, "square"),
    "hydrants": (FIRE_COLOUR, 1.8, "triangle"),
    "low_already": ("#000000", 3.0, "cross2"),
    "stations": (PLANT_COLOUR, 4.6, "pentagon"),
    "breaks": ("#cf4446", 1.3, "circle"),
    "sets": ("#cf4446", 0.5, ""),
    "backdrop": ("#aab2bd", 0.3, ""),
    "contours": ("#333333", 0.2, ""),
    **dict.fromkeys(("reservoirs", "tanks"), (PLANT_COLOUR, 3.0, "")),
}
_ROOM_MM = 6  # between neighbours, for symbols to have their full size
_USUAL_MAP_MM = 220
_LEAST_POINT = 0.4  # of the full size
_LEAST_LINE = 0.55
_SIZES_OF_SAVINGS = (2.4, 3.8, 5.6)  # mm, from the least useful closed valves to the most useful
_BOUNDLESS = 1e9  # minutes
_FEW_VALVES = 20  # more would hide the measure, and are switched off
_SAMPLE = 5000
_CELLS = 40


def _spacing(layer: QgsVectorLayer) -> float:
    """Return the usual distance between features, in the layer's units, over the part of its extent that has any."""
    request = QgsFeatureRequest().setNoAttributes().setLimit(_SAMPLE)
    middles = [
        feature.geometry().boundingBox().center() for feature in layer.getFeatures(request) if feature.hasGeometry()
    ]
    xs = [point.x() for point in middles]
    ys = [point.y() for point in middles]
    cell = max(max(xs) - min(xs), max(ys) - min(ys)) / _CELLS if middles else 0
    if not 0 < cell < math.inf:
        return 0
    occupied = len({(x // cell, y // cell) for x, y in zip(xs, ys)})
    return 0 if len(middles) < 100 else cell * math.sqrt(occupied / len(middles))


def _room(layer: QgsVectorLayer) -> str:
    """Return an expression for the mm between features on the map, or "" if there are too few to crowd it."""
    spacing = _spacing(layer)
    if not spacing:
        return ""
    if not known(layer.crs()).isValid():  # the map then has no true scale
        return f"{spacing * _USUAL_MAP_MM:.3g} / @map_extent_width"
    ground = QgsDistanceArea()
    ground.setSourceCrs(layer.crs(), QgsCoordinateTransformContext())
    ground.setEllipsoid("WGS84")
    middle = layer.extent().center()
    metres = ground.measureLine(middle, QgsPointXY(middle.x(), middle.y() + spacing))
    return f"{metres * 1000:.3g} / @map_scale" if metres > 0 else ""


def _marker(shape: str, colour: str, size: float, outline: str = "") -> QgsMarkerSymbol:
    edge = {"outline_color": outline, "outline_width": "0.25"} if outline else {"outline_style": "no"}
    return QgsMarkerSymbol.createSimple({"name": shape, "color": colour, "size": f"{size:.2f}", **edge})


def _plant_marker(kind: str) -> QgsMarkerSymbol:
    return _marker(PLANT[kind].shape, PLANT_COLOUR, PLANT[kind].size, "white")


class Symbols:
    """The maker of one layer's symbols."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        self._type = layer.geometryType()
        self._room = _room(layer)

    def _shrinking(self, symbol: QgsSymbol, size: float) -> QgsSymbol:
        name, least = ("StrokeWidth", _LEAST_LINE) if self._type == _LINES else ("Size", _LEAST_POINT)
        if self._room:
            factor = f"coalesce(clamp({least}, {self._room} / {_ROOM_MM}, 1), 1)"
            scaled = f"{size:.2f} * {factor}"
            symbol.symbolLayer(0).setDataDefinedProperty(symbol_property(name), QgsProperty.fromExpression(scaled))
        return symbol

    def plain(self, colour: str, size: float, shape: str = "circle") -> QgsSymbol:
        if self._type == _LINES:
            style = {"color": colour, "width": f"{size:.2f}", "capstyle": "round", "joinstyle": "round"}
            return self._shrinking(QgsLineSymbol.createSimple(style), size)
        if self._type == _POINTS:
            return self._shrinking(_marker(shape, colour, size), size)
        symbol = QgsSymbol.defaultSymbol(self._type)
        symbol.setColor(QColor(colour))
        return symbol

    def of_problem(self, colour: str) -> QgsSymbol:
        """Return a symbol that stands out among the user's own layers, which stay on the map."""
        if self._type != _POINTS:
            return self.of_class(colour, 1)
        return self._shrinking(_marker("triangle", colour, 5, "black"), 5)

    def of_class(self, colour: str, weight: float) -> QgsSymbol:
        """Return the symbol of a class. `weight` is 1 for the largest symbol."""
        if self._type == _LINES:
            return self.plain(colour, 0.5 + 0.9 * weight)
        return self.plain(colour, 1.8 + 1.8 * weight)


def input_renderer(layer: QgsVectorLayer, name: str) -> QgsSingleSymbolRenderer:
    kind = name[:-1]
    if kind in PLANT and layer.geometryType() == _POINTS:
        return QgsSingleSymbolRenderer(_plant_marker(kind))
    symbol = Symbols(layer).plain(*INPUTS[name])
    if kind in PLANT and layer.geometryType() == _LINES:  # a pump's line is too short to see
        marker = QgsMarkerLineSymbolLayer(False)
        place_at_centre(marker)
        marker.setSubSymbol(_plant_marker(kind))
        symbol.appendSymbolLayer(marker)
    return QgsSingleSymbolRenderer(symbol)


def savings_renderer(layer: QgsVectorLayer) -> QgsGraduatedSymbolRenderer:
    """Return a renderer that sizes the closed valves by the minutes that they save. Those that save none are hidden.

    Each class saves ten times as much as the one before it.
    """
    most = plain(layer.maximumValue(layer.fields().lookupField("min_saved"))) or 0
    ranges = [QgsRendererRange(-_BOUNDLESS, 0, _marker("diamond", NULL_COLOUR, 1.8), tr("saves no minutes"), False)]
    if most > 0:
        large = 10.0 ** math.floor(math.log10(most / 2))
        small = large / 10
        bounds = [(0, small), (small, large), (large, _BOUNDLESS)]
        labels = [
            tr("saves up to {} minutes").format(f"{small:g}"),
            tr("saves {} to {} minutes").format(f"{small:g}", f"{large:g}"),
            tr("saves over {} minutes").format(f"{large:g}"),
        ]
        for (low, high), size, label in zip(bounds, _SIZES_OF_SAVINGS, labels):
            ranges.append(QgsRendererRange(low, high, _marker("diamond", OPEN_COLOUR, size, "black"), label))
    return QgsGraduatedSymbolRenderer("min_saved", ranges)


def _remedy_symbol(look: RemedyLook, is_chosen: bool) -> QgsLineSymbol:
    """Return a line with a marker in its middle. The line of a valve or a tank is too short to see."""
    style = {"width": "1.1" if is_chosen else "0.5", "line_style": "solid" if is_chosen else "dash"}
    symbol = QgsLineSymbol.createSimple({"color": look.colour, "capstyle": "round", "joinstyle": "round", **style})
    marker = QgsMarkerLineSymbolLayer(False)
    place_at_centre(marker)
    marker.setSubSymbol(_marker(look.shape, look.colour, 4.2 if is_chosen else 2.6, "white"))
    symbol.appendSymbolLayer(marker)
    return symbol


def remedies_renderer(layer: QgsVectorLayer) -> QgsRuleBasedRenderer:
    """Return a renderer that draws each kind of remedy. If any is chosen, the others are switched off."""
    root = QgsRuleBasedRenderer.Rule(None)
    if layer.fields().lookupField("chosen") < 0:
        groups = [("", "TRUE", False)]
    else:
        groups = [("", "chosen = 1", True), (tr("not chosen"), "chosen = 0", False)]
    is_any_chosen = 1 in layer.uniqueValues(layer.fields().lookupField("chosen"))
    for words, test, is_chosen in groups:
        for kind, look in REMEDY_LOOKS.items():
            expression = f"{test} AND remedy = '{kind}'"
            if test == "TRUE" or next(layer.getFeatures(QgsFeatureRequest().setFilterExpression(expression)), None):
                label = ", ".join(filter(None, [tr(look.noun), words]))
                rule = QgsRuleBasedRenderer.Rule(_remedy_symbol(look, is_chosen), 0, 0, expression, label)
                rule.setActive(is_chosen or not is_any_chosen)
                root.appendChild(rule)
    return QgsRuleBasedRenderer(root)


def plant_renderer(layer: QgsVectorLayer) -> QgsCategorizedSymbolRenderer:
    """Return a renderer that draws sources, tanks, pumps and control valves, for points with the field "kind"."""
    present = list(layer.uniqueValues(layer.fields().lookupField("kind")))
    kinds = [kind for kind in PLANT if kind in present]
    has_few_valves = sum(feature["kind"] == "valve" for feature in layer.getFeatures()) <= _FEW_VALVES
    categories = [
        QgsRendererCategory(kind, _plant_marker(kind), tr(PLANT[kind].label), kind != "valve" or has_few_valves)
        for kind in kinds
    ]
    if 0 not in layer.uniqueValues(layer.fields().lookupField("in_service")):
        return QgsCategorizedSymbolRenderer("kind", categories)
    retired = QgsRendererCategory("retired", _marker("circle", NULL_COLOUR, 2, "white"), tr("not in service"))
    return QgsCategorizedSymbolRenderer("if(in_service = 0, 'retired', kind)", [*categories, retired])
