"""Propose twins: second mains beside the runs of pipe that are the only good feed to some customers."""

from __future__ import annotations

import numpy as np
import shapely

from ...arrays import Floats, Indices, filled, groups, share
from ...catalogue.messages.planning.remedies import A_TWIN, WITH_VALVES_ON_THE_OLD
from ...catalogue.settings.planning import TWIN
from ...measures.deuerlein.decomposition import hanging
from ...network.geometry import link_lines
from ...network.model import JUNCTION, PIPE
from .prices import price_of_main, standard_diameters
from .remedy import Main, Remedy, Spot
from .today import VOLUME, Today

_MOST_PROPOSED = 15
_NEAR_AS_GOOD = 0.5  # a run takes the next pipe if that has this share of the run's value for money
_NEVER_WORSE = 0.02  # the same, if the next pipe is so short that it costs less than the valves at the run's end
_WEIGHTY = 0.25  # of today's minutes. A run that causes so many is also proposed in parts
_PARTS = (0.2, 0.4, 0.6, 0.8)  # of the run's price

Step = tuple[int, bool]  # of a run: a link, and whether the run goes from its start to its end


def _minutes_beyond(today: Today, hydraulic_loss: Floats) -> Floats:
    """Return, for each link, the customer minutes a year that its breaks cause beyond its own ends."""
    network = today.network
    link_count = len(network.links)
    beyond = hanging(network, today.outages.placed.at_nodes, *today.graph.supply) + hydraulic_loss
    seconds = today.study.failures.rates.repair_h[:link_count] * 3600
    part = share(beyond * seconds, today.harm.a_break[VOLUME, :link_count], 0).clip(0, 1)
    return today.minutes[:link_count] * part


class _Runs:
    """The growing of runs. Each starts with the best link that is left, and goes on while the next is near as good."""

    def __init__(self, today: Today, minutes: Floats, budget: float) -> None:
        self._network = network = today.network
        links = network.links
        is_open_main = links.is_main & (links.status == "open") & ~links.named(network.operations.controlled())
        is_tie = (links.kind != PIPE) & (links.length < 1) & ~network.one_way & (links.valve_type == "")
        is_throttle = (links.valve_type == "TCV") & network.present
        self._is_feed = (is_open_main | is_tie | is_throttle) & (links.start != links.end)
        self._minutes = minutes * (links.kind == PIPE)
        self.diameter = filled(links.diameter, standard_diameters(today.settings)[0])
        self.length = np.nan_to_num(links.length) * (links.kind == PIPE)
        self._fixed = float(price_of_main(0, 0, 2 if network.valves is None else 4, today.settings))
        self._price = price_of_main(self.length, self.diameter, 0, today.settings) - today.settings.site_cost
        self._budget = budget
        self._at_node = {node: ends % len(links) for node, ends in groups(np.append(links.start, links.end)).items()}

    def _onward(self, node: int, visited: set[int]) -> list[Step]:
        """Return the steps from a node to the best pipe beyond it. They may pass a valve that is drawn as a link."""
        links = self._network.links
        if self._network.nodes.kind[node] != JUNCTION:
            return []
        ways = []
        for link in self._at_node[node].tolist():
            step = link, bool(links.start[link] == node)
            far = int(links.end[link] if step[1] else links.start[link])
            if self._is_feed[link] and far not in visited:
                beyond = [] if self.length[link] else self._onward(far, visited | {far})
                ways += [[step, *beyond]] if self.length[link] or beyond else []
        return max(ways, key=self._value, default=[])

    def _value(self, steps: list[Step]) -> float:
        own = [link for link, _ in steps]
        return float(share(self._minutes[own].sum(), self._price[own].sum(), 0))

    def nodes_of(self, run: list[Step]) -> list[int]:
        links = self._network.links
        ends = [(links.start[link], links.end[link])[:: 1 if forward else -1] for link, forward in run]
        return [int(ends[0][0]), *(int(end) for _, end in ends)]

    def _grown(self, seed: int) -> list[Step]:
        run = [(seed, True)]
        for _ in range(2):  # at one end, and then at the other
            while steps := self._onward((nodes := self.nodes_of(run))[-1], set(nodes)):
                price, more = (self._price[[link for link, _ in own]].sum() for own in (run, steps))
                least = _NEVER_WORSE if more < self._fixed / 2 else _NEAR_AS_GOOD
                if self._value(steps) < least * self._value(run) or price + more + self._fixed > self._budget:
                    break
                run += steps
            run = [(link, not forward) for link, forward in reversed(run)]
        return run

    def parts_of(self, run: list[Step], least_minutes: float) -> list[list[Step]]:
        """Return the best stretch of a run for each of some shares of its price, if the run has the least minutes."""
        own = [link for link, _ in run]
        minutes, price = (np.cumsum(np.append(0, values[own])) for values in (self._minutes, self._price))
        if minutes[-1] < least_minutes:
            return []
        pipes = np.flatnonzero(self.length[own] > 0)
        saved, spent = (total[pipes + 1] - total[pipes, None] for total in (minutes, price))  # by first and last pipe
        stretches = {}
        for part in _PARTS:
            affordable = np.where(spent <= part * price[-1], saved, 0)
            first, last = pipes[list(np.unravel_index(affordable.argmax(), affordable.shape))]
            if affordable.max() > 0:
                stretches[first, last] = run[first : last + 1]
        return list(stretches.values())

    def best(self) -> list[list[Step]]:
        runs = []
        values = share(self._minutes, self._price, 0) * self._is_feed
        for seed in np.argsort(-values, kind="stable")[: (values > 0).sum()].tolist():
            if self._is_feed[seed]:
                runs.append(self._grown(seed))
                self._is_feed[[link for link, _ in runs[-1]]] = False

        def value_for_money(run: list[Step]) -> float:
            own = [link for link, _ in run]
            return float(share(self._minutes[own].sum(), self._price[own].sum() + self._fixed, 0))

        return sorted(runs, key=value_for_money, reverse=True)[:_MOST_PROPOSED]


