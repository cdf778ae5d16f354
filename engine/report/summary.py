"""A result in a few plain sentences: for the top of its report, the shut-off's sheet, and the panel."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..catalogue.display import amount, counted, how_often, percent, rounded
from ..catalogue.scales import DRAINED, LOW
from ..catalogue.settings.values import id_list
from ..errors import listed
from ..results import Result
from .decision_summary import SUMMARIES
from .lists import ranked

_PARTS = (("south-west", "south", "south-east"), ("west", "middle", "east"), ("north-west", "north", "north-east"))
_LEAST_PART = 0.01  # of the customers: a part of the map with fewer is not named
_ALIKE = 1.15  # times the mean: under this, no part stands out


def _caveat(result: Result, name: str) -> str:
    return f" That {result.caveats[name]}." if name in result.caveats else ""


def _minutes(minutes: float) -> str:
    if not minutes:
        return "no time at all"
    hours = f" ({rounded(minutes / 60)} hours)" if minutes >= 120 else ""
    return f"about {rounded(minutes)} minutes a year{hours}"


def _thirds(values: pd.Series) -> pd.Series:
    return (3 * (values - values.min()) / (np.ptp(values.to_numpy()) or np.nan)).fillna(1).clip(0, 2).astype(int)


def _where(served: pd.DataFrame) -> str:
    """The map is cut into nine parts, and the worst for its mean customer is named."""
    worst = served.loc[served["off_min"].idxmax()]
    junction = f"The worst junction is {worst['id']}, with {rounded(worst['off_min'])} minutes."
    placed = served.dropna(subset=["x", "y"])
    if placed.empty:
        return junction
    totals = pd.DataFrame({"customers": placed["customers"], "minutes": placed["customers"] * placed["off_min"]})
    parts = totals.groupby([_thirds(placed["y"]), _thirds(placed["x"])]).sum()
    means = (parts["minutes"] / parts["customers"])[parts["customers"] >= _LEAST_PART * parts["customers"].sum()]
    row, column = means.idxmax()
    if means.max() < _ALIKE * parts["minutes"].sum() / parts["customers"].sum():
        return f"No part of the network stands out. {junction}"
    return (
        f"It is worst in the {_PARTS[row][column]} of the network, where about "
        f"{rounded(parts.loc[(row, column), 'customers'])} customers average {rounded(means.max())} minutes. {junction}"
    )


def leading_pipes(result: Result) -> pd.DataFrame:
    """The ten that cause the most customer minutes, each with its share of them."""
    table = ranked(result, "pipes")
    table = table.assign(cause_part=table["cust_min"] / (table["cust_min"].sum() or 1))
    return table[table["cust_min"] > 0].nlargest(10, "cust_min")


def _because(result: Result) -> str:
    pipes = leading_pipes(result)
    subject = "One pipe causes" if len(pipes) == 1 else f"{'Ten' if len(pipes) == 10 else len(pipes)} pipes cause"
    part = percent(min(pipes["cause_part"].sum(), 1))
    return f"{subject} {part} of all the minutes lost to breaks: {listed(pipes['id'], 10)}."


def _rests_on(result: Result) -> str:
    shut = "every pipe up to the nearest valves" if "isolation_valves" in result.frames else "only its own pipe"
    return (
        f"This rests on the break rates, on a break shutting {shut}, and above all on the repair time: "
        f"{result.settings.repair_h:g} h where a pipe has none of its own. Set that first. The minutes grow in step "
        "with it, and faster once a tank runs out."
    )


def _of_network(result: Result) -> list[str]:
    numbers = result.numbers
    minutes = numbers["MINUTES_LOST"]
    lead = f"Pipe breaks leave the average customer without water for {_minutes(minutes)}."
    if not minutes:
        return [lead + _caveat(result, "MINUTES_LOST"), _rests_on(result)]
    equipment = numbers["MINUTES_LOST_EQUIPMENT"]
    more = f" Failures of pumps, control valves and sources add {rounded(equipment)} minutes." if equipment else ""
    served = result.tables["served"]
    return [
        lead + _caveat(result, "MINUTES_LOST"),
        f"That customer is off {how_often(numbers['INTERRUPTIONS'])}.{more}",
        *([_where(served)] if len(served) else []),
        _because(result),
        _rests_on(result),
    ]


def _valves_to_close(result: Result) -> list[str]:
    name = result.tables["break"]["pipe"].item()
    count = result.numbers["VALVES_TO_CLOSE"]
    if count is None:
        return [f"Pipe {name} is taken to have a valve at each end, as none are known."]
    others = len(result.tables["valves_around"]) - count
    remarks = []
    if others > 0:
        remarks.append(f"Also at its edge, with no supply behind: {counted(others, 'valve')}.")
    if result.settings.failed_valves:
        remarks.append(f"Stuck: {listed(id_list(result.settings.failed_valves), 20)}.")
    return [f"Close {counted(count, 'valve')} to shut off pipe {name}.", " ".join(remarks)]


def _later(result: Result) -> str:
    numbers = result.numbers
    if numbers["CUSTOMERS_DRAINED"] is None:
        return "" if result.tables["break"]["is_hydraulic"].item() else "Without a hydraulic model, no more is known."
    begins = result.tables["affected"].groupby("shut_state")["from_h"].min()
    parts = []
    for name, state, verb in (
        ("CUSTOMERS_DRAINED", DRAINED, "Also going dry"),
        ("CUSTOMERS_LOW", LOW, "Losing pressure"),
    ):
        if numbers[name]:
            when = f"the first after {rounded(begins[state])} h" if begins[state] else "the first at once"
            parts.append(f"{verb}: {counted(numbers[name], 'customer')}, {when}.")
    so_far = ", as far as EPANET could follow it" if numbers["UNSOLVED"] else ""
    return " ".join(parts) or f"Nobody else loses water or pressure{so_far}."


def _of_shut_off(result: Result, units: int) -> list[str]:
    numbers = result.numbers
    inside = numbers["CUSTOMERS_INSIDE"]
    downstream = numbers["CUSTOMERS_DOWNSTREAM"]
    off = (
        f"Off at once: {counted(inside + downstream, 'customer')} ({inside:,.0f} inside, {downstream:,.0f} "
        f"downstream), and {amount(numbers['LENGTH_OFF'], 'm', units)} of pipe."
    )
    sentences = [*_valves_to_close(result), off + _caveat(result, "CUSTOMERS_INSIDE"), _later(result)]
    if numbers["LOST_M3"] is not None:
        about = result.tables["break"].iloc[0]
        start = f", from hour {result.settings.start_hour:g} of the model," if about["is_hydraulic"] else ""
        volume = amount(numbers["LOST_M3"], "m³", units)
        sentences.append(f"A repair of {about['repair_h']:g} h{start} leaves {volume} undelivered.")
        sentences[-1] += _caveat(result, "LOST_M3")
    return list(filter(None, sentences))


def _of_junction(result: Result) -> list[str]:
    numbers = result.numbers
    about = result.tables["junction"].iloc[0]
    if numbers["OFF_MIN"] is None:
        reason = "has no customers, or never has water" if about["is_fed"] else "is reached by no source"
        return [f"Junction {about['id']} {reason}, so it has no minutes to lose."]
    minutes = numbers["OFF_MIN"]
    sentences = [f"Pipe breaks leave junction {about['id']} without water for {_minutes(minutes)}."]
    sentences[0] += _caveat(result, "OFF_MIN")
    if minutes:
        shares = result.values["pipes"]["cause_part"]
        first = int(np.nanargmax(shares))
        sentences.append(
            f"It is off {how_often(numbers['OFF_N'])}, through {counted((shares > 0).sum(), 'pipe')}. "
            f"{result.ids['pipes'][first]} alone causes {percent(min(shares[first], 1))} of the minutes."
        )
    if numbers["OFF_EQ_MIN"]:
        sentences.append(f"Pumps, control valves and sources add {rounded(numbers['OFF_EQ_MIN'])} minutes.")
    return [*sentences, f"A repair takes {result.settings.repair_h:g} h, where a pipe has no time of its own."]


def summary(result: Result) -> list[str]:
    """The first says the most. There are none for a result that has no minutes, and is no shut-off or decision."""
    if result.analysis in SUMMARIES:
        return list(filter(None, SUMMARIES[result.analysis](result)))
    if result.analysis == "shut_off":
        return _of_shut_off(result, result.settings.units)
    if result.analysis == "causes":
        return _of_junction(result)
    return _of_network(result) if result.numbers.get("MINUTES_LOST") is not None else []
