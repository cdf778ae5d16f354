"""A network as layers in our own schema: one feature for each link and node, with named ends."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import shapely

from ...arrays import Column, Indices, sums
from ..attributes.schemas import INPUTS
from ..attributes.table import Table
from ..connectors import CONNECTOR_LENGTH
from ..geometry import link_lines, points_at
from ..model import JUNCTION, LINK_LAYERS, NODE_LAYERS, PIPE, TIE, IsolationValves, Links, Network, Nodes
from ..operations import COLUMNS
from ..units import LITRE
from .isolation_valves import valve_states

# Written even when empty, ready to be filled in.
_ALWAYS = {
    "elev_m",
    "demand_lps",
    "weight",
    "head_m",
    "diam_mm",
    "roughness",
    "material",
    "year",
    "break_rate",
    "level_m",
    "max_lvl_m",
    "diam_m",
    "curve",
    "type",
    "setting",
}


def _layer(
    layer: str,
    elements: Nodes | Links,
    geometry: Iterable[shapely.Geometry | None],
    crs: pyproj.CRS | None,
    **extra: Column,
) -> gpd.GeoDataFrame:
    """Return one layer, with its input fields in their own units.

    Values come from `extra`, or else from the elements. The other columns of `extra` are added at the end.
    """
    table = {}
    for name, spec in INPUTS[layer].items():
        if name in extra:
            column = extra.pop(name)
        elif hasattr(elements, spec.column):
            column = getattr(elements, spec.column)
            column = column if column.dtype == object else column / spec.unit
        else:
            continue
        if column.dtype == object:
            column = column.copy()
            column[column == ""] = None
        if name in _ALWAYS or name == "id" or pd.notna(column).any():
            table[name] = pd.Series(column, dtype=column.dtype)
    return gpd.GeoDataFrame({**table, **extra}, geometry=gpd.GeoSeries(list(geometry), crs=crs))


def _demand_fields(network: Network) -> dict[str, Column]:
    """Return each node's total demand, and its pattern if all its demand categories share one."""
    demands = network.demands
    size = len(network.nodes)
    pattern = np.full(size, "", object)
    for node, names in pd.Series(demands.pattern).groupby(demands.node).unique().items():
        pattern[node] = names[0] if len(names) == 1 else ""
    total = sums(demands.node, demands.base, size) / LITRE if len(demands) else np.full(size, np.nan)
    return {"demand_lps": total, "pattern": pattern}


def _node_layers(network: Network) -> dict[str, gpd.GeoDataFrame]:
    frames = {}
    for kind, layer in enumerate(NODE_LAYERS):
        own = network.nodes.kind == kind
        nodes = network.nodes.take(own)
        extra = {name: column[own] for name, column in _demand_fields(network).items()} if kind == JUNCTION else {}
        frames[layer] = _layer(layer, nodes, points_at(nodes.x, nodes.y), network.crs, **extra)
    return frames


def _lines_between_nodes(network: Network, which: Indices) -> Iterator[shapely.LineString | None]:
    xy = np.column_stack([network.nodes.x, network.nodes.y])
    for link, line in zip(which, link_lines(network, which)):
        path = [xy[network.links.start[link]], *shapely.get_coordinates(line)[1:-1], xy[network.links.end[link]]]
        yield None if np.isnan(path).any() else shapely.LineString(path)


def _link_layers(network: Network) -> dict[str, gpd.GeoDataFrame]:
    """Return the layers of the links. A tie becomes a short, wide pipe that never fails."""
    tie = network.links.kind == TIE
    widest = np.nanmax(np.append(network.links.diameter, 0.1))
    links = network.links.changed(tie, kind=PIPE, p_up=1.0, length=CONNECTOR_LENGTH, diameter=widest)
    frames = {}
    for kind, layer in enumerate(LINK_LAYERS):
        own = np.flatnonzero(links.kind == kind)
        frames[layer] = _layer(
            layer,
            links.take(own),
            _lines_between_nodes(network, own),
            network.crs,
            from_node=network.nodes.id[links.start[own]],
            to_node=network.nodes.id[links.end[own]],
            asset_id=np.array([None if tie[link] else network.feature_id(link) for link in own.tolist()], object),
        )
    return frames


def to_frames(network: Network) -> dict[str, pd.DataFrame]:
    """Return every layer but the isolation valves. `asset_id` is the id of the feature that a link was cut from."""
    operations = dataclasses.replace(network.operations, about={**network.operations.about, "name": network.name})
    table = pd.DataFrame(operations.rows(), columns=COLUMNS)
    return {**_node_layers(network), **_link_layers(network), "operations": table}


def valve_layer(network: Network, valves: IsolationValves, table: Table) -> gpd.GeoDataFrame:
    """Return the layer of isolation valves, each at its node and in the state that `table` gives it."""
    closed, operable = valve_states(table)
    valves = valves.take(~valves.is_service_stop)
    points = shapely.points(network.nodes.x[valves.node], network.nodes.y[valves.node])
    columns = {
        "id": network.ids["isolation_valves"][valves.row],
        "status": np.where(closed, "closed", "open").astype(object)[valves.row],
        "operable": operable[valves.row].astype(int),
        "pipe_id": network.links.id[valves.link],
    }
    if any(table["valve_kind"][valves.row]):
        columns["valve_kind"] = np.array([kind or None for kind in table["valve_kind"][valves.row]], object)
    for name in ("p_close", "may_open"):
        if not np.isnan(table[name]).all():
            columns[name] = table[name][valves.row]
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(points, crs=network.crs))
