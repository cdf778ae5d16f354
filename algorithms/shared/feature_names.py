"""The field by which the engine names a layer's features."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ...engine.network.attributes.names import candidates
from ...engine.network.attributes.schemas import INPUTS


def own_field(layer: QgsVectorLayer, name: str) -> str:
    """Return the layer's field for a pipe attribute, such as "id" or "material", or "" if it has none."""
    found = candidates(tuple(layer.fields().names()), name, INPUTS["pipes"][name])
    return found[0].field if found else ""
