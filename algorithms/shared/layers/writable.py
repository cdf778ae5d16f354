"""Check that a layer can take result fields without losing any of the user's data."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsFields, QgsVectorDataProvider, QgsVectorLayer

from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.messages.outputs import (
    FIELD_OF_WRONG_TYPE,
    IN_A_TRANSACTION,
    IS_A_WORKBOOK,
    NOT_WRITTEN_BACK,
    OWN_FIELDS_IN_THE_WAY,
    READ_ONLY_LAYER,
    TAKES_NO_FIELDS,
)
from ....engine.errors import InputError
from ..compat import field_place, kind_of
from ..storage import columns, databases, own_fields
from ..storage.places import is_read_only, place_of

_CAN_HOLD = {"real": ("real",), "integer": ("integer", "real"), "text": ("text",)}


def refusal(reason: str) -> InputError:
    """Make the error for a write-back that cannot be done. It says that nothing changed, and what to do instead."""
    return InputError(NOT_WRITTEN_BACK(reason=reason))


def in_transaction(layer: QgsVectorLayer) -> bool:
    """Return whether the layer is being edited in a transaction, where edits go straight to the database."""
    return layer.isEditable() and layer.dataProvider().transaction() is not None


def _check_rights(layer: QgsVectorLayer, needs_fields: bool) -> None:
    able = layer.dataProvider().capabilities()
    place = place_of(layer)
    locked = place is not None and place.file is not None and is_read_only(place.file)
    relation = databases.kind_of_relation(layer)
    can_change = able & QgsVectorDataProvider.Capability.ChangeAttributeValues and relation != "m"
    if locked or layer.readOnly() or not can_change:
        raise refusal(READ_ONLY_LAYER(layer=layer.name()))
    if needs_fields and in_transaction(layer):  # if the edits were discarded, QGIS would keep the fields, and fail
        raise refusal(IN_A_TRANSACTION(layer=layer.name()))
    if needs_fields and (relation == "v" or not able & QgsVectorDataProvider.Capability.AddAttributes):
        raise refusal(TAKES_NO_FIELDS(layer=layer.name()))
    if layer.storageType() in ("XLSX", "ODS"):
        raise refusal(IS_A_WORKBOOK(layer=layer.name()))


def _can_hold(layer: QgsVectorLayer, place: int, name: str) -> bool:
    field = layer.fields().at(place)
    if layer.fields().fieldOrigin(place) in (QgsFields.FieldOrigin.OriginJoin, QgsFields.FieldOrigin.OriginExpression):
        return False
    gets_a_type = columns.is_untyped(layer, field) and not layer.isEditable()
    return gets_a_type or layer.storageType() == "CSV" or kind_of(field) in _CAN_HOLD[FIELDS[name].type]


def check_layer(kind: str, layer: QgsVectorLayer, names: Sequence[str], pipes: QgsVectorLayer, replace: bool) -> None:
    """Raise an InputError if the layer cannot take these result fields."""
    fields = layer.fields()
    there = {name: place for name in names if (place := field_place(fields, name)) >= 0}
    _check_rights(layer, needs_fields=len(there) < len(names))
    for name, place in there.items():
        if not _can_hold(layer, place, name):
            raise refusal(FIELD_OF_WRONG_TYPE(layer=layer.name(), field=fields.at(place).name()))
    theirs = [] if replace else own_fields.users_fields(layer, kind, pipes, names)
    if theirs:
        raise refusal(OWN_FIELDS_IN_THE_WAY(len(theirs), layer=layer.name(), fields=theirs))
