"""The budget outlook, against a closed form and against the plan."""

import numpy as np
import pandas as pd
import pytest
from networks import said
from test_break_rates import register

from mainstay.engine import InputError, budget_outlook, failure_rates, from_frames, renewal_plan, write_report
from mainstay.engine.planning.renewal import sites
from mainstay.engine.report.summary import summary

COUNT, COST = 300, 30_000


def star(pipes):
    """Each pipe feeds one junction of its own, with 1 l/s and ten customers."""
    ends = np.arange(len(pipes))
    junctions = pd.DataFrame({"id": ends, "demand_lps": 1, "customers": 10})
    return from_frames(pipes.assign(from_node="R", to_node=ends), junctions, pd.DataFrame({"id": ["R"]}))


def identical(count=COUNT, **fields):
    return star(pd.DataFrame({"length_m": [100] * count, "diam_mm": 100, "break_rate": 0.4, "year": 1970, **fields}))


def breaks(a_year, growth=1.03):
    """By year, where that many pipes are renewed at the start of each."""
    t = np.arange(30)
    return 0.1 * ((COUNT - a_year * (t + 1)) * 0.4 * growth**t + a_year * 0.02 * (1.02 ** (t + 1) - 1) / 0.02)


def test_identical_pipes_follow_the_closed_form():
    result = budget_outlook(identical(ageing=3), budgets=[4 * COST, 9.5 * COST], start_year=2030, years=2)
    t = np.arange(30)
    for (_, by_year), a_year in zip(result.tables["outlook"].groupby("budget"), (0, 4, 9)):
        expected = breaks(a_year)
        assert by_year["year"].tolist() == list(range(2030, 2060))
        assert by_year["breaks"].tolist() == pytest.approx(expected)
        assert by_year["risk_m3y"].tolist() == pytest.approx(expected * 86.4, rel=2e-4)
        assert by_year["minutes"].tolist() == pytest.approx(expected * 1440 / COUNT, rel=2e-4)
        assert by_year["renewed_m"].tolist() == pytest.approx([100 * a_year] * 30)
        ages = (COUNT - a_year * (t + 1)) * (60 + t) + a_year * t * (t + 1) / 2
        assert by_year["mean_age"].tolist() == pytest.approx(ages / COUNT)
        cost = a_year * COST + expected * (5000 + 200 * 86.4)
        assert by_year["cost"].tolist() == pytest.approx(cost)
        assert by_year["cost_pv"].iloc[-1] == pytest.approx(cost @ 1.03**-t)
        assert by_year["breaks_lo"].isna().all() and "no lower and upper bounds" in said(result)
    fewest = next(a_year for a_year in range(10) if breaks(a_year)[-1] <= breaks(0)[0])
    assert fewest * COST <= result.numbers["STEADY_BUDGET"] <= fewest * COST * 1.01


@pytest.mark.parametrize("site_cost", [0, 20_000])
def test_its_first_years_are_the_plan_and_the_steady_budget_holds(site_cost, monkeypatch):
    monkeypatch.setattr(sites, "_SWEEPS", 100)
    monkeypatch.setattr(sites, "_EXACT_UP_TO", 0)
    pipes, *_ = register(4, 12)
    network = star(pipes.assign(break_rate=np.linspace(0.05, 0.6, 12)))
    given = {"years": 2, "site_cost": site_cost, "ageing": 1}
    result = budget_outlook(network, budgets="400000", **given)
    by_year = result.tables["outlook"].query("budget > 0")
    plan = renewal_plan(network, budget=400_000, **given).pipes
    assert by_year["spent"][:2].tolist() == pytest.approx(plan.groupby("plan_year")["plan_cost"].sum().tolist())
    assert by_year["renewed_m"][:2].tolist() == pytest.approx(plan.groupby("plan_year")["length_m"].sum().tolist())
    steady = result.numbers["STEADY_BUDGET"]
    ends = budget_outlook(network, budgets=[0.9 * steady, steady], **given).tables["outlook"].query("year == 30")
    assert (ends["breaks"] <= result.numbers["BREAKS_TODAY"]).tolist() == [False, False, True]


def test_the_band_holds_the_true_course_of_generated_registers():
    inside = []
    for seed in range(10):
        pipes, records, truth = register(seed, 150)
        fitted = failure_rates(pipes, records, test_years=0).pipes.assign(renew="never")
        by_year = budget_outlook(star(fitted), budgets="0").tables["outlook"]
        true = truth @ pipes["length_m"] / 1000 * np.exp(0.02 * np.arange(30))
        inside.append(((by_year["breaks_lo"] < true) & (true < by_year["breaks_hi"]))[[0, 29]])
        assert by_year["breaks_hi"][29] / by_year["breaks_lo"][29] < 3
    assert (np.mean(inside, axis=0) >= 0.8).all()


def test_no_budget_is_needed_without_ageing_and_none_will_do_for_what_is_excluded(tmp_path):
    steady = budget_outlook(identical(5), ageing=0, years=1)
    assert steady.numbers["STEADY_BUDGET"] == 0 and steady.tables["outlook"]["budget"].nunique() == 5
    hopeless = budget_outlook(identical(5, renew="never"), budgets=[1e6])
    assert hopeless.numbers["STEADY_BUDGET"] is None and "Only 0% of the budget" in said(hopeless)
    write_report(hopeless, tmp_path / "outlook.html")
    assert "No budget keeps the breaks of year 30" in (tmp_path / "outlook.html").read_text(encoding="utf-8")


def test_a_budget_that_cannot_pay_what_must_be_done_is_refused_only_if_the_user_gave_it():
    network = identical(5, renew=["must", "", "", "", ""])
    assert budget_outlook(network, years=1).tables["outlook"]["budget"].unique()[1] >= COST
    with pytest.raises(InputError, match="do not fit into 1 yearly budget of 20,000"):
        budget_outlook(network, years=1, budgets="20000")


@pytest.mark.parametrize("text", ["1,000,000", "250 000", "250.000", "1 million", "-5"])
def test_a_budget_that_could_be_misread_is_refused(text):
    with pytest.raises(InputError, match="BUDGETS is"):
        budget_outlook(identical(2), budgets=text)


def test_a_larger_budget_that_ends_worse_is_explained_and_is_better_over_all_the_years():
    result = budget_outlook(identical(30), budgets=[COST, 10 * COST], years=1, new_rate=0.1, ageing=4)
    by_budget = result.tables["outlook"].groupby("budget")["breaks"]
    assert by_budget.last()[10 * COST] > by_budget.last()[COST] and by_budget.sum().is_monotonic_decreasing
    assert "300,000 a year looks worse than 30,000. The larger budget renews" in " ".join(summary(result))


def test_a_range_of_the_steady_budget_that_says_nothing_is_not_printed():
    unsure = {"ageing": 1, "ageing_se": 9, "rate_lo": 0.2, "rate_hi": 0.7}
    result = budget_outlook(identical(5, **unsure, renew=["never", "", "", "", ""]), budgets="0", years=1)
    assert (result.numbers["STEADY_BUDGET_LO"], result.numbers["STEADY_BUDGET_HI"]) == (0, None)
    assert summary(result)[0].startswith("The break records are too few to tell") and "between" not in str(
        summary(result)
    )
