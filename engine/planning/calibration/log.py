"""Read a utility's log of interruptions."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask, filled
from ...catalogue.kinds import CANCELLED, DUPLICATE, OTHER_REPAIR, SERVICE_BREAK
from ...catalogue.messages.planning.calibration import (
    AS_DIAMETER,
    AS_FIELD,
    LOG_FIELDS,
    LOG_HAS_NO_HOURS,
    LOG_IS_EMPTY,
    LOG_VALUES_UNREAD,
    NO_PIPE_BREAKS,
    PLANNED_LEFT_OUT,
)
from ...catalogue.settings.reading import DIAMETER_UNITS
from ...errors import InputError
from ...network.attributes import values
from ...network.attributes.cells import Cells
from ...network.attributes.codes import codes_of
from ...network.attributes.reading import Reading
from ...network.attributes.schemas import BREAK_PIPE_FIELDS
from ...network.attributes.table import check_size
from ...network.model import PIPE, Network
from ..rates.records import chosen_field, record_kinds
from .amounts import HOURS_IN, hours_between, read_counts, read_hours

# For each quantity, patterns for the words of its field's name. An earlier pattern has priority, and a field that one
# quantity has taken is not offered to the later ones.
_WORDS = {
    "hours": (
        r"^(hours|duration)$",
        r"^(?!.*\b(customers?|property|start|end)\b).*\b(hours?|hrs|duration|minutes|mins?|dauer|duree)\b",
    ),
    "customers": (
        r"^customers$",
        r"^(?!.*\b(hours?|minutes|id|name|type)\b).*\b(customers?|units|properties|connections|households|affected|impacted)\b",
    ),
    "end": (r"\b(end|ended|restored|restoration|finish|finished|until)\b", r"\b(water|time) on\b|^(to|on)$"),
    "start": (r"\b(start|started|begin|began)\b", r"\b(water|time|shut) off\b|^(from|off)$"),
    "date": (r"^date$", r"^(?!.*\b(laid|install\w*)\b).*\b(date|datum|day|year)\b"),
    "diameter": (r"\b(diam\w*|dn|size|bore)\b",),
    "pipe": tuple(f"^{name.replace('_', ' ?')}$" for name in BREAK_PIPE_FIELDS),
}
_OF_KINDS = r"\b(status|state|type|kind|category)\b"
_PLANNED = re.compile(r"(planned|scheduled)\b")
_LARGEST_IN_METRES = 3
_LARGEST_IN_INCHES = 24  # as the median of a log


@dataclass(frozen=True)
class Log:
    """The pipe breaks in a log. Each array is over those, and NaN stands for a value that is not known."""

    year: Floats
    day: Floats  # how far into its year, from 0 to 1
    hours: Floats  # (2, records): the lowest and the highest value
    customers: Floats  # the same
    diameter: Floats  # in metres
    is_service: Mask

    @property
    def had_no_shut_off(self) -> Mask:
        return (self.hours[1] == 0) | (self.customers[1] == 0)


def _words(field: object) -> str:
    return " ".join(re.findall(r"[a-z]+", values.plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(field)))))


def _find_fields(records: pd.DataFrame, chosen: Mapping[str, str]) -> dict[str, str]:
    """Return the field of each quantity that the log has. `chosen` are those that the user has named."""
    named = {name: chosen_field(records, field, (), f"{name.upper()}_FIELD") for name, field in chosen.items()}
    found = {name: field for name, field in named.items() if field}
    for name, patterns in _WORDS.items():
        free = [field for field in records.columns if field not in found.values() and records[field].notna().any()]
        matches = [field for pattern in patterns for field in free if re.search(pattern, _words(field))]
        if matches and name not in found:
            found[name] = matches[0]
    return found


def _stated_diameters(column: pd.Series, reading: Reading) -> tuple[Floats, str]:
    """Return the diameters in metres, and the unit of the bare numbers. Their size counts before the header."""

    def parsed(value: object) -> tuple[float, float]:
        try:
            return values.number(value, "diameter")
        except ValueError:
            return np.nan, np.nan

    size, factor = np.array([parsed(value) for value in column], float).T
    size[size <= 0] = np.nan
    bare = size[np.isnan(factor) & ~np.isnan(size)]
    median = np.median(bare) if len(bare) else np.inf
    unit = "m" if median < _LARGEST_IN_METRES else "in" if median <= _LARGEST_IN_INCHES else "mm"
    if "cm" in _words(column.name).split() and unit == "in":
        unit = "cm"
    if reading.settings.diameter_unit:
        unit = DIAMETER_UNITS[reading.settings.diameter_unit - 1]
    return size * filled(factor, values.unit_factor(unit, "diameter") or np.nan), unit


def _diameters_of_pipes(cells: Cells, network: Network) -> Floats:
    assets = network.assets
    links = assets.links.take((assets.links.kind == PIPE) & (assets.links.row >= 0))
    by_id = dict(zip(assets.ids["pipes"][links.row], links.diameter))
    return np.array([by_id.get(name, np.nan) for name in values.as_spelt(cells.texts(), assets.ids["pipes"])], float)


def read_log(records: pd.DataFrame, network: Network | None, chosen: Mapping[str, str], reading: Reading) -> Log:
    """Read the log, and leave out the records that are no pipe breaks. `chosen` has the user's fields by quantity."""
    title = records.attrs.get("name", "records")
    check_size(title, len(records))
    if not len(records):
        raise InputError(LOG_IS_EMPTY(layer=title))
    fields = _find_fields(records, chosen)
    unknown = np.full(len(records), np.nan)

    def cells(field: str) -> Cells:
        codes = codes_of(records, "records", field, reading.settings)
        return Cells(records[field], np.ones(len(records), bool), "records", title, "Record {}".format, reading, codes)

    def note_unread(field: str, read: Floats) -> None:
        is_unread = np.isnan(read) & ~np.array([values.is_blank(value) for value in records[field]], bool)
        if is_unread.any():
            cells(field).tell(LOG_VALUES_UNREAD, is_unread, examples=cells(field).examples(is_unread))

    if "hours" in fields:
        units = [HOURS_IN[word] for word in _words(fields["hours"]).split() if word in HOURS_IN]
        hours = read_hours(records[fields["hours"]].tolist(), units[-1] if units else 1.0)
        note_unread(fields["hours"], hours[0])
    elif {"start", "end"} <= set(fields):
        hours = np.tile(hours_between(records[fields["start"]].tolist(), records[fields["end"]].tolist()), (2, 1))
        note_unread(fields["end"], hours[0])
    else:
        raise InputError(LOG_HAS_NO_HOURS(layer=title, fields=records.columns))
    customers = np.tile(unknown, (2, 1))
    if "customers" in fields:
        customers = read_counts(records[fields["customers"]].tolist())
        note_unread(fields["customers"], customers[0])
    year = day = diameter = unknown
    if dated_by := fields.get("date") or fields.get("start"):
        year, day, *_ = cells(dated_by).dates()
    readings = [AS_FIELD(field=field, quantity=name) for name, field in fields.items() if name != "diameter"]
    if "diameter" in fields:
        diameter, unit = _stated_diameters(records[fields["diameter"]], reading)
        readings.append(AS_DIAMETER(field=fields["diameter"], unit=unit))
    if "pipe" in fields and network is not None:
        diameter = filled(diameter, _diameters_of_pipes(cells(fields["pipe"]), network))
    reading.progress.tell(LOG_FIELDS(layer=title, fields=readings))

    of_kinds = [field for field in records.columns if re.search(_OF_KINDS, _words(field))]
    kind = record_kinds(records, cells, reading.settings, "records", of_kinds)
    is_planned = np.zeros(len(records), bool)
    for field in of_kinds:
        is_planned |= np.array([bool(_PLANNED.match(values.plain(text))) for text in cells(field).shown()], bool)
    is_other = np.isin(kind, (CANCELLED, DUPLICATE, OTHER_REPAIR)) & ~is_planned
    for message, which in ((NO_PIPE_BREAKS, is_other), (PLANNED_LEFT_OUT, is_planned)):
        if which.any():
            reading.progress.tell(message(which.sum(), features={"records": np.flatnonzero(which)}))
    kept = ~is_other & ~is_planned
    year = np.where(year > 1900, year, np.nan)  # a database writes 1900 for "none"
    return Log(year[kept], day[kept], hours[:, kept], customers[:, kept], diameter[kept], kind[kept] == SERVICE_BREAK)
