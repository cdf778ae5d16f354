"""The destination that the user gave for each output, read as Processing reads it."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataSourceUri, QgsProcessingUtils, QgsProviderRegistry, QgsVectorFileWriter

from ..dialogs.arguments import Arguments
from ..storage.places import Place, database_place


class Destination(NamedTuple):
    """Where one output goes: a file, a table in a file or a database, or a temporary layer."""

    text: str  # what the run returns for it
    place: Place | None = None  # None where nothing is replaced, as for a temporary layer
    is_sink: bool = False
    provider: str = ""  # `provider` and `uri` are set only for a database
    uri: QgsDataSourceUri | None = None

    @property
    def in_geopackage(self) -> bool:
        return self.is_sink and self.place is not None and self.place.is_geopackage

    @property
    def lacks_table(self) -> bool:
        return self.in_geopackage and self.place is not None and not self.place.table


def _in_file(path: str, table: str) -> Destination:
    if not QgsVectorFileWriter.driverForExtension(Path(path).suffix.lower()) and not Place(Path(path)).in_container:
        path += ".gpkg"
    place = Place(Path(path))
    if table and place.in_container:
        return Destination(f"{path}|layername={table}", place._replace(table=table), is_sink=True)
    return Destination(path, place, is_sink=True)


def _sink(text: str) -> Destination:
    prefixed = re.fullmatch(r"(\w{3,}):(?://)?(.*)", text, re.S)
    provider, rest = prefixed.groups() if prefixed else ("", "")
    provider = "postgres" if provider == "postgis" else provider
    if text == "TEMPORARY_OUTPUT" or provider == "memory" or text.startswith("/vsi"):
        return Destination(text, is_sink=True)
    if provider not in QgsProviderRegistry.instance().providerList():
        path, _, table = text.partition("|layername=")
        return _in_file(path, table)
    uri = QgsDataSourceUri(rest)
    if provider in ("ogr", "spatialite"):
        return _in_file(uri.database(), uri.table()) if uri.database() else _in_file(rest, "")
    return Destination(text, database_place(uri), True, provider, uri)


def _file(text: str, is_network: bool) -> Destination:
    if is_network and not text.lower().endswith(".gpkg"):
        text += ".gpkg"
    return Destination(text, None if text.startswith("/vsi") else Place(Path(text)))


def wanted_destinations(arguments: Arguments, writes_network: bool) -> dict[str, Destination]:
    """Return the destination of each output that was asked for, by parameter name."""
    found = {}
    for definition in arguments.algorithm.destinationParameterDefinitions():
        name = definition.name()
        is_network = writes_network and name == "OUTPUT"
        if not arguments.given(name):
            if is_network:
                found[name] = _file(QgsProcessingUtils.generateTempFilename("network.gpkg"), True)
        elif definition.type() != "sink":
            found[name] = _file(arguments.destination(name), is_network)
        elif arguments.appends(name):
            found[name] = Destination(arguments.text_of(name), is_sink=True)
        else:
            found[name] = _sink(arguments.text_of(name))
    return found
