"""The job that chooses the openings for outages, and simulates those outages again with them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from ...arrays import Floats, Indices, Integers, Mask
from ...batches.digest import all_but
from ...batches.jobs import Batch
from ...catalogue.settings.hydraulics import OutageSettings
from ...catalogue.settings.structure import Direction
from ...hydraulics.baseline import BaselineRun, run_baseline
from ...network.completion import complete
from ...network.editing import with_closed_valves_as_links
from ...network.units import DAY
from ...progress import Progress
from ...structure.components import ShutOff
from ...structure.supply_graph import SupplyGraph
from ...structure.system import passable
from ..customers import named_as_served
from ..durations import Duration
from ..impacts import OFF
from ..job import OutageJob, Tally
from ..region import Regions
from ..simulation import outage_job
from ..timing import Timing, Window
from .crew import Crew, Limits, Trial
from .openable import Openable, Opened
from .routes import Routes

_MOST_DAYS_FROM_ONE = 2  # a tank that is safe after one day cannot be empty after this many
_A_MILLIMETRE = 1e-3
_NEVER_LOW = 10**9  # mm: the level of a tank that an outage does not affect


@dataclass(frozen=True)
class BackfeedJob:
    """A job that simulates outages with backfeed, on the whole network.

    A batch is a row with a unit, its repair time in seconds, and each tank's lowest level without backfeed, in mm.

    The result is as that of an `OutageJob`, and leaves out what the restored nodes lose until the openings. It also
    lists the openings as `open_place` and `open_share`, and says whether one was `refused`.
    """

    outages: OutageJob  # of the network that has the links of `openable`
    openable: Openable
    is_customer: Mask  # over the nodes
    limits: Limits

    def routes(self) -> Routes:
        ways = passable(self.openable.network, Direction.BY_DEVICE)
        return Routes(self.openable, ways, self.outages.cut_off.supplied, self.is_customer)

    def inputs_of(self, row: Integers) -> object:
        return all_but(self, "outages"), self.outages.cut_off.supplied, self.outages.inputs_of(row)

    def open(self) -> BackfeedWorker:
        return BackfeedWorker(self)


def rows_of(units: Indices, repair: Integers, lowest: Floats) -> Integers:
    """Return the job's rows. `lowest` has the shape (outages, tanks), and is infinite for a tank that is unaffected."""
    millimetres = np.floor(np.minimum(lowest / _A_MILLIMETRE, _NEVER_LOW))
    return np.column_stack([units, repair, millimetres]).astype(np.int64)


def backfeed_job(
    graph: SupplyGraph,
    settings: OutageSettings,
    openable: Openable,
    baseline: BaselineRun,
    timing: Timing,
    progress: Progress,
) -> BackfeedJob:
    """Return the job for a network. Its `baseline` run must have kept its states at the hours of a day."""
    quiet = progress.quiet()
    served = named_as_served(graph.network)
    if len(graph.network.closed_valves):
        with_ties = complete(with_closed_valves_as_links(baseline.network)[0], quiet)
        as_before = baseline.horizon, quiet, baseline.states, baseline.observed
        baseline = run_baseline(with_ties, settings, *as_before, hold=False)
    is_customer = graph.demand > 0
    is_customer[served] = True
    limits = Limits(round((settings.backfeed_h or 0) * 3600), settings.backfeed_rise_m, settings.off_pressure)
    return BackfeedJob(outage_job(graph, settings, baseline, timing, quiet), openable, is_customer, limits)


class BackfeedWorker:
    def __init__(self, job: BackfeedJob) -> None:
        self._job = outages = job.outages
        self._delay = job.limits.delay
        self._observed = outages.baseline.observed
        self._regions = Regions(outages.baseline, outages.zones, outages.settings, outages.step, outages.has_recovered)
        self._routes = job.routes()
        region = self._regions.of(outages.zones.every)
        self.crew = Crew(region, job.openable, self._routes, job.is_customer[self._observed], job.limits)
        self._of_cut_off = lru_cache(8 * len(outages.timing.starts))(outages.calculator.of_cut_off)

    def close(self) -> None:
        self._regions.close()

    def of_cut_off(self, shut_off: ShutOff, opened: Opened, window: Window, delay: int) -> tuple[Floats, Floats]:
        """Return the impacts on those who are cut off until the repair, and on those who wait for the openings."""
        is_restored = np.isin(self._observed, self._routes.restored(shut_off, opened))
        stays_dry = np.isin(self._observed, list(shut_off.dry)) & ~is_restored
        return self._of_cut_off(window) * stays_dry, self._of_cut_off(window.cut_short(delay)) * is_restored

    def _from_one_day(self, trial: Trial, opened: Opened, window: Window) -> Tally | None:
        """Return the outage's impact from one day with the openings, or None if that cannot stand for every start.

        It can if nobody else loses all water and the tanks stay at safe levels. Any loss then grows with the time.
        With tanks, or if the model's days differ, there must be no loss.
        """
        job = self._job
        has_tanks = len(job.baseline.tanks) > 0
        if has_tanks and window.end - window.start > _MOST_DAYS_FROM_ONE * DAY:
            return None
        delay = self._delay if has_tanks else 0  # only a tank remembers the hours before the openings
        end = window.start + delay + DAY
        one_day = Window(window.start, end, end, Duration(delay + DAY))
        run = trial.run(opened, one_day, delay)
        tally = Tally(job.baseline)
        tally.add(job.calculator, run, one_day, *self.of_cut_off(trial.shut_off, opened, one_day, delay))
        if run.steps is None or not run.solved or not job.are_tanks_safe(run.steps).all():
            return None
        is_every_day_alike = not has_tanks and job.timing.days == 1
        if tally.total[OFF].any() or (tally.total.any() and not is_every_day_alike):
            return None
        tally.total *= window.repair.mean_beyond(self._delay) / DAY
        return tally

    def _tally(self, trial: Trial, repair: int, opened: Opened) -> Tally:
        job = self._job
        windows = job.timing.windows(repair)
        tally = Tally(job.baseline)
        if job.settings.shortcuts and not len(job.baseline.tanks) and not trial.still_short(opened).any():
            return tally  # what is enough at the peak of demand is always enough
        if job.settings.shortcuts and (of_one_day := self._from_one_day(trial, opened, windows[0])):
            return of_one_day
        for window in windows:
            run = trial.run(opened, window, self._delay)
            tally.add(job.calculator, run, window, *self.of_cut_off(trial.shut_off, opened, window, self._delay))
        return tally

    def run(self, row: Integers, check: Callable[[], None]) -> Batch:
        unit, repair, *lowest = row.tolist()
        trial = Trial(self.crew, self._job.shut_off(unit), np.array(lowest, float) * _A_MILLIMETRE, check)
        shares, best = trial.best(partial(self._tally, trial, repair))
        tally = best or Tally(self._job.baseline)
        tally.solved &= trial.is_solved
        return {
            **tally.as_batch(self._observed),
            "refused": np.array(bool(trial.too_high)),
            "open_place": np.array(list(shares), int),
            "open_share": np.array(list(shares.values()), float),
        }
