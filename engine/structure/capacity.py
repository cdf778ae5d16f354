"""Capacities, and the maximum flow through the links that are in service (Wagner et al. 1988)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Floats, Indices, Mask, adjacency, filled, pair_keys, with_blank
from ..network.model import PIPE, PUMP, TIE, Network, Use
from ..network.units import LITRE
from .components import Components
from .decomposition import forest, grounded

_TOTAL = 2**29  # scipy's maximum flow counts in 32-bit integers
_UNRELIABLE = 0.01
DEFAULT_C = 120.0


def _pipe_capacities(network: Network, gradient: float) -> Floats:
    """Return the flow at which each pipe's head loss is `gradient` (eq. 2).

    A pipe without a roughness uses Hazen-Williams with the default C.
    """
    formula = network.operations.option("headloss")
    diameter = network.links.diameter
    roughness = network.links.roughness
    c = filled(roughness, DEFAULT_C) if formula == "H-W" else DEFAULT_C
    hazen_williams = 0.2785 * c * diameter**2.63 * gradient**0.54
    if formula == "D-W":  # Colebrook and White
        shear = np.sqrt(2 * 9.81 * diameter * gradient)
        friction = np.log10(roughness / 3700 / diameter + 2.51 * 1.022e-6 / (diameter * shear))
        return filled(-np.pi / 2 * diameter**2 * shear * friction, hazen_williams)
    if formula == "C-M":
        return filled(0.3117 * diameter ** (8 / 3) * gradient**0.5 / roughness, hazen_williams)
    return hazen_williams


def link_capacities(network: Network, gradient: float, intact_flow: Floats | None = None) -> Floats:
    """Return each link's capacity in m³/s, which is infinite if nothing limits it. A pump carries its design flow."""
    links = network.links
    network.need(Use.CAPACITY)
    if np.isnan(links.capacity[links.kind == PIPE]).any():
        network.need(Use.DIAMETER, Use.ROUGHNESS)
    capacity = np.where(links.kind == PIPE, _pipe_capacities(network, gradient), np.inf)
    for pump in np.flatnonzero(links.kind == PUMP):
        points = network.operations.curves.get(links.curve[pump])
        capacity[pump] = points[len(points) // 2][0] * LITRE if points else np.inf
    if intact_flow is not None:
        capacity = np.maximum(capacity, np.abs(intact_flow))
    return filled(links.capacity, capacity)


class Verdict(NamedTuple):
    """What the maximum flow shows for one state of the units."""

    short: Indices  # the demand junctions that are connected, and behind a bottleneck
    feasible: bool
    support: Indices  # the verdict stays the same as long as these units work


def _dead_ends(network: Network, sources: Indices) -> Indices:
    """Return the links of the dead-end trees."""
    links = network.links
    vertex, ground = grounded(network, sources)
    own = np.flatnonzero(network.present & (links.kind != TIE))
    ends = vertex[np.column_stack([links.start[own], links.end[own]])]
    return own[forest(vertex.max() + 1, ends, ground)]


class Flows:
    """The network as a maximum flow problem.

    The vertices are the nodes, then the root and the sink. The arcs are the directions in which the links can flow,
    then the arcs from the root to the sources.
    """

    def __init__(
        self,
        components: Components,
        sources: Indices,
        ways: tuple[Mask, Mask],
        capacity: Floats,
        demand: Floats,
        failure: Floats,
    ) -> None:
        """Build the arcs. `capacity` is over the links, `demand` over the nodes, and `failure` over the units."""
        links = components.network.links
        forward, backward = ways
        self.root = len(demand)
        self.sink = len(demand) + 1
        self.size = len(demand) + 2
        self.units = components.count
        link = np.concatenate([np.flatnonzero(forward), np.flatnonzero(backward)])
        self.tail = np.concatenate([links.start[forward], links.end[backward], np.full(len(sources), self.root)])
        self.head = np.concatenate([links.end[forward], links.start[backward], sources])

        # Capacities round up and demands down, and by more, so that a capacity equal to a demand is enough.
        scale = _TOTAL / demand.sum()
        link_capacity = np.ceil(np.minimum(capacity[link] * scale, _TOTAL))
        self.capacity = np.append(link_capacity, np.full(len(sources), _TOTAL))  # over the arcs
        self.demand_junctions = np.flatnonzero(demand > 0)
        self.demand = np.maximum(
            np.floor(demand[self.demand_junctions] * scale * (1 - 1e-6)), 1
        )  # over the demand junctions

        node_unit = np.where(components.node_segment >= 0, components.first_segment + components.node_segment, -1)
        segment = with_blank(np.where(np.isin(node_unit, components.link_unit), node_unit, -1), -1)
        source_unit = components.link_count + sources
        feed_unit = np.where(failure[source_unit] > 0, source_unit, -1)
        own_unit = np.append(components.link_unit[link], feed_unit)
        self.needs = np.column_stack([own_unit, segment[self.tail], segment[self.head]])  # over the arcs: units or -1
        self.risk = with_blank(failure, 0)[self.needs].sum(axis=1)  # over the arcs
        self.pendant = np.zeros(self.units, bool)  # over the units: those that only feed a dead end
        if components.network.valves is None and not (feed_unit >= 0).any():
            self.pendant[_dead_ends(components.network, sources)] = True

    def _maximum(self, arcs: Indices) -> tuple[sparse.csr_matrix, sparse.csr_matrix, Mask]:
        """Solve the maximum flow.

        Return the capacities, the net flows, and which demand junctions get all they need.
        """
        tails = np.append(self.tail[arcs], self.demand_junctions)
        heads = np.append(self.head[arcs], np.full(len(self.demand_junctions), self.sink))
        graph = sparse.csr_matrix(
            (np.append(self.capacity[arcs], self.demand), (tails.astype(np.int32), heads.astype(np.int32))),
            (self.size, self.size),
        )
        graph.data = np.minimum(graph.data, 2 * _TOTAL - 1).astype(np.int32)
        result = csgraph.maximum_flow(graph, self.root, self.sink)
        flow = sparse.csr_matrix(result.flow if hasattr(result, "flow") else result.residual)
        return graph, flow, -flow[self.sink].toarray()[0, self.demand_junctions] >= self.demand

    def _carrying(self, arcs: Indices, flow: sparse.csr_matrix) -> Indices:
        """The arcs that the flow needs; of parallel ones, the most reliable."""
        arcs = arcs[np.lexsort((self.risk[arcs], self.head[arcs], self.tail[arcs]))]
        net = np.asarray(flow[self.tail[arcs], self.head[arcs]]).ravel() if len(arcs) else np.zeros(0)
        pair = pair_keys(self.tail[arcs], self.head[arcs], self.size)
        before = np.cumsum(self.capacity[arcs]) - self.capacity[arcs]
        return arcs[before - before[np.searchsorted(pair, pair)] < net]

    def judge(self, up: Mask, certain: Mask) -> Verdict:
        """Return whether the demands can be met with the units `up` working.

        The flow avoids unreliable units that are not `certain` to work, if it can do without them.
        """
        usable = np.append(up, True)[self.needs].all(axis=1) & (self.tail != self.head)
        arcs = np.flatnonzero(usable)
        order, parent = csgraph.breadth_first_order(adjacency(self.size, self.tail[arcs], self.head[arcs]), self.root)
        connected = np.isin(self.demand_junctions, order)
        safe = np.flatnonzero(usable & ((self.risk < _UNRELIABLE) | np.append(certain, True)[self.needs].all(axis=1)))
        for attempt in [safe, arcs] if len(arcs) > len(safe) > 0.8 * len(arcs) else [arcs]:
            graph, flow, met = self._maximum(attempt)
            if met[connected].all():
                break
        used = self._carrying(attempt, flow)
        short = np.zeros(0, int)
        if not met[connected].all():
            # A demand junction is short in some maximum flow if it reaches the sink in the residual graph.
            residual = (graph.astype(np.int64) - flow) > 0
            behind, onward = csgraph.breadth_first_order(sparse.csr_matrix(residual.T), self.sink)
            short = self.demand_junctions[connected & np.isin(self.demand_junctions, behind)]
            toward_sink = onward[self.tail[arcs]] == self.head[arcs]
            from_root = parent[self.head[arcs]] == self.tail[arcs]
            used = np.concatenate([used, arcs[toward_sink | from_root]])
        needed = np.unique(self.needs[used])
        return Verdict(short, bool(met.all()), needed[needed >= 0])
