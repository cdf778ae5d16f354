"""A model and a register together, through Processing."""

import pytest
from networks import TOWER, inp
from qgis.core import QgsProcessingException
from qgis_layers import TEMPORARY, column, memory, opened, saved

from mainstay.algorithms.shared.maps.runs import part_of

X = 500_000
PLACES = f"|[COORDINATES]|R {X} 0|A {X + 5000} 0|B {X + 5010} 0|T {X + 5020} 0|TOWN {X + 5030} 0"


@pytest.fixture
def both(project, tmp_path):
    register = memory(
        "LineString?crs=EPSG:32632&field=id:string&field=break_rate:double&field=material:string&field=diam_mm:int",
        (f"LINESTRING ({X} 3, {X + 1000} 3)", "old", 0.5, "CI", 200),
        (f"LINESTRING ({X + 1000} 3, {X + 5000} 3)", "new", 0.05, "PE", 200),
        (f"LINESTRING ({X + 1000} 3, {X + 1000} 303)", "branch", 2.0, "CI", 100),
    )
    return {"INP": inp(tmp_path, TOWER + PLACES), "REGISTER": project.addMapLayer(saved(register, tmp_path / "r.gpkg"))}


def test_the_match_gives_a_model_a_table_and_the_pipes_to_review(run, both, tmp_path):
    outputs = {"OUTPUT_MATCHES": tmp_path / "matches.csv", "OUTPUT_UNMATCHED": TEMPORARY, "REPORT": tmp_path / "r.html"}
    found = run("match_model", **both, OUTPUT=tmp_path / "model.gpkg", **outputs)
    assert found["MATCHED_SHARE"] == pytest.approx(5000 / 5020)
    review = found["OUTPUT_UNMATCHED"]
    assert column(review, "id") == ["branch", "IN", "OUT"] and review.crs().authid() == "EPSG:32632"
    assert column(opened(found["PIPES"]), "material")[0] == "PE"

    layers = {name: found[name] for name in ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "VALVES")}
    of_layers = run("criticality", **layers, START_HOURS="6")["RISK"]
    corrected = {**both, "MATCHES": found["OUTPUT_MATCHES"]}
    assert run("criticality", **corrected, START_HOURS="6")["RISK"] == pytest.approx(of_layers, rel=0.002)

    again = run("match_model", MODEL_PIPES=found["PIPES"], REGISTER=both["REGISTER"], OUTPUT=tmp_path / "again.gpkg")
    assert again["MATCHED_SHARE"] == found["MATCHED_SHARE"] and column(opened(again["TANKS"]), "id") == ["T"]


def test_results_are_written_on_the_register_and_its_messages_select_there(run, both):
    pipes = run("criticality", **both, START_HOURS="6", WRITE_BACK=True, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    for layer in (pipes, both["REGISTER"]):
        assert column(layer, "id") == ["old", "new", "branch"]
        assert [bool(risk) for risk in column(layer, "risk_m3y")] == [True, True, False]
    (lacking,) = [message for message in part_of(pipes).run.messages if "The model lacks" in message.text]
    assert list(lacking.feature_ids) == [both["REGISTER"].id()] and list(lacking.rows) == ["pipes"]


def test_a_wrong_crs_or_no_model_is_refused(run, both):
    with pytest.raises(QgsProcessingException, match="not in the same place"):
        run("match_model", **both, CRS="EPSG:32633")
    with pytest.raises(QgsProcessingException, match="Give the model either as"):
        run("match_model", REGISTER=both["REGISTER"])
