"""The tutorial's clicks, with a screenshot after each step. pictures.py runs this inside QGIS."""

import time

from desktop.driving import FOLDER, choose, layer, perform, wait
from desktop.hands import assess, click_the_map, dock, middle_of, settled
from qgis import utils
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar


def photograph(name: str) -> None:
    """Save the window once the map is drawn."""
    canvas = utils.iface.mapCanvas()
    utils.iface.messageBar().clearWidgets()
    earliest = time.monotonic() + 1
    wait(lambda: time.monotonic() > earliest and not canvas.isDrawing())
    utils.iface.mainWindow().grab().save(str(FOLDER / f"{name}.png"))


def show_the_town() -> None:
    utils.iface.mapCanvas().setExtent(layer("pipes").extent().scaled(1.08))
    utils.iface.mapCanvas().refresh()


def follow_the_tutorial() -> None:
    window = utils.iface.mainWindow()
    choose("Open the example")
    wait(lambda: dock().pages)
    for part in (*window.findChildren(QToolBar), window.findChild(QDockWidget, "Browser"), window.statusBar()):
        part.setVisible(part is dock().toolbar)
    window.resize(1150, 800)
    wait(lambda: window.width() == 1150)
    show_the_town()
    photograph("panel-network")

    assess()
    photograph("panel-results")

    dock().chosen.change(settings={**dock().chosen.choice.settings, "REPAIR_H": 24})
    dock().tools["shut_off"].action().trigger()
    click_the_map(middle_of(layer("pipes"), "P229"))
    settled(dock().pages.shut_off).zoom_to_all()
    photograph("panel-shut-off")

    dock().pages.open("what_if")
    page = dock().pages.what_if
    page.editor.change(name="Power cut", settings={"POWER_CUT": True})
    settled(page).replay.slider.setValue(48)
    show_the_town()
    photograph("panel-what-if")


perform(follow_the_tutorial)
