"""The choice of network: saved with the project, and watched for edits."""

import shutil

import pytest
from conftest import ROOT
from qgis.core import QgsGeometry, QgsProject
from qgis_layers import TEMPORARY, opened, small_network

from mainstay.algorithms.shared.dialogs.choice import Choice, stored_choice

FIRST_CHOICE = Choice(settings={"PRESET": 1})


def test_a_project_that_is_moved_with_its_model_finds_it(project, chosen, tmp_path):
    (tmp_path / "old").mkdir()
    model = shutil.copy(ROOT / "tests/stored/format_1.inp", tmp_path / "old/Zoné 1.inp")
    chosen.change(uses_file=True, inp=str(model), crs="EPSG:2056", settings={"REPAIR_H": 8.0})
    assert project.write(str(tmp_path / "old/town.qgz"))
    project.clear()
    assert chosen.parameters() == {"PRESET": 1}
    (tmp_path / "old").rename(tmp_path / "new")
    assert project.read(str(tmp_path / "new/town.qgz"))
    moved_model = str(tmp_path / "new/Zoné 1.inp")
    assert chosen.parameters() == {"INP": moved_model, "CRS": "EPSG:2056", "PRESET": 0, "REPAIR_H": 8}


@pytest.mark.parametrize("opens_another", [False, True])
def test_nothing_of_a_choice_passes_into_the_next_project(project, chosen, stored, tmp_path, opens_another):
    assert QgsProject().write(str(tmp_path / "other.qgz"))
    chosen.take_layers(stored)
    chosen.change(settings={"REPAIR_H": 8.0})
    assert project.read(str(tmp_path / "other.qgz")) if opens_another else not project.clear()
    assert chosen.choice == stored_choice(project) == FIRST_CHOICE


def test_a_choice_of_format_1_is_read(project):
    text = '{"format": 1, "layers": {"PIPES": "p"}, "uses_file": false, "inp": "", "crs": "", "settings": {"UNITS": 1}}'
    project.writeEntry("mainstay", "choice", text)
    assert stored_choice(project) == Choice(layers={"PIPES": "p"}, settings={"UNITS": 1})


@pytest.mark.parametrize("text", ['{"format": 2, "inp": "", "layers": {"PIPES": "p"}}', "{", "[]", '{"format": 1}'])
def test_a_choice_of_another_format_or_a_damaged_one_is_not_read(project, text):
    project.writeEntry("mainstay", "choice", text)
    assert stored_choice(project) == FIRST_CHOICE


def test_a_file_sets_the_layers_aside_and_they_come_back(chosen, stored):
    chosen.take_layers({**stored, "CUSTOMERS": stored["JUNCTIONS"]})
    of_layers = chosen.parameters()
    chosen.change(uses_file=True, inp="town.inp")
    assert set(chosen.parameters()) == {"INP", "CUSTOMERS", "PRESET"}
    chosen.change(uses_file=False)
    assert chosen.parameters() == of_layers


def test_a_script_does_not_see_the_choice(run, chosen, stored):
    before = run("criticality", **small_network(), START_HOURS="0")["RISK"]
    chosen.take_layers(stored)
    chosen.change(settings={"REPAIR_H": 1.0, "REQUIRED_PRESSURE": 100.0})
    assert run("criticality", **small_network(), START_HOURS="0")["RISK"] == before > 0


def moved(layer):
    layer.startEditing()
    assert layer.changeGeometry(next(layer.getFeatures()).id(), QgsGeometry.fromWkt("Point (99 0)"))


def add_a_run(project, run):
    project.addMapLayer(run("reachability", **small_network(), OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"])


@pytest.mark.parametrize("stored", ["gpkg", "spatialite"], indirect=True)
@pytest.mark.parametrize("edit", [moved, lambda layer: layer.setSubsetString("demand_lps = 1")])
def test_an_edit_makes_the_runs_before_it_stale_and_a_write_back_does_not(project, run, chosen, stored, edit):
    chosen.take_layers(stored)
    add_a_run(project, run)
    run("reachability", **stored, WRITE_BACK=True)
    stored["JUNCTIONS"].selectAll()
    stored["JUNCTIONS"].setFieldAlias(1, "Height")
    assert not chosen.stale_runs()
    edit(stored["JUNCTIONS"])
    add_a_run(project, run)
    assert len(chosen.stale_runs()) == 1


@pytest.mark.parametrize("stored", ["gpkg", "postgis"], indirect=True)
@pytest.mark.parametrize(("ending", "stale"), [("commitChanges", 0), ("rollBack", 1)])
def test_a_run_on_unsaved_edits_holds_if_they_are_saved(project, run, chosen, stored, ending, stale):
    chosen.take_layers(stored)
    moved(stored["JUNCTIONS"])
    add_a_run(project, run)
    assert getattr(stored["JUNCTIONS"], ending)()
    assert len(chosen.stale_runs()) == stale


def test_an_edit_through_another_layer_or_another_program_is_noticed(project, run, chosen, stored):
    chosen.take_layers(stored)
    add_a_run(project, run)
    twin = project.addMapLayer(stored["JUNCTIONS"].clone())
    moved(twin)
    marks = chosen.file_marks()
    assert not chosen.stale_runs() and chosen.file_marks() == marks
    assert twin.commitChanges() and chosen.stale_runs() and chosen.file_marks() != marks


def test_fitted_rates_that_are_written_back_are_an_edit(project, run, chosen, town_layers):
    pipes = project.addMapLayer(opened(town_layers["PIPES"]))
    chosen.take_layers({"PIPES": pipes})
    add_a_run(project, run)
    breaks = town_layers["PIPES"].replace("=pipes", "=breaks")
    run("failure_rates", PIPES=pipes, BREAKS=breaks, WRITE_BACK=True, REPLACE_FIELDS=True)
    assert chosen.stale_runs()


def test_a_project_of_release_0_2_keeps_the_papers_values(project, stored):
    layer = stored["PIPES"]
    metadata = layer.metadata()
    metadata.addHistoryItem("Mainstay run, format 1: {}")
    layer.setMetadata(metadata)
    project.addMapLayer(layer)
    assert stored_choice(project).parameters(project) == {"PRESET": 0}
