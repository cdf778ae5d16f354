"""Outages in a model, with the break rates of a register and the results on its features."""

import numpy as np
import pytest
from networks import TOWER, by_id, inp, layer, line, point, said

from mainstay.engine import (
    Progress,
    Settings,
    assess,
    budget_outlook,
    causes,
    criticality,
    from_frames,
    job_sheets,
    match_model,
    reachability,
    read_inp,
    renewal_plan,
    write_report,
)
from mainstay.engine.questions import Tracer

PLACES = "|[COORDINATES]|R 0 0|A 5000 0|B 5010 0|T 5020 0|TOWN 5030 0"
QUICK = {"start_hours": "6"}


def register():
    """The tower's main in two parts, 3 m off, and a branch that the model lacks."""
    rows = [
        ("old", 0.5, (0, 3), (1000, 3)),
        ("new", 0.05, (1000, 3), (5000, 3)),
        ("branch", 2.0, (1000, 3), (1000, 303)),
    ]
    return layer(*((line(*at), {"id": name, "break_rate": rate, "diam_mm": 200}) for name, rate, *at in rows))


@pytest.fixture
def linked(tmp_path):
    return read_inp(inp(tmp_path, TOWER + PLACES), register=register())


def test_each_asset_has_its_own_breaks_times_the_models_loss(linked, tmp_path):
    a_break = criticality(inp(tmp_path, TOWER + PLACES), **QUICK).pipes["lost_m3"][0]
    result = criticality(linked, break_rate=0, **QUICK)
    risk = by_id(result.pipes, "risk_m3y")
    assert a_break > 100 and result.pipes["lost_m3"][:2].tolist() == pytest.approx([a_break] * 2)
    assert [risk["old"], risk["new"]] == pytest.approx([0.5 * a_break, 0.2 * a_break], rel=0.003)  # 1 km and 4 km
    assert result.numbers["RISK"] == pytest.approx(risk["old"] + risk["new"])
    assert by_id(result.junctions, "main_cause")["TOWN"] == "old" and result.pipes["risk_rank"][:2].tolist() == [1, 2]

    (lacking,) = [note for note in result.notes if note.name == "MAINS_NOT_IN_MODEL"]
    assert np.isnan(risk["branch"]) and lacking.warning and lacking.features == {"pipes": (2,)}
    assert "The register lacks most or all of 2 pipes of the model" in said(result)


def test_the_other_results_for_pipes_are_on_the_register_too(linked, tmp_path):
    result = assess(linked, runs=4, **QUICK)
    assert result.pipes["avail"][:2].tolist() == pytest.approx(1 - np.array([0.5, 0.2]) * 24 / 8760, abs=1e-5)
    write_report(result, tmp_path / "report.html")
    assert ">old</td>" in (tmp_path / "report.html").read_text(encoding="utf-8")
    parts = causes(linked, junction="TOWN", break_rate=0, **QUICK).pipes["cause_part"]
    assert parts[:2].tolist() == pytest.approx([5 / 7, 2 / 7])
    clicked = Tracer(linked, Settings(break_rate=0, **QUICK), Progress()).causes((5030, 0))
    assert clicked.numbers == causes(linked, junction="TOWN", break_rate=0, **QUICK).numbers
    assert clicked.numbers["OFF_MIN"] > 0
    assert reachability(linked).pipes["id"].tolist() == ["MAIN", "IN", "OUT"]


def test_the_cache_serves_a_linked_model_and_keeps_nothing_of_the_register(linked, tmp_path):
    other = read_inp(inp(tmp_path, TOWER + PLACES), register=register().assign(break_rate=[1.0, 0.1, 2.0]))
    first, second = (assess(network, runs=4, cache=str(tmp_path / "cache"), **QUICK) for network in (linked, other))
    fresh = assess(other, runs=4, **QUICK)
    assert second.pipes.equals(fresh.pipes) and second.junctions.equals(fresh.junctions)
    assert second.pipes["risk_m3y"][0] == pytest.approx(2 * first.pipes["risk_m3y"][0], rel=0.01)


def test_a_plan_renews_the_registers_pipes_at_their_own_prices(linked):
    result = renewal_plan(linked, unit_costs={200: 100}, budget=100_000, years=1, water_value=100, **QUICK)
    assert result.pipes["plan_cost"].fillna(0).tolist() == pytest.approx([100_000, 0, 0])
    assert result.pipes["risk_m3y"].tolist() == pytest.approx(
        criticality(linked, **QUICK).pipes["risk_m3y"].tolist(), nan_ok=True
    )
    assert result.tables["jobs"].geometry.item().length == 1000
    sheets = job_sheets(linked, result.tables["jobs"]).tables
    assert sheets["job_pipes"]["id"].tolist() == ["old"] and sheets["schedule"]["tanks"].tolist() == ["T"]
    outlook = budget_outlook(linked, budgets=[1e5], horizon_years=5, **QUICK)
    assert outlook.numbers["BREAKS_TODAY"] == pytest.approx(0.5 + 0.2 + 0.6)


def test_the_model_as_its_own_register_changes_no_figure_and_no_plan(town):
    layers = {name: town[name] for name in ("pipes", "reservoirs", "tanks", "pumps", "valves", "isolation_valves")}
    layers["pipes"] = town["pipes"].drop(columns="roughness")  # the graph alone, for speed
    renamed = layers["pipes"].assign(id="W" + town["pipes"]["id"])
    alone, linked = (
        renewal_plan(from_frames(**layers, **more), budget=100_000, years=1) for more in ({}, {"register": renamed})
    )
    assert dict(linked.numbers) == {name: own and pytest.approx(own, rel=0.005) for name, own in alone.numbers.items()}
    assert linked.pipes["risk_m3y"].tolist() == pytest.approx(alone.pipes["risk_m3y"].tolist(), rel=0.02, abs=0.01)


@pytest.mark.parametrize("has_table", [False, True])
def test_an_asset_counts_for_the_segments_that_it_lies_in(has_table):
    """One pipe of the model has a valve in its middle. The customer beyond it names an asset as its pipe."""
    layers = {
        "pipes": layer((line((0, 0), (200, 0)), {"id": "P", "diam_mm": 150})),
        "reservoirs": layer(point(0, 0)),
        "isolation_valves": layer(point(100, 0)),
        "customers": layer((point(20, 5), {"pipe_id": "A"}), (point(90, 5), {"pipe_id": "B"})),
    }
    assets = layer((line((0, 2), (100, 2)), {"id": "A"}), (line((100, 2), (200, 2)), {"id": "B"})).assign(diam_mm=150)
    table = match_model(layers["pipes"], assets).tables["matches"] if has_table else None
    assert criticality(from_frames(**layers, register=assets, matches=table)).pipes["cust_off"].tolist() == [2, 1]


def test_an_assets_repair_time_reaches_the_model():
    assets = register().assign(repair_h=[10, None, None])
    layers = {"pipes": layer(line((0, 0), (5000, 0))), "reservoirs": layer(point(0, 0))}
    result = criticality(from_frames(**layers, register=assets, total_demand=1), repair_h=24)
    assert result.numbers["RISK"] == pytest.approx(3.6 * (0.5 * 10 + 0.2 * 24), rel=0.003)
