"""Build the table of outages from the baseline run.

The closures are screened first. Only those that can do harm beyond the area that they cut off are simulated.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, groups, mean_of, pair_keys
from ..catalogue.messages.hydraulics import OTHERS_NOT_SIMULATED, OUTAGES_SIMULATED, STUCK_OUTAGES_SIMULATED
from ..catalogue.settings.declaring import names_in, only
from ..catalogue.settings.hydraulics import HydraulicSettings, OutageSettings, PressureSettings
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.solving import Hydraulics
from ..network.model import JUNCTION, PUMP, Network
from ..network.units import LITRE
from ..progress import Progress
from ..structure.supply_graph import SupplyGraph
from .impacts import KINDS, OFF, ImpactCalculator
from .job import GRAVE, Found, OutageJob, found_in, with_longest_step
from .run_time import Stages, days_of_work
from .screening import safe_levels, screen_outages, spare_volumes
from .series import first_in_series
from .table import Cases, Listed, OutageTable, blank_table, listed_together
from .timing import Timing
from .zones import one_zone, pressure_zones


def with_found(table: OutageTable, by_case: dict[int, Found], has_customers: Mask) -> OutageTable:
    """Return the table with these cases as they were simulated. The grace time is that of the nodes with customers."""
    grace, onset, lowest = (own.copy() for own in (table.grace, table.onset, table.lowest))
    unsolved = table.unsolved.copy()
    parts = [table.simulated.take(~np.isin(table.simulated.case, list(by_case)))]
    for case, found in by_case.items():
        counts = has_customers[found.node]
        unsolved[case] = not found.solved
        grace[case] = found.grace[counts].min(initial=np.inf)
        onset[case] = mean_of(found.onset[counts], found.impact[OFF, counts]) or 0
        lowest[case] = found.lowest
        parts.append(Listed(np.full(len(found.node), case), found.node, found.impact))
    return replace(table, simulated=listed_together(parts), grace=grace, unsolved=unsolved, onset=onset, lowest=lowest)


def outage_job(
    graph: SupplyGraph, settings: OutageSettings, baseline: BaselineRun, timing: Timing, progress: Progress
) -> OutageJob:
    """Return the job that simulates this network's outages.

    A network without tanks is not split into zones. Each of its steps is compared with the same step of the baseline
    run, and a region is not accurate enough for that.
    """
    network = baseline.network
    settings = only(settings, (*names_in(PressureSettings), "off_pressure", "long_h", "demand_factor", "shortcuts"))
    has_zones = settings.shortcuts and len(baseline.tanks) and not network.operations.watches_total_demand()
    job = OutageJob(
        baseline=baseline,
        calculator=ImpactCalculator(baseline, settings),
        components=graph.components,
        cut_off=graph.always_cut_off,
        timing=timing,
        settings=settings,
        zones=pressure_zones(baseline, spare_volumes(baseline)) if has_zones else one_zone(network),
        step=baseline.model.step,
        safe_level=safe_levels(baseline),
    )
    return with_longest_step(job, progress.check) if settings.shortcuts else job


def _to_simulate(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: HydraulicSettings,
    cases: Cases,
    job: OutageJob,
    progress: Progress,
) -> tuple[Mask, Integers]:
    """Return a mask of the cases to simulate, and the litres that the screening expects each case to lose.

    A case that is grave has GRAVE in place of its litres. All outages of pumps and sources are simulated, because a
    steady solve cannot tell what they do once the controls act.
    """
    lasts = cases.repair > 0
    if not settings.shortcuts:
        return lasts, np.full(len(lasts), GRAVE)
    network = graph.network
    plant = np.append(network.links.kind == PUMP, network.nodes.kind != JUNCTION)
    is_plant = cases.total(plant.astype(float)) > 0
    units = np.unique(cases.unit)
    screening = screen_outages(graph, hydraulics, settings, job.baseline, job.calculator, job.timing, progress, units)
    followed = job.timing.each_followed(cases.repair)
    is_suspect = screening.suspect(cases.unit, followed)
    is_grave = screening.is_grave(cases.unit) | is_plant
    litres = np.round(screening.shortfall[cases.unit] * cases.repair / LITRE).astype(np.int64)
    return lasts & (is_suspect | is_plant), np.where(is_grave, GRAVE, litres)


def _sharing_runs(network: Network, job: OutageJob, rows: Integers, chosen: Indices) -> dict[int, Indices]:
    """Return, for each case that is run, the chosen cases that share its result. `rows` is over the cases.

    Links in series share a run, and so does a source with its only link. If one of them is grave, that one is run.
    """
    unit, repair, litres = rows.T
    alike = np.arange(job.components.count)  # over the units
    if job.settings.shortcuts:
        links = job.components.link_count
        alike[:links] = first_in_series(network)[:links]
        for source in links + np.flatnonzero(network.nodes.kind != JUNCTION):
            closed = job.components.closes(source)
            alike[source] = alike[closed[0]] if len(closed) == 1 else source
    grave_first = chosen[np.argsort(litres[chosen] != GRAVE, kind="stable")]
    keys = pair_keys(alike[unit], repair, int(repair.max()) + 1)
    _, run = np.unique(keys[grave_first], return_inverse=True)
    return {int(grave_first[members[0]]): grave_first[members] for members in groups(run).values()}


def _zone_by_zone(job: OutageJob, units: Indices, chosen: Indices) -> Indices:
    """Sort the chosen cases by zone, so that a worker can keep its region open. `units` is over the cases."""
    network = job.baseline.network
    first_zone = [min(job.zones.behind(network, job.components.closes(unit))) for unit in units[chosen].tolist()]
    return chosen[np.argsort(first_zone, kind="stable")]


def _run(
    hydraulics: Hydraulics, job: OutageJob, rows: Integers, chosen: Indices, progress: Progress
) -> dict[int, Found]:
    """Simulate the chosen cases, and return the results by case. `rows` has the job's row for every case."""
    in_order = _zone_by_zone(job, rows[:, 0], chosen)
    costs = [days_of_work(job, *row) for row in rows[in_order].tolist()]
    progress.expect(sum(costs) * hydraulics.solve_times.day / hydraulics.solve_times.workers)
    results = hydraulics.runner.map(job, list(rows[in_order]), progress, costs) if costs else ()
    return {int(in_order[number]): found_in(result) for number, result in enumerate(results)}


