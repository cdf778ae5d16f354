"""Offer "Select these pipes" on the layers of minimal cuts and paths that do not store that action themselves.

QGIS 4 runs the Python that a layer stores only after the user has trusted the whole project. It does not ask about an
action that a plugin offers.
"""

from __future__ import annotations

from qgis.core import QgsFeature, QgsMapLayer, QgsVectorLayer
from qgis.gui import QgsGui, QgsMapLayerAction

from ..algorithms.shared.compat import single_feature_target, tr
from ..algorithms.shared.maps.runs import part_of
from ..algorithms.shared.selecting import select_pipes


class SelectPipes(QgsMapLayerAction):
    """The action "Select these pipes". Newer versions of QGIS also give each of its methods a `context`."""

    def __init__(self) -> None:
        super().__init__(tr("Select these pipes"), None, single_feature_target())
        QgsGui.mapLayerActionRegistry().addMapLayerAction(self)

    def remove(self) -> None:
        QgsGui.mapLayerActionRegistry().removeMapLayerAction(self)

    def canRunUsingLayer(self, layer: QgsMapLayer, context: object = None) -> bool:
        part = part_of(layer) if isinstance(layer, QgsVectorLayer) else None
        if part is None or part.role != "sets":
            return False
        return not any(select_pipes.__name__ in action.command() for action in layer.actions().actions())

    def triggerForFeature(self, layer: QgsMapLayer, feature: QgsFeature, context: object = None) -> None:
        select_pipes(layer.id(), feature.id())
