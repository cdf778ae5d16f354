"""Map sheets to hand over."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsLayoutExporter,
    QgsProcessingAlgorithm,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
    QgsProject,
)

from ..engine.errors import InputError
from .shared.base import Algorithm
from .shared.dialogs.parameters import LINES, POINTS, Dialog

if TYPE_CHECKING:
    from .shared.call import Call


# parameter: (label, geometry, a sheet for the first field of each group that the layer has)
LAYERS = {
    "JUNCTIONS": ("Junction results", [POINTS], (("fdv",), ("fdq",), ("nsr", "reach"), ("ori",))),
    "PIPES": ("Pipe results", [LINES], (("imp_hyd", "imp_birn"), ("risk_m3y",), ("plan_year",))),
    "PLAN": ("Renewal plan", [LINES], (("plan_year",),)),
}


class MapSheets(Algorithm):
    """Prints the FDV, FDQ, NSR, importance, risk and plan maps as A3 sheets, each with its legend, scale bar and
    assumptions.

    There is one sheet for each of these measures that the layers have. The print layout is also added to the
    project, where you can change it.
    """

    title = "Map sheets (PDF)"
    topic = "maps"

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def define(self, dialog: Dialog) -> None:
        for name, (label, types, _) in LAYERS.items():
            dialog.add(
                QgsProcessingParameterVectorLayer,
                name,
                label,
                "An output of an assessment or of the renewal plan.",
                types,
                optional=True,
            )
        dialog.add(
            QgsProcessingParameterString,
            "TITLE",
            "Title",
            "Printed on every sheet. Empty: the network's name.",
            optional=True,
        )
        dialog.add(
            QgsProcessingParameterBoolean,
            "ADD_LAYOUT",
            "Add the layout to the project",
            "Keep the print layout, with copies of the layers that it draws.",
            True,
        )
        dialog.file_out("OUTPUT", "Map sheets", "One A3 page for each measure.", "PDF files (*.pdf)")

    def perform(self, call: Call) -> None:
        from .shared.maps.layout import lay_out, pages_of

        layers = {name: call.layer(name) for name in LAYERS}
        pages = pages_of(
            [(layers[name], fields) for name, (_, _, fields) in LAYERS.items()], layers["PIPES"] or layers["PLAN"]
        )
        keep = call.value("Boolean", "ADD_LAYOUT") and call.context.project() is not None
        project, path = call.context.project() if keep else QgsProject(), call.value("FileOutput", "OUTPUT")
        project.addMapLayers(
            [*(page.layer for page in pages), *{layer for page in pages for layer in page.beneath}], False
        )
        layout = lay_out(project, pages, call.value("String", "TITLE"))
        if (
            QgsLayoutExporter(layout).exportToPdf(path, QgsLayoutExporter.PdfExportSettings())
            != QgsLayoutExporter.ExportResult.Success
        ):
            raise InputError(f"'{path}' cannot be written. If it is open in a viewer, close it.")
        if keep:
            manager = project.layoutManager()
            layout.setName(
                next(
                    name
                    for name in (f"Mainstay sheets {number}" for number in count(1))
                    if manager.layoutByName(name) is None
                )
            )
            manager.addLayout(layout)
        call.results["OUTPUT"] = path
