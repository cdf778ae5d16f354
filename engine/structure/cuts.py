"""Minimal paths and minimal cuts, as sets of units, and the Esary-Proschan bounds that follow from them."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from itertools import product

import numpy as np

from ..arrays import Floats
from .chains import Chains, Units
from .deadline import Deadline, OutOfTime
from .isolation import Isolation
from .system import ROOT, System, arcs_into

MOST_LISTED = 20_000


def way_back(
    into: list[list[tuple[int, int]]], start: int, goals: Collection[int], out: Collection[int]
) -> list[tuple[int, int]] | None:
    """Search backward along the arcs from `start` to the nearest of `goals`, avoiding the units `out`.

    Returns the path as (vertex, unit) steps from the goal, or None if there is no path.
    """
    came: dict[int, tuple[int, int]] = {start: (start, -1)}
    queue = [start]
    for vertex in queue:
        if vertex in goals:
            steps = []
            while vertex != start:
                steps.append((vertex, came[vertex][1]))
                vertex = came[vertex][0]
            return steps
        for tail, unit in into[vertex]:
            if tail not in came and unit not in out:
                came[tail] = (vertex, unit)
                queue.append(tail)
    return None


def _chain_cuts(
    chains: Chains, order: int, smaller: list[frozenset[int]], deadline: Deadline
) -> Iterator[frozenset[int]]:
    """The minimal cuts of exactly `order` chains.

    Every cut holds a chain of any one path, so the search branches on those.
    """
    system = chains.system
    stack: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(), frozenset())]
    while stack:
        deadline.check()
        out, spared = stack.pop()
        steps = way_back(chains.into, chains.target, (ROOT,), out)
        choices = [unit for unit in dict.fromkeys(unit for _, unit in steps or ()) if unit >= 0 and unit not in spared]
        if len(out) + 1 < order:
            stack += [(out | {unit}, spared.union(choices[:i])) for i, unit in enumerate(choices)]
        elif choices:
            isolation = Isolation(system.keeping(~np.isin(system.unit, list(out))))
            cuts = (out | {unit} for unit in choices if len(isolation.nodes(unit)))
            yield from (cut for cut in cuts if not any(other <= cut for other in smaller))


def minimal_cuts(chains: Chains, most: int, deadline: Deadline) -> tuple[list[Units], int]:
    """Return the minimal cuts of up to `most` units, and the size up to which the list is complete."""
    found: list[frozenset[int]] = []
    cuts: list[Units] = []
    for order in range(1, most + 1):
        try:
            for cut in _chain_cuts(chains, order, found.copy(), deadline):
                found.append(cut)
                for units in product(*(chains.units[chain] for chain in cut)):
                    if len(cuts) == MOST_LISTED:
                        raise OutOfTime
                    cuts.append(tuple(sorted(units)))
        except OutOfTime:
            return cuts, order - 1
    return cuts, most


def minimal_paths(chains: Chains, most: int, deadline: Deadline) -> tuple[list[Units], bool]:
    """Up to `most` minimal paths, short ones first at each branching, and whether that is all of them."""
    paths: dict[frozenset[int], None] = {}
    stack: list[tuple[int, frozenset[int], frozenset[int]]] = [(chains.target, frozenset([chains.target]), frozenset())]
    every = frozenset(range(len(chains.units)))
    # Where some arcs never fail, as the valves between segments, a simple path can hold a unit that it does not need.
    shortcuts = bool((chains.system.unit < 0).any() or chains.system.scattered)
    try:
        while stack:
            deadline.check()
            vertex, visited, used = stack.pop()
            if shortcuts:
                shortest = way_back(chains.into, chains.target, (vertex,), every - used) or []
                if used - {unit for _, unit in shortest}:
                    continue
            if vertex != ROOT:
                hops = _hops(chains, visited)
                onward = sorted(
                    ((hops[tail], tail, unit) for tail, unit in chains.into[vertex] if tail in hops), reverse=True
                )
                stack += [(tail, visited | {tail}, used | {unit} - {-1}) for _, tail, unit in onward]
            elif not shortcuts or all(
                way_back(chains.into, chains.target, (ROOT,), every - used | {unit}) is None for unit in used
            ):
                if used not in paths and len(paths) == most:
                    raise OutOfTime
                paths[used] = None
        whole = True
    except OutOfTime:
        whole = False
    return [tuple(sorted(unit for chain in path for unit in chains.units[chain])) for path in paths], whole


def _hops(chains: Chains, avoided: frozenset[int]) -> dict[int, int]:
    hops = {ROOT: 0}
    queue = [ROOT]
    for vertex in queue:
        for head, _ in chains.onward[vertex]:
            if head not in hops and head not in avoided:
                hops[head] = hops[vertex] + 1
                queue.append(head)
    return hops


def upper_bound(paths: list[Units], failure: Floats) -> float:
    """Return the upper bound that takes the paths as parallel (Guzynin and Guzynin, eq. 7). It needs all the paths."""
    return 1 - math.prod(1 - math.prod(1 - failure[unit] for unit in path) for path in paths)


def lower_bound(cuts: list[Units], failure: Floats) -> float:
    """Return the lower bound that takes the cuts as in series (Guzynin and Guzynin, eq. 9). It needs all the cuts."""
    return math.prod(1 - math.prod(failure[unit] for unit in cut) for cut in cuts)


def _degrees(system: System) -> list[int]:
    """Return the number of units that meet at each vertex. An arc that never fails counts as a unit of its own."""
    edge = np.where(system.unit < 0, -1 - np.arange(len(system.unit)), system.unit)
    meetings = np.column_stack([np.append(system.tail, system.head), np.tile(edge, 2)])
    return np.bincount(np.unique(meetings, axis=0)[:, 0]).tolist()


def smallest_cuts(system: System, most: int, deadline: Deadline) -> tuple[Floats, int]:
    """Return the size of the smallest minimal cut that holds each unit, and the size that was searched in full.

    The cuts of all nodes count. The size is NaN for a unit that is in no cut of up to `most` units.
    """
    system = system.supplied()
    order = np.where(Isolation(system).total(np.ones(len(system.vertex))) > 0, 1.0, np.nan)
    into = arcs_into(system)
    degree = _degrees(system)

    def completes(tail: int, head: int, out: frozenset[int], more: int) -> bool:
        """Return whether `more` further failures can cut `head` off while `tail` stays supplied.

        The arc from `tail` to `head` is then part of a minimal cut, as putting it back would supply `head`.
        """
        deadline.check()
        steps = way_back(into, head, (ROOT, tail), out)
        if steps is None:
            return bool(system.reached(~np.isin(np.arange(system.units), list(out)))[tail])
        # Along an unbranched run, one unit does what any other would.
        choices = [
            unit
            for i, (vertex, unit) in enumerate(steps)
            if unit >= 0 and (i == 0 or degree[vertex] != 2 or steps[i - 1][1] < 0 or system.scattered)
        ]
        return more > 0 and any(completes(tail, head, out | {unit}, more - 1) for unit in reversed(choices))

    for size in range(2, most + 1):
        try:
            for tail, head, unit in zip(system.tail.tolist(), system.head.tolist(), system.unit.tolist()):
                if unit >= 0 and np.isnan(order[unit]) and completes(tail, head, frozenset([unit]), size - 1):
                    order[unit] = size
        except OutOfTime:
            return order, size - 1
    return order, most
