"""Clean layers from a utility's own."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from .. import engine
from ..engine.catalogue.default_tables import HAZEN_WILLIAMS
from .shared.base import Algorithm
from .shared.dialogs.catalogue import SHAPES
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from ..engine.network.layers.elevations import Dem
    from .shared.call import Call


# parameter: (layer, our field, label)
FIELD_CHOICES = {
    "DIAMETER_FIELD": ("pipes", "diam_mm", "Diameter field"),
    "MATERIAL_FIELD": ("pipes", "material", "Material field"),
    "YEAR_FIELD": ("pipes", "year", "Installation year or date field"),
    "PIPE_ID_FIELD": ("pipes", "id", "Id field of the pipes"),
    "LENGTH_FIELD": ("pipes", "length_m", "Length field"),
    "ROUGHNESS_FIELD": ("pipes", "roughness", "Roughness field"),
    "FROM_NODE_FIELD": ("pipes", "from_node", "Start node field"),
    "TO_NODE_FIELD": ("pipes", "to_node", "End node field"),
    "JUNCTION_ID_FIELD": ("junctions", "id", "Id field of the junctions"),
    "ELEVATION_FIELD": ("junctions", "elev_m", "Elevation field of the junctions"),
    "DEMAND_FIELD": ("junctions", "demand_lps", "Demand field of the junctions"),
    "HEAD_FIELD": ("reservoirs", "head_m", "Head field of the reservoirs"),
    "CUSTOMER_DEMAND_FIELD": ("customers", "demand_lps", "Demand field of the customers"),
}


class Prepare(Algorithm):
    """Makes clean, connected layers from layers with any field names: it joins and splits the lines, converts
    units, and fills in elevations, demands and roughness.

    Use it where the analyses do not recognise your fields by themselves. Each clean pipe has the asset_id of the
    feature that it came from. Elevations come from a field, else the DEM, else the geometry's Z. Demands come from
    the customers, else a field, else the total demand spread by length.
    """

    title = "Prepare layers"
    topic = "data"
    not_chosen = ("CUSTOMERS",)  # here they would replace the demands

    def define(self, dialog: Dialog) -> None:
        dialog.layers()
        dialog.settings(("snap_m",), advanced=False)
        dialog.field(
            "STATUS_FIELD", "Status field of the pipes", "The field that tells whether a pipe is in service.", "PIPES"
        )
        dialog.add(
            QgsProcessingParameterString,
            "IN_SERVICE",
            "Values that mean in service",
            "Separated by commas. Pipes with any other status are left out.",
            optional=True,
        )
        dialog.add(
            QgsProcessingParameterRasterLayer,
            "DEM",
            "Elevation model",
            "Ground elevations, in metres unless LENGTH_UNIT says feet.",
            optional=True,
        )
        dialog.source(
            "CUSTOMERS", "Customers", "Points or polygons. Each draws at the nearer end of its nearest pipe.", [SHAPES]
        )
        for name, (layer, ours, label) in FIELD_CHOICES.items():
            dialog.field(
                name,
                label,
                f"The field to read as {ours}. Empty: by its name.",
                layer.upper(),
                advanced=name not in ("DIAMETER_FIELD", "MATERIAL_FIELD", "YEAR_FIELD"),
            )
        dialog.settings(("total_demand",), advanced=False)
        dialog.settings(("source_snap_m", "valve_snap_m", "diameter_unit", "length_unit", "flow_unit", "headloss"))
        dialog.table(
            "ROUGHNESS_TABLE",
            "Roughness by material",
            "Hazen-Williams C, for pipes without a roughness. The defaults are assumptions.",
            ("Material", "C"),
            HAZEN_WILLIAMS,
        )
        dialog.geopackage()
        for layer in ("pipes", "junctions"):
            dialog.sink(layer, by_default=False)

    def perform(self, call: Call) -> None:
        frames = call.inputs.network_frames(call.settings.encoding)
        customers = call.inputs.read("CUSTOMERS")
        fields: dict[str, dict[str, str]] = {}
        for name, (layer, ours, _) in FIELD_CHOICES.items():
            fields.setdefault(layer, {})[ours] = call.arguments.text(name)
        prepare = partial(
            engine.prepare,
            fields=fields,
            status_field=call.arguments.text("STATUS_FIELD"),
            in_service_values=call.arguments.text("IN_SERVICE"),
            roughness=call.arguments.table("ROUGHNESS_TABLE"),
            dem=_sampler(call) if call.arguments.given("DEM") else None,
            settings=call.settings,
            progress=call.progress,
        )
        clean = call.work.run(lambda: prepare(frames(), customers=customers and customers.frame()))
        call.outputs.geopackage(clean, call.inputs.crs)
        for layer in ("pipes", "junctions"):
            call.outputs.table_sink(layer, clean[layer])


def _sampler(call: Call) -> Dem:
    """The DEM's value at coordinates in the pipes' CRS; NaN where it has none."""
    dem = call.inputs.raster("DEM")
    transform = QgsCoordinateTransform(call.inputs.crs, dem.crs, call.arguments.context.transformContext())

    def at(x: float, y: float) -> float:
        try:
            return dem.provider.sample(transform.transform(QgsPointXY(x, y)), 1)[0]
        except QgsCsException:
            return math.nan

    return lambda xs, ys: [at(x, y) for x, y in zip(xs, ys)]
