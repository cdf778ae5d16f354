"""A temporary folder that EPANET can open files in.

On Windows its fopen takes names in the ANSI code page, in which a user's own folder may have none.
"""

from __future__ import annotations

import contextlib
import ctypes
import os
import sys
import tempfile
from pathlib import Path

from ...catalogue.messages.epanet import UNUSABLE_TEMPORARY_FOLDER
from ...errors import MainstayError, full_temporary_folder, needing_room

_CODE_PAGE = "mbcs" if sys.platform == "win32" else None
_COMMON_FOLDERS = ("PUBLIC", "PROGRAMDATA")  # the environment's names of those that every Windows user can write in


def _short_name(folder: Path) -> Path:
    """Its 8.3 name, which is ASCII, if the drive keeps such names."""
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(str(folder), short, 1024):
            return Path(short.value)
    return folder


def c_path(path: Path) -> bytes:
    """A file in a `scratch_folder`, as EPANET takes it."""
    name = str(_short_name(path.parent) / path.name)
    return name.encode(_CODE_PAGE) if _CODE_PAGE else os.fsencode(name)


def _usual_folder() -> str:
    """Python looks for a folder that takes a small file, and finds none if they are all full."""
    try:
        return tempfile.gettempdir()
    except FileNotFoundError:
        raise full_temporary_folder(os.environ.get("TMPDIR") or os.environ.get("TEMP") or "TMPDIR") from None


def scratch_folder() -> tempfile.TemporaryDirectory[str]:
    usual = _usual_folder()
    for place in filter(None, [usual, *map(os.environ.get, _COMMON_FOLDERS)]):
        with contextlib.suppress(UnicodeEncodeError, OSError), needing_room(place):
            c_path(Path(place, "model.inp"))
            return tempfile.TemporaryDirectory(prefix="mainstay-", dir=place)
    raise MainstayError(UNUSABLE_TEMPORARY_FOLDER(folder=usual))
