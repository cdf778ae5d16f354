"""Valves that fail to close, against the mean over every state of the valves."""

import dataclasses
from itertools import product

import enumeration
import numpy as np
import pytest
from networks import RandomGraph, inp, layer, point, said

from mainstay.engine import InputError, criticality, from_frames, prepare, read_inp, renewal_plan
from mainstay.engine.outages.stuck_valves import wider_shut_offs
from mainstay.engine.structure import valve_failure as valve_failure

# Two mains fill a tower. A cross link lies between them, so only stuck valves shut both.
TWIN_MAINS = (
    "[JUNCTIONS]|A 0 1|B 0 2|C 0 0|D 0 0|TOWN 0 10|[RESERVOIRS]|R 80|[TANKS]|T 50 3 0 4.5 10|[PIPES]|"
    "RA R A 900 200 130|RB R B 700 80 130|AB A B 100 100 130|AC A C 800 200 130|BC B C 600 80 130|IN D T 10 200 130|"
    "OUT T TOWN 10 200 130|[VALVES]|V C D 200 FCV 10|[TIMES]|DURATION 24|[COORDINATES]|R 0 0|A 100 100|B 100 -100|"
    "C 200 0|D 300 0|T 400 0|TOWN 500 0"
)
TWIN_VALVES = ((1, 1), (1, -1), (100, 50), (199, 1), (199, -1), (399, 0), (401, 0))


def states(sticking):
    """(which valves close, probability)."""
    for closes in product((True, False), repeat=len(sticking)):
        if chance := np.where(closes, 1 - sticking, sticking).prod():
            yield np.array(closes, bool), chance


def mean_over_states(network, sticking, measure):
    sure = network.valves.changed(p_close=np.nan)
    return sum(
        chance * measure(dataclasses.replace(network, valves=sure.take(closes))) for closes, chance in states(sticking)
    )


def with_own_chances(seed, most):
    graph = RandomGraph(seed, valves=True)
    random = np.random.default_rng(seed)
    graph.valves = sorted(graph.valves[i] for i in random.permutation(len(graph.valves))[:most])
    p_close = random.choice([np.nan, np.nan, 0.95, 0.6, 1, 0], len(graph.valves))
    frames = graph.frames()
    frames["isolation_valves"]["p_close"] = p_close
    return graph, frames, np.where(np.isnan(p_close), 0.2, 1 - p_close)


@pytest.mark.parametrize("seed", range(16))
def test_a_breaks_loss_is_the_mean_over_every_state_of_the_valves(seed):
    graph, frames, sticking = with_own_chances(seed, 8)
    result = criticality(frames, valve_failure=0.2)
    valves, links = graph.valves, np.arange(len(graph.ends))
    expected = np.zeros(len(links))
    for closes, chance in states(sticking):
        graph.valves = [valve for valve, does in zip(valves, closes) if does]
        intact = enumeration.supplied(graph, links >= 0)
        expected += [chance * graph.demand @ (intact & ~enumeration.supplied(graph, links != link)) for link in links]
    assert np.nan_to_num(graph.link_values(result, "lost_m3")) == pytest.approx(
        expected * 3.6 * np.where(graph.pump, 50, 24)
    )
    assert "sampled" not in said(result)
    steady = renewal_plan(frames, valve_failure=0.2, consequence=1, budget=0)
    assert steady.numbers["RISK_BEFORE"] == pytest.approx(result.numbers["RISK"])


@pytest.mark.parametrize("seed", range(6))
def test_so_are_the_minutes_of_customers_on_the_pipes(seed):
    graph, frames, _ = with_own_chances(seed, 0)
    graph.valves = [(link, side) for link in (1, 2) for side in (0, 1)] + [(3, 0)] * (seed % 2)
    frames = graph.frames()
    spots = [
        drawn.interpolate(share, normalized=True).wkt for drawn in frames["pipes"].geometry for share in (0.3, 0.8)
    ]
    customers = layer(*spots)

    def minutes(closes):
        valves = frames["isolation_valves"].assign(operable=closes)
        return criticality({**frames, "isolation_valves": valves, "customers": customers}).numbers["MINUTES_LOST"]

    frames["isolation_valves"]["p_close"] = [0.7, 0.8, 0.9, 1, 1][: len(graph.valves)]
    found = criticality({**frames, "customers": customers}).numbers["MINUTES_LOST"]
    sticking = 1 - frames["isolation_valves"].pop("p_close").to_numpy()
    assert found == pytest.approx(sum(chance * minutes(closes.astype(int)) for closes, chance in states(sticking)))


@pytest.fixture
def twin_mains(tmp_path):
    valves = layer(*(point(*xy) for xy in TWIN_VALVES)).assign(p_close=[0.8, 1, 0.7, 0.9, 1, 1, 1])
    return read_inp(inp(tmp_path, TWIN_MAINS), isolation_valves=valves)


def test_a_tower_drains_only_when_a_stuck_valve_shuts_both_of_its_mains(twin_mains, monkeypatch):
    def figures(network):
        result = criticality(network, start_hours="6")
        steady = renewal_plan(network, consequence=1, budget=0).numbers["RISK_BEFORE"]
        return np.array([result.numbers["RISK"], result.numbers["MINUTES_LOST"], steady])

    expected = mean_over_states(twin_mains, 1 - twin_mains.valves.p_close, figures)
    assert figures(twin_mains) == pytest.approx(expected, rel=1e-3)
    assert expected[0] > 1.3 * figures(dataclasses.replace(twin_mains, valves=twin_mains.valves.changed(p_close=1)))[0]
    monkeypatch.setattr(wider_shut_offs, "_FEW", 0)
    by_pairs = criticality(twin_mains, start_hours="6")
    assert by_pairs.numbers["RISK"] == pytest.approx(expected[0], rel=0.02) and "worst two" in said(by_pairs)


def test_a_sample_of_the_rare_outcomes_is_within_the_error_that_it_states(monkeypatch):
    errors = []
    for seed in range(12):
        network = RandomGraph(seed, 7, 10, valves=True).network()
        exact = criticality(network, valve_failure=0.15).numbers["RISK"]
        with monkeypatch.context() as patch:
            patch.setattr(valve_failure, "_WORK", 300)
            patch.setattr(valve_failure, "_WORK_A_START", 0)
            result = criticality(network, valve_failure=0.15)
        if stated := said(result).partition("standard error of up to ")[2].partition("%")[0]:
            errors.append((result.numbers["RISK"] / exact - 1) * 100 / float(stated))
    assert len(errors) > 5 and 0.1 < np.sqrt(np.mean(np.square(errors))) < 1.2


def test_p_close_is_checked_and_outlasts_the_preparing_of_the_layers():
    frames = RandomGraph(2, valves=True).frames()
    valves = frames["isolation_valves"]
    with pytest.raises(InputError, match="field 'p_close': 95 is not possible"):
        criticality({**frames, "isolation_valves": valves.assign(p_close=95)})
    doubtful = {**frames, "isolation_valves": valves.assign(p_close=0.1)}
    assert "probability that a valve does close" in said(criticality(doubtful))
    assert set(prepare(doubtful)["isolation_valves"]["p_close"]) == {0.1}
    assert "no effect" in said(criticality(from_frames(**{**frames, "isolation_valves": None}), valve_failure=0.1))
