"""A list in which the user ticks the layers for a parameter that takes several."""

from __future__ import annotations

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QListWidget, QListWidgetItem

from ...algorithms.shared.maps.runs import part_of
from ..chosen import Chosen

_LAYER_ID = Qt.ItemDataRole.UserRole


class LayerList(QListWidget):
    def __init__(self, parameter: str, chosen: Chosen, hint: str, rows: int = 6) -> None:
        super().__init__(toolTip=f"<p>{hint}</p>")
        self._parameter = parameter
        self._chosen = chosen
        self.setMaximumHeight(rows * (self.fontMetrics().height() + 6))
        self.itemChanged.connect(self._ticked)
        chosen.changed.connect(self.refresh)
        for signal in (chosen.project.layersAdded, chosen.project.layersRemoved):
            signal.connect(self.refresh, Qt.ConnectionType.QueuedConnection)
        self.refresh()

    def _possible(self) -> list[QgsVectorLayer]:
        """Return the project's layers that are neither a part of the network, nor a result, nor proposals."""
        taken = {*(layer.id() for layer in self._chosen.layers().values()), *self._chosen.settings.get("PROPOSALS", ())}
        layers = self._chosen.project.mapLayers().values()
        vectors = (layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isSpatial())
        others = [layer for layer in vectors if layer.id() not in taken and part_of(layer) is None]
        return sorted(others, key=QgsVectorLayer.name)

    def refresh(self, *_: object) -> None:
        ticked = self._chosen.settings.get(self._parameter, ())
        layers = self._possible()
        self.blockSignals(True)
        if [self.item(place).data(_LAYER_ID) for place in range(self.count())] != [own.id() for own in layers]:
            self.clear()
            for layer in layers:
                QListWidgetItem(self).setData(_LAYER_ID, layer.id())
        for place, layer in enumerate(layers):
            self.item(place).setText(layer.name())
            self.item(place).setCheckState(Qt.CheckState.Checked if layer.id() in ticked else Qt.CheckState.Unchecked)
        self.blockSignals(False)

    def _ticked(self) -> None:
        items = map(self.item, range(self.count()))
        ids = [item.data(_LAYER_ID) for item in items if item.checkState() == Qt.CheckState.Checked]
        others = {name: value for name, value in self._chosen.settings.items() if name != self._parameter}
        self._chosen.keep_settings({**others, self._parameter: ids} if ids else others)
