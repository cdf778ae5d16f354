"""The warm-up begins beside the outages. That changes no result, and leaves no thread behind."""

import threading

import pytest
from networks import TOWER, model

from mainstay.engine import Cancelled, Progress, Settings, assess, simulate
from mainstay.engine.batches.runner import Runner
from mainstay.engine.measures.ostfeld import warm_up


@pytest.mark.parametrize("analysis", [assess, simulate])
def test_the_warm_up_runs_once_in_another_thread_and_gives_the_same_result(tmp_path, monkeypatch, analysis):
    network, brief = model(tmp_path, TOWER), {"runs": 20, "failures": 1, "quality_limit": 20}
    alone = analysis(network, workers=1, **brief)
    threads, run = [], warm_up._WarmUp.run
    monkeypatch.setattr(warm_up._WarmUp, "run", lambda *all: threads.append(threading.get_ident()) or run(*all))
    for _ in range(2):  # the second run finds it in the cache
        assert analysis(network, workers=2, cache=str(tmp_path / "cache"), **brief).junctions.equals(alone.junctions)
    assert len(threads) == 1 and threads != [threading.get_ident()]


def test_work_that_was_begun_for_other_inputs_is_not_used():
    with Runner(Settings(workers=2), Progress()) as runner:
        runner.begin("one", lambda progress: {"of": "one"})
        assert runner.once("other", lambda progress: {"of": "other"}, Progress()) == {"of": "other"}


def test_cancel_stops_work_that_was_begun():
    ended = threading.Event()

    def endless(progress):
        try:
            while not ended.wait(0.01):
                progress.check()
        finally:
            ended.set()

    with pytest.raises(Cancelled), Runner(Settings(workers=2), Progress()) as runner:
        runner.begin("endless", endless)
        runner.once("endless", endless, Progress(cancelled=lambda: True))
    assert ended.is_set()
