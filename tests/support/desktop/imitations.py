"""Make the running QGIS 3 look like QGIS 4.2 or 4.4, as far as their source and API pages say that they differ for us.

The old names are taken away. Qt stays Qt 5: tests/plugin/test_qt6.py covers Qt 6. An imitation cannot be undone, and
each builds on the one before it.
"""

import sys
from functools import cache
from types import ModuleType, SimpleNamespace

from qgis import _gui, gui, utils
from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDialog, QDockWidget, QVBoxLayout

WINDOW = "ImitatedProcessingWindow"  # the object name of the window or dock around a dialog
ICONS = {
    "NoIcon": gui.QgsRubberBand.ICON_NONE,
    "CrossPlus": gui.QgsRubberBand.ICON_CROSS,
    "CrossX": gui.QgsRubberBand.ICON_X,
    "Box": gui.QgsRubberBand.ICON_BOX,
    "BoxFilled": gui.QgsRubberBand.ICON_FULL_BOX,
    "Circle": gui.QgsRubberBand.ICON_CIRCLE,
    "Diamond": gui.QgsRubberBand.ICON_DIAMOND,
    "DiamondFilled": gui.QgsRubberBand.ICON_FULL_DIAMOND,
}


def remove_class(name):
    for module in (gui, _gui):
        vars(module).pop(name, None)
    assert not hasattr(gui, name)


def remove_module(name):
    package, _, own = name.rpartition(".")
    vars(sys.modules[package]).pop(own, None)
    sys.modules[name] = None


def use_as_dialog(widget_class):
    """In the module of QGIS 4.2, and wherever Processing makes a dialog."""
    module = sys.modules["processing.gui.algorithm_widget"] = ModuleType("processing.gui.algorithm_widget")
    module.AlgorithmWidget = widget_class
    for user in ("processing.tools.general", "processing.ProcessingPlugin"):
        sys.modules[user].AlgorithmDialog = widget_class


@cache
def as_4_2():
    """A dialog is a plain widget. It is shown at once, inside a window that has no parent, or inside a dock."""
    from processing.gui.AlgorithmDialog import AlgorithmDialog

    class AlgorithmWidget(AlgorithmDialog):
        is_docked = False

        def __init__(self, alg, in_place=False, parent=None):
            super().__init__(alg, in_place, parent)
            self.setWindowFlags(Qt.WindowType.Widget)
            if self.is_docked:
                self.around = QDockWidget(objectName=WINDOW)
                self.around.setWidget(self)
                utils.iface.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.around)
            else:
                self.around = QDialog(objectName=WINDOW)
                QVBoxLayout(self.around).addWidget(self)
            sip.transferto(self.around, utils.iface)  # as QGIS owns it. Python would delete us a second time with it
            self.destroyed.connect(self.around.deleteLater)
            self.showWidget()

        def showWidget(self):
            self.around.show()
            self.around.raise_()

        def isRunning(self):
            return self.cancelButton().isEnabled()

        def cancel(self):
            self.cancelButton().click()

    gui.QgsProcessingAlgorithmWidgetBase = gui.QgsProcessingAlgorithmDialogBase
    remove_class("QgsProcessingAlgorithmDialogBase")
    remove_module("processing.gui.AlgorithmDialog")
    use_as_dialog(AlgorithmWidget)
    Qgis.ProjectTrustStatus = SimpleNamespace(Undetermined=0, Trusted=1, Untrusted=2)
    return AlgorithmWidget


class ParametersWidget:
    """The panel of QGIS 4.4, where `wrappers` is a method."""

    def __init__(self, panel):
        self._panel = panel

    def __getattr__(self, name):
        return getattr(self._panel, name)

    def wrapper(self, name):
        return self._panel.wrappers.get(name)

    def wrappers(self):
        return list(self._panel.wrappers.values())


@cache
def as_4_4():
    """The parameters' panel is no longer Python, and the icons of a rubber band have moved. Its dialogs are docked."""

    class AlgorithmWidget(as_4_2()):
        is_docked = True

        def mainWidget(self):
            panel = super().mainWidget()
            return None if panel is None else ParametersWidget(panel)

        def parametersWidget(self):
            return self.mainWidget()

    use_as_dialog(AlgorithmWidget)
    remove_module("processing.gui.ParametersPanel")
    remove_module("processing.gui.wrappers")
    Qgis.RubberBandIconType = SimpleNamespace(**ICONS)
    for name in [name for name in dir(gui.QgsRubberBand) if name == "IconType" or name.startswith("ICON_")]:
        delattr(gui.QgsRubberBand, name)
    assert not hasattr(gui.QgsRubberBand, "IconType")
    return AlgorithmWidget


def as_unknown():
    """A later version, which lacks names that the panel and the dialogs need."""
    del as_4_4().parametersWidget
    remove_class("QgsProcessingAlgorithmWidgetBase")
    remove_class("QgsDockWidget")


def restart_in(version):
    """Load the plugin anew, in the imitation of "4.2", "4.4" or "unknown"."""
    utils.unloadPlugin("mainstay")
    {"4.2": as_4_2, "4.4": as_4_4, "unknown": as_unknown}[version]()
    assert utils.loadPlugin("mainstay") and utils.startPlugin("mainstay"), f"the plugin does not load in {version}"
