"""Estimate how long the outages will take to simulate, for the run-time estimate and the progress bar."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..catalogue.settings.hydraulics import HydraulicSettings, OutageSettings
from ..hydraulics.solving import Hydraulics
from ..network.rates import FailureData
from ..network.units import DAY
from ..progress import Progress
from ..structure.supply_graph import SupplyGraph
from .job import OutageJob
from .timing import Window, timing_of

_FOR_BACKFEED = 0.3  # of the time that the outages take without it


class Stages(NamedTuple):
    baseline: Progress
    screening: Progress
    simulation: Progress
    backfeed: Progress


def _days_a_run(settings: HydraulicSettings, window: Window) -> float:
    """Return the days that one run simulates. With shortcuts, a recovery mostly ends within a third of its time."""
    recovery = (window.until - window.end) / (3 if settings.shortcuts else 1)
    return (window.end - window.start + recovery) / DAY


def _stages(hydraulics: Hydraulics, settings: OutageSettings, units: int, progress: Progress) -> Stages:
    """Return the progress stages for the outages of this many units, each with its expected time.

    The screening has not run yet, so the number of outages to simulate is a guess that fits the benchmark networks.
    """
    solve_times = hydraulics.solve_times
    timing = timing_of(hydraulics.network, settings, progress)
    simulated = min(6 * units**0.55, units) if settings.shortcuts else units
    window = timing.windows(round(settings.repair_h * 3600))[-1]
    days = simulated * len(timing.starts) * _days_a_run(settings, window)
    network = hydraulics.network
    has_backfeed = settings.backfeed_h is not None and (len(network.closed_valves) > 0 or not network.present.all())
    end = 1 - _FOR_BACKFEED * has_backfeed
    return Stages(
        progress.part(0, 0.02).expect(solve_times.day * window.until / DAY),
        progress.part(0.02, 0.15).expect(solve_times.screening(units)),
        progress.part(0.15, end).expect(solve_times.outages(days)),
        progress.part(end, 1).expect(solve_times.outages(days) * _FOR_BACKFEED * has_backfeed),
    )


def estimate_outages_time(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: OutageSettings,
    progress: Progress,
    every_pair: bool = False,
) -> tuple[Stages, Stages]:
    """Return the progress stages for the ordinary outages, and for those that a stuck valve makes wider."""
    units = len(np.unique(graph.components.link_unit))
    pairs = int(((failures.sticking > 0) | every_pair).sum())
    middle = units / (units + pairs)
    alone = _stages(hydraulics, settings, units, progress.part(0, middle))
    wider = _stages(hydraulics, settings, pairs, progress.part(middle, 1)) if pairs else alone
    return alone, wider


def days_of_work(job: OutageJob, unit: int, repair: int, litres: int) -> float:
    """Return a rough cost of simulating one outage, in simulated days of the whole network."""
    zones = job.zones.behind(job.baseline.network, job.components.closes(unit))
    windows = job.timing.windows(repair)
    runs = 1 if job.may_take_one_start(repair, litres) else len(windows)
    size = max(job.zones.size(zones), 0.1)
    return runs * _days_a_run(job.settings, windows[0]) * size * job.baseline.model.step / job.step
