"""The input boxes of the panel's settings. Each shows the user's units, and stores the parameter's metric value."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, Protocol

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSizePolicy, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.assumptions import PARAMETERS, is_same, values_to_show
from ...engine.catalogue.display import PRESSURE, Shown, shown
from ...engine.catalogue.settings.values import checked
from ...engine.errors import InputError
from ...engine.report.labels import in_labels
from ...engine.settings import DEFAULTS, SPECS

_PRESSURES = ("required_pressure", "minimum_pressure", "off_pressure", "backfeed_rise_m", "fire_pressure")
_DECIMALS = {
    "break_rate": 3,
    "new_rate": 3,
    "pump_availability": 4,
    "valve_failure": 3,
    "shut_off_share": 3,
    "budget": 0,
}


def label_and_unit(name: str) -> tuple[str, str]:
    """Return the label of a setting without the unit at its end, and that unit. The box shows the unit itself."""
    label = SPECS[name].label
    found = re.fullmatch(r"(.*) \(([^()]*)\)", label)
    return (found[1], found[2]) if found else (label, "")


class Holder(Protocol):
    """What keeps the values of some boxes: the panel's choice, or one event."""

    @property
    def units(self) -> int: ...

    @property
    def settings(self) -> Mapping[str, Any]:
        """The values that are not at their defaults, by parameter."""

    def keep_settings(self, settings: dict[str, Any]) -> None: ...


class SettingBox:
    def __init__(self, name: str, holder: Holder, say: Callable[[str], None] = lambda complaint: None) -> None:
        """Make the box of a setting. `say` is given the complaint about a text that cannot be used, or else ""."""
        self._name = name
        self._say = say
        self._holder = holder
        self._spec = spec = SPECS[name]
        label, unit = label_and_unit(name)
        self.label = tr(spec.label if spec.kind == "text" else label)
        self._unit = (
            PRESSURE if name in _PRESSURES else "" if unit in ("0 to 1", "money") else unit.replace("money ", "")
        )
        self.widget = {"choice": self._list, "flag": self._tick, "text": self._text}.get(spec.kind, self._number)()
        self.widget.setToolTip(tr(spec.help))
        self.widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.widget.wheelEvent = lambda event: event.ignore()  # scrolling the page must not change a setting
        self.widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.widget.setMinimumWidth(100)

    def _list(self) -> QWidget:
        box = QComboBox()
        box.addItems(map(tr, self._spec.options))
        box.currentIndexChanged.connect(self._store)
        return box

    def _tick(self) -> QWidget:
        box = QCheckBox()
        box.toggled.connect(self._store)
        return box

    def _text(self) -> QWidget:
        box = QLineEdit(placeholderText=tr("empty"))
        box.editingFinished.connect(self._text_typed)
        return box

    def _text_typed(self) -> None:
        try:
            text = checked(self._name, self._spec, self.widget.text())
        except InputError as error:
            self._say(in_labels(str(error)))
            return
        self._say("")
        if text != self._value(self._holder.settings):
            self._store(str(text))

    def _number(self) -> QWidget:
        box = QgsDoubleSpinBox()
        box.setKeyboardTracking(False)
        box.setDecimals(0 if self._spec.kind == "integer" else _DECIMALS.get(self._name, 2))
        box.setRange(0 if DEFAULTS[self._name] is None else self._spec.low, min(self._spec.high, 1e13))
        box.setGroupSeparatorShown(self._spec.label.endswith("(money)"))
        box.setShowClearButton(DEFAULTS[self._name] is None)
        if self._name in ("break_rate", "new_rate") or self._spec.high < 2:
            box.setSingleStep(0.01)
        box.valueChanged.connect(self._typed)
        return box

    @property
    def _shown(self) -> Shown:
        return shown(self._unit, self._holder.units)

    def _typed(self, value: float) -> None:
        self._store(None if not value and DEFAULTS[self._name] is None else value / self._shown.factor)

    def _value(self, settings: Mapping[str, Any]) -> Any:
        """Return the setting's value with these of the panel's settings. An assumption may come from the preset."""
        name = self._name.upper()
        return values_to_show(settings)[name] if name in PARAMETERS else settings.get(name, DEFAULTS[self._name])

    def _store(self, value: float | str | None) -> None:
        others = {name: own for name, own in self._holder.settings.items() if name != self._name.upper()}
        is_implied = is_same(value, self._value(others))
        self._holder.keep_settings(others if is_implied else {**others, self._name.upper(): value})

    def refresh(self) -> None:
        value = self._value(self._holder.settings)
        self.widget.blockSignals(True)
        if self._spec.options:
            self.widget.setCurrentIndex(value)
        elif self._spec.kind == "flag":
            self.widget.setChecked(value)
        elif self._spec.kind == "text":
            self.widget.setText(value)
            self.widget.setCursorPosition(0)
        else:
            self.widget.setSuffix(f" {self._shown.unit}".replace(" per ", " /").replace(" and year", "/yr").rstrip())
            if DEFAULTS[self._name] is None:
                unit = self.widget.suffix().strip()
                self.widget.setSpecialValueText(tr("empty ({})").format(unit) if unit else tr("empty"))
            self.widget.setValue((value or 0) * self._shown.factor)
        self.widget.blockSignals(False)
