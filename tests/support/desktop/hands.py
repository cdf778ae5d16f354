"""Working the panel with the mouse, and reading it."""

from qgis import utils
from qgis.core import QgsApplication, QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest

from desktop.driving import wait


def dock():
    return utils.plugins["mainstay"].dock


def press(button):
    assert button.isVisible() and button.isEnabled(), button.text()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def settled(page):
    wait(lambda: page.job is None)
    return page


def click_the_map(point, scale=2000):
    canvas = utils.iface.mapCanvas()
    canvas.setCenter(QgsPointXY(point))
    canvas.zoomScale(scale)
    at = canvas.getCoordinateTransform().transform(QgsPointXY(point))
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(round(at.x()), round(at.y())))


def click_a_row(table, row):
    QTest.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(table.model().index(row, 0)).center()
    )


def middle_of(layer, name):
    shape = next(layer.getFeatures(f"id = '{name}'")).geometry()
    return (shape.interpolate(shape.length() / 2) if shape.length() else shape).asPoint()


def rows(table):
    model = table.model()
    return [[model.index(row, place).data() for place in range(model.columnCount())] for row in range(model.rowCount())]


def assess():
    pages = dock().pages
    pages.open("network")
    before = len(groups())
    press(pages.network.assess)
    wait(lambda: not pages.network.running.is_running and not QgsApplication.taskManager().countActiveTasks())
    assert not pages.network.running.notice.words.text(), pages.network.running.notice.words.text()
    wait(lambda: len(groups()) > before and not any("Provisional" in name for name in groups()))
    return pages.results


def groups():
    return [group.name() for group in QgsProject.instance().layerTreeRoot().findGroups()]


def results_seen():
    page = dock().pages.results
    return {
        "is_open": page.isVisible(),
        "lead": page.lead.text(),
        "notice": page.notice.words.text(),
        "shown": page.current.shown(),
        "worst_pipe": rows(page.pipes.table)[0][0],
        "has_report": page.report.isEnabled(),
        "groups": groups(),
    }


def shut_off_seen():
    page = settled(dock().pages.shut_off)
    return {
        "notice": page.notice.words.text(),
        "text": f"{page.lead.text()} {page.sentences.text()}",
        "labels": sorted(label.box.childItems()[0].text() for label in page.marks.labels),
        "stuck": list(page.stuck),
        "numbers": dict(page.result.numbers),
        "has_chart": page.chart.isVisible(),
        "can_export": page.export.isEnabled(),
    }
