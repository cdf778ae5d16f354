"""The job that simulates outages: each from every start hour, through its repair and its recovery."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers
from ..batches.jobs import Batch
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.extended_period import NO_LINKS
from ..hydraulics.model import pattern_grid
from ..hydraulics.steps import Steps, carried_on, joined
from ..network.units import DAY, LITRE
from ..settings import Settings
from ..structure.components import Components
from ..structure.isolation import Isolation
from .impacts import KINDS, OFF, VOLUME, ImpactCalculator
from .region import Borders, Region
from .timing import Timing, Window
from .zones import Zones

GRAVE = -1  # in place of the litres, for an outage that may do more than lower some pressures a little
_LOOK_AT_BORDERS = 6 * 3600
_LOOK_AT_RECOVERY = 3 * 3600
_REGIONS_KEPT = 8  # by each worker
_LITTLE = 1.0  # m³
_STRAY = 0.05  # of a tank's depth


@dataclass(frozen=True)
class OutageJob:
    """A job for the runner. A batch is rows of a unit, its repair time in seconds, and the litres expected of it.

    The result has, by row, whether every start was `solved`. It lists as `which`, `node` and `impact` what each takes
    on average, beyond what the graph cuts off during the repair; and as `grace` the seconds until that node is without
    water, at the least.
    """

    baseline: BaselineRun
    calculator: ImpactCalculator
    components: Components
    cut_off: Isolation
    timing: Timing
    settings: Settings
    zones: Zones
    step: int  # seconds
    safe_level: Floats  # over the tanks: once all are back at this, the recovery is over

    def may_take_one_start(self, repair: int, litres: int) -> bool:
        """Whether the first start may stand for all: the outage is mild, and it spans a day.

        Where the days differ, the screening of all of them must also have found next to no loss.
        """
        return litres != GRAVE and repair >= DAY and (self.timing.days == 1 or litres * LITRE <= _LITTLE)

    def open(self) -> _Worker:
        return _Worker(self)


class _Run(NamedTuple):
    steps: Steps | None  # None if not one was solved
    solved: bool
    reached: frozenset[int] = frozenset()  # zones outside the region, without which the run does not count


class _Worker:
    def __init__(self, job: OutageJob) -> None:
        self.job = job
        self.baseline = job.baseline
        self.regions: dict[frozenset[int], Region] = {}  # the one used last comes last
        self.at_stake = lru_cache(4 * len(job.timing.starts))(job.calculator.at_stake)

    def close(self) -> None:
        for region in self.regions.values():
            region.close()

    def _region(self, zones: frozenset[int]) -> Region:
        job = self.job
        region = self.regions.pop(zones, None)
        self.regions[zones] = region or Region(
            job.baseline, Borders(job.baseline, job.zones, zones), job.settings, job.step
        )
        if len(self.regions) > _REGIONS_KEPT:
            self.regions.pop(next(iter(self.regions))).close()
        return self.regions[zones]

    def _has_recovered(self, steps: Steps) -> bool:
        (then,) = self.baseline.steps.at(steps.start[-1:])
        as_usual = (steps.delivery[-1] >= self.job.calculator.low_delivery[then] - 1e-4).all()
        return bool(as_usual and (steps.level[-1] >= self.job.safe_level).all())

    def follow(self, zones: frozenset[int], links: Indices, window: Window, check: Callable[[], None]) -> _Run:
        """Where a step cannot be solved, the last goes on until the repair."""
        region = self._region(zones)
        solver = region.solver
        until = min(window.until, self.baseline.solved_until)
        is_whole = zones == self.job.zones.every
        stretch = DAY if is_whole else _LOOK_AT_BORDERS
        parts: list[Steps] = []
        region.take_out(links)
        region.resume(window.start)
        while solver.time < until:
            is_out = solver.time < window.end
            if solver.time == window.end:
                region.take_out(NO_LINKS)
            stop = min(solver.time + stretch, window.end) if is_out else solver.time + _LOOK_AT_RECOVERY
            stop = min(stop, until)
            parts.append(region.run_to(stop, check))
            if solver.time < stop:
                if not is_whole:
                    return _Run(None, False, self.job.zones.every)
                break
            if reached := region.borders.reached(parts, window.end):
                return _Run(None, False, reached)
            if not is_out and self.job.settings.shortcuts and self._has_recovered(parts[-1]):
                return _Run(joined(parts), True)
        steps = carried_on(joined(parts), window.end, self.job.step) if solver.time > window.start else None
        return _Run(steps, solver.time == window.until)

    def _is_like_any_start(self, run: _Run, repair: int, impact: Floats, litres: int) -> bool:
        """Whether a mild outage does the same from any hour: it spans a day, and does as the screening foretold.

        Where it does not, the harm may hang on whether a pump happens to run when the outage begins.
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
        zones = job.zones.worth_apart(job.zones.behind(self.baseline.network, links))
        cut_off = np.isin(self.baseline.observed, job.cut_off.nodes(unit))
        total = np.zeros((len(KINDS), len(cut_off)))
        grace = np.full(len(cut_off), np.inf)
        all_solved = True
        for number, window in enumerate(job.timing.windows(repair)):
            run = _Run(None, False)
            while window.start in self.baseline.states and (run := self.follow(zones, links, window, check)).reached:
                zones = job.zones.worth_apart(zones | run.reached)
            all_solved = all_solved and run.solved
            if run.steps is None:
                continue
            impact, went_off = job.calculator.of_event(run.steps, window, cut_off, self.at_stake(window))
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


def followed_whole(job: OutageJob, unit: int, window: Window, check: Callable[[], None]) -> tuple[Steps | None, bool]:
    """The steps of one outage on the whole network, if any was solved; and whether all were."""
    if window.start not in job.baseline.states:
        return None, False
    with closing(_Worker(job)) as worker:
        run = worker.follow(job.zones.every, job.components.closes(unit), window, check)
    return run.steps, run.solved


def with_longest_step(job: OutageJob, check: Callable[[], None]) -> OutageJob:
    """In steps as long as the patterns', if the baseline run keeps its tanks in their range that way too.

    Small tanks, or two that lie close together, swing wildly in steps that are too long for them. And where the
    baseline run drains one, the minute at which it does so counts.
    """
    baseline = job.baseline
    step = pattern_grid(baseline.network)
    start = job.timing.starts[0]
    if step == job.step or start not in baseline.states or baseline.empty.any():
        return job
    with closing(Region(baseline, Borders(baseline, job.zones, job.zones.every), job.settings, step)) as region:
        region.resume(start)
        level = region.run_to(baseline.solved_until, check).level
        is_solved = region.solver.time == baseline.horizon
    nodes = baseline.network.nodes
    stray = _STRAY * (nodes.max_level - nodes.min_level)[baseline.tanks]
    in_range = (level >= baseline.steps.level.min(axis=0) - stray) & (level <= baseline.steps.level.max(axis=0) + stray)
    return dataclasses.replace(job, step=step) if is_solved and in_range.all() else job
