"""A result's messages in their three ranks. A message about features can select them."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape

from qgis.core import QgsProject, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QSizeF, QUrl
from qgis.PyQt.QtWidgets import QTextBrowser, QToolButton, QWidget

from ...algorithms.shared.compat import tr
from ...algorithms.shared.maps.messages import Spans, StoredMessage, numbers_in
from ...algorithms.shared.maps.runs import part_of
from ...engine.catalogue.messages.note import Rank
from ...engine.report.labels import heading
from .marks import zoom
from .selection_marks import SelectionMarks
from .widgets import column, row

# For each layer, a function that gives the ids to select. It is called only on a click.
Selection = Mapping[QgsVectorLayer, Callable[[], list[int]]]
_LINES = 11  # of text, before the list scrolls
_WARNING_HEADING = "color:#b35c00;font-weight:bold"
_WARNING_LIST = "QTextBrowser{background:#fff3d6;color:#5c3a00}"


def select(canvas: QgsMapCanvas, selection: Selection) -> None:
    """Select the features in each layer, and zoom to them."""
    extents = []
    for layer, ids in selection.items():
        layer.selectByIds(ids())
        if any(feature.hasGeometry() for feature in layer.getSelectedFeatures()):
            extents.append(canvas.mapSettings().layerExtentToOutputExtent(layer, layer.boundingBoxOfSelected()))
    if extents:
        west, south = min(box.xMinimum() for box in extents), min(box.yMinimum() for box in extents)
        east, north = max(box.xMaximum() for box in extents), max(box.yMaximum() for box in extents)
        zoom(canvas, QgsRectangle(west, south, east, north))


def in_input_layers(message: StoredMessage, project: QgsProject) -> Selection:
    """Return the message's features in those of the run's input layers that are in the project."""
    layers = {project.mapLayer(layer_id): spans for layer_id, spans in message.feature_ids.items()}
    return {layer: partial(_listed_ids, spans) for layer, spans in layers.items() if layer is not None}


def _listed_ids(spans: Spans) -> list[int]:
    return list(numbers_in(spans))


def in_result_layers(message: StoredMessage, layers: Sequence[QgsVectorLayer]) -> Selection:
    """Return the message's features in a run's layers. A layer that has lost features since then is left out."""
    selection = {}
    for layer in layers:
        part = part_of(layer)
        numbers_rows_in_order = layer.providerType() == "memory" or layer.storageType() == "GPKG"
        is_whole = part is not None and layer.featureCount() == part.run.row_counts.get(part.role)
        if part and part.role in message.rows and numbers_rows_in_order and is_whole:
            selection[layer] = partial(_ids_at, layer, message.rows[part.role])
    return selection


def _ids_at(layer: QgsVectorLayer, rows: Spans) -> list[int]:
    """Return the ids of the features in these rows."""
    ids = sorted(layer.allFeatureIds())
    return [ids[row] for row in numbers_in(rows)]


class Messages(QWidget):
    """A heading for each rank with its number of messages. A click on a heading unfolds its list.

    A long list `scrolls`, unless the widget is in an area that scrolls and has nothing beneath it.
    """

    def __init__(
        self, canvas: QgsMapCanvas, selection_of: Callable[[StoredMessage], Selection], scrolls: bool = True
    ) -> None:
        super().__init__()
        self._most_lines = _LINES if scrolls else math.inf
        self._canvas = canvas
        self._selection_of = selection_of
        self.marks = SelectionMarks(canvas)
        self.all: Sequence[StoredMessage] = ()
        self.open_rank: Rank | None = None
        self.headings = {rank: QToolButton(autoRaise=True) for rank in Rank}
        for rank, button in self.headings.items():
            button.setMinimumWidth(1)  # so that a narrow panel shortens the headings, and does not scroll sideways
            button.clicked.connect(partial(self._toggle, rank))
        self.headings[Rank.CHECK].setStyleSheet(_WARNING_HEADING)
        self.list = QTextBrowser(openLinks=False)
        self.list.document().documentLayout().documentSizeChanged.connect(self._fit_list)
        self.list.anchorClicked.connect(self._select)
        headings = row(*self.headings.values())
        headings.setSpacing(0)
        headings.addStretch(1)
        self.setLayout(column(headings, self.list))
        self.layout().setContentsMargins(0, 0, 0, 0)
        self.hide()

    def say(self, messages: Sequence[StoredMessage], open_rank: Rank | None = None) -> None:
        self.marks.unmark()
        self.all = messages
        self.open_rank = open_rank
        self.setVisible(bool(messages))
        self._show()

    def _fit_list(self, text_size: QSizeF) -> None:
        """Make the list as high as its text, up to the height at which it scrolls."""
        needed = math.ceil(text_size.height()) + 2 * self.list.frameWidth()
        self.list.setFixedHeight(min(needed, self._most_lines * self.fontMetrics().lineSpacing()))

    def _toggle(self, rank: Rank, _: bool = False) -> None:
        self.open_rank = None if self.open_rank is rank else rank
        self._show()

    def _paragraph(self, place: int) -> str:
        message = self.all[place]
        link = f' <a href="#{place}"><b>{escape(tr("Select"))}</b></a>' if self._selection_of(message) else ""
        return f"<p>{escape(message.text)}{link}</p>"

    def _show(self) -> None:
        for rank, button in self.headings.items():
            count = sum(message.rank is rank for message in self.all)
            arrow = "▾" if rank is self.open_rank else "▸"
            button.setText(f"{arrow} {heading(rank)} ({count})")
            button.setVisible(count > 0)
        places = [place for place, message in enumerate(self.all) if message.rank is self.open_rank]
        self.list.setStyleSheet(_WARNING_LIST if self.open_rank is Rank.CHECK else "")
        self.list.setHtml("".join(map(self._paragraph, places)))
        self.list.setVisible(bool(places))

    def _select(self, link: QUrl) -> None:
        selection = self._selection_of(self.all[int(link.fragment())])
        select(self._canvas, selection)
        self.marks.mark(selection, pales_the_map=True)

    def hideEvent(self, event: object) -> None:
        self.marks.unmark()

    def close_down(self) -> None:
        self.marks.close()
