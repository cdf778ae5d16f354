"""The labels of coded values. QGIS keeps them as value maps, and makes one from each coded domain of a file."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import (
    QgsEditorWidgetSetup,
    QgsFields,
    QgsMapLayer,
    QgsMemoryProviderUtils,
    QgsValueMapFieldFormatter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QByteArray
from qgis.PyQt.QtXml import QDomDocument

from ..compat import plain
from ..storage.places import open_dataset, place_of

Labels = Mapping[str, Mapping[str, str]]  # by field and by code


def _labels_in(fields: QgsFields) -> Labels:
    labels = {}
    for field in fields:
        setup = field.editorWidgetSetup()
        entries = setup.config().get("map") if setup.type() == "ValueMap" else None
        if entries:
            maps = entries if isinstance(entries, list) else [entries]  # an early QGIS stored one map for all
            codes = ((plain(code), label) for each in maps for label, code in each.items())
            null = (None, QgsValueMapFieldFormatter.NULL_VALUE)
            labels[field.name()] = {str(code): label for code, label in codes if code not in null}
    return labels


def _default_style(layer: QgsVectorLayer) -> bytes:
    """Return the QML of the style that QGIS would give the layer on opening its file, or nothing."""
    place = place_of(layer)
    if place is None or place.file is None or not place.file.is_file():
        return b""
    if not place.is_geopackage:
        beside = place.file.with_suffix(".qml")
        return beside.read_bytes() if beside.is_file() else b""
    dataset = open_dataset(place.file)
    styles = dataset.GetLayerByName("layer_styles") or ()
    own = (row for row in styles if row["f_table_name"] == place.table and row["useAsDefault"])
    return next((str(row["styleQML"]).encode() for row in own), b"")


def labels_of_layer(layer: QgsVectorLayer) -> Labels:
    """Return the labels of a layer's coded fields.

    Processing opens a file without its style, so the value maps in that are read here.
    """
    document = QDomDocument()
    qml = _default_style(layer) if layer.project() is None else b""
    if b"ValueMap" not in qml or not document.setContent(QByteArray(qml))[0]:
        return _labels_in(layer.fields())
    styled = QgsMemoryProviderUtils.createMemoryLayer("", layer.fields(), layer.wkbType())
    styled.importNamedStyle(document, QgsMapLayer.StyleCategory.Fields | QgsMapLayer.StyleCategory.Forms)
    return {**_labels_in(layer.fields()), **_labels_in(styled.fields())}


def show_labels(layer: QgsVectorLayer, labels: Labels) -> None:
    """Give a copy of the user's layer its value maps again, so that its codes keep their meaning."""
    for name, by_code in labels.items():
        place = max(layer.fields().indexOf(own) for own in (name, name[:10]))  # a shapefile shortens the name
        if place >= 0:
            entries = [{label: code} for code, label in by_code.items()]
            layer.setEditorWidgetSetup(place, QgsEditorWidgetSetup("ValueMap", {"map": entries}))
