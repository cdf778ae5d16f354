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

MOST_START_HOURS = 200
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"\d+(\.\d*)?(e\+?\d\d?)?", re.IGNORECASE)
_GROUPED = re.compile(r"0\d.*|[1-9]\d{0,2}\.\d{3}")  # the 000 of 250,000, or 250.000 as some countries write it
_LONGEST_QUOTED = 40  # characters of a value in a message


@dataclass(frozen=True)
class Spec:
    kind: str  # number, integer, flag, choice, text or folder
    label: str
    help: str
    low: float = -math.inf
    high: float = math.inf
    options: tuple[str, ...] = ()
    is_list: bool = False  # a text of several values, with commas between them


def refusal(name: str, value: object, advice: str) -> InputError:
    text = repr(value)
    shortened = text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…"
    return InputError(f"{name.upper()} is {shortened}. {advice}")


def _is_within(value: Any, low: float, high: float) -> bool:
    try:
        return bool(math.isfinite(value) and low <= value <= high)
    except (TypeError, ValueError, OverflowError):
        return False


def _number(name: str, spec: Spec, value: Any) -> float:
    is_whole = spec.kind != "number"
    if not _is_within(value, spec.low, spec.high) or (is_whole and value != int(value)):
        span = f"from {spec.low:g} to {spec.high:g}" if spec.high < 2**30 else f"of at least {spec.low:g}"
        raise refusal(name, value, f"Set it to {'a whole number' if is_whole else 'a number'} {span}.")
    return int(value) if is_whole else float(value)


def _word(value: object) -> str | None:
    """A text or a number as text, so that 12.0 is "12". None for anything else."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Real) and _is_within(value, -math.inf, math.inf):
        return str(value).removesuffix(".0")
    return None


def as_flag(name: str, value: object) -> bool:
    """A flag from True or False, 1 or 0, or a word for them. None is false.

    >>> as_flag("shortcuts", "False"), as_flag("shortcuts", 1)
    (False, True)
    """
    word = "false" if value is None else str(value).strip().lower().removesuffix(".0")
    if word not in _FLAGS:
        raise refusal(name, value, "Set it to true or false.")
    return _FLAGS[word]


def joined(words: Iterable[str]) -> str:
    """The words with commas between them. One that holds a comma goes in double quotes."""
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(words)
    return text.getvalue()


def _text(name: str, spec: Spec, value: Any) -> str:
    if spec.kind == "folder":
        if not isinstance(value, (str, os.PathLike)):
            raise refusal(name, value, "Set it to the path of a folder.")
        return os.fspath(value)
    if (word := _word(value)) is not None:
        return word
    if spec.is_list and isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes)):
        words = [_word(member) for member in value]
        if None not in words:
            return joined(map(str, words))
    raise refusal(name, value, "Set it to a text, or to a list of values." if spec.is_list else "Set it to one text.")


def checked(name: str, spec: Spec, value: Any) -> float | str:
    """The value as its setting holds it. Raises InputError if the setting cannot take it."""
    if spec.kind == "flag":
        return as_flag(name, value)
    if spec.kind in ("text", "folder"):
        return "" if value is None or value is False else _text(name, spec, value)
    return _number(name, spec, value)


def id_list(text: str) -> list[str]:
    """The ids in a text, which has commas between them. One that holds a comma goes in double quotes."""
    return [
        name.strip() for row in csv.reader(text.splitlines(), skipinitialspace=True) for name in row if name.strip()
    ]


def number_list(name: str, text: str, advice: str, are_large: bool = False) -> list[float]:
    """The numbers in a setting's text, none of them negative. `advice` ends the error if it holds anything else.

    Where they `are_large`, a text that may have marks between the thousands is refused too.

    >>> number_list("start_hours", "[0, 6; 12.5]", "Give hours.")
    [0.0, 6.0, 12.5]
    """
    words = re.findall(r"[^\s,;\[\]()]+", text)
    may_be_grouped = are_large and any(map(_GROUPED.fullmatch, words))
    if may_be_grouped or not all(map(_NUMBER.fullmatch, words)):
        raise refusal(name, text, advice)
    return [float(word) for word in words]


def own_start_hours(text: str) -> list[float]:
    """The hours in START_HOURS, in order. The list is empty if the user has given none."""
    advice = "Give hours separated by commas, such as 0, 6, 12.5, or leave it empty."
    hours = sorted(set(number_list("start_hours", text, advice)))
    if len(hours) > MOST_START_HOURS:
        raise InputError(f"START_HOURS has {len(hours):,} hours. Give at most {MOST_START_HOURS}, or leave it empty.")
    return hours


def check_table(name: str, table: object, by_size: bool = False) -> None:
    """Refuse a table unless each row has a number that is not negative. With `by_size`, its keys are numbers too."""
    if not hasattr(table, "items"):
        raise refusal(name, table, "Give a dict with one entry for each row.")
    for key, value in table.items():
        if not _is_within(value, 0, math.inf) or (by_size and not _is_within(key, 0, math.inf)):
            raise InputError(f"{name} has the row {key!r}: {value!r}. Give numbers that are finite and not negative.")
