"""Elevations for the junctions that have none: from an elevation model, or from the Z of the geometry."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from typing import Union

import numpy as np
import shapely

from ...arrays import Floats
from ...catalogue.messages.network import ELEVATIONS_FROM_DEM, ELEVATIONS_FROM_Z, ELEVATIONS_MISSED
from ..attributes.reading import Reading
from ..geometry import single_lines
from ..ground import Ground
from ..model import JUNCTION, PIPE, Network
from ..units import METRES

Dem = Callable[[Floats, Floats], Union[Floats, Sequence[float]]]  # from x and y in the pipes' CRS; NaN for none


def _z_of_pipes(network: Network, ground: Ground) -> Floats:
    """Return, for each node, the Z of the nearest pipe within a metre. Only pipes with a Z at every vertex count."""
    nodes = network.nodes
    in_service = np.unique(network.links.row[network.links.kind == PIPE])
    lines, _ = single_lines(np.array(network.frames["pipes"].geometry.values, object)[in_service])
    xyz, owner = shapely.get_coordinates(lines, include_z=True, return_index=True)
    without_z = owner[np.nan_to_num(xyz[:, 2]) == 0]
    lines = np.delete(lines, without_z)
    placed = np.flatnonzero(~np.isnan(nodes.x))
    points = shapely.points(nodes.x[placed], nodes.y[placed])
    point, line = shapely.STRtree(lines).query_nearest(points, max_distance=1 / ground.scale.min(), all_matches=False)
    on_line = shapely.line_interpolate_point(lines[line], shapely.line_locate_point(lines[line], points[point]))
    z = np.full(len(nodes), np.nan)
    z[placed[point]] = shapely.get_z(on_line)
    return z


def _z_of_geometry(network: Network, ground: Ground) -> Floats:
    """Return each node's own Z, or else that of the pipes at that place. A Z of exactly 0 counts as not given."""
    nodes = network.nodes
    z = _z_of_pipes(network, ground)
    if "junctions" in network.frames and hasattr(network.frames["junctions"], "geometry"):
        own = np.flatnonzero((nodes.kind == JUNCTION) & (nodes.row >= 0))
        own_z = shapely.get_z(np.array(network.frames["junctions"].geometry.values, object))[nodes.row[own]]
        z[own] = np.where(np.nan_to_num(own_z) != 0, own_z, z[own])
    return z


def with_elevations(network: Network, ground: Ground, dem: Dem | None, reading: Reading) -> Network:
    nodes = network.nodes
    lacking = (nodes.kind == JUNCTION) & np.isnan(nodes.elevation)
    if not lacking.any():
        return network
    unit = "ft" if reading.length_unit() == "ft" else "m"
    heights = np.array(dem(nodes.x, nodes.y), float) if dem else _z_of_geometry(network, ground)
    found = heights[lacking] * METRES[unit]
    missed = int(np.isnan(found).sum())
    if dem or missed < len(found):
        message = ELEVATIONS_FROM_DEM if dem else ELEVATIONS_FROM_Z
        reading.progress.tell(message(len(found) - missed, unit=unit))
        if missed:
            reading.progress.tell(ELEVATIONS_MISSED(missed, share=missed / len(found)))
    return dataclasses.replace(network, nodes=nodes.changed(lacking, elevation=found))
