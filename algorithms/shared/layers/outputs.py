"""The outputs of one run: sinks, files, numbers and the write-back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext, QgsProcessingUtils

from ....engine.arrays import Column
from ....engine.catalogue.analyses import ANALYSES
from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.messages.hydraulics import ONLY_CUT_OFFS, WITHOUT_THE_DAYS
from ....engine.catalogue.messages.outputs import OWN_FIELD_RENAMED, OWN_FIELDS_LEFT_ALONE, TABLE_LEFT_OUT
from ....engine.catalogue.messages.running import PROVISIONAL
from ....engine.catalogue.outputs import OUTPUTS, parameter_of
from ....engine.progress import Note
from ....engine.report.assumptions import premises
from ....engine.report.lists import ranked, write_csv
from ....engine.report.summary import summary
from ....engine.results import Result
from ..compat import mend_results_viewer
from ..crs import crs_text
from ..dialogs.arguments import Arguments
from ..dialogs.catalogue import NETWORK_LAYERS
from ..main_thread import on_main_thread
from ..maps.rasters import dress_raster, write_raster
from ..maps.runs import NETWORK_RUN, Run, new_run
from ..maps.styling import Look
from ..storage.containers import record_tables
from ..storage.places import make_folder
from ..work import Work
from ..workbook import write_workbook
from . import write_back
from .features import Features
from .inputs import Inputs
from .message_features import Origin, row_counts, stored_messages
from .new_layer import NewLayer, kept_name
from .preparation import Preparation, holder_of, left_alone
from .tables import Tables

if TYPE_CHECKING:
    from ....engine.measures.surfaces import Surface

_SINK_LAYERS = {
    **{name: name for name in ("junctions", "pipes", "customers", "hydrants")},
    "valves": "isolation_valves",
}


class StageLayer(NamedTuple):
    """A layer of a provisional result."""

    layer: NewLayer
    look: Look


class Outputs:
    """The writer of one run's outputs. An optional output is written only if the user has asked for it."""

    def __init__(
        self, arguments: Arguments, prepared: Preparation, inputs: Inputs, work: Work, fields: Sequence[str], units: int
    ) -> None:
        """Set up the outputs. `fields` are the algorithm's result fields, in the order of their maps."""
        self._arguments = arguments
        self._prepared = prepared
        self._wanted = prepared.destinations.by_name
        self._inputs = inputs
        self._work = work
        self._fields = fields
        self._units = units
        self._tables = Tables(arguments, prepared.destinations, work)
        self._changes: list[write_back.Change] = []
        self.results: dict[str, Any] = {}  # what Processing returns

    def _sink(self, parameter: str, make: Callable[[], NewLayer], look: Look) -> None:
        if parameter in self._wanted:
            self.results[parameter] = self._tables.sink(parameter, self._work.run(make), look)

    def table_sink(self, name: str, frame: pd.DataFrame, is_result: bool = False, parameter: str = "") -> None:
        make = partial(NewLayer.of_frame, name, frame, self._inputs.crs)
        self._sink(parameter or f"OUTPUT_{name.upper()}", make, Look(name, fields=self._fields if is_result else None))

    def feature_sink(
        self, parameter: str, source: Features, results: Mapping[str, Column], maps: list[str], result: Result
    ) -> None:
        look = Look("features", maps, units=self._units, run=replace(self._run(result), units=self._units))
        self._sink(parameter, partial(NewLayer.of_features, source, results), look)

    def path(self, parameter: str) -> Path:
        """Return the path of an output file that the algorithm writes itself, and make its folder."""
        self.results[parameter] = self._wanted[parameter].text
        make_folder(self._wanted[parameter].place)
        return Path(self.results[parameter])

    def file(self, parameter: str, write: Callable[[Path], None]) -> None:
        if parameter in self._wanted:
            self._work.run(partial(write, self.path(parameter)))

    def workbook(self, parameter: str, sheets: Callable[[], Mapping[str, pd.DataFrame]]) -> None:
        """Write a workbook, and record that it is ours. A later run replaces it only if it has gained no column."""
        self.file(parameter, lambda path: write_workbook(sheets(), path))
        if (wanted := self._wanted.get(parameter)) and wanted.place and wanted.place.in_container:
            record_tables(wanted.place, parameter)

    def raster(self, parameter: str, surface: Surface) -> None:
        if parameter in self._wanted:
            path = str(self.path(parameter))
            write_raster(path, surface, crs_text(self._inputs.crs), self._units)
            self._arguments.load_afterwards(parameter, path)

            def dress(context: QgsProcessingContext) -> None:
                layer = QgsProcessingUtils.mapLayerFromString(path, context)
                dress_raster(layer, surface, self._units, self._work.feedback.pushWarning)

            self._work.afterwards(dress)

    def geopackage(
        self, frames: Mapping[str, pd.DataFrame], crs: QgsCoordinateReferenceSystem, title: str = ""
    ) -> None:
        """Write a network as OUTPUT, offer each layer to models, and load those with features under the `title`."""
        blank = pd.DataFrame({"id": pd.Series(dtype=object), "geometry": pd.Series(dtype=object)})
        every = {**dict.fromkeys(NETWORK_LAYERS, blank), **frames}
        path = self.path("OUTPUT")
        named = Path(self._arguments.file("INP") or path).stem
        is_temporary = named in ("OUTPUT", "network")
        run = new_run(NETWORK_RUN, "", title or (self._arguments.algorithm.displayName() if is_temporary else named))
        for name in self._prepared.destinations.left_out:
            del every[name]
            self._work.progress.tell(TABLE_LEFT_OUT(table=name))
        for name, frame in every.items():
            layer = self._work.run(partial(NewLayer.of_frame, name, frame, crs))
            filled = [column for column in frame if column in FIELDS and frame[column].notna().any()]
            self.results[name.upper()] = self._tables.of_network(path, name, layer, filled, run)

    def _given(self, layer: str) -> Features | None:
        """Return the user's features that the results for a layer of the network belong to."""
        return self._inputs.layers.get(holder_of(layer, self._prepared.sources).lower())

    def _result_layer(self, result: Result, name: str) -> NewLayer:
        layer = _SINK_LAYERS.get(name, "")
        given = self._given(layer)
        if given and len(given.features) == len(result.frames[layer]):  # a model's valves fill an empty layer
            values = result.values.get(layer, {})
            users = [field for field in self._prepared.users_fields.get(layer, ()) if field.lower() in values]
            for field in users:
                note = OWN_FIELD_RENAMED(parameter=f"OUTPUT_{name.upper()}", field=field, new=kept_name(field))
                self._work.progress.tell(note)
            return NewLayer.of_features(given, values, users)
        if layer:
            return NewLayer.of_frame(layer, result.frame(layer), self._inputs.crs)
        frame = result.equipment if name == "equipment" else result.tables[name]
        register = self._prepared.sources.get("REGISTER")
        is_apart = register is not None and name != "equipment" and not self._inputs.crs.isValid()  # as a schematic is
        return NewLayer.of_frame(name, frame, register.crs if register and is_apart else self._inputs.crs)

    def _touched_layer(self, result: Result, name: str, table: str) -> NewLayer:
        if table:
            return NewLayer.of_frame(name, result.tables[table], self._inputs.crs)
        columns = list(result.values[_SINK_LAYERS[name]].values())
        return self._result_layer(result, name).only(np.flatnonzero(pd.notna(columns[0])).tolist())

    def _run(self, result: Result) -> Run:
        report = self._wanted["REPORT"].text if "REPORT" in self._wanted else ""
        return self._work.run(
            partial(_run_of, result, report, crs_text(self._inputs.crs) or "", self._inputs.origins())
        )

    def _look(self, result: Result, run: Run, name: str) -> Look:
        about = "\n".join([result.name, *premises(result), *run.warnings])
        copied = self._given(_SINK_LAYERS.get(name, ""))
        return Look(name, self._fields, about, self._units, run, copied.labels if copied else None)

    def stage_layers(self, stage: Result) -> list[StageLayer]:
        """Return the layers that show a provisional result. Call this from the engine's thread."""
        stage = replace(stage, notes=self._work.labelled(stage.notes))
        run = _run_of(stage, "", crs_text(self._inputs.crs) or "", self._inputs.origins())
        names = [name for name in ("pipes", "junctions") if stage.values.get(name)]
        return [
            StageLayer(self._result_layer(stage, name), self._look(stage, run, name)) for name in (*names, "equipment")
        ]

    def deliver(self, result: Result, touched: Mapping[str, str] | None = None) -> Result:
        """Write the result to every sink and file, and set the output numbers. The write-back is done by `close`.

        A sink in `touched` gets the table that is named there. If none is named, it gets only the features that have a
        result.

        Return the result with its notes worded as they are in the log.
        """
        result = replace(result, notes=self._work.labelled(result.notes))
        run = self._run(result)
        for name in OUTPUTS:
            if name in (*_SINK_LAYERS, "equipment", *result.tables):
                make = partial(self._result_layer, result, name)
                if touched and name in touched:
                    make = partial(self._touched_layer, result, name, touched[name])
                self._sink(parameter_of(name), make, self._look(result, run, name))
        self.file("REPORT", partial(_write_report, result))
        if "REPORT" in self.results:
            mend_results_viewer()
        for layer in ("junctions", "pipes", "hydrants"):
            self.file(f"RANKED_{layer.upper()}", partial(_write_ranked, result, layer))
        for output in self._arguments.algorithm.outputDefinitions():
            if output.type() in ("outputNumber", "outputString"):
                self.results[output.name()] = result.numbers.get(output.name())
        for kind, fields in result.values.items() if self._arguments.flag("WRITE_BACK") else ():
            features = given.features if (given := self._given(kind)) else []
            if fields and features:
                target = self._prepared.layers[holder_of(kind, self._prepared.sources)]
                if skipped := left_alone(self._arguments, self._prepared.users_fields.get(kind, ())):
                    self._work.progress.tell(OWN_FIELDS_LEFT_ALONE(len(skipped), fields=skipped))
                written = {name: column for name, column in fields.items() if name not in skipped}
                self._changes.append(write_back.Change(kind, target, features, written, self._units))
        return result

    def close(self) -> None:
        """Write the GeoPackages, and then write the results back to the input layers."""
        self._tables.close()
        self._work.check()
        if not self._changes:
            return
        replace = self._arguments.flag("REPLACE_FIELDS")
        project = self._arguments.context.project()
        pipes = self._prepared.layers[holder_of("pipes", self._prepared.sources)]
        apply = partial(write_back.apply, self._changes, pipes, replace, project)
        touched = [*(change.layer for change in self._changes), *filter(None, [project])]

        def later(context: QgsProcessingContext) -> None:
            self._work.tell(on_main_thread(apply, touched))

        def put_off() -> list[Note]:
            self._work.afterwards(later)
            return []

        # QGIS only logs an error that is raised afterwards. Done now, a failed write fails the run.
        for note in on_main_thread(apply, touched, unanswered=put_off):
            self._work.progress.tell(note)


