"""Keep the styles with a layer that we wrote: all of them in its GeoPackage, or the first in a file beside it."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsMapLayer, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ....engine.catalogue.messages.outputs import STYLES_REFUSED, STYLES_UNSTORED
from ....engine.errors import InputError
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
    """Return the id, the name and the description of each style that the GeoPackage has for the layer."""
    count, *listing = layer.listStylesInDatabase()[:4]
    return list(zip(*listing))[: max(count, 0)]


def _store_in_geopackage(layer: QgsVectorLayer, table: QgsVectorLayer) -> None:
    stored = _stored(table)
    users = [name for _, name, description in stored if description != _OURS]
    for stale, _, description in stored:
        if description == _OURS:  # QGIS 3.22 would open a dialog to ask before replacing one
            table.deleteStyleFromDatabase(stale)
    manager = layer.styleManager()
    first = manager.currentStyle()
    for name in [*(name for name in manager.styles() if name != first), first]:
        if name not in users:
            manager.style(name).writeToLayer(table)
            save_style(table, name, _OURS, is_default=name == first and not users)
    lost = set(manager.styles()) - {name for _, name, _ in _stored(table)}
    if lost:
        raise InputError(STYLES_REFUSED(styles=sorted(lost)))


def store_styles(layer: QgsMapLayer, warn: Callable[[str], None], table: QgsVectorLayer | None = None) -> None:
    """Store the layer's styles. A failure is a warning, as the results themselves are whole.

    In a GeoPackage they go through `table`, which is the same table opened by its name. QGIS 3.22 can crash when it
    reads or writes styles through a source that names only the file.
    """
    is_vector = isinstance(layer, QgsVectorLayer)
    if is_vector and not (layer.providerType() == "ogr" and layer.isSpatial()):
        return
    try:
        if is_vector and layer.dataProvider().storageType() == "GPKG":
            _store_in_geopackage(layer, layer if table is None else table)
        else:
            _store_beside(layer)
    except InputError as error:
        warn(STYLES_UNSTORED(source=layer.source(), reason=error))
