"""The marks on the features that the panel has selected. QGIS's own yellow is hard to see, and looks like a class."""

from __future__ import annotations

from collections.abc import Iterable

import shapely
from qgis.core import QgsGeometry, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip

from ..results import is_line
from .marks import Marks

_COLOUR = "#e6007e"


def _selected_shapes(layer: QgsVectorLayer) -> list[shapely.Geometry]:
    """Return the selected lines, or else a point on each selected feature."""
    shapes = [feature.geometry() for feature in layer.getSelectedFeatures() if feature.hasGeometry()]
    drawn = (
        QgsGeometry(shape.constGet().segmentize()) if is_line(layer) else shape.pointOnSurface() for shape in shapes
    )
    return [shapely.from_wkb(bytes(shape.asWkb()), on_invalid="ignore") for shape in drawn]


class SelectionMarks(Marks):
    """Marks that last until the selection changes."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.set_visible(True)
        self._layers: list[QgsVectorLayer] = []

    def mark(self, layers: Iterable[QgsVectorLayer], pales_the_map: bool = False) -> None:
        self.unmark()
        if pales_the_map:
            self.pale_the_map()
        for layer in layers:
            self.crs = layer.crs()
            self.add(_selected_shapes(layer), _COLOUR, 3 if is_line(layer) else 10)
            layer.selectionChanged.connect(self.unmark)
            self._layers.append(layer)

    def unmark(self) -> None:
        self.clear()
        for layer in self._layers:
            if not sip.isdeleted(layer):
                layer.selectionChanged.disconnect(self.unmark)
        self._layers = []

    def close(self) -> None:
        self.unmark()
        super().close()
