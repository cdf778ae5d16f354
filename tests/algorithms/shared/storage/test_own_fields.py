"""A result replaces only a field that Mainstay wrote."""

import json
import shutil

import pytest
from conftest import ROOT
from qgis.core import QgsProcessingException
from qgis_layers import TEMPORARY, column, memory, opened, small_network, spatialite
from registers import DATABASES, add_own, anew, on_disk

from mainstay.algorithms.shared.compat import new_field


@pytest.mark.parametrize(
    ("name", "layer", "field"),
    [
        ("renewal_plan", "PIPES", "plan_year"),
        ("assess", "PIPES", "RISK_RANK"),
        ("assess", "JUNCTIONS", "fdv"),
        ("reachability", "RESERVOIRS", "avail"),
        ("sufficient_supply", "PIPES", "capacity"),
        ("failure_rates", "PIPES", "break_rate"),
    ],
)
def test_the_analysts_own_field_stops_the_run_before_its_work(run, stored, no_work, name, layer, field):
    add_own(stored[layer], field)
    run("decompose", **stored, WRITE_BACK=True)
    before = on_disk(stored)
    no_work()
    with pytest.raises(QgsProcessingException, match=f"'{field}' of its own.*REPLACE_FIELDS"):
        run(name, **stored, WRITE_BACK=True)
    assert on_disk(stored) == before


def test_an_own_field_is_in_the_way_only_on_a_layer_that_gets_that_result(run, stored):
    add_own(stored["RESERVOIRS"], "capacity")
    add_own(stored["PIPES"], "reach")
    for name in ("sufficient_supply", "reachability"):
        run(name, **stored, WRITE_BACK=True)
    assert column(stored["RESERVOIRS"], "capacity") == [7] and column(stored["PIPES"], "reach") == [7, 7]


def test_an_own_field_does_not_pass_for_ours_among_the_results_of_other_runs(run, stored):
    add_own(stored["PIPES"], "risk_rank")
    run("reachability", **stored, WRITE_BACK=True)
    run("renewal_plan", **stored, WRITE_BACK=True)
    with pytest.raises(QgsProcessingException, match="'risk_rank' of its own"):
        run("assess", **stored, WRITE_BACK=True)


@pytest.mark.parametrize("stored", [*DATABASES, "shp"], indirect=True)
def test_a_field_that_was_given_up_is_recorded_with_the_data(run, stored):
    add_own(stored["PIPES"], "AVAIL")
    run("reachability", **stored, WRITE_BACK=True, REPLACE_FIELDS=True)
    run("reachability", **anew(stored), WRITE_BACK=True)
    assert on_disk(stored)["PIPES"]["AVAIL"] == pytest.approx([0.9, 0.5])


@pytest.mark.parametrize("stored", ["gpkg", "postgis", "shp"], indirect=True)
def test_our_fields_stay_ours_when_some_are_deleted_but_not_when_all_are(run, stored):
    pipes = stored["PIPES"]

    def delete(*names):
        assert pipes.dataProvider().deleteAttributes([pipes.fields().lookupField(name) for name in names])
        pipes.updateFields()

    run("reachability", **stored, WRITE_BACK=True)
    delete("imp_conn")
    run("reachability", **stored, WRITE_BACK=True)
    delete("avail", "imp_birn", "imp_conn")
    add_own(pipes, "avail")
    with pytest.raises(QgsProcessingException, match="'avail' of its own"):
        run("reachability", **stored, WRITE_BACK=True)


@pytest.mark.parametrize("stored", ["shp"], indirect=True)
def test_a_record_of_format_1_is_read_and_a_later_or_damaged_one_gives_no_rights(run, stored, tmp_path):
    add_own(stored["PIPES"], "avail")
    record = {"format": 1, "table": "", "output": "", "fields": ["avail"], "columns": []}
    for text in (json.dumps({"": {**record, "format": 2}}), json.dumps({"": {**record, "fields": 3}}), "{", "[]"):
        (tmp_path / "pipes.shp.mainstay.json").write_text(text)
        with pytest.raises(QgsProcessingException, match="'avail' of its own"):
            run("reachability", **stored, WRITE_BACK=True)
    (tmp_path / "pipes.shp.mainstay.json").write_text(json.dumps({"": record}))
    run("reachability", **stored, WRITE_BACK=True)


