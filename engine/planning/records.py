"""Read a register of pipes and its break records, and put each break on its pipe."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from ..arrays import Floats, Indices, Mask, Shapes, Texts, filled, sums
from ..errors import InputError, listed
from ..network import units
from ..network.geometry import crs_of, middles, shapes, single_lines, within
from ..network.ground import Ground
from ..network.layers import values
from ..network.layers.attributes import Reading, Table, check_size, find_field, mapped, with_chosen_fields
from ..network.layers.schemas import INPUTS

_DATE_FIELDS = ("date", "break_date", "incident_date", "detection_date", "failure_date", "repair_date", "year")
_PIPE_FIELDS = ("pipe_id", "pipeid", "pipe", "asset_id", "assetid", "arc_id", "main_id")


def _column(frame: pd.DataFrame, chosen: str, usual: tuple[str, ...], parameter: str) -> str | None:
    if chosen and not find_field(frame, chosen):
        raise InputError(
            f"{parameter}: layer '{frame.attrs.get('name', 'breaks')}' has no field '{chosen}'. Its fields are "
            f"{listed(frame.columns, 20)}."
        )
    return next(filter(None, (find_field(frame, name) for name in ((chosen,) if chosen else usual))), None)


def _year_or_nan(value: object) -> float:
    try:
        return values.year(value)
    except ValueError:
        return np.nan


@dataclass(frozen=True)
class Mains:
    """The pipes as a register: lines, or a plain table."""

    table: Table
    geometry: Shapes  # over the pipe features
    ground: Ground
    km: Floats  # over the pipe features; 0 for a row that plays no part


@dataclass(frozen=True)
class Records:
    """Each array is over the break records."""

    pipe: Indices  # the pipe feature, or -1
    year: Floats
    day: Floats  # how far into its year, from 0 to 1; NaN where not known
    pipe_text: Texts  # the pipe's id and the date, as they were typed
    date_text: Texts


def _stored_length(table: Table) -> Floats | None:
    """The length that a GIS has left in an exported table."""
    field = _column(table.frame, "", ("shape__length", "shape_length", "length"), "")
    if field is None:
        return None
    unit = table.reading.length_unit()
    if unit is None:
        table.reading.progress.warn(
            f"Layer '{table.name}' has no lines, so its field '{field}' is taken as the length in metres. Set "
            "LENGTH_UNIT if it is not."
        )
    return table.numbers(field, INPUTS["pipes"]["length_m"]._replace(unit=units.METRES[unit or "m"]))


def _kilometres(table: Table, geometry: Shapes, ground: Ground) -> Floats:
    lines, row = single_lines(geometry)
    measured = sums(row, ground.lengths(lines), len(table))
    given = filled(table["length"], np.where(measured > 0, measured, np.nan))
    length = _stored_length(table) if np.isnan(given).all() else given
    if length is None or np.isnan(length).all():
        raise InputError(f"Layer '{table.name}' has neither lines nor a field 'length_m'. Add the lengths.")
    # A spreadsheet's blank lines and totals would count as pipes that never break.
    words = np.array([values.plain(name).strip("-=:") for name in table["id"]])
    is_total = np.isin(words, ("total", "sum", "grand total"))
    is_blank = (words == "") & ("id" in table.found)
    idle = ((is_total | is_blank) & (measured == 0)) | np.isnan(length)
    if idle.any():
        table.reading.progress.warn(
            f"{idle.sum()} rows have no length, or no line and no id of a pipe. They play no part in the fit."
        )
    return np.where(idle, 0, length) / 1000


def read_mains(pipes: pd.DataFrame, id_field: str, reading: Reading) -> Mains:
    frame = with_chosen_fields(pipes, {"id": id_field})
    reading.recognise(frame)
    table = Table("pipes", frame, reading, only=("id", "length_m", "diam_mm", "material", "year"))
    if not len(table):
        raise InputError(f"Layer '{table.name}' has no pipes. Check its filter and selection.")
    geometry = shapes(frame, None)
    ground = Ground(crs_of(frame), geometry)
    return Mains(table, geometry, ground, _kilometres(table, geometry, ground))


def _by_id(ids: Texts, names: Texts) -> tuple[Indices, Mask]:
    """The first pipe of each name, in the same case if there is one, or -1; and the records that name none."""
    last_first = [(row, name) for row, name in reversed(list(enumerate(ids))) if name]
    rows = {**{name.casefold(): row for row, name in last_first}, **{name: row for row, name in last_first}}
    cleaned = [name if name in rows else name.removesuffix(".0") for name in names]
    pipe = np.array([rows.get(name, rows.get(name.casefold(), -1)) for name in cleaned], int)
    return pipe, np.array([not name for name in cleaned], bool)


def _match(mains: Mains, breaks: pd.DataFrame, names: Texts, has_ids: bool, reach: float) -> Indices:
    """Each record's pipe, or -1: by id where it has one, else the nearest within reach."""
    pipe, by_place = _by_id(mains.table["id"], names)
    points = middles(shapes(breaks, crs_of(mains.table.frame)))
    points[~by_place] = None
    if not has_ids and (shapely.is_missing(points).all() or shapely.is_missing(mains.geometry).all()):
        raise InputError(
            "The breaks cannot be placed on pipes by geometry. Set BREAK_PIPE_FIELD and PIPE_ID_FIELD to join them "
            "by id."
        )
    tree = shapely.STRtree(mains.ground.stretched(mains.geometry))
    record, near, _ = within(tree, mains.ground.stretched(points), reach)
    record, nearest = np.unique(record, return_index=True)
    pipe[record] = near[nearest]
    return pipe


def read_records(breaks: pd.DataFrame, mains: Mains, pipe_field: str, date_field: str) -> Records:
    """A field that is not named is looked for under its usual names."""
    table = mains.table
    reach = table.reading.settings.break_snap_m
    check_size(breaks.attrs.get("name", "breaks"), len(breaks))
    dated_by = _column(breaks, date_field, _DATE_FIELDS, "BREAK_DATE_FIELD")
    joined_by = _column(breaks, pipe_field, _PIPE_FIELDS, "BREAK_PIPE_FIELD")
    if dated_by is None:
        raise InputError(
            f"The breaks have no field named like a date. Set BREAK_DATE_FIELD to one of {listed(breaks.columns, 20)}."
        )
    if joined_by and "id" not in table.found:
        raise InputError(
            f"Layer '{table.name}' has no field 'id' for the breaks' field '{joined_by}' to join. Set PIPE_ID_FIELD."
        )
    by_id = f"by '{joined_by}', or where that is empty " if joined_by else ""
    table.reading.progress.note(
        f"Breaks are dated by '{dated_by}', and placed {by_id}on the nearest pipe within {reach:g} m."
    )
    dates = breaks[dated_by]
    names = np.array(mapped(breaks[joined_by], values.text) if joined_by else [""] * len(breaks), object)
    return Records(
        pipe=_match(mains, breaks, names, bool(joined_by), reach),
        year=np.array(mapped(dates, _year_or_nan), float),
        day=np.array(values.days_of_year(dates), float),
        pipe_text=names,
        date_text=np.array([values.text(date) for date in dates], object),
    )
