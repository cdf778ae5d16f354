"""Nodal supply reliability and hydraulic importance (Deuerlein et al. 2009, eqs. 7 to 9)."""

from __future__ import annotations

import numpy as np

from ...arrays import Texts, mean_of
from ...catalogue.settings.hydraulics import SupplySettings
from ...errors import InputError, listed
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
    """At the load case no water is delivered, as tanks have run dry. The analyses through time can still be made."""


def _describe_load_case(network: Network, case: LoadCase, short: Texts, progress: Progress) -> None:
    progress.note(f"The load case is hour {case.hour:g}, with a demand of {case.demand.clip(0).sum() / LITRE:.4g} l/s.")
    if len(short):
        progress.warn(
            f"{len(short)} demand junctions are short of pressure with nothing out ({listed(short)}). Their NSR "
            "counts that as lasting all year, and importance is relative to what the intact network delivers. Check "
            "REQUIRED_PRESSURE."
        )
    if (network.nodes.kind == TANK).any():
        progress.note(
            "In the steady analyses a tank keeps its level and a standby pump stays off, so a main that only fills "
            "a tank shows no hydraulic importance. Risk over time, FDV and ORI let tanks drain."
        )


def measure_supply(
    graph: SupplyGraph, reach: Reach, hydraulics: Hydraulics, settings: SupplySettings, progress: Progress
) -> tuple[Findings, Losses]:
    """Also returns what each unit's closure loses at the load case."""
    network = graph.network
    if settings.weighting == _BY_WEIGHT:
        network.need(Use.WEIGHT)
    if not graph.supplied.any():
        raise InputError("No source reaches any demand junction. 'Check the network' shows the gaps.")
    case = hydraulics.case
    if case.delivered <= 0:
        found = f"The intact network delivers nothing at hour {case.hour:g}."
        empty = np.setdiff1d(np.flatnonzero(network.nodes.kind == TANK), supplying(case.network))
        if len(empty):
            raise TanksAreEmpty(
                f"{found} Tanks are empty by then ({listed(network.nodes.id[empty])}). Set another HOUR."
            )
        raise InputError(f"{found} Check the sources' heads, the elevations and the demands, or set HOUR.")
    intact = np.zeros(len(network.nodes))
    intact[case.model.demand_junctions] = case.delivery
    has_demand = np.zeros(len(network.nodes), bool)
    has_demand[case.model.demand_junctions] = case.demand > 0
    short = np.flatnonzero(has_demand & (intact < 1 - 1e-6) & ~network.island)
    worst_first = short[np.argsort(intact[short], kind="stable")]
    _describe_load_case(network, case, network.nodes.id[worst_first], progress)

    sweep = Sweep(graph, hydraulics, case, "the load case", beyond=graph.isolation)
    _, outcome = reach.solved(progress.part(0, 0.1))
    changes = Changes(graph.components)
    losses = sweep.run(progress.part(0.1, 0.95), changes.add)
    one_out = mean_without_each_link(graph, reach, sweep, losses, changes, intact, progress.part(0.95, 0.95))

    nsr = np.where(has_demand, (1 - outcome.unreachability) * intact, np.nan)  # eq. 7a
    nsr_m1 = np.where(has_demand, one_out, np.nan)
    weights = (np.ones(len(nsr)), graph.demand, network.weight)[settings.weighting]
    is_left_out = (network.weight != 1) & ~has_demand
    if settings.weighting == _BY_WEIGHT and is_left_out.any():
        progress.warn(
            f"Some junctions have a weight but no demand at the load case ({listed(network.nodes.id[is_left_out])}). "
            "They have no NSR, so their weights do not count in R_HS. To count them, give them a demand."
        )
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
