"""What a setting may be, and how a value from a script or a dialog is checked against that."""

from __future__ import annotations

import csv
import io
import math
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ...errors import InputError
from ..messages.running import (
    FROM_LOW_TO_HIGH,
    GIVE_A_DICT,
    GIVE_START_HOURS,
    OF_AT_LEAST,
    ROW_REFUSED,
    SET_A_FILE,
    SET_A_FLAG,
    SET_A_FOLDER,
    SET_A_LIST,
    SET_A_NUMBER,
    SET_A_TABLE,
    SET_A_TEXT,
    SET_A_WHOLE_NUMBER,
    SET_BY_MATERIAL,
    SET_BY_SIZE,
    SET_PRICES,
    SET_SEVERAL,
    SETTING_REFUSED,
    TOO_MANY_START_HOURS,
)
from ..rounding import in_full

Rows = tuple[tuple[str, ...], ...]
MOST_START_HOURS = 200
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"\d+(\.\d*)?(e\+?\d\d?)?", re.IGNORECASE)
_GROUPED = re.compile(r"0\d.*|[1-9]\d{0,2}\.\d{3}")  # the 000 of 250,000, or 250.000 as some countries write it
_PAIR = re.compile(r"\s*([^:=,;]+?)\s*[:=]\s*(\d+(?:[.,]\d+)?|\.\d+)\s*(?:[,;]|$)\s*")
_GROUPED_PRICE = re.compile(r"[:=]\s*[1-9]\d{0,2}(,\d{3}|\.\d\d0)(?!\d)")  # 1,300 would be read as 1.3
_LONGEST_QUOTED = 40  # characters of a value in a message


@dataclass(frozen=True)
class Spec:
    """The declaration of one setting: its kind, its label, its help and the values that it may take."""

    kind: str  # number, integer, flag, choice, several, text, folder, file or table
    label: str
    help: str
    low: float = -math.inf
    high: float = math.inf
    options: tuple[str, ...] = ()  # of a choice; the headers of a table
    is_list: bool = False  # a text of several values, with commas between them
    key: str = ""  # of a text that holds pairs of a key and a number: whether each key is a "number" or a "word"
    headers: tuple[str, ...] = ()  # of pairs that are prices, which a dialog shows as a table
    words: tuple[str, ...] = ()  # of several choices: the word for each option


def refusal(name: str, value: object, advice: str) -> InputError:
    """Return the error for a setting that cannot take this value."""
    text = repr(value)
    shortened = text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…"
    return InputError(SETTING_REFUSED(parameter=name.upper(), value=shortened, advice=advice))


def _is_within(value: Any, low: float, high: float) -> bool:
    try:
        return bool(math.isfinite(value) and low <= value <= high)
    except (TypeError, ValueError, OverflowError):
        return False


def _number(name: str, spec: Spec, value: Any) -> float:
    is_whole = spec.kind != "number"
    if not _is_within(value, spec.low, spec.high) or (is_whole and value != int(value)):
        low, high = in_full(spec.low), in_full(spec.high)
        span = FROM_LOW_TO_HIGH(low=low, high=high) if spec.high < 2**30 else OF_AT_LEAST(low=low)
        raise refusal(name, value, SET_A_WHOLE_NUMBER(span=span) if is_whole else SET_A_NUMBER(span=span))
    return int(value) if is_whole else float(value)


