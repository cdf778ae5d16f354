"""The time slider of the What if page."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from qgis.PyQt.QtCore import Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QSlider, QWidget

from ...algorithms.shared.compat import tr
from ...engine.catalogue.rounding import in_full
from ...engine.catalogue.scales import LOW
from .widgets import button, column, label, row

if TYPE_CHECKING:
    import pandas as pd

    from ...engine.results import Result

_STEPS_AN_HOUR = 4
_WHOLE_EVENT = -1
_SECONDS_TO_PLAY = 12


class Replay(QWidget):
    """A slider over the hours of an event. At its left end, the whole event is shown at once."""

    moved = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._result: Result | None = None
        self.slider = QSlider(Qt.Orientation.Horizontal, minimum=_WHOLE_EVENT)
        self.slider.valueChanged.connect(self._slid)
        self.play = button(tr("Play"), self._play_or_stop, tr("Replay the event on the map."))
        self.words = label()
        self._timer = QTimer(self, timeout=self._step)
        self.setLayout(column(row(self.play, self.slider), self.words))
        self.layout().setContentsMargins(0, 0, 0, 0)

    @property
    def hour(self) -> float | None:
        """The hour from the start of the event that is shown, or None for the whole event."""
        return None if self.slider.value() == _WHOLE_EVENT else self.slider.value() / _STEPS_AN_HOUR

    def take(self, result: Result | None) -> None:
        """Go to the whole event of this result."""
        self.stop()
        self._result = None
        self.slider.setValue(_WHOLE_EVENT)
        self._result = result
        self.setVisible(result is not None)
        if result is not None:
            last_hour = max([result.settings.duration_h, *result.tables["replay"]["until_h"]])
            self.slider.setMaximum(math.ceil(last_hour * _STEPS_AN_HOUR))
            self._say()

    def affected(self, result: Result) -> pd.DataFrame:
        """Return the customers who are affected at the hour that is shown, with their states then."""
        if self.hour is None:
            return result.tables["affected"]
        periods = result.tables["replay"]
        return periods[(periods["from_h"] <= self.hour) & (self.hour < periods["until_h"])]

    def _say(self) -> None:
        if self._result is None or self.hour is None:
            self.words.setText(tr("The map shows everyone who is affected at any time. Slide to see one moment."))
            return
        affected = self.affected(self._result)
        is_low = affected["shut_state"] == LOW
        off, low = (f"{affected['customers'][which].sum():,.0f}" for which in (~is_low, is_low))
        words = tr("After {} h. Customers without water: {}. With low pressure: {}.")
        self.words.setText(words.format(in_full(self.hour), off, low))

    def _slid(self) -> None:
        if self._result is not None:
            self._say()
            self.moved.emit()

    def stop(self) -> None:
        self._timer.stop()
        self.play.setText(tr("Play"))

    def _play_or_stop(self) -> None:
        if self._timer.isActive():
            self.stop()
            return
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self.play.setText(tr("Pause"))
        self._timer.start(min(max(1000 * _SECONDS_TO_PLAY // self.slider.maximum(), 30), 400))

    def _step(self) -> None:
        self.slider.setValue(self.slider.value() + 1)
        if self.slider.value() == self.slider.maximum() or not (self.isVisible() and self.isEnabled()):
            self.stop()
