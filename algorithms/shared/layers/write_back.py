"""Write result fields into the user's own layers. Either all of them are written or none is.

Call these functions only on the thread that owns the layers.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ....engine.arrays import Column
from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.messages.outputs import (
    FEATURES_CHANGED,
    LAYER_REMOVED,
    LAYER_UNWRITTEN,
    NOT_PUT_BACK,
    RESULTS_REFUSED,
    ROWS_UNCHANGED,
    TAKES_NO_RESULTS,
    UNSAVED_EDIT,
    WRITE_BACK_UNRECORDED,
    WRITTEN_BACK,
)
from ....engine.errors import InputError
from ....engine.files.drafts import check_room
from ....engine.network.attributes.schemas import INPUTS
from ....engine.progress import Note
from ..compat import field_place, plain, tr
from ..edits import announce_edit, writing_results
from ..maps import styling
from ..storage import columns, own_fields
from ..storage.places import place_of
from .new_layer import cells
from .writable import check_layer, in_transaction, refusal

_EXACT_TYPES = ("float8", "int8", "text", "real", "integer64", "string", "float", "integer")  # which round nothing
_BYTES_A_VALUE = 100  # more than a value takes in any format, with its name


class Change(NamedTuple):
    kind: str  # the layer's name in the network
    layer: QgsVectorLayer
    features: Sequence[QgsFeature]  # as they were read
    values: Mapping[str, Column]  # by field, each over those features
    units: int = 0  # of its maps

    @property
    def feature_ids(self) -> list[int]:
        return [feature.id() for feature in self.features]

    def rows(self) -> dict[int, dict[str, Any]]:
        by_field = [cells(column, FIELDS[name].type) for name, column in self.values.items()]
        return {feature: dict(zip(self.values, row)) for feature, *row in zip(self.feature_ids, *by_field)}

    def new_fields(self, fields: QgsFields) -> list[QgsField]:
        return [columns.field_for(self.layer, name) for name in self.values if field_place(fields, name) < 0]


def _check_features(change: Change) -> None:
    """Refuse the write-back if the layer's features have changed since they were read.

    Saving an edit can renumber a file's features, and the results would then go to the wrong ones.
    """
    request = QgsFeatureRequest().setFilterFids(change.feature_ids).setNoAttributes()
    now = {feature.id(): feature.geometry().asWkb() for feature in change.layer.getFeatures(request)}
    if now != {feature.id(): feature.geometry().asWkb() for feature in change.features}:
        raise refusal(FEATURES_CHANGED(layer=change.layer.name()))


def _buffer(change: Change, undo: ExitStack) -> None:
    """Add the results to a layer that is being edited, as one more edit that the user can save or undo."""
    layer = change.layer
    layer.beginEditCommand(tr("Mainstay results"))
    try:
        added = all(layer.addAttribute(field) for field in change.new_fields(layer.fields()))
        places = [field_place(layer.fields(), name) for name in change.values]
        rows = {feature: dict(zip(places, row.values())) for feature, row in change.rows().items()}
        if not (added and all(layer.changeAttributeValues(feature, row) for feature, row in rows.items())):
            raise InputError(RESULTS_REFUSED())
        if in_transaction(layer):
            _check_arrival(change)
    except BaseException:
        layer.destroyEditCommand()
        raise
    layer.endEditCommand()
    undo.callback(layer.undoStack().undo)


def _stored_values(change: Change) -> dict[int, dict[str, Any]]:
    """Return the values that the layer already has in the result fields, by feature id."""
    provider = change.layer.dataProvider()
    places = {name: place for name in change.values if (place := field_place(provider.fields(), name)) >= 0}
    request = QgsFeatureRequest().setFilterFids(change.feature_ids).setSubsetOfAttributes(list(places.values()))
    return {f.id(): {name: plain(f[place]) for name, place in places.items()} for f in provider.getFeatures(request)}


def _check_arrival(change: Change) -> None:
    """Raise an InputError if the database has not stored all the results.

    PostgreSQL silently skips the rows that a policy does not let us change. A transaction group hides every error.
    """
    fields = change.layer.fields()
    exact = [name for name in change.values if fields.at(field_place(fields, name)).typeName().lower() in _EXACT_TYPES]
    stored = _stored_values(change)
    missed = sum(
        not all(_agree(stored.get(feature, {}).get(name), row[name]) for name in exact)
        for feature, row in change.rows().items()
    )
    if missed:
        raise InputError(ROWS_UNCHANGED(missed))


def _agree(stored: object, value: object) -> bool:
    if isinstance(stored, float) and isinstance(value, float):
        return math.isclose(stored, value, rel_tol=1e-9, abs_tol=1e-15)
    return stored == value


def _restore(change: Change, before: Mapping[int, Mapping[str, Any]], added: Sequence[QgsField]) -> None:
    try:
        columns.drop(change.layer, [field.name() for field in added])
        if _stored_values(change) != before:
            columns.put(change.layer, [], before)
    except InputError as error:
        raise InputError(NOT_PUT_BACK(layer=change.layer.name(), reason=error)) from None


def _store(change: Change, undo: ExitStack) -> None:
    layer = change.layer
    columns.give_types(layer, change.values)
    added = change.new_fields(layer.dataProvider().fields())
    undo.callback(_restore, change, _stored_values(change), added)
    columns.put(layer, added, change.rows())
    if layer.providerType() == "postgres":
        _check_arrival(change)


def _room_needed(change: Change, file: Path) -> int:
    """Return the free space that the write-back needs, in bytes.

    GDAL saves a file of one table again as a whole, and reports no error if the drive is full.
    """
    parts = [part for part in (file, file.with_suffix(".dbf")) if part.is_file()]
    rows = columns.unfiltered(change.layer).featureCount()
    return 2 * sum(part.stat().st_size for part in parts) + rows * len(change.values) * _BYTES_A_VALUE


def _prepare_file(change: Change, ours: set[str], undo: ExitStack) -> None:
    """Check that there is room to change the layer's file, and record the new fields before they are added."""
    place = place_of(change.layer)
    if change.layer.isEditable() or place is None or place.file is None or not place.file.is_file():
        return
    if not place.in_container:
        try:
            check_room(place.file, _room_needed(change, place.file))
        except InputError as error:
            raise refusal(TAKES_NO_RESULTS(layer=change.layer.name(), reason=error)) from None
    with suppress(InputError):  # `_finish` tries again, and warns
        undo.callback(_quietly, own_fields.record_beforehand(change.layer, ours, change.values))


