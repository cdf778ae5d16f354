"""The summary of a result in a few plain sentences, for its report, the shut-off sheet and the panel."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..catalogue.display import amount, counted, estimated, how_often
from ..catalogue.messages.declaring import listed
from ..catalogue.rounding import in_full, percent
from ..catalogue.scales import DRAINED, LOW, problem_name
from ..catalogue.settings.values import id_list
from ..results import Result
from .assumptions import repair_times
from .calibration import calibration_summary
from .explanation import main_cause, range_of_years, saved_by_backfeed
from .lists import ranked
from .plans.renewal_summary import changes_summary, plan_summary
from .plans.summaries import SUMMARIES

_PARTS = (("south-west", "south", "south-east"), ("west", "middle", "east"), ("north-west", "north", "north-east"))
_LEAST_PART = 0.01  # of the customers: a part of the map with fewer is not named
_ALIKE = 1.15  # times the mean: under this, no part stands out


def _caveat(result: Result, name: str) -> str:
    return f" This figure {result.caveats[name]}." if name in result.caveats else ""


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
        return [lead + _caveat(result, "MINUTES_LOST"), _rests_on(result)]
    interruptions = f"The average customer loses water {how_often(numbers['INTERRUPTIONS'])}."
    served = result.tables["served"]
    return [
        lead + _caveat(result, "MINUTES_LOST"),
        _from_services(of_services, minutes),
        f"{interruptions} {_from_equipment(numbers['MINUTES_LOST_EQUIPMENT'])}".strip(),
        " ".join(filter(None, [range_of_years(result), main_cause(result), saved_by_backfeed(result)])),
        _where(served) if len(served) else "",
        _because(result),
        _rests_on(result),
    ]


def _valves_to_close(result: Result) -> list[str]:
    name = result.tables["break"]["pipe"].item()
    count = result.numbers["VALVES_TO_CLOSE"]
    if count is None:
        return [f"No isolation valves are known, so we assume a valve at each end of pipe {name}."]
    others = len(result.tables["valves_around"]) - count
    stuck = id_list(result.settings.failed_valves)
    remarks = []
    if others > 0:
        those = "it" if others == 1 else "them"
        remarks.append(
            f"{counted(others, 'other valve')} can stay open, because no source feeds the break through {those}. "
            f"Closing {those} keeps the pipes beyond from draining."
        )
    if stuck:
        subject = "This valve is" if len(stuck) == 1 else "These valves are"
        remarks.append(f"{subject} stuck open: {listed(stuck, 20)}.")
    return [_what_to_shut(result, name, count), _closed_already(result), " ".join(remarks)]


def _named(table: pd.DataFrame) -> str:
    return listed((f"{kind} {name}" for kind, name in zip(table["kind"], table["id"])), len(table))


def _what_to_shut(result: Result, pipe: str, valves: float) -> str:
    sources = result.tables["sources_inside"]
    if sources.empty:
        close = f"Close {counted(valves, 'valve')}" if valves else "No valve needs to be closed"
        return f"{close} to shut off pipe {pipe}."
    close = f"close {counted(valves, 'valve')} and " if valves else ""
    reason = "A source or tank must be shut when no valve separates it from the break."
    return f"To shut off pipe {pipe}, {close}shut {_named(sources)}. {reason}"


def _closed_already(result: Result) -> str:
    table = result.tables["closed_already"]
    if table.empty:
        return ""
    names = _named(table)
    if len(table) == 1:
        return f"The data say that {names} is closed already. Check that, because there is water behind it."
    return f"The data say that {names} are closed already. Check that, because there is water behind them."


def _customers_who(count: float, verb: str) -> str:
    """Write a number of customers with a verb that agrees with it, such as "1 customer loses"."""
    ending = "s" if round(count) == 1 else ""
    return f"{counted(count, 'customer')} {verb}{ending}"


def _at_once(result: Result) -> str:
    inside = result.numbers["CUSTOMERS_INSIDE"]
    downstream = result.numbers["CUSTOMERS_DOWNSTREAM"]
    length = amount(result.numbers["LENGTH_OFF"], "m", result.settings.units)
    if inside + downstream:
        customers = (
            f"{_customers_who(inside + downstream, 'lose')} water at once: {inside:,.0f} inside the shut-off and "
            f"{downstream:,.0f} downstream of it.{_caveat(result, 'CUSTOMERS_INSIDE')}"
        )
    else:
        customers = "No customer loses water at once."
    return f"{customers} {length} of pipe is without water."


def _backfeed(result: Result) -> str:
    to_open = result.tables["to_open"]
    if to_open.empty:
        return ""
    restored = result.numbers["CUSTOMERS_RESTORED"]
    effect = f"{_customers_who(restored, 'get')} water again" if round(restored) else "the supply improves"
    return f"After {in_full(result.settings.backfeed_h or 0)} h, open {_named(to_open)}. Then {effect}."


def _later(result: Result) -> str:
    numbers = result.numbers
    if numbers["CUSTOMERS_DRAINED"] is None:
        is_hydraulic = result.tables["break"]["is_hydraulic"].item()
        return (
            "" if is_hydraulic else "There is no hydraulic model, so we cannot tell who else loses water or pressure."
        )
    begins = result.tables["affected"].groupby("shut_state")["from_h"].min()
    parts = []
    for name, state, verb, what in (
        ("CUSTOMERS_DRAINED", DRAINED, "run", "dry"),
        ("CUSTOMERS_LOW", LOW, "lose", "pressure"),
    ):
        if numbers[name]:
            when = f"after {estimated(begins[state], 'hour')}" if begins[state] else "at once"
            parts.append(f"{_customers_who(numbers[name], verb)} {what}, starting {when}.")
    if parts:
        has_caveat_already = numbers["CUSTOMERS_INSIDE"] + numbers["CUSTOMERS_DOWNSTREAM"] > 0
        caveat = "" if has_caveat_already else _caveat(result, "CUSTOMERS_DRAINED")
        return f"Elsewhere, {' '.join(parts)}{caveat}"
    so_far = " in the hours that EPANET could solve" if numbers["UNSOLVED"] else ""
    return f"Nobody else loses water or pressure{so_far}."


def _undelivered(result: Result) -> str:
    if result.numbers["LOST_M3"] is None:
        return ""
    about = result.tables["break"].iloc[0]
    start = f" that starts at hour {in_full(result.settings.start_hour)} of the model" if about["is_hydraulic"] else ""
    volume = amount(result.numbers["LOST_M3"], "m³", result.settings.units)
    sentence = f"A repair of {in_full(about['repair_h'])} h{start} leaves {volume} undelivered."
    if result.numbers["LOST_M3"] and result.tables["affected"].empty and not about["is_hydraulic"]:
        sentence += " That is the demand of junctions that have no recorded customer."
    return sentence + _caveat(result, "LOST_M3")


def _of_shut_off(result: Result) -> list[str]:
    return [*_valves_to_close(result), _at_once(result), _backfeed(result), _later(result), _undelivered(result)]


def _of_junction(result: Result) -> list[str]:
    numbers = result.numbers
    about = result.tables["junction"].iloc[0]
    if numbers["OFF_MIN"] is None:
        reason = "has no customers or never has water" if about["is_fed"] else "is reached by no source"
        return [f"Junction {about['id']} {reason}, so its minutes without water are not counted."]
    minutes = numbers["OFF_MIN"]
    sentences = [f"Pipe breaks leave junction {about['id']} without water for {_minutes(minutes)}."]
    sentences[0] += _caveat(result, "OFF_MIN")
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


def summary(result: Result) -> list[str]:
    """Return the summary of a result, with its most important sentence first.

    Only a check, a shut-off, a plan, an outlook, a calibration or a result with minutes without water has one.
    """
    own = {"shut_off": _of_shut_off, "causes": _of_junction, "check": _of_check, "calibrate": calibration_summary}
    summaries = {**SUMMARIES, **own, "renewal_plan": plan_summary, "compare": changes_summary}
    if result.analysis in summaries:
        return list(filter(None, summaries[result.analysis](result)))
    return list(filter(None, _of_network(result))) if result.numbers.get("MINUTES_LOST") is not None else []
