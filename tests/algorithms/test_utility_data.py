"""Real utilities' layers and other tools' samples, as they are."""

import pytest
from qgis.core import QgsProcessingContext
from qgis_layers import TEMPORARY, column, opened

from mainstay.algorithms.shared.layers.features import read_features
from mainstay.algorithms.shared.layers.sources import source_of
from mainstay.algorithms.shared.maps.runs import part_of
from mainstay.algorithms.shared.maps.symbols import plant_renderer
from mainstay.engine import from_frames
from mainstay.engine.catalogue.scales import classes

pytestmark = pytest.mark.usefixtures("untouched")


def table(path, name, subset=""):
    layer = opened(f"{path}|layername={name}")
    layer.setSubsetString(subset)
    return layer


def qwat_layers(path):
    return {
        "PIPES": table(path, "pipes"),
        "RESERVOIRS": table(path, "installations", "kind in ('source', 'tank')"),
        "ISOLATION_VALVES": table(path, "valves"),
        "CUSTOMERS": table(path, "subscribers"),
    }


def test_qwat_goes_from_raw_layers_to_risk_and_segments(run, data, tmp_path):
    path = data / "gis/qwat.gpkg"
    layers = {
        "PIPES": table(path, "pipes", "status = 'en service'"),
        "RESERVOIRS": table(path, "installations", "kind in ('source', 'tank') and status = 'en service'"),
        "ISOLATION_VALVES": table(path, "valves"),
    }
    found = run("assess", **layers, OUTPUT_PIPES=tmp_path / "pipes.gpkg")
    assert found["MEAN_REACH_FED"] > 0.99 and "44% of the length" in " ".join(run.log)
    assert run("reachability", **layers, SOURCE_SNAP_M=10)["MEAN_REACH"] > found["MEAN_REACH"] + 0.1
    assert sum(filter(None, column(opened(found["OUTPUT_PIPES"]), "risk_m3y"))) == pytest.approx(found["RISK"])
    assert 3000 < run("segments", **layers)["SEGMENTS"] < 3400  # each of the 2,164 services has its own


def test_qwat_gets_a_plan_that_says_little_is_due_and_jobs_that_can_be_built(run, data, tmp_path):
    path = data / "gis/qwat.gpkg"
    layers = qwat_layers(path)
    given = {"BREAKS": table(path, "leaks"), "PRESET": 1, "BUDGET": 400_000, "YEARS": 2, "TOTAL_DEMAND": 30}
    jobs = run("renewal_plan", **layers, **given, OUTPUT_JOBS=TEMPORARY)["OUTPUT_JOBS"]
    summary = part_of(jobs).run.summary
    assert summary[0].startswith("Little is due") and "82 of the 218 records" in summary[-1]
    lengths = column(jobs, "length_m")
    assert min(lengths) > 50 and sum(length < 100 for length in lengths) < len(lengths) / 4
    assert all(column(jobs, "n_breaks")[:5]) and not any("continues" in text for text in column(jobs, "reason"))
    assert run("job_sheets", **layers, JOBS=jobs, SCHEDULE=tmp_path / "jobs.xlsx")["SHEETS"] == len(lengths)


def test_qwat_gives_the_figures_of_its_guide_and_five_things_to_check(run, data):
    path = data / "gis/qwat.gpkg"
    layers = qwat_layers(path)
    found = run("assess", **layers, OUTPUT_EQUIPMENT=TEMPORARY)
    assert found["MINUTES_LOST"] == pytest.approx(230, abs=5)
    sources = found["OUTPUT_EQUIPMENT"]
    assert sorted(column(sources, "in_service")) == [0] * 9 + [1] * 12 and len(part_of(sources).run.plant) == 12
    assert [category.label() for category in plant_renderer(sources).categories()] == ["source", "not in service"]
    ranks = [line.partition(": ")[0] for line in run.log if line.startswith(("Check this: ", "Assumed: ", "Details: "))]
    assert ranks == sorted(ranks, key=["Check this", "Assumed", "Details"].index)
    to_check = [line for line in run.log if line.startswith("Check this: ")]
    subjects = ("no demands", "narrower than 100 mm", "hydraulic data", "the 50 customers", "touches no open pipe")
    assert len(to_check) == 5 and all(subject in line for subject, line in zip(subjects, to_check))
    assert run("criticality", **layers, REPAIR_H=8, BREAK_RATE=0.1)["MINUTES_LOST"] == pytest.approx(26, abs=0.5)


def test_the_check_of_qwat_starts_with_what_cuts_the_supply_and_gives_each_kind_its_colour(run, data):
    path = data / "gis/qwat.gpkg"
    sources = table(path, "installations", "kind in ('source', 'tank')")
    layers = {"PIPES": table(path, "pipes"), "RESERVOIRS": sources, "ISOLATION_VALVES": table(path, "valves")}
    problems = run("check", **layers, OUTPUT_PROBLEMS=TEMPORARY)["OUTPUT_PROBLEMS"]
    kinds = list(dict.fromkeys(column(problems, "problem")))
    assert kinds[:3] == ["unconnected point", "near miss", "island"] and kinds[-1] == "crossing"
    assert len({kind.colour for kind in classes("problem", kinds)}) == len(kinds) >= 8
    assert "unconnected point (1)" in part_of(problems).run.summary[1]


