"""A shut-off in pictures: its map, its timeline, and the one page that a crew takes along."""

from __future__ import annotations

import datetime
import os
import textwrap

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import FigureCanvasPdf
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from ..arrays import Floats, Shapes
from ..catalogue.display import rounded, shown
from ..catalogue.messages.note import Rank
from ..catalogue.scales import CLOSE_COLOUR, DOWNSTREAM, INSIDE, SHUT_STATES, STUCK_COLOUR, UNSUPPLIED_COLOUR
from ..catalogue.settings.values import id_list
from ..errors import listed
from ..files.drafts import replacing
from ..results import Result
from ..version import VERSION
from .charts import SERIES
from .maps import BACKDROP, Sketch, plain
from .messages import told
from .printing import printed
from .summary import summary

_MOST_TANKS = 4
_STIRRED = 0.03  # of a tank's depth
_MOST_LABELS = 30
_A4 = (8.27, 11.69)


def _around(geometries: Shapes) -> Floats:
    """Left, bottom, right and top, with a margin."""
    bounds = shapely.total_bounds(geometries)
    return bounds + np.array([-1, -1, 1, 1]) * max(0.12 * (bounds[2:] - bounds[:2]).max(), 30)


def _scale_bar(sketch: Sketch, box: Floats, units: int) -> None:
    if sketch.crs is None:
        return
    unit, factor = shown("m", units)
    length = float(f"{(box[2] - box[0]) * factor / 5:.1g}")
    sketch.axes.plot([box[0], box[0] + length / factor], [box[1]] * 2, color="black", linewidth=2, clip_on=False)
    where = {"xytext": (0, 4), "textcoords": "offset points", "annotation_clip": False}
    sketch.axes.annotate(f"{rounded(length)} {unit}", box[:2], fontsize=7, **where)
    sketch.axes.text(0.99, 0.98, "↑ N", transform=sketch.axes.transAxes, ha="right", va="top", fontsize=9)


def _stuck_valves(result: Result) -> pd.DataFrame:
    """Those of the layer."""
    if "isolation_valves" not in result.frames:
        return result.tables["valves_around"][:0]
    layer = result.frames["isolation_valves"]
    return layer[np.isin(result.ids["isolation_valves"], id_list(result.settings.failed_valves))]


def _draw_map(axes: Axes, result: Result, close_up: bool) -> bool:
    """Draw the map of a shut-off, or its close-up of the valves to close. Return False if the pipes have no shapes."""
    tables = result.tables
    sketch = Sketch(result, axes)
    pieces = sketch.places(tables["pieces"])
    if shapely.is_missing(pieces).all():
        return False
    valves = tables["valves_around"].query("must_close == 1")
    affected = tables["affected"]
    state = tables["pieces"]["shut_state"].to_numpy()
    extent = [pieces[state == INSIDE], sketch.places(valves)] if close_up else [pieces, sketch.places(affected)]
    box = _around(np.concatenate(extent))
    sketch.draw_lines(sketch.places(result.frames["pipes"]), BACKDROP, 0.8, 1)
    size = 5 if close_up else float(np.clip(60 / (len(affected) or 1) ** 0.5, 1.5, 5))
    for order, (name, (words, colour)) in enumerate(SHUT_STATES.items()):
        lines = pieces[state == name]
        sketch.draw_points(sketch.points(affected[affected["shut_state"] == name]), colour, size, 20 - order, words)
        has_mark = (affected["shut_state"] == name).any()
        sketch.draw_lines(lines, colour, 2.6 if close_up else 1.8, 30 - order, "" if has_mark else words)
    sketch.draw_points(sketch.points(tables["pieces"].query("is_broken")), "black", 11, 80, "the broken pipe", "X")
    if close_up:
        unsupplied = tables["valves_around"].query("must_close == 0")
        sketch.draw_points(sketch.points(unsupplied), UNSUPPLIED_COLOUR, 6, 85, "valve with no supply behind", "D")
        stuck = _stuck_valves(result)
        sketch.draw_points(sketch.points(stuck), STUCK_COLOUR, 10, 88, "stuck valve", "P")
    sketch.draw_points(sketch.points(valves), CLOSE_COLOUR, 9 if close_up else 6, 90, "valve to close", "D")
    halo = [withStroke(linewidth=2.5, foreground="white")]
    labelled = list(zip(valves["id"], sketch.points(valves)))[:_MOST_LABELS] if close_up else []
    for number, (name, xy) in enumerate(sorted(labelled, key=lambda valve: tuple(valve[1]))):
        where = {"xytext": (6, -11 if number % 2 else 5), "textcoords": "offset points"}  # neighbours take turns
        axes.annotate(plain(name), xy, fontsize=8, weight="bold", zorder=99, path_effects=halo, **where)
    sketch.draw_plant(box)
    axes.set_aspect("equal", "box")
    frame = axes.get_position(original=True).size * axes.figure.get_size_inches()
    half = frame * ((box[2:] - box[:2]) / frame).max() / 2
    box = np.concatenate([(box[:2] + box[2:]) / 2 - half, (box[:2] + box[2:]) / 2 + half])
    axes.set(xlim=box[::2], ylim=box[1::2])
    _scale_bar(sketch, box, result.settings.units)
    sketch.add_legend(columns=2)
    return True


