"""Find the outages that need simulating, by steady solves of each closure at several states of the baseline run."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, share
from ..batches.runner import in_batches
from ..catalogue.settings.declaring import names_in, only
from ..catalogue.settings.hydraulics import PressureSettings
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.closing.screening_job import ScreeningJob
from ..hydraulics.solving import Hydraulics
from ..hydraulics.tanks import EMPTY
from ..network.demand import Schedule
from ..network.model import PUMP, Network
from ..network.units import DAY
from ..progress import Progress
from ..structure.supply_graph import SupplyGraph
from .impacts import ImpactCalculator
from .timing import Timing

STRAIN = 0.25  # of a tank's least spare volume
_GRAVE_STRAIN = 4  # times that volume, in a day
_SCREEN_EVERY = 3 * 3600
_NEAR_PEAK = 0.8  # of a pattern's highest factor
_MOST_PEAKS = 16
_UNITS_IN_A_BATCH = 4096
_DEEP_DIP = 0.25


class Screening(NamedTuple):
    """What the screening found. Each array is over the units."""

    strain: Floats  # the shares of their spare volumes that the tanks lose in a second, added up
    shortfall: Floats  # the m³/s by which the supplied junctions fall below their usual lows
    deepest: Floats  # the largest such shortfall of one junction in any solve, as a share of its demand
    doubtful: Mask  # a solve had no solution, or the baseline run halted before the last start's day was over

    def suspect(self, units: Indices, repair: Integers | int) -> Mask:
        """Return which of these outages need simulating."""
        return self.doubtful[units] | (self.strain[units] * repair > STRAIN) | (self.shortfall[units] > 0)

    def is_grave(self, units: Indices) -> Mask:
        """Return which of these outages may do great harm from one start hour, and none from another."""
        return self.doubtful[units] | (self.strain[units] * DAY > _GRAVE_STRAIN) | (self.deepest[units] > _DEEP_DIP)


class ScreeningTimes(NamedTuple):
    """The times at which outages may be screened, in seconds from the start of the model."""

    regular: list[int]  # these are all screened
    hourly: range  # more are chosen from these

    @property
    def every(self) -> list[int]:
        return sorted({*self.regular, *self.hourly})


def _pattern_peaks(network: Network, times: range, chosen: list[int]) -> list[int]:
    """Return more of the `times`, so that each demand pattern is screened near its peak.

    A factory, for example, may draw water on only one day.
    """
    factors = Schedule(network).factors(times)
    is_high = (factors >= _NEAR_PEAK * factors.max(axis=1, keepdims=True)).T
    is_chosen = np.isin(times, chosen)
    return np.array(times)[_covering(is_high, is_chosen, _MOST_PEAKS) & ~is_chosen].tolist()


def screening_times(network: Network, timing: Timing, horizon: int) -> ScreeningTimes:
    """Return the times to screen at, which are every third hour of the day.

    If the starts span several days, these hours are spread over the days, and the peaks of demand are added.
    """
    first = timing.starts[0] - timing.starts[0] % 3600
    hourly = range(first, min(timing.starts[0] + 3 * DAY, horizon), 3600)
    regular = [first + offset + DAY * (offset * timing.days // DAY) for offset in range(0, DAY, _SCREEN_EVERY)]
    if timing.days > 1:
        span = range(first, min(first + timing.days * DAY, horizon), 3600)
        peak = span[int(Schedule(network).totals(span).argmax())]
        regular += [peak, *_pattern_peaks(network, span, [*regular, peak])]
    return ScreeningTimes([time for time in regular if time < horizon], hourly)


def _covering(shows: Mask, chosen: Mask, most: int) -> Mask:
    """Return the `chosen` rows of `shows` and up to `most` more, so that they cover each column that is ever true."""
    chosen = chosen.copy()
    for _ in range(most):
        unseen = shows[:, ~shows[chosen].any(axis=0)]
        if not unseen.any():
            break
        chosen[unseen.sum(axis=1).argmax()] = True
    return chosen


def _volumes(baseline: BaselineRun, levels: Floats) -> Floats:
    """Return each tank's volume between its minimum level and these levels, in m³."""
    nodes = baseline.network.nodes
    volumes = np.pi / 4 * nodes.diameter[baseline.tanks] ** 2 * (levels - nodes.min_level[baseline.tanks])
    for place, tank in enumerate(baseline.tanks.tolist()):
        if nodes.curve[tank]:
            depths, contents = np.array(baseline.network.operations.curves[nodes.curve[tank]]).T
            floor, surface = np.interp([nodes.min_level[tank], levels[place]], depths, contents)
            volumes[place] = surface - floor
    return volumes


