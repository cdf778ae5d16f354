"""The system as one target sees it, made smaller for the search for paths and cuts."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from itertools import product

import numpy as np

from ..arrays import reached
from .system import ROOT, System, arcs_into

Units = tuple[int, ...]
_Arc = tuple[int, int, Units]  # tail, head, and the units along it


def _useful_arcs(system: System, target: int) -> list[_Arc]:
    """The arcs that can lie on a minimal path to the target."""
    leads_on = reached(system.size, system.head, system.tail, target)[system.head] & (system.tail != target)
    always_supplied = system.head[(system.tail == ROOT) & (system.unit < 0)]
    needless = np.isin(system.head, always_supplied) & (system.tail != ROOT)
    rows = np.column_stack([system.tail, system.head, system.unit])[leads_on & ~needless]
    return [(tail, head, (unit,) if unit >= 0 else ()) for tail, head, unit in rows.tolist()]


def _merged(useful: list[_Arc], target: int) -> list[_Arc]:
    """Remove each vertex that is a dead end or lies on an unbranched run, and join the arcs through it."""
    arcs = dict(enumerate(useful))
    touching: dict[int, set[int]] = defaultdict(set)
    for index, (tail, head, _) in arcs.items():
        touching[tail].add(index)
        touching[head].add(index)
    places = {(frozenset((tail, head)), units) for tail, head, units in useful if units}
    # A unit that lies in several places would end up in several chains.
    apart = {units for units, count in Counter(units for _, units in places).items() if count > 1}
    queue = deque(touching)
    fresh = len(arcs)
    while queue:
        vertex = queue.popleft()
        if vertex in (ROOT, target) or not 0 < len(touching[vertex]) <= 4:
            continue
        own = [arcs[index] for index in touching[vertex]]
        sides = {(tail + head - vertex, frozenset(units)) for tail, head, units in own}
        if len(sides) > 2 or any(units in apart for _, _, units in own):
            continue
        for index in list(touching[vertex]):
            for end in arcs.pop(index)[:2]:
                touching[end].discard(index)
        for (start, into, first), (out, end, second) in product(own, own):
            if into == out == vertex and start != end:
                arcs[fresh] = (start, end, first + second)
                touching[start].add(fresh)
                touching[end].add(fresh)
                fresh += 1
        queue.extend({neighbour for neighbour, _ in sides})
    return [(tail, head, tuple(sorted(units))) for tail, head, units in arcs.values()]


class Chains:
    """The system of one target, without dead ends, and with each unbranched run of units merged into a chain.

    The chains are the units of `system`. A path holds all of a chain's units or none. A minimal cut holds at most one.
    """

    def __init__(self, system: System, target: int) -> None:
        arcs = _merged(_useful_arcs(system.supplied(), target), target)
        self.units = list(dict.fromkeys(units for _, _, units in arcs if units))  # over the chains
        chain_of = {units: chain for chain, units in enumerate(self.units)}
        vertices = dict.fromkeys([ROOT, target, *(end for arc in arcs for end in arc[:2])])
        vertex_of = {old: new for new, old in enumerate(vertices)}
        self.target = vertex_of[target]
        self.system = System(
            size=len(vertices),
            tail=np.array([vertex_of[tail] for tail, _, _ in arcs], int),
            head=np.array([vertex_of[head] for _, head, _ in arcs], int),
            unit=np.array([chain_of.get(units, -1) for _, _, units in arcs], int),
            units=len(self.units),
            vertex=np.array([self.target]),
            scattered=tuple(chain_of[unit,] for unit in system.scattered if (unit,) in chain_of),
        )
        self.into = arcs_into(self.system)
        self.onward = arcs_into(self.system.reversed())

    def largest_cut(self) -> int:
        """Return an upper bound on the size of a minimal cut, which is the number of loops plus one."""
        system = self.system
        if system.scattered:
            return min(system.units, len(system.unit))
        edges = system.units + int((system.unit < 0).sum())
        return min(system.units, edges - system.size + 2)
