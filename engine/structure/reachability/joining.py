"""The tables of the dynamic programme, and the join of two. Its arithmetic is recorded on a tape.

A place is an index on the tape. A chance is an upper bound on a probability, and only decides what is skipped.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache
from itertools import accumulate
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from .states import SUPPLIED, Matrix, Move, bits
from .tape import Tape

ONE, MINUS, ZERO, LOST, FIRST_INPUT = range(5)  # places
Entry = list[Any]  # [chance, place]
Row = list[Any]  # [chance, state, place of its probability, {key: Entry}, {waiting terminals: Entry}]


class Table(NamedTuple):
    rows: list[Row]  # the likeliest first
    scope: int  # its slots, as bits
    level: int  # on the tape
    dead: int  # the place of minus the probability that a terminal is lost already


@lru_cache(4096)
def _slots_of(scope: int) -> tuple[int, ...]:
    return tuple(bits(scope))


class Joiner:
    """Joins tables, and adds up the chance of all that it skips."""

    def __init__(self, tape: Tape, width: int, epsilon: float, most_pairs: int) -> None:
        self.skipped = 0.0
        self._tape = tape
        self._epsilon = epsilon
        self._most_pairs = most_pairs
        self._matrices = [Matrix(width + 1, used) for used in range(width + 2)]  # by the slots that they cover
        self._moves: dict[tuple[int, int], dict[int, Move]] = {}

    def either(self, first: int, second: int, fresh: int) -> int:
        """Return the place of minus the probability that a terminal is lost in either table, or in their join."""
        if fresh == ZERO and ZERO in (first, second):
            return first if second == ZERO else second
        out = self._tape.new()
        self._tape.steps.extend((out, first, ONE, out, second, ONE, out, first, second, out, fresh, MINUS))
        return out

    def join(self, left: Table, right: Table, forget: int) -> Table:
        """The table of both together, without the slot `forget`; 0 forgets none."""
        rows, newly_lost = self._multiply(left, right, forget)
        for chance, _, _, mass, _ in rows:
            del mass[0]
            for entry in mass.values():  # one state can give a key to many nodes, and is still one state
                if entry[0] > chance:
                    entry[0] = chance
        level = max(left.level, right.level) + 1
        self._tape.mark(level)
        dead = self.either(left.dead, right.dead, newly_lost)
        self._tape.mark(level + 1)
        scope = (left.scope | right.scope) & ~(1 << forget)
        return Table(sorted(rows, key=itemgetter(0), reverse=True), scope, level, dead)

    def _threshold(self, left: Table, right: Table) -> float:
        """Return epsilon, raised until the join has at most the allowed number of pairs."""
        epsilon = self._epsilon
        mine, theirs = (np.array([row[0] for row in table.rows]) for table in (left, right))
        while np.searchsorted(-theirs, -epsilon / mine, "right").sum() > self._most_pairs:
            epsilon = max(epsilon * 2, 1e-30)
        return epsilon

    def _multiply(self, left: Table, right: Table, forget: int) -> tuple[Collection[Row], int]:
        """The rows that all likely pairs of rows lead to, and the place of the probability that a terminal is lost.

        This is the hot loop of reachability. Its three steps stay inline, as a call for each would slow every pair.
        """
        shared = left.scope & right.scope
        pivots = _slots_of(shared)
        matrix = self._matrices[(left.scope | right.scope).bit_length()]
        small = len(left.rows) + len(right.rows) < 60  # only small tables meet the same states again
        moves = self._moves.setdefault((shared, forget), {}) if small else {}
        crowded = len(left.rows) * len(right.rows) > self._most_pairs
        epsilon = self._threshold(left, right) if crowded else self._epsilon
        finer = epsilon / 16 if epsilon == self._epsilon else epsilon  # for the entries within a row, which are many
        chance_from: list[float] = []  # over the right rows: of that row and all later ones. Few joins need it
        emit = self._tape.steps.extend
        size = self._tape.size
        rows: dict[int, Row] = {}
        lost: Entry = [0.0, ZERO]
        skipped = 0.0
        for chance_a, state_a, place_a, mass_a, waits_a in left.rows:
            for index, (chance_b, state_b, place_b, mass_b, waits_b) in enumerate(right.rows):
                chance = chance_a * chance_b
                if chance < epsilon:
                    chance_from = chance_from or [*accumulate(row[0] for row in reversed(right.rows))][::-1]
                    skipped += chance_a * chance_from[index]
                    break

                # 1. The pair's probability goes to the state that it leads to.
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

                # 2. The weight that waits on either side is supplied, is lost (key 0), or waits under a new key.
                mass = row[3]
                keys = move.keys
                for masses, other_chance, other in ((mass_a, chance_b, place_b), (mass_b, chance_a, place_a)):
                    for key, (own_chance, place) in masses.items():
                        key = keys[key] if key in keys else move.key(key)
                        if key == SUPPLIED:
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

                # 3. The terminals that wait on both sides wait together, unless one of them is lost.
                waits = row[4]
                known = move.waits
                for keys_a, (first_chance, first) in waits_a.items():
                    for keys_b, (second_chance, second) in waits_b.items():
                        chance = first_chance * second_chance
                        if chance < finer:
                            skipped += chance
                            continue
                        both = keys_a | keys_b
                        both = known[both] if both in known else move.waiting(both)
                        entry = lost if both is None else waits.setdefault(both, [0.0, ZERO])
                        if entry[1] == ZERO:
                            entry[1] = size
                            size += 1
                        entry[0] += chance
                        emit((entry[1], first, second))
        self._tape.size = size
        self.skipped += skipped
        return rows.values(), lost[1]
