"""The plugin as QGIS loads and unloads it. It loads even if none of its packages is installed."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..algorithms.shared.compat import RESOURCES, optional_part, tr
from ..engine.catalogue.messages.declaring import translate_with
from . import dependencies
from .provider import Provider

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .dialog_watch import DialogWatch
    from .installer import Installer
    from .layer_action import SelectPipes
    from .menu import Menu
    from .panel.dock import Dock


class Plugin:
    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.installer: Installer | None = None
        self.menu: Menu | None = None
        self.dock: Dock | None = None
        self.layer_action: SelectPipes | None = None
        self.dialog_watch: DialogWatch | None = None
        self.folder = dependencies.folder_in(Path(QgsApplication.qgisSettingsDirPath()))
        dependencies.activate(self.folder)
        self.translator = QTranslator()
        if self.translator.load(f"mainstay_{QgsApplication.locale()}", str(RESOURCES / "i18n")):
            QCoreApplication.installTranslator(self.translator)
            translate_with(tr)

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)
            self.provider.refreshAlgorithms()  # this adds the models

    def initGui(self) -> None:
        from .installer import Installer

        self.initProcessing()
        self.installer = Installer(self.iface, self.folder)
        with optional_part(tr("The panel or the menu could not be loaded. Use the Processing Toolbox instead.")):
            from .menu import Menu
            from .panel.dock import Dock

            self.dock = Dock(self.iface, self.installer)
            self.menu = Menu(self.iface, self.installer, self.dock)
        with optional_part(tr("The action 'Select these pipes' could not be added to the layers of minimal cuts.")):
            from .layer_action import SelectPipes

            self.layer_action = SelectPipes()
        with optional_part(tr("Batch dialogs will not take the panel's network. Enter it in each row.")):
            from .dialog_watch import DialogWatch

            self.dialog_watch = DialogWatch(self.iface.mainWindow(), self.dock.chosen) if self.dock else None
        self.installer.offer()

    def unload(self) -> None:
        if self.installer is not None:
            self.installer.stop()
            with optional_part(
                tr("Mainstay's dialogs could not be closed. Close any that are open, and do not run them.")
            ):
                from .dialogs import close_dialogs

                close_dialogs("mainstay")
        for part in (self.dialog_watch, self.layer_action, self.menu, self.dock):
            if part is not None:
                part.remove()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("mainstay")
        if processes := sys.modules.get(f"{__package__.rpartition('.')[0]}.engine.batches.processes"):
            processes.end_idle()  # the module is loaded only if an analysis has run
        QCoreApplication.removeTranslator(self.translator)
        translate_with(None)
        self.installer = self.dialog_watch = self.layer_action = self.menu = self.dock = self.provider = None
