"""Fire flow against the Hazen-Williams formula, and against a bisection in plain EPANET."""

import json

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from networks import by_id, inp, layer, point, said
from plain_fire import PlainFire

from mainstay.engine import InputError, fire_flow, read_inp, write_report
from mainstay.engine.hydraulics.fire import FireTest, Unsolved
from mainstay.engine.report.summary import summary

NEEDED = 14.06
# A main of 1 km to A, and a lane of 500 m on to B. The customers at HILL lie 25 m higher, on a branch from A.
LINE = (
    "[JUNCTIONS]|A 0 0|B 10 0|HILL 25 {hill}|[RESERVOIRS]|R 50|[PIPES]|MAIN R A 1000 200 120|LANE A B 500 100 120|"
    "UP A HILL 1 300 120|[COORDINATES]|R 0 0|A 1000 0|B 1500 0|HILL 1000 1"
)
# Two mains side by side, and a lane. One main alone can give 40 l/s, but the narrow one cannot.
TWINS = (
    "[JUNCTIONS]|A 0 1|B 0 1|[RESERVOIRS]|R 50|[PIPES]|WIDE R A 1000 200 120|NARROW R A 2000 100 120|"
    "LANE A B 500 200 120|[COORDINATES]|R 0 0|A 1000 0|B 1500 0|[VERTICES]|NARROW 500 500"
)


def flow_for(head, *pipes):
    """The l/s that loses this head in pipes in series, each given by its metres and its millimetres."""
    resistance = sum(10.667 * length / 120**1.852 / (mm / 1000) ** 4.871 for length, mm in pipes)
    return 1000 * (head / resistance) ** (1 / 1.852)


def hydrants(result, field):
    return by_id(result.frame("hydrants"), field)


def kitchener(data):
    features = json.loads((data / "gis/kitchener-zone-hydrants.geojson").read_text(encoding="utf-8"))
    points = gpd.GeoDataFrame.from_features(features, 26917)
    return read_inp(data / "networks/KitchenerZone.inp", 26917, hydrants=points, model_valves=1)


def test_the_flow_is_that_of_the_formula_and_the_first_junction_to_fall_limits_it(tmp_path):
    result = fire_flow(inp(tmp_path, LINE.format(hill=1e-6)), fire_flow=20)
    for_the_hill = flow_for(50 - 25 - NEEDED, (1000, 200))
    for_itself = flow_for(50 - 10 - NEEDED, (1000, 200), (500, 100))
    assert hydrants(result, "fire_lps") == pytest.approx(
        {"A": for_the_hill, "B": for_itself, "HILL": for_the_hill}, 2e-3
    )
    assert hydrants(result, "fire_limit") == {"A": "HILL", "B": "B", "HILL": "HILL"}
    assert hydrants(result, "fire_ok") == {"A": 1, "B": 0, "HILL": 1} and result.numbers["FAILING"] == 1
    assert hydrants(result, "fire_neck") == {"A": "MAIN", "B": "LANE", "HILL": "MAIN"}
    assert hydrants(result, "resid_m") == pytest.approx({"A": 25 + NEEDED, "B": NEEDED, "HILL": NEEDED}, abs=0.06)
    assert by_id(result.junctions, "fire_lps") == hydrants(result, "fire_lps")


def test_a_customer_who_is_low_without_a_fire_fails_no_other_hydrant_and_keeps_drawing(tmp_path):
    result = fire_flow(inp(tmp_path, LINE.format(hill=5).replace("HILL 25", "HILL 40")))
    assert hydrants(result, "fire_lps")["A"] == pytest.approx(flow_for(50 - NEEDED, (1000, 200)) - 5, 2e-3)
    assert hydrants(result, "fire_lps")["HILL"] == 0 and result.tables["low_already"]["id"].tolist() == ["HILL"]
    assert "too little pressure even without a fire ('HILL')" in said(result)


