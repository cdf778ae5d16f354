"""Analyse every outage: how often it happens and what is lost, with hydraulics or from the graph alone."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..arrays import Floats, Mask, share
from ..catalogue.messages.hydraulics import (
    LONG_REPAIRS,
    OMITS_UNSOLVED_OUTAGES,
    OUTAGES_NOT_SIMULATED,
    OUTAGES_OVERLAP,
    OUTAGES_UNSOLVED,
    WIDER_SHUT_OFFS_UNSOLVED,
    WITHOUT_HYDRAULICS,
)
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
from ..structure.isolation import Isolation
from ..structure.supply_graph import SupplyGraph
from .customers import Customers, count_customers, named_as_served
from .impacts import VOLUME, impact_of
from .run_time import Stages, estimate_outages_time
from .screening import screening_times
from .simulation import simulated
from .table import Cases, OutageTable, listed_together
from .timing import LONGEST_FOLLOWED, timing_of
from .valve_failure import ValveFailureImpacts
from .wider_shut_offs import WiderShutOffs

_SHORTEST_REPAIR = 60  # seconds


@dataclass(frozen=True)
class Outages:
    """The outages of all components: how often each happens, and what is lost in it."""

    table: OutageTable
    frequency: Floats  # over the components: failures a year
    is_pipe: Mask  # over the components
    demand: Floats  # over the nodes: the mean, or a nominal one
    long_h: float  # the hours from which an interruption is long
    customers: Customers | None  # None if they were not asked for
    baseline: BaselineRun | None  # None without hydraulics
    stuck_valves: ValveFailureImpacts | None = None  # None where no shut-off was followed past a valve
    with_valves_closing: Outages | None = None  # the same outages with no valve stuck, if some may stick

    @cached_property
    def volume(self) -> Floats:
        """The volume that one outage of each case loses, in m³."""
        return self.table.by_case(VOLUME, np.ones(len(self.demand)))

    def a_break(self, by_case: Floats) -> Floats:
        """Return, for each component, its case's value for one break.

        It is NaN if the outage has no solution and nothing is known to be lost.
        """
        unknown = self.table.unsolved & (self.volume == 0)
        return self.table.cases.of_components(np.where(unknown, np.nan, by_case))

    def of_customers(self, kind: int, customers: Customers) -> Floats:
        """Return, for each case, the impact of one outage summed over the customers."""
        repair = self.table.cases.repair.astype(float)
        of_shut_off = impact_of(np.array([np.zeros(len(repair)), repair, repair]), self.long_h)
        return self.table.of_customers(kind, customers, of_shut_off[kind])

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


def _cases(graph: SupplyGraph, failures: FailureData) -> tuple[Cases, Floats]:
    """Return the cases to analyse, and each component's failures a year."""
    network = graph.network
    rates = failures.rates
    unit = graph.components.unit
    can_fail = (unit >= 0) & np.append(network.present, network.nodes.kind != JUNCTION)
    shortest = _SHORTEST_REPAIR * (rates.unavailability > 0)
    repair = np.maximum(np.round(rates.repair_h * 3600), shortest).astype(int)
    distinct, number = np.unique(np.column_stack([unit, repair])[can_fail], axis=0, return_inverse=True)
    of_component = np.full(len(unit), -1)
    of_component[can_fail] = number.ravel()
    frequency = rates.unavailability * can_fail * YEAR_HOURS * 3600 / np.maximum(repair, 1)
    return Cases(distinct[:, 0], distinct[:, 1], of_component), frequency


def _impact_without_hydraulics(demand: Floats, settings: OutageSettings, repair: int) -> Floats:
    seconds = np.full(len(demand), float(repair))
    return impact_of(np.array([demand * repair, seconds, seconds * (demand > 0)]), settings.long_h)


def _from_cut_offs(
    cases: Cases, cut_off: Isolation, demand: Floats, settings: OutageSettings, unsolved: bool
) -> OutageTable:
    count = len(cases.unit)
    of_cut_off = partial(_impact_without_hydraulics, demand, settings)
    return OutageTable(
        cases, cut_off, of_cut_off, listed_together([]), np.full(count, np.inf), np.full(count, unsolved)
    )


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


def _with_valves_closing(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    with_customers: bool,
    stages: Stages,
    progress: Progress,
) -> Outages:
    network = graph.network
    cases, frequency = _cases(graph, failures)
    is_pipe = graph.components.is_pipe
    demand = demand_or_nominal(network, progress)
    cut_off = graph.cut_off
    customers = count_customers(graph.components, cut_off, demand, progress) if with_customers else None
    _note_overlap(failures.rates.unavailability, progress)
    outages = partial(
        Outages, frequency=frequency, is_pipe=is_pipe, demand=demand, long_h=settings.long_h, customers=customers
    )
    if not graph.is_hydraulic:
        progress.tell(WITHOUT_HYDRAULICS())
        return outages(_from_cut_offs(cases, cut_off, demand, settings, unsolved=False), baseline=None)
    has_customers = customers.at_node > 0 if customers else np.zeros(len(demand), bool)
    timing = timing_of(hydraulics.network, settings, progress)
    horizon = timing.horizon(int(cases.repair.max()))
    stops = {*timing.starts, *screening_times(network, timing, horizon).every}
    try:
        baseline = run_baseline(hydraulics.network, settings, horizon, stages.baseline, stops, named_as_served(network))
    except IntactUnsolved as halt:
        progress.tell(OUTAGES_NOT_SIMULATED(reason=halt))
        return outages(_from_cut_offs(cases, cut_off, demand, settings, unsolved=True), baseline=None)
    table = simulated(graph, hydraulics, settings, cases, baseline, timing, has_customers, stages)
    _describe(graph, table, progress)
    return outages(table, baseline=baseline)


def follow_outages(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    progress: Progress,
    with_customers: bool = True,
    every_pair: bool = False,
) -> Outages:
    """Analyse the outage of every component that can fail.

    With `every_pair`, also find what a valve that is sure to close would add if it were stuck.
    """
    valves = graph.network.valves
    may_stick = bool(failures.sticking.any())
    _ = failures.rates  # missing rates are refused before any work
    alone = of_wider = Stages(progress, progress, progress)
    if graph.is_hydraulic:
        alone, of_wider = estimate_outages_time(graph, failures, hydraulics, settings, progress, every_pair)
    outages = _with_valves_closing(graph, failures, hydraulics, settings, with_customers, alone, progress)
    if valves is None or not (may_stick or every_pair):
        return outages
    wider = WiderShutOffs(graph, failures, valves, progress, every_pair)
    stuck_valves = ValveFailureImpacts(
        graph, failures, hydraulics, settings, wider, outages.table, outages.volume, outages.baseline, of_wider
    )
    if stuck_valves.unsolved:
        progress.tell(WIDER_SHUT_OFFS_UNSOLVED(stuck_valves.unsolved))
    if not may_stick:
        return replace(outages, stuck_valves=stuck_valves)
    return replace(
        outages,
        table=stuck_valves.table(outages.table.cases.total(outages.frequency), progress),
        customers=outages.customers and stuck_valves.customers(outages.customers, graph.network.customers),
        stuck_valves=stuck_valves,
        with_valves_closing=outages,
    )
