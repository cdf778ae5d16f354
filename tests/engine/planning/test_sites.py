"""A plan that can be built: sites, jobs that are not glued, jobs that pay, and each pipe's own figures."""

from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from networks import by_id, layer, line, point, said

from mainstay.engine import InputError, from_frames, prepare, renewal_plan, write_report
from mainstay.engine.planning.renewal import sites

ENDS = [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5), (5, 6)]
QUICK = {"years": 2, "job_length_m": 0, "benefit_years": 10, "water_value": 0}


def street(**fields):
    """A loop with a tail. The only harm is the repairs."""
    start, end = zip(*ENDS)
    pipes = {"id": list("abcdefg"), "from_node": start, "to_node": end, "length_m": 100, "diam_mm": 100}
    junctions = pd.DataFrame({"id": range(1, 7), "demand_lps": 1})
    return from_frames(pd.DataFrame({**pipes, **fields}), junctions, pd.DataFrame({"id": [0]}))


def site_count(plan, year):
    return nx.number_connected_components(nx.Graph([ends for ends, own in zip(ENDS, plan) if own == year]))


@pytest.fixture(scope="module")
def every_plan():
    plans = np.array(list(product((-1, 0, 1), repeat=7)))
    return plans, np.array([[site_count(plan, year) for year in (0, 1)] for plan in plans])


@pytest.mark.parametrize("seed", range(16))
def test_the_plan_equals_exhaustive_search_with_sites_and_own_figures(seed, every_plan, monkeypatch):
    random = np.random.default_rng(seed)
    rate, ageing, a_break, cost = random.uniform([0.05, -2, 1e4, 1e4], [1, 8, 2e5, 5e4], (7, 4)).T
    site_cost, only_paying, must, is_searched = 20_000 * (seed % 4 > 0), seed % 2 == 0, seed % 3 == 0, seed >= 8
    monkeypatch.setattr(sites, "_EXACT_UP_TO", 1000 * (not is_searched))
    result = renewal_plan(
        street(break_rate=rate, ageing=ageing, break_cost=a_break, renew_cost=cost),
        budget=110_000,
        site_cost=site_cost,
        only_paying=only_paying,
        must_do="g" * must,
        **QUICK,
    )
    plans, counts = every_plan
    gains = [
        sum((rate * (1 + ageing / 100) ** t - 0.02 * 1.02 ** (t - year)) / 1.03**t for t in range(year, 10))
        for year in (0, 1)
    ]
    benefit = sum((plans == year) @ (gains[year] * 0.1 * a_break) for year in (0, 1))
    spent = np.column_stack([(plans == year) @ cost for year in (0, 1)]) + site_cost * counts
    allowed = (spent <= 110_000).all(axis=1) & ((plans[:, 6] >= 0) | (not must))
    best = np.where(allowed, benefit - only_paying * spent @ [1, 1 / 1.03], -np.inf).argmax()
    assert result.pipes["plan_year"].fillna(0).tolist() == (plans[best] + 1).tolist()
    found = [result.numbers[name] for name in ("BENEFIT", "COST", "SITES")]
    assert found == pytest.approx([benefit[best], spent[best].sum(), counts[best].sum()])
    assert result.pipes["plan_cost"].sum() == pytest.approx(spent[best].sum())


def test_with_a_site_cost_the_town_has_far_fewer_sites_and_each_year_keeps_its_budget(town):
    layers = {name: town[name] for name in ("pipes", "reservoirs", "isolation_valves")}
    network = from_frames(**layers, total_demand=45)
    loose, compact = (renewal_plan(network, years=2, site_cost=cost, time_budget=8) for cost in (0, 20_000))
    assert compact.numbers["SITES"] < loose.numbers["SITES"] / 2
    for _, year in compact.pipes.groupby("plan_year"):
        count = nx.number_connected_components(nx.Graph(zip(year["from_node"], year["to_node"])))
        laying = year["length_m"] @ np.interp(year["diam_mm"], (100, 150, 200, 300), (300, 380, 460, 650))
        assert year["plan_job"].nunique() == count and year["plan_cost"].sum() == pytest.approx(laying + count * 20_000)
        assert 0.95e6 < year["plan_cost"].sum() <= 1e6
    assert compact.numbers["BENEFIT"] * (1 + compact.numbers["GAP"]) > 0.9 * loose.numbers["BENEFIT"]


def bad_stub(trunk_m, trunk_rate):
    pipes = layer(
        (line((0, 0), (40, 0)), {"id": "bad", "diam_mm": 150, "break_rate": 3}),
        (line((40, 0), (40 + trunk_m, 0)), {"id": "trunk", "diam_mm": 300, "break_rate": trunk_rate}),
    )
    return from_frames(pipes, layer((point(40 + trunk_m, 0), {"demand_lps": 10})), layer(point(0, 0)))


@pytest.mark.parametrize(
    ("trunk_m", "rate", "joins"), [(1300, 0.02, False), (70, 0.03, False), (1300, 0.04, False), (70, 0.2, True)]
)
def test_a_job_takes_in_only_a_pipe_that_is_worth_it(trunk_m, rate, joins):
    jobs = by_id(renewal_plan(bad_stub(trunk_m, rate), only_due=True).pipes, "plan_job")
    assert jobs["bad"] == 1 and pd.notna(jobs["trunk"]) == joins


def test_only_paying_leaves_the_rest_unspent_and_the_report_says_so_in_the_users_words(tmp_path):
    result = renewal_plan(bad_stub(70, 0.03), only_paying=True, currency="<k$>", start_year=2031)
    (job,) = result.tables["jobs"].itertuples()
    assert (job.pipes, job.plan_year, job.plan_cost) == ("bad", 2031, pytest.approx(15_200))
    assert "break once in 8.3 years, and one break costs <k$>180,000. Undelivered water is 97.2% of that." in job.reason
    write_report(result, tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "&lt;k$&gt;4.98 million of the budget is left unspent" in page and "<k$>" not in page


def test_a_pipes_own_cost_is_that_of_all_its_pieces_also_once_prepared():
    pipes = layer((line((0, 0), (100, 0)), {"id": "a", "diam_mm": 100, "break_rate": 1, "Renew_Cost": "50,000.00"}))
    frames = {"pipes": pipes, "reservoirs": layer(point(0, 0)), "isolation_valves": layer(point(30, 0))}
    assert renewal_plan(frames).numbers["COST"] == renewal_plan(prepare(frames)).numbers["COST"] == 50_000
    assert "multiply it by the length" in said(renewal_plan({**frames, "pipes": pipes.assign(Renew_Cost=400)}))


def test_an_ageing_that_looks_like_a_fraction_is_pointed_out():
    assert "write 2" in said(renewal_plan(street(break_rate=1, ageing=0.02), years=1))


def test_what_must_be_done_has_to_fit_with_its_site():
    with pytest.raises(InputError, match="do not fit"):
        renewal_plan(street(break_rate=1), budget=35_000, site_cost=10_000, must_do="a")
