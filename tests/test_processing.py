"""The algorithms in real QGIS: layers in, styled fields out."""

import csv
import json
import re
import sqlite3
import subprocess
from html.parser import HTMLParser

import numpy as np
import pytest
from conftest import ROOT
from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsRasterLayer,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis_layers import TEMPORARY, column, memory, opened, small_network

from mainstay import algorithms
from mainstay.algorithms.shared.base import NetworkAnalysis
from mainstay.plugin.menu import load_model

NETWORK = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES")
SINKS = {"OUTPUT_JUNCTIONS": TEMPORARY, "OUTPUT_PIPES": TEMPORARY}


def test_imported_layers_give_the_numbers_of_the_file_and_an_edit_changes_them(run, data, tmp_path):
    path, quick = data / "networks/CTown.inp", {"RUNS": 8, "WARM_UP_DAYS": 0, "HOUR": 7, **SINKS}
    written = run("import_inp", INP=path, OUTPUT=tmp_path / "ctown.gpkg")
    layers = {name: written[name] for name in NETWORK}
    from_file, from_layers = run("assess", INP=path, **quick), run("assess", **layers, **quick)
    for sink, fields in (
        ("OUTPUT_JUNCTIONS", ("reach", "nsr", "nsr_m1", "fdv", "fdq")),
        ("OUTPUT_PIPES", ("imp_birn", "imp_hyd", "risk_m3y")),
    ):
        for field in fields:
            assert column(from_file[sink], field) == column(from_layers[sink], field)
    pipes = opened(written["PIPES"])
    pipes.dataProvider().changeAttributeValues(
        {feature.id(): {pipes.fields().lookupField("roughness"): 60.0} for feature in pipes.getFeatures()}
    )
    assert run("assess", **layers, **quick)["SHORT_NODES"] > from_file["SHORT_NODES"]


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


def test_outputs_are_styled_and_the_styles_are_in_the_geopackage(run, town_layers, tmp_path):
    for _ in range(2):
        found = run(
            "assess",
            **town_layers,
            RUNS=20,
            OUTPUT_JUNCTIONS=f"ogr:dbname='{tmp_path}/r.gpkg' table=\"j\" (geom)",
            OUTPUT_PIPES=TEMPORARY,
        )
    styles = sqlite3.connect(tmp_path / "r.gpkg").execute("select styleName, useAsDefault from layer_styles").fetchall()
    assert {("FDV", 1), ("FDD", 0), ("FDQ", 0), ("NSR", 0)} <= set(styles) and len(styles) == len(dict(styles))
    assert {"Hydraulic importance", "Birnbaum importance", "Risk"} <= set(found["OUTPUT_PIPES"].styleManager().styles())
    junctions = opened(found["OUTPUT_JUNCTIONS"])
    assert junctions.fields().field("nsr").alias() == "Nodal supply reliability (NSR)"
    renderer, context, drawn = junctions.renderer(), QgsRenderContext(), {}
    renderer.startRender(context, junctions.fields())
    for feature, fdv in zip(junctions.getFeatures(), column(junctions, "fdv")):
        context.expressionContext().setFeature(feature)
        (symbol,) = renderer.symbolsForFeature(feature, context)
        drawn[fdv] = (symbol.symbolLayer(0).renderingPass(), symbol.color().name())
    renderer.stopRender(context)
    assert drawn.pop(None)[1] == "#bdbdbd"
    passes = [drawn[fdv][0] for fdv in sorted(drawn)]
    assert passes == sorted(passes, reverse=True) and len(set(passes)) >= 3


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