def _route(today: Today, run: list[Step]) -> shapely.LineString | None:
    lines = link_lines(today.network, np.array([link for link, _ in run]))
    parts = [shapely.get_coordinates(line)[:: 1 if forward else -1] for line, (_, forward) in zip(lines, run)]
    vertices = np.concatenate(parts)
    return shapely.LineString(vertices) if len(vertices) > 1 else None


def _twin(today: Today, runs: _Runs, run: list[Step]) -> Remedy:
    network = today.network
    own: Indices = np.array([link for link, _ in run])
    pipes = own[runs.length[own] > 0]
    (first, leaves_its_start), (last, reaches_its_end) = run[0], run[-1]
    ends = Spot(first, float(not leaves_its_start)), Spot(last, float(reaches_its_end))
    valved = today.graph.components.valved
    valves = tuple(end for end in ends if network.valves is not None and not valved[end.link, int(end.fraction)])
    length = float(runs.length[own].sum())
    mean_diameter = np.average(runs.diameter[pipes], weights=runs.length[pipes])
    usual_diameter = min(runs.diameter[pipes], key=lambda size: abs(size - mean_diameter))
    main = Main(*ends, length, float(usual_diameter))
    ids = dict.fromkeys(network.feature_id(link) for link in pipes.tolist())
    about = A_TWIN(len(ids), length=length, size=main.diameter * 1000, ids=ids)
    about = f"{about} {WITH_VALVES_ON_THE_OLD(len(valves))}" if valves else about
    price = float(price_of_main(length, main.diameter, 2 + len(valves), today.settings))
    return Remedy(TWIN, price, about, _route(today, run), main, valves=valves)


def propose_twins(today: Today, hydraulic_loss: Floats, budget: float) -> list[Remedy]:
    """Return the most promising twins. Each follows the old main, and has its usual diameter.

    `hydraulic_loss` is over the links: the m³/s that closing it alone loses through tanks and pressures.
    """
    runs = _Runs(today, _minutes_beyond(today, hydraulic_loss), budget)
    best = runs.best()
    parts = [part for run in best for part in runs.parts_of(run, _WEIGHTY * today.minutes.sum())]
    return [_twin(today, runs, run) for run in (*best, *parts)]
