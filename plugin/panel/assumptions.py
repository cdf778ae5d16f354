"""The window in which the user edits the assumptions, and saves or loads them as a file."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from html import escape
from pathlib import Path

from qgis.PyQt.QtWidgets import QDialog, QFileDialog, QGridLayout, QLineEdit, QTabWidget, QWidget

from ... import engine
from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.assumptions import PARAMETERS, assumptions_in
from ...algorithms.shared.dialogs.settings import CSV_FILES
from ...engine.assumptions.files import as_table, read_assumptions
from ...engine.catalogue.presets import ASSUMPTIONS, COSTS, Assumption
from ...engine.errors import InputError
from ...engine.report.labels import in_labels
from ..chosen import Chosen
from .setting_boxes import SettingBox
from .widgets import Notice, button, column, label, row


def state_of(chosen: Chosen) -> str:
    """Say what overrides the preset: a file, and the values that were typed. A file that cannot be used is named."""
    settings = chosen.choice.settings
    try:
        assumptions_in(chosen.parameters())
    except InputError as error:
        return in_labels(str(error))
    path = settings.get("ASSUMPTIONS")
    typed = sum(name in settings for name in PARAMETERS)
    parts = [
        tr("The file '{}' is used.").format(Path(path).name) if path else "",
        tr("Assumptions that you have typed: {}.").format(typed) if typed else "",
    ]
    return " ".join(filter(None, parts))


class AssumptionsDialog(QDialog):
    """A row for each assumption, with its value and its source. A change takes effect at once."""

    def __init__(self, chosen: Chosen, parent: QWidget) -> None:
        super().__init__(parent, windowTitle=tr("Assumptions"))
        self._chosen = chosen
        self.notice = Notice()
        self._state = label()
        self.boxes = {name: SettingBox(name, chosen, self.notice.say) for name in ("preset", *ASSUMPTIONS)}
        self.sources = {name: QLineEdit(placeholderText=tr("Where does this value come from?")) for name in ASSUMPTIONS}
        self._shown: dict[str, Assumption] = {}
        self.tabs = QTabWidget()
        self.tabs.addTab(self._page([name for name in self.boxes if name not in COSTS]), tr("Outages"))
        self.tabs.addTab(self._page(COSTS), tr("Costs and budget"))
        buttons = [
            button(tr("Load…"), lambda: self._ask(QFileDialog.AcceptMode.AcceptOpen, self.load)),
            button(tr("Save as…"), lambda: self._ask(QFileDialog.AcceptMode.AcceptSave, self.save)),
            button(
                tr("Reset"), lambda: self._use_file(None), tr("Go back to the preset, without a file or own values.")
            ),
            button(tr("Close"), self.close),
        ]
        for each in buttons:
            each.setAutoDefault(False)  # Enter ends the typing of a value
        actions = row(*buttons)
        actions.insertStretch(3)
        hint = tr(
            "The panel, the dialogs and the models use these values. They are saved with the project. Save them as a "
            "file to keep your sources, or to use them in other projects and in scripts."
        )
        self.setLayout(column(label(hint), self.tabs, self._state, self.notice, actions))
        self.resize(self.fontMetrics().averageCharWidth() * 165, self.sizeHint().height())
        chosen.changed.connect(self.refresh)
        self.refresh()

    def _page(self, names: Sequence[str]) -> QWidget:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setVerticalSpacing(3)
        for side, title in enumerate((tr("Assumption"), tr("Value"), tr("Source"))):
            grid.addWidget(label(title, bold=True), 0, side)
            grid.setColumnStretch(side, (0, 4, 5)[side])
        for place, name in enumerate(names, 1):
            box = self.boxes[name]
            title = label(box.label)
            title.setWordWrap(False)
            title.setMinimumWidth(0)
            grid.addWidget(title, place, 0)
            grid.addWidget(box.widget, place, 1)
            if name in self.sources:
                grid.addWidget(self.sources[name], place, 2)
        grid.setRowStretch(len(names) + 1, 1)
        return page

    def _assumptions(self) -> list[Assumption]:
        try:
            return assumptions_in(self._chosen.parameters())
        except InputError:
            return []

    def refresh(self) -> None:
        for box in self.boxes.values():
            box.refresh()
        for assumption in self._assumptions():
            if self._shown.get(assumption.name) != assumption:  # a source that is being typed stays
                self._shown[assumption.name] = assumption
                source = self.sources[assumption.name]
                source.setText(assumption.source)
                source.setToolTip(f"<p>{escape(assumption.source)}</p>")
                source.setCursorPosition(0)
        self._state.setText(state_of(self._chosen))

    def _ask(self, mode: QFileDialog.AcceptMode, action: Callable[[Path], None]) -> None:
        dialog = QFileDialog(self, filter=CSV_FILES, defaultSuffix="csv")
        dialog.setAcceptMode(mode)
        dialog.setDirectory(self._chosen.project.homePath() or str(Path.home()))
        dialog.selectFile(self._chosen.choice.settings.get("ASSUMPTIONS", "assumptions.csv"))
        if dialog.exec():
            action(Path(dialog.selectedFiles()[0]))

    def _use_file(self, path: Path | None, kept: Collection[str] = ()) -> None:
        """Use this file, or none, and drop the values that were typed, apart from those that are `kept`."""
        dropped = {*PARAMETERS, "ASSUMPTIONS"} - {name.upper() for name in kept}
        others = {name: value for name, value in self._chosen.choice.settings.items() if name not in dropped}
        self.notice.say("")
        self._chosen.change(settings={**others, "ASSUMPTIONS": str(path)} if path else others)
        self.refresh()  # the same file may have changed

    def load(self, path: Path) -> None:
        try:
            in_the_file = {assumption.name for assumption in read_assumptions(path)}
        except InputError as error:
            self.notice.say(in_labels(str(error)))
        else:
            self._use_file(path, kept=set(COSTS) - in_the_file)

    def save(self, path: Path) -> None:
        try:
            assumptions = assumptions_in(self._chosen.parameters())
            with_sources = [own._replace(source=self.sources[own.name].text()) for own in assumptions]
            engine.write_csv(as_table(with_sources), path)
        except InputError as error:
            self.notice.say(in_labels(str(error)))
        else:
            self._use_file(path)
