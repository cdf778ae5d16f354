"""The summary of a shut-off. An event's summary shares its sentences."""

from __future__ import annotations

import pandas as pd

from ...catalogue.display import amount, counted, estimated
from ...catalogue.messages.declaring import listed
from ...catalogue.rounding import in_full
from ...catalogue.scales import DRAINED, LOW
from ...catalogue.settings.values import id_list
from ...results import Result
from ..messages import caveat_of


def valves_to_close(result: Result, pipes: str) -> list[str]:
    """Say what must be closed to shut off the `pipes`, which are words such as "pipe P7"."""
    count = result.numbers["VALVES_TO_CLOSE"]
    if count is None:
        return [f"No isolation valves are known, so we assume a valve at each end of {pipes}."]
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
    return [_what_to_shut(result, pipes, count), _closed_already(result), " ".join(remarks)]


def _named(table: pd.DataFrame) -> str:
    return listed((f"{kind} {name}" for kind, name in zip(table["kind"], table["id"])), len(table))


def _what_to_shut(result: Result, pipes: str, valves: float) -> str:
    sources = result.tables["sources_inside"]
    if sources.empty:
        close = f"Close {counted(valves, 'valve')}" if valves else "No valve needs to be closed"
        return f"{close} to shut off {pipes}."
    close = f"close {counted(valves, 'valve')} and " if valves else ""
    reason = "A source or tank must be shut when no valve separates it from the break."
    return f"To shut off {pipes}, {close}shut {_named(sources)}. {reason}"


def _closed_already(result: Result) -> str:
    table = result.tables["closed_already"]
    if table.empty:
        return ""
    names = _named(table)
    if len(table) == 1:
        return f"The data say that {names} is closed already. Check that, because there is water behind it."
    return f"The data say that {names} are closed already. Check that, because there is water behind them."


def customers_who(count: float, verb: str) -> str:
    """Write a number of customers with a verb that agrees with it, such as "1 customer loses"."""
    ending = "s" if round(count) == 1 else ""
    return f"{counted(count, 'customer')} {verb}{ending}"


def losing_at_once(result: Result) -> str:
    inside = result.numbers["CUSTOMERS_INSIDE"]
    downstream = result.numbers["CUSTOMERS_DOWNSTREAM"]
    length = amount(result.numbers["LENGTH_OFF"], "m", result.settings.units)
    if inside + downstream:
        has_inside = inside or result.analysis == "shut_off"
        where = f": {inside:,.0f} inside the shut-off and {downstream:,.0f} downstream of it" if has_inside else ""
        caveat = caveat_of(result, "CUSTOMERS_INSIDE")
        customers = f"{customers_who(inside + downstream, 'lose')} water at once{where}.{caveat}"
    else:
        customers = "No customer loses water at once."
    return f"{customers} {length} of pipe is without water." if result.numbers["LENGTH_OFF"] else customers


def opening_valves(result: Result) -> str:
    to_open = result.tables["to_open"]
    if to_open.empty:
        return ""
    restored = result.numbers["CUSTOMERS_RESTORED"]
    effect = f"{customers_who(restored, 'get')} water again" if round(restored) else "the supply improves"
    return f"After {in_full(result.settings.backfeed_h or 0)} h, open {_named(to_open)}. Then {effect}."


def losing_later(result: Result, are_others: bool = True) -> str:
    """Say who loses water or pressure later. They `are_others` if the text has just named those who are cut off."""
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
            parts.append(f"{customers_who(numbers[name], verb)} {what}, starting {when}.")
    if parts:
        has_caveat_already = numbers["CUSTOMERS_INSIDE"] + numbers["CUSTOMERS_DOWNSTREAM"] > 0
        caveat = "" if has_caveat_already else caveat_of(result, "CUSTOMERS_DRAINED")
        return f"{'Elsewhere, ' if are_others else ''}{' '.join(parts)}{caveat}"
    so_far = " in the hours that EPANET could solve" if numbers["UNSOLVED"] else ""
    if numbers["LOST_M3"] and not are_others:
        return f"Some demand is not met, but no customer runs dry or has low pressure{so_far}."
    return f"Nobody {'else ' if are_others else ''}loses water or pressure{so_far}."


def _undelivered(result: Result) -> str:
    if result.numbers["LOST_M3"] is None:
        return ""
    about = result.tables["break"].iloc[0]
    start = f" that starts at hour {in_full(result.settings.start_hour)} of the model" if about["is_hydraulic"] else ""
    volume = amount(result.numbers["LOST_M3"], "m³", result.settings.units)
    sentence = f"A repair of {in_full(about['repair_h'])} h{start} leaves {volume} undelivered."
    if result.numbers["LOST_M3"] and result.tables["affected"].empty and not about["is_hydraulic"]:
        sentence += " That is the demand of junctions that have no recorded customer."
    return sentence + caveat_of(result, "LOST_M3")


def shut_off_summary(result: Result) -> list[str]:
    valves = valves_to_close(result, f"pipe {result.tables['break']['pipe'].item()}")
    return [*valves, losing_at_once(result), opening_valves(result), losing_later(result), _undelivered(result)]
