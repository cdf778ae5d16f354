"""List the tables in a file that can hold several, and find whether Mainstay or the user wrote each."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

from ....engine.catalogue.messages.outputs import FILE_LOCKED, TABLES_UNLISTED
from ....engine.errors import InputError
from ..compat import plain
from ..dialogs.catalogue import NETWORK_LAYERS
from . import records, signatures
from .places import Place, open_dataset
from .records import columns_of

NETWORK = "network"  # in place of a parameter's name, for the layers of a network
UNKNOWN_SINK = "sink"  # and for a result of release 0.1, which left no record
_NETWORK_TABLES = (*NETWORK_LAYERS, "breaks")
_HOUSEKEEPING = ("gpkg_", "rtree_", "sqlite_", "layer_styles")
_SPATIALITE = (  # how the names of its own tables begin
    *("sqlite_", "spatial_ref_sys", "spatialite_history", "spatialindex", "sql_statements_log", "data_licenses"),
    *("geometry_columns", "geom_cols_ref_sys", "views_geometry_columns", "virts_geometry_columns", "vector_layers"),
    *("elementarygeometries", "knn"),
)
_TABLES = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"


def is_reserved(table: str) -> bool:
    return table.lower().startswith(("gpkg", *_HOUSEKEEPING))


def has_content(path: Path) -> bool:
    return path.is_dir() or (path.exists() and path.stat().st_size > 0)


def literal(value: object) -> str:
    """Return a value as an SQL literal. This is needed because GDAL takes no parameters with a statement."""
    value = plain(value)
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return "NULL"
    return "'" + value.replace("'", "''") + "'" if isinstance(value, str) else repr(value)


def execute(dataset: gdal.Dataset, statement: str) -> list[list[Any]]:
    """Run an SQL statement, and return its rows.

    Raise RuntimeError if SQLite refuses it, whether or not GDAL is set to raise exceptions.
    """
    gdal.ErrorReset()
    found = dataset.ExecuteSQL(statement)
    if found is None:
        if gdal.GetLastErrorType() >= gdal.CE_Failure:
            raise RuntimeError(gdal.GetLastErrorMsg())
        return []
    rows = [[row.GetField(place) for place in range(row.GetFieldCount())] for row in found]
    dataset.ReleaseResultSet(found)
    return rows


def _names(dataset: gdal.Dataset, query: str) -> list[str]:
    """Return the names that a query finds, in lower case. SQLite's own `lower` changes only ASCII letters."""
    return [(name or "").lower() for (name,) in execute(dataset, query)]


def ensure(succeeded: bool) -> None:
    if not succeeded:
        raise RuntimeError(gdal.GetLastErrorMsg())


@contextmanager
def transaction(dataset: gdal.Dataset) -> Iterator[None]:
    ensure(dataset.StartTransaction() == ogr.OGRERR_NONE)
    try:
        yield
        ensure(dataset.CommitTransaction() == ogr.OGRERR_NONE)
    except BaseException:
        with suppress(RuntimeError):
            dataset.RollbackTransaction()
        raise


def _unrecorded(table: ogr.Layer, by_age: list[str], styled: Iterable[str]) -> str:
    """Guess who wrote a table that has no record. Return NETWORK, UNKNOWN_SINK, or "" for the user.

    Release 0.1 wrote its tables, and then stored a style described as "Mainstay" for each table that can be drawn. The
    style stays when its table is deleted. So a table that is newer than the styles must also have results in it to
    count as ours.
    """
    name = table.GetName().lower()
    of_network = name in _NETWORK_TABLES and "operations" in by_age
    if name in styled:
        is_older = by_age.index(name) < by_age.index("layer_styles")
        ours = is_older or (not of_network and signatures.has_results(columns_of(table)))
    else:
        is_undrawn = table.GetFeatureCount() == 0 or columns_of(table) == ("kind", "id", "value")
        goes_with_pipes = of_network and name in NETWORK_LAYERS and "pipes" in styled
        ours = (is_undrawn and goes_with_pipes) or signatures.is_own_table(columns_of(table))
    return "" if not ours else NETWORK if of_network else UNKNOWN_SINK


def _of_geopackage(path: Path) -> dict[str, str]:
    dataset = open_dataset(path, update=True)
    try:
        execute(dataset, "BEGIN IMMEDIATE")
        execute(dataset, "ROLLBACK")
    except RuntimeError:
        raise InputError(FILE_LOCKED(path=path)) from None
    by_age = _names(dataset, "SELECT name FROM sqlite_master ORDER BY rowid")
    styles = "SELECT f_table_name FROM layer_styles WHERE description = 'Mainstay'"
    styled = _names(dataset, styles) if "layer_styles" in by_age else []
    found = {name: "" for name in _names(dataset, _TABLES) if not name.startswith(_HOUSEKEEPING)}
    for table in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        if table.GetName().lower() in found:
            record = records.of_table(table)
            found[table.GetName().lower()] = record.output if record else _unrecorded(table, by_age, styled)
    return found


def _of_other_file(path: Path) -> dict[str, str]:
    dataset = open_dataset(path)
    found = {}
    for table in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        record = records.read(path, table.GetName())
        is_whole_result = dataset.GetLayerCount() == 1 and table.GetName().lower() == path.stem.lower()
        if record is None:
            writer = UNKNOWN_SINK if is_whole_result and signatures.has_results(columns_of(table)) else ""
        else:  # it lies beside the file, and may have outlived it
            writer = "" if records.added_columns(record.columns, columns_of(table)) else record.output
        found[table.GetName().lower()] = writer
    if dataset.GetDriver().ShortName != "SQLite":
        return found
    # GDAL does not list a table without geometry.
    system = (*_SPATIALITE, *(f"idx_{name}_" for name in found))
    return {**{name: "" for name in _names(dataset, _TABLES) if not name.startswith(system)}, **found}


def record_tables(place: Place, output: str) -> None:
    """Record that Mainstay has just written this table, or this whole file. The file is not a GeoPackage."""
    path = place.file or Path()
    dataset = open_dataset(path)
    for table in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        if place.table.lower() in ("", table.GetName().lower()):
            records.write(path, table.GetName(), records.Record(output, columns=columns_of(table)))


def writers(path: Path) -> Mapping[str, str]:
    """Return the output that Mainstay wrote each table for, by the table's name in lower case.

    The output is "" for a table of the user's.
    """
    if not has_content(path):
        return {}
    try:
        return _of_geopackage(path) if Place(path).is_geopackage else _of_other_file(path)
    except RuntimeError as error:
        raise InputError(TABLES_UNLISTED(path=path, reason=error)) from None
