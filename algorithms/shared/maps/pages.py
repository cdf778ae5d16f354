"""What each map sheet draws: styled copies of the results, the plant above them, and a base map beneath."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsMapLayer,
    QgsPalLayerSettings,
    QgsProject,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsVirtualLayerDefinition,
    QgsWkbTypes,
)

from ....engine.catalogue.fields import HIGHER_IS_BETTER
from ....engine.catalogue.scales import PLANT
from ....engine.errors import InputError
from ....engine.report.columns import cell_text
from ..compat import plain, tr
from ..crs import known
from ..feature_names import own_field
from . import styling
from .runs import part_of
from .symbols import Symbols, plant_renderer

_LABELLED = 8  # of the worst features
_PALED = 0.55  # the opacity of a base map


class Page(NamedTuple):
    field: str
    layer: QgsVectorLayer
    above: list[QgsVectorLayer]
    beneath: list[QgsVectorLayer]
    base: list[QgsMapLayer]
    about: list[str]  # the network's name, then the assumptions

    @property
    def layers(self) -> list[QgsMapLayer]:
        return [*self.above, self.layer, *self.beneath, *self.base]


def base_map(project: QgsProject | None) -> list[QgsMapLayer]:
    """Paled copies, from the top. Points and lines are left out, as they would pass for the network."""
    if project is None:
        return []
    root = project.layerTreeRoot()
    copies = []
    for layer in root.layerOrder():
        is_ground = (
            not isinstance(layer, QgsVectorLayer) or layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
        )
        if (
            is_ground
            and layer.isValid()
            and root.findLayer(layer).isVisible()
            and not layer.customProperty(styling.RESULT)
        ):
            copies.append(layer.clone())
            copies[-1].setOpacity(layer.opacity() * _PALED)
    return copies


def _plant(layer: QgsVectorLayer) -> list[QgsVectorLayer]:
    """From the layer's run. As a query, it is whole again when the project is opened."""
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


def _worst(layer: QgsVectorLayer, field: str, units: int) -> dict[int, str]:
    """By feature, an expression for its id, or else its value. What is never supplied stands out by itself."""
    name = own_field(layer, "id")
    sign = 1 if field in HIGHER_IS_BETTER else -1
    values = {feature.id(): plain(feature[field]) for feature in layer.getFeatures()}
    harmed = [key for key, value in values.items() if value and (sign < 0 or value < 1)]
    worst = sorted(harmed, key=lambda key: sign * values[key])[:_LABELLED]
    own_id = QgsExpression.quotedColumnRef(name) if name else "NULL"
    figures = {key: QgsExpression.quotedString(cell_text(field, values[key], units)) for key in worst}
    return {key: f"coalesce({own_id}, {figure})" for key, figure in figures.items()}


def _job_numbers(layer: QgsVectorLayer) -> dict[int, str]:
    """On the longest pipe of each job."""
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


def pages_of(
    wanted: Sequence[tuple[QgsVectorLayer | None, Sequence[Sequence[str]]]],
    pipes: QgsVectorLayer | None,
    base: list[QgsMapLayer],
    units: int,
    stale: Sequence[QgsVectorLayer],
) -> list[Page]:
    """A page for the first field of each group that its layer has values in."""
    pages = []
    beneath = [] if pipes is None else [pipes.clone()]
    for backdrop in beneath:
        styling.dress_input(backdrop, "backdrop")
        backdrop.setName(tr("Sheet: {}").format(tr("Pipes")))
    for layer, groups in wanted:
        if layer is None:
            continue
        plant = _plant(layer)
        about = layer.metadata().abstract().splitlines() or [layer.name()]
        if layer in stale:
            about.insert(1, tr("STALE: the network was edited after these figures were worked out."))
        for group in groups:
            field = next((name for name in group if styling.values_of(layer, name)), None)
            if field:
                copy = layer.clone()
                copy.setName(tr("Sheet: {}").format(styling.style_name(field)))
                copy.setRenderer(styling.renderer(copy, field, styling.values_of(copy, field), units, Symbols(copy)))
                _label(copy, _job_numbers(copy) if field == "plan_year" else _worst(copy, field, units))
                pages.append(Page(field, copy, plant, beneath, base if known(layer.crs()).isValid() else [], about))
    if not pages:
        raise InputError(
            "The layers have no results to print. Give JUNCTIONS and PIPES from an assessment, or PLAN from a "
            "renewal plan."
        )
    return pages
