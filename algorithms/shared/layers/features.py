"""QGIS features into the engine's tables."""

from __future__ import annotations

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
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsProcessingContext,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ....engine.catalogue.messages.layers import FEATURES_UNREAD, NOT_TRANSFORMED
from ....engine.errors import InputError
from ....engine.network.attributes.table import check_size
from ..compat import plain
from ..crs import crs_text
from ..maps.value_maps import Labels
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
    network: str = ""  # as in `Source`
    labels: Labels = field(default_factory=dict)

    def frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(self.rows, columns=self.fields.names())
        if self.wkb_type != QgsWkbTypes.Type.NoGeometry:
            column = "geometry_" if "geometry" in frame else "geometry"
            frame[column] = gpd.GeoSeries(
                shapely.from_wkb(self.shapes, on_invalid="ignore") if self.shapes else [], crs=self.shape_crs
            )
            frame = gpd.GeoDataFrame(frame, geometry=column)
        frame.attrs.update(name=self.name, units=self.units, network=self.network, labels=self.labels)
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


def _should_have_features(source: Source) -> bool:
    """QGIS raises no error when a query of a GeoPackage fails, so that would pass for an empty table."""
    is_whole = source.request.filterType() == QgsFeatureRequest().filterType()
    return is_whole and source.count != 0 and source.place is not None and source.place.is_geopackage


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
    found = Features(name, source.fields, source.wkb_type, crs, [], [], [], crs_text(target), network=source.network)
    found.labels = source.labels
    for feature in source.features.getFeatures(source.request):
        if len(found.features) % 500 == 0:
            check()
        try:
            found.shapes.append(_straight(feature.geometry(), transform))
        except QgsCsException:
            raise InputError(NOT_TRANSFORMED(layer=name, number=feature.id())) from None
        found.features.append(feature)
        found.rows.append([plain(value) for value in feature.attributes()])
    if not found.rows and _should_have_features(source):
        raise InputError(FEATURES_UNREAD(layer=name))
    return found


def table_beside(source: Source, name: str) -> QgsVectorLayer | None:
    """Return the table of a network that lies in the same GeoPackage as a source, or None if there is none."""
    if source.place is None or not source.place.is_geopackage:
        return None
    table = QgsVectorLayer(f"{source.place.file}|layername={name}", name, "ogr")
    needed = {"kind", "id", "value"} if name == "operations" else set()
    return table if table.isValid() and needed <= set(table.fields().names()) else None