def test_a_hydrant_beside_a_main_draws_where_it_stands_and_has_its_own_need(tmp_path):
    points = layer(
        (point(1250, 3), {"id": "A", "need_lps": "400 gpm"}),  # the junction of that id is far away
        (point(1250, -3), {"id": "opposite", "need_lps": 20}),
        (point(1250, 900), {"id": "far"}),
        (point(1100, 2), {"id": "gone", "status": "abandoned"}),
    )
    result = fire_flow(inp(tmp_path, LINE.format(hill=1e-6)), hydrants=points)
    found = result.frame("hydrants")
    assert found["fire_lps"][:2].tolist() == pytest.approx([flow_for(45 - NEEDED, (1000, 200), (250, 100))] * 2, 2e-3)
    assert found["fire_need"][:2].tolist() == pytest.approx([25.236, 20], 1e-4)
    assert found["fire_ok"][:2].tolist() == [0, 1] and found["fire_ok"][2:].isna().all()
    assert result.numbers["TESTED"] == 2 and "more than 200 m from any pipe ('far')" in said(result)


def test_hydrants_may_be_a_table_of_junction_ids_in_any_case(tmp_path):
    path = inp(tmp_path, LINE.format(hill=1))
    result = fire_flow(path, hydrants=pd.DataFrame({"ID": [" b"]}))
    assert result.frame("hydrants")["fire_lps"].item() == pytest.approx(
        hydrants(fire_flow(path), "fire_lps")["B"], 2e-3
    )


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (layer(point(9e4, 0)), "no hydrant in service lies within"),
        (layer(point(0, 0))[:0], "no hydrant in service lies within"),
        (layer((point(1000, 0), {"need_lps": "plenty"})), "need_lps"),
    ],
)
def test_hydrants_that_cannot_be_used_are_refused(tmp_path, points, words):
    with pytest.raises(InputError, match=words):
        fire_flow(inp(tmp_path, LINE.format(hill=1)), hydrants=points)


def test_a_network_without_hydraulics_is_refused_with_what_it_lacks(town):
    with pytest.raises(InputError, match="not ready for a hydraulic analysis"):
        fire_flow({name: town[name] for name in ("pipes", "reservoirs", "hydrants")})


def test_a_hydrant_without_a_source_fails_with_a_warning(tmp_path):
    result = fire_flow(inp(tmp_path, LINE.format(hill=1).replace("500 100 120", "500 100 120 0 Closed")))
    assert (hydrants(result, "fire_lps")["B"], hydrants(result, "fire_ok")["B"]) == (0, 0)
    assert "connected to no source at this hour ('B')" in said(result)


def test_a_tank_that_would_not_last_and_a_control_that_would_act_are_named(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 1|[TANKS]|T 50 1 0 2 {}|[PIPES]|P T A 100 300 120|Q T A 100 300 120|"
        "[CONTROLS]|LINK Q OPEN IF NODE A BELOW 20"
    )
    small, large = (said(fire_flow(inp(tmp_path, text.format(diameter)), hour=0)) for diameter in (23, 25))
    assert "would empty a tank within 2 h" in small and "would empty" not in large  # 415 and 491 m³, against 461
    assert "depend on the pressure at a junction ('A')" in large


def test_a_failed_solve_is_null_and_counted(tmp_path, monkeypatch):
    solve = FireTest.margins

    def failing_at_b(test, node, flow):
        if node == 1:
            raise Unsolved
        return solve(test, node, flow)

    monkeypatch.setattr(FireTest, "margins", failing_at_b)
    result = fire_flow(inp(tmp_path, LINE.format(hill=1)), fire_flow=5)
    assert result.frame("hydrants")["fire_ok"].isna().tolist() == [False, True, False]
    assert (result.numbers["UNSOLVED"], result.numbers["FAILING"]) == (1, 0) and "omits what" in summary(result)[0]


