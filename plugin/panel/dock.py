"""The dock and the toolbar. The pages are made when it is first shown, as they need the Python packages."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from qgis.core import QgsProject
from qgis.gui import QgisInterface, QgsDockWidget, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QPushButton

from ...algorithms.shared.compat import RESOURCES, optional_part, tr
from ...engine.requirements import missing
from ..chosen import Chosen
from ..grouping import Grouping
from ..installer import Installer
from ..results import Results

if TYPE_CHECKING:
    from qgis.PyQt.QtGui import QAction

    from .pages import Pages


class Dock(QgsDockWidget):
    def __init__(self, iface: QgisInterface, installer: Installer) -> None:
        super().__init__("Mainstay", iface.mainWindow())
        self.setObjectName("MainstayDock")
        self._iface = iface
        self._installer = installer
        self.pages: Pages | None = None
        self.chosen = Chosen(QgsProject.instance(), self)
        self.grouping = Grouping(self.chosen, iface.mapCanvas(), self)
        self.toolbar = iface.addToolBar("Mainstay")
        self.toolbar.setObjectName("MainstayToolbar")
        self.toggle = self._action("mainstay", tr("Mainstay &panel"))
        self.setToggleVisibilityAction(self.toggle)
        self.tools = {
            "shut_off": self._tool("shut_off", tr("Click a pipe")),
            "what_if": self._tool("what_if", tr("Click assets")),
            "causes": self._tool("causes", tr("Click a junction")),
            "remedies": self._tool("remedies", tr("Draw a remedy")),
        }
        self.visibilityChanged.connect(self._shown_or_hidden)
        if not iface.mainWindow().restoreDockWidget(self):
            iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self)
            self.hide()

    def _action(self, icon: str, text: str) -> QAction:
        action = self.toolbar.addAction(QIcon(str(RESOURCES / "icons" / f"{icon}.svg")), text)
        action.setCheckable(True)
        return action

    def _tool(self, name: str, text: str) -> QgsMapToolEmitPoint:
        tool = QgsMapToolEmitPoint(self._iface.mapCanvas())
        tool.setAction(self._action(name, text))
        tool.action().triggered.connect(partial(self._use_tool, name))
        return tool

    def _use_tool(self, name: str, is_on: bool) -> None:
        self.setUserVisible(True)
        pages = self.made_pages()
        if pages is None or not is_on:
            self.tools[name].action().setChecked(False)
            self._iface.mapCanvas().unsetMapTool(self.tools[name])
        else:
            self._iface.mapCanvas().setMapTool(self.tools[name])
            pages.open(name)

    def _shown_or_hidden(self, is_visible: bool) -> None:
        if is_visible:
            QTimer.singleShot(0, self.made_pages)
        elif self.isHidden():
            self._put_tools_away()
        if self.pages is not None:
            self.pages.show_marks(not self.isHidden())

    def _put_tools_away(self) -> None:
        for tool in self.tools.values():
            self._iface.mapCanvas().unsetMapTool(tool)

    def made_pages(self) -> Pages | None:
        """Return the pages, and make them on first use. Return None if packages are missing or the pages fail."""
        if self.pages is None and missing():
            self.setWidget(QPushButton(tr("Install Python packages…"), clicked=self._install))
        elif self.pages is None:
            with optional_part(tr("The panel could not be opened. Use the Processing Toolbox instead.")):
                from .pages import Pages

                self.pages = Pages(self._iface, self.chosen, self.tools)
                self.grouping.arranged.connect(self.pages.show_run)
                self.setWidget(self.pages)
        return self.pages

    def _install(self) -> None:
        if self.made_pages() is None:
            self._installer.ask()

    def show_measure(self, results: Results, field: str) -> None:
        results.show(field, self.chosen.units)
        if self.pages is not None:
            self.pages.results.refresh(results.run.id if results.run else "")

    def remove(self) -> None:
        self.visibilityChanged.disconnect(self._shown_or_hidden)
        self._put_tools_away()
        if self.pages is not None:
            self.pages.stop()
        self.grouping.close()
        self.chosen.close()
        self._iface.removeDockWidget(self)
        for part in (*self.tools.values(), self.toolbar, self):
            part.deleteLater()
