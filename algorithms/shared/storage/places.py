"""The place where a layer or an output is stored: a file, a table in a file, or a table in a database."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from osgeo import gdal
from qgis.core import QgsDataSourceUri, QgsMapLayer, QgsProviderRegistry

from ....engine.catalogue.messages.outputs import (
    CLOSE_THE_FILE,
    FILE_UNOPENED,
    FILE_UNWRITABLE,
    FOLDER_UNMADE,
    FREE_SOME_SPACE,
    IS_A_FOLDER,
    READ_ONLY_FILE,
)
from ....engine.errors import InputError
from ....engine.files.drafts import draft_folder
from ....engine.files.room import NO_ROOM

_CONTAINERS = (".gpkg", ".sqlite", ".db", ".spatialite", ".gdb", ".xlsx", ".ods")  # of several tables
_PARTS = {".dbf": ".shp", ".shx": ".shp", ".mid": ".mif"}  # one table is spread over these files


def _same_file(one: Path, other: Path) -> bool:
    one, other = (path.with_suffix(_PARTS.get(path.suffix.lower(), path.suffix)) for path in (one, other))
    if one.exists() and other.exists():
        return one.samefile(other)
    return os.path.normcase(one.resolve()) == os.path.normcase(other.resolve())


class Place(NamedTuple):
    file: Path | None
    table: str = ""  # "" is the whole file
    database: str = ""  # where there is no file: its name and the schema

    @property
    def is_geopackage(self) -> bool:
        return self.file is not None and self.file.suffix.lower() == ".gpkg"

    @property
    def in_container(self) -> bool:
        return self.file is not None and self.file.suffix.lower() in _CONTAINERS

    def overlaps(self, other: Place | None) -> bool:
        if other is None or self.file is None or other.file is None:
            return self == other
        same_table = not self.table or not other.table or self.table.lower() == other.table.lower()
        return same_table and _same_file(self.file, other.file)

    def __str__(self) -> str:
        home = self.file or self.database
        return f"the table '{self.table}' in '{home}'" if self.table else f"'{home}'"


def is_read_only(path: Path) -> bool:
    return path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def check_writable(name: str, path: Path) -> None:
    """Raise an InputError if the output `name` cannot be written to `path`.

    This tries to write, because on a shared drive there is no other way to know.
    """
    in_container = Place(path).in_container
    try:
        folder = next((parent for parent in path.absolute().parents if parent.exists()), path.parent)
        with suppress(FileNotFoundError):
            path.stat()  # from Python 3.14, the other tests pass over a name that is too long
        if path.is_dir() and path.suffix.lower() != ".gdb":
            raise InputError(IS_A_FOLDER(parameter=name, path=path))
        if is_read_only(path) or is_read_only(folder):
            raise InputError(READ_ONLY_FILE(parameter=name, path=path))
        with draft_folder(folder):
            pass
        if path.is_file() and not in_container:  # closing a database's file would drop QGIS's locks on it
            path.open("ab").close()
    except OSError as error:
        is_full = error.errno in NO_ROOM
        advice = FREE_SOME_SPACE() if is_full else CLOSE_THE_FILE()
        raise InputError(FILE_UNWRITABLE(parameter=name, path=path, reason=error.strerror, advice=advice)) from None


def make_folder(place: Place | None) -> None:
    if place and place.file:
        try:
            place.file.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(FOLDER_UNMADE(folder=place.file.parent, reason=error.strerror)) from None


def open_dataset(path: Path | str, update: bool = False) -> gdal.Dataset:
    """Open a file with GDAL. The dataset closes when its last reference is dropped."""
    flags = gdal.OF_VECTOR | gdal.OF_RASTER
    if update:
        flags |= gdal.OF_UPDATE
    try:
        dataset = gdal.OpenEx(str(path), flags)
    except RuntimeError:  # whether GDAL raises is a setting that any plugin can change
        dataset = None
    if dataset is None:
        raise InputError(FILE_UNOPENED(path=path))
    return dataset


def database_place(uri: QgsDataSourceUri) -> Place:
    """Return the place of a database table. The server is left out, because one server can have many names."""
    return Place(None, uri.table(), f"{uri.database() or uri.service()}.{uri.schema() or 'public'}")


def place_of(layer: QgsMapLayer) -> Place | None:
    """Return the place where a layer is stored, or None if it is in neither a file nor a database."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    if not parts.get("path"):
        uri = QgsDataSourceUri(layer.source())
        return database_place(uri) if uri.table() else None
    place = Place(Path(parts["path"]))
    if not place.in_container or layer.providerType() == "gdal":
        return place
    return place._replace(table=parts.get("layerName") or _table_name(Path(parts["path"]), parts.get("layerId") or 0))


def _table_name(path: Path, number: int) -> str:
    try:
        dataset = open_dataset(path)
    except InputError:
        return ""
    return dataset.GetLayer(number).GetName() if number < dataset.GetLayerCount() else ""


def home_of(layer: QgsMapLayer) -> Path | str | None:
    """Return the file of several tables, or the database schema, that holds the layer. Otherwise return None."""
    place = place_of(layer)
    return None if place is None else place.file if place.in_container else place.database or None
