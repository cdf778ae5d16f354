"""Make changed copies of a built network: with one more link or isolation valve, or with a tank of another size.

A copy takes milliseconds, as no layer is read again. What is added becomes a feature too, with an id and a geometry,
so every analysis can be run on the copy. The other features keep the attributes that they were read with.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from itertools import count, islice
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..arrays import Floats, Indices, Shapes
from ..catalogue.messages.network import (
    CANNOT_RESIZE,
    ID_IS_TAKEN,
    LINK_TO_ITSELF,
    NEW_PIPE_NEEDS_LENGTH,
    NEW_PUMP_NEEDS_CURVE,
    NO_VALVES_TO_ADD_TO,
)
from ..catalogue.settings.reading import ReadingSettings
from ..errors import InputError
from ..progress import Progress
from .attributes.reading import Reading
from .cutting import Cut, cut_at
from .geometry import points_at
from .ground import Ground
from .layers.customers import with_customer_points
from .model import LINK_LAYERS, PIPE, PUMP, TANK, TIE, VALVE, IsolationValves, Links, Network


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


def _with_valves_on(network: Network, valves: IsolationValves, link: Indices, node: Indices) -> Network:
    """Return the network with a new isolation valve on each `link`, at its `node`.

    `valves` are the network's existing valves. The new ones are named new_1, new_2 and so on.
    """
    taken = set(network.ids.get("isolation_valves", ()))
    free = (name for name in map("new_{}".format, count(1)) if name not in taken)
    ids = list(islice(free, len(link)))
    points = points_at(network.nodes.x[node], network.nodes.y[node])
    network, rows = _with_features(network, "isolation_valves", ids, points)
    added = IsolationValves.of(len(link), id=ids, row=rows, link=link, node=node)
    return dataclasses.replace(network, valves=valves.plus(added))


def _with_link(network: Network, kind: int, name: str, start: int, end: int, **columns: Any) -> Network:
    """Return a copy with a straight link between two nodes.

    If the network has isolation valves, the link gets one at each end.
    """
    if name in network.links.id:
        raise InputError(ID_IS_TAKEN(id=name))
    if start == end:
        raise InputError(LINK_TO_ITSELF(id=name))
    ends = np.array([start, end])
    xy = np.column_stack([network.nodes.x[ends], network.nodes.y[ends]])
    line = np.array([None if np.isnan(xy).any() else shapely.LineString(xy)], object)
    if kind == PIPE and "length" not in columns:
        if line[0] is None:
            raise InputError(NEW_PIPE_NEEDS_LENGTH(id=name))
        columns["length"] = Ground(network.crs, network.lines).lengths(line)
    network, rows = _with_features(network, LINK_LAYERS[kind], [name], line)
    place = {"row": rows, "start": start, "end": end, "part": len(network.lines)}
    link = Links.of(1, id=name, kind=kind, is_proposed=True, **place, **columns)
    network = dataclasses.replace(network, links=network.links.plus(link), lines=np.append(network.lines, line))
    if network.valves is None:
        return network
    return _with_valves_on(network, network.valves, np.full(2, len(network.links) - 1), ends)


def with_pipe(network: Network, name: str, start: int, end: int, diameter: float, **columns: Any) -> Network:
    """Return a copy with a new pipe between two nodes.

    `columns` are those of `Links`, such as `roughness` and `status`.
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


def with_isolation_valves(network: Network, link: Indices, fraction: Floats, settings: ReadingSettings) -> Cut:
    """Return a copy with a new isolation valve a `fraction` of the way along each `link`.

    The new valves come last among the network's valves.
    """
    cut = cut_at(network, link, fraction)
    if cut.network.valves is None:
        raise InputError(NO_VALVES_TO_ADD_TO())
    valved = _with_valves_on(cut.network, cut.network.valves, cut.link, cut.node)
    if network.customers is not None:
        unheard = Reading(settings, Progress(on_note=lambda note: None))
        valved = with_customer_points(valved, network.frames["customers"], unheard)
    return cut._replace(network=valved)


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
