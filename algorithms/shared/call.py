"""One run of an algorithm: its inputs, the engine's work, and its outputs."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...engine.errors import Cancelled, InputError
from ...engine.network.build import build
from ...engine.network.epanet.reading import inp_frames
from ...engine.network.layers import values
from ...engine.network.model import Network
from ...engine.progress import Note, Progress
from ...engine.report.assumptions import premises
from ...engine.report.lists import ranked, write_csv
from ...engine.results import Result
from .compat import tr
from .dialogs.parameters import NETWORK_LAYERS, SINKS, read_settings
from .layers import write_back
from .layers.features import Features, crs_text, file_of, known, operations_beside, read_features, reread_as_western
from .layers.sheet import Sheet, write_geopackage
from .maps import styling

_T = TypeVar("_T")
_SINK_LAYERS = {"junctions": "junctions", "pipes": "pipes", "valves": "isolation_valves"}


class Call:
    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any, feedback: Any) -> None:
        self.algorithm, self.parameters, self.context, self.feedback = algorithm, parameters, context, feedback
        self.settings = read_settings(algorithm, parameters, context)
        self.results: dict[str, Any] = {}
        self.inputs: dict[str, Features] = {}
        self.crs = QgsCoordinateReferenceSystem()
        self._messages: queue.SimpleQueue[Note] = queue.SimpleQueue()
        self._stopped, self._fraction = threading.Event(), 0.0
        self.progress = Progress(partial(setattr, self, "_fraction"), self._messages.put, self._stopped.is_set)
        self._afterwards: list[Callable[[Any], None]] = []

    def value(self, kind: str, name: str, *more: Any) -> Any:
        """`value("String", "ID_FIELD")` is the algorithm's parameterAsString."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context, *more)

    def given(self, name: str) -> bool:
        raw = self.parameters.get(name)
        return self.algorithm.parameterDefinition(name) is not None and raw is not None and str(raw) not in ("", "NULL")

    def table(self, name: str, numeric_keys: bool = False) -> dict[Any, float]:
        cells = [
            cell
            for cell in self.value("Matrix", name) or self.algorithm.parameterDefinition(name).defaultValue()
            if values.text(cell)
        ]
        try:
            rows = {
                values.number(key)[0] if numeric_keys else values.text(key): values.number(cell)[0]
                for key, cell in zip(cells[::2], cells[1::2])
            }
        except ValueError as error:
            raise InputError(f"{name}: a value {error}.") from None
        if len(cells) % 2 or not all(number >= 0 for number in rows.values()):
            raise InputError(
                f"{name}: every row needs two values, and the second must be a number that is not negative."
            )
        return rows

    def check(self) -> None:
        """Pass messages and progress on, and stop if the user has cancelled."""
        while not self._messages.empty():
            note = self._messages.get()
            (self.feedback.pushWarning if note.warning else self.feedback.pushInfo)(note.text)
        if self._fraction * 100 > self.feedback.progress():
            self.feedback.setProgress(self._fraction * 100)
        if self.feedback.isCanceled():
            self._stopped.set()
            raise Cancelled(tr("Cancelled. No input layer was changed."))

    def work(self, task: Callable[[], _T]) -> _T:
        """Run engine code in a thread of Python's own, while this one watches Cancel.

        Cancel then answers at once, even inside a long library call. And pyproj, which crashes
        in a thread that Qt reuses, never runs in one.
        """
        outcome: list[Any] = []

        def attempt() -> None:
            try:
                outcome.extend((task(), None))
            except BaseException as error:
                outcome.extend((None, error))

        thread = threading.Thread(target=attempt, name="mainstay", daemon=True)
        thread.start()
        try:
            while thread.is_alive():
                thread.join(0.05)
                self.check()
        except Cancelled:
            thread.join(1)
            raise
        self.check()
        if outcome[1] is not None:
            raise outcome[1]
        return outcome[0]

    def layer(self, name: str) -> QgsVectorLayer | None:
        raw = self.parameters.get(name)
        raw = raw.source if isinstance(raw, QgsProcessingFeatureSourceDefinition) else raw
        return self.algorithm.parameterAsVectorLayer({name: raw}, name, self.context) if self.given(name) else None

    def read(self, name: str, layer: str = "") -> Features | None:
        """The features of a source parameter, in the CRS of the first that was read."""
        if not self.given(name):
            return None
        source = self.value("Source", name)
        if source is None:
            raise InputError(f"{name}: the layer '{self.parameters[name]}' cannot be opened.")
        found = self.inputs[layer or name.lower()] = read_features(source, self.context, self.check, self.crs)
        # Processing names a layer that it opens after its file, which may hold several.
        path, _, table = str(self.parameters[name]).partition("|layername=")
        if isinstance(self.parameters[name], str) and table and found.name == Path(path).stem != table:
            found.name += f": {table.partition('|')[0]}"
        if any("\ufffd" in value for row in found.rows for value in row if isinstance(value, str)):
            self.progress.warn(reread_as_western(found, self.layer(name)))
        if len(self.inputs) == 1 and not self.given("INP"):
            self.crs = found.crs
        return found

    def require(self, name: str) -> Features:
        found = self.read(name)
        if found is None:
            raise InputError(f"{name} needs a layer.")
        return found

    def network_frames(self) -> Callable[[], dict[str, Any]]:
        """Reads the layers now. The function that it returns, for `work`, gives the engine's tables."""
        layers = [layer for layer in NETWORK_LAYERS if self.given(layer.upper())]
        path = self.value("File", "INP") if self.given("INP") else ""
        if path and set(layers) - {"isolation_valves"}:
            raise InputError(
                "Give either an EPANET file (INP) or layers, not both. Only ISOLATION_VALVES can be added to a file."
            )
        if not path and "pipes" not in layers:
            raise InputError(
                "There is no network. Give a layer of pipes (PIPES)"
                + (" or an EPANET file (INP)." if self.algorithm.parameterDefinition("INP") else ".")
            )
        if path:
            self.crs = known(self.value("Crs", "CRS"))
        for layer in layers:
            self.read(layer.upper())
        beside = (
            None
            if path or "operations" in layers
            else next(
                (
                    table
                    for table in (operations_beside(self.layer(name.upper())) for name in layers)
                    if table is not None
                ),
                None,
            )
        )
        if beside is not None:
            self.inputs["operations"] = read_features(beside, self.context, self.check)
        self._check_write_back(bool(path))
        project = self.context.project()
        variables = {name: str(value) for name, value in project.customVariables().items()} if project else {}
        crs, inputs = crs_text(self.crs), dict(self.inputs)

        def frames() -> dict[str, Any]:
            from_file = inp_frames(Path(path), crs, self.settings.encoding, self.progress) if path else {}
            if from_file and from_file["pipes"].crs is None:  # a schematic layout lies in no CRS
                self.crs = QgsCoordinateReferenceSystem()
            tables = {**from_file, **{layer: features.frame() for layer, features in inputs.items()}}
            tables["pipes"].attrs["variables"] = variables
            return tables

        return frames

    def _check_write_back(self, from_file: bool) -> None:
        if self.algorithm.parameterDefinition("WRITE_BACK") and self.value("Boolean", "WRITE_BACK"):
            if from_file:
                raise InputError(
                    "WRITE_BACK needs layers; an EPANET file has no fields. Import it first, or turn WRITE_BACK off."
                )
            write_back.check_writable(self.layer("PIPES"))

    def network(self, tolerant: bool = False) -> Network:
        frames = self.network_frames()
        return self.work(lambda: build(frames(), self.settings, self.progress.part(0, 0.05), tolerant))

    def analyse(self, analysis: Callable[..., Result], network: Network | None = None, **more: Any) -> Result:
        network = network or self.network()
        return self.work(lambda: analysis(network, self.settings, self.progress.part(0.05, 0.95), **more))

    def afterwards(self, action: Callable[[Any], None]) -> None:
        """Do this with the context once the outputs are closed, in the thread that the algorithm was started from."""
        self._afterwards.append(action)

    def finish(self, context: Any) -> None:
        self.check()
        for action in self._afterwards:
            action(context)

    def sink(self, parameter: str, sheet: Callable[[], Sheet], dress: Callable[[QgsVectorLayer], None]) -> None:
        if not self.given(parameter):
            return
        ready = self.work(sheet)
        sink, destination = self.value("Sink", parameter, ready.schema(), ready.wkb_type, ready.crs)
        if sink is None:
            raise InputError(f"{parameter}: '{self.parameters[parameter]}' cannot be created.")
        ready.write_to(sink, self.check, destination)
        del sink
        self.results[parameter] = destination
        if self.context.willLoadLayerOnCompletion(destination):  # from QGIS 3.32, this puts points above lines
            self.context.layerToLoadOnCompletionDetails(destination).layerSortKey = int(
                QgsWkbTypes.geometryType(ready.wkb_type) == QgsWkbTypes.GeometryType.PointGeometry
            )
        self.afterwards(
            lambda context: styling.dress_output(QgsProcessingUtils.mapLayerFromString(destination, context), dress)
        )

    def table_sink(self, name: str, frame: Any) -> None:
        self.sink(
            f"OUTPUT_{name.upper()}",
            partial(Sheet.of_frame, name, frame, self.crs),
            partial(styling.dress_input, name=name),
        )

    def feature_sink(self, parameter: str, source: Features, results: Mapping[str, Any], maps: list[str]) -> None:
        self.sink(
            parameter,
            partial(Sheet.of_features, source, results),
            partial(styling.dress_result, name="", fields=maps, about=""),
        )

    def file(self, parameter: str, write: Callable[[Path], None]) -> None:
        if self.given(parameter):
            path = Path(self.value("FileOutput", parameter))
            self.work(lambda: write(path))
            self.results[parameter] = str(path)

    def _sheet(self, result: Result, name: str) -> Sheet:
        layer = _SINK_LAYERS.get(name, "")
        if layer in self.inputs:
            return Sheet.of_features(self.inputs[layer], result.values.get(layer, {}))
        return Sheet.of_frame(
            name,
            result.frame(layer) if layer else result.equipment if name == "equipment" else result.tables[name],
            self.crs,
        )

    def deliver(self, result: Result) -> None:
        """Every sink and file that was asked for, the numbers, and last the write-back."""
        warnings = [note.text for note in result.notes if note.warning]
        about = "\n".join([result.name, *premises(result), *warnings])
        for name in SINKS:
            if name in (*_SINK_LAYERS, "equipment", *result.tables):
                self.sink(
                    f"OUTPUT_{name.upper()}",
                    partial(self._sheet, result, name),
                    partial(styling.dress_result, name=name, fields=self.algorithm.fields, about=about),
                )
        self.file("REPORT", partial(_write_report, result))
        for layer in ("junctions", "pipes"):
            self.file(f"RANKED_{layer.upper()}", partial(_write_ranked, result, layer))
        self.results.update(
            {
                output.name(): result.numbers.get(output.name())
                for output in self.algorithm.outputDefinitions()
                if output.type() in ("outputNumber", "outputString")
            }
        )
        if self.algorithm.parameterDefinition("WRITE_BACK") and self.value("Boolean", "WRITE_BACK"):
            # QGIS only logs an error that is raised afterwards. Done now, a failed write fails the run.
            if write_back.on_main_thread():
                self.check()
                self._write_back(result, self.context)
            else:
                self.afterwards(partial(self._write_back, result))

    def _write_back(self, result: Result, context: Any) -> None:
        self.context = context
        changes = [
            write_back.Change(
                self.layer(layer.upper()), [feature.id() for feature in self.inputs[layer].features], fields
            )
            for layer, fields in result.values.items()
            if layer in self.inputs and fields and self.inputs[layer].features
        ]
        for message in write_back.apply(changes):
            self.feedback.pushInfo(message)

    def deliver_layers(self, frames: Mapping[str, Any]) -> None:
        """Write a network as the GeoPackage OUTPUT, offer each layer to models, and load those with features."""
        path = Path(self.value("FileOutput", "OUTPUT") or QgsProcessingUtils.generateTempFilename("network.gpkg"))
        path = path if path.suffix.lower() == ".gpkg" else path.with_name(path.name + ".gpkg")
        for layer in filter(None, (self.layer(name.upper()) for name in self.inputs)):
            if path.exists() and (file_of(layer) or path.parent).samefile(path):
                raise InputError(
                    f"OUTPUT would replace '{path.name}', which holds the layer '{layer.name()}'. Choose another file."
                )
        blank = pd.DataFrame({"id": pd.Series(dtype=object), "geometry": pd.Series(dtype=object)})
        sheets = self.work(
            lambda: {
                name: Sheet.of_frame(name, frames.get(name, blank), self.crs) for name in {**NETWORK_LAYERS, **frames}
            }
        )
        write_geopackage(path, sheets, self.context, self.check)
        self.results.update({"OUTPUT": str(path), **{name.upper(): f"{path}|layername={name}" for name in sheets}})
        self.afterwards(
            partial(self._load, [name for name, sheet in sheets.items() if sheet.geometries and name != "operations"])
        )

    def _load(self, names: list[str], context: Any) -> None:
        for name in names:
            source = self.results[name.upper()]
            layer = QgsVectorLayer(source, name, "ogr")
            styling.dress_output(layer, partial(styling.dress_input, name=name))
            if context.project() is not None:
                details = QgsProcessingContext.LayerDetails(name, context.project(), name.upper())
                details.forceName = True
                context.addLayerToLoadOnCompletion(source, details)


def _write_report(result: Result, path: Path) -> None:
    from ...engine.report.page import write_report  # matplotlib is slow to load

    write_report(result, path)


def _write_ranked(result: Result, layer: str, path: Path) -> None:
    write_csv(ranked(result, layer), path)
