"""The Plan page, where the user sets the budget and the surroundings, makes the renewal plan, and prints its jobs."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from functools import partial

from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFormLayout, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.catalogue import SURROUNDINGS_HELP
from ...algorithms.shared.maps.runs import is_stale, latest_results
from ..chosen import Chosen
from ..dialogs import open_dialog
from ..folders import new_file
from .layer_list import LayerList
from .running import Running, into_new_file
from .setting_boxes import SettingBox
from .widgets import Notice, button, column, label, row

SETTINGS = ("budget", "currency", "years", "start_year", "only_due")


class PlanPage(QWidget):
    def __init__(self, iface: QgisInterface, chosen: Chosen, edit_costs: Callable[[], object]) -> None:
        super().__init__()
        self._chosen = chosen
        self.notice = Notice()
        form = QFormLayout(verticalSpacing=3, rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapLongRows)
        self.settings = {name: SettingBox(name, chosen, self.notice.say) for name in SETTINGS}
        for name, box in self.settings.items():
            form.addRow(tr("First year") if name == "start_year" else box.label, box.widget)
        self.costs = button(tr("Edit costs…"), edit_costs, tr("See and change the prices and the discount rate."))
        form.addRow("", self.costs)
        self.surroundings = LayerList("SURROUNDINGS", chosen, tr(SURROUNDINGS_HELP))
        self.running = Running(chosen)
        self.plan = button(tr("Plan renewals"), self._plan, tr("Find what is due, and choose the jobs for the budget."))
        self.plan.setStyleSheet("font-weight:bold")
        self.sheets = button(
            tr("Job sheets"), self._print, tr("Print a page for each job of the latest plan, and write its workbook.")
        )
        self._others = [
            button(tr("All options…"), partial(open_dialog, iface, "mainstay:renewal_plan", {})),
            button(tr("Compare budgets…"), partial(open_dialog, iface, "mainstay:budget_outlook", {})),
        ]
        self.saved = label()
        hint = label(tr("The network and its break records are those of the page Network."))
        title = label(tr("Surroundings, such as railways, main roads, rivers and hospitals"))
        actions = column(row(self.plan, self._others[0]), row(self.sheets, self._others[1]))
        self.setLayout(column(hint, form, self.notice, title, self.surroundings, actions, self.running, self.saved))
        self.layout().addStretch()
        chosen.changed.connect(self.refresh)
        for signal in (chosen.project.layersAdded, chosen.project.layersRemoved):
            signal.connect(self.refresh, Qt.ConnectionType.QueuedConnection)
        self.refresh()

    def refresh(self, *_: object) -> None:
        for box in self.settings.values():
            box.refresh()
        has_network = self._chosen.choice.has_network(self._chosen.project)
        for action in (self.plan, *self._others):
            action.setEnabled(has_network)
        self.sheets.setEnabled(has_network and "jobs" in latest_results(self._chosen.project))

    def _plan(self) -> None:
        """Make the plan. Without a first year it starts next year, and the panel keeps that for the dialogs too."""
        self._chosen.change(settings={"START_YEAR": datetime.date.today().year + 1, **self._chosen.choice.settings})
        self.saved.clear()
        self.running.start(
            "renewal_plan", into_new_file(self._chosen.project, "Renewal plan", ("pipes", "jobs", "equipment"))
        )

    def _print(self) -> None:
        project = self._chosen.project
        jobs = latest_results(project).get("jobs")
        if jobs is None:
            return
        path = new_file(project, "Job sheets", ".pdf", ".xlsx")
        workbook = path.with_suffix(".xlsx")

        def show(_: object) -> None:
            stale = tr("The network has changed since the plan was made.") if is_stale(jobs, project) else ""
            self.saved.setText(f"{tr('Saved {} and {}.').format(path, workbook.name)} {stale}".strip())
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))

        self.running.start("job_sheets", {"JOBS": jobs.id(), "OUTPUT": str(path), "SCHEDULE": str(workbook)}, show)
