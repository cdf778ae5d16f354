"""The pictures of a shut-off: its maps, and the chart of the tanks and the shortfall."""

from __future__ import annotations

import io
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import imread
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter

from ...arrays import Floats, Shapes
from ...catalogue.display import shown
from ...catalogue.rounding import rounded
from ...catalogue.scales import (
    BASE_MAP_OPACITY,
    CLOSE_COLOUR,
    CLOSE_WORDS,
    CLOSED_COLOUR,
    CLOSED_WORDS,
    DOWNSTREAM,
    INSIDE,
    OPEN_COLOUR,
    OPEN_WORDS,
    PLANT_COLOUR,
    SHUT_STATES,
    SOURCE_WORDS,
    STUCK_COLOUR,
    UNSUPPLIED_COLOUR,
    UNSUPPLIED_WORDS,
)
from ...catalogue.settings.values import id_list
from ...network.geometry import crs_of, shapes
from ...network.ground import Ground
from ...results import Result
from ..label_places import label_places
from ..maps import BACKDROP, Sketch, plain
from ..printing import text_width

_MOST_TANKS = 12
_NOTICEABLE = 0.03  # of a tank's depth
_STRIP = 0.82  # the share of its row that a full tank fills
_LONGEST_NAME = 14  # of a tank
_MOST_LABELS = 30
_LABEL_SIZE = 8  # points
_LEAST_OVERVIEW_M = 600  # so that the map of a small shut-off shows where it lies
_PIPES_ON_A_BASE_MAP = "#7d8794"


class View(NamedTuple):
    """What one map of a shut-off shows."""

    is_close_up: bool
    bounds: tuple[float, ...]  # left, bottom, right and top, in the CRS of the pipes
    inches: tuple[float, float]  # its width and height on paper


def _around(geometries: Shapes) -> Floats:
    """Return the left, bottom, right and top of the geometries, with a margin."""
    bounds = shapely.total_bounds(geometries)
    return bounds + np.array([-1, -1, 1, 1]) * max(0.12 * (bounds[2:] - bounds[:2]).max(), 10)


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


def _stuck_valves(result: Result) -> pd.DataFrame:
    """Return the features of the isolation valves that the user has named as stuck."""
    if "isolation_valves" not in result.frames:
        return result.tables["valves_around"][:0]
    layer = result.frames["isolation_valves"]
    return layer[np.isin(result.ids["isolation_valves"], id_list(result.settings.failed_valves))]


def _to_attend(result: Result) -> pd.DataFrame:
    """Return the valves to close, the sources to shut, and the closed valves and pipes to check."""
    tables = result.tables
    parts = (tables["valves_around"].query("must_close == 1"), tables["sources_inside"], tables["closed_already"])
    return pd.concat([part[["id", "geometry"]] for part in parts], ignore_index=True)


def _label(sketch: Sketch, features: pd.DataFrame, box: Floats, points_a_metre: float) -> None:
    """Write the id of each feature near it, with a leader line. `box` is what the map shows."""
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


def view_of(result: Result, close_up: bool, inches: tuple[float, float]) -> View | None:
    """Choose the view of the valves to close, or of all that is affected. Return None if the pipes have no shapes."""
    tables = result.tables
    crs = crs_of(result.frames["pipes"])
    if shapely.is_missing(shapes(tables["pieces"], crs)).all():
        return None
    inside = tables["pieces"][tables["pieces"]["shut_state"] == INSIDE]
    frames = (inside, _to_attend(result)) if close_up else (tables["pieces"], tables["affected"], tables["to_open"])
    ground = Ground(crs, shapes(result.frames["pipes"], crs))
    box = _around(ground.stretched(np.concatenate([shapes(frame, crs) for frame in frames])))
    middle = (box[:2] + box[2:]) / 2
    metres_an_inch = max(((box[2:] - box[:2]) / inches).max(), 0 if close_up else _LEAST_OVERVIEW_M / min(inches))
    half = metres_an_inch * np.array(inches) / 2
    corners = np.array([middle - half, middle + half]) / ground.scale
    return View(close_up, tuple(corners.ravel().tolist()), inches)


