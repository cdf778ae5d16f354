"""The temporary layers that show a stage of a run, until the next stage or the result replaces them."""

from __future__ import annotations

from qgis.core import QgsMemoryProviderUtils, QgsProject, QgsVectorLayer

from ...algorithms.shared.compat import tr
from ...algorithms.shared.layers.outputs import StageLayer
from ...algorithms.shared.maps.styling import dress
from ...engine.catalogue.outputs import OUTPUTS


def _in_memory(part: StageLayer) -> QgsVectorLayer:
    new, look = part
    name = tr("{} (provisional)").format(tr(OUTPUTS[look.name].label))
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, new.schema(), new.wkb_type, new.crs)
    layer.setCrs(new.crs)  # a network without one must not be taken for degrees
    layer.dataProvider().addFeatures(list(new.features(lambda: None)))
    layer.updateExtents()
    dress(layer, look)
    return layer


class ProvisionalLayers:
    def __init__(self, project: QgsProject) -> None:
        self._project = project
        self.ids: list[str] = []

    def show(self, stage: list[StageLayer]) -> None:
        layers = [_in_memory(part) for part in stage]
        self.remove()
        self.ids = [layer.id() for layer in self._project.addMapLayers(layers)]

    def remove(self) -> None:
        self._project.removeMapLayers([key for key in self.ids if self._project.mapLayer(key)])
        self.ids = []
