"""The first page of a renewal plan: what is overdue, what the budget buys, and how good the break rates are."""

from __future__ import annotations

import numpy as np

from ...catalogue.display import amount, counted, money, year_name
from ...catalogue.messages.declaring import listed
from ...catalogue.messages.planning.rates import BACK_TEST_FAILED
from ...catalogue.rounding import percent
from ...planning.renewal.job_list import are_early
from ...results import Result
from .summaries import gains

_LITTLE = 0.01  # of the length of the mains
_AHEAD = 10  # years


def _length(metres: float, units: int) -> str:
    return amount(metres, "m", units) if metres < 1000 else amount(metres / 1000, "km", units)


def _money(value: float, result: Result) -> str:
    return money(value, result.settings.currency)


def _overdue(result: Result) -> str:
    numbers = result.numbers
    units = result.settings.units
    whole = result.tables["matrix"]["length_m"].sum()
    mains = _length(whole, units)
    if not numbers["BACKLOG_M"]:
        return f"None of the {mains} of mains is overdue for renewal."
    overdue = _length(numbers["BACKLOG_M"], units)
    price = _money(numbers["BACKLOG"], result)
    if numbers["BACKLOG_M"] < _LITTLE * whole:
        return f"Little is due. Only {overdue} of the {mains} of mains is overdue, and renewing it costs {price}."
    return f"{overdue} of the {mains} of mains is overdue for renewal. Renewing this backlog costs {price}."


def _falling_due(result: Result) -> str:
    ahead = result.tables["falling_due"][1 : _AHEAD + 1]
    rule = "A main is due when keeping it for a year costs more than the interest and the breaks of a new one."
    if not ahead["length_m"].any():
        return f"{rule} Nothing more falls due in the next {_AHEAD} years."
    length = _length(ahead["length_m"].sum(), result.settings.units)
    return f"{rule} A further {length} falls due in the next {_AHEAD} years, for {_money(ahead['cost'].sum(), result)}."


def _bought(result: Result) -> str:
    settings = result.settings
    jobs = result.tables["jobs"]
    if jobs.empty:
        conditions = {"is due": settings.only_due, "pays for itself": settings.only_paying}
        needed = [words for words, holds in conditions.items() if holds] or ["saves anything"]
        return f"Nothing is renewed, because no job that fits the budget {' and '.join(needed)}."
    cost = result.numbers["COST"]
    sentences = [
        f"The budget buys {_length(jobs['length_m'].sum(), settings.units)} of new pipe in "
        f"{counted(len(jobs), 'job')}, for {_money(cost, result)} over {counted(settings.years, 'year')}."
    ]
    is_early = are_early(jobs)
    early_cost = f"That costs {_money(result.numbers['EARLY_COST'], result)} more than renewing each when it is due."
    if is_early.all():
        sentences.append(f"No job is due in its year, so the plan renews the worst mains early. {early_cost}")
    elif is_early.any():
        part = percent(jobs["plan_cost"][is_early].sum() / cost)
        sentences.append(f"{part} of the money goes to jobs that are not yet due. {early_cost}")
    else:
        sentences.append("Every job is due.")
    unspent = settings.budget * settings.years - cost
    if settings.only_due or settings.only_paying or unspent > 0.1 * (cost + unspent):
        sentences.append(f"{_money(unspent, result)} of the budget is left unspent.")
    return " ".join(sentences)


def _waiting(result: Result) -> str:
    by_job = result.tables["jobs"]["wait_cost"]
    if by_job.empty:
        return ""
    lost, saved = by_job.clip(lower=0).sum(), -by_job.clip(upper=0).sum()
    if not lost:
        return f"Waiting five years would save {_money(saved, result)}, because the breaks cost less than the interest."
    if not saved:
        return f"Waiting five years would cost {_money(lost, result)}, after allowing for the interest that it saves."
    return (
        f"Waiting five years would cost {_money(lost, result)} for {counted((by_job > 0).sum(), 'job')}, and save "
        f"{_money(saved, result)} for the other {(by_job <= 0).sum():,}. Both sums allow for the interest."
    )


def _clearing(result: Result) -> str:
    settings = result.settings
    year = result.numbers["BACKLOG_YEAR"]
    if not result.numbers["BACKLOG_M"]:
        return ""
    if year is None:
        return "The backlog is never cleared, because the budget is too small or the overdue mains are excluded."
    pipes = result.values["pipes"]
    overdue = pipes["price_new"] * (pipes["due_year"] == settings.first_year)
    if year < settings.first_year + settings.years:
        sentence = f"The plan clears today's backlog in {year_name(year)}."
        at_once = np.nansum(overdue[pipes["plan_year"] == settings.first_year]) / result.numbers["BACKLOG"]
        sentence += f" Its first year renews {percent(at_once)} of it." if 0 < at_once < 0.995 else ""
    else:
        price = _money(np.nansum(overdue[np.isnan(pipes["plan_year"])]), result)
        sentence = (
            f"The plan leaves {price} of the backlog. If the same budget then goes to that first, it is cleared in "
            f"{year_name(year)}."
        )
    a_year = result.tables["falling_due"]["cost"][1 : _AHEAD + 1].mean()
    if a_year > settings.budget:
        sentence += f" But {_money(a_year, result)} falls due each year, which is more than the budget."
    return sentence


def _trust(result: Result) -> str:
    """Say what the break rates rest on. The fit's own warnings follow under "Check this"."""
    numbers = result.numbers
    if "MATCHED" not in numbers:
        return (
            "This run had no break records, so its break rates were not tested. They are assumed, or come from your "
            "own field. Give “Break records” to get a back-test, and the dates of each job's breaks."
        )
    left_out = len(result.tables["unmatched"])
    sentences = [f"The break rates rest on {counted(numbers['MATCHED'], 'break record')}."]
    if left_out:
        sentences.append(f"{left_out:,} of the {left_out + numbers['MATCHED']:,} records had to be left out.")
    if "CAUGHT_10" not in numbers:
        return " ".join([*sentences, "No back-test was made, so the rates are not tested."])
    sentences.append(
        f"In the back-test, the worst tenth of the mains had {percent(numbers['CAUGHT_10'])} of the later breaks, "
        "where chance gives 10%."
    )
    if any(note.name == BACK_TEST_FAILED.name for note in result.notes):
        sentences.append("That is no better than chance could give, so the order of the jobs is not proved.")
    expected = counted(numbers["PREDICTED_BREAKS"], "break")
    sentences.append(f"The back-test expected {expected} in all, and {numbers['OBSERVED_BREAKS']:,} were recorded.")
    return " ".join(sentences)


def plan_summary(result: Result) -> list[str]:
    has_jobs = not result.tables["jobs"].empty
    return [
        _overdue(result),
        _falling_due(result),
        _bought(result),
        _waiting(result),
        _clearing(result),
        gains(result) if has_jobs else "",
        _trust(result),
    ]


def changes_summary(result: Result) -> list[str]:
    """Return the summary of a comparison of two plans. Any other comparison has none."""
    if "changes" not in result.tables:
        return []
    changes = result.tables["changes"]
    if changes.empty:
        return ["The two plans have the same jobs in the same years."]
    counts = changes.groupby("change", sort=False).size()
    parts = [f"{counted(count, 'job')} {'was' if count == 1 else 'were'} {change}" for change, count in counts.items()]
    return [f"{listed(parts)}.", "A job counts if a tenth of it or more has changed."]
