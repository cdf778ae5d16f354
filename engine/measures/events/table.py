"""Read a table of events, and give the figures by which events are compared."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...catalogue.messages.events import EVENT_VALUE_UNREAD, NO_EVENT_FIELDS, NO_EVENTS
from ...catalogue.outputs import OUTPUTS
from ...errors import InputError
from ...network.attributes import values, words
from ...network.attributes.names import find_field
from ...network.attributes.schemas import EVENT_FIELDS
from ...network.geometry import crs_of, shapes
from ...network.units import LITRE
from ...settings import SPECS, Settings, SettingValue, settle

COLUMNS = OUTPUTS["events"].columns.split()


def figures_of(numbers: Mapping[str, Any]) -> dict[str, float | None]:
    """Return an event's row of the table "events", from its numbers."""
    return {
        "n_off": numbers["CUSTOMERS_OFF"],
        "n_at_once": numbers["CUSTOMERS_INSIDE"] + numbers["CUSTOMERS_DOWNSTREAM"],
        "n_low": numbers["CUSTOMERS_LOW"],
        "others_h": numbers["GRACE_H"],
        "missed_m3": numbers["LOST_M3"],
        "drawn_lps": numbers["FIRE_LPS"],
    }


class EventTable:
    """The rows of the parameter EVENTS, apart from blank ones."""

    def __init__(self, frame: pd.DataFrame) -> None:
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
        field = next(filter(None, (find_field(frame, name) for name in ("name", "event", "id"))), None)
        given = map(values.text, frame[field]) if field else [""] * len(frame)
        self.names = [name or f"Event {row + 1}" for row, name in enumerate(given)]

    def area(self, row: int) -> pd.DataFrame | None:
        return self._frame.iloc[[row]] if self._is_area[row] else None

    def _value(self, name: str, cell: object) -> SettingValue:
        """Return a cell as its setting takes it. Raise a ValueError if it cannot be read."""
        if SPECS[name].kind == "text":
            return values.text(cell)
        if SPECS[name].kind == "flag":
            return ("no", "yes").index(words.meaning(cell, "flag"))
        mark = values.decimal_mark(self._frame[self._fields[name]])
        number, factor = values.number(cell, "flow" if name == "fire_flow" else "", mark)
        return number if np.isnan(factor) else number * factor / LITRE

    def settings(self, row: int, usual: Settings) -> Settings:
        """Return the settings of a row's event. An empty cell leaves the `usual` value."""
        changes = {}
        for name, field in self._fields.items():
            cell = self._frame[field].iloc[row]
            try:
                changes.update({} if values.is_blank(cell) else {name: self._value(name, cell)})
            except ValueError:
                raise InputError(EVENT_VALUE_UNREAD(field=field, value=values.text(cell))) from None
        return settle(usual, changes)
