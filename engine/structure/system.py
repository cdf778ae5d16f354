"""The graph that every structural method works on. Its arcs lead from one root, and each fails with its unit."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, pieces, reached, with_blank
from ..catalogue.settings.structure import Direction
from ..network.model import TIE, Network
from .components import Components

ROOT = 0


@dataclass(frozen=True)
class System:
    """A directed graph whose arcs fail with their units. The vertex ROOT supplies the sources."""

    size: int  # the number of vertices
    tail: Indices  # over the arcs: a vertex
    head: Indices  # over the arcs: a vertex
    unit: Indices  # over the arcs; -1 for one that never fails
    units: int
    vertex: Indices  # over the nodes
    scattered: tuple[int, ...] = ()  # the units whose arcs lie in several places
    unions: tuple[tuple[int, ...], ...] = ()  # the last units have no arcs, and each stands for some others

    def reached(self, up: Mask | None = None) -> Mask:
        """The vertices connected to the root, given which units are up."""
        use = slice(None) if up is None else with_blank(up, True)[self.unit]
        return reached(self.size, self.tail[use], self.head[use], ROOT)

    def reached_in_each(self, states: Mask) -> Mask:
        """A row of `reached` for each row of `states`. One search covers a copy of the graph for each state."""
        count = len(states)
        state, arc = np.nonzero(np.column_stack([states, np.ones(count, bool)])[:, self.unit])
        tails = np.append(self.tail[arc] + state * self.size, np.full(count, ROOT))
        heads = np.append(self.head[arc] + state * self.size, ROOT + np.arange(count) * self.size)
        return reached(count * self.size, tails, heads, ROOT).reshape(count, self.size)

    def supplied_nodes(self) -> Mask:
        """The nodes that water reaches with nothing out."""
        return self.reached()[self.vertex]

    def keeping(self, arcs: Mask) -> System:
        return dataclasses.replace(self, tail=self.tail[arcs], head=self.head[arcs], unit=self.unit[arcs])

    def reversed(self) -> System:
        return dataclasses.replace(self, tail=self.head, head=self.tail)

    def supplied(self) -> System:
        """Return the system without the arcs that no water can reach."""
        return self.keeping(self.reached()[self.tail])

    def with_perfect(self, perfect: Mask) -> System:
        """Return the system in which the `perfect` units never fail."""
        return dataclasses.replace(self, unit=np.where(with_blank(perfect, True)[self.unit], -1, self.unit))


def passable(network: Network, direction: int, flow: Floats | None = None) -> tuple[Mask, Mask]:
    """Return whether water can pass each link forward, and whether backward. Give `flow` only with AS_FLOWING."""
    present = network.present
    tie = network.links.kind == TIE
    if direction == Direction.TWO_WAY:
        return present, present
    if direction == Direction.AS_DIGITISED:
        return present, present & tie
    forward = present
    backward = present & ~network.one_way
    if flow is not None:  # a link that stands still keeps both of its ways
        moving = (np.abs(flow) > 1e-6 * np.abs(flow).max()) & backward & ~tie
        return forward & ~(moving & (flow < 0)), backward & ~(moving & (flow > 0))
    return forward, backward


class _Gates(NamedTuple):
    """The gates of the segments.

    Each part of a segment has an entry and an exit vertex. Its gate is the arc between them, which fails with the
    segment.
    """

    entry: Indices  # over the nodes: the vertex at which water arrives
    leave: Indices  # over the nodes: the vertex from which it goes on
    arcs: Indices  # (gates, 3): tail, head and unit
    inside: Mask  # over the links: those that vanish within a part
    unit: Indices  # over the links: the unit of its arcs


def _gates(components: Components, two_way: Mask) -> _Gates:
    links = components.network.links
    unit = components.link_unit
    if components.network.valves is None:
        vertex = 1 + np.arange(components.node_count)
        return _Gates(vertex, vertex, np.zeros((0, 3), int), np.zeros(len(links), bool), unit)
    plain = (unit < 0) | (unit >= components.first_segment)
    inside = plain & two_way & ~components.valved.any(axis=1)
    part = pieces(components.node_count, links.start[inside], links.end[inside])
    part_count = part.max() + 1
    part_unit = np.zeros(part_count, int)
    part_unit[part] = components.first_segment + components.node_segment
    in_unions = [member for union in components.unions for member in union]
    gated = np.isin(part_unit, np.append(unit, in_unions)) | components.every_segment
    entry = 1 + np.arange(part_count)
    leave = np.where(gated, part_count + np.cumsum(gated), entry)
    arcs = np.column_stack([entry, leave, part_unit])[gated]
    # A pipe that is open to a node fails through that node's gate.
    through_gate = plain & ~components.valved.all(axis=1)
    return _Gates(entry[part], leave[part], arcs, inside, np.where(through_gate, -1, unit))


def build_system(components: Components, sources: Indices, forward: Mask, backward: Mask) -> System:
    """Return the graph of a network's units. `forward` and `backward` are over the links, as `passable` gives them."""
    links = components.network.links
    gates = _gates(components, forward & backward)
    feeds = np.column_stack([np.full(len(sources), ROOT), gates.entry[sources], components.link_count + sources])
    ahead = np.column_stack([gates.leave[links.start], gates.entry[links.end], gates.unit])[forward & ~gates.inside]
    back = np.column_stack([gates.leave[links.end], gates.entry[links.start], gates.unit])[backward & ~gates.inside]
    arcs = np.concatenate([feeds, gates.arcs, ahead, back])
    tail, head, unit = arcs[arcs[:, 0] != arcs[:, 1]].T
    gate_units, gate_counts = np.unique(gates.arcs[:, 2], return_counts=True)
    scattered = tuple(gate_units[gate_counts > 1].tolist())
    size = int(gates.leave.max()) + 1
    return System(size, tail, head, unit, components.count, gates.leave, scattered, components.unions)


def arcs_into(system: System) -> list[list[tuple[int, int]]]:
    """Return, for each vertex, the (tail, unit) of each arc that leads to it."""
    into: list[list[tuple[int, int]]] = [[] for _ in range(system.size)]
    for tail, head, unit in zip(system.tail.tolist(), system.head.tolist(), system.unit.tolist()):
        into[head].append((tail, unit))
    return into
