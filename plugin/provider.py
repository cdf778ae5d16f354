"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .. import algorithms
from ..algorithms.shared.compat import RESOURCES
from ..engine.version import VERSION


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