def _reserve_levels(baseline: BaselineRun) -> Floats:
    """Return the level that counts as each tank's reserve, which is its lowest in the baseline run.

    For a tank that the baseline run drains, it is the mean level. Otherwise that tank would have nothing to spare, and
    nearly every closure would strain it.
    """
    steps = baseline.steps
    return np.where(baseline.empty.any(axis=0), np.average(steps.level, 0, steps.seconds), steps.level.min(axis=0))


def spare_volumes(baseline: BaselineRun) -> Floats:
    """Return the volume that each tank has to spare, in m³."""
    return _volumes(baseline, _reserve_levels(baseline)) * ~baseline.empty.all(axis=0)


def safe_levels(baseline: BaselineRun) -> Floats:
    """Return the level at which each tank has lost the share STRAIN of its spare depth, with shape (steps, tanks).

    No level is safe for a tank that the baseline run drains. A tank that only starts empty must fill nearly as it does
    in the baseline run.
    """
    level = baseline.steps.level
    floor = baseline.network.nodes.min_level[baseline.tanks]
    starts_empty = baseline.empty[0]
    has_filled = np.logical_or.accumulate(level >= level.mean(axis=0) - EMPTY, axis=0) | ~starts_empty
    lowest = np.where(has_filled, np.where(has_filled, level, np.inf).min(axis=0), level)
    safe = lowest - STRAIN * (lowest - floor)
    is_drained = (baseline.empty & has_filled).any(axis=0) & ~baseline.empty.all(axis=0)
    return np.where(is_drained, np.inf, safe)


def _chosen_times(baseline: BaselineRun, times: list[int], regular: list[int]) -> list[int]:
    """Return the regular times, the peak of demand, and enough others to see each pump run and each tank fill."""
    steps = baseline.steps
    then = steps.at(times)
    demand = baseline.demand[np.array(times) // baseline.model.step].clip(0).sum(axis=1)
    running = [baseline.states[time].links.status[baseline.network.links.kind == PUMP] != "closed" for time in times]
    filling = steps.level[np.minimum(then + 1, len(steps.start) - 1)] > steps.level[then] + 1e-6
    shows = np.column_stack([running, filling]).astype(bool)
    chosen = np.isin(times, regular)
    chosen[demand.argmax()] = True
    return np.array(times)[_covering(shows, chosen, len(times))].tolist()


def screen_outages(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: PressureSettings,
    baseline: BaselineRun,
    calculator: ImpactCalculator,
    timing: Timing,
    progress: Progress,
    wanted_units: Indices | None = None,
) -> Screening:
    """Screen the outages of the wanted units, or of all. `baseline` must have its states at the `screening_times`."""
    wanted = screening_times(graph.network, timing, baseline.horizon)
    available = [time for time in wanted.every if time in baseline.states and time < baseline.solved_until]
    times = _chosen_times(baseline, available, wanted.regular) if available else []
    job = ScreeningJob(
        states=[baseline.states[time] for time in times],
        demand_junctions=baseline.model.demand_junctions,
        demand=baseline.demand[np.array(times, int) // baseline.model.step],
        usual_low=calculator.low_delivery[baseline.steps.at(times)],
        per_spare=share(1.0, spare_volumes(baseline), 0),
        components=graph.components,
        cut_off=graph.always_cut_off,
        settings=only(settings, names_in(PressureSettings)),
        shortcuts=hydraulics.shortcuts,
    )
    groups = in_batches(graph.components.to_take_out if wanted_units is None else wanted_units, _UNITS_IN_A_BATCH)
    batches = [np.append(state, units) for state in range(len(times)) for units in groups]
    count = graph.components.count
    strain, shortfall, deepest = np.zeros((3, count))
    doubtful = np.zeros(count, bool)
    solved_states = set()
    for number, result in enumerate(hydraulics.runner.map(job, batches, progress) if batches else ()):
        state, units = batches[number][0], batches[number][1:]
        if result:
            solved_states.add(state)
            strain[units] += result["strain"]
            shortfall[units] += result["shortfall"]
            deepest[units] = np.maximum(deepest[units], result["deepest"])
            doubtful[units] |= result["unsolved"]
    last_day_ends = min(timing.starts[0] + timing.days * DAY, baseline.horizon)
    doubtful |= not solved_states or baseline.solved_until < last_day_ends
    state_count = max(len(solved_states), 1)
    return Screening(strain / state_count, shortfall / state_count, deepest, doubtful)
