"""The field by which the engine names a layer's features."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ...engine.network.attributes.names import candidates
from ...engine.network.attributes.schemas import INPUTS


def own_field(layer: QgsVectorLayer, name: str) -> str:
    """The layer's field that stands for one of a pipe's, such as "id" or "material"; "" if it has none."""
    found = candidates(tuple(layer.fields().names()), name, INPUTS["pipes"][name])
    return found[0].field if found else ""
