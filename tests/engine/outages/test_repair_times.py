"""Repair times by diameter, their spread and the share of shut-offs, against closed forms."""

import math

import pytest
from networks import TOWER, breaks_a_year, by_id, layer, line, model, point
from scipy import stats

from mainstay.engine import criticality, from_frames, renewal_plan, simulate

TOWER_H = 18
ONE_START = {"break_rate": 0.1, "start_hours": "6"}


def lognormal(mean, spread):
    return stats.lognorm(spread, scale=mean * math.exp(-(spread**2) / 2))


def lane(*diameters, **fields):
    """Each pipe of 1 km leads from the source to one customer who draws 1 l/s."""
    ends = [(1000 * math.cos(place), 1000 * math.sin(place)) for place in range(len(diameters))]
    pipes = layer(*(line((0, 0), end) for end in ends)).assign(diam_mm=diameters, break_rate=1, **fields)
    junctions = layer(*(point(*end) for end in ends)).assign(demand_lps=1, customers=1)
    return from_frames(pipes, junctions, layer(point(0, 0)))


@pytest.mark.parametrize(("mean", "spread"), [(8, 0.5), (16, 0.5), (24, 0.5), (12, 0.8)])
def test_a_town_loses_the_hours_by_which_the_repair_outlasts_its_tower(tmp_path, mean, spread):
    hours = lognormal(mean, spread)
    beyond = hours.expect(lambda length: length - TOWER_H, lb=TOWER_H)
    result = criticality(model(tmp_path, TOWER), repair_h=mean, repair_spread=spread, **ONE_START)
    main = result.pipes.set_index("id").loc["MAIN"]
    assert main["lost_m3"] == pytest.approx(36 * beyond, rel=0.01)
    assert main["cust_min"] == pytest.approx(0.5 * 60 * beyond * result.numbers["CUSTOMER_COUNT"], rel=0.01)
    assert main["cust_off"] == pytest.approx(hours.sf(TOWER_H) * result.numbers["CUSTOMER_COUNT"], rel=0.03)
    assert main["grace_h"] == pytest.approx(TOWER_H, abs=0.05)


def test_a_fixed_repair_of_the_same_mean_never_empties_the_tower(tmp_path):
    result = criticality(model(tmp_path, TOWER), repair_h=8, **ONE_START)
    assert by_id(result.pipes, "lost_m3")["MAIN"] == 0


@pytest.mark.parametrize(("mean", "spread"), [(2, 0.5), (4, 1.0)])
def test_the_spread_keeps_the_mean_and_decides_which_interruptions_are_long(mean, spread):
    numbers = criticality(lane(100), repair_h=mean, repair_spread=spread).numbers
    assert numbers["MINUTES_LOST"] == pytest.approx(60 * mean, rel=1e-3)
    assert numbers["MINUTES_LOST_LONG"] == pytest.approx(60 * lognormal(mean, spread).expect(lb=3), rel=2e-3)


def test_a_pipe_takes_the_hours_of_its_class_unless_it_has_its_own():
    network = lane(299, 300, 400, 401, 500, repair_h=[None, None, None, None, 2])
    lost = criticality(network, repair_by_size="0: 8, 300: 16, 401: 24").pipes["lost_m3"]
    assert lost.tolist() == pytest.approx([3.6 * hours for hours in (8, 16, 16, 24, 2)])


def test_a_break_without_a_shut_off_costs_a_repair_and_interrupts_nobody():
    every, some = (criticality(lane(100), shut_off_share=share) for share in (1, 0.4))
    for name in ("RISK", "MINUTES_LOST", "INTERRUPTIONS"):
        assert some.numbers[name] == pytest.approx(0.4 * every.numbers[name], rel=2e-3)
    assert breaks_a_year(some)[0] == pytest.approx(1)
    one_year = {"years": 1, "benefit_years": 1, "new_rate": 0, "budget": 1e9, "must_do": "P1"}
    plan = renewal_plan(lane(100, id="P1"), shut_off_share=0.4, water_value=1, repair_cost=1000, **one_year)
    assert plan.pipes["benefit"][0] == pytest.approx(1000 + 0.4 * 86.4, rel=1e-3)


def test_the_delivered_volume_follows_the_same_spread(tmp_path):
    settings = {"repair_h": 12, "repair_spread": 0.5, **ONE_START}
    risk = criticality(model(tmp_path, TOWER), **settings).numbers["RISK"]
    fdv = simulate(model(tmp_path, TOWER), failures=1, runs=2, warm_up_days=0, **settings).numbers["FDV"]
    assert (1 - fdv) * 36 * 8760 == pytest.approx(risk, rel=0.01)
