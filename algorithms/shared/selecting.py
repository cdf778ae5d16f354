"""The layer action that selects the pipes of a minimal cut or path.

Users' styles and projects store the action's code, which imports `select_pipes` from this module. Neither may move.
"""

from __future__ import annotations

from qgis.core import QgsFeatureRequest, QgsProject, QgsVectorLayer, QgsWkbTypes


def select_pipes(layer_id: str, feature_id: int) -> None:
    """Select the pipes that a cut or path runs along, in every line layer that has a cut_order field."""
    project = QgsProject.instance()
    shape = project.mapLayer(layer_id).getFeature(feature_id).geometry()
    margin = shape.length() * 1e-8
    along = shape.buffer(margin, 2)
    for layer in project.mapLayers().values():
        if (
            isinstance(layer, QgsVectorLayer)
            and layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
            and layer.fields().lookupField("cut_order") >= 0
        ):
            nearby = layer.getFeatures(QgsFeatureRequest(along.boundingBox()))
            layer.selectByIds(
                [feature.id() for feature in nearby if feature.geometry().intersection(along).length() > 200 * margin]
            )
