"""The quality side of a simulated day: the criterion, the sources, and the warmed-up state."""

from __future__ import annotations

import dataclasses
import math
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask, filled, share
from ..errors import InputError
from ..hydraulics.days import DaySolver, Outage
from ..hydraulics.jobs import Batch
from ..hydraulics.model import Model
from ..hydraulics.running import Runner
from ..hydraulics.steps import Steps
from ..hydraulics.tanks import EMPTY
from ..network.demand import Schedule
from ..network.epanet.toolkit import Node
from ..network.model import RESERVOIR, Network
from ..network.units import DAY
from ..progress import Progress
from ..settings import QUALITY_LIMITS, Quality, Settings
from .over_time.course import Course, named_at, unwatched, with_held_tanks

_TO_SETTLE = 5  # times its age: how long water takes to come within 1% of that, in a mixed tank


def warms_up(settings: Settings) -> bool:
    return settings.quality != Quality.AT_MOST if settings.warm_up_days is None else settings.warm_up_days > 0


def with_source_tanks(course: Course, progress: Progress) -> Network:
    """A tank that nothing can fill stands for a source. Through a warm-up it would drain, and its water grow old."""
    network = course.network
    nodes = network.nodes
    model = course.model
    inflows = model.drawing[course.demand.min(axis=0) < 0]
    springs = np.concatenate([np.flatnonzero(nodes.kind == RESERVOIR), inflows])
    can_fill = model.fed(model.network.present, springs)[course.tanks]
    level = course.steps.level
    only_falls = (level < np.minimum.accumulate(level) + EMPTY).all(axis=0) & (level[-1] < level[0])
    is_source = only_falls & ~can_fill & unwatched(network, course.tanks)
    if not is_source.any():
        return network
    depth = level[0] - nodes.min_level[course.tanks]
    lowest = np.maximum(level.argmin(axis=0), 1)
    fall = level[0] - level.min(axis=0)
    hours_to_drain = share(depth, fall) * course.steps.start[lowest] / 3600
    hours = dict(zip(course.tanks[is_source].tolist(), hours_to_drain[is_source].tolist()))
    progress.warn(
        f"Nothing fills these tanks, which would run dry: {named_at(network, hours)}. For the simulated days each is "
        "a source: it is held at its first level, and its water counts as fresh."
    )
    return with_held_tanks(network, hours)


def with_sources(network: Network, settings: Settings) -> Network:
    """The network with the starting qualities that the criterion calls for."""
    nodes = network.nodes
    if settings.quality == Quality.AGE:
        nodes = nodes.changed(quality=0.0, dose=np.nan)
    elif settings.source_quality is not None:
        nodes = nodes.changed(nodes.kind == RESERVOIR, quality=settings.source_quality, dose=np.nan)
    elif not ((nodes.quality[nodes.kind == RESERVOIR] > 0).any() or (nodes.dose > 0).any()):
        raise InputError(
            "QUALITY asks for a concentration, but no source has one. Set SOURCE_QUALITY, or fill the reservoirs' "
            "field 'quality'."
        )
    return dataclasses.replace(network, nodes=nodes)


class Source(NamedTuple):
    """A source whose strength varies from day to day."""

    node: int
    code: int  # the EPANET property that holds its strength
    strength: float
    low: float  # the ends of the factor on that
    high: float