def _quietly(undo: Callable[[], None]) -> None:
    """Undo the record of the new fields, and ignore an InputError or an OSError.

    A record of fields that do not exist does no harm. An error here would only hide the error that matters.
    """
    with suppress(InputError, OSError):
        undo()


def _shares_table(change: Change, others: Sequence[Change]) -> bool:
    """Return whether the layer uses the same table as the layer of another change.

    For example, the sources and the tanks can be two filters on one table.
    """
    place = place_of(change.layer)
    return place is not None and any(place.overlaps(place_of(other.layer)) for other in others)


def _leave_update_mode(layer: QgsVectorLayer) -> None:
    layer.dataProvider().leaveUpdateMode()


def _write(changes: Sequence[Change]) -> None:
    with ExitStack() as updating, ExitStack() as undo:
        # Left in update mode, a GeoPackage's layers would each keep a connection, and a transaction group would fail.
        for layer in (c.layer for c in changes if c.layer.providerType() == "ogr" and not c.layer.isEditable()):
            if layer.dataProvider().enterUpdateMode():
                updating.callback(_leave_update_mode, layer)
        twins = [c for i, c in enumerate(changes) if not c.layer.isEditable() and _shares_table(c, changes[:i])]
        for twin in twins:
            undo.callback(columns.reread_fields, twin.layer)
        for change in changes:
            if any(change is twin for twin in twins):
                columns.reread_fields(change.layer)
            try:
                (_buffer if change.layer.isEditable() else _store)(change, undo)
            except InputError as error:
                reason = str(error).strip()
                raise refusal(LAYER_UNWRITTEN(layer=change.layer.name(), reason=reason)) from None
        undo.pop_all()
    for layer in (c.layer for c in changes if c.layer.storageType() == "CSV" and not c.layer.isEditable()):
        columns.reread_fields(layer)  # until then, GDAL reads an empty cell of a new field as 0


def _finish(change: Change, ours: set[str]) -> Note:
    layer = change.layer
    note = WRITTEN_BACK(layer=layer.name(), fields=", ".join(change.values))
    styling.add_maps(layer, list(change.values), change.units)
    layer.triggerRepaint()
    if layer.isEditable():  # no record, as the edit may be undone: the fields are known as a set
        return note.plus(UNSAVED_EDIT())
    written = {layer.fields().at(field_place(layer.fields(), name)).name() for name in change.values}
    try:
        own_fields.record(layer, ours, written)
    except InputError as error:
        return WRITE_BACK_UNRECORDED(written=note, reason=error)
    return note


def _renew_others(changes: Sequence[Change], project: QgsProject | None) -> None:
    """Refresh the project's other layers that use the tables that were changed."""
    written = [place_of(change.layer) for change in changes if not change.layer.isEditable()]
    for layer in project.mapLayers().values() if project else ():
        is_other = isinstance(layer, QgsVectorLayer) and all(layer is not change.layer for change in changes)
        place = place_of(layer) if is_other and not layer.isEditable() else None
        if place and any(map(place.overlaps, written)):
            columns.reread_fields(layer)
            layer.triggerRepaint()


def apply(changes: Sequence[Change], pipes: QgsVectorLayer, replace: bool, project: QgsProject | None) -> list[Note]:
    """Write the changes to the layers, and return the messages for the user.

    The layers are checked again first, because they may have changed during the run.
    """
    if any(map(sip.isdeleted, [pipes, *(change.layer for change in changes)])):
        raise refusal(LAYER_REMOVED())
    for change in changes:
        check_layer(change.kind, change.layer, list(change.values), pipes, replace)
        _check_features(change)
    ours = [own_fields.our_fields(change.layer, change.kind, pipes) for change in changes]
    with writing_results():
        with ExitStack() as undo:
            for change, fields in zip(changes, ours):
                _prepare_file(change, fields, undo)
            _write(changes)
            undo.pop_all()
        notes = [_finish(change, fields) for change, fields in zip(changes, ours)]
        _renew_others(changes, project)
    for change in changes:
        if set(change.values) & set(INPUTS[change.kind]):  # as fitted break rates are
            announce_edit(change.layer)
    return notes
