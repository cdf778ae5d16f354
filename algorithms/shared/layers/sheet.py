"""The engine's tables into QGIS features, sinks and GeoPackages."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from ....engine.errors import InputError
from ....engine.fields import FIELDS
from ....engine.report.lists import as_text
from ..compat import new_field, tr
from .features import Features

_WKB = QgsWkbTypes.Type
_SHAPES = {
    "pipes": _WKB.LineString,
    "pumps": _WKB.LineString,
    "valves": _WKB.LineString,
    "contours": _WKB.LineString,
    "segments": _WKB.MultiLineString,
    "sets": _WKB.MultiLineString,
}


def cells(values: Any, kind: str) -> list[Any]:
    convert = {"real": float, "integer": int, "text": str}[kind]
    return [None if missing else convert(value) for value, missing in zip(values, pd.isna(values))]


def result_field(name: str) -> QgsField:
    field = new_field(name, FIELDS[name].type)
    field.setAlias(tr(FIELDS[name].alias))
    return field


@dataclass
class Sheet:
    """A layer ready to be written, by column."""

    fields: list[QgsField]
    columns: list[Any]
    geometries: list[Any]  # QgsGeometry, WKB or None
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem

    @classmethod
    def of_frame(cls, name: str, frame: Any, crs: QgsCoordinateReferenceSystem) -> Sheet:
        spatial = "geometry" in frame
        fields, columns = [], []
        for column in frame.columns.drop("geometry", errors="ignore"):
            dtype = frame[column].dtype
            kind = (
                "integer"
                if pd.api.types.is_integer_dtype(dtype) or column == "year"
                else "real"
                if pd.api.types.is_float_dtype(dtype)
                else "text"
            )
            fields.append(result_field(column) if column in FIELDS else new_field(column, kind))
            columns.append(cells(frame[column], FIELDS[column].type if column in FIELDS else kind))
        geometries = (
            shapely.to_wkb(np.array(frame["geometry"].values, object)).tolist() if spatial else [None] * len(frame)
        )
        return cls(fields, columns, geometries, _SHAPES.get(name, _WKB.Point) if spatial else _WKB.NoGeometry, crs)

    @classmethod
    def of_features(cls, source: Features, values: Mapping[str, Any]) -> Sheet:
        """The analyst's own features, with `values` in place of any fields of the same name."""
        kept = [i for i, name in enumerate(source.fields.names()) if name.lower() not in values]
        rows = [feature.attributes() for feature in source.features]
        return cls(
            [*(QgsField(source.fields.at(i)) for i in kept), *map(result_field, values)],
            [
                *([row[i] for row in rows] for i in kept),
                *(cells(column, FIELDS[name].type) for name, column in values.items()),
            ],
            [feature.geometry() for feature in source.features],
            source.wkb_type,
            source.crs,
        )

    def schema(self) -> QgsFields:
        """A GeoPackage takes a field "fid" for its key, so one that cannot be a key is kept under another name."""
        schema = QgsFields()
        for field, column in zip(self.fields, self.columns):
            field = QgsField(field)
            if field.name().lower() == "fid" and not (
                all(type(value) is int for value in column) and len(set(column)) == len(column)
            ):
                field.setName("fid_source")
            while schema.lookupField(field.name()) >= 0 and field.name() not in FIELDS:
                field.setName(field.name() + "_")
            schema.append(field)
        return schema

    def features(self, check: Callable[[], None], for_csv: bool = False) -> Iterator[QgsFeature]:
        schema, flat = self.schema(), QgsWkbTypes.geometryType(self.wkb_type)
        for index, (geometry, *row) in enumerate(zip(self.geometries, *self.columns)):
            if index % 500 == 0:
                check()
            feature = QgsFeature(schema)
            feature.setAttributes([as_text(value) for value in row] if for_csv else row)
            if isinstance(geometry, bytes):
                wkb, geometry = geometry, QgsGeometry()
                geometry.fromWkb(wkb)
            # A stray point in a layer of lines keeps its row, but no sink takes its geometry.
            if geometry is not None and (geometry.type() == flat or self.wkb_type == _WKB.Unknown):
                feature.setGeometry(geometry)
            yield feature

    def write_to(self, sink: Any, check: Callable[[], None], destination: str) -> None:
        for feature in self.features(check, destination.lower().endswith(".csv")):
            if not sink.addFeature(feature):
                raise InputError(f"A feature cannot be written to '{destination}': {sink.lastError()}")


def write_geopackage(path: Path, sheets: Mapping[str, Sheet], context: Any, check: Callable[[], None]) -> None:
    """The file appears whole or not at all."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = str(Path(folder, "draft.gpkg"))
            for index, (name, sheet) in enumerate(sheets.items()):
                options = QgsVectorFileWriter.SaveVectorOptions()
                options.driverName, options.layerName, options.fileEncoding = "GPKG", name, "UTF-8"
                if index:
                    options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
                writer = QgsVectorFileWriter.create(
                    draft, sheet.schema(), sheet.wkb_type, sheet.crs, context.transformContext(), options
                )
                try:
                    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                        raise InputError(f"'{path}' cannot be written: {writer.errorMessage()}")
                    sheet.write_to(writer, check, str(path))
                finally:
                    del writer
            os.replace(draft, path)
        for leftover in ("-wal", "-shm"):
            Path(f"{path}{leftover}").unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"'{path}' cannot be written: {error.strerror}. If it is open in QGIS, remove its layers first."
        ) from None
