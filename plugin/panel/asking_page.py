"""The base of the pages that answer a question on the map.

It keeps the question, its job, and whether its answer is still valid.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsPointXY
from qgis.gui import QgsMapToolEmitPoint
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QToolButton, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.catalogue import NETWORK_LAYERS
from ...algorithms.shared.dialogs.choice import SEVERAL_LAYERS
from ...algorithms.shared.maps.messages import StoredMessage
from ...engine.catalogue.presets import COSTS
from ...engine.errors import InputError
from ...engine.settings import Settings
from ..chosen import Chosen
from .jobs import Job
from .marks import Marks, transformed
from .messages import Messages, Selection, in_input_layers
from .session import Built, Session
from .widgets import Busy, Notice, button, column, label

if TYPE_CHECKING:
    from ...algorithms.shared.layers.message_features import Origin
    from ...engine.results import Result

Work = Callable[[Built, Settings, tuple[float, float], Job], None]
Task = Callable[[Built, Settings, Job], None]
Click = tuple[QgsPointXY, QgsCoordinateReferenceSystem]
# A change of these leaves the answer valid.
_NOT_READ = (
    *("UNITS", "BREAKS", "ONLY_DUE", "HYDRANTS", "FIRE_FLOW", "FIRE_PRESSURE", "WITH_OUTAGES"),
    *(*SEVERAL_LAYERS, "TARGET_MINUTES", "ONE_SUM"),
    *map(str.upper, COSTS),
)
MISS_PIXELS = 40
_LAYER_LABELS = {"CUSTOMERS": "Customers", **{name.upper(): about[0] for name, about in NETWORK_LAYERS.items()}}


def in_network(click: Click, reach: float, built: Built) -> tuple[tuple[float, float], float]:
    """Return a click and a distance on the map in the network's CRS."""
    point, crs = click
    place = transformed(QgsGeometry.fromPointXY(point), crs, built.crs)
    if place.isEmpty():
        raise InputError(tr("That point lies outside the network's CRS."))
    beside = transformed(QgsGeometry.fromPointXY(QgsPointXY(point.x(), point.y() + reach)), crs, built.crs)
    return (place.asPoint().x(), place.asPoint().y()), place.distance(beside)


def at_click(click: Click, reach: float, work: Work) -> Task:
    """Return the task that does the work at a click. A pipe must lie within `reach` on the map, unless that is 0."""

    def task(built: Built, settings: Settings, job: Job) -> None:
        xy, distance = in_network(click, reach, built)
        if distance > 0 and not np.any(shapely.distance(built.network.lines, shapely.Point(xy)) <= distance):
            raise InputError(tr("No pipe of the chosen network lies there."))
        work(built, settings, xy, job)

    return task


