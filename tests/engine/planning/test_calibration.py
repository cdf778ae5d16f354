"""Fitting the assumptions to a log of interruptions, against logs that were drawn from known values."""

import numpy as np
import pandas as pd
import pytest
from networks import layer, line, point, said
from scipy import stats

from mainstay.engine import InputError, calibrate, criticality, from_frames, write_csv
from mainstay.engine.report.summary import summary

YEARS = 20


@pytest.fixture(scope="module")
def streets():
    """Ten streets lead from a source to 100 customers each. Each breaks twice a year, and the last two are large."""
    ends = [(1000 * np.cos(place).item(), 1000 * np.sin(place).item()) for place in range(10)]
    pipes = layer(*(line((0, 0), end) for end in ends))
    pipes = pipes.assign(id=list("abcdefghij"), diam_mm=[100] * 8 + [350] * 2, break_rate=2)
    junctions = layer(*(point(*end) for end in ends)).assign(demand_lps=1, customers=100)
    return from_frames(pipes, junctions, layer(point(0, 0)))


@pytest.fixture(scope="module")
def log():
    """The repairs take 5 h, or 12 h on the large mains, with a spread of 0.6. One break in four needs no shut-off."""
    random = np.random.default_rng(1)
    count = 20 * YEARS
    pipe = random.choice(list("abcdefghij"), count)
    hours = np.where(pipe > "h", 12, 5) * random.lognormal(-0.18, 0.6, count) * (np.arange(count) % 4 > 0)
    date = pd.Timestamp("2000-01-01") + pd.to_timedelta(np.linspace(0, YEARS * 365.2 - 1, count), "D").round("min")
    return pd.DataFrame({"date": date, "hours": hours.round(2), "customers": 100, "pipe_id": pipe})


def test_the_fit_finds_the_values_of_the_log_and_its_file_gives_the_same_minutes(streets, log, tmp_path):
    result = calibrate(streets, log, preset=1)
    numbers = result.numbers
    small, large, largest = result.tables["hours_by_size"].itertuples()
    shut = log[log["hours"] > 0]
    means = shut.groupby(shut["pipe_id"] > "h")["hours"].mean()
    assert [small.hours, large.hours] == pytest.approx(means.tolist(), rel=0.02) and largest.hours == 24
    assert (numbers["SPREAD"], numbers["FITTED_SHUT_OFF_SHARE"]) == (pytest.approx(0.6, abs=0.05), 0.75)
    assert numbers["MINUTES_RECORDED"] == pytest.approx(log["hours"].sum() * 60 * 100 / 1000 / YEARS, rel=5e-3)
    modelled = result.tables["modelled"]
    assert modelled.loc["minutes", "chance_lo"] < numbers["MINUTES_RECORDED"] < modelled.loc["minutes", "chance_hi"]
    assert modelled.loc["customers", "modelled"] == pytest.approx(100)
    events = stats.poisson(15 * YEARS).ppf([0.05, 0.95]) / YEARS
    assert modelled.loc["events", ["chance_lo", "chance_hi"]].tolist() == pytest.approx(events, rel=0.02)

    write_csv(result.tables["assumptions"], tmp_path / "fitted.csv")
    again = criticality(streets, assumptions=str(tmp_path / "fitted.csv"))
    assert again.numbers["MINUTES_LOST"] == pytest.approx(numbers["MINUTES_MODELLED"])


def in_bands(log):
    names = ["< 2 hours", "2-4 hours", "4 to 8 hours", "8–16 h", "over 16 hours"]
    return log.assign(hours=pd.cut(log["hours"], [0, 2, 4, 8, 16, np.inf], labels=names).astype(str))


def with_timestamps(log):
    restored = log["date"] + pd.to_timedelta(log["hours"], "h")
    times = {"Water off": log["date"], "Water restored": restored}
    return pd.DataFrame({name: column.dt.strftime("%d/%m/%Y %H:%M") for name, column in times.items()})


def in_minutes(log):
    return pd.DataFrame({"DurationMinutes": log["hours"] * 60})


@pytest.mark.parametrize(("form", "within"), [(in_bands, 0.05), (with_timestamps, 0.003), (in_minutes, 1e-4)])
def test_bands_and_timestamps_give_what_the_hours_give(log, form, within):
    shut = log[log["hours"] > 0]
    spread, _, median = stats.lognorm.fit(shut["hours"], floc=0)
    numbers = calibrate(records=form(shut)).numbers
    assert (numbers["MEAN_HOURS"], numbers["SPREAD"]) == pytest.approx(
        (median * np.exp(spread**2 / 2), spread), rel=within
    )


def test_a_gap_is_explained_and_never_scaled_away(streets, log):
    as_logged, of_few = (calibrate(streets, log.assign(customers=count)) for count in (100, 10))
    assert of_few.numbers["MINUTES_MODELLED"] == as_logged.numbers["MINUTES_MODELLED"]
    assert "chance can explain the difference" in summary(as_logged)[1] and "do not agree" in summary(of_few)[1]
    assert summary(of_few)[2].startswith("We get 100 customers in one break, and the log has 10.")
    told = calibrate(streets, recorded_minutes=7, repair_h=5)
    assert (told.numbers["MINUTES_RECORDED"], told.numbers["MINUTES_MODELLED"]) == (7, pytest.approx(600, rel=2e-3))


def test_what_cannot_be_read_or_was_planned_is_left_out_and_said(log):
    clean = log[log["hours"] > 0].head(40)
    others = pd.DataFrame({"hours": ["a while", 99], "type": ["Burst", "Planned works"], "date": clean["date"][:2]})
    result = calibrate(records=pd.concat([clean, others], ignore_index=True))
    assert result.numbers["MEAN_HOURS"] == pytest.approx(calibrate(records=clean).numbers["MEAN_HOURS"])
    assert "'a while'" in said(result) and "1 record is of planned work" in said(result)


def test_a_log_that_says_too_little_is_refused(log):
    for records, complaint in (
        (log.head(4), "the fit needs 5"),
        (log.drop(columns="hours"), "no field with the hours"),
    ):
        with pytest.raises(InputError, match=complaint):
            calibrate(records=records)


def test_kitcheners_log_in_bands(data):
    numbers = calibrate(records=pd.read_csv(next(data.rglob("kitchener-interruptions.csv")))).numbers
    assert 4 < numbers["MEAN_HOURS"] < 8 and 0.3 < numbers["SPREAD"] < 0.6
