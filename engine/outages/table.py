"""The table of what each outage takes from each junction.

The junctions that the graph cuts off are not listed, because each trunk main would need a row for very many of them.
Only what a simulation adds to that is listed. What backfeed spares a junction is listed as a negative impact.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices, Integers, Mask, groups, pair_keys, sums, with_blank
from ..structure.isolation import Isolation
from .customers import Customers
from .impacts import KINDS, LOST, VOLUME


class Cases(NamedTuple):
    """The cases to follow.

    A case is a unit out for one repair time. The pipes of a segment share a case if their repair times are equal.
    """

    unit: Indices  # over the cases
    repair: Integers  # over the cases, in seconds
    of_component: Indices  # over the components; -1 for one that is never out

    def total(self, by_component: Floats) -> Floats:
        use = self.of_component >= 0
        return sums(self.of_component[use], by_component[use], len(self.unit))

    def of_components(self, by_case: Floats) -> Floats:
        return with_blank(by_case, np.nan)[self.of_component]


class Listed(NamedTuple):
    """Impacts by case and node. Each array is over the entries."""

    case: Indices
    node: Indices
    impact: Floats  # (kinds of impact, entries)

    def take(self, which: Mask) -> Listed:
        return Listed(self.case[which], self.node[which], self.impact[:, which])

    def by_case(self, kind: int, count: int) -> Floats:
        return sums(self.case, self.impact[kind], count).astype(float)

    def summed(self, node_count: int) -> Listed:
        """Return the list with one entry for each case and node."""
        keys, entry = np.unique(pair_keys(self.case, self.node, node_count), return_inverse=True)
        impact = np.array([sums(entry, of_kind, len(keys)) for of_kind in self.impact], float)
        return Listed(keys // node_count, keys % node_count, impact)


def listed_volumes(case: Indices, node: Indices, volume: Floats) -> Listed:
    """Return a list that has these LOST volumes, and no other impact."""
    impact = np.zeros((len(KINDS), len(case)))
    impact[LOST] = volume
    return Listed(case, node, impact)


def listed_together(parts: list[Listed]) -> Listed:
    blank = Listed(np.zeros(0, int), np.zeros(0, int), np.zeros((len(KINDS), 0)))
    return Listed(*(np.concatenate(arrays, axis=-1) for arrays in zip(blank, *parts)))


class OfCutOff(Protocol):
    def __call__(self, repair: int, limit: float = ..., /) -> Floats:
        """Return the impact at each node if it is cut off for a repair, but for at most `limit` seconds."""


class Backfeed(NamedTuple):
    """The openings in a table's outages, and the nodes that they restore."""

    delay: int  # seconds
    case: Indices  # over the pairs of a case and a node that it cuts off only until the openings
    node: Indices
    shares: dict[int, dict[int, float]]  # by case and by the place of what is opened: its share of the gain
    without: OutageTable  # the same outages if nothing is opened


