"""The algorithms in real QGIS: layers in, styled fields out."""

import csv
import json
import re
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT
from osgeo import ogr
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis_layers import TEMPORARY, column, memory, opened, small_network

from mainstay import algorithms
from mainstay.algorithms.shared.base import NetworkAnalysis
from mainstay.algorithms.shared.storage import signatures

NETWORK = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES")
SINKS = {"OUTPUT_JUNCTIONS": TEMPORARY, "OUTPUT_PIPES": TEMPORARY}


def test_imported_layers_give_the_numbers_of_the_file_and_an_edit_changes_them(run, data, tmp_path):
    path, quick = data / "networks/CTown.inp", {"RUNS": 8, "WARM_UP_DAYS": 0, "HOUR": 7, **SINKS}
    quick |= {"START_HOURS": "6", "REPAIR_H": 3, "RECOVERY_H": 1}
    written = run("import_inp", INP=path, OUTPUT=tmp_path / "ctown.gpkg")
    layers = {name: written[name] for name in NETWORK}
    from_file, from_layers = run("assess", INP=path, **quick), run("assess", **layers, **quick)
    for sink, fields in (
        ("OUTPUT_JUNCTIONS", ("reach", "nsr", "nsr_m1", "fdv", "fdq", "off_min")),
        ("OUTPUT_PIPES", ("imp_birn", "imp_hyd", "risk_m3y")),
    ):
        for field in fields:
            assert column(from_file[sink], field) == column(from_layers[sink], field)
    pipes = opened(written["PIPES"])
    pipes.dataProvider().changeAttributeValues(
        {feature.id(): {pipes.fields().lookupField("roughness"): 60.0} for feature in pipes.getFeatures()}
    )
    assert run("supply_reliability", **layers, HOUR=7)["SHORT_NODES"] > from_file["SHORT_NODES"]


@pytest.mark.parametrize(
    ("parameters", "paper"),
    [({}, False), ({"FAILURES": 2, "P_FAILURE": 0.01}, False), ({"FAILURES": 0}, True), ({"P_FAILURE": 0.01}, True)],
)
def test_a_call_that_names_the_papers_model_or_its_parameters_keeps_it(run, data, parameters, paper):
    given = {"INP": data / "networks/Net1.inp", "RUNS": 8, "WARM_UP_DAYS": 0}
    assert run("assess", **given, **parameters)["FDV"] == run("simulate", **given, FAILURES=int(not paper))["FDV"]


def test_customer_points_go_with_an_epanet_file(run, data):
    found = run(
        "criticality",
        INP=data / "networks/KitchenerZone.inp",
        CRS="EPSG:26917",
        CUSTOMERS=data / "gis/kitchener-zone-customers.geojson",
        START_HOURS="6",
        REPAIR_H=4,
        RECOVERY_H=1,
        OUTPUT_IMPACTS=TEMPORARY,
        **SINKS,
    )
    assert found["CUSTOMER_COUNT"] == 3024 == max(filter(None, column(found["OUTPUT_PIPES"], "cust_off")))
    assert sum(filter(None, column(found["OUTPUT_PIPES"], "cust_min"))) == pytest.approx(3024 * found["MINUTES_LOST"])
    impacts = found["OUTPUT_IMPACTS"]
    assert np.dot(column(impacts, "per_year"), column(impacts, "lost_m3")) == pytest.approx(found["RISK"])
    assert "899987X.XXXX001766.1" in column(found["OUTPUT_JUNCTIONS"], "main_cause")


def test_results_land_on_the_users_features_and_a_second_run_replaces_them(run):
    network = small_network()
    first = run("reachability", **network, **SINKS)["OUTPUT_PIPES"]
    assert (column(first, "note"), column(first, "avail")) == (["één", None], [0.9, 0.5])
    assert [f.geometry().asWkt() for f in first.getFeatures()] == [
        f.geometry().asWkt() for f in network["PIPES"].getFeatures()
    ]
    first.dataProvider().changeAttributeValues({1: {first.fields().lookupField("p_up"): 0.8}})
    second = run("reachability", **{**network, "PIPES": first}, **SINKS)["OUTPUT_PIPES"]
    assert (second.fields().names(), column(second, "avail")) == (first.fields().names(), [0.8, 0.5])


