"""The table of what each outage takes from each junction.

The junctions that the graph cuts off are not listed, because each trunk main would need a row for very many of them.
Only what a simulation finds beyond that is listed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, groups, pair_keys, sums, with_blank
from ..structure.isolation import Isolation
from .customers import Customers
from .impacts import KINDS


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


def listed_together(parts: list[Listed]) -> Listed:
    blank = Listed(np.zeros(0, int), np.zeros(0, int), np.zeros((len(KINDS), 0)))
    return Listed(*(np.concatenate(arrays, axis=-1) for arrays in zip(blank, *parts)))


@dataclass(frozen=True)
class OutageTable:
    """The impacts of all outages. Each is the impact of one break, as the mean over the start hours."""

    cases: Cases
    cut_off: Isolation
    of_cut_off: Callable[[int], Floats]  # from a repair time to the impact at each node, should it be cut off
    beyond: Listed
    grace: Floats  # over the cases: seconds until someone who is not cut off loses water; infinite if nobody does
    unsolved: Mask  # over the cases: its impacts are only what could be established

    def _by_repair(self) -> Iterator[tuple[Indices, Floats]]:
        """The cases of each repair time, and the impact of being cut off for that long."""
        for repair, cases in groups(self.cases.repair).items():
            yield cases, self.of_cut_off(repair)

    def by_case(self, kind: int, weights: Floats, entry_weights: Floats | None = None) -> Floats:
        """Return each case's impact of one kind, summed over the nodes with their `weights`."""
        beyond = self.beyond
        entry_weights = weights[beyond.node] if entry_weights is None else entry_weights
        total = sums(beyond.case, beyond.impact[kind] * entry_weights, len(self.cases.unit)).astype(float)
        for cases, impact in self._by_repair():
            total[cases] += self.cut_off.total(impact[kind] * weights)[self.cases.unit[cases]]
        return total.clip(0)

    def of_customers(self, kind: int, customers: Customers, of_shut_off: Floats) -> Floats:
        """Return each case's impact of one kind, summed over the customers.

        `of_shut_off` is each case's impact on a customer whose own pipe is shut off.
        """
        sharing = customers.sharing(self.cases.unit[self.beyond.case], self.beyond.node)
        further = customers.further[self.cases.unit] * of_shut_off
        return (self.by_case(kind, customers.at_node, sharing) + further).clip(0)

    def by_node(self, frequency: Floats) -> Floats:
        """Return each node's impacts, summed over the cases by their `frequency`.

        The shape is (kinds of impact, nodes).
        """
        beyond = self.beyond
        size = len(self.cut_off.supplied)
        total = np.array([sums(beyond.node, impact * frequency[beyond.case], size) for impact in beyond.impact], float)
        for cases, impact in self._by_repair():
            how_often = sums(self.cases.unit[cases], frequency[cases], self.cut_off.unit_count)
            total += impact * self.cut_off.onto_nodes(how_often).clip(0)
        return total

    def at_node(self, node: int) -> Floats:
        """Return each case's impact on one node. The shape is (kinds of impact, cases)."""
        beyond = self.beyond
        total = np.zeros((len(KINDS), len(self.cases.unit)))
        total[:, beyond.case[beyond.node == node]] = beyond.impact[:, beyond.node == node]
        is_cut_off = self.cut_off.cuts(self.cases.unit, np.full(len(self.cases.unit), node))
        for cases, impact in self._by_repair():
            total[:, cases] += impact[:, [node]] * is_cut_off[cases]
        return total

    def _whole(self) -> Listed:
        """The listed entries, each with what the cut-off adds to it."""
        beyond = self.beyond
        impact = beyond.impact.copy()
        is_cut_off = self.cut_off.cuts(self.cases.unit[beyond.case], beyond.node)
        for repair, entries in groups(np.where(is_cut_off, self.cases.repair[beyond.case], -1)).items():
            impact[:, entries] += self.of_cut_off(repair)[:, beyond.node[entries]]
        return beyond._replace(impact=impact)

    def worst_case(self, kind: int, frequency: Floats) -> Indices:
        """Return, for each node, the case that takes the most from it at these frequencies, or -1 if none takes any."""
        candidates = [self._whole()]
        for cases, impact in self._by_repair():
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

    def written_out(self, wanted: Mask) -> Listed:
        """Every entry at the `wanted` nodes, by case and node."""
        parts = [self._whole()]
        for cases, impact in self._by_repair():
            matters = wanted & impact.any(axis=0)
            for case in cases.tolist():
                nodes = self.cut_off.nodes(self.cases.unit[case])
                nodes = nodes[matters[nodes]]
                parts.append(Listed(np.full(len(nodes), case), nodes, impact[:, nodes]))
        case, node, impact = listed_together(parts)
        _, first = np.unique(pair_keys(case, node, len(wanted)), return_index=True)
        kept = first[wanted[node[first]]]
        return Listed(case[kept], node[kept], impact[:, kept])
