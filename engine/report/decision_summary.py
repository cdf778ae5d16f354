"""A renewal plan, an outlook or a valve plan in a few plain sentences."""

from __future__ import annotations

from collections.abc import Callable

from ..catalogue.display import amount, counted, money, percent, rounded
from ..errors import listed
from ..results import Result


def year_name(year: float) -> str:
    """Without START_YEAR, the years are numbered from 1."""
    return f"year {year:.0f}" if year < 1000 else f"{year:.0f}"


def _change(result: Result, name: str, subject: str, unit: str, tail: str = "") -> str:
    before, after = (result.numbers.get(f"{name}_{when}") for when in ("BEFORE", "AFTER"))
    if not before or after is None:
        return ""
    was, becomes = (amount(value, unit, result.settings.units, 3) for value in (before, after))
    if was == becomes:
        return f"{subject} stays at {was}{tail}."
    caveat = f" That {result.caveats[f'{name}_AFTER']}." if f"{name}_AFTER" in result.caveats else ""
    return f"{subject} goes from {was} to {becomes}{tail}.{caveat}"


def _gains(result: Result) -> str:
    risk = _change(result, "RISK", "At today's break rates, the risk", "m³", " a year")
    minutes = _change(result, "MINUTES", "The average customer's time without water", "", " minutes a year")
    return f"{risk} {minutes}".strip()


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
    spending = f"Jobs that pay for themselves take {percent(paying_share)} of the money."
    if settings.only_paying:
        unspent = settings.budget * settings.years - numbers["COST"]
        spending += f" {money(unspent, settings.currency)} of the budget is left unspent."
    rival = max(numbers.get(name) or 0 for name in ("BENEFIT_OLDEST", "BENEFIT_MOST_BREAKS"))
    return [
        f"Renew {length} of pipe in {counted(len(jobs), 'job')}, for {money(numbers['COST'], settings.currency)} over "
        f"{counted(settings.years, 'year')}.",
        _gains(result),
        f"That avoids {money(numbers['BENEFIT'], settings.currency)} in repairs and undelivered water, in present "
        f"value. The best simple rule avoids {money(rival, settings.currency)}.",
        spending,
    ]


def _steady(result: Result, last_year: str) -> str:
    budget = result.numbers["STEADY_BUDGET"]
    today = f"today's {rounded(result.numbers['BREAKS_TODAY'])} a year"
    if budget is None:
        return f"No budget keeps the breaks of {last_year} at {today}."
    if not budget:
        return f"Even without renewal, the breaks of {last_year} stay within {today}."
    about = money(budget, result.settings.currency, 2)
    return f"Spent where it avoids the most harm, about {about} a year keeps the breaks of {last_year} at {today}."


def _steady_range(result: Result) -> str:
    low, high = (result.numbers[f"STEADY_BUDGET_{end}"] for end in ("LO", "HI"))
    if low is None:
        return "That rests above all on how fast the pipes age, which has no fitted error here."
    currency = result.settings.currency
    upper = "more than any budget" if high is None else money(high, currency, 2)
    return f"The records leave the ageing uncertain, so it may be from {money(low, currency, 2)} to {upper}."


def _of_outlook(result: Result) -> list[str]:
    currency = result.settings.currency
    last = result.tables["outlook"].drop_duplicates("budget", keep="last").set_index("budget")
    last_year = year_name(last["year"].iloc[0])
    cheapest = last["cost_pv"].idxmin()
    ends = [
        f"{money(budget, currency)} a year gives {rounded(breaks)}"
        for budget, breaks in last["breaks"].iloc[1:].items()
    ]
    outcomes = f"Doing nothing gives {rounded(last['breaks'].iloc[0])} breaks in {last_year}."
    if ends:
        outcomes += f" {'; '.join(ends)}."
    choice = f"{money(cheapest, currency)} a year" if cheapest else "doing nothing"
    if last.loc[cheapest, "breaks"] > result.numbers["BREAKS_TODAY"]:
        choice += ", but that lets the breaks grow"
    return [
        _steady(result, last_year),
        _steady_range(result),
        outcomes,
        f"With renewal, repairs and undelivered water added up, the cheapest of these is {choice}. The sum gives no "
        f"credit for the life that the new pipes have left after {last_year}.",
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
        advice = f"Exercise these first: {listed(result.ids['isolation_valves'][first])}."
    else:
        advice = "No valve's sticking would add to the risk."
    if added > 1e-6 * sure:
        return f"Valves that stick add {amount(added, 'm³', result.settings.units)} a year today. {advice}"
    return advice


def _of_valve_plan(result: Result) -> list[str]:
    numbers = result.numbers
    units = result.settings.units
    if not numbers["VALVES_ADDED"] or not numbers["RISK_BEFORE"]:
        none_found = "No place was found where a new valve would help." if result.settings.new_valves else ""
        return [none_found, _to_exercise(result) or "There are no valves to rank."]
    cut = 1 - numbers["RISK_AFTER"] / numbers["RISK_BEFORE"]
    by_renewal = 1 - numbers["RISK_RENEWED"] / numbers["RISK_BEFORE"]
    return [
        f"{counted(numbers['VALVES_ADDED'], 'new valve')}, for {money(numbers['COST'], result.settings.currency)}, "
        f"would cut the risk by {percent(max(cut, 0))}.",
        "That is against a network with no valves at all." if result.frames["isolation_valves"].empty else "",
        _gains(result),
        _change(result, "WORST", "The demand that the worst shut-off cuts off", "l/s"),
        f"The same money for renewal would leave {amount(numbers['RISK_RENEWED'], 'm³', units, 3)} a year, a cut of "
        f"{percent(by_renewal)}. Renewal also saves repairs, which valves do not.",
        "On the graph, this layout is proved best."
        if numbers["PROVED"]
        else "This layout is the best found; it is not proved best.",
        _to_exercise(result),
    ]


SUMMARIES: dict[str, Callable[[Result], list[str]]] = {
    "renewal_plan": _of_plan,
    "budget_outlook": _of_outlook,
    "valve_plan": _of_valve_plan,
}
