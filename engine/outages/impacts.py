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
_AS_FAR = 0.8  # of how far a long repair drains the tanks
USUAL_WITHIN_H = 12  # a junction's usual low is its lowest within this many hours, before or after


def impact_of(amounts: Floats, long_h: float, duration: Duration) -> Floats:
    """All kinds of impact of one outage, from the first three.

    All its time without water counts as one interruption, which is long if it lasts `long_h` hours. If the outage's
    `duration` varies, that time varies in proportion.
    """
    volume, off, wanting = amounts
    if not duration.varies:
        off = np.where(off >= SHORTEST_INTERRUPTION, off, 0)
        return np.array([volume, off, wanting, off > 0, off * (off >= long_h * 3600), volume])
    parts, place = np.unique((off / (duration.expected or 1)).round(9), return_inverse=True)
    until_counted, until_long = (share(least, parts, 1e18) for least in (SHORTEST_INTERRUPTION, long_h * 3600))
    long = parts * (until_long * duration.chance_of(until_long) + duration.mean_beyond(until_long))
    return np.array([volume, off, wanting, duration.chance_of(until_counted)[place], long[place], volume])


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


def _reaching(seconds: float, is_off: Mask, pairs: _Pairs, window: Window) -> tuple[Floats, Floats]:
    """Return the chance that each node is off for at least these seconds, and its mean time off beyond them.

    `is_off` has the shape (pairs, nodes).
    """
    so_far = np.cumsum(is_off * pairs.length[:, None], axis=0)
    pair = np.argmax(so_far >= seconds, axis=0)
    pair_end = pairs.start[pair] + pairs.length[pair]
    time = pair_end - (so_far[pair, np.arange(len(pair))] - seconds)
    chance = np.where(time > window.end, pairs.recovery, window.repair.chance_of(time - window.start))
    in_that_pair = window.counted_until(pair_end, pairs.recovery) - window.counted_until(time, pairs.recovery)
    later = pairs.total(is_off & (np.arange(len(is_off))[:, None] > pair))
    return tuple(np.where(so_far[-1] >= seconds, [chance, in_that_pair + later], 0))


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
        # that usual low.
        low_pressure = usual_low(baseline, steps.pressure)
        is_usually_low = (low_pressure > 0) & (low_pressure <= settings.off_pressure)
        self._off_at = np.where(is_usually_low, low_pressure / 2, settings.off_pressure)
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
        during = steps.start <= window.end
        fall = (self._baseline.steps.level.min(axis=0) - steps.level[during]).clip(0)
        drained = share(fall, tanks.max_level - tanks.min_level, 0).sum(axis=1)
        first = steps.start[np.argmax(drained >= _AS_FAR * drained.max())] if drained.any() else window.end
        return float(window.repair.chance_of(min(first - window.start, _AS_FAR * (window.end - window.start))))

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

    def of_run(
        self, steps: Steps, window: Window, certain: Floats, waiting: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Return a run's impact beyond what is `certain`, and when each node loses water.

        `certain` is the impact on the nodes that are cut off until the repair, and `waiting` that on the nodes that are
        cut off until backfeed. Both are 0 at the other nodes. The steps may end before the window does.
        """
        long_h = self._settings.long_h
        known = certain if waiting is None else certain + waiting
        pairs = self._paired(steps, window)
        volume, wanting = self._shortfall(steps, pairs, certain.sum(axis=0) > 0)
        low, added = self._time_off(steps, pairs)
        off = self._padded(pairs.total(added).clip(0), low)
        found = impact_of(np.maximum([volume, off, wanting], known[:INTERRUPTED]), long_h, Duration(0))
        if window.repair.varies:
            chance_of_long, beyond_long = _reaching(long_h * 3600, added > 0, pairs, window)
            found[OFF] = np.maximum(off, known[OFF])
            found[INTERRUPTED, low], _ = _reaching(SHORTEST_INTERRUPTION, added > 0, pairs, window)
            found[LONG, low] = np.minimum(long_h * 3600 * chance_of_long + beyond_long, off[low])
            found[INTERRUPTED : LONG + 1] *= found[OFF] > known[OFF] + _ROUNDING
        further = found - known
        return np.where(further > _ROUNDING, further, 0), self._padded(pairs.start[added.argmax(axis=0)], low)
