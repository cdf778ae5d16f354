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

from ..algorithms.shared.compat import RESOURCES
from ..algorithms.shared.manual import page_url

MODELS = sorted((RESOURCES / "models").glob("*.model3"))
ALWAYS_OFFERED = ("CUSTOMERS",)  # a model's dialog has these even if the panel has no value for them
# The models take one set of layers. Break records would replace the rates of the pipes that a model is given.
_NOT_OFFERED = ("INP", "CRS", "REGISTER", "MATCHES", "BREAKS")


def load_model(path: Path) -> QgsProcessingModelAlgorithm:
    """Return a shipped model, with its page of the manual. An input without a help text takes that of its step."""
    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(path))
    # The dialog of an algorithm without a provider crashes QGIS 3.22.
    model.setProvider(QgsApplication.processingRegistry().providerById("mainstay"))
    model.setHelpContent({**model.helpContent(), "HELP_URL": page_url(f"algorithms/{path.stem}.md")})
    steps = [model.childAlgorithm(key).algorithm() for key in sorted(model.childAlgorithms())]
    for parameter in model.parameterDefinitions():
        namesakes = filter(None, (step.parameterDefinition(parameter.name()) for step in steps))
        inherited = next((namesake.help() for namesake in namesakes), parameter.help())
        parameter.setHelp(model.helpContent().get(parameter.name(), inherited))
    return model


def offer(model: QgsProcessingModelAlgorithm, names: Iterable[str]) -> None:
    """Add these parameters of the steps to the model's inputs. A step that has its own value for one keeps it."""
    for name in names:
        if name in _NOT_OFFERED or model.parameterDefinition(name) is not None:
            continue
        steps = [
            model.childAlgorithm(key)
            for key, step in model.childAlgorithms().items()
            if step.algorithm().parameterDefinition(name) is not None and name not in step.parameterSources()
        ]
        if steps:
            definition = steps[0].algorithm().parameterDefinition(name).clone()
            model.addModelParameter(definition, QgsProcessingModelParameter(name))
        for step in steps:
            step.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromModelParameter(name)])
