"""A full disk, a killed run and a second run beside this one lose nothing."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from functools import partial

import pytest
from conftest import ROOT
from full_disk import files_of, no_file_over
from qgis.core import QgsProcessingException, QgsProcessingOutputLayerDefinition
from qgis_layers import TEMPORARY, column, memory, opened, saved, small_network, tables
from registers import add_own, anew

from mainstay.algorithms.shared.compat import new_field
from mainstay.algorithms.shared.layers import write_back
from mainstay.algorithms.shared.storage import columns


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def assert_a_full_disk_changes_nothing(write, folder, size):
    write()
    before = files_of(folder)
    with no_file_over(size), pytest.raises(QgsProcessingException, match="cannot be written.*Free some space"):
        write()
    assert files_of(folder) == before


@pytest.mark.parametrize("name", ["a.geojson", "a.gml", "a.shp", "a.csv", "a.xlsx", "a.kml", "a.sqlite", "a.tab"])
def test_a_layer_is_whole_or_the_earlier_file_stays(run, folder, name):
    assert_a_full_disk_changes_nothing(
        lambda: run("decompose", **small_network(), OUTPUT_PIPES=folder / name), folder, 100
    )
    assert opened(folder / name).featureCount() == 2


@pytest.mark.parametrize("name", ["own.sqlite", "own.gpkg"])
def test_so_is_a_table_beside_the_users_own(run, folder, name):
    saved(memory("Point?crs=EPSG:32631&field=n:integer", ("Point (1 2)", 5)), folder / name, "meters")
    table = f"ogr:dbname='{folder / name}' table=\"roles\" (geom)"
    run("decompose", **small_network(), OUTPUT_PIPES=table)
    before = tables(folder / name)
    with no_file_over(100), pytest.raises(QgsProcessingException):
        run("reachability", **small_network(), OUTPUT_PIPES=table)
    assert tables(folder / name) == before and set(before) == {"meters", "roles"}


def test_a_new_geopackage_is_whole_or_absent(run, folder):
    with no_file_over(50_000), pytest.raises(QgsProcessingException, match="Free some space"):
        run("decompose", **small_network(), OUTPUT_PIPES=folder / "a.gpkg")
    assert not files_of(folder)


def test_so_are_the_map_sheets_and_a_raster(run, folder):
    found = run("reachability", **small_network(), OUTPUT_JUNCTIONS=TEMPORARY, OUTPUT_PIPES=TEMPORARY)
    layers = {"JUNCTIONS": found["OUTPUT_JUNCTIONS"], "PIPES": found["OUTPUT_PIPES"]}
    assert_a_full_disk_changes_nothing(lambda: run("map_sheets", **layers, OUTPUT=folder / "a.pdf"), folder, 9000)
    points = memory("Point?crs=EPSG:32631&field=nsr:double", *((f"Point ({n} {n * n})", n / 9) for n in range(9)))
    for name in ("a.tif", "a.nc"):
        write = partial(run, "surface", INPUT=points, FIELD="nsr", OUTPUT_RASTER=folder / name)
        assert_a_full_disk_changes_nothing(write, folder, 500)


def test_styles_that_do_not_fit_get_a_warning_and_the_earlier_ones_stay(run, folder):
    run("decompose", **small_network(), OUTPUT_PIPES=folder / "a.geojson")
    before = files_of(folder)
    with no_file_over(len(before["a.geojson"]) + 100):
        run("decompose", **small_network(), OUTPUT_PIPES=folder / "a.geojson")
    assert files_of(folder) == before and any("styles could not be stored" in line for line in run.log)


def test_a_new_shapefile_keeps_its_encoding_and_loses_the_earlier_ones_index(run, project, folder):
    run("decompose", **small_network(), OUTPUT_PIPES=folder / "a.shp")
    assert opened(folder / "a.shp").dataProvider().createSpatialIndex() and "a.qix" in files_of(folder)
    output = QgsProcessingOutputLayerDefinition(str(folder / "a.shp"), project)
    output.createOptions = {"fileEncoding": "windows-1252"}
    run("decompose", **small_network(), OUTPUT_PIPES=output)
    assert "a.qix" not in files_of(folder) and "één".encode("cp1252") in files_of(folder)["a.dbf"]


@pytest.mark.parametrize("stored", ["geojson", "shp"], indirect=True)
def test_a_write_back_without_room_leaves_the_users_file_as_it_was(run, stored, tmp_path):
    before = files_of(tmp_path)
    with no_file_over(300), pytest.raises(QgsProcessingException, match="cannot take the results"):
        run("decompose", **stored, WRITE_BACK=True)
    assert files_of(tmp_path) == before


class Killed(BaseException):
    pass


@pytest.mark.parametrize("stored", ["gpkg", "shp"], indirect=True)
@pytest.mark.parametrize(("name", "fields"), [("reachability", 1), ("reachability", 2), ("decompose", None)])
def test_the_fields_that_a_killed_run_left_are_replaced(run, stored, monkeypatch, name, fields):
    """It is killed after adding some fields to the first layer, or after filling them. Nothing is undone."""
    put = columns.put

    def half(layer, added, rows):
        put(layer, added[:fields], {} if fields else rows)
        raise Killed

    with monkeypatch.context() as patch, pytest.raises(QgsProcessingException):
        patch.setattr(columns, "put", half)
        patch.setattr(write_back, "_restore", lambda *_: None)
        patch.setattr(write_back, "_quietly", lambda *_: None)
        run(name, **stored, WRITE_BACK=True)
    layers = anew(stored)
    assert sum(len(layer.fields()) for layer in layers.values()) > 0
    run(name, **layers, WRITE_BACK=True)
    field, right = ("reach", [0.9, 0.45]) if name == "reachability" else ("role", ["tree", "tree"])
    assert column(layers["JUNCTIONS"], field) == pytest.approx(right)


def test_so_are_the_empty_ones_of_release_0_2_which_left_no_record(run, stored):
    stored["PIPES"].dataProvider().addAttributes([new_field(name, "real") for name in ("avail", "imp_birn")])
    stored["PIPES"].updateFields()
    run("reachability", **stored, WRITE_BACK=True)
    assert column(stored["PIPES"], "avail") == pytest.approx([0.9, 0.5])


def test_a_failed_write_back_leaves_no_claim_on_a_field(run, stored, monkeypatch):
    def failing(*_):
        raise write_back.InputError("no")

    with monkeypatch.context() as patch, pytest.raises(QgsProcessingException, match="could not be written"):
        patch.setattr(columns, "put", failing)
        run("decompose", **stored, WRITE_BACK=True)
    add_own(stored["JUNCTIONS"], "role")
    with pytest.raises(QgsProcessingException, match="'role'"):
        run("decompose", **stored, WRITE_BACK=True)


BESIDE = """
import sys
sys.path[:0] = sys.argv[3:]
import qgis_app
started = qgis_app.start()
import processing
from qgis_layers import small_network
for turn in range(4):
    print(flush=True)
    input()
    place = f"{sys.argv[1]}/{turn // 2}.gpkg|layername={sys.argv[2]}"
    processing.run("mainstay:decompose", {**small_network(), "OUTPUT_PIPES": place})
"""


def test_two_runs_at_once_keep_each_others_tables_and_styles(folder):
    paths = [ROOT / "tools", ROOT / "tests/support"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    runs = [subprocess.Popen([sys.executable, "-c", BESIDE, folder, table, *paths], **pipes) for table in "ab"]
    try:
        for _ in range(4):
            assert all(other.stdout.readline() for other in runs)
            for other in runs:
                other.stdin.write(b"\n")
        for other in runs:
            other.communicate(timeout=120)
    finally:
        for other in runs:
            other.kill()
    for name in ("0.gpkg", "1.gpkg"):
        with closing(sqlite3.connect(folder / name)) as database:
            styles = database.execute("SELECT f_table_name, count(*) FROM layer_styles GROUP BY 1").fetchall()
        assert styles == [("a", styles[0][1]), ("b", styles[0][1])] and styles[0][1] >= 2
