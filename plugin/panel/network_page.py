"""The Network page, where the user chooses the network and the main settings, and starts an assessment."""

from __future__ import annotations

import os
import textwrap
from functools import partial, reduce
from operator import or_
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayerProxyModel, QgsVectorLayer
from qgis.gui import (
    QgisInterface,
    QgsCollapsibleGroupBoxBasic,
    QgsFileWidget,
    QgsMapLayerComboBox,
    QgsProjectionSelectionWidget,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFormLayout, QRadioButton, QSizePolicy, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.catalogue import (
    AREAS,
    BREAKS_HELP,
    HYDRANTS_HELP,
    LINES,
    MATCHES_HELP,
    NETWORK_LAYERS,
    POINTS,
    REGISTER_HELP,
    TABLE,
)
from ...algorithms.shared.dialogs.choice import BESIDE_A_FILE
from ..chosen import Chosen
from ..dialogs import open_dialog
from ..folders import new_file
from .assumptions import AssumptionsDialog, state_of
from .meanings import MeaningsButton
from .running import Running, into_new_file
from .session import Session
from .setting_boxes import SettingBox
from .widgets import Notice, button, column, label, row

_FILTER = QgsMapLayerProxyModel.Filter
_FILTERS = {
    POINTS: _FILTER.PointLayer,
    LINES: _FILTER.LineLayer,
    AREAS: _FILTER.PolygonLayer,
    TABLE: _FILTER.NoGeometry,
}
# parameter: (label, help, geometry types)
LAYER_BOXES = {
    **{name.upper(): about[:3] for name, about in NETWORK_LAYERS.items() if name != "operations"},
    "CUSTOMERS": (
        "Customers",
        "Your customers or service connections. Each is served by the pipe in its field pipe_id, or else by the "
        "nearest distribution main or service.",
        [POINTS, AREAS],
    ),
    "HYDRANTS": ("Hydrants", HYDRANTS_HELP, [POINTS]),
    "BREAKS": ("Break records", BREAKS_HELP, [POINTS, TABLE]),
    "REGISTER": ("Register", REGISTER_HELP, [LINES]),
    "MATCHES": ("Table of matches", MATCHES_HELP, [TABLE]),
}
_LABEL_LETTERS = 20  # on one line, so that the boxes have room
MAIN_SETTINGS = ("units", "preset")
MORE_SETTINGS = (
    *("total_demand", "start_year", "start_hour", "snap_m", "source_snap_m", "valve_snap_m"),
    *("diameter_unit", "length_unit", "flow_unit", "headloss"),
)


def _narrow(widget: QWidget) -> QWidget:
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    widget.setMinimumWidth(100)
    return widget


class NetworkPage(QWidget):
    def __init__(self, iface: QgisInterface, chosen: Chosen, session: Session) -> None:
        super().__init__()
        self._iface = iface
        self._chosen = chosen
        self._is_refreshing = False
        self.by_layers = QRadioButton(tr("Layers"))
        self.by_file = QRadioButton(tr("EPANET file"))
        self.by_file.toggled.connect(lambda is_on: self._change(uses_file=is_on))
        self.find = button(
            tr("Find layers"), self._find, tr("Look for a network among the project's layers, and fill in the boxes.")
        )
        self.draw = button(
            tr("Import as layers"), self._import, tr("Turn the file into layers that you can see and edit.")
        )
        self.notice = Notice()
        self._form = QFormLayout(verticalSpacing=3)
        self._add_file_rows()
        self.boxes = {name: self._add_layer_row(name) for name in LAYER_BOXES}
        more = QgsCollapsibleGroupBoxBasic(tr("More settings"))
        more.setLayout(QFormLayout(verticalSpacing=3, rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapAllRows))
        self.settings = {name: SettingBox(name, chosen) for name in ("model_valves", *MAIN_SETTINGS, *MORE_SETTINGS)}
        for name, box in self.settings.items():
            if name in MORE_SETTINGS:
                more.layout().addRow(box.label, box.widget)
            else:
                self._form.addRow(textwrap.fill(box.label, _LABEL_LETTERS), box.widget)
        more.setCollapsed(True)
        self.assumptions: AssumptionsDialog | None = None
        self.edit = button(
            tr("Edit assumptions…"),
            self.edit_assumptions,
            tr("See and change the repair times, the break rates and the other assumptions, or load them from a file."),
        )
        self._form.addRow("", _narrow(self.edit))
        self._overrides = label()
        self._form.addRow(self._overrides)

        self.assess = button(
            tr("Assess"), self._assess, tr("Calculate minutes without water, risk and the other results.")
        )
        self.assess.setStyleSheet("font-weight:bold")
        self.running = Running(chosen)
        self._others = [
            button(tr("All options…"), partial(open_dialog, iface, "mainstay:assess", {})),
            button(
                tr("Check the network"),
                self._check,
                tr("Find gaps between pipes and bad values, and mark them on the map."),
            ),
        ]
        self.meanings = MeaningsButton(chosen, session, self.running.notice.say)
        top = row(self.by_layers, self.by_file, self.find, self.draw)
        self.match = button(
            tr("Review the match…"),
            partial(open_dialog, iface, "mainstay:match_model", {}),
            tr("Draw the pipes that have no match or a doubtful one, and get the table of matches to correct."),
        )
        options, check = self._others
        actions = column(row(self.assess, options), row(_narrow(check), _narrow(self.meanings)), self.match)
        self.setLayout(column(top, self.notice, self._form, actions, self.running, more))
        self.layout().addStretch()
        chosen.changed.connect(self.refresh)
        self.refresh()

    def _add_file_rows(self) -> None:
        self.file = QgsFileWidget()
        self.file.setFilter("EPANET (*.inp *.INP);;* (*)")
        self.file.fileChanged.connect(self._file_picked)
        self.crs = QgsProjectionSelectionWidget()
        self.crs.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.crs.setNotSetText(tr("none"))
        self.crs.crsChanged.connect(lambda crs: self._change(crs=crs.authid() or crs.toWkt()))
        self._form.addRow(tr("File"), _narrow(self.file))
        self._form.addRow(tr("CRS of the file"), _narrow(self.crs))

    def _add_layer_row(self, name: str) -> QgsMapLayerComboBox:
        """Add the box for one layer. Only the user's own pick counts, as it also changes when layers come and go."""
        title, text, types = LAYER_BOXES[name]
        box = QgsMapLayerComboBox(toolTip=tr(text), focusPolicy=Qt.FocusPolicy.StrongFocus)
        box.setFilters(reduce(or_, (_FILTERS[kind] for kind in types)))
        box.setAllowEmptyLayer(True)
        box.wheelEvent = lambda event: event.ignore()
        box.activated.connect(lambda _: self._pick(name, box.currentLayer()))
        for signal in (box.model().rowsInserted, box.model().rowsRemoved):
            signal.connect(self._show_layers, Qt.ConnectionType.QueuedConnection)
        self._form.addRow(tr(title), _narrow(box))
        return box

    def _change(self, **changes: object) -> None:
        if not self._is_refreshing:
            self.notice.say("")
            self._chosen.change(**changes)

    def _file_picked(self, path: str) -> None:
        """Take another file, and drop the CRS of the file before it. A CRS that was set before any file stays."""
        before = self._chosen.choice
        # While a path is being typed, it names no file yet.
        was_a_file = before.inp.lower().endswith(".inp") or os.path.isfile(before.inp)
        drops_crs = bool(before.crs) and was_a_file and before.inp != path.strip()
        self._change(inp=path.strip(), crs="" if drops_crs else before.crs)
        if drops_crs:
            self.notice.say(
                tr("The CRS belonged to the previous file, so it was cleared. Choose the CRS of this file.")
            )

    def _pick(self, name: str, layer: QgsVectorLayer | None) -> None:
        others = {own: key for own, key in self._chosen.choice.layers.items() if own != name}
        self._change(layers=others if layer is None else {**others, name: layer.id()})

    def _show_layers(self) -> None:
        for name, box in self.boxes.items():
            box.setLayer(self._chosen.project.mapLayer(self._chosen.choice.layers.get(name, "")))

    def _show_row(self, widget: QWidget, is_shown: bool) -> None:
        widget.setVisible(is_shown)
        self._form.labelForField(widget).setVisible(is_shown)

    def refresh(self) -> None:
        choice = self._chosen.choice
        self._is_refreshing = True
        (self.by_file if choice.uses_file else self.by_layers).setChecked(True)
        if self.file.filePath().strip() != choice.inp:
            self.file.setFilePath(choice.inp)
        # Without this, the list would go on offering the CRS of the previous file.
        self.crs.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CurrentCrs, bool(choice.crs))
        self.crs.setCrs(QgsCoordinateReferenceSystem(choice.crs))
        self._is_refreshing = False
        self._show_layers()
        for widget in (self.file, self.crs):
            self._show_row(widget, choice.uses_file)
        for name, box in self.boxes.items():
            self._show_row(box, name in BESIDE_A_FILE or not choice.uses_file)
        has_register = "REGISTER" in self._chosen.layers()
        self._show_row(self.boxes["MATCHES"], has_register)
        self.match.setVisible(has_register)
        for setting in self.settings.values():
            setting.refresh()
        self._overrides.setText(state_of(self._chosen))
        self._overrides.setVisible(bool(self._overrides.text()))
        self.find.setVisible(not choice.uses_file)
        self.draw.setVisible(choice.uses_file)
        for action in (self.assess, self.draw, self.meanings, *self._others):
            action.setEnabled(choice.has_network(self._chosen.project))

    def edit_assumptions(self, of_costs: bool = False) -> None:
        self.assumptions = self.assumptions or AssumptionsDialog(self._chosen, self)
        self.assumptions.refresh()
        self.assumptions.tabs.setCurrentIndex(int(of_costs))
        self.assumptions.show()
        self.assumptions.raise_()

    def _find(self) -> None:
        is_found = self._chosen.suggest()
        self.notice.say(
            tr(
                "These layers are guesses, so check them. For another network, choose its pipes and "
                "click Find layers again."
            )
            if is_found
            else tr("No layer of pipes was found. Add one to the project, or choose an EPANET file.")
        )

    def _assess(self) -> None:
        sinks = ("junctions", "pipes", "equipment", "backfeed")
        self.running.start("assess", into_new_file(self._chosen.project, "Assessment", sinks))

    def _check(self) -> None:
        self.running.start("check", into_new_file(self._chosen.project, "Check", ("problems",)))

    def _import(self) -> None:
        def take(layers: dict[str, QgsVectorLayer]) -> None:
            self._chosen.take_layers({**self._chosen.layers(), **layers})

        path = new_file(self._chosen.project, Path(self._chosen.choice.inp).stem, ".gpkg")
        self.running.start("import_inp", {"OUTPUT": str(path)}, take)
