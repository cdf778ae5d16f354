"""The figures of two events side by side, on the What if page."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QSizePolicy, QWidget

from ...algorithms.shared.compat import tr
from ...engine.report.columns import cell_text, heading
from ..events import Event
from .widgets import Notice, column, emptied, label, row

if TYPE_CHECKING:
    from ...engine.results import Result


class SideBySide(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.others = QComboBox()
        self.others.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.notice = Notice()
        self.figures = QGridLayout(spacing=2)
        self.figures.setColumnStretch(0, 1)
        choice = row(label(tr("Compare with")), self.others)
        choice.setStretch(1, 1)
        self.setLayout(column(choice, self.notice, self.figures))
        self.layout().setContentsMargins(0, 0, 0, 0)

    def offer(self, events: Sequence[Event], shown: int) -> None:
        """List the events other than the one that is shown. The choice stays, if it is still among them."""
        chosen = self.others.currentText()
        self.others.clear()
        self.others.addItem(tr("no other event"))
        for place, event in enumerate(events):
            if place != shown and not event.is_empty:
                self.others.addItem(event.name, place)
        self.others.setCurrentIndex(max(self.others.findText(chosen), 0))
        self.setVisible(self.others.count() > 1)

    def fill(self, events: Sequence[tuple[str, Result]], units: int) -> None:
        """Show the name and the numbers of each event in a column. Without events, nothing is shown."""
        from ...engine.measures.events.table import figures_of

        grid = emptied(self.figures)
        columns = [(name, figures_of(result.numbers, result.tables["affected"])) for name, result in events]
        known = [key for key in (columns[0][1] if columns else ()) if any(own[key] is not None for _, own in columns)]
        for line, key in enumerate(known, 1):
            grid.addWidget(label(heading(key, units)), line, 0)
        for place, (name, figures) in enumerate(columns, 1):
            cells = [label(name, bold=True), *(label(cell_text(key, figures[key], units)) for key in known)]
            for line, cell in enumerate(cells):
                cell.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                cell.setMinimumWidth(11 * self.fontMetrics().averageCharWidth())
                grid.addWidget(cell, line, place)
