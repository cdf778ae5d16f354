"""HRI and ORI against closed forms, and the shortcuts against the full calculation."""

import os
import subprocess
import sys
from importlib.util import find_spec
from itertools import combinations

import numpy as np
import pytest
from networks import model, said
from scipy import stats
from scipy.optimize import brentq

from mainstay.engine import InputError, overall_reliability, read_inp
from mainstay.engine.measures.gargano import measure as overall
from mainstay.engine.measures.gargano.conditions import likeliest_pairs
from mainstay.engine.measures.gargano.demand import REFERENCE_CURVE, daily_curves, draw_day, peak_coefficient


def test_generated_demands_have_the_asked_mean_and_variation():
    means = np.array([[2.0, 0.5, -1.0], [4.0, 0.1, -1.0]])
    draws = np.array([draw_day(means, 0.3, 1, day) for day in range(8000)])
    assert draws.mean(axis=0) == pytest.approx(means, rel=0.012)
    assert (draws.std(axis=0) / means)[:, :2] == pytest.approx(0.3, rel=0.04)
    assert abs(stats.skew(np.log(draws[:, 0, 0]))) < 0.08
    assert np.abs(np.corrcoef(draws[:, :, :2].reshape(-1, 4).T) - np.eye(4)).max() < 0.04


def test_the_daily_curve_keeps_the_mean_and_follows_equation_18():
    assert daily_curves(np.ones(1), np.array([5000.0]), 24)[:, 0] == pytest.approx(REFERENCE_CURVE)
    assert daily_curves(np.ones(1), np.array([20_000.0]), 48).max() == pytest.approx(2 * 4**-0.2)
    people = np.random.default_rng(1).uniform(20, 3000, 40)
    curves = daily_curves(people, people, 48)
    assert curves.mean(axis=0) == pytest.approx(1) and curves.min() > 0
    assert (curves @ people).max() / people.sum() <= peak_coefficient(people.sum()) * 1.0011


def two_mains(tmp_path, p=(0.9, 0.8)):
    frames = dict(
        model(tmp_path, "[JUNCTIONS]|A 0 12|[RESERVOIRS]|R 40|[PIPES]|1 R A 500 100 100|2 R A 500 100 100").frames
    )
    frames["pipes"]["p_up"] = p
    return frames


def hri_by_hand(mains):
    """With one interval a day, a day passes if its one log-normal demand is below a critical one."""
    resistance = 10.667 * 500 / 100**1.852 / 0.1**4.871
    critical = brentq(lambda d: 40 - resistance * (0.9 * d / mains / 1000) ** 1.852 - 28.12 * 0.81, 1, 99)
    sigma = np.sqrt(np.log(1.09))
    return stats.norm.cdf((np.log(critical / 12) + sigma**2 / 2) / sigma)


def test_hri_and_ori_have_their_closed_forms(tmp_path):
    result = overall_reliability(two_mains(tmp_path), days=1500, steps=1, hpi_network=0.9)
    junction = result.junctions.iloc[0]
    assert junction["hri"] == pytest.approx(hri_by_hand(2), abs=0.005)
    assert result.pipes["hri_net"].tolist() == pytest.approx([hri_by_hand(1)] * 2, abs=0.035)
    assert result.pipes["hri_net"][0] == result.pipes["hri_net"][1], "all conditions see the same days"
    assert junction["ori"] == pytest.approx(0.72 * junction["hri"] + 0.26 * result.pipes["hri_net"][0])
    assert junction["ori"] == pytest.approx(0.72 * hri_by_hand(2) + 0.26 * hri_by_hand(1), abs=3 * junction["ori_se"])
    assert [result.numbers[name] for name in ("A_TOTAL", "ORI_GAP", "ORI_NET")] == pytest.approx(
        [0.72, 0.02, junction["ori"]]
    )
    assert "left out" in said(result)
    assert result.tables["conditions"].groupby("condition")["chance"].first().to_dict() == pytest.approx(
        {"intact": 0.72, "1": 0.08, "2": 0.18}
    )


def test_double_failures_close_the_gap(tmp_path):
    single, double = (
        overall_reliability(two_mains(tmp_path), days=20, steps=2, double_failures=count).numbers for count in (0, 5)
    )
    assert (double["ORI_GAP"], double["ORI_NET"]) == pytest.approx((0, single["ORI_NET"]), abs=1e-12)


def test_the_likeliest_pairs_are_found():
    down = np.random.default_rng(3).uniform(0, 0.2, 9)
    chances = sorted(
        (np.where(np.isin(range(9), pair), down, 1 - down).prod() for pair in combinations(range(9), 2)), reverse=True
    )
    assert likeliest_pairs(down, 12)[1] == pytest.approx(chances[:12])


def test_a_tank_carries_its_level_through_the_day(tmp_path):
    network = model(tmp_path, "[JUNCTIONS]|A 0 10|[TANKS]|T 40 2 0 5 15|[PIPES]|t T A 10 300 100")
    result = overall_reliability(network, days=2, demand_cov=0, daily_curve=False)
    assert result.junctions["hpi"][0] == pytest.approx(np.pi * 15**2 / 4 * 2 / 864, abs=1e-4)


@pytest.mark.parametrize(("days_of_work", "sampled"), [(260, False), (40, True)])
def test_shortcuts_agree_with_the_full_calculation_within_their_error(data, monkeypatch, days_of_work, sampled):
    network, settings = (
        read_inp(data / "networks/Net1.inp"),
        {"days": 80, "steps": 12, "break_rate": 3, "required_pressure": 93, "hpi_node": 0.925, "hpi_network": 0.93},
    )
    full = overall_reliability(network, shortcuts=False, **settings)
    monkeypatch.setattr(overall, "WORK", days_of_work * 24 * 73)
    quick = overall_reliability(network, **settings)
    assert quick.pipes["hri_days"].sum() < full.pipes["hri_days"].sum() / 3
    assert quick.pipes["hri_net"].isna().any() == sampled
    assert full.junctions["hri"].between(0.05, 0.95).any()
    ours, exact = quick.junctions.dropna(subset="ori"), full.junctions.dropna(subset="ori")
    assert (np.abs(ours["ori"] - exact["ori"]) <= 2 * ours["ori_se"]).all()
    assert ours["ori"].tolist() == pytest.approx(exact["ori"].tolist(), abs=0.03)


def test_steps_must_divide_the_day(tmp_path):
    with pytest.raises(InputError, match="STEPS"):
        overall_reliability(two_mains(tmp_path), steps=7)


@pytest.mark.skipif(not find_spec("wntr"), reason="EPANET 2.2 comes with wntr")
@pytest.mark.slow
def test_epanet_2_2_does_not_stop_while_a_junction_without_pressure_draws_in_full():
    test = f"{__file__}::{test_hri_and_ori_have_their_closed_forms.__name__}"
    subprocess.run([sys.executable, "-m", "pytest", test], env={**os.environ, "MAINSTAY_EPANET": "2.2"}, check=True)
