"""A surface as a styled raster."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsColorRampShader,
    QgsProcessingUtils,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from ....engine.errors import InputError
from ....engine.fields import FIELDS
from ....engine.scales import classes
from ..call import Call
from ..layers.features import crs_text

NO_DATA = -9999.0


def _write(path: str, surface: Any, crs: str | None) -> None:
    rows, columns = surface.values.shape
    draft = gdal.GetDriverByName("MEM").Create(
        "", columns, rows, 1, gdal.GDT_Float64
    )  # single precision would lose the nines
    draft.SetGeoTransform(surface.transform)
    draft.SetProjection(crs or "")
    draft.GetRasterBand(1).SetNoDataValue(NO_DATA)
    draft.GetRasterBand(1).WriteRaster(0, 0, columns, rows, np.nan_to_num(surface.values, nan=NO_DATA).tobytes())
    driver = QgsRasterFileWriter.driverForExtension(Path(path).suffix) or "GTiff"
    try:
        written = gdal.GetDriverByName(driver).CreateCopy(
            path, draft, options=["COMPRESS=DEFLATE"] * (driver == "GTiff")
        )
    except RuntimeError:
        written = None
    if written is None:
        raise InputError(f"The raster '{path}' cannot be written: {gdal.GetLastErrorMsg()} Try a .tif file.")
    written.FlushCache()


def _dress(layer: Any, surface: Any) -> None:
    if not isinstance(layer, QgsRasterLayer) or surface.field not in FIELDS or not FIELDS[surface.field].scale:
        return
    known = surface.values[~np.isnan(surface.values)]
    kinds = sorted(
        (kind for kind in classes(surface.field, known.tolist()) if kind.equal is None), key=lambda kind: kind.high
    )
    ramp, shader = QgsColorRampShader(known.min(), known.max()), QgsRasterShader(known.min(), known.max())
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(
                kind.high if math.isinf(kind.high) else math.nextafter(kind.high, -math.inf),
                QColor(kind.colour),
                kind.label,
            )
            for kind in kinds
        ]
    )
    shader.setRasterShaderFunction(ramp)
    if kinds:
        renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
        layer.setRenderer(renderer)
        layer.saveNamedStyle(layer.styleURI())


def deliver_raster(call: Call, parameter: str, surface: Any) -> None:
    if call.given(parameter):
        path = call.results[parameter] = call.value("OutputLayer", parameter)
        _write(path, surface, crs_text(call.crs))
        call.afterwards(lambda context: _dress(QgsProcessingUtils.mapLayerFromString(path, context), surface))