def test_curves_measures_other_crss_selections_and_filters(run, project):
    pipes = memory(
        "CompoundCurveZM?crs=EPSG:32631&field=break_rate:double",
        ("CompoundCurveZM (CircularStringZM (500000 0 1 0, 500100 100 1 1, 500200 0 1 2))", 1.0),
        ("CompoundCurveZM ((500000 0 0 0, 500200 0 0 0))", 1.0),
    )
    source = memory("Point?crs=EPSG:4326", ("Point (3 0)",))
    expected = pytest.approx(365 / (365 + np.pi * 0.1 / 0.9996), abs=1e-9)
    project.addMapLayer(pipes).selectByIds([1])
    selected = run(
        "reachability", PIPES=QgsProcessingFeatureSourceDefinition(pipes.id(), True), RESERVOIRS=source, **SINKS
    )
    assert selected["MEAN_REACH"] == expected
    assert "CircularString" in next(selected["OUTPUT_PIPES"].getFeatures()).geometry().asWkt()
    pipes.setSubsetString("$id = 1")
    assert run("reachability", PIPES=pipes, RESERVOIRS=source)["MEAN_REACH"] == expected


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"RESERVOIRS": None}, "no source"),
        ({"PIPES": None}, "no network"),
        ({"PUMP_AVAILABILITY": 1.5}, "PUMP_AVAILABILITY.*from 0 to 1"),
        ({"REPAIR_H": "a day"}, "REPAIR_H"),
        ({"INP": __file__}, "not both"),
        ({"PIPES": ("diam_mm", -100)}, "Layer 'mains', feature 'a', field 'diam_mm': -100"),
        ({"PIPES": ("p_up", 1.5)}, "Layer 'mains', feature 'a', field 'p_up': 1.5"),
        ({"PIPES": ("width", 1)}, "Layer 'mains', feature 'a' has no 'diam_mm'"),
    ],
)
def test_bad_input_gets_one_clear_message(run, change, message):
    if isinstance(change.get("PIPES"), tuple):
        field, value = change["PIPES"]
        change = {
            "PIPES": memory(
                f"LineString?crs=EPSG:32631&field=id:string&field={field}:double",
                ("LineString (0 0, 9 0)", "a", value),
                name="mains",
            )
        }
    with pytest.raises(QgsProcessingException, match=message) as raised:
        run("assess", **{**small_network(), **change})
    assert "Traceback" not in str(raised.value)


def test_a_table_that_gives_none_of_its_features_is_not_taken_for_an_empty_one(run, stored):
    assert stored["JUNCTIONS"].featureCount() == 2
    file = ogr.Open(stored["JUNCTIONS"].source(), update=1)
    file.ExecuteSQL("DELETE FROM junctions")
    del file
    with pytest.raises(QgsProcessingException, match="could not be read"):
        run("reachability", **stored)


