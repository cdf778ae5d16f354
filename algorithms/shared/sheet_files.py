"""Tell whether a parameter's value is a CSV file or a workbook. Nothing heavy is imported, as dialogs ask too."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsProcessingContext, QgsProcessingFeatureSourceDefinition, QgsProperty, QgsProviderRegistry

_TEXTS = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


class Sheet(NamedTuple):
    """A CSV file, or one sheet of a workbook."""

    file: Path
    name: str  # within a workbook; "" for the first

    @property
    def is_text(self) -> bool:
        return self.file.suffix.lower() in _TEXTS


def source_text(given: object, context: QgsProcessingContext) -> str:
    """Return the path in a source parameter's value, or "" if the value is a layer object."""
    given = given.source if isinstance(given, QgsProcessingFeatureSourceDefinition) else given
    given = given.value(context.expressionContext())[0] if isinstance(given, QgsProperty) else given
    if not isinstance(given, str):
        return ""
    project = context.project()
    layer = project.mapLayer(given) if project else None
    return layer.source() if layer is not None and not layer.isValid() else given


def sheet_at(source: str, provider: str = "ogr") -> Sheet | None:
    """Return the CSV file or the workbook's sheet that a source names, or None for any other kind of source."""
    parts = QgsProviderRegistry.instance().decodeUri(provider, source) if provider in ("ogr", "delimitedtext") else {}
    file = Path(parts.get("path") or "")
    is_sheet = file.suffix.lower() in _TEXTS + _WORKBOOKS and os.path.isfile(file)
    return Sheet(file, parts.get("layerName") or "") if is_sheet else None
