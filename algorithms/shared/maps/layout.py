"""The print layout of the map sheets: one A3 page for each measure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import (
    QgsLayoutItem,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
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
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor, QFont

from ....engine.errors import InputError
from ....engine.fields import FIELDS
from ....engine.version import VERSION
from ..compat import tr
from ..crs import known
from . import styling

# In mm. A box is its left, top, width and height.
_MAP = (12, 32, 296, 253)
_SIDE = 316
_SIDE_WIDTH = 94
_MOST_CHARACTERS = 2300


class Page(NamedTuple):
    field: str
    layer: QgsVectorLayer
    beneath: list[QgsVectorLayer]
    about: list[str]  # the network's name, then the assumptions


def pages_of(
    wanted: Sequence[tuple[QgsVectorLayer | None, Sequence[Sequence[str]]]], pipes: QgsVectorLayer | None
) -> list[Page]:
    """A page, with a styled copy of its layer, for the first field of each group that the layer has values in."""
    pages = []
    beneath = [] if pipes is None else [pipes.clone()]
    for backdrop in beneath:
        styling.dress_input(backdrop, "backdrop")
    for layer, groups in wanted:
        if layer is None:
            continue
        for group in groups:
            field = next((name for name in group if styling.values_of(layer, name)), None)
            if field:
                copy = layer.clone()
                copy.setRenderer(styling.renderer(copy, field, styling.values_of(copy, field)))
                pages.append(Page(field, copy, beneath, layer.metadata().abstract().splitlines() or [layer.name()]))
    if not pages:
        raise InputError(
            "The layers have no results to print. Give JUNCTIONS and PIPES from an assessment, or PLAN from a "
            "renewal plan."
        )
    return pages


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
    if hasattr(label, "setTextFormat"):
        label.setTextFormat(style)
    else:
        label.setFont(style.toQFont())
        label.setFontColor(style.color())
    _place(layout, label, page, box)


def _legend(layout: QgsPrintLayout, page: int, frame: QgsLayoutItemMap, sheet: Page) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    group = legend.model().rootGroup()
    group.removeAllChildren()
    QgsLegendRenderer.setNodeLegendStyle(group.addLayer(sheet.layer), QgsLegendStyle.Style.Hidden)
    legend.setTitle(tr("Legend"))
    for part, style in (
        (QgsLegendStyle.Style.Title, _format(12, True)),
        (QgsLegendStyle.Style.SymbolLabel, _format(10)),
    ):
        if hasattr(legend.rstyle(part), "setTextFormat"):
            legend.rstyle(part).setTextFormat(style)
        else:
            legend.setStyleFont(part, style.toQFont())
    _place(layout, legend, page, (_SIDE - 2, 30, _SIDE_WIDTH, 70))


def _scale_bar(layout: QgsPrintLayout, page: int, frame: QgsLayoutItemMap) -> None:
    box = (_SIDE, 268, _SIDE_WIDTH, 14)
    if not known(frame.crs()).isValid():
        _label(layout, page, tr("Not to scale: the layers have no CRS."), box, _format(9))
        return
    bar = QgsLayoutItemScaleBar(layout)
    bar.setStyle("Single Box")
    bar.setLinkedMap(frame)
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceMeters)
    bar.setUnitLabel("m")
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
    frame.setLayers([sheet.layer, *sheet.beneath])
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
    _label(layout, page, tr("Assumptions and warnings"), (_SIDE, 108, _SIDE_WIDTH, 7), _format(12, True))
    _label(layout, page, shown, (_SIDE, 116, _SIDE_WIDTH, 150), _format(9 if len(text) < 1400 else 7))


def lay_out(project: QgsProject, pages: Sequence[Page], title: str) -> QgsPrintLayout:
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
        _scale_bar(layout, number, frame)
        footer = f"Mainstay {VERSION} · {number + 1} / {len(pages)}"
        _label(layout, number, footer, (12, 287, 200, 5), _format(8, colour="#566070"))
    return layout
