"""The settings of the simulated days (Ostfeld et al. 2002) and of random demand (Gargano and Pianese 2000)."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import Unset, choice, flag, integer, number, text_list
from .general import SeedSettings
from .hydraulics import HydraulicSettings, OutageSettings
from .structure import LONGEST_REPAIR_H

OF_THE_PAPER = ("p_failure", "max_repair_h", "share_pump", "share_pipe", "share_source")
QUALITY_LIMITS = (72.0, 200.0, 0.2)


class Quality(IntEnum):
    AGE = 0
    AT_MOST = 1
    AT_LEAST = 2


class Failures(IntEnum):
    PAPER = 0
    OWN_RATES = 1
    AUTOMATIC = 2


@dataclass(frozen=True)
class QualitySettings(HydraulicSettings):
    """What counts as good water, and the water that a day starts with."""

    quality: int = choice(
        "Quality criterion",
        "What FDQ counts as good water.",
        "Water age at most the limit",
        "Concentration at most the limit",
        "Concentration at least the limit",
    )
    quality_limit: float | None = number(
        None,
        "Quality limit (h or mg/l)",
        "For junctions without q_limit. Empty: 72 h of age, at most 200 mg/l, or at least 0.2 mg/l.",
    )
    quality_factor: float = number(
        0.1, "Quality tolerance (0 to 1)", "The fraction by which the limit may be missed.", 0, 1
    )
    source_quality: float | None = number(
        None,
        "Source concentration (mg/l)",
        "The concentration at every reservoir, in mg/l. Empty: each source's own quality.",
    )
    source_low: float = number(
        0.1,
        "Source concentration may fall by (0 to 1)",
        "The lower end of a day's draw, as a fraction below the concentration, for sources without q_low.",
        0,
        1,
    )
    source_high: float = number(
        0.2,
        "Source concentration may rise by (fraction)",
        "The upper end of a day's draw, as a fraction above the concentration, for sources without q_high.",
    )
    warm_up_days: int | None = integer(
        None,
        "Quality warm-up (days)",
        "Days run before the simulated day. Empty: until the ages have settled; 14 for a residual; none for a "
        "concentration limit.",
        0,
        365,
    )


@dataclass(frozen=True)
class DaySettings(QualitySettings, OutageSettings, SeedSettings):
    """How many days are simulated for FDV, FDD and FDQ, and what happens on them."""

    runs: int = integer(
        1000,
        "Simulated days",
        "The number of days to simulate. Using each pipe's break rate, it is the most. More days give smaller errors.",
        1,
    )
    failures: int = choice(
        "Failure model",
        "What FDV, FDD and FDQ rest on.",
        "The paper's shares, components of a kind equally likely",
        "Each component by its own rate and repair time",
        "Automatic: own rates, unless P_FAILURE, MAX_REPAIR_H or a share is changed from its default",
        default=Unset(Failures.PAPER),
    )
    p_failure: float = number(
        0.01,
        "Probability of a failure in a day (0 to 1)",
        "The share of days on which one component fails, under the paper's failure model.",
        0,
        1,
    )
    share_pump: float = number(
        0.6, "Share of pump failures (0 to 1)", "The share of failures that are of a pump.", 0, 1
    )
    share_pipe: float = number(
        0.3, "Share of pipe failures (0 to 1)", "The share of failures that are of a pipe.", 0, 1
    )
    share_source: float = number(
        0.1, "Share of source failures (0 to 1)", "The share of failures that are of a reservoir.", 0, 1
    )
    max_repair_h: int = integer(
        8,
        "Longest repair (h)",
        "An outage lasts 1 to this many whole hours, and ends at midnight at the latest.",
        0,
        LONGEST_REPAIR_H,
    )
    demand_noise: float = number(
        0.1,
        "Demand noise (0 to 1)",
        "Each demand varies uniformly by up to this fraction, for each junction and pattern step.",
        0,
        1,
    )
    precision: float = number(
        0.01,
        "Precision of FDQ (0 to 1)",
        "Using each pipe's break rate, the days stop once the rest of RUNS would move no junction's FDQ or FDD by "
        "this much, nor its FDV by a tenth of it. 0: simulate them all.",
        0,
        1,
    )
    repair_hours: str = text_list(
        "1, 2, 4, 8, 12, 16, 24", "Longest repair times to try (h)", "Whole hours, separated by commas."
    )


@dataclass(frozen=True)
class RandomDemandSettings(HydraulicSettings, SeedSettings):
    """The days of random demand behind HPI, HRI and ORI."""

    days: int = integer(250, "Random days", "The number of days of random demand.", 1)
    steps: int = integer(
        48, "Intervals in a day", "Demand is drawn anew in each. The count must divide 86,400 seconds.", 1, 1440
    )
    demand_cov: float = number(
        0.3,
        "Variation of demand (fraction)",
        "The coefficient of variation of a junction's demand in one interval.",
        0,
        10,
    )
    hpi_node: float = number(
        0.90,
        "Junction threshold (0 to 1)",
        "A junction has a good day when it gets more than this fraction of the day's demand.",
        0,
        1,
    )
    hpi_network: float = number(
        0.95, "Network threshold (0 to 1)", "The network has a good day when it delivers more than this fraction.", 0, 1
    )
    daily_curve: bool = flag(
        True,
        "Assume a daily curve",
        "Where the model has no demand patterns, use the documented curve, scaled by population. Off: constant mean "
        "demand.",
    )
    double_failures: int = integer(
        0,
        "Double failures to add (count)",
        "Also simulate this many of the likeliest pairs of failures, which narrows ORI_GAP.",
        0,
        100_000,
    )
    effort: float = number(
        1.0,
        "Effort (factor)",
        "Scales the solves spent on failure conditions when shortcuts are on. 2 takes about twice as long.",
        0.001,
    )
