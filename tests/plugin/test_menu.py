"""The models that the toolbox and the menu offer."""

import datetime

import pytest
from qgis.core import (
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingModelAlgorithm,
)
from qgis_layers import TEMPORARY, column, memory, opened, small_network, tables

from mainstay.plugin.models import MODELS

PLAN = {"plan:Renewal plan": TEMPORARY, "plan:Report": TEMPORARY, "plan:Jobs": TEMPORARY}


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_model_is_in_the_toolbox_and_its_file_takes_the_customers_and_the_demand(qgis, path):
    assert qgis[0].processingRegistry().algorithmById(f"mainstay:{path.stem}").group() == "6 Models"
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert all(map(model.parameterDefinition, ("PRESET", "ASSUMPTIONS", "CUSTOMERS", "TOTAL_DEMAND", "BREAKS")))


@pytest.mark.parametrize("with_records", [True, False])
def test_the_model_gives_the_plan_of_the_dialog(run, town_file, tmp_path, with_records):
    names = ("pipes", "reservoirs", "isolation_valves", "customers", *["breaks"] * with_records)
    costs = tmp_path / "costs.csv"
    costs.write_text("parameter,value\nBUDGET,90000\nYEARS,1\nCURRENCY,CHF\nUNIT_COSTS,100: 250\nSITE_COST,0\n")
    given = {name.upper(): f"{town_file}|layername={name}" for name in names}
    given.update(PRESET="1", ASSUMPTIONS=costs, TOTAL_DEMAND="40", REPAIR_COST="9000")  # as qgis_process gives them
    found = run("layers_to_renewal_plan", **given, **PLAN)
    alone = run("renewal_plan", **given, OUTPUT_PIPES=TEMPORARY, OUTPUT_JOBS=TEMPORARY)
    for name in ("risk_m3y", "plan_year", "due_year", "cost_break"):
        assert column(found["plan:Renewal plan"], name) == pytest.approx(column(alone["OUTPUT_PIPES"], name))
    assert column(found["plan:Jobs"], "reason") == column(alone["OUTPUT_JOBS"], "reason")
    assert 70_000 < alone["COST"] <= 90_000 and "CHF" in column(found["plan:Jobs"], "reason")[0]


def test_a_script_for_the_model_of_release_0_2_keeps_its_site_cost_and_its_first_year(run):
    found = run("layers_to_renewal_plan", **small_network(), BUDGET=1e6, YEARS=1, NEW_RATE=0, **PLAN)
    alone = run("renewal_plan", **small_network(), YEARS=1, NEW_RATE=0, BREAK_RATE=1, OUTPUT_JOBS=TEMPORARY)
    assert column(found["plan:Jobs"], "plan_year") == [datetime.date.today().year + 1]
    assert sum(column(found["plan:Jobs"], "plan_cost")) == pytest.approx(alone["COST"] + 15_000)


def test_a_model_takes_the_settings_in_every_step(run):
    found = run("before_and_after", **small_network(), REPAIR_H=5, RUNS=4, **CHANGES)["pipes:Pipe changes"]
    assert column(found, "lost_m3") == pytest.approx([4 * 5 * 3.6, 3 * 5 * 3.6]) and not any(
        column(found, "d_risk_m3y")
    )


def test_the_model_before_and_after_maps_the_gain(run):
    after = small_network()["PIPES"]
    after.dataProvider().changeAttributeValues({2: {after.fields().lookupField("p_up"): 1.0}})
    found = run(
        "before_and_after",
        **small_network(),
        PIPES_AFTER=after,
        RUNS=8,
        **{"junctions:Junction changes": TEMPORARY, "pipes:Pipe changes": TEMPORARY},
    )
    assert column(found["junctions:Junction changes"], "d_nsr") == pytest.approx([0, 0.45])
    assert found["junctions:Junction changes"].renderer().rootRule().children()[1].label().startswith("worse")


CHANGES = {"junctions:Junction changes": TEMPORARY, "pipes:Pipe changes": TEMPORARY}


@pytest.mark.parametrize("blank", [None, ""])
@pytest.mark.parametrize("changed", ["PIPES", "ISOLATION_VALVES", "nothing"])
def test_a_layer_that_is_left_empty_for_after_is_as_before(run, project, changed, blank):
    def valves(*places):
        return project.addMapLayer(memory("Point?crs=EPSG:32631", *[(f"Point ({x} 0)",) for x in places]))

    chosen = valves(1, 101)
    chosen.selectByIds([1])
    before = {**small_network(), "ISOLATION_VALVES": QgsProcessingFeatureSourceDefinition(chosen.id(), True)}
    after = {"PIPES": before["PIPES"].clone(), "ISOLATION_VALVES": valves(1, 101).id()}
    given = {f"{name}_AFTER": layer if name == changed else blank for name, layer in after.items()}
    found = run("before_and_after", **before, **given, RUNS=4, **CHANGES)
    gain = -sum(column(found["pipes:Pipe changes"], "d_risk_m3y"))
    assert gain > 1 if changed == "ISOLATION_VALVES" else gain == 0


def test_the_steps_of_a_model_share_a_geopackage_and_a_second_run_replaces_them(run, tmp_path):
    path = tmp_path / "changes.gpkg"
    for _ in range(2):
        found = run("before_and_after", **small_network(), RUNS=4, **dict.fromkeys(CHANGES, path))
        assert set(tables(path)) == {"changes", "compare"}
        assert "d_nsr" in opened(found["junctions:Junction changes"]).fields().names()
        assert "d_risk_m3y" in opened(found["pipes:Pipe changes"]).fields().names()
