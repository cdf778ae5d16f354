"""How long the outages should take to follow, for the run-time estimate and the progress bar."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..measures.study import Study
from ..network.units import DAY
from ..progress import Progress
from .job import OutageJob
from .timing import Window


class Stages(NamedTuple):
    baseline: Progress
    screening: Progress
    events: Progress


def _days_a_run(study: Study, window: Window) -> float:
    """With shortcuts, a recovery is mostly over within a third of its time."""
    recovery = (window.until - window.end) / (3 if study.settings.shortcuts else 1)
    return (window.end - window.start + recovery) / DAY


def _stages(study: Study, units: int, progress: Progress) -> Stages:
    """Before the screening, the number to simulate is a guess that fits the networks of the benchmarks."""
    settings = study.settings
    solve_times = study.solve_times
    timing = study.timing
    simulated = min(6 * units**0.55, units) if settings.shortcuts else units
    window = timing.windows(round(settings.repair_h * 3600))[-1]
    days = simulated * len(timing.starts) * _days_a_run(study, window)
    return Stages(
        progress.part(0, 0.02).expect(solve_times.day * window.until / DAY),
        progress.part(0.02, 0.15).expect(solve_times.screening(units)),
        progress.part(0.15, 1).expect(solve_times.outages(days)),
    )


def estimate_outages_time(study: Study, progress: Progress, every_pair: bool = False) -> tuple[Stages, Stages]:
    """The stages of the outages as they are, and of those that a stuck valve makes wider."""
    units = len(np.unique(study.components.link_unit))
    pairs = int(((study.sticking > 0) | every_pair).sum())
    middle = units / (units + pairs)
    alone = _stages(study, units, progress.part(0, middle))
    return alone, _stages(study, pairs, progress.part(middle, 1)) if pairs else alone


def days_of_work(study: Study, job: OutageJob, unit: int, repair: int, litres: int) -> float:
    """Roughly, in days of the whole network."""
    zones = job.zones.behind(job.baseline.network, job.components.closes(unit))
    windows = job.timing.windows(repair)
    runs = 1 if job.may_take_one_start(repair, litres) else len(windows)
    size = max(job.zones.size(zones), 0.1)
    return runs * _days_a_run(study, windows[0]) * size * job.baseline.model.step / job.step
