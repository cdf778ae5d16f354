"""Add, fill and drop result fields in the user's own table, and choose their types."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from qgis.core import QgsDataProvider, QgsFeatureRequest, QgsField, QgsVectorLayer

from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.messages.outputs import FIELDS_REFUSED, FIELDS_UNDELETED
from ....engine.errors import InputError
from ..compat import field_place, new_field, tr
from . import databases, spatialite

# Of a provider's names for a type, the first of these loses nothing.
_TYPE_NAMES = ("float8", "double precision", "double", "float", "int8", "bigint", "integer64", "integer", "text")


def result_field(name: str) -> QgsField:
    field = new_field(name, FIELDS[name].type)
    field.setAlias(tr(FIELDS[name].alias))
    return field


def field_for(layer: QgsVectorLayer, name: str) -> QgsField:
    """Return a result field with the type name that the layer's provider uses.

    A database makes the column from the type name alone.
    """
    field = result_field(name)
    if field.alias() in (other.alias() for other in layer.dataProvider().fields()):
        field.setAlias("")  # a GeoPackage takes each alias once
    offered = [native.mTypeName for native in layer.dataProvider().nativeTypes() if native.mType == field.type()]
    preferred = [native for wanted in _TYPE_NAMES for native in offered if native.lower() == wanted]
    field.setTypeName(next(iter([*preferred, *offered]), ""))
    if layer.providerType() == "postgres":
        field.setLength(-1)
        field.setComment(databases.MARK)
    return field


def reopen(layer: QgsVectorLayer) -> None:
    """Open a layer again after its table was changed from outside. The layer keeps its style and its filter."""
    if layer.isValid():
        layer.dataProvider().reloadData()
    layer.setDataSource(layer.source(), layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())


def reread_fields(layer: QgsVectorLayer) -> None:
    """Refresh a layer after columns were added to its table or dropped from it. The features keep their ids."""
    if layer.providerType() == "postgres" and layer.isValid():
        layer.dataProvider().deleteAttributes([])  # opened anew, it would number the rows of a text key anew
    else:
        selected = layer.selectedFeatureIds()
        reopen(layer)
        layer.selectByIds(selected)
    layer.updateFields()


def unfiltered(layer: QgsVectorLayer) -> QgsVectorLayer:
    if not layer.subsetString():
        return layer
    whole = QgsVectorLayer(layer.source(), "", layer.providerType())
    whole.setSubsetString("")
    return whole


def put(layer: QgsVectorLayer, added: Sequence[QgsField], rows: Mapping[int, Mapping[str, object]]) -> None:
    """Add the fields, and store the values, which are given by feature and field.

    If the database refuses, raise an InputError with its message. A provider that has transactions writes all the
    values in one.
    """
    if layer.providerType() == "spatialite":
        spatialite.write(layer, added, rows)
        reopen(layer)
        return
    provider = layer.dataProvider()
    provider.clearErrors()
    if added and layer.storageType() == "CSV":  # GDAL would save a 0 in each row that gets no value
        blanks = dict.fromkeys(field.name() for field in added)
        rows = {**rows, **{feature: blanks for feature in unfiltered(layer).allFeatureIds() if feature not in rows}}
    has_fields = not added or provider.addAttributes(added)
    layer.updateFields()
    places = {name: field_place(provider.fields(), name) for name in next(iter(rows.values()), ())}
    by_place = {feature: {places[name]: value for name, value in row.items()} for feature, row in rows.items()}
    if not has_fields or -1 in places.values() or not provider.changeAttributeValues(by_place) or provider.hasErrors():
        raise InputError(" ".join(provider.errors()[:1]) or FIELDS_REFUSED())


def drop(layer: QgsVectorLayer, names: Iterable[str]) -> None:
    provider = layer.dataProvider()
    present = [name for name in names if field_place(provider.fields(), name) >= 0]
    if present and layer.providerType() == "spatialite":
        spatialite.drop(layer, present)
        reopen(layer)
    elif present and not provider.deleteAttributes([field_place(provider.fields(), name) for name in present]):
        raise InputError(FIELDS_UNDELETED(fields=", ".join(present)))
    layer.updateFields()


def is_blank(layer: QgsVectorLayer, name: str) -> bool:
    request = QgsFeatureRequest().setFilterExpression(f"{databases.quoted(name)} IS NOT NULL").setLimit(1)
    return not list(unfiltered(layer).getFeatures(request))


def is_untyped(layer: QgsVectorLayer, field: QgsField) -> bool:
    """Return whether a field has no type of its own, so that QGIS reads it as text.

    This is true of the SpatiaLite columns that release 0.1 wrote, and of a GeoJSON field that is all NULL.
    """
    if layer.storageType() == "GeoJSON":
        return field.typeName() == "String" and is_blank(layer, field.name())
    return layer.providerType() == "spatialite" and not field.typeName()


def give_types(layer: QgsVectorLayer, names: Collection[str]) -> None:
    """Give a type to each of these result fields that has none. In GeoJSON, drop the field so it can be added again."""
    untyped = [field.name() for field in layer.fields() if field.name() in names and is_untyped(layer, field)]
    if untyped and layer.storageType() == "GeoJSON":
        drop(layer, untyped)
    elif untyped:
        spatialite.retype(layer, [field_for(layer, name) for name in untyped])
        reopen(layer)
