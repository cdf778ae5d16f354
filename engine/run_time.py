"""The time that a run has left, from what its stages expect to take and how the present one is going."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import NamedTuple

_TRUST = 0.2  # an expectation counts as much as measuring this share of the stage
_WORTH_SAYING = 15  # seconds
_SAY_AGAIN_AFTER = 20  # seconds
_SAY_AGAIN_IF = 1.5  # times longer or shorter than was said


EXPECTED = "Expected time"  # begins the message


def in_words(seconds: float) -> str:
    """
    >>> [in_words(seconds) for seconds in (17, 100, 1300, 9000)]
    ['15 seconds', '2 minutes', '20 minutes', '2.5 hours']
    """
    if seconds < 90:
        return f"{max(round(seconds / 5), 1) * 5} seconds"
    if seconds < 5400:
        minutes = seconds / 60
        return f"{round(minutes) if minutes < 12 else round(minutes / 5) * 5} minutes"
    return f"{round(seconds / 1800) / 2:g} hours"


class _Stage(NamedTuple):
    start: float  # as a fraction of the run's steps
    end: float
    rate: float  # the seconds expected, over `end - start`


class RunTimeEstimate:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._stages: list[_Stage] = []
        self._began = self._entered = self._shown_at = clock()  # the run; the present stage; the bar's last move
        self._fraction = 0.0
        self._shown = 0.0
        self._said: tuple[float, float] | None = None  # when, and the seconds that were left

    def _present(self) -> _Stage | None:
        return next((stage for stage in self._stages if stage.start <= self._fraction < stage.end), None)

    def expect(self, start: float, end: float, seconds: float) -> None:
        """This takes the place of what was expected of that span before."""
        if end <= start:
            return
        before = [stage._replace(end=min(stage.end, start)) for stage in self._stages if stage.start < start]
        after = [stage._replace(start=max(stage.start, end)) for stage in self._stages if stage.end > end]
        self._stages = [*before, _Stage(start, end, seconds / (end - start)), *after]
        if start <= self._fraction + 1e-9:
            self._fraction = max(self._fraction, start)
            self._entered = self._clock()

    def reach(self, fraction: float) -> None:
        stage = self._present()
        self._fraction = max(self._fraction, fraction)
        if self._present() is not stage:
            self._entered = self._clock()

    def left(self) -> float:
        """Seconds. What nothing is expected of goes at the speed of the rest."""
        fraction = self._fraction
        ahead = [stage for stage in self._stages if stage.start > fraction]
        seconds = sum(stage.rate * (stage.end - stage.start) for stage in ahead)
        covered = fraction + sum(stage.end - stage.start for stage in ahead)
        if stage := self._present():
            trusted = _TRUST * (stage.end - stage.start)
            rate = (self._clock() - self._entered + stage.rate * trusted) / (fraction - stage.start + trusted)
            seconds += rate * (stage.end - fraction)
            covered += stage.end - fraction
        whole = self._clock() - self._began + seconds
        return seconds + whole * max(1 - covered, 0) / max(covered, 1e-3)

    def shown(self) -> float:
        """The fraction for the bar. It heads for the end at the speed of the time left, so it never turns back."""
        now = self._clock()
        passed = now - self._shown_at
        self._shown_at = now
        if not self._stages or self._fraction >= 1:
            self._shown = max(self._shown, self._fraction)
        elif passed > 0:
            self._shown += (1 - self._shown) * passed / (passed + self.left())
        return self._shown

    def news(self) -> str:
        """The time left if it is long and has not been said, or is far from what was said; else nothing."""
        now = self._clock()
        left = self.left()
        if left < _WORTH_SAYING or not (self._stages or now - self._began > 2):
            return ""
        if self._said:
            when, said = self._said
            ratio = (now - when + left) / said
            if now - when < _SAY_AGAIN_AFTER or 1 / _SAY_AGAIN_IF < ratio < _SAY_AGAIN_IF:
                return ""
        self._said = now, left
        return f"{EXPECTED}: about {in_words(left)} more."
