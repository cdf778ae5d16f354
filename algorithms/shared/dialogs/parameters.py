"""Declaring parameters. The same meaning has the same name everywhere."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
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
    QgsProcessingParameterPoint,
)

from ....engine.catalogue.default_tables import UNIT_COSTS
from ....engine.catalogue.fields import NUMBERS
from ....engine.catalogue.outputs import OUTPUTS
from ....engine.settings import DEFAULTS, SPECS
from ..compat import tr
from .catalogue import AREAS, NETWORK_LAYERS, POINTS, TYPE_OF_SHAPE
from .settings import parameter_for

_INP_FILES = "EPANET files (*.inp *.INP);;All files (*)"


class Dialog:
    def __init__(self, algorithm: QgsProcessingAlgorithm) -> None:
        self._algorithm = algorithm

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
        """`arguments` and `options` go to the parameter's own constructor."""
        parameter = kind(name, tr(label), *arguments, **options)
        parameter.setHelp(tr(text))
        if advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self._algorithm.addParameter(parameter)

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

    def unit_costs(self, advanced: bool) -> None:
        text = "Money per metre, by diameter in mm; linear in between. The defaults are assumptions."
        self.table("UNIT_COSTS", "Renewal costs", text, ("Diameter (mm)", "Cost per metre"), UNIT_COSTS, advanced)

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

    def sink(self, name: str, by_default: bool = True, words: tuple[str, str] | None = None) -> None:
        """`words` are a label and a help, in place of the usual ones."""
        output = OUTPUTS[name]
        label, text = words or (output.label, output.help)
        self.add(
            QgsProcessingParameterFeatureSink,
            f"OUTPUT_{name.upper()}",
            label,
            text,
            TYPE_OF_SHAPE[output.shape],
            optional=True,
            createByDefault=by_default,
        )

    def inp(self, optional: bool) -> None:
        text = "An EPANET input file, in any units."
        if optional:
            text += " Give either this or the layers below."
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

    def point(self, label: str, text: str) -> None:
        self.add(QgsProcessingParameterPoint, "POINT", label, text, optional=True)

    def customers(self) -> None:
        text = (
            "Points, each served from its nearest pipe, with the optional fields customers (1 if empty) and weight. "
            "Empty: the junctions' customers or population, or else an assumption from the demand."
        )
        self.source("CUSTOMERS", "Customers", text, [POINTS, AREAS])

    def settings(self, names: Iterable[str], advanced: bool = True, defaults: Mapping[str, int] | None = None) -> None:
        for name in names:
            spec = SPECS[name]
            kind, options = parameter_for(spec, (defaults or {}).get(name, DEFAULTS[name]))
            self.add(kind, name.upper(), spec.label, spec.help, advanced=advanced, **options)

    def results(
        self,
        sinks: Sequence[str],
        tables: Sequence[str],
        numbers: Sequence[str],
        words: Mapping[str, tuple[str, str]] | None = None,
    ) -> None:
        """`words` are by sink, as `sink` takes them."""
        if sinks:
            text = "Also write the result fields into the input layers themselves, all or nothing."
            self.add(
                QgsProcessingParameterBoolean,
                "WRITE_BACK",
                "Write results into the input layers",
                text,
                defaultValue=False,
            )
            self.add(
                QgsProcessingParameterBoolean,
                "REPLACE_FIELDS",
                "Also overwrite my own fields of the same name",
                "With WRITE_BACK, also overwrite fields that Mainstay did not write. Their values are lost.",
                defaultValue=False,
            )
        for name in (*sinks, *tables):
            self.sink(name, OUTPUTS[name].by_default, (words or {}).get(name))
        self.report(numbers)

    def report(self, numbers: Sequence[str]) -> None:
        self.settings(("units",), advanced=False)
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
            kind = QgsProcessingOutputString if name == "POLYNOMIAL" else QgsProcessingOutputNumber
            self._algorithm.addOutput(kind(name, tr(NUMBERS[name])))

    def geopackage(self, *more: str) -> None:
        self.file_out(
            "OUTPUT",
            "GeoPackage",
            "The file to write, with one layer for each kind of element. In an existing file, only the tables that "
            "Mainstay wrote are replaced.",
            "GeoPackage (*.gpkg)",
        )
        for layer in (*NETWORK_LAYERS, *more):
            label = NETWORK_LAYERS[layer][0] if layer in NETWORK_LAYERS else layer.title()
            self._algorithm.addOutput(QgsProcessingOutputVectorLayer(layer.upper(), tr(label)))
