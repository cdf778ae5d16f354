"""When a break starts, and for how long it is followed."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...errors import InputError
from ...network.units import DAY
from ...settings import Settings

LONGEST_FOLLOWED = 10 * DAY  # the rest of a longer repair goes on as its last followed day did
LATEST_START_H = 168


class Window(NamedTuple):
    """One outage, in seconds from the start of the model."""

    start: int
    end: int  # of what is followed of the repair
    until: int  # the end of the recovery
    skipped: int  # the length of the rest of the repair

    def counted(self, starts: Integers, seconds: Integers, recovery: bool = True) -> Floats:
        """The seconds that each of these steps counts for."""

        def within(first: int, last: int) -> Integers:
            return (np.minimum(starts + seconds, last) - np.maximum(starts, first)).clip(0)

        followed = within(self.start, self.until if recovery else self.end)
        return followed + within(self.end - DAY, self.end) * (self.skipped / DAY)


class Timing(NamedTuple):
    starts: tuple[int, ...]  # seconds
    recovery: int

    def windows(self, repair: int) -> list[Window]:
        followed = min(repair, LONGEST_FOLLOWED)
        return [
            Window(start, start + followed, start + followed + self.recovery, repair - followed)
            for start in self.starts
        ]

    def horizon(self, longest_repair: int) -> int:
        """Whole hours, and at least a day."""
        return max(-(-self.windows(longest_repair)[-1].until // 3600) * 3600, DAY)


def timing_of(settings: Settings) -> Timing:
    text = str(settings.start_hours)
    words = re.findall(r"[^\s,;\[\]()]+", text)
    if not words or not all(re.fullmatch(r"\d+(\.\d*)?", word) and float(word) <= LATEST_START_H for word in words):
        raise InputError(
            f"START_HOURS is '{text}'. Give hours from 0 to {LATEST_START_H}, separated by commas, such as 0, 6, 12.5."
        )
    starts = sorted({round(float(word) * 60) * 60 for word in words})
    return Timing(tuple(starts), round(settings.recovery_h * 3600))
