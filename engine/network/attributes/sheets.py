"""Find the table in a spreadsheet: its header below any titles, and the rows in it that hold no data."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from ...catalogue.messages.attributes import NOT_CSV
from ...errors import InputError
from ..operations import COLUMNS
from . import values, words
from .schemas import BREAK_DATE_FIELDS, BREAK_PIPE_FIELDS, EVENT_FIELDS, INPUTS

Cells = Sequence[object]
HEAD_ROWS = 60  # the header is among these
_DELIMITERS = ",;\t|"
_UNITS = {unit for of_quantity in values.SUFFIXES.values() for unit in of_quantity}
_UNIT_OR_TYPE = re.compile(r"m[23](?=[/)\]])|[(\[]m[23]|^1/\(?[a-z]|^(var)?char\(\d+\)|^(float|int)\d+$|^numeric\(.*")
_MOST_LABEL_ROWS = 3
TOTALS = ("total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt")


@cache
def _usual_names() -> frozenset[str]:
    specs = [(name, spec) for fields in INPUTS.values() for name, spec in fields.items()]
    names = [usual for name, spec in specs for usual in (name, *spec.others.split())]
    with_units = [usual + unit for usual in names for unit in ("mm", "m", "in", "ft", "km")]
    every = (*names, *with_units, *BREAK_DATE_FIELDS, *BREAK_PIPE_FIELDS, *EVENT_FIELDS, *COLUMNS, "shape_length")
    return frozenset(values.letters(name) for name in every if words.meaning(name, "status") == words.UNKNOWN)


def likeness(row: Cells, chosen: Collection[str] = ()) -> int:
    """Return a score for how much a row looks like a header. `chosen` are the fields that the user has named."""
    spelt = {values.letters(cell) for cell in row if isinstance(cell, str)} - {""}
    return len(spelt & _usual_names()) + 100 * len(spelt & set(map(values.letters, chosen)))


def _filled(row: Cells) -> list[str]:
    return [text for text in map(values.text, row) if text]


def _is_comment(row: Cells) -> bool:
    """Return whether a row is a comment. A row that starts with an id such as #12, and has other cells, is not."""
    filled = _filled(row)
    return bool(filled) and bool(
        re.match(r"(#+|//)(\s|$)" if len(filled) > 1 else r"#(?!N/A|[A-Z/0]+[!?])|//", filled[0])
    )


