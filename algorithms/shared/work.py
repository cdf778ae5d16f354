"""The threads of a run, and how progress, messages and Cancel pass between them."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ...engine.catalogue.messages.note import Note, Rank, by_rank
from ...engine.catalogue.messages.running import CANCELLED, CHECK_WHILE_WAITING, RANKED, TIME_LEFT, TIME_LEFT_AT_LEAST
from ...engine.errors import Cancelled
from ...engine.progress import Progress
from ...engine.report.labels import heading, with_labels
from .stages import StageFeedback

_T = TypeVar("_T")


class Work:
    def __init__(self, feedback: QgsProcessingFeedback, labels: Mapping[str, str]) -> None:
        """Start the work of one run. `labels` gives the label of each parameter that a message may name, by id."""
        self.feedback = feedback
        self._labels = labels
        self._messages: queue.SimpleQueue[Note] = queue.SimpleQueue()
        self._stopped = threading.Event()
        self._fraction = 0.0
        self.progress = Progress(partial(setattr, self, "_fraction"), self._messages.put, self._is_stopped).begin()
        self._held: list[Note] = []  # the messages with a rank, which the log gives when the run ends
        self._is_long = False
        self._afterwards: list[Callable[[QgsProcessingContext], object]] = []

    @property
    def ends_early(self) -> bool:
        """Whether the caller wants the last stage as the result."""
        return isinstance(self.feedback, StageFeedback) and self.feedback.ends_early

    def _is_stopped(self) -> bool:
        return self._stopped.is_set() or self.ends_early

    def labelled(self, notes: Iterable[Note]) -> tuple[Note, ...]:
        return tuple(note.reworded(with_labels(note.text, self._labels)) for note in notes)

    def _log(self, text: str, is_warning: bool = False) -> None:
        (self.feedback.pushWarning if is_warning else self.feedback.pushInfo)(with_labels(text, self._labels))

    def tell(self, notes: Iterable[Note]) -> None:
        """Write these messages to the log at once, by rank."""
        for rank, of_rank in by_rank(notes).items():
            for note in of_rank:
                self._log(RANKED(rank=heading(rank), message=note), note.warning)

    def _pass_on(self, note: Note) -> None:
        """Log a message without a rank at once, and hold the others until the run ends.

        A long run also shows its warnings early, while the user can still save time by cancelling.
        """
        if note.rank is not None:
            self._held.append(note)
            return
        self._log(note.text)
        if note.name in (TIME_LEFT.name, TIME_LEFT_AT_LEAST.name) and not self._is_long:
            self._is_long = True
            for warning in by_rank(self._held)[Rank.CHECK]:
                self._log(CHECK_WHILE_WAITING(message=warning), is_warning=True)

    def _take_messages(self) -> None:
        while not self._messages.empty():
            self._pass_on(self._messages.get())

    @contextmanager
    def ending_with_messages(self) -> Iterator[None]:
        """Write the held messages to the log when the block ends, even after an error. Use it around the run."""
        try:
            yield
        finally:
            self._take_messages()
            self.tell(self._held)

    def check(self) -> None:
        """Pass messages and progress on, and stop if the user has cancelled."""
        self._take_messages()
        if self._fraction * 100 > self.feedback.progress():
            self.feedback.setProgress(self._fraction * 100)
        if self.feedback.isCanceled():
            self._stopped.set()
            raise Cancelled(CANCELLED())

    def run(self, task: Callable[[], _T]) -> _T:
        """Run engine code in a new Python thread, while this thread watches for Cancel.

        Cancel then works at once, even during a long library call. This also keeps pyproj out of the threads that Qt
        reuses, where it crashes.
        """
        results: list[_T] = []
        errors: list[BaseException] = []

        def attempt() -> None:
            try:
                results.append(task())
            except BaseException as error:
                errors.append(error)

        thread = threading.Thread(target=attempt, name="mainstay", daemon=True)
        thread.start()
        try:
            while thread.is_alive():
                thread.join(0.05)
                self.check()
        except Cancelled:
            thread.join(1)
            raise
        self.check()
        if errors:
            raise errors[0]
        return results[0]

    def afterwards(self, action: Callable[[QgsProcessingContext], object]) -> None:
        """Schedule an action for when the outputs are closed.

        The action is called with the context, in the thread that the algorithm was started from.
        """
        self._afterwards.append(action)

    def finish(self, context: QgsProcessingContext) -> None:
        """Run the actions that `afterwards` has scheduled. Cancel is ignored, as the outputs are already written."""
        while self._afterwards:  # kept, they would hold the context in a cycle: see `collect_garbage`
            self._afterwards.pop(0)(context)
