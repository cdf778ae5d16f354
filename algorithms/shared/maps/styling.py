"""Map styles: one named style for each measure, with the worst on top and NULL in grey."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from qgis.core import (
    QgsAction,
    QgsExpression,
    QgsLineSymbol,
    QgsMapLayerStyle,
    QgsMarkerSymbol,
    QgsRenderContext,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ....engine.fields import FIELDS
from ....engine.scales import NULL_COLOUR, Class, classes
from .. import selecting
from ..compat import plain, tr

RESULT = "mainstay/result"  # the custom property of a layer that we made
_NEVER = "FALSE"  # the filter of the legend's heading
_OURS = "Mainstay"  # the description of the styles that we store
_SHORT_NAMES = {"fdv": "FDV", "fdd": "FDD", "fdq": "FDQ", "nsr": "NSR", "hpi": "HPI", "hri": "HRI", "ori": "ORI"}
# layer: (colour, size in mm, marker)
_INPUTS = {
    "pipes": ("#4a7fa8", 0.4, ""),
    "pumps": ("#d55e00", 1.2, ""),
    "valves": ("#009e73", 1.2, ""),
    "junctions": ("#4a7fa8", 1.1, "circle"),
    "reservoirs": ("#0b4f79", 4.2, "triangle"),
    "tanks": ("#0b4f79", 3.4, "square"),
    "isolation_valves": ("#555555", 1.0, "diamond"),
    "breaks": ("#cf4446", 1.3, "circle"),
    "sets": ("#cf4446", 0.5, ""),
    "backdrop": ("#aab2bd", 0.3, ""),
    "contours": ("#333333", 0.2, ""),
}
_SELECT = f"from {selecting.__name__} import select_pipes\nselect_pipes('[% @layer_id %]', [% $id %])"


class Look(NamedTuple):
    """How an output is drawn."""

    name: str  # of the layer or the sink
    fields: Sequence[str] | None = None  # the results, in the order of their maps; None for a plain layer
    about: str = ""  # goes into the layer's metadata, from where the map sheets print it


def style_name(field: str) -> str:
    return _SHORT_NAMES.get(field) or tr(FIELDS[field].alias)


def _symbol(layer: QgsVectorLayer, colour: str, size: float, marker: str = "circle") -> QgsSymbol:
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        return QgsLineSymbol.createSimple(
            {"color": colour, "width": f"{size:.2f}", "capstyle": "round", "joinstyle": "round"}
        )
    if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
        return QgsMarkerSymbol.createSimple(
            {
                "name": marker,
                "color": colour,
                "size": f"{size:.2f}",
                "outline_color": "70,70,70,160",
                "outline_width": "0.08",
            }
        )
    symbol = QgsSymbol.defaultSymbol(layer.geometryType())
    symbol.setColor(QColor(colour))
    return symbol


def _filter(field: str, kind: Class) -> str:
    column = QgsExpression.quotedColumnRef(field)
    if kind.equal is not None:
        return f"{column}{f' % {kind.modulo}' if kind.modulo else ''} = {QgsExpression.quotedValue(kind.equal)}"
    return " AND ".join(
        f"{column} {test} {edge!r}" for test, edge in ((">=", kind.low), ("<", kind.high)) if math.isfinite(edge)
    )


def values_of(layer: QgsVectorLayer, field: str) -> list[Any]:
    """Without the NULLs; none at all where a text file has lost the field's type."""
    place = layer.fields().lookupField(field)
    if place < 0 or layer.fields().at(place).isNumeric() == (FIELDS[field].type == "text"):
        return []
    return [value for value in (plain(feature[place]) for feature in layer.getFeatures()) if value is not None]


def renderer(layer: QgsVectorLayer, field: str, values: list[Any], marker: str = "circle") -> QgsRuleBasedRenderer:
    root = QgsRuleBasedRenderer.Rule(None)
    kinds = classes(field, values)
    spacing = 26 / max(layer.featureCount(), 1) ** 0.5  # the more features, the finer the symbols
    fine = min(max(spacing, 0.5), 1.15) * (1.3 if marker != "circle" else 1)
    smallest, growth = (0.3, 0.85) if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry else (1.6, 1.7)
    rules = [(kind.label, _filter(field, kind), kind.colour, kind.weight) for kind in kinds]
    rules.append((tr(FIELDS[field].null), f"{QgsExpression.quotedColumnRef(field)} IS NULL", NULL_COLOUR, -0.1))
    unit = FIELDS[field].unit
    title = style_name(field) + (f" ({unit})" if FIELDS[field].scale == "amount" else "")
    # The legend's heading. As the parent of the classes, it would come up folded and hide them.
    root.appendChild(QgsRuleBasedRenderer.Rule(None, 0, 0, _NEVER, title))
    for order, (label, expression, colour, weight) in enumerate(rules):
        symbol = _symbol(layer, colour, (smallest + growth * weight) * fine, marker)
        symbol.symbolLayer(0).setRenderingPass(len(rules) - order)
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, expression, label))
    made = QgsRuleBasedRenderer(root)
    made.setUsingSymbolLevels(True)
    return made


