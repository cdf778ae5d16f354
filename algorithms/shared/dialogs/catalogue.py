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
        "Lines, with diam_mm (mm) and, for hydraulics, roughness. Other tools' field names are recognised.",
        [LINES],
        False,
    ),
    "junctions": (
        "Junctions",
        "Points, with elev_m (m) and demand_lps (l/s). Left empty, the pipe ends are the junctions.",
        [POINTS],
        False,
    ),
    "reservoirs": (
        "Reservoirs",
        "Sources with a fixed head, as points or polygons, with head_m (m) for hydraulics.",
        [POINTS, AREAS],
        False,
    ),
    "tanks": (
        "Tanks",
        "Points or polygons, with elev_m, level_m, min_lvl_m, max_lvl_m and diam_m (m) for hydraulics.",
        [POINTS, AREAS],
        False,
    ),
    "pumps": (
        "Pumps",
        "Lines or points, with a curve (l/s, m) or power_kw (kW) for hydraulics.",
        [LINES, POINTS],
        False,
    ),
    "valves": (
        "Control valves",
        "Lines or points, with a type such as PRV, and a setting (m or l/s).",
        [LINES, POINTS],
        False,
    ),
    "isolation_valves": (
        "Isolation valves",
        "Points or short lines. With them, a break shuts every pipe up to the nearest working valves.",
        [POINTS, LINES],
        False,
    ),
    "operations": (
        "Operations table",
        "Patterns, curves, controls, rules and options. It is found by itself in the layers' GeoPackage.",
        [TABLE],
        True,
    ),
}
TYPE_OF_SHAPE = {
    Shape.POINT: POINTS,
    Shape.LINE: LINES,
    Shape.SEVERAL_LINES: LINES,
    Shape.ANY: SHAPES,
    Shape.NONE: TABLE,
}
