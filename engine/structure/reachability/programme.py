"""Every node's reachability, connectivity and both Birnbaum importances from one dynamic programme.

This is Rosenthal's method (Wagner et al. 1988) over an elimination order; docs/methods.md gives
the steps. The arithmetic is recorded on a tape: its forward pass gives the expected lost weight, and
the reverse pass gives the derivatives by each node's weight and by each unit's probability.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Column, Floats, Indices, sums
from ...progress import Progress
from ..system import ROOT, System
from .joining import FIRST_INPUT, LOST, ONE, ZERO, Joiner, Table
from .ordering import Order, elimination_order, slots
from .states import Waiting
from .tape import Tape

EPSILON = 1e-13  # pairs of states less likely than this are skipped
EXACT_UP_TO = 60  # units
# The skipping takes a state to be at least this likely, or a unit that almost never fails would lose its importance.
FLOOR = 1e-6
LOOSEST = 1e-3  # beyond this bound, sampling does as well
MOST_STEPS = 40_000_000
WIDEST = 400
_NOBODY: Waiting = Waiting()
_EMPTY = Table([[1.0, 0, ONE, {}, {_NOBODY: [1.0, ONE]}]], 0, 0, ZERO)


class TooWide(Exception):
    """The programme would be too large or too loose."""


@dataclass(frozen=True)
class Outcome:
    """The results of a solver of reachability."""

    unreachability: Floats  # over the nodes
    error: Floats  # over the nodes
    importance: Floats  # over the units: the derivative of the weighted reachability by its availability
    connectivity: float
    connectivity_importance: Floats  # over the units
    bound: float


class _Factor(NamedTuple):
    """A unit with its arcs, or one arc that never fails."""

    unit: int  # negative for the latter
    arcs: list[tuple[int, int]]
    scope: set[int]  # its vertices, but for the root


@dataclass
class _Bucket:
    """The tables to join when a vertex is eliminated.

    It also has the vertex's weight and need of supply, if no table has them yet.
    """

    tables: list[Table]
    weighed: bool
    terminal: bool


def _factors(system: System) -> list[_Factor]:
    arcs: dict[int, list[tuple[int, int]]] = {}
    for index, (tail, head, unit) in enumerate(zip(system.tail.tolist(), system.head.tolist(), system.unit.tolist())):
        arcs.setdefault(unit if unit >= 0 else -1 - index, []).append((tail, head))
    return [_Factor(unit, own, {vertex for arc in own for vertex in arc} - {ROOT}) for unit, own in arcs.items()]


class Programme:
    """The dynamic programme of one system.

    It is compiled once. `solve` and `unreachability` can then be run for any probabilities near those that it was
    compiled with.
    """

    certified = True

    def __init__(
        self,
        system: System,
        failure: Floats,
        terminals: Indices,
        progress: Progress,
        weighted: bool = True,
        exact: bool = False,
    ) -> None:
        """Compile the programme. `failure` is over the units, and `terminals` are nodes."""
        self.system = system
        self.failure = failure
        self._supplied = system.reached()
        self._impossible = not self._supplied[system.vertex[terminals]].all()
        # Where the tape's inputs begin: each unit's probability of being up, of being down, and each vertex's weight.
        self._up = FIRST_INPUT
        self._down = self._up + system.units
        self._weights = self._down + system.units
        self._tape = Tape(self._weights + system.size)

        factors = _factors(system.supplied())
        order = elimination_order((factor.scope for factor in factors), progress)
        self._slot = {ROOT: 0, **slots(order)}
        self.width = max(self._slot.values())
        if self.width > WIDEST:
            raise TooWide
        self._loosest = 0.0 if exact else LOOSEST
        epsilon = 0.0 if exact or len(factors) <= EXACT_UP_TO else EPSILON
        wide_steps = sum(len(around) > 7 for _, around in order)
        most_pairs = min(max(2_000_000 // (1 + wide_steps), 1_000), 300_000)
        joiner = Joiner(self._tape, self.width, epsilon, most_pairs)

        weighed = set(system.vertex.tolist()) if weighted else set()
        buckets = self._buckets(factors, order, weighed, set(system.vertex[terminals].tolist()))
        self._dead = self._eliminate(buckets, order, joiner, progress)
        self.skipped = joiner.skipped
        self._tape.seal()

    def _buckets(
        self, factors: list[_Factor], order: Order, weighed: set[int], terminals: set[int]
    ) -> dict[int, _Bucket]:
        """Return each vertex's bucket. A factor goes into the bucket of its first vertex to be eliminated."""
        position = {vertex: step for step, (vertex, _) in enumerate(order)}
        buckets = {vertex: _Bucket([], vertex in weighed, vertex in terminals) for vertex in position}
        failure = self.failure.tolist()
        for factor in factors:
            first = min(factor.scope, key=position.__getitem__)
            bucket = buckets[first]
            # A vertex's weight and its need of supply enter with a table that starts at that vertex, if it has one.
            down = failure[factor.unit] if factor.unit >= 0 else 0.0
            bucket.tables.append(self._leaf(factor, down, first, bucket))
            bucket.weighed = bucket.terminal = False
        self._tape.mark(0)
        return buckets

    def _leaf(self, factor: _Factor, failure: float, first: int, bucket: _Bucket) -> Table:
        slot = self._slot
        up = 0
        for tail, head in factor.arcs:
            up |= 1 << slot[tail] * (self.width + 1) + slot[head]  # a unit's arcs never chain, so this is closed
        scope = 0
        for vertex in factor.scope:
            scope |= 1 << slot[vertex]
        cases = [(1.0, up, ONE)]
        if factor.unit >= 0:
            cases = [
                (max(1 - failure, FLOOR), up, self._up + factor.unit),
                (max(failure, FLOOR), 0, self._down + factor.unit),
            ]
        key = 1 << slot[first]
        waits = Waiting([key]) if bucket.terminal else _NOBODY
        rows = []
        for chance, state, place in cases:
            mass = {}
            if bucket.weighed:
                out = self._tape.new()
                mass[key] = [chance, out]
                self._tape.steps.extend((out, place, self._weights + first))
            rows.append([chance, state, place, mass, {waits: [chance, place]}])
        return Table(rows if failure <= 0.5 else rows[::-1], scope, 0, ZERO)

    def _alone(self, vertex: int, bucket: _Bucket) -> Table:
        """The table of a vertex's own weight and need to be supplied."""
        key = 1 << self._slot[vertex]
        mass = {key: [1.0, self._weights + vertex]} if bucket.weighed else {}
        waits = Waiting([key]) if bucket.terminal else _NOBODY
        return Table([[1.0, 0, ONE, mass, {waits: [1.0, ONE]}]], key, 0, ZERO)

    def _join(self, joiner: Joiner, left: Table, right: Table, forget: int) -> Table:
        table = joiner.join(left, right, forget)
        if joiner.skipped > self._loosest or len(self._tape.steps) > 3 * MOST_STEPS:
            raise TooWide
        return table

    def _eliminate(self, buckets: dict[int, _Bucket], order: Order, joiner: Joiner, progress: Progress) -> int:
        """Join each vertex's tables, forget it, and pass the result on. Returns the place of `Table.dead` for all."""
        position = {vertex: step for step, (vertex, _) in enumerate(order)}
        level = 0
        dead = ZERO
        for step, (vertex, around) in enumerate(order):
            if len(around) > 4 or step % 256 == 0:
                progress.advance((step / len(order)) ** 8)
            bucket = buckets.pop(vertex)
            tables = sorted(bucket.tables, key=lambda table: len(table.rows))
            if bucket.weighed or bucket.terminal:
                tables.insert(0, self._alone(vertex, bucket))
            table = tables[0] if len(tables) > 1 else _EMPTY
            for other in tables[1:-1]:
                table = self._join(joiner, table, other, 0)
            table = self._join(joiner, table, tables[-1], self._slot[vertex])
            if around:
                buckets[min(around, key=position.__getitem__)].tables.append(table)
            else:  # the last vertex of a part that only the root joins to the rest
                level = max(level, table.level) + 1
                dead = joiner.either(dead, table.dead, ZERO)
                self._tape.mark(level + 1)
        return dead

    def _forward(self, failure: Column, weights: Floats | None = None) -> Column:
        """The tape's values. They are of the kind of `failure`: floats, complex numbers or Python integers."""
        constants = np.array([1, -1, 0, 0], failure.dtype)
        if weights is None:
            by_vertex = np.zeros(self.system.size, failure.dtype)
        else:
            by_vertex = sums(self.system.vertex, weights, self.system.size)
        return self._tape.forward(np.concatenate([constants, 1 - failure, failure, by_vertex]))

    def _by_node(self, slopes: Column) -> Column:
        return np.where(self._supplied, slopes[self._weights : self._weights + self.system.size], 1)[self.system.vertex]

    def _by_unit(self, slopes: Floats) -> Floats:
        return slopes[self._down : self._weights] - slopes[self._up : self._down]

    def connectivity(self, failure: Column) -> float:
        """The probability that all terminals are supplied. An array of Python integers gives an exact integer."""
        return 0 if self._impossible else 1 + self._forward(failure)[self._dead]

    def unreachability(self, failure: Column) -> Column:
        return self._by_node(self._tape.backward(self._forward(failure), LOST))

    def loss_along(self, direction: Floats) -> Floats:
        """Return, for each node, the sum over the units of `direction` times the derivative of its reachability.

        The derivatives are found by a complex step.
        """
        return self.unreachability(self.failure + 1e-30j * direction).imag * 1e30

    def solve(self, weights: Floats) -> Outcome:
        values = self._forward(self.failure, weights)
        slopes = self._tape.backward(values, LOST)
        possible = not self._impossible
        return Outcome(
            unreachability=self._by_node(slopes).clip(0, 1),
            error=self._supplied[self.system.vertex] * self.skipped,
            importance=self._by_unit(slopes).clip(0),
            connectivity=possible * float(np.clip(1 + values[self._dead], 0, 1)),
            connectivity_importance=possible * (-self._by_unit(self._tape.backward(values, self._dead))).clip(0),
            bound=self.skipped,
        )