def _word(value: object) -> str | None:
    """Return a text or a number as text, so that 12.0 is "12". Return None for anything else."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Real) and _is_within(value, -math.inf, math.inf):
        return str(value).removesuffix(".0")
    return None


def as_flag(name: str, value: object) -> bool:
    """Read a flag from True or False, 1 or 0, or a word for them. None is false.

    >>> as_flag("shortcuts", "False"), as_flag("shortcuts", 1)
    (False, True)
    """
    word = "false" if value is None else str(value).strip().lower().removesuffix(".0")
    if word not in _FLAGS:
        raise refusal(name, value, SET_A_FLAG())
    return _FLAGS[word]


def joined(words: Iterable[str]) -> str:
    """Join the words with commas. One that holds a comma goes in double quotes."""
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(words)
    return text.getvalue()


def pairs_in(text: str) -> dict[str, float]:
    """Return the numbers in a text of pairs, by key. The result is empty unless the whole text is such pairs.

    >>> pairs_in("0: 8, 300: 16"), pairs_in("CI: 0,2; PVC: 0,02"), pairs_in("8, 16")
    ({'0': 8.0, '300': 16.0}, {'CI': 0.2, 'PVC': 0.02}, {})
    """
    found = _PAIR.findall(text)
    numbers = {key: float(number.replace(",", ".")) for key, number in found}
    return numbers if len(numbers) == len(found) and not _PAIR.sub("", text) else {}


def pairs_text(numbers: Mapping[Any, float]) -> str:
    """Return the text of pairs for these numbers, in the usual spelling.

    >>> pairs_text({100.0: 300.0, "PVC": 0.02})
    '100: 300, PVC: 0.02'
    """

    def written(value: Any) -> str:
        return value if isinstance(value, str) else f"{value:.10f}".rstrip("0").rstrip(".")

    return ", ".join(f"{written(key)}: {written(number)}" for key, number in numbers.items())


def _pairs(name: str, spec: Spec, value: Any) -> str:
    """Return a text of pairs in the usual spelling."""
    text = str(value).strip()
    if spec.headers and (not pairs_in(text) or _GROUPED_PRICE.search(text)):
        raise refusal(name, value, SET_PRICES())
    found = pairs_in(text) if isinstance(value, str) else {}
    has_bad_key = spec.key == "number" and not all(map(_NUMBER.fullmatch, found))
    if (text and not found) or has_bad_key or any(number > spec.high for number in found.values()):
        raise refusal(name, value, SET_BY_SIZE() if spec.key == "number" else SET_BY_MATERIAL())
    return pairs_text(found)


def _text(name: str, spec: Spec, value: Any) -> str:
    if spec.kind in ("folder", "file"):
        if not isinstance(value, (str, os.PathLike)):
            raise refusal(name, value, SET_A_FOLDER() if spec.kind == "folder" else SET_A_FILE())
        return os.fspath(value)
    if spec.key:
        return _pairs(name, spec, value)
    if (word := _word(value)) is not None:
        return word
    if spec.is_list and _is_list(value):
        words = [_word(member) for member in value]
        if None not in words:
            return joined(map(str, words))
    raise refusal(name, value, SET_A_LIST() if spec.is_list else SET_A_TEXT())


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping))


def _rows(name: str, spec: Spec, value: Any) -> Rows:
    """Return the rows of a table that is given as a list of rows, as a list of cells, or as a text with commas.

    A dialog gives empty rows too, which are left out.
    """
    width = len(spec.options)
    error = refusal(name, value, SET_A_TABLE(width, headers=spec.options))
    given = id_list(value) if isinstance(value, str) else () if value is None else value
    if not _is_list(given):
        raise error
    cells = [cell for member in given for cell in (member if _is_list(member) else [member])]
    words = ["" if cell is None else str(cell) if isinstance(cell, bool) else _word(cell) for cell in cells]
    if None in words:
        raise error
    texts = [str(word).strip() for word in words]
    rows = [tuple(texts[start : start + width]) for start in range(0, len(texts), width)]
    if any(any(row) and (len(row) < width or not all(row)) for row in rows):
        raise error
    return tuple(row for row in rows if any(row))


def _several(name: str, spec: Spec, value: Any) -> str:
    """Return the words of the chosen options. Each may be given by its word or by its position."""
    by_position = {str(place): word for place, word in enumerate(spec.words)}
    given = {by_position.get(word, word) for word in id_list(_text(name, spec, value).lower())}
    if given - set(spec.words):
        raise refusal(name, value, SET_SEVERAL(words=", ".join(spec.words)))
    return joined(word for word in spec.words if word in given)


def checked(name: str, spec: Spec, value: Any) -> float | str | Rows:
    """Return the value as its setting holds it. Raise InputError if the setting cannot take it."""
    if spec.kind == "flag":
        return as_flag(name, value)
    if spec.kind == "table":
        return _rows(name, spec, value)
    if spec.kind == "several":
        return _several(name, spec, spec.words if value is None else value)
    if spec.kind in ("text", "folder", "file"):
        return "" if value is None or value is False else _text(name, spec, value)
    return _number(name, spec, value)


def id_list(text: str) -> list[str]:
    """Return the ids in a text that has commas between them. An id that holds a comma is in double quotes."""
    return [
        name.strip() for row in csv.reader(text.splitlines(), skipinitialspace=True) for name in row if name.strip()
    ]


def number_list(name: str, text: str, advice: str, are_large: bool = False) -> list[float]:
    """Return the numbers in a setting's text, none of which may be negative.

    Any other text is refused, and `advice` ends the error. If the numbers `are_large`, a text that may have marks
    between the thousands is refused too.

    >>> number_list("start_hours", "[0, 6; 12.5]", "Give hours.")
    [0.0, 6.0, 12.5]
    """
    words = re.findall(r"[^\s,;\[\]()]+", text)
    may_be_grouped = are_large and any(map(_GROUPED.fullmatch, words))
    if may_be_grouped or not all(map(_NUMBER.fullmatch, words)):
        raise refusal(name, text, advice)
    return [float(word) for word in words]


def own_start_hours(text: str) -> list[float]:
    """Return the hours in START_HOURS, in order. The list is empty if the user has given none."""
    hours = sorted(set(number_list("start_hours", text, GIVE_START_HOURS())))
    if len(hours) > MOST_START_HOURS:
        raise InputError(TOO_MANY_START_HOURS(len(hours), most=MOST_START_HOURS))
    return hours


def check_table(name: str, table: object, by_size: bool = False) -> None:
    """Refuse a table unless each row has a number that is not negative. With `by_size`, its keys are numbers too."""
    if not hasattr(table, "items"):
        raise refusal(name, table, GIVE_A_DICT())
    for key, value in table.items():
        if not _is_within(value, 0, math.inf) or (by_size and not _is_within(key, 0, math.inf)):
            raise InputError(ROW_REFUSED(parameter=name, row=f"{key!r}: {value!r}"))
