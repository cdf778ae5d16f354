"""Break rates, from records and without."""

import numpy as np
import pandas as pd
import pytest
from networks import by_id, said

from mainstay.engine import failure_rates, reachability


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


def test_the_fair_rival_is_the_pipes_with_the_most_past_breaks_per_km(data):
    mains, breaks = (pd.read_csv(data / f"breaks/kitchener-{name}.csv") for name in ("mains", "breaks"))
    result = failure_rates(mains, breaks, pipe_id_field="WATMAINID")
    own = breaks.merge(mains, left_on="ASSETID", right_on="WATMAINID").query("~(INCIDENT_DATE < INSTALLATION_DATE)")
    is_later = own["INCIDENT_DATE"] >= "2013"
    length = mains.set_index("WATMAINID")["Shape__Length"]
    worst_first = length[(own.loc[~is_later, "ASSETID"].value_counts() / length).sort_values(ascending=False).index]
    tenth = worst_first.index[worst_first.cumsum() <= 0.1 * length.sum()]
    caught = own.loc[is_later, "ASSETID"].isin(tenth).mean()
    assert result.numbers["CAUGHT_10_PAST"] == pytest.approx(caught, abs=0.005)
    assert result.numbers["CAUGHT_10_OLDEST"] < caught < result.numbers["CAUGHT_10"] and "6% too few" in said(result)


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
    assert ((fitted["ageing"] - 2).abs() < 3 * fitted["ageing_se"]).all() and fitted["ageing_se"].max() < 0.3
    assert result.numbers["PREDICTED_BREAKS"] == pytest.approx(result.numbers["OBSERVED_BREAKS"], rel=0.1)
    assert fitted["n_breaks"].sum() == len(breaks)


def test_the_back_test_does_not_see_the_years_that_it_is_scored_on():
    pipes, breaks, _ = register(2, 600)
    late = breaks["date"] >= "2015"
    moved = breaks.assign(pipe_id=breaks["pipe_id"].where(~late, 0))
    assert failure_rates(pipes, moved).numbers["PREDICTED_BREAKS"] == pytest.approx(
        failure_rates(pipes, breaks).numbers["PREDICTED_BREAKS"]
    )


def test_a_ranking_that_is_no_better_than_chance_has_a_warning():
    pipes, breaks, _ = register(2, 600)
    assert "than chance" not in said(failure_rates(pipes, breaks))
    anywhere = np.random.default_rng(1).choice(pipes["id"], len(breaks), p=pipes["length_m"] / pipes["length_m"].sum())
    assert "than chance" in said(failure_rates(pipes, breaks.assign(pipe_id=anywhere)))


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


def test_the_survey_gives_rates_by_material_and_one_for_transmission_mains():
    materials = ["Cast iron", "asbestos cement", "STEEL", "dip", "uPVC", "wood", "CI"]
    result = failure_rates(
        pd.DataFrame({"length_m": 100, "diam_mm": [300] * 6 + [400], "material": materials}), rate_source=2
    )
    assert result.pipes["break_rate"].tolist() == [0.178, 0.064, 0.057, 0.032, 0.018, 0.069, 0.014]
    assert "Barfuss" in said(result) and "'wood'" in said(result) and result.pipes["ageing"].isna().all()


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
