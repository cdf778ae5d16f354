"""Analyse every outage: how often it happens and what is lost, with hydraulics or from the graph alone."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..arrays import Floats, Mask, groups, share, sums
from ..catalogue.messages.hydraulics import (
    LONG_REPAIRS,
    OMITS_UNSOLVED_OUTAGES,
    OUTAGES_NOT_SIMULATED,
    OUTAGES_OVERLAP,
    OUTAGES_UNSOLVED,
    WIDER_SHUT_OFFS_UNSOLVED,
    WITHOUT_HYDRAULICS,
)
from ..catalogue.messages.shut_off import BACKFEED_SIMULATED, BACKFEED_UNCHECKED, NO_OPENING_HELPS, NOTHING_TO_OPEN
from ..catalogue.settings.hydraulics import OutageSettings
from ..hydraulics.baseline import BaselineRun, run_baseline
from ..hydraulics.load_case import IntactUnsolved
from ..hydraulics.solving import Hydraulics
from ..network.demand import demand_or_nominal
from ..network.model import JUNCTION
from ..network.rates import FailureData
from ..network.units import YEAR_HOURS
from ..progress import Progress
from ..results import Number
from ..structure.components import Components
from ..structure.supply_graph import SupplyGraph
from .backfeed.openable import Openable, openable_in
from .customers import Customers, count_customers, named_as_served, use_of_counts
from .durations import Duration
from .impacts import LOST, impact_of
from .placed_demand import PlacedDemand, placed_demand
from .run_time import Stages, estimate_outages_time
from .screening import screening_times
from .stuck_valves.impacts import ValveFailureImpacts
from .stuck_valves.wider_shut_offs import WiderShutOffs
from .table import Cases, Listed, OutageTable, listed_together, listed_volumes
from .tabulating import Tabulator
from .timing import LONGEST_FOLLOWED, timing_of

_SHORTEST_REPAIR = 60  # seconds


@dataclass(frozen=True)
class Outages:
    """The outages of all components: how often each happens, and what is lost in it."""

    table: OutageTable
    frequency: Floats  # over the components: failures a year
    is_pipe: Mask  # over the components
    placed: PlacedDemand
    components: Components
    settings: OutageSettings
    openable: Openable | None  # None without backfeed
    customers: Customers | None  # None if they were not asked for
    baseline: BaselineRun | None  # None without hydraulics
    stuck_valves: ValveFailureImpacts | None = None  # None where no shut-off was followed past a valve
    with_valves_closing: Outages | None = None  # the same outages with no valve stuck, if some may stick

    @property
    def demand(self) -> Floats:
        """Each junction's mean demand, or a nominal one."""
        return self.placed.of_junctions

    def _as_customers(self, demand: PlacedDemand) -> Customers:
        """Return the placed demand, or its weighted form, as customers whose impact is the LOST volume.

        The table's volumes are those of all the demand at a node. So what is at a node is given as a share of that
        demand, and only `extra_off` is in m³/s.
        """
        restored = (self.with_valves_closing or self).table.restored
        flows = demand.as_customers(self.components, self.table.cut_off, restored)
        if self.stuck_valves and self.with_valves_closing:
            flows = self.stuck_valves.customers(flows)
        per_flow = share(1, self.placed.at_nodes, 0)
        share_at_node = np.where(per_flow > 0, flows.at_node * per_flow, 1)
        share_of_exceptions = flows.exceptions.multiply(per_flow).tocsr()
        return replace(flows, at_node=share_at_node, exceptions=share_of_exceptions)

    def _volume_of(self, demand: PlacedDemand) -> Floats:
        return self.table.of_customers(LOST, self._as_customers(demand), self.table.cases.repair.astype(float))

    @cached_property
    def lost_by_exceptions(self) -> Listed:
        """What must be added to the table's LOST volumes, for the customers whose supply differs from their node's."""
        cases, listed = self.table.cases, self.table.listed
        demand = self._as_customers(self.placed)
        share_sharing = demand.sharing(cases.unit[listed.case], listed.node)
        share_of_exceptions = demand.at_node[listed.node] - share_sharing
        not_lost = listed_volumes(listed.case, listed.node, -listed.impact[LOST] * share_of_exceptions)
        flow_off = demand.extra_off[cases.unit].tocoo()  # (cases, nodes)
        shut_in = listed_volumes(flow_off.row, flow_off.col, flow_off.data * cases.repair[flow_off.row])
        return listed_together([not_lost.take(share_of_exceptions > 0), shut_in])

    def volume_by_node(self) -> Floats:
        """Return the m³ that all outages lose in a year of the demand that each node serves."""
        frequency = self.table.cases.total(self.frequency)
        case, node, impact = self.lost_by_exceptions
        of_table = self.table.by_node(frequency)[LOST]
        return (of_table + sums(node, impact[LOST] * frequency[case], len(of_table))).clip(0)

    @cached_property
    def volume(self) -> Floats:
        """The volume that one outage of each case loses, in m³."""
        return self._volume_of(self.placed)

    @cached_property
    def weighted_volume(self) -> Floats:
        """The same, multiplied by the weights of the customers and the junctions."""
        return self._volume_of(self.placed.weighted())

    def a_break(self, by_case: Floats) -> Floats:
        """Return, for each component, its case's value for one break.

        It is NaN if the outage has no solution and nothing is known to be lost.
        """
        unknown = self.table.unsolved & (self.volume == 0)
        return self.table.cases.of_components(np.where(unknown, np.nan, by_case))

    def of_customers(self, kind: int, customers: Customers) -> Floats:
        """Return, for each case, the impact of one outage summed over the customers."""
        of_shut_off = np.zeros(len(self.table.cases.unit))
        for repair, cases in groups(self.table.cases.repair).items():
            duration = Duration(repair, self.settings.repair_spread)
            amounts = np.array([[0], [repair], [repair]], float)
            of_shut_off[cases] = impact_of(amounts, self.settings.long_h, duration)[kind, 0]
        return self.table.of_customers(kind, customers, of_shut_off)

    def a_customer_and_year(self, a_break: Floats, components: Mask, customers: Customers) -> float:
        """Return the yearly impact of these components on the average customer.

        `a_break` is the impact of one break of each component in the network, summed over the customers.
        """
        a_year = float(np.nansum((self.frequency * a_break)[components]))
        return float(share(a_year, customers.at_node.sum()))

    @property
    def unsolved(self) -> int:
        """The number of outages that EPANET could not solve to their end."""
        return int(self.table.unsolved.sum()) + (self.stuck_valves.unsolved if self.stuck_valves else 0)

    @property
    def numbers(self) -> dict[str, Number]:
        return {"UNSOLVED": self.unsolved}

    def caveat(self, components: Mask) -> str:
        """Return the caveat to show beside a total over these components, or "" if none is needed."""
        count = int((self.table.unsolved & (self.table.cases.total(self.frequency * components) > 0)).sum())
        if self.stuck_valves and self.with_valves_closing and (components & self.is_pipe).any():
            count += self.stuck_valves.unsolved
        return OMITS_UNSOLVED_OUTAGES(count) if count else ""


