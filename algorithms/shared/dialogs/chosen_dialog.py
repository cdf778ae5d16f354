"""The dialog that starts from the panel's choice, and in which a file and layers push each other out."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from processing.gui.AlgorithmDialog import AlgorithmDialog
from qgis.core import QgsProcessingAlgorithm
from qgis.PyQt.QtWidgets import QWidget

from .choice import BESIDE_A_FILE, LAYERS


class ChosenDialog(AlgorithmDialog):
    def __init__(self, algorithm: QgsProcessingAlgorithm, parent: QWidget | None, chosen: Mapping[str, object]) -> None:
        super().__init__(algorithm, parent=parent)
        self._chosen = dict(chosen)
        self._is_filling = False
        self._fill(chosen)
        wrappers = self.mainWidget().wrappers
        if "INP" in wrappers and "PIPES" in wrappers:
            wrappers["INP"].widgetValueHasChanged.connect(self._file_was_chosen)
            wrappers["PIPES"].widgetValueHasChanged.connect(self._pipes_were_chosen)

    def _fill(self, values: Mapping[str, object]) -> None:
        self._is_filling = True
        try:
            super().setParameters(dict(values))
        finally:
            self._is_filling = False

    def _reset(self, names: Iterable[str]) -> None:
        definitions = filter(None, map(self.algorithm().parameterDefinition, names))
        self._fill({definition.name(): definition.defaultValue() for definition in definitions})

    def _value(self, name: str) -> object:
        return self.mainWidget().wrappers[name].parameterValue()

    def _file_was_chosen(self) -> None:
        """Valves and customers go too if they belong to the panel's network."""
        if not self._is_filling and self._value("INP") and self._value("PIPES"):
            kept = [
                name for name in BESIDE_A_FILE if name not in self._chosen or self._value(name) != self._chosen[name]
            ]
            self._reset(name for name in LAYERS if name not in kept)

    def _pipes_were_chosen(self) -> None:
        if not self._is_filling and self._value("PIPES"):
            self._reset(("INP", "CRS"))

    def setParameters(self, parameters: Mapping[str, object]) -> None:
        """A script or the history that brings a network of its own gets nothing of the panel's."""
        takes_a_network = self.algorithm().parameterDefinition("RESERVOIRS") is not None
        if takes_a_network and (parameters.get("INP") or parameters.get("PIPES")):
            self._reset(name for name in self._chosen if name not in parameters)
        self._fill(parameters)
