"""The project's base map, as layers for the map sheets and as pictures for the crews' sheets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContextUtils,
    QgsMapLayer,
    QgsMapRendererCustomPainterJob,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QBuffer, QIODevice, QSize
from qgis.PyQt.QtGui import QImage, QPainter

from ....engine.catalogue.scales import BASE_MAP_OPACITY
from ..compat import optional_part, tr
from ..crs import known
from ..main_thread import on_main_thread
from .styling import RESULT

if TYPE_CHECKING:
    from ....engine.report.close_ups import View


def _is_ground(layer: QgsMapLayer) -> bool:
    """Tell whether a layer can be a base map. Points and lines cannot, as they would be taken for the network."""
    is_area = not isinstance(layer, QgsVectorLayer) or layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
    return is_area and layer.isValid() and not layer.customProperty(RESULT)


def _base_layers(project: QgsProject) -> list[QgsMapLayer]:
    """Return the layers of the base map that are switched on, from the top down."""
    root = project.layerTreeRoot()
    return [layer for layer in root.layerOrder() if _is_ground(layer) and root.findLayer(layer).isVisible()]


def paled_base_map(project: QgsProject | None) -> list[QgsMapLayer]:
    """Return pale copies of the layers of the base map, from the top down."""
    copies = []
    for layer in [] if project is None else _base_layers(project):
        copies.append(layer.clone())
        copies[-1].setOpacity(layer.opacity() * BASE_MAP_OPACITY)
    return copies


def _picture(project: QgsProject, crs: QgsCoordinateReferenceSystem, view: View, dpi: int) -> bytes:
    extent = QgsRectangle(*view.bounds)
    # QGIS draws square pixels. In degrees, the view has another shape than it has on paper.
    pixel = min(extent.width() / view.inches[0], extent.height() / view.inches[1]) / dpi
    size = QSize(round(extent.width() / pixel), round(extent.height() / pixel))
    settings = QgsMapSettings()
    settings.setLayers(_base_layers(project))
    settings.setDestinationCrs(crs)
    settings.setTransformContext(project.transformContext())
    settings.setOutputDpi(dpi)
    settings.setOutputSize(size)
    settings.setExtent(extent)
    context = project.createExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)

    image = QImage(size, QImage.Format.Format_RGB32)
    image.setDotsPerMeterX(round(dpi / 0.0254))
    image.setDotsPerMeterY(round(dpi / 0.0254))
    painter = QPainter(image)
    QgsMapRendererCustomPainterJob(settings, painter).renderSynchronously()
    painter.end()
    png = QBuffer()
    png.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(png, "PNG")
    return bytes(png.data())


def base_map_pictures(
    project: QgsProject | None, crs: QgsCoordinateReferenceSystem, views: Sequence[View], dpi: int = 200
) -> list[bytes]:
    """Draw the base map as a PNG picture for each view. There are none without a base map, or without a CRS."""
    if not views or project is None or not project.count() or not known(crs).isValid():
        return []

    def draw() -> list[bytes]:
        pictures = []
        with optional_part(tr("The base map could not be drawn, so the sheet has none.")):
            pictures = [_picture(project, crs, view, dpi) for view in views if _base_layers(project)]
        return pictures

    return on_main_thread(draw, [project], unanswered=draw)
