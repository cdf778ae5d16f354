"""Sufficient supply, against enumeration."""

import enumeration
import numpy as np
import pytest
from networks import RandomGraph, model

from mainstay.engine import (
    sufficient_supply,
)
from mainstay.engine.structure import cuts, sufficiency


def supply_by_enumeration(graph):
    outcomes = [
        (up, chance, enumeration.served(graph, up, sources)) for up, sources, chance in enumeration.states(graph)
    ]
    of_demand_junctions = graph.demand > 0
    return sum(chance * supplied[of_demand_junctions].all() for _, chance, supplied in outcomes), sum(
        chance * supplied for _, chance, supplied in outcomes
    )


@pytest.mark.parametrize("by_search", [False, True])
@pytest.mark.parametrize(("seed", "valves"), [(seed, seed >= 16) for seed in range(24)])
def test_sufficient_supply_equals_enumeration(seed, valves, by_search, monkeypatch):
    monkeypatch.setattr(sufficiency, "MOST_UNITS", 0 if by_search else 20)
    graph = RandomGraph(seed, nodes=5, links=7, valves=valves)
    result, (overall, own) = sufficient_supply(graph.network()), supply_by_enumeration(graph)
    assert (result.numbers["PROBABILITY"], result.numbers["ERROR_BOUND"]) == pytest.approx((overall, 0), abs=1e-12)
    expected = np.where(graph.demand > 0, own, np.nan)[graph.junctions]
    assert result.junctions["p_supply"].tolist() == pytest.approx(expected, abs=1e-12, nan_ok=True)
    if overall:
        essential = [
            not enumeration.served(graph, np.arange(7) != link, graph.sources)[graph.demand > 0].all()
            for link in range(7)
        ]
        assert graph.link_values(result, "essential").tolist() == essential


@pytest.mark.parametrize("seed", range(8))
def test_the_bounds_of_a_search_cut_short_hold_the_exact_value_and_tighten(seed, monkeypatch):
    graph = RandomGraph(seed, nodes=5, links=7)
    monkeypatch.setattr(sufficiency, "MOST_UNITS", 0)
    (overall, own), gaps = supply_by_enumeration(graph), []
    for boxes in (0, 2, 8):
        left = iter(range(boxes))

        def check(_, left=left):
            if next(left, None) is None:
                raise cuts.OutOfTime

        monkeypatch.setattr(cuts.Deadline, "check", check)
        result = sufficient_supply(graph.network())
        numbers, junctions = result.numbers, result.junctions.assign(exact=own[graph.junctions]).dropna()
        assert numbers["PROBABILITY_LOWER"] - 1e-12 <= overall <= numbers["PROBABILITY_UPPER"] + 1e-12
        assert (
            (junctions["p_supply"] - 1e-12 <= junctions["exact"])
            & (junctions["exact"] <= junctions["p_sup_hi"] + 1e-12)
        ).all()
        gaps.append(numbers["ERROR_BOUND"])
    assert gaps == sorted(gaps, reverse=True)


def test_a_capacity_is_at_least_the_intact_flow(tmp_path):
    result = sufficient_supply(model(tmp_path, "[JUNCTIONS]|A 0 20|[RESERVOIRS]|R 80|[PIPES]|1 R A 50 100 100"))
    assert (result.pipes["capacity"][0], result.numbers["PROBABILITY"]) == pytest.approx((20, 1), abs=1e-3)
