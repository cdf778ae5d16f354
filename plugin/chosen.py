"""The network that is chosen in the open project, with signals for when the choice or one of its layers changes."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QFileSystemWatcher, QObject, pyqtSignal

from ..algorithms.shared.dialogs.choice import Choice, store_choice, stored_choice
from ..algorithms.shared.edits import Watch
from ..algorithms.shared.maps.runs import NETWORK_RUN, parts_in, stale_runs
from ..algorithms.shared.storage.places import place_of


class Chosen(QObject):
    opened = pyqtSignal()  # another project
    changed = pyqtSignal()  # the choice, in any way
    edited = pyqtSignal()  # the features of a chosen layer, or the chosen file

    def __init__(self, project: QgsProject, parent: QObject) -> None:
        super().__init__(parent)
        self.project = project
        self.choice = Choice()
        self._watched: list[Watch] = []
        self._file = QFileSystemWatcher(self)
        self._file.fileChanged.connect(self._file_changed)
        self._of_project = [
            (project.readProject, self._read),
            (project.cleared, self._read),
            (project.writeProject, self._write),
            (project.layersRemoved, self._layers_removed),
            (project.layersAdded, self._watch),
        ]
        for signal, slot in self._of_project:
            signal.connect(slot)
        self._read()

    def close(self) -> None:
        for signal, slot in self._of_project:
            signal.disconnect(slot)
        self._unwatch()

    @property
    def units(self) -> int:
        return int(self.choice.settings.get("UNITS", 0))

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.choice.settings

    def keep_settings(self, settings: dict[str, Any]) -> None:
        self.change(settings=settings)

    @property
    def network_key(self) -> str:
        """A text that identifies the network. It stays the same when only the valves or the settings change."""
        return self.choice.inp if self.choice.uses_file else self.choice.layers.get("PIPES", "")

    def parameters(self) -> dict[str, Any]:
        return self.choice.parameters(self.project)

    def layers(self) -> dict[str, QgsVectorLayer]:
        return self.choice.layers_in(self.project)

    def change(self, **changes: Any) -> None:
        choice = replace(self.choice, **changes)
        if choice != self.choice:
            self.choice = choice
            store_choice(self.project, choice)
            self._watch()
            self.changed.emit()

    def take_layers(self, layers: Mapping[str, QgsVectorLayer]) -> None:
        self.change(uses_file=False, layers={name: layer.id() for name, layer in layers.items()})

    def suggest(self) -> bool:
        """Take the network that the project seems to hold, around any chosen pipes. False if it has none."""
        from .suggesting import sources_among_others, suggest

        layers = suggest(self.project, self.layers().get("PIPES"))
        if not layers:
            return False
        if "RESERVOIRS" not in layers and (view := sources_among_others(self.project, layers["PIPES"])) is not None:
            self.project.layerTreeRoot().insertLayer(0, self.project.addMapLayer(view, False))
            layers["RESERVOIRS"] = view
        self.take_layers(layers)
        return True

    def suggest_if_empty(self) -> None:
        if not self.choice.uses_file and not self.layers():
            self.suggest()

    def stale_runs(self) -> list[str]:
        return stale_runs(self.project)

    def file_marks(self) -> list[tuple[int, int]]:
        """Return the time and the size of each file of the chosen layers. They change when any program writes to it."""
        files = sorted({place.file for place in map(place_of, self.layers().values()) if place and place.file})
        parts = [part for file in files for part in (file, file.with_suffix(".dbf"), Path(f"{file}-wal"))]
        marks = []
        for part in parts:
            with contextlib.suppress(OSError):
                if (found := part.stat()).st_size:
                    marks.append((found.st_mtime_ns, found.st_size))
        return marks

    def _read(self, *_: object) -> None:
        self.choice = stored_choice(self.project)
        self._watch()
        self.opened.emit()
        self.changed.emit()

    def _write(self, *_: object) -> None:
        has_a_path = self.choice.inp or "ASSUMPTIONS" in self.choice.settings
        if has_a_path:  # it is relative to where the project is now saved
            store_choice(self.project, self.choice)

    def _layers_removed(self, ids: list[str]) -> None:
        """Signal a change if a chosen layer was removed.

        Nothing is stored, because a project that is being closed would pass that on to the next.
        """
        if set(ids) & set(self.choice.layers.values()):
            self.changed.emit()

    def _unwatch(self) -> None:
        for watch in self._watched:
            watch.close()
        self._watched = []

    def _on_the_tables_of(self, layers: list[QgsVectorLayer]) -> set[QgsVectorLayer]:
        tables = list(filter(None, map(place_of, layers)))
        if not tables:
            return set()
        vectors = (layer for layer in self.project.mapLayers().values() if isinstance(layer, QgsVectorLayer))
        places = {layer: place_of(layer) for layer in vectors}
        return {layer for layer, place in places.items() if any(table.overlaps(place) for table in tables)}

    def _watch(self, *_: object) -> None:
        self._unwatch()
        layers = list(self.layers().values())
        beside = [
            layer for layer in self.project.mapLayers().values() if layer.source().endswith("layername=operations")
        ]
        of_network = {*layers, *beside}
        self._watched = [Watch(layer, self.mark_stale) for layer in of_network]
        twins = self._on_the_tables_of(layers) - of_network
        self._watched += [Watch(layer, self.mark_stale, once_saved=True) for layer in twins]
        if self._file.files():
            self._file.removePaths(self._file.files())
        if self.choice.uses_file and self.choice.inp:
            self._file.addPath(self.choice.inp)

    def _file_changed(self) -> None:
        self._watch()  # an editor may have put a new file in its place
        self.mark_stale()

    def mark_stale(self) -> None:
        runs = {part.run.id for _, part in parts_in(self.project) if part.run.analysis != NETWORK_RUN}
        if runs - set(self.stale_runs()):
            self.project.writeEntry("mainstay", "stale", sorted(runs))
        self.edited.emit()
