"""Where the panel keeps what it makes, so that a saved project finds it again."""

from __future__ import annotations

from itertools import count
from pathlib import Path

from qgis.core import QgsApplication, QgsProject


def results_folder(project: QgsProject) -> Path:
    """Beside the project's file; in the profile while it has none."""
    file = Path(project.absoluteFilePath())
    if file.is_file():
        return file.with_name(f"{file.stem}_mainstay")
    return Path(QgsApplication.qgisSettingsDirPath(), "mainstay", "results")


def new_file(project: QgsProject, name: str, *suffixes: str) -> Path:
    """A path with the first suffix, whose name is taken under none of them."""
    folder = results_folder(project)
    names = (name if number == 1 else f"{name} {number}" for number in count(1))
    free = next(name for name in names if not any((folder / f"{name}{suffix}").exists() for suffix in suffixes))
    return folder / f"{free}{suffixes[0]}"
