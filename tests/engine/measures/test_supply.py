"""NSR, hydraulic importance and risk, with the traps of EPANET."""

import dataclasses

import numpy as np
import plain_epanet
import pytest
from networks import by_id, inp, layer, model, point, said
from scipy.optimize import brentq

from mainstay.engine import (
    InputError,
    Progress,
    Settings,
    assess,
    example,
    from_frames,
    reachability,
    read_inp,
    supply_reliability,
)
from mainstay.engine.batches.runner import Runner, in_batches
from mainstay.engine.catalogue.scales import classes
from mainstay.engine.hydraulics import load_case, solver
from mainstay.engine.measures.study import Study
from mainstay.engine.network.epanet.toolkit import Node
from mainstay.engine.outages.steady import Sweep

TWO_MAINS = "[JUNCTIONS]|A 0 20|[RESERVOIRS]|R 40|[PIPES]|big R A 500 300 100 0 {status}|small R A 500 100 100"


def through_small(demand=20, head=40, low=0, high=28.12):
    """The share delivered through the small main alone: Hazen-Williams against the square-root law."""
    resistance = 10.667 * 500 / 100**1.852 / 0.1**4.871
    return brentq(lambda f: head - resistance * (f * demand / 1000) ** 1.852 - low - (high - low) * f**2, 0, 1)


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("name", ["Net1", "Net3", "CTown"])
def test_importance_is_within_1e_4_of_a_plain_cold_solve_for_every_link(data, name, shortcuts):
    path = data / f"networks/{name}.inp"
    assert plain_epanet.importance_errors(path, supply_reliability(path, shortcuts=shortcuts)).max() < 1e-4


@pytest.mark.parametrize("name", ["LTown", pytest.param("Net6", marks=pytest.mark.slow)])
def test_importance_is_relative_to_an_intact_network_that_starts_short(data, name):
    path = data / f"networks/{name}.inp"
    result = supply_reliability(path, hour=0)
    snapshot = plain_epanet.Snapshot(path, 0)
    has_demand = snapshot.delivery() > 0
    metres = (snapshot.head - snapshot.project.values("node", Node.ELEVATION)) * (0.3048 if name == "Net6" else 1)
    short = (has_demand & (metres < 28.12)).sum()
    assert result.numbers["SHORT_NODES"] == short > 10
    assert f"{short} demand junctions have too little pressure" in said(result)
    assert plain_epanet.importance_errors(path, result, most=150).max() < 1e-4


