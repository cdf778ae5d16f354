"""Which thread does what in a run, and how progress, messages and Cancel pass between them."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeVar

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ...engine.errors import Cancelled
from ...engine.progress import Note, Progress
from ...engine.report.labels import with_labels
from .compat import tr

_T = TypeVar("_T")


class Work:
    def __init__(self, feedback: QgsProcessingFeedback, labels: Mapping[str, str]) -> None:
        """`labels` are those of the parameters that a message may name, by id."""
        self.feedback = feedback
        self._labels = labels
        self._messages: queue.SimpleQueue[Note] = queue.SimpleQueue()
        self._stopped = threading.Event()
        self._fraction = 0.0
        self.progress = Progress(partial(setattr, self, "_fraction"), self._messages.put, self._stopped.is_set).begin()
        self._afterwards: list[Callable[[QgsProcessingContext], object]] = []

    def labelled(self, notes: Iterable[Note]) -> tuple[Note, ...]:
        return tuple(note.reworded(with_labels(note.text, self._labels)) for note in notes)

    def tell(self, notes: Iterable[Note]) -> None:
        for note in self.labelled(notes):
            (self.feedback.pushWarning if note.warning else self.feedback.pushInfo)(note.text)

    def check(self) -> None:
        """Pass messages and progress on, and stop if the user has cancelled."""
        while not self._messages.empty():
            self.tell([self._messages.get()])
        if self._fraction * 100 > self.feedback.progress():
            self.feedback.setProgress(self._fraction * 100)
        if self.feedback.isCanceled():
            self._stopped.set()
            raise Cancelled(tr("Cancelled. No input layer was changed."))

    def run(self, task: Callable[[], _T]) -> _T:
        """Run engine code in a thread of Python's own, while this one watches Cancel.

        Cancel then answers at once, even inside a long library call. And pyproj, which crashes
        in a thread that Qt reuses, never runs in one.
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
        """Do this with the context once the outputs are closed, in the thread that the algorithm was started from."""
        self._afterwards.append(action)

    def finish(self, context: QgsProcessingContext) -> None:
        """What was written by now stays written, so Cancel no longer counts."""
        while self._afterwards:  # kept, they would hold the context in a cycle: see `collect_garbage`
            self._afterwards.pop(0)(context)
