"""Coded domains of files and QGIS's value maps, read through real QGIS."""

import pytest
from osgeo import gdal, ogr, osr
from qgis.core import QgsEditorWidgetSetup
from qgis_layers import TEMPORARY, column, memory, opened

DOMAINS = {"lifecyclestatus": {8: "In Service", 32: "Abandoned"}, "diameter": {3: "150 mm", 4: "200 mm"}}
PIPES = (
    ("LINESTRING (0 0, 200 0)", "a", 8, 4),
    ("LINESTRING (200 0, 200 100)", "b", 8, 3),
    ("LINESTRING (200 100, 0 100, 0 0)", "old", 32, 3),
)


def with_domains(driver, path):
    dataset = gdal.GetDriverByName(driver).Create(str(path), 0, 0, 0, gdal.GDT_Unknown)
    if dataset is None:
        pytest.skip(f"this GDAL cannot write {driver}")
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(32632)
    table = dataset.CreateLayer("pipes", crs, ogr.wkbLineString)
    table.CreateField(ogr.FieldDefn("id", ogr.OFTString))
    for name, labels in DOMAINS.items():
        codes = {str(code): label for code, label in labels.items()}
        dataset.AddFieldDomain(ogr.CreateCodedFieldDomain(name, "", ogr.OFTInteger, ogr.OFSTNone, codes))
        field = ogr.FieldDefn(name, ogr.OFTInteger)
        field.SetDomainName(name)
        table.CreateField(field)
    for wkt, *values in PIPES:
        feature = ogr.Feature(table.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        for place, value in enumerate(values):
            feature.SetField(place, value)
        table.CreateFeature(feature)
    return f"{path}|layername=pipes"


def with_value_maps():
    layer = memory("LineString?crs=EPSG:32632&field=id:string&field=lifecyclestatus:int&field=diameter:int", *PIPES)
    for name, labels in DOMAINS.items():
        setup = QgsEditorWidgetSetup("ValueMap", {"map": [{label: str(code)} for code, label in labels.items()]})
        layer.setEditorWidgetSetup(layer.fields().indexOf(name), setup)
    return layer


@pytest.fixture(params=["GPKG", "OpenFileGDB", "value maps"])
def network(request, qgis, tmp_path):
    paths = {"GPKG": tmp_path / "n.gpkg", "OpenFileGDB": tmp_path / "n.gdb"}
    pipes = with_domains(request.param, paths[request.param]) if request.param in paths else with_value_maps()
    return {"PIPES": pipes, "RESERVOIRS": memory("Point?crs=EPSG:32632", ("POINT (0 0)",))}


def lost(run, network, **more):
    return column(
        run("criticality", **network, TOTAL_DEMAND=3, OUTPUT_PIPES=TEMPORARY, **more)["OUTPUT_PIPES"], "lost_m3"
    )


def test_a_status_and_a_diameter_are_read_by_their_labels(run, network, tmp_path):
    assert lost(run, network)[0] == pytest.approx(259.2) and not lost(run, network)[2]
    prepared = run("prepare", **network, OUTPUT=tmp_path / "clean.gpkg")
    assert column(opened(prepared["PIPES"]), "diam_mm") == [200, 150]
    for meanings in (["pipes", "lifecyclestatus", "Abandoned", "in service"], "pipes,lifecyclestatus,32,in service"):
        assert lost(run, network, MEANINGS=meanings)[0] == pytest.approx(86.4)  # its own third of the loop


@pytest.mark.parametrize("name", ["", "rates.gpkg", "rates.geojson", "rates.shp"])
def test_a_copy_with_results_keeps_the_labels(run, network, tmp_path, name):
    rates = run("failure_rates", PIPES=network["PIPES"], OUTPUT_PIPES=tmp_path / name if name else TEMPORARY)
    assert lost(run, {**network, "PIPES": rates["OUTPUT_PIPES"]})[0] == pytest.approx(259.2)


def test_the_labels_reach_the_second_step_of_a_model(run, network, tmp_path):
    outputs = {"plan:Renewal plan": TEMPORARY, "plan:Jobs": TEMPORARY, "plan:Report": tmp_path / "r.html"}
    plan = run("layers_to_renewal_plan", **network, BUDGET=1e6, **outputs)["plan:Renewal plan"]
    assert [bool(risk) for risk in column(plan, "risk_m3y")] == [True, True, False]