def test_progress_moves_and_cancel_stops_the_run(run, data):
    feedback, seen = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(lambda percent: (seen.append(percent), percent > 40 and feedback.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("assess", feedback, INP=data / "networks/Net3.inp", RUNS=2000)
    assert seen == sorted(seen) and len(seen) > 5 and seen[-1] < 60


@pytest.mark.parametrize(
    "name",
    [kind().name() for kind in algorithms.classes() if issubclass(kind, NetworkAnalysis)],
)
def test_every_analysis_fills_its_declared_outputs(run, town_layers, tmp_path, name):
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"mainstay:{name}")
    quick = {
        "RUNS": 8,
        "DAYS": 3,
        "STEPS": 4,
        "EFFORT": 0.001,
        "TIME_BUDGET": 3,
        "TARGET": "J40",
        "MAX_ORDER": 2,
        "WARM_UP_DAYS": 1,
        "REPAIR_HOURS": "2, 8",
    }
    parameters = {key: value for key, value in quick.items() if algorithm.parameterDefinition(key)}
    if name == "segments":
        parameters["ISOLATION_VALVES"] = town_layers["PIPES"].replace("=pipes", "=isolation_valves")
    sinks = [p.name() for p in algorithm.destinationParameterDefinitions() if p.name().startswith("OUTPUT_")]
    found = run(name, **town_layers, **parameters, **dict.fromkeys(sinks, TEMPORARY), REPORT=tmp_path / "report.html")
    assert set(algorithm.fields) <= {field for sink in sinks for field in found[sink].fields().names()}
    assert all(
        found[sink].featureCount() for sink in sinks if sink != "OUTPUT_CONFIGURATIONS" and sink != "OUTPUT_PROBLEMS"
    )
    assert set(algorithm.numbers) <= set(found)
    assert "Settings to repeat this run" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_clicked_target_lists_cuts_that_select_their_pipes(run, project):
    from mainstay.algorithms.shared.selecting import select_pipes

    written = run("example", NETWORK=3, OUTPUT=TEMPORARY)
    found = run(
        "cut_sets",
        **{name: written[name] for name in NETWORK},
        TARGET_POINT="890,905",
        DIRECTION=2,
        OUTPUT_PIPES=TEMPORARY,
        OUTPUT_SETS=TEMPORARY,
    )
    assert (found["CUTS"], round(found["EXACT"], 4)) == (16, 0.985)
    pipes, sets = project.addMapLayers([found["OUTPUT_PIPES"], found["OUTPUT_SETS"]])
    assert [action.name() for action in sets.actions().actions()] == ["Select these pipes"]
    for feature in sets.getFeatures():
        select_pipes(sets.id(), feature.id())
        assert sorted(f["id"] for f in pipes.selectedFeatures()) == sorted(feature["members"].split(", "))


def test_the_menu_finds_the_network_and_shows_one_measure_at_a_time(run, project, town_layers):
    from mainstay.plugin import menu

    project.addMapLayers([opened(source) for source in town_layers.values()])
    assert {name: layer.source() for name, layer in menu.network_in_project().items()} == town_layers
    found = run("supply_reliability", **town_layers, **SINKS)
    junctions, pipes = project.addMapLayers([found["OUTPUT_JUNCTIONS"], found["OUTPUT_PIPES"]])
    menu.show_measure("hours_out", menu.measures()["hours_out"])
    assert (junctions.styleManager().currentStyle(), pipes.renderer().type()) == ("Hours without water", "singleSymbol")
    menu.show_measure("imp_hyd", menu.measures()["imp_hyd"])
    assert pipes.renderer().usedAttributes(QgsRenderContext()) == {"imp_hyd"}
    assert not project.layerTreeRoot().findLayer(junctions).isVisible()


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
        "script" not in tags and "<script>alert(1)</script>" in texts and not re.search(r'(src|href)="(?!data:)', page)
    )
    for name in ("ranked.csv", "pipes.csv"):
        assert {row["id"] for row in csv.DictReader((tmp_path / name).open(encoding="utf-8-sig"))} == {
            "<script>alert(1)</script>",
            "'=1+1",
        }


