"""The dock's pages."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from qgis.gui import QgisInterface, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import QFrame, QScrollArea, QTabWidget, QWidget

from ...algorithms.shared.compat import tr
from ..chosen import Chosen
from .junction_page import JunctionPage
from .network_page import NetworkPage
from .plan_page import PlanPage
from .results_page import ResultsPage
from .session import Session
from .shut_off_page import ShutOffPage


class Pages(QTabWidget):
    def __init__(self, iface: QgisInterface, chosen: Chosen, tools: Mapping[str, QgsMapToolEmitPoint]) -> None:
        super().__init__(documentMode=True)
        self._session = Session(chosen, self)
        self.network = NetworkPage(iface, chosen, self._session)
        self.results = ResultsPage(iface, chosen)
        self.shut_off = ShutOffPage(tools["shut_off"], chosen, self._session)
        self.junction = JunctionPage(tools["causes"], chosen, self._session)
        self.plan = PlanPage(iface, chosen, partial(self.network.edit_assumptions, of_costs=True))
        self._pages: dict[str, QWidget] = {}
        self._add("network", tr("Network"), self.network)
        self._add("results", tr("Results"), self.results)
        self._add("shut_off", tr("Shut-off"), self.shut_off)
        self._add("causes", tr("Junction"), self.junction)
        self._add("plan", tr("Plan"), self.plan)
        self._tools = tools
        self._chosen = chosen
        self.currentChanged.connect(self._page_opened)
        chosen.opened.connect(self._project_opened)
        self._project_opened()
        chosen.suggest_if_empty()

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 56, 600)

    def minimumSizeHint(self) -> QSize:
        return QSize(max(self.fontMetrics().averageCharWidth() * 50, self.tabBar().sizeHint().width()), 200)

    def _add(self, name: str, title: str, page: QWidget) -> None:
        self._pages[name] = page
        area = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        area.setWidget(page)
        self.addTab(area, title)

    def _project_opened(self) -> None:
        self.results.refresh()
        self.open("results" if self.results.current else "network")

    def _page_opened(self) -> None:
        """Give the map's clicks to the open page if it answers clicks, and otherwise give them back to QGIS."""
        name = list(self._pages)[self.currentIndex()]
        for own, tool in self._tools.items():
            (tool.canvas().setMapTool if own == name else tool.canvas().unsetMapTool)(tool)
        if name in self._tools and self._chosen.choice.has_network(self._chosen.project):
            self._session.prepare()
        self.show_marks(True)

    def open(self, name: str) -> None:
        self.setCurrentIndex(list(self._pages).index(name))

    def show_run(self, run_id: str) -> None:
        """Open the results of a run that has ended. While it goes on, the page with its Cancel button stays."""
        self.results.refresh(run_id)
        page = self.currentWidget().widget()
        if page in (self.network, self.plan) and not page.running.is_running:
            self.open("results")

    def show_marks(self, is_shown: bool) -> None:
        """Show or hide the marks on the map. Only those of the open page are ever shown."""
        for page in (self.shut_off, self.junction):
            page.marks.set_visible(is_shown and self.currentWidget().widget() is page)

    def stop(self) -> None:
        self.network.running.stop()
        self.plan.running.stop()
        self.network.meanings.close_down()
        self.results.close_down()
        for page in (self.shut_off, self.junction):
            page.close_down()
        self._session.forget()
