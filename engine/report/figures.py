"""The report's maps and charts, as PNG. Only matplotlib's Figure is used: pyplot is not safe inside QGIS."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, PercentFormatter

from ..arrays import Array
from ..fields import FIELDS
from ..network.ground import Ground, coordinates, middles, shapes, single_lines
from ..results import Result
from ..scales import NULL_COLOUR, Class, classes

_SERIES = (
    ("#0072b2", "-"),
    ("#d55e00", "--"),
    ("#009e73", "-."),
    ("#cc79a7", ":"),
    ("#e69f00", "-"),
    ("#555555", "--"),
)


def png(figure: Figure) -> bytes:
    FigureCanvasAgg(figure)
    data = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # an id in a script that the font lacks
        figure.savefig(data, format="png", dpi=130, metadata={"Software": None})
    return data.getvalue()


def _paths(lines: Array) -> list[Array]:
    xy, owner = shapely.get_coordinates(lines, return_index=True)
    return np.split(xy, np.flatnonzero(np.diff(owner)) + 1) if len(xy) else []


def field_map(result: Result, layer: str, field: str) -> Figure | None:
    """None if there is nothing to draw."""
    crs, values = getattr(result.frames["pipes"], "crs", None), result.values[layer][field]
    pipes = shapes(result.frames["pipes"], crs)
    ground, known = Ground(crs, pipes), ~pd.isna(values)
    lines, row = single_lines(ground.stretched(pipes))
    if not len(lines) or not known.any():
        return None
    figure = Figure((6.8, 5.6))
    axes, fine = figure.add_axes((0, 0.17, 1, 0.83)), float(np.clip(17 / len(lines) ** 0.5, 0.35, 1.2))
    axes.add_collection(
        LineCollection(
            _paths(lines), colors="#cfcfcf" if layer == "junctions" else NULL_COLOUR, linewidths=0.7 * fine, zorder=1
        )
    )
    points = coordinates(ground.stretched(middles(shapes(result.frames[layer], crs)))) if layer == "junctions" else None
    handles = []
    for order, kind in enumerate(
        [*classes(field, values[known].tolist()), Class(FIELDS[field].null, NULL_COLOUR, -0.2)]
    ):
        holds = (
            ~known
            if kind.colour == NULL_COLOUR
            else np.array([is_known and kind.holds(value) for value, is_known in zip(values, known)])
        )
        if not holds.any():
            continue
        size, style = (
            (4 + 4 * kind.weight, {"marker": "o", "linestyle": ""})
            if points is not None
            else (1.1 + 2.2 * kind.weight, {})
        )
        if points is not None:
            axes.scatter(
                *points[holds].T,
                s=(size * fine) ** 2,
                c=kind.colour,
                linewidths=0.2,
                edgecolors="#555555",
                zorder=50 - order,
            )
        else:
            axes.add_collection(
                LineCollection(
                    _paths(lines[holds[row]]),
                    colors=kind.colour,
                    linewidths=size * fine,
                    capstyle="round",
                    zorder=50 - order,
                )
            )
        handles.append(
            Line2D(
                [],
                [],
                color=kind.colour,
                markersize=size,
                linewidth=size,
                label=f"{kind.label}  [{holds.sum():,}]",
                **style,
            )
        )
    axes.autoscale()
    axes.set_aspect("equal", "datalim")
    axes.set_axis_off()
    axes.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, 0), ncol=2, frameon=False, fontsize=8.5)
    return figure


def _axes(x_label: str, y_label: str) -> Any:
    axes = Figure((6.8, 4.2), constrained_layout=True).subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(color="#e6e6e6")
    axes.ticklabel_format(useOffset=False)
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)
    return axes


def _plot(axes: Any, series: list[tuple[str, Any, Any]], **style: Any) -> Figure:
    drawn = [(label, x, y) for label, x, y in series if not np.isnan(np.asarray(y, float)).all()]
    handles = [
        axes.plot(np.asarray(x), np.asarray(y), color=colour, linestyle=dash, **style)[0]
        for (_, x, y), (colour, dash) in zip(drawn, _SERIES)
    ]
    axes.legend(
        handles, [" " + label.replace("$", r"\$") for label, _, _ in drawn], frameon=False
    )  # an id is neither maths nor hidden
    return axes.figure


def charts(result: Result) -> Iterator[tuple[str, Figure]]:
    tables = result.tables
    if "polynomial" in tables:
        table, axes = (
            tables["polynomial"],
            _axes("Reliability p of every component", "Probability that the junction is connected"),
        )
        axes.plot([0, 1], [0, 1], color="#999999", linewidth=0.7)
        names = {
            "exact": "exact" if result.numbers["POLYNOMIAL"] else "sampled",
            "upper": "upper bound (paths)",
            "lower": "lower bound (cuts)",
        }
        yield (
            "Reliability against that of the components. The diagonal crosses at the borderline.",
            _plot(axes, [(label, table["p"], table[name]) for name, label in names.items()]),
        )
    if "tradeoff" in tables:
        table = tables["tradeoff"]
        for measures in (("fdv", "fdd"), ("fdq",)):
            axes = _axes("Longest repair time (h)", "Mean over consumers, on a day with a failure")
            for name, (colour, _) in zip(measures, _SERIES):
                axes.fill_between(
                    table["repair_h"],
                    *(table[name] + side * 2 * table[f"{name}_se"] for side in (-1, 1)),
                    color=colour,
                    alpha=0.15,
                    linewidth=0,
                )
            yield (
                "The lower reliability bound, with two standard errors.",
                _plot(axes, [(name.upper(), table["repair_h"], table[name]) for name in measures], marker="o"),
            )
    for condition, curves in tables["curves"].groupby("condition", sort=False) if "curves" in tables else ():
        axes = _axes("Threshold on the day's HPI", "Share of days at or above it")
        falling = curves.loc[(curves["share"] < 1) & (curves["threshold"] > 0.01), "threshold"]
        axes.set(xlim=(min(falling.min() - 0.02, 0.85) if len(falling) else 0.85, 1.002), ylim=(-0.02, 1.02))
        yield (
            f"Reliability curves: {condition}.",
            _plot(
                axes,
                [(str(name), own["threshold"], own["share"]) for name, own in curves.groupby("junction", sort=False)],
            ),
        )
    if "back_test" in tables:
        table, axes = (
            tables["back_test"],
            _axes("Share of the length renewed, worst first", "Share of the later breaks caught"),
        )
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(PercentFormatter(1))
        yield (
            "Back-test on the years held back.",
            _plot(
                axes,
                [
                    (label, table["length"], table[name])
                    for name, label in (("model", "fitted rates"), ("oldest", "oldest first"), ("length", "at random"))
                ],
            ),
        )
    if "spending" in tables:
        axes = _axes("Spent", "Risk left (m³ undelivered a year)")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axes.locator_params(axis="x", nbins=5)
        yield (
            "Risk against spending, at today's break rates.",
            _plot(
                axes,
                [
                    (str(name), own["spent"], own["risk"])
                    for name, own in tables["spending"].groupby("strategy", sort=False)
                ],
            ),
        )
