"""The life of our Processing dialogs. QGIS crashes if one is deleted in mid-run, or outlives its provider."""

from __future__ import annotations

import time
from collections.abc import Mapping

from qgis.core import QgsProcessingModelAlgorithm
from qgis.gui import QgisInterface, QgsProcessingAlgorithmDialogBase
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEventLoop
from qgis.PyQt.QtWidgets import QApplication

_CANCEL_S = 30


def open_dialog(
    iface: QgisInterface, algorithm: str | QgsProcessingModelAlgorithm, parameters: Mapping[str, object]
) -> None:
    import processing

    dialog = processing.createAlgorithmDialog(algorithm, parameters)
    sip.transferto(dialog, iface)  # so it lives until it deletes itself: once it is closed, and its run has ended
    dialog.show()


def _is_running(dialog: QgsProcessingAlgorithmDialogBase) -> bool:
    return not sip.isdeleted(dialog) and dialog.cancelButton().isEnabled()


def close_dialogs(provider_id: str) -> None:
    """Those from the toolbox too. Their runs are cancelled first."""
    dialogs = [
        widget
        for widget in QApplication.topLevelWidgets()
        if isinstance(widget, QgsProcessingAlgorithmDialogBase)
        and widget.algorithm() is not None
        and widget.algorithm().id().startswith(f"{provider_id}:")
    ]
    running = list(filter(_is_running, dialogs))
    for dialog in running:
        dialog.cancelButton().click()
    deadline = time.monotonic() + _CANCEL_S
    while any(map(_is_running, running)) and time.monotonic() < deadline:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        time.sleep(0.02)
    for dialog in dialogs:
        if not sip.isdeleted(dialog):
            dialog.close()
