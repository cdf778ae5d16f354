"""The input boxes of the panel's settings. Each shows the user's units, and stores the parameter's metric value."""

from __future__ import annotations

import re

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QSizePolicy, QWidget

from ...algorithms.shared.compat import tr
from ...engine.catalogue.display import PRESSURE, Shown, shown
from ...engine.settings import DEFAULTS, SPECS
from ..chosen import Chosen

_PRESSURES = ("required_pressure", "off_pressure")
_DECIMALS = {"break_rate": 3, **dict.fromkeys(_PRESSURES, 1)}


def label_and_unit(name: str) -> tuple[str, str]:
    """Return the label of a setting without the unit at its end, and that unit. The box shows the unit itself."""
    label = SPECS[name].label
    found = re.fullmatch(r"(.*) \(([^()]*)\)", label)
    return (found[1], found[2]) if found else (label, "")


class SettingBox:
    def __init__(self, name: str, chosen: Chosen) -> None:
        self._name = name
        self._chosen = chosen
        self._spec = spec = SPECS[name]
        label, unit = label_and_unit(name)
        self.label = tr(label)
        self._unit = PRESSURE if name in _PRESSURES else unit
        self.widget = self._list() if spec.options else self._number()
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

    def _number(self) -> QWidget:
        box = QgsDoubleSpinBox()
        box.setKeyboardTracking(False)
        box.setDecimals(_DECIMALS.get(self._name, 2))
        box.setRange(0, 1e6)
        box.setShowClearButton(DEFAULTS[self._name] is None)
        if DEFAULTS[self._name] is None:
            box.setSingleStep(0.01)
        box.valueChanged.connect(self._typed)
        return box

    @property
    def _shown(self) -> Shown:
        return shown(self._unit, self._chosen.units)

    def _typed(self, value: float) -> None:
        self._store(None if not value and DEFAULTS[self._name] is None else value / self._shown.factor)

    def _store(self, value: float | None) -> None:
        settings = {**self._chosen.choice.settings, self._name.upper(): value}
        if value == DEFAULTS[self._name]:
            del settings[self._name.upper()]
        self._chosen.change(settings=settings)

    def refresh(self) -> None:
        value = self._chosen.choice.settings.get(self._name.upper(), DEFAULTS[self._name])
        self.widget.blockSignals(True)
        if self._spec.options:
            self.widget.setCurrentIndex(value)
        else:
            self.widget.setSuffix(f" {self._shown.unit}".replace(" per ", " /").replace(" and year", "/yr"))
            if DEFAULTS[self._name] is None:
                self.widget.setSpecialValueText(tr("empty ({})").format(self.widget.suffix().strip()))
            self.widget.setValue((value or 0) * self._shown.factor)
        self.widget.blockSignals(False)
