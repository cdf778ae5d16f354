"""Fill each new row of a batch dialog with the panel's choice. All of this uses Processing's private Python."""

from __future__ import annotations

import weakref
from collections.abc import Mapping
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProject
from qgis.PyQt.QtCore import QObject

from ..compat import optional_part, tr
from .filling import Filler
from .opening import offered_by

if TYPE_CHECKING:
    from qgis.gui import QgsAbstractProcessingParameterWidgetWrapper
    from qgis.PyQt.QtWidgets import QWidget


class _Row(QObject):
    """One row, with the methods of a dialog that a `Filler` needs. So a row too takes either a file or layers."""

    def __init__(self, panel: QWidget, wrappers: list[QgsAbstractProcessingParameterWidgetWrapper]) -> None:
        super().__init__(panel)
        self._algorithm = panel.alg
        self._wrappers = {name: wrappers[column] for name, column in panel.parameter_to_column.items()}

    def algorithm(self) -> QgsProcessingAlgorithm:
        return self._algorithm

    def parametersWidget(self) -> _Row:
        return self

    def wrapper(self, name: str) -> QgsAbstractProcessingParameterWidgetWrapper:
        return self._wrappers[name]

    def setParameters(self, parameters: Mapping[str, object]) -> None:
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        for name, value in parameters.items():
            self._wrappers[name].setParameterValue(value, context)


def _fill_rows(panel: QWidget, count: int, chosen: Mapping[str, object]) -> None:
    with optional_part(tr("The batch could not take the panel's network and settings. Enter them in each row.")):
        for wrappers in panel.wrappers[len(panel.wrappers) - count :]:
            filler = Filler(_Row(panel, wrappers), chosen)
            filler.keep_one_network()
            filler.keep_assumptions_in_step()


def start_batch(dialog: QWidget, choice: Mapping[str, object]) -> None:
    """Fill the dialog's first row, and each row that is added. A saved batch that is opened keeps its own values."""
    panel = dialog.mainWidget()
    left_out = getattr(panel.alg, "not_chosen", ())
    chosen = offered_by(panel.alg, {**choice, **dict.fromkeys(left_out)})
    weak_panel = weakref.ref(panel)  # with a cycle, any thread could free a Processing context: see `collect_garbage`

    def add_row(count: int = 1) -> None:
        if (own := weak_panel()) is not None:
            type(own).addRow(own, count)
            _fill_rows(own, count, chosen)

    def clear() -> None:  # which only the opening of a saved batch calls
        if (own := weak_panel()) is not None:
            del own.addRow, own.clear
            own.clear()

    _fill_rows(panel, len(panel.wrappers), chosen)
    panel.addRow, panel.clear = add_row, clear
