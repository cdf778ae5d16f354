"""The intact solution, linearised and factorised once. It gives the change of heads when water is added or drawn.

Links and nodes here are those of the solver's model.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...arrays import Floats, Indices, Mask, filled, share
from ...network.epanet.toolkit import Link, State
from ...network.model import JUNCTION, PIPE, PUMP, Network
from ...network.units import LITRE
from ..load_case import LoadCase
from ..solver import Solver

_SLOWEST = 0.02  # m/s: a pipe that stands still is linearised at this speed
_SHUT = 1e-9  # m³/s per m, the leak of a closed link


def _pump_slope(network: Network, pump: int, flow: float, lift: float) -> float:
    """The head that a pump loses for more flow, in m per m³/s, from the curve as EPANET fits it."""
    name = network.links.curve[pump]
    speed = float(filled(network.links.setting[pump], 1.0))
    if not name:
        return lift / flow
    flows, heads = np.array(network.operations.curves[name]).T * [[LITRE * speed], [speed**2]]
    if len(flows) == 1:  # a parabola through the design point
        return float(2 / 3 * heads[0] * flow / flows[0] ** 2)
    if len(flows) == 3 and flows[0] == 0:  # a power of the flow
        below_shut_off = heads[0] - heads
        exponent = np.log(below_shut_off[2] / below_shut_off[1]) / np.log(flows[2] / flows[1])
        return float(exponent * (heads[0] - lift) / flow)
    right = int(np.clip(np.searchsorted(flows, flow), 1, len(flows) - 1))
    return float((heads[right - 1] - heads[right]) / (flows[right] - flows[right - 1]))


def friction(network: Network, flow: Floats) -> tuple[Floats, float]:
    """Return r and n of each link's friction loss r |q|^n."""
    links = network.links
    formula = network.operations.option("headloss")
    if formula == "H-W":
        r = 10.667 * links.length / links.roughness**1.852 / links.diameter**4.871
        n = 1.852
    elif formula == "C-M":
        r = 10.29 * links.roughness**2 * links.length / links.diameter**5.333
        n = 2.0
    else:  # Swamee and Jain's friction factor at the present flow
        reynolds = np.maximum(
            4 * flow / (np.pi * links.diameter * 1.022e-6 * network.operations.option("viscosity")), 2000
        )
        factor = 0.25 / np.log10(links.roughness / 3700 / links.diameter + 5.74 / reynolds**0.9) ** 2
        r = 0.0826 * factor * links.length / links.diameter**5
        n = 2.0
    return np.where(links.kind == PIPE, r, 0), n


class Intact:
    """A copy of the intact solution, with the state of each link.

    Build it from a solver that has just solved the load case.
    """

    def __init__(self, solver: Solver) -> None:
        self.network = solver.model.network
        links = self.network.links
        # Over the nodes
        self.head = solver.heads()
        self.supplied = solver.model.supplied(links.status != "closed")
        # Over the links
        self.flow = solver.links(Link.FLOW) * LITRE
        self.drop = self.head[links.start] - self.head[links.end]
        self.minor_loss = solver.links(Link.MINORLOSS)
        self.sustaining = links.valve_type == "PSV"
        self.regulator = (links.valve_type == "PRV") | self.sustaining
        self.watched = np.where(self.sustaining, links.start, links.end)  # the node whose head a regulator holds
        active = solver.links(Link.STATE) == State.ACTIVE
        self.holding = self.regulator & active
        limiting = (links.valve_type == "FCV") & active
        self.passing = (solver.links(Link.STATUS) != 0) & ~self.holding & ~limiting  # its flow follows the heads


def _resistance(intact: Intact, reference: Floats) -> tuple[Floats, float]:
    """Return r and n of each passing link's whole loss r |q|^n. The minor loss is matched at the flow `reference`."""
    links = intact.network.links
    of_friction, power = friction(intact.network, reference)
    throttling = (links.valve_type == "TCV") & (links.status == "active")
    coefficient = np.where(throttling, links.setting, intact.minor_loss)
    minor = np.where(links.kind == PUMP, 0, 0.0826 * coefficient / links.diameter**4)
    return (of_friction + minor * reference ** (2 - power)) * intact.passing, power


def _yielding(intact: Intact, case: LoadCase) -> Floats:
    """Return the outflow that each node gains for a metre more of head, through emitters and partly met demands."""
    nodes = intact.network.nodes
    pressure = intact.head - nodes.elevation
    exponent = intact.network.operations.option("emitter_exponent")
    emitting = np.nan_to_num(nodes.emitter) * (pressure > 0) * exponent * pressure.clip(0.01) ** (exponent - 1)
    yielding = emitting + ~intact.supplied  # a part without a source would make the matrix singular
    short = (case.delivery > 0) & (case.delivery < 1)
    yielding[case.model.outlet] += short * share(case.demand.clip(0), 2 * case.model.span * case.delivery, 0)
    return yielding


