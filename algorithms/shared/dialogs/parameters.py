"""The declaration of an algorithm's parameters. A parameter has the same id and label in every dialog."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingOutputDefinition,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterPoint,
)

from ....engine.catalogue.outputs import OUTPUTS, parameter_of
from ....engine.catalogue.presets import TYPICAL, Preset
from ....engine.catalogue.returned_numbers import NUMBERS
from ....engine.settings import DEFAULTS, SPECS
from ..compat import tr
from .catalogue import (
    AREAS,
    BREAKS_HELP,
    HYDRANTS_HELP,
    LINES,
    MATCHES_HELP,
    NETWORK_LAYERS,
    POINTS,
    REGISTER_HELP,
    SURROUNDINGS_HELP,
    TABLE,
    TYPE_OF_SHAPE,
)
from .settings import parameter_for
from .topics import ADVANCED, advanced_by_topic, is_advanced

_OR_THE_LAYERS = "Give either this file or the layers below. Isolation valves and customers can be added to both."
_INP_FILES = "EPANET files (*.inp *.INP);;All files (*)"
_SHOWN_AT_FIRST = {"preset": int(Preset.TYPICAL), **{assumption.name: assumption.value for assumption in TYPICAL}}


class Dialog:
    """The parameters and outputs that an algorithm declares."""

    def __init__(self, own_labels: Iterable[tuple[str, str]] = ()) -> None:
        self._own_labels = dict(own_labels)  # by parameter or number: where it is not the usual one
        self._parameters: list[QgsProcessingParameterDefinition] = []
        self._outputs: list[QgsProcessingOutputDefinition] = []

    def add_to(self, algorithm: QgsProcessingAlgorithm) -> None:
        """Give the algorithm all that was declared: the main inputs, then the advanced ones, then the outputs."""
        main = [parameter for parameter in self._parameters if not is_advanced(parameter)]
        advanced = chain.from_iterable(advanced_by_topic(self._parameters).values())
        for parameter in sorted([*main, *advanced], key=lambda parameter: parameter.isDestination()):
            algorithm.addParameter(parameter)
        for output in self._outputs:
            algorithm.addOutput(output)

    def add(
        self,
        kind: type[QgsProcessingParameterDefinition],
        name: str,
        label: str,
        text: str,
        *arguments: object,
        advanced: bool = False,
        **options: object,
    ) -> None:
        """Declare a parameter with its label and help text. `arguments` and `options` go to its constructor."""
        parameter = kind(name, tr(self._own_labels.get(name, label)), *arguments, **options)
        parameter.setHelp(tr(text))
        if advanced:
            parameter.setFlags(parameter.flags() | ADVANCED)
        self._parameters.append(parameter)

    def put_under_advanced(self, names: Sequence[str]) -> None:
        for parameter in self._parameters:
            if parameter.name() in names:
                parameter.setFlags(parameter.flags() | ADVANCED)

    def make_optional(self, name: str, text: str) -> None:
        """Let the user clear a parameter that is declared already. `text` is its new help."""
        (parameter,) = (own for own in self._parameters if own.name() == name)
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
        parameter.setHelp(tr(text))

    def source(
        self,
        name: str,
        label: str,
        text: str,
        types: Sequence[QgsProcessing.SourceType],
        optional: bool = True,
        advanced: bool = False,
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

    def several_layers(self, name: str, label: str, text: str, advanced: bool = True) -> None:
        any_shape = QgsProcessing.SourceType.TypeVectorAnyGeometry
        self.add(QgsProcessingParameterMultipleLayers, name, label, text, any_shape, optional=True, advanced=advanced)

    def surroundings(self) -> None:
        self.several_layers("SURROUNDINGS", "Surroundings", SURROUNDINGS_HELP)

    def file_out(
        self,
        name: str,
        label: str,
        text: str,
        files: str,
        optional: bool = False,
        by_default: bool = True,
        advanced: bool = False,
    ) -> None:
        self.add(
            QgsProcessingParameterFileDestination,
            name,
            label,
            text,
            files,
            optional=optional,
            createByDefault=by_default,
            advanced=advanced,
        )

    def sink(self, name: str, by_default: bool = True, words: tuple[str, str] | None = None) -> None:
        """Declare an output layer. `words` are a label and a help text, in place of the usual ones."""
        output = OUTPUTS[name]
        label, text = words or (output.label, output.help)
        self.add(
            QgsProcessingParameterFeatureSink,
            parameter_of(name),
            label,
            text,
            TYPE_OF_SHAPE[output.shape],
            optional=True,
            createByDefault=by_default,
            advanced=not by_default,
        )

    def inp(self, optional: bool, instead: str = _OR_THE_LAYERS) -> None:
        text = "A hydraulic model as an EPANET input file (.inp), in any units."
        if optional:
            text += f" {instead}"
        self.add(QgsProcessingParameterFile, "INP", "EPANET file", text, fileFilter=_INP_FILES, optional=optional)
        self.add(
            QgsProcessingParameterCrs,
            "CRS",
            "CRS of the EPANET file",
            "The coordinate reference system of the coordinates in the EPANET file. It puts the results in the right "
            "place on the map.",
            optional=True,
        )

    def layers(self) -> None:
        for layer, (label, text, types, advanced) in NETWORK_LAYERS.items():
            self.source(layer.upper(), label, text, types, advanced=advanced)

    def network(self) -> None:
        self.inp(optional=True)
        self.layers()

    def point(self, label: str, text: str) -> None:
        self.add(QgsProcessingParameterPoint, "POINT", label, text, optional=True)

    def customers(self) -> None:
        text = (
            "The customers, as points or polygons. Each is served from the pipe in its field pipe_id, or else from "
            "the nearest distribution main or service. The field 'customers' can say how many a point stands for, and "
            "the field 'weight' how important they are. If empty, the junctions' fields 'customers' or 'population' "
            "are used. Without those, the number is estimated from the demand."
        )
        self.source("CUSTOMERS", "Customers", text, [POINTS, AREAS])

    def hydrants(self) -> None:
        self.source("HYDRANTS", "Hydrants", HYDRANTS_HELP, [POINTS, TABLE])

    def breaks(self) -> None:
        self.source("BREAKS", "Break records", BREAKS_HELP, [TABLE])

    def register(self, is_needed: bool = False) -> None:
        """Declare the register and what goes with it. `is_needed` is for the dialog that is about the match itself."""
        text = REGISTER_HELP if not is_needed else "The pipes of your asset register, as lines."
        self.source("REGISTER", "Register", text, [LINES], optional=not is_needed)
        self.source("MATCHES", "Table of matches", MATCHES_HELP, [TABLE], advanced=not is_needed)
        self.settings(("match_m",), advanced=not is_needed)

    def settings(self, names: Iterable[str], advanced: bool = True, defaults: Mapping[str, int] | None = None) -> None:
        for name in names:
            spec = SPECS[name]
            kind, options = parameter_for(spec, (defaults or {}).get(name, DEFAULTS[name]))
            self.add(kind, name.upper(), spec.label, spec.help, advanced=advanced, **options)
            if name in _SHOWN_AT_FIRST:  # in every dialog, also in batch mode and in the model designer
                self._parameters[-1].setGuiDefaultValueOverride(_SHOWN_AT_FIRST[name])

    def results(
        self,
        sinks: Sequence[str],
        tables: Sequence[str],
        numbers: Sequence[str],
        words: Mapping[str, tuple[str, str]] | None = None,
    ) -> None:
        """Declare the outputs of an analysis. `words` are by sink, as `sink` takes them."""
        if sinks:
            text = (
                "Also add the result fields to your own input layers. If one layer cannot be written, none is changed."
            )
            self.add(
                QgsProcessingParameterBoolean,
                "WRITE_BACK",
                "Write results into the input layers",
                text,
                defaultValue=False,
                advanced=True,
            )
            self.add(
                QgsProcessingParameterBoolean,
                "REPLACE_FIELDS",
                "Also overwrite my own fields of the same name",
                "When results are written into the input layers, also overwrite your own fields that have the name of "
                "a result. Their values are then lost.",
                defaultValue=False,
                advanced=True,
            )
        for name in (*sinks, *tables):
            self.sink(name, OUTPUTS[name].by_default, (words or {}).get(name))
        self.report(numbers)

    def report(self, numbers: Sequence[str]) -> None:
        self.settings(("units",))
        self.file_out(
            "REPORT",
            "Report",
            "A web page with the maps, the main figures, the assumptions and the settings. It is one file, which you "
            "can send to others.",
            "HTML files (*.html)",
            optional=True,
        )
        self.numbers(numbers)

    def ranked_lists(self, *layers: str) -> None:
        for layer in layers:
            self.file_out(
                f"RANKED_{layer.upper()}",
                f"Ranked {layer}",
                f"A list of the {layer} for a spreadsheet, with the worst first.",
                "CSV files (*.csv)",
                optional=True,
                by_default=False,
                advanced=True,
            )

    def numbers(self, names: Sequence[str]) -> None:
        for name in names:
            kind = QgsProcessingOutputString if name == "POLYNOMIAL" else QgsProcessingOutputNumber
            self._outputs.append(kind(name, tr(self._own_labels.get(name, NUMBERS[name]))))

    def geopackage(self, *more: str, optional: bool = False) -> None:
        self.file_out(
            "OUTPUT",
            "GeoPackage",
            "The file to write. It gets one layer for the pipes, one for the junctions, and so on. If the file "
            "exists, only the tables that Mainstay wrote are replaced.",
            "GeoPackage (*.gpkg)",
            optional,
        )
        for layer in (*NETWORK_LAYERS, *more):
            label = NETWORK_LAYERS[layer][0] if layer in NETWORK_LAYERS else layer.title()
            self._outputs.append(QgsProcessingOutputVectorLayer(layer.upper(), tr(label)))
