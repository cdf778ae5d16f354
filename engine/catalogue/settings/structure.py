"""The settings of the analyses that need only the network's graph and its failure rates."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, flag, integer, number, text, text_list
from .general import SearchSettings, SeedSettings

LONGEST_REPAIR_H = 8760


class Direction(IntEnum):
    BY_DEVICE = 0
    TWO_WAY = 1
    AS_DIGITISED = 2
    AS_FLOWING = 3


@dataclass(frozen=True)
class RateSettings:
    """How often components fail, and for how long, where the data do not say."""

    break_rate: float | None = number(
        None,
        "Break rate (per km and year)",
        "Breaks per km and year, for pipes that have none. Empty: by diameter (Gargano and Pianese 2000, eq. 13).",
    )
    repair_h: float = number(
        24.0,
        "Repair time (h)",
        "Mean hours to repair a pipe that has no repair_h. Availability is MTTF / (MTTF + MTTR).",
        0,
        LONGEST_REPAIR_H,
    )
    mission_years: float | None = number(
        None,
        "Mission time (years)",
        "If set, a pipe's probability is that of no break in this many years, not its availability.",
    )
    pump_availability: float = number(
        0.9543,
        "Pump availability (0 to 1)",
        "The share of time that a pump without p_up can run. Control valves and sources default to 1.",
        0,
        1,
    )
    valve_failure: float = number(
        0.0,
        "Probability that a valve sticks (0 to 1)",
        "For isolation valves without p_close. Where one fails to close, the shut-off grows to the next segment.",
        0,
        1,
    )


@dataclass(frozen=True)
class GraphSettings:
    """Which nodes are sources, and which way water can pass."""

    tanks_are_sources: bool = flag(
        True, "Tanks are sources", "In the structural analyses, a junction connected to a tank counts as supplied."
    )
    direction: int = choice(
        "Direction of links",
        "Which way water can pass in the structural analyses.",
        "Pumps, check valves, PRVs and PSVs are one-way",
        "All two-way",
        "All as digitised",
        "As the intact network flows",
    )


@dataclass(frozen=True)
class TerminalSettings:
    """The further probabilities that reachability can give."""

    terminals: str = text_list(
        "",
        "Junctions to supply together (ids)",
        "Junction ids separated by commas. K_TERMINAL is the probability that all of them are supplied at once.",
    )
    all_nodes: bool = flag(
        False,
        "Also connect all nodes to each other",
        "Return ALL_TERMINAL, the reading of Wagner et al. (1988): links are two-way, and sources are ordinary nodes.",
    )


@dataclass(frozen=True)
class CutSettings(SearchSettings, SeedSettings):
    """Which minimal cuts and paths are listed."""

    target: str = text(
        "",
        "Target junction (id)",
        "The junction whose paths and cuts are listed. Empty: map the smallest cut of each pipe.",
    )
    max_order: int | None = integer(
        None,
        "Largest cut (pipes)",
        "List cuts of up to this many components. Empty: all on a small network, else 3.",
        1,
        100,
    )


@dataclass(frozen=True)
class CapacitySettings(SearchSettings):
    """The capacities of the links, for the probability of sufficient supply."""

    capacity_factor: float = number(1.0, "Capacity factor", "A factor on every link's capacity.")
    gradient: float = number(
        0.01,
        "Hydraulic gradient (m/m)",
        "A pipe without cap_lps can carry the flow that loses this many metres of head per metre.",
        1e-9,
    )
