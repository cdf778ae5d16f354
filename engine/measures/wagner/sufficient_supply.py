"""The probability of sufficient supply (Wagner et al. 1988)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...arrays import Floats, filled, sums
from ...catalogue.settings.structure import CapacitySettings
from ...errors import InputError, listed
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
        raise InputError(
            "Sufficient supply needs demands in a known unit. Give the junctions a field 'demand_lps', or set "
            "TOTAL_DEMAND or FLOW_UNIT."
        )
    if graph.is_hydraulic:
        demand = sums(hydraulics.case.model.demand_junctions, hydraulics.case.demand.clip(0), len(demand))
        flow = hydraulics.case.flow
        progress.note(
            f"Demands are those of hour {hydraulics.case.hour:g}, and no capacity that was worked out is below the "
            "link's intact flow then."
        )
    capacity = link_capacities(network, settings.gradient, flow)
    links = network.links
    lacking = np.isnan(capacity) & network.present
    if lacking.any():
        raise InputError(
            f"Layer 'pipes': {listed(links.id[lacking], 3)} have neither 'cap_lps' nor 'diam_mm'. Fill one of the "
            "two in."
        )
    assumed = (links.kind == PIPE) & np.isnan(links.capacity) & np.isnan(links.roughness)
    if assumed.any():
        progress.warn(
            f"{links.feature_count(assumed)} pipes have no roughness, and their capacity assumes a Hazen-Williams C "
            f"of {DEFAULT_C:g}."
        )
    if not demand.any():
        raise InputError("No junction has a demand at the load case. Set HOUR.")
    return demand, np.where(np.isinf(capacity), np.inf, filled(capacity, 0).clip(0, 1e300) * settings.capacity_factor)


def _warn_of_limits(tally: Tally, stranded: bool, low: float, high: float, progress: Progress) -> None:
    if stranded:
        progress.warn(
            "Some demand junctions are connected to no source, so PROBABILITY is 0. PROBABILITY_FED, the essential "
            "links and the configurations leave them out."
        )
    if np.isnan(tally.essential).all():
        progress.warn(
            "The demands cannot all be met even with nothing out, so PROBABILITY is 0 and no link is marked "
            "essential. Check GRADIENT, CAPACITY_FACTOR and cap_lps."
        )
    if not tally.complete:
        progress.warn(
            f"The search stopped at TIME_BUDGET. The probability is certified to lie between {low:.6f} and "
            f"{high:.6f}, and PROBABILITY is the middle. "
            f"Each junction's lies between p_supply and p_sup_hi, which are {tally.open_short:.2g} apart."
        )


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
        raise InputError("No source reaches any demand junction. Run 'Check the network'.")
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
