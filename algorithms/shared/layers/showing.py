"""A layer that a run wrote, brought before the user: styled, and up to date wherever it was open already."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayerStore,
    QgsProcessingContext,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)

from ....engine.files.drafts import turn_at
from ..main_thread import on_main_thread
from ..maps import styling
from ..maps.stored_styles import store_styles
from ..storage.columns import reopen
from ..storage.places import Place, place_of


class Written(NamedTuple):
    source: str
    place: Place | None
    has_crs: bool
    look: styling.Look


def _renew(holder: QgsProject | QgsMapLayerStore, written: Written) -> list[str]:
    """Its layers that show the table. Returns their ids."""
    layers = [layer for layer in holder.mapLayers().values() if isinstance(layer, QgsVectorLayer)]
    place = written.place
    showing = [layer for layer in layers if place and place.overlaps(place_of(layer))]
    for layer in (layer for layer in showing if not layer.isEditable()):
        reopen(layer)
        if not written.has_crs:
            layer.setCrs(QgsCoordinateReferenceSystem())
        styling.renew(layer, written.look)
        layer.triggerRepaint()
    return [layer.id() for layer in showing]


def renew_open(written: Written, context: QgsProcessingContext) -> list[str]:
    """Returns the ids of the project's layers that show the table."""
    project = context.project()
    _renew(context.temporaryLayerStore(), written)
    if not (project and project.count() and written.place):
        return []
    renew = partial(_renew, project, written)
    return on_main_thread(renew, [project], unanswered=renew)


def _load_as_dressed(source: str, layer: QgsVectorLayer | None, context: QgsProcessingContext) -> None:
    """Processing would open a database's table once more, without our styles. None loads nothing."""
    loading = context.layersToLoadOnCompletion()
    details = loading.pop(source, None)
    if details is not None:
        context.setLayersToLoadOnCompletion({**loading, **({} if layer is None else {layer.id(): details})})


def show(written: Written, context: QgsProcessingContext, warn: Callable[[str], None]) -> None:
    in_project = renew_open(written, context)
    place = written.place
    with turn_at(place.file) if place and place.file and place.is_geopackage else nullcontext():
        _dress_and_store(written, context, in_project, warn)


def _dress_and_store(
    written: Written, context: QgsProcessingContext, in_project: list[str], warn: Callable[[str], None]
) -> None:
    layer = QgsProcessingUtils.mapLayerFromString(written.source, context)
    if layer is not None and layer.id() in in_project:  # it keeps the user's style, and the file gets ours
        layer = QgsVectorLayer(written.source, "", "ogr") if written.place and written.place.file else None
    if not isinstance(layer, QgsVectorLayer) or not layer.isValid():
        return
    if not written.has_crs:  # QGIS would take it for degrees, and draw nothing in a projected project
        layer.setCrs(QgsCoordinateReferenceSystem())
    styling.dress(layer, written.look)
    place = written.place
    if place and place.file and place.is_geopackage:
        _store_in_table(layer, f"{place.file}|layername={place.table}", written.look, warn)
        layer.dataProvider().reloadData()  # in QGIS 3.22, those writes leave the file's first reader unable to query
    else:
        store_styles(layer, warn)
    if place and not place.file:
        _load_as_dressed(written.source, None if in_project else layer, context)


def _store_in_table(layer: QgsVectorLayer, source: str, look: styling.Look, warn: Callable[[str], None]) -> None:
    """Store the layer's styles and its metadata through a `source` that names its table, as QGIS needs."""
    options = QgsVectorLayer.LayerOptions()
    options.loadDefaultStyle = False
    table = QgsVectorLayer(source, "", "ogr", options)
    store_styles(layer, warn, table)
    if look.run:
        table.setMetadata(layer.metadata())
        table.saveDefaultMetadata()
