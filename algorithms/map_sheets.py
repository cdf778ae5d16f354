"""Map sheets to hand over."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
    QgsProject,
)

from .shared.base import Algorithm
from .shared.dialogs.catalogue import LINES, POINTS
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


# parameter: (label, geometry, a sheet for the first field of each group that the layer has)
LAYERS = {
    "JUNCTIONS": ("Junction results", [POINTS], (("off_min",), ("fdv",), ("fdq",), ("nsr", "reach"), ("ori",))),
    "PIPES": ("Pipe results", [LINES], (("imp_hyd", "imp_birn"), ("risk_m3y",), ("plan_year",))),
    "PLAN": ("Renewal plan", [LINES], (("plan_year",),)),
}


class MapSheets(Algorithm):
    """Prints the maps of minutes without water, FDV, FDQ, NSR, importance, risk and the plan as A3 sheets, each with
    its legend, scale bar, north arrow, date and assumptions, and with labels on its worst features.

    There is one sheet for each of these measures that the layers have. The print layout is also added to the
    project, where you can change it.
    """

    title = "Map sheets (PDF)"
    topic = "maps"
    result_inputs = (("JUNCTIONS", "junctions"), ("PIPES", "pipes"), ("PLAN", "plan"))

    def flags(self) -> QgsProcessingAlgorithm.Flags:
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
        dialog.add(
            QgsProcessingParameterBoolean,
            "BASE_MAP",
            "Draw the project's base map",
            "The rasters, tiles and polygon layers that are switched on in the project, paled.",
            True,
        )
        dialog.settings(("units",), advanced=False)
        dialog.file_out("OUTPUT", "Map sheets", "One A3 page for each measure.", "PDF files (*.pdf)")

    def perform(self, call: Call) -> None:
        from .shared.maps.layout import lay_out, print_to
        from .shared.maps.pages import base_map, pages_of
        from .shared.maps.runs import is_stale

        arguments = call.arguments
        layers = {name: arguments.layer(name) if arguments.given(name) else None for name in LAYERS}
        wanted = [(layers[name], fields) for name, (_, _, fields) in LAYERS.items()]
        own_project = arguments.context.project()
        base = base_map(own_project) if arguments.flag("BASE_MAP") else []
        stale = [layer for layer in layers.values() if layer is not None and is_stale(layer, own_project)]
        pages = pages_of(wanted, layers["PIPES"] or layers["PLAN"], base, call.settings.units, stale)
        if stale:
            call.work.feedback.pushWarning(f"The network was edited after the run that made '{stale[0].name()}'.")
        keep = arguments.flag("ADD_LAYOUT") and own_project is not None
        project = own_project if keep else QgsProject()
        project.addMapLayers(list({layer for page in pages for layer in page.layers}), False)
        layout = lay_out(project, pages, arguments.text("TITLE"), call.settings.units)
        print_to(layout, call.outputs.path("OUTPUT"))
        if keep:
            manager = project.layoutManager()
            names = (f"Mainstay sheets {number}" for number in count(1))
            layout.setName(next(name for name in names if manager.layoutByName(name) is None))
            manager.addLayout(layout)
