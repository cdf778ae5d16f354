"""The settings of the hydraulic solves, and of outages that are followed through time."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, flag, number, text, text_list
from .structure import LONGEST_REPAIR_H, RateSettings


class Consequence(IntEnum):
    OVER_TIME = 0
    STEADY = 1


@dataclass(frozen=True)
class PressureSettings:
    """The pressures that decide how much of its demand a junction gets."""

    required_pressure: float = number(
        28.12,
        "Required pressure (m)",
        "The pressure, in metres of water, at which a junction gets all its demand. Below it, the junction gets less. "
        "The default is 40 psi. A junction's own field p_req_m overrides this.",
    )
    minimum_pressure: float = number(
        0.0,
        "Pressure at which delivery stops (m)",
        "The pressure, in metres of water, below which a junction gets no water at all. A junction's own field "
        "p_min_m overrides this.",
    )


@dataclass(frozen=True)
class HydraulicSettings(PressureSettings):
    """The load case of the steady solves, and whether solves may be skipped."""

    hour: float | None = number(
        None,
        "Hour to analyse (h)",
        "The moment whose demands and tank levels are analysed, in hours from the start of the model. If empty, it is "
        "the hour of peak demand.",
        0,
        8760,
    )
    shortcuts: bool = flag(
        True,
        "Skip calculations that hardly matter",
        "Skip the hydraulic calculations that would hardly change the answer. Turn this off to calculate every case "
        "in full, which is much slower.",
    )


@dataclass(frozen=True)
class SupplySettings:
    """The way in which the junctions' supply reliabilities are averaged."""

    weighting: int = choice(
        "Weighting of junctions",
        "How much each junction counts when the junctions' supply reliability is averaged over the network.",
        "Equal",
        "By demand",
        "By the weight field",
    )


@dataclass(frozen=True)
class OutageSettings(HydraulicSettings, RateSettings):
    """The settings of outages: when they start, how long they are followed, and what counts as a loss."""

    consequence: int = choice(
        "Consequence of a break",
        "How the water that a break loses is calculated. Over time, the tanks drain and the controls act. The steady "
        "calculation is faster, but it assumes that tanks never drain, so it misses the risk of the mains that fill "
        "them.",
        "Over time, with tanks, controls and recovery",
        "Steady, at mean demand",
    )
    repair_spread: float = number(
        0.0,
        "Spread of the repair time",
        "How much the repair time varies from break to break, as the standard deviation of its logarithm. Its mean "
        "stays the same. With 0.5, one repair in twenty takes twice the mean or longer. With 0, every repair takes the "
        "mean time. The spread matters where long repairs empty a tank.",
        0,
        1.5,
    )
    backfeed_h: float | None = number(
        None,
        "Time until closed valves are opened (h)",
        "This many hours after a shut-off, the crew opens the closed valves and pipes that restore supply (backfeed). "
        "If empty, nothing is opened. A field may_open of 0 forbids it for one valve or pipe.",
        0,
        LONGEST_REPAIR_H,
    )
    backfeed_rise_m: float = number(
        15.0,
        "Pressure rise allowed by backfeed (m)",
        "A valve is not opened if that would raise any customer's pressure by more than this above its usual highest. "
        "It is checked only with a hydraulic model.",
    )
    start_hours: str = text_list(
        "",
        "Hours at which a break starts (h)",
        "Each break is tried at these times, and the results are averaged. Enter hours from the start of the model, "
        "separated by commas. If empty, they are 0, 6, 12 and 18. If the model's days differ, they are spread over "
        "all its days.",
    )
    recovery_h: float = number(
        24.0,
        "Time simulated after the repair (h)",
        "How long the simulation continues after the repair. Customers can still be short of water while the tanks "
        "refill.",
        0,
        240,
    )
    off_pressure: float = number(
        3.0,
        "Pressure that counts as no water (m)",
        "A customer counts as without water when the pressure is at or below this many metres.",
    )
    long_h: float = number(
        3.0,
        "An interruption is long after (h)",
        "An interruption counts as long if it lasts at least this many hours. The minutes in long interruptions are "
        "also reported separately.",
    )
    demand_factor: float = number(
        0.9,
        "Share of demand that is enough (0 to 1)",
        "The fraction of delivered demand (FDD) counts the time in which a junction gets at least this share of its "
        "demand.",
        0,
        1,
    )


