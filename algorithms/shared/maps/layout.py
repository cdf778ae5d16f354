"""The print layout of the map sheets: one A3 page for each measure."""

from __future__ import annotations

import datetime
import errno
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
from qgis.PyQt.QtGui import QColor, QFont

from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.settings.general import Units
from ....engine.files.drafts import replacing
from ....engine.version import VERSION
from ..compat import RESOURCES, keep_legend_by_hand, set_label_format, set_legend_format, tr
from ..crs import known
from .pages import Page

# In mm. A box is its left, top, width and height.
_MAP = (12, 32, 296, 253)
_SIDE = 316
_SIDE_WIDTH = 94
_MOST_CHARACTERS = 2000


def _format(size: float, bold: bool = False, colour: str = "#1c2430") -> QgsTextFormat:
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


def _label(layout: QgsPrintLayout, page: int, text: str, box: Sequence[float], style: QgsTextFormat) -> None:
    label = QgsLayoutItemLabel(layout)
    label.setText(text.replace("[%", "[ %"))  # a label would evaluate [% … %] as an expression
    set_label_format(label, style)
    _place(layout, label, page, box)


def _legend(layout: QgsPrintLayout, page: int, frame: QgsLayoutItemMap, sheet: Page) -> None:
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
    _place(layout, legend, page, (_SIDE - 2, 30, _SIDE_WIDTH, 70))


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


def _assumptions(layout: QgsPrintLayout, page: int, sheet: Page) -> None:
    text = "\n\n".join(sheet.about[1:]) or tr("The layer carries none. See the report of the run that made it.")
    shown = text if len(text) < _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + tr("… The report has the rest.")
    _label(layout, page, tr("Assumptions and warnings"), (_SIDE, 124, _SIDE_WIDTH, 7), _format(12, True))
    _label(layout, page, shown, (_SIDE, 132, _SIDE_WIDTH, 134), _format(9 if len(text) < 1100 else 7))


def lay_out(project: QgsProject, pages: Sequence[Page], title: str, units: int) -> QgsPrintLayout:
    layout = QgsPrintLayout(project)
    for number, sheet in enumerate(pages):
        paper = QgsLayoutItemPage(layout)
        paper.setPageSize("A3", QgsLayoutItemPage.Orientation.Landscape)
        layout.pageCollection().addPage(paper)
        frame = _map(layout, number, sheet)
        field = FIELDS[sheet.field]
        _label(layout, number, tr(field.alias), (12, 9, 296, 12), _format(22, True, "#0b4f79"))
        _label(layout, number, tr(field.meaning), (12, 22, 296, 8), _format(11))
        _label(layout, number, title or sheet.about[0], (_SIDE, 11, _SIDE_WIDTH, 18), _format(13, True))
        _legend(layout, number, frame, sheet)
        _assumptions(layout, number, sheet)
        _scale_and_north(layout, number, frame, units)
        footer = f"{datetime.date.today().isoformat()} · Mainstay {VERSION} · {number + 1} / {len(pages)}"
        _label(layout, number, footer, (12, 287, 200, 5), _format(8, colour="#566070"))
    return layout


def _is_whole(pdf: bytes) -> bool:
    """A PDF ends by saying at which byte its index begins. That is wrong if anything before it was lost."""
    ending = re.search(rb"startxref\s+(\d+)\s+%%EOF\s*$", pdf[-100:])
    return ending is not None and re.match(rb"xref|\d+ \d+ obj", pdf[int(ending[1]) :][:30]) is not None


def print_to(layout: QgsPrintLayout, path: Path) -> None:
    """Write the layout as a PDF. QGIS reports success even if the drive is full, so the file is checked."""
    with replacing(path) as draft:
        outcome = QgsLayoutExporter(layout).exportToPdf(str(draft), QgsLayoutExporter.PdfExportSettings())
        if outcome != QgsLayoutExporter.ExportResult.Success or not _is_whole(draft.read_bytes()):
            raise OSError(errno.ENOSPC, "QGIS could not write all of it, and the drive may be full")
