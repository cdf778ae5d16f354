"""The sections of a renewal plan's report: the jobs and their evidence, when mains fall due, and the risk matrix."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...catalogue.display import counted, money, shown, year_name
from ...catalogue.rounding import percent, rounded
from ...catalogue.scales import classes
from ...planning.renewal.risk_classes import CLASSES, class_bounds
from ...results import Result
from ..charts import SERIES, new_axes, with_currency
from ..content import (
    Block,
    GridCell,
    GridRow,
    Paragraph,
    Picture,
    RiskGrid,
    Section,
    bullets,
    class_labels,
    field_table,
    gallery,
    picture,
)
from ..maps import map_picture

_MOST_JOBS = 500
_CHART_YEARS = 40
_JOB_COLUMNS = (
    *("plan_job", "plan_year", "length_m", "plan_cost", "material", "diam_mm", "age", "n_breaks", "customers"),
    *("due_year", "confidence", "wait_cost"),
)


def _table(result: Result, table: pd.DataFrame) -> Block:
    known = table.dropna(axis="columns", how="all")
    return field_table(known, result.settings.units, _MOST_JOBS, result.settings.currency)


def _benefit(result: Result) -> Paragraph:
    numbers = result.numbers
    settings = result.settings
    rival = max(numbers.get(name) or 0 for name in ("BENEFIT_OLDEST", "BENEFIT_MOST_BREAKS"))
    avoided, by_rivals, leakage = (
        money(value, settings.currency) for value in (numbers["BENEFIT"], rival, numbers["LEAK_SAVED"])
    )
    years = counted(settings.years_of_benefit, "year")
    sentences = [
        f"The plan avoids {avoided} of repairs and undelivered water over {years}, in today's money.",
        f"Renewing the oldest pipes first, or those that break most, would avoid at best {by_rivals}.",
        f"The plan also saves {leakage} of leakage." if numbers["LEAK_SAVED"] else "",
        "Do not set this benefit against the whole price of the plan, because the old pipes would not last for ever. "
        "The year in which a job is due says whether it is worth doing now.",
    ]
    return Paragraph(" ".join(filter(None, sentences)))


def _of_jobs(result: Result) -> Iterator[Section]:
    jobs = pd.DataFrame(result.tables["jobs"])
    if jobs.empty:
        return
    years = jobs.groupby("plan_year")
    amounts = years[["length_m", "plan_cost", "benefit", "save_min"]].sum(min_count=1)
    by_year = pd.concat([years.size().rename("jobs"), amounts], axis=1).reset_index()
    yield Section("The plan by year", [_table(result, by_year), _benefit(result)])
    sure = jobs["plan_cost"][jobs["confidence"] >= 0.8].sum() / (jobs["plan_cost"].sum() or 1)
    lead = Paragraph(
        "The confidence says how often a job stays in the plan when the break rates vary within their uncertainty. "
        f"{percent(sure)} of the money goes to jobs with a confidence of 80% or more. Inspect a main with a low "
        "confidence before you renew it."
    )
    yield Section("The jobs", [lead, _table(result, jobs[list(_JOB_COLUMNS)])])
    reasons = [
        f"Job {job.plan_job}, in {year_name(job.plan_year)}. {job.reason} Its pipes are: {job.pipes}."
        for job in jobs[:_MOST_JOBS].itertuples()
    ]
    yield Section("The evidence for each job", bullets(reasons))


def _due_chart(result: Result) -> Picture | None:
    settings = result.settings
    due = result.tables["falling_due"][:_CHART_YEARS]
    if due["cost"].sum() <= settings.budget:  # the budget's line would leave the chart at once
        return None
    years = due["year"].to_numpy()
    axes = new_axes("Year", with_currency("Total so far", result))
    axes.step(years, due["cost"].cumsum().to_numpy(), where="mid", color=SERIES[1][0], label="price of all that is due")
    axes.plot(years, settings.budget * (years - years[0] + 1), "--", color=SERIES[0][0], label="the budget")
    axes.set_ylim(0, 1.3 * due["cost"].sum())
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: rounded(value, 4)))
    axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=2, fontsize=9)
    caption = "Where the budget's line is the lower one, the budget cannot pay for all that is due."
    return picture(axes.figure, "What falls due", caption)


def _matrix(result: Result) -> RiskGrid:
    settings = result.settings
    rate = shown("per km and year", settings.units)
    length = shown("km", settings.units)
    rate_bounds, cost_bounds = class_bounds(settings)
    cells = result.tables["matrix"].set_index(["lof", "cof"])
    levels = classes("risk_score", [])

    def cell(lof: int, cof: int) -> GridCell:
        pipes, metres = cells.loc[(lof, cof)]
        colour = next(level.colour for level in levels if level.holds(lof * cof))
        return GridCell(colour, int(pipes), f"{rounded(metres / 1000 * length.factor)} {length.unit}")

    rate_labels = class_labels([bound * rate.factor for bound in rate_bounds])
    rows = [GridRow(f"{lof}: {label}", [cell(lof, cof) for cof in CLASSES]) for lof, label in zip(CLASSES, rate_labels)]
    return RiskGrid(
        f"Likelihood: breaks {rate.unit}",
        f"Consequence: the cost of one break{f' ({settings.currency})' if settings.currency else ''}",
        [f"{cof}: {label}" for cof, label in zip(CLASSES, class_labels(cost_bounds))],
        rows[::-1],
    )


def plan_sections(result: Result) -> Iterator[Section]:
    yield from _of_jobs(result)
    yield Section("When the mains fall due", gallery([map_picture(result, "due_year"), _due_chart(result)]))
    lead = Paragraph(
        "Each cell gives the length of its mains and the number of their pipes. The map has the same colours. To "
        "change the classes, set “Bounds of the likelihood classes” and “Bounds of the consequence classes”."
    )
    yield Section("The risk matrix", [lead, _matrix(result), *gallery([map_picture(result, "risk_score")])])
