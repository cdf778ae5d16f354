"""No output removes a table that Mainstay did not write, an input, or another output."""

import shutil
import sqlite3
from contextlib import closing, suppress

import pytest
from conftest import ROOT
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRenderer,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize
from qgis_layers import TEMPORARY, column, copied, memory, opened, saved, small_network, tables
from windows import private_folders

from mainstay.algorithms.shared.compat import new_field
from mainstay.algorithms.shared.layers import geopackage

STORED = ROOT / "tests/stored"
MODEL = STORED / "format_1.inp"
WRITERS = {"import_inp": lambda: {"INP": MODEL}, "example": dict, "prepare": small_network}


def dump(path):
    """All of it, with its counts, extents and indexes."""
    with closing(sqlite3.connect(path)) as database:
        return list(database.iterdump())


def users_file(path, *names):
    for name in names:
        saved(memory("Point?crs=EPSG:32631&field=n:integer", ("Point (1 2)", 5)), path, name)
    return path


@pytest.fixture(scope="module")
def town_beside_own(qgis, tmp_path_factory):
    """A file with two tables of the user's, to which the example town was added. Also those tables as they were."""
    import processing

    path = users_file(tmp_path_factory.mktemp("own") / "own.gpkg", "meters", "hydrants")
    own = tables(path)
    processing.run("mainstay:example", {"OUTPUT": str(path)})
    return path, own


@pytest.mark.parametrize("name", WRITERS)
def test_a_utilitys_table_with_one_of_our_names_is_a_refusal_before_any_work(run, data, tmp_path, no_work, name):
    path = tmp_path / "qwat.gpkg"
    shutil.copyfile(data / "gis/qwat.gpkg", path)
    before = path.read_bytes()
    no_work()
    with pytest.raises(QgsProcessingException, match="'pipes' and 'valves' in .*did not write"):
        run(name, **WRITERS[name](), OUTPUT=path)
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("statement", ["create table Tanks (x)", "create view PUMPS as select 1"])
def test_so_is_a_view_or_a_table_that_is_not_a_layer(run, tmp_path, statement):
    path = users_file(tmp_path / "own.gpkg", "meters")
    with closing(sqlite3.connect(path)) as database:
        database.execute(statement)
    with pytest.raises(QgsProcessingException, match="did not write"):
        run("example", OUTPUT=path)


@pytest.mark.parametrize("name", WRITERS)
def test_a_network_goes_in_beside_the_users_tables_and_replaces_only_itself(
    run, town_beside_own, town_file, tmp_path, name
):
    original, own = town_beside_own
    path = copied(original, tmp_path / "own.gpkg")
    run(name, **WRITERS[name](), OUTPUT=path)
    alone = town_file if name == "example" else run(name, **WRITERS[name](), OUTPUT=tmp_path / "new.gpkg")["OUTPUT"]
    assert tables(path) == {**tables(alone), **own}
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("pragma integrity_check").fetchall() == [("ok",)]


def test_open_layers_show_the_new_network_and_one_that_is_being_edited_is_a_refusal(run, project, tmp_path):
    written = run("example", OUTPUT=tmp_path / "net.gpkg")
    pipes, junctions = project.addMapLayers([opened(written["PIPES"]), opened(written["JUNCTIONS"])])
    assert len(column(pipes, "id")) == 324
    run("prepare", **small_network(), OUTPUT=tmp_path / "net.gpkg")
    assert column(pipes, "asset_id") == ["a", "b"] and junctions.featureCount() == 2
    assert pipes.crs().authid() == "EPSG:32631" and pipes.extent().xMaximum() == 200
    junctions.startEditing()
    with pytest.raises(QgsProcessingException, match="being edited"):
        run("example", OUTPUT=tmp_path / "net.gpkg")


def test_a_table_that_the_user_put_in_place_of_ours_is_the_users(run, town_file, tmp_path):
    copied(town_file, tmp_path / "new.gpkg")
    for path in (tmp_path / "new.gpkg", shutil.copyfile(STORED / "format_1.gpkg", tmp_path / "old.gpkg")):
        users_file(path, "pipes")
        with pytest.raises(QgsProcessingException, match="replace 'pipes' in .*did not write"):
            run("example", OUTPUT=path)


def test_the_files_of_release_0_1_are_written_again(run, tmp_path):
    network, pipes, tradeoff = (
        shutil.copyfile(STORED / name, tmp_path / name)
        for name in ("format_1.gpkg", "pipes_0_1.gpkg", "tradeoff_0_1.gpkg")
    )
    users_file(network, "meters")
    run("example", OUTPUT=network)
    assert len(tables(network)["pipes"]) == 324 and "meters" in tables(network)
    assert run("decompose", **small_network(), OUTPUT_PIPES=pipes)["OUTPUT_PIPES"] == str(pipes)
    assert column(opened(pipes), "role") == ["tree", "tree"] and list(tables(pipes)) == ["pipes_0_1"]
    run("repair_tradeoff", **small_network(), RUNS=4, REPAIR_HOURS="3", OUTPUT_TRADEOFF=tradeoff)
    assert column(opened(tradeoff), "repair_h") == [3] and list(tables(tradeoff)) == ["tradeoff_0_1"]


