"""Nodal supply reliability and hydraulic importance (Deuerlein et al. 2009, eqs. 7 to 9)."""

from __future__ import annotations

import numpy as np

from ...arrays import Indices, mean_of, scattered
from ...catalogue.messages.hydraulics import DEMAND_OF_HOUR
from ...catalogue.messages.measures import (
    DELIVERS_NOTHING,
    LOAD_CASE,
    LOW_PRESSURE_AT_HOUR,
    NO_JUNCTION_REACHED,
    STEADY_TANKS,
    TANKS_ARE_EMPTY,
    WEIGHTS_WITHOUT_NSR,
)
from ...catalogue.settings.hydraulics import SupplySettings
from ...errors import InputError
from ...hydraulics.load_case import LoadCase, supplying
from ...hydraulics.solving import Hydraulics
from ...network.model import TANK, Network, Use
from ...network.units import LITRE, YEAR_HOURS
from ...outages.steady import Losses, Sweep
from ...progress import Progress
from ...structure.reachability.reach import Reach
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings, merged
from ..supplied import where_supplied
from .one_link_out import Changes, mean_without_each_link

_BY_WEIGHT = 2


class TanksAreEmpty(InputError):
    """The error that no water is delivered at the load case, because tanks have run dry.

    The analyses through time can still be made.
    """


def _describe_load_case(network: Network, case: LoadCase, short: Indices, progress: Progress) -> None:
    progress.tell(LOAD_CASE(hour=case.hour, demand=case.demand.clip(0).sum() / LITRE))
    if len(short):
        demand = scattered(case.model.demand_junctions, case.demand.clip(0), len(network.nodes))
        part = demand[short].sum() / np.nansum(demand)
        features = network.rows_of_nodes(short)
        ids = network.nodes.id[short]
        progress.tell(LOW_PRESSURE_AT_HOUR(len(short), share=part, features=features, ids=ids, hour=case.hour))
    if (network.nodes.kind == TANK).any():
        progress.tell(STEADY_TANKS())


def measure_supply(
    graph: SupplyGraph, reach: Reach, hydraulics: Hydraulics, settings: SupplySettings, progress: Progress
) -> tuple[Findings, Losses]:
    """Return the findings on NSR and hydraulic importance, and what each unit's closure loses at the load case."""
    network = graph.network
    if settings.weighting == _BY_WEIGHT:
        network.need(Use.WEIGHT)
    if not graph.supplied.any():
        raise InputError(NO_JUNCTION_REACHED())
    case = hydraulics.case
    if case.delivered <= 0:
        empty = np.setdiff1d(np.flatnonzero(network.nodes.kind == TANK), supplying(case.network))
        if len(empty):
            raise TanksAreEmpty(TANKS_ARE_EMPTY(len(empty), hour=case.hour, ids=network.nodes.id[empty]))
        raise InputError(DELIVERS_NOTHING(hour=case.hour))
    intact = np.zeros(len(network.nodes))
    intact[case.model.demand_junctions] = case.delivery
    has_demand = np.zeros(len(network.nodes), bool)
    has_demand[case.model.demand_junctions] = case.demand > 0
    short = np.flatnonzero(has_demand & (intact < 1 - 1e-6) & ~network.island)
    worst_first = short[np.argsort(intact[short], kind="stable")]
    _describe_load_case(network, case, worst_first, progress)

    sweep = Sweep(graph, hydraulics, case, DEMAND_OF_HOUR(hour=case.hour), beyond=graph.isolation)
    _, outcome = reach.solved(progress.part(0, 0.1))
    changes = Changes(graph.components)
    losses = sweep.run(progress.part(0.1, 0.95), changes.add)
    one_out = mean_without_each_link(graph, reach, sweep, losses, changes, intact, progress.part(0.95, 0.95))

    nsr = np.where(has_demand, (1 - outcome.unreachability) * intact, np.nan)  # eq. 7a
    nsr_m1 = np.where(has_demand, one_out, np.nan)
    weights = (np.ones(len(nsr)), graph.demand, network.weight)[settings.weighting]
    is_left_out = (network.weight != 1) & ~has_demand
    if settings.weighting == _BY_WEIGHT and is_left_out.any():
        features = network.rows_of_nodes(is_left_out)
        progress.tell(WEIGHTS_WITHOUT_NSR(is_left_out.sum(), features=features, ids=network.nodes.id[is_left_out]))
    lost = graph.components.of_components(losses.lost) + 0.0  # the sum turns -0.0 into 0.0
    findings = Findings(
        junctions={"nsr": nsr, "nsr_m1": nsr_m1, "hours_out": (1 - nsr) * YEAR_HOURS},
        numbers={
            **losses.numbers,
            "R_HS": mean_of(nsr, weights),
            "R_HS_M1": mean_of(nsr_m1, weights),
            "R_HS_FED": mean_of(nsr, weights * ~network.island),
            "LOAD_HOUR": case.hour,
            "SHORT_NODES": len(short),
            "ERROR_BOUND": outcome.bound,
        },
        caveats={"R_HS_M1": losses.caveat},
    )
    importance = {"imp_hyd": lost / case.delivered, "lost_lps": lost / LITRE}  # eq. 9
    return merged(findings, where_supplied(network, graph.supplied, importance)), losses
