"""The panel's background jobs. However a job ends, the page that waits for it is told.

The jobs run in Python's threads. QGIS's own thread pool is small on a computer with few cores, and a click must not
wait for it.
"""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...algorithms.shared.compat import tr
from ...algorithms.shared.main_thread import collect_garbage
from ...engine.errors import MainstayError
from ...engine.progress import Note, Progress
from ...engine.report.labels import with_labels

OnFailure = Callable[[BaseException], object]


@contextmanager
def failing_to(on_failure: OnFailure) -> Iterator[None]:
    """Give any exception to `on_failure`, even a SystemExit. Whoever waits would otherwise wait for ever."""
    try:
        yield
    except BaseException as error:
        on_failure(error)


def start_thread(work: Callable[[], object], on_failure: OnFailure) -> None:
    """Start one of the panel's threads. `on_failure` is called if the work fails, or if the thread cannot start."""

    def run() -> None:
        with failing_to(on_failure):
            work()

    with failing_to(on_failure):
        collect_garbage()
        threading.Thread(target=run, name="mainstay", daemon=True).start()


def explain(error: BaseException, labels: Mapping[str, str]) -> str:
    """Return the message for the user about a failure. If it is not one of our own errors, log its traceback."""
    if isinstance(error, MainstayError) and str(error):
        return with_labels(str(error), labels)
    details = traceback.format_exception(type(error), error, error.__traceback__)
    QgsMessageLog.logMessage("".join(details), "Mainstay", Qgis.MessageLevel.Critical)
    return tr("That failed: {}. The Log Messages panel has more.").format(details[-1].strip())


class Job(QObject):
    """A background job. Its signals arrive on the main thread, and none arrives after it is cancelled."""

    answered = pyqtSignal(object)  # perhaps several times
    advanced = pyqtSignal(float)  # percent
    told = pyqtSignal(str)
    ended = pyqtSignal(str)  # why it failed, or ""
    _passed = pyqtSignal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.labels: Mapping[str, str] = {}  # of the parameters that a failure may name
        self._stopped = threading.Event()
        self._passed.connect(self._pass_on)
        self.progress = Progress(self._advance, self._note, self._stopped.is_set)
        self._percent = 0

    def _pass_on(self, signal: str, value: object) -> None:
        if not self._stopped.is_set():
            getattr(self, signal).emit(value)

    def _advance(self, fraction: float) -> None:
        if int(100 * fraction) > self._percent:
            self._percent = int(100 * fraction)
            self._passed.emit("advanced", float(self._percent))

    def _note(self, note: Note) -> None:
        if note.rank is None:
            self.tell(note.text)

    def tell(self, text: str) -> None:
        self._passed.emit("told", text)

    def answer(self, value: object) -> None:
        self._passed.emit("answered", value)

    def fail(self, error: BaseException) -> None:
        self._passed.emit("ended", explain(error, self.labels))

    def cancel(self) -> None:
        self._stopped.set()

    def start(self, work: Callable[[], None]) -> None:
        def work_and_end() -> None:
            work()
            self._passed.emit("ended", "")

        start_thread(work_and_end, self.fail)
