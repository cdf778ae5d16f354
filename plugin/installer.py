"""Ask before installing the missing packages, and install them in the background."""

from __future__ import annotations

import sys
from collections.abc import Callable
from html import escape
from pathlib import Path

from qgis.core import Qgis, QgsApplication, QgsTask
from qgis.gui import QgisInterface, QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox, QPushButton

from ..algorithms.shared.compat import tr
from ..engine.requirements import missing
from . import dependencies


class _Task(QgsTask):
    def __init__(self, folder: Path, wheels: Path | None) -> None:
        super().__init__(tr("Installing Python packages for Mainstay"))
        self.folder = folder
        self.wheels = wheels
        self.failure = ""

    def run(self) -> bool:
        try:
            dependencies.install(self.folder, wheels=self.wheels, cancelled=self.isCanceled)
        except dependencies.InstallError as error:
            self.failure = str(error)
        return not self.failure


class Installer:
    def __init__(self, iface: QgisInterface, folder: Path) -> None:
        self.iface = iface
        self.folder = folder
        self.task: _Task | None = None
        self._message: QgsMessageBarItem | None = None

    def _tell(
        self,
        text: str,
        level: Qgis.MessageLevel,
        button: tuple[str, Callable[[], object]] | None = None,
        seconds: int = 0,
    ) -> None:
        self._clear()
        bar = self.iface.messageBar()
        self._message = bar.createMessage("Mainstay", text)
        if button:
            widget = QPushButton(button[0])
            widget.clicked.connect(lambda: button[1]())
            self._message.layout().addWidget(widget)
        bar.pushWidget(self._message, level, seconds)

    def _clear(self) -> None:
        if self._message is not None and not sip.isdeleted(self._message):
            self.iface.messageBar().popWidget(self._message)
        self._message = None

    def offer(self) -> bool:
        """Say what is missing, if anything is."""
        lacking = ", ".join(need.distribution for need in missing())
        if lacking and self.task is None:
            self._tell(
                tr("These Python packages are needed: {}.").format(lacking),
                Qgis.MessageLevel.Warning,
                (tr("Install…"), self.ask),
            )
        return bool(lacking)

    def ask(self) -> None:
        lacking = ", ".join(need.requirement for need in missing())
        if self.task is not None or not lacking:
            self._tell(
                tr("The packages are being installed.") if self.task else tr("All the packages are already installed."),
                Qgis.MessageLevel.Info,
                seconds=5,
            )
            return
        box = QMessageBox(
            QMessageBox.Icon.Question,
            "Mainstay",
            tr("Install these Python packages?") + f"<p><b>{escape(lacking)}</b></p>",
            parent=self.iface.mainWindow(),
        )
        box.setInformativeText(
            tr(
                "They are downloaded from the Python Package Index into a folder of your QGIS profile. Nothing that "
                "came with QGIS is changed."
            )
        )
        offline = tr(
            "If this computer has no internet connection, run the commands below on a computer of the same kind that "
            "has one. Copy the folder 'wheels' to this computer, and choose 'From a folder'."
        )
        box.setDetailedText("\n\n".join([str(self.folder), offline, *dependencies.download_commands(self.folder)]))
        online = box.addButton(tr("Install"), QMessageBox.ButtonRole.AcceptRole)
        from_folder = box.addButton(tr("From a folder…"), QMessageBox.ButtonRole.ActionRole)
        box.addButton(QMessageBox.StandardButton.Cancel)
        box.setDefaultButton(online)
        box.finished.connect(lambda: self._answered(box.clickedButton() == online, box.clickedButton() == from_folder))
        box.open()

    def _answered(self, online: bool, from_folder: bool) -> None:
        wheels = (
            QFileDialog.getExistingDirectory(self.iface.mainWindow(), tr("Choose the folder 'wheels'"))
            if from_folder
            else ""
        )
        if online or wheels:
            self.task = _Task(self.folder, Path(wheels) if wheels else None)
            self.task.taskCompleted.connect(self._finished)
            self.task.taskTerminated.connect(self._finished)
            QgsApplication.taskManager().addTask(self.task)
            self._tell(tr("Installing in the background. It takes about a minute."), Qgis.MessageLevel.Info)

    def _finished(self) -> None:
        if self.task is None:
            return
        failure = self.task.failure
        self.task = None
        dependencies.activate(self.folder)
        stale = [need.module for need in missing() if need.module in sys.modules]
        if failure:
            details = (tr("Details"), lambda: QMessageBox.warning(self.iface.mainWindow(), "Mainstay", failure))
            self._tell(
                tr(
                    "The packages could not be installed, and nothing was changed. Check the connection, or install "
                    "from a folder."
                ),
                Qgis.MessageLevel.Critical,
                details,
            )
        elif stale:
            self._tell(
                tr(
                    "The packages are installed. Restart QGIS, because it is still using an older version of {}."
                ).format(", ".join(stale)),
                Qgis.MessageLevel.Warning,
            )
        elif not self.offer():
            self._tell(
                tr("Mainstay is ready. Try Plugins > Mainstay > Open the example town."),
                Qgis.MessageLevel.Success,
                seconds=20,
            )

    def stop(self) -> None:
        task = self.task
        self.task = None
        if task is not None:
            task.cancel()
            task.waitForFinished(5000)
        self._clear()