def test_progress_moves_and_cancel_stops_the_run(run, data):
    feedback, seen = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(lambda percent: (seen.append(percent), percent > 40 and feedback.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("assess", feedback, INP=data / "networks/Net3.inp", RUNS=600, PRECISION=0, CACHE_MB=0)
    assert seen == sorted(seen) and len(seen) > 5 and seen[-1] < 60


@pytest.mark.parametrize(
    "name",
    [
        kind().name()
        for kind in algorithms.classes()
        if issubclass(kind, NetworkAnalysis) and kind.analysis.id != "job_sheets"
    ],
)
def test_every_analysis_fills_its_declared_outputs(run, town_layers, tmp_path, name):
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"mainstay:{name}")
    quick = {
        "RUNS": 8,
        "DAYS": 3,
        "STEPS": 4,
        "EFFORT": 0.001,
        "TIME_BUDGET": 1,
        "TARGET": "J40",
        "PIPE": "P229",
        "JUNCTION": "Hospital",
        "MAX_ORDER": 2,
        "WARM_UP_DAYS": 1,
        "REPAIR_HOURS": "2, 8",
        "BUDGETS": "300000",
        "YEARS": 1,
        "NEW_VALVES": 1,
        "START_HOURS": "6",
        "REPAIR_H": 24 if name == "renewal_plan" else 2,  # after short repairs, no renewal would pay
        "RECOVERY_H": 1,
        "RECORDED_MINUTES": 10,
        "OUT": "P229",
        "POWER_CUT": True,
        "EVENTS": memory("None?field=out:string", (None, "P229")),
        "WITH_OUTAGES": True,
        "FIRE_FLOW": 100,
    }
    parameters = {key: value for key, value in quick.items() if algorithm.parameterDefinition(key)}
    if name in ("segments", "shut_off", "what_if", "causes", "valve_plan"):
        parameters["ISOLATION_VALVES"] = town_layers["PIPES"].replace("=pipes", "=isolation_valves")
    sinks = [p.name() for p in algorithm.destinationParameterDefinitions() if p.type() == "sink"]
    found = run(name, **town_layers, **parameters, **dict.fromkeys(sinks, TEMPORARY), REPORT=tmp_path / "report.html")
    assert set(algorithm.fields) <= {field for sink in sinks for field in found[sink].fields().names()}
    may_be_empty = {
        "OUTPUT_CONFIGURATIONS",
        "OUTPUT_PROBLEMS",
        "OUTPUT_BACKFEED",
        "OUTPUT_TO_OPEN",
        "OUTPUT_LOW_ALREADY",
    }
    assert all(found[sink].featureCount() for sink in set(sinks) - may_be_empty)
    assert set(algorithm.analysis.numbers) <= set(found)
    for table in set(algorithm.analysis.tables) & {"jobs", "outlook", "new_valves", "steps"}:
        assert signatures.is_own_table(found[f"OUTPUT_{table.upper()}"].fields().names())
    for kind in ("pipes", "junctions") if "OUTPUT_PIPES" in found else ():
        if f"OUTPUT_{kind.upper()}" in found:
            own = set(opened(town_layers[kind.upper()]).fields().names())
            written = set(found[f"OUTPUT_{kind.upper()}"].fields().names()) - own
            assert written <= set(signatures.going_on(kind, algorithm.fields)), "checked before the run"
            assert written == signatures.recognised(kind, written, set(), set(found["OUTPUT_PIPES"].fields().names()))
    assert "Settings to repeat this run" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.encode("cp1252"),
        lambda text: (text + ",,,\n---,---,---,---\nTotal,900,,\n").encode("utf-8-sig"),
        lambda text: (
            re.sub(r"(\d{4})-(..)-(..)", r"\3.\2.\1", text).replace(",", ";").replace("PVC", "pvc.", 1).encode()
        ),
    ],
)
def test_a_register_saved_another_way_gives_the_same_rates(run, tmp_path, change):
    text = "id,length_m,material,year\nRué,500,Fonte grise,1950-03-14\nB,300,PVC,1990-11-23\nC,100,PVC,2011-01-15\n"
    (tmp_path / "breaks.csv").write_text("pipe_id,date\n" + "Rué,2010\nRué,2012\nB,2011\n" * 2, encoding="utf-8")
    rates = []
    for index, content in enumerate((text.encode(), change(text))):
        (tmp_path / f"{index}.csv").write_bytes(content)
        found = run(
            "failure_rates", PIPES=tmp_path / f"{index}.csv", BREAKS=tmp_path / "breaks.csv", OUTPUT_PIPES=TEMPORARY
        )
        rates.append(column(found["OUTPUT_PIPES"], "break_rate")[:3])
    assert rates[1] == pytest.approx(rates[0], rel=1e-4)


def test_selected_points_are_the_terminals(run):
    assert run("reachability", **small_network(), TERMINAL_POINTS=memory("Point?crs=EPSG:32631", ("Point (99 1)",)))[
        "K_TERMINAL"
    ] == pytest.approx(0.9)


def test_users_text_stays_text_in_the_report_and_in_csv(run, tmp_path):
    network = small_network(ids=("<script>alert(1)</script>", "=1+1"))
    run(
        "assess",
        **network,
        REPORT=tmp_path / "r.html",
        RANKED_PIPES=tmp_path / "ranked.csv",
        OUTPUT_PIPES=tmp_path / "pipes.csv",
    )
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    parser.feed(page)
    assert (
        "script" not in tags
        and "<script>alert(1)</script>" in texts
        and not re.search(r'(src|href)="(?!data:|#)', page)
    )
    for name in ("ranked.csv", "pipes.csv"):
        assert {row["id"] for row in csv.DictReader((tmp_path / name).open(encoding="utf-8-sig"))} == {
            "<script>alert(1)</script>",
            "'=1+1",
        }