def draw_map(axes: Axes, result: Result, view: View, base_map: bytes | None = None) -> Sketch:
    """Draw one map of a shut-off, without its legend. `base_map` is a PNG picture of the same view."""
    tables = result.tables
    close_up = view.is_close_up
    sketch = Sketch(result, axes)
    box = np.array(view.bounds) * np.tile(sketch.ground.scale, 2)
    if base_map is not None:
        extent = (*box[::2], *box[1::2])
        axes.imshow(imread(io.BytesIO(base_map)), extent=extent, alpha=BASE_MAP_OPACITY, interpolation="none", zorder=0)
    pieces = sketch.places(tables["pieces"])
    valves = tables["valves_around"].query("must_close == 1")
    affected = tables["affected"]
    state = tables["pieces"]["shut_state"].to_numpy()
    sketch.draw_lines(
        sketch.places(result.frames["pipes"]), BACKDROP if base_map is None else _PIPES_ON_A_BASE_MAP, 0.8, 1
    )
    size = 5 if close_up else float(np.clip(60 / (len(affected) or 1) ** 0.5, 1.5, 5))
    for order, (name, (words, colour)) in enumerate(SHUT_STATES.items()):
        lines = pieces[state == name]
        sketch.draw_points(sketch.points(affected[affected["shut_state"] == name]), colour, size, 20 - order, words)
        has_mark = (affected["shut_state"] == name).any()
        sketch.draw_lines(lines, colour, 2.6 if close_up else 1.8, 30 - order, "" if has_mark else words)
    sketch.draw_points(sketch.points(tables["pieces"].query("is_broken")), "black", 11, 80, "the break", "X")
    if close_up:
        unsupplied = tables["valves_around"].query("must_close == 0")
        sketch.draw_points(sketch.points(unsupplied), UNSUPPLIED_COLOUR, 6, 85, UNSUPPLIED_WORDS, "D")
        sketch.draw_points(sketch.points(tables["closed_already"]), CLOSED_COLOUR, 9, 87, CLOSED_WORDS, "D")
        sketch.draw_points(sketch.points(tables["sources_inside"]), CLOSE_COLOUR, 13, 65, SOURCE_WORDS)
        stuck = _stuck_valves(result)
        sketch.draw_points(sketch.points(stuck), STUCK_COLOUR, 10, 88, "stuck valve", "P")
    sketch.draw_points(sketch.points(valves), CLOSE_COLOUR, 9 if close_up else 6, 90, CLOSE_WORDS, "D")
    points_a_metre = 72 * view.inches[0] / (box[2] - box[0])
    if close_up:
        _label(sketch, _to_attend(result)[:_MOST_LABELS], box, points_a_metre)
    elif len(to_open := tables["to_open"]):
        sketch.draw_points(sketch.points(to_open), OPEN_COLOUR, 10, 91, OPEN_WORDS, "^")
        _label(sketch, to_open[:_MOST_LABELS], box, points_a_metre)
    sketch.draw_plant(box)
    axes.set_aspect("equal", "box")
    axes.set(xlim=box[::2], ylim=box[1::2])
    axes.add_patch(Rectangle((0, 0), 1, 1, transform=axes.transAxes, fill=False, edgecolor=BACKDROP, clip_on=False))
    _scale_bar(sketch, box, result.settings.units)
    return sketch


def shut_off_map(result: Result, close_up: bool) -> Figure | None:
    """Draw one map of a shut-off for the report. Return None if the pipes have no shapes."""
    size = np.array([6.8, 5.6])
    place = (0.01, 0.18, 0.98, 0.81)
    width, height = size * place[2:]
    view = view_of(result, close_up, (width, height))
    if view is None:
        return None
    figure = Figure(size)
    draw_map(figure.add_axes(place), result, view).add_legend()
    return figure


def _charted_tanks(levels: pd.DataFrame) -> list[pd.DataFrame]:
    """Return the levels of each tank, as shares of its depth. The tank that the shut-off affects most comes first.

    If it affects none, there are none.
    """
    depth = levels["max_lvl_m"] - levels["min_lvl_m"]
    shares = levels.assign(
        filled=((levels["level_m"] - levels["min_lvl_m"]) / depth).clip(0, 1).fillna(0),
        usual=((levels["intact_m"] - levels["min_lvl_m"]) / depth).clip(0, 1).fillna(0),
    )
    change = (shares["filled"] - shares["usual"]).abs().groupby(shares["tank"], sort=False).max()
    if not (change > _NOTICEABLE).any():
        return []
    return [shares[shares["tank"] == tank] for tank in change.sort_values(ascending=False, kind="stable").index]


