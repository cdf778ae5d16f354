"""Read values as people type them: DN50, 1.25", 150 mm, 0,15, dates in the usual spellings."""

from __future__ import annotations

import datetime
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import pandas as pd

from .. import units

_BLANKS = {"", "null", "none", "nan", "n/a", "#n/a", "na", "?", "unknown", "<null>", "inconnu", "unbekannt"}
_LENGTHS = {
    **units.METRES,
    **dict.fromkeys(('"', "''", "”", "″", "′′", "inch", "inches"), units.INCH),
    "'": units.FOOT,
    "feet": units.FOOT,
}
_FLOWS = {"l/s": "LPS", "lps": "LPS", "l/min": "LPM", "m3/h": "CMH", "m3/d": "CMD", "m3/s": "CMS", "gpm": "GPM"}
# The units that may follow a number, by the quantity that the field holds.
SUFFIXES: dict[str, dict[str, float]] = {
    "diameter": _LENGTHS,
    "length": _LENGTHS,
    "flow": {suffix: units.FLOWS[name] for suffix, name in _FLOWS.items()},
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NOMINAL = re.compile(r"(dn|de|od|id|d|[øφ⌀])\s*")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/([1-9]\d*)\s*(.*)")
_NUMBER = re.compile(r"([-+]?(?:\d[\d., ']*\d|\d+[.,]?|[.,]\d+)(?:e[-+]?\d+)?)\s*(.*)")


def is_blank(value: Any) -> bool:
    return value.strip().strip("-–—").lower() in _BLANKS if isinstance(value, str) else bool(pd.isna(value) is True)


def text(value: Any) -> str:
    """A value as an id or a name: 12.0 is "12", and NULL is empty."""
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value.strip())
    if is_blank(value):
        return ""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def plain(value: Any) -> str:
    """Lower case, single spaces and no accents, for matching words."""
    letters = unicodedata.normalize("NFKD", text(value).casefold().replace("_", " "))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split()).rstrip(".")


def _digits(digits: str, decimal: str) -> float:
    if re.search(r"[ ']", digits):
        if not re.fullmatch(r"[-+]?\d{1,3}([ ']\d{3})+([.,]\d+)?", digits):
            raise ValueError("is not a number")
        digits = re.sub(r"[ ']", "", digits)
        decimal = ","
    if "," in digits and "." in digits:
        grouping = "," if digits.rfind(",") < digits.rfind(".") else "."
        digits = digits.replace(grouping, "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3}){2,}", digits):
        digits = re.sub(r"[.,]", "", digits)
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits) and decimal != ",":
        if not decimal:
            raise ValueError("could have a decimal comma or a thousands comma")
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", digits) and decimal == ",":
        raise ValueError("could have a decimal point or a thousands point")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError("is not a number") from None


def decimal_mark(values: Iterable[object]) -> str:
    """The decimal mark that a column's text shows beyond doubt, or "" if it shows none or both."""
    texts = [value for value in values if isinstance(value, str)]
    marks = [
        mark
        for mark in ",."
        if any(re.search(rf"\d[{mark}](\d{{1,2}}|\d{{4,}})(?![\d.,])|(?<!\d)0[{mark}]\d", t) for t in texts)
    ]
    return marks[0] if len(marks) == 1 else ""


def number(value: Any, quantity: str = "", decimal: str = "") -> tuple[float, float]:
    """The number, and the SI factor of a unit typed with it (else NaN). A ValueError says what is wrong.

    >>> number("DN50", "diameter"), number('1 1/4"', "diameter"), number("0,15")
    ((50.0, 0.001), (1.25, 0.0254), (0.15, nan))
    """
    if is_blank(value):
        return math.nan, math.nan
    typed = re.sub(r"(?<=\d)(?=[¼½¾])", " ", str(value))
    typed = unicodedata.normalize("NFKC", typed).strip().lower().replace("⁄", "/").replace("−", "-").lstrip("'")
    factor = math.nan
    nominal = _NOMINAL.match(typed) if quantity == "diameter" else None
    if nominal:
        typed = typed[nominal.end() :]
        factor = 1e-3
    fraction = _FRACTION.fullmatch(typed)
    plain_number = _NUMBER.fullmatch(typed)
    if fraction and quantity == "diameter" and fraction.group(4):
        whole, above, below, suffix = fraction.groups()
        result = int(whole or 0) + int(above) / int(below)
    elif plain_number:
        suffix = plain_number.group(2)
        result = _digits(plain_number.group(1), decimal) if isinstance(value, str) else float(value)
    else:
        raise ValueError("is not a number")
    if suffix and suffix.rstrip(".") not in SUFFIXES.get(quantity, {}):
        raise ValueError("is not a number in a unit that this field takes")
    return result, SUFFIXES[quantity][suffix.rstrip(".")] if suffix else factor


def year(value: Any) -> float:
    """The year in a number, a date or a text; NaN for a placeholder such as 0 or 9999.

    >>> [year(v) for v in (1987, "19870315", "15.03.1987", "1987/03/15 00:00:00+00", "Mar 15, 1987")]
    [1987.0, 1987.0, 1987.0, 1987.0, 1987.0]
    """
    if is_blank(value):
        return math.nan
    if isinstance(value, datetime.date):
        return float(value.year) if 1700 <= value.year < 2200 else math.nan
    typed = re.sub(r"^(\d{4})[.,]0+$", r"\1", text(value))
    if re.fullmatch(r"-1|0+|-?9{4,}|(0000|0001|9999)\D.*", typed):
        return math.nan
    compact = re.fullmatch(r"((?:1[7-9]|2[01])\d\d)(?:[01]\d[0-3]\d(?:T?\d{6}Z?)?|\.\d+)?", typed)
    found = compact or re.search(r"(?<![\d:+])((?:1[7-9]|2[01])\d\d)(?![\d:])", typed)
    if not found:
        raise ValueError("is not a year, or a date with a four-digit year")
    return float(found.group(1))


def days_of_year(column: Iterable[object]) -> list[float]:
    """How far into its year each date lies, from 0 to 1. NaN for a bare year, and where day and month could be either.

    >>> [round(share, 2) for share in days_of_year(["1990-07-01", "01/07/1990", "31/01/1990", "1 July 1990", 1990])]
    [0.5, 0.5, 0.08, 0.5, nan]
    """
    texts = [text(value).lower() for value in column]
    pairs = [re.match(r"(\d\d?)[-/.](\d\d?)[-/.]\d{4}", typed) for typed in texts]
    day_first, month_first = (any(pair and int(pair[i]) > 12 for pair in pairs) for i in (1, 2))
    shares = []
    for typed, pair in zip(texts, pairs):
        month = day = math.nan
        iso = re.match(r"\d{4}[-/.]?(\d\d)[-/.]?(\d\d)", typed)
        named = re.search("|".join(_MONTHS), typed)
        digits = re.search(r"(?<![\d:])\d\d?(?![\d:])", typed)
        if iso:
            month = int(iso[1])
            day = int(iso[2])
        elif pair and day_first != month_first:
            month = int(pair[1 + day_first])
            day = int(pair[2 - day_first])
        elif named and digits:
            month = _MONTHS.index(named[0]) + 1
            day = int(digits[0])
        shares.append(((month - 1) * 31 + day - 1) / 372)
    return shares
