"""The assumptions file: a CSV table with the columns parameter, value and source."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import cast

import pandas as pd

from ..catalogue.messages.assumptions import (
    ASSUMPTION_IS_EMPTY,
    ASSUMPTION_REFUSED,
    ASSUMPTION_REPEATED,
    ASSUMPTIONS_ARE_NEWER,
    ASSUMPTIONS_ARE_NO_CSV,
    ASSUMPTIONS_LACK_COLUMNS,
    ASSUMPTIONS_UNREADABLE,
    DID_YOU_MEAN,
    FROM_THE_FILE,
    NO_ASSUMPTIONS,
    NO_SUCH_ASSUMPTION,
    THESE_ARE_KNOWN,
    TOO_MANY_CELLS,
)
from ..catalogue.presets import ASSUMPTIONS, Assumption, Value
from ..catalogue.settings.values import checked
from ..errors import InputError
from ..network.attributes import values
from ..network.attributes.sheets import delimited_rows
from ..network.encoding import decode
from ..settings import DEFAULTS, SPECS

FORMAT = 1
COLUMNS = ("parameter", "value", "source")
_FORMAT_ROW = "format"
_BY_LETTERS = {values.letters(text): name for name in ASSUMPTIONS for text in (name, SPECS[name].label)}
_PAIR = re.compile(r"[\w ]+:\s*[\d.,]+")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?P<mark>[.,'’\s])\d{3}((?P=mark)\d{3})*(?P<cents>(?!(?P=mark))[.,]\d+)?")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def _cell(text: str) -> str:
    """Return a cell's text, without the apostrophe or the ="…" that keeps it text in a spreadsheet."""
    return re.sub(r'^="(.*)"$', r"\1", text.strip()).removeprefix("'").strip()


def _is_rest_of(value: str, source: str) -> bool:
    """Return whether the source looks like the decimals or the thousands of the value."""
    return source.isdigit() and (value == "0" or (value.isdigit() and len(value) <= len(source) == 3))


def _rows(path: Path) -> Iterator[tuple[int, str, str, str]]:
    """Yield the number, the parameter, the value and the source of each row below the header."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(ASSUMPTIONS_UNREADABLE(file=str(path), reason=error.strerror)) from None
    if data.startswith(_WORKBOOK_MARKS):
        raise InputError(ASSUMPTIONS_ARE_NO_CSV(file=path.name))
    rows = [[_cell(text) for text in row] for row in delimited_rows(decode(data)[0], COLUMNS)]
    names = [[values.letters(text) for text in row] for row in rows]
    header = next((place for place, row in enumerate(names) if {"parameter", "value"} <= set(row)), None)
    if header is None:
        raise InputError(ASSUMPTIONS_LACK_COLUMNS(file=path.name))
    for number, row in enumerate(rows[header + 1 :], header + 2):
        cells = dict(zip(names[header], row))
        name, value, source = (cells.get(column, "") for column in COLUMNS)
        if not (name or value) or name.startswith(("#", "//")):
            continue
        # A comma outside quotes would cut a table or a decimal number short, and push its rest into the next cells.
        is_cut = _PAIR.fullmatch(source) if ":" in value else _is_rest_of(value, source)
        if is_cut or (any(row[len(names[header]) :]) and source[:1].isdigit()):
            raise InputError(ASSUMPTION_REFUSED(file=path.name, row=number, name=name, complaint=TOO_MANY_CELLS()))
        yield number, name, value, source


def _setting_named(text: str) -> str:
    letters = values.letters(text)
    if letters in _BY_LETTERS:
        return _BY_LETTERS[letters]
    near = [_BY_LETTERS[other].upper() for other in difflib.get_close_matches(letters, _BY_LETTERS, 1)]
    known = ", ".join(name.upper() for name in ASSUMPTIONS)
    raise InputError(NO_SUCH_ASSUMPTION(advice=DID_YOU_MEAN(name=near[0]) if near else THESE_ARE_KNOWN(names=known)))


def _number(text: str, is_share: bool) -> float | str:
    """Return the number in a cell, or the text itself if there is none. A share may be a percentage."""
    is_percentage = is_share and text.endswith("%")
    typed = values.digits(text.removesuffix("%") if is_percentage else text).strip()
    try:
        return float(typed.replace(",", ".")) / (100 if is_percentage else 1)
    except ValueError:
        return text


def _without_thousands(text: str) -> str:
    """Return a sum of money without the marks between its thousands.

    Money is not written with three decimals, so "5.000" means five thousand.
    """
    found = _THOUSANDS.fullmatch(text)
    return text.replace(found["mark"], "") if found else text


def value_of(name: str, text: str) -> Value:
    """Return the value of an assumption from the text of a cell. Raise an InputError if the setting cannot take it.

    >>> value_of("repair_spread", "0,5"), value_of("shut_off_share", "80 %"), value_of("backfeed_h", "")
    (0.5, 0.8, None)
    >>> value_of("budget", "1.500.000"), value_of("repair_cost", "5,000.50")
    (1500000.0, 5000.5)
    """
    spec = SPECS[name]
    if not text and DEFAULTS[name] in (None, ""):
        return DEFAULTS[name]
    if not text:
        raise InputError(ASSUMPTION_IS_EMPTY())
    if spec.kind == "text":
        return str(checked(name, spec, text))
    if spec.label.endswith("(money)"):
        text = _without_thousands(text)
    if "(%" in spec.label:
        text = text.removesuffix("%")
    number = _number(text, is_share=spec.high == 1)
    return cast(float, checked(name, spec, number))


def read_assumptions(path: str | os.PathLike[str]) -> list[Assumption]:
    """Read an assumptions file, in any encoding and with any usual delimiter. An error names the row."""
    path = Path(path)
    rows = list(_rows(path))
    if any(values.letters(name) == _FORMAT_ROW and _number(text, False) != FORMAT for _, name, text, _ in rows):
        raise InputError(ASSUMPTIONS_ARE_NEWER(file=path.name))
    found: dict[str, Assumption] = {}
    for number, parameter, text, source in rows:
        if values.letters(parameter) == _FORMAT_ROW:
            continue
        try:
            name = _setting_named(parameter)
            value = value_of(name, text)
            if name in found and found[name].value != value:
                raise InputError(ASSUMPTION_REPEATED())
        except InputError as error:
            raise InputError(ASSUMPTION_REFUSED(file=path.name, row=number, name=parameter, complaint=error)) from None
        found[name] = Assumption(name, value, source or FROM_THE_FILE(file=path.name), is_own=True)
    if not found:
        raise InputError(NO_ASSUMPTIONS(file=path.name))
    return list(found.values())


def text_of(value: Value) -> str:
    """Return the text of an assumption's value, from which `value_of` gives the value again."""
    return "" if value is None else value if isinstance(value, str) else f"{value:.10g}"


def as_table(assumptions: Iterable[Assumption]) -> pd.DataFrame:
    """Return the rows of an assumptions file. `write_csv` saves them."""
    rows = [(name.upper(), text_of(value), source) for name, value, source, _ in assumptions]
    return pd.DataFrame([(_FORMAT_ROW, str(FORMAT), "The version of this file's format"), *rows], columns=COLUMNS)
