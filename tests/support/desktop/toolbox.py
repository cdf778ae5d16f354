"""An analyst in the menu, the dialogs and the batch mode."""

import gc
import sqlite3
from contextlib import closing

from qgis import utils
from qgis.core import QgsApplication, QgsFeatureRequest, QgsProcessingContext, QgsProject, QgsVectorLayer

from desktop.driving import FOLDER, MODEL, QUICK, choose, dialogs, layer, log, perform, run, wait


def the_example():
    choose("Open the example")
    utils.plugins["mainstay"].dock.chosen.change(settings=QUICK)  # the models take them from there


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
    assess_again_during_a_run,
    before_and_after_with_a_copy,
    a_failed_write_back,
    a_batch,
    breaks_from_a_spreadsheet,
    the_plugin_is_disabled_under_a_dialog,
)
