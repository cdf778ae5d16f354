"""The due year, the cost of waiting, the backlog, leakage and the risk classes, against closed forms."""

import math

import numpy as np
import pandas as pd
import pytest
from networks import said
from scipy import integrate
from test_outlook import star

from mainstay.engine import InputError, renewal_plan, write_report
from mainstay.engine.report.summary import summary

REPAIRS_ONLY = {"water_value": 0, "job_length_m": 0}


def mains(rates, **fields):
    """Mains of 100 m, which cost 30,000 each."""
    return star(pd.DataFrame({"length_m": 100, "diam_mm": 100, "break_rate": rates, **fields}))


@pytest.mark.parametrize("seed", range(4))
def test_the_due_year_is_that_of_shamir_and_howard(seed):
    random = np.random.default_rng(seed)
    rate, growth, a_break, price = random.uniform([0.05, 0.02, 2e3, 2e4], [4, 0.12, 2e4, 9e4], (40, 4)).T
    discount = random.uniform(0.02, 0.1)
    network = mains(rate, ageing=100 * np.expm1(growth), break_cost=a_break, renew_cost=price)
    result = renewal_plan(network, budget=0, discount=100 * discount, new_rate=0, start_year=2030, **REPAIRS_ONLY)
    best = np.log(np.log(1 + discount) * price / (a_break * rate * 0.1)) / growth
    expected = np.where(best > 200, np.nan, 2030 + np.ceil(best).clip(0))
    assert result.values["pipes"]["due_year"] == pytest.approx(expected, nan_ok=True)
    assert result.numbers["BACKLOG"] == pytest.approx(price[best <= 0].sum()) and 0 < (best <= 0).sum() < 40
    assert result.values["pipes"]["cost_break"] == pytest.approx(a_break)


def cost_if_renewed_in(year, rate, leakage=0.0):
    """All that a main of `mains` costs from now on, in today's money, by numerical integration."""
    interest = math.log(1.03)
    old = integrate.quad(lambda t: (500 * rate * 1.02**t + leakage) * math.exp(-interest * t), 0, year)[0]
    return old + (30_000 + 500 * 0.02 / interest) * math.exp(-interest * year)


@pytest.mark.parametrize(("rate", "leak_m3y"), [(3, 0), (1, 0), (1, 300), (0.5, 4000)])
def test_the_costs_of_waiting_and_of_being_early_are_differences_between_whole_lives(rate, leak_m3y):
    result = renewal_plan(mains([rate], leak_m3y=leak_m3y), years=1, leak_value=0.8, **REPAIRS_ONLY)
    costs = [cost_if_renewed_in(year, rate, 0.8 * leak_m3y) for year in range(60)]
    (job,) = result.tables["jobs"].itertuples()
    assert abs(job.due_year - 1 - np.argmin(costs)) <= 1
    assert result.numbers["WAIT_COST"] == pytest.approx(costs[5] - costs[0])
    assert result.numbers["EARLY_COST"] == pytest.approx(costs[0] - costs[job.due_year - 1], abs=1e-6)


def test_leakage_chooses_the_job_but_is_not_part_of_the_benefit():
    plain = renewal_plan(mains([0.5]), **REPAIRS_ONLY)
    result = renewal_plan(mains([0.6, 0.5], leak_m3y=[None, "2 000"]), budget=30_000, years=1, **REPAIRS_ONLY)
    assert (
        result.pipes["plan_year"].tolist() == [pd.NA, 1]
        and "leakage costs 1,000 a year" in result.tables["jobs"].reason[0]
    )
    assert result.numbers["BENEFIT"] == pytest.approx(plain.numbers["BENEFIT"])
    assert result.numbers["LEAK_SAVED"] == pytest.approx(sum(1000 / 1.03**year for year in range(30)))


@pytest.mark.parametrize(("years", "budget", "cleared"), [(5, 60_000, 2033), (2, 60_000, 2033), (1, 0, None)])
def test_the_backlog_is_cleared_when_the_budgets_have_paid_for_it(years, budget, cleared):
    network = mains([5] * 8 + [0.05] * 4, renew=["never"] + [""] * 11)
    result = renewal_plan(network, budget=budget, years=years, start_year=2030, **REPAIRS_ONLY)
    assert (result.numbers["BACKLOG"], result.numbers["BACKLOG_YEAR"]) == (240_000, cleared)
    assert summary(result)[0].startswith("800 m of the 1.2 km of mains is overdue") and "may not be renewed" in said(
        result
    )


