"""Tell an edit of a network's layer from the other changes that QGIS reports in the same way."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable, Iterator

from qgis.core import QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSlot

_writing: list[int] = []  # the threads that are writing results now


@contextlib.contextmanager
def writing_results() -> Iterator[None]:
    """Keep what this thread does to a layer, within the block, from counting as an edit."""
    _writing.append(threading.get_ident())
    try:
        yield
    finally:
        _writing.remove(threading.get_ident())


def announce_edit(layer: QgsVectorLayer) -> None:
    """Signal that the layer's data changed. QGIS sends no signal for values written straight into its table."""
    layer.dataSourceChanged.emit()


class Watch(QObject):
    """A watcher that calls `edited` whenever a layer's features may have changed, until it is closed."""

    def __init__(self, layer: QgsVectorLayer, edited: Callable[[], None], once_saved: bool = False) -> None:
        """Start to watch the layer.

        With `once_saved`, only changes that reach its table count. That suits a second layer on the same table.
        """
        super().__init__()
        self._layer = layer
        self._edited = edited
        if once_saved:
            layer.afterCommitChanges.connect(self._changed)
            layer.dataSourceChanged.connect(self._changed)
            return
        layer.layerModified.connect(self._modified)
        for signal in (layer.subsetStringChanged, layer.crsChanged, layer.dataSourceChanged):
            signal.connect(self._changed)

    @pyqtSlot()
    def _modified(self) -> None:
        """Report a change only if there is something to undo.

        QGIS also sends this signal for a new alias, and when edits are saved.
        """
        if self._layer.isEditable() and self._layer.undoStack().count():
            self._changed()

    @pyqtSlot()
    def _changed(self) -> None:
        if threading.get_ident() not in _writing:
            self._edited()

    def close(self) -> None:
        """Stop watching, by deleting this object.

        Qt then disconnects its signals. Disconnecting them by hand would crash QGIS if the layer is gone.
        """
        sip.delete(self)
