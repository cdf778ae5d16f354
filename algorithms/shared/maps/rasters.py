"""Write a surface as a raster, and give it its style."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsColorRampShader,
    QgsMapLayer,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.messages.outputs import RASTER_UNWRITTEN
from ....engine.catalogue.scales import Class, classes, legend_heading
from ....engine.errors import InputError
from ....engine.files.drafts import check_room, replacing
from ..storage.in_memory import ONLY_ON_A_DRIVE, memory_folder, save
from .stored_styles import store_styles
from .styling import RESULT

if TYPE_CHECKING:
    from ....engine.measures.surfaces import Surface

NO_DATA = -9999.0


def _band_name(field: str, units: int) -> str:
    """Return the band's name, which heads the legend. The cells are in SI, whatever the legend shows."""
    if field not in FIELDS:
        return field
    heading = legend_heading(field, units)
    return heading if heading == legend_heading(field) else f"{heading}; cells in {FIELDS[field].unit}"


def _copy(raster: gdal.Dataset, name: str, path: str) -> None:
    """Write the raster as the file `name`, which stands for the user's `path`."""
    driver = QgsRasterFileWriter.driverForExtension(Path(path).suffix) or "GTiff"
    options = ["COMPRESS=DEFLATE"] if driver == "GTiff" else []
    try:
        written = gdal.GetDriverByName(driver).CreateCopy(name, raster, options=options)
    except RuntimeError:
        written = None
    if written is None:
        raise InputError(RASTER_UNWRITTEN(path=path, reason=gdal.GetLastErrorMsg()))
    written.FlushCache()


def write_raster(path: str, surface: Surface, crs: str | None, units: int) -> None:
    rows, columns = surface.values.shape
    # Single precision would lose the nines.
    draft = gdal.GetDriverByName("MEM").Create("", columns, rows, 1, gdal.GDT_Float64)
    draft.SetGeoTransform(surface.transform)
    draft.SetProjection(crs or "")
    draft.GetRasterBand(1).SetNoDataValue(NO_DATA)
    draft.GetRasterBand(1).SetDescription(_band_name(surface.field, units))
    draft.GetRasterBand(1).WriteRaster(0, 0, columns, rows, np.nan_to_num(surface.values, nan=NO_DATA).tobytes())
    if path.startswith("/vsi"):
        _copy(draft, path, path)
    elif Path(path).suffix.lower() in ONLY_ON_A_DRIVE:
        check_room(Path(path), 2 * surface.values.nbytes)
        with replacing(path) as beside:
            _copy(draft, str(beside), path)
    else:
        with memory_folder() as folder:
            _copy(draft, f"{folder}/{Path(path).name}", path)
            save(folder, Path(path))


def _ramp_item(kind: Class) -> QgsColorRampShader.ColorRampItem:
    """Turn a class into that of a colour ramp. A ramp's class holds its upper edge, and ours does not."""
    highest = kind.high if math.isinf(kind.high) else math.nextafter(kind.high, -math.inf)
    return QgsColorRampShader.ColorRampItem(highest, QColor(kind.colour), kind.label)


def dress_raster(layer: QgsMapLayer | None, surface: Surface, units: int, warn: Callable[[str], None]) -> None:
    if not isinstance(layer, QgsRasterLayer):
        return
    layer.setCustomProperty(RESULT, True)
    layer.reload()  # it may have been open on the earlier surface
    if surface.field not in FIELDS or not FIELDS[surface.field].scale:
        return
    known = surface.values[~np.isnan(surface.values)]
    kinds = sorted(
        (kind for kind in classes(surface.field, known.tolist(), units) if kind.equal is None),
        key=lambda kind: kind.high,
    )
    ramp = QgsColorRampShader(known.min(), known.max())
    shader = QgsRasterShader(known.min(), known.max())
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList([_ramp_item(kind) for kind in kinds])
    shader.setRasterShaderFunction(ramp)
    if kinds:
        renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
        layer.setRenderer(renderer)
        store_styles(layer, warn)
