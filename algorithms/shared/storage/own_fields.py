"""Record and recognise the fields of a layer that Mainstay wrote."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from qgis.core import QgsVectorLayer

from ....engine.catalogue.fields import FIELDS
from ..compat import field_place
from . import databases, records, signatures
from .columns import is_blank, reread_fields
from .containers import writers
from .places import place_of

_PROPERTY = "mainstay/fields"  # the record of a layer that has no other place for one


def _recorded(layer: QgsVectorLayer) -> set[str]:
    place = place_of(layer)
    if layer.providerType() == "postgres":
        return {field.name() for field in layer.fields() if databases.MARK in field.comment()}
    if place is None or place.file is None or not place.file.exists():
        names = set(str(layer.customProperty(_PROPERTY, "")).split())
    else:
        names = set((records.read(place.file, place.table) or records.Record()).fields)
    left = names & set(layer.fields().names())
    # If only fields with everyday names are left, the table was replaced or cleared, and they are the user's again.
    # Empty ones stay ours, because a killed run leaves such fields.
    return left if left == names or left - signatures.EVERYDAY else {name for name in left if is_blank(layer, name)}


def our_fields(layer: QgsVectorLayer, kind: str, pipes: QgsVectorLayer) -> set[str]:
    """The fields that Mainstay wrote, as the layer spells them. `kind` is the layer's name in the network."""
    present = set(layer.fields().names())
    recorded = _recorded(layer)
    on_pipes = set(pipes.fields().names()) - _recorded(pipes)
    return recorded | signatures.recognised(kind, present, recorded, on_pipes)


def users_fields(layer: QgsVectorLayer, kind: str, pipes: QgsVectorLayer, results: Iterable[str]) -> list[str]:
    """Return the user's fields on the layer that have the same name as one of these results."""
    places = (field_place(layer.fields(), name) for name in results)
    namesakes = [layer.fields().at(place).name() for place in places if place >= 0]
    ours = our_fields(layer, kind, pipes) if namesakes else set()
    unknown = [name for name in namesakes if name not in ours]
    blank = {name for name in unknown if is_blank(layer, name)}
    # A killed run of release 0.2 left empty fields without a record. The import leaves an empty break_rate.
    free = blank if (blank & set(FIELDS)) - signatures.EVERYDAY else blank & {"break_rate"}
    return [name for name in unknown if name not in free]


def record(layer: QgsVectorLayer, earlier: set[str], written: set[str]) -> None:
    """Record that Mainstay wrote these fields.

    A field in `signatures.WITNESSES` that was not recorded earlier is not added now. It must stay unrecorded to
    identify a field of ours on another layer.
    """
    names = written | (earlier - signatures.WITNESSES) | _recorded(layer)
    place = place_of(layer)
    if layer.providerType() == "postgres":
        databases.mark_columns(layer, names)
        reread_fields(layer)
    elif place is None or place.file is None or not place.file.exists():
        layer.setCustomProperty(_PROPERTY, " ".join(sorted(names)))
    else:
        stored = records.read(place.file, place.table)
        if stored is None:  # a table of release 0.1 gets its first record here, and stays ours
            stored = records.Record(writers(place.file).get(place.table.lower(), "") if place.is_geopackage else "")
        records.write(place.file, place.table, stored._replace(fields=frozenset(names)))


def record_beforehand(layer: QgsVectorLayer, earlier: set[str], names: Iterable[str]) -> Callable[[], None]:
    """Record fields before they are added to a file, in case the run is killed. Return a function that undoes it.

    PostGIS needs none of this, as it adds a column and its comment together.
    """
    place = place_of(layer)
    new = {name for name in names if field_place(layer.fields(), name) < 0}
    if not new or place is None or place.file is None or not place.file.exists():
        return lambda: None
    before = records.read(place.file, place.table)
    record(layer, earlier, new)
    return partial(records.write, place.file, place.table, before)
