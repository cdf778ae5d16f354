"""The dock's pages."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from qgis.gui import QgisInterface, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import QFrame, QGridLayout, QScrollArea, QSizePolicy, QStackedWidget, QToolButton, QWidget

from ...algorithms.shared.compat import tr
from ..chosen import Chosen
from .fire_page import FirePage
from .junction_page import JunctionPage
from .network_page import NetworkPage
from .plan_page import PlanPage
from .remedies_page import RemediesPage
from .results_page import ResultsPage
from .session import Session
from .shut_off_page import ShutOffPage
from .what_if_page import WhatIfPage
from .widgets import column

_TABS_A_ROW = 4
_TAB = (
    "QToolButton{border:none;border-bottom:1px solid palette(mid);padding:4px}"
    "QToolButton:checked{border-bottom:3px solid palette(highlight);font-weight:bold}"
)


class Pages(QWidget):
    """The pages, under two rows of tabs. One row would be wider than the dock."""

    def __init__(self, iface: QgisInterface, chosen: Chosen, tools: Mapping[str, QgsMapToolEmitPoint]) -> None:
        super().__init__()
        self._session = Session(chosen, self)
        self.network = NetworkPage(iface, chosen, self._session)
        self.results = ResultsPage(iface, chosen)
        self.shut_off = ShutOffPage(tools["shut_off"], chosen, self._session)
        self.junction = JunctionPage(tools["causes"], chosen, self._session)
        self.what_if = WhatIfPage(iface, tools["what_if"], chosen, self._session)
        self.fire = FirePage(iface, chosen)
        edit_costs = partial(self.network.edit_assumptions, of_costs=True)
        self.plan = PlanPage(iface, chosen, edit_costs)
        self.remedies = RemediesPage(iface, tools["remedies"], chosen, self._session, edit_costs)
        self._asking = (self.shut_off, self.junction, self.what_if, self.remedies)
        self._running = (self.network, self.fire, self.plan, self.remedies)
        self.tabs: dict[str, QToolButton] = {}
        self._grid = QGridLayout(spacing=0)
        self._stack = QStackedWidget()
        self._add("network", tr("Network"), self.network)
        self._add("results", tr("Results"), self.results)
        self._add("shut_off", tr("Shut-off"), self.shut_off)
        self._add("causes", tr("Junction"), self.junction)
        self._add("what_if", tr("What if"), self.what_if)
        self._add("fire", tr("Fire flow"), self.fire)
        self._add("plan", tr("Plan"), self.plan)
        self._add("remedies", tr("Remedies"), self.remedies)
        self.setLayout(column(self._grid, self._stack))
        self.layout().setContentsMargins(0, 0, 0, 0)
        self._tools = tools
        self._chosen = chosen
        self._stack.currentChanged.connect(self._page_opened)
        chosen.opened.connect(self._project_opened)
        self._project_opened()
        chosen.suggest_if_empty()

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 56, 600)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 50, 200)

    def _add(self, name: str, title: str, page: QWidget) -> None:
        tab = QToolButton(text=title, checkable=True, autoExclusive=True, styleSheet=_TAB)
        tab.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        tab.clicked.connect(lambda: self.open(name))
        self._grid.addWidget(tab, *divmod(len(self.tabs), _TABS_A_ROW))
        self.tabs[name] = tab
        area = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        area.setWidget(page)
        self._stack.addWidget(area)

    @property
    def current(self) -> QWidget:
        return self._stack.currentWidget().widget()

    def _project_opened(self) -> None:
        self.results.refresh()
        self.open("results" if self.results.current else "network")

    def _page_opened(self, place: int) -> None:
        """Give the map's clicks to the open page if it answers clicks, and otherwise give them back to QGIS."""
        name = list(self.tabs)[place]
        for own, tool in self._tools.items():
            (tool.canvas().setMapTool if own == name else tool.canvas().unsetMapTool)(tool)
        if name in self._tools and self._chosen.choice.has_network(self._chosen.project):
            self._session.prepare()
        self.show_marks(True)

    def open(self, name: str) -> None:
        self.tabs[name].setChecked(True)
        self._stack.setCurrentIndex(list(self.tabs).index(name))

    def show_run(self, run_id: str) -> None:
        """Open the results of a run that has ended. While it goes on, the page with its Cancel button stays."""
        self.results.refresh(run_id)
        if self.current in self._running and not self.current.running.is_running:
            self.open("results")

    def show_marks(self, is_shown: bool) -> None:
        """Show or hide the marks on the map. Only those of the open page are ever shown."""
        for page in self._asking:
            page.marks.set_visible(is_shown and self.current is page)

    def stop(self) -> None:
        for page in self._running:
            page.running.stop()
        self.network.meanings.close_down()
        self.results.close_down()
        for asking in self._asking:
            asking.close_down()
        self._session.forget()
