"""The choice of network: saved with the project, and watched for edits."""

import shutil

import pytest
from conftest import ROOT
from qgis.core import QgsGeometry
from qgis_layers import TEMPORARY, small_network

from mainstay.algorithms.shared.dialogs.choice import Choice, stored_choice


def test_a_project_that_is_moved_with_its_model_finds_it(project, chosen, tmp_path):
    (tmp_path / "old").mkdir()
    model = shutil.copy(ROOT / "tests/stored/format_1.inp", tmp_path / "old/Zoné 1.inp")
    chosen.change(uses_file=True, inp=str(model), crs="EPSG:2056", settings={"REPAIR_H": 8.0})
    assert project.write(str(tmp_path / "old/town.qgz"))
    project.clear()
    assert chosen.parameters() == {}
    (tmp_path / "old").rename(tmp_path / "new")
    assert project.read(str(tmp_path / "new/town.qgz"))
    assert chosen.parameters() == {"INP": str(tmp_path / "new/Zoné 1.inp"), "CRS": "EPSG:2056", "REPAIR_H": 8}


def test_a_choice_of_format_1_is_read(project):
    text = '{"format": 1, "layers": {"PIPES": "p"}, "uses_file": false, "inp": "", "crs": "", "settings": {"UNITS": 1}}'
    project.writeEntry("mainstay", "choice", text)
    assert stored_choice(project) == Choice(layers={"PIPES": "p"}, settings={"UNITS": 1})


@pytest.mark.parametrize("text", ['{"format": 2, "inp": "", "layers": {"PIPES": "p"}}', "{", "[]", '{"format": 1}'])
def test_a_choice_of_another_format_or_a_damaged_one_is_not_read(project, text):
    project.writeEntry("mainstay", "choice", text)
    assert stored_choice(project) == Choice()


def test_a_file_sets_the_layers_aside_and_they_come_back(chosen, stored):
    chosen.take_layers({**stored, "CUSTOMERS": stored["JUNCTIONS"]})
    of_layers = chosen.parameters()
    chosen.change(uses_file=True, inp="town.inp")
    assert set(chosen.parameters()) == {"INP", "CUSTOMERS"}
    chosen.change(uses_file=False)
    assert chosen.parameters() == of_layers


def test_a_script_does_not_see_the_choice(run, chosen, stored):
    before = run("criticality", **small_network(), START_HOURS="0")["RISK"]
    chosen.take_layers(stored)
    chosen.change(settings={"REPAIR_H": 1.0, "REQUIRED_PRESSURE": 100.0})
    assert run("criticality", **small_network(), START_HOURS="0")["RISK"] == before > 0


def moved(layer):
    layer.startEditing()
    layer.changeGeometry(1, QgsGeometry.fromWkt("Point (99 0)"))


@pytest.mark.parametrize("edit", [moved, lambda layer: layer.setSubsetString("fid = 1")])
def test_an_edit_makes_the_runs_before_it_stale(project, run, chosen, stored, edit):
    chosen.take_layers(stored)
    project.addMapLayer(run("reachability", **stored, WRITE_BACK=True, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"])
    run("reachability", **stored, WRITE_BACK=True)
    stored["JUNCTIONS"].selectAll()
    assert not chosen.stale_runs()
    edit(stored["JUNCTIONS"])
    project.addMapLayer(run("reachability", **small_network(), OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"])
    assert len(chosen.stale_runs()) == 1
