"""Which nodes each single failure cuts off, for all units at once, from the dominator tree."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, adjacency
from .system import ROOT, System


def dominators(size: int, tails: Array, heads: Array) -> tuple[list[int], list[int]]:
    """The vertices that the root reaches, in depth-first order, and each one's immediate dominator as a place in it.

    Semi-NCA (Georgiadis 2005). networkx's method is quadratic on long loops, and a city has many.
    """
    out, into = adjacency(size, tails, heads), adjacency(size, heads, tails)
    starts, targets = out.indptr.tolist(), out.indices.tolist()
    order: list[int] = []
    place, parent, stack = [-1] * size, [], [(ROOT, 0)]
    while stack:
        vertex, source = stack.pop()
        if place[vertex] < 0:
            here = place[vertex] = len(order)
            order.append(vertex)
            parent.append(source)
            stack += [(other, here) for other in targets[starts[vertex] : starts[vertex + 1]] if place[other] < 0]
    starts, sources = into.indptr.tolist(), np.array(place)[into.indices].tolist()
    semi, ancestor = list(range(len(order))), parent.copy()
    lowest = semi.copy()
    for w in range(len(order) - 1, 0, -1):
        best = w
        for v in sources[starts[order[w]] : starts[order[w] + 1]]:
            if v > w:
                path, u = [], v
                while ancestor[u] > w:
                    path.append(u)
                    u = ancestor[u]
                for x in reversed(path):
                    if lowest[u] < lowest[x]:
                        lowest[x] = lowest[u]
                    ancestor[x], u = ancestor[u], x
                v = lowest[v]
            if 0 <= v < best:
                best = v
        semi[w] = lowest[w] = best
    for w in range(1, len(order)):
        while parent[w] > semi[w]:
            parent[w] = parent[parent[w]]
    return order, parent


class Isolation:
    """The nodes that a unit cuts off lie side by side in one ordering, so no table of nodes by units is held."""

    def __init__(self, system: System) -> None:
        # Each unit becomes a vertex in the middle of its arcs.
        middle = (system.unit >= 0) & ~np.isin(system.unit, system.scattered)
        via = system.size + system.unit[middle]
        tails = np.concatenate([system.tail[~middle], system.tail[middle], via])
        heads = np.concatenate([system.head[~middle], via, system.head[middle]])
        order, dominator = dominators(system.size + system.units, tails, heads)
        size, first, used = [1] * len(order), [0] * len(order), [1] * len(order)
        for w in range(len(order) - 1, 0, -1):
            size[dominator[w]] += size[w]
        for w in range(1, len(order)):
            first[w] = first[dominator[w]] + used[dominator[w]]
            used[dominator[w]] += size[w]
        begin, end = np.full((2, system.size + system.units), -1)
        begin[order], end[order] = first, np.add(first, size)
        position = begin[system.vertex]
        self.fed = position >= 0
        self._nodes = np.flatnonzero(self.fed)[np.argsort(position[self.fed], kind="stable")]
        self._low, self._high = (np.searchsorted(position[self._nodes], edge[system.size :]) for edge in (begin, end))
        self._others = {
            unit: np.flatnonzero(self.fed & ~system.reached(np.arange(system.units) != unit)[system.vertex])
            for unit in system.scattered
        }

    def nodes(self, unit: int) -> Array:
        return self._others[unit] if unit in self._others else self._nodes[self._low[unit] : self._high[unit]]

    def total(self, weights: Array) -> Array:
        """For each unit, the sum of `weights` over the nodes that it cuts off."""
        running = np.concatenate([[0], np.cumsum(weights[self._nodes])])
        totals = (running[self._high] - running[self._low]).astype(float)
        for unit, nodes in self._others.items():
            totals[unit] = weights[nodes].sum()
        return totals

    def spread(self, values: Array) -> Array:
        """For each node, the sum of `values` over the units that cut it off."""
        cutting, count = self._high > self._low, len(self._nodes) + 1

        def running(weights: Array) -> Array:
            return np.cumsum(
                np.bincount(self._low[cutting], weights, count) - np.bincount(self._high[cutting], weights, count)
            )[:-1]

        sums = np.zeros(len(self.fed))
        sums[self._nodes] = np.where(running(None) > 0, running(values[cutting]), 0)
        for unit, nodes in self._others.items():
            sums[nodes] += values[unit]
        return sums