@pytest.mark.parametrize("site_cost", [0, 1])
def test_only_due_waits_for_the_due_year_and_a_sound_network_is_told_so(site_cost):
    network = mains([5, 1.73, 0.1])
    result = renewal_plan(network, only_due=True, site_cost=site_cost, **REPAIRS_ONLY)
    assert result.pipes["plan_year"].tolist() == [1, 3, pd.NA] and result.pipes["due_year"][1] == 3
    assert result.numbers["EARLY_COST"] == 0 and "before they are due" not in said(result)
    sound = renewal_plan(mains([0.1, 0.1]), **REPAIRS_ONLY)
    assert summary(sound)[0] == "None of the 200 m of mains is overdue for renewal."
    assert "Waiting five years would save" in " ".join(summary(sound)) and "before they are due" in said(sound)
    idle = renewal_plan(mains([0.1, 0.1]), only_due=True, site_cost=site_cost, **REPAIRS_ONLY)
    assert "Nothing is renewed, because no job that fits the budget is due." in summary(idle)


def test_the_matrix_has_the_length_of_each_class_with_the_users_bounds(tmp_path):
    network = mains([0.01, 0.1, 0.1, 2], break_cost=[100, 2000, 2500, 9e4], length_m=[100, 200, 300, 400])
    result = renewal_plan(network, lof_bounds="0.05, 0.1, 0.5, 1", cof_bounds=[1000, 2000, 5000, 50000], **REPAIRS_ONLY)
    assert result.pipes[["lof", "cof", "risk_score"]].values.tolist() == [[1, 1, 1], [3, 3, 9], [3, 3, 9], [5, 5, 25]]
    cells = result.tables["matrix"].query("pipes > 0").values.tolist()
    assert cells == [[1, 1, 1, 100], [3, 3, 2, 500], [5, 5, 1, 400]] and len(result.tables["matrix"]) == 25
    write_report(result, tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "3: 2,000 to 5,000" in page and "3: 0.1 to 0.5" in page and "<b>0.5 km</b>" in page


@pytest.mark.parametrize("bounds", ["1, 2, 3", "4, 3, 2, 1", "1,000, 5,000", "a, b, c, d"])
def test_bounds_that_are_not_four_rising_numbers_are_refused(bounds):
    with pytest.raises(InputError, match="COF_BOUNDS is"):
        renewal_plan(mains([1]), cof_bounds=bounds)


def test_the_confidence_is_how_often_a_job_stays_when_the_plan_is_really_made_again():
    from scipy import stats

    rate = np.array([3, 1.2, 1, 0.9, 0.8, 0.2])
    low, high = (rate * stats.gamma.ppf(share, 4) / 4 for share in (0.05, 0.95))
    given = {"budget": 90_000, "years": 1, **REPAIRS_ONLY}
    jobs = renewal_plan(mains(rate, rate_lo=low, rate_hi=high), **given).tables["jobs"]
    # The mains cost the same, so the best plan for any rates takes the three highest.
    drawn = rate * np.random.default_rng(0).gamma(4, 1 / 4, (20_000, 6))
    stays = (drawn >= np.sort(drawn)[:, [-3]]).mean(axis=0)
    assert jobs["confidence"].tolist() == pytest.approx(stays[:3], abs=0.06) and stays[2] < 0.6 < 0.9 < stays[0]
    certain = renewal_plan(mains(rate, rate_lo=rate, rate_hi=rate, renew=[""] * 5 + ["must"]), **given)
    assert certain.tables["jobs"]["confidence"].tolist() == [1, 1, 1]
    assert "uncertain by a factor of 3" in said(renewal_plan(mains(rate), **given))


def test_the_costs_come_from_the_assumptions_file_unless_the_call_gives_them(tmp_path):
    path = tmp_path / "costs.csv"
    path.write_text("parameter;value\nBudget a year (money);50.000\nyears;1\nUNIT_COSTS;100: 250\nDISCOUNT;4,5 %\n")
    network = mains([1, 1, 1])
    result = renewal_plan(network, assumptions=path)
    assert (result.numbers["COST"], result.settings.discount) == (50_000, 4.5)
    assert renewal_plan(network, assumptions=path, unit_costs={100: 160}).numbers["COST"] == 48_000
    assert "sets it back" in said(renewal_plan(network, assumptions=path, budget=1_000_000))


@pytest.mark.parametrize("row", ['UNIT_COSTS,"100: 300, 600: 1,300"', "REPAIR_COST,5,000", "BUDGET,1,500,000"])
def test_a_price_whose_thousands_could_be_misread_is_refused(tmp_path, row):
    (tmp_path / "costs.csv").write_text(f"parameter,value,source\n{row}\n")
    with pytest.raises(InputError, match="row 2"):
        renewal_plan(mains([1]), assumptions=tmp_path / "costs.csv")
