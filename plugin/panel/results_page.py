"""The Results page: one click for each of a run's maps, and tabs with its summary and its ranked lists."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path

from qgis.core import QgsApplication, QgsVectorLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QMenu, QPushButton, QSizePolicy, QTabWidget, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.maps.messages import StoredMessage
from ...algorithms.shared.maps.runs import part_of
from ...engine.catalogue.display import short_name
from ...engine.catalogue.fields import CHANGED, FIELDS
from ...engine.catalogue.messages.note import Rank
from ..chosen import Chosen
from ..dialogs import open_dialog
from ..grouping import bring_into_sight
from ..results import Results, is_line, results_in
from .messages import Messages, Selection, in_input_layers, in_result_layers
from .ranked_list import RankedList
from .run_summary import RunSummary
from .widgets import Notice, button, column, emptied, label, row

_ROWS = 2  # of buttons; the other measures are in a menu
_ROW_LETTERS = 42
BUTTON_NAMES = {
    **{"off_min": "Minutes", "imp_hyd": "Importance", "imp_birn": "Cut off", "reach": "Reach", "off_n": "How often"},
    **{"lost_m3": "Per break", "cust_off": "Customers", "plan_year": "Year", "plan_cost": "Cost", "benefit": "Benefit"},
    **{"rate_after": "New rate", "save_m3y": "Exercising", "stuck_m3y": "If stuck", "grace_h": "Time left"},
    **{"due_year": "Due", "risk_score": "Matrix", "last_h": "Hours left", "shut_state": "Effect"},
    **{"fire_ok": "Pass or fail", "fire_lps": "Fire flow", "fire_hours": "Hours lost", "fire_off": "Mains"},
}


def _button_name(field: str) -> str:
    if field in CHANGED:
        return f"Δ {_button_name(CHANGED[field])}"
    return tr(BUTTON_NAMES.get(field) or short_name(field))


def _a_row(fields: list[str]) -> int:
    """Return the largest number of buttons in a row that leaves each one room for its name."""
    fitting = (
        count
        for count in (4, 3, 2)
        if all(len(_button_name(field)) * count <= _ROW_LETTERS for field in fields[: _ROWS * count - 1])
    )
    return next(fitting, 1)


def _list_title(layer: QgsVectorLayer | None, of_lines: bool) -> str:
    part = None if layer is None else part_of(layer)
    if layer is not None and part is not None and part.role not in ("pipes", "junctions", "features"):
        return layer.name().replace("&", "&&")
    return tr("Pipes") if of_lines else tr("Junctions")


class ResultsPage(QWidget):
    def __init__(self, iface: QgisInterface, chosen: Chosen) -> None:
        super().__init__()
        self._iface = iface
        self._chosen = chosen
        self._units = chosen.units
        self._all: list[Results] = []
        self.current: Results | None = None
        self.runs = QComboBox()
        self.runs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.runs.activated.connect(self._run_picked)
        self.notice = Notice()
        self.lead = label(bold=True, larger=1.1)
        self._switches = QGridLayout(spacing=2)
        self.buttons: dict[str, QPushButton] = {}
        self.messages = Messages(iface.mapCanvas(), self._selection_of, scrolls=False)
        self.summary = RunSummary(self.messages)
        self.pipes = RankedList(iface, self.messages.marks)
        self.junctions = RankedList(iface, self.messages.marks)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.summary, tr("Summary"))
        self.tabs.addTab(self.pipes, tr("Pipes"))
        self.tabs.addTab(self.junctions, tr("Junctions"))
        self.report = button(tr("Open the report"), self._open_report)
        self.sheets = button(tr("Map sheets…"), self._open_sheets)
        self.setLayout(column(self.runs, self.notice, self.lead, self._switches))
        self.layout().addWidget(self.tabs, 100)
        self.layout().addLayout(row(self.report, self.sheets))
        self.layout().addStretch(1)

        self._timer = QTimer(self, singleShot=True, interval=100, timeout=self._layers_changed)
        finished = QgsApplication.taskManager().allTasksFinished  # a write-back adds no layer
        self._news = (chosen.project.layersAdded, chosen.project.layersRemoved, finished)
        for signal in self._news:
            signal.connect(self._soon)
        chosen.edited.connect(self._say_if_stale)
        chosen.changed.connect(self._units_changed)

    def close_down(self) -> None:
        self._timer.stop()
        self.messages.close_down()
        for signal in self._news:
            signal.disconnect(self._soon)

    def showEvent(self, event: object) -> None:
        self._soon()

    def hideEvent(self, event: object) -> None:
        self.messages.marks.unmark()

    def _soon(self) -> None:
        self._timer.start()

    def _layers_changed(self) -> None:
        if [found.layer_ids for found in results_in(self._chosen.project)] != [found.layer_ids for found in self._all]:
            self.refresh()

    def _units_changed(self) -> None:
        if self._units != self._chosen.units:
            self._units = self._chosen.units
            if self.current is not None:
                self.current.show(self.current.shown(), self._units)
            self.refresh()

    def refresh(self, run_id: str | None = None) -> None:
        """Refresh the page, and show the run with this id, or else the run that is on the map.

        The id "" means the result layers that belong to no run.
        """
        earlier = self.current.run if self.current else None
        self._all = results_in(self._chosen.project)
        wanted = [found for found in self._all if (found.run.id if found.run else "") == run_id]
        self.current = next(iter([*wanted, *(found for found in self._all if found.shown()), *self._all]), None)
        self.runs.clear()
        self.runs.addItems(found.run.name if found.run else tr("Results in other layers") for found in self._all)
        self.runs.setCurrentIndex(self._all.index(self.current) if self.current else -1)
        for part in (self.runs, self.tabs, self.report, self.sheets):
            part.setVisible(self.current is not None)
        self._show_figures()
        self._show_switches()
        run = self.current.run if self.current else None
        is_another_run = run is not None and (earlier is None or earlier.id != run.id)
        is_a_check = run is not None and run.analysis == "check"
        if is_another_run and not is_a_check:  # its warnings come before its lists
            self.tabs.setCurrentWidget(self.summary)
        elif is_another_run or self.tabs.currentWidget() is not self.summary:
            self._open_list()

    def _say_if_stale(self) -> None:
        results = self.current
        if results is None or results.run is None:
            self.notice.say("")
        elif not results.run.is_fresh and results.was_temporary:
            self.notice.say(tr("This run's layers were temporary, and were not saved. Run it again."))
        elif results.run.id in self._chosen.stale_runs():
            self.notice.say(tr("Out of date: the network was edited after this run. Run it again."))
        else:
            self.notice.say("")

    def _selection_of(self, message: StoredMessage) -> Selection:
        """Return the features that a message is about, in the result layers and in the user's own.

        An edit, or opening the project again, can renumber a layer's features. Only a GeoPackage is sure to keep them.
        """
        if self.current is None or self.current.run is None:
            return {}
        run = self.current.run
        is_unchanged = run.is_fresh and run.id not in self._chosen.stale_runs()
        of_inputs = in_input_layers(message, self._chosen.project)
        trusted = {layer: ids for layer, ids in of_inputs.items() if is_unchanged or layer.storageType() == "GPKG"}
        return {**in_result_layers(message, self.current.layers), **trusted}

    def _show_figures(self) -> None:
        run = self.current.run if self.current else None
        nothing = "" if self.current else tr("No results yet. Choose the network, and click Assess.")
        self.lead.setText(run.summary[0] if run and run.summary else nothing)
        self.lead.setVisible(bool(self.lead.text()))
        self.report.setEnabled(self._report() is not None)
        self._say_if_stale()
        self.summary.fill(run, self._units)
        has_warning = run is not None and any(message.rank is Rank.CHECK for message in run.messages)
        place = self.tabs.indexOf(self.summary)
        self.tabs.setTabIcon(place, QgsApplication.getThemeIcon("/mIconWarning.svg") if has_warning else QIcon())
        self.tabs.setTabEnabled(place, run is not None)

    def _show_switches(self) -> None:
        grid = emptied(self._switches)
        fields = list(self.current.measures()) if self.current else []
        self.buttons = {}
        a_row = _a_row(fields)
        most = _ROWS * a_row - 1
        for field in fields[:most]:
            hint = f"{tr(FIELDS[field].alias)}. {tr(FIELDS[field].meaning)}"
            self.buttons[field] = button(_button_name(field), partial(self.show_measure, field), hint)
            self.buttons[field].setCheckable(True)
        switches = list(self.buttons.values())
        if fields[most:]:
            switches.append(more := QPushButton(tr("More")))
            more.setMenu(QMenu(more))
            for field in fields[most:]:
                more.menu().addAction(tr(FIELDS[field].alias), partial(self.show_measure, field))
        for place, switch in enumerate(switches):
            switch.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            grid.addWidget(switch, *divmod(place, a_row))
            switch.setVisible(len(switches) > 1)
        self._show_lists()

    def _show_lists(self) -> None:
        """Fill the ranked lists. Each uses the measure on the map if it has that, or else its first measure."""
        shown = self.current.shown() if self.current else ""
        measures = self.current.measures() if self.current else {}
        for field, switch in self.buttons.items():
            switch.setChecked(field == shown)
        self.sheets.setEnabled(bool(measures))
        for layer in self.current.layers if self.current else ():
            if (part := part_of(layer)) and part.role == "remedies":
                measures["min_in_set"] = layer  # it has a list, but no map of its own
        for ranked, of_lines in ((self.pipes, True), (self.junctions, False)):
            own = {field: layer for field, layer in measures.items() if is_line(layer) == of_lines}
            field = shown if shown in own else next(iter(own), "")
            ranked.fill(own.get(field), field, self._units)
            self.tabs.setTabEnabled(self.tabs.indexOf(ranked), bool(own))
            self.tabs.setTabText(self.tabs.indexOf(ranked), _list_title(own.get(field), of_lines))

    def _open_list(self) -> None:
        """Open the list of the measure that is on the map."""
        layer = self.current.measures().get(self.current.shown()) if self.current else None
        if layer is not None:
            self.tabs.setCurrentWidget(self.pipes if is_line(layer) else self.junctions)

    def show_measure(self, field: str) -> None:
        self.messages.marks.unmark()
        for layer in self.current.layers if self.current else ():
            layer.removeSelection()  # its yellow would hide the classes
        self._say_if_stale()
        if self.current is not None and not self.current.show(field, self._units):
            self.notice.say(tr("{} has no values in these results.").format(tr(FIELDS[field].alias)))
        self._show_lists()
        self._open_list()

    def _run_picked(self, place: int) -> None:
        """Show the run that the user has picked. The map keeps its measure, so that two runs can be compared."""
        fields = [self.current.shown()] if self.current else []
        results = self._all[place]
        any(results.show(field, self._units) for field in (*fields, *results.measures()))
        bring_into_sight(self._iface.mapCanvas(), results.layers[0])
        self.refresh(results.run.id if results.run else "")

    def _report(self) -> Path | None:
        """Return the path of the run's report, or None if it is not found.

        The report is where it was written, or beside the layers if they were moved together.
        """
        if self.current is None or self.current.run is None or not self.current.run.report:
            return None
        written = Path(self.current.run.report)
        moved = [Path(layer.source().partition("|")[0]).parent / written.name for layer in self.current.layers]
        return next(
            (path for path in (written, *moved) if path.suffix.lower() == ".html" and os.path.isfile(path)), None
        )

    def _open_report(self) -> None:
        if path := self._report():
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))

    def _open_sheets(self) -> None:
        lines = filter(is_line, self.current.layers if self.current else [])
        pipes = self.pipes.layer or next(lines, None)  # pipes without a measure are still the backdrop
        layers = {"PIPES": pipes, "JUNCTIONS": self.junctions.layer}
        open_dialog(self._iface, "mainstay:map_sheets", layers)
