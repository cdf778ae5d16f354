"""Read single values as people type them: DN50, 1.25", 110x6.6, 150 mm, 0,15, UNK, a year in a date."""

from __future__ import annotations

import datetime
import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Texts
from ...catalogue.messages.attributes import (
    DOUBTFUL_COMMA,
    DOUBTFUL_POINT,
    NOT_A_NUMBER,
    NOT_A_SIZE,
    NOT_A_YEAR,
    WRONG_UNIT,
)
from .. import units

NINES = tuple(10**digits - 1 for digits in range(4, 10))

_BLANKS = re.compile(
    "|null|none|nil|nan|nat|na|nk|nd|unk|unkn|unknown|notknown|notavailable|notapplicable|notrecorded|notset|nodata"
    "|missing|blank|undefined|unspecified|tbd|tbc|inconnue?|adeterminer|unbekannt|ka|desconocid[oa]|desconhecid[oa]"
)
_SPREADSHEET_ERROR = re.compile(r"#([A-Z/0]+[!?]|NV|#+)", re.IGNORECASE)
_LENGTHS = {
    **units.METRES,
    **dict.fromkeys(('"', "''", "”", "″", "′′", "inch", "inches"), units.INCH),
    **dict.fromkeys(("'", "feet"), units.FOOT),
    **dict.fromkeys(("mi", "miles"), 5280 * units.FOOT),
    **{
        prefix + metres: units.METRES[unit]
        for prefix, unit in (("", "m"), ("milli", "mm"), ("kilo", "km"))
        for metres in ("metre", "metres", "meter", "meters")
    },
}
_FLOWS = {"l/s": "LPS", "l/min": "LPM", "m3/h": "CMH", "m3/d": "CMD", "m3/s": "CMS"}
# The units that may follow a number or a field's name, by the quantity that the field holds.
SUFFIXES: dict[str, dict[str, float]] = {
    "diameter": _LENGTHS,
    "length": _LENGTHS,
    "flow": {
        **{name.lower(): factor for name, factor in units.FLOWS.items()},
        **{spelt: units.FLOWS[name] for suffix, name in _FLOWS.items() for spelt in (suffix, suffix.replace("/", ""))},
    },
}
_SIGN = "[øφ⌀∅]"
_MADE_OF = r"(?:u?pvc|[hm]dpe|pe\d*|[cdg]i|ac|steel)"
_SIZE = re.compile(
    rf"(?:(dn|de)-?|od|id|d)?\s*{_SIGN}?\s*(.*?)\s*{_SIGN}?(?:[\s/,-]*(?:pn|sdr)\s*[\d.,]+| {_MADE_OF})*"
)
_WITH_WALL = re.compile(r"(\d+(?:[.,]\d+)?)\s*[x×*]\s*(\d+(?:[.,]\d+)?)\s*(.*)")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/([1-9]\d*)\s*(.*)")
_NUMBER = re.compile(r"([-+]?(?:\d[\d., ']*\d|\d+[.,]?|[.,]\d+)(?:e[-+]?\d+)?)\s*(.*)")
_NO_DATE = re.compile(r"-1|0+|-9+|9{3,}|2999|(0000|0001|\d999(?<!1999))\D.*|.*\D(0000|9999)( .*)?|1899\D12\D3[01].*")


def is_blank(value: Any) -> bool:
    """Return whether a value is empty, or is a word that means empty, such as UNK, n/a or #VALUE!."""
    if not isinstance(value, str):
        return bool(pd.isna(value) is True)
    return bool(_BLANKS.fullmatch(letters(value)) or _SPREADSHEET_ERROR.fullmatch(value.strip()))


def is_placeholder(value: Any) -> bool:
    """Return whether a value in a field of words or names is blank, or is a placeholder such as -1 or 9999."""
    return is_blank(value) or bool(re.fullmatch(r"(-1|-9+|9{4,})(\.0+)?", text(value)))


def is_no_id(name: str) -> bool:
    """Return whether a reference to a pipe or a node means "none". Here 0 is a placeholder too."""
    return name == "0" or is_placeholder(name)


def as_spelt(names: Texts, ids: Texts) -> Texts:
    """Return references to features, spelled as the features' ids are.

    A name may differ in upper and lower case, or a spreadsheet may have made it a number. A name that matches no id
    stays as it is.
    """

    def loosely(name: str) -> str:
        name = name.casefold().removesuffix(".0")
        return (name.lstrip("0") or "0") if name.isdigit() else name

    exact = set(ids)
    loose = {loosely(name): name for name in ids[::-1] if name}
    return np.array([name if name in exact else loose.get(loosely(name), name) for name in names], object)


def digits(typed: str) -> str:
    """Return the text with wide digits, and similar characters, replaced by plain ones."""
    return typed if typed.isascii() else unicodedata.normalize("NFKC", typed).replace("⁄", "/").replace("−", "-")


def unit_factor(unit: str, quantity: str) -> float | None:
    """Return a unit's factor to SI, or None if it is not a unit of that quantity."""
    return SUFFIXES.get(quantity, {}).get(digits(unit).lower().rstrip("."))


def text(value: Any) -> str:
    """Return a value as the text of an id or a name. For example, 12.0 becomes "12", and NULL becomes ""."""
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value.strip().strip("\0"))
    if is_blank(value):
        return ""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def plain(value: Any) -> str:
    """Return a value in lower case, with single spaces and no accents, for matching words."""
    letters = unicodedata.normalize("NFKD", text(value).casefold().replace("_", " "))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split()).rstrip(".")


