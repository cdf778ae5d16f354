"""Messages about opening closed valves and pipes to restore supply."""

from .declaring import Text, assumed, check, detail
from .note import Rank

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
