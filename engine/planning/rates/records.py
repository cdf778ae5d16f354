"""Read break records: the date of each, and what it says of its pipe."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Shapes, Texts
from ...catalogue.kinds import CANCELLED, DUPLICATE, RECORD_KINDS
from ...catalogue.messages.attributes import NO_SUCH_FIELD
from ...catalogue.messages.planning.rates import (
    BREAK_IDS_UNUSED,
    BREAKS_NOT_PLACED,
    DATED_BY_YEAR,
    ID_FIELD_BY_BREAKS,
    MATCHED_BY_ID,
    MATCHED_BY_POSITION,
    NO_DATE_FIELD,
    NO_ID_TO_JOIN,
    NO_RECORDS,
)
from ...catalogue.settings.reading import ReadingSettings
from ...errors import InputError
from ...network.attributes import values
from ...network.attributes.cells import Cells
from ...network.attributes.codes import codes_of, own_meanings
from ...network.attributes.kind_fields import read_kinds
from ...network.attributes.names import find_field, id_like
from ...network.attributes.schemas import BREAK_DATE_FIELDS, BREAK_KIND_FIELDS, BREAK_PIPE_FIELDS
from ...network.attributes.table import Table, check_size
from ...network.geometry import crs_of, middles, shapes, within
from .mains import Mains

_SAME_PLACE_M = 100  # a record that lies this near to the pipe of its id agrees with that id
_LEAST_AGREEING = 0.1  # of the records that lie on any pipe
_FLAGS = {CANCELLED: ("cancelled", "canceled", "is_cancelled"), DUPLICATE: ("duplicate", "is_duplicate")}


@dataclass(frozen=True)
class Records:
    """The break records. Each array is over the records."""

    name: Texts  # its pipe's id, as the pipes spell it if any has it; "" if it names none
    point: Shapes  # in metres; None if it has no place
    year: Floats
    day: Floats  # how far into its year, from 0 to 1; NaN where not known
    pipe_text: Texts  # the pipe's id and the date, as they were typed
    date_text: Texts
    kind: Texts  # one of RECORD_KINDS, or ""
    reach_m: float  # how far a record that names no pipe may lie from its pipe


def chosen_field(frame: pd.DataFrame, chosen: str, usual: tuple[str, ...], parameter: str) -> str | None:
    """Return the field that the user has `chosen`, which must exist, or else one with a `usual` name."""
    if chosen and not find_field(frame, chosen):
        layer = frame.attrs.get("name", "breaks")
        raise InputError(f"{parameter}: {NO_SUCH_FIELD(layer=layer, field=chosen, fields=frame.columns)}")
    return next(filter(None, (find_field(frame, name) for name in ((chosen,) if chosen else usual))), None)


def _choose_id(table: Table, names: Texts, joined_by: str) -> None:
    """Use as the pipes' id the field whose values the most records name."""
    fields = list(dict.fromkeys([*(candidate.field for candidate in table.candidates("id")), *id_like(table.frame)]))
    named = pd.Series(names[names != ""])

    def merit(field: str) -> tuple[int, bool, bool]:
        ids = table.cells(field).texts()
        matches = pd.Series(values.as_spelt(named.to_numpy(), ids)).isin(set(ids)).sum()
        return matches, values.letters(field) == values.letters(joined_by), field == table.found.get("id")

    merits = {field: merit(field) for field in fields}
    best = max(fields, key=merits.__getitem__, default=None)
    if best and best != table.found.get("id") and merits[best][0] > len(named) / 2:
        table.take_id_from(best)
        table.reading.progress.tell(ID_FIELD_BY_BREAKS(layer=table.name, field=best, breaks_field=joined_by))


def _names(cells: Cells, table: Table, can_be_placed: bool) -> Texts:
    """Return the pipe id that each record names. A placeholder becomes "", unless exactly one pipe has it as its id."""
    typed = cells.texts()
    if not table.chosen("id"):
        _choose_id(table, typed, cells.column.name)
    if "id" not in table.found and not can_be_placed:
        raise InputError(NO_ID_TO_JOIN(layer=table.name, field=cells.column.name))
    names = values.as_spelt(typed, table["id"])
    bearers = pd.Series(table["id"]).value_counts()
    blanks = [name for name in set(names) if values.is_no_id(name) and bearers.get(name) != 1]
    missing = np.isin(names, blanks)
    cells.note_placeholders(missing)
    return np.where(missing, "", names)


