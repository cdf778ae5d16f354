"""Declaring parameters, and reading the settings back. The same meaning has the same name everywhere."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ....engine.errors import InputError
from ....engine.fields import NUMBERS
from ....engine.settings import DEFAULTS, SPECS, Settings
from ..compat import tr

_TYPE = QgsProcessing.SourceType
POINTS, LINES, AREAS, SHAPES, TABLE = (
    _TYPE.TypeVectorPoint,
    _TYPE.TypeVectorLine,
    _TYPE.TypeVectorPolygon,
    _TYPE.TypeVectorAnyGeometry,
    _TYPE.TypeVector,
)

# layer: (label, help, geometry types, whether it is under Advanced)
NETWORK_LAYERS = {
    "pipes": (
        "Pipes",
        "Lines, with diam_mm (mm) and, for hydraulics, roughness. Other tools' field names are recognised.",
        [LINES],
        False,
    ),
    "junctions": (
        "Junctions",
        "Points, with elev_m (m) and demand_lps (l/s). Left empty, the pipe ends are the junctions.",
        [POINTS],
        False,
    ),
    "reservoirs": (
        "Reservoirs",
        "Sources with a fixed head, as points or polygons, with head_m (m) for hydraulics.",
        [POINTS, AREAS],
        False,
    ),
    "tanks": (
        "Tanks",
        "Points or polygons, with elev_m, level_m, min_lvl_m, max_lvl_m and diam_m (m) for hydraulics.",
        [POINTS, AREAS],
        False,
    ),
    "pumps": (
        "Pumps",
        "Lines or points, with a curve (l/s, m) or power_kw (kW) for hydraulics.",
        [LINES, POINTS],
        False,
    ),
    "valves": (
        "Control valves",
        "Lines or points, with a type such as PRV, and a setting (m or l/s).",
        [LINES, POINTS],
        False,
    ),
    "isolation_valves": (
        "Isolation valves",
        "Points. With them, a break shuts every pipe up to the nearest working valves.",
        [POINTS],
        False,
    ),
    "operations": (
        "Operations table",
        "Patterns, curves, controls, rules and options. It is found by itself in the layers' GeoPackage.",
        [TABLE],
        True,
    ),
}
# name: (label, help, geometry type). The parameter is OUTPUT_ and the name.
SINKS = {
    "junctions": ("Junction results", "The junctions, with their own attributes and the result fields.", POINTS),
    "pipes": ("Pipe results", "The pipes, with their own attributes and the result fields.", LINES),
    "equipment": ("Equipment results", "Pumps, control valves and sources as points, with the result fields.", POINTS),
    "valves": ("Valve results", "The isolation valves, with what each one's failure to close would add (l/s).", POINTS),
    "segments": (
        "Shut-off segments",
        "One line feature for each segment, with its valves and the demand that it cuts off (l/s).",
        LINES,
    ),
    "problems": ("Problems", "One point for each problem, with a sentence that says what is wrong.", POINTS),
    "sets": (
        "Minimal cuts and paths",
        "One row for each, drawn as its pipes. Its action 'Select these pipes' selects them.",
        LINES,
    ),
    "outages": (
        "Simulated outages",
        "Each simulated failure: its component, start and length (h), weight, and that day's means.",
        TABLE,
    ),
    "tradeoff": (
        "Repair trade-off",
        "Mean FDV, FDD and FDQ on a day with a failure, for each longest repair time (h).",
        TABLE,
    ),
    "conditions": (
        "HRI by condition",
        "The HRI of each junction and of the network under each failure condition.",
        TABLE,
    ),
    "configurations": (
        "Minimal feasible configurations",
        "On a small network, each smallest set of links that meets all demands.",
        TABLE,
    ),
    "duplicates": (
        "Bridges to duplicate",
        "The bridges where a second main would buy more than renewal, in money.",
        TABLE,
    ),
    "unmatched": ("Break records left out", "Each record that was not used, and why.", TABLE),
    "contours": ("Contours", "Lines of equal value, in the unit of the field.", LINES),
}
_ON_REQUEST = ("outages", "configurations")
_INP_FILES = "EPANET files (*.inp *.INP);;All files (*)"


class Dialog:
    def __init__(self, algorithm: Any) -> None:
        self._algorithm = algorithm

    def add(
        self, kind: type, name: str, label: str, text: str, *arguments: Any, advanced: bool = False, **options: Any
    ) -> Any:
        parameter = kind(name, tr(label), *arguments, **options)
        parameter.setHelp(tr(text))
        if advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self._algorithm.addParameter(parameter)
        return parameter

    def source(
        self, name: str, label: str, text: str, types: Sequence[Any], optional: bool = True, advanced: bool = False
    ) -> None:
        self.add(QgsProcessingParameterFeatureSource, name, label, text, types, optional=optional, advanced=advanced)

    def field(self, name: str, label: str, text: str, parent: str, advanced: bool = False) -> None:
        self.add(
            QgsProcessingParameterField,
            name,
            label,
            text,
            parentLayerParameterName=parent,
            optional=True,
            advanced=advanced,
        )

    def table(
        self, name: str, label: str, text: str, headers: Sequence[str], rows: Mapping[Any, float], advanced: bool = True
    ) -> None:
        cells = [f"{cell:g}" if isinstance(cell, float) else cell for row in rows.items() for cell in row]
        self.add(
            QgsProcessingParameterMatrix,
            name,
            label,
            text,
            headers=[tr(header) for header in headers],
            defaultValue=cells,
            optional=True,
            advanced=advanced,
        )

    def file_out(
        self, name: str, label: str, text: str, files: str, optional: bool = False, by_default: bool = True
    ) -> None:
        self.add(
            QgsProcessingParameterFileDestination,
            name,
            label,
            text,
            files,
            optional=optional,
            createByDefault=by_default,
        )

    def sink(self, name: str, by_default: bool = True) -> None:
        label, text, geometry = SINKS[name]
        self.add(
            QgsProcessingParameterFeatureSink,
            f"OUTPUT_{name.upper()}",
            label,
            text,
            geometry,
            optional=True,
            createByDefault=by_default,
        )

    def inp(self, optional: bool) -> None:
        text = "An EPANET input file, in any units." + " Give either this or the layers below." * optional
        self.add(QgsProcessingParameterFile, "INP", "EPANET file", text, fileFilter=_INP_FILES, optional=optional)
        self.add(
            QgsProcessingParameterCrs,
            "CRS",
            "CRS of the EPANET file",
            "The CRS of the file's coordinates. It places the maps, and changes no number.",
            optional=True,
            advanced=optional,
        )

    def layers(self) -> None:
        for layer, (label, text, types, advanced) in NETWORK_LAYERS.items():
            self.source(layer.upper(), label, text, types, advanced=advanced)

    def network(self) -> None:
        self.inp(optional=True)
        self.layers()

    def settings(self, names: Iterable[str], advanced: bool = True) -> None:
        for name in names:
            spec, default = SPECS[name], DEFAULTS[name]
            common = (name.upper(), spec.label, spec.help)
            if spec.kind == "flag":
                self.add(QgsProcessingParameterBoolean, *common, defaultValue=default, advanced=advanced)
            elif spec.kind == "choice":
                self.add(
                    QgsProcessingParameterEnum,
                    *common,
                    [tr(option) for option in spec.options],
                    defaultValue=default,
                    advanced=advanced,
                )
            elif spec.kind == "text":
                self.add(
                    QgsProcessingParameterString,
                    *common,
                    defaultValue=default or None,
                    optional=True,
                    advanced=advanced,
                )
            elif spec.kind == "folder":
                self.add(
                    QgsProcessingParameterFile,
                    *common,
                    QgsProcessingParameterFile.Behavior.Folder,
                    optional=True,
                    advanced=advanced,
                )
            else:
                kind = (
                    QgsProcessingParameterNumber.Type.Integer
                    if spec.kind == "integer"
                    else QgsProcessingParameterNumber.Type.Double
                )
                self.add(
                    QgsProcessingParameterNumber,
                    *common,
                    kind,
                    default,
                    default is None,
                    spec.low,
                    min(spec.high, 1e15),
                    advanced=advanced,
                )

    def results(self, sinks: Sequence[str], tables: Sequence[str], numbers: Sequence[str]) -> None:
        if sinks:
            text = "Also write the result fields into the input layers themselves, all or nothing."
            self.add(
                QgsProcessingParameterBoolean,
                "WRITE_BACK",
                "Write results into the input layers",
                text,
                defaultValue=False,
            )
        for name in (*sinks, *tables):
            self.sink(name, name not in _ON_REQUEST)
        self.file_out(
            "REPORT",
            "Report",
            "A self-contained page with maps, figures, assumptions and settings.",
            "HTML files (*.html)",
            optional=True,
        )
        self.numbers(numbers)

    def ranked_lists(self, *layers: str) -> None:
        for layer in layers:
            self.file_out(
                f"RANKED_{layer.upper()}",
                f"Ranked {layer}",
                "The ranked list, for a spreadsheet.",
                "CSV files (*.csv)",
                optional=True,
                by_default=False,
            )

    def numbers(self, names: Sequence[str]) -> None:
        for name in names:
            self._algorithm.addOutput(
                (QgsProcessingOutputString if name == "POLYNOMIAL" else QgsProcessingOutputNumber)(
                    name, tr(NUMBERS[name])
                )
            )

    def geopackage(self, *more: str) -> None:
        self.file_out(
            "OUTPUT",
            "GeoPackage",
            "The file to write, with one layer for each kind of element. An existing file is replaced.",
            "GeoPackage (*.gpkg)",
        )
        for layer in (*NETWORK_LAYERS, *more):
            self._algorithm.addOutput(
                QgsProcessingOutputVectorLayer(
                    layer.upper(), tr(NETWORK_LAYERS[layer][0] if layer in NETWORK_LAYERS else layer.title())
                )
            )


def read_settings(algorithm: Any, parameters: Mapping[str, Any], context: Any) -> Settings:
    """Numbers are read as text: QGIS would turn one that it cannot parse into the default, without a word."""
    values: dict[str, Any] = {}
    for name, spec in SPECS.items():
        if algorithm.parameterDefinition(name.upper()) is None:
            continue
        text = algorithm.parameterAsString(parameters, name.upper(), context).strip()
        if spec.kind == "flag":
            if text.lower() not in ("", "true", "false", "1", "0", "yes", "no"):
                raise InputError(f"{name.upper()} ({spec.label}) is '{text}'. Set it to true or false.")
            values[name] = text.lower() in ("true", "1", "yes") if text else DEFAULTS[name]
        elif spec.kind in ("text", "folder"):
            listed = parameters.get(name.upper())
            values[name] = ", ".join(map(str, listed)) if isinstance(listed, (list, tuple)) else text or DEFAULTS[name]
        elif text:
            try:
                values[name] = float(text)
            except ValueError:
                values[name] = text
    if values.get("checkpoint") == "":
        values["checkpoint"] = str(Path(QgsApplication.qgisSettingsDirPath(), "mainstay", "checkpoints"))
    return Settings(**values)
