"""The delivery at one load case with each unit out in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...batches.jobs import Batch
from ...network.epanet.toolkit import Link, Node
from ...network.model import JUNCTION, TANK
from ...network.units import LITRE
from ...structure.components import Components
from ...structure.isolation import Isolation
from ...structure.system import build_system
from ..load_case import LoadCase, settle_intact
from ..solver import Solver
from .linear_screening import Cut, Prediction, Screen, can_screen

SOLVED, PREDICTED, UNSOLVED = range(3)
_NOISE = 1e-7  # of a junction's demand; a smaller change is the solver's rounding, and must not rank pipes
_STILL = 1e-7  # m³/s
_BLOCK = 16  # links screened together
_MOST_EDGES = 40  # with more links around it, a closure is solved sooner than screened
_UNCHANGED = Prediction(np.zeros(0, int), np.zeros(0), np.zeros(1))


@dataclass(frozen=True)
class Closures:
    """A job that finds the delivery with each unit out in turn. A batch is an array of units.

    For each unit, the result has `lost` and `weighted` (m³/s), `how` it was found, and `tank_loss`, the inflow that
    each tank loses (m³/s). With `structural`, it also lists the change in each junction's delivery, as `which`, `node`
    and `change`. Junctions that `structural` cuts off are left out of that list. A closure that cannot be solved loses
    the demand that it cuts off, or NaN if it cuts off none.
    """

    case: LoadCase
    components: Components
    cut_off: Isolation
    weight: Floats  # over the nodes
    shortcuts: bool
    structural: Isolation | None = None

    def open(self) -> _Worker:
        return _Worker(self)


def batch_size(units: int) -> int:
    """Return how many of these units to close one after the other, from one cold start."""
    return int(np.clip(units // 16, 16, 256))


def cut_off_in(case: LoadCase, components: Components) -> Isolation:
    """Return what each unit cuts off, with the links as they are in the load case.

    A standby pump that is off supplies nobody.
    """
    running = case.network.links.status != "closed"
    return Isolation(build_system(components, case.model.sources, running, running & ~case.network.one_way))


def _in_blocks(cuts: dict[int, Cut]) -> Iterator[dict[int, Cut]]:
    block = {}
    for unit, cut in cuts.items():
        block[unit] = cut
        if sum(len(member.links) for member in block.values()) >= _BLOCK:
            yield block
            block = {}
    if block:
        yield block


class _Shortcuts:
    """A finder of the closures that need no solve. Build it from a solver that has just solved the intact load case."""

    def __init__(self, job: Closures, solver: Solver, counts: Mask) -> None:
        self._job = job
        self._screen = Screen(solver, job.case) if can_screen(job.case.model.network) else None
        self._none_short = not (counts & (job.case.delivery < 1)).any()
        self._running = job.case.network.links.status != "closed"  # over the own links
        self._one_way = np.flatnonzero(job.case.network.one_way & (job.case.flow > _STILL))  # those that flow

    def _cut(self, unit: int, closed: Indices) -> Cut | None:
        """Return the edge of what a closure cuts off, or None if it cuts off a tank or a reservoir."""
        network = self._job.case.network
        links = network.links
        nodes = self._job.cut_off.nodes(unit)
        if not len(nodes):
            return Cut(closed, np.ones((len(closed), 2), bool), nodes)
        if (network.nodes.kind[nodes] != JUNCTION).any():
            return None
        supplied = np.ones(len(network.nodes), bool)
        supplied[nodes] = False
        # An open link from a cut-off node to a supplied one must be one-way, or both nodes would be supplied.
        stopped = np.union1d(closed, self._one_way[~supplied[links.start[self._one_way]]])
        supplied_ends = np.column_stack([supplied[links.start[stopped]], supplied[links.end[stopped]]])
        on_edge = supplied_ends.any(axis=1)
        return Cut(stopped[on_edge], supplied_ends[on_edge], self._job.case.model.demand_junctions_among(nodes))

    def _only_draws_less(self, cut: Cut, flow: Floats) -> bool:
        """Return whether the cut only removes demand from the rest of the network.

        No pressure falls in that case (Deuerlein et al. 2009, case 1).
        """
        if len(cut.links) > 1 or cut.supplied.all():
            return False
        return bool(flow[cut.links[0]] * (1 if cut.supplied[0, 0] else -1) >= -_STILL)

    def _screened(
        self, screen: Screen, closures: dict[int, Indices], check: Callable[[], None]
    ) -> dict[int, Prediction]:
        """Return the predictions that the screening is sure of.

        `closures` has the running links that each unit closes.
        """
        found = {}
        asked = {}
        for unit, closed in closures.items():
            cut = self._cut(unit, closed)
            if cut is None or not 0 < len(cut.links) <= _MOST_EDGES or not screen.plain[cut.links].all():
                continue
            if self._none_short and self._only_draws_less(cut, screen.intact.flow):
                found[unit] = _UNCHANGED
            else:
                asked[unit] = cut
        for block in _in_blocks(asked):
            check()
            predictions = screen.predict(list(block.values()))
            found.update((unit, prediction) for unit, prediction in zip(block, predictions) if prediction)
        return found

    def find(self, units: list[int], check: Callable[[], None]) -> dict[int, Prediction]:
        """Return the predicted deliveries of the units that need no solve.

        They do not cover the nodes that are cut off.
        """
        found = {}
        closures = {}
        for unit in units:
            closed = self._job.components.closes(unit)
            running = closed[self._running[closed]]
            if len(running):
                closures[unit] = running
            else:
                found[unit] = _UNCHANGED
        return found | self._screened(self._screen, closures, check) if self._screen else found


class _Worker:
    def __init__(self, job: Closures) -> None:
        self.job = job
        self.model = model = job.case.model
        self.solver = Solver(model)
        self.row = self.solver.rows(job.case.demand[None])[0]
        # Over the demand junctions
        self.wanted = job.case.demand.clip(0)
        self.weighted = self.wanted * job.weight[model.demand_junctions]
        self.counts = (self.wanted > 0) & job.cut_off.supplied[model.demand_junctions]

        settle_intact(self.solver, job.case.demand)
        self.devices = np.flatnonzero(model.network.one_way | (model.network.links.valve_type == "FCV"))
        self.intact_states = self.solver.links(Link.STATE)[self.devices]
        self.tanks = np.flatnonzero(model.network.nodes.kind == TANK)
        self.intact_inflows = self._tank_inflows()
        self.shortcuts = _Shortcuts(job, self.solver, self.counts) if job.shortcuts else None
        self.warm = False
        self.loaded: Floats | None = None  # the row of demands that EPANET holds

    def close(self) -> None:
        self.solver.close()

    def _tank_inflows(self) -> Floats:
        return self.solver.project.values("node", Node.DEMAND, self.solver.node_at[self.tanks] + 1) * LITRE

    def _as_intact(self, closed: Indices) -> bool:
        states = self.solver.project.values("link", Link.STATE, self.solver.link_at[self.devices] + 1)
        return bool(np.isin(self.devices[states != self.intact_states], closed).all())

    def _solve(self, unit: int, cut_off: Indices) -> Prediction | None:
        """Solve the network with one unit out. Return None if EPANET finds no solution.

        The solve starts from the previous closure's flows, as long as every pump and valve is as in the intact network.
        Once one has switched, EPANET can find another solution or leave a pump stalled, so the solve starts cold.
        """
        solver = self.solver
        links = self.job.components.closes(unit)
        solver.take_out(links)
        row = solver.without_trapped_inflows(self.row)
        row = solver.without_demand_at(row, cut_off) if len(cut_off) else row
        if row is not self.loaded:
            solver.set_demands(row)
            self.loaded = row
        if not (self.warm and solver.converges() and self._as_intact(links)):
            solver.restart()
            solved = solver.converges() or solver.retry(solver.restart)
            self.warm = solved and self._as_intact(links)
            if not (solved or solver.solves_hung_on()):
                return None
        delivery = self.model.delivery(solver.heads()[self.model.outlet])
        return Prediction(np.arange(len(delivery)), delivery, self.intact_inflows - self._tank_inflows())

    def _change(self, outcome: Prediction, cut_off: Indices) -> Floats:
        """Return the change in the share of its demand that each demand junction gets."""
        intact = self.job.case.delivery
        delivery = intact.copy()
        delivery[outcome.demand_junctions] = outcome.delivery
        delivery[cut_off] = 0
        return (delivery - intact) * self.counts

    def run(self, units: Indices, check: Callable[[], None]) -> Batch:
        known = self.shortcuts.find(units.tolist(), check) if self.shortcuts else {}
        lost, weighted = np.full((2, len(units)), np.nan)
        how = np.full(len(units), UNSOLVED)
        tank_loss = np.zeros((len(units), len(self.tanks)))
        changes: list[tuple[Indices, Indices, Floats]] = [(np.zeros(0, int), np.zeros(0, int), np.zeros(0))]
        self.warm = False  # each batch starts cold, so that no result depends on which worker ran it
        for index, unit in enumerate(units.tolist()):
            check()
            cut_off = self.model.demand_junctions_among(self.job.cut_off.nodes(unit))
            outcome = known.get(unit) or self._solve(unit, cut_off)
            change = self._change(outcome or _UNCHANGED, cut_off)
            moved = np.flatnonzero(np.abs(change) > _NOISE)
            if outcome:
                how[index] = PREDICTED if unit in known else SOLVED
                tank_loss[index] = outcome.tank_loss
            elif not len(moved):
                continue
            lost[index] = -change[moved] @ self.wanted[moved]
            weighted[index] = -change[moved] @ self.weighted[moved]
            if self.job.structural:
                change[self.model.demand_junctions_among(self.job.structural.nodes(unit))] = 0
                moved = moved[change[moved] != 0]
                changes.append((np.full(len(moved), index), self.model.demand_junctions[moved], change[moved]))
        which, node, amount = map(np.concatenate, zip(*changes))
        by_unit: Batch = {"lost": lost, "weighted": weighted, "how": how, "tank_loss": tank_loss}
        return {**by_unit, "which": which, "node": node, "change": amount}
