"""The algorithm that makes clean layers from a utility's own."""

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
    """Makes clean, connected network layers from your own layers, whatever their fields are called.

    Use it if the analyses do not recognise your fields. It joins and splits the lines, converts the units, and fills in
    elevations, demands and roughness. Each new pipe has a field asset_id, with the id of the feature that it came from.

    An elevation is taken from a field. If there is none, it comes from “Elevation model”, and after that from the Z
    value of the geometry. Demands are taken from “Customers”. If there are none, they come from a field of the
    junctions, and after that from “Total demand”.
    """

    title = "Prepare layers"
    topic = "data"
    not_chosen = ("CUSTOMERS",)  # here they would replace the demands

    def define(self, dialog: Dialog) -> None:
        dialog.layers()
        dialog.field(
            "STATUS_FIELD",
            "Status field of the pipes",
            "The field that tells whether a pipe is in service. Use it together with “Values that mean in service”.",
            "PIPES",
            advanced=True,
        )
        dialog.add(
            QgsProcessingParameterString,
            "IN_SERVICE",
            "Values that mean in service",
            "The values of the status field that mean that a pipe is in service, separated by commas. Pipes with any "
            "other status are left out.",
            optional=True,
            advanced=True,
        )
        dialog.add(
            QgsProcessingParameterRasterLayer,
            "DEM",
            "Elevation model",
            "A raster of ground elevations. They are read as metres, unless “Unit of lengths and elevations” is set "
            "to feet.",
            optional=True,
        )
        dialog.source(
            "CUSTOMERS",
            "Customers",
            "The customers, as points or polygons. Each one's demand is placed at the nearer end of its pipe, with "
            "its demand pattern if it has one.",
            [SHAPES],
        )
        for name, (layer, ours, label) in FIELD_CHOICES.items():
            dialog.field(
                name,
                label,
                f"The field that becomes {ours} in the new layers. If empty, Mainstay looks for a usual name.",
                layer.upper(),
                advanced=name not in ("DIAMETER_FIELD", "MATERIAL_FIELD", "YEAR_FIELD"),
            )
        dialog.settings(("total_demand",), advanced=False)
        dialog.settings(("snap_m", "source_snap_m", "valve_snap_m"))
        dialog.settings(("meanings", "diameter_unit", "length_unit", "flow_unit", "headloss"))
        dialog.table(
            "ROUGHNESS_TABLE",
            "Roughness by material",
            "The Hazen-Williams C for each material. It is used for pipes that have no roughness. The defaults are "
            "assumptions.",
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
    """Return a function that reads the DEM at coordinates in the pipes' CRS. It gives NaN where there is no value."""
    dem = call.inputs.raster("DEM")
    transform = QgsCoordinateTransform(call.inputs.crs, dem.crs, call.arguments.context.transformContext())

    def at(x: float, y: float) -> float:
        try:
            return dem.provider.sample(transform.transform(QgsPointXY(x, y)), 1)[0]
        except QgsCsException:
            return math.nan

    return lambda xs, ys: [at(x, y) for x, y in zip(xs, ys)]
