"""The small network as a utility stores it. Its fixtures are in conftest.py."""

import sqlite3
from contextlib import closing

from qgis.core import QgsVectorLayer
from qgis_layers import column

from mainstay.algorithms.shared.storage.columns import field_for
from mainstay.algorithms.shared.storage.places import place_of

DATABASES = ["gpkg", "spatialite", "postgis"]


def anew(layers):
    return {name: QgsVectorLayer(layer.source(), name, layer.providerType()) for name, layer in layers.items()}


def on_disk(layers):
    return {
        name: {field: column(layer, field) for field in layer.fields().names()} for name, layer in anew(layers).items()
    }


def add_own(layer, name):
    """A field of numbers, all 7."""
    field = field_for(layer, "avail")
    field.setName(name)
    field.setComment("")
    assert layer.dataProvider().addAttributes([field])
    layer.updateFields()
    place = layer.fields().lookupField(name)
    assert layer.dataProvider().changeAttributeValues({feature.id(): {place: 7} for feature in layer.getFeatures()})


def refuse_updates(request, layer):
    """Of the table of reservoirs."""
    if layer.providerType() == "postgres":
        request.getfixturevalue("database").sql(
            "create function no() returns trigger language plpgsql as $$begin raise 'no'; end$$;"
            "create trigger refuse before update on reservoirs for each row execute function no()"
        )
        return
    with closing(sqlite3.connect(place_of(layer).file)) as database:
        database.execute("create trigger refuse before update on reservoirs begin select raise(abort, 'no'); end")
