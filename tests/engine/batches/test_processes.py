"""Worker processes: they give the results of threads, are reused, and never outlive their run or their parent."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import psutil
import pytest
from jobs_for_tests import Sleeper

from mainstay.engine import (
    Cancelled,
    MainstayError,
    Progress,
    Settings,
    assess,
    criticality,
    overall_reliability,
    read_inp,
)
from mainstay.engine.batches import local, memory, processes
from mainstay.engine.batches.runner import Runner


@pytest.fixture(autouse=True)
def eager(monkeypatch):
    monkeypatch.setattr(local, "WORTH_PROCESSES", 0)


@pytest.fixture(scope="module", autouse=True)
def no_process_is_left():
    yield
    processes.end_idle()


def ready():
    """Leave one process idle, so that the next job uses it from its first batch."""
    process = processes.take_idle() or processes.WorkerProcess()
    process.is_ready(wait=True)
    process.put_back()


def pids_of(job, count=8, progress=None, workers=2):
    progress = progress or Progress()
    results = list(Runner(Settings(workers=workers), progress).map(job, list(np.arange(count)[:, None]), progress))
    assert [int(result["number"][0]) for result in results] == list(range(count))
    return {int(result["pid"]) for result in results} - {os.getpid()}


def is_alive(pid):
    try:
        return "zombie" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def test_the_results_do_not_depend_on_the_number_or_the_kind_of_workers(data, monkeypatch):
    network, brief = read_inp(data / "networks/Net3.inp"), {"runs": 40, "start_hours": "6", "warm_up_days": 1}
    ready()
    sent, run = [], processes.WorkerProcess.run
    monkeypatch.setattr(processes.WorkerProcess, "run", lambda *all: sent.append(all[2]) or run(*all))
    alone, in_processes = (assess(network, preset=1, workers=count, **brief) for count in (1, 2))
    monkeypatch.setattr(local, "WORTH_PROCESSES", np.inf)
    in_threads = assess(network, preset=1, workers=3, **brief)
    assert len(set(sent)) >= 3  # jobs
    for other in (in_processes, in_threads):
        assert other.pipes.equals(alone.pipes) and other.junctions.equals(alone.junctions)


def test_backfeed_and_random_demands_run_in_a_process_too(data, monkeypatch):
    kinds, run = set(), processes.WorkerProcess.run
    monkeypatch.setattr(
        processes.WorkerProcess, "run", lambda *all: kinds.add(type(pickle.loads(all[1])).__name__) or run(*all)
    )
    ready()
    backfeed = partial(criticality, data / "networks/UKStyle.inp", preset=1, start_hours="6")
    demands = partial(overall_reliability, data / "networks/Net1.inp", days=5, steps=4)
    for analysis in (backfeed, demands):
        assert analysis(workers=2).junctions.equals(analysis(workers=1).junctions)
    assert {"BackfeedJob", "RandomDays"} <= kinds


def test_a_process_is_reused_and_a_short_run_starts_none(monkeypatch):
    ready()
    first = pids_of(Sleeper())
    assert len(first) == 1 and pids_of(Sleeper()) == first
    processes.end_idle()
    monkeypatch.setattr(local, "WORTH_PROCESSES", 60)
    assert not pids_of(Sleeper()) and not multiprocessing.active_children()


@pytest.mark.parametrize(("megabytes", "fit"), [(150, 0), (250, 1)])
def test_only_the_processes_that_fit_in_memory_are_used_and_the_user_is_told_once(monkeypatch, megabytes, fit):
    processes.end_idle()
    ready()
    monkeypatch.setattr(memory, "installed_memory", lambda: megabytes * 2**20)
    notes = []
    assert len(pids_of(Sleeper(), 16, Progress(on_note=notes.append), workers=4)) == fit
    assert len(multiprocessing.active_children()) == 1
    assert [note.name for note in notes] == ["FEWER_PROCESSES"]


def test_a_larger_job_leaves_room_for_fewer_processes(monkeypatch):
    assert memory.installed_memory() == psutil.virtual_memory().total
    monkeypatch.setattr(memory, "installed_memory", lambda: 16 * 2**30)
    of_net6, of_bwsn2 = (memory.processes_that_fit(megabytes * 2**20) for megabytes in (55, 763))
    assert of_net6 >= 16 and of_bwsn2 == 2


def test_a_process_that_dies_costs_only_its_batch(tmp_path):
    ready()
    notes = []
    job = Sleeper(log=tmp_path / "log", dies_unless=tmp_path / "has died")
    assert pids_of(job, progress=Progress(on_note=notes.append))
    assert len((tmp_path / "log").read_text().split()) == 8 + 1
    assert [note.name for note in notes] == ["PROCESS_DIED"]


def test_a_batch_that_kills_two_processes_stops_the_run(tmp_path):
    ready()
    with pytest.raises(MainstayError, match="Two worker processes stopped"):
        pids_of(Sleeper(dies_unless=tmp_path / "no folder/never"))


def test_cancel_ends_a_process_amid_its_batch_and_removes_its_files(tmp_path):
    ready()
    log = tmp_path / "log"
    folder = Path(processes._idle[-1]._folder.name)
    has_begun = Progress(cancelled=lambda: log.exists() and len(set(log.read_text().split())) == 2)
    with pytest.raises(Cancelled):
        pids_of(Sleeper(seconds=600, log=log), progress=has_begun)
    (pid,) = set(map(int, log.read_text().split())) - {os.getpid()}
    assert not is_alive(pid) and not folder.exists()


@pytest.mark.parametrize("python", ["missing", "broken"])
def test_without_an_interpreter_the_threads_do_the_work_and_the_user_is_told(tmp_path, monkeypatch, python):
    processes.end_idle()
    found = processes.interpreter
    missing = (str(tmp_path / "qgis"), str(tmp_path))
    monkeypatch.setattr(
        processes, "interpreter", lambda: found(*missing) if python == "missing" else Path("/bin/false")
    )
    notes = []
    assert not pids_of(Sleeper(), 16, Progress(on_note=notes.append))
    assert [note.name for note in notes] == ["NO_PROCESSES"]


def test_a_script_needs_no_main_guard_and_its_processes_end_when_it_is_killed(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os, sys, numpy\n"
        "from jobs_for_tests import Sleeper\n"
        "from mainstay.engine import Progress, Settings\n"
        "from mainstay.engine.batches.runner import Runner\n"
        "print('begins', flush=True)\n"
        "runner = Runner(Settings(workers=2), Progress())\n"
        "for result in runner.map(Sleeper(), list(numpy.arange(5000)[:, None]), Progress()):\n"
        "    if result['pid'] != os.getpid():\n"
        "        print(result['pid'], flush=True)\n"
    )
    (tmp_path / "temporary").mkdir()
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": str(tmp_path / "temporary")}
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, text=True, env=environment) as parent:
        assert parent.stdout.readline() == "begins\n"
        pid = int(parent.stdout.readline())
        parent.send_signal(signal.SIGKILL)
    deadline = time.monotonic() + 30
    while is_alive(pid):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert not list((tmp_path / "temporary").glob("mainstay*"))


def test_on_windows_the_python_without_a_window_is_taken(tmp_path):
    for name in ("python.exe", "pythonw.exe"):
        (tmp_path / name).touch()
    assert processes._without_a_window(tmp_path / "python.exe") == tmp_path / "pythonw.exe"