def header_row(rows: Sequence[Cells], chosen: Collection[str] = ()) -> int:
    """Return the index of the header row.

    Of the rows that are about as wide as the table, it is the one with the most field names that we know.
    """
    head = rows[:HEAD_ROWS]
    widths = [0 if _is_comment(row) else len(_filled(row)) for row in head]
    usual = sorted(filter(None, widths)) or [0]
    least = min(max(2, 0.6 * usual[len(usual) // 2]), usual[-1])

    def merit(place: int) -> tuple[bool, int, bool]:
        has_numbers = any(re.fullmatch(r"[\d.,/: -]+", text) for text in _filled(head[place]))
        known = likeness(head[place], chosen)
        return widths[place] >= least, 0 if has_numbers and known < 2 else known, not has_numbers

    return max(range(len(head)), key=merit, default=0)


def delimited_rows(text: str, chosen: Collection[str] = (), most: int | None = None) -> list[list[str]]:
    """Split the text of a CSV file into rows of cells.

    Excel's first line "sep=;" names the delimiter. Without it, the delimiter is the one that gives the best header.
    """
    named = re.match(r'"?sep=(.)"?[^\r\n]*\r?\n?', text, re.I)
    body = text[named.end() :] if named else text

    def rows(delimiter: str, count: int | None) -> list[list[str]]:
        source = body if count is None else body[: 1 << 18]
        try:
            return list(islice(csv.reader(io.StringIO(source, newline=None), delimiter=delimiter), count))
        except csv.Error as error:
            raise InputError(NOT_CSV(reason=error)) from None

    def merit(delimiter: str) -> tuple[int, int]:
        head = rows(delimiter, HEAD_ROWS)
        header = head[header_row(head, chosen)] if head else []
        return likeness(header, chosen), len(_filled(header))

    return rows(named[1] if named else max(_DELIMITERS, key=merit), most)


def names_of(header: Cells, width: int) -> list[str]:
    """Return a unique name for each column."""
    names: list[str] = []
    for place in range(width):
        name = " ".join(values.text(header[place]).split()) if place < len(header) else ""
        taken = name.lower() in map(str.lower, names)
        names.append(f"{name or 'field'}_{place + 1}" if taken or not name else name)
    return names


class Clutter(NamedTuple):
    rows: list[int]  # those that hold no data
    labels: list[int]  # of those, the ones that were taken for a second header or a row of units
    units: dict[str, str]  # by field


def _unit_in(cell: object) -> str:
    """Return the unit in a cell such as "mm", "[mm]" or "Diameter (mm)", or "" if there is none."""
    text = values.digits(values.text(cell)).lower()
    found = re.search(r"(?:^|[(\[]\s*|\sin\s|,\s)([^\s()\[\]]+)\s*[)\]]?$", text)
    return found[1] if found and found[1].rstrip(".") in _UNITS else ""


def is_unit_row(row: Cells) -> bool:
    return any(_unit_in(cell) for cell in row) and all(len(text.split()) == 1 for text in _filled(row))


def _has_digit(cell: object) -> bool:
    """Return whether a cell has a digit, apart from those in a unit or a type, such as m3, 1/km or varchar(20)."""
    return bool(re.search(r"\d", _UNIT_OR_TYPE.sub("", values.digits(values.text(cell)).lower())))


def _is_total(row: Cells) -> bool:
    filled = [text for text in _filled(row) if values.letters(text)]
    has_the_word = any(word in TOTALS for word in values.plain(filled[0]).split())
    return values.letters(filled[0]) in TOTALS or (has_the_word and len(filled) <= len(row) / 2)


def _is_label_row(row: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a row holds labels and no data.

    Such a row has words, and no digits, where the rows below have numbers, dates or numbered ids.
    """
    cells = []
    for place, cell in enumerate(row):
        column = [other[place] for other in below if not values.is_blank(other[place])]
        if column and sum(map(_has_digit, column)) >= 0.6 * len(column):
            cells.append(cell)
    return any(not values.is_blank(cell) or _unit_in(cell) for cell in cells) and not any(map(_has_digit, cells))


def clutter(names: Sequence[str], rows: Sequence[Cells], may_be: Sequence[bool]) -> Clutter:
    """Find the rows that hold no data: blanks, comments, totals, repeated headers, and labels under the header.

    Only the rows for which `may_be` is true are tested.
    """
    header = [values.letters(name) for name in names]

    def is_clutter(row: Cells) -> bool:
        is_header = len(row) > 1 and all(values.letters(values.text(cell)) == name for cell, name in zip(row, header))
        return is_header or not any(map(values.letters, _filled(row))) or _is_comment(row) or _is_total(row)

    found = {place for place, row in enumerate(rows) if may_be[place] and is_clutter(row)}
    for place in reversed(range(len(rows))):  # a footer is a sentence in one cell
        filled = _filled(rows[place])
        if place not in found and not (may_be[place] and len(names) > 1 == len(filled) and len(filled[0].split()) > 2):
            break
        found.add(place)
    first = list(islice((place for place in range(len(rows)) if place not in found), HEAD_ROWS))
    labels = []
    units = {}
    for number, place in enumerate(first[:_MOST_LABEL_ROWS]):
        if not may_be[place] or not _is_label_row(rows[place], [rows[later] for later in first[number + 1 :]]):
            break
        labels.append(place)
        units.update({name: unit for name, cell in zip(names, rows[place]) if (unit := _unit_in(cell))})
    return Clutter(sorted({*found, *labels}), labels, units)
