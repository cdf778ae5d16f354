"""Read CSV files and workbooks that QGIS cannot open, or in which it mistakes a title for the header."""

from __future__ import annotations

import csv
import re
import shutil
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import gdal
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProcessingUtils, QgsVectorLayer

from ....engine.catalogue.messages.layers import (
    CHOICES_WOULD_NOT_COUNT,
    EMPTY_SHEET,
    HEADER_FOUND,
    NO_SUCH_SHEET,
    NUL_CHARACTERS,
    UNUSABLE_TABLE,
)
from ....engine.errors import InputError
from ....engine.files.room import needing_room
from ....engine.network.attributes import sheets
from ....engine.network.attributes.names import find_name
from ....engine.network.encoding import decode
from ....engine.progress import Note
from ..compat import filter_expression
from ..dialogs.arguments import Arguments
from ..sheet_files import Sheet, sheet_at
from ..storage.places import open_dataset

_AS_CELLS = {
    f"OGR_{driver}_{option}": value
    for driver in ("XLSX", "XLS", "ODS")
    for option, value in (("HEADERS", "DISABLE"), ("FIELD_TYPES", "STRING"))
}
_HEAD_BYTES = 1 << 20


class Tidied(NamedTuple):
    """A sheet that was read again from its header row, as a new layer."""

    layer: QgsVectorLayer
    file: Path  # the user's
    notes: tuple[Note, ...]


def _workbook_rows(sheet: Sheet) -> list[list[str]]:
    before = {option: gdal.GetThreadLocalConfigOption(option, None) for option in _AS_CELLS}
    try:
        for option, value in _AS_CELLS.items():
            gdal.SetThreadLocalConfigOption(option, value)
        workbook = open_dataset(sheet.file)
        table = workbook.GetLayerByName(sheet.name) if sheet.name else workbook.GetLayer(0)
        if table is None:
            raise InputError(NO_SUCH_SHEET(sheet=sheet.name))
        return [[row.GetFieldAsString(place) for place in range(row.GetFieldCount())] for row in table]
    finally:
        for option, value in before.items():
            gdal.SetThreadLocalConfigOption(option, value)


def _text_rows(file: Path, chosen: Collection[str], most: int | None) -> list[list[str]]:
    with file.open("rb") as stream:
        data = stream.read(_HEAD_BYTES if most else -1)
    text, _ = decode(data)
    return sheets.delimited_rows(text.replace("\0", "").rstrip("\x1a"), chosen, most)


def _header_of(layer: QgsVectorLayer | None) -> list[str]:
    """Return the layer's field names.

    A name is "" if it was made up, such as "field_1", or if it is UTF-16 text that was read in another encoding.
    """
    names = layer.fields().names() if layer is not None and layer.isValid() else []
    return ["" if re.fullmatch(r"(?i)field_?\d+", name) or "\0" in name else name for name in names]


def _merit(header: list[str], chosen: Collection[str]) -> tuple[int, int]:
    return sheets.likeness(header, chosen), len(list(filter(None, header)))


def _is_surely_right(layer: QgsVectorLayer | None, sheet: Sheet, chosen: Collection[str]) -> bool:
    """Return whether the layer's fields alone show that QGIS has read the sheet correctly.

    This does not look at the file, because a workbook would have to be read again in full.
    """
    if layer is None or not layer.isValid():
        return False
    header = _header_of(layer)
    has_chosen = all(find_name(layer.fields().names(), field) for field in chosen)
    names_made_up = bool(chosen) and not any(header)
    is_whole = not sheet.is_text and all(header) and sheets.likeness(header) >= 2
    return layer.isSpatial() or (has_chosen and (names_made_up or is_whole))


def _loses_rows(layer: QgsVectorLayer, file: Path, chosen: Collection[str]) -> bool:
    """Return whether the layer has fewer rows than its text file.

    At a double quote that is not paired, as in 6", GDAL joins the rows or stops reading.
    """
    if layer.providerType() != "ogr" or layer.subsetString() or layer.isModified() or b'"' not in file.read_bytes():
        return False
    data_rows = sum(map(any, _text_rows(file, chosen, None))) - 1
    return data_rows > layer.featureCount()


