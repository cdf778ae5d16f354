"""Write layers into a GeoPackage: all of them or none, and leaving its other tables as they are."""

from __future__ import annotations

import os
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from osgeo import gdal, ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext, QgsVectorFileWriter

from ....engine.drafts import draft_beside
from ....engine.errors import InputError
from ..storage import records
from ..storage.containers import ensure, has_content, transaction, writers
from ..storage.places import open_dataset
from ..storage.records import Record
from .new_layer import NewLayer

# Given no CRS, GDAL would write degrees, which QGIS cannot draw in a projected project.
_PLANE = 'WKT:LOCAL_CS["Undefined Cartesian SRS",UNIT["Meter",1]]'
Tables = Mapping[str, tuple[NewLayer, Record]]  # by name


def _write_draft(draft: Path, tables: Tables, context: QgsProcessingContext, check: Callable[[], None]) -> None:
    for index, (name, (layer, _)) in enumerate(tables.items()):
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerName = name
        options.fileEncoding = "UTF-8"
        if index:
            options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
        crs = layer.crs if layer.crs.isValid() else QgsCoordinateReferenceSystem(_PLANE)
        writer = QgsVectorFileWriter.create(
            str(draft), layer.schema(), layer.wkb_type, crs, context.transformContext(), options
        )
        try:
            if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                raise RuntimeError(writer.errorMessage())
            layer.write_to(writer, check, f"the table '{name}'")
        finally:
            del writer
    for name, (_, record) in tables.items():
        records.write(draft, name, record)


def _copy(table: ogr.Layer, target: gdal.Dataset, record: Record) -> None:
    options = [f"FID={table.GetFIDColumn()}", f"GEOMETRY_NAME={table.GetGeometryColumn() or 'geom'}"]
    copy = target.CreateLayer(table.GetName(), table.GetSpatialRef(), table.GetGeomType(), options)
    ensure(copy is not None and all(copy.CreateField(field) == ogr.OGRERR_NONE for field in table.schema))
    definition = copy.GetLayerDefn()
    for feature in table:  # GDAL's CopyLayer would start a transaction of its own
        twin = ogr.Feature(definition)
        twin.SetFrom(feature)
        twin.SetFID(feature.GetFID())
        ensure(copy.CreateFeature(twin) == ogr.OGRERR_NONE)
    records.mark_table(copy, record)


def _merge(draft: Path, path: Path, tables: Tables, replaced: set[str]) -> None:
    """In one transaction, so that the layers that are open on the file, here or elsewhere, stay sound."""
    source = open_dataset(draft)
    target = open_dataset(path, update=True)
    with transaction(target):
        for number in reversed(range(target.GetLayerCount())):
            if target.GetLayer(number).GetName().lower() in replaced:
                ensure(target.DeleteLayer(number) == ogr.OGRERR_NONE)
        for name, (_, record) in tables.items():
            _copy(source.GetLayerByName(name), target, record)


def write_geopackage(
    path: Path, tables: Tables, stale: Sequence[str], context: QgsProcessingContext, check: Callable[[], None]
) -> None:
    """The `stale` tables are removed."""
    draft = draft_beside(path)
    replaced = {name.lower() for name in (*tables, *stale)}
    try:
        _write_draft(draft, tables, context, check)
        check()
        if not has_content(path):
            for leftover in ("-wal", "-shm"):  # of a deleted file, whose pages SQLite would put into the new one
                Path(f"{path}{leftover}").unlink(missing_ok=True)
            os.replace(draft, path)
        elif any(table in replaced and not writer for table, writer in writers(path).items()):
            raise RuntimeError("During the run, it got a table of your own with one of our names.")
        else:
            _merge(draft, path, tables, replaced)
    except Exception as error:
        traceback.clear_frames(error.__traceback__)  # they hold the draft open, and Windows would not delete it
        if isinstance(error, (OSError, RuntimeError)):
            raise InputError(f"'{path}' cannot be written, and is as it was. {error}") from None
        raise
    finally:
        with suppress(OSError):
            draft.unlink()
