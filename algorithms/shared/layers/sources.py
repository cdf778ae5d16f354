"""What a run needs of its input layers, taken in their own thread before it starts."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsExpressionContext,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingFeatureSourceDefinition,
    QgsRasterDataProvider,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ....engine.catalogue.outputs import OUTPUTS
from ....engine.progress import Note
from ..compat import filter_expression, tr
from ..crs import known
from ..maps.runs import NETWORK_RUN, part_of
from ..maps.value_maps import Labels, labels_of_layer
from ..sheet_files import sheet_at
from ..storage.places import Place, place_of


@dataclass(frozen=True)
class Source:
    """A vector layer as it was when the run started, unsaved edits included. Any thread can read it."""

    name: str
    layer_id: str
    fields: QgsFields
    wkb_type: QgsWkbTypes.Type
    crs: QgsCoordinateReferenceSystem
    count: int
    features: QgsVectorLayerFeatureSource
    request: QgsFeatureRequest
    place: Place | None
    of_any_encoding: str  # the layer's source, if it is a file that need not name its encoding
    is_sheet: bool  # a CSV file or a workbook
    labels: Labels  # of its coded fields
    notes: tuple[Note, ...] = ()  # on how it was opened
    network: str = ""  # the name of the network, if the layer is a result, whose own name does not tell it


@dataclass(frozen=True)
class Raster:
    provider: QgsRasterDataProvider  # a copy of the layer's
    crs: QgsCoordinateReferenceSystem


def _request(layer: QgsVectorLayer, chosen: QgsProcessingFeatureSourceDefinition) -> QgsFeatureRequest:
    request = QgsFeatureRequest().setLimit(chosen.featureLimit)
    expression = filter_expression(chosen)
    selected = layer.selectedFeatureIds()
    if expression:
        request.setExpressionContext(QgsExpressionContext(layer.createExpressionContext()))
        request.setFilterExpression(expression)
        if chosen.selectedFeaturesOnly:  # a request has only one kind of filter
            request.combineFilterExpression(f"$id IN ({', '.join(map(str, selected)) or 'NULL'})")
    elif chosen.selectedFeaturesOnly:
        request.setFilterFids(selected)
    if layer.providerType() == "postgres":  # its own order changes with every update, and the random days with it
        for key in layer.primaryKeyAttributes():
            request.addOrderBy(QgsExpression.quotedColumnRef(layer.fields().at(key).name()))
    return request


def _network_name(layer: QgsVectorLayer) -> str:
    """Return the name of the network that a result layer is about, or "" for any other layer."""
    part = part_of(layer)
    name = part.run.network if part and part.run.analysis != NETWORK_RUN else ""
    return tr("Unnamed network") if (name or layer.name()) == tr(OUTPUTS["pipes"].label) else name


def source_of(layer: QgsVectorLayer, given: object = None) -> Source:
    """`given` is the parameter's value, which may choose among the features."""
    everything = QgsProcessingFeatureSourceDefinition()
    chosen = given if isinstance(given, QgsProcessingFeatureSourceDefinition) else everything
    count = layer.selectedFeatureCount() if chosen.selectedFeaturesOnly else layer.featureCount()
    name = layer.name()
    # Processing names a layer that it opens after its file, which may hold several.
    path, _, table = given.partition("|layername=") if isinstance(given, str) else ("", "", "")
    if table and name == Path(path).stem != table:
        name += f": {table.partition('|')[0]}"
    names_no_encoding = layer.providerType() == "ogr" and layer.storageType() in ("CSV", "ESRI Shapefile")
    return Source(
        name,
        layer.id(),
        layer.fields(),
        layer.wkbType(),
        known(layer.crs()),
        count if chosen.featureLimit < 0 else min(count, chosen.featureLimit),
        QgsVectorLayerFeatureSource(layer),
        _request(layer, chosen),
        place_of(layer),
        layer.source() if names_no_encoding else "",
        sheet_at(layer.source(), layer.providerType()) is not None,
        labels_of_layer(layer),
        network=_network_name(layer),
    )
