"""Open and close our Processing dialogs. QGIS crashes if one is deleted in mid-run, or outlives its provider."""

from __future__ import annotations

import time
from collections.abc import Mapping

from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEventLoop
from qgis.PyQt.QtWidgets import QApplication, QWidget

from ..algorithms.shared.compat import dialog_class, show_dialog

_CANCEL_S = 30


def open_dialog(iface: QgisInterface, algorithm: str, parameters: Mapping[str, object]) -> None:
    import processing

    dialog = processing.createAlgorithmDialog(algorithm, parameters)
    sip.transferto(dialog, iface)  # so it lives until it deletes itself: once it is closed, and its run has ended
    show_dialog(dialog)


def _is_running(dialog: QWidget) -> bool:
    return not sip.isdeleted(dialog) and dialog.cancelButton().isEnabled()


def close_dialogs(provider_id: str) -> None:
    """Close the provider's dialogs, also those from the toolbox and those in a dock. Their runs are cancelled first."""
    base = dialog_class()
    dialogs = [
        widget
        for widget in QApplication.allWidgets()
        if isinstance(widget, base)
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
