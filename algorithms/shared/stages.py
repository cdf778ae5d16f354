"""The provisional results of a run, which the panel shows while the run goes on."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from qgis.core import QgsProcessingFeedback
from qgis.PyQt.QtCore import pyqtSignal

if TYPE_CHECKING:
    from .layers.new_layer import NewLayer
    from .maps.styling import Look


class StageLayer(NamedTuple):
    layer: NewLayer
    look: Look


class StageFeedback(QgsProcessingFeedback):
    """The feedback of a caller that wants each stage of a run. No other caller is given any."""

    staged = pyqtSignal(list)  # of StageLayer

    def __init__(self) -> None:
        super().__init__()
        self.ends_early = False  # if this is set, the run stops and writes its last stage as its result
