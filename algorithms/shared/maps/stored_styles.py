"""Keep the styles with a layer that we wrote: all of them in its GeoPackage, or the first in a file beside it."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsMapLayer, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ....engine.errors import InputError, listed
from ....engine.files.drafts import replacing
from ..compat import save_style

_OURS = "Mainstay"  # the description of the styles that we store


def _store_beside(layer: QgsMapLayer) -> None:
    path = layer.styleURI()
    if not path.lower().endswith(".qml"):  # the layer is in no file on a drive
        return
    document = QDomDocument()
    layer.exportNamedStyle(document)
    with replacing(path) as draft:
        draft.write_text(document.toString(2), encoding="utf-8")


def _stored(layer: QgsVectorLayer) -> list[tuple[str, str, str]]:
    """The id, the name and the description of each style that the GeoPackage has for the layer."""
    count, *listing = layer.listStylesInDatabase()[:4]
    return list(zip(*listing))[: max(count, 0)]


def _store_in_geopackage(layer: QgsVectorLayer) -> None:
    stored = _stored(layer)
    users = [name for _, name, description in stored if description != _OURS]
    for stale, _, description in stored:
        if description == _OURS:  # QGIS 3.22 would open a dialog to ask before replacing one
            layer.deleteStyleFromDatabase(stale)
    manager = layer.styleManager()
    first = manager.currentStyle()
    for name in [*(name for name in manager.styles() if name != first), first]:
        manager.setCurrentStyle(name)
        if name not in users:
            save_style(layer, name, _OURS, is_default=name == first and not users)
    lost = set(manager.styles()) - {name for _, name, _ in _stored(layer)}
    if lost:
        raise InputError(f"The GeoPackage did not take {listed(map(repr, sorted(lost)))}. It may be full or locked.")


def store_styles(layer: QgsMapLayer, warn: Callable[[str], None]) -> None:
    """A failure is a warning, as the results themselves are whole."""
    is_vector = isinstance(layer, QgsVectorLayer)
    if is_vector and not (layer.providerType() == "ogr" and layer.isSpatial()):
        return
    try:
        if is_vector and layer.dataProvider().storageType() == "GPKG":
            _store_in_geopackage(layer)
        else:
            _store_beside(layer)
    except InputError as error:
        warn(f"The results in '{layer.source()}' are whole, but their styles could not be stored. {error}")
