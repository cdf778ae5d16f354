"""The layers that the algorithms take and give, as their dialogs show them."""

from __future__ import annotations

from qgis.core import QgsProcessing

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
# name: (label, help, geometry type). The parameter is OUTPUT_ and the name.
SINKS = {
    "junctions": ("Junction results", "The junctions, with their own attributes and the result fields.", POINTS),
    "pipes": ("Pipe results", "The pipes, with their own attributes and the result fields.", LINES),
    "equipment": ("Equipment results", "Pumps, control valves and sources as points, with the result fields.", POINTS),
    "valves": ("Valve results", "The isolation valves, with what each one's failure to close would add (l/s).", SHAPES),
    "segments": (
        "Shut-off segments",
        "One line feature for each segment, with its valves and the demand that it cuts off (l/s).",
        LINES,
    ),
    "customers": ("Customer results", "The customer points, with their own attributes and the result fields.", SHAPES),
    "problems": ("Problems", "One point for each problem, with a sentence that says what is wrong.", POINTS),
    "sets": (
        "Minimal cuts and paths",
        "One row for each, drawn as its pipes. Its action 'Select these pipes' selects them.",
        LINES,
    ),
    "outages": (
        "Simulated outages",
        "Each simulated failure: its component, start and length (h), weight, and the means over its days.",
        TABLE,
    ),
    "impacts": (
        "Impacts by outage and junction",
        "What one outage of each pipe, segment or device takes from each junction, in minutes and m³. It can be large.",
        TABLE,
    ),
    "tradeoff": (
        "Repair trade-off",
        "Mean FDV, FDD and FDQ on a day with a failure, for each longest repair time (h).",
        TABLE,
    ),
    "conditions": (
        "HRI by condition",
        "The HRI of each junction and of the network under each failure condition.",
        TABLE,
    ),
    "configurations": (
        "Minimal feasible configurations",
        "On a small network, each smallest set of links that meets all demands.",
        TABLE,
    ),
    "jobs": (
        "Jobs",
        "One line feature for each job, with its year, pipes, length (m), cost, customer minutes saved and reason.",
        LINES,
    ),
    "outlook": (
        "Outlook by budget and year",
        "Breaks, minutes a customer, risk (m³), length renewed (m), mean age and costs, with their 90% bands.",
        TABLE,
    ),
    "new_valves": (
        "New valves",
        "One point for each, with its pipe and the risk that it saves. They can be added to the isolation valves.",
        POINTS,
    ),
    "steps": (
        "What each further valve buys",
        "For each number of valves: the worst shut-off (l/s), and the risk saved (m³ a year) as the search puts it, by "
        "the full analysis where that was run, and by renewal.",
        TABLE,
    ),
    "duplicates": (
        "Single feeds to duplicate",
        "The mains that are the only feed of some demand or tank, where a second main would buy more than renewal.",
        TABLE,
    ),
    "unmatched": ("Break records left out", "Each record that was not used, and why.", TABLE),
    "contours": ("Contours", "Lines of equal value, in the unit of the field.", LINES),
}