def _run_of(result: Result, report: str, crs: str, origins: Mapping[str, Origin]) -> Run:
    plant = []
    if {"reservoirs", "tanks", "pumps"} & set(result.frames):
        equipment = result.equipment.query("in_service == 1").dropna(subset=["geometry"])
        plant = [(kind, at.x, at.y) for kind, at in zip(equipment["kind"], equipment.geometry) if kind != "valve"]
    rests_on_one_time = {"RISK", "RISK_BEFORE"} & set(result.numbers) and not result.settings.repair_by_size
    of_a_stage = [note.text for note in result.notes if note.name in (ONLY_CUT_OFFS.name, WITHOUT_THE_DAYS.name)]
    heading = ANALYSES[result.analysis].heading
    return replace(
        new_run(result.analysis, PROVISIONAL(title=heading) if of_a_stage else heading, result.name),
        numbers=dict(result.numbers),
        caveats=dict(result.caveats),
        units=result.settings.units,
        summary=summary(result) or of_a_stage,
        messages=stored_messages(result, origins),
        row_counts=row_counts(result),
        report=report,
        plant=plant,
        plant_crs=crs,
        repair_h=result.settings.repair_h if rests_on_one_time else None,
    )


def _write_report(result: Result, path: Path) -> None:
    from ....engine.report.page import write_report  # matplotlib is slow to load

    write_report(result, path)


def _write_ranked(result: Result, layer: str, path: Path) -> None:
    write_csv(ranked(result, layer), path)
