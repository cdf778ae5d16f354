"""The Fire flow page, where the user tests the hydrants."""

from __future__ import annotations

from functools import partial

from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QFormLayout, QWidget

from ...algorithms.shared.compat import tr
from ..chosen import Chosen
from ..dialogs import open_dialog
from .running import Running, into_new_file
from .setting_boxes import SettingBox
from .widgets import button, column, label, row

SETTINGS = ("fire_flow", "fire_pressure", "with_outages")


class FirePage(QWidget):
    def __init__(self, iface: QgisInterface, chosen: Chosen) -> None:
        super().__init__()
        self._chosen = chosen
        self._hint = label()
        form = QFormLayout(verticalSpacing=3, rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapLongRows)
        self.settings = {name: SettingBox(name, chosen) for name in SETTINGS}
        for box in self.settings.values():
            form.addRow(box.label, box.widget)
        self.running = Running(chosen)
        self.test = button(tr("Test the hydrants"), self._test, tr("Find how much water each hydrant can give."))
        self.test.setStyleSheet("font-weight:bold")
        self._options = button(tr("All options…"), partial(open_dialog, iface, "mainstay:fire_flow", {}))
        self.setLayout(column(self._hint, form, row(self.test, self._options), self.running))
        self.layout().addStretch()
        chosen.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        for box in self.settings.values():
            box.refresh()
        if (hydrants := self._chosen.layers().get("HYDRANTS")) is None:
            self._hint.setText(tr("Every junction is tested. To test your hydrants, choose them on the Network tab."))
        else:
            self._hint.setText(tr("The hydrants of the layer '{}' are tested at peak demand.").format(hydrants.name()))
        for action in (self.test, self._options):
            action.setEnabled(self._chosen.choice.has_network(self._chosen.project))

    def _test(self) -> None:
        self.running.start(
            "fire_flow", into_new_file(self._chosen.project, "Fire flow", ("hydrants", "pipes", "low_already"))
        )
