"""Screen closures with one factorisation, as power grids do, and leave to EPANET those near a limit.

The intact solution is linearised. A closed link stays in the matrix, and injections at its ends cancel its flow. One
solve for each such link gives the change of every head. One more corrects for the curvature of the head loss. The size
of that correction estimates the error, which is called the doubt here. A prediction is accepted only if the doubt is
too small to matter and no pump or valve would switch.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Indices, Mask
from ...network.model import PUMP, TANK, Network
from ...network.units import LITRE
from ..load_case import LoadCase
from ..solver import Solver
from .linear import Intact, Linear

TOTAL_DOUBT = 2e-5  # of the total delivery
NODE_DOUBT = 2e-3  # of one junction's demand


def can_screen(network: Network) -> bool:
    links = network.links
    other_valves = np.isin(links.valve_type, ("PBV", "GPV", "PCV")) & (links.status != "closed")
    return not other_valves.any() and not (np.nan_to_num(links.leak_area) + np.nan_to_num(links.leak_expansion)).any()


class Prediction(NamedTuple):
    """The deliveries and the tanks' losses under one closure."""

    demand_junctions: Indices  # the demand junctions whose delivery may change
    delivery: Floats  # over those
    tank_loss: Floats  # over the tanks: the net inflow that the closure takes away, in m³/s


class Cut(NamedTuple):
    """A closure as the supplied part of the network sees it: the links at the edge of what is cut off."""

    links: Indices  # a list of the links that stop flowing and have at least one supplied end
    supplied: Mask  # (those links, 2): whether its start is supplied, and whether its end is
    dry: Indices  # a list of the demand junctions that are cut off


class _Edges:
    """The links of a block of cuts. Each array is over all of them."""

    def __init__(self, cuts: list[Cut], intact: Intact, linear: Linear) -> None:
        sizes = [len(cut.links) for cut in cuts]
        self.link = np.concatenate([cut.links for cut in cuts])
        self.closure = np.repeat(np.arange(len(cuts)), sizes)
        self._place = np.concatenate([np.arange(size) for size in sizes])  # within its cut
        links = intact.network.links
        self._ends = np.column_stack([links.start[self.link], links.end[self.link]])
        self._signs = np.concatenate([cut.supplied for cut in cuts]) * [1.0, -1.0]
        self._conductance = linear.conductance[self.link]

        self._rises = linear.rises_for(self._ends, self._signs)  # (edges, nodes): for one m³/s each

        # An injection also drives flow through the closed links themselves, so it cancels that much less.
        through, injected = np.nonzero(self.closure[:, None] == self.closure)
        cancelling = np.tile(np.eye(max(sizes)), (len(cuts), 1, 1))
        driven = self.carried(self._rises.T, injected, through)
        cancelling[self.closure[through], self._place[through], self._place[injected]] -= driven
        self.sure = np.linalg.svd(cancelling, compute_uv=False)[:, -1] > 1e-7  # over the cuts: the flow has another way
        cancelling[~self.sure] = np.eye(max(sizes))
        self._cancelling = cancelling

    def carried(self, rise: Floats, column: Indices, edge: Indices | slice = slice(None)) -> Floats:
        """The flow that each `column` of these rises of head adds in each `edge`."""
        start, end = self._ends[edge].T
        return self._conductance[edge] * (rise[start, column] - rise[end, column])

    def cancelling(self, flow: Floats) -> Floats:
        """The injections that cancel these flows."""
        by_cut = np.zeros((*self._cancelling.shape[:2], 1))
        by_cut[self.closure, self._place, 0] = flow
        return np.linalg.solve(self._cancelling, by_cut)[self.closure, self._place, 0]

    def rise(self, strength: Floats) -> Floats:
        """Return the rise of the heads that these injections cause, with shape (nodes, closures)."""
        if len(strength) == len(self.sure):
            return np.ascontiguousarray(self._rises.T) * strength
        by_closure = sparse.csr_matrix((strength, (self.closure, np.arange(len(strength)))))
        return np.ascontiguousarray((by_closure @ self._rises).T)

    def add_to(self, injected: Floats, strength: Floats) -> None:
        np.add.at(injected, (self._ends, self.closure[:, None]), self._signs * strength[:, None])


