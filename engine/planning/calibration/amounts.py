"""Read the amounts in a log as people type them: a number, a band such as "4-8 hours", or two timestamps."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ...network.attributes import values
from ...network.attributes.dates import days_of_the_month, read_dates

Band = tuple[float, float]  # the lowest and the highest value, which are equal for a plain number
UNKNOWN: Band = (math.nan, math.nan)

HOURS_IN = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas"), 1.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes", "minuten", "minutos"), 1 / 60),
    **dict.fromkeys(("d", "day", "days"), 24.0),
}
_AMOUNT = r"(\d[\d.,' ]*?(?:e[-+]?\d+)?)\s*([a-z]*)\.?"
_ONE = re.compile(_AMOUNT)
_BAND = re.compile(rf"{_AMOUNT}\s*(?:[-–—]|\bto\b|\bbis\b)\s*{_AMOUNT}")
_BELOW = re.compile(rf"(?:<=?|≤|under|less than|up to)\s*{_AMOUNT}")
_ABOVE = re.compile(rf"(?:>=?|≥|over|more than)\s*{_AMOUNT}|(\d[\d.,]*)\s*\+\s*([a-z]*)")
_HOURS_AND_MINUTES = re.compile(r"(\d+)(?::(\d\d)(?::\d\d)?|\s*h\w*\s*(\d\d?)\s*(?:min\w*|m)?)")
_TIME = re.compile(r"(?<![\d:+-])(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*([ap]m)?\s*(?:z|([+-])(\d\d):?(\d\d)?)?$")
_SERIAL = re.compile(r"[3-6]\d{4}([.,]\d+)?")  # a spreadsheet's count of days
_FIRST_SERIAL_DAY = datetime.date(1899, 12, 30).toordinal()
_SINCE_1970 = re.compile(r"(\d{10})(\d{3})?")  # in seconds or in milliseconds


def _typed(value: object) -> str:
    return values.digits(values.text(value)).lower().lstrip("'").strip()


def _band(typed: str, factors: dict[str, float] | None, bare: float, decimal: str) -> Band:
    """Return the band in a text. `factors` are by unit, and `bare` is that of a number without one.

    Without `factors`, any word may follow a number.
    """

    def amount(digits: str, unit: str) -> float:
        number = values.number(digits.strip(), decimal=decimal)[0]
        return number * (factors[unit] if unit and factors else bare)

    try:
        if found := _ONE.fullmatch(typed):
            return (amount(*found.groups()),) * 2
        if found := _BAND.fullmatch(typed):
            low, high = amount(found[1], found[2] or found[4]), amount(found[3], found[4])
            return (low, high) if low <= high else UNKNOWN
        if found := _BELOW.fullmatch(typed):
            return 0, amount(*found.groups())
        if found := _ABOVE.fullmatch(typed):
            return amount(found[1] or found[3], found[2] or found[4] or ""), math.inf
    except (ValueError, KeyError):
        pass
    return UNKNOWN


def read_hours(column: Sequence[object], bare: float = 1.0) -> Floats:
    """Return the band of each value in hours, with shape (2, values). `bare` is the hours in a number without a unit.

    >>> read_hours(["4-8 hours", "4,5", "90 min", "2:30", "> 24 h", "1E+01", "soon"]).tolist()
    [[4.0, 4.5, 1.5, 2.5, 24.0, 10.0, nan], [8.0, 4.5, 1.5, 2.5, inf, 10.0, nan]]
    """
    decimal = values.decimal_mark(column)

    def band(value: object) -> Band:
        if isinstance(value, datetime.timedelta):
            return (value.total_seconds() / 3600,) * 2
        if found := _HOURS_AND_MINUTES.fullmatch(_typed(value)):
            return (int(found[1]) + int(found[2] or found[3]) / 60,) * 2
        return _band(_typed(value), HOURS_IN, bare, decimal if isinstance(value, str) else ".")

    return np.array([band(value) for value in column], float).reshape(-1, 2).T


def read_counts(column: Sequence[object]) -> Floats:
    """Return the band of each count, with shape (2, values). A count is whole, so 1,200 and 1.200 are the same.

    >>> read_counts(["0-50", "1,200", 47, "12 homes", None]).tolist()
    [[0.0, 1200.0, 47.0, 12.0, nan], [50.0, 1200.0, 47.0, 12.0, nan]]
    """

    def whole(value: object) -> str:
        return re.sub(r"(?<=\d)[.,' ](?=\d{3}\b)", "", _typed(value)) if isinstance(value, str) else _typed(value)

    return np.array([_band(whole(value), None, 1, "") for value in column], float).reshape(-1, 2).T


def _hour_of_day(typed: str) -> float:
    found = _TIME.search(typed)
    if not found:
        return math.nan
    hour, minute, second, half, sign, offset, offset_minutes = found.groups()
    of_day = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    ahead = (int(offset) + int(offset_minutes or 0) / 60) * (-1 if sign == "-" else 1) if sign else 0
    return of_day + int(minute) / 60 + int(second or 0) / 3600 - ahead


def _timestamps(texts: list[str]) -> Floats:
    """Return each timestamp in hours, or NaN if it lacks a date or a time."""
    dates = read_dates(texts)
    is_dated = ~np.isnan(dates.day)
    months = np.round(np.nan_to_num(dates.day) * 372).astype(int) // 31 + 1  # `Dates.day` has months of 31 days
    days = days_of_the_month(np.nan_to_num(dates.day))
    hours = np.full(len(texts), np.nan)
    for place, typed in enumerate(texts):
        if _SERIAL.fullmatch(typed):
            hours[place] = (float(typed.replace(",", ".")) + _FIRST_SERIAL_DAY) * 24
        elif found := _SINCE_1970.fullmatch(typed):
            hours[place] = int(found[1]) / 3600 + datetime.date(1970, 1, 1).toordinal() * 24
        elif is_dated[place]:
            first_of_month = datetime.date(int(dates.year[place]), months[place], 1).toordinal()
            hours[place] = (first_of_month + days[place] - 1) * 24 + _hour_of_day(typed)
    return hours


def hours_between(starts: Sequence[object], ends: Sequence[object]) -> Floats:
    """Return the hours from each start to its end, or NaN. An end without a date is at most a day after its start.

    >>> hours_between(["2020-01-31 22:00", "13/02/2020 9:00 AM", "23:30"], ["2020-02-01T04:30", "1:00 PM", "1:30"])
    array([6.5, 4. , 2. ])
    """
    texts = [_typed(value) for value in (*starts, *ends)]
    start, end = _timestamps(texts).reshape(2, -1)
    start_of_day, end_of_day = np.array([_hour_of_day(typed) for typed in texts]).reshape(2, -1)
    is_only_a_time = np.array([bool(_TIME.match(typed)) for typed in texts[len(starts) :]], bool)
    hours = np.where(is_only_a_time, (end_of_day - start_of_day) % 24, end - start).round(6)
    return np.where(hours >= 0, hours, np.nan)
