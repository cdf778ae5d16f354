"""Add backfeed to a table of outages."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...catalogue.messages.shut_off import BACKFEED_UNSOLVED, OPENINGS_REFUSED
from ...catalogue.settings.hydraulics import OutageSettings
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.solving import Hydraulics
from ...progress import Progress
from ...structure.components import shut_off_of
from ...structure.supply_graph import SupplyGraph
from ..impacts import OFF, VOLUME
from ..job import Found, found_in
from ..simulation import with_found
from ..table import Backfeed, OutageTable
from ..timing import Timing
from .choosing import choose_on_graph
from .job import backfeed_job, rows_of
from .openable import Openable
from .routes import Routes


class _Plan(NamedTuple):
    shares: dict[int, float]  # as `choose` returns them
    restored: Indices  # nodes


def _with_plans(table: OutageTable, plans: dict[int, _Plan], delay: int, without: OutageTable) -> OutageTable:
    if not plans:
        return table
    backfeed = Backfeed(
        delay=delay,
        case=np.repeat(list(plans), [len(plan.restored) for plan in plans.values()]),
        node=np.concatenate([plan.restored for plan in plans.values()]),
        shares={case: plan.shares for case, plan in plans.items()},
        without=without,
    )
    return dataclasses.replace(table, backfeed=backfeed)


def _borders_on_a_cut_off(table: OutageTable, openable: Openable) -> Mask:
    return table.cut_off.total(openable.at_an_end.astype(float))[table.cases.unit] > 0


def with_backfeed_on_graph(
    table: OutageTable,
    graph: SupplyGraph,
    settings: OutageSettings,
    openable: Openable,
    demand: Floats,
    progress: Progress,
) -> OutageTable:
    """Return the table with backfeed, for a network without hydraulics. `demand` is what each node serves."""
    cases = table.cases
    delay = round((settings.backfeed_h or 0) * 3600)
    may_outlast = (cases.repair > delay) | ((cases.repair > 0) & (settings.repair_spread > 0))
    routes = Routes(openable, graph.ways, table.cut_off.supplied, demand > 0)
    by_unit: dict[int, _Plan] = {}
    plans = {}
    for case in np.flatnonzero(_borders_on_a_cut_off(table, openable) & may_outlast).tolist():
        progress.check()
        unit = int(cases.unit[case])
        if unit not in by_unit:
            shut_off = shut_off_of(graph.components, unit, table.cut_off.nodes(unit))
            shares = choose_on_graph(routes, shut_off, demand)
            by_unit[unit] = _Plan(shares, routes.restored(shut_off, tuple(shares)))
        if by_unit[unit].shares:
            plans[case] = by_unit[unit]
    return _with_plans(table, plans, delay, table)


def with_simulated_backfeed(
    table: OutageTable,
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    openable: Openable,
    baseline: BaselineRun,
    timing: Timing,
    has_customers: Mask,
    progress: Progress,
) -> OutageTable:
    """Return the table with backfeed. The outages that an opening may help are simulated again.

    An outage stays as it was if its openings cannot be solved, or if they do more harm than good.
    """
    cases = table.cases
    delay = round((settings.backfeed_h or 0) * 3600)
    harm = {kind: table.simulated.by_case(kind, len(cases.unit)) for kind in (VOLUME, OFF)}
    may_be_helped = _borders_on_a_cut_off(table, openable) | (harm[VOLUME] > 0) | (harm[OFF] > 0)
    chosen = np.flatnonzero(may_be_helped & (timing.each_followed(cases.repair) > delay))
    if not len(chosen):
        return table
    job = backfeed_job(graph, settings, openable, baseline, timing, progress)
    routes = job.routes()
    rows = rows_of(cases.unit, cases.repair, table.lowest)
    plans: dict[int, _Plan] = {}
    simulated: dict[int, Found] = {}
    unsolved, refused = [], 0
    for number, result in enumerate(hydraulics.runner.map(job, list(rows[chosen]), progress)):
        case = int(chosen[number])
        unit, repair = rows[case, :2].tolist()
        refused += bool(result["refused"])
        shares = dict(zip(result["open_place"].tolist(), result["open_share"].tolist()))
        found = found_in(result)
        if not found.solved:
            unsolved.append(graph.components.name(unit))
        elif shares:
            shut_off = shut_off_of(graph.components, unit, table.cut_off.nodes(unit))
            restored = routes.restored(shut_off, tuple(shares))
            after_the_delay = table.of_cut_off(repair) - table.of_cut_off(repair, delay)
            spared = after_the_delay[:, restored].sum(axis=1)
            volume_saved, seconds_saved = (
                harm[kind][case] + spared[kind] - found.impact[kind].sum() for kind in (VOLUME, OFF)
            )
            if volume_saved > 0 or (volume_saved == 0 and seconds_saved > 0):
                plans[case], simulated[case] = _Plan(shares, restored), found
    if unsolved:
        progress.tell(BACKFEED_UNSOLVED(len(unsolved), share=len(unsolved) / len(chosen), names=unsolved))
    if refused and not graph.components.unions:
        progress.tell(OPENINGS_REFUSED(refused, rise=settings.backfeed_rise_m))
    return _with_plans(with_found(table, simulated, has_customers), plans, delay, table)
