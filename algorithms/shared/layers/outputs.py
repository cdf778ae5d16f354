"""The outputs of one run: sinks, files, numbers and the write-back."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ....engine.arrays import Column
from ....engine.errors import InputError
from ....engine.report.assumptions import premises
from ....engine.report.lists import ranked, write_csv
from ....engine.results import Result
from ..crs import crs_text
from ..dialogs.arguments import Arguments
from ..dialogs.catalogue import NETWORK_LAYERS, SINKS
from ..maps import styling
from ..work import Work
from . import write_back
from .features import Features, file_of
from .geopackage import write_geopackage
from .inputs import Inputs
from .new_layer import NewLayer

if TYPE_CHECKING:
    from ....engine.measures.surfaces import Surface

_SINK_LAYERS = {"junctions": "junctions", "pipes": "pipes", "valves": "isolation_valves"}
Dress = Callable[[QgsVectorLayer], None]


class Outputs:
    """An optional output is written only if the user has asked for it."""

    def __init__(self, arguments: Arguments, inputs: Inputs, work: Work, fields: Sequence[str]) -> None:
        """`fields` are the algorithm's result fields, in the order of their maps."""
        self._arguments = arguments
        self._inputs = inputs
        self._work = work
        self._fields = fields
        self.results: dict[str, Any] = {}  # what Processing returns

    def _sink(self, parameter: str, make: Callable[[], NewLayer], dress: Dress) -> None:
        if not self._arguments.given(parameter):
            return
        layer = self._work.run(make)
        sink, destination = self._arguments.sink(parameter, layer.schema(), layer.wkb_type, layer.crs)
        layer.write_to(sink, self._work.check, destination)
        del sink
        self.results[parameter] = destination
        context = self._arguments.context
        if context.willLoadLayerOnCompletion(destination):  # from QGIS 3.32, this puts points above lines
            is_points = QgsWkbTypes.geometryType(layer.wkb_type) == QgsWkbTypes.GeometryType.PointGeometry
            context.layerToLoadOnCompletionDetails(destination).layerSortKey = int(is_points)
        self._work.afterwards(
            lambda context: styling.dress_output(QgsProcessingUtils.mapLayerFromString(destination, context), dress)
        )

    def table_sink(self, name: str, frame: pd.DataFrame) -> None:
        make = partial(NewLayer.of_frame, name, frame, self._inputs.crs)
        self._sink(f"OUTPUT_{name.upper()}", make, partial(styling.dress_input, name=name))

    def feature_sink(self, parameter: str, source: Features, results: Mapping[str, Column], maps: list[str]) -> None:
        make = partial(NewLayer.of_features, source, results)
        self._sink(parameter, make, partial(styling.dress_result, name="", fields=maps, about=""))

    def file(self, parameter: str, write: Callable[[Path], None]) -> None:
        if self._arguments.given(parameter):
            path = Path(self._arguments.destination(parameter))
            self._work.run(lambda: write(path))
            self.results[parameter] = str(path)

    def raster(self, parameter: str, surface: Surface) -> None:
        from ..maps.rasters import dress_raster, write_raster  # only this output needs GDAL's Python package

        if self._arguments.given(parameter):
            path = self.results[parameter] = self._arguments.layer_destination(parameter)
            write_raster(path, surface, crs_text(self._inputs.crs))
            self._work.afterwards(
                lambda context: dress_raster(QgsProcessingUtils.mapLayerFromString(path, context), surface)
            )

    def _result_layer(self, result: Result, name: str) -> NewLayer:
        layer = _SINK_LAYERS.get(name, "")
        if layer in self._inputs.layers:
            return NewLayer.of_features(self._inputs.layers[layer], result.values.get(layer, {}))
        if layer:
            return NewLayer.of_frame(name, result.frame(layer), self._inputs.crs)
        frame = result.equipment if name == "equipment" else result.tables[name]
        return NewLayer.of_frame(name, frame, self._inputs.crs)

    def deliver(self, result: Result) -> None:
        """Every sink and file, the numbers, and last the write-back."""
        warnings = [note.text for note in result.notes if note.warning]
        about = "\n".join([result.name, *premises(result), *warnings])
        for name in SINKS:
            if name in (*_SINK_LAYERS, "equipment", *result.tables):
                dress = partial(styling.dress_result, name=name, fields=self._fields, about=about)
                self._sink(f"OUTPUT_{name.upper()}", partial(self._result_layer, result, name), dress)
        self.file("REPORT", partial(_write_report, result))
        for layer in ("junctions", "pipes"):
            self.file(f"RANKED_{layer.upper()}", partial(_write_ranked, result, layer))
        for output in self._arguments.algorithm.outputDefinitions():
            if output.type() in ("outputNumber", "outputString"):
                self.results[output.name()] = result.numbers.get(output.name())
        if not self._arguments.flag("WRITE_BACK"):
            return
        # QGIS only logs an error that is raised afterwards. Done now, a failed write fails the run.
        if write_back.on_main_thread():
            self._work.check()
            self._write_back(result, self._arguments.context)
        else:
            self._work.afterwards(partial(self._write_back, result))

    def _write_back(self, result: Result, context: QgsProcessingContext) -> None:
        arguments = dataclasses.replace(self._arguments, context=context)
        changes = []
        for layer, fields in result.values.items():
            features = self._inputs.layers[layer].features if layer in self._inputs.layers else []
            if fields and features:
                ids = [feature.id() for feature in features]
                changes.append(write_back.Change(arguments.layer(layer.upper()), ids, fields))
        for message in write_back.apply(changes):
            self._work.feedback.pushInfo(message)

    def _geopackage_path(self) -> Path:
        path = Path(self._arguments.destination("OUTPUT") or QgsProcessingUtils.generateTempFilename("network.gpkg"))
        if path.suffix.lower() != ".gpkg":
            path = path.with_name(path.name + ".gpkg")
        for layer in filter(None, (self._arguments.layer(name.upper()) for name in self._inputs.layers)):
            if path.exists() and (file_of(layer) or path.parent).samefile(path):
                raise InputError(
                    f"OUTPUT would replace '{path.name}', which holds the layer '{layer.name()}'. Choose another file."
                )
        return path

    def geopackage(self, frames: Mapping[str, pd.DataFrame], crs: QgsCoordinateReferenceSystem) -> None:
        """Write a network as OUTPUT, offer each layer to models, and load those with features."""
        path = self._geopackage_path()
        blank = pd.DataFrame({"id": pd.Series(dtype=object), "geometry": pd.Series(dtype=object)})
        every = {**dict.fromkeys(NETWORK_LAYERS, blank), **frames}
        layers = self._work.run(lambda: {name: NewLayer.of_frame(name, frame, crs) for name, frame in every.items()})
        write_geopackage(path, layers, self._arguments.context, self._work.check)
        self.results["OUTPUT"] = str(path)
        self.results.update({name.upper(): f"{path}|layername={name}" for name in layers})
        shown = [name for name, layer in layers.items() if layer.geometries and name != "operations"]
        self._work.afterwards(partial(self._load, shown))

    def _load(self, names: list[str], context: QgsProcessingContext) -> None:
        for name in names:
            source = self.results[name.upper()]
            layer = QgsVectorLayer(source, name, "ogr")
            styling.dress_output(layer, partial(styling.dress_input, name=name))
            if context.project() is not None:
                details = QgsProcessingContext.LayerDetails(name, context.project(), name.upper())
                details.forceName = True
                context.addLayerToLoadOnCompletion(source, details)


def _write_report(result: Result, path: Path) -> None:
    from ....engine.report.page import write_report  # matplotlib is slow to load

    write_report(result, path)


def _write_ranked(result: Result, layer: str, path: Path) -> None:
    write_csv(ranked(result, layer), path)
