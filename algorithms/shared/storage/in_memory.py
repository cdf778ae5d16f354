"""Let GDAL write a file in memory, and then save it with Python.

Most of GDAL's drivers report no error when the disk is full.
"""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from osgeo import gdal

from ....engine.catalogue.messages.outputs import FORMAT_UNWRITTEN
from ....engine.errors import InputError
from ....engine.files.drafts import replacing

ONLY_ON_A_DRIVE = (".gdb", ".nc")  # GDAL makes no such file in memory
# The files that describe an earlier one. They take the place of its suffix, or are added to its name.
_OTHER_SUFFIXES = {
    ".shp": (".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx", ".idm", ".ind"),
    ".gml": (".gfs", ".xsd"),
    ".tab": (".ind",),
}
_ADDED_SUFFIXES = (".aux.xml", ".ovr", ".msk", "-wal", "-shm")


@contextmanager
def memory_folder() -> Iterator[str]:
    folder = f"/vsimem/mainstay-{uuid.uuid4().hex}"
    gdal.Mkdir(folder, 0o755)
    try:
        yield folder
    finally:
        gdal.RmdirRecursive(folder)


def _content(name: str) -> bytes:
    size = gdal.VSIStatL(name).size
    file = gdal.VSIFOpenL(name, "rb")
    try:
        return bytes(gdal.VSIFReadL(1, size, file)) if size else b""
    finally:
        gdal.VSIFCloseL(file)


def files_in(folder: str) -> dict[str, bytes]:
    """Return the contents of each file in a `memory_folder`, by name."""
    return {name: _content(f"{folder}/{name}") for name in gdal.ReadDir(folder) or ()}


def save(folder: str, path: Path) -> None:
    """Save a file from a `memory_folder` to `path`, together with the files that were written beside it."""
    files = files_in(folder)
    if not files:
        raise InputError(FORMAT_UNWRITTEN(path=path))
    stale = [path.stem + suffix for suffix in _OTHER_SUFFIXES.get(path.suffix.lower(), ())]
    stale += [path.name + suffix for suffix in _ADDED_SUFFIXES]
    with replacing(path, stale) as draft:
        for name, content in files.items():
            (draft if name == path.name else draft.with_name(name)).write_bytes(content)
