"""Show a layer that a run wrote: style it, and refresh it wherever it is already open."""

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
    """A table that a run wrote, and how it should look."""

    source: str
    place: Place | None
    has_crs: bool
    look: styling.Look


def _renew(holder: QgsProject | QgsMapLayerStore, written: Written) -> list[str]:
    """Reload and restyle the holder's layers that show the table, and return their ids.

    A layer that is being edited is left as it is, but its id is returned too.
    """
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
    """Refresh the open layers that show the table, and return the ids of those that are in the project."""
    project = context.project()
    _renew(context.temporaryLayerStore(), written)
    if not (project and project.count() and written.place):
        return []
    renew = partial(_renew, project, written)
    return on_main_thread(renew, [project], unanswered=renew)


def _load_as_dressed(source: str, layer: QgsVectorLayer | None, context: QgsProcessingContext) -> None:
    """Have Processing load our styled layer in place of `source`, or load nothing if `layer` is None.

    Processing would otherwise open a database's table again, without our styles.
    """
    loading = context.layersToLoadOnCompletion()
    details = loading.pop(source, None)
    if details is not None:
        context.setLayersToLoadOnCompletion({**loading, **({} if layer is None else {layer.id(): details})})


def show(written: Written, context: QgsProcessingContext, warn: Callable[[str], None]) -> None:
    """Refresh the open layers of a table that was written, then style it and store the styles with it."""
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
