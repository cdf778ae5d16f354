"""The job that simulates outages: each from every start hour, through its repair and its recovery."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, share
from ..batches.digest import all_but
from ..batches.jobs import Batch
from ..catalogue.settings.hydraulics import OutageSettings
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.folding import fold
from ..hydraulics.model import pattern_grid
from ..hydraulics.steps import Steps
from ..network.units import DAY, LITRE
from ..structure.components import Components, ShutOff, shut_off_of
from ..structure.isolation import Isolation
from .following import Run, follow
from .impacts import KINDS, OFF, VOLUME, ImpactCalculator
from .region import Regions
from .timing import Timing, Window
from .zones import Zones

GRAVE = -1  # given in place of the expected litres, if an outage must be simulated from every start hour
_LITTLE = 1.0  # m³
_STRAY = 0.05  # of a tank's depth


@dataclass(frozen=True)
class OutageJob:
    """A job that simulates outages. Each is a batch of its own, so that it can be reused after an edit elsewhere.

    A batch is a row with a unit, its repair time in seconds, and the litres that the screening expects it to lose. Its
    result has the members of `Found`.
    """

    baseline: BaselineRun
    calculator: ImpactCalculator
    components: Components
    cut_off: Isolation
    timing: Timing
    settings: OutageSettings
    zones: Zones
    step: int  # seconds
    safe_level: Floats  # (the baseline's steps, tanks): once all are back at this, the recovery is over

    def are_tanks_safe(self, steps: Steps) -> Mask:
        """Return, for each of these steps, whether every tank is at a safe level."""
        safe = self.safe_level[self.baseline.steps.at(steps.start)]
        return (steps.level >= safe).sum(axis=1) == len(self.baseline.tanks)

    def may_take_one_start(self, repair: int, litres: int) -> bool:
        """Return whether the first start hour may stand for all. The outage must last at least a day.

        If the model's days differ, the screening must also have found almost no loss on any of them.
        """
        covers_a_day = repair >= DAY or self.timing.spread > 0
        return litres != GRAVE and covers_a_day and (self.timing.days == 1 or litres * LITRE <= _LITTLE)

    def has_recovered(self, steps: Steps) -> bool:
        """Return whether the rest of a recovery can be left out.

        If the repair time varies, the recovery adds only about 1% to the loss. It then ends once all have their water.
        """
        if not self.settings.shortcuts:
            return False
        (then,) = self.baseline.steps.at(steps.start[-1:])
        as_usual = (steps.delivery[-1] >= self.calculator.low_delivery[then] - 1e-4).all()
        return bool(as_usual and (self.timing.spread or self.are_tanks_safe(steps)[-1]))

    def shut_off(self, unit: int) -> ShutOff:
        return shut_off_of(self.components, unit, self.cut_off.nodes(unit))

    def inputs_of(self, row: Integers) -> object:
        """Return all that this outage's result depends on. A valve counts only if it changes the shut-off."""
        unit, *others = row.tolist()
        return all_but(self, "components", "cut_off"), self.shut_off(unit), others

    def open(self) -> _Worker:
        return _Worker(self)


class Found(NamedTuple):
    """What the runs of one outage found. The impacts leave out what the graph cuts off during the repair."""

    solved: bool  # from every start
    lowest: Floats  # over the tanks: the lowest level
    node: Indices  # a list of the nodes with an impact. The next three are over that list.
    impact: Floats  # the mean, with a row for each kind
    grace: Floats  # the shortest time until the node is without water, in seconds
    onset: Floats  # the mean of that time


def found_in(result: Batch) -> Found:
    solved, *arrays = (result[name] for name in Found._fields)
    return Found(bool(solved), *arrays)


