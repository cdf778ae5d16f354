"""The record of what Mainstay wrote in a table of a file.

A GeoPackage keeps the record in the table's metadata, so it is deleted with the table. For any other format, the record
is in a second file beside the first.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import ogr

from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.messages.outputs import NO_SUCH_TABLE
from ....engine.errors import InputError
from ....engine.files.drafts import replacing
from .places import Place, open_dataset

FORMAT = 1
_KEY = "MAINSTAY"


class Record(NamedTuple):
    output: str = ""  # the parameter that the table was written for; "" if the table is the user's
    fields: frozenset[str] = frozenset()  # the result fields that a later run may overwrite
    columns: tuple[str, ...] = ()  # all that the table had when we wrote it; none if that is not known

    def stored(self, table: str) -> dict[str, Any]:
        return {"format": FORMAT, "table": table, **self._asdict(), "fields": sorted(self.fields)}


def columns_of(table: ogr.Layer) -> tuple[str, ...]:
    return tuple(field.GetName() for field in table.schema)


def added_columns(recorded: Sequence[str], present: Iterable[str]) -> list[str]:
    """Return the columns that the user has added to a table that Mainstay wrote.

    Result fields that were written back to the table do not count.
    """
    return [name for name in present if recorded and name not in recorded and name not in FIELDS]


def _record(stored: Any, table: str) -> Record | None:
    """Return the record that was stored as JSON, or None if there is none.

    A record that is damaged, or of a later format, is read as empty. Mainstay then may not overwrite anything.
    """
    if not isinstance(stored, dict):
        return None
    if stored.get("format") != FORMAT or not all(isinstance(stored.get(key), list) for key in ("fields", "columns")):
        return Record()
    is_copy = stored.get("table") != table  # GDAL copies metadata along, and the copy is the user's
    output = "" if is_copy else stored.get("output", "")
    return Record(output, frozenset(map(str, stored["fields"])), tuple(stored["columns"]))


def _parsed(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return None


def of_table(table: ogr.Layer) -> Record | None:
    return _record(_parsed(table.GetMetadataItem(_KEY) or ""), table.GetName())


def mark_table(table: ogr.Layer, record: Record | None) -> None:
    table.SetMetadataItem(_KEY, None if record is None else json.dumps(record.stored(table.GetName())))


def _beside(file: Path) -> Path:
    return file.with_name(f"{file.name}.mainstay.json")


def _by_table(file: Path) -> dict[str, Any]:
    found = _parsed(_beside(file).read_bytes()) if _beside(file).is_file() else None
    return found if isinstance(found, dict) else {}


def read(file: Path, table: str) -> Record | None:
    if not Place(file).is_geopackage:
        return _record(_by_table(file).get(table.lower()), table.lower())
    dataset = open_dataset(file)
    found = dataset.GetLayerByName(table)
    return None if found is None else of_table(found)


def write(file: Path, table: str, record: Record | None) -> None:
    """Store the record of a table, or remove it if `record` is None."""
    if Place(file).is_geopackage:
        dataset = open_dataset(file, update=True)
        found = dataset.GetLayerByName(table)
        if found is None:
            raise InputError(NO_SUCH_TABLE(path=file, table=table))
        mark_table(found, record)
        return
    by_table = {name: stored for name, stored in _by_table(file).items() if name != table.lower()}
    if record is not None:
        by_table[table.lower()] = record.stored(table.lower())
    if not by_table:
        _beside(file).unlink(missing_ok=True)
        return
    with replacing(_beside(file)) as draft:
        draft.write_text(json.dumps(by_table, indent=1), encoding="utf-8")
