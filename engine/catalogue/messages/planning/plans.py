"""Messages of the renewal plan, the budget outlook, the valve plan and the comparison of two results."""

from ..declaring import ALL, LITTLE, MUCH, Text, assumed, check, detail
from ..note import Rank

NO_SUCH_PIPES = Text("{parameter}: there is no pipe with the [id|ids] {ids!r}.")
NO_CUSTOMER_MINUTES = check("The customers cannot be counted, so the minutes without water are NULL. {reason}", LITTLE)
NO_UNIT_COSTS = Text("UNIT_COSTS needs at least one row, with a diameter in mm and a positive cost per metre.")
ONLY_REPAIRS_COUNT = Text("Until then, the plan counts only the cost of repairs.")
PLAN_NEAR_BEST = detail(
    "The plan renews {km:.1f} km in {count} [job|jobs]. The best plan from the same possible jobs has at most "
    "{gap:.2%} more benefit."
)
PLAN_MAY_BE_BEATEN = check(
    "The plan renews {km:.1f} km in {count} [job|jobs]. Another plan from the same possible jobs may have up to "
    "{gap:.2%} more benefit. To search for longer, raise TIME_BUDGET."
)
LOOSE_BOUND = Text("That is a cautious estimate, and the true difference is probably smaller.")
PRICED_AT_MEDIAN = check(
    "{count} [pipe has|pipes have] no diameter. [Its|Their] renewal is priced as for the median diameter. Fill in the "
    "missing [diameter|diameters].",
    if_minor=Rank.ASSUMED,
)
PRICE_AT_SIZE = Text("{price:,.10g} at {size:g} mm")
PRICES = assumed("One metre of new pipe costs {prices}. Other diameters are priced in between.")
COSTS_LOOK_PER_METRE = check(
    "The field 'renew_cost' is typically only {ratio:%} of the price that UNIT_COSTS gives. It is read as the cost of "
    "the whole pipe, so renewal may look far too cheap. If it is the cost of one metre, multiply it by the length.",
    ALL,
)
OWN_VALUES = detail(
    "{count} [pipe has its|pipes have their] own value in the field '{field}', which is used instead of {parameter}."
)
AGEING_LOOKS_SMALL = check(
    "No pipe has more than {largest} in the field 'ageing'. That field is read in per cent a year, so the pipes "
    "hardly age. For two per cent a year, write 2.",
    MUCH,
)
PIPES_OVER_BUDGET = check(
    "{count} [pipe is|pipes are] worth renewing, but [costs|each costs] more than one year's budget of {budget} "
    "({ids!r}). So the plan leaves [it|them] out. Split [it|them] into shorter pipes, or raise the budget."
)
PLAN_BY_RATIO = check(
    "The search for the best plan ran out of time. The jobs were chosen by their benefit for each unit of cost, so a "
    "better plan may exist. Raise TIME_BUDGET.",
    MUCH,
)
SITE_SEARCH_STOPPED = check("The search for work sites ran out of time, so a better plan may exist. Raise TIME_BUDGET.")
OLD_SCIPY = Text("The renewal plan needs SciPy 1.9 or later, and this QGIS has an older one. Update QGIS.")
NO_FIT_IN_TIME = Text(
    "The search ran out of time before it could fit the pipes that must be renewed into the budgets. Raise "
    "TIME_BUDGET, BUDGET or YEARS."
)
WEIGHTS_WITHOUT_DEMAND = check(
    "{count} [junction has|junctions have] a weight but no demand ({ids!r}). A weight multiplies the water that is "
    "not delivered, so [this weight changes|these weights change] nothing. Give [it|each] a demand, or give CUSTOMERS "
    "with a point there."
)
TOO_MANY_BUDGETS = Text("BUDGETS has {count} amounts. Give at most {most}.")
BUDGET_UNSPENT = check(
    "Only {spent:.0%} of the budget of {budget} a year is spent, because the rest buys no whole job that is worth "
    "doing. Money is not carried over to the next year, and no pipe is renewed twice. Compare the budgets by what "
    "they really spend."
)
NO_STEADY_BUDGET = check(
    "No budget can keep the number of breaks at today's level. The new pipes, and those that may not be renewed, go "
    "on ageing. Check NEW_RATE, AGEING and EXCLUDED.",
    MUCH,
)
NO_BAND = check(
    "The break rates have no lower and upper bounds, so the outlook cannot show how uncertain it is. Give your break "
    "records as BREAKS. That gives the bounds, and also how fast your own pipes age.",
    MUCH,
)
NOT_IN_MEAN_AGE = detail("{count} [pipe has|pipes have] no year of laying, and [is|are] left out of the mean age.")
BUDGET_TOO_SMALL = detail("A budget of {budget} cannot pay for the pipes that must be renewed, so it is not shown.")
WORST_NOT_SHRUNK = check(
    "No new valve makes the worst shut-off smaller, so these valves are placed to reduce the risk instead. A break on "
    "a single feed disconnects everything behind it, whatever the valves. Only a second main can change that.",
    ALL,
)
SAVINGS_DIFFER = check(
    "The search estimated a saving of {searched} m³ a year, but the full analysis finds {full} m³ a year. The search "
    "ignores stuck valves, and treats tanks and pressures only roughly. Choose the number of valves by the savings of "
    "the full analysis.",
    MUCH,
)
PLAN_FROM_NO_VALVES = check(
    "No isolation valves were given. So the plan starts from a network in which any break shuts everything, and its "
    "savings are far too large. If you have valves, set ISOLATION_VALVES or MODEL_VALVES.",
    ALL,
)
LAYOUT_PROVED = detail(
    "The search had {count} candidate [position|positions], and this layout is proved to be the best."
)
LAYOUT_FOUND = detail(
    "The search had {count} candidate [position|positions], and this layout is the best that it found."
)
LAYOUT_BOUND = Text("No layout is more than {better:%} better.")
LAYOUT_SIMPLIFIED = Text(
    "The search counts only what a break disconnects, and assumes that every valve closes. The figures before and "
    "after come from the full analysis."
)
VALVES_USE_WEIGHTS = assumed(
    "The valves are placed to reduce the undelivered water multiplied by the weights of the customers and junctions. "
    "The figures are in m³, without those weights."
)
FEWER_VALVES = check(
    "The layout has {count} [valve|valves] of the {asked} that you asked for, because no further valve would gain "
    "anything. To try other positions, give CANDIDATES."
)
DEMAND_AT_JUNCTIONS = assumed(
    "All demand lies at the junctions, so a pipe with a valve at each end seems to serve nobody. If people live along "
    "the pipes, give CUSTOMERS."
)
EVERY_VALVE_CLOSES = assumed(
    "Every valve is assumed to close. So the existing valves are ranked by the risk that each would add if it were "
    "stuck, and the saving from exercising them is NULL. To get that saving, set VALVE_FAILURE or give the valves a "
    "field 'p_close'."
)
NO_CANDIDATES = Text("Layer '{layer}' has no points. Check its filter and selection, or leave CANDIDATES empty.")
NO_CANDIDATE_ON_PIPE = Text(
    "Layer '{layer}': no point lies on a pipe. Check its CRS and VALVE_SNAP_M, or leave CANDIDATES empty."
)
CANDIDATES_ASTRAY = check(
    "Layer '{layer}': {count} [point lies|points lie] on no pipe ({ids}). [It is|They are] not tried as "
    "[a position|positions] for a valve. Move [it|each] onto its pipe, or raise VALVE_SNAP_M."
)
VALVE_SEARCH_STOPPED = check("The search ran out of time, so a better layout may exist. Raise TIME_BUDGET.")
NOTHING_TO_PAIR_BY = Text(
    "The features of the two layers cannot be paired. Both layers need a field of unique ids, or a geometry."
)
BY_FIELD = Text("the field '{field}'")
BY_GEOMETRY = Text("their geometry")
NO_COMMON_RESULT = Text(
    "The two layers have no result field in common. Choose two junction layers, or two pipe layers, from the same "
    "analysis."
)
NOTHING_PAIRED = Text("No features of the two layers can be paired by {how}. Choose two results for the same network.")
PAIRED = detail("{count} [feature was|features were] paired by {how}.")
UNPAIRED = check(
    "{count} [feature is|features are] in only one of the layers: {new} in the later one, and {gone} in the earlier "
    "one. A new feature has NULL as its differences. If nothing was added or removed, check the ids."
)
PIPE_LISTS_CUT = check(
    "Layer '{layer}' seems to list only the first pipes of {count} [job|jobs], because a shapefile cuts long texts. "
    "So some changes may be wrong or missing. Compare the pipe results instead, or save the jobs in a GeoPackage.",
    MUCH,
)
YEARS_NOT_ALIKE = check(
    "One plan has calendar years, and the other numbers its years from 1. They are compared as if both started in the "
    "same year. To avoid this, set START_YEAR in both plans.",
    MUCH,
)
GIVE_BUDGETS = Text("Give amounts separated by commas, without marks between the thousands, such as 500000, 1000000.")
RENEWED_AND_EXCLUDED = Text(
    "The [pipe|pipes] {ids!r} must be renewed, but [is|are] also excluded. Check MUST_DO, EXCLUDED and the field "
    "'renew'."
)
RENEWED_BUT_RETIRED = Text(
    "The [pipe|pipes] {ids!r} must be renewed, but [is|are] not in service. Check MUST_DO and the field 'renew'."
)
DOES_NOT_FIT = Text(
    "The pipes that must be renewed do not fit into {count} yearly [budget|budgets] of {budget:,.0f}. Raise the "
    "budget, or YEARS."
)
TOO_NARROW_FOR_MAINS = check(
    "{count} [pipe is|pipes are] narrower than {size} mm ({ids!r}). [It counts as a service|They count as services], "
    "and [is|are] not renewed. If a diameter is wrong, correct it, or check DIAMETER_UNIT.",
    if_minor=Rank.ASSUMED,
)
SERVICES_NOT_PLANNED = assumed(
    "{count} [pipe is a service, a hydrant lead or a drain|pipes are services, hydrant leads or drains] ({km} km). "
    "[It is|They are] not renewed, but [its|their] breaks count in the risk and the minutes. To plan [it|them] too, "
    "set PLAN_SERVICES."
)
SERVICES_NOT_IN_OUTLOOK = assumed(
    "{count} [pipe is a service, a hydrant lead or a drain|pipes are services, hydrant leads or drains] ({km} km). "
    "[It is|They are] not renewed. The breaks, ages and costs are those of the mains alone, and the risk and the "
    "minutes are those of all pipes. To plan [it|them] too, set PLAN_SERVICES."
)
