"""The few things that differ between QGIS 3.22 and 4, and translation."""

from __future__ import annotations

import inspect
import sys
import time
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsField, QgsFields
from qgis.PyQt.QtCore import QCoreApplication, QDate, QDateTime, QMetaType, Qt, QTime, QVariant

RESOURCES = Path(__file__).parents[2] / "resources"
_TYPES = {"real": ("Double", "Double"), "integer": ("LongLong", "LongLong"), "text": ("QString", "String")}


def tr(text: str) -> str:
    # PyQt5 takes only ASCII as a str, and reads bytes as UTF-8.
    return QCoreApplication.translate("Mainstay", text if text.isascii() else text.encode())


def new_field(name: str, kind: str) -> QgsField:
    modern, old = _TYPES[kind]
    return QgsField(name, getattr(QMetaType.Type, modern) if Qgis.QGIS_VERSION_INT >= 33800 else getattr(QVariant, old))


def field_place(fields: QgsFields, name: str) -> int:
    """In any case, or -1. QGIS's own `lookupField` would also take another field whose alias is that name."""
    exact = fields.indexOf(name)
    lower = [own.lower() for own in fields.names()]
    return lower.index(name.lower()) if exact < 0 and name.lower() in lower else exact


def kind_of(field: QgsField) -> str:
    """real, integer or text; dates and the rest count as text."""
    return "text" if not field.isNumeric() else "real" if field.type() == new_field("", "real").type() else "integer"


def plain(value: Any) -> Any:
    """An attribute as plain Python: None for NULL, and ISO text for a date."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate) or None
    if isinstance(value, QVariant):
        return None if value.isNull() else plain(value.value())
    return str(value)


def mend_results_viewer() -> None:
    """QGIS 3.22's batch dialog ends in a Python error after any report, as it lists the report without a time."""
    viewer = getattr(sys.modules.get("processing.core.ProcessingResults"), "resultsList", None)
    if viewer is None or "addResult" in vars(viewer):
        return
    add = viewer.addResult

    def add_with_time(*arguments: Any, **named: Any) -> None:
        add(*arguments, **(named if arguments else {"timestamp": time.localtime(), **named}))

    timestamp = inspect.signature(add).parameters.get("timestamp")
    if timestamp is not None and timestamp.default is timestamp.empty:
        viewer.addResult = add_with_time
