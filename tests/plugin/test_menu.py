"""The models that the menu opens."""

import datetime

import pytest
from conftest import ROOT
from qgis.core import (
    QgsProcessingFeatureSourceDefinition,
)
from qgis_layers import TEMPORARY, column, memory, opened, small_network, tables

from mainstay.plugin.models import load_model, offer


def shipped_model(name):
    model = load_model(ROOT / "resources/models" / f"{name}.model3")
    assert model.childAlgorithms() and model.create().provider()
    return model


def test_the_model_from_layers_to_a_plan_passes_temporary_layers_on(run, town_layers):
    breaks = town_layers["PIPES"].replace("=pipes", "=breaks")
    short = {"START_HOURS": "6", "REPAIR_H": 2, "RECOVERY_H": 1}
    model = shipped_model("layers_to_renewal_plan")
    offer(model, list(short))
    found = run(
        model.create(),
        **town_layers,
        **short,
        BREAKS=breaks,
        BUDGET=100_000,
        YEARS=1,
        **{"plan:Renewal plan": TEMPORARY, "plan:Report": TEMPORARY, "plan:Jobs": TEMPORARY},
    )
    rates = run("failure_rates", PIPES=town_layers["PIPES"], BREAKS=breaks, OUTPUT_PIPES=TEMPORARY)
    by_hand = run(
        "renewal_plan",
        **{**town_layers, "PIPES": rates["OUTPUT_PIPES"]},
        **short,
        BUDGET=100_000,
        YEARS=1,
        AGEING=rates["FITTED_AGEING"],
        NEW_RATE=rates["FITTED_NEW_RATE"],
        SITE_COST=15_000,
        OUTPUT_PIPES=TEMPORARY,
    )
    assert column(found["plan:Renewal plan"], "benefit") == column(by_hand["OUTPUT_PIPES"], "benefit")
    assert set(column(found["plan:Jobs"], "plan_year")) == {datetime.date.today().year + 1}
    assert 80_000 < sum(filter(None, column(found["plan:Renewal plan"], "plan_cost"))) <= 100_000
    without_records = run(
        model.create(),
        **town_layers,
        **short,
        BUDGET=100_000,
        YEARS=1,
        **{"plan:Renewal plan": TEMPORARY, "plan:Report": TEMPORARY},
    )
    assert any(column(without_records["plan:Renewal plan"], "plan_year"))


def test_a_model_from_the_menu_takes_the_panels_settings_in_every_step(run):
    model = shipped_model("before_and_after")
    offer(model, ["REPAIR_H", "CUSTOMERS", "INP", "FAILURES", "BUDGET"])
    assert [name for name in ("CUSTOMERS", "INP", "FAILURES", "BUDGET") if model.parameterDefinition(name)] == [
        "CUSTOMERS"
    ]
    found = run(model.create(), **small_network(), REPAIR_H=5, RUNS=4, **CHANGES)["pipes:Pipe changes"]
    assert column(found, "lost_m3") == pytest.approx([4 * 5 * 3.6, 3 * 5 * 3.6]) and not any(
        column(found, "d_risk_m3y")
    )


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
    found = run(shipped_model("before_and_after"), **before, **given, RUNS=4, **CHANGES)
    gain = -sum(column(found["pipes:Pipe changes"], "d_risk_m3y"))
    assert gain > 1 if changed == "ISOLATION_VALVES" else gain == 0


def test_the_steps_of_a_model_share_a_geopackage_and_a_second_run_replaces_them(run, tmp_path):
    path = tmp_path / "changes.gpkg"
    for _ in range(2):
        found = run(shipped_model("before_and_after"), **small_network(), RUNS=4, **dict.fromkeys(CHANGES, path))
        assert set(tables(path)) == {"changes", "compare"}
        assert "d_nsr" in opened(found["junctions:Junction changes"]).fields().names()
        assert "d_risk_m3y" in opened(found["pipes:Pipe changes"]).fields().names()
