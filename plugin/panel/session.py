"""The chosen network, built once in the background, and the questions that are put to it there.

Python's threads do the work. QGIS's own pool is as small as the cores are few, and a click must not wait for it.
"""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsMessageLog,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.settings import labels_of, read_settings
from ...algorithms.shared.main_thread import collect_garbage
from ...engine.errors import InputError, MainstayError
from ...engine.forecast import EXPECTED
from ...engine.labels import with_labels
from ...engine.progress import Note, Progress
from ...engine.settings import SPECS, Settings
from ...engine.settings_used import READING
from ..chosen import Chosen

if TYPE_CHECKING:
    from ...engine.network.model import Network


class Built(NamedTuple):
    network: Network
    crs: QgsCoordinateReferenceSystem


class Job(QObject):
    """Its signals arrive on the main thread. Once it is cancelled, none does."""

    answered = pyqtSignal(object)  # perhaps several times
    advanced = pyqtSignal(float)  # percent
    told = pyqtSignal(str)
    ended = pyqtSignal(str)  # why it failed, or ""
    _passed = pyqtSignal(str, object)

    def __init__(self) -> None:
        super().__init__()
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
        if note.text.startswith(EXPECTED):
            self.tell(note.text)

    def tell(self, text: str) -> None:
        self._passed.emit("told", text)

    def answer(self, value: object) -> None:
        self._passed.emit("answered", value)

    def cancel(self) -> None:
        self._stopped.set()

    def start(self, work: Callable[[], None], labels: dict[str, str]) -> None:
        """`labels` are those of the parameters that a failure may name."""
        threading.Thread(target=self._run, args=(work, labels), name="mainstay", daemon=True).start()

    def _run(self, work: Callable[[], None], labels: dict[str, str]) -> None:
        failure = ""
        try:
            work()
        except MainstayError as error:
            failure = with_labels(str(error), labels)
        except Exception as error:
            QgsMessageLog.logMessage(traceback.format_exc(), "Mainstay", Qgis.MessageLevel.Critical)
            failure = tr("That failed: {}. The Log Messages panel has more.").format(repr(error))
        self._passed.emit("ended", failure)


class Session(QObject):
    def __init__(self, chosen: Chosen, parent: QObject) -> None:
        super().__init__(parent)
        self._chosen = chosen
        self._built: Future[Built] | None = None
        self._built_from: dict[str, Any] = {}
        self._feedback = QgsProcessingFeedback()
        chosen.edited.connect(self._drop)
        chosen.opened.connect(self.forget)

    def _drop(self) -> None:
        self._built = None

    def forget(self) -> None:
        self._feedback.cancel()
        self._drop()

    def _algorithm(self, name: str) -> tuple[QgsProcessingAlgorithm, dict[str, Any], QgsProcessingContext]:
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"mainstay:{name}")
        context = QgsProcessingContext()
        context.setProject(self._chosen.project)
        parameters = {
            key: value for key, value in self._chosen.parameters().items() if algorithm.parameterDefinition(key)
        }
        return algorithm, parameters, context

    def _begin_building(self, built: Future[Built]) -> None:
        """As a run of Processing does: the layers are taken here, and read there."""
        from ...algorithms.shared.call import Call
        from ...algorithms.shared.dialogs.arguments import Arguments
        from ...algorithms.shared.layers.preparation import prepare

        if not self._chosen.choice.has_network(self._chosen.project):
            raise InputError(tr("Choose the network first, on the page Network."))
        arguments = Arguments(*self._algorithm("shut_off"))
        self._feedback = QgsProcessingFeedback()
        call = Call(arguments, prepare(arguments, self._feedback, (), ()), self._feedback, ())

        def build() -> None:
            try:
                built.set_result(Built(call.network(), call.inputs.crs))
            except Exception as error:
                built.set_exception(error)

        threading.Thread(target=build, name="mainstay", daemon=True).start()

    def prepare(self) -> Future[Built]:
        """The network is built anew only if what it is made from has changed, or if that failed."""
        parameters = self._chosen.parameters().items()
        source = {key: value for key, value in parameters if key.lower() in READING or key.lower() not in SPECS}
        source["files"] = self._chosen.file_marks()
        has_failed = self._built is not None and self._built.done() and self._built.exception() is not None
        if self._built is None or has_failed or source != self._built_from:
            self._built = Future()
            self._built_from = source
            try:
                self._begin_building(self._built)
            except MainstayError as error:
                self._built.set_exception(error)
        return self._built

    def start(self, job: Job, name: str, work: Callable[[Built, Settings], None]) -> None:
        """`work` gets the settings that the algorithm of this name would have."""
        algorithm, parameters, context = self._algorithm(name)
        labels = labels_of(algorithm)
        try:
            settings = read_settings(algorithm, parameters, context)
        except MainstayError as error:
            job.ended.emit(with_labels(str(error), labels))
            return
        built = self.prepare()
        collect_garbage()

        def when_built() -> None:
            while not wait([built], 0.05).done:
                job.progress.check()
            work(built.result(), settings)

        job.start(when_built, labels)
