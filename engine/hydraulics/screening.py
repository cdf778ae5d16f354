"""Screen closures with one factorisation, as power grids do, and leave to EPANET those near a limit.

The intact solution is linearised. Closing a link is then a pair of injections, and one solve gives the
change of every head; a second corrects for the curvature of the head loss. The size of that correction
is the measure of doubt. A prediction stands only if the doubt cannot matter and no device would switch.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..arrays import Array, filled, share
from ..network.epanet.toolkit import Link, Node, State
from ..network.model import JUNCTION, PIPE, PUMP, TANK, Network
from ..network.units import LITRE
from .load_case import LoadCase
from .solver import Solver

TOTAL_DOUBT = 2e-5  # of the total delivery
NODE_DOUBT = 2e-3  # of one junction's demand
_SLOWEST = 0.02  # m/s: a pipe that stands still is linearised at this speed
_SHUT = 1e-9  # m³/s per m, the leak of a closed link


def _pump_slope(network: Network, pump: int, flow: float, lift: float) -> float:
    """The head that a pump loses for more flow, in m per m³/s, from the curve as EPANET fits it."""
    name, speed = network.links.curve[pump], float(filled(network.links.setting[pump], 1.0))
    if not name:
        return lift / flow
    x, y = np.array(network.operations.curves[name]).T * [[LITRE * speed], [speed**2]]
    if len(x) == 1:
        return float(2 / 3 * y[0] * flow / x[0] ** 2)
    if len(x) == 3 and x[0] == 0:
        return float(np.log((y[0] - y[2]) / (y[0] - y[1])) / np.log(x[2] / x[1]) * (y[0] - lift) / flow)
    right = int(np.clip(np.searchsorted(x, flow), 1, len(x) - 1))
    return float((y[right - 1] - y[right]) / (x[right] - x[right - 1]))


def _friction(network: Network, flow: Array) -> tuple[Array, float]:
    """r and n of each link's friction loss r |q|^n."""
    links, formula = network.links, network.operations.option("headloss")
    if formula == "H-W":
        r, n = 10.667 * links.length / links.roughness**1.852 / links.diameter**4.871, 1.852
    elif formula == "C-M":
        r, n = 10.29 * links.roughness**2 * links.length / links.diameter**5.333, 2.0
    else:  # Swamee and Jain's friction factor at the present flow
        reynolds = np.maximum(
            4 * flow / (np.pi * links.diameter * 1.022e-6 * network.operations.option("viscosity")), 2000
        )
        factor = 0.25 / np.log10(links.roughness / 3700 / links.diameter + 5.74 / reynolds**0.9) ** 2
        r, n = 0.0826 * factor * links.length / links.diameter**5, 2.0
    return np.where(links.kind == PIPE, r, 0), n


def can_screen(network: Network) -> bool:
    links = network.links
    other_valves = np.isin(links.valve_type, ("PBV", "GPV", "PCV")) & (links.status != "closed")
    return not other_valves.any() and not (np.nan_to_num(links.leak_area) + np.nan_to_num(links.leak_expansion)).any()


