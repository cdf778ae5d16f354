"""Write a run's layers to their destinations. The layers for one GeoPackage are collected and written together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from qgis.core import (
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsWkbTypes,
)

from ....engine.catalogue.messages.outputs import EARLIER_TABLE_KEPT, EARLIER_TABLE_REMOVED, TABLE_UNCREATED, WRITTEN_TO
from ....engine.errors import InputError
from ....engine.files.drafts import check_room
from ..dialogs.arguments import Arguments
from ..maps.runs import Run
from ..maps.styling import Look
from ..storage import databases
from ..storage.containers import NETWORK, record_tables
from ..storage.in_memory import ONLY_ON_A_DRIVE, files_in, memory_folder, save
from ..storage.places import Place, make_folder
from ..storage.records import Record
from ..work import Work
from . import series
from .destinations import Destinations
from .geopackage import write_geopackage
from .new_layer import NewLayer
from .showing import Written, renew_open, show
from .wanted import Destination


class Tables:
    def __init__(self, arguments: Arguments, destinations: Destinations, work: Work) -> None:
        self._arguments = arguments
        self._destinations = destinations
        self._work = work
        self._waiting: dict[Path, dict[str, tuple[NewLayer, Record]]] = {}
        self._network: Path | None = None

    def _in_database(self, parameter: str, destination: Destination, layer: NewLayer) -> tuple[QgsFeatureSink, str]:
        """Create a table in a database, and return its sink and source. It has a geometry column if the layer does."""
        uri = QgsDataSourceUri(destination.uri)
        is_spatial = layer.wkb_type != QgsWkbTypes.Type.NoGeometry
        text = destination.text
        if is_spatial != bool(uri.geometryColumn()):
            uri.setGeometryColumn("geom" if is_spatial else "")
            text = f"{destination.provider}://{uri.uri(False)}"
        given = replace(self._arguments, parameters={parameter: text})
        try:
            sink, source = given.sink(parameter, layer.schema(), layer.wkb_type, layer.crs)
        except QgsProcessingException as error:
            raise InputError(
                TABLE_UNCREATED(parameter=parameter, reason=databases.without_password(error, uri))
            ) from None
        if destination.provider == "postgres":
            databases.mark_table(uri)
        self._arguments.load_afterwards(parameter, source)
        return sink, source

    def _through_processing(
        self, parameter: str, destination: Destination, layer: NewLayer, value: object = None
    ) -> str:
        """Write a layer through a Processing sink, and return its source.

        If `value` is given, it replaces the destination that the user gave.
        """
        arguments = self._arguments if value is None else replace(self._arguments, parameters={parameter: value})
        if destination.uri:
            sink, source = self._in_database(parameter, destination, layer)
        else:
            sink, source = arguments.sink(parameter, layer.schema(), layer.wkb_type, layer.crs)
        try:
            layer.write_to(sink, self._work.check, parameter, source.lower().endswith(".csv"))
        finally:
            del sink
        return source

    def _as_file(self, parameter: str, destination: Destination, path: Path, layer: NewLayer) -> str:
        given = self._arguments.parameters[parameter]
        with memory_folder() as folder:
            draft = f"{folder}/{path.name}"
            stand_in = QgsProcessingOutputLayerDefinition(draft)
            if isinstance(given, QgsProcessingOutputLayerDefinition):
                stand_in.createOptions = given.createOptions
            try:
                written = self._through_processing(parameter, destination, layer, stand_in)
            except QgsProcessingException as error:
                raise InputError(str(error).replace(draft, destination.text)) from None
            save(folder, path)
        source = destination.text + written.removeprefix(draft)  # QGIS may have added a suffix
        self._arguments.load_afterwards(parameter, source)
        return source

    def _in_place(self, parameter: str, destination: Destination, path: Path, layer: NewLayer) -> str:
        """Write a layer directly into its file, such as a file that holds other tables too. Return its source.

        The free space is checked first. A workbook needs more, because it is saved again as a whole.
        """
        with memory_folder() as folder:
            self._through_processing(parameter, destination, layer, f"{folder}/size.sqlite")
            size = sum(map(len, files_in(folder).values()))
        rewritten = path.stat().st_size if path.is_file() and path.suffix.lower() in (".xlsx", ".ods") else 0
        check_room(path, 2 * (size + rewritten))
        return self._through_processing(parameter, destination, layer)

    def _outside_geopackages(self, parameter: str, destination: Destination, layer: NewLayer) -> str:
        place = destination.place
        if place is None or place.file is None:
            return self._through_processing(parameter, destination, layer)
        if place.table or place.file.suffix.lower() in ONLY_ON_A_DRIVE:
            source = self._in_place(parameter, destination, place.file, layer)
        else:
            source = self._as_file(parameter, destination, place.file, layer)
        if place.in_container:
            record_tables(place, parameter)
        return source

    def _show(self, written: Written, context: QgsProcessingContext) -> None:
        show(written, context, self._work.feedback.pushWarning)

    def sink(self, parameter: str, layer: NewLayer, look: Look) -> str:
        """Write a layer to the destination of an output, and return its source. A GeoPackage is written by `close`."""
        destination = self._destinations.by_name[parameter]
        place = destination.place
        make_folder(place)
        if place and place.file and destination.in_geopackage:
            source = destination.text
            self._waiting.setdefault(place.file.resolve(), {})[place.table] = (layer, Record(parameter))
            self._arguments.load_afterwards(parameter, source)
            if source != str(place.file):
                self._work.progress.tell(WRITTEN_TO(parameter=parameter, place=str(place)))
        else:
            source = self._outside_geopackages(parameter, destination, layer)
        context = self._arguments.context
        if context.willLoadLayerOnCompletion(source):  # from QGIS 3.32, this puts points above lines
            is_points = QgsWkbTypes.geometryType(layer.wkb_type) == QgsWkbTypes.GeometryType.PointGeometry
            context.layerToLoadOnCompletionDetails(source).layerSortKey = int(is_points)
        self._work.afterwards(partial(self._show, Written(source, place, layer.crs.isValid(), look)))
        return source

    def of_network(self, path: Path, name: str, layer: NewLayer, result_fields: Sequence[str], run: Run) -> str:
        """Add a layer to the GeoPackage of a network, and return its source.

        A layer with features is loaded into the project.
        """
        source = f"{path}|layername={name}"
        self._network = path.resolve()
        self._waiting.setdefault(self._network, {})[name] = (layer, Record(NETWORK, frozenset(result_fields)))
        is_drawn = bool(layer.geometries) and name != "operations"
        written = Written(source, Place(path, name), layer.crs.isValid(), Look(name, run=run))
        self._work.afterwards(partial(self._show if is_drawn else renew_open, written))
        if is_drawn:
            self._work.afterwards(partial(_load, source, name))
        return source

    def close(self) -> None:
        for path, tables in self._waiting.items():
            stale = self._destinations.stale if path == self._network else []
            kept = write_geopackage(path, tables, stale, self._arguments.context, self._work.check)
            for table, copy in kept.items():
                self._work.progress.tell(EARLIER_TABLE_KEPT(table=table, copy=copy))
            for table in (table for table in stale if table not in kept):
                self._work.progress.tell(EARLIER_TABLE_REMOVED(table=table))
        self._waiting.clear()
        self._work.afterwards(lambda context: series.note(self._work.feedback, self._destinations.tables))


def _load(source: str, name: str, context: QgsProcessingContext) -> None:
    if context.project() is not None:
        details = QgsProcessingContext.LayerDetails(name, context.project(), name.upper())
        details.forceName = True
        context.addLayerToLoadOnCompletion(source, details)
