"""The network and the settings that were chosen in the panel. They are saved in the project."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer

from ....engine.catalogue.presets import Preset
from .catalogue import NETWORK_LAYERS

LAYERS = (*map(str.upper, NETWORK_LAYERS), "CUSTOMERS", "HYDRANTS", "BREAKS", "REGISTER", "MATCHES")
BESIDE_A_FILE = ("ISOLATION_VALVES", "CUSTOMERS", "HYDRANTS", "BREAKS", "REGISTER", "MATCHES")
SEVERAL_LAYERS = ("SURROUNDINGS", "BARRIERS", "PROPOSALS")  # these are kept among the settings, as lists of ids
_FORMAT = 1
RUN_RECORD_OF_0_2 = "Mainstay run, format 1: "


@dataclass(frozen=True)
class Choice:
    """The layers or the file that the user chose as the network, and the settings that go with them.

    With `uses_file`, the layers that the file replaces are remembered, but they are not used.
    """

    layers: dict[str, str] = field(default_factory=dict)  # ids, by parameter
    uses_file: bool = False
    inp: str = ""
    crs: str = ""  # of the file
    settings: dict[str, Any] = field(default_factory=dict)  # by parameter, those that are not at their defaults

    def layers_in(self, project: QgsProject) -> dict[str, QgsVectorLayer]:
        """Return the chosen layers that are in use, and are still in the project."""
        found = {name: project.mapLayer(key) for name, key in self.layers.items()}
        if found.get("REGISTER") is None:
            found.pop("MATCHES", None)
        return {
            name: layer
            for name, layer in found.items()
            if layer is not None and (name in BESIDE_A_FILE or not self.uses_file)
        }

    def has_network(self, project: QgsProject) -> bool:
        return bool(self.inp) if self.uses_file else "PIPES" in self.layers_in(project)

    def parameters(self, project: QgsProject) -> dict[str, Any]:
        layers = {name: layer.id() for name, layer in self.layers_in(project).items()}
        of_file = {"INP": self.inp, "CRS": self.crs} if self.uses_file else {}
        settings = dict(self.settings)
        for name in SEVERAL_LAYERS:
            if present := [key for key in settings.pop(name, ()) if project.mapLayer(key) is not None]:
                settings[name] = present
        return {**layers, **{name: text for name, text in of_file.items() if text}, "PRESET": 0, **settings}


def _first_choice(project: QgsProject) -> Choice:
    """Return the choice of a project that has none. One with layers of release 0.2 keeps its assumptions."""
    records = (item for layer in project.mapLayers().values() for item in layer.metadata().history())
    is_of_0_2 = any(record.startswith(RUN_RECORD_OF_0_2) for record in records)
    return Choice(settings={} if is_of_0_2 else {"PRESET": int(Preset.TYPICAL)})


def _with_paths(stored: dict[str, Any], convert: Callable[[str], str]) -> dict[str, Any]:
    settings = {name: convert(value) if name == "ASSUMPTIONS" else value for name, value in stored["settings"].items()}
    return {**stored, "inp": convert(stored["inp"]) if stored["inp"] else "", "settings": settings}


def stored_choice(project: QgsProject) -> Choice:
    """Return the project's choice. It has no network if the project has none, or has one of another format."""
    try:
        stored = json.loads(project.readEntry("mainstay", "choice")[0])
        if stored.pop("format") == _FORMAT:
            return Choice(**_with_paths(stored, project.readPath))
    except (ValueError, TypeError, KeyError, AttributeError):
        pass
    return _first_choice(project)


def store_choice(project: QgsProject, choice: Choice) -> None:
    """Save the choice in the project. The paths of its files are relative if the project uses relative paths."""
    stored = {"format": _FORMAT, **_with_paths(vars(choice), project.writePath)}
    project.writeEntry("mainstay", "choice", json.dumps(stored))