def test_prepare_samples_a_dem_and_export_writes_a_model_that_runs(run, tmp_path):
    (tmp_path / "dem.asc").write_text("ncols 2\nnrows 1\nxllcorner -50\nyllcorner -100\ncellsize 200\n7.5 12.5\n")
    network = {**small_network(), "JUNCTIONS": None}
    clean = run(
        "prepare",
        **network,
        DEM=tmp_path / "dem.asc",
        TOTAL_DEMAND=4,
        PIPE_ID_FIELD="note",
        OUTPUT=tmp_path / "clean.gpkg",
    )
    assert column(opened(clean["JUNCTIONS"]), "elev_m") == [7.5, 12.5]
    assert column(opened(clean["PIPES"]), "asset_id") == ["één", "pipe_2"]
    exported = run("export_inp", **{name: clean[name] for name in NETWORK}, OUTPUT=tmp_path / "out.inp")["OUTPUT"]
    assert column(run("supply_reliability", INP=exported, **SINKS)["OUTPUT_PIPES"], "lost_lps") == pytest.approx(
        [4, 1], rel=1e-3
    )
    with pytest.raises(QgsProcessingException, match="would replace"):
        run("prepare", PIPES=clean["PIPES"], RESERVOIRS=clean["RESERVOIRS"], OUTPUT=tmp_path / "clean.gpkg")


def test_batch_mode_over_several_networks(qgis, data, tmp_path):
    from processing.gui.AlgorithmExecutor import execute

    # The batch dialog makes each row's call like this, with one algorithm object.
    algorithm, found = QgsApplication.processingRegistry().createAlgorithmById("mainstay:reachability"), []
    for name in ("Net1", "Net3", "Net1"):
        context = QgsProcessingContext()
        done, results = execute(
            algorithm,
            {
                "INP": str(data / f"networks/{name}.inp"),
                "BREAK_RATE": "",
                "OUTPUT_PIPES": str(tmp_path / f"{len(found)}.gpkg"),
            },
            context,
            QgsProcessingFeedback(),
        )
        found.append((done, results["MEAN_REACH"], QgsVectorLayer(results["OUTPUT_PIPES"]).featureCount()))
    assert found[0] == found[2] and [(done, count) for done, _, count in found] == [(True, 12), (True, 117), (True, 12)]


def test_qgis_process_runs_from_anywhere_and_prints_only_json(data, tmp_path):
    command = [
        ROOT / "tools/qgis_process",
        "run",
        "mainstay:assess",
        "--json",
        "--",
        f"INP={data}/networks/Net1.inp",
        "OUTPUT_PIPES=pipes.gpkg",
    ]
    results = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)["results"]
    assert 0.95 < results["FDV"] < 0.97  # its one pump is out 4.6% of the time, and the tank bridges a part
    assert results["UNSOLVED"] == 0 and (tmp_path / "pipes.gpkg").exists()
    refused = subprocess.run([*command, "P_FAILURE=2"], cwd=tmp_path, capture_output=True, text=True)
    assert refused.returncode and "P_FAILURE" in refused.stderr and "Traceback" not in refused.stderr


def test_a_second_run_finds_its_outages_in_the_profile(run, data):
    from qgis.core import QgsApplication

    first = run("criticality", INP=data / "networks/Net1.inp", REPAIR_H=13, BREAK_RATE=0.1)
    cache = Path(QgsApplication.qgisSettingsDirPath(), "mainstay", "cache")
    kept = set(cache.iterdir())
    run.log.clear()
    second = run("criticality", INP=data / "networks/Net1.inp", REPAIR_H=13, BREAK_RATE=0.2)
    assert kept and set(cache.iterdir()) == kept and any("cache" in line for line in run.log)
    assert second["RISK"] == pytest.approx(2 * first["RISK"], rel=0.01)