@pytest.mark.parametrize("name", ["CTown", "KitchenerZone"])
def test_it_agrees_with_a_plain_bisection(data, name):
    path = data / f"networks/{name}.inp"
    result = fire_flow(kitchener(data) if name == "KitchenerZone" else path)
    sample = result.frame("hydrants").sample(40, random_state=0)
    flows, limits = zip(*map(PlainFire(path, result.numbers["LOAD_HOUR"]).most, sample["id"]))
    assert sample["fire_lps"].tolist() == pytest.approx(flows, rel=0.005)
    assert sample["fire_limit"].tolist() == list(limits)
    assert sample["fire_ok"].tolist() == [flow >= 63 for flow in flows]


def test_the_hours_are_those_of_the_breaks_that_take_the_flow_away(tmp_path):
    result = fire_flow(inp(tmp_path, TWINS), fire_flow=40, with_outages=True, break_rate=0.1, repair_h=10)
    assert hydrants(result, "fire_hours") == pytest.approx({"A": 1.0, "B": 1.5}, 1e-3)
    assert by_id(result.pipes, "fire_off") == {"WIDE": 2, "NARROW": 0, "LANE": 1}
    pairs = result.tables["dependence"][["pipe_id", "hydrant"]].values.tolist()
    assert pairs == [["WIDE", "A"], ["WIDE", "B"], ["LANE", "B"]]
    failing_anyway = fire_flow(inp(tmp_path, TWINS), fire_flow=400, with_outages=True)
    assert failing_anyway.frame("hydrants")["fire_hours"].isna().all() and not failing_anyway.pipes["fire_off"].any()
    write_report(failing_anyway, tmp_path / "report.html")


def test_a_hydrant_is_off_with_its_own_segment_but_not_with_the_one_beyond_a_valve(tmp_path):
    valves = layer(
        (point(1000, 0), {"pipe_id": "WIDE"}), (point(0, 0), {"pipe_id": "WIDE"}), (point(0, 0), {"pipe_id": "NARROW"})
    )
    network = read_inp(inp(tmp_path, TWINS), isolation_valves=valves, hydrants=layer((point(500, -2), {"id": "H"})))
    result = fire_flow(network, fire_flow=40, with_outages=True, break_rate=0.1, repair_h=10)
    assert by_id(result.pipes, "fire_off") == {"WIDE": 1, "NARROW": 0, "LANE": 0}
    assert hydrants(result, "fire_hours") == pytest.approx({"H": 1.0}, 1e-3)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_the_hydrants_that_depend_on_each_pipe_are_those_of_plain_runs(data, shortcuts):
    path = data / "networks/Net3.inp"
    names = ["15", "35", "123", "147", "185", "219", "253"]
    result = fire_flow(path, hydrants=pd.DataFrame({"id": names}), fire_flow=40, with_outages=True, shortcuts=shortcuts)
    plain = PlainFire(path, result.numbers["LOAD_HOUR"])
    expected = set()
    for pipe in result.ids["pipes"]:
        closed = [plain.links.index(pipe)]
        counts = plain.is_customer & (plain.pressures(closed=closed) >= NEEDED)
        for name in (name for name, passes in hydrants(result, "fire_ok").items() if passes):
            with_hydrant = counts | (np.array(plain.nodes) == name)
            if plain.pressures(name, 40, closed)[with_hydrant].min() < NEEDED:
                expected.add((pipe, name))
    assert len(expected) > 10
    assert set(zip(*result.tables["dependence"][["pipe_id", "hydrant"]].to_numpy().T)) == expected


def test_the_report_speaks_of_gpm_and_psi_and_names_leads_that_are_too_narrow(data, tmp_path):
    result = fire_flow(kitchener(data), units=1, with_outages=True)
    assert summary(result)[0] == "141 of 142 hydrants cannot give 1,000 gpm with 20 psi of pressure left."
    assert "77 hydrants fail behind a pipe that is narrower than 50 mm" in said(result)
    write_report(result, tmp_path / "report.html")
    assert "Available fire flow (gpm)" in (tmp_path / "report.html").read_text(encoding="utf-8")
