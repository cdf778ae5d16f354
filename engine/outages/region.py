"""A region: a few pressure zones that are simulated on their own, while the rest stays as in the baseline run.

An inlet is a border link into the region. It draws from a reservoir with the heads that the baseline run has there. An
outlet is a border link out of the region. It is replaced by a demand with the flows of the baseline run.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices, Integers, Mask, places_of, share, sums, with_blank
from ..catalogue.settings.hydraulics import PressureSettings
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.extended_period import NO_LINKS, ExtendedPeriodSolver
from ..hydraulics.folding import Folding, nothing_folded
from ..hydraulics.model import solver_model, with_attached
from ..hydraulics.steps import Steps
from ..network.model import JUNCTION, PUMP, RESERVOIR, ClosedValves, Demands, Network
from ..network.units import DAY
from .following import Simulator
from .scenario import Actions, Scenario
from .screening import STRAIN
from .zones import Zones

# How far the head before an outlet may fall under the baseline run's lowest, in m
_SAG = 1.0
_SAG_BEFORE_A_TANK = 5.0  # a pump that fills a tank makes up for it by running longer
_SURGE = 1.25  # times the baseline run's highest flow from one zone to another
_TRICKLE = 5e-4  # m³/s
_DEEP = 1e4  # m: a junction so far down always gets its demand
_LOOK_AT_BORDERS = 6 * 3600
_LOOK_AT_RECOVERY = 3 * 3600
_REGIONS_KEPT = 12  # by each worker


def _means(steps: Steps, values: Floats, period: Integers) -> Floats:
    """Average values of shape (steps, columns) over time, into (periods, columns). `period` is over the steps."""
    totals = np.zeros((period[-1] + 1, values.shape[1]))
    np.add.at(totals, period, values * steps.seconds[:, None])
    return share(totals, sums(period, steps.seconds.astype(float))[:, None], 0)


def _summed(values: Floats, group: Indices) -> Floats:
    """Sum the columns by `group`, from shape (rows, columns) to (rows, groups)."""
    totals = np.zeros((group.max(initial=-1) + 1, len(values)))
    np.add.at(totals, group, values.T)
    return totals.T


def _part(network: Network, nodes: Indices, links: Indices) -> Network:
    place = places_of(nodes, len(network.nodes))
    kept = network.links.take(links)
    return dataclasses.replace(
        network, nodes=network.nodes.take(nodes), links=kept.changed(start=place[kept.start], end=place[kept.end])
    )


class Borders:
    """The borders between a region and the rest of the network. They show when a run would disturb the rest too."""

    def __init__(self, baseline: BaselineRun, zones: Zones, region: frozenset[int]) -> None:
        self._baseline = baseline
        network = baseline.network
        links = network.links
        self.inside = np.isin(zones.of_node, list(region))  # over the nodes
        starts_inside, ends_inside = (
            self.inside[links.start[baseline.metered]],
            self.inside[links.end[baseline.metered]],
        )
        is_inlet = ends_inside & ~starts_inside
        is_outlet = starts_inside & ~ends_inside
        self.inlets = baseline.metered[is_inlet]
        self.outlets = baseline.metered[is_outlet]
        self.outflow = baseline.steps.flow[:, is_outlet]  # (intact steps, outlets)

        self._zone_behind = zones.of_node[links.end[self.outlets]]
        self._before_outlets = places_of(baseline.observed, len(self.inside))[links.start[self.outlets]]
        self._least_pressure = self._least_pressures(zones.spare[self._zone_behind] > 0)

        # A station is all the inlets from one zone to one other.
        pairs = zones.of_node[np.column_stack([links.start[self.inlets], links.end[self.inlets]])]
        stations, station = np.unique(pairs, axis=0, return_inverse=True)
        self._station = station.ravel()
        self._zone_before = stations[:, 0]
        self._inflow = _summed(baseline.steps.flow[:, is_inlet], self._station)  # (intact steps, stations)
        self._spare = zones.spare[self._zone_before]

    def _least_pressures(self, has_store: Mask) -> Floats:
        """Return the lowest pressure before each outlet at which the zone behind it is not disturbed.

        A PRV passes no change on while the head before it is above the head that it holds.
        """
        network = self._baseline.network
        links = network.links.take(self.outlets)
        sag = np.where(has_store & (links.kind == PUMP), _SAG_BEFORE_A_TANK, _SAG)
        usual = self._baseline.steps.pressure[:, self._before_outlets].min(axis=0) - sag
        held = links.setting + network.nodes.elevation[links.end] - network.nodes.elevation[links.start] + _SAG
        holds = (links.valve_type == "PRV") & ~links.named(network.operations.controlled())
        return np.where(holds, np.fmin(usual, held), usual)

    def _overdrawn(self, parts: list[Steps], repaired: int) -> Indices:
        """Return the zones that supply much more than they do in the baseline run.

        Either their flow is too high at some time before the repair, or their total volume is too high.
        """
        start, seconds, flow = map(np.concatenate, zip(*((part.start, part.seconds, part.flow) for part in parts)))
        inflow = _summed(flow, self._station)
        surges = inflow[start < repaired] > _SURGE * self._inflow.max(axis=0) + _TRICKLE
        usual = self._inflow[self._baseline.steps.at(start + seconds // 2)]
        further = np.cumsum((inflow - usual - _TRICKLE) * seconds[:, None], axis=0)
        return self._zone_before[surges.any(axis=0) | (further > STRAIN * self._spare).any(axis=0)]

    def reached(self, parts: list[Steps], repaired: int) -> frozenset[int]:
        """Return the zones outside the region that the last part of a run must have disturbed.

        `repaired` is the time at which the repair ends.
        """
        sags = (parts[-1].pressure[:, self._before_outlets] < self._least_pressure).any(axis=0)
        overdrawn = self._overdrawn(parts, repaired).tolist() if len(self.inlets) else []
        return frozenset([*self._zone_behind[sags].tolist(), *overdrawn])


def _with_heads(network: Network, supplied_from: Indices, heads: Floats, intact: Steps) -> Network:
    """Return the network with the nodes `supplied_from` turned into reservoirs that follow `heads`.

    `heads` has shape (intact steps, those nodes).
    """
    operations = network.operations
    period = (intact.start + int(operations.option("pattern_start"))) // int(operations.option("pattern_step"))
    patterns = {f"\n{index}": tuple(means) for index, means in enumerate(_means(intact, heads, period).T.tolist())}
    return dataclasses.replace(
        network,
        nodes=network.nodes.changed(
            supplied_from, kind=RESERVOIR, elevation=1.0, pattern=list(patterns), emitter=np.nan, bulk=np.nan
        ),
        operations=dataclasses.replace(operations, patterns={**operations.patterns, **patterns}),
    )


class Region(Simulator):
    """A simulator of some zones. A scenario starts on it from the baseline run's state at its first action.

    Its arguments and results use the whole network's links, nodes and tanks. Everything outside the region counts as
    fully supplied, and so does every junction that the `folding` has folded.
    """

    def __init__(self, regions: Regions, zones: frozenset[int], folding: Folding) -> None:
        self._regions = regions
        self._zones = zones
        self._folding = folding
        baseline = self.baseline = regions.baseline
        borders = self._borders = Borders(baseline, regions.zones, zones)
        step = regions.step
        whole = folding.network
        links = whole.links
        inside = borders.inside & ~folding.is_folded
        self._is_folded = bool((borders.inside & folding.is_folded).any())
        self._is_whole = zones == regions.zones.every and not self._is_folded
        supplied_from = np.unique(links.start[borders.inlets])
        drawn_at, draw = np.unique(links.start[borders.outlets], return_inverse=True)
        self._nodes = np.union1d(np.flatnonzero(inside), supplied_from)
        self._links = np.union1d(np.flatnonzero(inside[links.start] & inside[links.end]), borders.inlets)
        node_place = places_of(self._nodes, len(inside))
        self._link_place = with_blank(places_of(self._links, len(links)), -1)[folding.stand_in]
        takers = self._takers = np.flatnonzero(inside & np.isfinite(folding.least_head))  # of folded junctions' demand
        self._least_pressure = (folding.least_head - whole.nodes.elevation)[takers]
        # Lists of the baseline run's columns
        self._demand_junctions = np.flatnonzero(inside[baseline.model.demand_junctions])
        self._observed = np.flatnonzero(inside[baseline.observed])
        self._tanks = np.flatnonzero(inside[baseline.tanks])

        demands = whole.demands.take(inside[whole.demands.node])
        drawing = np.append(node_place[takers], len(self._nodes) + np.arange(len(drawn_at)))
        outside = {"node": set(whole.nodes.id[~borders.inside]), "link": set(links.id[self._link_place < 0])}
        network = dataclasses.replace(
            _part(whole, self._nodes, self._links),
            demands=demands.changed(node=node_place[demands.node]).plus(Demands.of(len(drawing), node=drawing)),
            operations=whole.operations.without(outside),
            valves=None,
            customers=None,
            closed_valves=ClosedValves.of(0),
        )
        heads = baseline.pressure_at(supplied_from) + whole.nodes.elevation[supplied_from]
        network = _with_heads(network, node_place[supplied_from], heads, baseline.steps)
        network = with_attached(network, node_place[drawn_at], JUNCTION, whole.nodes.elevation[drawn_at] - _DEEP)

        model = solver_model(network, regions.settings, step, baseline.horizon)
        observed = node_place[np.append(baseline.observed[self._observed], takers)]
        solver = ExtendedPeriodSolver(model, observed=observed, metered=self._link_place[borders.inlets])
        own_junctions = baseline.model.demand_junctions[self._demand_junctions]
        self._own_columns = model.demand_junctions_among(node_place[own_junctions])
        self._drawing = self._nodes[model.demand_junctions[: len(model.demand_junctions) - len(drawn_at)]]
        self._drawn = _means(baseline.steps, _summed(borders.outflow, draw), baseline.steps.start // step).clip(0)
        self._asked = baseline.demand[:: step // baseline.model.step][: len(self._drawn)]
        self._is_cut_off = np.zeros(len(inside), bool)  # by the closures: those nodes, and the folded ones
        self._folded_are_short = False  # in the last part of the run
        self._shares = folding.shares(NO_LINKS)
        super().__init__(solver, self._demand_with(self._shares), step)

    def _demand_with(self, shares: sparse.csr_matrix) -> Floats:
        """Return the demands to solve for. `shares` are as `Folding.shares` returns them."""
        of_drawing = shares[self.baseline.model.demand_junctions][:, self._drawing]
        return np.column_stack([self._asked @ of_drawing, self._drawn])

    def begin(self, scenario: Scenario) -> bool:
        if scenario.start not in self.baseline.states:
            return False
        self.apply(scenario.at(scenario.start))
        self.resume(scenario.start)
        return True

    def resume(self, time: int, lowest: Floats | None = None) -> None:
        """Set the solver to the state that the baseline run has at this time. No tank is then above its `lowest`."""
        state = self.baseline.states[time]
        if lowest is not None:
            tanks = self.baseline.tanks
            level = np.minimum(state.nodes.level[tanks], np.maximum(lowest, state.nodes.min_level[tanks]))
            state = dataclasses.replace(state, nodes=state.nodes.changed(tanks, level=level))
        self.solver.resume(_part(state, self._nodes, self._links), time)

    def apply(self, actions: Actions) -> None:
        if (actions.opened or actions.draws) and not self._is_whole:
            raise ValueError("A scenario with openings or draws must be followed on the whole network.")
        closed = np.array(actions.closed, int)
        places = self._link_place[closed]
        super().apply(actions._replace(closed=tuple(dict.fromkeys(places[places >= 0].tolist()))))
        if self._is_folded:
            self._close_in_the_folding(closed)

    def _close_in_the_folding(self, closed: Indices) -> None:
        """Move the demand of the folded junctions to the side that still reaches them, and find those left dry."""
        shares = self._shares
        if (self._folding.groups_of(closed) >= 0).any():
            shares = self._folding.shares(closed)
            self._rows = self.solver.rows(self._demand_with(shares))
        places = self.solver.cut_off_by_outage().observed - len(self._observed)
        is_supplied = np.ones(len(self._is_cut_off))
        is_supplied[self._takers[places[places >= 0]]] = 0
        self._is_cut_off = shares @ is_supplied == 0

    def run_to(self, until: int, check: Callable[[], None]) -> Steps:
        steps = super().run_to(until, check)
        intact = self.baseline.steps
        pressure, of_takers = np.split(steps.pressure, [len(self._observed)], axis=1)
        self._folded_are_short = bool(((of_takers < self._least_pressure) & ~self._is_cut_off[self._takers]).any())

        def padded(values: Floats, columns: Indices, like: Floats, outside: float) -> Floats:
            whole = np.full((len(values), like.shape[1]), outside)
            whole[:, columns] = values
            return whole

        delivery = padded(steps.delivery[:, self._own_columns], self._demand_junctions, intact.delivery, 1.0)
        pressure = padded(pressure, self._observed, intact.pressure, np.inf)
        if self._is_cut_off.any():
            delivery[:, self._is_cut_off[self.baseline.model.demand_junctions]] = 0
            pressure[:, self._is_cut_off[self.baseline.observed]] = -np.inf
        level = padded(steps.level, self._tanks, intact.level, np.inf)
        return steps._replace(delivery=delivery, pressure=pressure, level=level)

    def last_time(self, scenario: Scenario) -> int:
        return min(scenario.until, self.baseline.solved_until)

    def next_look(self, scenario: Scenario) -> int:
        if self.solver.time >= scenario.end:
            return self.solver.time + _LOOK_AT_RECOVERY
        return self.solver.time + (DAY if self._is_whole else _LOOK_AT_BORDERS)

    def larger(self, scenario: Scenario, parts: list[Steps], has_halted: bool) -> Region | None:
        """Return a larger region that can show what the run has disturbed, or None if this one is enough.

        It has more zones, or no folded junctions. After a step without a solution, it is the whole network.
        """
        if self._is_whole:
            return None
        reached = self._regions.zones.every if has_halted else self._borders.reached(parts, scenario.end)
        if not (reached or self._folded_are_short):
            return None
        is_folded = self._is_folded and not (has_halted or self._folded_are_short)
        return self._regions.of(self._zones | reached, self._folding if is_folded else None)

    def has_recovered(self, steps: Steps) -> bool:
        return self._regions.has_recovered(steps)


class Regions:
    """The regions that one worker keeps open. They run in steps of `step` seconds.

    `has_recovered` tells from the last steps of a run whether the rest of its recovery can be left out.
    """

    def __init__(
        self,
        baseline: BaselineRun,
        zones: Zones,
        settings: PressureSettings,
        step: int,
        has_recovered: Callable[[Steps], bool] = lambda steps: False,
    ) -> None:
        self.baseline = baseline
        self.zones = zones
        self.settings = settings
        self.step = step
        self.has_recovered = has_recovered
        self._unfolded = nothing_folded(baseline.network)
        self._open: dict[tuple[frozenset[int], bool], Region] = {}  # the one used last comes last

    def of(self, zones: frozenset[int], folding: Folding | None = None) -> Region:
        """Return the region of these zones, or the whole network if leaving out the rest would save little.

        Any `folding` must be the same in all calls.
        """
        zones = self.zones.worth_apart(zones)
        key = zones, folding is None
        region = self._open.pop(key, None)
        self._open[key] = region or Region(self, zones, folding or self._unfolded)
        if len(self._open) > _REGIONS_KEPT:
            self._open.pop(next(iter(self._open))).solver.close()
        return self._open[key]

    def close(self) -> None:
        for region in self._open.values():
            region.solver.close()
