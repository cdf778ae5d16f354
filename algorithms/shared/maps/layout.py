"""The print layout of the map sheets: one A3 page for each measure, then any notes that their margins cannot hold."""

from __future__ import annotations

import datetime
import errno
import math
import re
from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutItem,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsPrintLayout,
    QgsProject,
    QgsScaleBarSettings,
    QgsTextFormat,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.settings.general import Units
from ....engine.files.drafts import replacing
from ....engine.report.text_flow import Column, Passage
from ....engine.version import VERSION
from ..compat import RESOURCES, keep_legend_by_hand, set_label_format, set_legend_format, tr
from ..crs import known
from .notes import Notes, in_margin
from .pages import Page

# In mm. A box is its left, top, width and height.
_MAP = (12, 32, 296, 253)
_SIDE = 316
_SIDE_WIDTH = 94
_NOTES_BOTTOM = 266  # in the margin, above the scale bar
_NOTE_SIZE = 8.5  # points
_COLUMN_LEFTS = (12, 147, 282)  # on a page of notes
_COLUMN_WIDTH = 126
_MM_A_POINT = 25.4 / 72
_SLACK = 1.04  # a label may set its text a little wider or higher than we measure it
_LONG_LEGEND = 16  # entries
_INK = "#1c2430"
_HEADING_COLOUR = "#0b4f79"


def _format(size: float, bold: bool = False, colour: str = _INK) -> QgsTextFormat:
    font = QFont()
    text = QgsTextFormat()
    font.setBold(bold)
    text.setFont(font)
    text.setSize(size)
    text.setColor(QColor(colour))
    return text


def _place(layout: QgsPrintLayout, item: QgsLayoutItem, page: int, box: Sequence[float]) -> None:
    layout.addLayoutItem(item)
    item.attemptResize(QgsLayoutSize(*box[2:]))
    item.attemptMove(QgsLayoutPoint(*box[:2]), page=page)


def _font_metrics(bold: bool) -> QFontMetricsF:
    """Return the metrics of the sheets' font at a size of 1,000, which is large enough not to be rounded."""
    font = QFont()
    font.setBold(bold)
    font.setPixelSize(1000)
    return QFontMetricsF(font)


def _line_height(size: float) -> float:
    """Return the height of a line in mm, for a font of this size in points."""
    return float(_font_metrics(False).lineSpacing() / 1000 * size * _MM_A_POINT * _SLACK)


def _column(width: float, size: float, bold: bool = False) -> Column:
    metrics = _font_metrics(bold)
    return Column(width, lambda text: metrics.horizontalAdvance(text) / 1000 * size * _MM_A_POINT * _SLACK)


def _label(layout: QgsPrintLayout, page: int, text: str, box: Sequence[float], style: QgsTextFormat) -> None:
    label = QgsLayoutItemLabel(layout)
    label.setText(text.replace("[%", "[ %"))  # a label would evaluate [% … %] as an expression
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    set_label_format(label, style)
    _place(layout, label, page, box)


def _fitted_label(
    layout: QgsPrintLayout,
    page: int,
    text: str,
    box: Sequence[float],
    size: float,
    bold: bool = False,
    colour: str = _INK,
) -> None:
    """Add a label, in a smaller font than `size` if its text would not fit the box."""
    width, height = box[2:]
    while len(lines := _column(width, size, bold).lines(text)) * _line_height(size) > height:
        size *= 0.95
    _label(layout, page, " ".join(lines), box, _format(size, bold, colour))


def _write(
    layout: QgsPrintLayout, page: int, passages: Sequence[Passage], left: float, top: float, width: float
) -> None:
    """Add a label for each passage, one beneath the other."""
    column = _column(width, _NOTE_SIZE)
    for passage in passages:
        height = column.height(passage) * _line_height(_NOTE_SIZE)
        text = " ".join(column.lines(passage.text))  # a label breaks lines only at spaces
        style = _format(_NOTE_SIZE, True, _HEADING_COLOUR) if passage.is_heading else _format(_NOTE_SIZE)
        _label(layout, page, text, (left, top, width, height), style)
        top += height


def _legend(layout: QgsPrintLayout, page: int, frame: QgsLayoutItemMap, sheet: Page) -> float:
    """Add the legend, and return where it ends."""
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(frame)
    keep_legend_by_hand(legend)
    group = legend.model().rootGroup()
    group.removeAllChildren()
    for layer in (sheet.layer, *sheet.above):
        QgsLegendRenderer.setNodeLegendStyle(group.addLayer(layer), QgsLegendStyle.Style.Hidden)
    legend.setTitle(tr("Legend"))
    set_legend_format(legend, QgsLegendStyle.Style.Title, _format(12, True))
    set_legend_format(legend, QgsLegendStyle.Style.SymbolLabel, _format(10))
    if len(sheet.layer.renderer().legendSymbolItems()) > _LONG_LEGEND:  # as for a plan of many years
        legend.setColumnCount(2)
        legend.setSplitLayer(True)
    top = 30
    height = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize().height()
    _place(layout, legend, page, (_SIDE - 2, top, _SIDE_WIDTH, height))
    return float(top + height)


def _north_arrow(layout: QgsPrintLayout, page: int, frame: QgsLayoutItemMap) -> None:
    arrow = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(str(RESOURCES / "icons" / "north.svg"))
    _place(layout, arrow, page, (_MAP[0] + _MAP[2] - 16, _MAP[1] + 4, 12, 16))
    arrow.setLinkedMap(frame)
    arrow.setNorthMode(QgsLayoutItemPicture.NorthMode.TrueNorth)


