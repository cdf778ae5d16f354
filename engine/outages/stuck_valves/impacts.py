"""The table of outages where valves may stick: each break's impact is the mean over the shut-offs that it may need."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
from scipy import sparse

from ...arrays import Floats, Indices, Mask, groups, pair_keys, sums
from ...network.rates import FailureData
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from ...structure.valve_failure import Shut
from ..customers import Customers
from ..impacts import KINDS, LOST
from ..run_time import Stages
from ..table import Cases, Listed, OutageTable, listed_together
from ..tabulating import Tabulator
from .wider_shut_offs import WiderShutOffs, describe_valve_failure

_AT_ONCE = 1000  # shut-offs
_ROUNDING = 1e-12


def _as_rows(table: OutageTable) -> sparse.csr_matrix:
    """Return what the table lists beyond the cut-offs, as a matrix of shape (cases, kinds of impact × nodes)."""
    beyond = table.listed
    nodes = len(table.cut_off.supplied)
    columns = np.arange(len(KINDS))[:, None] * nodes + beyond.node
    rows = np.tile(beyond.case, len(KINDS))
    return sparse.csr_matrix(
        (beyond.impact.ravel(), (rows, columns.ravel())), (len(table.cases.unit), len(KINDS) * nodes)
    )


def _as_listed(cases: Indices, impacts: sparse.csr_matrix) -> Listed:
    """Turn a matrix of shape (cases, kinds of impact × nodes) back into a list of impacts."""
    nodes = impacts.shape[1] // len(KINDS)
    entries = impacts.tocoo()
    kind, node = np.divmod(entries.col, nodes)
    keys, entry = np.unique(pair_keys(entries.row, node, nodes), return_inverse=True)
    impact = np.zeros((len(KINDS), len(keys)))
    impact[kind, entry] = entries.data
    return Listed(cases[keys // nodes], keys % nodes, impact)


def _for_each_kind(by_node: sparse.csr_matrix) -> sparse.csr_matrix:
    return sparse.hstack([by_node] * len(KINDS), "csr")


def _table_of(graph: SupplyGraph, tabulator: Tabulator, wanted: list[tuple[Shut, int]], stages: Stages) -> OutageTable:
    """The table of these shut-offs, each with its repair time."""
    place = {shut: number for number, shut in enumerate(dict.fromkeys(shut for shut, _ in wanted))}
    of_unions = graph.of_unions(list(place))
    components = of_unions.components
    units = np.array([components.first_union + place[shut] for shut, _ in wanted])
    cases = Cases(units, np.array([repair for _, repair in wanted]), np.full(len(components.unit), -1))
    return tabulator.table(of_unions, cases, np.zeros(components.node_count, bool), stages)


def _needs_a_table(graph: SupplyGraph, tabulator: Tabulator, wider: WiderShutOffs, shut_offs: list[Shut]) -> Mask:
    """Return a mask of the shut-offs that may lose more or less than they cut off."""
    if tabulator.openable and not graph.is_hydraulic:
        return wider.dry(shut_offs) @ tabulator.openable.at_an_end > 0
    return np.full(len(shut_offs), tabulator.baseline is not None)


class ValveFailureImpacts:
    """The impacts of the wider shut-offs, of several segments, that stuck valves make necessary.

    `table` has the outages when every valve closes, and `alone` has the m³ that each of its cases loses.
    """

    def __init__(
        self,
        graph: SupplyGraph,
        failures: FailureData,
        tabulator: Tabulator,
        wider: WiderShutOffs,
        table: OutageTable,
        alone: Floats,
        stages: Stages,
    ) -> None:
        self._alone = alone
        self._points = tabulator.demand.points
        self.wider = wider
        self._components = graph.components
        self._sticking = failures.sticking
        self._is_hydraulic = graph.is_hydraulic
        self._table = table
        cases = table.cases
        self.segment = (cases.unit - graph.components.first_segment).clip(-1)  # over the cases; -1 for equipment
        self.by_repair = groups(np.where(self.segment >= 0, cases.repair, -1))  # the cases of pipes
        solved = [
            (frozenset([segment]), repair) for segment, repair in zip(self.segment.tolist(), cases.repair.tolist())
        ]
        rows = [_as_rows(table)]
        self.unsolved = 0
        wanted = [
            (shut, repair) for repair, own in self.by_repair.items() for shut in wider.to_solve(self.segment[own])
        ]
        is_needed = _needs_a_table(graph, tabulator, wider, [shut for shut, _ in wanted])
        needed, others = (list(compress(wanted, which)) for which in (is_needed, ~is_needed))
        if needed:
            of_wider = _table_of(graph, tabulator, needed, stages)
            self.unsolved = int(of_wider.unsolved.sum())
            rows.append(_as_rows(of_wider))
        rows.append(sparse.csr_matrix((len(others), rows[0].shape[1])))
        solved += needed + others
        self._row = {case: row for row, case in enumerate(solved)}
        self._beyond = sparse.vstack(rows, "csr")
        own_dry = wider.dry([shut - {-1} for shut, _ in solved])
        self._beyond_where_supplied = self._beyond - self._beyond.multiply(_for_each_kind(own_dry))
        self._harm: dict[int, dict[Shut, float]] = {}  # by repair time
        for (shut, repair), volume in zip(solved, self._volumes(self._beyond).tolist()):
            self._harm.setdefault(repair, {})[shut] = volume

    def _volumes(self, impacts: sparse.csr_matrix) -> Floats:
        nodes = len(self._table.cut_off.supplied)
        return np.asarray(impacts[:, LOST * nodes : (LOST + 1) * nodes].sum(axis=1)).ravel()

    def _impacts(
        self, shut_offs: Sequence[Shut], repair: int
    ) -> Iterator[tuple[slice, sparse.csr_matrix, sparse.csr_matrix]]:
        """Yield the shut-offs in blocks: their places, the nodes that they cut off, and their impacts beyond that."""
        for first in range(0, len(shut_offs), _AT_ONCE):
            some = shut_offs[first : first + _AT_ONCE]
            dry = self.wider.dry(some)
            rows = [self._row[self.wider.stand_in(shut, self._harm[repair]), repair] for shut in some]
            counted_twice = self._beyond_where_supplied[rows].multiply(_for_each_kind(dry))
            yield slice(first, first + len(some)), dry, self._beyond[rows] - counted_twice

    def volumes(self, shut_offs: Sequence[Shut], repair: int) -> Floats:
        """Return the m³ that each shut-off loses. Each must hold a segment with a pipe of this repair time."""
        cut_off = self._table.of_cut_off(repair)[LOST]
        at_nodes = [dry @ cut_off + self._volumes(beyond) for _, dry, beyond in self._impacts(shut_offs, repair)]
        return np.concatenate(at_nodes) + self.wider.extra_off_in_all(shut_offs, self._points) * repair

    def _chance_of_extra_dry(self, segments: Indices) -> sparse.csr_matrix:
        """Return the probability that stuck valves cut each node off. The shape is (these segments, nodes)."""
        wider = self.wider
        alone = wider.dry([frozenset([segment]) for segment in segments.tolist()])
        extra = wider.chance[segments] @ wider.dry(wider.shut) - alone
        return extra.multiply(extra > _ROUNDING).tocsr()

    def sure_risk(self, frequency: Floats) -> float:
        """Return the risk of the pipes if every valve closes. `frequency` is over the cases."""
        return float((frequency * self._alone)[self.segment >= 0].sum())

    def table(self, frequency: Floats, progress: Progress) -> OutageTable:
        """Return the table of outages with stuck valves taken into account. `frequency` is over the cases."""
        wider = self.wider
        table = self._table
        listed = table.listed
        parts = [listed.take(self.segment[listed.case] < 0)]  # of equipment
        on_valved_pipes = wider.extra_off_in_all(wider.shut, self._points)
        risk = variance = 0.0
        for repair, cases in self.by_repair.items():
            segments = self.segment[cases]
            reached = np.unique(wider.chance[segments].indices)
            chance = wider.chance[segments][:, reached].tocsc()
            cut_off = table.of_cut_off(repair)
            impacts = _for_each_kind(self._chance_of_extra_dry(segments)) @ sparse.diags(cut_off.ravel())
            volume = on_valved_pipes * repair
            for some, dry, beyond in self._impacts([wider.shut[place] for place in reached.tolist()], repair):
                impacts += chance[:, some] @ beyond
                volume[reached[some]] += dry @ cut_off[LOST] + self._volumes(beyond)
            parts.append(_as_listed(cases, impacts))
            breaks = sums(segments, frequency[cases], wider.segment_count)
            alone = sums(segments, self._alone[cases], wider.segment_count)
            risk += breaks @ (wider.chance @ volume)
            variance += wider.variance(breaks, volume, alone)
        sure = self.sure_risk(frequency)
        has_backfeed = table.backfeed is not None
        describe_valve_failure(self._sticking, self._is_hydraulic, wider, sure, risk, variance, progress, has_backfeed)
        return dataclasses.replace(table, simulated=listed_together(parts), backfeed=None)

    def customers(self, customers: Customers) -> Customers:
        """Return the customers, with the counts of those who are off corrected for the wider shut-offs."""
        wider = self.wider
        first_segment = self._components.first_segment
        if customers.points is None:
            return customers
        extra_off = wider.chance @ wider.extra_off(wider.shut, customers.points)
        # The table's wider impacts leave out the customers who differ from their node even when every valve closes.
        chance_of_dry = self._chance_of_extra_dry(np.arange(wider.segment_count))
        left_out = customers.exceptions[first_segment:].multiply(chance_of_dry)
        by_unit = sparse.vstack([customers.extra_off[:first_segment], extra_off + left_out], "csr")
        return dataclasses.replace(customers, extra_off=by_unit)
