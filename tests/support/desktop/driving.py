"""The hands and eyes of a script in the desktop."""

import faulthandler
import json
import os
import sys
import time
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsProcessingAlgorithmDialogBase, QgsProcessingParametersWidget
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QEventLoop, QTimer
from qgis.PyQt.QtWidgets import QApplication, QTextEdit

from desktop.imitations import restart_in

FOLDER = Path(os.environ["DESKTOP_FOLDER"])
MODEL = os.environ["DESKTOP_MODEL"]
QUICK = {"RUNS": 4, "WARM_UP_DAYS": 0, "START_HOURS": "6", "REPAIR_H": 2, "RECOVERY_H": 1}


def wait(done):
    deadline = time.monotonic() + 200
    while True:
        loop = QEventLoop()
        QTimer.singleShot(50, loop.quit)
        loop.exec()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if done():
            return
        assert time.monotonic() < deadline, "it never ended"


def dialogs():
    widgets = QApplication.allWidgets()
    return [w for w in widgets if isinstance(w, QgsProcessingAlgorithmDialogBase) and w.isVisible()]


def choose(*titles):
    """In the Mainstay menu. Returns the dialog that opens."""
    before, menu = dialogs(), utils.plugins["mainstay"].menu.menu
    for title in titles:
        action = next(action for action in menu.actions() if action.text().replace("&", "").startswith(title))
        menu = action.menu()
    action.trigger()
    return next((dialog for dialog in dialogs() if dialog not in before), None)


def wrappers(dialog):
    """By the names of their parameters."""
    return dialog.findChild(QgsProcessingParametersWidget).wrappers


def log(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def run(dialog, **parameters):
    if parameters:
        dialog.setParameters(parameters)
    button, shown = dialog.runButton(), dialog.findChild(QTextEdit, "txtLog")  # a search of the dialog is slow
    button.click()
    wait(lambda: button.isEnabled() or "Algorithm '" in shown.toPlainText().splitlines()[-1])
    wait(lambda: not QgsApplication.taskManager().countActiveTasks())
    said = log(dialog)
    dialog.grab().save(str(FOLDER / f"dialog {len(list(FOLDER.glob('*.png')))}.png"))
    dialog.close()
    return said


def layer(name):
    return QgsProject.instance().mapLayersByName(name)[0]


def stop(*error):
    """QGIS would wait in a dialog."""
    traceback.print_exception(*error, file=sys.__stderr__)
    os._exit(1)


def perform(*steps):
    """Once the desktop is up. What each step returns goes into seen.json, under its name."""

    def main():
        seen = {}
        sys.excepthook = stop
        faulthandler.dump_traceback_later(int(os.environ.get("DESKTOP_SECONDS", 300)), exit=True, file=sys.__stderr__)
        try:
            if os.environ.get("MAINSTAY_IMITATE"):
                restart_in(os.environ["MAINSTAY_IMITATE"])
            for step in steps:
                seen[step.__name__] = step()
                (FOLDER / "seen.json").write_text(json.dumps(seen))
        except BaseException:
            stop(*sys.exc_info())
        os._exit(0)

    QTimer.singleShot(500, main)
