"""Small QGIS layers for the tests."""

import sqlite3
from contextlib import closing

from osgeo import ogr
from qgis.core import QgsCoordinateTransformContext, QgsFeature, QgsGeometry, QgsVectorFileWriter, QgsVectorLayer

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
    return [plain(feature[name]) for feature in sorted(layer.getFeatures(), key=QgsFeature.id)]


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


def saved(layer, path, table="", driver=""):
    """Adds it to the file, if that is there and a table is named."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = driver or QgsVectorFileWriter.driverForExtension(path.suffix)
    options.fileEncoding = "UTF-8"
    options.layerName = table
    if driver == "SpatiaLite":
        options.datasourceOptions = ["SPATIALITE=YES", "INIT_WITH_EPSG=NO"]
    if table and path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    error, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, str(path), QgsCoordinateTransformContext(), options
    )
    assert not error, message
    return spatialite(path, table) if driver == "SpatiaLite" else opened(f"{path}|layername={table}" if table else path)


def copied(original, path):
    """A copy of a GeoPackage, with the changes that are still in its journal."""
    with closing(sqlite3.connect(original)) as source, closing(sqlite3.connect(path)) as copy:
        source.backup(copy)
    return path


def spatialite(path, table):
    layer = QgsVectorLayer(f"dbname='{path}' table=\"{table}\" (geometry)", table, "spatialite")
    assert layer.isValid(), table
    return layer


def tables(path):
    """The rows of each table of a file, as GDAL reads them."""
    dataset = ogr.Open(str(path))
    return {
        table.GetName(): [(row.items(), str(row.geometry())) for row in table]
        for table in dataset
        if table.GetName() != "layer_styles"
    }
