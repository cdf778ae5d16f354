"""Put the layers that a run has just loaded into a group of their own, and show one of their measures."""

from __future__ import annotations

from qgis.core import QgsLayerTreeGroup, QgsLayerTreeLayer, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..algorithms.shared.maps.runs import NETWORK_RUN, Part, Run, parts_in
from .chosen import Chosen
from .results import results_in

_RUN = "mainstay/run"  # the custom property of a group
# From the top down. Any other layer lies between the points and the pipes.
_ORDER = (
    *("remedies", "new_valves", "to_open", "backfeed", "stations", "low_already"),
    *("equipment", "reservoirs", "tanks", "pumps", "valves", "isolation_valves", "breaks"),
    *("hydrants", "junctions", "customers"),
)
_OFF_AT_FIRST = ("breaks", "isolation_valves", "customers", "hydrants")  # of a network


def _depth(pair: tuple[QgsVectorLayer, Part]) -> tuple[bool, int]:
    layer, part = pair
    return not layer.isSpatial(), _ORDER.index(part.role) if part.role in _ORDER else len(_ORDER) + (
        part.role == "pipes"
    )


def bring_into_sight(canvas: QgsMapCanvas, layer: QgsVectorLayer, always: bool = False) -> None:
    extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
    if not extent.isEmpty() and (always or not canvas.extent().intersects(extent)):
        canvas.setExtent(extent.scaled(1.1))
        canvas.refresh()


class Grouping(QObject):
    arranged = pyqtSignal(str)  # the id of a run with results

    def __init__(self, chosen: Chosen, canvas: QgsMapCanvas, parent: QObject) -> None:
        super().__init__(parent)
        self._chosen = chosen
        self._canvas = canvas
        self._root = chosen.project.layerTreeRoot()
        self._placed: set[tuple[str, str]] = set()  # a layer and its run: the user may move it from then on
        self._timer = QTimer(self, singleShot=True, interval=50, timeout=self.arrange)
        self._root.addedChildren.connect(self._soon)

    def close(self) -> None:
        self._root.addedChildren.disconnect(self._soon)
        self._timer.stop()

    def _soon(self) -> None:
        self._timer.start()

    def _groups(self) -> list[QgsLayerTreeGroup]:
        return [group for group in self._root.findGroups() if group.customProperty(_RUN)]

    def _group_of(self, run: Run) -> QgsLayerTreeGroup:
        for group in self._groups():
            if group.customProperty(_RUN) == run.id:
                return group
        group = self._root.insertGroup(0, run.name)
        group.setCustomProperty(_RUN, run.id)
        return group

    def _gather(self, run: Run, members: list[tuple[QgsVectorLayer, Part]]) -> None:
        group = self._group_of(run)
        for layer, part in sorted(members, key=_depth):
            old = self._root.findLayer(layer)
            node = QgsLayerTreeLayer(layer)
            group.addChildNode(node)  # first, or the project would drop the layer with its last node
            node.setItemVisibilityChecked(run.analysis != NETWORK_RUN or part.role not in _OFF_AT_FIRST)
            old.parent().removeChildNode(old)
            self._placed.add((layer.id(), run.id))
        group.setExpanded(False)  # the view misses that a group was made open
        group.setExpanded(True)

    def _first_view(self, run: Run) -> None:
        results = next(found for found in results_in(self._chosen.project) if found.run and found.run.id == run.id)
        any(results.show(field, run.units, is_new=True) for field in results.measures())
        for group in self._groups():
            group.setExpanded(group.customProperty(_RUN) == run.id)
        self.arranged.emit(run.id)

    def arrange(self) -> None:
        parts = parts_in(self._chosen.project)
        new = {
            part.run.id: part.run
            for layer, part in reversed(parts)
            if part.run.is_fresh and (layer.id(), part.run.id) not in self._placed
        }
        for run in new.values():
            members = [(layer, part) for layer, part in parts if part.run.id == run.id]
            self._gather(run, members)
            if run.analysis != NETWORK_RUN:
                self._first_view(run)
            for layer in (layer for layer, part in members if part.role == "pipes"):
                bring_into_sight(self._canvas, layer, always=run.analysis == NETWORK_RUN)
        for group in self._groups() if new else ():
            if not group.children():
                self._root.removeChildNode(group)
