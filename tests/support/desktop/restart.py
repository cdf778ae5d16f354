"""The analyst of panel.py starts QGIS again, and opens the project."""

from qgis import utils
from qgis.PyQt.QtWidgets import QPushButton

from desktop.driving import FOLDER, perform, wait
from desktop.hands import dock, press, results_seen, shut_off_seen


def opening():
    utils.iface.addProject(str(FOLDER / "moved/town.qgz"))
    dock().toggle.trigger()
    wait(lambda: dock().pages)
    network = dock().pages.network
    boxes = {name: box.currentText() for name, box in network.boxes.items()}
    network.edit.click()
    hours = network.assumptions.boxes["repair_h"].widget.value()
    network.assumptions.close()
    return {"results": results_seen(), "boxes": boxes, "repair_h": hours}


def the_last_shut_off():
    dock().pages.open("shut_off")
    press(dock().pages.shut_off.notice.findChild(QPushButton))
    return shut_off_seen()


perform(opening, the_last_shut_off)
