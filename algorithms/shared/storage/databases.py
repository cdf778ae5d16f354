"""Run SQL on a database. In PostGIS, a comment marks each table or column that Mainstay wrote.

QGIS takes no parameters with a statement, so each name comes through `quoted`, and each value through `_literal`.
"""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsDataSourceUri, QgsProviderRegistry, QgsVectorLayer

from ....engine.catalogue.messages.outputs import (
    DATABASE_REFUSES,
    HAS_YOUR_COLUMNS,
    IS_BUILT_ON,
    MAY_NOT_CREATE,
    NAME_TOO_LONG,
    NO_SUCH_SCHEMA,
    NOT_OUR_TABLE,
    OF_ANOTHER_USER,
)
from ....engine.errors import InputError
from ..compat import plain
from . import signatures
from .places import database_place
from .records import FORMAT, added_columns

MARK = f"Written by Mainstay, format {FORMAT}."
_COLUMNS = " Columns: "
_LONGEST_NAME = 63  # bytes; PostgreSQL cuts a longer one short


def quoted(*names: str) -> str:
    return ".".join('"' + name.replace('"', '""') + '"' for name in names if name)


def _literal(text: str) -> str:
    return "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'"


def without_password(error: Exception, uri: QgsDataSourceUri) -> str:
    said = " ".join(str(error).split())
    return said.replace(f"password='{uri.password()}'", "")


def _postgres(uri: QgsDataSourceUri, statement: str) -> list[Any]:
    """Run a statement on PostgreSQL, and return its first row."""
    try:
        connection = QgsProviderRegistry.instance().providerMetadata("postgres").createConnection(uri.uri(False), {})
        rows = connection.executeSql(statement)
    except Exception as error:  # QGIS 3.22 gives it no class of its own
        raise InputError(
            DATABASE_REFUSES(place=str(database_place(uri)), reason=without_password(error, uri))
        ) from None
    return [plain(cell) for cell in rows[0]] if rows else []


def _about(uri: QgsDataSourceUri, *facts: str) -> list[Any]:
    """Return the values of some SQL expressions about a table, as text, or an empty list if it does not exist.

    In the expressions, `c` is the table's row in the catalogue `pg_class`.
    """
    table = f"to_regclass({_literal(quoted(uri.schema(), uri.table()))})"
    columns = ", ".join(f"({fact})::text" for fact in facts)
    return _postgres(uri, f"SELECT {columns} FROM pg_class c WHERE c.oid = {table}")  # nosec


_COLUMN_NAMES = "SELECT json_agg(attname) FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped"
_IS_BUILT_ON = """EXISTS (SELECT 1 FROM pg_depend WHERE refobjid = c.oid AND classid = 'pg_rewrite'::regclass)
    OR EXISTS (SELECT 1 FROM pg_constraint WHERE confrelid = c.oid)"""


def mark_table(uri: QgsDataSourceUri) -> None:
    (columns,) = _about(uri, _COLUMN_NAMES)
    _postgres(uri, f"COMMENT ON TABLE {quoted(uri.schema(), uri.table())} IS {_literal(MARK + _COLUMNS + columns)}")


def mark_columns(layer: QgsVectorLayer, names: set[str]) -> None:
    """Mark these columns as written by Mainstay. The mark is added to any comment that a column already has."""
    uri = QgsDataSourceUri(layer.source())
    for field in layer.dataProvider().fields():
        if field.name() in names and MARK not in field.comment():
            comment = _literal(f"{field.comment()} {MARK}".strip())
            _postgres(uri, f"COMMENT ON COLUMN {quoted(uri.schema(), uri.table(), field.name())} IS {comment}")


def kind_of_relation(layer: QgsVectorLayer) -> str:
    """Return PostgreSQL's letter for the kind of the layer's table, or "" if the layer is not a PostgreSQL table.

    For example, v is a view and m is a materialised view.
    """
    uri = QgsDataSourceUri(layer.source())
    is_named = layer.providerType() == "postgres" and not uri.table().startswith("(")
    return "".join(_about(uri, "c.relkind")) if is_named else ""


def _looks_like_ours(provider: str, uri: QgsDataSourceUri) -> bool | None:
    """Return whether a table's columns suggest that Mainstay wrote it, or None if there is no such table.

    A table that results were written back to belongs to the user.
    """
    bare = QgsDataSourceUri(uri)
    bare.setGeometryColumn("")
    bare.setKeyColumn("")
    table = QgsVectorLayer(bare.uri(False), "", provider)
    if not table.isValid():
        return None
    written_back = any(MARK in field.comment() for field in table.fields())
    return not written_back and signatures.has_results(name.lower() for name in table.fields().names())


def _recorded_columns(comment: str) -> list[str] | None:
    try:
        return list(map(str, json.JSONDecoder().raw_decode(comment.partition(MARK + _COLUMNS)[2])[0]))
    except (ValueError, TypeError):
        return None


def obstacle(provider: str, uri: QgsDataSourceUri) -> str:
    """Return the reason why a sink must not or cannot be written to this table, or "" if there is none."""
    not_ours = NOT_OUR_TABLE()
    if provider != "postgres":
        return not_ours if _looks_like_ours(provider, uri) is False else ""
    if len(uri.table().encode()) > _LONGEST_NAME:
        return NAME_TOO_LONG(_LONGEST_NAME)
    schema = f"to_regnamespace({_literal(quoted(uri.schema() or 'public'))})"
    (may_create,) = _postgres(uri, f"SELECT has_schema_privilege({schema}, 'CREATE')::text")
    if may_create != "true":
        return MAY_NOT_CREATE() if may_create else NO_SUCH_SCHEMA()
    facts = _about(uri, "obj_description(c.oid)", _COLUMN_NAMES, "pg_has_role(c.relowner, 'USAGE')", _IS_BUILT_ON)
    if not facts:
        return ""
    comment, columns, is_owner, is_built_on = facts
    recorded = _recorded_columns(comment or "")
    if recorded is None and (comment or not _looks_like_ours(provider, uri)):
        return not_ours
    added = added_columns(recorded or (), json.loads(columns))
    if added:
        return HAS_YOUR_COLUMNS(len(added), columns=added)
    if is_owner != "true":
        return OF_ANOTHER_USER()
    if is_built_on == "true":
        return IS_BUILT_ON()
    return ""