class _Response(NamedTuple):
    """The network's response to a block of closures. Each array has the shape (nodes, closures)."""

    rise: Floats  # of the heads, in the linear model
    correction: Floats  # added to `rise`, for the curvature of the head loss
    injected: Floats  # the injections that cause `rise` and `correction`

    def reach(self, nodes: Indices) -> Floats:
        """The most that the head at these nodes may move."""
        return _with_doubt(self.rise[nodes], self.correction[nodes])

    def reach_between(self, start: Indices, end: Indices) -> Floats:
        return _with_doubt(self.rise[start] - self.rise[end], self.correction[start] - self.correction[end])


def _with_doubt(rise: Floats, correction: Floats) -> Floats:
    return np.abs(rise + correction) + np.abs(correction)


def _can_switch(network: Network) -> Mask:
    """The links that open, close or begin to regulate by themselves."""
    nodes = network.nodes
    links = network.links
    empty_or_full = (nodes.level <= nodes.min_level + 1e-3) | (nodes.level >= nodes.max_level - 1e-3)
    at_limit = (nodes.kind == TANK) & empty_or_full
    device = network.one_way | (links.valve_type == "FCV")
    return (links.status != "closed") & (device | at_limit[links.start] | at_limit[links.end])


class _Devices:
    """How far flows and heads may move before a pump, a valve or a tank's link might switch."""

    def __init__(self, intact: Intact, linear: Linear) -> None:
        links = intact.network.links
        self._start = links.start
        self._end = links.end
        switches = _can_switch(intact.network)
        active = links.status == "active"

        # A device that flows must not stop, and an FCV must not reach its setting.
        self._flowing = np.flatnonzero(switches & intact.passing)
        to_stop = np.abs(intact.flow)
        to_limit = np.where((links.valve_type == "FCV") & active, np.abs(links.setting * LITRE - intact.flow), np.inf)
        flow_room = np.minimum(to_stop, to_limit) * np.where(links.kind == PUMP, 0.05, 0.5) + 1e-7
        self._flow_room = flow_room[self._flowing, None]
        self._conductance = linear.conductance[self._flowing, None]

        # Across a device that is shut or is regulating, the head difference must not change sign.
        self._standing = np.flatnonzero(switches & ~intact.passing)
        self._drop_room = (0.5 * np.abs(intact.drop) + 1e-3)[self._standing, None]

        # An idle regulator must not reach its setting. An emitter must not stop, or start to flow.
        waiting = intact.regulator & active & ~intact.holding
        emitting = np.flatnonzero(intact.network.nodes.emitter > 0)
        self._waited_on = np.append(intact.watched[waiting], emitting)
        pressure = (intact.head - intact.network.nodes.elevation)[self._waited_on]
        switches_at = np.append(links.setting[waiting], np.zeros(len(emitting)))
        self._pressure_room = 0.5 * np.abs(pressure - switches_at)[:, None] + 1e-3

        # A regulator that holds a pressure must keep half of its flow.
        self._held = intact.watched[intact.holding]
        self._held_balance = linear.balance[self._held]
        self._held_sign = np.where(intact.sustaining, -1, 1)[intact.holding, None]
        self._least_gain = -0.5 * intact.flow[intact.holding, None] - 1e-7

    def stay(self, response: _Response, change: Floats, edges: _Edges) -> Mask:
        """Return, for each closure, whether every device stays as it is. `change` is the change of the heads."""

        def across(links: Indices) -> Floats:
            reach = response.reach_between(self._start[links], self._end[links])
            device, edge = np.nonzero(links[:, None] == edges.link)
            reach[device, edges.closure[edge]] = 0
            return reach

        keep_flowing = across(self._flowing) * self._conductance <= self._flow_room
        keep_standing = across(self._standing) <= self._drop_room
        keep_waiting = response.reach(self._waited_on) <= self._pressure_room
        gain = (self._held_balance @ change - response.injected[self._held]) * self._held_sign
        keep_holding = gain >= self._least_gain
        return np.concatenate([keep_flowing, keep_standing, keep_waiting, keep_holding]).all(axis=0)


