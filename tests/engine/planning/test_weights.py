"""Customers' weights, and the worth of a second main, against closed forms."""

import numpy as np
import pandas as pd
import pytest
from networks import TOWER, by_id, layer, line, model, point, said

from mainstay.engine import from_frames, renewal_plan, supply_reliability
from mainstay.engine.network.demand import nearest

# A year's benefit then is the weighted m³ that a pipe's breaks lose, as each pipe breaks once in that year.
ONE_YEAR = {"years": 1, "benefit_years": 1, "water_value": 1, "repair_cost": 0, "new_rate": 0, "budget": 1e9}


def street(weight, hydraulic=False, junction_weight=None, valves=None):
    """Three homes draw 4 l/s at TOWN. A hospital lies at the end of a branch, whose junction has no demand."""
    sized = {"break_rate": 1, "diam_mm": 200, **({"roughness": 120} if hydraulic else {})}
    return from_frames(
        layer(
            (line((0, 0), (1000, 0)), {"id": "main", **sized}), (line((1000, 0), (2000, 0)), {"id": "branch", **sized})
        ),
        layer(
            (point(1000, 0), {"id": "TOWN", "demand_lps": 4, "elev_m": 0}),
            (point(2000, 0), {"id": "END", "demand_lps": 0, "elev_m": 0, "weight": junction_weight}),
        ),
        layer((point(0, 0), {"head_m": 60} if hydraulic else {})),
        isolation_valves=valves,
        customers=weight
        and layer(
            (point(990, 5), {"id": "homes", "customers": 3}), (point(1990, 5), {"id": "hospital", "weight": weight})
        ),
    )


def benefits(network, **changes):
    return by_id(renewal_plan(network, job_length_m=0, must_do="main, branch", **ONE_YEAR, **changes).pipes, "benefit")


@pytest.mark.parametrize("consequence", [0, 1])
@pytest.mark.parametrize("hydraulic", [False, True])
@pytest.mark.parametrize(("weight", "main", "branch"), [(1000, 1003, 1000), (1, 4, 1), (0.5, 3.5, 0.5)])
def test_a_weight_counts_where_the_junction_has_no_demand(weight, main, branch, hydraulic, consequence):
    """The hospital is one of four customers, so it is taken to draw 1 l/s."""
    found = benefits(street(weight, hydraulic), consequence=consequence)
    assert found == pytest.approx({"main": main * 86.4, "branch": branch * 86.4}, abs=1e-6)


def test_it_counts_in_the_wider_shut_off_of_a_stuck_valve():
    valves = layer((point(1001, 0), {"id": "V", "p_close": 0.75}))
    before_the_valve = 0.001 * 1003
    behind_it = 0.999 * (1000 + 0.25 * 3)
    assert benefits(street(1000, valves=valves))["branch"] == pytest.approx((before_the_valve + behind_it) * 86.4)


def test_a_weight_that_cannot_count_is_reported():
    assert "a weight but no demand ('END')" in said(renewal_plan(street(None, junction_weight=50)))
    assert "('END'). It has no NSR" in said(supply_reliability(street(1000, hydraulic=True), weighting=2))
    assert "weight" not in said(renewal_plan(street(1)))


def test_the_nearest_junction_is_found_along_the_shortest_of_parallel_pipes():
    pipes = {
        "from_node": ["X", "X", "A", "X", "R"],
        "to_node": ["A", "A", "X", "B", "X"],
        "length_m": [60, 60, 70, 100, 5],
    }
    network = from_frames(pd.DataFrame(pipes), pd.DataFrame({"id": ["X", "A", "B"]}), pd.DataFrame({"id": ["R"]}))
    ids = network.nodes.id
    assert ids[nearest(network, np.isin(ids, ["A", "B"]))[ids == "X"]].tolist() == ["A"]


def test_a_second_main_is_worth_what_the_only_main_to_a_tank_loses(tmp_path):
    """The tower holds 18 h, so a break loses 216 m³. A new main would break as often as this one."""
    result = renewal_plan(model(tmp_path, TOWER), **{**ONE_YEAR, "break_rate": 0.1, "new_rate": 0.1})
    assert by_id(result.tables["duplicates"], "duplicate")["MAIN"] == pytest.approx(5 * 0.1 * 216, rel=1e-3)
