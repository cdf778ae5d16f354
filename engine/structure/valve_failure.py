"""Find how far a shut-off grows if valves may fail to close: every likely outcome, and a fair sample of the others."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..arrays import Floats, Indices
from ..catalogue.messages.shut_off import TOO_MANY_STICK
from ..errors import InputError

Shut = frozenset[int]  # segments that are shut as one

_WORK = 60_000  # segments, added up over the outcomes
_WORK_A_START = 60
_MOST_WORK = 3_000_000


class Outcome(NamedTuple):
    start: int  # the segment of the break
    shut: Shut
    stuck: tuple[int, ...]  # the valves that were tried, and failed
    chance: float
    is_drawn: bool  # it stands for other rare outcomes too


class _Branch(NamedTuple):
    """A shut-off that is still growing."""

    shut: set[int]
    stuck: list[int]
    untried: list[int]
    chance: float
    is_drawn: bool


class _Tree:
    """The tree of a shut-off's outcomes. The valves around it are tried one by one, and each failure starts a branch.

    A branch that is less likely than the `grain` is sampled. It is kept with a probability in proportion to its chance,
    and its chance is then raised to the grain. Otherwise its chance stays with its parent. So every mean stays
    unbiased, and the chances of one start add up to 1.
    """

    def __init__(self, sides: Indices, failure: Floats, grain: float) -> None:
        self._sides: list[list[int]] = sides.tolist()
        self._failure: list[float] = failure.tolist()
        self._grain = grain
        self._draw = random.Random(0).random  # nosec
        self.is_exact = True
        self._around: dict[int, list[int]] = {}
        for valve, pair in enumerate(self._sides):
            for segment in pair if self._failure[valve] and pair[0] != pair[1] else ():
                self._around.setdefault(segment, []).append(valve)

    def _chance_of_failing(self, valve: int, chance: float) -> tuple[float, bool]:
        """Return the part of a branch's `chance` in which this valve fails, and whether that part was sampled."""
        failing = chance * self._failure[valve]
        lot = min(self._grain, chance)
        if failing >= lot:
            return failing, False
        self.is_exact = False
        return lot * (self._draw() * lot < failing), True

    def _spread(self, branch: _Branch, valve: int) -> None:
        branch.stuck.append(valve)
        for segment in set(self._sides[valve]) - branch.shut:
            branch.untried.extend(
                other for other in self._around[segment] if branch.shut.isdisjoint(self._sides[other])
            )
            branch.shut.add(segment)

    def outcomes(self, start: int) -> Iterator[Outcome]:
        branches = [_Branch({start}, [], list(self._around.get(start, ())), 1.0, False)]
        while branches:
            shut, stuck, untried, chance, is_drawn = branch = branches.pop()
            while untried:
                valve = untried.pop()
                failing, was_drawn = self._chance_of_failing(valve, chance)
                if failing >= chance:
                    is_drawn = is_drawn or was_drawn
                    self._spread(branch, valve)
                elif failing:
                    chance -= failing
                    branches.append(_Branch(set(shut), list(stuck), list(untried), failing, is_drawn or was_drawn))
                    self._spread(branches[-1], valve)
            yield Outcome(start, frozenset(shut), tuple(stuck), chance, is_drawn)


def _within(tree: _Tree, starts: list[int], most_work: int, check: Callable[[], None]) -> list[Outcome] | None:
    found = []
    work = 0
    for start in starts:
        check()
        for outcome in tree.outcomes(start):
            work += len(outcome.shut)
            if work > most_work:
                return None
            found.append(outcome)
    return found


def outcomes_of(sides: Indices, failure: Floats, starts: list[int], check: Callable[[], None]) -> list[Outcome]:
    """Return the outcomes of breaks in the segments `starts`, at the finest grain that the work limit allows.

    `sides` has shape (valves, 2), and gives the segments on the two sides of each valve.
    """
    found = None
    for grain in (4.0**-step for step in range(40)):
        tree = _Tree(sides, failure, grain)
        finer = _within(tree, starts, max(_WORK, _WORK_A_START * len(starts)) if found else _MOST_WORK, check)
        found = found if finer is None else finer
        if finer is None or tree.is_exact:
            break
    if found is None:
        raise InputError(TOO_MANY_STICK())
    return found


def without(outcome: Outcome, sides: list[list[int]]) -> Iterator[tuple[int, Shut]]:
    """Yield each stuck valve of an outcome, with the segments that would be shut if that valve had closed."""
    at: dict[int, list[int]] = {segment: [] for segment in outcome.shut}
    for valve in outcome.stuck:
        for segment in sides[valve]:
            at[segment].append(valve)
    for closing in outcome.stuck:
        shut = {outcome.start}
        queue = [outcome.start]
        for segment in queue:
            further = {other for valve in at[segment] if valve != closing for other in sides[valve]} - shut
            shut |= further
            queue += further
        yield closing, frozenset(shut)