@pytest.mark.parametrize("fault", ["cancel", "error"])
def test_a_run_that_stops_while_writing_leaves_the_file_as_it_was(run, town_beside_own, tmp_path, monkeypatch, fault):
    path = copied(town_beside_own[0], tmp_path / "net.gpkg")
    before, feedback = dump(path), QgsProcessingFeedback()
    step = "_copy" if fault == "error" else "_write_draft"
    usual = getattr(geopackage, step)

    def failing(*arguments):
        usual(*arguments)
        feedback.cancel()
        if fault == "error":
            raise RuntimeError("The disk is full.")

    monkeypatch.setattr(geopackage, step, failing)
    with pytest.raises(QgsProcessingException, match="Cancelled|left as it was. The disk"):
        run("import_inp", feedback, INP=MODEL, OUTPUT=path)
    assert dump(path) == before and not list(tmp_path.glob("*draft*"))


def test_a_new_geopackage_does_not_come_out_of_a_private_folder(run, tmp_path):
    with private_folders() as moved_out:
        run("example", OUTPUT=tmp_path / "shared drive/town.gpkg")
    assert not moved_out and "pipes" in tables(tmp_path / "shared drive/town.gpkg")


@pytest.mark.parametrize("own", [(), ("results", "meters")])
def test_several_sinks_become_tables_of_one_geopackage(run, tmp_path, own):
    path = users_file(tmp_path / "results.gpkg", *own)
    before = tables(path) if own else {}
    for _ in range(2):
        found = run("reachability", **small_network(), OUTPUT_PIPES=path, OUTPUT_JUNCTIONS=tmp_path / "." / path.name)
    assert set(tables(path)) == {*own, "reachability_pipes", "reachability_junctions"}
    assert all(tables(path)[name] == rows for name, rows in before.items())
    assert column(opened(found["OUTPUT_PIPES"]), "avail") == [0.9, 0.5]
    assert column(opened(found["OUTPUT_JUNCTIONS"]), "reach") == pytest.approx([0.9, 0.45])
    assert opened(found["OUTPUT_JUNCTIONS"]).renderer().type() == "RuleRenderer"


def test_a_single_sink_is_named_after_a_file_of_its_own(run, tmp_path):
    path = tmp_path / "My pipes.v2.gpkg"
    for name in ("reachability", "decompose"):
        assert run(name, **small_network(), OUTPUT_PIPES=path)["OUTPUT_PIPES"] == str(path)
    assert list(tables(path)) == ["My pipes.v2"] and "role" in opened(path).fields().names()
    run("decompose", **small_network(), OUTPUT_JUNCTIONS=path)
    assert set(tables(path)) == {"My pipes.v2", "decompose_junctions"}


def test_results_go_in_beside_their_inputs(run, stored, tmp_path):
    path = tmp_path / "pipes.gpkg"
    before = tables(path)["pipes"]
    found = run("reachability", **stored, OUTPUT_PIPES=path)
    assert found["OUTPUT_PIPES"] == f"{path}|layername=reachability_pipes" and tables(path)["pipes"] == before
    with pytest.raises(QgsProcessingException, match="which is the input “.*” .PIPES"):
        run("reachability", **{**stored, "PIPES": found["OUTPUT_PIPES"]}, OUTPUT_PIPES=path)


def test_a_network_and_its_sinks_share_a_file(run, tmp_path):
    path = tmp_path / "clean.gpkg"
    run("prepare", **small_network(), OUTPUT=path, OUTPUT_PIPES=path)
    assert tables(path)["prepare_pipes"] == tables(path)["pipes"]


def test_an_open_result_shows_the_new_figures_in_the_style_that_the_user_chose(run, project, tmp_path):
    path = tmp_path / "risk.gpkg"
    run("criticality", **small_network(), OUTPUT_PIPES=path, REPAIR_H=4)
    layer, as_given = project.addMapLayers([opened(path), opened(path)])
    layer.styleManager().addStyleFromLayer("mine")
    layer.styleManager().setCurrentStyle("mine")
    layer.setRenderer(QgsFeatureRenderer.defaultRenderer(layer.geometryType()))
    layer.saveStyleToDatabase("mine", "", True, "")
    before = column(layer, "lost_m3")
    run("criticality", **small_network(), OUTPUT_PIPES=path, REPAIR_H=8)
    assert column(layer, "lost_m3") == pytest.approx([2 * volume for volume in before])
    anew = run("criticality", **small_network(), OUTPUT_PIPES=TEMPORARY, REPAIR_H=8)["OUTPUT_PIPES"]
    ours, expected = ([rule.label() for rule in shown.renderer().rootRule().children()] for shown in (as_given, anew))
    assert ours == expected
    assert layer.metadata().abstract() == opened(path).metadata().abstract()
    assert [shown.renderer().type() for shown in (layer, opened(path))] == ["singleSymbol"] * 2


