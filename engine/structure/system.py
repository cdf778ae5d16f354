"""The stochastic graph that every structural method works on: arcs from one root, each in the unit that can fail it."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, pieces, reached
from ..network.model import TIE, Network
from ..settings import Direction
from .components import Components

ROOT = 0


@dataclass(frozen=True)
class System:
    size: int
    tail: Array
    head: Array
    unit: Array  # -1 for an arc that never fails
    units: int
    vertex: Array  # of each node
    scattered: tuple[int, ...] = ()  # the units whose arcs lie in several places

    def reached(self, up: Array = None) -> Array:
        """The vertices connected to the root, given which units are up."""
        use = slice(None) if up is None else np.append(up, True)[self.unit]
        return reached(self.size, self.tail[use], self.head[use], ROOT)

    def keeping(self, arcs: Array) -> System:
        return dataclasses.replace(self, tail=self.tail[arcs], head=self.head[arcs], unit=self.unit[arcs])

    def reversed(self) -> System:
        return dataclasses.replace(self, tail=self.head, head=self.tail)

    def fed(self) -> System:
        """Without the arcs that no water can reach."""
        return self.keeping(self.reached()[self.tail])

    def with_perfect(self, perfect: Array) -> System:
        return dataclasses.replace(self, unit=np.where(np.append(perfect, True)[self.unit], -1, self.unit))


def passable(network: Network, direction: int, flow: Array = None) -> tuple[Array, Array]:
    """Whether water can pass each link from start to end, and from end to start."""
    present, tie = network.present, network.links.kind == TIE
    if direction == Direction.TWO_WAY:
        return present, present
    if direction == Direction.AS_DIGITISED:
        return present, present & tie
    forward, backward = present, present & ~network.one_way
    if direction == Direction.AS_FLOWING:  # a link that stands still keeps both of its ways
        moving = (np.abs(flow) > 1e-6 * np.abs(flow).max()) & backward & ~tie
        return forward & ~(moving & (flow < 0)), backward & ~(moving & (flow > 0))
    return forward, backward


def build_system(components: Components, sources: Array, forward: Array, backward: Array) -> System:
    """A segment's nodes become an entry and an exit vertex, with an arc between that fails with the segment."""
    network = components.network
    links, nodes = network.links, components.node_count
    unit, gates = components.link_unit.copy(), np.zeros((0, 3), int)
    entry = leave = 1 + np.arange(nodes)
    if network.valves is not None:
        plain = (unit < 0) | (unit >= components.first_segment)
        inside = plain & forward & backward & ~components.valved.any(axis=1)
        part = pieces(nodes, links.start[inside], links.end[inside])
        gate = np.zeros(part.max() + 1, int)
        gate[part] = components.first_segment + components.node_segment
        gated = np.isin(gate, unit) | components.every_segment
        entry, leave = 1 + part, 1 + np.where(gated, len(gate) + np.cumsum(gated) - 1, np.arange(len(gate)))[part]
        gates = np.unique(np.column_stack([entry, leave, gate[part]])[gated[part]], axis=0).reshape(-1, 3)
        unit[plain & ~components.valved.all(axis=1)] = -1
        forward, backward = forward & ~inside, backward & ~inside
    feeds = np.column_stack([np.full(len(sources), ROOT), entry[sources], components.link_count + sources])
    ahead = np.column_stack([leave[links.start], entry[links.end], unit])[forward]
    back = np.column_stack([leave[links.end], entry[links.start], unit])[backward]
    arcs = np.concatenate([feeds, gates, ahead, back])
    tail, head, unit = arcs[arcs[:, 0] != arcs[:, 1]].T
    gate_units, gate_counts = np.unique(gates[:, 2], return_counts=True)
    return System(
        int(leave.max()) + 1, tail, head, unit, components.count, leave, tuple(gate_units[gate_counts > 1].tolist())
    )
