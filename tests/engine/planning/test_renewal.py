"""The renewal plan, against exhaustive search and the simple rules."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
import shapely

from mainstay.engine import InputError, criticality, from_frames, renewal_plan
from mainstay.engine.planning.renewal import optimiser


def star(seed, count=7):
    """Each pipe feeds one junction of its own."""
    random = np.random.default_rng(seed)
    length, rate, demand, weight = (
        random.uniform(50, 300, count),
        random.uniform(0, 1, count),
        random.uniform(0, 4, count),
        random.choice([1, 5], count),
    )
    pipes = pd.DataFrame(
        {
            "id": [f"P{i}" for i in range(count)],
            "from_node": "R",
            "to_node": range(count),
            "length_m": length,
            "diam_mm": 100,
            "break_rate": rate,
        }
    )
    return (
        from_frames(
            pipes,
            pd.DataFrame({"id": range(count), "demand_lps": demand, "weight": weight}),
            pd.DataFrame({"id": ["R"]}),
        ),
        length,
        rate,
        demand * weight,
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_equals_exhaustive_search(seed):
    network, length, rate, demand = star(seed)
    must, never = (0, 1) if seed % 2 else (None, None)
    flags = {"must_do": "P0", "excluded": "P1"} if seed % 2 else {}
    result = renewal_plan(network, budget=100_000, years=2, job_length_m=0, benefit_years=10, **flags)
    a_break = 200 * demand * 86.4 + 5000
    gains = [
        sum((rate * 1.02**t - 0.02 * 1.02 ** (t - year)) / 1.03**t for t in range(year, 10)) * length / 1000 * a_break
        for year in (0, 1)
    ]
    plans = [
        np.array(plan)
        for plan in product((-1, 0, 1), repeat=7)
        if must is None or (plan[must] >= 0 and plan[never] < 0)
    ]
    best = max(
        (plan for plan in plans if all(300 * length[plan == year].sum() <= 100_000 for year in (0, 1))),
        key=lambda plan: sum(gains[year][plan == year].sum() for year in (0, 1)),
    )
    assert result.pipes["plan_year"].fillna(0).tolist() == (best + 1).tolist()
    assert result.numbers["BENEFIT"] == pytest.approx(sum(gains[year][best == year].sum() for year in (0, 1)))
    assert result.numbers["GAP"] < 1e-6


def test_the_gap_is_a_true_bound_when_jobs_are_left_out_of_the_search(monkeypatch):
    random = np.random.default_rng(5)
    cost, benefit, must = random.uniform(1, 5, 30), random.uniform(1, 9, (30, 1)) * [1, 0.9], np.zeros(30, bool)

    def value(year):
        return benefit[year >= 0, year[year >= 0]].sum()

    best = value(optimiser.best_schedule(benefit, cost, must, 15, 30)[0])
    monkeypatch.setattr(optimiser, "_MOST_CHOICES", 12)
    year, gap, _ = optimiser.best_schedule(benefit, cost, must, 15, 30)
    assert value(year) < best <= value(year) * (1 + gap)


@pytest.mark.parametrize("seed", range(20))
def test_without_time_the_plan_is_greedy_and_its_gap_covers_the_best_of_all(seed):
    random = np.random.default_rng(seed)
    cost, benefit, must = random.uniform(1, 5, 6), random.uniform(-3, 9, (6, 3)), np.arange(6) < seed % 3
    plans = np.array(list(product((-1, 0, 1, 2), repeat=6)))
    allowed = (plans[:, must] >= 0).all(axis=1) & np.all([(plans == year) @ cost <= 5 for year in range(3)], axis=0)
    values = np.where(plans >= 0, benefit[np.arange(6), plans], 0).sum(axis=1)
    year, gap, timed_out = optimiser.best_schedule(benefit, cost, must, 5, 0)
    (ours,) = np.flatnonzero((plans == year).all(axis=1))
    assert timed_out and allowed[ours] and values[allowed].max() <= values[ours] + gap * abs(values[ours]) + 1e-9


def test_a_solver_that_finds_nothing_in_time_is_asked_once(monkeypatch):
    random, limits, milp = np.random.default_rng(0), [], optimiser.optimize.milp
    cost = random.uniform(1, 30, 4000)
    benefit = (cost * random.uniform(0.5, 3, 4000))[:, None] * 0.97 ** np.arange(5)
    monkeypatch.setattr(optimiser.optimize, "milp", lambda *a, **k: limits.append(k["options"]) or milp(*a, **k))
    monkeypatch.setattr(optimiser, "_GOOD_ENOUGH", 0)
    schedule = optimiser.best_schedule(benefit, cost, np.arange(4000) < 3, 300, 0.05)
    assert 0 < sum(options["time_limit"] for options in limits) <= 0.05
    assert (schedule.year[:3] >= 0).all() and 0 < schedule.gap < 0.01


def test_a_greedy_plan_says_so(monkeypatch):
    monkeypatch.setattr(optimiser, "_GOOD_ENOUGH", 0)
    result = renewal_plan(star(1, 3000)[0], budget=1e6, job_length_m=0, time_budget=0.001, consequence=1)
    assert any(note.warning and "TIME_BUDGET" in note.text for note in result.notes)
    assert result.numbers["BENEFIT"] > result.numbers["BENEFIT_MOST_BREAKS"] and 0 < result.numbers["GAP"] < 0.05


def test_what_must_be_done_and_cannot_be_paid_is_refused():
    with pytest.raises(InputError, match="do not fit"):
        renewal_plan(star(1)[0], budget=100, must_do="P0")


@pytest.mark.parametrize("valves", [pytest.param(False, marks=pytest.mark.slow), True])
def test_on_the_town_the_plan_beats_both_simple_rules_when_assessed_again(town, valves, tmp_path):
    same = {"start_hours": "6", "cache": str(tmp_path)}
    frames = {**town, "isolation_valves": town["isolation_valves"] if valves else None}
    result = renewal_plan(frames, budget=200_000, years=3, start_year=2030, **same)
    planned = result.pipes.dropna(subset="plan_year")
    assert planned.groupby("plan_year")["plan_cost"].sum().max() <= 200_000
    assert set(planned["plan_year"]) == {2030, 2031, 2032}
    for _, job in planned.groupby("plan_job"):
        assert job["plan_year"].nunique() == 1 and shapely.union_all(job.buffer(0.1)).geom_type == "Polygon"
    assert (planned.groupby("plan_job")["length_m"].sum() >= 100).mean() > 0.8
    jobs = result.tables["jobs"]
    assert jobs["plan_cost"].tolist() == pytest.approx(planned.groupby("plan_job")["plan_cost"].sum().tolist())
    assert jobs.length.tolist() == pytest.approx(jobs["length_m"].tolist(), abs=0.5)
    risk, minutes = {}, {}
    for strategy, steps in result.tables["spending"].groupby("strategy"):
        renewed = town["pipes"].assign(
            break_rate=town["pipes"]["break_rate"].where(~town["pipes"]["id"].isin(steps["id"]), 0.02)
        )
        again = criticality({**frames, "pipes": renewed}, **same).numbers
        risk[strategy], minutes[strategy] = again["RISK"], again["MINUTES_LOST"]
    assert minutes["this plan"] == pytest.approx(result.numbers["MINUTES_AFTER"])
    saved = (result.numbers["MINUTES_BEFORE"] - minutes["this plan"]) * again["CUSTOMER_COUNT"]
    assert jobs["save_min"].sum() == pytest.approx(saved)
    assert risk["this plan"] == pytest.approx(result.numbers["RISK_AFTER"])
    assert risk["this plan"] < min(risk["oldest first"], risk["most breaks first"])
    assert result.numbers["BENEFIT"] > max(result.numbers["BENEFIT_OLDEST"], result.numbers["BENEFIT_MOST_BREAKS"])


def test_a_young_bridge_with_much_behind_it_is_better_duplicated_than_renewed():
    pipes = pd.DataFrame(
        {
            "id": ["trunk", "lane"],
            "from_node": ["R", "A"],
            "to_node": ["A", "B"],
            "length_m": 1000,
            "diam_mm": 200,
            "break_rate": [0.03, 1],
        }
    )
    network = from_frames(pipes, pd.DataFrame({"id": ["A", "B"], "demand_lps": [50, 0.1]}), pd.DataFrame({"id": ["R"]}))
    assert renewal_plan(network).tables["duplicates"]["id"].tolist() == ["trunk"]
