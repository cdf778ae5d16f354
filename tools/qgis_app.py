"""QGIS without a window, with Processing and the plugin loaded: for the demo, the tests and the other tools."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from qgis.core import QgsApplication, QgsMapLayer, QgsMapRendererSequentialJob, QgsMapSettings
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor, QImage

import mainstay
from mainstay.plugin.main import Plugin


@cache
def start() -> tuple[QgsApplication, Plugin]:
    application = QgsApplication([], True, str(Path(os.environ["QGIS_CUSTOM_CONFIG_PATH"], "profiles", "default")))
    application.initQgis()
    from processing.core.Processing import Processing

    Processing.initialize()
    plugin = mainstay.classFactory(None)
    plugin.initProcessing()
    return application, plugin


def render(layers: Sequence[QgsMapLayer], size: tuple[int, int] = (1400, 1000)) -> QImage:
    """Render the layers as an image, with the first on top, at the extent of the last."""
    settings = QgsMapSettings()
    settings.setLayers(list(layers))
    settings.setDestinationCrs(layers[-1].crs())
    settings.setExtent(layers[-1].extent().scaled(1.06))
    settings.setOutputSize(QSize(*size))
    settings.setOutputDpi(120)
    settings.setBackgroundColor(QColor("white"))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()
