"""Messages of the reliability measures that the papers define."""

from .declaring import ALL, LITTLE, Text, assumed, check, detail
from .note import Rank

JUNCTIONS_UNREACHED = check(
    "{count} of the {total} demand junctions [is|are] not connected to any source, even without a break. So the "
    "probability that all junctions are connected is 0. The results also give it for the supplied junctions alone. "
    "Run “Check the network” to find the gaps.",
    cause="no source",
)
REACHABILITY_CERTIFIED = detail(
    "Reachability is not quite exact. Its error is less than 1 in {times} at every junction."
)
REACHABILITY_EXACT = detail("Reachability is exact.")
REACHABILITY_SAMPLED = check(
    "The network has too many loops for an exact reachability at these probabilities. So it is sampled from {count} "
    "random states, and its errors are 95% limits. The importances come from {importance_count} states, with a "
    "standard error of up to {error}. Do not rely on smaller differences.",
    LITTLE,
)
NEEDS_DEMANDS = Text(
    "This analysis needs demands in a known unit. Give the junctions a field 'demand_lps', or set TOTAL_DEMAND or "
    "FLOW_UNIT."
)
CAPACITY_AT_HOUR = assumed(
    "The demands are those of hour {hour:g}. Where a capacity was calculated, it is at least the flow that the link "
    "carries at that hour."
)
NO_CAPACITY = Text(
    "Layer 'pipes': {ids!r:3} [has|have] neither 'cap_lps' nor 'diam_mm'. Fill in one of the two fields."
)
CAPACITY_ROUGHNESS = check(
    "{count} [pipe has|pipes have] no roughness. [Its|Their] capacity assumes a Hazen-Williams C of {c:g}. Fill in "
    "the field 'roughness' or 'cap_lps'.",
    if_minor=Rank.ASSUMED,
)
NO_DEMAND_AT_HOUR = Text("No junction has a demand at the hour that is analysed. Set HOUR.")
SUPPLY_UNREACHED = check(
    "Some demand junctions are not connected to any source, so the probability that all demands are met is 0. The "
    "other results leave those junctions out. Run “Check the network” to find the gaps.",
    ALL,
)
NEVER_SUFFICIENT = check(
    "The links cannot carry all the demands, even without a break. So the probability is 0, and no link is marked as "
    "essential. Check GRADIENT, CAPACITY_FACTOR and the field 'cap_lps'.",
    ALL,
)
SUFFICIENCY_BOUNDED = check(
    "The search ran out of time. The probability is certain to lie between {low:.6f} and {high:.6f}, and the result "
    "is the middle of the two. Each junction has two such bounds, which are {gap} apart. To narrow them, raise "
    "TIME_BUDGET."
)
NO_JUNCTION_REACHED = Text("No demand junction is connected to a source. Run “Check the network” to find the gaps.")
LOAD_CASE = assumed(
    "NSR and hydraulic importance are calculated for hour {hour:g} of the model, when the demand is {demand} l/s."
)
LOW_PRESSURE_AT_HOUR = check(
    "{count} demand [junction has|junctions have] too little pressure at hour {hour:g}, even without a break "
    "({ids!r:3}). NSR counts that shortage as lasting all year, so it is low there although no pipe is at fault. "
    "FDV is lowered too. Risk and minutes without water count only what a break adds. Check that REQUIRED_PRESSURE "
    "suits your network.",
    cause="low pressure",
)
STEADY_TANKS = assumed(
    "For NSR and hydraulic importance, tanks keep their level and standby pumps stay off. So a main that only fills a "
    "tank shows no hydraulic importance. The risk, the minutes and FDV do let tanks drain."
)
TANKS_ARE_EMPTY = Text(
    "The network delivers nothing at hour {hour:g}, even without a break. The [tank|tanks] {ids!r} [is|are] empty by "
    "then. Set HOUR to another hour."
)
DELIVERS_NOTHING = Text(
    "The network delivers nothing at hour {hour:g}, even without a break. Check the heads of the sources, the "
    "elevations and the demands, or set HOUR."
)
WEIGHTS_WITHOUT_NSR = check(
    "{count} [junction has|junctions have] a weight, but no demand at the hour that is analysed ({ids!r}). "
    "[It has|They have] no NSR, so [its weight does|their weights do] not count in the network's mean. To count "
    "[it|them], give [it|them] a demand."
)
ONE_LINK_OUT_ERROR = check(
    "The NSR with one link out of service is approximate, and may be wrong by up to {error}. Do not rely on smaller "
    "differences."
)
CUTS_INCOMPLETE = check(
    "The list of cuts is complete only for cuts of up to {count} [component|components]. An incomplete list gives no "
    "lower bound, so that bound is NULL. For a longer list, raise MAX_ORDER or TIME_BUDGET."
)
PATHS_INCOMPLETE = check(
    "The list of paths stops after {count} [path|paths]. An incomplete list gives no upper bound, so that bound is "
    "NULL. Use the exact reachability instead."
)
CURVE_SAMPLED = detail(
    "The network is too large for an exact polynomial or a borderline reliability. The curve in the chart is sampled, "
    "with a standard error of up to {error}."
)
TARGET_UNREACHED = Text(
    "TARGET: the junction '{id}' is not connected to any source, so it has no paths or cuts. Run “Check the network” "
    "to find the gap."
)
CUTS_WITH_VALVES = detail(
    "With isolation valves, a break disconnects its own segment, so nearly every pipe is a cut by itself. To see how "
    "redundant the layout is, leave the valves out."
)
CUT_SEARCH_DONE = detail(
    "Cuts of up to {count} [component|components] were searched for. A pipe that is in none of them has NULL as its "
    "smallest cut."
)
CUT_SEARCH_STOPPED = check(
    "The search ran out of time after the cuts of up to {count} [component|components]. A pipe that is in none of "
    "them has NULL as its smallest cut. To search further, raise TIME_BUDGET."
)
TOO_MANY_CELLS = Text(
    "Cells of {cell:g} m would make a raster of {count} cells, and the limit is {limit}. Raise CELL_M."
)
NO_CELLS = Text("No cell lies within the corridor. Raise CORRIDOR_M, or lower CELL_M.")
NO_FIELD_TO_DRAW = Text("Layer '{layer}' has no field '{field}'. Set FIELD to one of {fields!r:30}.")
NOTHING_TO_DRAW = Text("Layer '{layer}', field '{field}': no junction has both a position and a number in this field.")
NO_LINES_TO_FOLLOW = Text("PIPES has no lines for the corridor to follow. Choose a layer of lines, or leave it empty.")
SURFACE_DRAWN = detail(
    "The surface reaches {corridor} m from the pipes, in cells of {cell} m. It is interpolated from {count} "
    "[junction|junctions], and adds no information about the pipes between junctions."
)
COUNTS_DEMAND = Text("counts each junction by its demand")
COUNTS_JUNCTIONS = Text("counts each junction equally")
