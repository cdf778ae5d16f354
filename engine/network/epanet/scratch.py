"""A temporary folder that EPANET can open files in.

On Windows, EPANET's fopen takes names in the ANSI code page. The name of a user's own folder may have characters that
are not in it.
"""

from __future__ import annotations

import contextlib
import ctypes
import os
import sys
import tempfile
from pathlib import Path

from ...catalogue.messages.epanet import UNUSABLE_TEMPORARY_FOLDER
from ...errors import MainstayError
from ...files.room import full_temporary_folder, needing_room

_CODE_PAGE = "mbcs" if sys.platform == "win32" else None
_COMMON_FOLDERS = ("PUBLIC", "PROGRAMDATA")  # the environment's names of those that every Windows user can write in


def _short_name(folder: Path) -> Path:
    """Return a folder's short 8.3 name, which is ASCII, or the folder itself if the drive keeps no such names."""
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(str(folder), short, 1024):
            return Path(short.value)
    return folder


def c_path(path: Path) -> bytes:
    """Return the path of a file in a `scratch_folder`, as the bytes that EPANET takes."""
    name = str(_short_name(path.parent) / path.name)
    return name.encode(_CODE_PAGE) if _CODE_PAGE else os.fsencode(name)


def _usual_folder() -> str:
    """Return the system's temporary folder, or raise an error that says it is full.

    Python looks for a folder that takes a small file, and finds none if they are all full.
    """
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