class Screen:
    """Built from a solver that has just settled the intact load case."""

    def __init__(self, solver: Solver, case: LoadCase) -> None:
        self.case, model = case, case.model
        nodes, links = model.network.nodes, model.network.links
        self.start, self.end, size = links.start, links.end, len(nodes)
        self.head, self.flow, state = solver.heads(), solver.links(Link.FLOW) * LITRE, solver.links(Link.STATE)
        self.outflow = solver.project.values("node", Node.DEMAND)[solver.node_at] * LITRE
        shut = solver.links(Link.STATUS) == 0
        sustaining = links.valve_type == "PSV"
        regulator = (links.valve_type == "PRV") | sustaining
        holding = regulator & (state == State.ACTIVE)
        watched, other = np.where(sustaining, self.start, self.end), np.where(sustaining, self.end, self.start)
        limiting = (links.valve_type == "FCV") & (state == State.ACTIVE)
        passing = ~shut & ~holding & ~limiting
        self.plain = passing & (links.kind != PUMP) & ~regulator & (links.valve_type != "FCV")

        reference = np.maximum(np.abs(self.flow), _SLOWEST * np.pi / 4 * links.diameter**2)
        friction, self._power = _friction(model.network, reference)
        minor = np.where(
            (links.valve_type == "TCV") & (links.status == "active"), links.setting, solver.links(Link.MINORLOSS)
        )
        minor = np.where(links.kind == PUMP, 0, 0.0826 * minor / links.diameter**4)
        self._resistance = (friction + minor * reference ** (2 - self._power)) * passing
        slope = self._power * self._resistance * reference ** (self._power - 1)
        gap = self.head[self.start] - self.head[self.end]
        pumps = passing & (links.kind == PUMP)
        for pump in np.flatnonzero(pumps):
            slope[pump] = _pump_slope(model.network, pump, max(self.flow[pump], 1e-9), -gap[pump])
        self.conductance = np.where(passing, 1 / np.maximum(slope, 1e-4), _SHUT)
        self._curved = (self._resistance > 0).astype(float)[:, None]
        self._loss = (self._resistance * self.flow * np.abs(self.flow) ** (self._power - 1))[:, None]

        # Demands that are short, and emitters, yield with the pressure.
        fed = model.fed(links.status != "closed")
        pressure = np.maximum(self.head - nodes.elevation, 0.01)
        exponent = model.network.operations.option("emitter_exponent")
        yielding = np.nan_to_num(nodes.emitter) * exponent * pressure ** (exponent - 1) + ~fed
        short = (case.delivery > 0) & (case.delivery < 1)
        yielding[model.outlet] += short * share(case.demand.clip(0), 2 * model.span * case.delivery, 0)

        each = np.arange(len(links))
        self._incidence = sparse.csr_matrix(
            (np.repeat([1.0, -1.0], len(links)), (np.tile(each, 2), np.concatenate([self.start, self.end]))),
            (len(links), size),
        )
        self._gather = self._incidence.T.tocsr()
        balance = (self._gather @ sparse.diags(self.conductance) @ self._incidence + sparse.diags(yielding)).tocsr()
        # A PRV or PSV that regulates fixes the head on one side, and passes that node's balance on to the other.
        self._held = watched[holding]
        free = nodes.kind == JUNCTION
        free[self._held] = False
        merge = sparse.csr_matrix((free[other[holding]].astype(float), (other[holding], self._held)), (size, size))
        self._fold = (sparse.diags(free.astype(float)) + merge).tocsr()
        self._held_balance, self._held_flow = balance[self._held], self.flow[holding][:, None]
        self._held_sign = np.where(sustaining, -1, 1)[holding, None]
        self._factors = splu(
            (self._fold @ balance + sparse.diags((~free).astype(float))).tocsc(),
            "MMD_AT_PLUS_A",
            0.01,
            options={"SymmetricMode": True},
        )

        at_limit = (nodes.kind == TANK) & (
            (nodes.level <= nodes.min_level + 1e-3) | (nodes.level >= nodes.max_level - 1e-3)
        )
        switches = (links.status != "closed") & (
            model.network.one_way | (links.valve_type == "FCV") | at_limit[self.start] | at_limit[self.end]
        )
        room = np.where(
            (links.valve_type == "FCV") & (links.status == "active"),
            np.minimum(np.abs(self.flow), np.abs(links.setting * LITRE - self.flow)),
            np.abs(self.flow),
        )
        self._flowing, self._standing = np.flatnonzero(switches & passing), np.flatnonzero(switches & ~passing)
        self._flow_room = (room * np.where(pumps, 0.05, 0.5) + 1e-7)[self._flowing, None]
        self._gap_room = (0.5 * np.abs(gap) + 1e-3)[self._standing, None]
        waiting = regulator & (links.status == "active") & ~holding
        self._waiting = watched[waiting]
        self._set_room = (
            0.5
            * np.abs(self.head - nodes.elevation - np.bincount(self._waiting, links.setting[waiting], size))[
                self._waiting, None
            ]
            + 1e-3
        )
        self._spare = (self.head[model.outlet] - model.zero_head - model.span)[:, None]
        self._wanted = case.demand.clip(0) * fed[model.drawing]
        self._slack = 0.25 if model.network.operations.option("headloss") == "D-W" else 0.05

    def _solve(self, injections: Array) -> Array:
        return np.ascontiguousarray(self._factors.solve(self._fold @ injections))

    def predict(self, links: Array, feeding: Array) -> list[tuple[Array, Array] | None]:
        """For each plain link closed alone: (drawing nodes, their new delivery), or None if EPANET must solve it.

        `feeding` marks the links whose closure just stops the flow into a part that they alone feed.
        """
        case, column, flow = self.case, np.arange(len(links)), self.flow[links]
        injections = np.zeros((len(self.head), len(links)))
        injections[self.start[links], column] += ~feeding | (flow > 0)
        injections[self.end[links], column] -= ~feeding | (flow < 0)
        rise = self._solve(injections)
        bypass = np.where(
            feeding, 1, 1 - self.conductance[links] * (rise[self.start[links], column] - rise[self.end[links], column])
        )
        sure = bypass > 1e-7
        strength = flow / np.where(sure, bypass, 1)
        rise *= strength

        def residual(rise: Array) -> Array:
            """The flow that each link would shed to make up for the head loss that the linear model misses."""
            drop = self._incidence @ rise
            moved = self.conductance[:, None] * drop + self.flow[:, None]
            missed = self._resistance[:, None] * moved * np.abs(moved).astype(np.float32) ** np.float32(self._power - 1)
            missed -= self._loss
            missed -= drop * self._curved
            missed[links, column] = 0
            return self._gather @ (self.conductance[:, None] * missed)

        shed = residual(rise)
        correction = self._solve(shed)
        # The closed link is still in the matrix; the first solution cancels what the correction sends through it.
        leak = self.conductance[links] * (correction[self.start[links], column] - correction[self.end[links], column])
        back = np.where(feeding | (flow == 0), 0, leak / np.where(flow == 0, 1, flow))
        correction += rise * back
        change = rise + correction

        def reach(first: Array, second: Array) -> Array:
            return np.abs(first + second) + np.abs(second)

        def across(where: Array) -> Array:
            return reach(*(part[self.start[where]] - part[self.end[where]] for part in (rise, correction))) * (
                where[:, None] != links
            )

        sure &= (across(self._flowing) * self.conductance[self._flowing, None] <= self._flow_room).all(axis=0)
        sure &= (across(self._standing) <= self._gap_room).all(axis=0)
        sure &= (reach(rise[self._waiting], correction[self._waiting]) <= self._set_room).all(axis=0)
        through = self._held_balance @ change - (injections[self._held] * strength * (1 + back) + shed[self._held])
        sure &= (through * self._held_sign >= -0.5 * self._held_flow - 1e-7).all(axis=0)

        outlet = case.model.outlet
        change, doubt = change[outlet], np.abs(correction[outlet])
        doubt += self._slack * np.abs(change)
        near = np.flatnonzero(
            (self._wanted > 0) & (self._spare + (change - doubt).min(axis=1, initial=0)[:, None] < 0)[:, 0]
        )
        spare, doubt = self._spare[near] + change[near], doubt[near]
        low, delivery, high = (
            np.sqrt(np.clip(1 + (spare + sign * doubt) / case.model.span, 0, 1)) for sign in (-1, 0, 1)
        )
        # A junction that falls short for the first time would yield, which the linear model does not know.
        spread = np.where(self._spare[near] >= 0, 1, high) - low
        sure &= (self._wanted[near] @ spread <= TOTAL_DOUBT * case.delivered) & (
            spread.max(axis=0, initial=0) <= NODE_DOUBT
        )
        return [(near, delivery[:, i]) if sure[i] else None for i in column]