@lru_cache(maxsize=1 << 14)
def letters(typed: str) -> str:
    """Return only the letters and digits of a text, in lower case and without accents.

    >>> letters("Diamètre (mm)"), letters("OutOfService") == letters("out-of-service")
    ('diametremm', True)
    """
    return "".join(filter(str.isalnum, plain(typed)))


def _value(digits: str, decimal: str) -> float:
    if re.search(r"[ ']", digits):
        if not re.fullmatch(r"[-+]?\d{1,3}([ ']\d{3})+([.,]\d+)?", digits):
            raise ValueError(NOT_A_NUMBER())
        digits = re.sub(r"[ ']", "", digits)
        decimal = ","
    if "," in digits and "." in digits:
        grouping = "," if digits.rfind(",") < digits.rfind(".") else "."
        digits = digits.replace(grouping, "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3}){2,}", digits):
        digits = re.sub(r"[.,]", "", digits)
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits) and decimal != ",":
        if not decimal:
            raise ValueError(DOUBTFUL_COMMA())
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", digits) and decimal == ",":
        raise ValueError(DOUBTFUL_POINT())
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(NOT_A_NUMBER()) from None


def _bore(outside: str, wall: str, suffix: str) -> tuple[float, str]:
    """Return the inner diameter of a size such as 110x6.6, and its unit if that is given or clear from the sizes."""
    across, thickness = (float(part.replace(",", ".")) for part in (outside, wall))
    if thickness >= across / 4 or thickness >= max(across / 7, 20):  # a reducer's two sizes
        raise ValueError(NOT_A_SIZE())
    return round(across - 2 * thickness, 9), suffix or ("mm" if across >= 16 and thickness >= 1.8 else "")


def decimal_mark(values: Iterable[object]) -> str:
    """Return the decimal mark that a column's text clearly uses, or "" if it shows none or both."""
    texts = {value for value in values if isinstance(value, str)}
    marks = [
        mark
        for mark in ",."
        if any(re.search(rf"\d[{mark}](\d{{1,2}}|\d{{4,}})(?![\d.,])|(?<!\d)0[{mark}]\d", t) for t in texts)
    ]
    return marks[0] if len(marks) == 1 else ""


def may_group_thousands(values: Iterable[object]) -> str:
    """Return a value such as 1.250 in which the point may separate thousands, or "" if there is none.

    The result is also "" if other values in the column suggest a decimal point.
    """
    texts = {value.strip() for value in values if isinstance(value, str)}
    dotted = sorted(text for text in texts if "." in text)
    if not dotted or not all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) for text in dotted):
        return ""
    beside_whole = any(re.fullmatch(r"[1-9]\d{1,2}", text) for text in texts)
    return dotted[0] if beside_whole or all(text.endswith("0") and float(text) < 10 for text in dotted) else ""


def number(value: Any, quantity: str = "", decimal: str = "") -> tuple[float, float]:
    """Return the number in a value, and the SI factor of the unit typed with it, which is NaN if there is none.

    If the value cannot be read, a ValueError says what is wrong.

    >>> number("DN50", "diameter"), number('1 1/4"', "diameter"), number("0,15")
    ((50.0, 0.001), (1.25, 0.0254), (0.15, nan))
    >>> number("110x6.6", "diameter"), number("Ø6", "diameter")
    ((96.8, 0.001), (6.0, nan))
    """
    if is_blank(value):
        return math.nan, math.nan
    typed = digits(re.sub(r"(?<=\d)(?=[¼½¾])", " ", str(value))).strip().lower().lstrip("'")
    size = _SIZE.fullmatch(typed) if quantity == "diameter" else None
    typed = size[2] if size else typed
    if size and (walled := _WITH_WALL.fullmatch(typed)):
        result, suffix = _bore(*walled.groups())
    elif (
        size and (fraction := _FRACTION.fullmatch(typed)) and (fraction[4] or int(fraction[2]) < int(fraction[3]) <= 8)
    ):
        whole, above, below, suffix = fraction.groups()
        result = int(whole or 0) + int(above) / int(below)
        suffix = suffix or "in"
    elif plain_number := _NUMBER.fullmatch(typed):
        suffix = plain_number[2].removeprefix("-")
        result = _value(plain_number[1], decimal) if isinstance(value, str) else float(value)
    else:
        raise ValueError(NOT_A_NUMBER())
    suffix = suffix or ("mm" if size and size[1] else "")
    factor = unit_factor(suffix, quantity) if suffix else math.nan
    if factor is None:
        raise ValueError(WRONG_UNIT())
    return result, factor


def year(value: Any) -> float:
    """Return the year in a number, a date or a text, or NaN for a placeholder such as 0 or 9999.

    >>> [year(v) for v in (1987, "19870315", "15.03.1987", "1987/03/15 00:00:00+00", "Mar 15, 1987")]
    [1987.0, 1987.0, 1987.0, 1987.0, 1987.0]
    """
    if is_blank(value):
        return math.nan
    if isinstance(value, datetime.date):
        return float(value.year) if 1700 <= value.year < 2200 else math.nan
    typed = re.sub(r"^(\d{4})[.,]0+$", r"\1", text(value))
    if _NO_DATE.fullmatch(re.sub(r"\.0+$", "", typed)):
        return math.nan
    compact = re.fullmatch(r"((?:1[7-9]|2[01])\d\d)(?:[01]\d(?:[0-3]\d(?:[Tt]?\d{6}[Zz]?)?)?|\.\d+)?", typed)
    found = compact or re.search(r"(?<![\d:+])((?:1[7-9]|2[01])\d\d)(?![\d:])", re.sub(r"(?<=\d{4}):", " ", typed))
    if not found:
        raise ValueError(NOT_A_YEAR())
    return float(found.group(1))
