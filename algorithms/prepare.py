"""Clean layers from a utility's own."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from .. import engine
from ..engine.errors import InputError
from ..engine.tables import HAZEN_WILLIAMS
from .shared.base import Algorithm
from .shared.dialogs.parameters import SHAPES, Dialog

if TYPE_CHECKING:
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
        dialog.settings(("source_snap_m", "diameter_unit", "length_unit", "flow_unit", "headloss"))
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
        frames, customers, roughness = call.network_frames(), call.read("CUSTOMERS"), call.table("ROUGHNESS_TABLE")
        fields: dict[str, dict[str, str]] = {}
        for name, (layer, ours, _) in FIELD_CHOICES.items():
            fields.setdefault(layer, {})[ours] = call.value("String", name)
        status, in_service, dem = (
            call.value("String", "STATUS_FIELD"),
            call.value("String", "IN_SERVICE"),
            _sampler(call),
        )
        clean = call.work(
            lambda: engine.prepare(
                frames(),
                fields,
                status,
                in_service,
                customers and customers.frame(),
                dem,
                roughness,
                call.settings,
                call.progress,
            )
        )
        call.deliver_layers(clean)
        for layer in ("pipes", "junctions"):
            call.table_sink(layer, clean[layer])


def _sampler(call: Call) -> Callable[[Any, Any], Any] | None:
    """The DEM's value at coordinates in the pipes' CRS; NaN where it has none."""
    if not call.given("DEM"):
        return None
    dem = call.value("RasterLayer", "DEM")
    if dem is None:
        raise InputError(f"DEM: the raster '{call.parameters['DEM']}' cannot be opened.")
    provider, transform = (
        dem.dataProvider().clone(),
        QgsCoordinateTransform(call.crs, dem.crs(), call.context.transformContext()),
    )

    def at(x: float, y: float) -> float:
        try:
            return provider.sample(transform.transform(QgsPointXY(x, y)), 1)[0]
        except QgsCsException:
            return math.nan

    return lambda xs, ys: [at(x, y) for x, y in zip(xs, ys)]
