"""The part of the What if page in which the user names an event, and says what happens in it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QFormLayout,
    QLabel,
    QListWidget,
    QMessageBox,
    QSizePolicy,
    QWidget,
)

from ...algorithms.shared.compat import tr
from ..chosen import Chosen
from ..events import SETTINGS, Event, store_events, stored_events
from .setting_boxes import SettingBox
from .widgets import Notice, column, icon_button, row

_LIST_ROWS = 4


class EventEditor(QWidget):
    """An editor of the project's events. Every change is kept in the project at once."""

    changed = pyqtSignal()  # another event is shown, or something else happens in it
    renamed = pyqtSignal()

    def __init__(self, chosen: Chosen) -> None:
        super().__init__()
        self._chosen = chosen
        self.events: list[Event] = []
        self.place = 0  # of the event that is shown
        self.notice = Notice()
        self.names = QComboBox(editable=True, toolTip=tr("Pick a saved event, or type a name for this one."))
        self.names.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.names.setCompleter(None)
        self.names.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.names.activated.connect(self.show_event)
        self.names.lineEdit().textEdited.connect(self._rename)
        self.new = icon_button("symbologyAdd", lambda: self._add(Event("")), tr("Start an empty event."))
        self.copy = icon_button(
            "mActionEditCopy", lambda: self._add(self.current), tr("Start from a copy of this event.")
        )
        self.delete = icon_button("mActionDeleteSelected", self._delete, tr("Delete this event."))
        self.parts = QListWidget(selectionMode=QAbstractItemView.SelectionMode.ExtendedSelection)
        self.parts.setFixedHeight(_LIST_ROWS * (self.fontMetrics().height() + 4))
        self.remove = icon_button(
            "symbologyRemove", self._remove_picked, tr("Remove the selected rows from the event.")
        )
        self._form = QFormLayout(verticalSpacing=3)
        self.boxes = {name: SettingBox(name, self, self.notice.say) for name in SETTINGS}
        for box in self.boxes.values():
            self._form.addRow(box.label, box.widget)
        top = row(QLabel(tr("Event")), self.names, self.new, self.copy, self.delete)
        top.setStretch(1, 1)
        self.setLayout(column(top, self.notice, row(self.parts, self.remove), self._form))
        self.layout().setContentsMargins(0, 0, 0, 0)
        chosen.changed.connect(self._refresh)  # the units may have changed
        self.load()

    @property
    def current(self) -> Event:
        return self.events[self.place]

    @property
    def units(self) -> int:
        return self._chosen.units

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.current.settings

    def keep_settings(self, settings: dict[str, Any]) -> None:
        self.change(settings=settings)

    def load(self) -> None:
        """Show the first event of the open project."""
        stored = stored_events(self._chosen.project)
        newer = tr("This project has events of a newer Mainstay. They are left as they are, so new ones are not saved.")
        self.notice.say(newer if stored is None else "")
        self.events, self.place = stored or [Event(tr("Event {}").format(1))], 0
        self._refresh()

    def _store(self) -> None:
        store_events(self._chosen.project, self.events)

    def keep(self, **changes: Any) -> None:
        """Change the event that is shown, without a signal."""
        if (event := replace(self.current, **changes)) != self.current:
            self.events[self.place] = event
            self._store()

    def change(self, **changes: Any) -> None:
        self.keep(**changes)
        self.show_event(self.place)

    def show_event(self, place: int) -> None:
        self.place = place
        self._refresh()
        self.changed.emit()

    def _rename(self, name: str) -> None:
        self.keep(name=name)
        cursor = self.names.lineEdit().cursorPosition()
        self.names.setItemText(self.place, name)
        self.names.lineEdit().setCursorPosition(cursor)
        self.renamed.emit()

    def _add(self, like: Event) -> None:
        taken = {event.name for event in self.events}
        name = next(name for name in map(tr("Event {}").format, count(1)) if name not in taken)
        self.events.append(replace(like, name=name))
        self._store()
        self.show_event(len(self.events) - 1)

    def _delete(self) -> None:
        question = tr("Delete this event? That cannot be undone.")
        if (
            not self.current.is_empty
            and QMessageBox.question(self, "Mainstay", question) != QMessageBox.StandardButton.Yes
        ):
            return
        del self.events[self.place]
        self._store()
        self.events = self.events or [Event(tr("Event {}").format(1))]
        self.show_event(max(self.place - 1, 0))

    def toggle(self, part: str, names: Sequence[str]) -> None:
        """Add these names to the event's list `part`. If it has them all already, remove them."""
        present = getattr(self.current, part)
        if set(names) <= set(present):
            self.change(**{part: [name for name in present if name not in names]})
        else:
            self.change(**{part: list(dict.fromkeys([*present, *names]))})

    def _rows(self) -> list[tuple[str, str, str]]:
        """Return the words of each row of the list, the event's list that it is from, and its entry there."""
        event = self.current
        rows = [(name, "out", name) for name in event.out]
        rows += [(tr("fire at {}").format(name), "fire_at", name) for name in event.fire_at]
        return rows + [(tr("area {}").format(place + 1), "area", shape) for place, shape in enumerate(event.area)]

    def _remove_picked(self) -> None:
        picked = {index.row() for index in self.parts.selectedIndexes()}
        kept = [(part, entry) for place, (_, part, entry) in enumerate(self._rows()) if place not in picked]
        self.change(**{name: [entry for part, entry in kept if part == name] for name in ("out", "fire_at", "area")})

    def _refresh(self) -> None:
        event = self.current
        self.names.clear()
        self.names.addItems(own.name for own in self.events)
        self.names.setCurrentIndex(self.place)
        self.names.lineEdit().setCursorPosition(0)
        self.parts.clear()
        self.parts.addItems(words for words, _, _ in self._rows())
        for part in (self.parts, self.remove):
            part.setVisible(self.parts.count() > 0)
        is_power_cut = bool(event.settings.get("POWER_CUT"))
        matters = {"backup": is_power_cut, "only_plant": bool(event.area) and not is_power_cut}
        matters.update(dict.fromkeys(("fire_flow", "fire_h"), bool(event.fire_at)))
        for name, box in self.boxes.items():
            box.refresh()
            for part in (box.widget, self._form.labelForField(box.widget)):
                part.setVisible(matters.get(name, True))
