"""The job that simulates outages: each from every start hour, through its repair and its recovery."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Integers
from ..batches.jobs import Batch
from ..catalogue.settings.hydraulics import OutageSettings
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.model import pattern_grid
from ..hydraulics.steps import Steps
from ..network.units import DAY, LITRE
from ..structure.components import Components
from ..structure.isolation import Isolation
from .following import Run, follow
from .impacts import KINDS, OFF, VOLUME, ImpactCalculator
from .region import Regions
from .timing import Timing
from .zones import Zones

GRAVE = -1  # given in place of the expected litres, if an outage may do more than lower some pressures a little
_LITTLE = 1.0  # m³
_STRAY = 0.05  # of a tank's depth


@dataclass(frozen=True)
class OutageJob:
    """A job that simulates outages.

    Each row of a batch has a unit, its repair time in seconds, and the litres that the screening expects it to lose.

    For each row, the result says whether every start was `solved`. It lists each outage's mean impact on each node as
    `which`, `node` and `impact`. That leaves out what the graph cuts off during the repair. `grace` is the shortest
    time, in seconds, until that node is without water.
    """

    baseline: BaselineRun
    calculator: ImpactCalculator
    components: Components
    cut_off: Isolation
    timing: Timing
    settings: OutageSettings
    zones: Zones
    step: int  # seconds
    safe_level: Floats  # over the tanks: once all are back at this, the recovery is over

    def may_take_one_start(self, repair: int, litres: int) -> bool:
        """Return whether the first start hour may stand for all. The outage must be mild, and last at least a day.

        If the model's days differ, the screening must also have found almost no loss on any of them.
        """
        return litres != GRAVE and repair >= DAY and (self.timing.days == 1 or litres * LITRE <= _LITTLE)

    def open(self) -> _Worker:
        return _Worker(self)


class _Worker:
    def __init__(self, job: OutageJob) -> None:
        self.job = job
        self.baseline = job.baseline
        self.regions = Regions(job.baseline, job.zones, job.settings, job.step, self._has_recovered)
        self.at_stake = lru_cache(4 * len(job.timing.starts))(job.calculator.at_stake)

    def close(self) -> None:
        self.regions.close()

    def _has_recovered(self, steps: Steps) -> bool:
        if not self.job.settings.shortcuts:
            return False
        (then,) = self.baseline.steps.at(steps.start[-1:])
        as_usual = (steps.delivery[-1] >= self.job.calculator.low_delivery[then] - 1e-4).all()
        return bool(as_usual and (steps.level[-1] >= self.job.safe_level).all())

    def _is_like_any_start(self, run: Run, repair: int, impact: Floats, litres: int) -> bool:
        """Return whether this run can stand for every start hour: it is mild, lasts a day, and matches the screening.

        Otherwise the harm may depend on whether a pump happens to be running when the outage begins.
        """
        if not self.job.may_take_one_start(repair, litres) or run.steps is None:
            return False
        expected = litres * LITRE
        as_foretold = abs(impact[VOLUME].sum() - expected) <= max(expected / 3, _LITTLE) and not impact[OFF].any()
        return bool(run.solved and as_foretold and (run.steps.level >= self.job.safe_level).all())

    def _case(self, unit: int, repair: int, litres: int, check: Callable[[], None]) -> tuple[Floats, Floats, bool]:
        """The mean impact over the starts, each node's least grace, and whether all were solved."""
        job = self.job
        links = job.components.closes(unit)
        region = self.regions.of(job.zones.behind(self.baseline.network, links))
        windows = job.timing.windows(repair)
        runs = follow((window.closing(links) for window in windows), region, check)
        cut_off = np.isin(self.baseline.observed, job.cut_off.nodes(unit))
        total = np.zeros((len(KINDS), len(cut_off)))
        grace = np.full(len(cut_off), np.inf)
        all_solved = True
        for number, (window, run) in enumerate(zip(windows, runs)):
            all_solved = all_solved and run.solved
            if run.steps is None:
                continue
            impact, went_off = job.calculator.of_run(run.steps, window, cut_off, self.at_stake(window))
            if not number and self._is_like_any_start(run, repair, impact, litres):
                return impact, grace, True
            losing = (impact[OFF] > 0) & ~cut_off & (went_off < window.end)
            grace[losing] = np.minimum(grace, went_off - window.start)[losing]
            total += impact
        return total / len(job.timing.starts), grace, all_solved

    def run(self, cases: Integers, check: Callable[[], None]) -> Batch:
        found = (self._case(unit, repair, litres, check) for unit, repair, litres in cases.tolist())
        impacts, graces, solved = map(np.array, zip(*found))
        which, place = np.nonzero(impacts.any(axis=1))
        return {
            "solved": solved,
            "which": which,
            "node": self.baseline.observed[place],
            "impact": impacts[which, :, place].T,
            "grace": graces[which, place],
        }


def with_longest_step(job: OutageJob, check: Callable[[], None]) -> OutageJob:
    """Return the job with steps as long as the patterns', if the intact network's tanks keep their range with those.

    Small tanks, or two that lie close together, swing wildly if the steps are too long. The short steps are also kept
    if the baseline run drains a tank, because the minute at which it empties matters.
    """
    baseline = job.baseline
    step = pattern_grid(baseline.network)
    start = job.timing.starts[0]
    if step == job.step or start not in baseline.states or baseline.empty.any():
        return job
    with closing(Regions(baseline, job.zones, job.settings, step)) as regions:
        whole = regions.of(job.zones.every)
        whole.resume(start)
        level = whole.run_to(baseline.solved_until, check).level
        is_solved = whole.solver.time == baseline.horizon
    nodes = baseline.network.nodes
    stray = _STRAY * (nodes.max_level - nodes.min_level)[baseline.tanks]
    in_range = (level >= baseline.steps.level.min(axis=0) - stray) & (level <= baseline.steps.level.max(axis=0) + stray)
    return dataclasses.replace(job, step=step) if is_solved and in_range.all() else job
