"""Jobs that can be built, and their evidence."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from networks import layer, line, point, said

from mainstay.engine import compare, renewal_plan, shut_off
from mainstay.engine.report.lists import ranked
from mainstay.engine.report.summary import summary


def street(rates, valves_at=(), **fields):
    """A straight main of pipes of 30 m. Each costs 9,000."""
    pipes = layer(*((line((30 * n, 0), (30 * n + 30, 0)), {"id": f"p{n}"}) for n in range(len(rates))))
    frames = {
        "pipes": pipes.assign(**{"diam_mm": 100, "break_rate": rates, **fields}),
        "reservoirs": layer(point(0, 0)),
    }
    return {**frames, "isolation_valves": layer(*(point(x, 0) for x in valves_at)) if valves_at else None}


def planned(result):
    return np.flatnonzero(result.pipes["plan_year"].notna()).tolist()


def test_a_job_goes_on_to_the_next_valves():
    rates = [0.05] * 3 + [2.5, 5, 5, 5, 5, 2.5] + [0.05] * 3
    given = {"budget": 55_000, "years": 1, "water_value": 0, "only_due": True, "ageing": 0, "discount": 5}
    assert planned(renewal_plan(street(rates), **given)) == [4, 5, 6, 7]
    assert planned(renewal_plan(street(rates, valves_at=(90, 270)), **given)) == [3, 4, 5, 6, 7, 8]


def test_a_short_bad_piece_is_no_job_unless_it_is_due_and_then_it_says_why_it_is_short():
    sound = renewal_plan(street([0.03, 0.03, 0.8, 0.03, 0.03]), water_value=0, budget=40_000, years=1)
    assert sound.tables["jobs"]["length_m"].min() > 50
    (job,) = renewal_plan(street([0.03, 0.03, 9, 0.03, 0.03]), water_value=0, only_due=True).tables["jobs"].itertuples()
    assert job.pipes == "p2" and "shorter than the minimum of 100 m, because renewing the pipes that it" in job.reason


def test_one_main_is_renewed_in_one_year_unless_the_budget_is_too_small():
    """By their merit alone, the two ends would come first, and each middle part a year later."""
    main = street([5] * 4 + [2] * 4 + [0.001] * 4 + [2.1] * 4 + [4] * 4)
    jobs = renewal_plan(main, budget=73_000, years=2, water_value=0).tables["jobs"]
    assert jobs[["plan_year", "length_m"]].round().values.tolist() == [[1, 240], [2, 240]]
    jobs = renewal_plan(street([5] * 8), budget=37_000, years=2, water_value=0).tables["jobs"]
    assert "Job 2 continues this main in year 2, because the two together cost more" in jobs.reason[0]


def test_a_pipe_too_narrow_for_a_main_is_not_planned():
    result = renewal_plan(street([5] * 5, diam_mm=[100] * 4 + [20]))
    assert planned(result) == [0, 1, 2, 3] and "narrower than 25 mm" in said(result)


@pytest.fixture(scope="module")
def layers(town):
    return {name: town[name] for name in ("pipes", "reservoirs", "tanks", "isolation_valves", "customers")}


GIVEN = {"budget": 250_000, "years": 2, "start_year": 2030, "total_demand": 45, "preset": 1, "backfeed_h": None}


@pytest.fixture(scope="module")
def plan(layers, town):
    return renewal_plan(layers, breaks=town["breaks"], **GIVEN)


def test_every_job_is_connected_and_has_a_reason_for_being_short_or_apart(plan):
    pipes = plan.pipes.dropna(subset=["plan_job"])
    ends = {job: {*own["from_node"], *own["to_node"]} for job, own in pipes.groupby("plan_job")}
    jobs = plan.tables["jobs"].set_index("plan_job")
    for number, own in pipes.groupby("plan_job"):
        job = jobs.loc[number]
        assert nx.is_connected(nx.Graph(zip(own["from_node"], own["to_node"])))
        assert (job.length_m < 100) == ("shorter than" in job.reason)
        apart = [other for other in ends if ends[other] & ends[number] and jobs.plan_year[other] != job.plan_year]
        assert all(f"Job {other} " in job.reason for other in apart)
    assert (jobs["length_m"] >= 100).mean() > 0.8


@pytest.mark.parametrize("site_cost", [0, pytest.param(10_000, marks=pytest.mark.slow)])
def test_the_order_of_the_rows_does_not_change_the_plan(layers, town, site_cost):
    def jobs(seed):
        def shuffled(frame):
            return frame.sample(frac=1, random_state=seed).reset_index(drop=True)

        frames = {name: shuffled(frame) for name, frame in layers.items()}
        result = renewal_plan(frames, breaks=shuffled(town["breaks"]), site_cost=site_cost, **GIVEN)
        return result.tables["jobs"][["plan_year", "pipes", "reason", "confidence"]].values.tolist()

    assert jobs(1) == jobs(2)


def test_equal_pipes_are_chosen_the_same_whatever_their_order():
    main = street([1] * 12)
    turned = {**main, "pipes": main["pipes"][::-1].reset_index(drop=True)}
    first, second = (
        renewal_plan(each, budget=37_000, years=1, water_value=0).tables["jobs"] for each in (main, turned)
    )
    assert first["pipes"].tolist() == second["pipes"].tolist() and len(first) == 1


def test_the_evidence_is_that_of_the_layers_and_of_the_shut_offs(plan, layers, town):
    pipes = town["pipes"].set_index("id")
    used = town["breaks"].drop(index=plan.tables["unmatched"]["record"] - 1)
    for job in plan.tables["jobs"][:3].itertuples():
        own = pipes.loc[job.pipes.split(", ")]
        dates = sorted(str(date)[:10] for date in used["date"][used["pipe_id"].isin(own.index)])
        assert (job.broke_on, job.n_breaks) == (", ".join(dates), len(dates)) and dates[-1] in job.reason
        assert job.age == round(np.average(2030 - own["year"], weights=own["length_m"]))
        assert job.material.startswith(own.groupby("material")["length_m"].sum().idxmax())
        assert job.diam_mm == own.groupby("diam_mm")["length_m"].sum().idxmax()
        alone = shut_off(layers, pipe=own.index[0], total_demand=45).numbers
        assert job.customers >= alone["CUSTOMERS_INSIDE"] + alone["CUSTOMERS_DOWNSTREAM"] > 0
    assert "In the back-test, the worst tenth" in summary(plan)[-1]


def test_the_ranked_list_has_whole_years_and_the_values_of_fields_with_other_names():
    main = street([1] * 4, Matériau="F", DIAMETER="DN100", install_year=[1971, None, 1971, 1971])
    main["pipes"] = main["pipes"].drop(columns="diam_mm").rename(columns={"Matériau": "MATERIAL"})
    row = ranked(renewal_plan(main), "pipes").to_csv(index=False).splitlines()[1]
    assert row.startswith("p0,F,100.0,1971,")


def two_mains(first, second, **fields):
    return street([first] * 4 + [0.001] * 4 + [second] * 4, **fields)


def changes(before, after, of_jobs=False):
    result = compare(*(plan.tables["jobs"] if of_jobs else plan.pipes for plan in (before, after)))
    return {(row.change, row.pipes[:2]): row for row in result.tables["changes"].itertuples()}


ONE_A_YEAR = {"budget": 37_000, "water_value": 0, "start_year": 2030}


@pytest.mark.parametrize("of_jobs", [False, True])
def test_compare_lists_the_jobs_that_moved_and_why(of_jobs):
    before, after = (renewal_plan(two_mains(3, rate), years=2, **ONE_A_YEAR) for rate in (2, 4))
    found = changes(before, after, of_jobs)
    assert {key: (row.year_from, row.year_to) for key, row in found.items()} == {
        ("moved", "p8"): (2031, 2030),
        ("moved", "p0"): (2030, 2031),
    }
    assert found["moved", "p8"].reason == "Its break rate went from 2 to 4 per km and year."
    assert "Other jobs now come before it" in found["moved", "p0"].reason and not changes(before, before, of_jobs)


def test_compare_lists_the_jobs_that_were_added_and_dropped_and_why():
    before = renewal_plan(two_mains(3, 2), years=1, **ONE_A_YEAR)
    larger = renewal_plan(two_mains(3, 2), years=1, **{**ONE_A_YEAR, "budget": 73_000})
    assert changes(before, larger)["added", "p8"].reason == "The yearly spending went from 36,000 to 72,000."
    later = renewal_plan(two_mains(0.01, 2), years=1, **{**ONE_A_YEAR, "start_year": 2031})
    found = changes(before, later)
    assert (
        "before the later plan starts" in found["dropped", "p0"].reason
        and "from 3 to 0.01" in found["dropped", "p0"].reason
    )
    assert found["added", "p8"].reason == "The earlier plan ended in 2030."
    assert pd.isna(found["added", "p8"].year_from) and found["added", "p8"].geometry.length == 120


def test_compare_takes_the_jobs_of_release_0_2_and_years_that_are_only_numbered():
    new = renewal_plan(two_mains(3, 2), years=2, **ONE_A_YEAR).tables["jobs"]
    old = new.loc[:, :"reason"].assign(plan_year=[2, 1])
    result = compare(old, new)
    assert result.numbers["JOBS_MOVED"] == 2 and "as if both started in the same year" in said(result)


def test_compare_sees_that_a_job_was_added_for_its_leakage():
    before, after = (
        renewal_plan(two_mains(3, 0.1, leak_m3y=[0] * 8 + [leak] * 4), years=1, **ONE_A_YEAR) for leak in (0, 9e3)
    )
    assert "due sooner than before, because its leakage" in changes(before, after)["added", "p8"].reason


def test_a_list_of_pipes_that_a_shapefile_has_cut_makes_no_change():
    jobs = renewal_plan(street([1] * 70), years=1).tables["jobs"]
    result = compare(jobs.assign(pipes=jobs["pipes"].str[:254]), jobs)
    assert result.tables["changes"].empty and "a shapefile cuts long texts" in said(result)


def test_an_overdue_main_does_not_wait_for_a_part_of_it_that_is_due_later():
    result = renewal_plan(street([9] * 8 + [1.73] * 4), only_due=True, water_value=0)
    assert result.pipes["due_year"].max() == 3
    assert result.tables["jobs"][["plan_year", "due_year", "length_m"]].values.tolist() == [[1, 1, pytest.approx(360)]]
