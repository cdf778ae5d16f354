"""The warm-up: intact days that are run first, so that a simulated day starts with the long-term water quality."""

from __future__ import annotations

import dataclasses
import math
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, share
from ...batches.jobs import Batch
from ...batches.runner import Runner
from ...catalogue.messages.days import NO_WARM_UP, TANKS_AS_SOURCES, TANKS_REFILLED, WARM_UP_UNSOLVED, WARMED_UP
from ...catalogue.settings.days import DaySettings, Quality, QualitySettings
from ...hydraulics.baseline import BaselineRun, about_tanks, may_stand_for_a_source, unwatched, with_held_tanks
from ...hydraulics.extended_period import ExtendedPeriodSolver
from ...hydraulics.model import Model, grid_step, solver_model
from ...hydraulics.solving import Hydraulics
from ...hydraulics.steps import Steps
from ...hydraulics.tanks import EMPTY
from ...network.demand import Schedule
from ...network.epanet.toolkit import Node
from ...network.model import Network
from ...network.tank_supply import tanks_without_supply
from ...network.units import DAY
from ...progress import Progress
from .quality import Criterion, criterion_for, with_sources

_TO_SETTLE = 5  # times its age: how long water takes to come within 1% of that, in a mixed tank
_LONGEST_FOR_AGE = 60  # days
_FOR_A_RESIDUAL = 14  # days


def warms_up(settings: QualitySettings) -> bool:
    return settings.quality != Quality.AT_MOST if settings.warm_up_days is None else settings.warm_up_days > 0


def with_source_tanks(baseline: BaselineRun, progress: Progress) -> Network:
    """Return the network with a reservoir in place of each tank that represents a source.

    Such a tank is one that nothing can fill. During a warm-up it would drain, and its water would grow old.
    """
    network = baseline.network
    nodes = network.nodes
    level = baseline.steps.level
    only_falls = (level < np.minimum.accumulate(level) + EMPTY).all(axis=0) & (level[-1] < level[0])
    is_source = only_falls & may_stand_for_a_source(baseline)
    if not is_source.any():
        return network
    depth = level[0] - nodes.min_level[baseline.tanks]
    lowest = np.maximum(level.argmin(axis=0), 1)
    fall = level[0] - level.min(axis=0)
    hours_to_drain = share(depth, fall) * baseline.steps.start[lowest] / 3600
    hours = dict(zip(baseline.tanks[is_source].tolist(), hours_to_drain[is_source].tolist()))
    progress.tell(about_tanks(TANKS_AS_SOURCES, network, hours))
    return with_held_tanks(network, hours)


def _on_grid(steps: Steps, step: int) -> Floats:
    return steps.quality[steps.at(np.arange(0, DAY, step))]


def _refill(solver: ExtendedPeriodSolver, before: Floats, now: Floats) -> list[int]:
    """Refill the tanks that no control depends on and that would not last another cycle, and return them.

    Each is set back to its initial level.
    """
    network = solver.model.network
    tanks = solver.tanks
    would_drain = now - network.nodes.min_level[tanks] < before - now
    refilled = tanks[would_drain & unwatched(network, tanks)]
    solver.set_levels(refilled, network.nodes.level[refilled])
    return refilled.tolist()


class _Warm(NamedTuple):
    days: int
    start: Floats  # over the model's nodes: the qualities as the last day began
    last_day: Steps
    refilled: dict[int, float]  # by tank: the hour at which it was first refilled


