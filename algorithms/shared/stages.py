"""The provisional results of a run, which the panel shows while the run goes on."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback
from qgis.PyQt.QtCore import pyqtSignal


class StageFeedback(QgsProcessingFeedback):
    """The feedback of a caller that wants each stage of a run. No other caller is given any."""

    staged = pyqtSignal(list)  # of the layers that `Outputs.stage_layers` returns

    def __init__(self) -> None:
        super().__init__()
        self.ends_early = False  # if this is set, the run stops and writes its last stage as its result
