"""Only what is in service counts: each run equals the one with the other features deleted."""

import numpy as np
import pandas as pd
import pytest
from networks import breaks_a_year, by_id, layer, line, point, said

from mainstay.engine import (
    assess,
    criticality,
    from_frames,
    prepare,
    renewal_plan,
    segments,
    supply_reliability,
    surface,
)

CHAIN = [(line((x, 0), (x + 100, 0)), {"id": name, "diam_mm": 150}) for name, x in zip("abc", (0, 100, 200))]
LOOP = line((300, 0), (300, 50), (0, 50), (0, 0))
SOURCE = layer(point(0, 0))
OUT = [
    {"status": "Abandoned"},
    {"STATUS": "abandoned in place"},
    {"status": "Désaffectée"},
    {"in_service": 0},
    {"InService": "No"},
    {"LIFECYCLESTATUS": "Removed"},
    {"LIFECYCLES": "Proposed"},
    {"Life Cycle Status": "OutOfService"},
    {"status": "open", "asset_status": "ABND"},
    {"ENABLED": "False"},
    {"etat": "hors service"},
    {"retired": 2015},
    {"Abandoned": "Y"},
    {"RetireDate": "2015-03-01"},
    {"STATUS_CD": "3 - Abandoned"},
    {"status": "Planned 2027"},
    {"IS_ABANDONED": "X"},
]
IN = [
    {"LIFECYCLESTATUS": "To Be Retired"},
    {"LIFECYCLESTATUS": 0},
    {"status": "UNK"},
    {"status": "Active", "retired": 2015},
    {"retired": "2190-01-01"},
    {"retired": "9999-12-31"},
    {"retired": "1900-01-01"},
    {"retired": "1970-01-01"},
    {"status": "Abandonment proposed"},
    {"abandoned": "N"},
    {"state": "Ohio"},
    {"enddate": 2001},
]


def risk(**frames):
    return assess({"pipes": layer(*CHAIN), "reservoirs": SOURCE, **frames}, total_demand=3)


def of_own_demand():
    """Return the risk if each break loses only its own pipe's 1 l/s. Fed from one end, they lose 3, 2 and 1 l/s."""
    breaks = breaks_a_year(risk())
    return (breaks / (1 + breaks / 365) * 86.4).sum()  # a pipe cannot break on the day of its repair


@pytest.mark.parametrize("fields", OUT, ids=str)
def test_a_retired_tank_supplies_nothing_and_a_retired_main_closes_no_loop(fields):
    result = risk(pipes=layer(*CHAIN, (LOOP, fields)), tanks=layer((point(300, 0), fields)))
    assert result.numbers["RISK"] == risk().numbers["RISK"] == pytest.approx(2 * of_own_demand())
    assert np.isnan([result.pipes["risk_m3y"][3], result.frame("tanks")["risk_m3y"][0]]).all()
    assert "Layer 'pipes': 1 feature is not in service" in said(result)
    assert "Layer 'tanks': no feature is in service" in said(result)


@pytest.mark.parametrize("fields", IN, ids=str)
def test_what_only_resembles_a_retirement_stays_in(fields):
    assert risk(tanks=layer((point(300, 0), fields))).numbers["RISK"] == pytest.approx(of_own_demand())


def test_the_code_of_a_lifecycle_is_not_guessed():
    assert "1 feature has a status that Mainstay does not know ('32')" in said(
        risk(tanks=layer((point(300, 0), {"lifecyclestatus": 32})))
    )


def test_a_state_in_a_field_that_we_do_not_know_is_pointed_out_and_not_acted_on():
    result = risk(tanks=layer((point(300, 0), {"LINING_STATUS": "Proposed"})))
    assert result.numbers["RISK"] == pytest.approx(of_own_demand())
    assert "'LINING_STATUS' has a value such as 'Proposed' for 1 feature" in said(result)


def test_access_writes_yes_as_minus_one():
    pipes = layer(*((wkt, {**own, "abandoned": 0}) for wkt, own in CHAIN), (LOOP, {"abandoned": -1}))
    assert risk(pipes=pipes).numbers["RISK"] == risk().numbers["RISK"]


