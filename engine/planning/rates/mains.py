"""The pipes as a register: lines or a plain table, with the time for which each was in service."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask, Shapes, filled, sums
from ...catalogue.kinds import SERVICE
from ...catalogue.messages.network import NO_PIPES_IN_SERVICE
from ...catalogue.messages.planning.rates import LENGTHS_AS_METRES, NO_PIPES
from ...errors import InputError
from ...network import units
from ...network.attributes import values
from ...network.attributes.names import find_field, with_chosen_fields
from ...network.attributes.reading import Reading
from ...network.attributes.sheets import TOTALS
from ...network.attributes.table import Table
from ...network.geometry import crs_of, shapes, single_lines
from ...network.ground import Ground


@dataclass(frozen=True)
class Mains:
    """The pipes whose break rates are fitted. Each array is over the pipe features."""

    table: Table
    geometry: Shapes
    ground: Ground
    km: Floats  # 0 for a row that has no length, or is no pipe

    @property
    def is_service(self) -> Mask:
        return self.table["pipe_kind"] == SERVICE

    @property
    def has_history(self) -> Mask:
        """A mask of the pipes that are in service, or were retired on a known date."""
        return self.table.live | ~np.isnan(self.table["retired"])


def _stored_length(table: Table) -> Floats:
    """Return the lengths that a GIS has left in an exported table, or NaN if there are none."""
    field = next(filter(None, (find_field(table.frame, name) for name in ("shape_length", "length"))), None)
    if field is None:
        return np.full(len(table), np.nan)
    unit = table.reading.length_unit()
    stated = table.stated_factor(field, "length")
    if unit is None and stated is None:
        table.reading.progress.tell(LENGTHS_AS_METRES(layer=table.name, field=field))
    return table.lengths(field, stated or units.METRES[unit or "m"])


def _kilometres(table: Table, geometry: Shapes, ground: Ground) -> Floats:
    lines, row = single_lines(geometry)
    measured = sums(row, ground.lengths(lines), len(table))
    given = filled(table["length"], np.where(measured > 0, measured, np.nan))
    length = _stored_length(table) if np.isnan(given).all() else given
    # A spreadsheet's blank lines and totals would count as pipes that never break.
    words = np.array([values.letters(name) for name in table["id"]])
    is_total = np.isin(words, TOTALS)
    is_blank = (table["id"] == "") & ("id" in table.found)
    return np.where(((is_total | is_blank) & (measured == 0)) | np.isnan(length), 0, length) / 1000


def read_mains(pipes: pd.DataFrame, id_field: str, reading: Reading) -> Mains:
    frame = with_chosen_fields(pipes, {"id": id_field})
    reading.recognise(frame)
    table = Table("pipes", frame, reading, only=("length_m", "diam_mm", "material", "year", "pipe_kind"))
    if not len(table):
        raise InputError(NO_PIPES(layer=table.name))
    if not table.live.any():
        raise InputError(NO_PIPES_IN_SERVICE(layer=table.name))
    geometry = shapes(frame, None)
    ground = Ground(crs_of(frame), geometry)
    return Mains(table, geometry, ground, _kilometres(table, geometry, ground))
