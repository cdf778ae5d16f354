"""The pictures of a shut-off: its maps, and the chart of the tanks and the shortfall."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from ...catalogue.display import shown
from ...catalogue.rounding import rounded
from ...catalogue.scales import (
    AREA_COLOUR,
    AREA_WORDS,
    CLOSE_COLOUR,
    CLOSE_WORDS,
    CLOSED_COLOUR,
    CLOSED_WORDS,
    DOWNSTREAM,
    FIRE_COLOUR,
    FIRE_WORDS,
    INSIDE,
    OPEN_COLOUR,
    OPEN_WORDS,
    OUT_WORDS,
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
from ..close_ups import View, begin_map, finish_map, label_features, view_around
from ..maps import Sketch, plain
from .parts import charted_tanks, event_parts

_MOST_TANKS = 12
_STRIP = 0.82  # the share of its row that a full tank fills
_LONGEST_NAME = 14  # of a tank
_MOST_LABELS = 30
_LEAST_OVERVIEW_M = 600  # so that the map of a small shut-off shows where it lies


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


def map_title(close_up: bool) -> str:
    return "The valves to close" if close_up else "Everyone who is affected"


def has_close_up(result: Result) -> bool:
    """Whether any pipe is shut off. Otherwise there are no valves to close, and no map of them."""
    return bool((result.tables["pieces"]["shut_state"] == INSIDE).any())


def view_of(result: Result, close_up: bool, inches: tuple[float, float]) -> View | None:
    """Choose the view of the valves to close, or of all that is affected. Return None if the pipes have no shapes."""
    tables = result.tables
    crs = crs_of(result.frames["pipes"])
    inside = tables["pieces"][tables["pieces"]["shut_state"] == INSIDE]
    everything = (tables["pieces"], tables["affected"], tables["to_open"], *event_parts(result))
    geometries = np.concatenate(
        [shapes(own, crs) for own in ((inside, _to_attend(result)) if close_up else everything)]
    )
    if shapely.is_missing(geometries).all() or (close_up and not has_close_up(result)):
        return None
    ground = Ground(crs, shapes(result.frames["pipes"], crs))
    return view_around(geometries, ground, inches, 0 if close_up else _LEAST_OVERVIEW_M, close_up)


def draw_map(axes: Axes, result: Result, view: View, base_map: bytes | None = None) -> Sketch:
    """Draw one map of a shut-off, without its legend. `base_map` is a PNG picture of the same view."""
    tables = result.tables
    close_up = view.is_close_up
    sketch = Sketch(result, axes)
    begin_map(sketch, view, sketch.places(result.frames["pipes"]), base_map)
    pieces = sketch.places(tables["pieces"])
    valves = tables["valves_around"].query("must_close == 1")
    affected = tables["affected"]
    state = tables["pieces"]["shut_state"].to_numpy()
    size = 5 if close_up else float(np.clip(60 / (len(affected) or 1) ** 0.5, 1.5, 5))
    for order, (name, (words, colour)) in enumerate(SHUT_STATES.items()):
        lines = pieces[state == name]
        sketch.draw_points(sketch.points(affected[affected["shut_state"] == name]), colour, size, 20 - order, words)
        has_mark = (affected["shut_state"] == name).any()
        sketch.draw_lines(lines, colour, 2.6 if close_up else 1.8, 30 - order, "" if has_mark else words)
    sketch.draw_points(sketch.points(tables["pieces"].query("is_broken")), "black", 11, 80, "the break", "X")
    out, fires = event_parts(result)
    if "area" in tables:
        sketch.draw_lines(sketch.places(tables["area"]), AREA_COLOUR, 1.2, 10, AREA_WORDS)
    sketch.draw_points(sketch.points(out), "black", 10, 80, OUT_WORDS, "X")
    sketch.draw_points(sketch.points(fires), FIRE_COLOUR, 15, 92, FIRE_WORDS, "*")
    if close_up:
        unsupplied = tables["valves_around"].query("must_close == 0")
        sketch.draw_points(sketch.points(unsupplied), UNSUPPLIED_COLOUR, 6, 85, UNSUPPLIED_WORDS, "D")
        sketch.draw_points(sketch.points(tables["closed_already"]), CLOSED_COLOUR, 9, 87, CLOSED_WORDS, "D")
        sketch.draw_points(sketch.points(tables["sources_inside"]), CLOSE_COLOUR, 13, 65, SOURCE_WORDS)
        stuck = _stuck_valves(result)
        sketch.draw_points(sketch.points(stuck), STUCK_COLOUR, 10, 88, "stuck valve", "P")
    sketch.draw_points(sketch.points(valves), CLOSE_COLOUR, 9 if close_up else 6, 90, CLOSE_WORDS, "D")
    if close_up:
        label_features(sketch, _to_attend(result)[:_MOST_LABELS], view)
    else:
        sketch.draw_points(sketch.points(tables["to_open"]), OPEN_COLOUR, 10, 91, OPEN_WORDS, "^")
        named = pd.concat([part[["id", "geometry"]] for part in (tables["to_open"], fires, out)], ignore_index=True)
        label_features(sketch, named[:_MOST_LABELS], view)
    finish_map(sketch, view, result.settings.units)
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
    axes.set_title(f"Level in {which}\nEmpty to full. Dotted: the usual level.", fontsize=8, loc="left", pad=3)


def _draw_shortfall(axes: Axes, result: Result) -> None:
    shortfall = result.tables["shortfall"]
    flow = shown("l/s", result.settings.units)
    hours = np.append(shortfall["hour"], shortfall["hour"].iloc[-1] + shortfall["hours"].iloc[-1])
    short = np.append(shortfall["short_lps"], 0) * flow.factor
    axes.fill_between(hours, short, step="post", color=SHUT_STATES[DOWNSTREAM][1], linewidth=0)
    axes.set(xlim=(0, hours[-1]), ylim=(0, short.max() * 1.1 or 1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: rounded(value, 4)))
    axes.set_title(f"Water not delivered ({flow.unit})", fontsize=8, loc="left", pad=3)
    shaded = "the start. The event" if "out" in result.tables else "the shut-off. The repair"
    axes.set_xlabel(f"Hours after {shaded} is shaded.", fontsize=8)


def _tanks_height(tanks: list[pd.DataFrame]) -> float:
    """Return the height of the tanks' strips, in inches."""
    return max(0.24 * min(len(tanks), _MOST_TANKS), 0.6) if tanks else 0


def timeline_height(result: Result) -> float:
    """Return the height that the chart should have, in inches. It grows with the number of tanks."""
    return 1.7 + _tanks_height(charted_tanks(result.tables["tank_levels"]))


def draw_timeline(figure: Figure, result: Result, **place: float) -> None:
    """Draw the tanks above the shortfall. `place` has the margins and the spacing of a matplotlib grid."""
    tanks = charted_tanks(result.tables["tank_levels"])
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
