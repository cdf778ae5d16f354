"""The wider shut-offs that stuck valves cause: how likely each is, and which nodes it cuts off."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from scipy import sparse

from ...arrays import Floats, Indices
from ...catalogue.messages.hydraulics import (
    STUCK_VALVES_ADD,
    STUCK_VALVES_SAMPLED,
    STUCK_VALVES_SIMPLIFIED,
    VALVES_STICK,
)
from ...catalogue.messages.shut_off import STUCK_VALVES_AND_BACKFEED
from ...network.model import PIPE, CustomerPoints, IsolationValves
from ...network.rates import FailureData
from ...progress import Progress
from ...structure.shut_offs import ShutOffs
from ...structure.supply_graph import SupplyGraph
from ...structure.valve_failure import Shut, outcomes_of
from ..customers import beside_a_shut_off
from ..placed_demand import PlacedDemand

_FEW = 300  # shut-offs: up to this many, each is solved as it is


def incidence(rows: Sequence[Iterable[int]], size: int) -> sparse.csr_matrix:
    """Return a sparse matrix of shape (rows, size), with 1 for each member of a row."""
    members = [np.fromiter(row, np.int32) for row in rows]
    starts = np.cumsum([0, *map(len, members)])
    columns = np.concatenate([np.zeros(0, np.int32), *members])
    return sparse.csr_matrix((np.ones(len(columns)), columns, starts), (len(rows), size))


class WiderShutOffs:
    """The shut-offs that each break may need, where valves can stick.

    With `every_pair`, the two segments at a valve are solved together even if it is sure to close.
    """

    def __init__(
        self,
        graph: SupplyGraph,
        failures: FailureData,
        valves: IsolationValves,
        progress: Progress,
        every_pair: bool = False,
    ) -> None:
        components = self._components = graph.components
        sources, ways = graph.supply
        self._progress = progress
        self._shut_offs = ShutOffs(components, sources, ways, graph.demand)
        self._dry: dict[Shut, Indices] = {}
        self.segment_count = components.segment_count
        self.sides = components.sides(valves)  # (valves, 2)
        parts = self.sides[:, 0] != self.sides[:, 1]
        self.pairs = {frozenset(pair) for pair in self.sides[parts & ((failures.sticking > 0) | every_pair)].tolist()}
        self._pairs_at: dict[int, list[Shut]] = {}
        for pair in sorted(self.pairs, key=sorted):
            self._pairs_at.setdefault(min(pair), []).append(pair)

        starts = np.unique(components.link_segment[(graph.network.links.kind == PIPE) & graph.network.present])
        self.outcomes = outcomes_of(self.sides, failures.sticking, starts.tolist(), progress.check)
        place: dict[Shut, int] = {}
        self.of_outcome = np.array([place.setdefault(outcome.shut, len(place)) for outcome in self.outcomes], int)
        self.shut = list(place)
        self.is_solved_whole = len(place) <= _FEW or max(map(len, place)) <= 2
        self._start = np.array([outcome.start for outcome in self.outcomes], int)
        self._chance = np.array([outcome.chance for outcome in self.outcomes])
        # (segments, shut-offs): given a break in the one, the probability of the other
        self.chance = sparse.csr_matrix(
            (self._chance, (self._start, self.of_outcome)), (self.segment_count, len(place))
        )

    def dry(self, shut_offs: Sequence[Shut]) -> sparse.csr_matrix:
        """Return a sparse matrix of shape (shut-offs, nodes), with 1 for each node that a shut-off cuts off."""
        for shut in shut_offs:
            if shut not in self._dry:
                self._progress.check()
                self._dry[shut] = self._shut_offs.dry_nodes(shut)
        return incidence([self._dry[shut] for shut in shut_offs], len(self._shut_offs.supplied))

    def extra_off(self, shut_offs: Sequence[Shut], points: CustomerPoints | None) -> sparse.csr_matrix:
        """Return how much more of the points' `count` is off than the dry nodes have, with shape (shut-offs, nodes).

        A customer on a pipe with a valve at both ends can be off while its node has water, or the other way round.
        """
        components = self._components
        if points is None:
            return sparse.csr_matrix((len(shut_offs), components.node_count))
        is_valved, other_end = beside_a_shut_off(points, components)
        valved = np.flatnonzero(is_valved & self._shut_offs.supplied[points.node])
        kinds, kind = np.unique(np.array([points.link, points.node, other_end])[:, valved], axis=1, return_inverse=True)
        link, node, other = kinds
        # (shut-offs, kinds of point)
        is_shut = incidence(shut_offs, self.segment_count).tocsc()
        is_dry = self.dry(shut_offs).tocsc()
        pipe_shut = is_shut[:, components.link_segment[link]]
        shut_in = pipe_shut - pipe_shut.multiply(is_dry[:, node])
        beside = is_shut[:, components.node_segment[node]]
        beside = beside - beside.multiply(pipe_shut)
        spared = beside - beside.multiply(is_dry[:, other])
        shape = len(link), components.node_count
        return (shut_in - spared).tocsr() @ sparse.csr_matrix(
            (points.count[valved], (kind.ravel(), points.node[valved])), shape
        )

    def extra_off_in_all(self, shut_offs: Sequence[Shut], points: CustomerPoints | None) -> Floats:
        return np.asarray(self.extra_off(shut_offs, points).sum(axis=1)).ravel()

    def cut_off(self, shut_offs: Sequence[Shut], demand: PlacedDemand) -> Floats:
        """Return the demand that each shut-off cuts off."""
        return self.dry(shut_offs) @ demand.at_nodes + self.extra_off_in_all(shut_offs, demand.points)

    def _pairs_in(self, shut: Shut) -> list[Shut]:
        return [pair for segment in sorted(shut) for pair in self._pairs_at.get(segment, ()) if pair <= shut]

    def to_solve(self, starts: Indices) -> list[Shut]:
        """Return the wider shut-offs that must be solved for breaks in these segments.

        They are the pairs of segments within the breaks' shut-offs. If there are few shut-offs, the larger ones are
        solved too.
        """
        reached = [self.shut[place] for place in np.unique(self.chance[starts].indices).tolist()]
        own = set(starts.tolist())
        wanted = {pair for shut in reached for pair in self._pairs_in(shut)}
        wanted.update(pair for pair in self.pairs if not own.isdisjoint(pair))
        wanted.update(shut for shut in reached if len(shut) > 2 and self.is_solved_whole)
        return sorted(wanted, key=sorted)

    def stand_in(self, shut: Shut, harm: Mapping[Shut, float]) -> Shut:
        """Return the solved shut-off that represents this one: itself, or else the worst pair of segments within it.

        `harm` gives the harm that each solved shut-off does beyond the area that it cuts off.
        """
        if shut in harm:
            return shut
        return max((pair for pair in self._pairs_in(shut) if pair in harm), key=harm.__getitem__)

    def variance(self, frequency: Floats, loss: Floats, alone: Floats) -> float:
        """Return a cautious estimate of the variance of the yearly loss, from the outcomes that were sampled.

        `loss` is over the shut-offs. `frequency` is each segment's breaks, and `alone` is its loss with no valve stuck.
        """
        is_drawn = np.array([outcome.is_drawn for outcome in self.outcomes], bool)
        added = loss[self.of_outcome] - alone[self._start]
        added_a_year = frequency[self._start] * self._chance * added
        return float((added_a_year[is_drawn] ** 2).sum())


def describe_valve_failure(
    sticking: Floats,
    is_hydraulic: bool,
    wider: WiderShutOffs,
    sure: float,
    risk: float,
    variance: float,
    progress: Progress,
    has_backfeed: bool = False,
) -> None:
    """Tell the user what stuck valves add to the risk.

    `sure` is the pipes' risk if every valve closes, and `risk` is their risk if some can stick.
    """
    added = STUCK_VALVES_ADD(added=risk / sure - 1) if 0 < sure < risk else None
    sampled = STUCK_VALVES_SAMPLED(error=variance**0.5 / risk) if variance and risk else None
    simplified = STUCK_VALVES_SIMPLIFIED() if is_hydraulic and not wider.is_solved_whole else None
    of_backfeed = STUCK_VALVES_AND_BACKFEED() if has_backfeed and not wider.is_solved_whole else None
    progress.tell(VALVES_STICK(probability=sticking.mean()).plus(added, sampled, simplified, of_backfeed))
