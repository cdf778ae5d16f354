"""The summary of a result in a few plain sentences, for its report, the shut-off sheet and the panel."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..catalogue.display import counted, estimated, how_often
from ..catalogue.messages.declaring import listed
from ..catalogue.rounding import percent
from ..catalogue.scales import problem_name
from ..results import Result
from .assumptions import repair_times
from .calibration import calibration_summary
from .explanation import main_cause, range_of_years, saved_by_backfeed
from .fire.summary import fire_summary
from .lists import ranked
from .messages import caveat_of
from .plans.remedies_summary import remedies_summary
from .plans.renewal_summary import changes_summary, plan_summary
from .plans.summaries import SUMMARIES
from .shut_off.event_summary import event_summary, events_summary
from .shut_off.summary import shut_off_summary

_PARTS = (("south-west", "south", "south-east"), ("west", "middle", "east"), ("north-west", "north", "north-east"))
_LEAST_PART = 0.01  # of the customers: a part of the map with fewer is not named
_ALIKE = 1.15  # times the mean: under this, no part stands out


def _minutes(minutes: float) -> str:
    if not minutes:
        return "no time at all"
    hours = f" ({estimated(minutes / 60, 'hour')})" if minutes >= 120 else ""
    return f"about {estimated(minutes, 'minute')} a year{hours}"


def _thirds(values: pd.Series) -> pd.Series:
    return (3 * (values - values.min()) / (np.ptp(values.to_numpy()) or np.nan)).fillna(1).clip(0, 2).astype(int)


def _where(served: pd.DataFrame) -> str:
    """Say where the average customer is worst off, out of nine equal parts of the map."""
    worst = served.loc[served["off_min"].idxmax()]
    most = estimated(worst["off_min"], "minute")
    equals = int(np.isclose(served["off_min"], worst["off_min"]).sum()) - 1
    junction = f"The worst junction of the whole network is {worst['id']}, with {most} a year."
    if equals:
        junction += f" The same holds for {counted(equals, 'other junction')}."
    placed = served.dropna(subset=["x", "y"])
    if placed.empty:
        return junction
    totals = pd.DataFrame({"customers": placed["customers"], "minutes": placed["customers"] * placed["off_min"]})
    parts = totals.groupby([_thirds(placed["y"]), _thirds(placed["x"])]).sum()
    means = (parts["minutes"] / parts["customers"])[parts["customers"] >= _LEAST_PART * parts["customers"].sum()]
    row, column = means.idxmax()
    if means.max() < _ALIKE * parts["minutes"].sum() / parts["customers"].sum():
        return f"No part of the network stands out. {junction}"
    customers = estimated(parts.loc[(row, column), "customers"], "customer")
    return (
        f"The {_PARTS[row][column]} of the network is worst off. It has about {customers}, with an average of "
        f"{estimated(means.max(), 'minute')} a year. {junction}"
    )


def leading_pipes(result: Result) -> pd.DataFrame:
    """Return the ten pipes that cause the most customer minutes, each with its share of them."""
    table = ranked(result, "pipes")
    table = table.assign(cause_part=table["cust_min"] / (table["cust_min"].sum() or 1))
    return table[table["cust_min"] > 0].nlargest(10, "cust_min")


def _because(result: Result) -> str:
    pipes = leading_pipes(result)
    subject = "One pipe causes" if len(pipes) == 1 else f"{'Ten' if len(pipes) == 10 else len(pipes)} pipes cause"
    part = percent(min(pipes["cause_part"].sum(), 1))
    return f"{subject} {part} of all the minutes without water: {listed(pipes['id'], 10)}."


def _rests_on(result: Result) -> str:
    if "isolation_valves" in result.rows_in_service:
        shut = "A break shuts off every pipe up to the nearest valves."
    else:
        shut = "A break shuts off only its own pipe, because no isolation valves were given."
    return (
        "These figures depend on the repair times and the break rates, so check those first. "
        f"{repair_times(result.settings)} {shut}"
    )


def _from_equipment(minutes: float | None) -> str:
    if not minutes:
        return ""
    return f"Failures of pumps, control valves and sources add {estimated(minutes, 'minute')} a year."


def _from_services(minutes: float | None, of_all_pipes: float) -> str:
    if minutes is None:
        return ""
    return (
        f"The mains cause {estimated(of_all_pipes - minutes, 'minute')} of that, and the services cause "
        f"{estimated(minutes, 'minute')}. A break on a service affects only its own customers."
    )


def _of_network(result: Result) -> list[str]:
    numbers = result.numbers
    minutes = numbers["MINUTES_LOST"]
    of_services = numbers.get("MINUTES_LOST_SERVICES")
    breaks = "Pipe breaks" if of_services is None else "Breaks on mains and services"
    lead = f"{breaks} leave the average customer without water for {_minutes(minutes)}."
    if not minutes:
        return [lead + caveat_of(result, "MINUTES_LOST"), _rests_on(result)]
    interruptions = f"The average customer loses water {how_often(numbers['INTERRUPTIONS'])}."
    served = result.tables["served"]
    return [
        lead + caveat_of(result, "MINUTES_LOST"),
        _from_services(of_services, minutes),
        f"{interruptions} {_from_equipment(numbers['MINUTES_LOST_EQUIPMENT'])}".strip(),
        " ".join(filter(None, [range_of_years(result), main_cause(result), saved_by_backfeed(result)])),
        _where(served) if len(served) else "",
        _because(result),
        _rests_on(result),
    ]


def _of_junction(result: Result) -> list[str]:
    numbers = result.numbers
    about = result.tables["junction"].iloc[0]
    if numbers["OFF_MIN"] is None:
        reason = "has no customers or never has water" if about["is_fed"] else "is reached by no source"
        return [f"Junction {about['id']} {reason}, so its minutes without water are not counted."]
    minutes = numbers["OFF_MIN"]
    sentences = [f"Pipe breaks leave junction {about['id']} without water for {_minutes(minutes)}."]
    sentences[0] += caveat_of(result, "OFF_MIN")
    if minutes:
        shares = result.values["pipes"]["cause_part"]
        first = int(np.nanargmax(shares))
        pipes = counted((shares > 0).sum(), "pipe")
        sentences.append(
            f"It loses water {how_often(numbers['OFF_N'])}, because of breaks on {pipes}. "
            f"Pipe {result.ids['pipes'][first]} causes {percent(min(shares[first], 1))} of the minutes."
        )
    return [*sentences, _from_equipment(numbers["OFF_EQ_MIN"]), repair_times(result.settings)]


def _of_check(result: Result) -> list[str]:
    kinds = result.tables["problems"]["problem"].value_counts(sort=False)
    if kinds.empty:
        return ["The check found no problems."]
    counts = listed((f"{problem_name(kind)} ({count:,})" for kind, count in kinds.items()), len(kinds))
    found = f"The check found {counted(kinds.sum(), 'problem')}"
    if len(kinds) == 1:
        return [f"{found}: {counts}."]
    return [f"{found}. The most serious kinds are listed first.", f"These are the kinds and their numbers: {counts}."]


_SUMMARIES = {
    **SUMMARIES,
    "shut_off": shut_off_summary,
    "what_if": event_summary,
    "compare_events": events_summary,
    "fire_flow": fire_summary,
    "causes": _of_junction,
    "check": _of_check,
    "calibrate": calibration_summary,
    "renewal_plan": plan_summary,
    "reinforce": remedies_summary,
    "compare": changes_summary,
}


def summary(result: Result) -> list[str]:
    """Return the summary of a result, with its most important sentence first.

    It is empty unless the analysis has a summary of its own, or the result has minutes without water.
    """
    if result.analysis in _SUMMARIES:
        return list(filter(None, _SUMMARIES[result.analysis](result)))
    return list(filter(None, _of_network(result))) if result.numbers.get("MINUTES_LOST") is not None else []
