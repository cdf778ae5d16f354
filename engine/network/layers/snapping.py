"""Decide which line ends and points are one node, and where lines are cut. All coordinates are in metres.

An end or a point that the end-node fields name is bound to its node. Everything else is loose, and
joins what lies within the tolerance. Lines that only cross stay apart.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ...arrays import Array, pieces
from ..ground import coordinates, within


@dataclass(frozen=True)
class Lines:
    geometry: Array  # None for a link that has only its end-node fields
    items: Array  # (lines, 2): the item at each end
    cuttable: Array

    def ends(self) -> Array:
        """(lines, 2, 2): the coordinates of the two ends."""
        return np.stack([coordinates(shapely.get_point(self.geometry, end)) for end in (0, -1)], axis=1)


class Snapper:
    """Items are the things that become nodes: point features, named nodes, loose ends and cuts."""

    def __init__(self, lines: Lines, bound: Array, tolerance: float) -> None:
        self.lines, self.bound, self.tolerance = lines, bound, max(tolerance, 1e-6)
        self.size = len(bound)
        self.tree = shapely.STRtree(lines.geometry)
        self.length = np.nan_to_num(shapely.length(lines.geometry))
        self._joins: list[Array] = [np.zeros((0, 2), int)]
        self._cuts: list[tuple[Array, Array, Array]] = []

    def _polygon_probes(self, polygon: object, ends: Array, end_tree: object) -> Array:
        """A polygon takes the line ends inside it, or else the lines that pass through it."""
        inside = within(end_tree, np.array([polygon]), self.tolerance)[1]
        if len(inside):
            return ends[inside]
        crossing = self.lines.geometry[within(self.tree, np.array([polygon]), self.tolerance)[1]]
        return coordinates(shapely.get_point(shapely.shortest_line(crossing, shapely.point_on_surface(polygon)), 0))

    def join(self, features: Array, feature_items: Array) -> None:
        """Join line ends and point or polygon features to each other, and to the lines that they touch."""
        ends = self.lines.ends().reshape(-1, 2)
        areas = shapely.get_dimensions(features) == 2
        points, owner = shapely.get_coordinates(np.where(areas, None, features), return_index=True)
        places, items = [ends, points], [self.lines.items.ravel(), feature_items[owner]]
        end_tree = (
            shapely.STRtree(np.where(np.isnan(ends[:, 0]), None, shapely.points(np.nan_to_num(ends))))
            if areas.any()
            else None
        )
        for polygon, item in zip(features[areas], feature_items[areas]):
            places.append(self._polygon_probes(polygon, ends, end_tree))
            items.append(np.full(len(places[-1]), item))
        xy, item = np.concatenate(places), np.concatenate(items)
        xy, item = xy[~np.isnan(xy[:, 0])], item[~np.isnan(xy[:, 0])]
        loose = ~self.bound[item]
        if loose.any():
            adopted = self._cluster(xy[loose], item[loose], xy[~loose], item[~loose])
            self._tees(xy[loose], item[loose], adopted)

    def _cluster(self, xy: Array, item: Array, bound_xy: Array, bound_item: Array) -> Array:
        """Returns which of the loose places now belong to a named node."""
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

    def _tees(self, xy: Array, item: Array, adopted: Array) -> None:
        points, label = shapely.points(xy), self.labels()
        place, line, _ = within(self.tree, points, self.tolerance)
        other = self.lines.cuttable[line] & (label[self.lines.items[line]] != label[item[place], None]).all(axis=1)
        place, line = place[other], line[other]
        along = shapely.line_locate_point(self.lines.geometry[line], points[place])
        keep = ~(adopted[place] & (np.minimum(along, self.length[line] - along) <= self.tolerance))
        self._cuts.append((line[keep], along[keep], item[place[keep]]))

    def cut(self, line: Array, along: Array) -> Array:
        """Ask for a node at each place; returns the new items."""
        items = self.size + np.arange(len(line))
        self.size += len(line)
        self._cuts.append((line, along, items))
        return items

    def labels(self) -> Array:
        return pieces(self.size, *np.concatenate(self._joins).T)

    def finish(self) -> tuple[Array, Array, Array, Array]:
        """Each item's node label; and for each piece of line, in order: its line, its span (0 to 1) and its items."""
        count = len(self.length)
        line, along, item = (
            np.concatenate([np.zeros(0, kind), *(cut[i] for cut in self._cuts)])
            for i, kind in enumerate((int, float, int))
        )
        far = along > self.length[line] / 2
        at_end = (np.minimum(along, self.length[line] - along) <= self.tolerance) | ~self.lines.cuttable[line]
        self._joins.append(np.column_stack([item, self.lines.items[line, far.astype(int)]])[at_end])
        order = np.flatnonzero(~at_end)[np.lexsort((along[~at_end], line[~at_end]))]
        line, along, item = line[order], along[order], item[order]
        repeat = np.flatnonzero((line[1:] == line[:-1]) & (np.diff(along) <= self.tolerance)) + 1
        self._joins.append(np.column_stack([item[repeat], item[repeat - 1]]))
        line, along, item = (np.delete(values, repeat) for values in (line, along, item))

        stop_line = np.concatenate([np.arange(count), line, np.arange(count)])
        stop_at = np.concatenate([np.zeros(count), along / self.length[line], np.ones(count)])
        stop_item = np.concatenate([self.lines.items[:, 0], item, self.lines.items[:, 1]])
        order = np.lexsort((stop_at, stop_line))
        first = np.flatnonzero(stop_line[order][1:] == stop_line[order][:-1])
        stops = np.column_stack([order[first], order[first + 1]])
        return self.labels(), stop_line[stops[:, 0]], stop_at[stops], stop_item[stops]