def test_a_model_that_feeds_nobody_is_assessed_as_null():
    junctions = layer((point(300, 0), {"elev_m": 0, "demand_lps": 1}))
    source = layer((point(0, 9), {"head_m": 50}))
    result = assess({"pipes": layer(*CHAIN).assign(roughness=100), "junctions": junctions, "reservoirs": source})
    assert (result.numbers["RISK"], result.numbers["MEAN_REACH"]) == (None, 0)


def test_esris_abandoned_main():
    rows = [(wkt, {"FACILITYID": own["id"], "DIAMETER": 6, "LIFECYCLESTATUS": "Active"}) for wkt, own in CHAIN]
    pipes = layer(*rows, (LOOP, {"FACILITYID": "d", "DIAMETER": 6, "LIFECYCLESTATUS": "Abandoned"}))
    assert risk(pipes=pipes).numbers["RISK"] == pytest.approx(9.88, abs=0.01)


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("junctions", (point(150, 0), {"id": "J1", "demand_lps": "lots"})),
        ("reservoirs", (point(300, 0), {"p_up": 7})),
        ("pumps", (LOOP, {"curve": "lost"})),
        ("valves", (point(150, 0), {"type": "PRV"})),
        ("isolation_valves", (point(150, 0), {"closed": 1})),
        ("customers", (point(150, 9), {"customers": 50})),
    ],
)
@pytest.mark.parametrize("first", [True, False])
def test_every_layer_has_the_same_rule_and_its_results_stay_on_their_features(name, row, first):
    rows = {
        "pipes": CHAIN,
        "junctions": [(point(x, 0), {"id": f"J{i}", "demand_lps": i}) for i, x in enumerate((100, 300), 1)],
        "reservoirs": [point(0, 0)],
        "isolation_valves": [point(250, 0)],
        "customers": [point(120, 5), point(290, 5)],
    }
    frames = {name: layer(*own) for name, own in rows.items()}
    retired = (row[0], {**row[1], "status": "removed"})
    mixed = [retired, *rows.get(name, [])] if first else [*rows.get(name, []), retired]
    clean, messy = criticality(frames), criticality({**frames, name: layer(*mixed)})
    assert dict(messy.numbers) == dict(clean.numbers)
    assert messy.junctions["off_min"].dropna().tolist() == clean.junctions["off_min"].tolist()
    if name == "junctions":
        assert messy.junctions["off_min"].isna().tolist() == [first, False, not first]
    assert "in service, according to 'status'" in said(messy) and "the id of an earlier feature" not in said(messy)


def test_a_pipe_may_still_name_a_retired_tank():
    pipes = layer((line((0, 0), (100, 0)), {"from_node": "R", "to_node": "T", "diam_mm": 150}))
    tanks = layer((point(100, 0), {"id": "T", "status": "retired"}))
    result = risk(pipes=pipes, reservoirs=layer((point(0, 0), {"id": "R"})), tanks=tanks)
    assert result.numbers["RISK"] > 0 and result.junctions["id"].tolist() == ["T"]


def test_controls_and_rules_lose_what_they_say_of_retired_assets(town):
    rule = "IF SYSTEM TIME > 1\nTHEN PUMP Pump1 STATUS IS OPEN\nAND PUMP Pump2 STATUS IS OPEN\nPRIORITY 1"
    operations = pd.concat([town["operations"], pd.DataFrame([{"kind": "rule", "id": "r", "value": rule}])])
    frames = {name: town[name] for name in ("pipes", "junctions", "reservoirs", "tanks", "valves")}
    pumps = town["pumps"].assign(in_service=[0, 1])
    one_pump = from_frames(**frames, pumps=pumps, operations=operations)
    assert one_pump.operations.controlled() == {"Pump2"} and "'RULE r'" in said(one_pump)
    assert " ".join(one_pump.operations.rules[0][2]) == "THEN PUMP Pump2 STATUS IS OPEN"
    assert supply_reliability(one_pump).numbers["UNSOLVED"] == 0
    frames["tanks"] = town["tanks"].assign(status="removed")
    assert from_frames(**frames, pumps=pumps, operations=operations).operations.watched() == set()


