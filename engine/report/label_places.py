"""Find places for the labels of points on a map. The shut-off sheet and the panel both use them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ..arrays import Floats

# Lengths are in heights of a label.
_GAPS = (1.2, 2.4, 3.6, 4.8, 6, 7.2)  # between a point and its label, in the order in which they are tried
_SYMBOL_RADIUS = 0.6
_ANGLES = np.radians([30, 150, -30, -150, 60, 120, -60, -120, 0, 180, 90, -90])
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]).round(9)
_COVERED = 4  # a covered label or symbol is this many times as bad as a crossed line
_OFF_THE_MAP = 20


def label_places(points: Floats, sizes: Floats, frame: Sequence[float]) -> tuple[Floats, Floats]:
    """Return the middle of each point's label, and the spot where a leader line from the point meets the label.

    `sizes` has the width and height of each label. `frame` has the least x and y of the map, and then the largest. All
    are in one unit, such as pixels. Each label takes the nearest place on the map where it covers no point, no earlier
    label and no earlier leader line. If there is no such place, it takes the one where it covers least.

    >>> middles, ends = label_places(np.array([[95.0, 50.0]]), np.array([[40.0, 10.0]]), (0, 0, 100, 100))
    >>> middles.round().tolist(), ends.round().tolist()
    ([[65.0, 61.0]], [[85.0, 56.0]])
    """
    middles = np.zeros_like(points)
    ends = np.zeros_like(points)
    on_map = shapely.box(*frame)
    taken = list(shapely.buffer(shapely.points(points), _SYMBOL_RADIUS * sizes[:, 1], quad_segs=2))
    leaders: list[shapely.LineString] = []
    directions = np.tile(_DIRECTIONS, (len(_GAPS), 1))
    gaps = np.repeat(_GAPS, len(_DIRECTIONS))[:, None]
    for number, (point, size) in enumerate(zip(points, sizes)):
        touching = point + directions * gaps * size[1]
        centres = touching + np.sign(directions) * size / 2
        boxes = shapely.box(*(centres - size / 2).T, *(centres + size / 2).T)
        lines = shapely.linestrings(np.stack([(point + directions * _SYMBOL_RADIUS * size[1]), touching], axis=1))
        others = [*taken[:number], *taken[number + 1 :], *leaders]
        covered = shapely.intersects(boxes[:, None], others).sum(axis=1)
        crossed = shapely.intersects(lines[:, None], others).sum(axis=1)
        is_off_the_map = ~shapely.contains(on_map, boxes) & on_map.contains(shapely.Point(point))
        best = np.argmin(_COVERED * covered + crossed + _OFF_THE_MAP * is_off_the_map)
        middles[number] = centres[best]
        ends[number] = touching[best]
        taken.append(boxes[best])
        leaders.append(lines[best])
    return middles, ends
