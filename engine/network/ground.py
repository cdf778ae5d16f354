"""Metres on the ground, whatever the CRS."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyproj
import shapely

from ..arrays import Array
from ..errors import InputError


class Ground:
    """Measures geometries of one CRS, around the data's middle. Without a CRS, a unit is a metre.

    Snapping works on coordinates stretched by the local scale, not reprojected: a point that was
    digitised on a long straight line then stays on it.
    """

    def __init__(self, crs: Any, geometries: Array) -> None:
        self.scale = np.ones(2)
        self._to_degrees = None
        bounds = shapely.total_bounds(geometries) if len(geometries) else np.full(4, np.nan)
        if crs is None or np.isnan(bounds).any():
            return
        crs = pyproj.CRS.from_user_input(crs)
        if crs.geodetic_crs is None:
            self.scale *= crs.axis_info[0].unit_conversion_factor
            return
        self._geod = crs.get_geod()
        self._to_degrees = pyproj.Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
        self._degree = np.degrees(crs.geodetic_crs.axis_info[0].unit_conversion_factor)  # some datums count in grads
        middle, step = (bounds[:2] + bounds[2:]) / 2, 1e-5 if crs.is_geographic else 1.0
        self.scale = self._distance(np.array([middle, middle]), middle + step * np.eye(2)) / step
        if not np.isfinite([*self.scale, *self._distance(bounds[None, :2], bounds[None, 2:])]).all():
            raise InputError(
                f"The coordinates lie outside their CRS ({crs.name}). Set the CRS that they are really in."
            )

    def _distance(self, start: Array, end: Array) -> Array:
        if self._to_degrees is None:
            return np.hypot(*((end - start) * self.scale).T)
        degrees = [np.array(self._to_degrees.transform(*xy.T.tolist())) * self._degree for xy in (start, end)]
        return np.array(self._geod.inv(*degrees[0].tolist(), *degrees[1].tolist())[2])

    def lengths(self, lines: Array) -> Array:
        """The geodesic length of each single line."""
        xy, owner = shapely.get_coordinates(lines, return_index=True)
        within = owner[1:] == owner[:-1]
        steps = self._distance(xy[:-1][within], xy[1:][within]) if within.any() else np.zeros(0)
        return np.bincount(owner[1:][within], steps, len(lines)).astype(float)

    def stretched(self, geometries: Array) -> Array:
        return shapely.transform(geometries, lambda xy: xy * self.scale)


def shapes(frame: Any, crs: Any) -> Array:
    """A frame's geometries in `crs`, flat, with None for what is missing or empty."""
    try:
        series = frame.geometry
    except AttributeError:
        return np.full(len(frame), None, object)
    if crs is not None and series.crs is not None and series.crs != crs:
        series = series.to_crs(crs)
    geometries = shapely.force_2d(np.array(series.values, object))
    geometries[~np.isfinite(shapely.bounds(geometries).reshape(-1, 4)).all(axis=1)] = None
    return geometries


def single_lines(geometries: Array) -> tuple[Array, Array]:
    """The single lines within geometries, and the index of the geometry that each came from."""
    parts, owner = shapely.get_parts(geometries, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)  # a collection may hold multi-lines
    keep = (shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & ~shapely.is_empty(parts)
    return parts[keep], owner[inner][keep]


def middles(geometries: Array) -> Array:
    """One point on each geometry."""
    points = shapely.point_on_surface(geometries)
    lines = (shapely.get_dimensions(geometries) == 1) & (shapely.length(geometries) > 0)
    points[lines] = shapely.line_interpolate_point(geometries[lines], 0.5, normalized=True)
    return points


def coordinates(points: Array) -> Array:
    return np.column_stack([shapely.get_x(points), shapely.get_y(points)]).reshape(-1, 2)


def within(tree: Any, geometries: Array, distance: float) -> tuple[Array, Array, Array]:
    """(index in `geometries`, index in the tree, distance) for all pairs that near, the nearest first for each."""
    left, bottom, right, top = shapely.bounds(geometries).reshape(-1, 4).T
    mine, theirs = tree.query(shapely.box(left - distance, bottom - distance, right + distance, top + distance))
    gaps = shapely.distance(geometries[mine], tree.geometries[theirs])
    order = np.lexsort((theirs, gaps, mine))
    order = order[gaps[order] <= distance]
    return mine[order], theirs[order], gaps[order]


def nearest_junctions(network: Any, wkb: list[bytes | None]) -> tuple[list[str], float]:
    """The ids of the junctions nearest to some geometries in the pipes' CRS, and the largest distance in metres."""
    ground, nodes = Ground(network.crs, network.lines), network.nodes
    candidates = np.flatnonzero(network.junction & ~np.isnan(nodes.x))
    tree = shapely.STRtree(ground.stretched(shapely.points(nodes.x[candidates], nodes.y[candidates])))
    marks = ground.stretched(shapely.force_2d(shapely.from_wkb(np.array([*wkb, None], object))))
    (_, found), gaps = tree.query_nearest(marks, return_distance=True, all_matches=False)
    return list(dict.fromkeys(nodes.id[candidates[found]])), float(gaps.max(initial=0))


def link_lines(network: Any, which: Array) -> Array:
    """The geometry of links, in the pipes' CRS: the stretch of its line that each covers, or None."""
    links = network.links
    lines, span = (
        np.append(network.lines, None)[links.part[which]],
        np.column_stack([links.along_start[which], links.along_end[which]]),
    )
    cut = np.flatnonzero((span != (0, 1)).any(axis=1))
    if len(cut):
        xy, owner = shapely.get_coordinates(lines[cut], return_index=True)
        travelled = np.append(0, np.hypot(*np.diff(xy, axis=0).T) * (np.diff(owner) == 0)).cumsum()
        along = (travelled - travelled[np.searchsorted(owner, owner)]) / shapely.length(lines[cut])[owner]
        inner = (along > span[cut, 0][owner]) & (along < span[cut, 1][owner] - 1e-9)
        first, last = (
            coordinates(shapely.line_interpolate_point(lines[cut], at, normalized=True)) for at in span[cut].T
        )
        owner = np.concatenate([np.arange(len(cut)), owner[inner], np.arange(len(cut))])
        order = np.argsort(owner, kind="stable")
        lines[cut] = shapely.linestrings(np.concatenate([first, xy[inner], last])[order], indices=owner[order])
    return lines


def gathered(lines: Array, group: Array, count: int) -> Array:
    """For each of `count` groups its lines as one geometry, or None."""
    order = np.flatnonzero(~shapely.is_missing(lines))
    order, result = order[np.argsort(group[order], kind="stable")], np.full(count, None, object)
    return shapely.multilinestrings(lines[order], indices=group[order], out=result) if len(order) else result
