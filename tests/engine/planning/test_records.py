"""Break records as they are exported: their span, retired mains, and ids that repeat."""

import numpy as np
import pandas as pd
import pytest
from networks import layer, line, point, said

from mainstay.engine import InputError, failure_rates

PIPES = pd.DataFrame(
    {"id": [f"p{i}" for i in range(100)], "length_m": 1000, "diam_mm": 150, "year": 1950 + np.arange(100) % 40}
)


def records(years=range(2018, 2023), *more):
    """Twenty a year on 100 km, so 0.2 per km and year."""
    dates = [f"{year}-{month % 12 + 1:02}-15" for year in years for month in range(20)] + list(more)
    return pd.DataFrame({"pipe_id": [f"p{7 * i % 100}" for i in range(len(dates))], "date": dates})


def mean_rate(breaks, pipes=PIPES, **settings):
    return failure_rates(pipes, breaks, **settings).pipes["break_rate"].mean()


@pytest.mark.parametrize("stray", ["2102-01-09", "2042-06-01", "2025-03-01", "2023-11-20", "2023", "2001-03-01"])
def test_a_stray_date_is_named_and_changes_nothing(stray):
    result = failure_rates(PIPES, records(range(2018, 2023), stray))
    assert result.pipes["break_rate"].mean() == mean_rate(records()) == pytest.approx(0.2, rel=0.01)
    assert result.tables["unmatched"][["record", "date"]].values.tolist() == [[101, stray]]
    assert f"no. 101 (date '{stray}')" in said(result)


def test_a_register_that_was_exported_in_january():
    result = failure_rates(PIPES, records(range(2018, 2023), "2023-01-09"))
    assert result.pipes["break_rate"].mean() == pytest.approx(0.2, rel=0.005) and result.numbers["MATCHED"] == 101
    assert any(note.warning and "to 2023-01-09" in note.text for note in result.notes)
    assert mean_rate(records(range(2018, 2023), "2023-01-09"), to_year=2023) == result.pipes["break_rate"].mean()


@pytest.mark.parametrize("seed", range(6))
def test_part_years_count_by_their_seasons(seed):
    """Half of the breaks fall in the first two months, so by the calendar a part year would mislead."""
    rng = np.random.default_rng(seed)
    day = np.tile(np.append(rng.integers(0, 59, 400), rng.integers(59, 365, 400)), 5)
    date = pd.to_datetime(np.repeat(np.arange(2015, 2020), 800).astype(str)) + pd.to_timedelta(day, "D")
    start, end = (pd.Timestamp(f"{year}-01-01") + pd.Timedelta(days=rng.integers(30, 330)) for year in (2015, 2019))
    breaks = pd.DataFrame({"pipe_id": rng.choice(PIPES["id"], 4000), "date": date})[(date >= start) & (date <= end)]
    assert mean_rate(breaks, PIPES.drop(columns="year")) == pytest.approx(8, rel=0.005)


@pytest.mark.parametrize("day", ["-01-01", "-06-15", ""])
def test_years_that_were_typed_as_one_day_count_in_full(day):
    breaks = records(range(2020, 2022))
    assert mean_rate(breaks.assign(date=breaks["date"].str[:4] + day)) == pytest.approx(0.2, rel=0.01)


def test_years_that_are_missing_from_the_middle_do_not_count():
    breaks = records([2010, 2011, 2012, 2018, 2019])
    assert mean_rate(breaks, PIPES.drop(columns="year")) == pytest.approx(0.2, rel=0.01)
    assert "no break in 2013, 2014, 2015, 2016 and 2017" in said(failure_rates(PIPES, breaks))


def test_a_hole_that_spares_every_calendar_year_does_not_count():
    date = pd.Series(pd.date_range("2012-01-01", "2021-12-31", freq="3D"))
    breaks = pd.DataFrame({"pipe_id": PIPES["id"][np.arange(len(date)) % 100].values, "date": date})
    holed = breaks[~date.between("2016-04-01", "2017-09-30")]
    assert mean_rate(holed) == pytest.approx(365.25 / 3 / 100, rel=0.02)
    assert "long gap in 2016 and 2017" in said(failure_rates(PIPES, holed))