def test_the_surface_and_the_sheets_are_written(run, town_layers, tmp_path, project):
    found = run("assess", **town_layers, RUNS=8, **SINKS)
    made = run(
        "surface",
        INPUT=found["OUTPUT_JUNCTIONS"],
        FIELD="fdq",
        PIPES=found["OUTPUT_PIPES"],
        OUTPUT_RASTER=tmp_path / "s.tif",
        OUTPUT_CONTOURS=TEMPORARY,
    )
    raster, best = (
        QgsRasterLayer(made["OUTPUT_RASTER"]),
        next(found["OUTPUT_JUNCTIONS"].getFeatures(QgsFeatureRequest().setFilterExpression("id = 'Hospital'"))),
    )
    assert raster.dataProvider().sample(best.geometry().asPoint(), 1)[0] == pytest.approx(best["fdq"], abs=0.02)
    assert raster.renderer().type() == "singlebandpseudocolor" and made["OUTPUT_CONTOURS"].featureCount()
    run(
        "map_sheets",
        JUNCTIONS=found["OUTPUT_JUNCTIONS"],
        PIPES=found["OUTPUT_PIPES"],
        TITLE="[% 6 * 7 %]",
        OUTPUT=tmp_path / "s.pdf",
    )
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "s.pdf").read_bytes())) == 5
    labels = [
        item.currentText() for item in project.layoutManager().printLayouts()[0].items() if hasattr(item, "currentText")
    ]
    assert "[ % 6 * 7 %]" in labels and any("28.12 m of pressure" in label for label in labels)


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


def shipped_model(name):
    model = load_model(ROOT / "resources/models" / f"{name}.model3")
    assert model.childAlgorithms() and model.create().provider()
    return model


def test_the_model_from_layers_to_a_plan_passes_temporary_layers_on(run, town_layers):
    breaks = town_layers["PIPES"].replace("=pipes", "=breaks")
    found = run(
        shipped_model("layers_to_renewal_plan"),
        **town_layers,
        BREAKS=breaks,
        BUDGET=100_000,
        YEARS=1,
        **{"plan:Renewal plan": TEMPORARY, "plan:Report": TEMPORARY},
    )
    rates = run("failure_rates", PIPES=town_layers["PIPES"], BREAKS=breaks, OUTPUT_PIPES=TEMPORARY)
    by_hand = run(
        "renewal_plan",
        **{**town_layers, "PIPES": rates["OUTPUT_PIPES"]},
        BUDGET=100_000,
        YEARS=1,
        AGEING=rates["FITTED_AGEING"],
        NEW_RATE=rates["FITTED_NEW_RATE"],
        OUTPUT_PIPES=TEMPORARY,
    )
    assert column(found["plan:Renewal plan"], "benefit") == column(by_hand["OUTPUT_PIPES"], "benefit")
    assert 80_000 < sum(filter(None, column(found["plan:Renewal plan"], "plan_cost"))) <= 100_000
    without_records = run(
        shipped_model("layers_to_renewal_plan"),
        **town_layers,
        BUDGET=100_000,
        YEARS=1,
        **{"plan:Renewal plan": TEMPORARY, "plan:Report": TEMPORARY},
    )
    assert any(column(without_records["plan:Renewal plan"], "plan_year"))


def test_the_model_before_and_after_maps_the_gain(run):
    after = small_network()["PIPES"]
    after.dataProvider().changeAttributeValues({2: {after.fields().lookupField("p_up"): 1.0}})
    found = run(
        shipped_model("before_and_after"),
        **small_network(),
        PIPES_AFTER=after,
        RUNS=8,
        **{"junctions:Junction changes": TEMPORARY, "pipes:Pipe changes": TEMPORARY},
    )
    assert column(found["junctions:Junction changes"], "d_nsr") == pytest.approx([0, 0.45])
    assert found["junctions:Junction changes"].renderer().rootRule().children()[1].label().startswith("worse")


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
    assert results["FDV"] > 0.999 and results["UNSOLVED"] == 0 and (tmp_path / "pipes.gpkg").exists()
    refused = subprocess.run([*command, "P_FAILURE=2"], cwd=tmp_path, capture_output=True, text=True)
    assert refused.returncode and "P_FAILURE" in refused.stderr and "Traceback" not in refused.stderr
