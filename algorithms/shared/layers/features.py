"""QGIS features into the engine's tables."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsProcessingContext,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ....engine.errors import InputError
from ....engine.network.layers import sheets
from ....engine.network.layers.attributes import check_size
from ..compat import new_field, plain
from ..crs import crs_text
from ..storage.places import open_dataset
from .sources import Source


@dataclass
class Features:
    """A source, read. The features stay as they came, to carry the results; `frame` is the engine's view of them."""

    name: str
    fields: QgsFields
    wkb_type: QgsWkbTypes.Type
    crs: QgsCoordinateReferenceSystem
    features: list[QgsFeature]
    rows: list[list[Any]]
    shapes: list[bytes | None]
    shape_crs: str | None
    units: dict[str, str] = field(default_factory=dict)  # by field, from a row of units

    def frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(self.rows, columns=self.fields.names())
        if self.wkb_type != QgsWkbTypes.Type.NoGeometry:
            column = "geometry" + "_" * ("geometry" in frame)
            frame[column] = gpd.GeoSeries(
                shapely.from_wkb(self.shapes, on_invalid="ignore") if self.shapes else [], crs=self.shape_crs
            )
            frame = gpd.GeoDataFrame(frame, geometry=column)
        frame.attrs.update(name=self.name, units=self.units)
        return frame


def _straight(geometry: QgsGeometry, transform: QgsCoordinateTransform | None) -> bytes | None:
    if geometry.isEmpty():
        return None
    if transform or QgsWkbTypes.isCurvedType(geometry.wkbType()) or QgsWkbTypes.hasM(geometry.wkbType()):
        shape = geometry.constGet().segmentize(0.002)  # radians: a tee on an arc of 100 km stays within 5 cm
        shape.dropMValue()
        geometry = QgsGeometry(shape)
        if transform:
            geometry.transform(transform)
    return bytes(geometry.asWkb())


def read_features(
    source: Source,
    context: QgsProcessingContext,
    check: Callable[[], None],
    into: QgsCoordinateReferenceSystem | None = None,
) -> Features:
    """Geometries go `into` a CRS by QGIS's own transformation, so that what meets on the canvas meets for us."""
    name = source.name
    crs = source.crs
    check_size(name, source.count)
    target = into if into is not None and into.isValid() and crs.isValid() else crs
    transform = QgsCoordinateTransform(crs, target, context.transformContext()) if target != crs else None
    found = Features(name, source.fields, source.wkb_type, crs, [], [], [], crs_text(target))
    for feature in source.features.getFeatures(source.request):
        if len(found.features) % 500 == 0:
            check()
        try:
            found.shapes.append(_straight(feature.geometry(), transform))
        except QgsCsException:
            raise InputError(
                f"Layer '{name}', feature {feature.id()}: it cannot be transformed to the pipes' CRS. Check the "
                "layer's CRS."
            ) from None
        found.features.append(feature)
        found.rows.append([plain(value) for value in feature.attributes()])
    return found


def drop_clutter(found: Features) -> str:
    """Of a table that came from a spreadsheet. Returns what to tell the user, if anything."""
    has_no_place = [shape is None for shape in found.shapes]
    clutter = sheets.clutter(found.fields.names(), found.rows, has_no_place)
    labels = [", ".join(str(cell) for cell in found.rows[row] if cell is not None) for row in clutter.labels]
    found.units = clutter.units
    dropped = set(clutter.rows)
    kept = [row for row in range(len(found.rows)) if row not in dropped]
    found.features = [found.features[row] for row in kept]
    found.rows = [found.rows[row] for row in kept]
    found.shapes = [found.shapes[row] for row in kept]
    of_labels = "".join(f" The row '{label}' is taken for a row of labels or units." for label in labels)
    return f"Layer '{found.name}': {len(dropped)} rows hold no data, and are left out.{of_labels}" * bool(dropped)


def swallowed_rows(found: Features) -> str:
    """A warning, if a stray quote in a CSV file has made one cell of the rows after it."""
    cells = (cell for row in found.rows for cell in row if isinstance(cell, str) and cell.count("\n") > 1)
    for cell in cells:
        lines = cell.splitlines()
        if all(len(re.findall("[,;\t|]", line)) >= len(found.fields) - 1 > 0 for line in lines[1:]):
            return (
                f"Layer '{found.name}': a double quote before '{lines[0][:40]}' seems not to be closed, so the "
                f"{len(lines) - 1} rows after it are read as one cell. Remove that quote."
            )
    return ""


def reread_mixed_fields(found: Features, source: Source) -> None:
    """GDAL calls a field of GeoJSON that holds both numbers and words JSON, and QGIS then reads NULL for its values."""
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


def operations_beside(source: Source) -> QgsVectorLayer | None:
    if source.place is None or not source.place.is_geopackage:
        return None
    table = QgsVectorLayer(f"{source.place.file}|layername=operations", "operations", "ogr")
    return table if table.isValid() and {"kind", "id", "value"} <= set(table.fields().names()) else None


def reread_as_western(found: Features, source: Source) -> str:
    """QGIS reads a file that names no encoding as UTF-8, and loses its accents. Returns what to tell the user."""
    advice = "If its text looks wrong, set the encoding under Layer Properties > Source."
    if not source.of_any_encoding:
        return f"Layer '{found.name}' has characters that could not be read. {advice}"
    again = QgsVectorLayer(source.of_any_encoding, found.name, "ogr")
    again.setProviderEncoding("windows-1252")
    attributes = {feature.id(): feature.attributes() for feature in again.getFeatures()}
    for feature, row in zip(found.features, found.rows):
        for place, value in enumerate(attributes.get(feature.id(), ())[: len(row)]):
            if isinstance(row[place], str) and "\ufffd" in row[place]:
                feature[place] = row[place] = value
    return f"Layer '{found.name}' is not UTF-8, and was read as Windows-1252. {advice}"
