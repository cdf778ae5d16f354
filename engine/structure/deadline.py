"""A time budget for a search, which also reports its progress."""

from __future__ import annotations

import time

from ..progress import Progress


class OutOfTime(Exception):
    pass


class Deadline:
    def __init__(self, seconds: float, progress: Progress) -> None:
        self._start = time.monotonic()
        self._seconds = seconds
        self._progress = progress
        self._told = 0.0

    def check(self) -> None:
        used = (time.monotonic() - self._start) / self._seconds
        if used > self._told:
            self._told = used + min(0.01, 0.1 / self._seconds)
            self._progress.advance(used)
        if used > 1:
            raise OutOfTime
