"""Decide which line ends and points are one node, and where lines are cut. All coordinates are in metres.

An end or a point that the end-node fields name is bound to its node. Everything else is loose, and
joins what lies within the tolerance. Lines that only cross stay apart.
"""

from __future__ import annotations

import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ...arrays import Floats, Indices, Mask, Shapes, pieces
from ..geometry import coordinates, end_coordinates, points_at, within


@dataclass(frozen=True)
class Lines:
    """The lines that are to be joined. Each array is over the lines."""

    geometry: Shapes  # None for a link that has only its end-node fields
    items: Indices  # (lines, 2): the item at each end
    cuttable: Mask


class Pieces(NamedTuple):
    """What the lines are cut into. Each array is over the pieces, in order along each line."""

    line: Indices
    span: Floats  # (pieces, 2): how far along the line it starts and ends, from 0 to 1
    items: Indices  # (pieces, 2)


class Snapper:
    """A tool that joins and cuts lines.

    It works on items, which are the things that become nodes: point features, named nodes, loose ends and cuts.
    """

    def __init__(self, lines: Lines, bound: Mask, tolerance: float) -> None:
        self.lines = lines
        self.bound = bound
        self.tolerance = max(tolerance, 1e-6)
        self.size = len(bound)
        self.tree = shapely.STRtree(lines.geometry)
        self.length = np.nan_to_num(shapely.length(lines.geometry))
        self._joins: list[Indices] = [np.zeros((0, 2), int)]
        self._cuts: list[tuple[Indices, Floats, Indices]] = [(np.zeros(0, int), np.zeros(0), np.zeros(0, int))]

    def copy(self) -> Snapper:
        """Return a snapper that can be finished without changing this one."""
        other = copy.copy(self)
        other._joins = list(self._joins)
        other._cuts = list(self._cuts)
        return other

    def _polygon_probes(self, polygon: shapely.Geometry, ends: Floats, end_tree: shapely.STRtree) -> Floats:
        """Return where a polygon joins the lines: at the line ends inside it, or else on the lines that cross it."""
        inside = within(end_tree, np.array([polygon]), self.tolerance)[1]
        if len(inside):
            return ends[inside]
        crossing = self.lines.geometry[within(self.tree, np.array([polygon]), self.tolerance)[1]]
        return coordinates(shapely.get_point(shapely.shortest_line(crossing, shapely.point_on_surface(polygon)), 0))

    def join(self, features: Shapes, feature_items: Indices) -> None:
        """Join line ends and point or polygon features to each other, and to the lines that they touch."""
        ends = end_coordinates(self.lines.geometry).reshape(-1, 2)
        areas = shapely.get_dimensions(features) == 2
        points, owner = shapely.get_coordinates(features[~areas], return_index=True)
        places = [ends, points]
        items = [self.lines.items.ravel(), feature_items[~areas][owner]]
        end_tree = shapely.STRtree(points_at(*ends.T)) if areas.any() else None
        for polygon, item in zip(features[areas], feature_items[areas]):
            places.append(self._polygon_probes(polygon, ends, end_tree))
            items.append(np.full(len(places[-1]), item))
        xy = np.concatenate(places)
        item = np.concatenate(items)
        placed = ~np.isnan(xy[:, 0])
        xy = xy[placed]
        item = item[placed]
        loose = ~self.bound[item]
        if loose.any():
            adopted = self._cluster(xy[loose], item[loose], xy[~loose], item[~loose])
            self._tees(xy[loose], item[loose], adopted)

    def _cluster(self, xy: Floats, item: Indices, bound_xy: Floats, bound_item: Indices) -> Mask:
        """Join loose places that are near each other or a named node. Return which now belong to a named node."""
        spots, first, spot = np.unique(xy, axis=0, return_index=True, return_inverse=True)
        pairs = cKDTree(spots).query_pairs(self.tolerance, output_type="ndarray")
        self._joins += [np.column_stack([item, item[first][spot.ravel()]]), item[first][pairs].reshape(-1, 2)]
        if not len(bound_xy):
            return np.zeros(len(xy), bool)
        # A cluster takes one named node only: two on one spot are the two sides of a pump or a valve.
        cluster = self.labels()[item]
        gap, nearest = cKDTree(bound_xy).query(xy)
        order = np.lexsort((gap, cluster))
        best = order[np.unique(cluster[order], return_index=True)[1]]
        best = best[gap[best] <= self.tolerance]
        self._joins.append(np.column_stack([item[best], bound_item[nearest[best]]]))
        return np.isin(cluster, cluster[best])

    def _tees(self, xy: Floats, item: Indices, adopted: Mask) -> None:
        """Cut each line that a loose end or point touches, to make a tee."""
        points = shapely.points(xy)
        label = self.labels()
        place, line, _ = within(self.tree, points, self.tolerance)
        other = self.lines.cuttable[line] & (label[self.lines.items[line]] != label[item[place], None]).all(axis=1)
        place = place[other]
        line = line[other]
        along = shapely.line_locate_point(self.lines.geometry[line], points[place])
        keep = ~(adopted[place] & (np.minimum(along, self.length[line] - along) <= self.tolerance))
        self._cuts.append((line[keep], along[keep], item[place[keep]]))

    def cut(self, line: Indices, along: Floats) -> Indices:
        """Ask for a node at each place; returns the new items."""
        items = self.size + np.arange(len(line))
        self.size += len(line)
        self._cuts.append((line, along, items))
        return items

    def labels(self) -> Indices:
        """Return a label for each item. Items with the same label are one node."""
        return pieces(self.size, *np.concatenate(self._joins).T)

    def _inner_cuts(self) -> tuple[Indices, Floats, Indices]:
        """Return the line, place and item of each cut, in order.

        A cut near an end or the previous cut is joined to it.
        """
        line, along, item = (np.concatenate(column) for column in zip(*self._cuts))
        length = self.length[line]
        nearer_end = self.lines.items[line, (along > length / 2).astype(int)]
        at_end = (np.minimum(along, length - along) <= self.tolerance) | ~self.lines.cuttable[line]
        self._joins.append(np.column_stack([item, nearer_end])[at_end])

        inner = np.flatnonzero(~at_end)
        inner = inner[np.lexsort((along[inner], line[inner]))]
        repeats = np.flatnonzero((np.diff(line[inner]) == 0) & (np.diff(along[inner]) <= self.tolerance)) + 1
        self._joins.append(np.column_stack([item[inner[repeats]], item[inner[repeats - 1]]]))
        # Of those that join, a tee keeps its place, so that a valve just before it stays before it.
        starts_a_spot = ~np.isin(np.arange(len(inner)), repeats)
        tees_first = np.lexsort((item[inner] >= len(self.bound), np.cumsum(starts_a_spot)))
        inner = inner[tees_first[starts_a_spot]]
        return line[inner], along[inner], item[inner]

    def finish(self) -> Pieces:
        """Cut the lines. After this, `labels` tells which items are one node."""
        line, along, item = self._inner_cuts()
        count = len(self.length)
        stop_line = np.concatenate([np.arange(count), line, np.arange(count)])
        stop_at = np.concatenate([np.zeros(count), along / self.length[line], np.ones(count)])
        stop_item = np.concatenate([self.lines.items[:, 0], item, self.lines.items[:, 1]])
        order = np.lexsort((stop_at, stop_line))
        first = np.flatnonzero(np.diff(stop_line[order]) == 0)
        stops = np.column_stack([order[first], order[first + 1]])
        return Pieces(stop_line[stops[:, 0]], stop_at[stops], stop_item[stops])
