"""Every node's reachability, connectivity and both Birnbaum importances from one dynamic programme.

This is Rosenthal's method (Wagner et al. 1988) over an elimination order; docs/methods.md gives
the steps. The arithmetic is recorded on a tape: its forward pass gives the expected lost weight, and
the reverse pass gives the derivatives by each node's weight and by each unit's probability.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..progress import Progress
from .ordering import elimination_order, slots
from .states import FED, Matrix, Move, Waiting, bits
from .system import ROOT, System
from .tape import Tape

ONE, MINUS, ZERO, LOST, _UNITS = range(5)
EPSILON = 1e-13  # pairs of states less likely than this are skipped
EXACT_UP_TO = 60  # units
# The skipping takes a state to be at least this likely, or a unit that almost never fails would lose its importance.
FLOOR = 1e-6
LOOSEST = 1e-3  # beyond this bound, sampling does as well
MOST_STEPS = 40_000_000
WIDEST = 400
_NOBODY: Waiting = Waiting()


class TooWide(Exception):
    """The programme would be too large or too loose."""


@dataclass(frozen=True)
class Outcome:
    unreachability: Array  # by node
    error: Array  # by node
    importance: Array  # by unit: the derivative of the weighted reachability by its availability
    connectivity: float
    connectivity_importance: Array
    bound: float


class Table(NamedTuple):
    """A row is [chance, state, place of its probability, {key: [chance, place]}, {waiting: [chance, place]}].

    A place is on the tape. A chance is an upper bound on the probability, and only decides what is skipped.
    """

    rows: list[Any]
    scope: int
    level: int
    dead: int  # the place of minus the probability that a terminal is lost already


_EMPTY = Table([[1.0, 0, ONE, {}, {_NOBODY: [1.0, ONE]}]], 0, 0, ZERO)


class Programme:
    """Compiled once for a system; `solve` and `unreachability` then take any probabilities near the first."""

    certified = True

    def __init__(
        self,
        system: System,
        failure: Array,
        terminals: Array,
        progress: Progress,
        weighted: bool = True,
        exact: bool = False,
    ) -> None:
        self.system, self.failure, self.skipped = system, failure, 0.0
        self._fed = system.reached()
        self._impossible = not self._fed[system.vertex[terminals]].all()
        self._up, self._down, self._weights = _UNITS, _UNITS + system.units, _UNITS + 2 * system.units
        self._tape = Tape(self._weights + system.size)
        self._moves: dict[tuple[int, int], dict[int, Move]] = {}
        factors = self._factors(system.fed())
        order = elimination_order((scope for _, _, scope in factors), progress)
        self._slot = {ROOT: 0, **slots(order)}
        self.width = max(self._slot.values())
        if self.width > WIDEST:
            raise TooWide
        self._matrices: dict[int, Matrix] = {}
        self._epsilon = 0.0 if exact or len(factors) <= EXACT_UP_TO else EPSILON
        self._loosest = 0.0 if exact else LOOSEST
        self._most_pairs = min(max(2_000_000 // (1 + sum(len(around) > 7 for _, around in order)), 1_000), 300_000)
        weighed = set(system.vertex.tolist()) if weighted else set()
        self._dead = self._run(factors, order, weighed, set(system.vertex[terminals].tolist()), progress)
        self._tape.seal()
        del self._moves, self._matrices

    @staticmethod
    def _factors(system: System) -> list[tuple[int, list[tuple[int, int]], set[int]]]:
        """(unit, arcs, vertices) for each unit, and for each arc that never fails."""
        arcs: dict[int, list[tuple[int, int]]] = {}
        for index, (tail, head, unit) in enumerate(
            zip(system.tail.tolist(), system.head.tolist(), system.unit.tolist())
        ):
            arcs.setdefault(unit if unit >= 0 else -1 - index, []).append((tail, head))
        return [(unit, own, {vertex for arc in own for vertex in arc} - {ROOT}) for unit, own in arcs.items()]

    def _run(
        self,
        factors: list[Any],
        order: list[tuple[int, set[int]]],
        weighed: set[int],
        terminals: set[int],
        progress: Progress,
    ) -> int:
        position = {vertex: i for i, (vertex, _) in enumerate(order)}
        buckets: list[list[Table]] = [[] for _ in order]
        failure = self.failure.tolist()
        for unit, arcs, scope in factors:
            first = min(scope, key=position.__getitem__)
            # A vertex's weight and its need to be fed enter with a table that starts at that vertex, if it has one.
            own = {first} if first in weighed or first in terminals else set()
            buckets[position[first]].append(
                self._leaf(unit, failure[unit] if unit >= 0 else 0.0, arcs, scope, own & weighed, own & terminals)
            )
            weighed.discard(first)
            terminals.discard(first)
        self._tape.mark(0)
        done = _EMPTY
        for step, (vertex, around) in enumerate(order):
            if len(around) > 4 or step % 256 == 0:
                progress.advance((step / len(order)) ** 8)
            tables, buckets[step] = sorted(buckets[step], key=lambda table: len(table.rows)), []
            if vertex in weighed or vertex in terminals:
                key = 1 << self._slot[vertex]
                mass, waits = (
                    {key: [1.0, self._weights + vertex]} if vertex in weighed else {},
                    Waiting([key] if vertex in terminals else []),
                )
                tables.insert(0, Table([[1.0, 0, ONE, mass, {waits: [1.0, ONE]}]], key, 0, ZERO))
            table = tables[0] if len(tables) > 1 else _EMPTY
            for other in tables[1:-1]:
                table = self._join(table, other, 0)
            table = self._join(table, tables[-1], self._slot[vertex])
            if around:
                buckets[min(map(position.__getitem__, around))].append(table)
            else:
                done = done._replace(
                    level=max(done.level, table.level) + 1, dead=self._either(done.dead, table.dead, ZERO)
                )
                self._tape.mark(done.level + 1)
        return done.dead

    def _leaf(
        self,
        unit: int,
        failure: float,
        arcs: list[tuple[int, int]],
        scope: set[int],
        weighed: set[int],
        terminals: set[int],
    ) -> Table:
        slot, tape, up, mask = self._slot, self._tape, 0, 0
        for tail, head in arcs:
            up |= 1 << slot[tail] * (self.width + 1) + slot[head]  # a unit's arcs never chain, so this is closed
        for vertex in scope:
            mask |= 1 << slot[vertex]
        cases = [(max(1 - failure, FLOOR), up, self._up + unit), (max(failure, FLOOR), 0, self._down + unit)]
        waits, rows = Waiting([1 << slot[vertex] for vertex in terminals]), []
        for chance, state, place in cases if unit >= 0 else [(1.0, up, ONE)]:
            mass = {}
            for vertex in weighed:
                out = tape.new()
                mass[1 << slot[vertex]] = [chance, out]
                tape.steps.extend((out, place, self._weights + vertex))
            rows.append([chance, state, place, mass, {waits: [chance, place]}])
        return Table(rows if failure <= 0.5 else rows[::-1], mask, 0, ZERO)

    def _either(self, first: int, second: int, fresh: int) -> int:
        """Minus the probability that a terminal is lost in either table, or has just been."""
        if fresh == ZERO and ZERO in (first, second):
            return first if second == ZERO else second
        out = self._tape.new()
        self._tape.steps.extend((out, first, ONE, out, second, ONE, out, first, second, out, fresh, MINUS))
        return out

    def _threshold(self, left: Table, right: Table) -> float:
        """Epsilon, raised for a join that would have too many pairs."""
        epsilon = self._epsilon
        if len(left.rows) * len(right.rows) > self._most_pairs:
            mine, theirs = (np.array([row[0] for row in table.rows]) for table in (left, right))
            while np.searchsorted(-theirs, -epsilon / mine, "right").sum() > self._most_pairs:
                epsilon = max(epsilon * 2, 1e-30)
        return epsilon

    def _join(self, left: Table, right: Table, forget: int) -> Table:
        tape, shared = self._tape, left.scope & right.scope
        top = (left.scope | right.scope).bit_length()
        matrix = self._matrices.get(top) or self._matrices.setdefault(top, Matrix(self.width + 1, top))
        moves = self._moves.setdefault((shared, forget), {}) if len(left.rows) + len(right.rows) < 60 else {}
        pivots, epsilon, emit = tuple(bits(shared)), self._threshold(left, right), tape.steps.extend
        finer = epsilon / 16 if epsilon == self._epsilon else epsilon  # for the entries within a row, which are many
        rest = [*accumulate(row[0] for row in reversed(right.rows))][::-1]
        rows: dict[int, list[Any]] = {}
        fresh: list[Any] = [0.0, ZERO]
        size, skipped = tape.size, 0.0
        for chance_a, state_a, place_a, mass_a, waits_a in left.rows:
            for index, (chance_b, state_b, place_b, mass_b, waits_b) in enumerate(right.rows):
                chance = chance_a * chance_b
                if chance < epsilon:
                    skipped += chance_a * rest[index]
                    break
                union = state_a | state_b
                move = moves.get(union)
                if move is None:
                    move = moves[union] = Move(matrix, union, pivots, forget)
                row = rows.get(move.state)
                if row is None:
                    row = rows[move.state] = [0.0, move.state, size, {0: [0.0, LOST]}, {}]
                    size += 1
                row[0] += chance
                emit((row[2], place_a, place_b))
                mass, keys = row[3], move.keys
                for masses, other_chance, other in ((mass_a, chance_b, place_b), (mass_b, chance_a, place_a)):
                    for key, (own_chance, place) in masses.items():
                        key = keys[key] if key in keys else move.key(key)
                        if key == FED:
                            continue
                        chance = own_chance * other_chance
                        if chance < finer and key:
                            skipped += chance
                            continue
                        entry = mass.get(key)
                        if entry is None:
                            entry = mass[key] = [0.0, size]
                            size += 1
                        entry[0] += chance
                        emit((entry[1], place, other))
                waits, known = row[4], move.waits
                for keys_a, (first_chance, first) in waits_a.items():
                    for keys_b, (second_chance, second) in waits_b.items():
                        chance = first_chance * second_chance
                        if chance < finer:
                            skipped += chance
                            continue
                        both = keys_a | keys_b
                        both = known[both] if both in known else move.waiting(both)
                        entry = fresh if both is None else waits.setdefault(both, [0.0, ZERO])
                        if entry[1] == ZERO:
                            entry[1], size = size, size + 1
                        entry[0] += chance
                        emit((entry[1], first, second))
        for row in rows.values():
            del row[3][0]
            for entry in row[3].values():  # one state can give a key to many nodes, and is still one state
                if entry[0] > row[0]:
                    entry[0] = row[0]
        tape.size, level = size, max(left.level, right.level) + 1
        tape.mark(level)
        dead = self._either(left.dead, right.dead, fresh[1])
        tape.mark(level + 1)
        self.skipped += skipped
        if self.skipped > self._loosest or len(tape.steps) > 3 * MOST_STEPS:
            raise TooWide
        return Table(
            sorted(rows.values(), key=itemgetter(0), reverse=True),
            (left.scope | right.scope) & ~(1 << forget),
            level,
            dead,
        )

    def _forward(self, failure: Array, weights: Array = None) -> Array:
        by_vertex = (
            np.zeros(self.system.size, failure.dtype)
            if weights is None
            else np.bincount(self.system.vertex, weights, self.system.size)
        )
        return self._tape.forward(
            np.concatenate([np.array([1, -1, 0, 0], failure.dtype), 1 - failure, failure, by_vertex])
        )

    def _by_node(self, slopes: Array) -> Array:
        return np.where(self._fed, slopes[self._weights : self._weights + self.system.size], 1)[self.system.vertex]

    def _by_unit(self, slopes: Array) -> Array:
        return slopes[self._down : self._weights] - slopes[self._up : self._down]

    def connectivity(self, failure: Array) -> Any:
        """The probability that all terminals are fed. An array of Python integers gives an exact integer."""
        return 0 if self._impossible else 1 + self._forward(failure)[self._dead]

    def unreachability(self, failure: Array) -> Array:
        return self._by_node(self._tape.backward(self._forward(failure), LOST))

    def loss_along(self, direction: Array) -> Array:
        """For each node, the sum over units of `direction` times the derivative of its reachability (a
        complex step).
        """
        return self.unreachability(self.failure + 1e-30j * direction).imag * 1e30

    def solve(self, weights: Array) -> Outcome:
        values = self._forward(self.failure, weights)
        slopes = self._tape.backward(values, LOST)
        possible = not self._impossible
        return Outcome(
            unreachability=self._by_node(slopes).clip(0, 1),
            error=self._fed[self.system.vertex] * self.skipped,
            importance=self._by_unit(slopes).clip(0),
            connectivity=possible * float(np.clip(1 + values[self._dead], 0, 1)),
            connectivity_importance=possible * (-self._by_unit(self._tape.backward(values, self._dead))).clip(0),
            bound=self.skipped,
        )
