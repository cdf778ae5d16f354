"""Checkpoints, and a real Dask cluster on the loopback address."""

import dataclasses
import json
import re
import socket
import subprocess
import sys
import time

import pandas as pd
import pytest

from mainstay.engine import (
    Cancelled,
    InputError,
    MainstayError,
    Progress,
    Settings,
    assess,
    criticality,
    from_frames,
    read_inp,
    simulate,
)
from mainstay.engine.batches import cluster
from mainstay.engine.batches.checkpoints import FORMAT, fingerprint
from mainstay.engine.outages.simulation import SIMULATED


@pytest.fixture(scope="module")
def net3(data):
    return read_inp(data / "networks/Net3.inp")


def kept_in(folder):
    return sorted(folder.glob("*/*.batch"))


def interrupted(network, folder):
    stopping = Progress(cancelled=lambda: len(kept_in(folder)) > 2)
    with pytest.raises(Cancelled):
        simulate(network, runs=200, checkpoint=str(folder), progress=stopping)
    return kept_in(folder)


def resumed(network, folder, **changes):
    notes = []
    result = simulate(
        network, **{"runs": 200, **changes}, checkpoint=str(folder), progress=Progress(on_note=notes.append)
    )
    return result, any("Resuming" in note.text for note in notes)


def test_a_cancelled_run_resumes_to_the_same_result_even_past_a_damaged_batch(net3, tmp_path):
    kept = interrupted(net3, tmp_path)
    kept[0].write_bytes(kept[0].read_bytes()[:100])
    result, did_resume = resumed(net3, tmp_path, workers=1)
    assert did_resume and result.junctions.equals(simulate(net3, runs=200).junctions)
    assert not list(tmp_path.iterdir())


def test_the_outages_resume_to_the_same_result(net3, tmp_path):
    notes, of_screening = [], []

    def note_when_the_probes_end(note):
        if note.text.startswith(SIMULATED):
            of_screening.append(len(kept_in(tmp_path)))

    stopping = Progress(
        on_note=note_when_the_probes_end,
        cancelled=lambda: any(len(kept_in(tmp_path)) > count for count in of_screening),
    )
    with pytest.raises(Cancelled):
        criticality(net3, checkpoint=str(tmp_path), progress=stopping)
    result = criticality(net3, checkpoint=str(tmp_path), workers=1, progress=Progress(on_note=notes.append))
    afresh = criticality(net3)
    kept, batches = map(int, re.findall(r"\d+", [note.text for note in notes if "Resuming" in note.text][-1]))
    assert 0 < kept < batches and result.pipes.equals(afresh.pipes) and result.junctions.equals(afresh.junctions)


def test_a_checkpoint_of_the_first_format_is_not_read(net3, tmp_path):
    folder = interrupted(net3, tmp_path)[0].parent
    folder.rename(folder.with_name(folder.name.replace(f"run-{FORMAT}-", "run-1-")))
    assert not resumed(net3, tmp_path)[1]


def test_the_name_of_a_checkpoint_stays_what_format_1_made_it():
    pipes = pd.DataFrame({"id": ["p"], "from_node": "R", "to_node": "J", "length_m": 8.0, "p_up": 0.5})
    assert (
        fingerprint(from_frames(pipes, reservoirs=pd.DataFrame({"id": ["R"]})), Settings(runs=5, workers=3))
        == "b1be1d02360dee3d317784c08d91a461"
    )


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
    remote, local = assess(net3, runs=200, scheduler=address, progress=progress), assess(net3, runs=200)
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