@dataclass(frozen=True)
class OutageTable:
    """The impacts of all outages. Each is the impact of one break, as the mean over the start hours."""

    cases: Cases
    cut_off: Isolation
    of_cut_off: OfCutOff
    simulated: Listed  # what the simulations add to the cut-offs
    grace: Floats  # over the cases: seconds until someone who is not cut off loses water; infinite if nobody does
    unsolved: Mask  # over the cases: its impacts are only what could be established
    onset: Floats  # over the cases: the mean seconds until those who are not cut off lose water
    lowest: Floats  # (cases, tanks): the lowest level during the repair; infinite where it was not simulated
    backfeed: Backfeed | None = None

    @cached_property
    def spared(self) -> Listed:
        """What backfeed spares the nodes that it restores, as negative impacts."""
        if self.backfeed is None:
            return listed_together([])
        delay, case, node, *_ = self.backfeed
        impact = np.zeros((len(KINDS), len(case)))
        for repair, own in groups(self.cases.repair[case]).items():
            impact[:, own] = (self.of_cut_off(repair, delay) - self.of_cut_off(repair))[:, node[own]]
        return Listed(case, node, impact)

    @cached_property
    def listed(self) -> Listed:
        """All that differs from cutting nodes off until the repair."""
        if self.backfeed is None:
            return self.simulated
        return listed_together([self.simulated, self.spared]).summed(len(self.cut_off.supplied))

    @cached_property
    def restored(self) -> sparse.csr_matrix:
        """A matrix of shape (units, nodes), which is not 0 where backfeed restores a node."""
        case, node, _ = self.spared
        shape = self.cut_off.unit_count, len(self.cut_off.supplied)
        return sparse.csr_matrix((np.ones(len(case)), (self.cases.unit[case], node)), shape)

    def _stays_cut_off(self, case: Indices, node: Indices) -> Mask:
        size = len(self.cut_off.supplied)
        is_restored = np.isin(pair_keys(case, node, size), pair_keys(self.spared.case, self.spared.node, size))
        return self.cut_off.cuts(self.cases.unit[case], node) & ~is_restored

    def with_volumes_moved(self, from_junctions: sparse.csr_matrix) -> OutageTable:
        """Return the table with its LOST volumes where the demand lies. See `PlacedDemand.from_junctions`."""

        @lru_cache(8)
        def of_cut_off(repair: int, limit: float = np.inf) -> Floats:
            impact = self.of_cut_off(repair, limit).copy()
            impact[LOST] = from_junctions.T @ impact[VOLUME]
            return impact

        simulated = self.simulated
        shares = from_junctions[simulated.node].tocoo()  # (entries, nodes)
        entry, node = shares.row, shares.col
        case = simulated.case[entry]
        moved = listed_volumes(case, node, simulated.impact[VOLUME, entry] * shares.data)
        # A node that is cut off has lost all its demand already. Only the recovery of its junction can add to that.
        is_counted = self._stays_cut_off(case, node) & ~self._stays_cut_off(case, simulated.node[entry])
        other_impacts = simulated.impact.copy()
        other_impacts[LOST] = 0
        parts = [simulated._replace(impact=other_impacts), moved.take(~is_counted & (moved.impact[LOST] != 0))]
        return replace(self, of_cut_off=of_cut_off, simulated=listed_together(parts).summed(len(self.cut_off.supplied)))

    def _by_repair(self) -> Iterator[tuple[Indices, Floats]]:
        """The cases of each repair time, and the impact of being cut off for that long."""
        for repair, cases in groups(self.cases.repair).items():
            yield cases, self.of_cut_off(repair)

    def by_case(self, kind: int, weights: Floats, entry_weights: Floats | None = None) -> Floats:
        """Return each case's impact of one kind, summed over the nodes with their `weights`."""
        listed = self.listed
        entry_weights = weights[listed.node] if entry_weights is None else entry_weights
        total = sums(listed.case, listed.impact[kind] * entry_weights, len(self.cases.unit)).astype(float)
        for cases, impact in self._by_repair():
            total[cases] += self.cut_off.total(impact[kind] * weights)[self.cases.unit[cases]]
        return total.clip(0)

    def of_customers(self, kind: int, customers: Customers, of_shut_off: Floats) -> Floats:
        """Return each case's impact of one kind, summed over the customers.

        `of_shut_off` is each case's impact on a customer whose own pipe is shut off.
        """
        sharing = customers.sharing(self.cases.unit[self.listed.case], self.listed.node)
        at_nodes = self.by_case(kind, customers.at_node, sharing)
        of_exceptions = customers.extra_off_in_all[self.cases.unit] * of_shut_off
        return (at_nodes + of_exceptions).clip(0)

    def by_node(self, frequency: Floats) -> Floats:
        """Return each node's impacts, summed over the cases by their `frequency`.

        The shape is (kinds of impact, nodes).
        """
        listed = self.listed
        size = len(self.cut_off.supplied)
        total = np.array([sums(listed.node, impact * frequency[listed.case], size) for impact in listed.impact], float)
        for cases, impact in self._by_repair():
            how_often = sums(self.cases.unit[cases], frequency[cases], self.cut_off.unit_count)
            total += impact * self.cut_off.onto_nodes(how_often).clip(0)
        return total.clip(0)

    def at_node(self, node: int) -> Floats:
        """Return each case's impact on one node. The shape is (kinds of impact, cases)."""
        listed = self.listed
        total = np.zeros((len(KINDS), len(self.cases.unit)))
        total[:, listed.case[listed.node == node]] = listed.impact[:, listed.node == node]
        is_cut_off = self.cut_off.cuts(self.cases.unit, np.full(len(self.cases.unit), node))
        for cases, impact in self._by_repair():
            total[:, cases] += impact[:, [node]] * is_cut_off[cases]
        return total.clip(0)

    def _whole(self) -> Listed:
        """The listed entries, each with what the cut-off adds to it."""
        listed = self.listed
        impact = listed.impact.copy()
        is_cut_off = self.cut_off.cuts(self.cases.unit[listed.case], listed.node)
        for repair, entries in groups(np.where(is_cut_off, self.cases.repair[listed.case], -1)).items():
            impact[:, entries] += self.of_cut_off(repair)[:, listed.node[entries]]
        return listed._replace(impact=impact.clip(0))

    def worst_case(self, kind: int, frequency: Floats) -> Indices:
        """Return, for each node, the case that takes the most from it at these frequencies, or -1 if none takes any."""
        with_backfeed = np.zeros(len(frequency), bool)
        with_backfeed[self.listed.case[self.listed.impact[kind] < 0]] = True
        candidates = [self.written_out(self.cut_off.supplied, with_backfeed)]
        for every_case, impact in self._by_repair():
            cases = every_case[~with_backfeed[every_case]]
            commonest_first = cases[np.argsort(-frequency[cases], kind="stable")]
            place = self.cut_off.first(self.cases.unit[commonest_first])
            nodes = np.flatnonzero(place >= 0)
            candidates.append(Listed(commonest_first[place[nodes]], nodes, impact[:, nodes]))
        case, node, impact = listed_together(candidates)
        amount = impact[kind] * frequency[case]
        largest_first = np.argsort(-amount, kind="stable")[: (amount > 0).sum()]
        nodes, first = np.unique(node[largest_first], return_index=True)
        worst = np.full(len(self.cut_off.supplied), -1)
        worst[nodes] = case[largest_first[first]]
        return worst

    def written_out(self, wanted: Mask, among: Mask | None = None) -> Listed:
        """Every entry at the `wanted` nodes, by case and node. With `among`, only those cases get their cut-offs."""
        parts = [self._whole()]
        for cases, impact in self._by_repair():
            matters = wanted & impact.any(axis=0)
            for case in (cases if among is None else cases[among[cases]]).tolist():
                nodes = self.cut_off.nodes(self.cases.unit[case])
                nodes = nodes[matters[nodes]]
                parts.append(Listed(np.full(len(nodes), case), nodes, impact[:, nodes]))
        case, node, impact = listed_together(parts)
        _, first = np.unique(pair_keys(case, node, len(wanted)), return_index=True)
        kept = first[wanted[node[first]]]
        return Listed(case[kept], node[kept], impact[:, kept])


def blank_table(cases: Cases, cut_off: Isolation, of_cut_off: OfCutOff, unsolved: bool, tanks: int = 0) -> OutageTable:
    """Return a table in which each outage loses only what it cuts off."""
    count = len(cases.unit)
    return OutageTable(
        cases,
        cut_off,
        of_cut_off,
        simulated=listed_together([]),
        grace=np.full(count, np.inf),
        unsolved=np.full(count, unsolved),
        onset=np.zeros(count),
        lowest=np.full((count, tanks), np.inf),
    )
