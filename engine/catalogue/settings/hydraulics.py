"""The settings of the hydraulic solves, and of outages that are followed through time."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, flag, number, text, text_list
from .structure import RateSettings


class Consequence(IntEnum):
    OVER_TIME = 0
    STEADY = 1


@dataclass(frozen=True)
class PressureSettings:
    """How a junction's delivery depends on its pressure."""

    required_pressure: float = number(
        28.12, "Required pressure (m)", "Metres of water at which a junction without p_req_m gets its whole demand."
    )
    minimum_pressure: float = number(
        0.0, "Minimum pressure (m)", "Metres of water below which a junction without p_min_m gets nothing."
    )


@dataclass(frozen=True)
class HydraulicSettings(PressureSettings):
    """The load case of the steady solves, and whether solves may be saved."""

    hour: float | None = number(
        None, "Load case (hour)", "Hours from the start of the model. Empty: the hour of peak demand.", 0, 8760
    )
    shortcuts: bool = flag(
        True,
        "Use shortcuts",
        "Spend hydraulic solves only where they change the answer. Off: solve every case in full.",
    )


@dataclass(frozen=True)
class SupplySettings:
    """How the junctions' supply reliabilities are combined."""

    weighting: int = choice(
        "Weighting of junctions",
        "How junctions count in the network reliability R_HS.",
        "Equal",
        "By demand",
        "By the weight field",
    )


@dataclass(frozen=True)
class OutageSettings(HydraulicSettings, RateSettings):
    """When outages start, how long they are followed, and what counts as a loss."""

    consequence: int = choice(
        "Consequence of a break",
        "What risk rests on. A steady analysis takes a tank to stay full, and misses the mains that fill it.",
        "Over time, with tanks, controls and recovery",
        "Steady, at mean demand",
    )
    start_hours: str = text_list(
        "",
        "Hours at which a break starts (h)",
        "Hours from the start of the model, separated by commas. Each outage is the mean over these. Empty: 0, 6, 12 "
        "and 18, or hours spread over the whole cycle if the model's days differ.",
    )
    recovery_h: float = number(
        24.0, "Recovery (h)", "How long an outage is followed after its repair, while the tanks fill again.", 0, 240
    )
    off_pressure: float = number(
        3.0, "Pressure that counts as no water (m)", "At or under this many metres, a customer is without water."
    )
    long_h: float = number(
        3.0, "Long interruption (h)", "An interruption of at least this many hours counts toward MINUTES_LOST_LONG."
    )
    demand_factor: float = number(
        0.9,
        "Demand factor (0 to 1)",
        "FDD counts the time in which a junction gets at least this fraction of its demand.",
        0,
        1,
    )


@dataclass(frozen=True)
class ShutOffSettings(OutageSettings):
    """The one break that a shut-off is about."""

    pipe: str = text("", "Broken pipe (id)", "The pipe that breaks. Of one that valves part, its longest part.")
    failed_valves: str = text_list(
        "",
        "Stuck valves (ids)",
        "Isolation valves that cannot be closed, separated by commas. The shut-off grows. If several valves share an "
        "id, it means the one at the edge of the shut-off.",
    )
    start_hour: float = number(
        6.0, "Hour of the break (h)", "Hours from the start of the model at which the pipe is shut off.", 0, 168
    )


@dataclass(frozen=True)
class CauseSettings:
    """The one junction whose minutes without water are traced."""

    junction: str = text("", "Junction (id)", "The junction whose minutes without water are traced to the pipes.")
