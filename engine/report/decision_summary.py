"""The summary of a renewal plan, a budget outlook or a valve plan, in a few plain sentences."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import pandas as pd

from ..catalogue.display import amount, counted, estimated, money
from ..catalogue.messages.declaring import listed
from ..catalogue.rounding import percent, rounded
from ..results import Result


def year_name(year: float) -> str:
    """Name a year of a plan, such as "2030" or "year 3". Without START_YEAR, the years are numbered from 1."""
    return f"year {year:.0f}" if year < 1000 else f"{year:.0f}"


def _change(result: Result, name: str, subject: str, written: Callable[[float], str]) -> str:
    """Say how a number changes from before the plan to after it. `written` gives a value with its unit."""
    before, after = (result.numbers.get(f"{name}_{when}") for when in ("BEFORE", "AFTER"))
    if not before or after is None:
        return ""
    if written(before) == written(after):
        return f"{subject} stays at {written(before)}."
    caveat = f" This figure {result.caveats[f'{name}_AFTER']}." if f"{name}_AFTER" in result.caveats else ""
    return f"{subject} goes from {written(before)} to {written(after)}.{caveat}"


def _gains(result: Result) -> str:
    volume = partial(amount, unit="m³", units=result.settings.units, digits=3)
    time = partial(estimated, noun="minute", digits=3)
    risk = _change(result, "RISK", "At today's break rates, the water not delivered in a year (the risk)", volume)
    minutes = _change(result, "MINUTES", "The average customer's time without water in a year", time)
    return f"{risk} {minutes}".strip()


def _leading_job(jobs: pd.DataFrame) -> str:
    """Name the job that brings most of the benefit, if one of several does."""
    best = jobs.loc[jobs["benefit"].idxmax()]
    total_benefit = jobs["benefit"].clip(lower=0).sum()
    part = best["benefit"] / (total_benefit or 1)
    return f" Job {best['plan_job']} alone brings {percent(part)} of that." if len(jobs) > 1 and part > 0.5 else ""


def _of_plan(result: Result) -> list[str]:
    numbers = result.numbers
    settings = result.settings
    jobs = result.tables["jobs"]
    if jobs.empty:
        condition = "pays for itself and fits the budget" if settings.only_paying else "fits the budget"
        return [f"No job {condition}, so nothing is renewed."]
    length = amount(jobs["length_m"].sum() / 1000, "km", settings.units)
    paying = jobs[jobs["returns"] >= 1]
    paying_share = paying["plan_cost"].sum() / (numbers["COST"] or 1)
    spending = f"{percent(paying_share)} of the money goes to jobs that save more than they cost."
    if settings.only_paying:
        unspent = settings.budget * settings.years - numbers["COST"]
        spending += f" {money(unspent, settings.currency)} of the budget is left unspent."
    benefit_years = counted(settings.years_of_benefit, "year")
    rival = max(numbers.get(name) or 0 for name in ("BENEFIT_OLDEST", "BENEFIT_MOST_BREAKS"))
    return [
        f"Renew {length} of pipe in {counted(len(jobs), 'job')}, for {money(numbers['COST'], settings.currency)} over "
        f"{counted(settings.years, 'year')}.",
        _gains(result),
        f"The plan avoids {money(numbers['BENEFIT'], settings.currency)} of repairs and undelivered water over "
        f"{benefit_years}, in today's money.{_leading_job(jobs)} Renewing the oldest pipes first, or those that break "
        f"most, would avoid at best {money(rival, settings.currency)}.",
        spending,
    ]


def _steady(result: Result, last_year: str) -> str:
    budget = result.numbers["STEADY_BUDGET"]
    steady = (
        f"keeps the breaks of {last_year} down to today's level of {rounded(result.numbers['BREAKS_TODAY'])} a year"
    )
    if budget is None:
        return f"No budget {steady}."
    if not budget:
        return f"Even a budget of zero {steady}."
    return f"A budget of about {money(budget, result.settings.currency, 2)} a year {steady}."


def _steady_range(result: Result) -> str:
    low, high = (result.numbers[f"STEADY_BUDGET_{end}"] for end in ("LO", "HI"))
    spending = "This assumes that the money goes to the pipes where it avoids the most harm."
    if low is None:
        return f"{spending} The answer depends most on how fast the pipes age, and we cannot tell how certain that is."
    currency = result.settings.currency
    if high is None:
        extent = f"is at least {money(low, currency, 2)}, and it may be that no budget is enough"
    else:
        extent = f"lies between {money(low, currency, 2)} and {money(high, currency, 2)}"
    return f"{spending} The break records do not show exactly how fast the pipes age, so the budget needed {extent}."


def _of_outlook(result: Result) -> list[str]:
    currency = result.settings.currency
    last = result.tables["outlook"].drop_duplicates("budget", keep="last").set_index("budget")
    last_year = year_name(last["year"].iloc[0])
    cheapest = last["cost_pv"].idxmin()
    outcomes = [f"Without renewal, expect {estimated(last['breaks'].iloc[0], 'break')} in {last_year}."]
    for budget, breaks in last["breaks"].iloc[1:].items():
        outcomes.append(f"With {money(budget, currency)} a year, expect {estimated(breaks, 'break')}.")
    choice = f"{money(cheapest, currency)} a year" if cheapest else "to renew nothing"
    if last.loc[cheapest, "breaks"] > result.numbers["BREAKS_TODAY"]:
        choice += ", but the number of breaks then grows"
    return [
        _steady(result, last_year),
        _steady_range(result),
        " ".join(outcomes),
        f"When the costs of renewal, repairs and undelivered water are added up, the cheapest choice is {choice}. "
        f"This total does not count the life that the new pipes have left after {last_year}.",
    ]


def _to_exercise(result: Result) -> str:
    fields = result.values.get("isolation_valves", {})
    sure = result.numbers.get("RISK_ALL_SURE")
    if "save_rank" not in fields or sure is None:
        return ""
    order = fields["save_rank"].argsort(kind="stable")
    first = [row for row in order[:5].tolist() if fields["stuck_m3y"][row] > 0 or fields["save_m3y"][row] > 0]
    added = result.numbers["RISK_BEFORE"] - sure
    if first:
        which = "this valve" if len(first) == 1 else "these valves"
        advice = f"Exercise {which} first: {listed(result.ids['isolation_valves'][first])}."
    else:
        advice = "No valve would add to the risk if it were stuck."
    if added > 1e-6 * sure:
        return f"Valves that stick add {amount(added, 'm³', result.settings.units)} a year to today's risk. {advice}"
    return advice


def _of_valve_plan(result: Result) -> list[str]:
    numbers = result.numbers
    units = result.settings.units
    if not numbers["VALVES_ADDED"] or not numbers["RISK_BEFORE"]:
        none_found = "No place was found where a new valve would help." if result.settings.new_valves else ""
        return [none_found, _to_exercise(result) or "There are no valves to rank."]
    flow = partial(amount, unit="l/s", units=units, digits=3)
    cut = 1 - numbers["RISK_AFTER"] / numbers["RISK_BEFORE"]
    by_renewal = 1 - numbers["RISK_RENEWED"] / numbers["RISK_BEFORE"]
    return [
        f"{counted(numbers['VALVES_ADDED'], 'new valve')}, for {money(numbers['COST'], result.settings.currency)}, "
        f"would cut the risk by {percent(max(cut, 0))}.",
        "This is compared with a network that has no valves at all." if result.frames["isolation_valves"].empty else "",
        _gains(result),
        _change(result, "WORST", "The demand that the worst shut-off cuts off", flow),
        f"Spending the same money on renewal would cut the risk by {percent(by_renewal)}, to "
        f"{amount(numbers['RISK_RENEWED'], 'm³', units, 3)} a year. Renewal also saves repairs, which valves do not.",
        "These places are proved to be the best, if we count only what a shut-off disconnects."
        if numbers["PROVED"]
        else "These are the best places that the search found. Better ones may exist.",
        _to_exercise(result),
    ]


SUMMARIES: dict[str, Callable[[Result], list[str]]] = {
    "renewal_plan": _of_plan,
    "budget_outlook": _of_outlook,
    "valve_plan": _of_valve_plan,
}
