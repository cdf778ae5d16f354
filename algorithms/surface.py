"""The algorithm that draws a junction result as a surface."""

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
    """Draws a junction result as a raster and as contour lines.

    The surface covers only a corridor around the pipes, because it has no meaning elsewhere. Its values stay between
    the lowest and the highest value of the junctions. Ostfeld et al. (2002) call this an iso-reliability surface.
    """

    title = "Iso-reliability surface"
    topic = "maps"
    result_inputs = (("INPUT", "junctions"), ("PIPES", "pipes"))

    def define(self, dialog: Dialog) -> None:
        dialog.source("INPUT", "Junction results", "The junction results of an analysis.", [POINTS], optional=False)
        dialog.add(
            QgsProcessingParameterField,
            "FIELD",
            "Field",
            "The result field to draw. The default is the fraction of delivered volume (FDV).",
            "fdv",
            "INPUT",
            QgsProcessingParameterField.DataType.Numeric,
        )
        dialog.source(
            "PIPES", "Pipes", "The pipes that the surface follows. If empty, it is drawn around the junctions.", [LINES]
        )
        dialog.settings(("corridor_m", "cell_m", "units"))
        dialog.add(
            QgsProcessingParameterRasterDestination,
            "OUTPUT_RASTER",
            "Surface",
            "The raster to write, as a GeoTIFF. It has no values outside the corridor around the pipes.",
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
