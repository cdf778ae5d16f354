"""The folder in which the panel keeps what it makes, so that a saved project finds it again."""

from __future__ import annotations

from itertools import count
from pathlib import Path

from qgis.core import QgsApplication, QgsProject


def results_folder(project: QgsProject) -> Path:
    """Return the folder for results. It is beside the project's file, or in the profile while there is no file."""
    file = Path(project.absoluteFilePath())
    if file.is_file():
        return file.with_name(f"{file.stem}_mainstay")
    return Path(QgsApplication.qgisSettingsDirPath(), "mainstay", "results")


def new_file(project: QgsProject, name: str, *suffixes: str) -> Path:
    """Return a new path with the first suffix. No file has its name with any of the suffixes."""
    folder = results_folder(project)
    names = (name if number == 1 else f"{name} {number}" for number in count(1))
    free = next(name for name in names if not any((folder / f"{name}{suffix}").exists() for suffix in suffixes))
    return folder / f"{free}{suffixes[0]}"
