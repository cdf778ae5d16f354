"""Reachability and importance, against enumeration."""

import enumeration
import networkx as nx
import numpy as np
import pytest
from networks import RandomGraph, by_id, layer, line, model, point, said

from mainstay.engine import InputError, from_frames, reachability, read_inp
from mainstay.engine.structure.isolation import dominators
from mainstay.engine.structure.reachability import programme


@pytest.mark.parametrize(
    ("seed", "direction", "valves"),
    [(seed, seed // 4 % 3, False) for seed in range(36)] + [(seed, 0, True) for seed in range(36, 66)],
)
def test_reachability_and_both_importances_equal_enumeration(seed, direction, valves):
    graph = RandomGraph(seed, links=8 if valves else 9, valves=valves)
    result = reachability(graph.network(), direction=direction)
    reach, connectivity, birnbaum, by_connectivity = enumeration.reliability(graph, direction)
    assert result.junctions["reach"].tolist() == pytest.approx(reach[graph.junctions], abs=1e-12)
    assert result.numbers["CONNECTIVITY"] == pytest.approx(connectivity, abs=1e-12)
    assert result.numbers["MEAN_REACH"] == pytest.approx(reach @ graph.demand / graph.demand.sum(), abs=1e-12)
    assert graph.link_values(result, "imp_birn") == pytest.approx(birnbaum, abs=1e-12)
    assert graph.link_values(result, "imp_conn") == pytest.approx(by_connectivity, abs=1e-12)
    assert result.numbers["ERROR_BOUND"] == 0


@pytest.mark.parametrize("seed", range(8))
def test_k_terminal_and_all_terminal_equal_enumeration(seed):
    graph = RandomGraph(seed)
    result = reachability(graph.network(), terminals="N2, N4", all_nodes=True)
    states = list(enumeration.states(graph))
    assert result.numbers["K_TERMINAL"] == pytest.approx(
        sum(p * enumeration.supplied(graph, up, on)[[2, 4]].all() for up, on, p in states)
    )
    assert result.numbers["ALL_TERMINAL"] == pytest.approx(
        sum(p * enumeration.supplied(graph, up, [0], 1).all() for up, _, p in states)
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_certified_bound_holds_when_states_are_skipped(seed, monkeypatch):
    monkeypatch.setattr(programme, "EXACT_UP_TO", 0)
    monkeypatch.setattr(programme, "EPSILON", 1e-2)
    monkeypatch.setattr(programme, "LOOSEST", 1)
    graph = RandomGraph(seed, links=11)
    result, (reach, connectivity, _, _) = reachability(graph.network(), direction=1), enumeration.reliability(graph, 1)
    assert result.numbers["ERROR_BOUND"] > 0
    assert (np.abs(result.junctions["reach"] - reach[graph.junctions]) <= result.junctions["reach_err"]).all()
    assert abs(result.numbers["CONNECTIVITY"] - connectivity) <= result.numbers["ERROR_BOUND"]


def test_a_network_too_wide_is_sampled_and_says_so(monkeypatch):
    monkeypatch.setattr(programme, "WIDEST", 1)
    graph = RandomGraph(4)
    result, (reach, _, birnbaum, _) = reachability(graph.network(), direction=1), enumeration.reliability(graph, 1)
    assert "So it is sampled" in said(result)
    assert (np.abs(result.junctions["reach"] - reach[graph.junctions]) < 1.5 * result.junctions["reach_err"]).all()
    assert graph.link_values(result, "imp_birn") == pytest.approx(birnbaum, abs=0.02)


def ladder(rungs, p):
    pipes = [(line((i, side), (i + 1, side)), {"p_up": p}) for i in range(rungs) for side in (0, 1)]
    return from_frames(
        layer(
            *pipes,
            *((line((i, 0), (i, 1)), {"p_up": p}) for i in range(1, rungs + 1)),
            (line((-1, 0), (0, 0)), {"p_up": 1.0}),
        ),
        reservoirs=layer(point(-1, 0)),
    )


def test_a_link_that_never_fails_keeps_its_importance():
    result = reachability(ladder(40, 0.9999))
    assert result.numbers["ERROR_BOUND"] > 0
    assert result.pipes["imp_birn"].iloc[-1] == pytest.approx(result.numbers["MEAN_REACH"], abs=1e-7)


def one_pipe(**fields):
    return from_frames(layer((line((0, 0), (2000, 0)), fields)), reservoirs=layer(point(0, 0)))


def test_availability_is_mttf_over_mttf_plus_mttr():
    mttf = 365 / (0.5 * 2)
    assert reachability(one_pipe(break_rate=0.5, repair_h=48)).numbers["MEAN_REACH"] == pytest.approx(
        mttf / (mttf + 2), abs=1e-15
    )
    assert reachability(one_pipe(diam_mm=100), break_rate=0.5).numbers["MEAN_REACH"] == pytest.approx(
        mttf / (mttf + 1), abs=1e-15
    )
    assert reachability(one_pipe(break_rate=0.5, p_up=0.7)).numbers["MEAN_REACH"] == pytest.approx(0.7)


def test_a_mission_time_gives_the_probability_of_no_break():
    assert reachability(one_pipe(break_rate=0.5), mission_years=3).numbers["MEAN_REACH"] == pytest.approx(np.exp(-3))


def test_links_can_be_one_way_as_the_intact_network_flows(tmp_path):
    network = model(
        tmp_path,
        "[JUNCTIONS]|A 0 1|B 0 30|[RESERVOIRS]|R 80|[PIPES]|1 R A 100 300 100|2 R B 1000 100 100|3 B A 100 300 100",
    )
    p = dict(zip("123", reachability(network, break_rate=300).pipes["avail"]))
    reach = by_id(reachability(network, break_rate=300, direction=3).junctions, "reach")
    assert reach == pytest.approx({"A": p["1"], "B": 1 - (1 - p["2"]) * (1 - p["1"] * p["3"])})


def test_a_closed_pipe_is_absent_unless_a_control_opens_it_and_a_pump_that_is_off_counts(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 1|B 0 1|C 0 1|[RESERVOIRS]|R 80|[PIPES]|1 R A 9 99 99 0 closed|2 R B 9 99 99 0 "
        "closed|[PUMPS]|P R C POWER 1|[STATUS]|P closed|[CONTROLS]|LINK 2 OPEN AT TIME 5"
    )
    result = reachability(model(tmp_path, text), break_rate=0)
    assert by_id(result.junctions, "reach") == pytest.approx({"A": 0, "B": 1, "C": 0.9543})
    assert np.isnan(result.pipes["avail"][0])
    assert (result.numbers["CONNECTIVITY"], result.numbers["CONNECTIVITY_FED"]) == pytest.approx((0, 0.9543))


def test_tanks_need_not_be_sources(data):
    network = read_inp(data / "networks/Net1.inp")
    assert (
        reachability(network, tanks_are_sources=False).numbers["MEAN_REACH"]
        < 0.9543
        < reachability(network).numbers["MEAN_REACH"]
    )


def test_an_unknown_terminal_is_named():
    with pytest.raises(InputError, match="TERMINALS.*'nowhere'"):
        reachability(one_pipe(p_up=0.5), terminals="nowhere")


@pytest.mark.parametrize("seed", range(20))
def test_dominators_equal_those_of_networkx(seed):
    tails, heads = np.random.default_rng(seed).integers(40, size=(2, 75))
    tails[:2] = 0
    order, parent = dominators(40, tails, heads)
    expected = nx.immediate_dominators(nx.DiGraph(list(zip(tails.tolist(), heads.tolist()))), 0)
    assert {order[i]: order[parent[i]] for i in range(1, len(order))} == {
        node: above for node, above in expected.items() if node
    }
