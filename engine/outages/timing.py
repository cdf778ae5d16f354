"""When a break starts, and for how long it is simulated."""

from __future__ import annotations

import math
from itertools import count
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers
from ..catalogue.messages.hydraulics import (
    CONTROLS_END_EARLY,
    CYCLE_TOO_LONG,
    START_HOUR_TOO_LATE,
    STARTS_MISS_DAYS,
    STARTS_OVER_CYCLE,
)
from ..catalogue.settings.hydraulics import OutageSettings
from ..catalogue.settings.values import own_start_hours
from ..errors import InputError
from ..hydraulics.model import grid_step
from ..network.cycle import cycle_days, last_timed_action
from ..network.model import Network
from ..network.units import DAY
from ..progress import Progress
from .durations import Duration
from .scenario import Scenario, closing_links

LONGEST_FOLLOWED = 10 * DAY  # the rest of a longer repair goes on as its last followed day did
_WEEK = 7  # days
_EVERY = 6 * 3600  # between the starts within a day
_FEWEST_SPREAD = 8  # starts that are simulated in a cycle of several days
_MOST_VALUES = 2e7  # steps times nodes in the baseline run, which then takes about 2 GB


class Window(NamedTuple):
    """The time over which one outage is counted, in seconds from the start of the model.

    If the repair time varies, one long repair is simulated. Each moment of it counts by the chance that the repair is
    still going on.
    """

    start: int
    end: int  # of what is followed of the repair
    until: int  # the end of the recovery
    repair: Duration

    @property
    def skipped(self) -> float:
        """The mean length of the rest of the repair. It counts as the last part of what is followed does."""
        return float(self.repair.mean_beyond(self.end - self.start))

    def closing(self, links: Indices) -> Scenario:
        """Return the scenario in which these links are closed for the repair."""
        return closing_links(links.tolist(), self.start, self.end, self.until)

    def cut_short(self, seconds: float) -> Window:
        """Return the window of those who get water again after these seconds, unless the repair ends earlier."""
        return self._replace(end=int(min(self.end, self.start + seconds)), repair=self.repair._replace(limit=seconds))

    def counted_until(self, times: Integers | Floats, recovery: float) -> Floats:
        """Return the seconds that count from the start until each of these times. See `counted`."""
        last_part = min(DAY, (self.end - self.start) / 4) or 1
        of_repair = self.repair.mean_up_to(np.minimum(times, self.end) - self.start)
        of_the_rest = np.clip((times - self.end) / last_part + 1, 0, 1) * self.skipped
        return of_repair + of_the_rest + (np.clip(times, self.end, self.until) - self.end) * recovery

    def counted(self, starts: Integers, seconds: Integers, recovery: float) -> Floats:
        """Return the seconds that each of these steps counts for. Those after the repair weigh `recovery`."""
        return self.counted_until(starts + seconds, recovery) - self.counted_until(starts, recovery)


class Timing(NamedTuple):
    """The start times of the breaks and the length of the recovery, all in seconds, and the spread of the repairs.

    What an outage cuts off needs no simulation, so it can be counted from more start times.
    """

    starts: tuple[int, ...]  # those that are simulated
    recovery: int
    cut_off_starts: tuple[int, ...]
    spread: float = 0.0

    @property
    def days(self) -> int:
        """The number of days that the starts are spread over."""
        return (self.cut_off_starts[-1] - self.cut_off_starts[0]) // DAY + 1

    def followed(self, repair: int) -> int:
        """Return the seconds that are simulated of a repair with this mean length.

        If the repair time varies, 99 repairs in 100 are shorter than that. Rarer ones are followed for up to a day.
        """
        if not self.spread:
            return min(repair, LONGEST_FOLLOWED)
        duration = Duration(repair, self.spread)
        longest = max(duration.quantile(0.99), min(duration.quantile(0.9999), DAY))
        return min(math.ceil(longest / 60) * 60, LONGEST_FOLLOWED)

    def each_followed(self, repairs: Integers) -> Integers:
        distinct, place = np.unique(repairs, return_inverse=True)
        return np.array([self.followed(repair) for repair in distinct.tolist()], int)[place]

    def _windows(self, starts: tuple[int, ...], repair: int) -> list[Window]:
        followed = self.followed(repair)
        duration = Duration(repair, self.spread)
        return [Window(start, start + followed, start + followed + self.recovery, duration) for start in starts]

    def windows(self, repair: int) -> list[Window]:
        return self._windows(self.starts, repair)

    def cut_off_windows(self, repair: int) -> list[Window]:
        return self._windows(self.cut_off_starts, repair)

    def horizon(self, longest_repair: int) -> int:
        """Return how long the baseline run must be, in seconds.

        It is a whole number of hours, and covers at least the days that the starts are spread over.
        """
        until = max(self._windows(self.starts, longest_repair)[-1].until, self.cut_off_windows(longest_repair)[-1].end)
        return max(math.ceil(until / 3600) * 3600, self.days * DAY)


def at_hours(hours: list[float], settings: OutageSettings) -> Timing:
    """Return the timing of breaks that start at these hours, to the nearest minute."""
    starts = tuple(sorted({round(hour * 60) * 60 for hour in hours}))
    return Timing(starts, round(settings.recovery_h * 3600), starts, settings.repair_spread)


def _spread_hours(days: int) -> list[float]:
    """Return start hours at even intervals through these days.

    The number of starts has no factor in common with the number of days. So they are spread evenly over the time of day
    too.
    """
    if days == 1:
        return [start / 3600 for start in range(0, DAY, _EVERY)]
    number = next(number for number in count(_FEWEST_SPREAD) if math.gcd(number, days) == 1)
    return [round(24 * days * place / number) for place in range(number)]


def _days_in_memory(network: Network) -> int:
    """Return the most days of the baseline run that fit in memory. They are whole weeks, and at least one week."""
    values_a_day = DAY / grid_step(network) * len(network.nodes)
    return max(int(_MOST_VALUES / values_a_day / _WEEK), 1) * _WEEK


def _over_the_cycle(network: Network, settings: OutageSettings, cycle: int, progress: Progress) -> Timing:
    days = min(cycle, _days_in_memory(network))
    every_start = tuple(range(0, days * DAY, _EVERY))
    timing = at_hours(_spread_hours(days), settings)._replace(cut_off_starts=every_start)
    if days < cycle:
        progress.tell(CYCLE_TOO_LONG(days, share=1 - days / cycle, cycle=cycle))
    if 0 < (last_action := last_timed_action(network.operations)) < (days - 1) * DAY:
        progress.tell(CONTROLS_END_EARLY(hour=last_action / 3600, cycle=cycle))
    if days > 1:
        hours = ", ".join(str(start // 3600) for start in timing.starts)
        progress.tell(STARTS_OVER_CYCLE(days, hours=hours))
    return timing


def timing_of(network: Network, settings: OutageSettings, progress: Progress) -> Timing:
    """Return the timing for the user's own start hours, or else for hours that cover the model's whole cycle."""
    cycle = cycle_days(network)
    hours = own_start_hours(settings.start_hours)
    if not hours:
        return _over_the_cycle(network, settings, cycle, progress)
    latest = 24 * max(cycle, _WEEK)
    if hours[-1] > latest:
        raise InputError(START_HOUR_TOO_LATE(hour=hours[-1], latest=latest))
    timing = at_hours(hours, settings)
    if timing.days <= cycle / 2:
        progress.tell(STARTS_MISS_DAYS(share=1 - timing.days / cycle, cycle=cycle, days=timing.days))
    return timing
