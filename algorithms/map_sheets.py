"""The algorithm that prints result maps as A3 sheets."""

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

from ..engine.catalogue.messages.outputs import SHEETS_OUT_OF_DATE, SHEETS_SAVED
from .shared.base import Algorithm
from .shared.dialogs.catalogue import LINES, POINTS
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


# parameter: (label, help, geometry, groups of fields). The first field of each group that the layer has is printed.
LAYERS = {
    "JUNCTIONS": (
        "Junction results",
        "The junctions that an assessment wrote. They give the maps of minutes without water and of supply. For the "
        "maps of a fire flow test, choose its hydrants here.",
        [POINTS],
        (("off_min",), ("fdv",), ("fdq",), ("nsr", "reach"), ("ori",), ("fire_ok",), ("fire_lps",), ("fire_hours",)),
    ),
    "PIPES": (
        "Pipe results",
        "The pipes that an assessment wrote. They give the maps of importance and risk, and are grey on the others.",
        [LINES],
        (("imp_hyd", "imp_birn"), ("risk_m3y",), ("plan_year",), ("fire_off",)),
    ),
    "PLAN": (
        "Renewal plan",
        "The pipes that a renewal plan wrote. They give the map of the year in which each pipe is renewed.",
        [LINES],
        (("plan_year",),),
    ),
}


class MapSheets(Algorithm):
    """Prints your results as A3 maps in one PDF. Each map has a legend, a scale bar, a north arrow, the date, and
    labels on the worst features.

    There is one map for each of these results that the layers have: minutes without water, FDV, FDQ, NSR or
    reachability, overall reliability, importance, risk, the renewal plan and the fire flow test.

    The margin of a map says what to check and what was assumed. If these messages do not fit, they are printed in
    full after the last map. The print layout is also added to the project, where you can change it.
    """

    title = "Map sheets (PDF)"
    topic = "maps"
    result_inputs = (("JUNCTIONS", "junctions"), ("PIPES", "pipes"), ("PLAN", "plan"))

    def flags(self) -> QgsProcessingAlgorithm.Flags:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def define(self, dialog: Dialog) -> None:
        for name, (label, text, types, _) in LAYERS.items():
            dialog.add(QgsProcessingParameterVectorLayer, name, label, text, types, optional=True)
        dialog.add(
            QgsProcessingParameterString,
            "TITLE",
            "Title",
            "The title on every sheet. If you leave it empty, the name of the network is used.",
            optional=True,
        )
        dialog.add(
            QgsProcessingParameterBoolean,
            "ADD_LAYOUT",
            "Add the layout to the project",
            "Keeps the print layout in the project, so that you can change it and print it again.",
            True,
        )
        dialog.add(
            QgsProcessingParameterBoolean,
            "BASE_MAP",
            "Draw the project's base map",
            "Draws the raster, tile and polygon layers that are switched on in the project. They are printed in pale "
            "colours under the network.",
            True,
        )
        dialog.settings(("units",), advanced=False)
        dialog.file_out("OUTPUT", "PDF file", "The PDF to write. It has one A3 page for each map.", "PDF files (*.pdf)")

    def perform(self, call: Call) -> None:
        from .shared.maps.base_map import paled_base_map
        from .shared.maps.layout import lay_out, print_to
        from .shared.maps.pages import pages_of
        from .shared.maps.runs import is_stale

        arguments = call.arguments
        layers = {name: arguments.layer(name) if arguments.given(name) else None for name in LAYERS}
        wanted = [(layers[name], fields) for name, (*_, fields) in LAYERS.items()]
        own_project = arguments.context.project()
        base = paled_base_map(own_project) if arguments.flag("BASE_MAP") else []
        stale = [layer for layer in layers.values() if layer is not None and is_stale(layer, own_project)]
        pages = pages_of(wanted, layers["PIPES"] or layers["PLAN"], base, call.settings.units, stale)
        if stale:
            call.work.progress.tell(SHEETS_OUT_OF_DATE(layer=stale[0].name()))
        keep = arguments.flag("ADD_LAYOUT") and own_project is not None
        project = own_project if keep else QgsProject()
        project.addMapLayers(list({layer for page in pages for layer in page.layers}), False)
        layout = lay_out(project, pages, arguments.text("TITLE"), call.settings.units)
        path = call.outputs.path("OUTPUT")
        print_to(layout, path)
        call.work.progress.tell(SHEETS_SAVED(len(pages), path=str(path)))
        if keep:
            manager = project.layoutManager()
            names = (f"Mainstay sheets {number}" for number in count(1))
            layout.setName(next(name for name in names if manager.layoutByName(name) is None))
            manager.addLayout(layout)
