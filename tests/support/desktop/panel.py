"""An analyst in the panel, up to saving the project."""

import csv
import gc
import threading
import weakref
from types import SimpleNamespace

from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProcessingContext,
    QgsProject,
)
from qgis.PyQt.QtCore import QCoreApplication, Qt
from qgis.PyQt.QtWidgets import QDockWidget, QLabel, QPushButton

from desktop.driving import FOLDER, MODEL, choose, dialogs, layer, perform, wait, wrappers
from desktop.hands import (
    assess,
    click_a_row,
    click_the_map,
    dock,
    groups,
    middle_of,
    press,
    results_seen,
    rows,
    settled,
    shut_off_seen,
)

MARKUP = "<i>P</i>"
TRANSLATED = set()


def listen_to_translations():
    from mainstay.algorithms.shared import compat

    def translate(context, text, *rest):
        TRANSLATED.add(text if isinstance(text, str) else text.decode())
        return QCoreApplication.translate(context, text, *rest)

    compat.QCoreApplication = SimpleNamespace(translate=translate)


def translated_texts():
    return sorted(filter(None, TRANSLATED))


def the_example():
    utils.iface.mainWindow().resize(1280, 1000)
    QgsProject.instance().write(str(FOLDER / "town.qgz"))
    choose("Open the example")
    wait(lambda: dock().pages)
    page = dock().pages.network
    page.edit.click()
    page.assumptions.boxes["repair_h"].widget.setValue(12)
    page.assumptions.close()
    quick = {"RUNS": 4, "WARM_UP_DAYS": 0, "START_HOURS": "6"}
    warned_of = {"MEANINGS": ["pipes", "nothing", "a", "drain"]}
    dock().chosen.change(settings={**dock().chosen.choice.settings, **quick, **warned_of})
    return {name: box.currentText() for name, box in page.boxes.items()}


def a_dialog_from_the_toolbox():
    import processing

    def given(dialog):
        values = {name: wrapper.parameterValue() for name, wrapper in wrappers(dialog).items()}
        return {name: bool(values[name]) for name in ("INP", "PIPES", "TANKS", "CUSTOMERS")} | {"h": values["REPAIR_H"]}

    dialog = processing.createAlgorithmDialog("mainstay:criticality")
    at_first = given(dialog)
    wrappers(dialog)["INP"].wrappedWidget().setFilePath(MODEL)
    of_a_script = processing.createAlgorithmDialog("mainstay:criticality", {"INP": MODEL})
    seen = [at_first, given(dialog), given(of_a_script)]
    for opened in (dialog, of_a_script):  # in a dock, they would take the map's room
        opened.close()
    return seen


def an_assessment():
    freed_in = []
    cycle = QgsProcessingContext()
    cycle.itself = cycle
    weakref.finalize(cycle, lambda: freed_in.append(threading.current_thread().name))
    gc.collect()  # it is now among the old objects, which Python looks at seldom
    del cycle
    page = assess()
    assert freed_in == ["MainThread"], freed_in
    at_first = results_seen()
    assert page.summary.isVisible() and page.messages.list.isVisible() and not page.pipes.isVisible()
    press(page.buttons["risk_m3y"])
    assert page.pipes.isVisible() and not page.tabs.tabIcon(0).isNull()
    page.pipes.table.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    page.pipes.table.scrollToBottom()
    click_a_row(page.pipes.table, page.pipes.table.model().rowCount() - 1)
    (picked,) = page.pipes.layer.selectedFeatures()
    extent = utils.iface.mapCanvas().extent()
    is_zoomed = (
        extent.contains(picked.geometry().boundingBox()) and extent.width() < layer("pipes").extent().width() / 2
    )
    return {"at_first": at_first, "then": page.current.shown(), "rank": picked["risk_rank"], "is_zoomed": is_zoomed}


def a_junction():
    dock().tools["causes"].action().trigger()
    click_the_map(middle_of(layer("junctions"), "Hospital"))
    page = settled(dock().pages.junction)
    mapped = next(layer("Junction results").getFeatures("id = 'Hospital'"))
    return {
        "clicked": [page.result.numbers["OFF_MIN"], rows(page.table)[0][0]],
        "mapped": [mapped["off_min"], mapped["main_cause"]],
        "is_marked": len(page.marks.bands) > 1,
    }


