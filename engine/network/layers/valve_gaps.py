"""Find the isolation valves that are the only join between two pipes.

Such a valve is a short line, or a point in a gap. All coordinates are in metres.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Indices, Mask, Shapes, groups
from ..geometry import middles, within
from .snapping import Snapper

_FACING = 0.5  # a pipe points at what lies within 60 degrees of its heading


class Spot(NamedTuple):
    """A place on a line, `along` metres from its start."""

    line: int
    along: float


class Gap(NamedTuple):
    """A gap between two pipes, which a valve bridges."""

    row: int  # the valve's
    one: Spot
    other: Spot


class _Drawing:
    def __init__(self, snapper: Snapper, reach: float) -> None:
        self.snapper = snapper
        self.lines = snapper.lines.geometry
        self.tolerance = snapper.tolerance
        self.reach = reach
        self._labels = snapper.labels()

    def point(self, spot: Spot) -> shapely.Point:
        return self.lines[spot.line].interpolate(spot.along)

    def nearest_on(self, line: int, point: shapely.Point) -> Spot:
        return Spot(line, self.lines[line].project(point))

    def pipes_near(self, points: Shapes, distance: float) -> tuple[Indices, Indices]:
        """Pairs of a point and a pipe, the nearest first for each point."""
        point, line, _ = within(self.snapper.tree, points, distance)
        is_pipe = self.snapper.lines.cuttable[line]
        return point[is_pipe], line[is_pipe]

    def lines_at(self, point: shapely.Point) -> int:
        return len(within(self.snapper.tree, np.array([point]), self.tolerance)[0])

    def end_item(self, spot: Spot) -> int:
        """Return the item at the spot if that is an end of its line, or else -1."""
        length = self.snapper.length[spot.line]
        at_end = min(spot.along, length - spot.along) <= self.tolerance
        return int(self.snapper.lines.items[spot.line, int(spot.along > length / 2)]) if at_end else -1

    def is_free_end(self, spot: Spot) -> bool:
        return self.end_item(spot) >= 0 and self.lines_at(self.point(spot)) == 1 and not self.lines[spot.line].is_closed

    def has_free_end_near(self, lines: Indices, points: Shapes) -> Mask:
        """Return, for each pair of a line and a point, whether the line has a free end near the point.

        This quick test spares most valves the slow search for a gap.
        """
        tips = shapely.get_point(self.lines[lines, None], [0, -1])
        is_near = shapely.distance(tips, points[:, None]) <= self.reach
        touching, _, _ = within(self.snapper.tree, tips[is_near], self.tolerance)
        is_near[is_near] = np.bincount(touching, minlength=is_near.sum()) == 1
        return is_near.any(axis=1)

    def is_named(self, spot: Spot) -> bool:
        item = self.end_item(spot)
        return item >= 0 and bool(self.snapper.bound[item])

    def are_apart(self, one: Spot, other: Spot) -> bool:
        items = [self.end_item(one), self.end_item(other)]
        one_node = min(items) >= 0 and self._labels[items[0]] == self._labels[items[1]]
        return one.line != other.line and not one_node and self.point(one).distance(self.point(other)) > self.tolerance

    def faces(self, end: Spot, other: Spot) -> bool:
        length = self.snapper.length[end.line]
        step = min(self.reach, length)
        behind = Spot(end.line, length - step if end.along > length / 2 else step)
        tail, tip, target = shapely.get_coordinates([self.point(spot) for spot in (behind, end, other)])
        heading = tip - tail
        onward = target - tip
        return bool(heading @ onward > _FACING * np.linalg.norm(heading) * np.linalg.norm(onward))


def _spanned_by_line(drawing: _Drawing, valve: shapely.Geometry) -> tuple[Spot, Spot] | None:
    """Return the two spots that a valve drawn as a line joins, or None.

    A line that lies on a pipe, across it or beside it is only the symbol of a valve.
    """
    tips = shapely.points(shapely.get_coordinates(shapely.line_merge(valve))[[0, -1]])
    tip, line = drawing.pipes_near(tips, drawing.reach)
    if len(set(tip)) < 2 or drawing.lines_at(middles(np.array([valve]))[0]):
        return None
    one, other = (drawing.nearest_on(int(line[tip == end][0]), tips[end]) for end in (0, 1))
    touches_both = (
        max(drawing.point(one).distance(tips[0]), drawing.point(other).distance(tips[1])) <= drawing.tolerance
    )
    is_join = touches_both or drawing.is_free_end(one) or drawing.is_free_end(other)
    return (one, other) if is_join and drawing.are_apart(one, other) else None


def _gaps_around(drawing: _Drawing, valve: shapely.Point, lines: list[int]) -> Iterator[tuple[float, Spot, Spot]]:
    """Yield each gap that the valve lies in, with its width. A gap runs from a free end to a pipe that it points at.

    `lines` are the pipes within reach, the nearest first.
    """
    clearance = drawing.lines[lines[0]].distance(valve)
    is_on_pipe = clearance <= drawing.tolerance
    for line in lines[:1] if is_on_pipe else lines:
        end = drawing.nearest_on(line, valve)
        if not drawing.is_free_end(end) or drawing.is_named(end):
            continue
        for other in (drawing.nearest_on(across, drawing.point(end)) for across in lines):
            gap = shapely.LineString([drawing.point(end), drawing.point(other)])
            if not drawing.are_apart(end, other) or drawing.is_named(other) or not drawing.faces(end, other):
                continue
            # A valve on the very end may be a washout's, unless the pipe goes on beyond it.
            goes_on = drawing.is_free_end(other) and drawing.faces(other, end)
            if goes_on if is_on_pipe else gap.distance(valve) <= clearance:
                yield gap.length, end, other


def find_gaps(valves: Shapes, snapper: Snapper, reach: float) -> list[Gap]:
    """Return the gaps that valves bridge. `valves` has a geometry for each feature, or None to leave it out."""
    drawing = _Drawing(snapper, reach)
    gaps = {}
    for row in np.flatnonzero((shapely.get_dimensions(valves) == 1) & (shapely.length(valves) > 0)).tolist():
        if spots := _spanned_by_line(drawing, valves[row]):
            gaps[row] = Gap(row, *spots)
    points = middles(valves)
    valve, line = drawing.pipes_near(points, reach)
    pairs_of = groups(valve)
    for row in set(valve[drawing.has_free_end_near(line, points[valve])].tolist()) - set(gaps):
        around = list(_gaps_around(drawing, points[row], line[pairs_of[row]].tolist()))
        if around:
            _, one, other = min(around)
            gaps[row] = Gap(row, one, other)
    return sorted(gaps.values())
