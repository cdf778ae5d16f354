"""Messages about segments, about the shut-off of one pipe, and about opening closed valves to restore supply."""

from .declaring import ALL, Text, assumed, check, detail
from .note import Rank

NEEDS_VALVES = Text("Segments need isolation valves. Set ISOLATION_VALVES to a layer that has line valves in service.")
NEEDS_VALVES_OF_ANY_KIND = Text(
    "Segments need isolation valves. Set ISOLATION_VALVES. If the model's own valves are the isolation valves, set "
    "MODEL_VALVES instead."
)
NO_SUCH_OPEN_PIPE = Text("PIPE: there is no open pipe in service with the id '{id}'.")
SEVERAL_PIPES = Text("PIPE: {count} pipes have the id '{id}'. Choose one of them by POINT.")
BREAK_IN_LONGEST = assumed(
    "Valves divide the pipe '{id}' into {count} sections. The break is placed on the longest one."
)
WHICH_PIPE = Text("No pipe was chosen. Set PIPE or POINT.")
PIPE_IS_FAR = check(
    "The nearest open pipe is '{id}', which is {gap:,.0f} m from the point. The results are for that pipe. If you "
    "meant another one, check the point and its CRS.",
    ALL,
)
NO_ISOLATION_VALVES = check(
    "There are no isolation valves, so a pipe is assumed to have one at each end. A real shut-off is larger. Give "
    "ISOLATION_VALVES, or set MODEL_VALVES.",
    ALL,
)
PIPE_HAS_NO_WATER = check(
    "[This pipe is|These pipes are] not connected to any source, even without a break. So nobody is counted as "
    "without water. Run “Check the network” to find the gap.",
    ALL,
)
SOURCE_INSIDE = check(
    "No valve lies between the break and the [source or tank|sources or tanks] {ids!r}. The crew is assumed to shut "
    "[it|them] at the site, because the water would otherwise drain through the break. If there is a valve, add it to "
    "the data.",
    ALL,
)
SHUT_OFF_NOT_SIMULATED = check("{reason} Until that is mended, no shut-off can be followed over time.", ALL)
SHUT_OFF_UNSOLVED = check(
    "EPANET could not solve this outage. Only the customers that it disconnects are known, and more may lose water. "
    "Check the model there in EPANET.",
    ALL,
)
SHUT_OFF_HALF_SOLVED = check(
    "EPANET could not solve this outage to its end. The last solved state is kept for the rest of it, so the real "
    "loss may be larger. Check the model there in EPANET.",
    ALL,
)
CONTROLS_FOLLOW_SHUT_TANK = check(
    "The controls of {links!r} follow the level of the [tank|tanks] {ids!r}, which [is|are] shut off. That level no "
    "longer changes, so a pump that is off at the start stays off. The loss may then be too high, because an operator "
    "would start that pump by hand. Plan for that, and try a START_HOUR at which it is running.",
    ALL,
)
NO_SUCH_VALVES = Text("FAILED_VALVES: there is no isolation valve with the [id|ids] {ids!r}.")
SEVERAL_VALVES = Text(
    "FAILED_VALVES: {count} valves around this shut-off have the id '{id}'. Name the stuck one as the list of valves "
    "does: {choices!r}."
)
TOO_MANY_STICK = Text(
    "So many valves stick that a shut-off grows over much of the network. Lower VALVE_FAILURE. Also check that the "
    "field 'p_close' is the probability that a valve does close."
)
OMITS_UNSOLVED = Text("omits what EPANET could not solve")

# Backfeed
BACKFEED_SIMULATED = assumed(
    "After {hours:g} h, the crew opens closed valves or pipes in {count} [outage|outages]. The hydraulics decide how "
    "much water arrives. No opening raises a customer's pressure by more than {rise:g} m above its usual highest."
)
BACKFEED_UNCHECKED = check(
    "After {hours:g} h, the crew opens closed valves or pipes in {count} [outage|outages]. Without a hydraulic model, "
    "their capacity and the pressures were not checked. So the risk and the minutes may be too low. Set the field "
    "'may_open' to 0 for a valve that must stay closed.",
    if_minor=Rank.ASSUMED,
)
NOTHING_TO_OPEN = detail("The data have no closed valve or pipe that a crew may open, so BACKFEED_H has no effect.")
NO_OPENING_HELPS = detail("No closed valve or pipe restores any supply in time, so BACKFEED_H has no effect.")
OPENINGS_REFUSED = detail(
    "In {count} [outage|outages], an opening that would help is not made, because it would raise a customer's pressure "
    "by more than {rise:g} m. BACKFEED_RISE_M sets that limit."
)
BACKFEED_UNSOLVED = check(
    "EPANET could not solve the backfeed for {count} [outage|outages] ({names!r}). [It counts|They count] as if "
    "nothing were opened, so the risk and the minutes may be too high. Check the model there in EPANET.",
    if_minor=Rank.DETAILS,
)
OPENINGS_UNSOLVED = check(
    "EPANET could not solve the backfeed. It counts as if nothing were opened, so the loss may be too high. Check the "
    "model there in EPANET.",
    ALL,
)
STEADY_WITHOUT_BACKFEED = check(
    "The steady calculation opens no closed valve, so BACKFEED_H has no effect and the risk may be too high. To count "
    "backfeed, set CONSEQUENCE to 'Over time'."
)
STUCK_VALVES_AND_BACKFEED = Text(
    "If a shut-off grows to three segments or more, its backfeed is that of its worst two."
)
OPENING_UNCHECKED = check(
    "There is no hydraulic model, so the capacity of the valves to open and the pressures behind them were not "
    "checked. Check both before you open them."
)