class AskingPage(QWidget):
    """A page that answers a click on the map.

    A subclass provides `work`, which answers with a result and its CRS, and `draw`, which shows that result. If its
    question is more than a click, it provides `ask` in place of `work`.
    """

    algorithm = ""
    also_reads: tuple[str, ...] = ()  # those of the parameters that other answers do not depend on

    def __init__(self, tool: QgsMapToolEmitPoint, chosen: Chosen, session: Session, hint: str) -> None:
        super().__init__()
        self.chosen = chosen
        self.canvas = tool.canvas()
        self.session = session
        self._hint = hint
        self.marks = Marks(self.canvas)
        self.result: Result | None = None
        self.job: Job | None = None
        self.is_stale = False
        self.asked: Click | None = None
        self._asked_with: dict[str, Any] = {}
        self._asked_of = chosen.network_key
        self._origins: Mapping[str, Origin] = {}  # of the network that the answer is about
        self._reach = 0.0  # of the click, in the map's units; 0 for any
        self.tool_button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.tool_button.setDefaultAction(tool.action())
        self.busy = Busy(self._cancelled)
        self.notice = Notice(button(tr("Update"), self.ask))
        self.lead = label(bold=True, larger=1.1)
        self.sentences = label(hint)
        self.messages = Messages(self.canvas, self._selection_of)
        self.answer = QWidget()  # what a subclass shows of a result
        self.answer.hide()
        tool.canvasClicked.connect(self._clicked)
        chosen.edited.connect(self._edited)
        chosen.changed.connect(self._choice_changed)
        chosen.opened.connect(self.reset)
        self.canvas.destinationCrsChanged.connect(self._show)

    def lay_out(self, top: object) -> None:
        self.setLayout(column(top, self.busy, self.notice, self.lead, self.sentences, self.messages))
        self.layout().addWidget(self.answer, 100)
        self.layout().addStretch(1)
        self.reset()

    def work(self) -> Work:
        raise NotImplementedError

    def draw(self, result: Result) -> None:
        raise NotImplementedError

    def enable_buttons(self) -> None:
        """Enable or disable the subclass's buttons. This is called after each change of the answer or of its job."""

    def _inputs(self) -> dict[str, Any]:
        return {
            key: value
            for key, value in self.chosen.parameters().items()
            if key not in _NOT_READ or key in self.also_reads
        }

    def _clicked(self, point: QgsPointXY, pressed: Qt.MouseButton) -> None:
        if pressed == Qt.MouseButton.LeftButton:
            self.click(point)

    def click(self, point: QgsPointXY) -> None:
        self.asked = QgsPointXY(point), self.canvas.mapSettings().destinationCrs()
        self._reach = MISS_PIXELS * self.canvas.mapUnitsPerPixel()
        self.ask()

    def ask(self) -> None:
        if self.asked is not None:
            self.start(at_click(self.asked, self._reach, self.work()))

    def start(self, work: Task) -> None:
        """Start the work that answers the present question, in place of any that is running."""
        self._stop()
        self.job = job = Job()
        job.answered.connect(self._answered)
        job.advanced.connect(self.busy.advance)
        job.told.connect(self.busy.words.setText)
        job.ended.connect(self._ended)
        self._asked_with = self._inputs()
        self.is_stale = False
        self.notice.say("")
        self.answer.setEnabled(False)
        self.busy.begin(tr("Working…"))
        self.enable_buttons()

        def with_origins(built: Built, settings: Settings) -> None:
            self._origins = built.origins
            work(built, settings, job)

        self.session.start(job, self.algorithm, with_origins)

    def _answered(self, answer: tuple[Result, QgsCoordinateReferenceSystem]) -> None:
        self.result, self.marks.crs = answer
        self._show()

    def _selection_of(self, message: StoredMessage) -> Selection:
        return {} if self.is_stale else in_input_layers(message, self.chosen.project)

    def _show(self) -> None:
        self.marks.clear()
        self.enable_buttons()
        self.answer.setVisible(self.result is not None)
        self.answer.setEnabled(not self.is_stale)
        self.lead.setVisible(self.result is not None)
        for words in (self.lead, self.sentences):
            words.setEnabled(not self.is_stale)
        if self.result is None:
            self.sentences.setText(self._hint)
            self.messages.say([])
            return
        from ...algorithms.shared.layers.message_features import stored_messages
        from ...engine.report.summary import summary
        from ...engine.results import with_units_shown

        self.result = with_units_shown(self.result, self.chosen.units)
        lead, *others = summary(self.result)
        self.lead.setText(lead)
        self.sentences.setText("\n".join(others))
        messages = stored_messages(self.result, self._origins, _LAYER_LABELS)
        self.messages.say(messages, self.messages.open_rank)
        self.draw(self.result)
        if self.is_stale:
            self.marks.clear()
        else:
            self.marks.pale_the_map()

    def _ended(self, failure: str) -> None:
        self._stop()
        if failure:
            self.result = None
            self._show()
            self.notice.say(failure, with_action=True)

    def _stop(self) -> None:
        if self.job is not None:
            self.job.cancel()
        self.job = None
        self.busy.hide()
        self.enable_buttons()

    def _go_stale(self, reason: str) -> None:
        if self.is_stale or (self.result is None and self.job is None):
            return
        self._stop()
        self.is_stale = True
        self._show()
        self.notice.say(reason, with_action=True)

    def _cancelled(self) -> None:
        self._go_stale(tr("Cancelled, so this is not the whole answer."))

    def _edited(self) -> None:
        self._go_stale(tr("Out of date: the network was edited after this answer."))

    def forget(self) -> None:
        """Forget the question, because it was about another network."""
        self.reset()

    def _choice_changed(self) -> None:
        if self._asked_of != self.chosen.network_key:
            self.forget()
        elif self._inputs() != self._asked_with:
            self._go_stale(tr("Out of date: the network or a setting was changed after this answer."))
        elif self.result is not None:
            self._show()

    def reset(self) -> None:
        self.asked = None
        self._asked_of = self.chosen.network_key
        self._reach = 0.0
        self.clear_answer()

    def clear_answer(self) -> None:
        self._stop()
        self.result = None
        self.is_stale = False
        self.notice.say("")
        self._show()

    def close_down(self) -> None:
        self._stop()
        self.canvas.destinationCrsChanged.disconnect(self._show)
        self.marks.close()
