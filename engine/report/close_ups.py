"""A map of a part of the network, over an optional base map: its view, its frame, its scale bar and its labels."""

from __future__ import annotations

import io
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from matplotlib.image import imread
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke

from ..arrays import Floats, Shapes
from ..catalogue.display import shown
from ..catalogue.rounding import rounded
from ..catalogue.scales import BASE_MAP_OPACITY
from ..network.ground import Ground
from .label_places import label_places
from .maps import BACKDROP, Sketch, plain
from .printing import text_width

_LABEL_SIZE = 8  # points
_PIPES_ON_A_BASE_MAP = "#7d8794"


class View(NamedTuple):
    """What one map shows."""

    is_close_up: bool
    bounds: tuple[float, ...]  # left, bottom, right and top, in the CRS of the pipes
    inches: tuple[float, float]  # its width and height on paper


def view_around(
    geometries: Shapes, ground: Ground, inches: tuple[float, float], least_m: float, close_up: bool
) -> View:
    """Return a view of the geometries with a margin. Its shorter side covers at least `least_m`."""
    box = shapely.total_bounds(ground.stretched(geometries))
    size = box[2:] - box[:2]
    margin = max(0.12 * size.max(), 10)
    metres_an_inch = max(((size + 2 * margin) / inches).max(), least_m / min(inches))
    half = metres_an_inch * np.array(inches) / 2
    middle = (box[:2] + box[2:]) / 2
    corners = np.array([middle - half, middle + half]) / ground.scale
    return View(close_up, tuple(corners.ravel().tolist()), inches)


def _box(sketch: Sketch, view: View) -> Floats:
    """Return the bounds of a view in metres."""
    return np.array(view.bounds) * np.tile(sketch.ground.scale, 2)


def begin_map(sketch: Sketch, view: View, pipes: Shapes, base_map: bytes | None) -> None:
    """Draw the pipes, which are in metres, over the base map. That is a PNG picture of the same view."""
    if base_map is not None:
        box = _box(sketch, view)
        style = {"alpha": BASE_MAP_OPACITY, "interpolation": "none", "zorder": 0}
        sketch.axes.imshow(imread(io.BytesIO(base_map)), extent=(*box[::2], *box[1::2]), **style)
    sketch.draw_lines(pipes, BACKDROP if base_map is None else _PIPES_ON_A_BASE_MAP, 0.8, 1)


def _scale_bar(sketch: Sketch, box: Floats, units: int) -> None:
    if sketch.crs is None:
        return
    unit, factor = shown("m", units)
    length = float(f"{(box[2] - box[0]) * factor / 5:.1g}")
    left, bottom = box[:2] + 0.03 * (box[2] - box[0])
    sketch.axes.plot([left, left + length / factor], [bottom] * 2, color="black", linewidth=2, zorder=95)
    where = {"xytext": (0, 4), "textcoords": "offset points", "zorder": 95}
    sketch.axes.annotate(f"{rounded(length)} {unit}", (left, bottom), fontsize=7, **where)
    sketch.axes.text(0.98, 0.98, "↑ N", transform=sketch.axes.transAxes, ha="right", va="top", fontsize=9, zorder=95)


def finish_map(sketch: Sketch, view: View, units: int) -> None:
    """Draw the plant, the frame and the scale bar."""
    axes = sketch.axes
    box = _box(sketch, view)
    sketch.draw_plant(box)
    axes.set_aspect("equal", "box")
    axes.set(xlim=box[::2], ylim=box[1::2])
    axes.add_patch(Rectangle((0, 0), 1, 1, transform=axes.transAxes, fill=False, edgecolor=BACKDROP, clip_on=False))
    _scale_bar(sketch, box, units)


def label_features(sketch: Sketch, features: pd.DataFrame, view: View) -> None:
    """Write the id of each feature near it, with a leader line."""
    box = _box(sketch, view)
    points_a_metre = 72 * view.inches[0] / (box[2] - box[0])
    xy = sketch.points(features)
    is_placed = ~np.isnan(xy).any(axis=1)
    names = features["id"][is_placed].astype(str)
    widths = [1.15 * text_width(name, _LABEL_SIZE) for name in names]  # bold letters are wider
    sizes = np.column_stack([widths, np.full(len(names), _LABEL_SIZE)]) + 2
    middles, ends = label_places(xy[is_placed], sizes / points_a_metre, box.tolist())
    halo = [withStroke(linewidth=2.5, foreground="white")]
    style = {"fontsize": _LABEL_SIZE, "weight": "bold", "zorder": 99, "path_effects": halo}
    for name, point, middle, end in zip(names, xy[is_placed], middles, ends):
        sketch.axes.plot(*np.transpose([point, end]), color="black", linewidth=0.7, zorder=60)
        sketch.axes.text(*middle, plain(name), ha="center", va="center", **style)
