"""The layer in which the panel keeps the remedies that the user has drawn. It is an ordinary layer of the project."""

from __future__ import annotations

import pandas as pd
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext, QgsVectorLayer, QgsVectorLayerUtils

from ...algorithms.shared.compat import tr
from ...algorithms.shared.layers.geopackage import write_geopackage
from ...algorithms.shared.layers.new_layer import NewLayer
from ...algorithms.shared.maps.styling import dress_input
from ...algorithms.shared.storage.records import Record
from ...engine.errors import InputError
from ..chosen import Chosen
from ..folders import new_file
from .marks import transformed

_FIELDS = ["id", "remedy", "volume_m3", "diam_mm", "cost"]


def proposals_layer(chosen: Chosen) -> QgsVectorLayer | None:
    return next(filter(None, map(chosen.project.mapLayer, chosen.settings.get("PROPOSALS", ()))), None)


def _new_layer(chosen: Chosen, first: NewLayer) -> QgsVectorLayer:
    path = new_file(chosen.project, "Proposals", ".gpkg")
    path.parent.mkdir(parents=True, exist_ok=True)
    write_geopackage(path, {"proposals": (first, Record("PROPOSALS"))}, [], QgsProcessingContext(), lambda: None)
    layer = QgsVectorLayer(f"{path}|layername=proposals", tr("Proposals"), "ogr")
    dress_input(layer, "remedies")
    chosen.project.layerTreeRoot().insertLayer(0, chosen.project.addMapLayer(layer, False))
    chosen.keep_settings({**chosen.settings, "PROPOSALS": [layer.id()]})
    return layer


def keep(chosen: Chosen, work: pd.DataFrame, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    """Add a row of the table of remedies to the layer of proposals, and return that layer.

    Its diameter and its price are left empty, so that later runs work them out with the assumptions that they have.
    """
    layer = proposals_layer(chosen)
    taken = set() if layer is None else layer.uniqueValues(layer.fields().lookupField("id"))
    name = next(name for number in range(1, len(taken) + 2) if (name := f"own_{number}") not in taken)
    row = work.assign(id=name, diam_mm=float("nan"), cost=float("nan"))[[*_FIELDS, "geometry"]]
    new = NewLayer.of_frame("remedies", row, crs)
    if layer is None:
        return _new_layer(chosen, new)
    (feature,) = new.features(lambda: None)
    feature.setGeometry(transformed(feature.geometry(), crs, layer.crs()))
    fitted = QgsVectorLayerUtils.makeFeatureCompatible(feature, layer)
    is_added = layer.addFeatures(fitted) if layer.isEditable() else layer.dataProvider().addFeatures(fitted)[0]
    if not is_added:
        raise InputError(tr("The proposal could not be added to the layer '{}'.").format(layer.name()))
    layer.updateExtents()
    layer.triggerRepaint()
    return layer
