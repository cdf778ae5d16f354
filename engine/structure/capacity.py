"""Capacities, and the maximum flow through the links that are in service (Wagner et al. 1988)."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Array, adjacency, filled
from ..network.model import PIPE, PUMP, TIE, Network
from ..network.units import LITRE
from .components import Components
from .decomposition import forest, grounded

_TOTAL = 2**29  # scipy's maximum flow counts in 32-bit integers
_UNRELIABLE = 0.01
DEFAULT_C = 120.0


def link_capacities(network: Network, gradient: float, intact_flow: Array = None) -> Array:
    """m³/s; infinite where nothing limits it.

    A pipe carries what loses `gradient` (eq. 2), and a pump its design flow.
    """
    links, formula = network.links, network.operations.option("headloss")
    d, rough = links.diameter, links.roughness
    capacity = (
        0.2785 * filled(rough if formula == "H-W" else np.full(len(d), np.nan), DEFAULT_C) * d**2.63 * gradient**0.54
    )
    if formula == "D-W":  # Colebrook and White
        shear = np.sqrt(2 * 9.81 * d * gradient)
        capacity = filled(
            -np.pi / 2 * d**2 * shear * np.log10(rough / 3700 / d + 2.51 * 1.022e-6 / (d * shear)), capacity
        )
    elif formula == "C-M":
        capacity = filled(0.3117 * d ** (8 / 3) * gradient**0.5 / rough, capacity)
    capacity = np.where(links.kind == PIPE, capacity, np.inf)
    for pump in np.flatnonzero(links.kind == PUMP):
        points = network.operations.curves.get(links.curve[pump])
        capacity[pump] = points[len(points) // 2][0] * LITRE if points else np.inf
    return filled(links.capacity, capacity if intact_flow is None else np.maximum(capacity, np.abs(intact_flow)))


class Verdict(NamedTuple):
    short: Array  # the consumers that are connected, and behind a bottleneck
    feasible: bool
    support: Array  # the units whose being up keeps all of this so


class Flows:
    def __init__(
        self,
        components: Components,
        sources: Array,
        ways: tuple[Array, Array],
        capacity: Array,
        demand: Array,
        failure: Array,
    ) -> None:
        network, links = components.network, components.network.links
        self.root, self.sink, self.size = len(demand), len(demand) + 1, len(demand) + 2
        scale, (forward, backward) = _TOTAL / demand.sum(), ways
        link = np.concatenate([np.flatnonzero(forward), np.flatnonzero(backward)])
        self.tail = np.concatenate([links.start[forward], links.end[backward], np.full(len(sources), self.root)])
        self.head = np.concatenate([links.end[forward], links.start[backward], sources])
        # Capacities round up and demands down, and by more, so that a capacity equal to a demand is enough.
        self.capacity = np.append(np.ceil(np.minimum(capacity[link] * scale, _TOTAL)), np.full(len(sources), _TOTAL))
        self.consumers = np.flatnonzero(demand > 0)
        self.demand = np.maximum(np.floor(demand[self.consumers] * scale * (1 - 1e-6)), 1)
        segment = np.append(
            np.where(components.node_segment >= 0, components.first_segment + components.node_segment, -1), -1
        )
        segment[~np.isin(segment, components.link_unit)] = -1
        feeds = np.where(failure[components.link_count + sources] > 0, components.link_count + sources, -1)
        self.needs = np.column_stack(
            [np.append(components.link_unit[link], feeds), segment[self.tail], segment[self.head]]
        )
        self.risk = np.append(failure, 0)[self.needs].sum(axis=1)
        self.units = components.count
        self.pendant = np.zeros(self.units, bool)
        if network.valves is None and not (feeds >= 0).any():
            vertex, ground = grounded(network, sources)
            own = np.flatnonzero(network.present & (links.kind != TIE))
            self.pendant[own] = forest(
                vertex.max() + 1, vertex[np.column_stack([links.start[own], links.end[own]])], ground
            )

    def _maximum(self, arcs: Array) -> tuple[Any, Any, Array]:
        """The capacities, the net flows, and which consumers get all that they ask."""
        tails, heads = (
            np.append(self.tail[arcs], self.consumers),
            np.append(self.head[arcs], np.full(len(self.consumers), self.sink)),
        )
        graph = sparse.csr_matrix(
            (np.append(self.capacity[arcs], self.demand), (tails.astype(np.int32), heads.astype(np.int32))),
            (self.size, self.size),
        )
        graph.data = np.minimum(graph.data, 2 * _TOTAL - 1).astype(np.int32)
        result = csgraph.maximum_flow(graph, self.root, self.sink)
        flow = sparse.csr_matrix(result.flow if hasattr(result, "flow") else result.residual)
        return graph, flow, -flow[self.sink].toarray()[0, self.consumers] >= self.demand

    def _carrying(self, arcs: Array, flow: Any) -> Array:
        """The arcs that the flow needs; of parallel ones, the most reliable."""
        arcs = arcs[np.lexsort((self.risk[arcs], self.head[arcs], self.tail[arcs]))]
        net = np.asarray(flow[self.tail[arcs], self.head[arcs]]).ravel() if len(arcs) else np.zeros(0)
        pair, before = (
            self.tail[arcs] * self.size + self.head[arcs],
            np.cumsum(self.capacity[arcs]) - self.capacity[arcs],
        )
        return arcs[before - before[np.searchsorted(pair, pair)] < net]

    def judge(self, up: Array, certain: Array) -> Verdict:
        """With the units `up` working. Those not `certain` to be up are avoided where that costs nothing."""
        usable = np.append(up, True)[self.needs].all(axis=1) & (self.tail != self.head)
        arcs = np.flatnonzero(usable)
        order, parent = csgraph.breadth_first_order(adjacency(self.size, self.tail[arcs], self.head[arcs]), self.root)
        connected = np.isin(self.consumers, order)
        safe = np.flatnonzero(usable & ((self.risk < _UNRELIABLE) | np.append(certain, True)[self.needs].all(axis=1)))
        for attempt in [safe, arcs] if len(arcs) > len(safe) > 0.8 * len(arcs) else [arcs]:
            graph, flow, met = self._maximum(attempt)
            if met[connected].all():
                break
        used, short = self._carrying(attempt, flow), np.zeros(0, int)
        if not met[connected].all():
            # A consumer is short in some maximum flow if it reaches the sink in the residual graph.
            residual = (graph.astype(np.int64) - flow) > 0
            behind, onward = csgraph.breadth_first_order(sparse.csr_matrix(residual.T), self.sink)
            short = self.consumers[connected & np.isin(self.consumers, behind)]
            used = np.concatenate(
                [
                    used,
                    arcs[(onward[self.tail[arcs]] == self.head[arcs]) | (parent[self.head[arcs]] == self.tail[arcs])],
                ]
            )
        needed = np.unique(self.needs[used])
        return Verdict(short, bool(met.all()), needed[needed >= 0])
