"""Helpers for arrays of geometries: reading them from frames, finding near ones, and getting the links' lines."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyproj
import shapely

from ..arrays import Floats, Indices, Mask, Shapes, with_blank
from .model import Network


def crs_of(frame: pd.DataFrame | None) -> pyproj.CRS | None:
    """Return a frame's CRS, or None if it has no CRS or no geometry."""
    return getattr(frame, "crs", None)


def shapes(frame: pd.DataFrame, crs: pyproj.CRS | None) -> Shapes:
    """Return a frame's geometries in `crs` and in 2D, with None for each that is missing or empty."""
    try:
        series = frame.geometry
    except AttributeError:
        return np.full(len(frame), None, object)
    if crs is not None and series.crs is not None and series.crs != crs:
        series = series.to_crs(crs)
    geometries = shapely.force_2d(np.array(series.values, object))
    geometries[~np.isfinite(shapely.bounds(geometries).reshape(-1, 4)).all(axis=1)] = None
    return geometries


def only(geometries: Shapes, which: Mask) -> Shapes:
    """Return a copy of the geometries, with None for those that `which` does not select."""
    kept = geometries.copy()
    kept[~which] = None
    return kept


def single_lines(geometries: Shapes) -> tuple[Shapes, Indices]:
    """The single lines within geometries, and the index of the geometry that each came from."""
    parts, owner = shapely.get_parts(geometries, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)  # a collection may hold multi-lines
    keep = (shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & ~shapely.is_empty(parts)
    return parts[keep], owner[inner][keep]


def middles(geometries: Shapes) -> Shapes:
    """One point on each geometry."""
    points = shapely.point_on_surface(geometries)
    lines = (shapely.get_dimensions(geometries) == 1) & (shapely.length(geometries) > 0)
    points[lines] = shapely.line_interpolate_point(geometries[lines], 0.5, normalized=True)
    return points


def end_points(geometries: Shapes) -> Shapes:
    """Return the first and the last vertex of each geometry as one multipoint, or None."""
    xy, owner = shapely.get_coordinates(geometries, return_index=True)
    drawn, first, count = np.unique(owner, return_index=True, return_counts=True)
    ends = np.full(len(geometries), None, object)
    if len(drawn):
        ends[drawn] = shapely.multipoints(np.stack([xy[first], xy[first + count - 1]], axis=1))
    return ends


def coordinates(points: Shapes) -> Floats:
    return np.column_stack([shapely.get_x(points), shapely.get_y(points)]).reshape(-1, 2)


def end_coordinates(lines: Shapes) -> Floats:
    """Return the coordinates of the lines' ends, with shape (lines, 2 ends, x and y). A missing line gives NaN."""
    return np.stack([coordinates(shapely.get_point(lines, end)) for end in (0, -1)], axis=1)


def within(tree: shapely.STRtree, geometries: Shapes, distance: float) -> tuple[Indices, Indices, Floats]:
    """Find all pairs of a geometry and a member of the tree that are within `distance` of each other.

    Returns the index in `geometries`, the index in the tree, and the distance. Each geometry's nearest comes first.
    """
    left, bottom, right, top = shapely.bounds(geometries).reshape(-1, 4).T
    mine, theirs = tree.query(shapely.box(left - distance, bottom - distance, right + distance, top + distance))
    gaps = shapely.distance(geometries[mine], tree.geometries[theirs])
    order = np.lexsort((theirs, gaps, mine))
    order = order[gaps[order] <= distance]
    return mine[order], theirs[order], gaps[order]


def gathered(lines: Shapes, group: Indices, count: int) -> Shapes:
    """Return the lines of each of `count` groups as one geometry, or None for a group without lines."""
    order = np.flatnonzero(~shapely.is_missing(lines))
    order = order[np.argsort(group[order], kind="stable")]
    result = np.full(count, None, object)
    return shapely.multilinestrings(lines[order], indices=group[order], out=result) if len(order) else result


def _stretches(lines: Shapes, start: Floats, end: Floats) -> Shapes:
    """Return the part of each line from `start` to `end`, which are fractions of its length."""
    xy, owner = shapely.get_coordinates(lines, return_index=True)
    steps = np.hypot(*np.diff(xy, axis=0).T) * (np.diff(owner) == 0)
    travelled = np.append(0, steps).cumsum()
    along = (travelled - travelled[np.searchsorted(owner, owner)]) / shapely.length(lines)[owner]
    inner = (along > start[owner]) & (along < end[owner] - 1e-9)
    first = coordinates(shapely.line_interpolate_point(lines, start, normalized=True))
    last = coordinates(shapely.line_interpolate_point(lines, end, normalized=True))
    vertices = np.concatenate([first, xy[inner], last])
    line = np.concatenate([np.arange(len(lines)), owner[inner], np.arange(len(lines))])
    order = np.argsort(line, kind="stable")
    return shapely.linestrings(vertices[order], indices=line[order])


def link_lines(network: Network, which: Indices) -> Shapes:
    """The geometry of links, in the pipes' CRS: the stretch of its line that each covers, or None."""
    links = network.links
    lines = with_blank(network.lines, None)[links.part[which]]
    start = links.along_start[which]
    end = links.along_end[which]
    cut = (start != 0) | (end != 1)
    if cut.any():
        lines[cut] = _stretches(lines[cut], start[cut], end[cut])
    return lines


def points_at(x: Floats, y: Floats) -> Shapes:
    """Return the points at these coordinates, with None where a coordinate is not known."""
    points = shapely.points(np.nan_to_num(x), np.nan_to_num(y))
    points[np.isnan(x)] = None
    return points
