"""The input layers of one run."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import pandas as pd
from qgis.core import QgsCoordinateReferenceSystem

from ....engine.errors import InputError
from ....engine.network.epanet.reading import inp_frames
from ..crs import crs_text
from ..dialogs.arguments import Arguments
from ..dialogs.catalogue import NETWORK_LAYERS
from ..work import Work
from . import write_back
from .features import Features, operations_beside, read_features, reread_as_western


class Inputs:
    def __init__(self, arguments: Arguments, work: Work) -> None:
        self._arguments = arguments
        self._work = work
        self.layers: dict[str, Features] = {}  # those read so far, by the parameter's name in lower case
        self.crs = QgsCoordinateReferenceSystem()  # of the EPANET file, or of the first layer that was read

    def read(self, name: str) -> Features | None:
        """The features of a source parameter, in `crs`."""
        arguments = self._arguments
        if not arguments.given(name):
            return None
        found = read_features(arguments.source(name), arguments.context, self._work.check, self.crs)
        self.layers[name.lower()] = found
        # Processing names a layer that it opens after its file, which may hold several.
        raw = arguments.parameters[name]
        path, _, table = str(raw).partition("|layername=")
        if isinstance(raw, str) and table and found.name == Path(path).stem != table:
            found.name += f": {table.partition('|')[0]}"
        if any("\ufffd" in value for row in found.rows for value in row if isinstance(value, str)):
            self._work.progress.warn(reread_as_western(found, arguments.layer(name)))
        if len(self.layers) == 1 and not arguments.given("INP"):
            self.crs = found.crs
        return found

    def require(self, name: str) -> Features:
        found = self.read(name)
        if found is None:
            raise InputError(f"{name} needs a layer.")
        return found

    def _check_choice(self, path: str, layers: list[str]) -> None:
        if path and set(layers) - {"isolation_valves"}:
            raise InputError(
                "Give either an EPANET file (INP) or layers, not both. Only ISOLATION_VALVES and CUSTOMERS can be "
                "added to a file."
            )
        if not path and "pipes" not in layers:
            other_way = " or an EPANET file (INP)" if self._arguments.offers("INP") else ""
            raise InputError(f"There is no network. Give a layer of pipes (PIPES){other_way}.")

    def _read_operations_beside(self, layers: list[str]) -> None:
        for layer in layers:
            table = operations_beside(self._arguments.layer(layer.upper()))
            if table is not None:
                self.layers["operations"] = read_features(table, self._arguments.context, self._work.check)
                return

    def _check_write_back(self, from_file: bool) -> None:
        if from_file:
            raise InputError(
                "WRITE_BACK needs layers; an EPANET file has no fields. Import it first, or turn WRITE_BACK off."
            )
        write_back.check_writable(self._arguments.layer("PIPES"))

    def network_frames(self, encoding: str) -> Callable[[], dict[str, pd.DataFrame]]:
        """Reads the layers now. The function that it returns, for `Work.run`, gives the engine's tables."""
        arguments = self._arguments
        layers = [layer for layer in NETWORK_LAYERS if arguments.given(layer.upper())]
        path = arguments.file("INP")
        self._check_choice(path, layers)
        if path:
            self.crs = arguments.crs("CRS")
        for layer in layers:
            self.read(layer.upper())
        if not path and "operations" not in layers:
            self._read_operations_beside(layers)
        if arguments.flag("WRITE_BACK"):
            self._check_write_back(bool(path))
        project = arguments.context.project()
        variables = {name: str(value) for name, value in project.customVariables().items()} if project else {}
        crs = crs_text(self.crs)
        network_layers = dict(self.layers)

        def frames() -> dict[str, pd.DataFrame]:
            from_file = inp_frames(Path(path), crs, encoding, self._work.progress) if path else {}
            if from_file and from_file["pipes"].crs is None:  # a schematic layout lies in no CRS
                self.crs = QgsCoordinateReferenceSystem()
            tables = {**from_file, **{layer: features.frame() for layer, features in network_layers.items()}}
            tables["pipes"].attrs["variables"] = variables
            return tables

        return frames
