"""The input layers of one run."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import pandas as pd
from qgis.core import QgsCoordinateReferenceSystem

from ....engine.catalogue.messages.layers import (
    FILE_AND_LAYERS,
    NEEDS_A_LAYER,
    NO_PIPE_LAYER,
    NO_PIPES_OR_FILE,
    OPERATIONS_BESIDE,
)
from ....engine.catalogue.messages.matching import NO_MODEL
from ....engine.errors import InputError
from ....engine.network.epanet.reading import inp_frames
from ..compat import field_place
from ..crs import crs_text
from ..dialogs.arguments import Arguments
from ..dialogs.catalogue import NETWORK_LAYERS
from ..work import Work
from .features import Features, read_features, table_beside
from .message_features import Origin
from .preparation import Preparation, member_name
from .repairs import repair
from .sources import Raster, Source, source_of

_WORDY = ("OPERATIONS", "EVENTS")  # a row of these may have only words, and would be taken for a title or a total
Frames = Callable[[], "dict[str, pd.DataFrame]"]


def _fids_rise(found: Features) -> bool:
    """Return whether the whole numbers in a field "fid" rise from row to row. It is true without such a field."""
    place = field_place(found.fields, "fid")
    fids = [row[place] for row in found.rows if isinstance(row[place], int)] if place >= 0 else []
    return fids == sorted(fids)


class Inputs:
    def __init__(self, arguments: Arguments, prepared: Preparation, work: Work) -> None:
        self._arguments = arguments
        self._prepared = prepared
        self._work = work
        self.layers: dict[str, Features] = {}  # those read so far, by the parameter's name in lower case
        self.crs = QgsCoordinateReferenceSystem()  # of the EPANET file, or of the first layer that was read

    def read(self, name: str) -> Features | None:
        """Read the features of a source parameter in `crs`. Return None if the parameter is not given."""
        arguments = self._arguments
        source = self._prepared.sources.get(name)
        if source is None:
            return None
        found = read_features(source, arguments.context, self._work.check, self.crs)
        self.layers[name.lower()] = found
        repair(found, source, self._work.progress, keep_every_row=name in _WORDY)
        if len(self.layers) == 1 and not arguments.given("INP"):
            self.crs = found.crs
        return found

    def read_all(self, name: str) -> list[Features]:
        """Read the layers of a parameter that takes several."""
        members = [key for key in self._prepared.sources if key.startswith(member_name(name, ""))]
        return [self.require(key) for key in members]

    def require(self, name: str) -> Features:
        found = self.read(name)
        if found is None:
            raise InputError(NEEDS_A_LAYER(parameter=name))
        return found

    def origins(self) -> dict[str, Origin]:
        """Return where each layer that was read came from, by the parameter's name in lower case."""
        origins = {}
        for name, found in self.layers.items():
            if source := self._prepared.sources.get(name.upper()):
                feature_ids = [feature.id() for feature in found.features]
                origins[name] = Origin(source.layer_id, feature_ids, _fids_rise(found))
        return origins

    def raster(self, name: str) -> Raster:
        return self._prepared.rasters[name]

    def _check_choice(self, path: str, layers: list[str]) -> None:
        if path and set(layers) - {"isolation_valves"}:
            raise InputError(FILE_AND_LAYERS())
        if not path and "pipes" not in layers:
            raise InputError(NO_PIPES_OR_FILE() if self._arguments.offers("INP") else NO_PIPE_LAYER())

    def _read_operations_beside(self, layers: list[str]) -> None:
        sources = {layer: self._prepared.sources[layer.upper()] for layer in layers}
        for source in sources.values():
            table = table_beside(source, "operations")
            if table is not None:
                if not any(other.place and other.place.table == layer for layer, other in sources.items()):
                    self._work.progress.tell(OPERATIONS_BESIDE(layer=source.name))
                self.layers["operations"] = read_features(source_of(table), self._arguments.context, self._work.check)
                return

    def _read_beside(self, source: Source, layer: str) -> None:
        """Read a layer of the network from the GeoPackage of a source, if that has it."""
        if (table := table_beside(source, layer)) is not None:
            self.layers[layer] = read_features(source_of(table), self._arguments.context, self._work.check, self.crs)

    def _take_crs_of_the_file(self) -> None:
        """Take the CRS that was given for the EPANET file, or else the register's."""
        register = self._prepared.sources.get("REGISTER")
        self.crs = register.crs if register and not self._prepared.crs.isValid() else self._prepared.crs

    def network_frames(self, encoding: str, tolerant: bool = False) -> Frames:
        """Read the network's layers now, and return a function that makes the engine's tables from them.

        Pass that function to `Work.run`.
        """
        arguments = self._arguments
        layers = [layer for layer in NETWORK_LAYERS if arguments.given(layer.upper())]
        path = arguments.file("INP")
        self._check_choice(path, layers)
        if path:
            self._take_crs_of_the_file()
        for layer in layers:
            self.read(layer.upper())
        if not path and "operations" not in layers:
            self._read_operations_beside(layers)
        return self._frames(path, encoding, tolerant)

    def model_frames(self, encoding: str) -> Frames:
        """Do the same for a model that is given as INP or as MODEL_PIPES."""
        path = self._arguments.file("INP")
        source = self._prepared.sources.get("MODEL_PIPES")
        if bool(path) == bool(source):
            raise InputError(NO_MODEL())
        if source is None:
            self._take_crs_of_the_file()
        else:
            self.read("MODEL_PIPES")
            self.layers["pipes"] = self.layers.pop("model_pipes")
            is_imported = table_beside(source, "operations") is not None
            for layer in (layer for layer in NETWORK_LAYERS if layer != "pipes" and is_imported):
                self._read_beside(source, layer)
        return self._frames(path, encoding)

    def _frames(self, path: str, encoding: str, tolerant: bool = False) -> Frames:
        for name in ("REGISTER", "MATCHES"):
            self.read(name)
        crs = crs_text(self.crs)
        network_layers = dict(self.layers)

        def frames() -> dict[str, pd.DataFrame]:
            from_file = inp_frames(Path(path), crs, encoding, self._work.progress, tolerant) if path else {}
            if from_file and from_file["pipes"].crs is None:  # a schematic layout lies in no CRS
                self.crs = QgsCoordinateReferenceSystem()
            tables = {**from_file, **{layer: features.frame() for layer, features in network_layers.items()}}
            tables["pipes"].attrs["variables"] = dict(self._prepared.variables)
            return tables

        return frames