@dataclass(frozen=True)
class Criterion:
    threshold: Floats  # over the drawing nodes, with the tolerance
    at_least: bool
    merging: float  # EPANET joins parcels of water that differ by less
    sources: tuple[Source, ...]
    start: Floats | None = None  # over the model's nodes, after the warm-up
    offset: Floats | None = None  # (grid steps, drawing nodes)

    def open(self, model: Model) -> DaySolver:
        solver = DaySolver(model, self.merging)
        if self.start is not None:
            for node in np.flatnonzero(model.network.nodes.kind != RESERVOIR):
                solver.project.set("node", solver.node_at[node] + 1, Node.INITQUAL, max(self.start[node], 0))
        return solver

    def vary_sources(self, solver: DaySolver, draws: Floats) -> None:
        for source, draw in zip(self.sources, draws):
            factor = source.low + draw * (source.high - source.low)
            solver.project.set("node", solver.node_at[source.node] + 1, source.code, source.strength * factor)

    def fails(self, steps: Steps, step: int) -> Mask:
        quality = steps.quality
        if self.offset is not None:
            quality = quality + self.offset[steps.start % DAY // step] * (steps.start < DAY)[:, None]
        return quality < self.threshold if self.at_least else quality > self.threshold


def _on_grid(steps: Steps, step: int) -> Floats:
    return steps.quality[steps.at(np.arange(0, DAY, step))]


def _refill(solver: DaySolver, before: Floats, now: Floats) -> list[int]:
    """Put the tanks that no control watches, and that would not last another cycle, back to their first level."""
    network = solver.model.network
    tanks = solver.tanks
    would_drain = now - network.nodes.min_level[tanks] < before - now
    refilled = tanks[would_drain & unwatched(network, tanks)]
    solver.set_levels(refilled, network.nodes.level[refilled])
    return refilled.tolist()


@dataclass(frozen=True)
class _WarmUp:
    criterion: Criterion
    model: Model
    schedule: Schedule
    days: int  # the most
    until_settled: bool  # it may end once the ages have

    def _day(self, solver: DaySolver, day: int, progress: Progress) -> Steps | None:
        times = day * DAY % self.schedule.period + np.arange(0, DAY, self.model.step)
        return solver.day(solver.rows(self.schedule.at(times)[:, self.model.drawing]), Outage(), progress.check)

    def _oldest(self, solver: DaySolver, steps: Steps) -> float:
        """Hours, of the water that the tanks hold and that the consumers got."""
        in_tanks = solver.project.values("node", Node.QUALITY, solver.node_at[solver.tanks] + 1)
        consumer = self.schedule.mean()[self.model.drawing] > 0
        return float(np.append(in_tanks, steps.quality[:, consumer]).max(initial=0))

    def run(self, progress: Progress) -> Batch:
        """The criterion's `start` and `offset`, the `days` taken, and the tanks `refilled`; nothing if a solve fails.

        EPANET can only start from one value a pipe, which is wrong for a day along slow pipes. So the undisturbed day
        is run twice, straight on from the warm-up and from its node values, and every simulated day is corrected by
        the difference.
        """
        cycle = self.schedule.period // DAY
        days = math.ceil(self.days / cycle) * cycle
        levels: list[Floats] = []  # each day's, by step and tank
        oldest: list[float] = []  # each day's
        refilled: dict[int, float] = {}
        with closing(self.criterion.open(self.model)) as solver:
            solver.begin()
            while (day := len(levels)) <= days:
                progress.advance(day / (days + 2))
                ends_cycle = (day + 1) % cycle == 0
                if self.until_settled and day and ends_cycle and 24 * day >= _TO_SETTLE * max(oldest[-cycle:]):
                    days = min(days, day + 1)
                solver.hurry(day < days - 1)
                if day and day % cycle == 0:
                    solver.wind_back()
                    refilled = dict.fromkeys(_refill(solver, levels[-cycle][0], levels[-1][-1]), 24.0 * day) | refilled
                start = solver.project.values("node", Node.QUALITY)[solver.node_at]
                onward = self._day(solver, day, progress)
                if onward is None:
                    return {}
                levels.append(onward.level)
                if self.until_settled:
                    oldest.append(self._oldest(solver, onward))
        with closing(dataclasses.replace(self.criterion, start=start).open(self.model)) as solver:
            solver.begin()
            afresh = self._day(solver, 0, progress)
        if afresh is None or onward is None:
            return {}
        return {
            "start": start,
            "offset": _on_grid(onward, self.model.step) - _on_grid(afresh, self.model.step),
            "days": np.array(days),
            "refilled": np.array(list(refilled), int),
            "refilled_h": np.array(list(refilled.values())),
        }


def _warmed(warm_up: _WarmUp, runner: Runner, progress: Progress) -> Criterion | None:
    found = runner.once(warm_up, partial(warm_up.run, progress), progress)
    if not found:
        return None
    refilled = dict(zip(found["refilled"].tolist(), found["refilled_h"].tolist()))
    if refilled:
        progress.warn(
            "Tanks that no control watches would run dry in the quality warm-up, and were refilled: "
            f"{named_at(warm_up.model.network, refilled)}. FDQ around them is doubtful."
        )
    progress.note(f"Water quality starts from a warm-up of {found['days']} days.")
    return dataclasses.replace(warm_up.criterion, start=found["start"], offset=found["offset"])


def criterion_for(
    model: Model, schedule: Schedule, settings: Settings, runner: Runner, progress: Progress
) -> tuple[Criterion, bool]:
    """The criterion, and whether FDQ can be trusted: not after a warm-up that EPANET could not finish."""
    nodes = model.network.nodes
    kind = Quality(settings.quality)
    default_limit = QUALITY_LIMITS[kind] if settings.quality_limit is None else settings.quality_limit
    limit = filled(nodes.quality_limit[model.drawing], default_limit)
    threshold = limit * (1 - settings.quality_factor if kind == Quality.AT_LEAST else 1 + settings.quality_factor)
    low = 1 - filled(nodes.quality_low, settings.source_low)
    high = 1 + filled(nodes.quality_high, settings.source_high)
    strengths = ((Node.INITQUAL, nodes.quality * (nodes.kind == RESERVOIR)), (Node.SOURCEQUAL, nodes.dose))
    sources = tuple(
        Source(int(node), int(code), value[node], low[node], high[node])
        for code, value in strengths
        for node in np.flatnonzero(value > 0)
    )
    criterion = Criterion(threshold, kind == Quality.AT_LEAST, float(threshold.min()) / 500, sources)
    days = settings.warm_up_days
    if days is None:
        to_settle_ages = min(math.ceil(_TO_SETTLE * threshold.max() / 24), 60)
        days = {Quality.AGE: to_settle_ages, Quality.AT_MOST: 0, Quality.AT_LEAST: 14}[kind]
    if not days:
        progress.note(
            "Each day starts from the model's own initial qualities, as in Ostfeld et al. (2002). WARM_UP_DAYS "
            "gives the long-run state."
        )
        return criterion, True
    until_settled = kind == Quality.AGE and settings.warm_up_days is None and settings.shortcuts
    warmed = _warmed(_WarmUp(criterion, model, schedule, days, until_settled), runner, progress)
    if warmed is None:
        progress.warn("EPANET could not solve the quality warm-up, so FDQ is NULL. Lower WARM_UP_DAYS.")
    return warmed or criterion, warmed is not None
