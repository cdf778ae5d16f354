"""Which outages need simulating: steady solves of each closure, at several states of the intact day."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Integers, Mask, scattered, share, sums
from ...hydraulics.closures import UNSOLVED
from ...hydraulics.load_case import IntactUnsolved, frozen_case
from ...network.model import PUMP
from ...network.units import DAY
from ...progress import Progress
from ..study import Study
from ..sweep import Sweep
from .course import Course
from .tolls import Yardstick

STRAIN = 0.25  # of a tank's least spare volume
_PROBE_EVERY = 3 * 3600
_DIP = 2e-3  # of a junction's demand, under its usual low
_DEEP_DIP = 0.25


class Probed(NamedTuple):
    """Each array is over the units."""

    strain: Floats  # the shares of their spare volumes that the tanks lose in a second, added up
    shortfall: Floats  # m³/s that are newly lacking, beyond the cut-off
    deepest: Floats  # the largest share of its demand that a junction so lacks in any probe
    doubtful: Mask  # a probe had no solution, or the intact run halted within the day

    def suspect(self, units: Indices, repair: Integers | int) -> Mask:
        return self.is_grave(units, repair) | (self.shortfall[units] > 0)

    def is_grave(self, units: Indices, repair: Integers | int) -> Mask:
        """It may do more than lower some pressures while it lasts."""
        return self.doubtful[units] | (self.strain[units] * repair > STRAIN) | (self.deepest[units] > _DEEP_DIP)


def probe_times(first: int, horizon: int) -> range:
    """The times from which the probes are chosen."""
    return range(first - first % 3600, min(first + 3 * DAY, horizon), 3600)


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


def _chosen_times(course: Course, times: list[int]) -> list[int]:
    """Every third hour of a day, and the peak; and more until each pump has run and each tank has filled in one."""
    steps = course.steps
    then = steps.at(times)
    demand = course.demand[np.array(times) // course.model.step].clip(0).sum(axis=1)
    running = [course.states[time].links.status[course.network.links.kind == PUMP] != "closed" for time in times]
    filling = steps.level[np.minimum(then + 1, len(steps.start) - 1)] > steps.level[then] + 1e-6
    shows = np.column_stack([running, filling]).astype(bool)
    chosen = np.isin(times, range(times[0], times[0] + DAY, _PROBE_EVERY))
    chosen[demand.argmax()] = True
    while (unseen := shows[:, ~shows[chosen].any(axis=0)]).any():
        chosen[unseen.sum(axis=1).argmax()] = True
    return np.array(times)[chosen].tolist()


def probe(study: Study, course: Course, yardstick: Yardstick, first: int, progress: Progress) -> Probed:
    """`course` has kept its states at the `probe_times` from `first` on."""
    count = study.components.count
    node_count = study.components.node_count
    drawing = course.model.drawing
    per_spare = share(1.0, spare_volumes(course), 0)
    strain, shortfall, deepest = np.zeros((3, count))
    doubtful = np.zeros(count, bool)
    available = [time for time in probe_times(first, course.solved_until) if time in course.states]
    times = _chosen_times(course, available) if available else []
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
    doubtful |= not probed or course.solved_until < min(first + DAY, course.horizon)
    return Probed(strain / max(probed, 1), shortfall / max(probed, 1), deepest, doubtful)
