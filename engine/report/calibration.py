"""The summary and the sections of a calibration: the fit, our figures beside the recorded ones, and any gap."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..catalogue.display import NO_VALUE, amount, estimated
from ..catalogue.rounding import percent, rounded
from ..planning.calibration.comparing import CUSTOMERS, EVENTS, HOURS, INTERRUPTIONS, MINUTES
from ..results import Result
from .content import Paragraph, Section, bullets, plain_table
from .explanation import causes_table, main_cause

_LABELS = {
    MINUTES: "Minutes without water, per customer and year",
    INTERRUPTIONS: "Interruptions, per customer and year",
    EVENTS: "Breaks that interrupt customers, in a year",
    CUSTOMERS: "Customers in one such break",
    HOURS: "Hours off for a customer in one such break",
}
# The minutes are the product of these three figures. For each: its name, and why ours may be higher or lower.
_FACTORS = {
    EVENTS: (
        "breaks a year that interrupt customers",
        "The break rates may be too high, or some breaks may need no shut-off. Give your break records, and check that "
        "the log is complete.",
        "The break rates may be too low, or the log may cover a larger area. Give your break records.",
    ),
    CUSTOMERS: (
        "customers in one break",
        "The data may lack isolation valves, a second feed, or closed valves that crews open. The log may also leave "
        "out the customers downstream.",
        "Real shut-offs are larger than ours. Give the isolation valves, and the probability that one sticks.",
    ),
    HOURS: (
        "hours off for a customer",
        "Our large shut-offs last longer than the recorded ones. Crews may restore supply in ways that the data lack.",
        "Crews may open closed valves later than we assume, or large shut-offs may take longer than small ones.",
    ),
}


def _compared(result: Result) -> pd.DataFrame:
    """Return the recorded and the modelled figures side by side. The column `side` is 1 where ours are too high."""
    table = result.tables["recorded"].join(result.tables["modelled"])
    is_higher, is_lower = table["chance_lo"] > table["recorded_hi"], table["chance_hi"] < table["recorded_lo"]
    return table.assign(side=np.select([is_higher, is_lower], [1, -1], 0))


def _range(low: float, high: float) -> str:
    if np.isnan(low) or low == high:
        return NO_VALUE
    return f"{rounded(low)} or more" if np.isinf(high) else f"{rounded(low)} to {rounded(high)}"


def _gaps(table: pd.DataFrame) -> list[str]:
    """Explain each factor of the minutes that chance does not explain, starting with the largest gap."""
    apart = table.loc[list(_FACTORS)].query("side != 0")
    with np.errstate(divide="ignore"):
        widest_first = np.log(apart["modelled"] / apart["recorded"]).abs().sort_values(ascending=False).index
    return [
        f"We get {rounded(row.modelled)} {_FACTORS[row.Index][0]}, and the log has {rounded(row.recorded)}. "
        f"{_FACTORS[row.Index][1 if row.side > 0 else 2]}"
        for row in apart.loc[widest_first].itertuples()
    ]


def _of_the_fit(result: Result) -> str:
    numbers = result.numbers
    if "MEAN_HOURS" not in numbers:
        return "No log was given, so no assumption was fitted."
    part = numbers["FITTED_SHUT_OFF_SHARE"]
    of_share = f" Of all breaks, {percent(part)} need a shut-off." if part < 1 else ""
    hours = estimated(numbers["MEAN_HOURS"], "hour")
    return f"A recorded interruption lasts {hours} on average, with a spread of {rounded(numbers['SPREAD'])}.{of_share}"


def calibration_summary(result: Result) -> list[str]:
    if "modelled" not in result.tables:
        recorded = result.numbers["MINUTES_RECORDED"]
        of_log = "" if recorded is None else f"The log gives {estimated(recorded, 'minute')} a customer and year."
        return [_of_the_fit(result), of_log]
    table = _compared(result)
    minutes = table.loc[MINUTES]
    ours = f"We get {estimated(minutes['modelled'], 'minute')} without water a customer and year"
    if np.isnan(minutes["recorded"]):
        return [f"{ours}. The recorded figure is not known.", main_cause(result), _of_the_fit(result)]
    bands = _range(minutes["recorded_lo"], minutes["recorded_hi"])
    of_bands = "" if bands == NO_VALUE else f"The log has bands, which allow {bands} minutes. "
    low, high = rounded(minutes["chance_lo"]), rounded(minutes["chance_hi"])
    chance = f"Over {estimated(minutes['years'], 'year')}, chance allows our figure to be {low} to {high}."
    verdict = "So the two do not agree."
    if minutes["chance_lo"] <= minutes["recorded"] <= minutes["chance_hi"]:
        verdict = "So chance can explain the difference."
    elif not minutes["side"]:
        verdict = "So the two can agree only if the true values lie far from the middle of their bands."
    return [
        f"{ours}, and the recorded figure is {rounded(minutes['recorded'])}.",
        f"{of_bands}{chance} {verdict} No result was scaled to fit.",
        *_gaps(table)[:1],
        main_cause(result).replace("the minutes", "our minutes"),
        _of_the_fit(result),
    ]


def _comparison(result: Result) -> pd.DataFrame:
    verdicts = {0: "yes", 1: "no, ours is higher", -1: "no, ours is lower"}
    rows = [
        (
            _LABELS[row.Index],
            row.recorded,
            _range(row.recorded_lo, row.recorded_hi),
            row.modelled,
            _range(row.chance_lo, row.chance_hi),
            NO_VALUE if np.isnan(row.recorded) else verdicts[row.side],
        )
        for row in _compared(result).itertuples()
    ]
    return pd.DataFrame(
        rows, columns=["Figure", "Recorded", "The bands allow", "Ours", "Chance allows", "Can they agree?"]
    )


def calibration_sections(result: Result) -> Iterator[Section]:
    tables = result.tables
    if "modelled" in tables:
        lead = (
            "The minutes are the breaks, times their customers, times their hours. Nine periods in ten of the log's "
            "length would lie within the range that chance allows."
        )
        yield Section("Our figures beside the recorded ones", [Paragraph(lead), plain_table(_comparison(result))])
        yield Section("What causes the gap", bullets(_gaps(_compared(result))))
        yield Section("Where our minutes come from", [causes_table(result)])
    if len(tables.get("hours_by_size", ())):
        rows = [
            (
                amount(row.from_mm, "mm", result.settings.units, 3),
                row.records,
                row.hours,
                _range(row.hours_lo, row.hours_hi),
            )
            for row in tables["hours_by_size"].itertuples()
        ]
        table = pd.DataFrame(rows, columns=["Diameters from", "Records", "Mean hours off", "90% interval"])
        yield Section("Hours by diameter", [Paragraph("A row without an interval was not fitted."), plain_table(table)])
