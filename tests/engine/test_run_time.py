"""The time left and the bar, on a clock that the test sets."""

import numpy as np
import pytest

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
    bar, news = run([(0, 0.9, 20, 20), (0.9, 0.91, 200, 200), (0.91, 1, 80, 80)])
    assert bar == pytest.approx(np.linspace(0, 1, 301), abs=0.01)
    assert news == {0: "Expected time: about 5 minutes more."}


@pytest.mark.parametrize("expected", [200, 1800])
def test_a_wrong_forecast_is_put_right_and_the_bar_never_turns_back(expected):
    bar, news = run([(0, 1, expected, 600)])
    assert (np.diff(bar) > 0).all() and np.abs(bar - np.linspace(0, 1, 601)).max() < 0.2
    assert 1 < len(news) < 5


def test_a_short_run_says_nothing():
    assert not run([(0, 0.5, 4, 4), (0.5, 1, 5, 5)])[1]


def test_an_assessment_tells_its_time_before_the_first_closure_and_a_cached_one_does_not(data, tmp_path, monkeypatch):
    monkeypatch.setattr(run_time, "_WORTH_SAYING", 0)
    network = read_inp(data / "networks/Net1.inp")
    first, second, bar = [], [], []
    assess(network, runs=20, cache=str(tmp_path), progress=Progress(bar.append, lambda note: first.append(note.text)))
    assess(network, runs=20, cache=str(tmp_path), progress=Progress(on_note=lambda note: second.append(note.text)))
    said = [next(place for place, text in enumerate(first) if words in text) for words in ("Expected", "closures at")]
    assert said[0] < said[1] and not any("Expected" in text for text in second)
    assert bar == sorted(bar) and bar[-1] == 1
