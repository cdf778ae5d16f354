"""Change a SpatiaLite table, in one transaction.

QGIS's provider cannot drop or retype a column. After a refused change it also leaves its transaction open, so that
nothing written later is saved.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsField, QgsVectorLayer

from ....engine.errors import InputError
from .containers import execute, literal, transaction
from .databases import quoted
from .places import Place, open_dataset, place_of


def _update(table: str, assignments: Iterable[str], feature: int | None = None) -> str:
    where = "" if feature is None else f" WHERE ROWID = {int(feature)}"
    return f"UPDATE {table} SET {', '.join(assignments)}{where}"  # nosec


def _table(layer: QgsVectorLayer) -> str:
    return quoted((place_of(layer) or Place(None)).table)


def _renew_statistics(dataset: gdal.Dataset, table: str) -> None:
    """Rebuild SpatiaLite's statistics for a table.

    QGIS lists the table's columns from the statistics, and SpatiaLite does not update a list that already exists.
    """
    name = f"lower({literal(table)})"
    if execute(dataset, "SELECT 1 FROM sqlite_master WHERE name = 'geometry_columns_field_infos'"):
        execute(dataset, f"DELETE FROM geometry_columns_field_infos WHERE f_table_name = {name}")  # nosec
        execute(dataset, f"SELECT InvalidateLayerStatistics({name})")
        execute(dataset, f"SELECT UpdateLayerStatistics({name})")


def _transact(layer: QgsVectorLayer, statements: Iterable[str]) -> None:
    place = place_of(layer) or Place(None)
    dataset = open_dataset(place.file or Path(), update=True)
    try:
        with transaction(dataset):
            for statement in statements:
                execute(dataset, statement)
            _renew_statistics(dataset, place.table)
    except RuntimeError as error:
        raise InputError(str(error).splitlines()[-1].strip()) from None


def write(layer: QgsVectorLayer, added: Sequence[QgsField], rows: Mapping[int, Mapping[str, object]]) -> None:
    table = _table(layer)

    def statements() -> Iterator[str]:
        for field in added:
            yield f"ALTER TABLE {table} ADD COLUMN {quoted(field.name())} {field.typeName()}"
        for feature, row in rows.items():
            yield _update(table, (f"{quoted(name)} = {literal(value)}" for name, value in row.items()), feature)

    _transact(layer, statements())


def drop(layer: QgsVectorLayer, names: Sequence[str]) -> None:
    _transact(layer, [f"ALTER TABLE {_table(layer)} DROP COLUMN {quoted(name)}" for name in names])


def retype(layer: QgsVectorLayer, fields: Sequence[QgsField]) -> None:
    """Change the types of these columns, and keep their values."""
    table = _table(layer)

    def statements() -> Iterator[str]:
        for field in fields:
            column = quoted(field.name())
            yield f"ALTER TABLE {table} RENAME COLUMN {column} TO mainstay_untyped"
            yield f"ALTER TABLE {table} ADD COLUMN {column} {field.typeName()}"
            yield _update(table, [f"{column} = mainstay_untyped"])
            yield f"ALTER TABLE {table} DROP COLUMN mainstay_untyped"

    _transact(layer, statements())