def _scale_and_north(layout: QgsPrintLayout, page: int, frame: QgsLayoutItemMap, units: int) -> None:
    box = (_SIDE, 268, _SIDE_WIDTH, 14)
    if not known(frame.crs()).isValid():
        _label(layout, page, tr("Not to scale: the layers have no CRS."), box, _format(9))
        return
    _north_arrow(layout, page, frame)
    bar = QgsLayoutItemScaleBar(layout)
    bar.setStyle("Single Box")
    bar.setLinkedMap(frame)
    in_feet = units == Units.US_CUSTOMARY
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceFeet if in_feet else QgsUnitTypes.DistanceUnit.DistanceMeters)
    bar.setUnitLabel("ft" if in_feet else "m")
    bar.setTextFormat(_format(8))
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(30)
    bar.setMaximumBarWidth(78)
    bar.setHeight(2)
    _place(layout, bar, page, box)
    bar.update()


def _map(layout: QgsPrintLayout, page: int, sheet: Page) -> QgsLayoutItemMap:
    frame = QgsLayoutItemMap(layout)
    _place(layout, frame, page, _MAP)
    frame.setLayers(sheet.layers)
    frame.setKeepLayerSet(True)
    frame.setFrameEnabled(True)
    frame.setFrameStrokeColor(QColor("#b5bcc6"))
    whole = (sheet.beneath or [sheet.layer])[0]
    extent = whole.extent()
    extent.grow(max(extent.width(), extent.height()) * 0.04 or 1)
    frame.setCrs(whole.crs())
    frame.zoomToExtent(extent)
    return frame


def _new_page(layout: QgsPrintLayout, heading: str, subheading: str, title: str) -> int:
    """Add a page with its headings, and return its place in the layout."""
    paper = QgsLayoutItemPage(layout)
    paper.setPageSize("A3", QgsLayoutItemPage.Orientation.Landscape)
    layout.pageCollection().addPage(paper)
    page = int(layout.pageCollection().pageCount()) - 1
    _fitted_label(layout, page, heading, (12, 9, 296, 11), 22, True, _HEADING_COLOUR)
    _fitted_label(layout, page, subheading, (12, 21, 296, 10), 11)
    _fitted_label(layout, page, title, (_SIDE, 11, _SIDE_WIDTH, 18), 13, True)
    return page


def _columns_of(notes: Notes) -> list[list[Passage]]:
    return _column(_COLUMN_WIDTH, _NOTE_SIZE).filled(notes.passages, _MAP[3] / _line_height(_NOTE_SIZE))


def _add_pages_of_notes(layout: QgsPrintLayout, notes: Notes, sheets: Sequence[int], title: str) -> None:
    """Add pages with all the notes of these sheets, which are given by their page numbers."""
    words = tr("For the map on page {}.") if len(sheets) == 1 else tr("For the maps on pages {}.")
    columns = _columns_of(notes)
    for first in range(0, len(columns), len(_COLUMN_LEFTS)):
        page = _new_page(layout, tr("All messages"), words.format(", ".join(map(str, sheets))), title or notes.network)
        for left, passages in zip(_COLUMN_LEFTS, columns[first:]):
            _write(layout, page, passages, left, _MAP[1], _COLUMN_WIDTH)


def lay_out(project: QgsProject, pages: Sequence[Page], title: str, units: int) -> QgsPrintLayout:
    """Make the layout. Notes that do not fit the margin of a map are printed in full after all the maps."""
    layout = QgsPrintLayout(project)
    continued: dict[Notes, int] = {}  # the number of the page on which they are printed whole
    free_page = len(pages) + 1
    for sheet in pages:
        notes = sheet.notes
        field = FIELDS[sheet.field]
        page = _new_page(layout, tr(field.alias), tr(field.meaning), title or notes.network)
        frame = _map(layout, page, sheet)
        _scale_and_north(layout, page, frame, units)
        top = _legend(layout, page, frame, sheet) + 4
        lines = (_NOTES_BOTTOM - top) / _line_height(_NOTE_SIZE)
        margin = in_margin(notes.passages, _column(_SIDE_WIDTH, _NOTE_SIZE), lines, continued.get(notes, free_page))
        _write(layout, page, margin, _SIDE, top, _SIDE_WIDTH)
        if margin != list(notes.passages) and notes not in continued:
            continued[notes] = free_page
            free_page += math.ceil(len(_columns_of(notes)) / len(_COLUMN_LEFTS))
    for notes in continued:
        sheets = [number for number, sheet in enumerate(pages, 1) if sheet.notes == notes]
        _add_pages_of_notes(layout, notes, sheets, title)
    page_count = layout.pageCollection().pageCount()
    for page in range(page_count):
        number = tr("page {} of {}").format(page + 1, page_count)
        footer = f"{datetime.date.today().isoformat()} · Mainstay {VERSION} · {number}"
        _label(layout, page, footer, (12, 287, 200, 5), _format(8, colour="#566070"))
    return layout


def _is_whole(pdf: bytes) -> bool:
    """Tell whether a PDF is complete.

    It ends by saying at which byte its index begins. That is wrong if anything before the index was lost.
    """
    ending = re.search(rb"startxref\s+(\d+)\s+%%EOF\s*$", pdf[-100:])
    return ending is not None and re.match(rb"xref|\d+ \d+ obj", pdf[int(ending[1]) :][:30]) is not None


def print_to(layout: QgsPrintLayout, path: Path) -> None:
    """Write the layout as a PDF. QGIS reports success even if the drive is full, so the file is checked."""
    with replacing(path) as draft:
        outcome = QgsLayoutExporter(layout).exportToPdf(str(draft), QgsLayoutExporter.PdfExportSettings())
        if outcome != QgsLayoutExporter.ExportResult.Success or not _is_whole(draft.read_bytes()):
            raise OSError(errno.ENOSPC, "QGIS could not write all of it, and the drive may be full")
