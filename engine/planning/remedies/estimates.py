"""Estimate the minutes and the volume with any set of remedies, without a simulation.

Each unit's outage is judged apart, with those of the remedies that concern it. What it cuts off is found on the graph,
so that is exact. What it takes beyond that comes from the trials of the single remedies. There, a junction is credited
only with the best of the mains and valves that help it. Each storage then removes its own share of what is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from ...arrays import Floats, share
from ...catalogue.settings.planning import STORAGE, VALVE
from .cut_offs import NEVER_WET, WET, CutOffs, Feed, Seat
from .remedy import Remedy, Spot
from .today import MINUTES, Today
from .trials import Trial

Chosen = frozenset[int]  # places in a list of remedies
NONE: Chosen = frozenset()
_MOST_PAIRS = 1000  # for one unit


def _seat(spot: Spot) -> Seat:
    """Return the seat that the graph gives a valve. For one in the middle of a pipe, its trial corrects the error."""
    return spot.link, int(spot.fraction >= 0.5)


class Estimates:
    """The estimates for a list of remedies. A harm is an array of the customer minutes and the m³."""

    def __init__(self, today: Today, remedies: Sequence[Remedy], trials: Mapping[Remedy, Trial]) -> None:
        self._today = today
        self._remedies = remedies
        self._trials = trials
        self._cut_offs = CutOffs(today, [_seat(spot) for remedy in remedies for spot in remedy.valves])
        self._feeds: dict[tuple[int, int], Feed] = {}  # by unit and remedy
        self._builds: dict[int, set[int]] = defaultdict(set)  # by unit: the remedies that change what one break does
        self.units_of = [self._units_concerned(number) for number in range(len(remedies))]
        self._a_break = cache(self._a_break_with)
        self._kept = cache(self._kept_by)
        self._error = cache(self._error_of)
        self.a_year = cache(self._a_year_with)
        self.today: Floats = (today.harm.a_break + today.of_stuck_valves) @ today.frequency

    def _units_fed(self, number: int, ends: list[int], is_closed: bool) -> set[int]:
        """Return the units in whose outages a new main is a new way for the water. With one end, it leads to a tank."""
        today = self._today
        units = np.flatnonzero(today.minutes_of_units > 0)
        cuts = [today.outages.table.cut_off.cuts(units, np.full(len(units), node)) for node in ends]
        fed = set()
        for unit in units[np.any(cuts, axis=0)].tolist():
            one, other = [*self._cut_offs.of(unit).vertices(np.array(ends)).tolist(), WET][:2]
            if one != other and NEVER_WET not in (one, other):
                self._feeds[unit, number] = Feed(one, other, is_closed)
                fed.add(unit)
        return fed

    def _units_concerned(self, number: int) -> list[int]:
        today = self._today
        remedy = self._remedies[number]
        unit_of = today.graph.components.unit
        built = set(unit_of[[spot.link for spot in remedy.valves]].tolist()) if today.network.valves else set()
        if main := remedy.main:
            ends = [spot.node(today.network) for spot in (main.start, main.end) if spot]
            built |= self._units_fed(number, ends, main.is_closed)
        if trial := self._trials.get(remedy):
            built |= set(unit_of[trial.followed].tolist())
        built &= today.members.keys()
        for unit in built:
            self._builds[unit].add(number)
        return sorted(built | (set(unit_of[list(remedy.factors)].tolist()) & today.members.keys()))

    def _on_graph(self, unit: int, chosen: Chosen) -> Floats:
        valves = {_seat(spot) for number in chosen for spot in self._remedies[number].valves}
        feeds = [self._feeds[unit, number] for number in chosen if (unit, number) in self._feeds]
        return self._cut_offs.of(unit).harm(valves, feeds)

    def _trial_for(self, unit: int, number: int) -> Trial | None:
        trial = self._trials.get(self._remedies[number])
        return trial if trial and trial.followed[self._today.members[unit][0]] else None

    def _kept_by(self, unit: int, number: int | None) -> Floats:
        """Return the share of the minutes beyond the graph that a remedy leaves, or without one those minutes.

        The shape is (components, nodes that have any).
        """
        members = self._today.members[unit]
        nodes = self._today.simulated_by_unit[unit].indices
        if number is None:
            return self._today.harm.simulated[members][:, nodes].toarray()
        trial = self._trial_for(unit, number)
        return 1 - trial.spared[members][:, nodes].toarray() if trial else np.ones(1)

    def _modelled(self, unit: int, chosen: Chosen) -> Floats:
        """Return what one break does on the graph, and what the remedies leave of today's harm beyond the graph."""
        todays = self._kept(unit, None)
        by_storage = by_others = np.ones(1)
        for number in chosen if todays.size else ():
            if self._remedies[number].kind == STORAGE:
                by_storage = by_storage * self._kept(unit, number)
            else:
                by_others = np.minimum(by_others, self._kept(unit, number))
        left = todays * by_storage * by_others
        share_left = share(left.sum(axis=1), todays.sum(axis=1), 1)
        return self._on_graph(unit, chosen) + self._error(unit, None) * share_left

    def _error_of(self, unit: int, number: int | None) -> Floats:
        """Return how much more one break does than is modelled: today, or in the trial of one remedy."""
        members = self._today.members[unit]
        if number is None:
            return self._today.harm.a_break[:, members] - self._on_graph(unit, NONE)
        if trial := self._trial_for(unit, number):
            return trial.a_break[:, members] - self._modelled(unit, frozenset([number]))
        return np.zeros((2, len(members)))

    def _a_break_with(self, unit: int, chosen: Chosen) -> Floats:
        """Return what one failure of each of the unit's components does, with shape (2, components).

        A main that is too weak leaves more harm than the graph shows. But it does not spoil what the others achieve.
        """
        if not chosen:
            return self._today.harm.a_break[:, self._today.members[unit]]
        numbers = sorted(chosen)
        errors = np.array([self._error(unit, number) for number in numbers])
        largest_excess = errors.max(axis=0).clip(0)
        largest_relief = errors.min(axis=0).clip(max=0)
        harm = (self._modelled(unit, chosen) + largest_excess + largest_relief).clip(0)
        of_minutes = errors[:, MINUTES].max(axis=1)
        if len(chosen) == 1 or of_minutes.max() <= 1e-6 * harm[MINUTES].max():
            return harm
        return np.minimum(harm, self._a_break(unit, chosen - {numbers[of_minutes.argmax()]}))

    def _a_year_with(self, unit: int, chosen: Chosen) -> tuple[float, float]:
        """Return the harm that a unit does in a year. `chosen` must hold only remedies that concern it."""
        today = self._today
        members = today.members[unit]
        frequency = today.frequency[members]
        for number in chosen:
            if factors := self._remedies[number].factors:
                frequency = frequency * [factors.get(member, 1) for member in members.tolist()]
        a_break = self._a_break(unit, chosen.intersection(self._builds[unit])) + today.of_stuck_valves[:, members]
        minutes, volume = (a_break @ frequency).tolist()
        return minutes, volume

    def better_together(self) -> Iterator[Chosen]:
        """Yield the pairs of a valve and another remedy that save more together than the two do alone."""
        for unit, concerned in self._builds.items():
            valves = [number for number in sorted(concerned) if self._remedies[number].kind == VALVE]
            pairs = {frozenset([valve, other]) for valve in valves for other in concerned - {valve}}
            today = self.a_year(unit, NONE)[0]
            for pair in sorted(pairs, key=sorted)[:_MOST_PAIRS]:
                apart = sum(today - self.a_year(unit, frozenset([number]))[0] for number in pair)
                if today - self.a_year(unit, pair)[0] > 1.01 * apart + 1e-9 * today:
                    yield pair

    def saved(self, chosen: Chosen) -> Floats:
        """Return the harm that a set of remedies saves in a year."""
        by_unit = defaultdict(set)
        for number in chosen:
            for unit in self.units_of[number]:
                by_unit[unit].add(number)
        falls = [
            np.subtract(self.a_year(unit, NONE), self.a_year(unit, frozenset(own))) for unit, own in by_unit.items()
        ]
        return np.sum([np.zeros(2), *falls], axis=0)
