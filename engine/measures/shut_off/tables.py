"""The tables of a shut-off: its pipes, the valves around it, and the sources within it."""

from __future__ import annotations

import geopandas as gpd
import numpy as np

from ...arrays import Column, Indices, on_rows
from ...catalogue.scales import DOWNSTREAM, INSIDE
from ...network.geometry import link_lines, middles, points_at, shapes
from ...network.model import PIPE, TANK, IsolationValves, Network
from .extent import Extent


def pieces_off(network: Network, extent: Extent, broken: int = -1) -> tuple[gpd.GeoDataFrame, Indices]:
    """Return a table of the pipe sections without water, and the feature that each is a part of.

    The sections inside the shut-off come last.
    """
    links = network.links
    off = np.flatnonzero((extent.inside_links | extent.dry_links) & (links.kind == PIPE))
    off = off[np.argsort(extent.inside_links[off], kind="stable")]
    columns = {
        "id": network.ids["pipes"][links.row[off]],
        "shut_state": np.where(extent.inside_links[off], INSIDE, DOWNSTREAM).astype(object),
        "is_broken": off == broken,
        "length_m": links.length[off],
        "diam_mm": links.diameter[off] * 1000,
    }
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(link_lines(network, off), crs=network.crs)), links.row[off]


def valves_around(network: Network, extent: Extent) -> tuple[gpd.GeoDataFrame, dict[str, dict[str, Column]]]:
    """Return the valves around the shut-off as a table, and as a field for their layer.

    In the table, the valves that must be closed come first.
    """
    order = np.argsort(~extent.must_close, kind="stable")
    around = extent.valves[order]
    valves = IsolationValves.of(0) if network.valves is None else network.valves.take(around)
    columns = {
        "id": valves.id,
        "must_close": extent.must_close[order].astype(int),
        "pipe": np.array([network.feature_id(link) for link in valves.link.tolist()], object),
        "diam_mm": network.links.diameter[valves.link] * 1000,
    }
    if network.valves is None:
        return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries([], crs=network.crs)), {}
    layer = network.frames["isolation_valves"]
    in_layer = valves.row >= 0
    points = points_at(network.nodes.x[valves.node], network.nodes.y[valves.node])
    points[in_layer] = middles(shapes(layer.iloc[valves.row[in_layer]], network.crs))
    on_layer = on_rows(valves.row[in_layer], columns["must_close"][in_layer], len(layer))
    table = gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(points, crs=network.crs))
    return table, {"isolation_valves": {"must_close": on_layer}}


def closed_already(network: Network, extent: Extent) -> gpd.GeoDataFrame:
    """Return a table of the closed valves and pipes that the shut-off relies on. A crew must check them."""
    valves = network.closed_valves.take(np.flatnonzero(extent.closed_valves))
    links = np.flatnonzero(extent.closed_links)
    of_valves = shapes(network.frames["isolation_valves"].iloc[valves.row], network.crs) if len(valves) else ()
    link_kinds = np.where(network.links.kind[links] == PIPE, "pipe", "valve").tolist()
    columns = {
        "id": np.array([*valves.id, *map(network.feature_id, links.tolist())], object),
        "kind": np.array(["valve"] * len(valves) + link_kinds, object),
    }
    places = middles(np.array([*of_valves, *link_lines(network, links)], object))
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(places, crs=network.crs))


def sources_inside(network: Network, extent: Extent) -> gpd.GeoDataFrame:
    """Return a table of the sources and tanks that a crew must shut, because they would drain through the break."""
    nodes = network.nodes.take(np.flatnonzero(extent.sources_inside))
    columns = {"id": nodes.id, "kind": np.where(nodes.kind == TANK, "tank", "source").astype(object)}
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(points_at(nodes.x, nodes.y), crs=network.crs))