@dataclass(frozen=True)
class _WarmUp:
    criterion: Criterion
    model: Model
    schedule: Schedule
    days: int  # the most
    until_settled: bool  # whether it may end as soon as the water ages have settled

    def _day(self, solver: ExtendedPeriodSolver, day: int, progress: Progress) -> Steps | None:
        times = day * DAY % self.schedule.period + np.arange(0, DAY, self.model.step)
        return solver.next_day(solver.rows(self.schedule.at(times)[:, self.model.demand_junctions]), progress.check)

    def _oldest(self, solver: ExtendedPeriodSolver, steps: Steps) -> float:
        """Return the greatest age, in hours, of the water in the tanks and at the demand junctions."""
        in_tanks = solver.project.values("node", Node.QUALITY, solver.node_at[solver.tanks] + 1)
        has_demand = self.schedule.mean()[self.model.demand_junctions] > 0
        return float(np.append(in_tanks, steps.quality[:, has_demand]).max(initial=0))

    def _run_on(self, progress: Progress) -> _Warm | None:
        """Run the warm-up for whole cycles of the patterns, and one day more. Return None if a solve fails."""
        cycle = self.schedule.period // DAY
        days = math.ceil(self.days / cycle) * cycle
        levels: list[Floats] = []  # each day's, by step and tank
        oldest: list[float] = []  # each day's
        refilled: dict[int, float] = {}
        with closing(self.criterion.open(self.model)) as solver:
            solver.begin()
            while True:
                day = len(levels)
                progress.advance(day / (days + 2))
                ends_cycle = (day + 1) % cycle == 0
                if self.until_settled and day and ends_cycle and 24 * day >= _TO_SETTLE * max(oldest[-cycle:]):
                    days = min(days, day + 1)
                solver.hurry(day < days - 1)
                if day and day % cycle == 0:
                    solver.wind_back()
                    refilled = dict.fromkeys(_refill(solver, levels[-cycle][0], levels[-1][-1]), 24.0 * day) | refilled
                start = solver.project.values("node", Node.QUALITY)[solver.node_at]
                steps = self._day(solver, day, progress)
                if steps is None:
                    return None
                if day == days:
                    return _Warm(days, start, steps, refilled)
                levels.append(steps.level)
                if self.until_settled:
                    oldest.append(self._oldest(solver, steps))

    def run(self, progress: Progress) -> Batch:
        """Run the warm-up, and return its results. They are empty if a solve fails.

        The results are the criterion's `start` and `offset`, the `days` taken, and the tanks that were `refilled`.

        EPANET can only start from one value for each pipe, which is wrong for a day along slow pipes. So the
        undisturbed day is run twice: once straight after the warm-up, and once from its node values. Every simulated
        day is corrected by the difference.
        """
        warm = self._run_on(progress)
        if warm is None:
            return {}
        with closing(dataclasses.replace(self.criterion, start=warm.start).open(self.model)) as solver:
            solver.begin()
            afresh = self._day(solver, 0, progress)
        if afresh is None:
            return {}
        return {
            "start": warm.start,
            "offset": _on_grid(warm.last_day, self.model.step) - _on_grid(afresh, self.model.step),
            "days": np.array(warm.days),
            "refilled": np.array(list(warm.refilled), int),
            "refilled_h": np.array(list(warm.refilled.values())),
        }


def _most_days(criterion: Criterion, settings: QualitySettings) -> int:
    if settings.warm_up_days is not None:
        return settings.warm_up_days
    if settings.quality == Quality.AGE:
        return min(math.ceil(_TO_SETTLE * criterion.threshold.max() / 24), _LONGEST_FOR_AGE)
    return _FOR_A_RESIDUAL


def day_model(network: Network, settings: DaySettings, days: int = 1) -> Model:
    """Return the model with water quality for runs of this many days. `network` comes from `with_sources`."""
    quality = "AGE" if settings.quality == Quality.AGE else "CHEMICAL"
    horizon = max(Schedule(network).period, days * DAY)
    return solver_model(network, settings, grid_step(network), horizon, quality)


def _warm_up_of(network: Network, settings: DaySettings) -> _WarmUp:
    model = day_model(network, settings)
    criterion = criterion_for(model, settings)
    until_settled = settings.quality == Quality.AGE and settings.warm_up_days is None and settings.shortcuts
    return _WarmUp(criterion, model, Schedule(network), _most_days(criterion, settings), until_settled)


def begin_warm_up(hydraulics: Hydraulics, settings: DaySettings) -> None:
    """Begin the warm-up, so that it runs beside the work that comes before the days.

    If a tank may represent a source, the warm-up must wait for the baseline run to show whether it does.
    """
    if warms_up(settings) and not len(tanks_without_supply(hydraulics.network)):
        warm_up = _warm_up_of(with_sources(hydraulics.network, settings), settings)
        hydraulics.runner.begin(warm_up, warm_up.run)


def warmed_up(
    criterion: Criterion, network: Network, settings: DaySettings, runner: Runner, progress: Progress
) -> Criterion | None:
    """Return the criterion with the starting qualities from a warm-up, or None if EPANET cannot finish the warm-up."""
    if not warms_up(settings):
        progress.tell(NO_WARM_UP())
        return criterion
    warm_up = _warm_up_of(network, settings)
    found = runner.once(warm_up, warm_up.run, progress)
    if not found:
        progress.tell(WARM_UP_UNSOLVED())
        return None
    refilled = dict(zip(found["refilled"].tolist(), found["refilled_h"].tolist()))
    if refilled:
        progress.tell(about_tanks(TANKS_REFILLED, network, refilled))
    progress.tell(WARMED_UP(found["days"]))
    return dataclasses.replace(criterion, start=found["start"], offset=found["offset"])
