"""The Mainstay menu, which opens the panel, the example, the assessment, the maps, the models and the manual."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QMenu

from ..algorithms.shared.compat import RESOURCES, tr
from ..algorithms.shared.dialogs.choice import LAYERS
from ..algorithms.shared.manual import page_url
from ..engine.catalogue.fields import FIELDS
from .dialogs import open_dialog
from .folders import new_file
from .installer import Installer
from .models import MODELS, title_of
from .panel.dock import Dock
from .results import results_in


class Menu:
    def __init__(self, iface: QgisInterface, installer: Installer, dock: Dock) -> None:
        self.iface = iface
        self.installer = installer
        self.dock = dock
        self.menu = QMenu("&Mainstay", iface.mainWindow())
        self.menu.setIcon(QIcon(str(RESOURCES / "icons" / "mainstay.svg")))
        self.menu.addAction(dock.toggle)
        self.menu.addAction(tr("Open the &example town"), self.open_example)
        self.menu.addAction(tr("&Assess network reliability…"), partial(self.open, "assess"))
        self.maps = self.menu.addMenu(tr("&Show measure"))
        self.maps.aboutToShow.connect(self._list_measures)
        models = self.menu.addMenu(tr("&Models"))
        for path in MODELS:
            models.addAction(tr(title_of(path)) + "…", partial(self.open, path.stem))
        self.menu.addSeparator()
        self.menu.addAction(tr("&Install Python packages…"), installer.ask)
        self.menu.addAction(tr("&Help"), self.help)
        iface.pluginMenu().addMenu(self.menu)

    def remove(self) -> None:
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        self.menu.deleteLater()

    def _list_measures(self) -> None:
        self.maps.clear()
        latest_first = results_in(QgsProject.instance())
        holders = {field: results for results in reversed(latest_first) for field in results.measures()}
        for field in (field for field in FIELDS if field in holders):
            self.maps.addAction(tr(FIELDS[field].alias), partial(self.dock.show_measure, holders[field], field))
        if self.maps.isEmpty():
            self.maps.addAction(tr("No results yet")).setEnabled(False)

    def open_example(self) -> None:
        if self.installer.offer():
            return
        import processing

        project = QgsProject.instance()
        written = processing.run("mainstay:example", {"OUTPUT": str(new_file(project, "Example town", ".gpkg"))})
        names = [name for name in LAYERS if name in written and name != "OPERATIONS"]
        opened = {name: QgsVectorLayer(written[name], name.lower(), "ogr") for name in names}
        if not project.mapLayers():
            project.setCrs(opened["PIPES"].crs())
        project.addMapLayers(list(opened.values()))
        self.dock.chosen.take_layers(opened)
        self.dock.setUserVisible(True)
        self.dock.grouping.arrange()

    def open(self, name: str) -> None:
        """Open the dialog of an algorithm or a model, with the network that the project seems to hold."""
        if not self.installer.offer():
            self.dock.chosen.suggest_if_empty()
            open_dialog(self.iface, f"mainstay:{name}", {})

    def help(self) -> None:
        QDesktopServices.openUrl(QUrl(page_url("index.md")))
