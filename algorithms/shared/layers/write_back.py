"""Write result fields into the analyst's own layers: on the main thread, and all or nothing."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import Any, NamedTuple

from qgis.core import QgsFeatureRequest, QgsField, QgsFields, QgsVectorDataProvider, QgsVectorLayer
from qgis.PyQt.QtCore import QCoreApplication, QMetaObject, QObject, Qt, QThread, pyqtSlot

from ....engine.arrays import Column
from ....engine.errors import InputError
from ....engine.fields import FIELDS
from ..compat import kind_of, tr
from ..maps import styling
from .features import file_of
from .new_layer import cells, result_field

_EVERYDAY_WORDS = ("capacity", "role", "segment", "benefit", "reach")
_CAN_HOLD = {"real": ("real",), "integer": ("integer", "real"), "text": ("text",)}
_ADVICE = "No layer was changed. Turn WRITE_BACK off to get the results as new layers."


class Change(NamedTuple):
    layer: QgsVectorLayer
    feature_ids: list[int]
    values: Mapping[str, Column]  # by field, each over those features

    def by_feature(self, fields: QgsFields) -> dict[int, dict[int, Any]]:
        places = [fields.lookupField(name) for name in self.values]
        if min(places) < 0:
            raise InputError(f"Layer '{self.layer.name()}' did not take the result fields. {_ADVICE}")
        columns = [cells(column, FIELDS[name].type) for name, column in self.values.items()]
        return {feature: dict(zip(places, row)) for feature, *row in zip(self.feature_ids, *columns)}

    def new_fields(self, fields: QgsFields) -> list[QgsField]:
        return [result_field(name) for name in self.values if fields.lookupField(name) < 0]


def check_writable(layer: QgsVectorLayer | None) -> None:
    if layer is None:
        raise InputError(f"WRITE_BACK needs layers. {_ADVICE}")
    able = layer.dataProvider().capabilities()
    needed = QgsVectorDataProvider.Capability
    path = file_of(layer)
    locked = path is not None and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)
    if locked or layer.readOnly() or not (able & needed.AddAttributes and able & needed.ChangeAttributeValues):
        raise InputError(f"Layer '{layer.name()}' is read-only, or cannot take new fields. {_ADVICE}")


def _check_fields(change: Change) -> None:
    layer = change.layer
    fields = change.layer.fields()
    for name in change.values:
        place = fields.lookupField(name)
        if place < 0:
            continue
        stored = layer.isEditable() or layer.dataProvider().fields().lookupField(name) >= 0
        if not stored or kind_of(fields.at(place)) not in _CAN_HOLD[FIELDS[name].type]:
            raise InputError(
                f"Layer '{layer.name()}' has a field '{name}' that cannot hold that result. Rename the field. {_ADVICE}"
            )


def _buffer(change: Change, undo: ExitStack) -> None:
    """A layer that is being edited gets the results as one more edit, which the user saves or undoes."""
    layer = change.layer
    layer.beginEditCommand(tr("Mainstay results"))
    try:
        added = all(layer.addAttribute(field) for field in change.new_fields(layer.fields()))
        rows = change.by_feature(layer.fields()) if added else {}
        if not (added and all(layer.changeAttributeValues(feature, row) for feature, row in rows.items())):
            raise InputError(f"Layer '{layer.name()}' refused the results. {_ADVICE}")
    except BaseException:
        layer.destroyEditCommand()
        raise
    layer.endEditCommand()
    undo.callback(layer.undoStack().undo)


def _store(change: Change, undo: ExitStack) -> None:
    """Providers write a batch of values in one transaction, where they have them.

    `undo` takes back what went before.
    """
    layer = change.layer
    provider = change.layer.dataProvider()
    provider.clearErrors()
    added = change.new_fields(provider.fields())
    kept = [place for place in map(provider.fields().lookupField, change.values) if place >= 0]
    request = QgsFeatureRequest().setFilterFids(change.feature_ids).setSubsetOfAttributes(kept)
    before = {feature.id(): {place: feature[place] for place in kept} for feature in provider.getFeatures(request)}
    if len(before) != len(change.feature_ids):
        raise InputError(f"Features of the layer '{layer.name()}' were deleted during the run. {_ADVICE}")

    def restore() -> None:
        if kept:
            provider.changeAttributeValues(before)
        places = [place for place in (provider.fields().lookupField(field.name()) for field in added) if place >= 0]
        if places:
            provider.deleteAttributes(places)
        layer.updateFields()

    undo.callback(restore)
    if (
        (added and not provider.addAttributes(added))
        or not provider.changeAttributeValues(change.by_feature(provider.fields()))
        or provider.hasErrors()
    ):
        raise InputError(f"Layer '{layer.name()}' could not be written: {' '.join(provider.errors()[:1])} {_ADVICE}")
    layer.updateFields()


def _apply(changes: list[Change]) -> list[str]:
    for change in changes:
        check_writable(change.layer)
        _check_fields(change)
    # An earlier run leaves all of its fields. One of these words standing alone is the analyst's own.
    found = [(c.layer, name) for c in changes for name in c.values if c.layer.fields().lookupField(name) >= 0]
    for layer, name in found if all(name in _EVERYDAY_WORDS for _, name in found) else ():
        raise InputError(
            f"Layer '{layer.name()}' has a field '{name}' of its own, which the results would replace. Rename the "
            f"field. {_ADVICE}"
        )
    with ExitStack() as undo:
        for change in changes:
            (_buffer if change.layer.isEditable() else _store)(change, undo)
        undo.pop_all()
    for change in changes:
        styling.add_maps(change.layer, list(change.values))
        change.layer.triggerRepaint()
    unsaved = " It is being edited, so they are an unsaved edit: save the layer to keep them."
    return [
        f"Wrote {', '.join(change.values)} into the layer '{change.layer.name()}'."
        + unsaved * change.layer.isEditable()
        for change in changes
    ]


class _Errand(QObject):
    def __init__(self, task: Callable[[], list[str]]) -> None:
        super().__init__()
        self.task = task
        self.messages = list[str]()
        self.error: Exception | None = None

    @pyqtSlot()
    def run(self) -> None:
        try:
            self.messages = self.task()
        except Exception as error:
            self.error = error


def on_main_thread() -> bool:
    return QThread.currentThread() == QCoreApplication.instance().thread()


def apply(changes: list[Change]) -> list[str]:
    """Returns what to tell the user. Inside a model we are on a worker thread, and the project's layers are not."""
    main = QCoreApplication.instance().thread()
    if on_main_thread() or all(change.layer.thread() != main for change in changes):
        return _apply(changes)
    errand = _Errand(lambda: _apply(changes))
    errand.moveToThread(main)
    QMetaObject.invokeMethod(errand, "run", Qt.ConnectionType.BlockingQueuedConnection)
    errand.deleteLater()
    if errand.error:
        raise errand.error
    return errand.messages
