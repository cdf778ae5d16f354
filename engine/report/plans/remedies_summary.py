"""The summary and the assumptions of the chosen remedies, in a few plain sentences."""

from __future__ import annotations

import pandas as pd

from ...catalogue.display import PRESSURE, amount, counted, money, with_units
from ...catalogue.messages.declaring import listed
from ...catalogue.rounding import in_full, percent, rounded
from ...catalogue.scales import REMEDY_LOOKS
from ...results import Result

_IN_WORDS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_MOST_OF_IT = 0.8  # of the saving
_FOR_LITTLE = 0.6  # of the price
_ALMOST_NOTHING = 0.02  # of the saving
_FOR_MUCH = 0.1  # of the price


def chosen_works(result: Result) -> pd.DataFrame:
    table = result.tables["remedies"]
    return table[table["chosen"] == 1]


def _spelt(count: int) -> str:
    return _IN_WORDS[count - 2] if 2 <= count < len(_IN_WORDS) + 2 else f"{count:,}"


def _minutes(result: Result, name: str) -> str:
    return rounded(result.numbers[name], 3)


def _lead(result: Result) -> str:
    numbers = result.numbers
    before, after = _minutes(result, "MINUTES_BEFORE"), _minutes(result, "MINUTES_AFTER")
    if not numbers["WORKS"]:
        return f"No work is chosen, so the minutes without water stay at {before} a customer and year."
    works, cut = (
        ("This one work", "cuts") if numbers["WORKS"] == 1 else (f"These {_spelt(numbers['WORKS'])} works", "cut")
    )
    caveat = f" This figure {result.caveats['MINUTES_AFTER']}." if "MINUTES_AFTER" in result.caveats else ""
    price = money(numbers["COST"], result.settings.currency)
    return (
        f"{works}, for {price}, {cut} the minutes without water from {before} to {after} a customer and year.{caveat}"
    )


def _of_target(result: Result) -> str:
    target = result.settings.target_minutes
    if target is None:
        return ""
    if not result.numbers["TARGET_MET"]:
        return f"The target of {in_full(target)} minutes is not reached. This is the best set that was found."
    if not result.numbers["WORKS"]:
        return f"The target of {in_full(target)} minutes is met already."
    return f"This is the cheapest set that was found to reach the target of {in_full(target)} minutes."


def _kinds(works: pd.DataFrame) -> str:
    nouns = works["remedy"].map(lambda kind: REMEDY_LOOKS[kind].noun)
    is_enlargement = (works["remedy"] == "storage") & works["length_m"].isna()
    counts = nouns.mask(is_enlargement, "enlarged tank").value_counts()
    kinds = [counted(count, noun) for noun, count in counts.items()]
    return f"The set has {listed(kinds, len(kinds))}."


def _the_first_few(result: Result, works: pd.DataFrame) -> str:
    saved, spent = (works[name].cumsum().to_numpy() / (works[name].sum() or 1) for name in ("min_in_set", "cost"))
    last = int((saved >= _MOST_OF_IT).argmax())
    if last == len(works) - 1 or spent[last] > _FOR_LITTLE:
        return ""
    subject = "The first work gives" if last == 0 else f"The first {_spelt(last + 1)} works give"
    price = money(works["cost"].iloc[: last + 1].sum(), result.settings.currency)
    return f"{subject} {percent(min(saved[last], 1))} of the saving, for {price}."


def _the_last_few(result: Result, works: pd.DataFrame) -> str:
    """Point out the works that cost much and add almost nothing."""
    from_here = works["min_in_set"].to_numpy()[::-1].cumsum()[::-1]
    last = works[from_here < _ALMOST_NOTHING * from_here[0]]
    if last["cost"].sum() <= _FOR_MUCH * works["cost"].sum():
        return ""
    subject = "The last work gives" if len(last) == 1 else f"The last {_spelt(len(last))} works give"
    price = money(last["cost"].sum(), result.settings.currency)
    return f"{subject} less than {percent(_ALMOST_NOTHING)} of the saving, for {price}."


def _beside_renewal(result: Result) -> str:
    numbers = result.numbers
    saved, by_renewal = (numbers["MINUTES_BEFORE"] - numbers[name] for name in ("MINUTES_AFTER", "MINUTES_RENEWED"))
    alone = f"The same money for renewal alone would leave {_minutes(result, 'MINUTES_RENEWED')} minutes"
    if by_renewal <= 0:
        return "Renewal alone would save no minutes."
    if saved < 0.99 * by_renewal:
        return (
            f"{alone}. That figure allows a part of a pipe to be renewed, whereas a job here takes whole pipes. To get "
            "such a job, split the long pipes that have the most customer minutes."
        )
    times = f", so these works save {rounded(saved / by_renewal)} times as much" if saved > 1.05 * by_renewal else ""
    return f"{alone}{times}. Renewal also saves repairs and leakage, which are not counted here."


