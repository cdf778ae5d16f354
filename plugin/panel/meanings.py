"""The dialog that shows how the kinds and the states in the layers were read, and lets the user correct that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from html import escape

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ...algorithms.shared.compat import tr
from ...engine.catalogue.kinds import CHOICES
from ...engine.network.attributes.codes import codes_of
from ...engine.network.attributes.values import letters, plain
from ...engine.network.model import Network, ValueRead
from ...engine.settings import Settings
from ..chosen import Chosen
from .jobs import Job
from .session import Session
from .widgets import column, label

_VOCABULARY_OF_LAYER = {"pipes": "pipe_kind", "register": "pipe_kind", "isolation_valves": "valve_kind"}
_MOST_VALUES = 100  # a field with more holds no kinds


def _key(layer: str, field: str, value: str) -> tuple[str, str, str]:
    return letters(layer), letters(field), plain(value)


class MeaningsDialog(QDialog):
    """A row for each distinct value, with a box for what it is read as. `rows` gives the new MEANINGS."""

    def __init__(self, network: Network, settings: Settings, parent: QWidget) -> None:
        super().__init__(parent, windowTitle=tr("Meanings of values"))
        self._frames = dict(network.frames)
        if network.register is not None:
            self._frames["register"] = network.assets.frames["pipes"]
        self._settings = settings
        self.boxes: dict[ValueRead, QComboBox] = {}
        self.table = QTableWidget(0, 5, showGrid=False, wordWrap=False)
        self.table.setHorizontalHeaderLabels([tr("Layer"), tr("Field"), tr("Value"), tr("Features"), tr("Read as")])
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setStretchLastSection(True)
        self._add_rows(network.values_read)
        self.other_field = QComboBox()
        self._offer_other_fields()
        self.other_field.activated.connect(self._add_field)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        hint = tr(
            "This is how Mainstay reads the kinds and the states in your layers. Correct any that is wrong. A value "
            "that is not known changes nothing. Your choices are saved in the project, and your layers do not change."
        )
        self.setLayout(column(label(hint), self.table, self.other_field, buttons))
        self.resize(self.fontMetrics().averageCharWidth() * 110, self.fontMetrics().height() * 36)

    def _layer_name(self, layer: str) -> str:
        return str(self._frames[layer].attrs.get("name", layer))

    def _add_rows(self, values_read: Sequence[ValueRead]) -> None:
        for read in values_read:
            place = self.table.rowCount()
            self.table.insertRow(place)
            for side, text in enumerate((self._layer_name(read.layer), read.field, read.value, f"{read.features:,}")):
                item = QTableWidgetItem(text)
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                item.setToolTip(f"<p>{escape(text)}</p>")
                self.table.setItem(place, side, item)
            self.table.setCellWidget(place, 4, self._box(read))
        self.table.resizeColumnsToContents()

    def _box(self, read: ValueRead) -> QComboBox:
        """Make the box of one value. Its first entry leaves the value to Mainstay."""
        box = self.boxes[read] = QComboBox(focusPolicy=Qt.FocusPolicy.StrongFocus)
        box.wheelEvent = lambda event: event.ignore()  # scrolling the table must not change a meaning
        if read.is_own:
            box.addItem(tr("(let Mainstay decide)"), "")
        else:
            box.addItem(tr(read.meaning) if read.meaning else tr("(not known)"), "")
        for word in CHOICES[read.vocabulary]:
            if read.is_own or word != read.meaning:
                box.addItem(tr(word), word)
        box.setCurrentIndex(max(box.findData(read.meaning), 0) if read.is_own else 0)
        return box

    def _offer_other_fields(self) -> None:
        self.other_field.addItem(tr("Another field gives the kind…"))
        listed = {(read.layer, read.field) for read in self.boxes}
        for layer in (layer for layer in _VOCABULARY_OF_LAYER if layer in self._frames):
            frame = self._frames[layer]
            for field in frame.columns.unique():
                is_offered = (layer, field) not in listed and frame[field].dtype.name != "geometry"
                if is_offered and 0 < frame[field].nunique() <= _MOST_VALUES:
                    self.other_field.addItem(f"{self._layer_name(layer)}: {field}", [layer, field])

    def _add_field(self, place: int) -> None:
        if not place:
            return
        layer, field = self.other_field.itemData(place)
        self.other_field.setCurrentIndex(0)
        self.other_field.removeItem(place)
        frame = self._frames[layer]
        shown = Counter(map(codes_of(frame, layer, field, self._settings).shown, frame[field].dropna()))
        vocabulary = _VOCABULARY_OF_LAYER[layer]
        counts = [(value, count) for value, count in shown.most_common() if value]
        self._add_rows([ValueRead(layer, field, value, count, "", vocabulary, False) for value, count in counts])
        self.table.scrollToBottom()

    def rows(self) -> list[list[str]]:
        """Return the user's meanings. An earlier one for a value that is not listed is kept."""
        listed = {_key(read.layer, read.field, read.value) for read in self.boxes}
        kept = [list(row) for row in self._settings.meanings if _key(*row[:3]) not in listed]
        chosen = [[read.layer, read.field, read.value, box.currentData()] for read, box in self.boxes.items()]
        return [*kept, *(row for row in chosen if row[3])]


class MeaningsButton(QPushButton):
    """The button that reads the chosen network in the background, and then opens the dialog."""

    def __init__(self, chosen: Chosen, session: Session, say: Callable[[str], None]) -> None:
        super().__init__(tr("Meanings of values…"))
        self.setToolTip(tr("See which pipes count as services and which valves can shut a main, and correct that."))
        self._chosen = chosen
        self._session = session
        self._say = say
        self.job: Job | None = None
        self.dialog: MeaningsDialog | None = None
        self.clicked.connect(self._read)
        chosen.opened.connect(self.close_down)

    def close_down(self) -> None:
        if self.job is not None:
            self.job.cancel()
        if self.dialog is not None:
            self.dialog.reject()
            self.dialog.deleteLater()
        self.job = self.dialog = None

    def _read(self) -> None:
        self.close_down()
        self._say(tr("Reading the layers…"))
        job = self.job = Job()
        job.answered.connect(self._open)
        job.ended.connect(self._say)
        self._session.start(job, "shut_off", lambda built, settings: job.answer((built.network, settings)))

    def _open(self, answer: tuple[Network, Settings]) -> None:
        dialog = self.dialog = MeaningsDialog(*answer, self)
        dialog.accepted.connect(lambda: self._store(dialog.rows()))
        dialog.open()

    def _store(self, rows: list[list[str]]) -> None:
        """Store the rows as the list of cells that a Processing dialog takes."""
        others = {name: value for name, value in self._chosen.choice.settings.items() if name != "MEANINGS"}
        cells = [cell for row in rows for cell in row]
        self._chosen.change(settings={**others, "MEANINGS": cells} if cells else others)
