"""The content of each map sheet: styled copies of the results, the plant above them, and a base map beneath."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Optional

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsMapLayer,
    QgsPalLayerSettings,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsVirtualLayerDefinition,
    QgsWkbTypes,
)

from ....engine.catalogue.fields import HIGHER_IS_BETTER, LOWEST_FIRST
from ....engine.catalogue.messages.outputs import NOTHING_TO_PRINT
from ....engine.catalogue.scales import PLANT
from ....engine.errors import InputError
from ....engine.report.columns import cell_text
from ..compat import plain, tr
from ..crs import known
from ..feature_names import own_field
from . import styling
from .notes import Notes, notes_of
from .runs import part_of
from .symbols import Symbols, plant_renderer

_LABELLED = 8  # of the worst features
# Each layer, with the groups of fields to print from it
Wanted = Sequence[tuple[Optional[QgsVectorLayer], Sequence[Sequence[str]]]]


class Page(NamedTuple):
    field: str
    layer: QgsVectorLayer
    above: list[QgsVectorLayer]
    beneath: list[QgsVectorLayer]
    base: list[QgsMapLayer]
    notes: Notes

    @property
    def layers(self) -> list[QgsMapLayer]:
        return [*self.above, self.layer, *self.beneath, *self.base]


def _plant(layer: QgsVectorLayer) -> list[QgsVectorLayer]:
    """Return a layer of the sources, tanks and pumps that the layer's run recorded, if there are any.

    It is a query and not a layer in memory, so it still has its features when the project is opened again.
    """
    part = part_of(layer)
    plant = [(kind, float(x), float(y)) for kind, x, y in part.run.plant if kind in PLANT] if part else []
    if part is None or not plant:
        return []
    rows = ", ".join(map(repr, plant))
    definition = QgsVirtualLayerDefinition()
    definition.setQuery(f"SELECT column1 AS kind, MakePoint(column2, column3) AS geometry FROM (VALUES {rows})")  # nosec
    points = QgsVectorLayer(definition.toString(), "plant", "virtual")
    points.setCrs(QgsCoordinateReferenceSystem(part.run.plant_crs))
    points.setRenderer(plant_renderer(points))
    return [points]


def _may_be_labelled(field: str, value: float) -> bool:
    """Whether a value shows any harm. A junction that is never supplied gets no label, as its colour stands out."""
    if field in HIGHER_IS_BETTER:
        return value != 0 and value < 1
    if field == "fire_ok":
        return not value
    return field in LOWEST_FIRST or bool(value)


def _worst(layer: QgsVectorLayer, field: str, units: int) -> dict[int, str]:
    """Return the label of each of the worst features, as an expression for its id, or else for its value."""
    name = own_field(layer, "id")
    sign = 1 if field in LOWEST_FIRST else -1
    values = {feature.id(): plain(feature[field]) for feature in layer.getFeatures()}
    harmed = [key for key, value in values.items() if value is not None and _may_be_labelled(field, value)]
    worst = sorted(harmed, key=lambda key: sign * values[key])[:_LABELLED]
    column = QgsExpression.quotedColumnRef(name) if name else "NULL"
    own_id = f"if({column} ~ '^node_[0-9]+$', NULL, {column})"  # an id that we made up is in nobody's register
    figures = {key: QgsExpression.quotedString(cell_text(field, values[key], units)) for key in worst}
    return {key: f"coalesce({own_id}, {figure})" for key, figure in figures.items()}


def _job_numbers(layer: QgsVectorLayer) -> dict[int, str]:
    """Return the labels that put the number of each job on its longest pipe."""
    if layer.fields().lookupField("plan_job") < 0:
        return {}
    planned = [feature for feature in layer.getFeatures() if plain(feature["plan_job"])]
    planned.sort(key=lambda feature: feature.geometry().length())
    longest = {feature["plan_job"]: feature.id() for feature in planned}
    return dict.fromkeys(longest.values(), QgsExpression.quotedColumnRef("plan_job"))


def _label(layer: QgsVectorLayer, texts: dict[int, str]) -> None:
    layer.setLabelsEnabled(bool(texts))
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    text = QgsTextFormat()
    text.setSize(9)
    text.setBuffer(halo)
    labels = QgsPalLayerSettings()
    labels.setFormat(text)
    labels.isExpression = True
    cases = " ".join(f"WHEN $id = {key} THEN {expression}" for key, expression in texts.items())
    labels.fieldName = f"CASE {cases} END"
    is_line = layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
    labels.placement = (
        QgsPalLayerSettings.Placement.Horizontal if is_line else QgsPalLayerSettings.Placement.AroundPoint
    )
    labels.dist = 2
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))


def _maps(wanted: Wanted) -> list[tuple[QgsVectorLayer, str]]:
    """Return the layer and the field of each map.

    Two layers can hold the same map, as when the pipes of a plan were assessed afterwards. Only the later one is kept.
    """
    maps = {}
    for layer, groups in wanted:
        for group in () if layer is None else groups:
            field = next((name for name in group if styling.values_of(layer, name)), None)
            if layer is not None and field:
                values = tuple(plain(feature[field]) for feature in layer.getFeatures())
                maps[field, values] = layer, field
    return list(maps.values())


def pages_of(
    wanted: Wanted,
    pipes: QgsVectorLayer | None,
    base: list[QgsMapLayer],
    units: int,
    stale: Sequence[QgsVectorLayer],
) -> list[Page]:
    """Return a page for the first field of each group that its layer has values in."""
    pages = []
    plant: dict[QgsVectorLayer, list[QgsVectorLayer]] = {}
    beneath = [] if pipes is None else [pipes.clone()]
    for backdrop in beneath:
        styling.dress_input(backdrop, "backdrop")
        backdrop.setName(tr("Sheet: {}").format(tr("Pipes")))
    for layer, field in _maps(wanted):
        copy = layer.clone()
        copy.setName(tr("Sheet: {}").format(styling.style_name(field)))
        copy.setRenderer(styling.renderer(copy, field, styling.values_of(copy, field), units, Symbols(copy)))
        _label(copy, _job_numbers(copy) if field == "plan_year" else _worst(copy, field, units))
        if layer not in plant:
            plant[layer] = _plant(layer)
        ground = base if known(layer.crs()).isValid() else []
        pages.append(Page(field, copy, plant[layer], beneath, ground, notes_of(layer, layer in stale)))
    if not pages:
        raise InputError(NOTHING_TO_PRINT())
    return pages