@pytest.mark.parametrize(
    ("name", "layer", "subset", "snap", "pieces"),
    [("qwat", "pipes", "status = 'en service'", 0.05, 63), ("narok", "pipeline", "", 0.5, 28)],
)
def test_joining_ends_to_the_lines_that_they_touch_leaves_few_pieces(qgis, data, name, layer, subset, snap, pieces):
    source = source_of(table(data / f"gis/{name}.gpkg", layer, subset))
    frame = read_features(source, QgsProcessingContext(), lambda: None).frame()
    assert from_frames(frame, snap_m=snap).piece.max() + 1 == pieces


def test_the_tcvs_of_an_imported_model_are_its_valves(run, data, tmp_path):
    imported = run("import_inp", INP=data / "networks/KitchenerZone.inp", OUTPUT=tmp_path / "zone.gpkg")
    layers = {name: imported[name] for name in ("PIPES", "JUNCTIONS", "RESERVOIRS", "VALVES", "ISOLATION_VALVES")}
    found = run("segments", **layers, MODEL_VALVES=1, OUTPUT_VALVES=TEMPORARY)
    of_file = run("segments", INP=data / "networks/KitchenerZone.inp", MODEL_VALVES=1, OUTPUT_VALVES=TEMPORARY)
    assert all(valve.geometry().asPoint().x() > 500_000 for valve in of_file["OUTPUT_VALVES"].getFeatures())
    added = column(found["OUTPUT_VALVES"], "fail_lps")
    assert len(added) == 184 and max(added) > 1 and added == pytest.approx(column(of_file["OUTPUT_VALVES"], "fail_lps"))


def test_narok_keeps_every_feature_and_its_fid(run, data, tmp_path):
    path = data / "gis/narok.gpkg"
    pipes = table(path, "pipeline")
    found = run(
        "assess",
        PIPES=pipes,
        TANKS=table(path, "tank"),
        RESERVOIRS=table(path, "plant"),
        ISOLATION_VALVES=table(path, "valve"),
        SNAP_M=0.5,
        OUTPUT_PIPES=tmp_path / "p.gpkg",
    )
    assert column(opened(found["OUTPUT_PIPES"]), "fid_source") == column(pipes, "fid")
    assert found["MEAN_REACH"] > 0.85 and found["RISK"] > 0


def test_the_gusnet_sample_runs_and_says_what_it_lacks(run, data):
    found = run(
        "assess",
        **{
            name.upper(): table(data / "gis/gusnet.gpkg", name)
            for name in ("pipes", "junctions", "reservoirs", "tanks", "pumps", "valves")
        },
    )
    assert found["MEAN_REACH"] > 0.99 and found["R_HS"] is None
    assert all(part in " ".join(run.log) for part in ("Gusnet", "FLOW_UNIT", "'elev_m'"))


def test_gusnets_project_variables_tell_the_units(run, project, data):
    project.setCustomVariables({"gusnet_flow_unit": "CMH", "gusnet_headloss_formula": "H-W"})
    layers = {name.upper(): table(data / "gis/gusnet.gpkg", name) for name in ("pipes", "junctions", "reservoirs")}
    found = run("decompose", **layers, OUTPUT_PIPES=TEMPORARY)
    assert max(filter(None, column(found["OUTPUT_PIPES"], "hang_lps"))) == pytest.approx(5 / 3.6)


def test_the_qwater_sample_runs(run, data):
    layers = {
        name: data / f"gis/qwater/{file}.shp"
        for name, file in (("PIPES", "Trechos"), ("JUNCTIONS", "Nos"), ("RESERVOIRS", "Reservatorios"))
    }
    assert run("assess", **layers)["MEAN_REACH"] > 0.99
    assert all(part in " ".join(run.log) for part in ("QWater", "Darcy-Weisbach", "'demand_lps'"))
    assert run("assess", **layers, TOTAL_DEMAND=1, REQUIRED_PRESSURE=10, RUNS=8)["R_HS"] > 0.99


def test_the_wntr_sample_runs_with_its_hydraulics(run, data):
    found = run(
        "supply_reliability",
        **{
            name.upper(): data / f"gis/wntr-ky4/ky4_{name}.geojson"
            for name in ("pipes", "junctions", "reservoirs", "tanks", "pumps")
        },
        OUTPUT_PIPES=TEMPORARY,
    )
    assert found["R_HS"] > 0.99 and found["UNSOLVED"] == 0
    assert "WNTR" in " ".join(run.log) and "pattern '1'" in " ".join(run.log)


def test_break_records_in_csv_tables_need_no_geometry(run, data):
    found = run(
        "failure_rates",
        PIPES=data / "breaks/kitchener-mains.csv",
        BREAKS=data / "breaks/kitchener-breaks.csv",
        PIPE_ID_FIELD="WATMAINID",
        OUTPUT_PIPES=TEMPORARY,
    )
    assert found["CAUGHT_10"] >= 0.5 > found["CAUGHT_10_OLDEST"] and all(column(found["OUTPUT_PIPES"], "break_rate"))
