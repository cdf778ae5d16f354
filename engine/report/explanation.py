"""The parts of a report that explain the minutes without water."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..catalogue.causes import CAUSES, DOWNSTREAM, EQUIPMENT, INSIDE, TANKS_DRY
from ..catalogue.display import estimated
from ..catalogue.rounding import percent, rounded
from ..measures.risk.explanation import FACTOR
from ..results import Result
from .charts import SERIES, new_axes
from .content import Block, Paragraph, Section, field_table, gallery, picture, plain_table

_ALWAYS_LISTED = (INSIDE, DOWNSTREAM, TANKS_DRY, EQUIPMENT)
_CHARTED = 3  # assumptions
_ASSUMPTION_NAMES = {
    "repair_h": "Repair times",
    "break_rate": "Break rates",
    "repair_spread": "Spread of the\nrepair time",
    "backfeed_h": "Time until closed\nvalves are opened",
    "valve_failure": "Probability that\na valve sticks",
    "shut_off_share": "Share of breaks\nwith a shut-off",
}
_NOTABLE = 0.02  # of the minutes
_RARE_BREAKS = 0.5  # of the mean: if a usual year has less, rare breaks carry the mean


def _of_pipes(result: Result) -> pd.Series:
    return result.tables["minutes_by_cause"].set_index("cause")["minutes"].drop(EQUIPMENT)


def main_cause(result: Result) -> str:
    """Say which cause has the largest part of the minutes from pipe breaks."""
    minutes = _of_pipes(result) if "minutes_by_cause" in result.tables else pd.Series(dtype=float)
    if minutes.sum() <= 0:
        return ""
    part = min(minutes.max() / minutes.sum(), 1)
    return f"Of the minutes, {part:.0%} fall on {CAUSES[minutes.idxmax()].who}."


def range_of_years(result: Result) -> str:
    """Say how many minutes a usual year has, and a bad one."""
    mean, usual, bad = (result.numbers.get(f"MINUTES_{name}") for name in ("LOST", "USUAL_YEAR", "BAD_YEAR"))
    if not mean or usual is None or bad is None:
        return ""
    if not bad:
        return "Fewer than one year in twenty has any interruption, so a rare break carries the whole mean."
    of_usual = f"A usual year has about {estimated(usual, 'minute')}" if usual else "Most years have no interruption"
    rare = " Rare, large breaks carry most of the mean." if usual < _RARE_BREAKS * mean else ""
    return f"{of_usual}, and one year in twenty has {estimated(bad, 'minute')} or more.{rare}"


def saved_by_backfeed(result: Result) -> str:
    saved = result.numbers.get("MINUTES_SAVED_BACKFEED") or 0
    is_notable = saved > _NOTABLE * result.numbers["MINUTES_LOST"]
    return f"Without opening closed valves, there would be {estimated(saved, 'minute')} more." if is_notable else ""


def causes_table(result: Result) -> Block:
    minutes = result.tables["minutes_by_cause"].set_index("cause")["minutes"]
    whole = minutes.sum() or 1
    rows = [
        (CAUSES[cause].label, float(own), percent(float(np.clip(own / whole, 0, 1))), CAUSES[cause].remedy)
        for cause, own in minutes.items()
        if cause in _ALWAYS_LISTED or own > 1e-9 * whole
    ]
    return plain_table(pd.DataFrame(rows, columns=["Cause", "Minutes a customer and year", "Share", "What helps"]))


def _sensitivity_chart(table: pd.DataFrame, today: float) -> Figure:
    shown = table[~np.isclose(table["lower"], table["higher"])].head(_CHARTED)[::-1]
    axes = new_axes("Minutes without water, per customer and year", "")
    axes.figure.set_size_inches(6.8, 2.9)
    axes.grid(visible=False, axis="y")
    places = np.arange(len(shown))
    for column, words, (colour, _), side in zip(("lower", "higher"), ("divided by", "times"), SERIES, (-1, 1)):
        minutes = shown[column].to_numpy()
        axes.barh(places, minutes - today, 0.55, left=today, color=colour, label=f"the assumption {words} {FACTOR:g}")
        for place, own in zip(places, minutes):
            where = {"xytext": (4 * side, 0), "textcoords": "offset points", "ha": "left" if side > 0 else "right"}
            axes.annotate(rounded(own), (own, place), va="center", fontsize=9, **where)
    axes.axvline(today, color="black", linewidth=1)
    axes.set(yticks=places, xlim=(0, 1.12 * max(shown["higher"].max(), today)))
    axes.set_yticklabels([_ASSUMPTION_NAMES[name] for name in shown["assumption"]])
    axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=2, fontsize=9)
    return axes.figure


def explanation_sections(result: Result) -> Iterator[Section]:
    tables = result.tables
    minutes = result.numbers.get("MINUTES_LOST")
    if "sensitivity" in tables and tables["minutes_by_cause"]["minutes"].sum() > 0:
        lead = "The headline counts the pipe breaks. Failures of equipment come on top of it."
        caption = (
            "The black line is the headline. The bars are estimated without simulating again. They miss a tank that "
            "only a longer repair would empty, so the true rise can be larger."
        )
        title = "The assumptions that move the headline most"
        chart = picture(_sensitivity_chart(tables["sensitivity"], minutes), title, caption) if minutes else None
        text = Paragraph(f"{lead} {range_of_years(result)}".strip())
        yield Section("Where the minutes come from", [text, causes_table(result), *gallery([chart])])
    if "backfeed" in tables and len(useful := tables["backfeed"].query("opened_n > 0")):
        lead = (
            "A crew opens these closed valves and pipes to supply customers from another side. Keep the first ones in "
            "working order. The minutes are per customer and year."
        )
        yield Section("Closed valves that save minutes", [Paragraph(lead), field_table(useful, result.settings.units)])