def test_the_layers_that_mainstay_made_take_fitted_rates_until_the_user_has_entered_some(run, town_layers, tmp_path):
    run("failure_rates", PIPES=town_layers["PIPES"], WRITE_BACK=True)
    blank, filled = (
        opened(run("import_inp", INP=ROOT / "tests/stored/format_1.inp", OUTPUT=tmp_path / name)["PIPES"])
        for name in "ab"
    )
    run("failure_rates", PIPES=blank, WRITE_BACK=True)
    assert all(column(blank, "break_rate"))
    run("reachability", PIPES=filled, RESERVOIRS=filled.source().replace("=pipes", "=reservoirs"), WRITE_BACK=True)
    filled.dataProvider().changeAttributeValues({1: {filled.fields().lookupField("break_rate"): 0.3}})
    filled.setSubsetString("fid > 1")
    with pytest.raises(QgsProcessingException, match="'break_rate' of its own"):
        run("failure_rates", PIPES=filled, WRITE_BACK=True)


def test_layers_that_release_0_1_wrote_to_take_every_run_again(run, tmp_path):
    path = shutil.copy(ROOT / "tests/stored/written_back_0_1.gpkg", tmp_path)
    layers = {name: opened(f"{path}|layername={name.lower()}") for name in small_network()}
    layers["PIPES"].dataProvider().changeAttributeValues({1: {layers["PIPES"].fields().lookupField("p_up"): 0.8}})
    for name in ("renewal_plan", "assess", "decompose", "cut_sets", "sufficient_supply"):
        run(name, **layers, WRITE_BACK=True, RUNS=4)
    valves = memory("Point?crs=EPSG:32631", ("Point (101 0)",))
    run("segments", **layers, ISOLATION_VALVES=valves, WRITE_BACK=True)
    assert on_disk(layers)["JUNCTIONS"]["reach"] == pytest.approx([0.8, 0.4])


def test_the_text_columns_that_release_0_1_left_in_spatialite_become_numbers(run, tmp_path):
    path = shutil.copy(ROOT / "tests/stored/written_back_0_1.sqlite", tmp_path)
    layers = {name: spatialite(path, name.lower()) for name in small_network()}
    assert column(layers["PIPES"], "avail") == ["0.9", "0.5"]
    layers["PIPES"].setSubsetString("id = 'a'")
    layers["JUNCTIONS"].setSubsetString("demand_lps = 1")
    run("assess", **layers, WRITE_BACK=True, RUNS=4)
    assert layers["PIPES"].subsetString() == "id = 'a'"
    assert column(spatialite(path, "pipes"), "avail") == [0.9, 0.5]  # the second is the old value


def test_a_new_layer_keeps_the_analysts_own_field_beside_the_result(run, stored):
    add_own(stored["PIPES"], "Avail")
    pipes = run("reachability", **stored, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    assert (column(pipes, "own_Avail"), column(pipes, "avail")) == ([7, 7], [0.9, 0.5])


def test_a_plan_of_release_0_2_is_still_written_back_beside_the_users_own_classes(run):
    network = small_network()
    pipes = network["PIPES"]
    pipes.dataProvider().addAttributes([new_field("LoF", "text")])
    pipes.updateFields()
    pipes.dataProvider().changeAttributeValues({1: {pipes.fields().indexOf("LoF"): "high"}})
    for _ in range(2):
        run("renewal_plan", **network, WRITE_BACK=True)
        assert column(pipes, "LoF") == ["high", None] and all(column(pipes, "cof"))
    assert "has its own field 'lof'" in " ".join(run.log)
