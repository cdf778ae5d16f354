"""The summary of a run on the Results page: its headline figures, and its messages beneath them."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.maps.runs import Run
from ...engine.catalogue.messages.note import Rank
from ...engine.report.headline import Tile, headline
from .messages import Messages
from .widgets import column, emptied, label

_IN_THE_LEAD = ("MINUTES_LOST", "PROBLEMS")  # the page's first sentence gives these, so they need no tile


def _tiles(run: Run, units: int) -> list[Tile]:
    tiles = headline(run.numbers, run.caveats, units)
    if run.repair_h:
        tiles.append(Tile(f"{run.repair_h:g} h", tr("repair time, unless a pipe has its own time"), ""))
    is_first_told = run.summary and any(run.numbers.get(name) is not None for name in _IN_THE_LEAD)
    return tiles[1:] if is_first_told else tiles


class RunSummary(QScrollArea):
    def __init__(self, messages: Messages) -> None:
        super().__init__(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self._messages = messages
        self._figures = QGridLayout()
        self._figures.setVerticalSpacing(3)
        self._figures.setColumnStretch(1, 1)
        content = QWidget()
        content.setLayout(column(self._figures, messages))
        content.layout().setContentsMargins(4, 6, 4, 4)
        content.layout().addStretch(1)
        self.setWidget(content)

    def fill(self, run: Run | None, units: int) -> None:
        self._messages.say(run.messages if run else [], Rank.CHECK)
        grid = emptied(self._figures)
        for place, tile in enumerate(_tiles(run, units) if run else []):
            figure = label(tile.figure, bold=True)
            figure.setWordWrap(False)
            figure.setMinimumWidth(0)
            meaning = label(tr(tile.meaning) + (f"; {tile.caveat}" if tile.caveat else ""))
            meaning.setToolTip(f"<p>{tr(tile.explanation)}</p>" if tile.explanation else "")
            grid.addWidget(figure, place, 0)
            grid.addWidget(meaning, place, 1)
