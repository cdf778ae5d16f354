"""The pictures and tables of an outlook and a valve plan."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...catalogue.display import money, shown, year_name
from ...catalogue.rounding import rounded
from ...catalogue.scales import CLOSE_COLOUR, UNSUPPLIED_COLOUR
from ...results import Result, result_columns
from ..charts import new_axes, plot_lines, with_currency
from ..content import Block, Paragraph, Picture, Section, field_table, gallery, picture
from ..maps import BACKDROP, Sketch, plain
from .remedies import remedies_map, remedies_sections
from .renewal import plan_sections

_NOTHING_COLOUR = "#b2182b"


def _table(result: Result, table: pd.DataFrame, most: int = 100) -> list[Block]:
    return [field_table(table, result.settings.units, most, result.settings.currency)] if len(table) else []


def _outlook_chart(result: Result, name: str, label: str, factor: float = 1, band: str = "") -> Figure:
    """Draw a line for each budget. The larger the budget, the darker its line."""
    outlooks = list(result.tables["outlook"].groupby("budget"))
    axes = new_axes("Year", label)
    colours = [_NOTHING_COLOUR, *ScalarMappable(cmap="viridis").cmap(np.linspace(0.75, 0, len(outlooks) - 1))]
    for (budget, by_year), colour in zip(outlooks, colours):
        year = by_year["year"].to_numpy()
        words = f"{money(budget, result.settings.currency)} a year" if budget else "no renewal"
        style = {"color": colour, "linewidth": 2, "linestyle": "-" if budget else "--"}
        axes.plot(year, by_year[name].to_numpy() * factor, label=" " + plain(words), **style)
        if band:
            low, high = (by_year[f"{band}_{end}"].to_numpy() * factor for end in ("lo", "hi"))
            axes.fill_between(year, low, high, color=colour, alpha=0.1, linewidth=0)
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: rounded(value, 4)))
    axes.legend(frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.14), ncol=3, fontsize=9, columnspacing=1)
    return axes.figure


def _breaks_chart(result: Result) -> Picture:
    figure = _outlook_chart(result, "breaks", "Breaks a year", band="breaks")
    figure.axes[0].axhline(result.numbers["BREAKS_TODAY"], color="#555555", linewidth=0.8, linestyle=":")
    caption = "The dotted line is today's number of breaks."
    if result.tables["outlook"]["breaks_lo"].notna().any():
        caption += " The shading is the 90% range of the fitted break rates. A hard winter can lie outside it."
    return picture(figure, "Breaks", caption)


def _of_outlook(result: Result) -> Iterator[Section]:
    table = result.tables["outlook"]
    volume = shown("m³", result.settings.units)
    total_cost = with_currency("Total so far, in today's money", result)
    charts = (
        ("Minutes without water", "minutes", "Minutes a year for the average customer", 1, "minutes"),
        ("Risk", "risk_m3y", f"{volume.unit} not delivered a year", volume.factor, "risk"),
        ("Average age of the pipes", "mean_age", "Years", 1, ""),
        ("Total cost of renewal, breaks and any leakage", "cost_pv", total_cost, 1, ""),
    )
    pictures = [
        picture(_outlook_chart(result, name, label, factor, band), title)
        for title, name, label, factor, band in charts
        if table[name].notna().any()
    ]
    by_budget = table.groupby("budget")
    last = table.drop_duplicates("budget", keep="last").set_index("budget")
    ends = last[["breaks", "minutes", "risk_m3y", "mean_age"]].assign(
        breaks_sum=by_budget["breaks"].sum(),
        renewed_km=by_budget["renewed_m"].sum() / 1000,
        spent=by_budget["spent"].sum(),
        cost_pv=last["cost_pv"],
    )
    for name in ("spent", "cost_pv"):
        ends[name] = [float(f"{value:.3g}") for value in ends[name]]
    lead = Paragraph("The last four columns are totals over all the years. The others describe the last year.")
    title = f"Where each budget leads by {year_name(table['year'].max())}"
    yield Section(title, [lead, *_table(result, ends.dropna(axis="columns", how="all").reset_index())])
    yield Section("Year by year", gallery(pictures))


def _valve_map(result: Result) -> Picture | None:
    figure = Figure((6.8, 5.6))
    sketch = Sketch(result, figure.add_axes((0, 0.1, 1, 0.9)))
    new = result.tables["new_valves"]
    xy = sketch.points(new)
    if np.isnan(xy).all():
        return None
    sketch.draw_lines(sketch.places(result.frames["pipes"]), BACKDROP, 0.9, 1)
    existing = sketch.points(result.frames["isolation_valves"])
    sketch.draw_points(existing, UNSUPPLIED_COLOUR, 2 if len(existing) < 500 else 1, 2, "existing valve")
    sketch.draw_plant()
    sketch.draw_points(xy, CLOSE_COLOUR, 7, 80, "new valve, with its number", "D")
    sketch.draw_numbers(xy)
    sketch.axes.autoscale()
    sketch.add_legend()
    return picture(figure, "Where the valves go")


def _steps_charts(result: Result) -> list[Block]:
    steps = result.tables["steps"]
    volume, flow = (shown(unit, result.settings.units) for unit in ("m³", "l/s"))
    saved = {"new valves, estimated": "saved_m3y", "renewal for the same money": "renew_m3y"}
    saved["new valves, in the full analysis"] = "full_m3y"
    charts = (
        (f"Risk saved ({volume.unit} a year)", saved, volume.factor),
        (f"Demand cut off by the worst shut-off ({flow.unit})", {"new valves": "worst_lps"}, flow.factor),
    )
    pictures = []
    for label, columns, factor in charts:
        axes = new_axes("New valves", label)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        known = {words: steps.set_index("valves")[name].dropna() for words, name in columns.items()}
        series = [(words, values.index.to_series(), values * factor) for words, values in known.items()]
        figure = plot_lines(axes, series, marker="o")
        axes.set_ylim(bottom=0)
        pictures.append(picture(figure, label))
    return gallery(pictures)


def _to_exercise(result: Result) -> pd.DataFrame:
    parts = [
        pd.DataFrame({"id": result.ids[layer], **result_columns(result, layer)})
        for layer in ("isolation_valves", "valves")
        if "save_rank" in result.values.get(layer, {})
    ]
    if not parts:
        return pd.DataFrame()
    table = pd.concat(parts).dropna(subset=["save_rank"]).sort_values("save_rank", kind="stable")
    table = table[["save_rank", "id", "save_m3y", "stuck_m3y"]]
    return table if table["save_m3y"].any() else table.drop(columns="save_m3y")


def _of_valve_plan(result: Result) -> Iterator[Section]:
    new = pd.DataFrame(result.tables["new_valves"].drop(columns="geometry")).dropna(axis="columns", how="all")
    if len(new):
        worth = Paragraph(
            "The saving of a valve is the risk that would come back if only that valve were left out. Two valves that "
            "work only as a pair both show the whole saving, so do not add the savings up."
        )
        yield Section("The new valves", [worth, *_table(result, new)])
        method = Paragraph(
            "The search estimates the saving for each number of valves. The full analysis checks the last estimate, "
            "and some others too if the two disagree. The best places for 3 valves need not include the best places "
            "for 2. To place fewer valves, run the plan again with that number."
        )
        steps = _table(result, result.tables["steps"])
        yield Section("Benefit by number of valves", [method, *_steps_charts(result), *steps])
    yield Section("The valves to exercise first", _table(result, _to_exercise(result), 25))


def decision_picture(result: Result) -> Picture | None:
    """Draw the opening picture of an outlook, a valve plan or the remedies. Other results have none here."""
    draw = {"budget_outlook": _breaks_chart, "valve_plan": _valve_map, "reinforce": remedies_map}.get(result.analysis)
    return draw(result) if draw else None


def decision_sections(result: Result) -> Iterator[Section]:
    of_kind = {
        "renewal_plan": plan_sections,
        "budget_outlook": _of_outlook,
        "valve_plan": _of_valve_plan,
        "reinforce": remedies_sections,
    }
    if result.analysis in of_kind:
        yield from of_kind[result.analysis](result)
