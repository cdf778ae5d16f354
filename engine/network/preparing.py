"""Clean layers in our own schema from a utility's layers: one feature for each link and node, with named ends."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..arrays import Array
from ..errors import InputError, listed
from ..progress import Progress
from ..settings import Settings, settle
from ..tables import HAZEN_WILLIAMS
from .build import build
from .completion import CONNECTOR_LENGTH
from .demand import nearest
from .ground import Ground, coordinates, link_lines, middles, shapes, single_lines
from .layers import values
from .layers.attributes import Reading, Table, find_field, mapped
from .layers.materials import by_material
from .layers.point_devices import valve_states
from .layers.schemas import INPUTS
from .layers.topology import in_service
from .model import JUNCTION, LINK_LAYERS, NODE_LAYERS, PIPE, TIE, Demands, Network
from .operations import COLUMNS
from .units import FOOT, LITRE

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
_STATES = ("status", "closed", "open", "operable", "broken")


def _table(layer: str, columns: Any, rows: Array, geometry: Any, crs: Any, **extra: Array) -> Any:
    table = {}
    for name, spec in INPUTS[layer].items():
        column = extra.pop(name, None)
        if column is None and hasattr(columns, spec.column):
            column = getattr(columns, spec.column)[rows]
            column = column if column.dtype == object else column / spec.unit
        if column is not None:
            column = np.where(column == "", None, column) if column.dtype == object else column
            if name in _ALWAYS or name == "id" or pd.notna(column).any():
                table[name] = pd.Series(column, dtype=column.dtype)
    return gpd.GeoDataFrame({**table, **extra}, geometry=gpd.GeoSeries(list(geometry), crs=crs))


def to_frames(network: Network) -> dict[str, Any]:
    """The network as layers. `asset_id` is the id of the feature that a link was cut from."""
    nodes, demands, tie = network.nodes, network.demands, network.links.kind == TIE
    links = network.links.changed(
        tie, kind=PIPE, p_up=1.0, length=CONNECTOR_LENGTH, diameter=np.nanmax(np.append(network.links.diameter, 0.1))
    )
    xy = np.column_stack([nodes.x, nodes.y])
    points = np.where(np.isnan(nodes.x), None, shapely.points(np.nan_to_num(xy)))
    pattern = np.full(len(nodes), "", object)
    for node, names in pd.Series(demands.pattern).groupby(demands.node).unique().items():
        pattern[node] = names[0] if len(names) == 1 else ""
    demand = (
        np.bincount(demands.node, demands.base, len(nodes)) / LITRE if len(demands) else np.full(len(nodes), np.nan)
    )
    frames = {}
    for kind, layer in enumerate(NODE_LAYERS):
        own = np.flatnonzero(nodes.kind == kind)
        extra = {"demand_lps": demand[own], "pattern": pattern[own]} if kind == JUNCTION else {}
        frames[layer] = _table(layer, nodes, own, points[own], network.crs, **extra)
    for kind, layer in enumerate(LINK_LAYERS):
        own = np.flatnonzero(links.kind == kind)
        paths = [
            [xy[links.start[i]], *shapely.get_coordinates(line)[1:-1], xy[links.end[i]]]
            for i, line in zip(own, link_lines(network, own))
        ]
        asset = np.array([None if tie[i] else network.feature_id(i) for i in own], object)
        lines = [None if np.isnan(path).any() else shapely.LineString(path) for path in paths]
        frames[layer] = _table(
            layer,
            links,
            own,
            lines,
            network.crs,
            from_node=nodes.id[links.start[own]],
            to_node=nodes.id[links.end[own]],
            asset_id=asset,
        )
    operations = dataclasses.replace(network.operations, about={**network.operations.about, "name": network.name})
    frames["operations"] = pd.DataFrame(operations.rows(), columns=COLUMNS)
    return frames


def _in_service_only(pipes: Any, field: str, words: str, progress: Progress) -> Any:
    column = find_field(pipes, field)
    if column is None or not words.strip():
        raise InputError(
            "Set both STATUS_FIELD, to a field of the pipes, and IN_SERVICE, to its values that mean in service."
        )
    wanted, found = {values.plain(word) for word in words.split(",")}, mapped(pipes[column], values.plain)
    keep = np.array([word in wanted for word in found], bool)
    if not keep.any():
        raise InputError(
            f"IN_SERVICE: no pipe has '{words}' in the field '{field}'. Its values are "
            f"{listed(dict.fromkeys(found), 10)}."
        )
    progress.note(f"{(~keep).sum()} pipes are not '{words}', and are left out.")
    kept = pipes[keep].drop(columns=column)
    kept.attrs = pipes.attrs
    return kept


def _elevations_from_z(network: Network, ground: Ground) -> Array:
    """Each node's own Z, or that of the nearest line at that place. A Z of exactly 0 is taken as not given."""
    nodes, lines = network.nodes, single_lines(np.array(network.frames["pipes"].geometry.values, object))[0]
    xyz, owner = shapely.get_coordinates(lines, include_z=True, return_index=True)
    lines = lines[np.bincount(owner, np.nan_to_num(xyz[:, 2]) == 0, len(lines)) == 0]
    found, placed = np.full(len(nodes), np.nan), np.flatnonzero(~np.isnan(nodes.x))
    points = shapely.points(nodes.x[placed], nodes.y[placed])
    point, line = shapely.STRtree(lines).query_nearest(points, max_distance=1 / ground.scale.min(), all_matches=False)
    along = shapely.line_interpolate_point(lines[line], shapely.line_locate_point(lines[line], points[point]))
    found[placed[point]] = shapely.get_z(along)
    if "junctions" in network.frames and hasattr(network.frames["junctions"], "geometry"):
        own = np.flatnonzero((nodes.kind == JUNCTION) & (nodes.row >= 0))
        z = shapely.get_z(np.array(network.frames["junctions"].geometry.values, object))[nodes.row[own]]
        found[own] = np.where(np.nan_to_num(z) != 0, z, found[own])
    return found


