"""Find a network among the project's layers."""

from __future__ import annotations

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsExpression, QgsProject, QgsVectorLayer, QgsWkbTypes

from ..algorithms.shared.compat import tr
from ..algorithms.shared.dialogs.choice import BESIDE_A_FILE
from ..algorithms.shared.maps import styling
from ..algorithms.shared.storage.places import home_of
from ..engine.network.attributes.guessing import AREAS, LINES, POINTS, Guess, guess, source_kinds
from ..engine.network.attributes.names import find_name

_TYPES = QgsWkbTypes.GeometryType
_SHAPES = {_TYPES.LineGeometry: LINES, _TYPES.PointGeometry: POINTS, _TYPES.PolygonGeometry: AREAS}
_KIND_FIELDS = ("kind", "type", "installation_type", "category")
_SAME_FILE = 100  # more than any guess weighs


def _inputs(project: QgsProject) -> list[QgsVectorLayer]:
    """Return the vector layers that could be inputs, from the top of the layer tree down."""
    layers = (node.layer() for node in project.layerTreeRoot().findLayers())
    vectors = [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isValid()]
    return [layer for layer in vectors if layer.featureCount() != 0 and not layer.customProperty(styling.RESULT)]


def _guess(layer: QgsVectorLayer) -> Guess | None:
    return guess(layer.name(), _SHAPES.get(layer.geometryType(), ""), layer.fields().names())


def _lies_by(layer: QgsVectorLayer, pipes: QgsVectorLayer, project: QgsProject) -> bool:
    if not layer.isSpatial():
        return True
    try:
        extent = QgsCoordinateTransform(layer.crs(), pipes.crs(), project).transformBoundingBox(layer.extent())
    except QgsCsException:
        return False
    around = pipes.extent()
    return around.buffered(0.1 * max(around.width(), around.height())).intersects(extent)


def suggest(project: QgsProject, pipes: QgsVectorLayer | None = None) -> dict[str, QgsVectorLayer]:
    """Guess the layer for each parameter. If the pipes' file holds a network, no other file adds nodes or links."""
    guesses = [(layer, found) for layer in _inputs(project) if (found := _guess(layer))]
    if pipes is None:
        of_pipes = [(layer, found) for layer, found in guesses if found.layer == "pipes"]
        if not of_pipes:
            return {}
        pipes, _ = max(of_pipes, key=lambda pair: pair[1].weight)
    home = home_of(pipes)
    is_whole = home is not None and any(
        home_of(layer) == home and found.layer in ("junctions", "reservoirs") for layer, found in guesses
    )
    chosen = {"PIPES": pipes}
    for layer, found in sorted(guesses, key=lambda pair: -pair[1].weight - _SAME_FILE * (home_of(pair[0]) == home)):
        name = found.layer.upper()
        if (name in BESIDE_A_FILE or not is_whole or home_of(layer) == home) and _lies_by(layer, pipes, project):
            chosen.setdefault(name, layer)
    return chosen


def sources_among_others(project: QgsProject, pipes: QgsVectorLayer) -> QgsVectorLayer | None:
    """Return a layer of mixed installations, filtered to its sources. It is not yet in the project."""
    for layer in _inputs(project):
        if layer.geometryType() == _TYPES.LineGeometry or _guess(layer) or not _lies_by(layer, pipes, project):
            continue
        for field in filter(None, (find_name(layer.fields().names(), name) for name in _KIND_FIELDS)):
            if kinds := source_kinds(layer.uniqueValues(layer.fields().indexOf(field), 50)):
                wanted = (
                    f"{QgsExpression.quotedColumnRef(field)} IN ({', '.join(map(QgsExpression.quotedString, kinds))})"
                )
                view = layer.clone()
                view.setName(tr("{}: sources").format(layer.name()))
                if view.setSubsetString(f"({layer.subsetString()}) AND {wanted}" if layer.subsetString() else wanted):
                    styling.dress_input(view, "reservoirs")
                    return view
    return None