def add_maps(layer: QgsVectorLayer, fields: Sequence[str], marker: str = "circle") -> list[str]:
    """Aliases, and a named style for each of `fields` that has a scale and values.

    The layer goes on looking as it did.
    """
    for name in fields:
        if layer.fields().lookupField(name) >= 0:
            layer.setFieldAlias(layer.fields().lookupField(name), tr(FIELDS[name].alias))
    if not layer.isSpatial() or layer.renderer() is None:
        return []
    manager = layer.styleManager()
    own = layer.renderer().clone()
    added = []
    for field in fields:
        values = values_of(layer, field) if FIELDS[field].scale else []
        name = style_name(field)
        if not values:
            continue
        layer.setRenderer(renderer(layer, field, values, marker))
        if name == manager.currentStyle():
            own = layer.renderer().clone()
        else:
            style = QgsMapLayerStyle()
            style.readFromLayer(layer)
            manager.removeStyle(name)
            manager.addStyle(name, style)
        added.append(name)
    layer.setRenderer(own)
    return added


def _add_results(layer: QgsVectorLayer, look: Look) -> list[str]:
    metadata = layer.metadata()
    metadata.setAbstract(look.about)
    layer.setMetadata(metadata)
    layer.setCustomProperty(RESULT, True)
    return add_maps(layer, look.fields or (), "diamond" if look.name == "equipment" else "circle")


def _dress_result(layer: QgsVectorLayer, look: Look) -> None:
    if look.name == "sets":
        action = QgsAction(
            QgsAction.ActionType.GenericPython,
            tr("Select these pipes"),
            _SELECT,
            "",
            False,
            tr("Select these pipes"),
            {"Feature"},
        )
        layer.actions().clearActions()
        layer.actions().addAction(action)
    manager = layer.styleManager()
    plain_style = layer.styleManager().currentStyle()
    added = _add_results(layer, look)
    if added:
        manager.setCurrentStyle(added[0])
        if plain_style not in added:
            manager.removeStyle(plain_style)
    elif look.name in _INPUTS and layer.isSpatial():
        dress_input(layer, look.name)


def dress_input(layer: QgsVectorLayer, name: str) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(_symbol(layer, *_INPUTS[name])))


def dress(layer: QgsVectorLayer, look: Look) -> None:
    if look.fields is None:
        dress_input(layer, look.name)
    else:
        _dress_result(layer, look)


def renew(layer: QgsVectorLayer, look: Look) -> None:
    """For a layer whose table was written anew. Our maps get new classes; the user's own stays if it can be drawn."""
    added = [] if look.fields is None else _add_results(layer, look)
    if not added:
        return
    shown = layer.renderer()
    used = list(shown.usedAttributes(QgsRenderContext()))
    rules = shown.rootRule().children() if isinstance(shown, QgsRuleBasedRenderer) else []
    is_ours = len(used) == 1 and used[0] in FIELDS and bool(rules) and rules[0].filterExpression() == _NEVER
    if is_ours and style_name(used[0]) in added:
        layer.styleManager().setCurrentStyle(style_name(used[0]))
    elif any(layer.fields().lookupField(name) < 0 for name in used):
        layer.styleManager().setCurrentStyle(added[0])


def store(layer: QgsVectorLayer) -> None:
    """Keep the styles with a layer that we wrote: in its GeoPackage, or the first in a file beside it."""
    if layer.providerType() != "ogr" or not layer.isSpatial():
        return
    if layer.dataProvider().storageType() != "GPKG":
        layer.saveNamedStyle(layer.styleURI())
        return
    count, *listing = layer.listStylesInDatabase()[:4]
    stored = list(zip(*listing))[: max(count, 0)]
    users = [name for _, name, description in stored if description != _OURS]
    for stale, _, description in stored:
        if description == _OURS:  # QGIS 3.22 would open a dialog to ask before replacing one
            layer.deleteStyleFromDatabase(stale)
    manager = layer.styleManager()
    first = manager.currentStyle()
    save = getattr(layer, "saveStyleToDatabaseV2", layer.saveStyleToDatabase)
    for name in [*(name for name in manager.styles() if name != first), first]:
        manager.setCurrentStyle(name)
        if name not in users:
            save(name, _OURS, name == first and not users, "")
