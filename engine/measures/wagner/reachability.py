"""Reachability, connectivity and Birnbaum importance (Wagner et al. 1988; Deuerlein et al. 2009, eq. 5)."""

from __future__ import annotations

import math

import numpy as np

from ...arrays import mean_of
from ...catalogue.messages.measures import (
    COUNTS_DEMAND,
    COUNTS_JUNCTIONS,
    JUNCTIONS_UNREACHED,
    REACHABILITY_CERTIFIED,
    REACHABILITY_EXACT,
)
from ...catalogue.settings.structure import TerminalSettings
from ...catalogue.settings.values import id_list
from ...network.model import JUNCTION
from ...network.rates import FailureData
from ...progress import Progress
from ...structure.reachability.programme import Outcome
from ...structure.reachability.reach import Reach
from ...structure.supply_graph import SupplyGraph
from ...structure.system import build_system
from ..findings import Findings


def _together(graph: SupplyGraph, reach: Reach, settings: TerminalSettings, progress: Progress) -> dict[str, Outcome]:
    """Return the K-terminal and the all-terminal reliability, if the settings ask for them."""
    network = graph.network
    components = graph.components
    asked = {}
    text = settings.terminals.strip()
    names = [text] if text in network.nodes.id else id_list(settings.terminals)
    if names:
        asked["K_TERMINAL"] = graph.system, network.junctions_named(names, "TERMINALS")
    if settings.all_nodes:
        one_root = build_system(components, graph.sources[:1], network.present, network.present)
        root_unit = np.arange(components.count) == components.link_count + graph.sources[0]
        every_node = np.flatnonzero(network.junction | (network.nodes.kind != JUNCTION))
        asked["ALL_TERMINAL"] = one_root.with_perfect(root_unit), every_node
    return {
        name: reach.solver(system, terminals, progress).solve(np.zeros(len(network.nodes)))
        for name, (system, terminals) in asked.items()
    }


def measure_reachability(
    graph: SupplyGraph, failures: FailureData, reach: Reach, settings: TerminalSettings, progress: Progress
) -> Findings:
    components = graph.components
    failure = failures.rates.failure
    weights = reach.weights
    solver, outcome = reach.solved(progress.part(0, 0.9))
    has_demand = weights > 0
    supplied = graph.system.supplied_nodes()
    stranded = int((has_demand & ~supplied).sum())
    if stranded:
        is_stranded = has_demand & ~supplied
        part = weights[is_stranded].sum() / weights[has_demand].sum()
        features = graph.network.rows_of_nodes(is_stranded)
        progress.tell(JUNCTIONS_UNREACHED(stranded, share=part, features=features, total=has_demand.sum()))
    together = _together(graph, reach, settings, progress.part(0.9, 1))
    if solver.certified and outcome.bound:
        decimals = min(max(math.floor(-math.log10(outcome.bound)), 0), 9)
        progress.tell(REACHABILITY_CERTIFIED(times=10.0**decimals))
    elif solver.certified:
        progress.tell(REACHABILITY_EXACT())
    reachability = 1 - outcome.unreachability
    return Findings(
        junctions={"reach": reachability, "reach_err": outcome.error},
        components={
            "avail": np.where(components.unit >= 0, 1 - failure, np.nan),
            "imp_birn": components.own_derivatives(outcome.importance, failure),
            "imp_conn": components.own_derivatives(outcome.connectivity_importance * (not stranded), failure),
        },
        numbers={
            **{name: found.connectivity for name, found in together.items()},
            "CONNECTIVITY": 0.0 if stranded else outcome.connectivity,
            "MEAN_REACH": mean_of(reachability, weights),
            "CONNECTIVITY_FED": outcome.connectivity if (has_demand & supplied).any() else None,
            "MEAN_REACH_FED": mean_of(reachability, weights * supplied),
            "ERROR_BOUND": max(found.bound for found in (outcome, *together.values())),
        },
        caveats={"MEAN_REACH": COUNTS_DEMAND() if graph.demand.any() else COUNTS_JUNCTIONS()},
    )
