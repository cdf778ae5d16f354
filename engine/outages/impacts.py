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
from .timing import Window

# The kinds of impact. VOLUME is the m³ not delivered, OFF the seconds without water, and WANTING the seconds with less
# than DEMAND_FACTOR of the demand. INTERRUPTED is 1 for an interruption, and LONG its seconds if it is long.
VOLUME, OFF, WANTING, INTERRUPTED, LONG = KINDS = range(5)
SHORTEST_INTERRUPTION = 60  # seconds
_HARM = 0.02  # of a junction's demand. If it falls this far below its usual low, its whole net loss counts.
USUAL_WITHIN_H = 12  # a junction's usual low is its lowest within this many hours, before or after


def impact_of(amounts: Floats, long_h: float) -> Floats:
    """All five kinds of impact of one outage, from the first three.

    All its time without water counts as one interruption, which is long if it lasts `long_h` hours.
    """
    volume, off, wanting = amounts
    off = np.where(off >= SHORTEST_INTERRUPTION, off, 0)
    is_long = off >= long_h * 3600
    return np.array([volume, off, wanting, off > 0, off * is_long])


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
    seconds: Floats  # the seconds that the pair counts for
    own: Indices
    intact: Indices

    def total(self, rates: Floats | Integers | Mask) -> Floats:
        """Sum rates of shape (pairs, nodes) over time.

        A matrix product would start threads that compete with the workers.
        """
        return np.einsum("p,pn->n", self.seconds, rates)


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
        seconds = window.counted(steps.start, steps.seconds, recovery=False)
        during = np.flatnonzero(seconds)
        seconds = seconds[during]
        demand_junctions = slice(self._asked.shape[1])
        volume = seconds @ (self._asked[during] * steps.delivery[during])
        wanting = seconds @ self._content[during] * (self._settings.demand_factor > 0)
        off = seconds @ self._has_water[during]
        return np.array([self._padded(volume, demand_junctions), off, self._padded(wanting, demand_junctions)])

    def of_cut_off(self, window: Window) -> Floats:
        """The impact at each node if it is cut off for the repair."""
        return impact_of(self.at_stake(window), self._settings.long_h)

    def _paired(self, steps: Steps, window: Window) -> _Pairs:
        intact = self._baseline.steps.start
        end = steps.start[-1] + steps.seconds[-1]
        start = np.union1d(steps.start, intact[(intact > steps.start[0]) & (intact < end)])
        seconds = window.counted(start, np.diff(start, append=end))
        return _Pairs(start, seconds, steps.at(start), self._baseline.steps.at(start))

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

    def _time_off(self, steps: Steps, pairs: _Pairs) -> tuple[Floats, Floats]:
        """The time without water, and when that begins."""
        low = np.flatnonzero(steps.pressure.min(axis=0) <= self._settings.off_pressure)
        then = np.ix_(pairs.intact, low)
        is_off = steps.pressure[np.ix_(pairs.own, low)] <= self._off_at[then]
        added = is_off.astype(int) - ~self._has_water[then]
        went_off = pairs.start[added.argmax(axis=0)]
        return self._padded(pairs.total(added).clip(0), low), self._padded(went_off, low)

    def of_run(self, steps: Steps, window: Window, cut_off: Mask, at_stake: Floats) -> tuple[Floats, Floats]:
        """Return a run's impact beyond what the `cut_off` nodes are sure to lose, and when each node loses water.

        The steps may end before the window does.
        """
        pairs = self._paired(steps, window)
        volume, wanting = self._shortfall(steps, pairs, cut_off)
        off, went_off = self._time_off(steps, pairs)
        certain = at_stake * cut_off
        found = np.maximum([volume, off, wanting], certain)
        further = impact_of(found, self._settings.long_h) - impact_of(certain, self._settings.long_h)
        return np.where(further > 1e-6, further, 0), went_off
