"""Risk: the volume that each component's failures are expected to leave undelivered in a year."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, share
from ...catalogue.messages.assumptions import ASSUMED_DEMAND
from ...catalogue.messages.hydraulics import (
    MEAN_DEMAND,
    MEAN_DEMAND_WITH_STUCK_VALVES,
    NOBODY_IS_SUPPLIED,
    STEADY_RISK,
    STEADY_RISK_WITH_TANKS,
    WITHOUT_HYDRAULICS,
)
from ...catalogue.messages.shut_off import STEADY_WITHOUT_BACKFEED
from ...catalogue.settings.hydraulics import OutageSettings
from ...hydraulics.solving import Hydraulics
from ...network.demand import Schedule, demand_or_nominal
from ...network.model import JUNCTION, PUMP, TANK, VALVE, Network
from ...network.rates import FailureData
from ...network.units import YEAR_HOURS
from ...outages.all_outages import Outages
from ...outages.backfeed.openable import openable_in
from ...outages.placed_demand import PlacedDemand, placed_demand
from ...outages.steady import Losses, Sweep
from ...outages.stuck_valves.wider_shut_offs import WiderShutOffs, describe_valve_failure
from ...progress import Progress
from ...results import Number
from ...structure.supply_graph import SupplyGraph
from ..features import by_feature, by_length, pipe_rates
from ..findings import Findings
from ..supplied import supplied_pipes


class FlowLost(NamedTuple):
    """The flow that an outage leaves undelivered: its lost volume for each second of its repair."""

    lost: Floats  # over the components, in m³/s; NaN where nothing is known
    weighted: Floats  # the same, by the junctions' weights
    numbers: Mapping[str, Number]
    pipe_caveat: str
    equipment_caveat: str


def flow_lost_over_time(outages: Outages) -> FlowLost:
    repair = outages.table.cases.repair.astype(float)
    return FlowLost(
        lost=outages.a_break(share(outages.volume, repair, 0)),
        weighted=outages.a_break(share(outages.weighted_volume, repair, 0)),
        numbers=outages.numbers,
        pipe_caveat=outages.caveat(outages.is_pipe),
        equipment_caveat=outages.caveat(~outages.is_pipe),
    )


def _steady_losses(
    graph: SupplyGraph, hydraulics: Hydraulics, progress: Progress, at_load_case: Losses | None
) -> Losses:
    if not graph.is_hydraulic:
        demand = demand_or_nominal(graph.network, progress)
        progress.tell(WITHOUT_HYDRAULICS())
        return Losses(graph.isolation.total(demand), graph.isolation.total(demand * graph.network.weight))
    has_tanks = (graph.network.nodes.kind == TANK).any()
    progress.tell(STEADY_RISK_WITH_TANKS() if has_tanks else STEADY_RISK())
    if at_load_case and not Schedule(graph.network).varies and hydraulics.case.hour == 0:
        return at_load_case
    return Sweep(graph, hydraulics, hydraulics.load_case(at_mean=True), MEAN_DEMAND()).run(progress)


def _moved(graph: SupplyGraph, demand: PlacedDemand, losses: Losses) -> Losses:
    """Return the losses with the demand that each unit cuts off counted where it lies, and not at the junctions."""
    if not demand.is_moved:
        return losses
    components, cut_off = graph.components, graph.cut_off
    lost = demand.cut_off_by(components, cut_off) - cut_off.total(demand.of_junctions)
    weighted = demand.weighted().cut_off_by(components, cut_off)
    weighted -= cut_off.total(demand.of_junctions * graph.network.weight)
    return Losses(losses.lost + lost, losses.weighted + weighted, losses.unsolved)


def _with_stuck_valves(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    wider: WiderShutOffs,
    placed: PlacedDemand,
    losses: Losses,
    progress: Progress,
) -> Losses:
    """Return the losses if valves can stick.

    A segment's loss is the mean over the shut-offs that a break in it may need.
    """
    first = graph.components.first_segment
    starts = np.flatnonzero(wider.chance.getnnz(axis=1))
    unions = wider.to_solve(starts)
    solved = [*(frozenset([segment]) for segment in starts.tolist()), *unions]
    demand = placed.of_junctions
    demands = np.column_stack([demand, demand * graph.network.weight])
    cut_off = wider.dry(solved) @ demands
    by_unit = np.column_stack([losses.lost, losses.weighted])
    with_valves_closing = by_unit[first + starts]
    flows = np.concatenate([with_valves_closing, cut_off[len(starts) :]])
    unsolved = losses.unsolved
    if graph.is_hydraulic and unions:
        of_unions = graph.of_unions(unions)
        sweep = Sweep(of_unions, hydraulics, hydraulics.load_case(at_mean=True), MEAN_DEMAND_WITH_STUCK_VALVES())
        found = sweep.run(progress)
        flows[len(starts) :] = np.column_stack([found.lost, found.weighted])[sweep.units]
        unsolved = (unsolved or 0) + (found.unsolved or 0)
    beyond = dict(zip(solved, np.nan_to_num(flows.clip(0) - cut_off)))
    harm = {shut: float(flow[0]) for shut, flow in beyond.items()}
    beyond_cut_off = np.array([beyond[wider.stand_in(shut, harm)] for shut in wider.shut])
    of_placed = [wider.cut_off(wider.shut, own) for own in (placed, placed.weighted())]
    by_shut_off = np.column_stack(of_placed) + beyond_cut_off

    losses = _moved(graph, placed, losses)
    mean = np.column_stack([losses.lost, losses.weighted])
    mean[first + starts] = np.where(np.isnan(with_valves_closing), np.nan, wider.chance[starts] @ by_shut_off)
    time_out = graph.components.of_units(failures.rates.unavailability)[first:]
    alone = np.nan_to_num(losses.lost[first:]).clip(0)
    risk = float(time_out @ np.nan_to_num(mean[first:, 0]))
    variance = wider.variance(time_out, by_shut_off[:, 0], alone)
    describe_valve_failure(
        failures.sticking, graph.is_hydraulic, wider, float(time_out @ alone), risk, variance, progress
    )
    return Losses(mean[:, 0], mean[:, 1], unsolved)


def steady_flow_lost(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    progress: Progress,
    at_load_case: Losses | None = None,
) -> FlowLost:
    """Return the flow that each outage leaves undelivered in a steady analysis at mean demand.

    If the demands are constant, the losses `at_load_case` are reused, which saves a second sweep.
    """
    if settings.backfeed_h is not None and openable_in(graph.network):
        progress.tell(STEADY_WITHOUT_BACKFEED())
    valves = graph.network.valves if failures.sticking.any() else None
    losses = _steady_losses(graph, hydraulics, progress.part(0, 1 if valves is None else 0.4), at_load_case)
    counted = (losses.unsolved or 0) if losses is at_load_case else 0  # at the load case already
    placed = placed_demand(graph.network, demand_or_nominal(graph.network, progress))
    if valves is None:
        losses = _moved(graph, placed, losses)
    else:
        wider = WiderShutOffs(graph, failures, valves, progress)
        losses = _with_stuck_valves(graph, failures, hydraulics, wider, placed, losses, progress.part(0.4, 1))
    lost, weighted = (graph.components.of_components(flow).clip(0) for flow in (losses.lost, losses.weighted))
    numbers = {} if losses.unsolved is None else {"UNSOLVED": losses.unsolved - counted}
    return FlowLost(lost, weighted, numbers, losses.caveat, losses.caveat)


def yearly_volume(unavailability: Floats, flow: FlowLost) -> Floats:
    """Return each component's risk in m³ a year: its time out of service multiplied by the flow that is then lost."""
    seconds_out = unavailability * YEAR_HOURS * 3600
    return seconds_out * flow.lost + 0.0  # the sum turns -0.0 into 0.0


