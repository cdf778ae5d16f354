"""Tell an edit of a network's layer from the other changes that QGIS reports in the same way."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable, Iterator

from qgis.core import QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSlot

_writing: list[int] = []  # the threads that do


@contextlib.contextmanager
def writing_results() -> Iterator[None]:
    """Meanwhile, nothing that this thread does to a layer is an edit."""
    _writing.append(threading.get_ident())
    try:
        yield
    finally:
        _writing.remove(threading.get_ident())


def announce_edit(layer: QgsVectorLayer) -> None:
    """QGIS says nothing of values that go straight into a layer's table."""
    layer.dataSourceChanged.emit()


class Watch(QObject):
    """Calls `edited` when the features that the layer gives may have changed, until it is closed."""

    def __init__(self, layer: QgsVectorLayer, edited: Callable[[], None], once_saved: bool = False) -> None:
        """With `once_saved`, only changes to its table count, as for another layer on that table."""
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
        """A new alias is reported so too, and so is the saving of edits, which leaves nothing to undo."""
        if self._layer.isEditable() and self._layer.undoStack().count():
            self._changed()

    @pyqtSlot()
    def _changed(self) -> None:
        if threading.get_ident() not in _writing:
            self._edited()

    def close(self) -> None:
        """Qt then disconnects it. Doing that by hand would crash QGIS if the layer is gone."""
        sip.delete(self)
