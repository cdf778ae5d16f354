"""Share the new valves among the segments.

First choose which segments to search, and with how many valves. Then find the best mix of their layouts.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...catalogue.messages.planning.plans import VALVE_SEARCH_STOPPED
from ...catalogue.settings.planning import Aim, ValvePlanSettings
from ...progress import Progress
from ...structure.deadline import Deadline, OutOfTime
from .graph import Graph, Score
from .layouts import Layouts, Option

_WORK_A_SECOND = 700_000  # of TIME_BUDGET, in atoms scored. So the layout does not hang on the computer's speed
_ROUNDING = 1e-9


class Found(NamedTuple):
    layouts: list[list[int]]  # the places of the best with at most 0, 1, 2 … valves
    scores: list[Score]  # over those
    worth: list[float]  # over the places of the last: the risk that leaving each out would add
    bound: float  # no layout has less of what was aimed at
    is_proved: bool


def _least_worst(options: list[list[Option]], most: int, of_others: float) -> Floats:
    """Return the smallest possible size of the worst shut-off, for each number of valves from 0 to `most`."""
    least = np.full(most + 1, of_others)
    for own in options:
        joined = np.full(most + 1, np.inf)
        for count, score, _ in own:
            joined[count:] = np.minimum(joined[count:], np.maximum(least[: most + 1 - count], score.worst))
        least = joined
    return least


def _least_risk(options: list[list[Option]], most: int, worst: float) -> tuple[Floats, list[list[Option]]]:
    """Return the least risk, and each segment's option, for each number of valves from 0 to `most`.

    No shut-off may be larger than `worst`. This is a knapsack problem. A valve that gains nothing is not placed.
    """
    least = np.zeros(most + 1)
    picks = np.zeros((len(options), most + 1), int)
    for own, pick in zip(options, picks):
        joined = np.full(most + 1, np.inf)
        for number, (count, score, _) in enumerate(own):
            if score.worst <= worst * (1 + _ROUNDING):
                risk = np.append(np.full(count, np.inf), least[: most + 1 - count] + score.risk)
                is_better = risk < joined * (1 - _ROUNDING)
                joined[is_better] = risk[is_better]
                pick[is_better] = number
        least = joined
    mixes = []
    for left in range(most + 1):
        mix = []
        for own, pick in zip(options[::-1], picks[::-1]):
            mix.append(own[pick[left]])
            left -= mix[-1].valves
        mixes.append(mix[::-1])
    return least, mixes


class _Search:
    def __init__(self, graph: Graph, settings: ValvePlanSettings, progress: Progress) -> None:
        self._graph = graph
        self._most = settings.new_valves
        self._by_worst = settings.aim == Aim.WORST
        self._work = settings.time_budget * _WORK_A_SECOND
        self._check = Deadline(settings.time_budget, progress).check
        self.layouts: dict[int, Layouts] = {}  # by segment
        self.floor: dict[int, Score] = {}
        self.depth: dict[int, int] = {}  # the most valves that a segment can be worth
        self._gains = [0.0] * self._most  # the largest of one valve, in as many segments

    def _open(self, number: int) -> Layouts:
        if number not in self.layouts:
            self.layouts[number] = layouts = Layouts(self._graph.segment(number))
            self.floor[number] = layouts.floor()
            self.depth[number] = min(self._most, len(layouts.segment.edges))
            layouts.try_all(1, self._check)
            heapq.heappushpop(self._gains, layouts.today.risk - min(option.score.risk for option in layouts.options))
        return self.layouts[number]

    def _in_the_way(self) -> list[int]:
        """Return the segments whose shut-offs are larger than a lower bound on the worst shut-off of any layout."""
        graph = self._graph
        largest = np.argsort(-graph.worst, kind="stable")[: self._most + 1].tolist()
        bound = graph.worst[largest[-1]] if len(largest) > self._most else 0
        for number in largest:
            self._open(number)
        bound = max(bound, *(self.floor[number].worst for number in largest))
        return [number for number in largest if graph.worst[number] > bound * (1 + _ROUNDING)]

    def run(self) -> None:
        """Search the layouts of the segments in which a valve can be worth placing.

        If every valve can gain some amount in a segment of its own, no valve is worth placing for less than that.
        """
        graph = self._graph
        in_the_way = self._in_the_way() if self._by_worst else []
        for number in np.argsort(-graph.risk * graph.has_places, kind="stable")[: graph.has_places.sum()].tolist():
            if graph.risk[number] <= self._gains[0]:
                break
            self._open(number)
        at_stake = {number: layouts.today.risk - self.floor[number].risk for number, layouts in self.layouts.items()}
        for number in set(at_stake) - set(in_the_way):
            if at_stake[number] <= 0:
                self.depth[number] = 0
            elif least_gain := self._gains[0]:
                self.depth[number] = int(min(at_stake[number] / least_gain, self.depth[number]))
        order = [*in_the_way, *sorted(set(at_stake) - set(in_the_way), key=lambda number: -at_stake[number])]
        for number in order:
            self.layouts[number].try_all(self.depth[number], self._check)

        unsettled = [number for number in order if self.layouts[number].exact_up_to < self.depth[number]]
        runs = [(number, True, graph.worst[number]) for number in unsettled if number in in_the_way]
        runs += [(number, False, at_stake[number]) for number in unsettled]
        for number, by_worst, weight in runs:
            part = weight / (sum(other for _, aim, other in runs if aim == by_worst) or 1)
            work = self._work * part / (4 if self._by_worst and not by_worst else 1)
            self.layouts[number].recombine(self.depth[number], by_worst, work, self._check)
            if by_worst:
                self.layouts[number].mix(self.depth[number], self._check)

    def options(self, hopeful: bool) -> list[list[Option]]:
        """Return the options of each segment. With `hopeful`, the best case is assumed for what was not tried."""
        found = []
        for number, layouts in self.layouts.items():
            found.append([option for option in layouts.options if option.valves <= self._most])
            if hopeful and layouts.exact_up_to < self.depth[number]:
                found[-1].append(Option(layouts.exact_up_to + 1, self.floor[number], ()))
        return found


def _places(layouts: Layouts, option: Option) -> list[int]:
    return [layouts.segment.places[edge] for edge in layouts.valves_of(option.layout)] if option.valves else []


def _valves_and_their_worth(layouts: Layouts, option: Option) -> list[tuple[int, float]]:
    segment = layouts.segment
    edges = set(layouts.valves_of(option.layout))
    without = {edge: segment.total(segment.parted_by(edges - {edge})).risk for edge in sorted(edges)}
    return [(segment.places[edge], max(risk - option.score.risk, 0)) for edge, risk in without.items()]


def find_valves(graph: Graph, settings: ValvePlanSettings, progress: Progress) -> Found:
    most = settings.new_valves
    search = _Search(graph, settings, progress)
    is_whole = True
    try:
        search.run()
    except OutOfTime:
        is_whole = False
        progress.tell(VALVE_SEARCH_STOPPED())
    is_left = ~np.isin(np.arange(len(graph.risk)), list(search.layouts))
    worst_left = float(graph.worst[is_left].max(initial=0))
    risk_left = float(graph.risk[is_left].sum())
    options = search.options(hopeful=False)
    hopes = search.options(hopeful=True)

    limits = _least_worst(options, most, worst_left) if settings.aim == Aim.WORST else np.full(most + 1, np.inf)
    by_limit = {limit: _least_risk(options, most, limit)[1] for limit in set(limits.tolist())}
    mixes = [by_limit[limit][count] for count, limit in enumerate(limits.tolist())]
    scores = [
        Score(max([worst_left, *(part.score.worst for part in mix)]), risk_left + sum(part.score.risk for part in mix))
        for mix in mixes
    ]
    if settings.aim == Aim.WORST:
        reached, bound = scores[-1].worst, _least_worst(hopes, most, worst_left)[-1]
    else:
        reached, bound = scores[-1].risk, risk_left + _least_risk(hopes, most, np.inf)[0][-1]
    bound = float(bound) if is_whole else 0.0
    valves = [pair for own in zip(search.layouts.values(), mixes[-1]) for pair in _valves_and_their_worth(*own)]
    valves.sort(key=lambda pair: -pair[1])
    is_proved = reached <= bound * (1 + 100 * _ROUNDING)
    fewer = [[place for own in zip(search.layouts.values(), mix) for place in _places(*own)] for mix in mixes[:-1]]
    return Found([*fewer, [place for place, _ in valves]], scores, [worth for _, worth in valves], bound, is_proved)


def scored_again(found: Found, graph: Graph) -> Found:
    """Return the same layouts with the scores that another graph gives them."""
    numbers = sorted({graph.segment_of(place) for layout in found.layouts for place in layout})
    segments = [graph.segment(number) for number in numbers]
    risk_left = float(np.delete(graph.risk, numbers).sum())

    def risk(layout: list[int]) -> float:
        edges = ([edge for edge, place in enumerate(segment.places) if place in layout] for segment in segments)
        return risk_left + sum(segment.total(segment.parted_by(own)).risk for segment, own in zip(segments, edges))

    last = found.layouts[-1]
    scores = [Score(score.worst, risk(layout)) for score, layout in zip(found.scores, found.layouts)]
    worth = [max(risk([other for other in last if other != place]) - scores[-1].risk, 0) for place in last]
    return found._replace(scores=scores, worth=worth)