def _shortened(name: str) -> str:
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"


def _draw_tanks(axes: Axes, tanks: list[pd.DataFrame]) -> None:
    """Draw a strip for each tank, from empty to full. Its name is beside it, so the chart needs no legend."""
    drawn = tanks[:_MOST_TANKS]
    for row, tank in enumerate(reversed(drawn)):
        hour, filled, usual = tank[["hour", "filled", "usual"]].to_numpy(float).T
        axes.fill_between(hour, row, row + _STRIP * filled, color=PLANT_COLOUR, alpha=0.45, linewidth=0)
        axes.plot(hour, row + _STRIP * usual, color="black", linestyle=":", linewidth=0.9)
        axes.axhline(row, color="#566070", linewidth=0.5)
    axes.set(ylim=(0, len(drawn) - 1 + _STRIP + 0.02), yticks=np.arange(len(drawn)) + _STRIP / 2)
    axes.set_yticklabels([plain(_shortened(str(tank["tank"].iloc[0]))) for tank in reversed(drawn)])
    axes.tick_params(axis="y", length=0)
    which = "each tank" if len(drawn) == len(tanks) else f"the {len(drawn)} most affected of {len(tanks)} tanks"
    axes.set_title(f"Level in {which}\nEmpty to full. Dotted: without the break.", fontsize=8, loc="left", pad=3)


def _draw_shortfall(axes: Axes, result: Result) -> None:
    shortfall = result.tables["shortfall"]
    flow = shown("l/s", result.settings.units)
    hours = np.append(shortfall["hour"], shortfall["hour"].iloc[-1] + shortfall["hours"].iloc[-1])
    short = np.append(shortfall["short_lps"], 0) * flow.factor
    axes.fill_between(hours, short, step="post", color=SHUT_STATES[DOWNSTREAM][1], linewidth=0)
    axes.set(xlim=(0, hours[-1]), ylim=(0, short.max() * 1.1 or 1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: rounded(value, 4)))
    axes.set_title(f"Water not delivered ({flow.unit})", fontsize=8, loc="left", pad=3)
    axes.set_xlabel("Hours after the shut-off. The repair is shaded.", fontsize=8)


def _tanks_height(tanks: list[pd.DataFrame]) -> float:
    """Return the height of the tanks' strips, in inches."""
    return max(0.24 * min(len(tanks), _MOST_TANKS), 0.6) if tanks else 0


def timeline_height(result: Result) -> float:
    """Return the height that the chart should have, in inches. It grows with the number of tanks."""
    return 1.7 + _tanks_height(_charted_tanks(result.tables["tank_levels"]))


def draw_timeline(figure: Figure, result: Result, **place: float) -> None:
    """Draw the tanks above the shortfall. `place` has the margins and the spacing of a matplotlib grid."""
    tanks = _charted_tanks(result.tables["tank_levels"])
    heights = [_tanks_height(tanks), 0.6] if tanks else [1]
    grid = {**place, "height_ratios": heights}
    panels = figure.subplots(len(heights), sharex=True, squeeze=False, gridspec_kw=grid)[:, 0]
    if tanks:
        _draw_tanks(panels[0], tanks)
    _draw_shortfall(panels[-1], result)
    for axes in panels:
        axes.axvspan(0, result.tables["break"]["repair_h"].item(), color="#eef1f5", zorder=0)
        axes.tick_params(labelsize=7.5)
        for side in ("top", "right"):
            axes.spines[side].set_visible(False)


def timeline_chart(result: Result, width: float = 5.4, least_height: float = 3.4) -> Figure | None:
    """Draw the tanks and the shortfall through the repair. Sizes are in inches. Return None without hydraulics."""
    if "shortfall" not in result.tables:
        return None
    figure = Figure((width, max(timeline_height(result), least_height)), constrained_layout=True)
    draw_timeline(figure, result)
    return figure