@dataclass(frozen=True)
class ShutOffSettings(OutageSettings):
    """The one break that a shut-off is about."""

    pipe: str = text(
        "",
        "Broken pipe (id)",
        "The id of the pipe that breaks. If valves divide it, the break is placed on its longest section.",
    )
    failed_valves: str = text_list(
        "",
        "Stuck valves (ids)",
        "The ids of isolation valves that cannot be closed, separated by commas. The shut-off then extends to the "
        "next valves. If several valves have the same id, the one at the edge of the shut-off is meant.",
    )
    start_hour: float = number(
        6.0,
        "Start time (h)",
        "The time at which the shut-off or the event starts, in hours from the start of the model.",
        0,
        168,
    )


@dataclass(frozen=True)
class FireSettings(HydraulicSettings):
    """The test of the hydrants."""

    fire_flow: float = number(
        63.0,
        "Fire flow (l/s)",
        "The flow that is needed to fight a fire. The default is 1,000 gpm. In the test of the hydrants, a hydrant's "
        "own field need_lps overrides this.",
        0.1,
        10_000,
    )
    fire_pressure: float = number(
        14.06,
        "Pressure to keep during a fire (m)",
        "The pressure, in metres of water, that the hydrant and every customer must keep. The default is 20 psi.",
        1,
        200,
    )
    with_outages: bool = flag(
        False,
        "Also test during pipe breaks",
        "Also test each hydrant while each pipe is shut off. This gives the hours a year in which breaks take a "
        "hydrant's fire flow away, and the hydrants that depend on each pipe. It takes much longer.",
    )


@dataclass(frozen=True)
class EventSettings(ShutOffSettings, FireSettings):
    """What happens in a what-if event, and for how long."""

    out: str = text_list(
        "",
        "Out of service (ids)",
        "The ids of pipes, pumps, valves, tanks and sources, separated by commas. A pipe takes its shut-off segment "
        "with it, and a valve is closed. If two kinds share an id, put the kind first, as in: pump 9, tank 2.",
    )
    only_plant: bool = flag(
        False,
        "Spare the pipes in the area",
        "In the area, take out only the pumps, tanks and sources. Use this for a flood, in which buried pipes and "
        "valves usually keep working.",
    )
    power_cut: bool = flag(
        False,
        "Cut the power",
        "Stop every pump that has no generator. A pump has one if its field 'backup' is 1. If you also give an area, "
        "only the pumps in it stop, and nothing else there is taken out.",
    )
    backup: str = text_list(
        "",
        "Pumps with a generator (ids)",
        "The ids of further pumps that keep running in a power cut, separated by commas. Use this with an EPANET file, "
        "or to try a new generator.",
    )
    fire_at: str = text_list(
        "",
        "Fire at (ids)",
        "The id of the hydrant or the junction at which water is drawn for a fire. For several, separate the ids with "
        "commas. Like a customer, a fire gets less than its flow under the required pressure.",
    )
    fire_h: float | None = number(
        None,
        "Length of the fire (h)",
        "For how long the fire flow is drawn, from the start of the event. Two hours is usual. If empty, the fire "
        "lasts as long as the event. It never lasts longer.",
        0.01,
        240,
    )
    duration_h: float = number(
        24.0,
        "Length of the event (h)",
        "For how long everything stays out of service. To see how long the tanks last, enter a long time.",
        0.01,
        240,
    )


@dataclass(frozen=True)
class CauseSettings:
    """The one junction whose minutes without water are traced."""

    junction: str = text("", "Junction (id)", "The id of the junction whose minutes without water you want explained.")
