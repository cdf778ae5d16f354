"""The shipped Processing models, as the toolbox and the menu offer them."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelParameter,
)

from ..algorithms.shared.compat import RESOURCES, tr
from ..algorithms.shared.dialogs.assumptions import PARAMETERS
from ..algorithms.shared.dialogs.opening import dialog_with_choice
from ..algorithms.shared.dialogs.settings import read_settings
from ..algorithms.shared.dialogs.tables import as_shown
from ..algorithms.shared.manual import page_url
from ..engine.catalogue.analyses import READING
from ..engine.errors import MainstayError

if TYPE_CHECKING:
    from qgis.PyQt.QtWidgets import QWidget

MODELS = sorted((RESOURCES / "models").glob("*.model3"))
GROUP = "6 Models"
# With these, a model has an input for every setting that the panel can hold.
_OFFERED = (*PARAMETERS, *map(str.upper, READING), "START_YEAR", "START_HOURS", "RECOVERY_H", "UNITS")


class ShippedModel(QgsProcessingModelAlgorithm):
    """A model that opens with the panel's choice, as our algorithms do. Its id is the name of its file."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path
        self.fromFile(str(path))
        self.setHelpContent({**self.helpContent(), "HELP_URL": page_url(f"algorithms/{path.stem}.md")})
        self._offered = [name for name in _OFFERED if self._offer(name)]
        steps = [self.childAlgorithm(key).algorithm() for key in sorted(self.childAlgorithms())]
        for parameter in self.parameterDefinitions():  # an input without a help text takes that of its step
            namesakes = filter(None, (step.parameterDefinition(parameter.name()) for step in steps))
            inherited = next((namesake.help() for namesake in namesakes), parameter.help())
            parameter.setHelp(self.helpContent().get(parameter.name(), inherited))

    def _offer(self, name: str) -> bool:
        """Add a parameter of the steps to the model's inputs, unless the model has it. Return whether it was added."""
        steps = [self.childAlgorithm(key) for key in sorted(self.childAlgorithms())]
        steps = [step for step in steps if step.algorithm().parameterDefinition(name) is not None]
        if not steps or self.parameterDefinition(name) is not None:
            return False
        self.addModelParameter(
            steps[0].algorithm().parameterDefinition(name).clone(), QgsProcessingModelParameter(name)
        )
        for step in steps:
            step.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromModelParameter(name)])
        return True

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self._path)

    def name(self) -> str:
        return self._path.stem

    def displayName(self) -> str:
        return tr(title_of(self._path))

    def group(self) -> str:
        return tr(GROUP)

    def groupId(self) -> str:
        return "models"

    def createCustomParametersWidget(self, parent: QWidget | None = None) -> QWidget | None:
        return dialog_with_choice(self, {})

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """Run the steps. An input that a script leaves out would reach them as cleared, so it is filled in first."""
        left_out = {}
        with suppress(MainstayError):  # the steps report a bad value, with their own labels
            settings = read_settings(self, parameters, context)
            names = [name for name in self._offered if name in PARAMETERS and name not in parameters]
            left_out = {name: as_shown(name, getattr(settings, name.lower())) for name in names}
        return dict(super().processAlgorithm({**parameters, **left_out}, context, feedback))


def title_of(path: Path) -> str:
    return path.stem.replace("_", " ").capitalize()