def shut_off_map(result: Result, close_up: bool) -> Figure | None:
    figure = Figure((6.8, 5.6))
    return figure if _draw_map(figure.add_axes((0.01, 0.18, 0.98, 0.81)), result, close_up) else None


def _stirred_tanks(levels: pd.DataFrame) -> list[pd.DataFrame]:
    """Those that the shut-off takes farthest from their usual levels."""
    stir = (levels["level_m"] - levels["intact_m"]).abs() / (levels["max_lvl_m"] - levels["min_lvl_m"])
    most = stir.groupby(levels["tank"], sort=False).max()
    return [levels[levels["tank"] == tank] for tank in most[most > _STIRRED].nlargest(_MOST_TANKS).index]


def _draw_timeline(figure: Figure, result: Result, **place: float) -> None:
    units = result.settings.units
    tanks = _stirred_tanks(result.tables["tank_levels"])
    panels = figure.subplots(1 + bool(tanks), sharex=True, squeeze=False, gridspec_kw=place)[:, 0]
    shortfall = result.tables["shortfall"]
    flow = shown("l/s", units)
    hours = np.append(shortfall["hour"], shortfall["hour"].iloc[-1] + shortfall["hours"].iloc[-1])
    short = np.append(shortfall["short_lps"], 0) * flow.factor
    panels[-1].fill_between(hours, short, step="post", color=SHUT_STATES[DOWNSTREAM][1], linewidth=0)
    panels[-1].set(ylabel=f"Shortfall ({flow.unit})", xlim=(0, hours[-1]), ylim=(0, short.max() * 1.1 or 1))
    panels[-1].set_xlabel("Hours from the shut-off; the repair is shaded", fontsize=8)
    height = shown("m", units)
    for own, (colour, _) in zip(tanks, SERIES):
        hour, level, intact, lowest = own[["hour", "level_m", "intact_m", "min_lvl_m"]].to_numpy().T
        panels[0].plot(hour, (level - lowest) * height.factor, color=colour, label=" " + plain(own["tank"].iloc[0]))
        panels[0].plot(hour, (intact - lowest) * height.factor, color=colour, linestyle=":", linewidth=0.9)
    if tanks:
        panels[0].set(ylabel=f"Water left ({height.unit})", ylim=(0, None))
        panels[0].set_title("Tanks; dotted without the break", fontsize=8, loc="left")
        panels[0].legend(frameon=False, fontsize=7.5, loc="best")
    for axes in panels:
        axes.axvspan(0, result.tables["break"]["repair_h"].item(), color="#eef1f5", zorder=0)
        axes.tick_params(labelsize=7.5)
        axes.yaxis.label.set_fontsize(8)
        for side in ("top", "right"):
            axes.spines[side].set_visible(False)


def timeline_chart(result: Result, size: tuple[float, float] = (6.8, 4.2)) -> Figure | None:
    """The tanks and the shortfall through the repair; None without hydraulics. `size` is in inches."""
    if "shortfall" not in result.tables:
        return None
    figure = Figure(size, constrained_layout=True)
    _draw_timeline(figure, result)
    return figure


def _write(figure: Figure, top: float, paragraphs: list[str], size: float, most_lines: int) -> None:
    lines = [line for text in paragraphs for line in textwrap.wrap(text, int(950 / size))]
    kept = lines if len(lines) <= most_lines else [*lines[: most_lines - 1], "… The report has the rest."]
    figure.text(0.07, top, plain("\n".join(kept)), va="top", fontsize=size, linespacing=1.45)


def write_sheet(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the crew's sheet for a shut-off, as a PDF of one A4 page."""
    name = result.tables["break"]["pipe"].item()
    valves = result.tables["valves_around"].query("must_close == 1")["id"]
    figure = Figure(_A4)
    figure.text(0.07, 0.955, plain(f"Shut-off of pipe {name}"), fontsize=18, weight="bold", color="#0b4f79")
    about = f"{result.name} · {datetime.date.today().isoformat()} · Mainstay {VERSION}"
    figure.text(0.07, 0.937, plain(about), fontsize=8.5, color="#566070")
    at_the_edge = result.tables["valves_around"].query("must_close == 0")["id"]
    paragraphs = summary(result)
    if len(valves):
        paragraphs.insert(1, f"Valves to close: {listed(valves, 40)}.")
    if len(at_the_edge):
        paragraphs.append(f"Valves with no supply behind: {listed(at_the_edge, 12)}.")
    _write(figure, 0.92, paragraphs, 9.5, 10)
    has_timeline = "shortfall" in result.tables
    bottom = 0.45 if has_timeline else 0.26
    _draw_map(figure.add_axes((0.07, bottom, 0.42, 0.745 - bottom)), result, close_up=True)
    _draw_map(figure.add_axes((0.52, bottom, 0.42, 0.745 - bottom)), result, close_up=False)
    if has_timeline:
        _draw_timeline(figure, result, left=0.11, right=0.94, top=0.355, bottom=0.19)
    _write(
        figure, 0.145, [note.text for note in told(result)[Rank.CHECK]][::-1], 7, 10
    )  # those on the shut-off itself came last
    FigureCanvasPdf(figure)
    with replacing(path) as draft:
        draft.write_bytes(printed(figure, format="pdf"))
