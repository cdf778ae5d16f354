"""Search the sets of remedies by their estimates.

If few sets can be afforded, all are tried. Otherwise one set is built up from the best value for money, and one is cut
down from all the remedies. The better is then improved by leaving remedies out, or by forcing one in, and filling it up
again. A set that reaches a target is challenged by the best set for a little less money.
"""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from .estimates import NONE, Chosen, Estimates
from .remedy import Remedy

NO_LIMIT = 1e15  # money
_MOST_SETS = 20_000  # up to this many, all are tried
_MOST_CHANGES = 40  # remedies that are left out in one round, and those that are forced in
_MOST_IN_PAIRS = 7  # of those, the ones that are also left out two at a time
_MOST_WORK = 3_000_000  # estimates for one unit. So the result does not depend on the computer's speed
_A_LITTLE_LESS = 0.995
_NEGLIGIBLE = 1e-7  # of today's minutes


class Aim(NamedTuple):
    """What a set should achieve. Minutes below the target count for nothing, so the cheaper set then wins."""

    budget: float
    target: float = 0.0  # customer minutes a year

    def rank(self, minutes: float, price: float, today: float) -> tuple[int, float]:
        """Return a key that is lower for a better set."""
        return round(max(minutes - self.target, 0) / (_NEGLIGIBLE * today or 1)), price