def _are_foreign(names: Texts, points: Shapes, mains: Mains, reach_m: float) -> bool:
    """Return whether the records' ids are those of another system, while their positions lie on the pipes.

    A few such ids may agree by chance, but then with a pipe that lies elsewhere.
    """
    named = np.flatnonzero((names != "") & ~shapely.is_missing(points))
    lines = mains.ground.stretched(mains.geometry)
    record, pipe, gap = within(shapely.STRtree(lines), points[named], max(reach_m, _SAME_PLACE_M))
    agreeing = len(set(record[names[named][record] == mains.table["id"][pipe]]))
    return agreeing < _LEAST_AGREEING * len(set(record[gap <= reach_m]))


def record_kinds(
    breaks: pd.DataFrame, cells: Callable[[str], Cells], settings: ReadingSettings, layer: str, more: Sequence[str] = ()
) -> Texts:
    """Return what each record is, from its status, its type, a flag such as "cancelled", or any `more` fields."""
    explained = [field for field in own_meanings(breaks, layer, settings) if field in breaks]
    usual = filter(None, (find_field(breaks, name) for name in BREAK_KIND_FIELDS))
    fields = dict.fromkeys([*usual, *more, *explained])
    found = [read_kinds(cells(field), "record_kind") for field in fields]
    for kind, names in _FLAGS.items():
        flags = filter(None, (find_field(breaks, name) for name in names))
        found += [np.where(cells(field).meanings("flag") == "yes", kind, "") for field in flags]
    kinds = np.full(len(breaks), "", object)
    for kind in RECORD_KINDS:  # the later ones override the earlier
        for of_field in found:
            kinds[of_field == kind] = kind
    return kinds


def read_records(breaks: pd.DataFrame, mains: Mains, pipe_field: str, date_field: str, reach_m: float) -> Records:
    """Read the break records. A field that the user has not named is looked for under its usual names."""
    reading = mains.table.reading
    title = breaks.attrs.get("name", "breaks")
    check_size(title, len(breaks))
    if not len(breaks):
        raise InputError(NO_RECORDS(layer=title))
    dated_by = chosen_field(breaks, date_field, BREAK_DATE_FIELDS, "BREAK_DATE_FIELD")
    joined_by = chosen_field(breaks, pipe_field, BREAK_PIPE_FIELDS, "BREAK_PIPE_FIELD")
    if dated_by is None:
        raise InputError(NO_DATE_FIELD(fields=breaks.columns))
    like_dates = [field for field in breaks.columns if "dat" in str(field).lower()]
    if not date_field and values.letters(dated_by) == "year" and like_dates:
        reading.progress.tell(DATED_BY_YEAR(field=dated_by, other=like_dates[0]))
    points = mains.ground.stretched(middles(shapes(breaks, crs_of(mains.table.frame))))
    can_be_placed = not (shapely.is_missing(points).all() or shapely.is_missing(mains.geometry).all())
    if not joined_by and not can_be_placed:
        raise InputError(BREAKS_NOT_PLACED())

    def cells(field: str) -> Cells:
        codes = codes_of(breaks, "breaks", field, reading.settings)
        return Cells(breaks[field], np.ones(len(breaks), bool), "breaks", title, "Record {}".format, reading, codes)

    dates = cells(dated_by).dates()
    no_names = np.full(len(breaks), "", object)
    names = _names(cells(joined_by), mains.table, can_be_placed) if joined_by else no_names
    if can_be_placed and _are_foreign(names, points, mains, reach_m):
        reading.progress.tell(BREAK_IDS_UNUSED(field=joined_by, layer=mains.table.name))
        names = no_names
    message = MATCHED_BY_ID if any(names) or not can_be_placed else MATCHED_BY_POSITION
    reading.progress.tell(message(date_field=dated_by, pipe_field=joined_by, reach=reach_m))
    return Records(
        name=names,
        point=points,
        year=np.where(dates.year > 1900, dates.year, np.nan),  # a database writes 1900 for "none"
        day=dates.day,
        pipe_text=cells(joined_by).texts() if joined_by else no_names,
        date_text=cells(dated_by).texts(),
        kind=record_kinds(breaks, cells, reading.settings, "breaks"),
        reach_m=reach_m,
    )
