"""Messages about the hydraulic model, and about following outages through time."""

from .declaring import ALL, LITTLE, MUCH, Text, assumed, check, detail, news
from .note import Rank

TANK_AT_HOUR = Text("'{tank}' at hour {hour}")
TANKS_HELD = check(
    "{count} [tank has|tanks have] no supply, and would run dry even without a break: {tanks:10}. [It is|Each is] "
    "treated as a reservoir that never empties, so the results may be too good. To let a tank drain, add its supply "
    "and its controls to the model.",
    MUCH,
    cause="tank without supply",
)
TANKS_RUN_DRY = check(
    "{count} [tank runs|tanks run] dry even without a break: {tanks:10}. The water that customers then lack is not "
    "counted against any pipe, and the results around [it|them] are doubtful. Check [its|their] supply and controls "
    "in the model.",
    MUCH,
)
TANK_SPILLS = check(
    "The inflow at {inflows!r} fills the tank {tanks}, even without a break. The water has nowhere else to go, so the "
    "full tank is assumed to spill. Check the inflow in the model.",
    LITTLE,
)
TANKS_FILL_UP = check(
    "{count} [tank fills|tanks fill] to the top even without a break: {tanks:10}. A full tank shuts its inlet, or "
    "spills if the model allows that. If the real tank has no altitude valve, add its level control to the model.",
    LITTLE,
)
BASELINE_STOPS = check("{reason} From that hour on, every outage is assumed to stay as it last was.", ALL)
TANKS_AT_A_LIMIT = Text("The [tank|tanks] {ids!r} [is|are] empty or full at that hour.")
NO_SOLUTION = Text(
    "EPANET finds no solution for the network, even without a break. Export it, and run it in EPANET to see which "
    "element is unstable."
)
NO_SOLUTION_AT_HOUR = Text(
    "EPANET finds no solution for the network at hour {hour}, even without a break. Export it, and run it in EPANET "
    "to see which element is unstable."
)
EARLIER_HOUR_USED = check("{reason} The steady analyses use an earlier hour instead.", MUCH)
PRESSURES_TOO_CLOSE = Text(
    "Layer 'junctions', feature '{id}', field 'p_req_m': the required pressure must be at least 0.1 m above the "
    "minimum pressure."
)
NOT_ASSESSED = check("{measures} could not be calculated. {reason}", MUCH)
ONLY_CUT_OFFS = check(
    "This map is provisional. It counts only the customers that each break disconnects. More can lose their water when "
    "tanks run dry or the pressure falls.",
    ALL,
)
WITHOUT_THE_DAYS = check("This result is incomplete. Its figures are final, but it has no FDV, FDD and FDQ.", ALL)
NSR_NOT_ASSESSED = check("NSR and hydraulic importance could not be calculated. {reason}", MUCH)
OUTAGES_OVERLAP = check(
    "Outages are analysed one at a time, but two or more overlap {share:%} of the time. The extra harm that they do "
    "together is left out of the results.",
    if_minor=Rank.ASSUMED,
)
OUTAGES_UNSOLVED = check(
    "EPANET could not solve {count} [outage to its|outages to their] end ({names}). [It counts|Each counts] what it "
    "disconnects, and keeps its last solved state until the repair. If that shows no loss, its results are NULL. The "
    "true risk and minutes may be higher, so check the model there in EPANET.",
    MUCH,
)
LONG_REPAIRS = check(
    "{count} [repair takes|repairs take] more than {hours} h, which is the longest time that is simulated. Each later "
    "day is assumed to be like the last one, so a tank that would run dry later is missed. Check the repair times."
)
WITHOUT_HYDRAULICS = assumed(
    "There is no hydraulic model, so a break affects only the customers that it disconnects. They lose their mean "
    "demand. Pressures do not fall, and tanks never run dry."
)
OUTAGES_NOT_SIMULATED = check(
    "{reason} Until that is mended, an outage counts only the mean demand that it disconnects.",
    ALL,
)
WIDER_SHUT_OFFS_UNSOLVED = check(
    "EPANET could not solve {count} [shut-off|shut-offs] with a stuck valve to the end. [It counts|Each counts] what "
    "it disconnects, and keeps its last solved state until the repair. The true risk may be higher."
)
CUSTOMERS_UNREACHED = check(
    "{count} of the {total:,.0f} customers [is|are] not connected to any source, even without a break. "
    "[That customer is|They are] left out of the number of customers and of the minutes without water. Run “Check the "
    "network” to find the gaps.",
    cause="no source",
)
OUTAGES_SIMULATED = detail("{count} of the {total} outages [was|were] simulated over time.")
STUCK_OUTAGES_SIMULATED = detail("{count} of the {total} outages with a stuck valve [was|were] simulated over time.")
OTHERS_NOT_SIMULATED = Text(
    "The other [outage affects|{count} outages affect] only the customers that [it disconnects|they disconnect], so "
    "[it|they] needed no simulation."
)
CLOSURES_CHECKED = news(
    "{count} [closure was|closures were] checked at {demand}, {predicted} of them without a run of EPANET."
)
CLOSURES_UNSOLVED = check(
    "EPANET found no solution for {count} [closure|closures] at {demand} ({names}). [It counts|Each counts] only what "
    "it disconnects. If that is nothing, its results are NULL. Check the model there in EPANET."
)
MEAN_DEMAND = Text("mean demand")
MEAN_DEMAND_WITH_STUCK_VALVES = Text("mean demand with stuck valves")
DEMAND_OF_HOUR = Text("the demand of hour {hour:g}")
CYCLE_TOO_LONG = check(
    "The model's patterns repeat after {cycle} days, which is too long to simulate for a network of this size. So "
    "breaks start only in the first [day|{count} days]. If the later days differ, start the model's patterns on one "
    "of them, and run it again."
)
CONTROLS_END_EARLY = check(
    "The model's timed controls end at hour {hour:.4g}, but its patterns last {cycle} days. Later breaks find those "
    "pumps and valves as they were last set, which may be wrong. If the controls should repeat, write them with AT "
    "CLOCKTIME, or for all {cycle} days.",
    MUCH,
)
STARTS_OVER_CYCLE = detail(
    "The model's days differ, so breaks start throughout {count} [day|days]. The demand that a break disconnects is "
    "averaged over a start every six hours. Any further loss is simulated for breaks at the hours {hours}."
)
START_HOUR_TOO_LATE = Text("START_HOURS has the hour {hour:g}. For this model, give hours from 0 to {latest:d}.")
STARTS_MISS_DAYS = check(
    "The model's patterns repeat after {cycle} days, but START_HOURS covers only {days} of them. The risk and the "
    "minutes leave the other days out. To cover them all, leave START_HOURS empty."
)
VALVES_STICK = assumed(
    "On average, a valve fails to close {probability:%} of the time, independently of the others. The shut-off then "
    "grows to the next valves."
)
STUCK_VALVES_ADD = Text("That adds {added:%} to the pipes' risk.")
STUCK_VALVES_SAMPLED = Text("The rare cases are sampled, with a standard error of up to {error:%} of the risk.")
STUCK_VALVES_SIMPLIFIED = Text(
    "If a shut-off grows to three segments or more, the loss of pressure is that of its worst two. In our benchmarks, "
    "that made the risk up to 4% too low."
)
LOW_PRESSURE = check(
    "{count} demand [junction has|junctions have] too little pressure at some hours, even without a break "
    "({ids!r:3}). [It lacks|They lack] {volume:,.0f} m³ a year. That lowers FDV, but it is not counted in the risk or "
    "the minutes. Check that REQUIRED_PRESSURE suits your network.",
    cause="low pressure",
)
STEADY_RISK_WITH_TANKS = check(
    "CONSEQUENCE is set to a steady analysis, in which tanks never drain. So the risk misses the mains that fill the "
    "tanks, and can be far too low. Follow the outages over time instead.",
    ALL,
)
STEADY_RISK = check(
    "CONSEQUENCE is set to a steady analysis at mean demand. So the risk misses what is lost only at the peak. To "
    "count that, follow the outages over time."
)
NOBODY_IS_SUPPLIED = check(
    "No demand junction is connected to a source. So the risk and the shut-off figures are NULL. Run “Check the "
    "network” to find the gaps.",
    ALL,
)
WHICH_JUNCTION = Text("No junction was chosen. Set JUNCTION or POINT.")
OMITS_UNSOLVED_OUTAGES = Text("omits part of {count} unsolved [outage|outages]")
OMITS_UNSOLVED_CLOSURES = Text("omits part of {count} unsolved [closure|closures]")
