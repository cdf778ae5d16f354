"""Small QGIS layers for the tests."""

from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer

from mainstay.algorithms.shared.compat import plain

TEMPORARY = "TEMPORARY_OUTPUT"


def memory(definition, *rows, name="layer"):
    """Each row is WKT, then the attributes."""
    layer = QgsVectorLayer(definition, name, "memory")
    for wkt, *attributes in rows:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(attributes)
        assert layer.dataProvider().addFeature(feature)
    return layer


def opened(source):
    layer = QgsVectorLayer(str(source), "layer", "ogr")
    assert layer.isValid(), source
    return layer


def column(layer, name):
    return [plain(feature[name]) for feature in layer.getFeatures()]


def small_network(ids=("a", "b")):
    """A source and two junctions in a row, on pipes that are up 90% and 50% of the time."""
    fields = "field=id:string&field=note:string&field=p_up:double&field=diam_mm:double&field=roughness:double"
    return {
        "PIPES": memory(
            f"LineString?crs=EPSG:32631&{fields}",
            ("LineString (0 0, 100 0)", ids[0], "één", 0.9, 200, 100),
            ("LineString (100 0, 200 0)", ids[1], None, 0.5, 200, 100),
            name="mains",
        ),
        "JUNCTIONS": memory(
            "Point?crs=EPSG:32631&field=elev_m:double&field=demand_lps:double",
            ("Point (100 0)", 0, 1),
            ("Point (200 0)", 0, 3),
            name="nodes",
        ),
        "RESERVOIRS": memory("Point?crs=EPSG:32631&field=head_m:double", ("Point (0 0)", 60), name="works"),
    }
