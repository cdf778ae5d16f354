"""Checkpoints, and a real Dask cluster on the loopback address."""

import dataclasses
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time

import pytest

from mainstay.engine import (
    Cancelled,
    InputError,
    MainstayError,
    Progress,
    assess,
    criticality,
    read_inp,
    simulate,
)
from mainstay.engine.batches import cluster, digest

QUICK = {"runs": 16, "warm_up_days": 0, "shortcuts": False}  # four batches of days, and no other work


@pytest.fixture(scope="module")
def net3(data):
    return read_inp(data / "networks/Net3.inp")


def kept_in(folder):
    return sorted(folder.glob("*/*.batch"))


def interrupted(network, folder, **changes):
    stopping = Progress(cancelled=lambda: len(kept_in(folder)) > 2)
    with pytest.raises(Cancelled):
        simulate(network, **QUICK, **changes, checkpoint=str(folder), progress=stopping)
    return kept_in(folder)


def resumed(network, folder, **changes):
    notes = []
    result = simulate(network, **QUICK, **changes, checkpoint=str(folder), progress=Progress(on_note=notes.append))
    return result, any("Resuming" in note.text for note in notes)


def test_a_cancelled_run_resumes_to_the_same_result_even_past_a_damaged_batch(net3, tmp_path):
    kept = interrupted(net3, tmp_path)
    kept[0].write_bytes(kept[0].read_bytes()[:100])
    result, did_resume = resumed(net3, tmp_path, workers=1)
    assert did_resume and result.junctions.equals(simulate(net3, **QUICK).junctions)
    assert not list(tmp_path.iterdir())


def test_the_outages_resume_to_the_same_result(net3, tmp_path):
    notes, of_screening, brief = [], [], {"start_hours": "6"}

    def note_when_the_screening_ends(note):
        if note.name == "OUTAGES_SIMULATED":
            of_screening.append(len(kept_in(tmp_path)))

    stopping = Progress(
        on_note=note_when_the_screening_ends,
        cancelled=lambda: any(len(kept_in(tmp_path)) > count for count in of_screening),
    )
    with pytest.raises(Cancelled):
        criticality(net3, **brief, checkpoint=str(tmp_path), progress=stopping)
    result = criticality(net3, **brief, checkpoint=str(tmp_path), workers=1, progress=Progress(on_note=notes.append))
    afresh = criticality(net3, **brief)
    kept, batches = map(int, re.findall(r"\d+", [note.text for note in notes if "Resuming" in note.text][-1]))
    assert 0 < kept < batches and result.pipes.equals(afresh.pipes) and result.junctions.equals(afresh.junctions)


def test_the_checkpoints_of_earlier_releases_are_not_read_and_go_after_a_month(net3, tmp_path):
    folder = interrupted(net3, tmp_path)[0].parent
    of_0_2 = folder.rename(tmp_path / f"mainstay-run-3-20306-{'a' * 32}")
    of_0_1 = shutil.copytree(of_0_2, tmp_path / f"mainstay-run-1-20306-{'b' * 32}")
    users = shutil.copytree(of_0_2, tmp_path / "mainstay-runs of mine")
    for old in (of_0_1, users):
        os.utime(old, (1, 1))
    assert not resumed(net3, tmp_path)[1]
    assert set(tmp_path.iterdir()) == {of_0_2, users}


def test_a_checkpoint_that_another_release_wrote_in_this_format_is_not_read(net3, tmp_path, monkeypatch):
    abandoned, *kept = interrupted(net3, tmp_path)
    os.utime(abandoned, (1, 1))
    monkeypatch.setattr(digest, "VERSION", "9.9")
    monkeypatch.setattr(digest, "_program", digest._program.__wrapped__)
    assert not resumed(net3, tmp_path)[1]
    assert kept_in(tmp_path) == kept


def test_a_batch_is_written_once_and_moves_to_the_cache_when_its_run_has_ended(net3, tmp_path):
    checkpoint, cache = tmp_path / "checkpoint", tmp_path / "cache"
    kept = {(path.name, path.stat().st_ino) for path in interrupted(net3, checkpoint, cache=str(cache))}
    assert not cache.exists()
    first, did_resume = resumed(net3, checkpoint, cache=str(cache))
    moved = {(path.name, path.stat().st_ino) for path in cache.iterdir()}
    assert did_resume and kept < moved and not list(checkpoint.iterdir())
    second, did_resume = resumed(net3, checkpoint, cache=str(cache))
    assert not did_resume and second.junctions.equals(first.junctions)
    assert {(path.name, path.stat().st_ino) for path in cache.iterdir()} == moved


@pytest.mark.parametrize("blocked", ["checkpoint", "cache"])
def test_one_folder_that_cannot_be_written_leaves_the_other_working(net3, tmp_path, blocked):
    (tmp_path / blocked).write_text("a file")
    notes = []
    folders = {name: str(tmp_path / name) for name in ("checkpoint", "cache")}
    simulate(net3, **QUICK, **folders, progress=Progress(on_note=notes.append))
    assert sum(note.text.startswith(f"Nothing can be kept in the {blocked}") for note in notes) == 1
    assert not kept_in(tmp_path / "checkpoint")
    assert bool(list((tmp_path / "cache").glob("*.batch"))) == (blocked == "checkpoint")


def test_other_inputs_do_not_resume(net3, tmp_path):
    interrupted(net3, tmp_path)
    assert not resumed(net3, tmp_path, demand_noise=0.2)[1]
    assert not resumed(dataclasses.replace(net3, links=net3.links.changed(5, roughness=60)), tmp_path)[1]
    assert resumed(net3, tmp_path)[1]


@pytest.fixture
def dask(tmp_path):
    distributed = pytest.importorskip("distributed")

    def launch(program, *arguments):
        command = [
            sys.executable,
            "-m",
            f"distributed.cli.dask_{program}",
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            *arguments,
        ]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    processes, file = [], tmp_path / "scheduler.json"
    try:
        launch("scheduler", "--port", "0", "--scheduler-file", str(file))
        for _ in range(600):
            if file.exists() and file.read_text().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        for _ in range(2):
            launch("worker", address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, *processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_outlives_a_worker_with_the_same_numbers_and_its_dead_scheduler_is_named(net3, dask, tmp_path):
    address, scheduler, *workers = dask
    progress = Progress(lambda fraction: fraction > 0.3 and workers[0].kill())
    brief = {"runs": 40, "start_hours": "6", "warm_up_days": 1}
    remote, local = assess(net3, **brief, scheduler=address, progress=progress), assess(net3, **brief)
    assert workers[0].wait(5) == -9
    assert remote.junctions.equals(local.junctions) and remote.pipes.equals(local.pipes)
    progress = Progress(lambda _: kept_in(tmp_path) and scheduler.kill())  # amid the one job that this run has
    with pytest.raises(MainstayError, match="scheduler at .* stopped answering") as raised:
        simulate(net3, runs=400, shortcuts=False, scheduler=address, checkpoint=str(tmp_path), progress=progress)
    assert "package" not in str(raised.value)


def test_a_scheduler_that_does_not_answer_is_named(net3, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers at 'tcp://127.0.0.1"):
            simulate(net3, runs=4, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


def test_a_missing_package_is_named(net3, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="package 'distributed'"):
        simulate(net3, runs=4, scheduler="tcp://127.0.0.1:1")
