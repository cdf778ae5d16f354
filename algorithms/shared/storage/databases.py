"""SQL on a database. In PostGIS, what Mainstay wrote is marked by a comment on the table or the column."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsDataSourceUri, QgsProviderConnectionException, QgsProviderRegistry, QgsVectorLayer

from ....engine.errors import InputError
from ..compat import plain
from . import signatures
from .places import database_place
from .records import FORMAT

MARK = f"Written by Mainstay, format {FORMAT}."


def quoted(*names: str) -> str:
    return ".".join('"' + name.replace('"', '""') + '"' for name in names if name)


def _literal(text: str) -> str:
    return "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'"


def _postgres(uri: QgsDataSourceUri, statement: str) -> list[Any]:
    """The first row."""
    try:
        connection = QgsProviderRegistry.instance().providerMetadata("postgres").createConnection(uri.uri(False), {})
        rows = connection.executeSql(statement)
    except QgsProviderConnectionException as error:
        said = QgsDataSourceUri.removePassword(str(error))
        raise InputError(f"PostgreSQL refused {database_place(uri)}: {said}") from None
    return [plain(cell) for cell in rows[0]] if rows else []


def mark_table(uri: QgsDataSourceUri) -> None:
    _postgres(uri, f"COMMENT ON TABLE {quoted(uri.schema(), uri.table())} IS {_literal(MARK)}")


def mark_columns(layer: QgsVectorLayer, names: set[str]) -> None:
    """A comment that a column has already is kept."""
    uri = QgsDataSourceUri(layer.source())
    for field in layer.dataProvider().fields():
        if field.name() in names and MARK not in field.comment():
            comment = _literal(f"{field.comment()} {MARK}".strip())
            _postgres(uri, f"COMMENT ON COLUMN {quoted(uri.schema(), uri.table(), field.name())} IS {comment}")


def _looks_like_ours(provider: str, uri: QgsDataSourceUri) -> bool | None:
    """By its columns; None if there is no such table. A table that has been written back to is the user's."""
    bare = QgsDataSourceUri(uri)
    bare.setGeometryColumn("")
    bare.setKeyColumn("")
    table = QgsVectorLayer(bare.uri(False), "", provider)
    if not table.isValid():
        return None
    written_back = any(MARK in field.comment() for field in table.fields())
    return not written_back and signatures.has_results(name.lower() for name in table.fields().names())


def is_users_table(provider: str, uri: QgsDataSourceUri) -> bool:
    """Whether a table is there that we did not write. Raises if PostgreSQL would not let us create one."""
    if provider != "postgres":
        return _looks_like_ours(provider, uri) is False
    table = f"to_regclass({_literal(quoted(uri.schema(), uri.table()))})"
    may_create = f"has_schema_privilege({_literal(uri.schema() or 'public')}, 'CREATE')"
    name, comment, allowed = _postgres(uri, f"SELECT {table}::text, obj_description({table}), {may_create}::text")
    if allowed != "true":
        raise InputError(f"You have no right to create {database_place(uri)}.")
    if not name or MARK in (comment or ""):
        return False
    return bool(comment) or not _looks_like_ours(provider, uri)
