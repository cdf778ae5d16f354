"""Read a column of dates: as they are typed, or as a spreadsheet or a web service counts them."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask
from ..units import DAY
from . import values

_MONTH_NAMES = (
    "jan|ene feb|fev mar|mrz apr|avr|abr may|mai jun|juin jul|juil aug|aou|ago sep|set oct|okt|out nov de[cz]|dic"
)
_ANY_MONTH = "|".join(f"({names})" for names in _MONTH_NAMES.split())
_MONTH = re.compile(f"(?<![a-z])(?:{_ANY_MONTH})(?!di|tes)")  # mardi and martes are Tuesdays
_DAYS = 12 * 31
A_DAY = 1 / _DAYS  # of a year, whose months all count as 31 days
_COUNT = re.compile(r"(?:/date\()?([-+]?\d+(?:[.,]\d+)?(?:e\+?\d+)?)(?:(?:[-+]\d{4})?\)/)?")
_DIGITS_OF_A_DATE = re.compile(r"(1[7-9]|2[01])\d\d((0[1-9]|1[0-2])([0-3]\d(\d{6})?)?)?")
_PAIR = re.compile(r"(\d\d?)[-/. ]+(\d\d?)[-/. ]+\d{4}")
_SERIALS = (10_000, 80_000)  # 1927 to 2119


class Dates(NamedTuple):
    """The dates that were read from a column. Each array is over the values."""

    year: Floats  # NaN for a value that is blank, a placeholder or unreadable
    day: Floats  # how far into its year, from 0 to 1; NaN for a bare year, and where day and month could be either
    unreadable: Mask
    counted_in: str  # what plain numbers were read as, such as "seconds since 1970"; "" if as years


class _Clock(NamedTuple):
    name: str
    start: datetime.datetime
    seconds: float  # in one of its units


_MILLISECONDS = _Clock("milliseconds since 1970", datetime.datetime(1970, 1, 1), 1e-3)
_SECONDS = _Clock("seconds since 1970", datetime.datetime(1970, 1, 1), 1)
_SPREADSHEET = _Clock("a spreadsheet's serial days", datetime.datetime(1899, 12, 30), DAY)


def _count(text: str) -> float:
    """Return the text as a count of days or seconds, or NaN. A year, a date in digits or a placeholder is no count."""
    found = _COUNT.fullmatch(text)
    count = float(found[1].replace(",", ".")) if found else math.nan
    is_year = 1700 <= count < 2200 or _DIGITS_OF_A_DATE.fullmatch(f"{count:.0f}")
    return math.nan if is_year or count in (0, -1) or abs(count) in values.NINES else count


def _as_dates(texts: list[str]) -> tuple[list[str], str]:
    """Rewrite the counts of days or seconds as dates, and name the kinds of count that were found.

    In a column of years, 19877 is a typing error and not a spreadsheet's serial number.
    """
    counts = np.array([_count(text) for text in texts], float)
    given = [text for text in texts if not values.is_blank(text)]
    mostly_years = sum(bool(re.fullmatch(r"(1[7-9]|2[01])\d\d(\.0)?", text)) for text in given) >= 0.8 * len(given)
    size = np.abs(counts)
    is_serial = (counts >= _SERIALS[0]) & (counts < _SERIALS[1]) & (not mostly_years)
    is_serial |= (counts > 1) & (counts < _SERIALS[0]) & (is_serial.sum() > len(given) / 2)
    is_since_1970 = (size >= 1e6) & (size < 1e13) & (size >= 1e8).any()
    since_1970 = _MILLISECONDS if (size[is_since_1970] >= 1e10).any() else _SECONDS
    dated = list(texts)
    used = []
    for clock, own in ((_SPREADSHEET, is_serial), (since_1970, is_since_1970)):
        seconds = counts[own] * clock.seconds
        # Dates without a time are stored as local midnight, which east of Greenwich is the evening before.
        eastward = DAY * 13 / 24 if clock is not _SPREADSHEET and not (seconds % 1800).any() else 0
        for place, since_start in zip(np.flatnonzero(own), seconds + eastward):
            dated[place] = (clock.start + datetime.timedelta(seconds=since_start)).date().isoformat()
        if own.any():
            used.append(clock.name)
    return dated, " or ".join(used)


def _month_and_day(typed: str, day_first: bool | None) -> tuple[float, float]:
    """Return the month and the day of a typed date, or NaN if they are unclear. A missing day is taken as the 15th."""
    if iso := re.match(r"\d{4}[-/.](\d\d?)(?:[-/.](\d\d?)|$)", typed) or re.match(r"\d{4}(\d\d)(\d\d)?", typed):
        return int(iso[1]), int(iso[2] or 15)
    if pair := _PAIR.match(typed):
        first, second = int(pair[1]), int(pair[2])
        if first > 12 or (day_first and second <= 12):
            return second, first
        return (first, second) if second > 12 or first == second or day_first is False else (math.nan, math.nan)
    if month_and_year := re.fullmatch(r"(\d\d?)[-/.]\d{4}", typed):
        return int(month_and_year[1]), 15
    named = _MONTH.search(values.plain(typed))
    day = re.search(r"(?<![\d:])\d\d?(?![\d:])", typed)
    return (named.lastindex or math.nan, int(day[0]) if day else 15) if named else (math.nan, math.nan)


def _days(texts: list[str]) -> Floats:
    pairs = list(filter(None, map(_PAIR.match, texts)))
    day_first, month_first = (sum(int(pair[i]) > 12 for pair in pairs) for i in (1, 2))
    order = None if max(day_first, month_first) <= 4 * min(day_first, month_first) else day_first > month_first
    found = {typed: _month_and_day(typed, order) for typed in set(texts)}
    month, day = np.array([found[typed] for typed in texts], float).reshape(-1, 2).T
    is_possible = (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    return np.where(is_possible, ((month - 1) * 31 + day - 1) / _DAYS, np.nan)


def read_dates(column: Sequence[object]) -> Dates:
    """Read a column of dates. The whole column decides whether day or month comes first, and what numbers count.

    >>> dates = read_dates(["1990-07-01", "01/07/1990", "31/01/1990", 33055, 646790400000, 1990, "UNK", "soon"])
    >>> dates.year.tolist()
    [1990.0, 1990.0, 1990.0, 1990.0, 1990.0, 1990.0, nan, nan]
    >>> dates.day.round(2).tolist()[:6], dates.unreadable.tolist()[-2:]
    ([0.5, 0.5, 0.08, 0.5, 0.5, nan], [False, True])
    """
    texts, counted_in = _as_dates([values.digits(values.text(value)).lower().lstrip("'") for value in column])
    years = {}
    for text in set(texts):
        try:
            years[text] = values.year(text)
        except ValueError:
            years[text] = math.inf
    year = np.array([years[text] for text in texts], float)
    known = np.isfinite(year)
    return Dates(np.where(known, year, np.nan), np.where(known, _days(texts), np.nan), np.isinf(year), counted_in)


def days_of_the_month(day: Floats) -> Integers:
    """Return the day of the month, from 1, for each `Dates.day` that is known."""
    return np.round(day * _DAYS).astype(int) % 31 + 1


def true_days(year: Floats, day: Floats) -> Floats:
    """Return the days, with NaN for each that only stands in for a bare year.

    Such a day is 1 January, or any day that a fifth of the dates have, in three or more different years.

    >>> true_days(np.array([1990, 1991, 1992, 1992, 1993]), np.array([0.5, 0.5, 0.5, 0.25, 0])).tolist()
    [nan, nan, nan, 0.25, nan]
    """
    dated = ~np.isnan(day)
    days, counts = np.unique(day[dated], return_counts=True)
    stand_ins = [common for common in days[counts >= dated.sum() / 5] if len(set(year[day == common])) >= 3]
    return np.where(np.isin(day, [0, *stand_ins]), np.nan, day)


def today() -> float:
    """Return the end of today as a year with its fraction."""
    now = datetime.date.today()
    return now.year + ((now.month - 1) * 31 + now.day) / _DAYS


def date_text(time: float) -> str:
    """Return a year with its fraction as an ISO date.

    >>> date_text(1990.5)
    '1990-07-01'
    """
    month, day = divmod(round(time % 1 * _DAYS), 31)
    return f"{int(time)}-{month + 1:02}-{day + 1:02}"
