"""Which nodes each single failure cuts off, for all units at once, from the dominator tree."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, adjacency, places_of, sums
from .system import ROOT, System


def dominators(size: int, tails: Indices, heads: Indices) -> tuple[list[int], list[int]]:
    """The vertices that the root reaches, in depth-first order, and each one's immediate dominator as a place in it.

    Semi-NCA (Georgiadis 2005). networkx's method is quadratic on long loops, and a city has many.
    These are hot loops, so they stay in one piece, on plain lists.
    """
    out = adjacency(size, tails, heads)
    into = adjacency(size, heads, tails)
    starts = out.indptr.tolist()
    targets = out.indices.tolist()
    order: list[int] = []
    place = [-1] * size
    parent = []
    stack = [(ROOT, 0)]
    while stack:
        vertex, source = stack.pop()
        if place[vertex] < 0:
            here = place[vertex] = len(order)
            order.append(vertex)
            parent.append(source)
            stack += [(other, here) for other in targets[starts[vertex] : starts[vertex + 1]] if place[other] < 0]
    starts = into.indptr.tolist()
    sources = np.array(place)[into.indices].tolist()
    semi = list(range(len(order)))
    ancestor = parent.copy()
    lowest = semi.copy()
    for w in range(len(order) - 1, 0, -1):
        best = w
        for v in sources[starts[order[w]] : starts[order[w] + 1]]:
            if v > w:
                path = []
                u = v
                while ancestor[u] > w:
                    path.append(u)
                    u = ancestor[u]
                for x in reversed(path):
                    if lowest[u] < lowest[x]:
                        lowest[x] = lowest[u]
                    ancestor[x] = ancestor[u]
                    u = x
                v = lowest[v]
            if 0 <= v < best:
                best = v
        semi[w] = lowest[w] = best
    for w in range(1, len(order)):
        while parent[w] > semi[w]:
            parent[w] = parent[parent[w]]
    return order, parent


def _subtrees(size: int, tails: Indices, heads: Indices) -> tuple[Indices, Indices]:
    """For each vertex, where those that it dominates begin and end in a preorder of the dominator tree; or -1."""
    order, dominator = dominators(size, tails, heads)
    count = [1] * len(order)
    for w in range(len(order) - 1, 0, -1):
        count[dominator[w]] += count[w]
    first = [0] * len(order)
    used = [1] * len(order)
    for w in range(1, len(order)):
        first[w] = first[dominator[w]] + used[dominator[w]]
        used[dominator[w]] += count[w]
    begin, end = np.full((2, size), -1)
    begin[order] = first
    end[order] = np.add(first, count)
    return begin, end


class Isolation:
    """The nodes that each unit cuts off.

    The nodes are ordered so that those of each unit lie side by side. No table of nodes by units is needed.
    """

    def __init__(self, system: System) -> None:
        # Each unit becomes a vertex in the middle of its arcs.
        middle = (system.unit >= 0) & ~np.isin(system.unit, system.scattered)
        via = system.size + system.unit[middle]
        tails = np.concatenate([system.tail[~middle], system.tail[middle], via])
        heads = np.concatenate([system.head[~middle], via, system.head[middle]])
        begin, end = _subtrees(system.size + system.units, tails, heads)
        position = begin[system.vertex]
        self.unit_count = system.units
        self.supplied: Mask = position >= 0  # over the nodes
        self._nodes = np.flatnonzero(self.supplied)[np.argsort(position[self.supplied], kind="stable")]
        self._place = places_of(self._nodes, len(self.supplied))
        # Over the units: each cuts off `_nodes[low:high]`.
        self._low = np.searchsorted(position[self._nodes], begin[system.size :])
        self._high = np.searchsorted(position[self._nodes], end[system.size :])
        searched: dict[int, tuple[int, ...]] = {unit: (unit,) for unit in system.scattered}
        searched.update(enumerate(system.unions, system.units - len(system.unions)))
        self._others = {
            unit: np.flatnonzero(self.supplied & ~system.reached(~np.isin(np.arange(system.units), out))[system.vertex])
            for unit, out in searched.items()
        }

    def nodes(self, unit: int) -> Indices:
        """Return the nodes that the unit cuts off."""
        return self._others[unit] if unit in self._others else self._nodes[self._low[unit] : self._high[unit]]

    def total(self, weights: Floats) -> Floats:
        """For each unit, the sum of `weights` over the nodes that it cuts off."""
        running = np.concatenate([[0], np.cumsum(weights[self._nodes])])
        totals = (running[self._high] - running[self._low]).astype(float)
        for unit, nodes in self._others.items():
            totals[unit] = weights[nodes].sum()
        return totals

    def onto_nodes(self, values: Floats) -> Floats:
        """For each node, the sum of `values` over the units that cut it off."""
        cutting = self._high > self._low
        count = len(self._nodes) + 1

        def running(amounts: Floats) -> Floats:
            steps = sums(self._low[cutting], amounts, count) - sums(self._high[cutting], amounts, count)
            return np.cumsum(steps)[:-1]

        cut_by_any = running(np.ones(cutting.sum())) > 0  # elsewhere the running sum leaves rounding in place of 0
        totals = np.zeros(len(self.supplied))
        totals[self._nodes] = np.where(cut_by_any, running(values[cutting]), 0)
        for unit, nodes in self._others.items():
            totals[nodes] += values[unit]
        return totals

    def cuts(self, units: Indices, nodes: Indices) -> Mask:
        """Return, for each pair of a unit and a node, whether the unit cuts the node off."""
        place = self._place[nodes]
        found = (self._low[units] <= place) & (place < self._high[units])
        for unit, cut_off in self._others.items():
            found[units == unit] = np.isin(nodes[units == unit], cut_off)
        return found

    def first(self, units: Indices) -> Indices:
        """For each node, the place in `units` of the first that cuts it off, or -1."""
        found = np.full(len(self.supplied), -1)
        for place, unit in reversed(list(enumerate(units.tolist()))):
            found[self.nodes(unit)] = place
        return found
