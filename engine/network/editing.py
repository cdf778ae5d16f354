"""Make changed copies of a built network: with one more link, valve or tank, or with a tank of another size.

A copy takes milliseconds, as no layer is read again. What is added becomes a feature too, with an id and a geometry,
so every analysis can be run on the copy. The other features keep the attributes that they were read with.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..arrays import Floats, Indices, Shapes, share
from ..catalogue.messages.network import (
    CANNOT_RESIZE,
    ID_IS_TAKEN,
    LINK_TO_ITSELF,
    NEW_PIPE_NEEDS_LENGTH,
    NEW_PUMP_NEEDS_CURVE,
    NO_VALVES_TO_ADD_TO,
)
from ..errors import InputError
from .cutting import Cut, cut_at
from .demand import serving_nodes
from .geometry import coordinates, middles, points_at, shapes
from .ground import Ground
from .model import LINK_LAYERS, PIPE, PUMP, TANK, TIE, VALVE, CustomerPoints, IsolationValves, Links, Network, Nodes


def _with_features(network: Network, layer: str, ids: Sequence[str], geometry: Shapes) -> tuple[Network, Indices]:
    """Return the network with features added to a layer, and the rows of the new features."""
    frame = gpd.GeoDataFrame({"id": pd.Series(ids, dtype=object)}, geometry=gpd.GeoSeries(geometry, crs=network.crs))
    known = network.ids.get(layer, np.zeros(0, object))
    if len(known):
        old = network.frames[layer]
        if isinstance(old, gpd.GeoDataFrame):
            frame = frame.to_crs(old.crs) if old.crs and frame.crs else frame.set_crs(old.crs, allow_override=True)
            frame = frame if old.geometry.name == "geometry" else frame.rename_geometry(old.geometry.name)
        frame = pd.concat([old, frame], ignore_index=True)
        frame.attrs = old.attrs
    longer = dataclasses.replace(
        network, frames={**network.frames, layer: frame}, ids={**network.ids, layer: np.append(known, ids)}
    )
    return longer, len(known) + np.arange(len(ids))


def free_ids(taken: Iterable[str], stem: str) -> Iterator[str]:
    """Yield the ids stem_1, stem_2 and so on, without those that are taken.

    >>> next(free_ids(["link_1"], "link"))
    'link_2'
    """
    known = set(taken)
    return (name for number in count(1) if (name := f"{stem}_{number}") not in known)


def _with_customers_served(network: Network, points: CustomerPoints | None) -> Network:
    """Return the network with these customer points, each served from the end of its pipe that the builder chooses."""
    if points is None:
        return network
    nodes = network.nodes
    ends = np.column_stack([network.links.start, network.links.end])[points.link]
    xy = coordinates(middles(shapes(network.frames["customers"], network.crs)))[points.row]
    offsets = np.stack([nodes.x[ends], nodes.y[ends]], axis=2) - xy[:, None]
    to_start, to_end = np.linalg.norm(offsets * Ground(network.crs, network.lines).scale, axis=2).T
    nearer_first = np.where((to_start > to_end)[:, None], ends[:, ::-1], ends)
    served = points.changed(node=serving_nodes(network, points.link, nearer_first))
    return dataclasses.replace(network, customers=served)


def with_valves_on(network: Network, link: Indices, node: Indices, ids: Sequence[str] = ()) -> Network:
    """Return a copy with a new isolation valve on each `link`, at its `node`. The new valves come last.

    Without `ids`, they are named new_1, new_2 and so on.
    """
    valves = network.valves
    if valves is None:
        raise InputError(NO_VALVES_TO_ADD_TO())
    ids = ids or list(islice(free_ids(network.ids.get("isolation_valves", ()), "new"), len(link)))
    points = points_at(network.nodes.x[node], network.nodes.y[node])
    network, rows = _with_features(network, "isolation_valves", ids, points)
    added = IsolationValves.of(len(link), id=ids, row=rows, link=link, node=node)
    network = dataclasses.replace(network, valves=valves.plus(added))
    serves_some = network.customers is not None and np.isin(link, network.customers.link).any()
    return _with_customers_served(network, network.customers) if serves_some else network


def with_cuts(network: Network, link: Indices, fraction: Floats) -> Cut:
    """Cut the pipes as `cut_at` does, and keep each customer point on the piece that it lies beside."""
    cut = cut_at(network, link, fraction)
    points = network.customers
    if points is None or len(cut.origin) == len(network.links):
        return cut._replace(network=dataclasses.replace(cut.network, customers=points))
    part = share(cut.network.links.share, network.links.share[cut.origin], 1)  # over the pieces: of its link
    begin = np.zeros(len(part))
    is_inner = (fraction > 0) & (fraction < 1)
    begin[cut.link[is_inner]] = fraction[is_inner]
    piece = np.searchsorted(2 * cut.origin + begin, 2 * points.link + points.along, "right") - 1
    moved = points.changed(link=piece, along=share(points.along - begin[piece], part[piece], 0.5))
    return cut._replace(network=_with_customers_served(cut.network, moved))


def _with_link(
    network: Network, kind: int, name: str, start: int, end: int, line: shapely.LineString | None = None, **columns: Any
) -> Network:
    """Return a copy with a link between two nodes. It is straight, unless its `line` is given.

    If the network has isolation valves, the link gets one at each end.
    """
    if name in network.links.id:
        raise InputError(ID_IS_TAKEN(id=name))
    if start == end:
        raise InputError(LINK_TO_ITSELF(id=name))
    ends = np.array([start, end])
    xy = np.column_stack([network.nodes.x[ends], network.nodes.y[ends]])
    lines = np.array([line or (None if np.isnan(xy).any() else shapely.LineString(xy))], object)
    if kind == PIPE and "length" not in columns:
        if lines[0] is None:
            raise InputError(NEW_PIPE_NEEDS_LENGTH(id=name))
        columns["length"] = Ground(network.crs, network.lines).lengths(lines)
    network, rows = _with_features(network, LINK_LAYERS[kind], [name], lines)
    place = {"row": rows, "start": start, "end": end, "part": len(network.lines)}
    link = Links.of(1, id=name, kind=kind, no_demand=1.0, **place, **columns)
    network = dataclasses.replace(network, links=network.links.plus(link), lines=np.append(network.lines, lines))
    return network if network.valves is None else with_valves_on(network, np.full(2, len(network.links) - 1), ends)


def with_pipe(network: Network, name: str, start: int, end: int, diameter: float, **columns: Any) -> Network:
    """Return a copy with a new pipe between two nodes.

    `columns` are those of `Links`, such as `roughness` and `status`. They may also give its `line`.
    """
    return _with_link(network, PIPE, name, start, end, diameter=diameter, **columns)


def with_pump(network: Network, name: str, start: int, end: int, **columns: Any) -> Network:
    """Return a copy with a new pump from `start` to `end`. Give it a `power` in kW, or one of the network's curves."""
    if columns.get("curve") not in network.operations.curves and not columns.get("power", 0) > 0:
        raise InputError(NEW_PUMP_NEEDS_CURVE(id=name))
    return _with_link(network, PUMP, name, start, end, **columns)