class Tally:
    """The impacts of one outage's runs, added up over its start hours. The arrays are over the observed nodes."""

    def __init__(self, baseline: BaselineRun) -> None:
        self.runs = 0
        self.solved = True
        self.lowest = np.full(len(baseline.tanks), np.inf)  # over the tanks: the lowest level during the repair
        self.total = np.zeros((len(KINDS), len(baseline.observed)))
        self._grace = np.full(len(baseline.observed), np.inf)
        self._onset = np.zeros(len(baseline.observed))  # multiplied by the seconds without water

    def add(self, calculator: ImpactCalculator, run: Run, window: Window, *of_cut_off: Floats) -> None:
        """Add a run. `of_cut_off` are the impacts of being cut off, as `ImpactCalculator.of_run` takes them."""
        self.runs += 1
        self.solved = self.solved and run.solved
        if run.steps is None:
            return
        impact, went_off = calculator.of_run(run.steps, window, *of_cut_off)
        is_cut_off = np.any(of_cut_off, axis=(0, 1))
        loses_water = (impact[OFF] > 0) & ~is_cut_off & (went_off < window.end)
        until_off = np.minimum(went_off, window.end) - window.start
        self._grace[loses_water] = np.minimum(self._grace, until_off)[loses_water]
        self._onset += impact[OFF] * until_off
        self.lowest = np.minimum(self.lowest, run.steps.lowest_levels(window.end))
        self.total += impact

    def as_batch(self, observed: Indices) -> Batch:
        """Return the means over the start hours, as the result of a batch."""
        impact = self.total / max(self.runs, 1)
        is_hit = impact.any(axis=0)
        onset = share(self._onset, self.total[OFF], 0)
        return {
            "solved": np.array(self.solved),
            "lowest": self.lowest,
            "node": observed[is_hit],
            "impact": impact[:, is_hit],
            "grace": self._grace[is_hit],
            "onset": onset[is_hit],
        }


class _Worker:
    def __init__(self, job: OutageJob) -> None:
        self.job = job
        self.baseline = job.baseline
        self.regions = Regions(job.baseline, job.zones, job.settings, job.step, job.has_recovered)
        # Without tanks, each step is compared with the same step of the baseline run. That needs the same network.
        may_fold = job.settings.shortcuts and len(job.baseline.tanks)
        self.folding = fold(job.baseline, job.settings) if may_fold else None
        self.of_cut_off = lru_cache(4 * len(job.timing.starts))(job.calculator.of_cut_off)

    def close(self) -> None:
        self.regions.close()

    def _is_like_any_start(self, run: Run, impact: Floats, litres: int) -> bool:
        """Return whether this run can stand for every start hour: it is mild, and matches the screening.

        Otherwise the harm may depend on whether a pump happens to be running when the outage begins.
        """
        if run.steps is None:
            return False
        expected = litres * LITRE
        as_foretold = abs(impact[VOLUME].sum() - expected) <= max(expected / 3, _LITTLE) and not impact[OFF].any()
        return bool(run.solved and as_foretold and self.job.are_tanks_safe(run.steps).all())

    def _case(self, unit: int, repair: int, litres: int, check: Callable[[], None]) -> Tally:
        job = self.job
        links = job.components.closes(unit)
        region = self.regions.of(job.zones.behind(self.baseline.network, links), self.folding)
        cut_off = np.isin(self.baseline.observed, job.cut_off.nodes(unit))

        def tallied(windows: list[Window], tally: Tally) -> Run:
            for window, run in zip(windows, follow((window.closing(links) for window in windows), region, check)):
                tally.add(job.calculator, run, window, self.of_cut_off(window) * cut_off)
            return run

        windows = job.timing.windows(repair)
        tally = Tally(self.baseline)
        if job.may_take_one_start(repair, litres):
            # Without tanks, the loss grows in proportion to the repair time. So one day can stand for a long run.
            is_one_day_enough = job.timing.spread and not len(self.baseline.tanks)
            first = job.timing._replace(spread=0).windows(DAY)[0] if is_one_day_enough else windows[0]
            run = tallied([first], tally)
            in_proportion = tally.total * repair / first.repair.mean
            if self._is_like_any_start(run, in_proportion, litres):
                tally.total = in_proportion
                return tally
            tally = tally if first == windows[0] else Tally(self.baseline)
        if tally.runs < len(windows):
            tallied(windows[tally.runs :], tally)
        return tally

    def run(self, row: Integers, check: Callable[[], None]) -> Batch:
        unit, repair, litres = row.tolist()
        return self._case(unit, repair, litres, check).as_batch(self.baseline.observed)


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
