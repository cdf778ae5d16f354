"""The list of a result layer's worst features. A click on a row selects the feature and zooms to it."""

from __future__ import annotations

import pandas as pd
from qgis.core import QgsExpression, QgsFeatureRequest, QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QWidget

from ...algorithms.shared.compat import plain, tr
from ...algorithms.shared.feature_names import own_field
from ...engine.catalogue.fields import FIELDS, LOWEST_FIRST
from .marks import zoom
from .selection_marks import SelectionMarks
from .widgets import MOST_ROWS, Table, column, label

# Beside the measure, where the layer has them
_BESIDE = (
    *("risk_m3y", "lost_m3", "cust_off", "grace_h", "off_min", "off_n", "main_cause", "message"),
    *("fire_lps", "fire_need", "fire_limit", "fire_neck", "cost"),
)
_SENTENCES = ("message", "reason", "harm")  # shown under the list, for the row that is picked
_SCALE_OF_A_PROBLEM = 200  # at which a gap of half a metre can be seen


class RankedList(QWidget):
    def __init__(self, iface: QgisInterface, marks: SelectionMarks) -> None:
        super().__init__()
        self._iface = iface
        self._layer_id = ""
        self._features: list[int] = []
        self.table = Table()
        self.table.picked.connect(self._pick)
        self.sentence = label()
        self._more = label()
        self._marks = marks
        self.setLayout(column(self.table, self.sentence, self._more))
        self.layout().setContentsMargins(0, 0, 0, 0)

    @property
    def layer(self) -> QgsVectorLayer | None:
        return QgsProject.instance().mapLayer(self._layer_id)

    def fill(self, layer: QgsVectorLayer | None, field: str, units: int) -> None:
        self._layer_id = "" if layer is None else layer.id()
        self._more.hide()
        self.sentence.hide()
        if layer is None:
            self.table.fill(pd.DataFrame(), units)
            return
        name = own_field(layer, "id")
        fields = [own for own in dict.fromkeys((field, *_BESIDE)) if own in layer.fields().names()]
        measure = QgsExpression.quotedColumnRef(field)
        request = QgsFeatureRequest().setFilterExpression(f"{measure} IS NOT NULL").setLimit(MOST_ROWS + 1)
        request.setFlags(QgsFeatureRequest.Flag.NoGeometry)
        if field in FIELDS and FIELDS[field].type != "text":  # problems, roles and remedies keep the layer's order
            request.addOrderBy(measure, field in LOWEST_FIRST)
        if field == "fire_ok":
            request.addOrderBy("fire_lps")
        features = list(layer.getFeatures(request))
        self._features = [feature.id() for feature in features]
        rows = [
            [plain(feature[name]) if name else feature.id(), *(plain(feature[own]) for own in fields)]
            for feature in features
        ]
        self.table.fill(pd.DataFrame(rows, columns=["id", *fields], dtype=object), units)
        self._more.setText(
            tr("This list shows the worst {:,}. The layer's attribute table has them all.").format(MOST_ROWS)
        )
        self._more.setVisible(len(features) > MOST_ROWS)

    def _pick(self, rows: list[int]) -> None:
        layer = self.layer
        if layer is not None:
            layer.selectByIds([self._features[row] for row in rows])
            self._iface.setActiveLayer(layer)
            self._marks.mark([layer])
            feature = layer.getFeature(self._features[rows[0]])
            texts = [plain(feature[field]) for field in _SENTENCES if field in layer.fields().names()]
            self.sentence.setText(" ".join(map(str, filter(None, texts))))
            self.sentence.setVisible(any(texts))
            canvas = self._iface.mapCanvas()
            extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.boundingBoxOfSelected())
            zoom(canvas, extent, _SCALE_OF_A_PROBLEM if "message" in layer.fields().names() else None)