def test_what_cannot_be_told_from_chance_or_from_the_truth_has_a_warning():
    sparse = records(range(2012, 2022))[::10]
    late = pd.DataFrame({"pipe_id": ["p1"], "date": ["2025-06-01"]})
    assert "The last break is in 2025, which is 3." in said(failure_rates(PIPES, pd.concat([sparse, late])))
    bare = records(range(2018, 2023), *["2023"] * 8).assign(date=lambda table: table["date"].str[:4])
    assert "2023 has only 8 breaks, although about 20 are usual" in said(failure_rates(PIPES, bare))
    by_year = records().assign(date=lambda table: table["date"].str[:4] + "-06-15")
    assert "100 of the 200 breaks have the same pipe and date as another" in said(
        failure_rates(PIPES, pd.concat([by_year] * 2))
    )
    loaded = records(range(2018, 2023), *["2015-01-01"] * 60)
    assert "any usual day: 60 on '2015-01-01'" in said(failure_rates(PIPES, loaded))
    laid = records().rename(columns={"date": "event_date"}).assign(year=1990 + np.arange(100) % 9)
    assert "dated by the field 'year', and not by 'event_date'" in said(failure_rates(PIPES, laid))


def test_the_years_that_the_user_sets_hold_with_a_warning():
    result = failure_rates(PIPES.drop(columns="year"), records(), from_year=2013)
    assert result.numbers["MATCHED"] == 100 and "Because of FROM_YEAR or TO_YEAR, those years count" in said(result)
    assert "from the start of 2013 to the end of 2022" in said(result)


@pytest.mark.parametrize("a_year", [1, 3, 30])
def test_chance_alone_seldom_makes_a_stray_or_a_missing_year(a_year):
    rng = np.random.default_rng(a_year)
    alarms = 0
    for _ in range(20):
        date = pd.Timestamp("2000-01-01") + pd.to_timedelta(rng.integers(0, 7305, 20 * a_year), "D")
        breaks = pd.DataFrame({"pipe_id": rng.choice(PIPES["id"][:5], len(date)), "date": date})
        result = failure_rates(PIPES[:5], breaks, test_years=0)
        alarms += result.numbers["MATCHED"] < len(date) or "not count" in said(result)
    assert alarms <= 1


def test_one_typo_leaves_the_example_towns_breaks_as_they_were(town):
    def expected(breaks):
        pipes = failure_rates(town["pipes"], breaks).pipes
        return (pipes["break_rate"] * pipes["length_m"]).sum() / 1000

    typo = pd.concat([town["breaks"], town["breaks"][:1].assign(date="2042-03-01")])
    assert expected(typo) == expected(town["breaks"]) == pytest.approx(16.3, abs=0.05)


@pytest.mark.parametrize("counted", ["milliseconds", "serials"])
def test_dates_that_are_counted_give_the_result_of_those_that_are_typed(counted):
    breaks = records(range(2018, 2023), "2023-01-09")
    since_1970 = (pd.to_datetime(breaks["date"]) - pd.Timestamp("1970-01-01")).dt.days.astype("int64")
    dates = since_1970 * 86_400_000 if counted == "milliseconds" else since_1970 + 25_569
    assert mean_rate(breaks.assign(date=dates)) == mean_rate(breaks)


def mains(y, **fields):
    return [(line((0, 100 * i + y), (1000, 100 * i + y)), {"diam_mm": 150, **fields}) for i in range(10)]


def yearly_points(years):
    return layer(*((point(500, 100 * i + 1), {"date": f"{year}-06-15"}) for year in years for i in range(10)))


def test_abandoned_mains_neither_take_nor_dilute_the_breaks():
    pipes = layer(*mains(0, year=1970, status="Active"), *mains(1.5, year=1920, status="Abandoned"))
    result = failure_rates(pipes, yearly_points(range(2013, 2023)))
    assert result.pipes["break_rate"].tolist() == pytest.approx([1] * 10 + [np.nan] * 10, rel=0.02, nan_ok=True)
    assert "10 features are not in service" in said(result) and "100 breaks lie nearest to a pipe" in said(result)
    assert failure_rates(pipes).pipes["break_rate"].isna().tolist() == [False] * 10 + [True] * 10


def test_a_retired_main_informs_the_fit_for_its_years_in_service():
    """The old mains break once a year until 2017, and those that replace them never."""
    old = mains(1.5, year=1950, retired="2018-01-01", material="CI")
    new = mains(0.9, year="2018-01-01", material="PE")
    others = [(line((2000, 0), (2100, 0)), {"diam_mm": 150, "year": 1950, "material": "CI"})]
    result = failure_rates(layer(*old, *new, *others), yearly_points(range(2008, 2018)), to_year=2019)
    assert result.pipes["n_breaks"].tolist() == [10] * 10 + [0] * 11 and result.numbers["PREDATING"] == 0
    rate = result.pipes["break_rate"]
    assert rate[:10].isna().all() and rate[10:20].max() < 0.3 and rate[20] == pytest.approx(1, rel=0.15)