def _cases(graph: SupplyGraph, failures: FailureData, among: Mask | bool) -> tuple[Cases, Floats]:
    """Return the cases to analyse, and each component's failures a year."""
    network = graph.network
    rates = failures.rates
    unit = graph.components.unit
    can_fail = (unit >= 0) & np.append(network.present, network.nodes.kind != JUNCTION) & among
    shortest = _SHORTEST_REPAIR * (rates.unavailability > 0)
    repair = np.maximum(np.round(rates.repair_h * 3600), shortest).astype(int)
    distinct, number = np.unique(np.column_stack([unit, repair])[can_fail], axis=0, return_inverse=True)
    of_component = np.full(len(unit), -1)
    of_component[can_fail] = number.ravel()
    frequency = rates.unavailability * can_fail * YEAR_HOURS * 3600 / np.maximum(repair, 1)
    return Cases(distinct[:, 0], distinct[:, 1], of_component), frequency


def _note_overlap(down: Floats, progress: Progress) -> None:
    at_most_one = np.prod(1 - down) * (1 + share(down, 1 - down, 0).sum())
    overlap = float(1 - at_most_one)
    progress.tell(OUTAGES_OVERLAP(share=overlap))


def _describe(graph: SupplyGraph, table: OutageTable, progress: Progress) -> None:
    cases = table.cases
    if table.unsolved.any():
        names = map(graph.components.name, cases.unit[table.unsolved])
        progress.tell(OUTAGES_UNSOLVED(table.unsolved.sum(), names=list(names)))
    too_long = cases.repair > LONGEST_FOLLOWED
    if too_long.any():
        progress.tell(LONG_REPAIRS(too_long.sum(), hours=LONGEST_FOLLOWED // 3600))


def _describe_backfeed(graph: SupplyGraph, outages: Outages, progress: Progress) -> None:
    backfeed = outages.table.backfeed
    settings = outages.settings
    if settings.backfeed_h is None or (graph.is_hydraulic and outages.baseline is None):
        return
    if backfeed is None:
        progress.tell(NO_OPENING_HELPS() if outages.openable else NOTHING_TO_OPEN())
    elif graph.is_hydraulic:
        progress.tell(
            BACKFEED_SIMULATED(len(backfeed.shares), hours=settings.backfeed_h, rise=settings.backfeed_rise_m)
        )
    else:
        frequency = outages.table.cases.total(outages.frequency)
        saved = -frequency @ outages.table.spared.by_case(LOST, len(frequency))
        part = share(saved, saved + frequency @ outages.volume, 0)
        progress.tell(BACKFEED_UNCHECKED(len(backfeed.shares), share=part, hours=settings.backfeed_h))


def _tabulator(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    cases: Cases,
    stages: Stages,
    progress: Progress,
) -> Tabulator:
    """Prepare what the outages share. With hydraulic data, this includes the baseline run."""
    network = graph.network
    demand = placed_demand(network, demand_or_nominal(network, progress))
    tabulator = Tabulator(hydraulics, settings, demand, None if settings.backfeed_h is None else openable_in(network))
    if not graph.is_hydraulic:
        progress.tell(WITHOUT_HYDRAULICS())
        return tabulator
    timing = timing_of(hydraulics.network, settings, progress)
    horizon = timing.horizon(int(cases.repair.max()))
    stops = {*timing.starts, *screening_times(network, timing, horizon).every}
    try:
        baseline = run_baseline(hydraulics.network, settings, horizon, stages.baseline, stops, named_as_served(network))
    except IntactUnsolved as halt:
        progress.tell(OUTAGES_NOT_SIMULATED(reason=halt))
        return tabulator
    return replace(tabulator, baseline=baseline, timing=timing)


def _with_valves_closing(
    graph: SupplyGraph,
    tabulator: Tabulator,
    cases: Cases,
    frequency: Floats,
    with_customers: bool,
    stages: Stages,
    progress: Progress,
) -> Outages:
    placed = tabulator.demand
    count = partial(count_customers, graph.components, graph.cut_off, placed.of_junctions, progress, placed.points)
    customers = count() if with_customers else None
    has_customers = customers.at_node > 0 if customers else np.zeros(len(graph.network.nodes), bool)
    table = tabulator.table(graph, cases, has_customers, stages)
    if tabulator.baseline:
        _describe(graph, table, progress)
    outages = Outages(
        table=table,
        frequency=frequency,
        is_pipe=graph.components.is_pipe,
        placed=placed,
        components=graph.components,
        settings=tabulator.settings,
        openable=tabulator.openable,
        customers=count(table.restored) if customers and table.backfeed else customers,
        baseline=tabulator.baseline,
    )
    _describe_backfeed(graph, outages, progress)
    return outages


def follow_outages(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    progress: Progress,
    with_customers: bool = True,
    every_pair: bool = False,
    among: Mask | bool = True,
) -> Outages:
    """Analyse the outage of every component that can fail.

    With `every_pair`, also find what a valve that is sure to close would add if it were stuck. `among` is a mask of
    the components, if only some are to fail. No valve may then stick.
    """
    valves = graph.network.valves
    may_stick = bool(failures.sticking.any())
    cases, frequency = _cases(graph, failures, among)
    if with_customers:
        graph.network.need(use_of_counts(graph.network))
    _note_overlap(failures.rates.unavailability, progress)
    alone = of_wider = Stages(progress, progress, progress, progress)
    if graph.is_hydraulic:
        alone, of_wider = estimate_outages_time(graph, failures, hydraulics, settings, progress, every_pair)
    tabulator = _tabulator(graph, hydraulics, settings, cases, alone, progress)
    outages = _with_valves_closing(graph, tabulator, cases, frequency, with_customers, alone, progress)
    if valves is None or not (may_stick or every_pair):
        return outages
    wider = WiderShutOffs(graph, failures, valves, progress, every_pair)
    stuck_valves = ValveFailureImpacts(graph, failures, tabulator, wider, outages.table, outages.volume, of_wider)
    if stuck_valves.unsolved:
        progress.tell(WIDER_SHUT_OFFS_UNSOLVED(stuck_valves.unsolved))
    if not may_stick:
        return replace(outages, stuck_valves=stuck_valves)
    return replace(
        outages,
        table=stuck_valves.table(outages.table.cases.total(outages.frequency), progress),
        customers=outages.customers and stuck_valves.customers(outages.customers),
        stuck_valves=stuck_valves,
        with_valves_closing=outages,
    )
