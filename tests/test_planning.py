"""Break rates, the renewal plan, comparison and surfaces."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
import shapely
from networks import by_id, layer, line, point, said

from mainstay.engine import InputError, assess, compare, failure_rates, from_frames, reachability, renewal_plan, surface
from mainstay.engine.planning import optimiser


def test_rates_fitted_up_to_2012_catch_half_of_the_later_breaks_in_a_tenth_of_the_length(data):
    mains, breaks = (pd.read_csv(data / f"breaks/kitchener-{name}.csv") for name in ("mains", "breaks"))
    year = breaks["INCIDENT_DATE"].str[:4].astype(float)
    pipes = failure_rates(
        mains, breaks[year <= 2012], pipe_id_field="WATMAINID", from_year=1997, to_year=2012
    ).pipes.sort_values("break_rate", ascending=False)
    later = breaks[year.between(2013, 2017)].merge(mains, left_on="ASSETID", right_on="WATMAINID")
    later = later[~(later["INCIDENT_DATE"] < later["INSTALLATION_DATE"])]
    worst = pipes[pipes["Shape__Length"].cumsum() <= 0.1 * pipes["Shape__Length"].sum()]
    assert later["ASSETID"].isin(worst["WATMAINID"]).mean() >= 0.5


def register(seed, count=3000):
    random = np.random.default_rng(seed)
    pipes = pd.DataFrame(
        {
            "id": np.arange(count),
            "length_m": random.uniform(50, 500, count),
            "material": random.choice(["CI", "PVC"], count),
            "diam_mm": random.choice([100, 200], count),
            "year": random.integers(1940, 1999, count),
        }
    )
    own = random.gamma(2, 0.5, count) * np.where(pipes["material"] == "CI", 0.2, 0.05) * 100 / pipes["diam_mm"]
    rates = {year: own * np.exp(0.02 * (year - pipes["year"])) for year in range(2000, 2021)}
    breaks = [
        (pipe, f"{year}-06-01")
        for year in range(2000, 2020)
        for pipe in np.repeat(pipes["id"], random.poisson(rates[year] * pipes["length_m"] / 1000))
    ]
    return pipes, pd.DataFrame(breaks, columns=["pipe_id", "date"]), rates[2020]


def test_known_rates_are_recovered_and_their_intervals_hold():
    pipes, breaks, truth = register(1)
    result = failure_rates(pipes, breaks)
    fitted = result.pipes
    assert fitted["break_rate"].mean() == pytest.approx(truth.mean(), rel=0.06)
    assert truth.between(fitted["rate_lo"], fitted["rate_hi"]).mean() == pytest.approx(0.9, abs=0.025)
    assert result.numbers["FITTED_AGEING"] == pytest.approx(2, abs=0.3)
    assert result.numbers["PREDICTED_BREAKS"] == pytest.approx(result.numbers["OBSERVED_BREAKS"], rel=0.1)
    assert fitted["n_breaks"].sum() == len(breaks)


def test_the_back_test_does_not_see_the_years_that_it_is_scored_on():
    pipes, breaks, _ = register(2, 600)
    late = breaks["date"] >= "2015"
    moved = breaks.assign(pipe_id=breaks["pipe_id"].where(~late, 0))
    assert failure_rates(pipes, moved).numbers["PREDICTED_BREAKS"] == pytest.approx(
        failure_rates(pipes, breaks).numbers["PREDICTED_BREAKS"]
    )


def test_records_that_cannot_be_used_are_listed():
    pipes, breaks, _ = register(3, 200)
    pipes["year"] = pipes["year"].astype(object).where(pipes["id"] != 0, "2030-05-01")
    odd = pd.DataFrame({"pipe_id": ["nowhere", 1, 0], "date": ["2010-01-01", "some day", "2030-04-30"]})
    result = failure_rates(pipes, pd.concat([odd, breaks[breaks["pipe_id"] != 0]]))
    assert result.tables["unmatched"][["record", "reason"]].values.tolist() == [
        [1, "matches no pipe"],
        [2, "has no readable date"],
        [3, "predates its pipe"],
    ]
    assert (result.numbers["UNMATCHED"], result.numbers["PREDATING"]) == (2, 1)


def test_break_points_snap_to_their_pipes_and_the_rates_feed_an_analysis(town):
    by_place = failure_rates(town["pipes"], town["breaks"].drop(columns="pipe_id").to_crs(4326))
    assert (
        by_id(by_place.pipes[by_place.pipes["n_breaks"] > 0], "n_breaks")
        == town["breaks"]["pipe_id"].value_counts().to_dict()
    )
    pipes = reachability({**town, "pipes": by_place.pipes}).pipes
    assert pipes["avail"].tolist() == pytest.approx(
        (365 / (365 + pipes["break_rate"] * pipes["length_m"] / 1000)).tolist(), abs=1e-12
    )


def test_without_records_rates_come_by_diameter_or_by_material_with_ageing():
    pipes = pd.DataFrame(
        {
            "length_m": 100,
            "diam_mm": [200, 300, 300],
            "material": ["Cast iron", "hdpe", "wood"],
            "year": [1950, 1990, 1970],
        }
    )
    assert failure_rates(pipes).pipes["break_rate"].tolist() == pytest.approx([0.14, 0.09244, 0.09244], rel=2e-4)
    result = failure_rates(pipes, rate_source=1, rate_ageing=2, material_rates={"CI": 0.3, "PE": 0.01, "other": 0.1})
    assert result.pipes["break_rate"].tolist() == pytest.approx([0.3 * 1.02**20, 0.01 / 1.02**20, 0.1])
    assert "'wood'" in said(result)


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
    year, gap = optimiser.best_schedule(benefit, cost, must, 15, 30)
    assert value(year) < best <= value(year) * (1 + gap)


def test_what_must_be_done_and_cannot_be_paid_is_refused():
    with pytest.raises(InputError, match="do not fit"):
        renewal_plan(star(1)[0], budget=100, must_do="P0")


@pytest.mark.parametrize("valves", [False, True])
def test_on_the_town_the_plan_beats_both_simple_rules_when_assessed_again(town, valves):
    frames = {**town, "isolation_valves": town["isolation_valves"] if valves else None}
    result = renewal_plan(frames, budget=200_000, years=3, start_year=2030)
    planned = result.pipes.dropna(subset="plan_year")
    assert planned.groupby("plan_year")["plan_cost"].sum().max() <= 200_000
    assert set(planned["plan_year"]) == {2030, 2031, 2032}
    for _, job in planned.groupby("plan_job"):
        assert job["plan_year"].nunique() == 1 and shapely.union_all(job.buffer(0.1)).geom_type == "Polygon"
    assert (planned.groupby("plan_job")["length_m"].sum() >= 100).mean() > 0.8
    risk = {}
    for strategy, steps in result.tables["spending"].groupby("strategy"):
        renewed = town["pipes"].assign(
            break_rate=town["pipes"]["break_rate"].where(~town["pipes"]["id"].isin(steps["id"]), 0.02)
        )
        risk[strategy] = assess({**frames, "pipes": renewed}, runs=1, warm_up_days=0).numbers["RISK"]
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


def test_compare_pairs_by_id_or_else_by_place():
    before = layer((point(0, 0), {"id": "a", "nsr": 0.5}), (point(1, 0), {"id": "b", "nsr": 0.9}))
    after = layer(
        (point(1, 0), {"id": "b", "nsr": 0.8}),
        (point(2, 0), {"id": "c", "nsr": 1}),
        (point(0, 0), {"id": "a", "nsr": 0.75}),
    )
    for first, second in ((before, after), (before.drop(columns="id"), after)):
        result = compare(first, second)
        assert result.frame("features")["d_nsr"].tolist() == pytest.approx([-0.1, np.nan, 0.25], nan_ok=True)
        assert dict(result.numbers) == {"COMPARED": 2, "UNPAIRED": 1}


def test_a_surface_is_linear_between_junctions_stays_in_range_and_in_the_corridor():
    corners = [(0, 0), (100, 0), (100, 100), (0, 100)]
    pipes = layer(line(*corners, corners[0]))
    made = surface(
        layer(*((point(x, y), {"fdq": 0.4 + x * 0.006}) for x, y in corners), (point(50, 0), {})),
        "FDQ",
        pipes,
        corridor_m=10,
        cell_m=1,
    )
    rows, columns = np.nonzero(~np.isnan(made.values))
    x, y, found = made.transform[0] + columns + 0.5, made.transform[3] - rows - 0.5, made.values[rows, columns]
    assert 9.3 < shapely.distance(shapely.points(x, y), pipes.geometry[0]).max() <= 10
    assert (found.min(), found.max()) == (0.4, 1)
    inside = (x > 0) & (x < 100) & (y > 0) & (y < 100)
    assert found[inside] == pytest.approx(0.4 + x[inside] * 0.006)
    assert set(made.contours["level"]) == {0.5, 0.8, 0.9, 0.95, 0.99}
    assert made.contours[made.contours["level"] == 0.8].intersects(shapely.Point(200 / 3, 5).buffer(0.01)).any()
