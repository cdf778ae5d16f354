"""The layers that the algorithms take and give, as their dialogs show them."""

from __future__ import annotations

from qgis.core import QgsProcessing

from ....engine.catalogue.outputs import Shape

_TYPE = QgsProcessing.SourceType

POINTS = _TYPE.TypeVectorPoint
LINES = _TYPE.TypeVectorLine
AREAS = _TYPE.TypeVectorPolygon
SHAPES = _TYPE.TypeVectorAnyGeometry
TABLE = _TYPE.TypeVector

# layer: (label, help, geometry types, whether it is under Advanced)
NETWORK_LAYERS = {
    "pipes": (
        "Pipes",
        "The pipes, as lines with a diameter. A hydraulic model also needs their roughness. Usual field names are "
        "recognised, such as diam_mm, 'diameter' and 'roughness'.",
        [LINES],
        False,
    ),
    "junctions": (
        "Junctions",
        "The junctions, as points with an elevation (field elev_m) and a demand (field demand_lps, in l/s). If "
        "empty, the pipe ends are used as junctions.",
        [POINTS],
        False,
    ),
    "reservoirs": (
        "Reservoirs",
        "The sources of water, such as treatment works and wells, as points or polygons. A hydraulic model also "
        "needs the elevation of their water surface (field head_m).",
        [POINTS, AREAS],
        False,
    ),
    "tanks": (
        "Tanks",
        "The storage tanks, as points or polygons. A hydraulic model also needs their elevation, water levels and "
        "diameter in metres (fields elev_m, level_m, min_lvl_m, max_lvl_m and diam_m).",
        [POINTS, AREAS],
        False,
    ),
    "pumps": (
        "Pumps",
        "The pumps, as lines or points. A hydraulic model also needs a pump curve (field 'curve', in l/s and m) "
        "or a power (field power_kw).",
        [LINES, POINTS],
        False,
    ),
    "valves": (
        "Control valves",
        "The valves that regulate pressure or flow, as lines or points. They need a field 'type', such as PRV for "
        "a pressure reducing valve, and a field 'setting' (in m or l/s).",
        [LINES, POINTS],
        False,
    ),
    "isolation_valves": (
        "Isolation valves",
        "The valves that are closed to repair a break, as points or short lines. A break then shuts off every "
        "pipe up to the nearest working valves. If empty, a break shuts off only its own pipe.",
        [POINTS, LINES],
        False,
    ),
    "operations": (
        "Table of patterns, curves and controls",
        "The table of patterns, curves, controls, rules and options that “Import an EPANET file” writes. If "
        "empty, it is looked for in the GeoPackage of the layers.",
        [TABLE],
        True,
    ),
}
SURROUNDINGS_HELP = (
    "Layers of what makes a break or a renewal dearer nearby, such as railways, main roads, rivers and hospitals. A "
    "feature may have the fields break_cost (added to the cost of one break), cost_factor (multiplies the price of "
    "renewal) and reach_m (how far this applies). Without them, values are assumed from the layer's name."
)
BREAKS_HELP = (
    "Your past pipe breaks, with a date for each, as points or as a table with a pipe id. Each pipe's break rate is "
    "then fitted to them, in place of an assumed rate."
)
HYDRANTS_HELP = (
    "Your hydrants, as points on or beside the mains, or as a table with the ids of junctions. The field need_lps can "
    "give the flow that each must deliver, in l/s."
)
REGISTER_HELP = (
    "The pipes of your asset register, if the network is a hydraulic model with pipes of its own. The two are matched. "
    "The break rates then come from the register, and the results for pipes go on the register's features."
)
MATCHES_HELP = (
    "The table that “Match a model to a register” writes, with your corrections. It needs the fields model_id and "
    "asset_id. If empty, the pipes are matched anew."
)
TYPE_OF_SHAPE = {
    Shape.POINT: POINTS,
    Shape.LINE: LINES,
    Shape.SEVERAL_LINES: LINES,
    Shape.ANY: SHAPES,
    Shape.NONE: TABLE,
}
BARRIERS_HELP = "Layers of rivers, railways, buildings or other things that a proposed link main may not cross."