class _Set:
    """A set of remedies, with what each move would gain if it were added."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self.chosen: Chosen = NONE
        self.minutes = search.today
        self.price = 0.0
        self._by_unit: dict[int, Chosen] = {}
        self._gains = np.zeros(len(search.moves))
        self._prices = np.zeros(len(search.moves))
        self._stale = set(range(len(search.moves)))

    def copy(self) -> _Set:
        twin = copy.copy(self)
        twin._by_unit, twin._stale = dict(self._by_unit), set(self._stale)
        twin._gains, twin._prices = self._gains.copy(), self._prices.copy()
        return twin

    def _rise(self, parts: dict[int, Chosen], change: Callable[[Chosen, Chosen], Chosen]) -> float:
        a_year = self._search.estimates.a_year
        self._search.work += len(parts)
        rise = 0.0
        for unit, part in parts.items():
            now = self._by_unit.get(unit, NONE)
            rise += a_year(unit, change(now, part))[0] - a_year(unit, now)[0]
        return rise

    def loss(self, number: int) -> float:
        """Return the minutes that would come back without one of its remedies."""
        return self._rise(self._search.parts[number], frozenset.difference)

    def toggle(self, number: int) -> None:
        """Add a remedy, or take it out."""
        search = self._search
        self.minutes += self._rise(search.parts[number], frozenset.symmetric_difference)
        self.chosen ^= {number}
        self.price = search.price_of(self.chosen)
        for unit, part in search.parts[number].items():
            self._by_unit[unit] = self._by_unit.get(unit, NONE) ^ part
        self._stale |= search.moves_near[number]

    def add(self, move: Chosen) -> None:
        for number in sorted((self._search.rivals_of(move) & self.chosen) | (move - self.chosen)):
            self.toggle(number)

    def offers(self) -> tuple[Floats, Floats]:
        """Return the minutes that each move would save, and its price. A move that has a rival here saves nothing."""
        search = self._search
        for place in self._stale:
            move = search.moves[place]
            is_barred = search.rivals_of(move) & self.chosen
            self._gains[place] = 0 if is_barred else -self._rise(search.parts[place], frozenset.union)
            self._prices[place] = sum(search.prices[number] for number in move - self.chosen)
        self._stale = set()
        return self._gains, self._prices


class Search:
    """The search among some remedies. A move is one remedy, or several that are better together.

    The `bundles` are such moves, beside the pairs that the estimates show. No budget can pay for the `barred` remedies.
    """

    def __init__(
        self,
        remedies: Sequence[Remedy],
        estimates: Estimates,
        bundles: Iterable[Chosen],
        barred: Chosen,
        check: Callable[[], None],
    ) -> None:
        self.estimates = estimates
        self.today = float(estimates.today[0])
        self.prices = np.array([remedy.price for remedy in remedies], float)
        self.prices[list(barred)] = np.inf
        singles = (frozenset([number]) for number in range(len(remedies)))
        self.moves = list(dict.fromkeys([*singles, *bundles, *estimates.better_together()]))
        self._built = [number for number, remedy in enumerate(remedies) if not remedy.factors and number not in barred]
        self.work = 0
        self._check = check
        self._least = _NEGLIGIBLE * self.today
        self.parts: list[dict[int, Chosen]] = []  # over the moves. By unit: those of its remedies that concern the unit
        moves_at = defaultdict(set)
        for place, move in enumerate(self.moves):
            self.parts.append(defaultdict(frozenset))
            for number in move:
                for unit in estimates.units_of[number]:
                    self.parts[-1][unit] |= {number}
                    moves_at[unit].add(place)
        tanks = {number: remedy.enlargement.tank for number, remedy in enumerate(remedies) if remedy.enlargement}
        self._rivals = {own: {other for other in tanks if tanks[other] == tanks[own]} - {own} for own in tanks}
        self.moves_near = [  # over the remedies: the moves whose gain it changes
            {number, *self._rivals.get(number, ())}.union(*(moves_at[unit] for unit in units))
            for number, units in enumerate(estimates.units_of)
        ]
        self._empty = _Set(self)
        self._empty.offers()

    def price_of(self, chosen: Chosen) -> float:
        return float(self.prices[sorted(chosen)].sum())

    def minutes_with(self, chosen: Chosen) -> float:
        """Return the estimated customer minutes a year that a set leaves."""
        return self.today - float(self.estimates.saved(chosen)[0])

    def rivals_of(self, move: Chosen) -> set[int]:
        """Return the remedies that a move excludes, which are the other sizes of its tanks."""
        return {rival for number in move for rival in self._rivals.get(number, ())}

    def _fill(self, own: _Set, aim: Aim, allowed: Chosen | None = None, banned: Chosen = NONE) -> Iterator[Chosen]:
        """Add the move with the best value for money, again and again, and yield the new remedies of each."""
        is_open = np.array(
            [banned.isdisjoint(move) and (allowed is None or move <= allowed) for move in self.moves], bool
        )
        while own.minutes > aim.target + self._least:
            gains, prices = own.offers()
            is_possible = is_open & (gains > self._least) & (own.price + prices <= aim.budget * (1 + 1e-12))
            if not is_possible.any():
                return
            values = np.minimum(gains, own.minutes - aim.target) / np.maximum(prices, 1e-9)
            new = self.moves[int(np.argmax(np.where(is_possible, values, -1)))] - own.chosen
            own.add(new)
            yield new

    def _trim(self, own: _Set, aim: Aim, kept: Chosen = NONE) -> None:
        """Take out the remedies that the aim does not need, and then the poorest until the budget is enough."""
        for number in sorted(own.chosen - kept, key=lambda number: (-self.prices[number], number)):
            if own.minutes + own.loss(number) <= max(own.minutes, aim.target) + self._least:
                own.toggle(number)
        while own.price > aim.budget * (1 + 1e-12) and (others := sorted(own.chosen - kept)):
            self._check()
            own.toggle(min(others, key=lambda number: own.loss(number) / max(self.prices[number], 1e-9)))

    def _settled(self, own: _Set, aim: Aim, banned: Chosen = NONE) -> _Set:
        """Fill a set up. A later remedy can make an earlier one needless, so the money for that is spent again."""
        for _ in range(2):
            list(self._fill(own, aim, banned=banned))
            self._trim(own, aim)
        return own

    def _cut_down(self, aim: Aim) -> _Set:
        """Start with all that can be built. This finds the remedies that help only if three or more come together."""
        own = self._empty.copy()
        for number in self._built:
            own.add(self.moves[number])
        self._trim(own, aim)
        return self._settled(own, aim)

    def _neighbours(self, best: _Set, aim: Aim) -> Iterator[_Set]:
        dearest = sorted(best.chosen, key=lambda number: (-self.prices[number], number))[:_MOST_CHANGES]
        for left_out in (*combinations(dearest, 1), *combinations(dearest[:_MOST_IN_PAIRS], 2)):
            own = best.copy()
            for number in left_out:
                own.toggle(number)
            yield self._settled(own, aim, banned=frozenset(left_out))
        gains, prices = self._empty.offers()
        is_new = np.array([not move <= best.chosen for move in self.moves], bool)
        is_possible = (gains > self._least) & (prices <= aim.budget) & is_new
        largest, best_value = (
            np.argsort(-own * is_possible, kind="stable") for own in (gains, gains / (prices + 1e-9))
        )
        for place in dict.fromkeys([*largest[: _MOST_CHANGES // 2], *best_value[:_MOST_CHANGES]]):
            if is_possible[place]:
                own = best.copy()
                own.add(self.moves[place])
                self._trim(own, aim, kept=self.moves[place])
                yield self._settled(own, aim)

    def _improved(self, aim: Aim, rank_of: Callable[[_Set], tuple[int, float]]) -> _Set:
        """Return the better of the two first sets, changed until no neighbour is better."""
        best = min(self._settled(self._empty.copy(), aim), self._cut_down(aim), key=rank_of)
        settled = None
        while settled is not best and self.work < _MOST_WORK:
            settled = best
            for own in self._neighbours(settled, aim):
                self._check()
                best = min(best, own, key=rank_of)
                if self.work > _MOST_WORK:
                    break
        return best

    def _affordable(self, budget: float) -> Iterator[Chosen]:
        """Yield every set that the budget can pay for, so that each differs little from the one before."""
        useful = [number for number, units in enumerate(self.estimates.units_of) if units]
        waiting = [(NONE, 0, 0.0)]
        while waiting:
            chosen, first, price = waiting.pop()
            yield chosen
            for place, number in enumerate(useful[first:], first):
                total = price + self.prices[number]
                if total <= budget * (1 + 1e-12) and chosen.isdisjoint(self._rivals.get(number, ())):
                    waiting.append((chosen | {number}, place + 1, total))

    def best(self, aim: Aim) -> tuple[list[Chosen], bool]:
        """Return good sets with the best first, and whether every set was tried. No set has a needless remedy."""
        ranks: dict[Chosen, tuple[int, float]] = {}

        def rank_of(own: _Set) -> tuple[int, float]:
            return ranks.setdefault(own.chosen, aim.rank(own.minutes, own.price, self.today))

        self.work = 0
        best = self._improved(aim, rank_of)
        while best.price and best.minutes <= aim.target and self.work < _MOST_WORK:
            cheaper = self._improved(aim._replace(budget=_A_LITTLE_LESS * best.price), rank_of)
            if rank_of(cheaper) >= rank_of(best):
                break
            best = cheaper
        beyond_target, price = rank_of(best)
        every = list(islice(self._affordable(aim.budget if beyond_target else price), _MOST_SETS + 1))
        is_whole = len(every) <= _MOST_SETS
        own = self._empty.copy()
        for chosen in every if is_whole else ():
            self._check()
            for number in own.chosen ^ chosen:
                own.toggle(number)
            if all(own.loss(number) > self._least for number in chosen):
                rank_of(own)
        return sorted(ranks, key=lambda chosen: (ranks[chosen], sorted(chosen))), is_whole

    def in_order(self, chosen: Chosen, up_to: float) -> list[tuple[Chosen, float]]:
        """Return a set as steps from the best value for money down, with the minutes that each step adds to the saving.

        Further steps follow, until the price of all is `up_to`.
        """
        own = self._empty.copy()
        steps = []
        minutes = own.minutes

        def note(new: Chosen) -> None:
            nonlocal minutes
            steps.append((new, minutes - own.minutes))
            minutes = own.minutes

        for new in self._fill(own, Aim(NO_LIMIT), allowed=chosen):
            note(new)
        if rest := chosen - own.chosen:  # they help only together
            own.add(rest)
            note(rest)
        for new in self._fill(own, Aim(up_to)):
            note(new)
        return steps
