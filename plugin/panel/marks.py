"""The marks that a page draws over the map. They are not layers, so the project does not change."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
)
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt.QtGui import QBrush, QColor, QFont, QPen
from qgis.PyQt.QtWidgets import QGraphicsItem, QGraphicsLineItem, QGraphicsRectItem, QGraphicsSimpleTextItem

from ...algorithms.shared.compat import set_band_icon
from ...engine.report.label_places import label_places

_MOST_LABELS = 40
_CLOSEST_SCALE = 1000
_ANY_SCREEN = 20_000  # pixels


def transformed(
    geometry: QgsGeometry, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem
) -> QgsGeometry:
    """Return the geometry in another CRS, or an empty one if it has no place there.

    If either CRS is unknown, the coordinates stay as they are, as they do on QGIS's own map.
    """
    moved = QgsGeometry(geometry)
    try:
        moved.transform(QgsCoordinateTransform(source, target, QgsProject.instance()))
    except QgsCsException:
        return QgsGeometry()
    return moved


def as_one(shapes: Iterable[shapely.Geometry | None]) -> QgsGeometry:
    """Gather lines, or points, into one geometry."""
    present = [shape for shape in shapes if shape is not None]
    geometry = QgsGeometry()
    if present:
        gather = shapely.multipoints if present[0].geom_type == "Point" else shapely.multilinestrings
        geometry.fromWkb(shapely.to_wkb(gather(shapely.get_parts(present))))
    return geometry


def zoom(canvas: QgsMapCanvas, extent: QgsRectangle, of_a_point: float | None = None) -> None:
    """Zoom the map to an extent and some of its surroundings. `of_a_point` is the scale for an extent without size."""
    closest = of_a_point or _CLOSEST_SCALE
    if (side := max(extent.width(), extent.height())) > 0:
        canvas.setExtent(extent.buffered(0.3 * side))
    else:
        canvas.setCenter(extent.center())
        canvas.zoomScale(of_a_point or min(canvas.scale(), 5 * _CLOSEST_SCALE))
    if canvas.mapSettings().destinationCrs().isValid() and canvas.scale() < closest:
        canvas.zoomScale(closest)
    canvas.refresh()


class Label(NamedTuple):
    box: QGraphicsRectItem
    leader: QGraphicsLineItem
    point: QgsPointXY  # in the map's CRS


class Marks:
    """The marks of one page. Their geometries are given in `crs`. What is added later lies on top."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self.crs = QgsCoordinateReferenceSystem()
        self.bands: list[QgsRubberBand] = []
        self.labels: list[Label] = []
        self._veil: list[QGraphicsItem] = []
        self._is_visible = False
        canvas.extentsChanged.connect(self._place_labels)

    def close(self) -> None:
        self._canvas.extentsChanged.disconnect(self._place_labels)
        self.clear()

    def _items(self) -> list[QGraphicsItem]:
        return [*self._veil, *self.bands, *(item for label in self.labels for item in (label.box, label.leader))]

    def clear(self) -> None:
        for item in self._items():
            self._canvas.scene().removeItem(item)
        self._veil = []
        self.bands = []
        self.labels = []

    def pale_the_map(self) -> None:
        """Make the map beneath the marks pale, so that its colours are not taken for marks."""
        veil = QGraphicsRectItem(-_ANY_SCREEN, -_ANY_SCREEN, 2 * _ANY_SCREEN, 2 * _ANY_SCREEN)
        veil.setBrush(QBrush(QColor(255, 255, 255, 165)))
        veil.setZValue(-1)  # above the map, and beneath the rubber bands
        veil.setOpacity(float(self._is_visible))
        self._canvas.scene().addItem(veil)
        self._veil.append(veil)

    def set_visible(self, is_visible: bool) -> None:
        self._is_visible = is_visible
        for item in self._items():
            item.setOpacity(float(is_visible))  # a rubber band shows itself again at each pan
        self._place_labels()

    def on_map(self, shapes: Iterable[shapely.Geometry | None]) -> QgsGeometry:
        return transformed(as_one(shapes), self.crs, self._canvas.mapSettings().destinationCrs())

    def zoom_to(self, *groups: Iterable[shapely.Geometry | None]) -> None:
        drawn = [shape for shapes in groups for shape in shapes if shape is not None]
        if drawn:
            corners = shapely.points(shapely.total_bounds(drawn).reshape(2, 2))
            zoom(self._canvas, self.on_map(corners).boundingBox())

    def add(self, shapes: Iterable[shapely.Geometry | None], colour: str, pixels: int, icon: str = "circle") -> None:
        geometry = self.on_map(shapes)
        if geometry.isEmpty():
            return
        band = QgsRubberBand(self._canvas, geometry.type())
        band.setColor(QColor(colour))
        band.setSecondaryStrokeColor(QColor("white"))
        set_band_icon(band, icon)
        band.setIconSize(pixels)
        band.setWidth(pixels if geometry.length() > 0 else 3 if icon == "cross" else 1)
        band.setToGeometry(geometry, None)
        band.setOpacity(float(self._is_visible))
        self.bands.append(band)

    def add_labels(self, texts: Sequence[str], points: Sequence[shapely.Geometry | None], colour: str) -> None:
        font = QFont(self._canvas.font())
        font.setBold(True)
        for text, point in list(zip(texts, points))[:_MOST_LABELS]:
            place = self.on_map([point])
            if not place.isEmpty():
                box = QGraphicsRectItem()
                words = QGraphicsSimpleTextItem(str(text), box)
                words.setFont(font)
                words.setBrush(QBrush(QColor(colour)))
                box.setRect(words.boundingRect().adjusted(-2, 0, 2, 0))
                box.setBrush(QBrush(QColor(255, 255, 255, 220)))
                box.setPen(QPen(QColor(colour)))
                leader = QGraphicsLineItem()
                leader.setPen(QPen(QColor(colour), 1.5))
                for height, item in enumerate((leader, box), 1000):
                    item.setZValue(height)
                    item.setOpacity(float(self._is_visible))
                    self._canvas.scene().addItem(item)
                self.labels.append(Label(box, leader, place.boundingBox().center()))
        self._place_labels()

    def _place_labels(self) -> None:
        if not self.labels:
            return
        pixels = [self._canvas.getCoordinateTransform().transform(label.point) for label in self.labels]
        points = np.array([(at.x(), at.y()) for at in pixels])
        sizes = np.array([(label.box.rect().width(), label.box.rect().height()) for label in self.labels])
        middles, ends = label_places(points, sizes, (0, 0, self._canvas.width(), self._canvas.height()))
        for label, point, middle, end in zip(self.labels, points, middles, ends):
            centre = label.box.rect().center()
            label.box.setPos(middle[0] - centre.x(), middle[1] - centre.y())
            label.leader.setLine(*point, *end)
