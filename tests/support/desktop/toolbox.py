"""An analyst in the menu, the dialogs and the batch mode."""

import gc
import re
import sqlite3
from contextlib import closing
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsFeatureRequest, QgsProcessingContext, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDialogButtonBox, QLabel

from desktop.driving import FOLDER, MODEL, QUICK, choose, dialogs, layer, log, perform, run, wait, wrappers


def the_example():
    choose("Open the example")
    utils.plugins["mainstay"].dock.chosen.change(settings=QUICK)  # the models take them from there


class Browser(QObject):
    """Takes the place of the web browser, and notes the heading of each page that is opened."""

    def __init__(self):
        super().__init__()
        self.headings = []

    @pyqtSlot(QUrl)
    def open(self, url):
        assert url.path().endswith(".html")
        page = Path(url.toLocalFile()).read_text(encoding="utf-8")
        self.headings.append(re.search(r"<title>(.*) – Mainstay", page)[1])


def the_help_buttons():
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    for titles in (["Assess"], ["Models", "Before and after"]):
        dialog = choose(*titles)
        dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help).click()
        dialog.close()
    choose("Help")
    QDesktopServices.unsetUrlHandler("file")
    return browser.headings


def the_looks_of_a_dialog():
    dialog = choose("Assess")
    gc.collect()  # nothing that was added to the dialog, or moved in it, may go
    dialog.setParameters({"REQUIRED_PRESSURE": 28.135712})
    inputs = wrappers(dialog)

    def shown(name):
        inputs[name].wrappedWidget().grab()
        return inputs[name].wrappedWidget().text()

    seen = {"shown": {name: shown(name) for name in ("REPAIR_H", "REQUIRED_PRESSURE", "BREAK_RATE")}}
    hours = inputs["REPAIR_H"].wrappedWidget()
    hours.selectAll()
    for key in "100.05":  # the zeros are last while it is typed
        QTest.keyClicks(hours, key)
        hours.grab()
    hours.interpretText()
    advanced = inputs["WORKERS"].wrappedWidget().parentWidget()
    seen.update(
        typed=[shown("REPAIR_H"), inputs["REPAIR_H"].parameterValue()],
        pressure=inputs["REQUIRED_PRESSURE"].parameterValue(),
        is_advanced={
            name: advanced.isAncestorOf(inputs[name].wrappedWidget())
            for name in ("OUTPUT_PIPES", "RANKED_PIPES", "SEED")
        },
        headings=[label.text() for label in advanced.findChildren(QLabel) if label.styleSheet()],
    )
    dialog.close()
    return seen


def the_assumptions_of_a_dialog():
    """Returns what the dialog would run with at first, with the preset, and with a file."""
    dialog = choose("Assess")
    inputs = wrappers(dialog)

    def values():
        return [inputs[name].parameterValue() for name in ("REPAIR_H", "REPAIR_SPREAD", "BACKFEED_H")]

    seen = [values()]
    inputs["PRESET"].wrappedWidget().setCurrentIndex(1)
    seen.append(values())
    (FOLDER / "ours.csv").write_text("parameter,value\nREPAIR_SPREAD,0.7\nBACKFEED_H,\n")
    inputs["ASSUMPTIONS"].wrappedWidget().setFilePath(str(FOLDER / "ours.csv"))
    seen.append(values())
    dialog.close()
    return seen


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


perform(
    the_example,
    the_help_buttons,
    the_looks_of_a_dialog,
    the_assumptions_of_a_dialog,
    assess_again_during_a_run,
    before_and_after_with_a_copy,
    a_failed_write_back,
    a_batch,
    breaks_from_a_spreadsheet,
    the_plugin_is_disabled_under_a_dialog,
)
