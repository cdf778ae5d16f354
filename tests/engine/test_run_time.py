"""The time left and the bar, on a clock that the test sets."""

import math
import re

import numpy as np
import pytest
from networks import said

from mainstay.engine import Progress, assess, read_inp
from mainstay.engine import run_time as run_time
from mainstay.engine.run_time import RunTimeEstimate


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def run(stages):
    """Each stage is its start, its end, the seconds expected and those taken. By second: the bar, and the news."""
    clock = Clock()
    found = RunTimeEstimate(clock)
    for start, end, expected, _ in stages:
        found.expect(start, end, expected)
    bar, news = [0.0], {0: found.news()}
    for start, end, _, taken in stages:
        for fraction in np.linspace(start, end, taken + 1)[1:]:
            clock.now += 1
            found.reach(fraction)
            bar.append(found.shown())
            news[clock.now] = found.news()
    return np.array(bar), {time: text for time, text in news.items() if text}


def test_the_bar_follows_time_however_the_steps_are_shared_out():
    bar, _ = run([(0, 0.9, 20, 20), (0.9, 0.91, 200, 200), (0.91, 1, 80, 80)])
    assert bar == pytest.approx(np.linspace(0, 1, 301), abs=0.01)


@pytest.mark.parametrize("expected", [200, 1800])
def test_a_wrong_forecast_is_put_right_and_the_bar_never_turns_back(expected):
    bar, _ = run([(0, 1, expected, 600)])
    assert (np.diff(bar) > 0).all() and np.abs(bar - np.linspace(0, 1, 601)).max() < 0.2


def seconds_in(note):
    """The fewest and the most seconds that an estimate names."""
    units = {"second": 1, "minute": 60, "hour": 3600}
    times = [float(number) * units[unit] for number, unit in re.findall(r"([\d.]+) (second|minute|hour)", note.text)]
    return times if len(times) == 2 else [*times, math.inf]


@pytest.mark.parametrize("error", [0.2, 1, 25])
def test_each_estimate_holds_the_true_time_however_wrong_the_expectations_are(error):
    _, news = run([(0, 0.3, 100 * error, 100), (0.3, 0.6, 200 * error, 200), (0.6, 1, 60 * error, 60)])
    assert news and min(news) >= 15  # the first stage has been timed for 15% of its work
    for time, note in news.items():
        fewest, most = seconds_in(note)
        assert fewest <= 360 - time <= most


def test_a_long_run_gives_a_range_and_seldom_repeats_it():
    _, news = run([(0, 1, 4200, 600)])
    assert news[90].text == "Expected time: between 4 minutes and 15 minutes more."
    assert np.diff(list(news)).min() >= 20 and len(news) <= 5


def test_a_short_run_says_nothing():
    assert not run([(0, 0.5, 4, 4), (0.5, 1, 5, 5)])[1]


def test_an_assessment_tells_its_time_and_its_bar_ends_full(data, monkeypatch):
    for limit in ("_WORTH_SAYING", "_TIMED_SECONDS"):
        monkeypatch.setattr(run_time, limit, 1e-9)
    notes, bar = [], []
    result = assess(read_inp(data / "networks/Net1.inp"), runs=200, progress=Progress(bar.append, notes.append))
    assert any(note.name.startswith("TIME_LEFT") for note in notes) and "Expected time" not in said(result)
    assert bar == sorted(bar) and bar[-1] == 1
