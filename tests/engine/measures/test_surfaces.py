"""Iso-reliability surfaces."""

import numpy as np
import pytest
import shapely
from networks import layer, line, point

from mainstay.engine import surface


def test_a_surface_is_linear_between_junctions_stays_in_range_and_in_the_corridor():
    corners = [(0, 0), (100, 0), (100, 100), (0, 100)]
    pipes = layer(line(*corners, corners[0]))
    made = surface(
        layer(*((point(x, y), {"fdq": 0.4 + x * 0.006}) for x, y in corners), (point(50, 0), {})),
        "FDQ",
        pipes,
        corridor_m=10,
        cell_m=1,
    )
    rows, columns = np.nonzero(~np.isnan(made.values))
    x, y, found = made.transform[0] + columns + 0.5, made.transform[3] - rows - 0.5, made.values[rows, columns]
    assert 9.3 < shapely.distance(shapely.points(x, y), pipes.geometry[0]).max() <= 10
    assert (found.min(), found.max()) == (0.4, 1)
    inside = (x > 0) & (x < 100) & (y > 0) & (y < 100)
    assert found[inside] == pytest.approx(0.4 + x[inside] * 0.006)
    assert set(made.contours["level"]) == {0.5, 0.8, 0.9, 0.95, 0.99}
    assert made.contours[made.contours["level"] == 0.8].intersects(shapely.Point(200 / 3, 5).buffer(0.01)).any()


def test_no_value_reaches_across_the_gap_between_two_districts():
    """The junctions of the one lie far apart, so the triangles between them end in the other."""
    south = [(0, 0), (500, 0), (1000, 0)]
    north = [(x, 300) for x in range(0, 1001, 20)]
    junctions = layer(*((point(x, y), {"fdq": 0.2 if y else 1}) for x, y in (*south, *north)))
    made = surface(junctions, "fdq", layer(line(*south), line(*north)), corridor_m=40, cell_m=5)
    rows, columns = np.nonzero(~np.isnan(made.values))
    is_north = made.transform[3] - 5 * rows > 150
    assert made.values[rows, columns] == pytest.approx(np.where(is_north, 0.2, 1)) and made.contours.empty