@pytest.mark.parametrize("stored", ["shp"], indirect=True)
@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        ({"OUTPUT_PIPES": "{}/pipes.shp"}, "the input “.*” .PIPES"),
        ({"OUTPUT_JUNCTIONS": "{}/link.shp"}, "the input “.*” .PIPES"),
        ({"OUTPUT_PIPES": "{}/reservoirs.dbf"}, "the input “.*” .RESERVOIRS"),
        ({"REPORT": "{}/junctions.shp"}, "the input “.*” .JUNCTIONS"),
        ({"OUTPUT_PIPES": "{}/a.csv", "RANKED_PIPES": "{}/a.csv"}, "both be written"),
        ({"OUTPUT_PIPES": "{}/a.sqlite", "OUTPUT_JUNCTIONS": "{}/a.sqlite"}, "both be written"),
        ({"OUTPUT_PIPES": "ogr:dbname='{}/own.gpkg' table=\"Meters\" (geom)"}, "did not write"),
        ({"OUTPUT_PIPES": "{}/own.gpkg|layername=meters"}, "did not write"),
        ({"OUTPUT_JUNCTIONS": "{}/own.gpkg"}, "'assess_junctions'.*did not write"),
        ({"OUTPUT_PIPES": "{}/own.gpkg|layername=layer_styles"}, "needs that name"),
        ({"OUTPUT_PIPES": "{}/own.sqlite"}, "did not write"),
        ({"OUTPUT_PIPES": "{}/own.xlsx"}, "did not write"),
        ({"REPORT": "{}/own.gpkg"}, "did not write"),
        ({"OUTPUT_PIPES": "{}/text.gpkg"}, "cannot be opened"),
        ({"REPORT": "{}"}, "is a folder"),
        ({"REPORT": "{}/" + "x" * 300}, "too long"),
        ({"REPORT": "{}/text.gpkg/report.html"}, "cannot be written"),
        ({"RANKED_PIPES": "{}/locked/pipes.csv"}, "read-only"),
    ],
)
def test_a_bad_destination_is_refused_before_any_work(run, stored, tmp_path, no_work, outputs, message):
    users_file(tmp_path / "own.gpkg", "meters", "assess_junctions")
    for suffix in ("sqlite", "xlsx"):
        users_file(tmp_path / f"own.{suffix}", "own")
    (tmp_path / "text.gpkg").write_text("not a GeoPackage")
    (tmp_path / "link.shp").symlink_to("pipes.shp")
    (tmp_path / "locked").mkdir(0o555)
    before = {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}
    no_work()
    with pytest.raises(QgsProcessingException, match=message):
        run("assess", **stored, **{name: text.format(tmp_path) for name, text in outputs.items()})
    assert {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()} == before


def test_an_export_does_not_replace_the_file_that_it_reads(run, tmp_path):
    path = shutil.copy(MODEL, tmp_path)
    with pytest.raises(QgsProcessingException, match="the input “.*” .INP"):
        run("export_inp", INP=path, OUTPUT=path)


@pytest.mark.parametrize("suffix", ["sqlite", "xlsx", "shp", "geojson"])
def test_other_files_are_written_again(run, tmp_path, suffix):
    path = tmp_path / f"new folder/out.{suffix}"
    for name in ("reachability", "decompose"):
        run(name, **small_network(), OUTPUT_PIPES=path)
    assert column(opened(path), "role") == ["tree", "tree"]


def test_a_blank_output_of_the_batch_dialog_is_left_out(run, project):
    blank = QgsProcessingOutputLayerDefinition("", project)
    found = run("reachability", **small_network(), OUTPUT_PIPES=blank, OUTPUT_JUNCTIONS=TEMPORARY, REPORT="")
    assert "OUTPUT_PIPES" not in found and "REPORT" not in found and found["OUTPUT_JUNCTIONS"].featureCount() == 2


