"""Fill a Processing dialog with the panel's choice, and keep it from holding both a file and layers."""

from __future__ import annotations

import weakref
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ..compat import parameter_wrapper
from .choice import BESIDE_A_FILE, LAYERS

if TYPE_CHECKING:
    from qgis.PyQt.QtWidgets import QWidget


class Filler:
    """The object that fills one dialog. It replaces the dialog's `setParameters`, and so lives as long as it does."""

    def __init__(self, dialog: QWidget, chosen: Mapping[str, object]) -> None:
        # With a cycle, any thread could free the dialog's Processing context: see `collect_garbage`.
        self._weak_dialog = weakref.ref(dialog)
        self._chosen = dict(chosen)
        self._is_filling = False
        self._fill(chosen)
        dialog.setParameters = self._take

    @property
    def _dialog(self) -> QWidget:
        return self._weak_dialog()

    def keep_one_network(self) -> None:
        """Make the dialog clear the layers when a file is chosen, and clear the file when pipes are chosen."""
        if self._offers("INP") and self._offers("PIPES"):
            parameter_wrapper(self._dialog, "INP").widgetValueHasChanged.connect(self._file_was_chosen)
            parameter_wrapper(self._dialog, "PIPES").widgetValueHasChanged.connect(self._pipes_were_chosen)

    def _offers(self, name: str) -> bool:
        return self._dialog.algorithm().parameterDefinition(name) is not None

    def _fill(self, values: Mapping[str, object]) -> None:
        self._is_filling = True
        try:
            type(self._dialog).setParameters(self._dialog, dict(values))
        finally:
            self._is_filling = False

    def _reset(self, names: Iterable[str]) -> None:
        definitions = filter(None, map(self._dialog.algorithm().parameterDefinition, names))
        self._fill({definition.name(): definition.defaultValue() for definition in definitions})

    def _value(self, name: str) -> object:
        return parameter_wrapper(self._dialog, name).parameterValue()

    def _file_was_chosen(self) -> None:
        """Clear the layers. Valves and customers are cleared only if they belong to the panel's network."""
        if not self._is_filling and self._value("INP") and self._value("PIPES"):
            kept = [
                name for name in BESIDE_A_FILE if name not in self._chosen or self._value(name) != self._chosen[name]
            ]
            self._reset(name for name in LAYERS if name not in kept)

    def _pipes_were_chosen(self) -> None:
        if not self._is_filling and self._value("PIPES"):
            self._reset(("INP", "CRS"))

    def _take(self, parameters: Mapping[str, object]) -> None:
        """Set the parameters. If they bring a network of their own, the panel's choice is cleared first."""
        if self._offers("RESERVOIRS") and (parameters.get("INP") or parameters.get("PIPES")):
            self._reset(name for name in self._chosen if name not in parameters)
        self._fill(parameters)