class Screen:
    """A predictor of what closures do to the deliveries.

    Build it from a solver that has just solved the intact load case.
    """

    def __init__(self, solver: Solver, case: LoadCase) -> None:
        model = case.model
        links = model.network.links
        self._case = case
        self.intact = intact = Intact(solver)
        self._linear = Linear(intact, case)
        self._devices = _Devices(intact, self._linear)
        # Over the links: those whose closure can be predicted
        self.plain = intact.passing & (links.kind != PUMP) & ~intact.regulator & (links.valve_type != "FCV")
        self._tanks = np.flatnonzero(model.network.nodes.kind == TANK)
        self._tank_balance = self._linear.balance[self._tanks]
        # Over the demand junctions
        self._spare_head = intact.head[model.outlet] - model.zero_head - model.span
        self._wanted = case.demand.clip(0) * intact.supplied[model.demand_junctions]
        # The share of a change of head that is always added to the doubt
        self._slack = 0.25 if model.network.operations.option("headloss") == "D-W" else 0.05

    def _respond(self, edges: _Edges) -> _Response:
        strength = edges.cancelling(self.intact.flow[edges.link])
        rise = edges.rise(strength)
        injected = self._linear.shed(rise, edges.link, edges.closure)
        correction = self._linear.rise(injected)
        further = edges.cancelling(edges.carried(correction, edges.closure))
        correction += edges.rise(further)
        edges.add_to(injected, strength + further)
        return _Response(rise, correction, injected)

    def _deliveries(self, change: Floats, correction: Floats) -> tuple[Indices, Floats, Mask]:
        """Predict the deliveries from the changes of head at the demand junctions.

        Returns the junctions that may be short of water, their delivery under each closure, and a mask of the closures
        whose doubt is too small to matter.
        """
        doubt = np.abs(correction)
        doubt += self._slack * np.abs(change)
        worst_change = (change - doubt).min(axis=1, initial=0)
        near = np.flatnonzero((self._wanted > 0) & (self._spare_head + worst_change < 0))
        spare_before = self._spare_head[near, None]
        spare = spare_before + change[near]

        def delivery(spare_head: Floats) -> Floats:
            return np.sqrt(np.clip(1 + spare_head / self._case.model.span, 0, 1))

        # A junction that newly falls short would draw less, which the linear model leaves out.
        most = np.where(spare_before >= 0, 1, delivery(spare + doubt[near]))
        spread = most - delivery(spare - doubt[near])
        total_is_sure = np.einsum("n,nc->c", self._wanted[near], spread) <= TOTAL_DOUBT * self._case.delivered
        each_is_sure = spread.max(axis=0, initial=0) <= NODE_DOUBT
        return near, delivery(spare), total_is_sure & each_is_sure

    def predict(self, cuts: list[Cut]) -> list[Prediction | None]:
        """Return a prediction for each cut by itself, or None if EPANET must solve it. All links must be `plain`."""
        edges = _Edges(cuts, self.intact, self._linear)
        response = self._respond(edges)
        change = response.rise + response.correction
        outlet = self._case.model.outlet
        at_outlets = change[outlet], response.correction[outlet]
        for closure, cut in enumerate(cuts):
            for values in at_outlets:
                values[cut.dry, closure] = 0
        near, delivery, certain = self._deliveries(*at_outlets)
        sure = edges.sure & self._devices.stay(response, change, edges) & certain
        tank_loss = self._tank_balance @ change - response.injected[self._tanks]
        return [Prediction(near, delivery[:, i], tank_loss[:, i]) if sure[i] else None for i in range(len(cuts))]