def with_control_valve(
    network: Network, name: str, start: int, end: int, valve_type: str, setting: float, diameter: float
) -> Network:
    """Return a copy with a new control valve from `start` to `end`, which works to its setting."""
    columns = {"valve_type": valve_type, "setting": setting, "diameter": diameter, "status": "active"}
    return _with_link(network, VALVE, name, start, end, **columns)


def with_standby(network: Network, name: str, pump: int) -> Network:
    """Return a copy with a second pump of the same kind beside a pump. The new pump is switched off."""
    duty = network.links.take(np.array([pump]))
    alike = {column: getattr(duty, column) for column in ("curve", "power", "capacity", "p_up", "repair_h", "backup")}
    return _with_link(network, PUMP, name, duty.start[0], duty.end[0], status="closed", **alike)


def with_isolation_valves(network: Network, link: Indices, fraction: Floats) -> Cut:
    """Return a copy with a new isolation valve a `fraction` of the way along each `link`.

    The new valves come last among the network's valves.
    """
    cut = with_cuts(network, link, fraction)
    return cut._replace(network=with_valves_on(cut.network, cut.link, cut.node))


def with_tank(network: Network, name: str, x: float, y: float, **columns: Any) -> Network:
    """Return a copy with a new tank as its last node. `columns` are those of `Nodes`. No pipe joins it yet."""
    network, rows = _with_features(network, "tanks", [name], points_at(np.array([x]), np.array([y])))
    tank = Nodes.of(1, id=name, kind=TANK, row=rows, x=x, y=y, **columns)
    return dataclasses.replace(network, nodes=network.nodes.plus(tank))


def with_tank_resized(network: Network, tank: int, factor: float) -> Network:
    """Return a copy in which a tank holds `factor` times as much at every level. Its levels and controls are kept."""
    nodes = network.nodes
    if nodes.kind[tank] != TANK or not 0 < factor < np.inf:
        raise InputError(CANNOT_RESIZE(id=nodes.id[tank], factor=factor))
    operations = network.operations
    curve = nodes.curve[tank]
    if curve:  # another tank may share the curve, so this one gets its own
        points = tuple((level, volume * factor) for level, volume in operations.curves[curve])
        curve = f"{curve} of {nodes.id[tank]}"
        operations = dataclasses.replace(operations, curves={**operations.curves, curve: points})
    diameter = nodes.diameter[tank] * factor**0.5
    resized = nodes.changed([tank], diameter=diameter, min_volume=nodes.min_volume[tank] * factor, curve=curve)
    return dataclasses.replace(network, nodes=resized, operations=operations)


def with_closed_valves_as_links(network: Network) -> tuple[Network, Indices]:
    """Return a copy with a closed link across each closed isolation valve, so that a scenario can open it.

    Also return the link of each closed valve. Valves on the same spot share one link.
    """
    closed = network.closed_valves
    sides = np.sort(np.column_stack([closed.start, closed.end]), axis=1)
    places, place = np.unique(sides, axis=0, return_inverse=True)
    ids = [f"\nclosed {number}" for number in range(len(places))]
    ties = Links.of(len(ids), id=ids, kind=TIE, start=places[:, 0], end=places[:, 1], length=0.0, status="closed")
    return dataclasses.replace(network, links=network.links.plus(ties)), len(network.links) + place.ravel()
