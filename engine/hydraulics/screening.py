"""Screen closures with one factorisation, as power grids do, and leave to EPANET those near a limit.

The intact solution is linearised. Closing a link is then a pair of injections, and one solve gives the
change of every head; a second corrects for the curvature of the head loss. The size of that correction
is the measure of doubt. A prediction stands only if the doubt cannot matter and no device would switch.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, sums
from ..network.model import PUMP, TANK, Network
from ..network.units import LITRE
from .linear import Intact, Linear
from .load_case import LoadCase
from .solver import Solver

TOTAL_DOUBT = 2e-5  # of the total delivery
NODE_DOUBT = 2e-3  # of one junction's demand


def can_screen(network: Network) -> bool:
    links = network.links
    other_valves = np.isin(links.valve_type, ("PBV", "GPV", "PCV")) & (links.status != "closed")
    return not other_valves.any() and not (np.nan_to_num(links.leak_area) + np.nan_to_num(links.leak_expansion)).any()


class Prediction(NamedTuple):
    drawing: Indices  # the drawing nodes whose delivery may change
    delivery: Floats  # over those
    tank_loss: Floats  # over the tanks: the net inflow that the closure takes away, in m³/s


class _Response(NamedTuple):
    """What a block of closures does. An array is of (nodes, closures) unless it says otherwise."""

    rise: Floats  # of the heads, in the linear model
    correction: Floats  # to that, for the curvature
    unit_injections: Floats
    strength: Floats  # over the closures: the factor on `unit_injections` that gives `rise`
    back: Floats  # over the closures: the share of `rise` in `correction`
    shed: Floats
    sure: Mask  # over the closures: the flow has another way

    def reach(self, nodes: Indices) -> Floats:
        """The most that the head at these nodes may move."""
        return _with_doubt(self.rise[nodes], self.correction[nodes])

    def reach_between(self, start: Indices, end: Indices) -> Floats:
        return _with_doubt(self.rise[start] - self.rise[end], self.correction[start] - self.correction[end])

    def injected(self, nodes: Indices) -> Floats:
        return self.unit_injections[nodes] * self.strength * (1 + self.back) + self.shed[nodes]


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

        # One that flows must not stop, nor an FCV reach its setting.
        self._flowing = np.flatnonzero(switches & intact.passing)
        to_stop = np.abs(intact.flow)
        to_limit = np.where((links.valve_type == "FCV") & active, np.abs(links.setting * LITRE - intact.flow), np.inf)
        flow_room = np.minimum(to_stop, to_limit) * np.where(links.kind == PUMP, 0.05, 0.5) + 1e-7
        self._flow_room = flow_room[self._flowing, None]
        self._conductance = linear.conductance[self._flowing, None]

        # Across one that stands or regulates, the head must not turn.
        self._standing = np.flatnonzero(switches & ~intact.passing)
        self._drop_room = (0.5 * np.abs(intact.drop) + 1e-3)[self._standing, None]

        # A regulator that waits must not see its setting reached.
        waiting = intact.regulator & active & ~intact.holding
        self._waited_on = intact.watched[waiting]
        pressure = intact.head - intact.network.nodes.elevation
        setting = sums(self._waited_on, links.setting[waiting], len(pressure))
        self._pressure_room = 0.5 * np.abs(pressure - setting)[self._waited_on, None] + 1e-3

        # One that holds must keep half of its flow.
        self._held = intact.watched[intact.holding]
        self._held_balance = linear.balance[self._held]
        self._held_sign = np.where(intact.sustaining, -1, 1)[intact.holding, None]
        self._least_gain = -0.5 * intact.flow[intact.holding, None] - 1e-7

    def stay(self, response: _Response, change: Floats, closed: Indices) -> Mask:
        """Over the closures: whether every device stays as it is. `change` is that of the heads."""

        def across(links: Indices) -> Floats:
            return response.reach_between(self._start[links], self._end[links]) * (links[:, None] != closed)

        keep_flowing = across(self._flowing) * self._conductance <= self._flow_room
        keep_standing = across(self._standing) <= self._drop_room
        keep_waiting = response.reach(self._waited_on) <= self._pressure_room
        gain = (self._held_balance @ change - response.injected(self._held)) * self._held_sign
        keep_holding = gain >= self._least_gain
        return np.concatenate([keep_flowing, keep_standing, keep_waiting, keep_holding]).all(axis=0)


class Screen:
    """Built from a solver that has just settled the intact load case."""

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
        # Over the drawing nodes
        self._spare_head = intact.head[model.outlet] - model.zero_head - model.span
        self._wanted = case.demand.clip(0) * intact.fed[model.drawing]
        # The share of a change of head that is doubted in any case
        self._slack = 0.25 if model.network.operations.option("headloss") == "D-W" else 0.05

    def _respond(self, closed: Indices, feeding: Mask) -> _Response:
        links = self.intact.network.links
        closure = np.arange(len(closed))
        start = links.start[closed]
        end = links.end[closed]
        flow = self.intact.flow[closed]

        def through_closed(rise: Floats) -> Floats:
            return self._linear.conductance[closed] * (rise[start, closure] - rise[end, closure])

        injections = np.zeros((len(self.intact.head), len(closed)))
        injections[start, closure] += ~feeding | (flow > 0)
        injections[end, closure] -= ~feeding | (flow < 0)
        rise = self._linear.rise(injections)
        bypass = np.where(feeding, 1, 1 - through_closed(rise))
        sure = bypass > 1e-7
        strength = flow / np.where(sure, bypass, 1)
        rise *= strength

        shed = self._linear.shed(rise, closed)
        correction = self._linear.rise(shed)
        # The closed link is still in the matrix; the first solution cancels what the correction sends through it.
        back = np.where(feeding | (flow == 0), 0, through_closed(correction) / np.where(flow == 0, 1, flow))
        correction += rise * back
        return _Response(rise, correction, injections, strength, back, shed, sure)

    def _deliveries(self, change: Floats, correction: Floats) -> tuple[Indices, Floats, Mask]:
        """From the changes of head at the drawing nodes: those that may be short, their delivery under each closure,
        and the closures for which the doubt cannot matter.
        """
        doubt = np.abs(correction)
        doubt += self._slack * np.abs(change)
        worst_change = (change - doubt).min(axis=1, initial=0)
        near = np.flatnonzero((self._wanted > 0) & (self._spare_head + worst_change < 0))
        spare_before = self._spare_head[near, None]
        spare = spare_before + change[near]

        def delivery(spare_head: Floats) -> Floats:
            return np.sqrt(np.clip(1 + spare_head / self._case.model.span, 0, 1))

        # A junction that falls short for the first time would yield, which the linear model does not know.
        most = np.where(spare_before >= 0, 1, delivery(spare + doubt[near]))
        spread = most - delivery(spare - doubt[near])
        total_is_sure = self._wanted[near] @ spread <= TOTAL_DOUBT * self._case.delivered
        each_is_sure = spread.max(axis=0, initial=0) <= NODE_DOUBT
        return near, delivery(spare), total_is_sure & each_is_sure

    def predict(self, closed: Indices, feeding: Mask) -> list[Prediction | None]:
        """For each of these plain links closed alone: the deliveries, or None if EPANET must solve it.

        `feeding` marks the links whose closure just stops the flow into a part that they alone feed.
        """
        response = self._respond(closed, feeding)
        change = response.rise + response.correction
        outlet = self._case.model.outlet
        near, delivery, certain = self._deliveries(change[outlet], response.correction[outlet])
        sure = response.sure & self._devices.stay(response, change, closed) & certain
        tank_loss = self._tank_balance @ change - response.injected(self._tanks)
        return [Prediction(near, delivery[:, i], tank_loss[:, i]) if sure[i] else None for i in range(len(closed))]
