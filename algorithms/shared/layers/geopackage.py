"""Write layers into a GeoPackage. Either all of them are written or none is, and other tables stay as they are."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from osgeo import gdal, ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext, QgsVectorFileWriter

from ....engine.catalogue.messages.outputs import DISK_FULL_OR_GONE, GEOPACKAGE_UNWRITTEN, TABLE_APPEARED
from ....engine.errors import InputError
from ....engine.files.drafts import turn_at
from ..storage import records
from ..storage.containers import ensure, execute, has_content, literal, transaction, writers
from ..storage.databases import quoted
from ..storage.in_memory import memory_folder, save
from ..storage.places import open_dataset
from ..storage.records import Record
from .new_layer import NewLayer

# Given no CRS, GDAL would write degrees, which QGIS cannot draw in a projected project.
_PLANE = 'WKT:LOCAL_CS["Undefined Cartesian SRS",UNIT["Meter",1]]'
_INDEXES = ("gpkg_contents", "gpkg_geometry_columns")
Tables = Mapping[str, tuple[NewLayer, Record]]  # by name


def _write_draft(draft: str, tables: Tables, context: QgsProcessingContext, check: Callable[[], None]) -> None:
    for index, (name, (layer, _)) in enumerate(tables.items()):
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerName = name
        options.fileEncoding = "UTF-8"
        if index:
            options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
        crs = layer.crs if layer.crs.isValid() else QgsCoordinateReferenceSystem(_PLANE)
        writer = QgsVectorFileWriter.create(
            draft, layer.schema(), layer.wkb_type, crs, context.transformContext(), options
        )
        try:
            if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                raise RuntimeError(writer.errorMessage())
            layer.write_to(writer, check, f"the table '{name}'")
        finally:
            del writer
    dataset = open_dataset(draft, update=True)
    for name, (_, record) in tables.items():
        table = dataset.GetLayerByName(name)
        records.mark_table(table, record._replace(columns=records.columns_of(table)))


def _copy(table: ogr.Layer, target: gdal.Dataset) -> None:
    options = [f"FID={table.GetFIDColumn()}", f"GEOMETRY_NAME={table.GetGeometryColumn() or 'geom'}"]
    copy = target.CreateLayer(table.GetName(), table.GetSpatialRef(), table.GetGeomType(), options)
    ensure(copy is not None and all(copy.CreateField(field) == ogr.OGRERR_NONE for field in table.schema))
    definition = copy.GetLayerDefn()
    for feature in table:  # GDAL's CopyLayer would start a transaction of its own
        twin = ogr.Feature(definition)
        twin.SetFrom(feature)
        twin.SetFID(feature.GetFID())
        ensure(copy.CreateFeature(twin) == ogr.OGRERR_NONE)
    ensure(copy.SetMetadata(table.GetMetadata()) == gdal.CE_None and copy.SyncToDisk() == ogr.OGRERR_NONE)


def _remove(target: gdal.Dataset, name: str) -> str:
    """Remove a table from the GeoPackage, unless the user has added fields to it.

    A table with such fields is kept under a new name, which is returned. Otherwise the result is "".
    """
    names = [target.GetLayer(number).GetName().lower() for number in range(target.GetLayerCount())]
    if name.lower() not in names:
        return ""
    table = target.GetLayer(names.index(name.lower()))
    record = records.of_table(table) or Record()
    if not records.added_columns(record.columns, records.columns_of(table)):
        ensure(target.DeleteLayer(names.index(name.lower())) == ogr.OGRERR_NONE)
        return ""
    kept = next(free for free in (f"{name}_kept_{number}" for number in count(1)) if free.lower() not in names)
    execute(target, f"ALTER TABLE {quoted(table.GetName())} RENAME TO {quoted(kept)}")
    return kept


@contextmanager
def _keeping_its_turn(target: gdal.Dataset, name: str) -> Iterator[None]:
    """Keep a table's position in the GeoPackage's list of tables while the table is written again.

    A layer source that names no table means the file's first table, so the new table must not move to the end.
    """
    row = f"lower(table_name) = lower({literal(name)})"
    turns = {index: execute(target, f"SELECT rowid + 0 FROM {index} WHERE {row}") for index in _INDEXES}  # nosec
    for index in _INDEXES:  # move the old row out of the way, in case its table is kept
        execute(target, f"UPDATE {index} SET rowid = (SELECT max(rowid) + 1 FROM {index}) WHERE {row}")  # nosec
    yield
    for index, found in turns.items():
        for (turn,) in found:
            execute(target, f"UPDATE {index} SET rowid = {turn} WHERE {row}")  # nosec


def _merge(draft: str, path: Path, names: Sequence[str], stale: Sequence[str]) -> dict[str, str]:
    """Copy the draft's tables into the GeoPackage, and remove the `stale` ones.

    This is one transaction, so layers that are open on the file, here or elsewhere, stay valid. Return the new names of
    the earlier tables that were kept.
    """
    source = open_dataset(draft)
    target = open_dataset(path, update=True)
    with transaction(target):
        kept = {name: _remove(target, name) for name in stale}
        for name in names:
            with _keeping_its_turn(target, name):
                kept[name] = _remove(target, name)
                _copy(source.GetLayerByName(name), target)
    return {name: copy for name, copy in kept.items() if copy}


def _put_in(folder: str, path: Path, names: Sequence[str], stale: Sequence[str]) -> dict[str, str]:
    if not has_content(path):
        save(folder, path)
        return {}
    replaced = {name.lower() for name in (*names, *stale)}
    if any(table in replaced and not writer for table, writer in writers(path).items()):
        raise RuntimeError(TABLE_APPEARED())
    return _merge(f"{folder}/{path.name}", path, names, stale)


def write_geopackage(
    path: Path, tables: Tables, stale: Sequence[str], context: QgsProcessingContext, check: Callable[[], None]
) -> dict[str, str]:
    """Write the tables into a GeoPackage, and remove the `stale` ones.

    Return the new names of the earlier tables that were kept.
    """
    with memory_folder() as folder:
        try:
            _write_draft(f"{folder}/{path.name}", tables, context, check)
            check()
            with turn_at(path, check):
                return _put_in(folder, path, list(tables), stale)
        except Exception as error:
            traceback.clear_frames(error.__traceback__)  # they hold the files open
            if not isinstance(error, (OSError, RuntimeError)):
                raise
            is_full = "disk is full" in str(error) or "disk I/O error" in str(error)
            reason = DISK_FULL_OR_GONE()
            raise InputError(GEOPACKAGE_UNWRITTEN(path=path, reason=reason if is_full else error)) from None
