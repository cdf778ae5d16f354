"""The order in which the dynamic programme eliminates vertices."""

from __future__ import annotations

import heapq
from collections import deque
from collections.abc import Iterable

from ...progress import Progress

Order = list[tuple[int, set[int]]]  # each vertex, with its neighbours at the time that it goes


def _fill_in(neighbours: dict[int, set[int]], vertex: int) -> int:
    """Return twice the number of pairs of its neighbours that are not yet joined, or a bound if there are many."""
    around = neighbours[vertex]
    degree = len(around)
    if degree > 12:
        return degree * degree
    joined = sum(len(around & neighbours[other]) for other in around)
    return degree * (degree - 1) - joined


def elimination_order(scopes: Iterable[Iterable[int]], progress: Progress) -> Order:
    """Return the order in which to eliminate the vertices.

    Vertices with one or two neighbours go first, which makes the tree, series and parallel reductions. The rest go by
    minimum fill-in, or by degree where there are many neighbours.
    """
    neighbours: dict[int, set[int]] = {}
    for scope in scopes:
        for vertex in scope:
            neighbours.setdefault(vertex, set()).update(scope)
    for vertex, around in neighbours.items():
        around.discard(vertex)
    order = []

    def eliminate(vertex: int) -> set[int]:
        around = neighbours.pop(vertex)
        order.append((vertex, around))
        for other in around:
            theirs = neighbours[other]
            theirs |= around
            theirs.discard(other)
            theirs.discard(vertex)
        return around

    for most in (1, 2):
        queue = deque(vertex for vertex, around in neighbours.items() if len(around) <= most)
        while queue:
            vertex = queue.popleft()
            if vertex in neighbours and len(neighbours[vertex]) <= most:
                queue.extend(other for other in eliminate(vertex) if len(neighbours[other]) <= most)

    def rank(vertex: int) -> tuple[int, int, int]:
        return _fill_in(neighbours, vertex), len(neighbours[vertex]), vertex

    ranks = {vertex: rank(vertex) for vertex in neighbours}
    heap = sorted(ranks.values())
    while heap:
        best = heapq.heappop(heap)
        if best[2] in neighbours and ranks[best[2]] == best:
            progress.check()
            for other in eliminate(best[2]):
                ranks[other] = rank(other)
                heapq.heappush(heap, ranks[other])
    return order


def slots(order: Order) -> dict[int, int]:
    """A small number from 1 for each vertex, different for any two that share a table. Slot 0 is the root's."""
    slot: dict[int, int] = {}
    for vertex, around in reversed(order):
        taken = {slot[other] for other in around}
        slot[vertex] = next(free for free in range(1, len(taken) + 2) if free not in taken)
    return slot
