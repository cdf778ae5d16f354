"""Progress, messages and cancellation, passed down through every analysis."""

from __future__ import annotations

import copy
import logging
from collections.abc import Callable
from typing import Any

from .catalogue.messages.note import Note
from .errors import Cancelled
from .run_time import RunTimeEstimate

_LOG = logging.getLogger("mainstay")


def _to_log(note: Note) -> None:
    _LOG.log(logging.WARNING if note.warning else logging.INFO, "%s", note.text)


class Progress:
    """A reporter of a run's progress and messages. It raises `Cancelled` once `cancelled()` is true.

    Parameters
    ----------
    on_fraction : callable, optional
        Takes the fraction done, from 0 to 1.
    on_note : callable, optional
        Takes each message, as a `Note`. Without it, the messages go to the "mainstay" logger.
    cancelled : callable, optional
        Is asked often whether to stop.
    on_stage : callable, optional
        Takes each provisional `Result` of `assess`. The first has the customers that each break disconnects, and the
        second has all but FDV, FDD and FDQ. A network without hydraulic data has no stages.

    Examples
    --------
    >>> from mainstay.engine import Progress, example, reachability
    >>> progress = Progress(on_note=lambda note: print(note.text))
    >>> result = reachability(example("guzynin"), progress=progress)
    Reachability is exact.
    """

    def __init__(
        self,
        on_fraction: Callable[[float], None] = lambda fraction: None,
        on_note: Callable[[Note], None] = _to_log,
        cancelled: Callable[[], bool] = lambda: False,
        on_stage: Callable[[Any], None] | None = None,
    ) -> None:
        self.on_stage = on_stage
        self._on_fraction = on_fraction
        self._on_note = on_note
        self._cancelled = cancelled
        self._start = 0.0
        self._span = 1.0
        self._estimate: RunTimeEstimate | None = None
        self._is_in_a_run = False
        self.notes: list[Note] = []  # those of the latest run

    def begin(self) -> Progress:
        """Return the progress of a new run, without the notes of the last run.

        If this is already the progress of a run or of one of its steps, it is returned with its notes.
        """
        if self._is_in_a_run:
            return self
        self.notes = []
        run = copy.copy(self)
        run._is_in_a_run = True
        return run

    def part(self, start: float, end: float) -> Progress:
        """Return the progress of a step that fills `start` to `end` of this one."""
        part = copy.copy(self)
        part._start = self._start + start * self._span
        part._span = (end - start) * self._span
        return part

    def quiet(self) -> Progress:
        """Return a copy that gives no messages. It is for a trial, whose messages would be repeats or would mislead."""
        trial = copy.copy(self)
        trial._on_note = lambda note: None
        trial.notes = []
        return trial

    def timed(self) -> Progress:
        """Return the progress of a run that fills this one and estimates its run time.

        Once its steps have called `expect`, its fraction follows the time.
        """
        run = copy.copy(self)
        run._on_fraction = self._show
        run._start = 0.0
        run._span = 1.0
        run._estimate = RunTimeEstimate()
        return run

    def expect(self, seconds: float) -> Progress:
        """Note how long this step should take, and return this progress."""
        if self._estimate:
            self._estimate.expect(self._start, self._start + self._span, seconds)
        return self

    def announce(self) -> None:
        """Tell the user how much time the run has left, if there is a new estimate."""
        if self._estimate and (news := self._estimate.news()):
            self.tell(news)

    def _show(self, fraction: float) -> None:
        fraction = self._start + min(fraction, 1.0) * self._span
        if self._estimate:
            self._estimate.reach(fraction)
            fraction = self._estimate.shown()
        self._on_fraction(fraction)

    def check(self) -> None:
        if self._cancelled():
            raise Cancelled("Cancelled.")

    def wait(self) -> None:
        """Check for Cancel while the workers are busy, and move the fraction on with the time."""
        self.check()
        if self._estimate:
            self._show(0)

    def advance(self, fraction: float) -> None:
        self.check()
        self._show(fraction)

    def tell(self, note: Note) -> None:
        """Give a message. The result keeps it, unless it has no rank."""
        if note not in self.notes:
            if note.rank is not None:
                self.notes.append(note)
            self._on_note(note)

    # A script gives its own texts through these three. Ours come from the catalogue, through `tell`.

    def say(self, text: str) -> None:
        """Give news that the result does not keep."""
        self.tell(Note(text, rank=None))

    def note(self, text: str, warning: bool = False) -> None:
        """Give a message that the result and its report keep."""
        self.tell(Note(text, warning))

    def warn(self, text: str) -> None:
        """Give a message of the rank "Check this"."""
        self.tell(Note(text, warning=True))
