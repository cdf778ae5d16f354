"""Which outages need simulating: steady solves of each closure, at several states of the intact run."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Integers, Mask, scattered, share, sums
from ...hydraulics.closures import UNSOLVED
from ...hydraulics.load_case import IntactUnsolved, frozen_case
from ...network.demand import Schedule
from ...network.model import PUMP, Network
from ...network.units import DAY
from ...progress import Progress
from ..study import Study
from ..sweep import Sweep
from .course import Course
from .timing import Timing
from .tolls import Yardstick

STRAIN = 0.25  # of a tank's least spare volume
_PROBE_EVERY = 3 * 3600
_NEAR_PEAK = 0.8  # of a pattern's highest factor
_MOST_PEAKS = 16
_DIP = 2e-3  # of a junction's demand, under its usual low
_DEEP_DIP = 0.25


class Probed(NamedTuple):
    """Each array is over the units."""

    strain: Floats  # the shares of their spare volumes that the tanks lose in a second, added up
    shortfall: Floats  # m³/s that are newly lacking, beyond the cut-off
    deepest: Floats  # the largest share of its demand that a junction so lacks in any probe
    doubtful: Mask  # a probe had no solution, or the intact run halted before the last start's day was over

    def suspect(self, units: Indices, repair: Integers | int) -> Mask:
        return self.is_grave(units, repair) | (self.shortfall[units] > 0)

    def is_grave(self, units: Indices, repair: Integers | int) -> Mask:
        """It may do more than lower some pressures while it lasts."""
        return self.doubtful[units] | (self.strain[units] * repair > STRAIN) | (self.deepest[units] > _DEEP_DIP)


class ProbeTimes(NamedTuple):
    """In seconds from the start of the model."""

    regular: list[int]  # these are all probed
    hourly: range  # more are chosen from these

    @property
    def every(self) -> list[int]:
        return sorted({*self.regular, *self.hourly})


def _pattern_peaks(network: Network, times: range, chosen: list[int]) -> list[int]:
    """More of the `times`, so that each demand pattern is near its peak in one. A works may draw on one day only."""
    factors = Schedule(network).factors(times)
    is_high = (factors >= _NEAR_PEAK * factors.max(axis=1, keepdims=True)).T
    is_chosen = np.isin(times, chosen)
    return np.array(times)[_covering(is_high, is_chosen, _MOST_PEAKS) & ~is_chosen].tolist()


def probe_times(network: Network, timing: Timing, horizon: int) -> ProbeTimes:
    """Every third hour of the day. Where the starts span several days, each is on another day, and peaks are added."""
    first = timing.starts[0] - timing.starts[0] % 3600
    hourly = range(first, min(timing.starts[0] + 3 * DAY, horizon), 3600)
    regular = [first + offset + DAY * (offset * timing.days // DAY) for offset in range(0, DAY, _PROBE_EVERY)]
    if timing.days > 1:
        span = range(first, min(first + timing.days * DAY, horizon), 3600)
        peak = span[int(Schedule(network).totals(span).argmax())]
        regular += [peak, *_pattern_peaks(network, span, [*regular, peak])]
    return ProbeTimes([time for time in regular if time < horizon], hourly)


def _covering(shows: Mask, chosen: Mask, most: int) -> Mask:
    """The `chosen` rows of `shows`, and up to `most` others, so that each column that is ever true is so in one."""
    chosen = chosen.copy()
    for _ in range(most):
        unseen = shows[:, ~shows[chosen].any(axis=0)]
        if not unseen.any():
            break
        chosen[unseen.sum(axis=1).argmax()] = True
    return chosen


def _volumes(course: Course, levels: Floats) -> Floats:
    """Over the tanks: the m³ between the floor and these levels."""
    nodes = course.network.nodes
    volumes = np.pi / 4 * nodes.diameter[course.tanks] ** 2 * (levels - nodes.min_level[course.tanks])
    for place, tank in enumerate(course.tanks.tolist()):
        if nodes.curve[tank]:
            depths, contents = np.array(course.network.operations.curves[nodes.curve[tank]]).T
            floor, surface = np.interp([nodes.min_level[tank], levels[place]], depths, contents)
            volumes[place] = surface - floor
    return volumes


def _reserve_levels(course: Course) -> Floats:
    """Over the tanks: the lowest level of the intact run.

    One that it drains has nothing to spare by that, and nearly every closure would strain it. Its mean level counts.
    """
    steps = course.steps
    return np.where(course.empty.any(axis=0), np.average(steps.level, 0, steps.seconds), steps.level.min(axis=0))


def spare_volumes(course: Course) -> Floats:
    """Over the tanks, in m³."""
    return _volumes(course, _reserve_levels(course)) * ~course.empty.all(axis=0)


def safe_levels(course: Course) -> Floats:
    """Over the tanks: the level at which each has lost the share STRAIN of its spare depth.

    None is safe for a tank that the intact run drains.
    """
    lowest = course.steps.level.min(axis=0)
    safe = lowest - STRAIN * (lowest - course.network.nodes.min_level[course.tanks])
    return np.where(course.empty.any(axis=0) & ~course.empty.all(axis=0), np.inf, safe)


def _chosen_times(course: Course, times: list[int], regular: list[int]) -> list[int]:
    """The regular times, and the peak; and more until each pump has run and each tank has filled in one."""
    steps = course.steps
    then = steps.at(times)
    demand = course.demand[np.array(times) // course.model.step].clip(0).sum(axis=1)
    running = [course.states[time].links.status[course.network.links.kind == PUMP] != "closed" for time in times]
    filling = steps.level[np.minimum(then + 1, len(steps.start) - 1)] > steps.level[then] + 1e-6
    shows = np.column_stack([running, filling]).astype(bool)
    chosen = np.isin(times, regular)
    chosen[demand.argmax()] = True
    return np.array(times)[_covering(shows, chosen, len(times))].tolist()


def probe(study: Study, course: Course, yardstick: Yardstick, timing: Timing, progress: Progress) -> Probed:
    """`course` has kept its states at the `probe_times`."""
    count = study.components.count
    node_count = study.components.node_count
    drawing = course.model.drawing
    per_spare = share(1.0, spare_volumes(course), 0)
    strain, shortfall, deepest = np.zeros((3, count))
    doubtful = np.zeros(count, bool)
    wanted = probe_times(study.network, timing, course.horizon)
    available = [time for time in wanted.every if time in course.states and time < course.solved_until]
    times = _chosen_times(course, available, wanted.regular) if available else []
    probed = 0
    for number, time in enumerate(times):
        demand = np.nan_to_num(scattered(drawing, course.demand[time // course.model.step], node_count))
        try:
            case = frozen_case(course.states[time], study.settings, time / 3600, demand)
        except IntactUnsolved:
            continue
        (then,) = course.steps.at([time])
        margin = scattered(drawing, (case.delivery - yardstick.low_delivery[then]).clip(0), node_count)
        sweep = Sweep(
            study, case, f"second {time} of {course.horizon}, {len(course.tanks)} tanks", study.always_cut_off
        )
        step = progress.part(number / len(times), (number + 1) / len(times))
        for units, result in sweep.batches(sweep.units, step):
            dip = -result["change"] - margin[result["node"]]
            lacking = np.where(dip > _DIP, dip, 0) * demand[result["node"]]
            shortfall[units] += sums(result["which"], lacking, len(units))
            np.maximum.at(deepest, units[result["which"]], dip)
            strain[units] += (result["tank_loss"].clip(0) * per_spare).sum(axis=1)
            doubtful[units] |= result["how"] == UNSOLVED
        probed += 1
    doubtful |= not probed or course.solved_until < min(timing.starts[0] + timing.days * DAY, course.horizon)
    return Probed(strain / max(probed, 1), shortfall / max(probed, 1), deepest, doubtful)
