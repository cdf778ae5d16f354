"""What is cut off by shutting one segment, or several together."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ..arrays import Floats, Indices, Mask, groups
from ..progress import Progress
from .components import Components
from .isolation import Isolation
from .system import ROOT, arcs_into, build_system


class ShutOffs:
    """The nodes and the demand that shut segments cut off.

    Any segment can be shut here, even one that holds only a pump or a node. A pump never fails by itself.
    """

    def __init__(self, components: Components, sources: Indices, ways: tuple[Mask, Mask], demand: Floats) -> None:
        self._first = components.first_segment
        self._demand = demand
        self.components = Components(components.network, every_segment=True)
        self._system = system = build_system(self.components, sources, *ways).supplied()
        self.isolation = Isolation(system)
        self.supplied = self.isolation.supplied
        self._vertex_demand = np.bincount(system.vertex, demand, system.size).tolist()
        self._nodes_at = {vertex: nodes.tolist() for vertex, nodes in groups(system.vertex).items()}
        self._into = arcs_into(system)
        self._onward = arcs_into(system.reversed())
        self._heads: dict[int, list[int]] = {}
        for head, unit in zip(system.head.tolist(), system.unit.tolist()):
            self._heads.setdefault(unit, []).append(head)
        self._hops = {ROOT: 0}
        queue = [ROOT]
        for vertex in queue:
            for head, _ in self._onward[vertex]:
                if head not in self._hops:
                    self._hops[head] = self._hops[vertex] + 1
                    queue.append(head)

    def alone(self) -> Floats:
        """Return the demand that each segment cuts off when it alone is shut."""
        return self.isolation.total(self._demand)[self._first :]

    def together(self, pairs: Indices, progress: Progress) -> Floats:
        """Return the demand that each pair of segments cuts off when both are shut."""
        lost = np.empty(len(pairs))
        for index, pair in enumerate(pairs.tolist()):
            if index % 64 == 0:
                progress.advance(index / len(pairs))
            lost[index] = sum(self._vertex_demand[vertex] for vertex in self._dry(pair))
        return lost

    def dry_nodes(self, segments: Collection[int]) -> Indices:
        nodes = (node for vertex in self._dry(segments) for node in self._nodes_at.get(vertex, ()))
        return np.fromiter(nodes, np.int32)

    def _dry(self, segments: Collection[int]) -> set[int]:
        """Return the vertices that these segments cut off.

        The search stays near the segments, because a vertex that is nearer to the root than they are is still supplied.
        """
        out = {self._first + segment for segment in segments}
        suspects = [head for unit in out for head in self._heads.get(unit, ())]
        nearest = min((self._hops[vertex] for vertex in suspects), default=0)
        dry: set[int] = set()
        supplied: set[int] = set()
        for suspect in suspects:
            if suspect in dry or suspect in supplied:
                continue
            seen = {suspect}
            queue = [suspect]
            for vertex in queue:
                if vertex in supplied or self._hops[vertex] < nearest:
                    supplied.add(suspect)
                    break
                for tail, unit in self._into[vertex]:
                    if tail not in seen and tail not in dry and unit not in out:
                        seen.add(tail)
                        queue.append(tail)
            else:
                dry |= seen
                suspects += [head for vertex in seen for head, _ in self._onward[vertex] if head not in dry]
        return dry
