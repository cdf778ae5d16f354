"""What an analyst does in the QGIS desktop. QGIS runs this with --code, and tests/plugin/test_desktop.py reads what
it saw."""

import faulthandler
import gc
import json
import os
import sqlite3
import sys
import time
import traceback
from contextlib import closing
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsFeatureRequest, QgsProcessingContext, QgsProject, QgsVectorLayer
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QEventLoop, QTimer
from qgis.PyQt.QtWidgets import QApplication, QTextEdit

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
    widgets = QApplication.topLevelWidgets()
    return [w for w in widgets if isinstance(w, QgsProcessingAlgorithmDialogBase) and w.isVisible()]


def choose(*titles):
    """In the Mainstay menu. Returns the dialog that opens."""
    before, menu = dialogs(), utils.plugins["mainstay"].menu.menu
    for title in titles:
        action = next(action for action in menu.actions() if action.text().replace("&", "").startswith(title))
        menu = action.menu()
    action.trigger()
    return next((dialog for dialog in dialogs() if dialog not in before), None)


def log(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def run(dialog, **parameters):
    if parameters:
        dialog.setParameters(parameters)
    dialog.runButton().click()
    wait(lambda: dialog.runButton().isEnabled() or "Algorithm '" in log(dialog).splitlines()[-1])
    wait(lambda: not QgsApplication.taskManager().countActiveTasks())
    said = log(dialog)
    dialog.grab().save(str(FOLDER / f"dialog {len(list(FOLDER.glob('*.png')))}.png"))
    dialog.close()
    return said


def layer(name):
    return QgsProject.instance().mapLayersByName(name)[0]


def assess_again_during_a_run():
    first = choose("Assess")
    first.setParameters(QUICK)
    first.runButton().click()
    del first
    choose("Assess")
    gc.collect()
    wait(lambda: not QgsApplication.taskManager().countActiveTasks() and "Pipe results" in names())
    logs = [log(dialog) for dialog in dialogs()]
    for dialog in dialogs():
        dialog.close()
    return sorted("Execution completed" in text for text in logs)


def names():
    return [found.name() for found in QgsProject.instance().mapLayers().values()]


def before_and_after_with_a_copy():
    copy = QgsProject.instance().addMapLayer(layer("pipes").materialize(QgsFeatureRequest()))
    copy.setName("copy")
    run(choose("Models", "Before and after"), PIPES_AFTER=copy.id(), RUNS=4)
    return sorted({feature["d_risk_m3y"] for feature in layer("Pipe changes").getFeatures()})


def a_failed_write_back():
    with closing(sqlite3.connect(layer("tanks").source().partition("|")[0])) as database:
        database.execute("create trigger refuse before update on tanks begin select raise(abort, 'no'); end")
    said = run(choose("Assess"), WRITE_BACK=True, **QUICK)
    return {"log": said, "fields": layer("pipes").fields().names()}


def a_batch():
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    algorithm = QgsApplication.processingRegistry().createAlgorithmById("mainstay:assess")
    dialog = BatchAlgorithmDialog(algorithm, utils.iface.mainWindow())
    dialog.show()
    panel, context = dialog.mainWidget(), QgsProcessingContext()
    while panel.batchRowCount() < 2:
        panel.addRow()
    for row, report in enumerate((str(FOLDER / "report.html"), "")):
        for name, value in {"INP": MODEL, **QUICK}.items():
            panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(value, context)
        for name, value in {"OUTPUT_PIPES": str(FOLDER / "batch.gpkg"), "REPORT": report}.items():
            panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column[name]).setValue(value)
    panel.checkLoadLayersOnCompletion.setChecked(True)
    before = set(QgsProject.instance().mapLayers())
    said = run(dialog)
    loaded = [found for key, found in QgsProject.instance().mapLayers().items() if key not in before]
    shown = sorted(found.source().removeprefix(str(FOLDER)) for found in loaded if isinstance(found, QgsVectorLayer))
    return {"log": said, "layers": shown}


def breaks_from_a_spreadsheet():
    import processing

    rows = [f"{found['pipe_id']};{found['date']}" for found in layer("breaks").getFeatures()]
    path = FOLDER / "export.csv"
    path.write_text("\n".join(["Breaks since 2005", "", "pipe_id;date", *rows]), encoding="utf-16")
    dialog = processing.createAlgorithmDialog("mainstay:failure_rates")
    dialog.show()
    return {"log": run(dialog, PIPES=layer("pipes").id(), BREAKS=str(path)), "records": len(rows)}


def the_plugin_is_disabled_under_a_dialog():
    choose("Assess").setParameters({**QUICK, "RUNS": 1000})
    dialogs()[0].runButton().click()
    choose("Models", "Before and after")
    utils.unloadPlugin("mainstay")
    for dialog in dialogs():
        dialog.runButton().click()
    wait(lambda: not QgsApplication.taskManager().countActiveTasks())
    return len(dialogs())


def stop(*error):
    """QGIS would wait in a dialog."""
    traceback.print_exception(*error, file=sys.__stderr__)
    os._exit(1)


def main():
    seen = {}
    sys.excepthook = stop
    faulthandler.dump_traceback_later(int(os.environ.get("DESKTOP_SECONDS", 300)), exit=True, file=sys.__stderr__)
    try:
        choose("Open the example")
        for step in (
            assess_again_during_a_run,
            before_and_after_with_a_copy,
            a_failed_write_back,
            a_batch,
            breaks_from_a_spreadsheet,
            the_plugin_is_disabled_under_a_dialog,
        ):
            seen[step.__name__] = step()
            (FOLDER / "seen.json").write_text(json.dumps(seen))
    except BaseException:
        stop(*sys.exc_info())
    os._exit(0)


QTimer.singleShot(500, main)
