"""The report's charts, one kind for each table that has one. As in the maps, pyplot is not used."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, PercentFormatter

from ..catalogue.display import shown
from ..catalogue.rounding import rounded
from ..results import Result
from .maps import plain

Chart = tuple[str, Figure]  # with its caption
SERIES = (
    ("#0072b2", "-"),
    ("#d55e00", "--"),
    ("#009e73", "-."),
    ("#cc79a7", ":"),
    ("#e69f00", "-"),
    ("#555555", "--"),
)


def new_axes(x_label: str, y_label: str) -> Axes:
    axes = Figure((6.8, 4.2), constrained_layout=True).subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(color="#e6e6e6")
    axes.ticklabel_format(useOffset=False, style="plain")
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)
    return axes


def plot_lines(axes: Axes, series: list[tuple[str, pd.Series, pd.Series]], marker: str | None = None) -> Figure:
    """Draw a line for each (label, x, y) that has a value, with the legend above the chart."""
    drawn = [(label, x, y) for label, x, y in series if not np.isnan(np.asarray(y, float)).all()]
    handles = [
        axes.plot(np.asarray(x), np.asarray(y), color=colour, linestyle=dash, marker=marker)[0]
        for (_, x, y), (colour, dash) in zip(drawn, SERIES)
    ]
    labels = [" " + plain(label) for label, _, _ in drawn]  # an id is neither maths nor hidden
    axes.legend(handles, labels, frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=2, fontsize=9)
    return axes.figure


def with_currency(words: str, result: Result) -> str:
    currency = result.settings.currency.strip()
    return f"{words} ({plain(currency)})" if currency else words


def _polynomial(table: pd.DataFrame, result: Result) -> Iterator[Chart]:
    axes = new_axes("Reliability of each pipe", "Chance that the junction is connected")
    axes.plot([0, 1], [0, 1], color="#999999", linewidth=0.7)
    labels = {
        "exact": "exact" if result.numbers["POLYNOMIAL"] else "sampled",
        "upper": "upper bound, from the paths",
        "lower": "lower bound, from the cuts",
    }
    series = [(label, table["p"], table[name]) for name, label in labels.items()]
    yield (
        "How the junction's reliability depends on that of the pipes, if all are equally reliable. Above the diagonal, "
        "the junction is more reliable than a single pipe.",
        plot_lines(axes, series),
    )


def _tradeoff(table: pd.DataFrame, result: Result) -> Iterator[Chart]:
    hours = table["repair_h"]
    for measures in (("fdv", "fdd"), ("fdq",)):
        axes = new_axes("Longest repair time (h)", "Average on a day with a failure (1 is best)")
        for name, (colour, _) in zip(measures, SERIES):
            margin = 2 * table[f"{name}_se"]
            axes.fill_between(hours, table[name] - margin, table[name] + margin, color=colour, alpha=0.15, linewidth=0)
        series = [(name.upper(), hours, table[name]) for name in measures]
        caption = "How the repair time affects a day with a failure. The shading shows two standard errors."
        yield caption, plot_lines(axes, series, marker="o")


def _curves(table: pd.DataFrame, result: Result) -> Iterator[Chart]:
    for condition, curves in table.groupby("condition", sort=False):
        axes = new_axes("Share of the day's demand that is delivered (HPI)", "Share of days that reach it")
        falling = curves.loc[(curves["share"] < 1) & (curves["threshold"] > 0.01), "threshold"]
        left = min(falling.min() - 0.02, 0.85) if len(falling) else 0.85
        axes.set(xlim=(left, 1.002), ylim=(-0.02, 1.02))
        series = [(str(name), own["threshold"], own["share"]) for name, own in curves.groupby("junction", sort=False)]
        yield f"How often a day's demand is met. Condition: {condition}.", plot_lines(axes, series)


def _back_test(table: pd.DataFrame, result: Result) -> Iterator[Chart]:
    axes = new_axes("Share of the length renewed, worst first", "Share of the later breaks on those pipes")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1))
    labels = {
        "model": "fitted rates",
        "past": "most past breaks per km",
        "oldest": "oldest first",
        "length": "at random",
    }
    series = [(label, table["length"], table[name]) for name, label in labels.items()]
    caption = (
        "A test of the fitted rates. They were fitted without the latest years, and then compared with the breaks of "
        "those years. A higher line is a better way to choose pipes."
    )
    yield caption, plot_lines(axes, series)


def _spending(table: pd.DataFrame, result: Result) -> Iterator[Chart]:
    unit, factor = shown("m³", result.settings.units)
    axes = new_axes(with_currency("Spent", result), f"Risk left ({unit} not delivered a year)")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: rounded(value, 4)))
    axes.locator_params(axis="x", nbins=5)
    series = [(str(name), own["spent"], own["risk"] * factor) for name, own in table.groupby("strategy", sort=False)]
    yield "How the risk falls as money is spent, at today's break rates.", plot_lines(axes, series)


_BY_TABLE = {
    "polynomial": _polynomial,
    "tradeoff": _tradeoff,
    "curves": _curves,
    "back_test": _back_test,
    "spending": _spending,
}


def charts(result: Result) -> Iterator[Chart]:
    for name, draw in _BY_TABLE.items():
        if name in result.tables:
            yield from draw(result.tables[name], result)