def _as_layer(rows: list[list[str]], name: str) -> QgsVectorLayer:
    """Return the rows as a layer. They go through a plain CSV file, so they open just as a clean file would."""
    last_filled = max((place for row in rows for place, cell in enumerate(row) if cell), default=0)
    width = max(last_filled + 1, 2)  # GDAL takes no file of one column for CSV
    path = QgsProcessingUtils.generateTempFilename("sheet.csv")
    with needing_room(QgsProcessingUtils.tempFolder()), open(path, "w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
        writer.writerow(sheets.names_of(rows[0], width))
        writer.writerows((row + [""] * width)[:width] for row in rows[1:])
    return QgsVectorLayer(path, name, "ogr")


def _refuse_choices(layer: QgsVectorLayer, given: Any) -> None:
    is_definition = isinstance(given, QgsProcessingFeatureSourceDefinition)
    chooses = is_definition and (given.selectedFeaturesOnly or filter_expression(given))
    if chooses or layer.subsetString() or layer.isModified():
        raise InputError(CHOICES_WOULD_NOT_COUNT())


def _tidied(sheet: Sheet, layer: QgsVectorLayer | None, given: object, chosen: Collection[str]) -> Tidied | None:
    """Read a sheet again from its real header row, or return None if QGIS's own `layer` has the right fields.

    `chosen` are the fields that the user has named.
    """
    if _is_surely_right(layer, sheet, chosen):
        return None
    is_text = sheet.is_text
    head = _text_rows(sheet.file, chosen, sheets.HEAD_ROWS) if is_text else _workbook_rows(sheet)
    if not any(map(any, head)):
        raise InputError(EMPTY_SHEET())
    place = sheets.header_row(head, chosen)
    has_header = _merit(_header_of(layer), chosen) >= _merit(head[place], chosen)
    if has_header and not (is_text and layer is not None and _loses_rows(layer, sheet.file, chosen)):
        return None
    rows = _text_rows(sheet.file, chosen, None) if is_text else head
    units_above = [row for row in rows[place - 1 : place] if sheets.is_unit_row(row)]
    name = sheet.file.stem if layer is None else layer.name()
    clean = _as_layer([rows[place], *units_above, *rows[place + 1 :]], name)
    if layer is not None and layer.isValid():
        _refuse_choices(layer, given)
        clean.setCrs(layer.crs())
    note = HEADER_FOUND(file=sheet.file.name, row=place + 1, fields=clean.fields().names())
    return Tidied(clean, sheet.file, (note,))


def _copy_without_nuls(layer: QgsVectorLayer, file: Path, data: bytes) -> QgsVectorLayer:
    """Copy the layer's file without its NUL characters, and open the copy in the same way as the layer.

    The files that describe it (.csvt and .prj) are copied too.
    """
    copy = Path(QgsProcessingUtils.generateTempFilename("sheet")).with_name(file.name)
    with needing_room(QgsProcessingUtils.tempFolder()):
        copy.write_bytes(data.replace(b"\0", b""))
        for suffix in (suffix for suffix in (".csvt", ".prj") if file.with_suffix(suffix).is_file()):
            shutil.copyfile(file.with_suffix(suffix), copy.with_suffix(suffix))
    if layer.providerType() == "ogr":
        source = "|".join([str(copy), *layer.source().split("|")[1:]])
    else:
        source = f"{copy.as_uri()}?{layer.source().partition('?')[2]}"
    clean = QgsVectorLayer(source, layer.name(), layer.providerType())
    clean.setCrs(layer.crs())
    return clean


def _without_nuls(sheet: Sheet, layer: QgsVectorLayer | None, given: object, chosen: Collection[str]) -> Tidied | None:
    """Tidy a text file as `_tidied` does, and also remove its NUL characters.

    At a NUL character, QGIS drops the rest of the row.
    """
    data = sheet.file.read_bytes()
    text = decode(data)[0] if b"\0" in data else ""
    lines = [number for number, line in enumerate(re.split(r"\r\n?|\n", text), 1) if "\0" in line]
    if not lines:
        return _tidied(sheet, layer, given, chosen)
    is_wide = text.count("\0") < data.count(0)  # as UTF-16 is, which `_tidied` reads from the file anyway
    if layer is not None and layer.isValid() and not is_wide:
        _refuse_choices(layer, given)
        layer = _copy_without_nuls(layer, sheet.file, data)
    found = _tidied(sheet, layer, given, chosen) or Tidied(layer, sheet.file, ())
    return found._replace(notes=(*found.notes, NUL_CHARACTERS(len(lines), file=sheet.file.name, lines=lines)))


def tidied(arguments: Arguments, name: str, layer: QgsVectorLayer | None) -> Tidied | None:
    """Return a corrected layer for an input that is a CSV file or a workbook.

    `layer` is the layer that QGIS has made of the parameter, if any. The result is None if that layer is correct, or if
    the input is not a sheet.
    """
    sheet = sheet_at(arguments.source_text(name)) if layer is None else sheet_at(layer.source(), layer.providerType())
    if sheet is None:
        return None
    fields = [
        parameter.name()
        for parameter in arguments.algorithm.parameterDefinitions()
        if parameter.type() == "field" and parameter.parentLayerParameterName() == name
    ]
    chosen = list(filter(None, map(arguments.text, fields)))
    try:
        return (_without_nuls if sheet.is_text else _tidied)(sheet, layer, arguments.parameters[name], chosen)
    except (InputError, OSError) as error:
        raise InputError(UNUSABLE_TABLE(parameter=name, file=sheet.file.name, reason=error)) from None