def exposure_table(network: Network, failures: FailureData, risk: Floats) -> pd.DataFrame:
    """Return a table of the two factors of each pipe's `risk`: how likely a break is, and the m³ that one loses."""
    length = by_length(network, network.links.length)
    rate = pipe_rates(network, failures.rates.break_rate)
    return pd.DataFrame(
        {
            "id": network.assets.ids["pipes"],
            "length_m": length,
            "break_rate": rate,
            "m3_a_break": share(risk, rate * length / 1000),
        }
    )


def total(graph: SupplyGraph, risk: Floats) -> float | None:
    """Return the total risk, or None if the network supplies nobody. A total of 0 would make it look safe."""
    return float(np.nansum(risk)) if graph.supplied.any() else None


def _ranks(risk: Floats) -> Floats:
    return pd.Series(risk).rank(method="min", ascending=False).to_numpy()


def measure_risk(graph: SupplyGraph, failures: FailureData, flow: FlowLost, progress: Progress) -> Findings:
    """Return each component's risk and rank, and the totals. Pipes and equipment are ranked separately."""
    network = graph.network
    if not graph.supplied.any():
        progress.tell(NOBODY_IS_SUPPLIED())
    risk = yearly_volume(failures.rates.unavailability, flow)
    by_pipe = np.where(supplied_pipes(network, graph.supplied), by_feature(network, "pipes", "sum", risk), np.nan)
    risk[~graph.supplied] = np.nan
    is_equipment = np.append(np.isin(network.links.kind, (PUMP, VALVE)), network.nodes.kind != JUNCTION)
    of_equipment = np.where(is_equipment, risk, np.nan)
    assumed = "" if graph.demand.any() else ASSUMED_DEMAND()
    return Findings(
        components={"risk_m3y": risk, "risk_rank": _ranks(of_equipment)},
        features={"pipes": {"risk_m3y": by_pipe, "risk_rank": _ranks(by_pipe)}},
        numbers={
            **flow.numbers,
            "RISK": total(graph, risk[graph.components.is_pipe]),
            "RISK_EQUIPMENT": total(graph, of_equipment),
        },
        tables={"exposure": exposure_table(graph.network, failures, by_pipe)},
        caveats={"RISK": flow.pipe_caveat or assumed, "RISK_EQUIPMENT": flow.equipment_caveat or assumed},
    )
