"""The network and the settings that were chosen in the panel. They are saved in the project."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer

from .catalogue import NETWORK_LAYERS

LAYERS = (*map(str.upper, NETWORK_LAYERS), "CUSTOMERS", "BREAKS", "REGISTER", "MATCHES")
BESIDE_A_FILE = ("ISOLATION_VALVES", "CUSTOMERS", "BREAKS", "REGISTER", "MATCHES")
_FORMAT = 1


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
        return {**layers, **{name: text for name, text in of_file.items() if text}, **self.settings}


def stored_choice(project: QgsProject) -> Choice:
    """Return the project's choice. It is empty if the project has none, or has one of another format."""
    try:
        stored = json.loads(project.readEntry("mainstay", "choice")[0])
        if stored.pop("format") == _FORMAT:
            return Choice(**{**stored, "inp": project.readPath(stored["inp"]) if stored["inp"] else ""})
    except (ValueError, TypeError, KeyError, AttributeError):
        pass
    return Choice()


def store_choice(project: QgsProject, choice: Choice) -> None:
    """Save the choice in the project. The file's path is relative if the project uses relative paths."""
    stored = {"format": _FORMAT, **vars(choice), "inp": project.writePath(choice.inp)}
    project.writeEntry("mainstay", "choice", json.dumps(stored))