def _incidence(network: Network) -> sparse.csr_matrix:
    """Return the incidence matrix, of shape (links, nodes). It has 1 at a link's start, and -1 at its end."""
    links = network.links
    signs = np.repeat([1.0, -1.0], len(links))
    rows = np.tile(np.arange(len(links)), 2)
    columns = np.concatenate([links.start, links.end])
    return sparse.csr_matrix((signs, (rows, columns)), (len(links), len(network.nodes)))


def _folding(intact: Intact) -> tuple[sparse.csr_matrix, Mask]:
    """Return the matrix that turns the nodes' flow balances into the free nodes' equations, and a mask of those nodes.

    A PRV or PSV that regulates fixes the head on one side, and passes that node's balance on to the other.
    """
    links = intact.network.links
    held = intact.watched[intact.holding]
    other = np.where(intact.sustaining, links.end, links.start)[intact.holding]
    free = intact.network.nodes.kind == JUNCTION
    free[held] = False
    passed_on = sparse.csr_matrix((free[other].astype(float), (other, held)), (len(free), len(free)))
    return (sparse.diags(free.astype(float)) + passed_on).tocsr(), free


class Linear:
    """The factorised linear model of the network.

    Its methods take and return arrays of shape (nodes, closures), with one column for each closure of a block.
    """

    def __init__(self, intact: Intact, case: LoadCase) -> None:
        links = intact.network.links
        reference = np.maximum(np.abs(intact.flow), _SLOWEST * np.pi / 4 * links.diameter**2)
        resistance, self._power = _resistance(intact, reference)
        slope = self._power * resistance * reference ** (self._power - 1)
        for pump in np.flatnonzero(intact.passing & (links.kind == PUMP)).tolist():
            slope[pump] = _pump_slope(intact.network, pump, max(intact.flow[pump], 1e-9), -intact.drop[pump])
        self.conductance = np.where(intact.passing, 1 / np.maximum(slope, 1e-4), _SHUT)  # over the links

        # Columns over the links
        self._flow = intact.flow[:, None]
        self._resistance = resistance[:, None]
        self._curved = (self._resistance > 0).astype(float)
        self._loss = self._resistance * self._flow * np.abs(self._flow) ** (self._power - 1)

        self._incidence = _incidence(intact.network)
        self._gather = self._incidence.T.tocsr()
        through_links = self._gather @ sparse.diags(self.conductance) @ self._incidence
        self.balance = (through_links + sparse.diags(_yielding(intact, case))).tocsr()  # outflows by rises of head
        self._fold, free = _folding(intact)
        # Over the nodes: the one equation that an injection there goes into, and whether there is one
        self._equation = np.arange(len(free))
        equation, node, _ = sparse.find(self._fold)
        self._equation[node] = equation
        self._counts = np.isin(np.arange(len(free)), node)
        equations = self._fold @ self.balance + sparse.diags((~free).astype(float))
        self._factors = splu(
            equations.tocsc(), "MMD_AT_PLUS_A", 0.01, relax=1, panel_size=1, options={"SymmetricMode": True}
        )

    def rise(self, injections: Floats) -> Floats:
        """Return the rise of the heads that these injections of water cause."""
        return np.ascontiguousarray(self._factors.solve(self._fold @ injections))

    def rises_for(self, nodes: Indices, amounts: Floats) -> Floats:
        """Return the rise of the heads for each injection, with shape (injections, nodes).

        An injection is a row of `nodes`, and the same row of the `amounts` that are put in there.
        """
        folded = np.zeros((len(nodes), len(self._equation)))
        np.add.at(folded, (np.arange(len(nodes))[:, None], self._equation[nodes]), amounts * self._counts[nodes])
        return self._factors.solve(folded.T).T

    def shed(self, rise: Floats, closed: Indices, closure: Indices) -> Floats:
        """Return the injections at the nodes that make up for the head loss that the linear model misses.

        Each of the `closed` links is left out of its `closure`. The screening spends most of its time here, so this
        works in place and takes the power in single precision.
        """
        drop = self._incidence @ rise
        flow = self.conductance[:, None] * drop + self._flow
        missed = self._resistance * flow * np.abs(flow).astype(np.float32) ** np.float32(self._power - 1)
        missed -= self._loss
        missed -= drop * self._curved
        missed[closed, closure] = 0
        return self._gather @ (self.conductance[:, None] * missed)
