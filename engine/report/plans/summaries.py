"""The summary of a budget outlook or of a valve plan, in a few plain sentences."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...catalogue.display import amount, counted, estimated, money, year_name
from ...catalogue.messages.declaring import listed
from ...catalogue.rounding import percent, rounded
from ...results import Result
from ..headline import is_steady_budget_unknown


def _change(result: Result, name: str, subject: str, written: Callable[[float], str]) -> str:
    """Say how a number changes from before the plan to after it. `written` gives a value with its unit."""
    before, after = (result.numbers.get(f"{name}_{when}") for when in ("BEFORE", "AFTER"))
    if not before or after is None:
        return ""
    if written(before) == written(after):
        return f"{subject} stays at {written(before)}."
    caveat = f" This figure {result.caveats[f'{name}_AFTER']}." if f"{name}_AFTER" in result.caveats else ""
    return f"{subject} goes from {written(before)} to {written(after)}.{caveat}"


def gains(result: Result) -> str:
    """Say how a plan changes the risk and the minutes without water."""
    volume = partial(amount, unit="m³", units=result.settings.units, digits=3)
    time = partial(estimated, noun="minute", digits=3)
    risk = _change(result, "RISK", "At today's break rates, the water not delivered in a year (the risk)", volume)
    minutes = _change(result, "MINUTES", "The average customer's time without water in a year", time)
    return f"{risk} {minutes}".strip()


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
    spending = "This budget assumes that the money goes to the pipes where it avoids the most harm."
    if low is None:
        return f"{spending} The answer depends most on how fast the pipes age, and we cannot tell how certain that is."
    if not high:
        return "That holds even if the pipes age as fast as the break records allow."
    extent = " and ".join(money(end, result.settings.currency, 2) for end in (low, high))
    return f"{spending} The break records do not show exactly how fast the pipes age, so it lies between {extent}."


def _too_few_records(result: Result) -> list[str]:
    high = result.numbers["STEADY_BUDGET_HI"]
    at_most = "" if high is None else f" {money(high, result.settings.currency, 2)} a year is very likely to be enough."
    return [
        "The break records are too few to tell which budget keeps the breaks at today's level of "
        f"{rounded(result.numbers['BREAKS_TODAY'])} a year.",
        f"They do not show how fast the pipes age, and the answer depends on that.{at_most} The figures below use the "
        "most likely ageing.",
    ]


def _larger_is_worse(result: Result, last_year: str) -> str:
    """Explain why a larger budget ends with more breaks, minutes or risk than a smaller one, if one does."""
    by_budget = result.tables["outlook"].groupby("budget")
    last = by_budget[["breaks", "minutes", "risk_m3y"]].last()
    is_worse = (last > 1.001 * last.shift()).any(axis="columns").to_numpy()
    if not is_worse.any():
        return ""
    place = int(is_worse.argmax())
    smaller, larger = (money(budget, result.settings.currency) for budget in last.index[place - 1 : place + 1])
    of_smaller, of_larger = (rounded(total, 3) for total in by_budget["breaks"].sum().iloc[place - 1 : place + 1])
    return (
        f"In {last_year} alone, {larger} a year looks worse than {smaller}. The larger budget renews the pipes sooner, "
        "so the new pipes are older by then, and no pipe is renewed twice. Judge the budgets by all the years "
        f"together: {larger} gives {of_larger} breaks, and {smaller} gives {of_smaller}."
    )


def _of_outlook(result: Result) -> list[str]:
    currency = result.settings.currency
    last = result.tables["outlook"].drop_duplicates("budget", keep="last").set_index("budget")
    last_year = year_name(last["year"].iloc[0])
    is_unknown = is_steady_budget_unknown(result.numbers)
    cheapest = last["cost_pv"].idxmin()
    outcomes = [f"Without renewal, expect {estimated(last['breaks'].iloc[0], 'break')} in {last_year}."]
    for budget, breaks in last["breaks"].iloc[1:].items():
        outcomes.append(f"With {money(budget, currency)} a year, expect {estimated(breaks, 'break')}.")
    choice = f"{money(cheapest, currency)} a year" if cheapest else "to renew nothing"
    if last.loc[cheapest, "breaks"] > result.numbers["BREAKS_TODAY"]:
        choice += ", but the number of breaks then grows"
    return [
        *(_too_few_records(result) if is_unknown else [_steady(result, last_year), _steady_range(result)]),
        " ".join(outcomes),
        _larger_is_worse(result, last_year),
        f"Of these budgets, the cheapest choice until {last_year} is {choice}. That adds up renewal, repairs, "
        "undelivered water and any leakage. It leaves out the life that the new pipes then have left, so it favours "
        "small budgets. To see which mains are worth renewing now, run “Plan renewals”.",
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
        gains(result),
        _change(result, "WORST", "The demand that the worst shut-off cuts off", flow),
        f"Spending the same money on renewal would cut the risk by {percent(by_renewal)}, to "
        f"{amount(numbers['RISK_RENEWED'], 'm³', units, 3)} a year. Renewal also saves repairs, which valves do not.",
        "These places are proved to be the best, if we count only what a shut-off disconnects."
        if numbers["PROVED"]
        else "These are the best places that the search found. Better ones may exist.",
        _to_exercise(result),
    ]


SUMMARIES: dict[str, Callable[[Result], list[str]]] = {
    "budget_outlook": _of_outlook,
    "valve_plan": _of_valve_plan,
}
