"""Iso-reliability surfaces."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterField, QgsProcessingParameterRasterDestination

from .. import engine
from .shared.base import Algorithm
from .shared.dialogs.catalogue import LINES, POINTS
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class Surface(Algorithm):
    """Draws a junction result as a raster and contours: the iso-reliability surfaces of Ostfeld et al. (2002).

    The surface lies only in a corridor around the pipes, since it means nothing elsewhere, and never leaves the
    range of the junctions' values.
    """

    title = "Iso-reliability surface"
    topic = "maps"
    result_inputs = (("INPUT", "junctions"), ("PIPES", "pipes"))

    def define(self, dialog: Dialog) -> None:
        dialog.source("INPUT", "Junction results", "Points with a result field.", [POINTS], optional=False)
        dialog.add(
            QgsProcessingParameterField,
            "FIELD",
            "Field",
            "The result to draw; the surface has its unit.",
            "fdv",
            "INPUT",
            QgsProcessingParameterField.DataType.Numeric,
        )
        dialog.source(
            "PIPES", "Pipes", "The lines that the corridor follows. Empty: it lies around the junctions.", [LINES]
        )
        dialog.settings(("corridor_m", "cell_m", "units"))
        dialog.add(
            QgsProcessingParameterRasterDestination,
            "OUTPUT_RASTER",
            "Surface",
            "A GeoTIFF, with no data outside the corridor.",
            optional=True,
        )
        dialog.sink("contours")

    def perform(self, call: Call) -> None:
        junctions = call.inputs.require("INPUT")
        pipes = call.inputs.read("PIPES")
        field = call.arguments.text("FIELD")
        surface = call.work.run(
            lambda: engine.surface(junctions.frame(), field, pipes and pipes.frame(), call.settings, call.progress)
        )
        call.outputs.raster("OUTPUT_RASTER", surface)
        call.outputs.table_sink("contours", surface.contours, is_result=True)
