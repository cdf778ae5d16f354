"""The report's maps. Only matplotlib's Figure is used: pyplot is not safe inside QGIS."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..arrays import Column, Floats, Mask, Shapes
from ..fields import FIELDS
from ..network.geometry import coordinates, crs_of, middles, shapes, single_lines
from ..network.ground import Ground
from ..results import Result
from ..scales import NULL_COLOUR, Class, classes


def _paths(lines: Shapes) -> list[Floats]:
    xy, owner = shapely.get_coordinates(lines, return_index=True)
    return np.split(xy, np.flatnonzero(np.diff(owner)) + 1) if len(xy) else []


def _members(field: str, values: Column) -> list[tuple[Class, Mask]]:
    """Each class from the worst, then NULL, with the features in it."""
    known = ~pd.isna(values)
    members = [
        (kind, np.array([is_known and kind.holds(value) for value, is_known in zip(values, known)]))
        for kind in classes(field, values[known].tolist())
    ]
    return [*members, (Class(FIELDS[field].null, NULL_COLOUR, -0.2), ~known)]


def _draw_points(axes: Axes, xy: Floats, kind: Class, fine: float, order: int) -> Line2D:
    """Returns the mark for the legend."""
    size = 4 + 4 * kind.weight
    axes.scatter(*xy.T, s=(size * fine) ** 2, c=kind.colour, linewidths=0.2, edgecolors="#555555", zorder=order)
    return Line2D([], [], color=kind.colour, markersize=size, marker="o", linestyle="")


def _draw_lines(axes: Axes, lines: Shapes, kind: Class, fine: float, order: int) -> Line2D:
    """Returns the mark for the legend."""
    width = 1.1 + 2.2 * kind.weight
    drawn = LineCollection(_paths(lines), colors=kind.colour, linewidths=width * fine, capstyle="round", zorder=order)
    axes.add_collection(drawn)
    return Line2D([], [], color=kind.colour, linewidth=width)


def field_map(result: Result, layer: str, field: str) -> Figure | None:
    """A field of the junctions or of the pipes; None if there is nothing to draw."""
    values = result.values[layer][field]
    crs = crs_of(result.frames["pipes"])
    pipes = shapes(result.frames["pipes"], crs)
    ground = Ground(crs, pipes)
    lines, row = single_lines(ground.stretched(pipes))
    if not len(lines) or pd.isna(values).all():
        return None
    points = coordinates(ground.stretched(middles(shapes(result.frames[layer], crs)))) if layer == "junctions" else None
    fine = float(np.clip(17 / len(lines) ** 0.5, 0.35, 1.2))  # the more pipes, the finer the symbols
    figure = Figure((6.8, 5.6))
    axes = figure.add_axes((0, 0.17, 1, 0.83))
    backdrop = NULL_COLOUR if points is None else "#cfcfcf"
    axes.add_collection(LineCollection(_paths(lines), colors=backdrop, linewidths=0.7 * fine, zorder=1))
    marks = []
    for rank, (kind, members) in enumerate(_members(field, values)):
        if not members.any():
            continue
        if points is None:
            mark = _draw_lines(axes, lines[members[row]], kind, fine, 50 - rank)
        else:
            mark = _draw_points(axes, points[members], kind, fine, 50 - rank)
        mark.set_label(f"{kind.label}  [{members.sum():,}]")
        marks.append(mark)
    axes.autoscale()
    axes.set_aspect("equal", "datalim")
    axes.set_axis_off()
    axes.legend(handles=marks, loc="upper center", bbox_to_anchor=(0.5, 0), ncol=2, frameon=False, fontsize=8.5)
    return figure