def _with_elevations(
    network: Network, ground: Ground, dem: Callable[[Array, Array], Array] | None, reading: Reading
) -> Network:
    nodes = network.nodes
    lacking = (nodes.kind == JUNCTION) & np.isnan(nodes.elevation)
    if not lacking.any():
        return network
    metre = FOOT if reading.length_unit() == "ft" else 1.0
    found = (np.array(dem(nodes.x, nodes.y), float) if dem else _elevations_from_z(network, ground)) * metre
    if dem or not np.isnan(found[lacking]).all():
        missed = int(np.isnan(found[lacking]).sum())
        source = "the DEM" if dem else "the Z of the geometry"
        reading.progress.note(
            f"{lacking.sum() - missed} junctions take their elevation from {source}, read in "
            f"{'m' if metre == 1 else 'ft'} (LENGTH_UNIT); {missed} get none.",
            warning=missed > 0,
        )
    return dataclasses.replace(network, nodes=nodes.changed(lacking, elevation=found[lacking]))


def _customer_demands(network: Network, ground: Ground, customers: Any, reading: Reading) -> Demands:
    """Each customer draws at the nearer end of the nearest pipe."""
    table, total = Table("junctions", customers, reading, only=("id", "demand_lps")), reading.settings.total_demand
    points = ground.stretched(middles(shapes(customers, network.crs)))
    if np.isnan(table["demand"]).all() and not total:
        raise InputError(
            f"Layer '{table.name}' has no demands. Set CUSTOMER_DEMAND_FIELD, or TOTAL_DEMAND to share equally among "
            "the customers."
        )
    demand = np.ones(len(table)) if np.isnan(table["demand"]).all() else np.nan_to_num(table["demand"])
    pipes = np.flatnonzero((network.links.kind == PIPE) & network.present)
    lines = ground.stretched(link_lines(network, pipes))
    (customer, line), gap = shapely.STRtree(lines).query_nearest(points, return_distance=True, all_matches=False)
    far = np.linalg.norm(
        coordinates(shapely.get_point(lines[line], 0)) - coordinates(points[customer]), axis=1
    ) > np.linalg.norm(coordinates(shapely.get_point(lines[line], -1)) - coordinates(points[customer]), axis=1)
    end = nearest(network, network.nodes.kind == JUNCTION)[
        np.where(far, network.links.end[pipes[line]], network.links.start[pipes[line]])
    ]
    flows = np.bincount(end[end >= 0], demand[customer][end >= 0], len(network.nodes))
    if not flows.any():
        raise InputError(f"Layer '{table.name}': no customer has both a place and a demand.")
    flows = flows * (total * LITRE / flows.sum() if total else 1)
    unplaced, blank = len(table) - int((end >= 0).sum()), int(np.isnan(table["demand"]).sum()) % len(table)
    reading.progress.note(
        f"{(end >= 0).sum()} customers draw {flows.sum() / LITRE:.4g} l/s, in place of the junctions' own demands; "
        f"the farthest is {gap.max():,.0f} m from a pipe. {unplaced} have no place and {blank} no demand.",
        warning=bool(unplaced or blank or gap.max() > 200),
    )
    return Demands.of(int((flows != 0).sum()), node=np.flatnonzero(flows), base=flows[flows != 0])


