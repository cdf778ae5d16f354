"""Find the Python that QGIS embeds, so that it can be started as a program of its own.

Only the standard library is imported here: this runs before anything is installed.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path


def interpreter(executable: str = sys.executable, prefix: str = sys.exec_prefix) -> Path:
    """Return the path of that Python.

    On Windows and macOS, `sys.executable` is QGIS itself. On Linux it is the first Python on the PATH, which may be
    that of conda or pyenv.
    """
    program = Path(executable)
    is_of_the_prefix = program.parent in (Path(prefix, folder) for folder in ("", "bin", "Scripts"))
    if program.name.lower().startswith("python") and program.is_file() and is_of_the_prefix:
        return program
    names = ["python{}.{}".format(*sys.version_info[:2]), "python.exe", "python3.exe", "python3", "python"]
    for place in (Path(prefix), Path(prefix) / "bin", program.parent / "bin", program.parent):
        for name in names:
            if (place / name).is_file():
                return place / name
    raise FileNotFoundError(f"No Python interpreter was found under {prefix} or beside {executable}.")


def home() -> dict[str, str]:
    """Return the environment variable that tells that Python where its standard library is.

    The Python of a macOS bundle does not find it otherwise. That of a virtual environment must not be told.
    """
    is_virtual = sys.prefix != sys.base_prefix
    return {} if is_virtual else {"PYTHONHOME": os.pathsep.join(dict.fromkeys([sys.prefix, sys.exec_prefix]))}
