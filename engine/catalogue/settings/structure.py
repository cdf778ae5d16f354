"""The settings of the analyses that need only the network's graph and its failure rates."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, flag, integer, number, pairs, text, text_list
from .general import SearchSettings, SeedSettings

LONGEST_REPAIR_H = 8760


class Direction(IntEnum):
    BY_DEVICE = 0
    TWO_WAY = 1
    AS_DIGITISED = 2
    AS_FLOWING = 3


@dataclass(frozen=True)
class RateSettings:
    """The failure rates and the repair time of components that have none of their own."""

    break_rate: float | None = number(
        None,
        "Break rate (per km and year)",
        "The breaks per km of pipe in a year, for pipes that have no value in the field break_rate, and whose material "
        "is not in “Break rates by material”. If empty, the rate is estimated from the diameter (Gargano and Pianese "
        "2000).",
    )
    rate_by_material: str = pairs(
        "Break rates by material (per km and year)",
        "The break rate of each material, such as CI: 0.18, PVC: 0.02. Usual spellings of a material are recognised. "
        "A pipe's own field break_rate overrides this.",
        "word",
    )
    repair_h: float = number(
        24.0,
        "Repair time (h)",
        "The mean number of hours for which a pipe is shut off after a break. The results depend strongly on it. "
        "It replaces the repair times by diameter of a preset or a file. Your own “Repair times by diameter” and a "
        "pipe's own field repair_h override it.",
        0,
        LONGEST_REPAIR_H,
    )
    repair_by_size: str = pairs(
        "Repair times by diameter (mm: h)",
        "The mean hours off for pipes of at least each diameter in mm. With 0: 8, 300: 16, a pipe of 300 mm or more "
        "takes 16 hours, and a smaller one takes 8. A pipe's own field repair_h overrides this.",
        "number",
        LONGEST_REPAIR_H,
    )
    shut_off_share: float = number(
        1.0,
        "Share of breaks that need a shut-off (0 to 1)",
        "The other breaks are repaired under pressure. They cost a repair, and interrupt nobody.",
        0,
        1,
    )
    mission_years: float | None = number(
        None,
        "Period that the supply must survive (years)",
        "Enter a number of years to get the probability that the supply survives that whole period without any "
        "repair. If empty, the probabilities are for a random moment, and breaks are repaired.",
    )
    pump_availability: float = number(
        0.9543,
        "Pump availability (0 to 1)",
        "The share of the time in which a pump is able to run. A pump's own field p_up overrides this. Control valves "
        "and sources never fail, unless they have that field.",
        0,
        1,
    )
    pump_repair_h: float = number(
        50.0,
        "Repair time of a pump (h)",
        "The mean number of hours for which a pump is out after it fails. A pump's own field repair_h overrides this.",
        0,
        LONGEST_REPAIR_H,
    )
    valve_failure: float = number(
        0.0,
        "Probability that a valve sticks (0 to 1)",
        "The probability that an isolation valve cannot be closed when it is needed. The shut-off then extends to the "
        "next valves. A valve's own field p_close, the probability that it does close, overrides this.",
        0,
        1,
    )


@dataclass(frozen=True)
class GraphSettings:
    """The settings of the graph: which nodes are sources, and which way water can pass."""

    tanks_are_sources: bool = flag(
        True,
        "Tanks are sources",
        "Count a junction as supplied if it is connected to a tank. This applies to results that rest only on the "
        "connections. Hydraulic simulations ignore it.",
    )
    direction: int = choice(
        "Direction of links",
        "Which way water can pass through pipes, pumps and valves. This applies to results that rest only on the "
        "connections. Hydraulic simulations ignore it.",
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
        "The ids of important junctions, such as hospitals, separated by commas. You then also get the probability "
        "that all of them are connected to a source at the same time.",
    )
    all_nodes: bool = flag(
        False,
        "Also give the probability that all nodes are connected",
        "Also calculate the probability that every node is connected to every other one (Wagner et al. 1988). For "
        "this number, water can pass both ways in every link, and sources count as ordinary nodes.",
    )


@dataclass(frozen=True)
class CutSettings(SearchSettings, SeedSettings):
    """The settings that choose which minimal cuts and paths are listed."""

    target: str = text(
        "",
        "Target junction (id)",
        "The id of the junction whose cuts and paths you want listed. Without a target, you get a map of the smallest "
        "cut that each pipe belongs to.",
    )
    max_order: int | None = integer(
        None,
        "Largest cut (pipes)",
        "A cut is a set of pipes that cuts off the supply if they all fail together. Only cuts with up to this many "
        "members are searched for. If empty, the limit is 3, or higher on a small network.",
        1,
        100,
    )


@dataclass(frozen=True)
class CapacitySettings(SearchSettings):
    """The capacities of the links, for the probability of sufficient supply."""

    capacity_factor: float = number(
        1.0, "Capacity factor", "The capacity of every pipe and pump is multiplied by this factor."
    )
    gradient: float = number(
        0.01,
        "Hydraulic gradient (m/m)",
        "A pipe's capacity is the flow at which it loses this many metres of head per metre of length. A pipe's own "
        "field cap_lps overrides this.",
        1e-9,
    )
