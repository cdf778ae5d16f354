"""The small widgets that the pages share. Each shows its text as plain text, never as HTML."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import pandas as pd
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QStandardItem, QStandardItemModel
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QTableView,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...algorithms.shared.compat import tr
from ...engine.report.columns import cell_text, heading

MOST_ROWS = 1000
_SORT = Qt.ItemDataRole.UserRole
_ROW = Qt.ItemDataRole.UserRole + 1
_NOTICE = "QFrame{background:#fff3d6;border-radius:3px} QLabel{color:#5c3a00}"


def label(text: str = "", bold: bool = False, larger: float = 1) -> QLabel:
    made = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    made.setText(text)
    made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    made.setMinimumWidth(1)  # or a long id would widen the dock
    font = made.font()
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * larger)
    made.setFont(font)
    return made


def button(text: str, action: Callable[[], object], hint: str = "") -> QPushButton:
    made = QPushButton(text, toolTip=hint)
    made.clicked.connect(lambda: action())
    return made


def icon_button(icon: str, action: Callable[[], object], hint: str) -> QToolButton:
    """Return a small button with one of QGIS's own icons."""
    made = QToolButton(icon=QgsApplication.getThemeIcon(f"/{icon}.svg"), toolTip=hint, accessibleName=hint)
    made.clicked.connect(lambda: action())
    return made


def _filled(layout: QBoxLayout, parts: Sequence[QWidget | QBoxLayout]) -> Any:
    for part in parts:
        (layout.addWidget if isinstance(part, QWidget) else layout.addLayout)(part)
    return layout


def row(*parts: QWidget | QBoxLayout) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts)


def column(*parts: QWidget | QBoxLayout) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts)


def emptied(grid: QGridLayout) -> QGridLayout:
    while grid.count():
        widget = grid.takeAt(0).widget()
        widget.hide()
        widget.deleteLater()
    return grid


def colour_key(entries: Sequence[tuple[str, str, str]]) -> str:
    """Return the HTML of a colour key. Each entry is a sign, a colour and some words, and must be our own text."""
    return " &nbsp; ".join(
        f'<span style="color:{colour}">{sign}</span>&nbsp;{words.replace(" ", "&nbsp;")}'
        for sign, colour, words in entries
    )


class Notice(QFrame):
    """A notice to the user, with an optional button. It is hidden while it has no text."""

    def __init__(self, action: QPushButton | None = None) -> None:
        super().__init__(styleSheet=_NOTICE)
        self.words = label()
        self._action = action
        self.setLayout(row(self.words, *filter(None, [action])))
        self.layout().setStretch(0, 1)
        self.layout().setContentsMargins(6, 4, 6, 4)
        self.hide()

    def say(self, text: str, with_action: bool = False) -> None:
        self.words.setText(text)
        if self._action is not None:
            self._action.setVisible(with_action)
        self.setVisible(bool(text))


class Busy(QWidget):
    """A widget that shows what is running in the background, its progress, and a Cancel button."""

    def __init__(self, cancel: Callable[[], object]) -> None:
        super().__init__()
        self.words = label()
        self._bar = QProgressBar(textVisible=False, maximumHeight=10)
        self.setLayout(row(column(self.words, self._bar), button(tr("Cancel"), cancel)))
        self.layout().setContentsMargins(0, 0, 0, 0)
        self.hide()

    def begin(self, text: str) -> None:
        self.words.setText(text)
        self._bar.setRange(0, 0)
        self.show()

    def advance(self, percent: float) -> None:
        self._bar.setRange(0, 100)
        self._bar.setValue(int(percent))


class Table(QTableView):
    """A table of a frame's rows, which can be sorted by value. Its signals give rows by their position in the frame."""

    picked = pyqtSignal(list)
    ticked = pyqtSignal(int, bool)

    def __init__(self) -> None:
        super().__init__(minimumHeight=130, showGrid=False, alternatingRowColors=True, wordWrap=False)
        self._model = QStandardItemModel(self)
        self._model.setSortRole(_SORT)
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.setStyleSheet("QTableView::item{padding:0 6px}")
        self.selectionModel().selectionChanged.connect(self._selected)
        self.pressed.connect(self._selected)  # a row that is selected already changes no selection
        self._model.itemChanged.connect(self._changed)

    def _selected(self) -> None:
        if rows := [index.data(_ROW) for index in self.selectionModel().selectedRows()]:
            self.picked.emit(rows)

    def _changed(self, item: QStandardItem) -> None:
        self.ticked.emit(item.data(_ROW), item.checkState() == Qt.CheckState.Checked)

    def fill(self, frame: pd.DataFrame, units: int, tick: str = "") -> None:
        """Show the frame's first MOST_ROWS rows, in its order. The column `tick` has check boxes."""
        self.setSortingEnabled(False)
        self._model.clear()
        self._model.setHorizontalHeaderLabels([heading(name, units, short=True) for name in frame])
        for place, values in enumerate(frame.head(MOST_ROWS).itertuples(index=False)):
            items = []
            for name, value in zip(frame, values):
                is_number = not isinstance(value, str) and not pd.isna(value)
                item = QStandardItem("" if name == tick else cell_text(name, value, units))
                item.setData(float(value) if is_number else value if isinstance(value, str) else None, _SORT)
                item.setData(place, _ROW)
                if name == tick:
                    item.setCheckable(True)
                    item.setCheckState(Qt.CheckState.Checked if value else Qt.CheckState.Unchecked)
                elif isinstance(value, str):
                    item.setToolTip(f"<p>{escape(item.text())}</p>")  # a long text does not fit the panel
                elif name != "must_close":
                    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                items.append(item)
            self._model.appendRow(items)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
        self.setSortingEnabled(True)
        self.resizeColumnsToContents()
