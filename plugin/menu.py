"""The Mainstay menu: open the example, assess, switch the map, the models, help."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QDialog, QMenu, QTextBrowser, QVBoxLayout

from ..algorithms.shared.compat import RESOURCES, tr
from ..algorithms.shared.dialogs.catalogue import NETWORK_LAYERS
from ..algorithms.shared.maps import styling
from ..engine.fields import FIELDS
from .dialogs import close_dialogs, open_dialog
from .installer import Installer

_LINES = QgsWkbTypes.GeometryType.LineGeometry
# From the top of the layer tree down.
_EXAMPLE = ("reservoirs", "tanks", "pumps", "valves", "junctions", "isolation_valves", "breaks", "pipes")


def _vector_layers() -> list[QgsVectorLayer]:
    return [layer for layer in QgsProject.instance().layerTreeRoot().layerOrder() if isinstance(layer, QgsVectorLayer)]


def network_in_project() -> dict[str, QgsVectorLayer]:
    """Parameters for the layers of the topmost network that Mainstay wrote."""
    parts = [(*layer.source().partition("|layername=")[::2], layer) for layer in _vector_layers()]
    home = next((path for path, name, _ in parts if name.partition("|")[0] == "pipes"), None)
    return {
        name.partition("|")[0].upper(): layer
        for path, name, layer in reversed(parts)
        if path == home and name.partition("|")[0] in (*NETWORK_LAYERS, "breaks")
    }


def measures() -> dict[str, QgsVectorLayer]:
    """For each result field in the project, the topmost layer to map it on. Equipment gives way to the pipes."""
    found: dict[str, QgsVectorLayer] = {}
    for layer in sorted(_vector_layers(), key=lambda layer: layer.fields().names()[:3].count("kind")):
        for name in layer.fields().names():
            if name in FIELDS and FIELDS[name].scale and name != "break_rate":
                found.setdefault(name, layer)
    return {name: found[name] for name in FIELDS if name in found}


def show_measure(field: str, layer: QgsVectorLayer) -> None:
    """One measure at a time: our other result layers are hidden, but for grey pipes beneath a map of points."""
    root = QgsProject.instance().layerTreeRoot()
    others = [other for other in _vector_layers() if other != layer and other.customProperty(styling.RESULT)]
    for other in others:
        root.findLayer(other).setItemVisibilityChecked(False)
        root.findLayer(other).setExpanded(False)
    pipes = next((other for other in others if other.geometryType() == _LINES), None)
    if pipes is not None and layer.geometryType() != _LINES:
        pipes.styleManager().addStyleFromLayer(tr("Plain"))
        pipes.styleManager().setCurrentStyle(tr("Plain"))
        styling.dress_input(pipes, "backdrop")
        root.findLayer(pipes).setItemVisibilityChecked(True)
        pipes.triggerRepaint()
    for name in styling.add_maps(layer, [field]):
        layer.styleManager().setCurrentStyle(name)
    root.findLayer(layer).setItemVisibilityCheckedParentRecursive(True)
    root.findLayer(layer).setExpanded(True)
    layer.triggerRepaint()


def load_model(path: Path) -> QgsProcessingModelAlgorithm:
    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(path))
    # The dialog of an algorithm without a provider crashes QGIS 3.22.
    model.setProvider(QgsApplication.processingRegistry().providerById("mainstay"))
    return model


class Menu:
    def __init__(self, iface: QgisInterface, installer: Installer) -> None:
        self.iface = iface
        self.installer = installer
        self.menu = QMenu("&Mainstay", iface.mainWindow())
        self.menu.setIcon(QIcon(str(RESOURCES / "icons" / "mainstay.svg")))
        self.menu.addAction(tr("Open the &example town"), self.open_example)
        self.menu.addAction(tr("&Assess network reliability…"), self.assess)
        self.maps = self.menu.addMenu(tr("&Show measure"))
        self.maps.aboutToShow.connect(self._list_measures)
        models = self.menu.addMenu(tr("&Models"))
        for path in sorted((RESOURCES / "models").glob("*.model3")):
            models.addAction(tr(path.stem.replace("_", " ").capitalize()) + "…", partial(self.run_model, path))
        self.menu.addSeparator()
        self.menu.addAction(tr("&Install Python packages…"), installer.ask)
        self.menu.addAction(tr("&Help"), self.help)
        iface.pluginMenu().addMenu(self.menu)

    def remove(self) -> None:
        self.installer.stop()
        close_dialogs("mainstay")
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        self.menu.deleteLater()

    def _list_measures(self) -> None:
        self.maps.clear()
        for field, layer in measures().items():
            self.maps.addAction(tr(FIELDS[field].alias), partial(show_measure, field, layer))
        if self.maps.isEmpty():
            self.maps.addAction(tr("No results yet")).setEnabled(False)

    def open_example(self) -> None:
        if self.installer.offer():
            return
        import processing

        written = processing.run("mainstay:example", {"OUTPUT": "TEMPORARY_OUTPUT"})
        project = QgsProject.instance()
        layers = {name: QgsVectorLayer(written[name.upper()], name, "ogr") for name in _EXAMPLE}
        if not project.mapLayers():
            project.setCrs(layers["pipes"].crs())
        group = project.layerTreeRoot().insertGroup(0, tr("Example town (synthetic)"))
        for name, layer in layers.items():
            group.addLayer(project.addMapLayer(layer, False)).setItemVisibilityChecked(
                name not in ("breaks", "isolation_valves")
            )
        canvas = self.iface.mapCanvas()
        canvas.setExtent(
            canvas.mapSettings().layerExtentToOutputExtent(layers["pipes"], layers["pipes"].extent()).scaled(1.1)
        )
        canvas.refresh()

    def _dialog(self, algorithm: str | QgsProcessingModelAlgorithm) -> None:
        if not self.installer.offer():
            open_dialog(self.iface, algorithm, network_in_project())

    def assess(self) -> None:
        self._dialog("mainstay:assess")

    def run_model(self, path: Path) -> None:
        self._dialog(load_model(path))

    def help(self) -> None:
        dialog = QDialog(self.iface.mainWindow(), windowTitle=tr("Mainstay manual"))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.resize(1060, 760)
        browser = QTextBrowser(dialog)
        browser.setSource(QUrl.fromLocalFile(str(RESOURCES.parent / "docs" / "index.md")))
        QVBoxLayout(dialog).addWidget(browser)
        dialog.show()
