"""Write tables as an Excel workbook, through the GDAL that comes with QGIS. A text is never taken for a formula."""

from __future__ import annotations

import errno
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from osgeo import ogr

from ...engine.files.drafts import replacing

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _kind(column: pd.Series) -> int:
    if pd.api.types.is_integer_dtype(column):
        return int(ogr.OFTInteger64)
    return int(ogr.OFTReal if pd.api.types.is_float_dtype(column) else ogr.OFTString)


def _add_sheet(workbook: ogr.DataSource, name: str, table: pd.DataFrame) -> None:
    sheet = workbook.CreateLayer(name, geom_type=ogr.wkbNone)
    kinds = [_kind(table[column]) for column in table]
    for column, kind in zip(table, kinds):
        sheet.CreateField(ogr.FieldDefn(str(column), kind))
    # GDAL leaves out the headings of a sheet that has no rows, so such a sheet gets an empty one.
    for row in table.itertuples(index=False) if len(table) else [()]:
        feature = ogr.Feature(sheet.GetLayerDefn())
        for place, (value, kind) in enumerate(zip(row, kinds)):
            if not pd.isna(value):
                feature.SetField(place, _NOT_IN_XML.sub(" ", str(value)) if kind == ogr.OFTString else float(value))
        sheet.CreateFeature(feature)


def _is_whole(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        return archive.testzip() is None


def write_workbook(sheets: Mapping[str, pd.DataFrame], path: Path) -> None:
    """Write each table as a sheet. GDAL does not report a full drive, so the file is checked."""
    with replacing(path) as draft:
        draft.unlink(missing_ok=True)
        workbook = ogr.GetDriverByName("XLSX").CreateDataSource(str(draft))
        for name, table in sheets.items() if workbook is not None else ():
            _add_sheet(workbook, name, table)
        del workbook  # this writes the file
        if not _is_whole(draft):
            raise OSError(errno.ENOSPC, "GDAL could not write all of it, and the drive may be full")
