"""The report's maps. Only matplotlib's Figure is used: pyplot is not safe inside QGIS."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from ..arrays import Column, Floats, Mask, Shapes, groups
from ..catalogue.display import counted
from ..catalogue.fields import FIELDS
from ..catalogue.scales import NULL_COLOUR, PLANT, PLANT_COLOUR, Class, classes, legend_heading
from ..network.geometry import coordinates, crs_of, middles, shapes, single_lines
from ..network.ground import Ground
from ..results import Result
from .content import Picture, picture

BACKDROP = "#c9ced6"
_POINTS_A_MM = 2.2
_MOST_NUMBERS = 60
_ONE_SPOT = 0.005  # of the width of a map
_MAP_INCHES = (6.8, 4.6)


def plain(text: object) -> str:
    """Escape a user's text, so that matplotlib does not take it for mathematics."""
    return str(text).replace("$", r"\$")


class Sketch:
    """A map of a result's features, drawn in metres on the ground. It collects the marks for its legend."""

    def __init__(self, result: Result, axes: Axes, ground: Ground | None = None) -> None:
        self._result = result
        self.axes = axes
        self.crs = crs_of(result.frames["pipes"])
        self.ground = ground or Ground(self.crs, shapes(result.frames["pipes"], self.crs))
        self.marks: list[Line2D] = []
        axes.set_aspect("equal", "datalim")
        axes.set_axis_off()

    def places(self, frame: pd.DataFrame) -> Shapes:
        return self.ground.stretched(shapes(frame, self.crs))

    def points(self, frame: pd.DataFrame) -> Floats:
        return coordinates(middles(self.places(frame)))

    def draw_lines(self, geometries: Shapes, colour: str, width: float, order: int, label: str = "") -> None:
        xy, owner = shapely.get_coordinates(single_lines(geometries)[0], return_index=True)
        paths = np.split(xy, np.flatnonzero(np.diff(owner)) + 1) if len(xy) else []
        self.axes.add_collection(LineCollection(paths, colors=colour, linewidths=width, capstyle="round", zorder=order))
        if label and paths:
            self.marks.append(Line2D([], [], color=colour, linewidth=max(width, 1), label=label))

    def draw_points(self, xy: Floats, colour: str, size: float, order: int, label: str, marker: str = "o") -> None:
        edge = {"linewidths": 0.7, "edgecolors": "white"} if marker != "o" else {"linewidths": 0}
        self.axes.scatter(*xy.T, s=size**2, c=colour, marker=marker, zorder=order, **edge)
        if len(xy):
            mark = Line2D([], [], color=colour, markersize=max(size, 4), marker=marker, linestyle="", label=label)
            self.marks.append(mark)

    def draw_numbers(self, xy: Floats) -> None:
        """Number these points from 1. Those at one spot share a label. Only the first ones can be read, and get one."""
        xy = xy[:_MOST_NUMBERS]
        is_near = np.linalg.norm(xy - xy[:, None], axis=2) <= _ONE_SPOT * np.ptp(self.axes.dataLim.intervalx)
        halo = [withStroke(linewidth=2, foreground="white")]
        style = {"textcoords": "offset points", "fontsize": 8, "zorder": 90, "path_effects": halo}
        for first, places in groups(np.where(is_near.any(axis=1), is_near.argmax(axis=1), -1)).items():
            shift = (4, -9) if first % 2 else (4, 3)  # neighbours stay apart more often
            self.axes.annotate(", ".join(map(str, places + 1)), xy[first], shift, **style)

    def draw_plant(self, within: Floats | None = None) -> None:
        """Draw the sources, tanks and pumps. `within` is the left, bottom, right and top of what is shown."""
        if not {"reservoirs", "tanks", "pumps"} & set(self._result.frames):
            return
        equipment = self._result.equipment.query("in_service == 1")
        xy = self.points(equipment)
        is_shown = True if within is None else ((xy >= within[:2]) & (xy <= within[2:])).all(axis=1)
        for order, kind in enumerate(("reservoir", "tank", "pump")):
            mark = PLANT[kind]
            own = xy[(equipment["kind"] == kind).to_numpy() & is_shown]
            self.draw_points(own, PLANT_COLOUR, mark.size * _POINTS_A_MM, 70 - order, mark.label, mark.marker)

    def add_legend(self, title: str = "", columns: int = 3) -> None:
        style = {"frameon": False, "fontsize": 8.5, "title_fontsize": 9.5, "ncol": columns}
        self.axes.legend(handles=self.marks, loc="upper center", bbox_to_anchor=(0.5, 0), title=title, **style)


def _members(field: str, values: Column, units: int) -> list[tuple[Class, Mask]]:
    """Return each class with its features. The worst class comes first, and NULL comes last."""
    known = ~pd.isna(values)
    members = [
        (kind, np.array([is_known and kind.holds(value) for value, is_known in zip(values, known)]))
        for kind in classes(field, values[known].tolist(), units)
    ]
    return [*members, (Class(FIELDS[field].null, NULL_COLOUR, -0.3), ~known)]


def field_map(result: Result, layer: str, field: str) -> Figure | None:
    """Draw a map of one field of the pipes, the hydrants or the junctions. Return None if there is nothing to draw."""
    values = result.values[layer][field]
    units = result.settings.units
    figure = Figure()
    sketch = Sketch(result, figure.add_axes((0, 0, 1, 1)))
    pipes = sketch.places(result.frames["pipes"])
    if not len(single_lines(pipes)[0]) or pd.isna(values).all():
        return None
    fine = float(np.clip(17 / len(pipes) ** 0.5, 0.35, 1.2))  # the more pipes, the finer the symbols
    points = sketch.points(result.frames[layer]) if layer != "pipes" else None
    sketch.draw_lines(pipes, BACKDROP, 0.7 * fine, 1)
    fine *= 1.5 if points is not None and 3 * len(points) < len(pipes) else 1
    for rank, (kind, members) in enumerate(_members(field, values, units)):
        label = f"{kind.label}: {counted(members.sum(), layer.removesuffix('s'))}"
        if points is None:
            sketch.draw_lines(pipes[members], kind.colour, (1.3 + 2.4 * kind.weight) * fine, 50 - rank, label)
        else:
            sketch.draw_points(points[members], kind.colour, (4 + 4 * kind.weight) * fine, 50 - rank, label)
    sketch.draw_plant()
    if "junction" in result.tables:
        sketch.draw_points(sketch.points(result.tables["junction"]), "black", 15, 80, "the junction", "*")
    if field == "plan_year" and len(result.tables["jobs"]) <= _MOST_NUMBERS:
        sketch.draw_numbers(sketch.points(result.tables["jobs"]))
    sketch.axes.autoscale()
    columns = 2 if len(sketch.marks) <= 12 else 4  # only a plan of many years has more, and its labels are short
    legend_inches = 0.4 + 0.19 * math.ceil(len(sketch.marks) / columns)
    height = _MAP_INCHES[1] + legend_inches
    figure.set_size_inches(_MAP_INCHES[0], height)
    sketch.axes.set_position((0, legend_inches / height, 1, _MAP_INCHES[1] / height))
    sketch.add_legend(legend_heading(field, units), columns)
    return figure


def map_picture(result: Result, fields: str) -> Picture | None:
    """Draw the first of these fields that the result has, with its name and its meaning. Spaces part the fields."""
    for name in fields.split():
        for layer in (layer for layer in ("pipes", "hydrants", "junctions") if name in result.values.get(layer, {})):
            if figure := field_map(result, layer, name):
                return picture(figure, FIELDS[name].alias, FIELDS[name].meaning)
    return None
