"""The probability of sufficient supply in a capacitated network (Wagner et al. 1988).

In a small network, every state is enumerated. In a larger one, the states are split into boxes. In a box, some units
are up, some are down, and the rest are free. One maximum flow settles the part of a box in which every unit that the
flow uses is up. The rest splits into one box for each of those units. The likeliest box goes first, so that the gap
between the bounds shrinks fastest.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, sums
from ..progress import Progress
from .capacity import Flows
from .deadline import Deadline, OutOfTime

# The limits of enumeration, whose work doubles with each unit and each node.
MOST_UNITS = 20
MOST_NODES = 16
MOST_TOGETHER = 31


@dataclass
class Tally:
    """The probabilities found so far.

    `feasible` and `short` are settled. `open_feasible` and `open_short` are what the unsettled boxes could add.
    """

    short: Floats  # over the nodes
    essential: Floats  # over the units: 1, 0, or NaN if not settled
    feasible: float = 0.0
    open_feasible: float = 0.0
    open_short: float = 0.0
    supports: list[frozenset[int]] = field(default_factory=list)
    complete: bool = True
    with_cut_offs: bool = False  # whether `short` also counts the states in which a node is cut off


class _Box(NamedTuple):
    """A box of states. Its child i has the first i units of `branch` up, and the next one down."""

    parent: _Box | None
    place: int
    branch: Indices  # over the children: a unit
    feasible: bool
    chances: Floats  # over the children
    waiting: list[int]


def _states(box: _Box | None, place: int, units: int) -> tuple[Mask, Mask]:
    up = np.ones(units, bool)
    certain = np.zeros(units, bool)
    while box is not None:
        up[box.branch[place]] = False
        certain[box.branch[:place]] = True
        place = box.place
        box = box.parent
    return up, certain


def _search(flows: Flows, failure: Floats, deadline: Deadline) -> Tally:
    tally = Tally(np.zeros(flows.root), np.zeros(flows.units))
    heap: list[tuple[bool, float, int, _Box]] = []
    ticket = count()

    def queue(box: _Box) -> None:
        if box.waiting:  # single failures go first: they tell which links are essential
            heapq.heappush(heap, (box.parent is not None, -box.chances[box.waiting[-1]], next(ticket), box))

    def settle(parent: _Box | None, place: int, chance: float) -> bool:
        up, certain = _states(parent, place, flows.units)
        verdict = flows.judge(up, certain)
        free = verdict.support[~certain[verdict.support]]
        if verdict.feasible:
            tally.feasible += chance * np.prod(1 - failure[free])
        if parent is None:
            tally.essential[free] = np.where(flows.pendant[free], 1, np.nan)
        # If there is no shortage, a dead-end pipe's failure cannot cause one. Reachability counts who it cuts off.
        branch = free if len(verdict.short) else free[~flows.pendant[free]]
        branch = branch[np.argsort(-failure[branch], kind="stable")]
        all_up = chance * np.cumprod(np.append(1, 1 - failure[branch]))
        tally.short[verdict.short] += all_up[-1]
        chances = all_up[:-1] * failure[branch]
        waiting = [i for i in np.argsort(chances, kind="stable").tolist() if chances[i] > 0 or parent is None]
        queue(_Box(parent, place, branch.astype(np.int32), verdict.feasible, chances, waiting))
        return verdict.feasible

    intact = settle(None, 0, 1.0)
    dead_ends = float(np.prod(1 - failure[flows.pendant & (tally.essential == 1)]))
    try:
        while heap:
            deadline.check()
            box = heapq.heappop(heap)[-1]
            place = box.waiting.pop()
            queue(box)
            feasible = settle(box, place, box.chances[place])
            if box.parent is None:
                tally.essential[box.branch[place]] = not feasible
    except OutOfTime:
        tally.complete = False
    for *_, box in heap:
        tally.open_short += box.chances[box.waiting].sum()
        tally.open_feasible += box.chances[box.waiting].sum() * box.feasible * dead_ends
    if not intact:
        tally.essential[:] = np.nan
    return tally


def _worst_sets(flows: Flows, inside: Mask, bit: Integers, states: Integers, progress: Progress) -> Indices:
    """Return, for each state, the set of nodes whose demand most exceeds the capacity into it, or 0 for none.

    That excess is the shortage (Gale 1957), and the smallest set with it is the one behind the bottleneck.
    """
    entering = (inside[flows.head] & ~inside[flows.tail]) * flows.capacity[:, None]  # (arcs, sets)
    tie_break = inside.sum(axis=0) / 64  # under one unit of flow
    wanted = flows.demand @ inside[flows.demand_junctions] - tie_break
    needs = np.bitwise_or.reduce(bit[flows.needs], axis=1)
    worst = np.empty(len(states), int)
    for part in np.array_split(states, max(len(states) * len(wanted) >> 21, 1)):
        progress.advance(part[0] / len(states))
        usable = (part[:, None] & needs) == needs
        worst[part] = (wanted - usable @ entering).argmax(axis=1)
    return worst


def _minimal_supports(feasible: Mask, units: Indices, bits: Integers) -> list[frozenset[int]]:
    """The units that are up in each feasible state from which none can be spared."""
    states = np.arange(len(feasible))
    minimal = feasible.copy()
    for bit in bits:
        is_down = (states & bit) == 0
        minimal &= is_down | ~feasible[states ^ bit]
    supports = [frozenset(units[(state & bits) > 0].tolist()) for state in states[minimal]]
    return sorted(supports, key=sorted)


def _enumerate(flows: Flows, failure: Floats, units: Indices, nodes: Indices, progress: Progress) -> Tally:
    """Tally every state at once.

    A state has a bit for each of `units` that is up. A set has a bit for each of `nodes` that is in it.
    """
    sets = np.arange(1 << len(nodes))
    inside = np.zeros((flows.size, len(sets)), bool)
    inside[nodes] = (sets >> np.arange(len(nodes))[:, None]) & 1
    bit = np.zeros(flows.units + 1, int)  # the last is for "no unit"
    bit[units] = 1 << np.arange(len(units))
    states = np.arange(1 << len(units))
    chance = np.ones(1)
    for unit in units:
        chance = np.outer([failure[unit], 1 - failure[unit]], chance).ravel()

    worst = _worst_sets(flows, inside, bit, states, progress)
    feasible = worst == 0
    all_up = states[-1]
    essential = np.zeros(flows.units)
    essential[units] = ~feasible[all_up ^ bit[units]]
    return Tally(
        short=(inside @ sums(worst, chance, len(sets)))[: flows.root],
        feasible=float(chance[feasible].sum()),
        essential=essential if feasible[all_up] else essential * np.nan,
        supports=_minimal_supports(feasible, units, bit[units]),
        with_cut_offs=True,
    )


def sufficiency(flows: Flows, failure: Floats, seconds: float, progress: Progress) -> Tally:
    """Return the probabilities of sufficient supply, by enumeration or by a search of at most `seconds`."""
    units = np.unique(flows.needs[flows.needs >= 0])
    sure = flows.head[(flows.tail == flows.root) & (flows.needs < 0).all(axis=1)]
    nodes = np.setdiff1d(np.arange(flows.root), sure)
    if len(units) <= MOST_UNITS and len(nodes) <= MOST_NODES and len(units) + len(nodes) <= MOST_TOGETHER:
        return _enumerate(flows, failure, units, nodes, progress)
    return _search(flows, failure, Deadline(seconds, progress))