def test_a_pump_that_one_closure_stalls_does_not_spoil_the_next(data):
    """Each batch of closures starts cold, so only those before it in its own batch can spoil it."""
    settings, progress = Settings(shortcuts=False), Progress()
    study = Study.of(read_inp(data / "networks/Net6.inp"), settings, Runner(settings, progress), progress)
    case = study.hydraulics.case
    sweep = Sweep(study.graph, study.hydraulics, case, "the peak")
    link = study.network.links.id.tolist().index("LINK-2932")
    (batch,) = (units for units in in_batches(sweep.units, len(sweep.units) // 16) if link in units)
    (found,) = study.hydraulics.runner.map(sweep.job, [batch[batch <= link]], progress)
    delivered = case.delivery @ case.demand.clip(0)
    assert found["lost"][-1] / delivered == pytest.approx(1.5e-5, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "rate"), [("Net1", 20), ("Net3", 5), pytest.param("CTown", 0.2, marks=pytest.mark.slow)]
)
def test_nsr_and_nsr_m1_equal_their_definitions(data, name, rate):
    path = data / f"networks/{name}.inp"
    network = read_inp(path)
    result, snapshot = supply_reliability(network, hour=0, break_rate=rate), plain_epanet.Snapshot(path, 0)
    junctions = snapshot.junction
    snapshot.project.call("setdemandmodel", 0, 0.0, 0.1, 0.5)
    demand = snapshot.delivery()[junctions]
    snapshot = plain_epanet.Snapshot(path, 0)

    def nsr(closed):
        without = dataclasses.replace(network, links=network.links.changed(closed, p_up=0.0))
        return (
            reachability(without, break_rate=rate).junctions["reach"]
            * np.minimum(snapshot.delivery(closed)[junctions], demand)
        )[demand > 0] / demand[demand > 0]

    assert result.junctions["nsr"][demand > 0].tolist() == pytest.approx(nsr([]).tolist(), abs=1e-4)
    expected = np.mean([nsr([link]) for link in np.flatnonzero(network.present).tolist()], axis=0)
    assert result.junctions["nsr_m1"][demand > 0].tolist() == pytest.approx(expected, abs=1e-4)
    assert result.numbers["R_HS_M1"] == pytest.approx(expected.mean(), abs=1e-4)
    assert result.junctions["nsr"][demand == 0].isna().all()


@pytest.mark.parametrize("status", ["open", "cv"])
def test_a_closure_holds_also_for_a_check_valve_pipe(tmp_path, status):
    result = supply_reliability(model(tmp_path, TWO_MAINS.format(status=status)))
    assert by_id(result.pipes, "imp_hyd") == pytest.approx({"big": 1 - through_small(), "small": 0}, abs=1e-4)
    assert result.pipes["lost_lps"][0] == pytest.approx(20 * (1 - through_small()), abs=2e-3)


def test_pressures_are_metres_also_under_us_units(tmp_path):
    text = (
        f"[JUNCTIONS]|A 0 {20 / 0.0630901964}|[RESERVOIRS]|R {40 / 0.3048}|[PIPES]|big R A {500 / 0.3048} 12 "
        f"100|small R A {500 / 0.3048} {100 / 25.4} 100|[OPTIONS]|UNITS GPM"
    )
    assert supply_reliability(model(tmp_path, text)).pipes["imp_hyd"][0] == pytest.approx(1 - through_small(), abs=1e-4)


@pytest.mark.parametrize(("low", "high"), [(0, 39), (10, 20), (5, 33.12)])
def test_a_junction_has_its_own_pressure_limits(tmp_path, low, high):
    frames = dict(
        model(
            tmp_path, TWO_MAINS.format(status="") + "|[JUNCTIONS]|B 0 1|C 0 1|[PIPES]|b R B 9 300 100|c R C 9 300 100"
        ).frames
    )
    frames["junctions"].loc[0, ["p_min_m", "p_req_m"]] = low, high
    assert supply_reliability(frames).pipes["lost_lps"][0] == pytest.approx(
        20 * (1 - through_small(low=low, high=high)), abs=2e-3
    )


def test_a_node_that_is_cut_off_gets_exactly_nothing(tmp_path):
    result = supply_reliability(
        model(tmp_path, "[JUNCTIONS]|A 0 100|B -200 0.00001|[RESERVOIRS]|R 90|[PIPES]|1 R A 9 500 100|2 A B 9 100 100"),
        shortcuts=False,
    )
    assert result.pipes["lost_lps"].tolist() == pytest.approx([100.00001, 0.00001], rel=1e-9)


def test_inflows_are_no_consumers_and_emitters_no_delivery(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 3|B 0 1|W 0 -2|[RESERVOIRS]|R 60|[PIPES]|a R A 9 300 100|b R B 9 300 100|w B W 9 300 "
        "100|[EMITTERS]|B 5"
    )
    result = supply_reliability(model(tmp_path, text))
    assert by_id(result.pipes, "imp_hyd") == pytest.approx({"a": 0.75, "b": 0.25, "w": 0})
    assert np.isnan(by_id(result.junctions, "nsr")["W"])


def test_a_solve_that_fails_is_null_and_counted(tmp_path, monkeypatch):
    for name in ("NORMAL", "DAMPED", "LOOSE"):
        monkeypatch.setattr(solver, name, (1e-5, 1e-9, 2, 0, 2, 10))
    monkeypatch.setattr(load_case, "NORMAL", solver.NORMAL)
    monkeypatch.setattr(load_case, "_frozen", lambda network, *_: (network, 0))
    result = supply_reliability(model(tmp_path, TWO_MAINS.format(status="")), shortcuts=False)
    assert np.isnan(result.pipes["imp_hyd"][0])
    assert result.numbers["UNSOLVED"] == result.pipes["imp_hyd"].isna().sum() + result.equipment["imp_hyd"].isna().sum()
    assert "no solution" in said(result)


def test_a_solve_that_does_not_converge_is_tried_again(tmp_path, monkeypatch):
    for module in (solver, load_case):
        monkeypatch.setattr(module, "NORMAL", (1e-5, 1e-9, 1, 0, 2, 10))
    result = supply_reliability(model(tmp_path, TWO_MAINS.format(status="")), shortcuts=False)
    assert (result.numbers["UNSOLVED"], result.pipes["imp_hyd"][0]) == pytest.approx((0, 1 - through_small()), abs=1e-4)


def test_weighting_chooses_how_junctions_count(tmp_path):
    frames = dict(
        model(tmp_path, "[JUNCTIONS]|A 0 3|B 0 1|[RESERVOIRS]|R 60|[PIPES]|a R A 9 300 100|b R B 9 300 100").frames
    )
    frames["pipes"]["p_up"], frames["junctions"]["weight"] = [0.9, 0.5], [1, 9]
    assert [supply_reliability(frames, weighting=w).numbers["R_HS"] for w in range(3)] == pytest.approx(
        [0.7, 0.8, 0.54]
    )
    assert supply_reliability(frames).junctions["hours_out"].tolist() == pytest.approx([876, 4380])


def test_steady_risk_is_at_mean_demand_and_importance_at_the_peak(tmp_path):
    text = TWO_MAINS.format(status="").replace("A 0 20", "A 0 20 day") + "|[PATTERNS]|day 0.5 1.5"
    result = assess(model(tmp_path, text), break_rate=0.4, runs=8, consequence=1)
    hours_out = 8760 * (0.2 * 24) / (8760 + 0.2 * 24)
    assert (result.numbers["LOAD_HOUR"], result.pipes["imp_hyd"][0]) == pytest.approx(
        (1, 1 - through_small(30)), abs=1e-4
    )
    assert result.pipes["risk_m3y"].tolist() == pytest.approx(
        [hours_out * 3.6 * 20 * (1 - through_small()), 0], rel=1e-3
    )
    assert result.pipes["risk_rank"].tolist() == [1, 2]


def test_with_valves_a_break_shuts_its_whole_segment(tmp_path):
    path = inp(
        tmp_path,
        "[JUNCTIONS]|A 0 3|B 0 1|[RESERVOIRS]|R 60|[PIPES]|a R A 100 300 100|b A B 100 300 100|c R B 100 300 "
        "100|[COORDINATES]|R 0 0|A 100 0|B 0 100",
    )
    valves = layer(point(0.01, 0), point(0, 0.01), point(0.01, 99.99))
    assert by_id(supply_reliability(read_inp(path, isolation_valves=valves)).pipes, "imp_hyd") == pytest.approx(
        {"a": 0.75, "b": 0.75, "c": 0.25}
    )
    assert supply_reliability(path).pipes["imp_hyd"].tolist() == [0, 0, 0]


def test_an_island_does_not_stop_the_hydraulics(tmp_path):
    frames = dict(
        model(
            tmp_path,
            "[JUNCTIONS]|A 0 3|B 0 1|C 0 1|[RESERVOIRS]|R 60|[PIPES]|a R A 9 300 100|gap A B 9 300 100|c B C 9 300 100",
        ).frames
    )
    result = assess(from_frames(**{**frames, "pipes": frames["pipes"].drop(1)}), break_rate=0, runs=8, p_failure=0)
    assert (result.junctions["nsr"].tolist(), result.junctions["fdv"].tolist()) == ([1, 0, 0], pytest.approx([1, 0, 0]))
    assert [result.numbers[name] for name in ("R_HS", "R_HS_FED", "FDV", "FDV_FED")] == pytest.approx(
        [1 / 3, 1, 1 / 3, 1]
    )
    assert result.pipes["risk_m3y"].isna().tolist() == [False, True]
    assert "50% of the length" in said(result)


def test_missing_hydraulic_data_is_named():
    with pytest.raises(InputError, match="'elev_m'.*'head_m'"):
        supply_reliability(example("guzynin"))


def test_rounding_in_the_solver_neither_ranks_nor_colours_pipes(data):
    risk = assess(read_inp(data / "networks/LTown.inp"), runs=4, warm_up_days=0, consequence=1, failures=0).pipes[
        "risk_m3y"
    ]
    assert (risk == 0).mean() > 0.7 and classes("risk_m3y", [1e-11] * 9 + [1, 2])[-1].holds(1e-11)
