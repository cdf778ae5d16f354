"""Correct what QGIS misreads in a file: the encoding, fields of mixed types, and rows that hold no data."""

from __future__ import annotations

import re

from qgis.core import QgsFields, QgsVectorLayer, QgsWkbTypes

from ....engine.catalogue.messages.layers import (
    CHARACTERS_LOST,
    OPEN_QUOTE,
    READ_AS_WESTERN,
    ROW_OF_LABELS,
    ROWS_WITHOUT_DATA,
)
from ....engine.catalogue.messages.note import Note
from ....engine.network.attributes import sheets
from ....engine.progress import Progress
from ..compat import new_field
from ..storage.places import open_dataset
from .features import Features
from .sources import Source


def _reread_as_western(found: Features, source: Source) -> Note:
    """Read the damaged texts again as Windows-1252, if the file allows it. Return the message for the user.

    QGIS reads a file that names no encoding as UTF-8, and so loses its accented letters.
    """
    if not source.of_any_encoding:
        return CHARACTERS_LOST(layer=found.name)
    again = QgsVectorLayer(source.of_any_encoding, found.name, "ogr")
    again.setProviderEncoding("windows-1252")
    attributes = {feature.id(): feature.attributes() for feature in again.getFeatures()}
    for feature, row in zip(found.features, found.rows):
        for place, value in enumerate(attributes.get(feature.id(), ())[: len(row)]):
            if isinstance(row[place], str) and "\ufffd" in row[place]:
                feature[place] = row[place] = value
    return READ_AS_WESTERN(layer=found.name)


def _drop_clutter(found: Features) -> Note | None:
    """Drop the rows of a spreadsheet's table that hold no data. Return what to tell the user, if anything."""
    has_no_place = [shape is None for shape in found.shapes]
    clutter = sheets.clutter(found.fields.names(), found.rows, has_no_place)
    labels = [", ".join(str(cell) for cell in found.rows[row] if cell is not None) for row in clutter.labels]
    found.units = clutter.units
    dropped = set(clutter.rows)
    kept = [row for row in range(len(found.rows)) if row not in dropped]
    found.features = [found.features[row] for row in kept]
    found.rows = [found.rows[row] for row in kept]
    found.shapes = [found.shapes[row] for row in kept]
    if not dropped:
        return None
    return ROWS_WITHOUT_DATA(len(dropped), layer=found.name).plus(*(ROW_OF_LABELS(row=label) for label in labels))


def _swallowed_rows(found: Features) -> Note | None:
    """Return a warning if a stray quote in a CSV file has made one cell of the rows after it."""
    cells = (cell for row in found.rows for cell in row if isinstance(cell, str) and cell.count("\n") > 1)
    for cell in cells:
        lines = cell.splitlines()
        if all(len(re.findall("[,;\t|]", line)) >= len(found.fields) - 1 > 0 for line in lines[1:]):
            return OPEN_QUOTE(len(lines) - 1, layer=found.name, start=lines[0][:40])
    return None


def _reread_mixed_fields(found: Features, source: Source) -> None:
    """Read the GeoJSON fields that hold both numbers and words again, as text fields.

    GDAL gives such a field the type JSON, and QGIS then reads its values as NULL.
    """
    mixed = [place for place, own in enumerate(source.fields) if own.typeName() == "JSON"]
    if not mixed or source.place is None or source.place.file is None:
        return
    dataset = open_dataset(source.place.file)
    if dataset.GetDriver().ShortName not in ("GeoJSON", "GeoJSONSeq"):
        return
    names = [source.fields.at(place).name() for place in mixed]
    typed = {row.GetFID(): [row.GetField(name) for name in names] for row in dataset.GetLayer(0)}
    found.fields = QgsFields()
    for place, own in enumerate(source.fields):
        found.fields.append(new_field(own.name(), "text") if place in mixed else own)
    for feature, row in zip(found.features, found.rows):
        for place, value in zip(mixed, typed.get(feature.id(), ())):
            feature[place] = row[place] = value


def repair(found: Features, source: Source, progress: Progress, keep_every_row: bool) -> None:
    if any("\ufffd" in value for row in found.rows for value in row if isinstance(value, str)):
        progress.tell(_reread_as_western(found, source))
    _reread_mixed_fields(found, source)
    if source.is_sheet and (warning := _swallowed_rows(found)):
        progress.tell(warning)
    for note in source.notes:
        progress.tell(note)
    is_table = source.is_sheet or source.wkb_type == QgsWkbTypes.Type.NoGeometry
    if is_table and not keep_every_row and (dropped := _drop_clutter(found)):
        progress.tell(dropped)
