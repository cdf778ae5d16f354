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
from .scenario import Scenario, closing_links

LONGEST_FOLLOWED = 10 * DAY  # the rest of a longer repair goes on as its last followed day did
_WEEK = 7  # days
_EVERY = 6 * 3600  # between the starts within a day
_FEWEST_SPREAD = 8  # starts that are simulated in a cycle of several days
_MOST_VALUES = 2e7  # steps times nodes in the baseline run, which then takes about 2 GB


class Window(NamedTuple):
    """The time over which one outage is counted, in seconds from the start of the model."""

    start: int
    end: int  # of what is followed of the repair
    until: int  # the end of the recovery
    skipped: int  # the length of the rest of the repair

    def closing(self, links: Indices) -> Scenario:
        """Return the scenario in which these links are closed for the repair."""
        return closing_links(links.tolist(), self.start, self.end, self.until)

    def counted(self, starts: Integers, seconds: Integers, recovery: bool = True) -> Floats:
        """Return the seconds that each of these steps counts for."""

        def within(first: int, last: int) -> Integers:
            return (np.minimum(starts + seconds, last) - np.maximum(starts, first)).clip(0)

        followed = within(self.start, self.until if recovery else self.end)
        return followed + within(self.end - DAY, self.end) * (self.skipped / DAY)


class Timing(NamedTuple):
    """The start times of the breaks and the length of the recovery, all in seconds.

    What an outage cuts off needs no simulation, so it can be counted from more start times.
    """

    starts: tuple[int, ...]  # those that are simulated
    recovery: int
    cut_off_starts: tuple[int, ...]

    @property
    def days(self) -> int:
        """The number of days that the starts are spread over."""
        return (self.cut_off_starts[-1] - self.cut_off_starts[0]) // DAY + 1

    def _windows(self, starts: tuple[int, ...], repair: int) -> list[Window]:
        followed = min(repair, LONGEST_FOLLOWED)
        return [
            Window(start, start + followed, start + followed + self.recovery, repair - followed) for start in starts
        ]

    def windows(self, repair: int) -> list[Window]:
        return self._windows(self.starts, repair)

    def cut_off_windows(self, repair: int) -> list[Window]:
        return self._windows(self.cut_off_starts, repair)

    def horizon(self, longest_repair: int) -> int:
        """Return how long the baseline run must be, in seconds.

        It is a whole number of hours, and covers at least the days that the starts are spread over.
        """
        until = max(self.windows(longest_repair)[-1].until, self.cut_off_windows(longest_repair)[-1].end)
        return max(math.ceil(until / 3600) * 3600, self.days * DAY)


def at_hours(hours: list[float], settings: OutageSettings) -> Timing:
    """Return the timing of breaks that start at these hours, to the nearest minute."""
    starts = tuple(sorted({round(hour * 60) * 60 for hour in hours}))
    return Timing(starts, round(settings.recovery_h * 3600), starts)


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
    timing = at_hours(_spread_hours(days), settings)._replace(cut_off_starts=tuple(range(0, days * DAY, _EVERY)))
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
