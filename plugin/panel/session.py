"""The chosen network, built once in the background, and the questions that are put to it there."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtCore import QObject

from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.settings import labels_of, read_settings
from ...engine.catalogue.analyses import READING
from ...engine.errors import InputError
from ...engine.settings import SPECS, Settings
from ..chosen import Chosen
from .jobs import Job, failing_to, start_thread

if TYPE_CHECKING:
    import pandas as pd

    from ...algorithms.shared.layers.message_features import Origin
    from ...engine.network.model import Network


class Built(NamedTuple):
    network: Network
    crs: QgsCoordinateReferenceSystem
    origins: dict[str, Origin]
    breaks: pd.DataFrame | None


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
        """Start to build the network. As in Processing, this thread takes the layers and another reads them."""
        from ...algorithms.shared.call import Call
        from ...algorithms.shared.dialogs.arguments import Arguments
        from ...algorithms.shared.layers.preparation import prepare

        if not self._chosen.choice.has_network(self._chosen.project):
            raise InputError(tr("Choose the network first, on the Network tab."))
        arguments = Arguments(*self._algorithm("causes"))  # it takes all that the pages need
        self._feedback = QgsProcessingFeedback()
        call = Call(arguments, prepare(arguments, self._feedback, (), ()), self._feedback, ())

        def build() -> None:
            network, breaks = call.network(), call.breaks()
            built.set_result(Built(network, call.inputs.crs, call.inputs.origins(), breaks))

        start_thread(build, built.set_exception)

    def prepare(self) -> Future[Built]:
        """Return the network as a future. It is built again only if its inputs have changed, or if building failed."""
        parameters = self._chosen.parameters().items()
        source = {key: value for key, value in parameters if key.lower() in READING or key.lower() not in SPECS}
        source["files"] = self._chosen.file_marks()
        has_failed = self._built is not None and self._built.done() and self._built.exception() is not None
        if self._built is None or has_failed or source != self._built_from:
            self._built = Future()
            self._built_from = source
            with failing_to(self._built.set_exception):
                self._begin_building(self._built)
        return self._built

    def start(self, job: Job, name: str, work: Callable[[Built, Settings], None]) -> None:
        """Run `work` once the network is built, with the settings that the algorithm of this name would have."""

        def when_built(built: Future[Built], settings: Settings) -> None:
            while not wait([built], 0.05).done:
                job.progress.check()
            work(built.result(), settings)

        with failing_to(job.fail):
            algorithm, parameters, context = self._algorithm(name)
            job.labels = labels_of(algorithm)
            settings = read_settings(algorithm, parameters, context)
            job.start(partial(when_built, self.prepare(), settings))