@pytest.mark.parametrize("destination", [TEMPORARY, "{}/pipes.gpkg", "{}/pipes.shp"])
def test_results_without_a_crs_are_drawn_in_a_projected_project(run, data, tmp_path, destination):
    pipes = run("decompose", INP=data / "networks/Net3.inp", OUTPUT_PIPES=destination.format(tmp_path))["OUTPUT_PIPES"]
    layer = opened(pipes) if isinstance(pipes, str) else pipes
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:25832"))
    settings.setExtent(layer.extent())
    settings.setOutputSize(QSize(60, 60))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    assert not layer.crs().isGeographic() and len({image.pixel(x, y) for x in range(60) for y in range(60)}) > 20


def test_the_operations_of_an_imported_network_do_not_apply_to_other_layers_in_silence(run, tmp_path):
    path = tmp_path / "all.gpkg"
    own = {name: saved(layer, path, layer.name()) for name, layer in small_network().items()}
    imported = run("import_inp", INP=MODEL, OUTPUT=path)
    run("decompose", **{name: imported[name] for name in (*own, "TANKS", "PUMPS", "VALVES")})
    assert "another network" not in " ".join(run.log)
    with suppress(QgsProcessingException):
        run("decompose", **own)
    assert "another network" in " ".join(run.log)


def add_note(layer):
    layer.dataProvider().addAttributes([new_field("mine", "text")])
    layer.updateFields()
    layer.dataProvider().changeAttributeValues({1: {layer.fields().indexOf("mine"): "dug up in May"}})


def test_a_result_that_the_user_added_a_field_to_is_kept_under_another_name(run, tmp_path):
    path = tmp_path / "out.gpkg"
    run("reachability", **small_network(), OUTPUT_PIPES=path)
    add_note(opened(path))
    before = tables(path)["out"]
    for _ in range(2):
        run("decompose", **small_network(), OUTPUT_PIPES=path)
    assert set(tables(path)) == {"out", "out_kept_1"} and tables(path)["out_kept_1"] == before
    assert "role" in opened(path).fields().names() and "kept as 'out_kept_1'" in " ".join(run.log)


@pytest.mark.parametrize("change", ["a table without geometry", "a field", "another file"])
def test_a_database_file_with_anything_of_the_users_in_it_is_not_replaced(run, tmp_path, change):
    path = tmp_path / "out.sqlite"
    run("reachability", **small_network(), OUTPUT_PIPES=path)
    if change == "a field":
        add_note(opened(path))
    elif change == "another file":
        path.unlink()
        users_file(path, "out")
    else:
        with closing(sqlite3.connect(path)) as database:
            database.execute("create table breaks (year)")
    with pytest.raises(QgsProcessingException, match="did not write"):
        run("reachability", **small_network(), OUTPUT_PIPES=path)


def test_a_layer_that_names_no_table_stays_on_its_own_when_the_file_gets_more(run, project, tmp_path):
    path = tmp_path / "out.gpkg"
    run("reachability", **small_network(), OUTPUT_PIPES=path)
    pipes = project.addMapLayer(opened(path))
    for _ in range(2):
        run("decompose", **small_network(), OUTPUT_PIPES=path, OUTPUT_JUNCTIONS=path)
        assert column(pipes, "hang_lps") == column(opened(path), "hang_lps") == [4, 3]


def test_table_names_beyond_ascii_are_told_apart_like_any_other(run, tmp_path):
    own, ours = users_file(tmp_path / "own.gpkg", "Трубы"), tmp_path / "Überland.gpkg"
    with pytest.raises(QgsProcessingException, match="did not write"):
        run("decompose", **small_network(), OUTPUT_PIPES=f"{own}|layername=Трубы")
    for _ in range(2):
        run("decompose", **small_network(), OUTPUT_PIPES=ours)
    assert list(tables(ours)) == ["Überland"]


def test_a_table_that_only_resembles_a_networks_is_the_users(run, tmp_path):
    operations = memory("None?field=kind:string&field=id:string&field=value:string", ("", "pattern", "day", "1 2"))
    saved(operations, tmp_path / "own.gpkg", "operations")
    with pytest.raises(QgsProcessingException, match="'operations' in .*did not write"):
        run("import_inp", INP=MODEL, OUTPUT=tmp_path / "own.gpkg")
    run("import_inp", INP=MODEL, OUTPUT=tmp_path / "net.gpkg")
    saved(memory("Point?crs=EPSG:32631&field=cause:string"), tmp_path / "net.gpkg", "breaks")
    run("import_inp", INP=MODEL, OUTPUT=tmp_path / "net.gpkg")
    assert "breaks" in tables(tmp_path / "net.gpkg")


def test_a_projects_broken_layer_comes_back_with_its_file(run, project, tmp_path):
    missing = project.addMapLayer(QgsVectorLayer(f"{tmp_path}/net.gpkg|layername=pipes", "pipes", "ogr"))
    run("example", OUTPUT=tmp_path / "net.gpkg")
    assert missing.isValid() and missing.featureCount() == 324
