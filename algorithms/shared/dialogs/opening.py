"""Processing's own dialog, opened with the panel's choice. No default changes, so scripts and models never see it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingAlgorithm, QgsProject

from .choice import stored_choice

if TYPE_CHECKING:
    from qgis.PyQt.QtWidgets import QWidget


def dialog_with_choice(
    algorithm: QgsProcessingAlgorithm, parent: QWidget | None, instead: Mapping[str, object]
) -> QWidget | None:
    """`instead` goes before the choice, and None there leaves a parameter as it is.

    Returns None, for Processing to open its dialog itself, in a QGIS that has that under another name.
    """
    try:
        from .chosen_dialog import ChosenDialog
    except ImportError:
        return None
    project = QgsProject.instance()
    values = {**stored_choice(project).parameters(project), **instead}
    offered = {
        name: value for name, value in values.items() if value is not None and algorithm.parameterDefinition(name)
    }
    return ChosenDialog(algorithm.create(), parent, offered)