def a_pipe_on_a_map_in_degrees():
    project = QgsProject.instance()
    own = project.crs()
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    dock().tools["shut_off"].action().trigger()
    click_the_map(QgsCoordinateTransform(own, project.crs(), project).transform(middle_of(layer("pipes"), "P229")))
    seen = shut_off_seen()
    project.setCrs(own)
    return seen


def a_click_beside_the_town():
    click_the_map(QgsPointXY(layer("pipes").extent().xMinimum() - 500, layer("pipes").extent().yMinimum()))
    missed = settled(dock().pages.shut_off).notice.words.text()
    click_the_map(middle_of(layer("pipes"), "P229"))
    settled(dock().pages.shut_off)
    return missed


def a_stuck_valve():
    click_the_map(middle_of(layer("isolation_valves"), "V224"), scale=10)  # V226 lies 3 cm from it
    return shut_off_seen()


def exports():
    page = dock().pages.shut_off
    for path, save in ((FOLDER / "sheet.pdf", page.save_sheet), (FOLDER / "lists.csv", page.save_lists)):
        save(path)
        wait(lambda path=path: str(path) in page.running.notice.words.text())
    page.add_layers()
    wait(lambda: groups()[0].startswith("Shut"))
    with (FOLDER / "lists.csv").open(encoding="utf-8-sig") as file:
        listed = [row["id"] for row in csv.DictReader(file) if row["must_close"] == "1"]
    drawn = [valve["id"] for valve in layer("Valves to close").getFeatures("must_close = 1")]
    QgsProject.instance().layerTreeRoot().removeChildren(0, 1)
    return {"listed": sorted(listed), "drawn": sorted(drawn)}


def an_edit():
    page, pipes = dock().pages.shut_off, layer("pipes")
    pipes.startEditing()
    pipes.changeAttributeValue(next(pipes.getFeatures("id = 'P229'")).id(), pipes.fields().indexOf("id"), MARKUP)
    stale = shut_off_seen()
    press(page.notice.findChild(QPushButton))
    updated = shut_off_seen()
    naming = [words for words in page.findChildren(QLabel) if MARKUP in words.text()]
    pipes.rollBack()
    return {"stale": stale, "updated": updated, "is_text": [w.textFormat() == Qt.TextFormat.PlainText for w in naming]}


def saving():
    dock().pages.open("results")
    press(dock().pages.results.buttons["fdv"])
    wait(lambda: not QgsApplication.taskManager().countActiveTasks())
    assert QgsProject.instance().write()
    return results_seen()


def a_file_without_a_crs():
    page = dock().pages.network
    dock().pages.open("network")
    press(page.by_file)
    page.file.setFilePath(MODEL)
    stuck = list(dock().pages.shut_off.stuck)
    QgsProject.instance().clear()
    press(page.by_file)
    page.file.setFilePath(MODEL)
    dock().chosen.change(settings={"RUNS": 4, "WARM_UP_DAYS": 0, "START_HOURS": "6", "UNITS": 1})
    press(assess().sheets)
    (sheets,) = dialogs()
    seen = {**results_seen(), "stuck": stuck, "units": wrappers(sheets)["UNITS"].parameterValue()}
    sheets.close()
    dock().tools["shut_off"].action().trigger()
    click_the_map(middle_of(layer("Pipe results"), seen["worst_pipe"]))
    return {**seen, "clicked": shut_off_seen()["text"]}


def the_plugin_is_disabled_amid_a_click():
    canvas = utils.iface.mapCanvas()
    dock().pages.shut_off.ask()
    marks = dock().pages.shut_off.marks.bands
    utils.unloadPlugin("mainstay")
    wait(lambda: not utils.iface.mainWindow().findChildren(QDockWidget, "MainstayDock"))
    return {"marks": len(marks), "left": sum(band in canvas.scene().items() for band in marks)}


perform(
    listen_to_translations,
    the_example,
    a_dialog_from_the_toolbox,
    an_assessment,
    a_junction,
    a_pipe_on_a_map_in_degrees,
    a_click_beside_the_town,
    a_stuck_valve,
    exports,
    an_edit,
    saving,
    a_file_without_a_crs,
    the_plugin_is_disabled_amid_a_click,
    translated_texts,
)
