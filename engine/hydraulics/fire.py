"""Draw a fire flow at one hydrant after another, in a steady load case.

A hydrant can give a flow if it keeps the required pressure, and so does every customer who has it without the fire.
As is usual for this test, the customers go on drawing their whole demand.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..arrays import Floats, Indices, Mask, share
from ..batches.jobs import Batch
from ..network.epanet.toolkit import Link, Node
from ..network.model import TANK
from ..network.units import LITRE
from .load_case import LoadCase
from .solver import Solver

FIRE_HOURS = 2  # for which a tank should last
LARGEST_FLOW = 10.0  # m³/s: the search ends here
NOISE = 0.02  # m: a smaller fall of pressure is within the solver's accuracy
_POWER = 1.852  # the loss of pressure grows about as this power of the flow
_PRECISION = 1e-3  # of a flow
_LEAST_FLOW = 1e-5  # m³/s
_OVERSHOOT = 1.05  # the next flow to try is this many times the estimated limit,
_MOST_GROWTH = 4.0  # but at most this many times the last flow
# A link carries a fire's water if its flow changes by this share of the hydrant's spare flow, or of its needed flow.
_OF_THE_SPARE, _OF_THE_NEED = 0.2, 0.1


class Unsolved(Exception):
    """EPANET finds no solution."""


@dataclass(frozen=True)
class FireCase:
    """A load case and its hydrants. Each hydrant is at a demand junction."""

    case: LoadCase
    node: Indices  # over the hydrants
    need: Floats  # over the hydrants, in m³/s
    has_customers: Mask  # over the nodes
    pressure: float  # the required one, in m


class Limit(NamedTuple):
    """The most that a hydrant can give."""

    flow: float  # m³/s
    node: int  # the one that limits it, or -1
    pressure: float  # at the hydrant, with that flow


class FireTest:
    """A solver for the fires of one case. `shut` must be called first. The arrays are over the nodes."""

    def __init__(self, fires: FireCase) -> None:
        self._fires = fires
        self._model = model = fires.case.model
        self.solver = Solver(model)
        self.solver.fix_demands()
        self._elevation = fires.case.network.nodes.elevation
        self._usual_row = self._row = self.solver.rows(fires.case.demand[None])[0]
        self._drawn_at = -1  # the node of the last fire
        self.supplied: Mask = np.zeros(model.own_nodes, bool)
        self.static: Floats = np.zeros(model.own_nodes)  # the pressure without a fire
        self.pressure: Floats = self.static  # with the last fire
        self._least = np.zeros(model.own_nodes)  # the pressure that it must keep, or minus infinity

    def close(self) -> None:
        self.solver.close()

    def _solved_pressures(self) -> Floats:
        solver = self.solver
        if not (solver.converges() or solver.retry(solver.restart) or solver.solves_hung_on()):
            raise Unsolved
        return solver.heads()[: len(self._elevation)] - self._elevation

    def shut(self, links: Indices) -> None:
        """Close these links in place of any others, and solve without a fire from a cold start."""
        model, solver = self._model, self.solver
        is_open = model.network.links.status != "closed"
        is_open[links] = False
        self.supplied = model.supplied(is_open)[: model.own_nodes]
        solver.take_out(links)
        cut_off = model.demand_junctions_among(np.flatnonzero(~self.supplied))
        self._row = solver.without_demand_at(solver.without_trapped_inflows(self._usual_row), cut_off)
        solver.set_demands(self._row)
        solver.restart()
        self._drawn_at = -1
        self.static = np.where(self.supplied, self._solved_pressures(), -np.inf)
        is_protected = self._fires.has_customers & (self.static >= self._fires.pressure)
        self._least = np.where(is_protected, np.minimum(self._fires.pressure, self.static - NOISE), -np.inf)

    def has_pressure(self, nodes: Indices | int) -> Mask:
        """Return whether these nodes have the required pressure without a fire."""
        return self.static[nodes] > self._fires.pressure

    def margins(self, node: int, flow: float) -> Floats:
        """Return the pressure that each node has to spare while this flow is drawn at a hydrant's node.

        It is infinite for the nodes that need no pressure.
        """
        solver = self.solver
        if self._drawn_at not in (-1, node):
            solver.set_demand(self._drawn_at, self._row[solver.node_at[self._drawn_at]])
        self._drawn_at = node
        solver.set_demand(node, self._row[solver.node_at[node]] + flow / LITRE)
        self.pressure = self._solved_pressures()
        return self._margins_of(self.pressure, node)

    def _margins_of(self, pressure: Floats, node: int) -> Floats:
        margins = np.where(self.supplied, pressure, 0) - self._least
        margins[node] = pressure[node] - self._fires.pressure
        return margins

    def static_margins(self, node: int) -> Floats:
        return self._margins_of(self.static, node)

    def limit(self, node: int, first_flow: float, first_margins: Floats) -> Limit:
        """Return the most that a hydrant can give. `first_margins` are those with the `first_flow`."""
        static = self.static_margins(node)
        counts = np.isfinite(static)
        known = {0.0: static, first_flow**_POWER: first_margins}  # by the power of the flow, in which they are linear

        def least_margin(power: float) -> float:
            if power not in known:
                known[power] = self.margins(node, power ** (1 / _POWER))
            return float(known[power].min())

        low, high = 0.0, first_flow**_POWER
        while least_margin(high) >= 0:
            if high >= LARGEST_FLOW**_POWER:
                return Limit(LARGEST_FLOW, -1, known[high][node] + self._fires.pressure)
            fall = known[low][counts] - known[high][counts]
            estimate = high + (high - low) * share(known[high][counts], fall, np.inf).min()
            further = min(estimate * _OVERSHOOT**_POWER, high * _MOST_GROWTH**_POWER, LARGEST_FLOW**_POWER)
            low, high = high, further
        root = brentq(least_margin, low, high, xtol=_LEAST_FLOW**_POWER, rtol=_POWER * _PRECISION)
        most = max(power for power in known if known[power].min() >= 0 and power <= root * (1 + 4 * _PRECISION))
        too_much = min(power for power in known if power > most)
        return Limit(most ** (1 / _POWER), int(known[too_much].argmin()), known[most][node] + self._fires.pressure)


@dataclass(frozen=True)
class FireFlows:
    """A job that finds the most that each hydrant can give. A batch is an array of hydrants.

    For each, the result has `flow` (m³/s; NaN if it is unsolved), `passes`, the `limit` node and the `residual`
    pressure. The rest is about its needed flow: the `bottleneck` link, any `tank` that it would soon empty, and the
    `reserve`, which is the least pressure to spare among the nodes that it affects. With `lists_carriers`, `carrier`
    lists the links whose water is `carried_to` each hydrant that passes.
    """

    fires: FireCase
    lists_carriers: bool

    def open(self) -> _FlowWorker:
        return _FlowWorker(self)


class _FlowWorker:
    def __init__(self, job: FireFlows) -> None:
        self._job = job
        self._test = FireTest(job.fires)
        self._solver = self._test.solver
        self._tanks = np.flatnonzero(job.fires.case.network.nodes.kind == TANK)

    def close(self) -> None:
        self._test.close()

    def _of_tanks(self, code: int) -> Floats:
        return self._solver.project.values("node", code, self._solver.node_at[self._tanks] + 1)

    def _tanks_that_empty(self, stored: Floats) -> Mask:
        outflow = -self._of_tanks(Node.DEMAND) * LITRE
        return outflow * FIRE_HOURS * 3600 > stored.clip(min=LITRE)

    def _bottleneck(self, more_flow: Floats, need: float) -> int:
        """Return the link in which the last fire lost most pressure, or -1. `more_flow` is what it added to each."""
        links = self._job.fires.case.network.links
        fall = np.nan_to_num(self._test.static - self._test.pressure, neginf=0)
        carries_the_fire = np.abs(more_flow) > _OF_THE_NEED * need
        loss = (fall[links.end] - fall[links.start]) * np.sign(more_flow) * carries_the_fire
        return int(loss.argmax()) if loss.max() > NOISE else -1

    def _flows(self) -> Floats:
        return self._solver.links(Link.FLOW)[: len(self._job.fires.case.flow)] * LITRE

    def run(self, hydrants: Indices, check: Callable[[], None]) -> Batch:
        fires, test = self._job.fires, self._test
        flow, residual, reserve = np.full((3, len(hydrants)), np.nan)
        limit, bottleneck, tank = np.full((3, len(hydrants)), -1)
        passes = np.zeros(len(hydrants), bool)
        carriers = [np.zeros(0, int)] * len(hydrants)
        test.shut(np.zeros(0, int))
        stored = self._of_tanks(Node.TANKVOLUME) - self._of_tanks(Node.MINVOLUME)
        without_fire = self._flows()
        empties_anyway = self._tanks_that_empty(stored)
        for place, (node, need) in enumerate(zip(fires.node[hydrants].tolist(), fires.need[hydrants].tolist())):
            check()
            if not test.has_pressure(node):
                flow[place] = 0
                limit[place] = node if test.supplied[node] else -1
                continue
            try:
                margins = test.margins(node, need)
                emptied = self._tanks[self._tanks_that_empty(stored) & ~empties_anyway]
                more_flow = self._flows() - without_fire
                neck = self._bottleneck(more_flow, need)
                flow[place], limit[place], residual[place] = test.limit(node, need, margins)
            except Unsolved:
                self._solver.restart()
                continue
            bottleneck[place] = neck
            if margins.min() < 0:
                continue
            passes[place] = True
            tank[place] = emptied[0] if len(emptied) else -1
            is_affected = margins < test.static_margins(node) - NOISE
            reserve[place] = min(margins[node], margins[is_affected].min(initial=np.inf))
            if self._job.lists_carriers:
                noticeable = min(_OF_THE_SPARE * (flow[place] - need), _OF_THE_NEED * need)
                carriers[place] = np.flatnonzero(np.abs(more_flow) > max(noticeable, _LEAST_FLOW))
        of_the_test: Batch = {"flow": flow, "passes": passes, "limit": limit, "residual": residual}
        of_the_need: Batch = {"bottleneck": bottleneck, "tank": tank, "reserve": reserve}
        carried_to = np.repeat(hydrants, list(map(len, carriers)))
        return {**of_the_test, **of_the_need, "carrier": np.concatenate(carriers), "carried_to": carried_to}
