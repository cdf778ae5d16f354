"""The values that the user gave for one run, by parameter name."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsFields,
    QgsMapLayer,
    QgsPointXY,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ....engine.catalogue.messages.layers import (
    LAYER_UNOPENED,
    OUTPUT_UNCREATED,
    RASTER_UNOPENED,
)
from ....engine.errors import InputError
from ..compat import plain
from ..crs import known
from ..sheet_files import source_text
from .tables import numbers_in_table


@dataclass(frozen=True)
class Arguments:
    algorithm: QgsProcessingAlgorithm
    parameters: dict[str, Any]
    context: QgsProcessingContext

    def offers(self, name: str) -> bool:
        return self.algorithm.parameterDefinition(name) is not None

    def given(self, name: str) -> bool:
        is_layer = isinstance(self.parameters.get(name), QgsMapLayer)  # turning a layer into text would query it
        return self.offers(name) and (is_layer or self.text_of(name) not in ("", "NULL"))

    def text_of(self, name: str) -> str:
        """Return a parameter's value as text, or "" if it has none.

        This also works for an output, which a dialog wraps in a definition even if it is blank.
        """
        raw = self.parameters.get(name)
        raw = raw.sink if isinstance(raw, QgsProcessingOutputLayerDefinition) else raw
        raw = raw.value(self.context.expressionContext())[0] if isinstance(raw, QgsProperty) else raw
        return "" if raw is None else str(raw).strip()

    def appends(self, name: str) -> bool:
        raw = self.parameters.get(name)
        return isinstance(raw, QgsProcessingOutputLayerDefinition) and raw.useRemapping()

    def load_afterwards(self, name: str, source: str) -> None:
        """Load an output into the project after the run, if the user has asked for that.

        This is for an output that Processing does not write itself.
        """
        raw = self.parameters.get(name)
        if isinstance(raw, QgsProcessingOutputLayerDefinition) and raw.destinationProject is not None:
            title = raw.destinationName or self.algorithm.parameterDefinition(name).description()
            details = QgsProcessingContext.LayerDetails(title, raw.destinationProject, name)
            self.context.addLayerToLoadOnCompletion(source, details)

    def text(self, name: str) -> str:
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def flag(self, name: str) -> bool:
        """Return the value of a boolean parameter, or False if the algorithm has no such parameter."""
        return self.offers(name) and self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def choice(self, name: str) -> int:
        return self.algorithm.parameterAsEnum(self.parameters, name, self.context)

    def point(self, name: str, crs: QgsCoordinateReferenceSystem) -> QgsPointXY:
        return self.algorithm.parameterAsPoint(self.parameters, name, self.context, crs)

    def crs(self, name: str) -> QgsCoordinateReferenceSystem:
        return known(self.algorithm.parameterAsCrs(self.parameters, name, self.context))

    def file(self, name: str) -> str:
        """Return the path of a file to read, or "" if none is given."""
        return self.algorithm.parameterAsFile(self.parameters, name, self.context) if self.given(name) else ""

    def destination(self, name: str) -> str:
        """Return the path of a file to write."""
        return self.algorithm.parameterAsFileOutput(self.parameters, name, self.context)

    def _source(self, name: str) -> object:
        raw = self.parameters.get(name)
        return raw.source if isinstance(raw, QgsProcessingFeatureSourceDefinition) else raw

    def source_text(self, name: str) -> str:
        return source_text(self.parameters.get(name), self.context)

    def layer_if_any(self, name: str) -> QgsVectorLayer | None:
        """Return the whole layer behind a source, whatever is selected in it, or None if it cannot be opened."""
        return self.algorithm.parameterAsVectorLayer({name: self._source(name)}, name, self.context)

    def layer(self, name: str) -> QgsVectorLayer:
        layer = self.layer_if_any(name)
        if layer is None:
            text = QgsDataSourceUri.removePassword(str(self._source(name)))
            raise InputError(LAYER_UNOPENED(parameter=name, source=text))
        return layer

    def raster(self, name: str) -> QgsRasterLayer:
        raster = self.algorithm.parameterAsRasterLayer(self.parameters, name, self.context)
        if raster is None:
            raise InputError(RASTER_UNOPENED(parameter=name, source=str(self.parameters[name])))
        return raster

    def sink(
        self, name: str, fields: QgsFields, wkb_type: QgsWkbTypes.Type, crs: QgsCoordinateReferenceSystem
    ) -> tuple[QgsFeatureSink, str]:
        """Create the sink of an output, and return it with its destination."""
        sink, destination = self.algorithm.parameterAsSink(self.parameters, name, self.context, fields, wkb_type, crs)
        if sink is None:
            raise InputError(
                OUTPUT_UNCREATED(parameter=name, place=QgsDataSourceUri.removePassword(self.text_of(name)))
            )
        return sink, destination

    def table(self, name: str) -> dict[str, float]:
        """Read a matrix parameter of two columns, and return the number for each key."""
        matrix = self.algorithm.parameterAsMatrix(self.parameters, name, self.context)
        return numbers_in_table(name, matrix or self.algorithm.parameterDefinition(name).defaultValue())

    def layers(self, name: str) -> list[QgsVectorLayer]:
        """Return the layers of a parameter that takes several. QGIS would silently skip one that it cannot open."""
        raw = self.parameters.get(name)
        raw = raw.value(self.context.expressionContext())[0] if isinstance(raw, QgsProperty) else raw
        members = raw if isinstance(raw, (list, tuple)) else raw.split(";") if isinstance(raw, str) else [raw]
        given = [member for member in members if isinstance(member, QgsMapLayer) or plain(member) not in (None, "")]
        layers = [replace(self, parameters={name: member}).layer(name) for member in given]
        return list(dict.fromkeys(layers))