def _valve_layer(network: Network, table: Table) -> Any:
    valves, (closed, operable) = network.valves, valve_states(table)
    assert valves is not None
    points = shapely.points(network.nodes.x[valves.node], network.nodes.y[valves.node])
    columns = {
        "id": network.ids["isolation_valves"][valves.row],
        "status": np.where(closed, "closed", "open").astype(object)[valves.row],
        "operable": operable[valves.row].astype(int),
        "pipe_id": network.links.id[valves.link],
    }
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(points, crs=network.crs))


def prepare(
    frames: Mapping[str, Any],
    fields: Mapping[str, Mapping[str, str]] | None = None,
    status_field: str = "",
    in_service_values: str = "",
    customers: Any = None,
    dem: Callable[[Array, Array], Array] | None = None,
    roughness: Mapping[str, float] = HAZEN_WILLIAMS,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: Any,
) -> dict[str, Any]:
    """Clean layers, by name, from `frames`.

    `fields[layer][ours]` names the user's field; `dem(x, y)` gives elevations.
    """
    settings, progress = settle(settings, changes), progress or Progress()
    given = {
        layer: frame.copy(deep=False)
        for layer, frame in {**frames, "customers": customers}.items()
        if frame is not None
    }
    for layer, frame in given.items():
        frame.attrs = {
            **frame.attrs,
            "fields": {ours: theirs for ours, theirs in (fields or {}).get(layer, {}).items() if theirs},
        }
    customers = given.pop("customers", None)
    if status_field or in_service_values:
        given["pipes"] = _in_service_only(given["pipes"], status_field, in_service_values, progress)
    reading = Reading(settings, progress)
    reading.recognise(given["pipes"])
    valves = Table("isolation_valves", given["isolation_valves"], reading) if "isolation_valves" in given else None
    if valves is not None:  # every valve in service cuts its pipe here; what it does is written back afterwards
        names = {
            find_field(valves.frame, name)
            for state in _STATES
            for name in (state, *INPUTS["isolation_valves"][state].others.split())
        }
        given["isolation_valves"] = valves.frame.drop(columns=list(names - {None})).assign(
            status=np.where(in_service(valves), "open", "abandoned")
        )
        given["isolation_valves"].attrs = valves.frame.attrs
    network = build(
        given,
        settings if customers is None else dataclasses.replace(settings, total_demand=None),
        progress.part(0, 0.7),
    )
    ground = Ground(network.crs, network.lines)
    network = _with_elevations(network, ground, dem, reading)
    if customers is not None:
        network = dataclasses.replace(
            network,
            demands=_customer_demands(network, ground, customers, reading),
            operations=dataclasses.replace(network.operations, categories={}),
        )
    for doubt in (*network.doubts, *reading.doubts):
        raise InputError(doubt)  # in the clean layers the doubt could no longer be seen
    links = network.links
    lacking = (links.kind == PIPE) & np.isnan(links.roughness)
    if lacking.any() and network.operations.option("headloss") == "H-W":
        network = dataclasses.replace(
            network,
            links=links.changed(
                lacking, roughness=by_material(links.material[lacking], roughness, "roughness", progress)
            ),
        )
        progress.note(
            f"{len(set(links.row[lacking]))} pipes take a Hazen-Williams C from the table by material, whose "
            "defaults are assumptions."
        )
    clean = to_frames(network)
    return clean if valves is None else {**clean, "isolation_valves": _valve_layer(network, valves)}
