"""Read a table of events, and give the figures by which events are compared."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...catalogue.messages.events import (
    EVENT_FIELDS_UNUSED,
    EVENT_FORMULA_FAILED,
    EVENT_NEEDS_FLAG,
    EVENT_NEEDS_NUMBER,
    NO_EVENT_FIELDS,
    NO_EVENTS,
    POWER_CUT_WITHOUT_POLYGON,
)
from ...catalogue.outputs import OUTPUTS
from ...catalogue.scales import LOW
from ...errors import InputError
from ...network.attributes import values, words
from ...network.attributes.names import find_field
from ...network.attributes.schemas import EVENT_FIELDS
from ...network.geometry import crs_of, shapes
from ...network.units import LITRE
from ...progress import Progress
from ...settings import SPECS, Settings, SettingValue, settle

COLUMNS = OUTPUTS["events"].columns.split()
_HOURS = re.compile(r"(?<=\d)\s*(h|hrs?|hours?)\.?$", re.I)


def figures_of(numbers: Mapping[str, Any], affected: pd.DataFrame) -> dict[str, float | None]:
    """Return an event's figures in the table "events", from its numbers and its table of affected customers."""
    without_water = affected[affected["shut_state"] != LOW]
    is_at_once = without_water["from_h"] == 0
    return {
        "n_off": numbers["CUSTOMERS_OFF"],
        "n_at_once": float(without_water["customers"][is_at_once].sum()),
        "n_low": numbers["CUSTOMERS_LOW"],
        "others_h": min(without_water["from_h"][~is_at_once], default=None),
        "missed_m3": numbers["LOST_M3"],
        "drawn_lps": numbers["FIRE_LPS"],
    }


class EventTable:
    """The rows of the parameter EVENTS, apart from blank ones."""

    def __init__(self, frame: pd.DataFrame, progress: Progress) -> None:
        layer = frame.attrs.get("name", "events")
        is_blank = frame.astype(object).apply(lambda column: column.map(values.is_blank)).all(axis=1)
        frame = frame[~is_blank.to_numpy(bool)]
        if not len(frame):
            raise InputError(NO_EVENTS(layer=layer))
        self._frame = frame
        self._fields = {name: field for name in EVENT_FIELDS if (field := find_field(frame, name))}
        self._is_area = shapely.get_dimensions(shapes(frame, crs_of(frame))) == 2
        if not (self._is_area.any() or set(EVENT_FIELDS[:3]) & set(self._fields)):
            raise InputError(NO_EVENT_FIELDS(layer=layer, fields=frame.columns))
        naming = [field for name in ("name", "event", "id") if (field := find_field(frame, name))]
        given = map(values.text, frame[naming[0]]) if naming else [""] * len(frame)
        self.names = [name or f"Event {row + 1}" for row, name in enumerate(given)]
        known = {*self._fields.values(), *naming, find_field(frame, "fid"), "geometry"}
        if unused := [field for field in frame.columns if field not in known]:
            progress.tell(EVENT_FIELDS_UNUSED(len(unused), layer=layer, fields=unused, known=EVENT_FIELDS))

    def area(self, row: int) -> pd.DataFrame | None:
        return self._frame.iloc[[row]] if self._is_area[row] else None

    def tell_of_missing_area(self, row: int, settings: Settings, progress: Progress) -> None:
        """Warn of a power cut without a polygon, if other rows have one."""
        if settings.power_cut and self._is_area.any() and not self._is_area[row]:
            progress.tell(POWER_CUT_WITHOUT_POLYGON())

    def _value(self, name: str, cell: object) -> SettingValue:
        """Return a cell as its setting takes it. Raise a ValueError if it cannot be read."""
        if SPECS[name].kind == "text":
            return values.text(cell)
        if SPECS[name].kind == "flag":
            return ("no", "yes").index(words.meaning(cell, "flag"))
        mark = values.decimal_mark(self._frame[self._fields[name]])
        if name != "fire_flow":
            return values.number(_HOURS.sub("", cell) if isinstance(cell, str) else cell, "", mark)[0]
        number, factor = values.number(cell, "flow", mark)
        return number if np.isnan(factor) else number * factor / LITRE

    def settings(self, row: int, usual: Settings) -> Settings:
        """Return the settings of a row's event. An empty cell leaves the `usual` value."""
        changes = {}
        for name, field in self._fields.items():
            cell = self._frame[field].iloc[row]
            if values.is_blank(cell) and values.text(cell).startswith("#"):
                raise InputError(EVENT_FORMULA_FAILED(field=field, value=values.text(cell)))
            try:
                changes.update({} if values.is_blank(cell) else {name: self._value(name, cell)})
            except ValueError:
                message = EVENT_NEEDS_FLAG if SPECS[name].kind == "flag" else EVENT_NEEDS_NUMBER
                raise InputError(message(field=field, value=values.text(cell))) from None
        return settle(usual, changes)
