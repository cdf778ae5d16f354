"""Fill a Processing dialog with the panel's choice, and keep it from holding both a file and layers."""

from __future__ import annotations

import weakref
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ....engine.catalogue.presets import TABLE_OVER, Value
from ..compat import parameter_wrapper, plain
from .assumptions import PARAMETERS, SOURCES, is_same, values_to_show
from .choice import BESIDE_A_FILE, LAYERS
from .tables import as_shown

if TYPE_CHECKING:
    from qgis.PyQt.QtWidgets import QWidget


class Filler:
    """The object that fills one dialog. It replaces the dialog's `setParameters`, and so lives as long as it does."""

    def __init__(self, dialog: QWidget, chosen: Mapping[str, object]) -> None:
        # With a cycle, any thread could free the dialog's Processing context: see `collect_garbage`.
        self._weak_dialog = weakref.ref(dialog)
        self._chosen = dict(chosen)
        self._is_filling = False
        self._shown: dict[str, Value] = {}  # the assumptions as the dialog's preset and file give them
        self._fill_with_assumptions(chosen)
        dialog.setParameters = self._take

    @property
    def _dialog(self) -> QWidget:
        return self._weak_dialog()

    def keep_one_network(self) -> None:
        """Make the dialog clear the layers when a file is chosen, and clear the file when pipes are chosen."""
        if self._offers("INP") and self._offers("PIPES"):
            parameter_wrapper(self._dialog, "INP").widgetValueHasChanged.connect(self._file_was_chosen)
            parameter_wrapper(self._dialog, "PIPES").widgetValueHasChanged.connect(self._pipes_were_chosen)

    def keep_assumptions_in_step(self) -> None:
        """Make the dialog update its assumptions when the preset or the file changes. Those that were typed stay."""
        for name in filter(self._offers, SOURCES):
            parameter_wrapper(self._dialog, name).widgetValueHasChanged.connect(self._source_has_changed)
        for name in filter(self._offers, map(str.upper, TABLE_OVER)):
            parameter_wrapper(self._dialog, name).widgetValueHasChanged.connect(self._single_value_has_changed)

    def _fill_with_assumptions(self, parameters: Mapping[str, object]) -> None:
        """Set these parameters, and give every other assumption the value that a run with them would have."""
        self._shown = values_to_show({name: parameters[name] for name in SOURCES if name in parameters})
        implied = {"PRESET": 0, "ASSUMPTIONS": None, **values_to_show(parameters)}
        self._fill({**{name: value for name, value in implied.items() if self._offers(name)}, **parameters})

    def _typed(self) -> dict[str, object]:
        """Return the assumptions that differ from those of the preset and the file."""
        values = {name: self._value(name) for name in filter(self._offers, PARAMETERS)}
        return {name: own for name, own in values.items() if not is_same(own, as_shown(name, self._shown[name]))}

    def _sources(self) -> dict[str, object]:
        return {name: self._value(name) for name in SOURCES}

    def _source_has_changed(self) -> None:
        if not self._is_filling:
            values = values_to_show({**self._sources(), **self._typed()})
            self._shown = values_to_show(self._sources())
            self._fill({name: value for name, value in values.items() if self._offers(name)})

    def _single_value_has_changed(self) -> None:
        """Clear the preset's table when the single value that it would override is typed."""
        typed = {} if self._is_filling else self._typed()
        for name, table in TABLE_OVER.items():
            if (
                plain(typed.get(name.upper())) is not None
                and table.upper() not in typed
                and self._offers(table.upper())
            ):
                self._fill({table.upper(): ""})

    def _offers(self, name: str) -> bool:
        return self._dialog.algorithm().parameterDefinition(name) is not None

    def _fill(self, values: Mapping[str, object]) -> None:
        self._is_filling = True
        try:
            type(self._dialog).setParameters(self._dialog, {name: as_shown(name, own) for name, own in values.items()})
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
            self._fill_with_assumptions(parameters)
        elif self._offers("PRESET") and not parameters.keys().isdisjoint((*SOURCES, *PARAMETERS)):
            self._fill_with_assumptions({**self._sources(), **self._typed(), **parameters})
        else:
            self._fill(parameters)