def _run_shared(
    hydraulics: Hydraulics, job: OutageJob, rows: Integers, chosen: Indices, progress: Progress
) -> dict[int, Found]:
    """Simulate the chosen cases with one run for those that are alike, and return the results by case.

    If a shared run has no solution, each of its other cases gets a run of its own.
    """
    sharing = _sharing_runs(hydraulics.network, job, rows, chosen)
    found = _run(hydraulics, job, rows, np.array(list(sharing), int), progress.part(0, 0.99))
    alone = [case for run, members in sharing.items() if not found[run].solved for case in members[1:].tolist()]
    found |= _run(hydraulics, job, rows, np.array(alone, int), progress.part(0.99, 1))
    return {case: found.get(case, found[run]) for run, members in sharing.items() for case in members.tolist()}


def simulated(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    cases: Cases,
    baseline: BaselineRun,
    timing: Timing,
    has_customers: Mask,
    stages: Stages,
) -> OutageTable:
    """Return the table of outages for these cases.

    `has_customers` is a mask of the nodes whose grace time counts.
    """
    job = outage_job(graph, settings, baseline, timing, stages.screening)
    is_chosen, litres = _to_simulate(graph, hydraulics, settings, cases, job, stages.screening)
    message = STUCK_OUTAGES_SIMULATED if graph.components.unions else OUTAGES_SIMULATED
    others = (~is_chosen).sum()
    note = message(is_chosen.sum(), total=len(cases.unit))
    stages.simulation.tell(note.plus(OTHERS_NOT_SIMULATED(others) if others else None))
    rows = np.column_stack([cases.unit, cases.repair, litres])
    by_case = _run_shared(hydraulics, job, rows, np.flatnonzero(is_chosen), stages.simulation)

    @lru_cache(8)
    def of_cut_off(repair: int, limit: float = np.inf) -> Floats:
        windows = (window.cut_short(limit) for window in timing.cut_off_windows(repair))
        impact = np.zeros((len(KINDS), len(has_customers)))
        impact[:, baseline.observed] = np.mean([job.calculator.of_cut_off(window) for window in windows], axis=0)
        return impact

    table = blank_table(cases, graph.always_cut_off, of_cut_off, unsolved=False, tanks=len(baseline.tanks))
    return with_found(table, by_case, has_customers)
