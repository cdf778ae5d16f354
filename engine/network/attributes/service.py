"""Decide which features are in service, by one rule for every layer."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask, Texts, filled
from ...catalogue.messages.attributes import RETIRED_BUT_ACTIVE, UNREAD_STATE, UNREADABLE_RETIREMENT
from . import values, words
from .cells import Cells
from .dates import today
from .schemas import LIFECYCLE_FIELDS, VAGUE_FIELDS

_SOUNDS_LIKE_A_STATE = re.compile("stat|life|cycle|servi|posi|oper|activ|aband|retir|usage|phase|stage|cond")
_NEVER_CLOSED = ("reservoirs", "tanks", "customers")  # a closed one neither gives nor takes water
Fields = Callable[[str], "list[tuple[str, Cells]]"]  # for one of our fields, the user's: its usual name and its values


class Service(NamedTuple):
    """The service status of a layer's features. Each array is over the features."""

    live: Mask
    status: Texts  # open, closed, cv, active, out, or ""
    retired: Floats  # the year, with its fraction, in which one went out of service; NaN if that is not known
    fields: list[str]  # those that leave any feature out


def _status(name: str, cells: Cells) -> Texts:
    if name in VAGUE_FIELDS and np.isin(cells.meanings("lifecycle"), ("", words.UNKNOWN)).all():
        return np.full(len(cells.column), "", object)
    return cells.states("lifecycle" if name in (*LIFECYCLE_FIELDS, *VAGUE_FIELDS) else "status")


def _retirement(cells: Cells) -> tuple[Mask, Floats]:
    """Return which features a field marks as retired, and since when. The field holds dates, or yes and no."""
    answer = cells.meanings("retirement")
    holds_dates = re.search("dat|year|_on", str(cells.column.name).lower())
    if set(cells.texts()) - {""} == {"0", "-1"} and not holds_dates:  # Access's no and yes
        answer = cells.meanings("flag")
    is_answer = np.isin(answer, ("yes", "no"))
    dates = replace(cells, column=cells.column.astype(object).where(~is_answer, None)).dates()
    if dates.unreadable.any():
        cells.tell(UNREADABLE_RETIREMENT, dates.unreadable, examples=dict.fromkeys(cells.texts()[dates.unreadable]))
    time = dates.year + np.nan_to_num(dates.day)
    means_never = (time <= 1901) | ((dates.year == 1970) & (dates.day == 0))  # a database's defaults
    is_past = (time <= today()) & ~means_never
    return (answer == "yes") | is_past, np.where(is_past, dates.year + filled(dates.day, 0.5), np.nan)


def warn_of_unread_state(cells: Cells) -> None:
    """Warn if a field that Mainstay does not read seems to say that features are closed or out of service.

    The field may be about something else, such as an inspection, so its values are not used.
    """
    if _SOUNDS_LIKE_A_STATE.search(values.letters(str(cells.column.name))):
        found = np.isin(cells.meanings("lifecycle"), ("out", "closed")) & cells.counts
        if found.any():
            cells.tell(UNREAD_STATE, found, example=cells.shown()[found][0])


def read_service(layer: str, size: int, fields: Fields) -> Service:
    """Read which features are in service.

    A feature is out if any field says so. But a date of retirement is ignored if another field calls the feature
    active.
    """
    status = np.full(size, "", object)
    is_active = np.zeros(size, bool)
    out_by: dict[str, Mask] = {}
    for name, cells in fields("status"):
        found = _status(name, cells)
        status = np.where(((status == "") | (status == "active")) & (found != ""), found, status)
        is_active |= found == "active"
        out_by[cells.column.name] = (found == "out") | ((found == "closed") & (layer in _NEVER_CLOSED))
    for name, cells in fields("in_service"):
        if name != "state" or cells.reading.schema.name == "Giswater":  # its 0 is obsolete, and its 2 planned
            found = cells.states("service")
            is_active |= (found == "yes") & (name != "enabled")  # Esri's ENABLED is 1 by default
            out_by[cells.column.name] = found == "no"
    retired = np.full(size, np.nan)
    for name, cells in fields("retired"):
        if name != "enddate" or cells.reading.schema.name == "Giswater":
            is_retired, since = _retirement(cells)
            out_by[cells.column.name] = is_retired & (np.isnan(since) | ~is_active)
            retired = filled(retired, since)
            overruled = is_retired & ~out_by[cells.column.name]
            if overruled.any():
                cells.tell(RETIRED_BUT_ACTIVE, overruled)
    live = ~np.any([np.zeros(size, bool), *out_by.values()], axis=0)
    leaving_out = [field for field, out in out_by.items() if out.any()]
    return Service(live, np.where(live, status, "out"), np.where(live, np.nan, retired), leaving_out)
