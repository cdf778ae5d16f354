"""How the minutes without water vary from year to year, and with the assumptions.

The table of outages has only the mean impact of each break. Here that impact is spread over the repair times again. It
grows evenly for the customers who are cut off, and stops growing for those whom backfeed restores. For the others it
grows evenly from the time at which they lose water on average. So nothing needs to be simulated again.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, groups, share, sums
from ...outages.all_outages import Outages
from ...outages.customers import Customers
from ...outages.durations import Duration
from ...outages.impacts import INTERRUPTED, OFF
from ...outages.table import Listed

_MOST_PERIODS = 20_000
_FEWEST_PERIODS = 1_000
_BREAKS_DRAWN = 400_000  # in all, unless the fewest periods need more
_LATEST_ONSET = 0.9  # of a long repair: a loss that comes only in the recovery is taken to begin then
_LONG_REPAIR = 0.99  # the share of the repairs that are shorter


class Periods(NamedTuple):
    """The totals of some periods that were drawn at random. Each array is over the periods."""

    seconds: Floats  # without water, summed over the customers
    interrupted: Floats  # customers
    events: Floats  # the breaks that interrupt anybody


@dataclasses.dataclass(frozen=True)
class BreakImpacts:
    """The impact of a pipe break as a function of its repair time. The arrays are over the cases."""

    frequency: Floats  # a year
    repair: Floats  # the mean, in seconds
    spread: float
    delay: float  # the seconds until backfeed
    onset: Floats  # the seconds until those who are not cut off lose water
    # Numbers of customers
    cut_off: Floats
    restored: Floats  # of those
    later: Floats  # those who are not cut off, as the seconds without water count them
    later_interrupted: Floats  # the same, as the interruptions count them

    def _of_each(self, method: Callable[[Duration, Floats], Floats], seconds: Floats | float) -> Floats:
        """Apply a method of each case's `Duration` to that case's seconds."""
        values = np.zeros(len(self.repair))
        means, place = np.unique(self.repair, return_inverse=True)
        for number, cases in groups(place).items():
            values[cases] = method(Duration(means[number], self.spread), np.broadcast_to(seconds, len(values))[cases])
        return values

    def mean_beyond(self, seconds: Floats | float) -> Floats:
        return self._of_each(Duration.mean_beyond, seconds)

    def chance_of(self, seconds: Floats | float) -> Floats:
        return self._of_each(Duration.chance_of, seconds)

    @property
    def events_a_year(self) -> float:
        """The mean number of breaks in a year that interrupt anybody."""
        of_later = (self.later_interrupted > 0) * self.chance_of(self.onset)
        return float(self.frequency @ np.where(self.cut_off > 0, 1, of_later))

    @property
    def seconds_a_year(self) -> float:
        """The mean seconds without water in a year, summed over the customers."""
        of_cut_off = self.cut_off * self.repair - self.restored * self.mean_beyond(self.delay)
        return float(self.frequency @ (of_cut_off + self.later * self.mean_beyond(self.onset)))

    def drawn(self, years: float, seed: int) -> Periods:
        """Return the totals of many periods of this length. The breaks and their repair times are random."""
        frequency = self.frequency * (self.cut_off + self.later > 0)
        breaks = float(frequency.sum() * years)
        count = int(np.clip(_BREAKS_DRAWN / max(breaks, 1), _FEWEST_PERIODS, _MOST_PERIODS))
        generator = np.random.default_rng(seed)
        totals = []
        block_count = math.ceil(max(breaks, 1) * count / _BREAKS_DRAWN)
        for periods in np.array_split(np.arange(count), block_count):
            period = np.repeat(np.arange(len(periods)), generator.poisson(breaks, len(periods)))
            case = generator.choice(len(frequency), len(period), p=frequency / frequency.sum()) if breaks else period
            repair = self.repair[case] * generator.lognormal(-(self.spread**2) / 2, self.spread, len(case))
            after_onset = (repair - self.onset[case]).clip(0)
            of_cut_off = self.cut_off[case] * repair - self.restored[case] * (repair - self.delay).clip(0)
            seconds = of_cut_off + self.later[case] * after_onset
            interrupted = self.cut_off[case] + self.later_interrupted[case] * (after_onset > 0)
            totals.append([sums(period, own, len(periods)) for own in (seconds, interrupted, 1.0 * (interrupted > 0))])
        return Periods(*np.concatenate(totals, axis=1))


def summed_over(customers: Customers, outages: Outages, listed: Listed, kind: int) -> Floats:
    """Return each case's listed impact of one kind, summed over the customers."""
    sharing = customers.sharing(outages.table.cases.unit[listed.case], listed.node)
    return sums(listed.case, listed.impact[kind] * sharing, len(outages.table.cases.unit)).astype(float)


def break_impacts(outages: Outages, customers: Customers) -> BreakImpacts:
    """Return the impacts of the pipes' breaks. What stuck valves add is taken to grow evenly with the repair time."""
    closing = outages.with_valves_closing or outages
    table = closing.table
    spread = outages.settings.repair_spread
    repair = table.cases.repair.astype(float)
    blank = np.zeros(len(repair))
    long_repair = repair * Duration(1, spread).quantile(_LONG_REPAIR)
    shape = BreakImpacts(
        frequency=table.cases.total(outages.frequency * outages.is_pipe),
        repair=repair,
        spread=spread,
        delay=table.backfeed.delay if table.backfeed else 0,
        onset=np.minimum(table.onset, _LATEST_ONSET * long_repair),
        **dict.fromkeys(("cut_off", "restored", "later", "later_interrupted"), blank),
    )
    of_closing = closing.customers or customers
    simulated = summed_over(of_closing, closing, table.simulated, OFF)
    spared = summed_over(of_closing, closing, table.spared, OFF)
    interrupted = summed_over(of_closing, closing, table.simulated, INTERRUPTED)
    cut_off = outages.of_customers(OFF, customers) - simulated - spared
    return dataclasses.replace(
        shape,
        cut_off=np.where(cut_off > 1e-9 * simulated, share(cut_off, repair, 0), 0),
        restored=share(-spared, shape.mean_beyond(shape.delay), 0),
        later=share(simulated, shape.mean_beyond(shape.onset), 0),
        later_interrupted=share(interrupted, shape.chance_of(shape.onset), 0),
    )
