"""Simulate a shut-off through its repair and recovery.

This finds who loses pressure or goes dry, when that happens, and what the tanks do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple, cast

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, Mask, filled, scattered
from ...catalogue.messages.hydraulics import LONG_REPAIRS
from ...catalogue.messages.shut_off import OPENINGS_REFUSED, OPENINGS_UNSOLVED
from ...catalogue.settings.hydraulics import PressureSettings, ShutOffSettings
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.extended_period import NO_NODES
from ...hydraulics.solving import Hydraulics
from ...hydraulics.steps import Steps
from ...network.model import Network
from ...network.units import DAY, LITRE
from ...outages.backfeed.crew import Trial
from ...outages.backfeed.job import BackfeedJob, BackfeedWorker, backfeed_job
from ...outages.backfeed.openable import Openable
from ...outages.following import follow
from ...outages.impacts import OFF, SHORTEST_INTERRUPTION, VOLUME, ImpactCalculator, usual_low
from ...outages.scenario import Draw, Scenario
from ...outages.timing import LONGEST_FOLLOWED, Window, at_hours
from ...outages.whole_network import whole_network
from ...progress import Progress
from ...structure.components import ShutOff
from ...structure.supply_graph import SupplyGraph
from .extent import Extent
from .volume import JunctionVolumes

_NOTICED = 1.0  # m under both the required pressure and the junction's usual low


class Openings(NamedTuple):
    """What the crew opens in one shut-off."""

    places: Indices  # among the openable valves and pipes
    restored: Mask  # over the nodes: those that are cut off only until then

    @classmethod
    def of(cls, shares: Iterable[int], restored: Indices, node_count: int) -> Openings:
        return cls(np.array(list(shares), int), np.isin(np.arange(node_count), restored))


class _Outcome(NamedTuple):
    """One run of the shut-off. The impacts are over the observed nodes."""

    steps: Steps
    solved: bool
    of_cut_off: Floats
    simulated: Floats  # what the run adds to that
    went_off: Floats
    openings: Openings

    def total(self, kind: int) -> float:
        return float((self.of_cut_off + self.simulated)[kind].sum())


class Aftermath(NamedTuple):
    """The effects of a shut-off through time.

    Each array is over the nodes. Times are in hours from the shut-off, and are NaN if the event does not happen.
    """

    volumes: JunctionVolumes
    openings: Openings
    dry_minutes: Floats
    dry_from: Floats
    low_from: Floats
    lowest: Floats  # the pressure until the repair, in m
    drawn: Floats  # over the draws: the least share of its flow that each gets
    periods: Callable[[], pd.DataFrame]  # see `_periods`
    tables: dict[str, pd.DataFrame]
    solved: bool


def _is_low(network: Network, settings: PressureSettings, baseline: BaselineRun, steps: Steps) -> Mask:
    """Return a mask of the observed nodes that have low pressure in each step. A moment of it does not count."""
    required = filled(network.nodes.required_pressure, settings.required_pressure)[baseline.observed]
    usual = usual_low(baseline, baseline.steps.pressure)[baseline.steps.at(steps.start)]
    is_low = steps.pressure < np.minimum(usual, required) - _NOTICED
    return is_low & (np.einsum("s,sn->n", steps.seconds, is_low) >= SHORTEST_INTERRUPTION)


def _periods(observed: Indices, steps: Steps, window: Window, is_low: Mask, is_off: Mask) -> pd.DataFrame:
    """Return a row for each period in which a `node` has low pressure or `is_off`, with `from_h` and `until_h`."""
    state = np.pad(np.where(is_off, 2, is_low).T, ((0, 0), (1, 1)))  # (observed nodes, steps and a blank at each end)
    place, step = np.nonzero(np.diff(state))
    hours = (np.append(steps.start, steps.start[-1] + steps.seconds[-1]) - window.start) / 3600
    begins = np.flatnonzero(state[place, step + 1])
    return pd.DataFrame(
        {
            "node": observed[place[begins]],
            "is_off": state[place[begins], step[begins] + 1] == 2,
            "from_h": hours[step[begins]],
            "until_h": hours[step[begins + 1]],
        }
    )


def _least_drawn(baseline: BaselineRun, steps: Steps, draw: Draw) -> float:
    (column,) = baseline.model.demand_junctions_among(np.array([draw.node]))
    return float(steps.delivery[(steps.start >= draw.start) & (steps.start < draw.end), column].min(initial=1))


def _shortfall(baseline: BaselineRun, steps: Steps, window: Window, volume: Floats) -> pd.DataFrame:
    """Return a table of the flow that is missing at each step, summed over the junctions that lose any `volume`."""
    losing = np.flatnonzero(volume[: len(baseline.model.demand_junctions)] > 0)
    usual = baseline.steps.delivery[baseline.steps.at(steps.start)]
    short = (baseline.asked(steps) * (usual - steps.delivery))[:, losing].sum(axis=1).clip(0)
    return pd.DataFrame(
        {"hour": (steps.start - window.start) / 3600, "hours": steps.seconds / 3600, "short_lps": short / LITRE}
    )


def _tank_levels(baseline: BaselineRun, steps: Steps, window: Window) -> pd.DataFrame:
    nodes = baseline.network.nodes.take(baseline.tanks)
    usual = [np.interp(steps.start, baseline.steps.start, level) for level in baseline.steps.level.T]
    count = len(steps.start)
    return pd.DataFrame(
        {
            "tank": np.repeat(nodes.id, count),
            "hour": np.tile((steps.start - window.start) / 3600, len(nodes)),
            "level_m": steps.level.T.ravel(),
            "intact_m": np.ravel(usual),
            "min_lvl_m": np.repeat(nodes.min_level, count),
            "max_lvl_m": np.repeat(nodes.max_level, count),
        }
    )


class Simulation:
    """A simulator of shut-offs that all start at START_HOUR and last `repair` seconds. Close it after use.

    They share one baseline run. The impacts and the openings are found as in the table of outages. Each of the `fires`
    is a junction, a flow in m³/s and the seconds for which it is drawn. The `observed` nodes are followed too,
    beside those with customers.
    """

    def __init__(
        self,
        graph: SupplyGraph,
        hydraulics: Hydraulics,
        settings: ShutOffSettings,
        repair: int,
        fires: Sequence[tuple[int, float, int]],
        observed: Indices,
        openable: Openable | None,
        progress: Progress,
    ) -> None:
        self._graph = graph
        self._settings = settings
        self._openable = openable
        self._progress = progress
        self._timing = at_hours([settings.start_hour], settings)._replace(spread=0)
        (window,) = self._timing.windows(repair)
        self._window = window
        if window.skipped:
            progress.tell(LONG_REPAIRS(hours=LONGEST_FOLLOWED // 3600))
        self._draws = tuple(Draw(node, flow, window.start, window.start + seconds) for node, flow, seconds in fires)
        hours = range(0, DAY, 3600) if openable else ()
        self._opened = ExitStack()
        simulator = whole_network(hydraulics.network, [self._scenario(())], settings, progress, hours, observed)
        self._region = self._opened.enter_context(simulator)
        self._baseline = self._region.baseline
        self._calculator = ImpactCalculator(self._baseline, settings)

    def close(self) -> None:
        self._opened.close()

    def _scenario(self, closed: Iterable[int]) -> Scenario:
        return replace(self._window.closing(np.array(sorted(closed), int)), draws=self._draws)

    @cached_property
    def _backfeed(self) -> tuple[BackfeedJob, BackfeedWorker]:
        openable = cast(Openable, self._openable)
        settings = replace(self._settings, shortcuts=False)
        job = backfeed_job(self._graph, settings, openable, self._baseline, self._timing, self._progress)
        return job, self._opened.enter_context(closing(job.open()))

    def _with_backfeed(self, shut_off: ShutOff, lowest: Floats, progress: Progress) -> _Outcome | None:
        """Return the outcome with the best openings, or None if there are none. `lowest` is as a `Trial` takes it."""
        job, worker = self._backfeed
        window, delay = self._window, job.limits.delay
        trial = Trial(worker.crew, shut_off, lowest, progress.check)
        shares, run = trial.best(lambda opened: trial.run(opened, window, delay, self._draws))
        if trial.too_high:
            progress.tell(OPENINGS_REFUSED(rise=self._settings.backfeed_rise_m))
        if not trial.is_solved or (run and not run.solved):
            progress.tell(OPENINGS_UNSOLVED())
        if run is None or run.steps is None or not run.solved:
            return None
        until_repair, until_backfeed = worker.of_cut_off(shut_off, tuple(shares), window, delay)
        simulated, went_off = job.outages.calculator.of_run(run.steps, window, until_repair, until_backfeed)
        restored = job.routes().restored(shut_off, tuple(shares))
        openings = Openings.of(shares, restored, len(self._graph.network.nodes))
        return _Outcome(run.steps, True, until_repair + until_backfeed, simulated, went_off, openings)

    def _outcome(self, extent: Extent, progress: Progress) -> _Outcome | None:
        """Return the better of the outcomes with and without backfeed, or None if EPANET solves no step."""
        window, openable = self._window, self._openable
        (run,) = follow([self._scenario(extent.shut_off.closed)], self._region, progress.check)
        if run.steps is None:
            return None
        of_cut_off = self._calculator.of_cut_off(window) * extent.dry_nodes[self._baseline.observed]
        simulated, went_off = self._calculator.of_run(run.steps, window, of_cut_off)
        nothing_opened = Openings.of((), NO_NODES, len(extent.dry_nodes))
        outcome = _Outcome(run.steps, run.solved, of_cut_off, simulated, went_off, nothing_opened)
        if openable and (simulated.any() or (extent.dry_nodes & openable.at_an_end).any()):
            opened = self._with_backfeed(extent.shut_off, run.steps.lowest_levels(window.end), progress)
            if opened and (opened.total(VOLUME), opened.total(OFF)) < (outcome.total(VOLUME), outcome.total(OFF)):
                return opened
        return outcome

    def aftermath_of(self, extent: Extent, progress: Progress) -> Aftermath | None:
        """Simulate a shut-off, and return its effects, or None if EPANET solves no step of it."""
        outcome = self._outcome(extent, progress)
        if outcome is None:
            return None
        baseline, calculator, window, steps = self._baseline, self._calculator, self._window, outcome.steps
        impact = outcome.of_cut_off + outcome.simulated
        until_repair = calculator.of_cut_off(window)
        until_backfeed = calculator.of_cut_off(window.cut_short((self._settings.backfeed_h or 0) * 3600))
        is_low = _is_low(self._graph.network, self._settings, baseline, steps)
        low_from = np.where(is_low.any(axis=0), steps.start[is_low.argmax(axis=0)] - window.start, np.nan)
        is_off = calculator.is_off(steps) & (impact[OFF] > 0)

        def on_nodes(values: Floats) -> Floats:
            return scattered(baseline.observed, values, len(extent.dry_nodes))

        def volumes(of_impact: Floats) -> Floats:
            return np.nan_to_num(on_nodes(of_impact[VOLUME]))

        return Aftermath(
            volumes=JunctionVolumes(volumes(until_repair), volumes(until_backfeed), volumes(outcome.simulated)),
            openings=outcome.openings,
            dry_minutes=on_nodes(impact[OFF] / 60),
            dry_from=on_nodes(np.where(impact[OFF] > 0, outcome.went_off - window.start, np.nan) / 3600),
            low_from=on_nodes(low_from / 3600),
            lowest=on_nodes(steps.pressure[steps.start < window.end].min(axis=0).clip(0)),
            drawn=np.array([_least_drawn(baseline, steps, draw) for draw in self._draws]),
            periods=partial(_periods, baseline.observed, steps, window, is_low, is_off),
            tables={
                "shortfall": _shortfall(baseline, steps, window, impact[VOLUME]),
                "tank_levels": _tank_levels(baseline, steps, window),
            },
            solved=outcome.solved,
        )