def _of_equipment(result: Result) -> str:
    if not result.numbers["EQUIPMENT_BEFORE"]:
        return ""
    before, after = (_minutes(result, f"EQUIPMENT_{when}") for when in ("BEFORE", "AFTER"))
    then = f", and {after} after the works" if result.numbers["WORKS"] else ""
    return f"Failures of pumps, control valves and sources cause {before} of the minutes today{then}."


def side_effects(result: Result) -> str:
    """Say what the chosen set does to the pressures and to the water's quality."""
    numbers = result.numbers
    if numbers.get("LARGEST_FALL") is None:
        return "Capacity, pressures and water quality were not checked, because that needs a hydraulic model."
    fall, rise = (
        amount(round(numbers[name], 1), PRESSURE, result.settings.units) for name in ("LARGEST_FALL", "LARGEST_RISE")
    )
    of_pressure = (
        f"The largest fall of a junction's lowest pressure is {fall}. The largest rise of a junction's highest "
        f"pressure is {rise}."
    )
    if max(numbers["LARGEST_FALL"], numbers["LARGEST_RISE"]) < 0.05:
        of_pressure = "The usual pressures do not change."
    if numbers["FDQ_AFTER"] is None or numbers["FDQ_BEFORE"] is None:
        return f"{of_pressure} The water's quality could not be checked."
    before, after = (f"{numbers[f'FDQ_{when}']:.1%}" for when in ("BEFORE", "AFTER"))
    change = f"stays at {before}" if before == after else f"goes from {before} to {after}"
    return f"{of_pressure} The share of the time with good water (FDQ) {change}."


def _best_not_chosen(result: Result) -> str:
    table = result.tables["remedies"].dropna(subset=["cost_min"])
    if table.empty:
        return "No work was found that saves any minutes."
    best = table.iloc[0]
    return (
        f"The best value for money is '{best['id']}'. It costs {money(best['cost'], result.settings.currency)}, and "
        f"saves {rounded(best['min_saved'], 3)} minutes."
    )


def _of_one_proposal(result: Result, work: pd.Series) -> list[str]:
    currency, units = result.settings.currency, result.settings.units
    subject = f"This {REMEDY_LOOKS[work['remedy']].noun}, for {money(work['cost'], currency)},"
    reason = with_units(work["reason"], units)
    if pd.isna(work["cost_min"]):
        return [f"{subject} would save no minutes without water.", reason, work["harm"]]
    saved = f"{rounded(work['min_saved'], 3)} of the {_minutes(result, 'MINUTES_BEFORE')} minutes"
    value = (
        f"It costs {money(work['cost_year'], currency)} a year over its life, which is "
        f"{money(work['cost_min'], currency, 2)} for each customer minute saved. It also saves "
        f"{amount(work['saved_m3y'], 'm³', units)} a year."
    )
    harm = with_units(work["harm"] or "", units)
    return [f"{subject} would save {saved} without water a customer and year.", reason, value, harm]


def remedies_summary(result: Result) -> list[str]:
    if result.numbers["MINUTES_BEFORE"] is None:
        return ["No customer is supplied, so there are no minutes to cut."]
    works = chosen_works(result)
    own = result.tables["remedies"].query("own == 1")
    if works.empty and len(own) == 1 and not result.settings.budget:
        return _of_one_proposal(result, own.iloc[0])
    if works.empty:
        return [_lead(result), _of_target(result), _best_not_chosen(result), _of_equipment(result)]
    return [
        _lead(result),
        _of_target(result),
        " ".join(filter(None, (_kinds(works), _the_first_few(result, works), _the_last_few(result, works)))),
        _beside_renewal(result),
        _of_equipment(result),
        side_effects(result),
        "The prices come from assumed unit costs, so check those first. A link main is only a straight-line sketch."
        if (works["remedy"] == "link").any()
        else "The prices come from assumed unit costs, so check those first.",
    ]


def remedies_premises(result: Result) -> list[str]:
    settings = result.settings
    new_rate = amount(settings.new_rate, "per km and year", settings.units, 3)
    return [
        "The minutes are those from pipe breaks and from equipment failures together, at today's break rates. A new "
        f"pipe has a break rate of {new_rate}.",
        f"A yearly cost is the price spread over the work's life, with interest of {in_full(settings.discount)}% a "
        "year. It leaves out the cost of running the work, and the repairs that a renewal saves.",
        "A new main costs as much a metre as a renewal, and has a valve at each end. Its size is for the customers' "
        "demand, and not for a fire.",
    ]
