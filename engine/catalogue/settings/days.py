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
    """The settings of water quality: what counts as good water, and which water a day starts with."""

    quality: int = choice(
        "What counts as good water",
        "What counts as good water for the fraction of delivered quality (FDQ): its age, or the concentration of a "
        "substance. An upper limit suits the age, or salt. A lower limit suits chlorine.",
        "Water age at most the limit",
        "Concentration at most the limit",
        "Concentration at least the limit",
    )
    quality_limit: float | None = number(
        None,
        "Quality limit (h or mg/l)",
        "The limit for good water, at junctions that have no value in the field q_limit. If empty, it is an age of at "
        "most 72 hours, a concentration of at most 200 mg/l, or one of at least 0.2 mg/l.",
    )
    quality_factor: float = number(
        0.1,
        "Quality tolerance (0 to 1)",
        "Water still counts as good if it misses the limit by no more than this fraction. With 0.1, a limit of at "
        "most 200 mg/l accepts 220 mg/l.",
        0,
        1,
    )
    source_quality: float | None = number(
        None,
        "Source concentration (mg/l)",
        "The concentration of the substance in the water of every reservoir. If empty, each source uses its own "
        "field 'quality'.",
    )
    source_low: float = number(
        0.1,
        "Source concentration may fall by (0 to 1)",
        "A source's concentration is drawn at random for each day. It can be lower than usual by up to this fraction. "
        "A source's own field q_low overrides this.",
        0,
        1,
    )
    source_high: float = number(
        0.2,
        "Source concentration may rise by (fraction)",
        "A source's concentration is drawn at random for each day. It can be higher than usual by up to this "
        "fraction. A source's own field q_high overrides this.",
    )
    warm_up_days: int | None = integer(
        None,
        "Days simulated first, for the water quality",
        "The days that are simulated first, so that the water has a realistic age or concentration. If empty, the "
        "warm-up lasts until the water age has settled. For a lower limit on the concentration it lasts 14 days, and "
        "for an upper limit there is none.",
        0,
        365,
    )


@dataclass(frozen=True)
class DaySettings(QualitySettings, OutageSettings, SeedSettings):
    """The settings of the days that are simulated for FDV, FDD and FDQ."""

    runs: int = integer(
        1000,
        "Simulated days",
        "The number of random days to simulate. More days give smaller errors, and take longer. When each pipe's "
        "break rate is used, the simulation stops sooner if it is precise enough.",
        1,
    )
    failures: int = choice(
        "Failure model",
        "Which failures are simulated. Each pipe's break rate shows what your customers can expect. A fixed chance of "
        "one short failure a day (Ostfeld et al. 2002) ignores the state of the pipes, and is meant for comparing "
        "layouts. Automatic uses the break rates, unless you change a setting of the fixed chance.",
        "A fixed chance of one failure a day",
        "Each pipe's break rate and repair time",
        "Automatic",
        default=Unset(Failures.PAPER),
    )
    p_failure: float = number(
        0.01,
        "Probability of a failure in a day (0 to 1)",
        "The share of days on which one pump, pipe or source fails. It plays no part when each pipe's break rate is "
        "used.",
        0,
        1,
    )
    share_pump: float = number(
        0.6,
        "Share of pump failures (0 to 1)",
        "The share of the failures in which a pump fails. It plays no part when each pipe's break rate is used.",
        0,
        1,
    )
    share_pipe: float = number(
        0.3,
        "Share of pipe failures (0 to 1)",
        "The share of the failures in which a pipe breaks. It plays no part when each pipe's break rate is used.",
        0,
        1,
    )
    share_source: float = number(
        0.1,
        "Share of source failures (0 to 1)",
        "The share of the failures in which a reservoir fails. It plays no part when each pipe's break rate is used.",
        0,
        1,
    )
    max_repair_h: int = integer(
        8,
        "Longest failure, with a fixed chance (h)",
        "Each failure lasts from 1 hour to this many hours, and ends at midnight at the latest. It plays no part when "
        "each pipe's break rate is used.",
        0,
        LONGEST_REPAIR_H,
    )
    demand_noise: float = number(
        0.1,
        "Random change in demand (0 to 1)",
        "Each junction's demand is changed at random by up to this fraction, in each step of its pattern. With 0.1, "
        "it lies between 90% and 110% of the model's demand.",
        0,
        1,
    )
    precision: float = number(
        0.01,
        "Precision of the simulation (0 to 1)",
        "The simulation stops early when the remaining days would change the results by less than this. For water "
        "quality, this must hold at 95% of the junctions, and the others may differ by three times as much. For the "
        "delivered volume, the limit is a tenth of this. It is used only with each pipe's break rate. Enter 0 to "
        "simulate all the days.",
        0,
        1,
    )
    repair_hours: str = text_list(
        "1, 2, 4, 8, 12, 16, 24",
        "Longest repair times to try (h)",
        "Enter whole hours, separated by commas. For each value, failures are simulated that last from 1 hour up to "
        "that value.",
    )


@dataclass(frozen=True)
class RandomDemandSettings(HydraulicSettings, SeedSettings):
    """The days of random demand behind HPI, HRI and ORI."""

    days: int = integer(
        250,
        "Random days",
        "The number of days with random demand to simulate. More days give smaller errors, and take longer.",
        1,
    )
    steps: int = integer(
        48,
        "Intervals in a day",
        "The day is divided into this many intervals, and each gets a new random demand. An interval must be a whole "
        "number of seconds. With 48, it is half an hour.",
        1,
        1440,
    )
    demand_cov: float = number(
        0.3,
        "Variation of demand (fraction)",
        "How much a junction's demand varies in one interval: its standard deviation divided by its mean.",
        0,
        10,
    )
    hpi_node: float = number(
        0.90,
        "Good day for a junction (0 to 1)",
        "A junction has a good day when it gets more than this share of its demand on that day.",
        0,
        1,
    )
    hpi_network: float = number(
        0.95,
        "Good day for the network (0 to 1)",
        "The network has a good day when it delivers more than this share of the total demand on that day.",
        0,
        1,
    )
    daily_curve: bool = flag(
        True,
        "Assume a daily curve",
        "If the model has no demand patterns, assume a typical daily curve with a morning peak. The peak is higher "
        "where fewer people are served. If this is off, the mean demand is the same all day.",
    )
    double_failures: int = integer(
        0,
        "Double failures to add (count)",
        "Also simulate this many cases in which two components are out together, the most likely first. This narrows "
        "the gap between the lower and the upper end of the overall reliability.",
        0,
        100_000,
    )
    effort: float = number(
        1.0,
        "Effort (factor)",
        "How much work is spent on simulating the failures when “Skip calculations that hardly matter” is on. A "
        "value of 2 takes about twice as long as 1, and gives smaller errors.",
        0.001,
    )