@pytest.mark.parametrize(
    ("laid", "broke"),
    [("", "-03-10"), ("-01-01", "-03-10"), ("-06-01", "-09-10"), ("-0{}-01", "-0{}-20"), ("-0{}-11", "")],
)
def test_the_break_for_which_a_pipe_was_laid_is_not_charged_to_it(laid, broke):
    """Each of nine new pipes took the place of one that had just broken. Its date has no day, or a stand-in for one."""
    new = pd.DataFrame({"id": list("abcdefghi"), "length_m": 100, "diam_mm": 150, "material": "PE"})
    new["year"] = [f"{2018 + i % 3}{laid.format(i + 1)}" for i in range(9)]
    last_breaks = pd.DataFrame(
        {"pipe_id": new["id"], "date": [f"{2018 + i % 3}{broke.format(i + 1)}" for i in range(9)]}
    )
    pipes = pd.concat([PIPES.assign(material="CI"), new])
    result = failure_rates(pipes, pd.concat([records(), last_breaks]))
    assert result.pipes["break_rate"].tolist() == failure_rates(pipes, records()).pipes["break_rate"].tolist()
    assert result.numbers["PREDATING"] == 9 and "may be the old pipe's" in said(result)


def test_the_year_of_laying_counts_neither_its_breaks_nor_its_time():
    """Twenty breaks a year on 100 km that were laid in the first of the five years."""
    result = failure_rates(PIPES.assign(year=2018), records())
    assert result.numbers["MATCHED"] == 80 and result.pipes["break_rate"].mean() == pytest.approx(0.2, rel=0.01)


def test_a_break_counts_from_a_month_after_a_true_day_of_laying():
    result = failure_rates(PIPES.assign(year="2018-02-10"), records())
    assert set(result.tables["unmatched"]["date"]) == {"2018-01-15", "2018-02-15"}


def test_a_break_of_a_retired_main_without_a_date_is_listed():
    pipes = PIPES.assign(status=["abandoned"] + ["active"] * 99)
    assert failure_rates(pipes, records()).tables["unmatched"]["reason"].tolist() == [
        "is on a pipe that is not in service"
    ]


def test_features_of_one_id_share_its_breaks_by_length_and_get_the_rate_of_the_whole():
    rng = np.random.default_rng(1)
    breaks = records(range(2000, 2020)).assign(pipe_id=lambda table: PIPES["id"][rng.geometric(0.1, 400) % 100].values)
    whole = failure_rates(PIPES, breaks).pipes
    split = failure_rates(pd.concat([PIPES.assign(length_m=250), PIPES.assign(length_m=750)]), breaks).pipes
    for field in ("break_rate", "rate_hi"):
        assert split[field].tolist() == pytest.approx(2 * whole[field].tolist(), rel=1e-3)
    short, long = split["n_breaks"].to_numpy(float).reshape(2, -1)
    assert (short + long).tolist() == whole["n_breaks"].tolist() and np.abs(short - (short + long) / 4).max() <= 0.5


def test_features_of_one_id_share_its_breaks_by_place():
    pipes = layer(*((line((x, 0), (x + 100, 0)), {"id": "A"}) for x in (0, 100, 200)))
    breaks = layer(*((point(x, 40), {"pipe_id": "a", "date": 2000 + i}) for i, x in enumerate([150] * 2 + [250] * 5)))
    assert failure_rates(pipes, breaks).pipes["n_breaks"].tolist() == [0, 2, 5]


def test_the_pipes_id_is_the_field_that_the_breaks_name():
    pipes = PIPES.assign(MAIN_NO=[f"{i:04}" for i in range(100)], id=range(1000, 1100))
    breaks = records()
    numbers = breaks.assign(pipe_id=breaks["pipe_id"].str[1:].astype(float))
    assert failure_rates(pipes, numbers).pipes["n_breaks"].tolist() == [1] * 100


def test_a_refusal_says_whether_the_pipes_or_the_dates_fail():
    with pytest.raises(InputError, match=r"matches no pipe: no. 1 \(pipe 'W-p0'\).*such as 'p0'") as by_pipe:
        failure_rates(PIPES, records().assign(pipe_id=lambda table: "W-" + table["pipe_id"]))
    with pytest.raises(InputError, match=r"no readable date: no. 1 \(date '15/01/18'\).*BREAK_DATE") as by_date:
        failure_rates(PIPES, records().assign(date="15/01/18"))
    assert "date" not in str(by_pipe.value).lower() and "pipe" not in str(by_date.value).lower()


def test_the_fit_refuses_a_bad_year_and_a_rate_by_diameter_needs_none():
    pipes = PIPES.assign(year="old")
    with pytest.raises(InputError, match="feature 'p0', field 'year'"):
        failure_rates(pipes, records())
    assert mean_rate(None, pipes.drop(columns="length_m")) == mean_rate(None)
