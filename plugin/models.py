"""The shipped Processing models, as the menu opens them."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelParameter,
)

_OF_A_FILE = ("INP", "CRS")  # the models take layers


def load_model(path: Path) -> QgsProcessingModelAlgorithm:
    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(path))
    # The dialog of an algorithm without a provider crashes QGIS 3.22.
    model.setProvider(QgsApplication.processingRegistry().providerById("mainstay"))
    return model


def offer(model: QgsProcessingModelAlgorithm, names: Iterable[str]) -> None:
    """Make these parameters of its steps inputs of the model, where no step's own value is in the way."""
    for name in names:
        if name in _OF_A_FILE or model.parameterDefinition(name) is not None:
            continue
        steps = [
            model.childAlgorithm(key)
            for key, step in model.childAlgorithms().items()
            if step.algorithm().parameterDefinition(name) is not None and name not in step.parameterSources()
        ]
        if steps:
            definition = steps[0].algorithm().parameterDefinition(name).clone()
            definition.setFlags(definition.flags() & ~definition.Flag.FlagAdvanced)
            model.addModelParameter(definition, QgsProcessingModelParameter(name))
        for step in steps:
            step.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromModelParameter(name)])
