"""Turn the engine's tables into QGIS features, ready for a sink or a file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsWkbTypes,
)

from ....engine.arrays import Column
from ....engine.catalogue.entry import LINKS
from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.messages.outputs import FEATURE_UNWRITTEN
from ....engine.catalogue.outputs import OUTPUTS, Shape
from ....engine.errors import InputError
from ....engine.report.lists import as_text
from ..compat import new_field
from ..storage.columns import result_field
from .features import Features

_WKB = QgsWkbTypes.Type
_LINES = {Shape.LINE: _WKB.LineString, Shape.SEVERAL_LINES: _WKB.MultiLineString}
_SHAPES = {  # all other tables are of points
    **{name: _LINES[output.shape] for name, output in OUTPUTS.items() if output.shape in _LINES},
    **dict.fromkeys(LINKS, _WKB.LineString),
}


def _kind_of(column: pd.Series) -> str:
    if column.name in FIELDS:
        return FIELDS[column.name].type
    if pd.api.types.is_integer_dtype(column.dtype) or column.name == "year":
        return "integer"
    return "real" if pd.api.types.is_float_dtype(column.dtype) else "text"


def cells(values: Column | pd.Series, kind: str) -> list[Any]:
    convert = {"real": float, "integer": int, "text": str}[kind]
    return [None if missing else convert(value) for value, missing in zip(values, pd.isna(values))]


def kept_name(field: str) -> str:
    """Return the new name of a user's field, for a copy of the layer that gets a result field of the same name."""
    return f"own_{field}"


@dataclass
class NewLayer:
    """A layer that is ready to be written. Its values are stored by column."""

    fields: list[QgsField]
    columns: list[list[Any]]
    geometries: Sequence[QgsGeometry | bytes | None]  # bytes are WKB
    wkb_type: QgsWkbTypes.Type
    crs: QgsCoordinateReferenceSystem

    @classmethod
    def of_frame(cls, name: str, frame: pd.DataFrame, crs: QgsCoordinateReferenceSystem) -> NewLayer:
        kinds = {column: _kind_of(frame[column]) for column in frame.columns if column != "geometry"}
        fields = [
            result_field(column) if column in FIELDS else new_field(column, kind) for column, kind in kinds.items()
        ]
        columns = [cells(frame[column], kind) for column, kind in kinds.items()]
        if "geometry" not in frame:
            return cls(fields, columns, [None] * len(frame), _WKB.NoGeometry, crs)
        geometries = shapely.to_wkb(np.array(frame["geometry"].values, object)).tolist()
        return cls(fields, columns, geometries, _SHAPES.get(name, _WKB.Point), crs)

    @classmethod
    def of_features(cls, source: Features, values: Mapping[str, Column], users: Sequence[str] = ()) -> NewLayer:
        """Return a copy of the user's features, with `values` in place of any earlier results.

        The fields in `users` belong to the user, so they are kept under new names.
        """
        kept = [i for i, name in enumerate(source.fields.names()) if name.lower() not in values or name in users]
        fields = [QgsField(source.fields.at(i)) for i in kept]
        for field in fields:
            if field.name() in users:
                field.setName(kept_name(field.name()))
        rows = [feature.attributes() for feature in source.features]
        return cls(
            [*fields, *map(result_field, values)],
            [
                *([row[i] for row in rows] for i in kept),
                *(cells(column, FIELDS[name].type) for name, column in values.items()),
            ],
            [feature.geometry() for feature in source.features],
            source.wkb_type,
            source.crs,
        )

    def only(self, rows: Sequence[int]) -> NewLayer:
        columns = [[column[row] for row in rows] for column in self.columns]
        return replace(self, columns=columns, geometries=[self.geometries[row] for row in rows])

    def schema(self) -> QgsFields:
        """Return the layer's fields, with names and aliases that a GeoPackage accepts.

        A GeoPackage uses a field "fid" as its key. If that field cannot be a key, it is kept under another name.
        """
        schema = QgsFields()
        for field, column in zip(self.fields, self.columns):
            field = QgsField(field)
            if field.name().lower() == "fid" and not (
                all(type(value) is int for value in column) and len(set(column)) == len(column)
            ):
                field.setName("fid_source")
            while schema.lookupField(field.name()) >= 0 and field.name() not in FIELDS:
                field.setName(field.name() + "_")
            if field.alias() in (other.alias() for other in schema):
                field.setAlias("")  # a GeoPackage takes each alias once
            schema.append(field)
        return schema

    def features(self, check: Callable[[], None], for_csv: bool = False) -> Iterator[QgsFeature]:
        schema = self.schema()
        flat = QgsWkbTypes.geometryType(self.wkb_type)
        for index, (geometry, *row) in enumerate(zip(self.geometries, *self.columns)):
            if index % 500 == 0:
                check()
            feature = QgsFeature(schema)
            feature.setAttributes([as_text(value) for value in row] if for_csv else row)
            if isinstance(geometry, bytes):
                wkb = geometry
                geometry = QgsGeometry()
                geometry.fromWkb(wkb)
            # A stray point in a layer of lines keeps its row, but no sink takes its geometry.
            if geometry is not None and (geometry.type() == flat or self.wkb_type == _WKB.Unknown):
                feature.setGeometry(geometry)
            yield feature

    def write_to(self, sink: QgsFeatureSink, check: Callable[[], None], destination: str, is_csv: bool = False) -> None:
        if not (all(map(sink.addFeature, self.features(check, is_csv))) and sink.flushBuffer()):
            raise InputError(FEATURE_UNWRITTEN(place=destination, reason=sink.lastError()))