def test_a_new_main_can_be_renewed_by_the_id_of_its_forerunner():
    pipes = layer(*CHAIN, (line((0, 1), (100, 1)), {"id": "a", "status": "abandoned"}))
    plan = renewal_plan({"pipes": pipes, "reservoirs": SOURCE}, must_do="a", budget=40_000, years=1, job_length_m=0)
    assert plan.pipes["plan_year"].notna().tolist() == [True, False, False, False]


def test_prepare_leaves_them_out_of_the_clean_layers():
    out = {"lifecyclestatus": "Abandoned"}
    frames = {
        "pipes": layer(*CHAIN, (LOOP, out)),
        "reservoirs": SOURCE,
        "tanks": layer((point(300, 0), out)),
        "isolation_valves": layer((point(50, 0), out), (point(150, 0), {"NormalPosition": "Closed"})),
    }
    customers = layer((point(99, 5), {"demand_lps": 2}), (point(99, 5), {"demand_lps": 5, **out}))
    clean = prepare(frames, customers=customers)
    assert (len(clean["tanks"]), clean["junctions"]["demand_lps"].sum()) == (0, 2)
    assert set(clean["pipes"]["asset_id"]) == set("abc") and clean["isolation_valves"]["status"].tolist() == ["closed"]


def test_a_surface_follows_the_pipes_in_service():
    junctions = layer((point(0, 0), {"v": 1}), (point(300, 0), {"v": 2}), (point(9, 0), {"v": 9, "status": "removed"}))
    messy = surface(junctions, "v", layer(*CHAIN, (LOOP, {"status": "abandoned"})))
    np.testing.assert_array_equal(messy.values, surface(junctions[:2], "v", layer(*CHAIN)).values)


def test_where_nothing_is_fed_the_figures_are_null():
    frames = {"pipes": layer(*CHAIN), "reservoirs": layer(point(0, 9)), "isolation_valves": layer(point(150, 0))}
    result = assess(frames)
    assert [result.numbers[name] for name in ("RISK", "RISK_EQUIPMENT", "MINUTES_LOST")] == [None] * 3
    assert result.equipment["risk_m3y"].isna().all() and "No demand junction is connected to a source" in said(result)
    plan = renewal_plan(frames)
    assert plan.numbers["RISK_BEFORE"] is plan.numbers["RISK_AFTER"] is None and plan.pipes["risk_m3y"].isna().all()
    shut = segments(frames)
    assert shut.pipes["shut_lps"].isna().all() and shut.frame("isolation_valves")["fail_lps"].isna().all()


@pytest.mark.parametrize("barrier", ["a closed valve", "a check valve"])
def test_a_dry_part_is_null_beside_a_fed_one(barrier):
    sizes = {"diam_mm": 150, "roughness": 100}
    status = "cv" if barrier == "a check valve" else "open"
    pipes = layer(
        (line((0, 0), (100, 0)), {"id": "fed", **sizes}),
        (line((200, 0), (100, 0)), {"id": "barrier", "status": status, **sizes}),
        (line((200, 0), (300, 0)), {"id": "dry", **sizes}),
    )
    valves = layer((point(150, 0), {"closed": int(status == "open")}), (point(200, 0), {"pipe_id": "dry"}))
    junctions = layer(*((point(x, 0), {"elev_m": 0, "demand_lps": 1, "customers": 5}) for x in (100, 300)))
    network = from_frames(pipes, junctions, layer((point(0, 0), {"head_m": 50})), isolation_valves=valves)
    shut = segments(network)
    figures = pd.concat([assess(network, runs=4).pipes, shut.pipes["shut_lps"]], axis=1).set_index("id")
    figures = figures[["risk_m3y", "lost_m3", "cust_off", "imp_hyd", "lost_lps", "shut_lps"]]
    assert (figures.loc["fed"] > 0).all() and figures.loc["dry"].isna().all()
    of_dry = shut.tables["segments"].set_index("segment").loc[by_id(shut.pipes, "segment")["dry"]]
    assert of_dry[["inside_lps", "below_lps", "shut_lps", "cust_off"]].isna().all()
