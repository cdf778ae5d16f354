"""The probability of sufficient supply (Wagner et al. 1988)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...arrays import Floats, filled, sums
from ...catalogue.messages.measures import (
    CAPACITY_AT_HOUR,
    CAPACITY_ROUGHNESS,
    NEEDS_DEMANDS,
    NEVER_SUFFICIENT,
    NO_CAPACITY,
    NO_DEMAND_AT_HOUR,
    NO_JUNCTION_REACHED,
    SUFFICIENCY_BOUNDED,
    SUPPLY_UNREACHED,
)
from ...catalogue.settings.structure import CapacitySettings
from ...errors import InputError
from ...hydraulics.solving import Hydraulics
from ...network.model import PIPE
from ...network.units import LITRE
from ...progress import Progress
from ...structure.capacity import DEFAULT_C, Flows, link_capacities
from ...structure.components import Components
from ...structure.reachability.reach import Reach
from ...structure.sufficiency import Tally, sufficiency
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings, with_null_nodes


def _load_and_capacity(
    graph: SupplyGraph, hydraulics: Hydraulics, settings: CapacitySettings, progress: Progress
) -> tuple[Floats, Floats]:
    network = graph.network
    demand = graph.demand
    flow = None
    if not demand.any() or not network.flow_unit_known:
        raise InputError(NEEDS_DEMANDS())
    if graph.is_hydraulic:
        demand = sums(hydraulics.case.model.demand_junctions, hydraulics.case.demand.clip(0), len(demand))
        flow = hydraulics.case.flow
        progress.tell(CAPACITY_AT_HOUR(hour=hydraulics.case.hour))
    capacity = link_capacities(network, settings.gradient, flow)
    links = network.links
    lacking = np.isnan(capacity) & network.present
    if lacking.any():
        raise InputError(NO_CAPACITY(lacking.sum(), ids=links.id[lacking]))
    assumed = (links.kind == PIPE) & np.isnan(links.capacity) & np.isnan(links.roughness)
    if assumed.any():
        count = links.feature_count(assumed)
        part = count / links.feature_count(links.kind == PIPE)
        progress.tell(CAPACITY_ROUGHNESS(count, share=part, features=network.rows_of_links(assumed), c=DEFAULT_C))
    if not demand.any():
        raise InputError(NO_DEMAND_AT_HOUR())
    return demand, np.where(np.isinf(capacity), np.inf, filled(capacity, 0).clip(0, 1e300) * settings.capacity_factor)


def _warn_of_limits(tally: Tally, stranded: bool, low: float, high: float, progress: Progress) -> None:
    if stranded:
        progress.tell(SUPPLY_UNREACHED())
    if np.isnan(tally.essential).all():
        progress.tell(NEVER_SUFFICIENT())
    if not tally.complete:
        progress.tell(SUFFICIENCY_BOUNDED(share=high - low, low=low, high=high, gap=tally.open_short))


def _configurations(components: Components, supports: list[frozenset[int]]) -> pd.DataFrame:
    def names(units: Iterable[int]) -> str:
        return ", ".join(map(components.name, sorted(units)))

    everything = set(components.link_unit[components.link_unit >= 0].tolist())
    rows = [(number, names(support), names(everything - support)) for number, support in enumerate(supports, 1)]
    return pd.DataFrame(rows, columns=["number", "needed", "may_be_out"])


def measure_sufficiency(
    graph: SupplyGraph, reach: Reach, hydraulics: Hydraulics, settings: CapacitySettings, progress: Progress
) -> Findings:
    components = graph.components
    demand, capacity = _load_and_capacity(graph, hydraulics, settings, progress)
    _, outcome = reach.solved(progress.part(0, 0.1))
    supplied = graph.system.supplied_nodes()
    if not demand[supplied].any():
        raise InputError(NO_JUNCTION_REACHED())
    flows = Flows(components, graph.sources, graph.ways, capacity, demand * supplied, reach.failure)
    tally = sufficiency(flows, reach.failure, settings.time_budget, progress.part(0.1, 1))

    supplied_high = min(tally.feasible + tally.open_feasible, 1.0)
    stranded = bool(demand[~supplied].any())
    low = 0.0 if stranded else tally.feasible
    high = 0.0 if stranded else supplied_high
    _warn_of_limits(tally, stranded, low, high, progress)
    connected = supplied if tally.with_cut_offs else 1 - outcome.unreachability
    enough = np.where(demand > 0, connected - tally.short, np.nan)
    essential = components.of_components(tally.essential)[: components.link_count]
    return Findings(
        junctions={
            "p_supply": (enough - tally.open_short - outcome.error).clip(low, 1),
            "p_sup_hi": (enough + outcome.error).clip(0, 1),
        },
        components={
            "capacity": with_null_nodes(graph.network, np.where(np.isfinite(capacity), capacity / LITRE, np.nan)),
            "essential": with_null_nodes(graph.network, essential),
        },
        numbers={
            "PROBABILITY_FED": (tally.feasible + supplied_high) / 2,
            "PROBABILITY": (low + high) / 2,
            "ERROR_BOUND": (high - low) / 2,
            "PROBABILITY_LOWER": low,
            "PROBABILITY_UPPER": high,
            "COMPLETE": int(tally.complete),
            "CONFIGURATIONS": len(tally.supports) or None,
        },
        tables={"configurations": _configurations(components, tally.supports)},
    )
