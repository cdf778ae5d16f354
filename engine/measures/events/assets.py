"""The assets that an event can take out, and how they are found: by id, by feature, or by a click."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from ...arrays import Indices, Mask, Shapes
from ...catalogue.messages.events import (
    AMBIGUOUS_ASSET,
    FEATURES_NOT_ASSETS,
    NO_FEATURES_GIVEN,
    NO_SUCH_ASSETS,
    SHARED_ID,
)
from ...catalogue.settings.reading import ReadingSettings
from ...errors import InputError
from ...network.attributes import values
from ...network.attributes.reading import Reading
from ...network.attributes.table import Table
from ...network.geometry import middles, shapes, within
from ...network.ground import Ground
from ...network.model import LINK_LAYERS, NODE_LAYERS, PIPE, IsolationValves, Network
from ...progress import Progress
from ..shut_off.extent import TakenOut

KINDS = {
    "pipes": "pipe",
    "pumps": "pump",
    "valves": "valve",
    "tanks": "tank",
    "reservoirs": "source",
    "isolation_valves": "valve",
}
_WITH_KIND = re.compile(r"(pipe|pump|valve|tank|source|reservoir)[\s:]+(.+)", re.I | re.S)
_SAME_PLACE_M = 1.0


def _rows_in_use(network: Network, layer: str) -> Indices:
    if layer in LINK_LAYERS:
        rows = network.links.row[network.links.kind == LINK_LAYERS.index(layer)]
    elif layer in NODE_LAYERS:
        rows = network.nodes.row[network.nodes.kind == NODE_LAYERS.index(layer)]
    else:
        rows = np.append((network.valves or IsolationValves.of(0)).row, network.closed_valves.row)
    return np.unique(rows[rows >= 0])


class Assets:
    """The features of a network that carry or hold water. An asset is given by its place in `table`.

    Each has a `name` that no other has, such as "pipe P7". Those that share an id are numbered, as in "pipe P7~2".
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self.ground = Ground(network.crs, network.lines)
        parts = []
        for layer in (layer for layer in KINDS if layer in network.frames):
            rows = _rows_in_use(network, layer)
            about = {"layer": layer, "row": rows, "kind": KINDS[layer], "id": network.ids[layer][rows]}
            parts.append(pd.DataFrame({**about, "geometry": shapes(network.frames[layer], network.crs)[rows]}))
        table = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
        alike = table.groupby(["kind", "id"])["row"]
        number = ("~" + (alike.cumcount() + 1).astype(str)).where(alike.transform("size") > 1, "")
        self.table = table.assign(own_id=table["id"] + number, name=table["kind"] + " " + table["id"] + number)

    @property
    def _places(self) -> Shapes:
        return self.ground.stretched(self.table["geometry"].to_numpy(object))

    def is_of(self, *layers: str) -> Mask:
        return self.table["layer"].isin(layers).to_numpy()

    def _with_id(self, name: str, among: pd.DataFrame) -> pd.DataFrame:
        for column in ("id", "own_id"):
            (spelt,) = values.as_spelt(np.array([name], object), among[column].to_numpy(object))
            if len(found := among[among[column] == spelt]):
                return found
        return among[:0]

    def matching(self, name: str, among: Mask | slice = slice(None)) -> pd.DataFrame:
        """Return the assets that have this id. The name may begin with their kind."""
        table = self.table[among]
        name = values.text(name)
        if kind_and_id := _WITH_KIND.fullmatch(name):
            kind = kind_and_id[1].lower().replace("reservoir", "source")
            if len(found := self._with_id(kind_and_id[2], table[table["kind"] == kind])):
                return found
        return self._with_id(name, table)

    def named(self, names: Sequence[str], progress: Progress) -> Indices:
        """Return the assets that OUT names."""
        found = {name: self.matching(name) for name in names}
        if unknown := [name for name, own in found.items() if own.empty]:
            raise InputError(NO_SUCH_ASSETS(len(unknown), ids=unknown))
        for name, own in found.items():
            if own["kind"].nunique() > 1:
                raise InputError(AMBIGUOUS_ASSET(id=name, choices=own["name"]))
            if len(own) > 1:
                progress.tell(SHARED_ID(id=name, choices=own["name"]))
        return np.array([place for own in found.values() for place in own.index], int)

    def of_features(self, features: pd.DataFrame) -> Indices:
        """Return the assets that these features are, or are copies of.

        A feature is the asset at its place. If several lie there, or if it has no place, its id decides.
        """
        layer = features.attrs.get("name", "features")
        if not len(features):
            raise InputError(NO_FEATURES_GIVEN(layer=layer))
        ids = Table("pipes", features, Reading(ReadingSettings(), Progress().quiet()), only=("id",))["id"]
        drawn = self.ground.stretched(shapes(features, self._network.crs))
        places = self._places
        row, asset, gap = within(shapely.STRtree(places), middles(drawn), _SAME_PLACE_M)
        is_line = shapely.get_dimensions(drawn[row]) == 1
        may_be = np.where(is_line, shapely.get_dimensions(places[asset]) == 1, ~self.is_of("pipes")[asset])
        pairs = pd.DataFrame({"row": row, "asset": asset, "gap": gap})[may_be]
        pairs["has_other_id"] = (self.table["id"].to_numpy()[asset] != ids[row])[may_be]
        found = pairs.sort_values(["has_other_id", "gap"], kind="stable").drop_duplicates("row")["asset"].tolist()
        by_id = (self.matching(name) for name in ids[shapely.is_missing(drawn)])
        found += [own.index[0] for own in by_id if len(own) == 1]
        if len(found) < len(features):
            raise InputError(FEATURES_NOT_ASSETS(len(features) - len(found), layer=layer))
        return np.array(found, int)

    def clicked(self, point: Sequence[float], reach: float) -> int:
        """Return the pump, control valve, tank or source within `reach` of a point, or else the nearest pipe.

        Both are in the units of the pipes' CRS.
        """
        gaps = np.nan_to_num(
            shapely.distance(self.table["geometry"].to_numpy(object), shapely.Point(point)), nan=np.inf
        )
        of_plant = np.where(self.is_of("pipes", "isolation_valves"), np.inf, gaps)
        of_pipes = np.where(self.is_of("pipes"), gaps, np.inf)
        return int(of_plant.argmin() if of_plant.min() <= reach else of_pipes.argmin())

    def _rows(self, assets: Indices, layer: str) -> Indices:
        return self.table["row"].to_numpy()[assets[self.is_of(layer)[assets]]]

    def _is_link_of(self, assets: Indices) -> Mask:
        links = self._network.links
        is_own = np.zeros(len(links), bool)
        for kind, layer in enumerate(LINK_LAYERS):
            is_own |= (links.kind == kind) & np.isin(links.row, self._rows(assets, layer))
        return is_own

    def links_of(self, assets: Indices) -> Indices:
        """Return the links of the pipes, pumps and control valves among these assets, apart from closed ones."""
        return np.flatnonzero(self._is_link_of(assets) & self._network.present)

    def kept_closed(self, assets: Indices) -> Network:
        """Return the network in which no crew may open the closed pipes and valves among these assets."""
        network = self._network
        is_own_valve = np.isin(network.closed_valves.row, self._rows(assets, "isolation_valves"))
        return dataclasses.replace(
            network,
            links=network.links.changed(self._is_link_of(assets) & ~network.present, may_open=0),
            closed_valves=network.closed_valves.changed(is_own_valve, may_open=False),
        )

    def taken_out(self, assets: Indices) -> TakenOut:
        """Return the links and the nodes that are out of service while these assets are."""
        network = self._network
        nodes = network.nodes
        links = self.links_of(assets)
        is_pipe = network.links.kind[links] == PIPE
        is_out = np.zeros(len(nodes), bool)
        for kind, layer in enumerate(NODE_LAYERS):
            is_out |= (nodes.kind == kind) & np.isin(nodes.row, self._rows(assets, layer))
        valves = network.valves or IsolationValves.of(0)
        valves = valves.take(np.isin(valves.row, self._rows(assets, "isolation_valves")))
        stopped = np.union1d(links[~is_pipe], valves.link)
        return TakenOut(links[is_pipe], stopped, np.flatnonzero(is_out), np.column_stack([valves.link, valves.node]))
