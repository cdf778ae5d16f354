"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .. import algorithms
from ..algorithms.shared.compat import RESOURCES
from ..engine.version import VERSION
from .models import MODELS, ShippedModel


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "mainstay"

    def name(self) -> str:
        return "Mainstay"

    def versionInfo(self) -> str:
        return VERSION

    def svgIconPath(self) -> str:
        return str(RESOURCES / "icons" / "mainstay.svg")

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def loadAlgorithms(self) -> None:
        for algorithm in algorithms.classes():
            self.addAlgorithm(algorithm())
        # A model finds its steps in the registry, which has this provider only after its first loading.
        for path in MODELS if QgsApplication.processingRegistry().providerById(self.id()) is not None else ():
            self.addAlgorithm(ShippedModel(path))
