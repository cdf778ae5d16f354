"""What an outage takes from each junction, set against the baseline run.

An impact is an array of shape (kinds of impact, nodes). An outage shifts the pumps' cycles, and so shifts the hours at
which a junction with low pressure gets less water. That shift is no loss. So a junction loses water only where it falls
below its own usual low.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.ndimage import minimum_filter1d

from ..arrays import Floats, Indices, Integers, Mask, share
from ..catalogue.settings.hydraulics import OutageSettings
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.steps import Steps
from .durations import Duration
from .timing import Window

# The kinds of impact. VOLUME is the m³ not delivered, OFF the seconds without water, and WANTING the seconds with less
# than DEMAND_FACTOR of the demand. INTERRUPTED is 1 for an interruption, and LONG its seconds if it is long. LOST is
# the volume again, until the table moves it from the junctions to where the demand lies.
VOLUME, OFF, WANTING, INTERRUPTED, LONG, LOST = KINDS = range(6)
SHORTEST_INTERRUPTION = 60  # seconds
_HARM = 0.02  # of a junction's demand. If it falls this far below its usual low, its whole net loss counts.
_ROUNDING = 1e-6
_NEVER = 1e18  # seconds
_AS_FAR = 0.8  # of how far a long repair drains the tanks
USUAL_WITHIN_H = 12  # a junction's usual low is its lowest within this many hours, before or after


def impact_of(amounts: Floats, long_h: float, duration: Duration) -> Floats:
    """Return all kinds of impact of one outage, from the first three.

    All its time without water counts as one interruption, which is long if it lasts `long_h` hours. If the outage's
    `duration` varies, that time varies in proportion.
    """
    volume, off, wanting = amounts
    long_seconds = long_h * 3600
    if not duration.varies:
        off = np.where(off >= SHORTEST_INTERRUPTION, off, 0)
        return np.array([volume, off, wanting, off > 0, off * (off >= long_seconds), volume])
    share_off = off / (duration.expected or 1)  # of the outage's length
    shares, place = np.unique(share_off.round(9), return_inverse=True)
    # The lengths of outage from which a node with each share is interrupted, and from which that is long
    length_to_interrupt = share(SHORTEST_INTERRUPTION, shares, _NEVER)
    length_to_be_long = share(long_seconds, shares, _NEVER)
    interrupted = duration.chance_of(length_to_interrupt)
    chance_of_long = duration.chance_of(length_to_be_long)
    seconds_in_long_outages = length_to_be_long * chance_of_long + duration.mean_beyond(length_to_be_long)
    long = shares * seconds_in_long_outages
    return np.array([volume, off, wanting, interrupted[place], long[place], volume])


def usual_low(baseline: BaselineRun, values: Floats) -> Floats:
    """Return each node's usual low at each step: its lowest value within USUAL_WITHIN_H hours.

    Both arrays have the shape (steps, nodes). Without tanks no cycle can shift, so the values are returned as they are.
    """
    if not len(baseline.tanks):
        return values
    hour = baseline.steps.start // 3600
    by_hour = np.minimum.reduceat(values, np.flatnonzero(np.diff(hour, prepend=-1)))
    return minimum_filter1d(by_hour, 2 * USUAL_WITHIN_H + 1, axis=0, mode="nearest")[hour]


class _Pairs(NamedTuple):
    """The steps of an outage and of the baseline run, cut so that they match. Each array is over the pairs."""

    start: Indices
    length: Integers  # in seconds
    seconds: Floats  # the seconds that the pair counts for
    own: Indices
    intact: Indices
    recovery: float  # the weight of the time after the repair

    def total(self, rates: Floats | Integers | Mask) -> Floats:
        """Sum rates of shape (pairs, nodes) over time.

        A matrix product would start threads that compete with the workers.
        """
        return np.einsum("p,pn->n", self.seconds, rates)


def _off_for_at_least(seconds: float, is_off: Mask, pairs: _Pairs, window: Window) -> tuple[Floats, Floats]:
    """Return the chance that each node is off for at least these seconds, and its mean time off after them.

    `is_off` has the shape (pairs, nodes).
    """
    pair_count, node_count = is_off.shape
    off_so_far = np.cumsum(is_off * pairs.length[:, None], axis=0)
    does_reach = off_so_far[-1] >= seconds
    # For each node: the pair of steps in which it reaches these seconds, and the time at which it does
    pair = np.argmax(off_so_far >= seconds, axis=0)
    pair_end = pairs.start[pair] + pairs.length[pair]
    excess = off_so_far[pair, np.arange(node_count)] - seconds
    time = pair_end - excess
    chance_of_repair = window.repair.chance_of(time - window.start)
    chance = np.where(time > window.end, pairs.recovery, chance_of_repair)
    rest_of_pair = window.counted_until(pair_end, pairs.recovery) - window.counted_until(time, pairs.recovery)
    is_later = np.arange(pair_count)[:, None] > pair
    later_pairs = pairs.total(is_off & is_later)
    return np.where(does_reach, chance, 0), np.where(does_reach, rest_of_pair + later_pairs, 0)


class ImpactCalculator:
    """A calculator of impacts, which compares a run with the baseline run. Its impacts are over the observed nodes."""

    def __init__(self, baseline: BaselineRun, settings: OutageSettings) -> None:
        self._baseline = baseline
        self._settings = settings
        steps = baseline.steps
        # (steps, demand junctions)
        self._asked = baseline.asked(steps)
        self.low_delivery = usual_low(baseline, steps.delivery)
        self._content = (steps.delivery >= settings.demand_factor - 1e-9) & (self._asked > 0)
        # (steps, observed nodes). If a node's usual low pressure already counts as "no water", its limit is half of
        # that usual low. A reservoir has no pressure, but those who are served from it have water.
        low_pressure = usual_low(baseline, steps.pressure)
        is_usually_low = (low_pressure > 0) & (low_pressure <= settings.off_pressure)
        self._off_at = np.where(is_usually_low, low_pressure / 2, settings.off_pressure)
        self._off_at[:, baseline.is_reservoir] = -1
        self._has_water = steps.pressure > self._off_at

    def _padded(self, values: Floats, where: Indices | slice) -> Floats:
        whole = np.zeros(len(self._baseline.observed))
        whole[where] = values
        return whole

    def at_stake(self, window: Window) -> Floats:
        """The first three kinds of impact at each node if it is cut off for the repair."""
        steps = self._baseline.steps
        seconds = window.counted(steps.start, steps.seconds, recovery=0)
        during = np.flatnonzero(seconds)
        seconds = seconds[during]
        demand_junctions = slice(self._asked.shape[1])
        volume = seconds @ (self._asked[during] * steps.delivery[during])
        wanting = seconds @ self._content[during] * (self._settings.demand_factor > 0)
        off = seconds @ self._has_water[during]
        return np.array([self._padded(volume, demand_junctions), off, self._padded(wanting, demand_junctions)])

    def of_cut_off(self, window: Window) -> Floats:
        """The impact at each node if it is cut off for the repair."""
        return impact_of(self.at_stake(window), self._settings.long_h, window.repair)

    def _chance_of_recovery(self, steps: Steps, window: Window) -> float:
        """Return the weight of the run's recovery, which follows an unusually long repair if the repair time varies.

        It is the chance that a repair lasts long enough to drain the tanks nearly as far as that one has.
        """
        if not window.repair.varies:
            return 1.0
        tanks = self._baseline.network.nodes.take(self._baseline.tanks)
        usual_lowest = self._baseline.steps.level.min(axis=0)
        fall = (usual_lowest - steps.level[steps.start <= window.end]).clip(0)
        drained = share(fall, tanks.max_level - tanks.min_level, 0).sum(axis=1)  # over the steps, in tanks' depths
        is_nearly_as_far = drained >= _AS_FAR * drained.max()
        drained_at = steps.start[is_nearly_as_far.argmax()] if drained.any() else window.end
        followed = window.end - window.start
        length = min(drained_at - window.start, _AS_FAR * followed)
        return float(window.repair.chance_of(length))

    def _paired(self, steps: Steps, window: Window) -> _Pairs:
        intact = self._baseline.steps.start
        end = steps.start[-1] + steps.seconds[-1]
        start = np.union1d(steps.start, intact[(intact > steps.start[0]) & (intact < end)])
        length = np.diff(start, append=end)
        recovery = self._chance_of_recovery(steps, window)
        seconds = window.counted(start, length, recovery)
        return _Pairs(start, length, seconds, steps.at(start), self._baseline.steps.at(start), recovery)

    def _shortfall(self, steps: Steps, pairs: _Pairs, cut_off: Mask) -> tuple[Floats, Floats]:
        """Return the volume that each node loses, and its time with too little water."""
        short = np.flatnonzero(steps.delivery.min(axis=0) < 1)
        then = np.ix_(pairs.intact, short)
        got = steps.delivery[np.ix_(pairs.own, short)]
        usual = self._baseline.steps.delivery[then]
        low = self.low_delivery[then]
        asked = self._asked[then]
        # Where a junction gets nothing at times even in the baseline run, its gains offset its losses.
        under_the_low = np.where(low > 0, usual * (1 - share(got, low, 1)).clip(0), usual - got)
        is_harmed = ((low - got).max(axis=0) > _HARM) & ~cut_off[short]
        difference = pairs.total((usual - got) * asked)
        volume = np.maximum(pairs.total(under_the_low * asked), difference * is_harmed)
        factor = self._settings.demand_factor - 1e-9
        enough = np.where((low > 0) & (low < factor), low * factor, factor)
        wanting = (got < enough) & self._content[then]
        return self._padded(volume, short), self._padded(pairs.total(wanting), short)

    def _time_off(self, steps: Steps, pairs: _Pairs) -> tuple[Indices, Integers]:
        """Return the nodes that are ever without water, and when. The second has the shape (pairs, those nodes).

        It is 1 where only the outage has no water, and -1 where only the baseline run has none.
        """
        low = np.flatnonzero(steps.pressure.min(axis=0) <= self._settings.off_pressure)
        then = np.ix_(pairs.intact, low)
        is_off = steps.pressure[np.ix_(pairs.own, low)] <= self._off_at[then]
        return low, is_off.astype(int) - ~self._has_water[then]

    def is_off(self, steps: Steps) -> Mask:
        """Return a mask of the nodes that lack water in each step of a run, but have it in the baseline run."""
        then = self._baseline.steps.at(steps.start)
        return (steps.pressure <= self._off_at[then]) & self._has_water[then]

    def _interruptions(self, is_off: Mask, off: Floats, pairs: _Pairs, window: Window) -> tuple[Floats, Floats]:
        """Return the impacts INTERRUPTED and LONG, for a repair time that varies. `off` is the impact OFF."""
        long_seconds = self._settings.long_h * 3600
        interrupted, _ = _off_for_at_least(SHORTEST_INTERRUPTION, is_off, pairs, window)
        chance_of_long, off_after_that = _off_for_at_least(long_seconds, is_off, pairs, window)
        return interrupted, np.minimum(long_seconds * chance_of_long + off_after_that, off)

    def of_run(
        self, steps: Steps, window: Window, until_repair: Floats, until_backfeed: Floats | float = 0
    ) -> tuple[Floats, Floats]:
        """Return the impact that a run adds to that of being cut off, and the time at which each node loses water.

        `until_repair` is the impact on the nodes that are cut off until the repair, and `until_backfeed` that on the
        nodes that are cut off until backfeed. Both are 0 at the other nodes. The steps may end before the window does.
        """
        of_cut_off = until_repair + until_backfeed
        pairs = self._paired(steps, window)
        volume, wanting = self._shortfall(steps, pairs, cut_off=until_repair.sum(axis=0) > 0)
        low, change = self._time_off(steps, pairs)
        off = self._padded(pairs.total(change).clip(0), low)
        amounts = np.maximum([volume, off, wanting], of_cut_off[:INTERRUPTED])
        impact = impact_of(amounts, self._settings.long_h, Duration(0))
        if window.repair.varies:
            impact[OFF] = amounts[OFF]
            impact[INTERRUPTED, low], impact[LONG, low] = self._interruptions(change > 0, off[low], pairs, window)
            is_off_for_longer = impact[OFF] > of_cut_off[OFF] + _ROUNDING
            impact[[INTERRUPTED, LONG]] *= is_off_for_longer
        added = impact - of_cut_off
        went_off = self._padded(pairs.start[change.argmax(axis=0)], low)
        return np.where(added > _ROUNDING, added, 0), went_off
