"""Whether a layer can take result fields, and lose nothing of the user's by it."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsFields, QgsVectorDataProvider, QgsVectorLayer

from ....engine.catalogue.fields import FIELDS
from ....engine.errors import InputError, listed
from ..compat import field_place, kind_of
from ..storage import columns, databases, own_fields
from ..storage.places import is_read_only, place_of

_CAN_HOLD = {"real": ("real",), "integer": ("integer", "real"), "text": ("text",)}
ADVICE = "No layer was changed. Turn WRITE_BACK off to get the results as new layers."


def in_transaction(layer: QgsVectorLayer) -> bool:
    """Its edits then go straight to the database."""
    return layer.isEditable() and layer.dataProvider().transaction() is not None


def _check_rights(layer: QgsVectorLayer, needs_fields: bool) -> None:
    able = layer.dataProvider().capabilities()
    place = place_of(layer)
    locked = place is not None and place.file is not None and is_read_only(place.file)
    relation = databases.kind_of_relation(layer)
    can_change = able & QgsVectorDataProvider.Capability.ChangeAttributeValues and relation != "m"
    if locked or layer.readOnly() or not can_change:
        raise InputError(f"Layer '{layer.name()}' is read-only. {ADVICE}")
    if needs_fields and in_transaction(layer):  # if the edits were discarded, QGIS would keep the fields, and fail
        raise InputError(
            f"Layer '{layer.name()}' is being edited in a transaction group, and lacks the result fields. Stop editing "
            f"for the run that adds them. {ADVICE}"
        )
    if needs_fields and (relation == "v" or not able & QgsVectorDataProvider.Capability.AddAttributes):
        raise InputError(f"Layer '{layer.name()}' cannot take new fields: it is a view, or not yours. {ADVICE}")
    if layer.storageType() in ("XLSX", "ODS"):
        raise InputError(f"Layer '{layer.name()}' is a workbook, which would lose its formulas and formats. {ADVICE}")


def _can_hold(layer: QgsVectorLayer, place: int, name: str) -> bool:
    field = layer.fields().at(place)
    if layer.fields().fieldOrigin(place) in (QgsFields.FieldOrigin.OriginJoin, QgsFields.FieldOrigin.OriginExpression):
        return False
    gets_a_type = columns.is_untyped(layer, field) and not layer.isEditable()
    return gets_a_type or layer.storageType() == "CSV" or kind_of(field) in _CAN_HOLD[FIELDS[name].type]


def check_layer(kind: str, layer: QgsVectorLayer, names: Sequence[str], pipes: QgsVectorLayer, replace: bool) -> None:
    """That the layer can take these result fields."""
    fields = layer.fields()
    there = {name: place for name in names if (place := field_place(fields, name)) >= 0}
    _check_rights(layer, needs_fields=len(there) < len(names))
    for name, place in there.items():
        if not _can_hold(layer, place, name):
            raise InputError(
                f"Layer '{layer.name()}' has a field '{fields.at(place).name()}' that cannot hold that result. Rename "
                f"the field. {ADVICE}"
            )
    theirs = [] if replace else own_fields.users_fields(layer, kind, pipes, names)
    if theirs:
        raise InputError(
            f"Layer '{layer.name()}' has {'fields' if theirs[1:] else 'a field'} {listed(map(repr, theirs))} of its "
            f"own, which the results would replace. Rename {'them' if theirs[1:] else 'it'}, or set REPLACE_FIELDS to "
            f"overwrite. {ADVICE}"
        )
