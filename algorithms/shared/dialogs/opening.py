"""Processing's own dialog, opened with the panel's choice. No default changes, so scripts and models never see it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from qgis import utils
from qgis.core import QgsProcessingAlgorithm, QgsProject

from ..compat import optional_part, tr
from .appearance import tidy
from .assumptions import PARAMETERS
from .choice import stored_choice
from .filling import Filler

if TYPE_CHECKING:
    from qgis.PyQt.QtWidgets import QWidget

_is_opening = False


def _standard_dialog(algorithm: QgsProcessingAlgorithm) -> QWidget:
    """The dialog that Processing makes for an algorithm that has none of its own.

    Its class is private, and differs between versions. The public function that makes it first asks the algorithm for
    a dialog again, and `_is_opening` makes the answer None.
    """
    global _is_opening
    import processing

    _is_opening = True
    try:
        return processing.createAlgorithmDialog(algorithm)
    finally:
        _is_opening = False


def offered_by(algorithm: QgsProcessingAlgorithm, values: Mapping[str, object]) -> dict[str, object]:
    """Return the values that the algorithm has a parameter for. None is a value only for an assumption."""
    return {
        name: value
        for name, value in values.items()
        if (value is not None or name in PARAMETERS) and algorithm.parameterDefinition(name)
    }


def dialog_with_choice(algorithm: QgsProcessingAlgorithm, instead: Mapping[str, object]) -> QWidget | None:
    """Return the algorithm's dialog, filled with the panel's choice. With None, Processing makes the dialog itself.

    `instead` overrides the choice, and None there leaves a parameter as it is.
    """
    if _is_opening or utils.iface is None:
        return None
    project = QgsProject.instance()
    values = {**stored_choice(project).parameters(project), **instead}
    dialog = None
    with optional_part(tr("This dialog could not take the panel's network and settings. Enter them in the dialog.")):
        dialog = _standard_dialog(algorithm)
        filler = Filler(dialog, offered_by(algorithm, values))
        with optional_part(tr("This dialog cannot clear the layers when you choose a file. Clear them yourself.")):
            filler.keep_one_network()
        with optional_part(tr("This dialog cannot update the assumptions when you change the preset. Check them.")):
            filler.keep_assumptions_in_step()
        tidy(dialog)
    return dialog
