"""Estimate the time that a run has left, from its stages' expected times and the speed of the present stage."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from .catalogue.messages.note import Note
from .catalogue.messages.running import HOURS, MINUTES, SECONDS, TIME_LEFT, TIME_LEFT_AT_LEAST

_TRUST = 0.2  # an expectation counts as much as measuring this share of the stage
_WORTH_SAYING = 15  # seconds
_SAY_AGAIN_AFTER = 20  # seconds
# Nothing is said until the present stage has run for this many seconds, and has done this share of its work.
_TIMED_SECONDS = 5
_TIMED_SHARE = 0.15
_SPREAD = 2  # the time that is left may be this many times shorter or longer than the timed pace suggests


def in_words(seconds: float) -> str:
    """Return a length of time in words, rounded so that it does not look exact.

    >>> [in_words(seconds) for seconds in (17, 100, 1300, 9000)]
    ['15 seconds', '2 minutes', '20 minutes', '2.5 hours']
    """
    if seconds < 90:
        return SECONDS(max(round(seconds / 5), 1) * 5)
    if seconds < 5400:
        minutes = seconds / 60
        return MINUTES(minutes if minutes < 12 else round(minutes / 5) * 5)
    return HOURS(hours=round(seconds / 1800) / 2)


class _Stage(NamedTuple):
    start: float  # as a fraction of the run's steps
    end: float
    rate: float  # the seconds expected, over `end - start`


class _Said(NamedTuple):
    """The estimate that the user last saw, as the earliest and the latest time at which the run should end."""

    when: float
    earliest: float
    latest: float


class RunTimeEstimate:
    """An estimate of the time that a run has left.

    The progress bar follows every expected time, but the messages to the user are based on measured time.
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._stages: list[_Stage] = []
        self._began = self._entered = self._shown_at = clock()  # the run; the present stage; the bar's last move
        self._fraction = 0.0
        self._shown = 0.0
        self._said: _Said | None = None

    def _present(self) -> _Stage | None:
        return next((stage for stage in self._stages if stage.start <= self._fraction < stage.end), None)

    def expect(self, start: float, end: float, seconds: float) -> None:
        """Note how long a span of the run should take. This replaces what was expected of it before."""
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

    def _after_this_stage(self, of_this_stage: float) -> float:
        """Return the seconds that the later steps should take. Those without an expectation go as fast as the rest."""
        ahead = [stage for stage in self._stages if stage.start > self._fraction]
        expected = sum(stage.rate * (stage.end - stage.start) for stage in ahead)
        present = self._present()
        covered = (present.end if present else self._fraction) + sum(stage.end - stage.start for stage in ahead)
        of_covered = self._clock() - self._began + of_this_stage + expected
        return expected + of_covered * max(1 - covered, 0) / max(covered, 1e-3)

    def left(self) -> float:
        """Return the best guess of the seconds that are left, from both the expectations and the clock."""
        of_this_stage = 0.0
        if stage := self._present():
            trusted = _TRUST * (stage.end - stage.start)
            rate = (self._clock() - self._entered + stage.rate * trusted) / (self._fraction - stage.start + trusted)
            of_this_stage = rate * (stage.end - self._fraction)
        return of_this_stage + self._after_this_stage(of_this_stage)

    def _timed_range(self) -> tuple[float, float] | None:
        """Return the fewest and the most seconds that are left, or None until the present stage has been timed.

        An expectation can be many times too long. So the later stages never raise the lower end, and where they
        outweigh the timed work, the upper end is infinite.
        """
        stage = self._present()
        if stage is None:
            return None
        spent = self._clock() - self._entered
        done = (self._fraction - stage.start) / (stage.end - stage.start)
        if spent < _TIMED_SECONDS or done < _TIMED_SHARE:
            return None
        timed = spent * (1 - done) / done
        expected = stage.rate * (self._fraction - stage.start)
        overrun = max(spent / expected, 1) if expected else 1  # on a slow machine, the later stages overrun too
        later = self._after_this_stage(timed) * overrun
        return timed / _SPREAD, (timed + later) * _SPREAD if later <= timed else math.inf

    def shown(self) -> float:
        """Return the fraction for the progress bar. It moves at a speed that fits the time left, and never back."""
        now = self._clock()
        passed = now - self._shown_at
        self._shown_at = now
        if not self._stages or self._fraction >= 1:
            self._shown = max(self._shown, self._fraction)
        elif passed > 0:
            self._shown += (1 - self._shown) * passed / (passed + self.left())
        return self._shown

    def news(self) -> Note | None:
        """Return a message about the time left, if that is long and the last estimate no longer holds."""
        now = self._clock()
        low, high = self._timed_range() or (0, 0)
        if low < _WORTH_SAYING:
            return None
        if said := self._said:
            is_narrower = math.isinf(said.latest) and math.isfinite(high)
            still_holds = now < said.earliest and now + low < said.latest and now + high > said.earliest
            if now - said.when < _SAY_AGAIN_AFTER or (still_holds and not is_narrower):
                return None
        self._said = _Said(now, now + low, now + high)
        if math.isinf(high):
            return TIME_LEFT_AT_LEAST(low=in_words(low))
        return TIME_LEFT(low=in_words(low), high=in_words(high))
