"""Run one of our algorithms in the background, with the panel's choice, and load what it writes."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, pyqtSignal
from qgis.PyQt.QtWidgets import QApplication, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.layers.outputs import StageLayer
from ...algorithms.shared.stages import StageFeedback
from ..chosen import Chosen
from ..folders import new_file
from .jobs import explain, failing_to
from .provisional import ProvisionalLayers
from .widgets import Busy, Notice, column

_CANCEL_S = 30
OnLoaded = Callable[[dict[str, QgsVectorLayer]], object]


def into_new_file(project: QgsProject, name: str, sinks: Sequence[str]) -> dict[str, Any]:
    """Return parameters that put these sinks into a new GeoPackage and load them, with the report beside it."""
    path = new_file(project, name, ".gpkg", ".html")
    tables = {f"OUTPUT_{sink.upper()}": f"{path}|layername={sink}" for sink in sinks}
    loaded = {output: QgsProcessingOutputLayerDefinition(table, project) for output, table in tables.items()}
    return {**loaded, "REPORT": str(path.with_suffix(".html"))}


class _Feedback(StageFeedback):
    told = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.errors: list[str] = []

    def pushInfo(self, text: str) -> None:
        """Show the run's news. Its other messages come only at the end, and the page Results shows those."""
        self.told.emit(text)

    def reportError(self, text: str, is_fatal: bool = False) -> None:
        self.errors.append(text)


class Running(QWidget):
    """A widget that shows a run's progress, or why it failed."""

    def __init__(self, chosen: Chosen) -> None:
        super().__init__()
        self._chosen = chosen
        self.busy = Busy(self._cancel_pressed)
        self.notice = Notice()
        self.setLayout(column(self.busy, self.notice))
        self.layout().setContentsMargins(0, 0, 0, 0)
        self.is_running = False
        self._feedback = _Feedback()  # of the latest run
        self._was_edited = False
        self.provisional = ProvisionalLayers(chosen.project)
        chosen.opened.connect(self.cancel)
        chosen.edited.connect(self._note_edit)

    def _note_edit(self) -> None:
        self._was_edited = True

    def start(self, name: str, own: Mapping[str, Any], loaded: OnLoaded = lambda layers: None) -> None:
        """Start an algorithm, unless one is already running.

        `own` are parameters to add to the panel's choice. `loaded` is called with the loaded layers, by output name.
        """
        if not self.is_running:
            with failing_to(self._fail):
                self._begin(name, own, loaded)

    def _fail(self, error: BaseException) -> None:
        self._end()
        self.notice.say(explain(error, {}))

    def _begin(self, name: str, own: Mapping[str, Any], loaded: OnLoaded) -> None:
        self._algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"mainstay:{name}")
        given = {**self._chosen.parameters(), **own}
        parameters = {key: value for key, value in given.items() if self._algorithm.parameterDefinition(key)}
        self._context = QgsProcessingContext()
        self._context.setProject(self._chosen.project)
        is_valid, message = self._algorithm.checkParameterValues(parameters, self._context)
        self.notice.say("" if is_valid else message)
        if not is_valid:
            return
        self._loaded = loaded
        self._was_edited = False
        self.is_running = True
        self.provisional = ProvisionalLayers(self._chosen.project)  # those of a run that failed stay in the project
        self._ended, self._feedback = self._feedback, _Feedback()  # the last task may still point to its feedback
        self._feedback.told.connect(self.busy.words.setText)
        self._feedback.staged.connect(self._show_stage)
        self._feedback.progressChanged.connect(self.busy.advance)
        self.busy.begin(self._algorithm.displayName() + "…")
        self._task = QgsProcessingAlgRunnerTask(self._algorithm, parameters, self._context, self._feedback)
        if self._task.isCanceled():  # the algorithm could not be prepared, and such a task never says that it ended
            self._end()
            self._say_errors()
        else:
            self._task.executed.connect(self._finish)
            QgsApplication.taskManager().addTask(self._task)

    def _show_stage(self, stage: list[StageLayer]) -> None:
        if self.is_running and not self._feedback.isCanceled():
            self.provisional.show(stage)

    def _cancel_pressed(self) -> None:
        """Stop the run. If a stage has finished, the run first saves that, unless Cancel is pressed again."""
        if self.provisional.ids and not self._feedback.ends_early:
            self._feedback.ends_early = True
            self.busy.words.setText(tr("Saving the results that have finished…"))
        else:
            self.cancel()

    def cancel(self) -> None:
        self._feedback.cancel()

    def stop(self) -> None:
        """Cancel the run, and wait for it to end. QGIS crashes if a run outlives its provider."""
        self.cancel()
        deadline = time.monotonic() + _CANCEL_S
        while self.is_running and time.monotonic() < deadline:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            time.sleep(0.02)

    def _load(self) -> dict[str, QgsVectorLayer]:
        """Add the layers that the run has written to the project. An empty one is left out if others have features."""
        layers = {}
        for source, details in self._context.layersToLoadOnCompletion().items():
            layer = QgsProcessingUtils.mapLayerFromString(source, self._context)
            if layer is not None and self._context.temporaryLayerStore().takeMapLayer(layer) is not None:
                layer.setName(details.name)
                layers[details.outputName] = layer
        layers = {name: layer for name, layer in layers.items() if layer.featureCount()} or layers
        self._chosen.project.addMapLayers(list(layers.values()))
        return layers

    def _end(self) -> None:
        self.is_running = False
        self.busy.hide()

    def _say_errors(self) -> None:
        self.notice.say("\n".join(self._feedback.errors) or tr("The run failed."))

    def _finish(self, is_done: bool) -> None:
        self._end()
        if self._feedback.isCanceled():
            return
        if not is_done:
            self._say_errors()
            return
        self.provisional.remove()
        self._loaded(self._load())
        if self._was_edited:
            self._chosen.mark_stale()
