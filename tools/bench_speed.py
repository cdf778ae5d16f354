"""The benchmark rows that time this checkout beside release 0.2, and the rows of edits and of the early stop."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from bench_common import ROOT, path_of, read, timed

from mainstay import engine

_RELEASE = "a0df80f"
# It runs in a fresh process, and with the package of its working folder.
_TIMED = """
import json, logging, multiprocessing, os, sys, time
import mainstay.engine.analyses, mainstay.engine.decisions
from mainstay import engine
sys.path.insert(0, {tools!r})
from bench_common import peak, qwat
logging.disable()

def cpu():
    pids = [os.getpid(), *(child.pid for child in multiprocessing.active_children())]
    stats = (open(f"/proc/{{pid}}/stat").read().rpartition(")")[2].split() for pid in pids)
    return sum(int(stat[11]) + int(stat[12]) for stat in stats) / os.sysconf("SC_CLK_TCK")

cache = {cache!r}
{prepare}
found = []
for task in {tasks!r}:
    started, before = time.perf_counter(), cpu()
    exec(task)
    found.append(dict(wall=time.perf_counter() - started, cpu=cpu() - before, memory=peak()))
print(json.dumps(found))
"""


def _timed(commit: str, prepare: str, tasks: list[str]) -> tuple[list[dict[str, Any]], float]:
    """Time these statements with the package of a commit, or of the checkout. Also return the cache's size in MB."""
    with tempfile.TemporaryDirectory() as folder:
        if commit:
            archive = subprocess.check_output(["git", "archive", "--prefix=mainstay/", commit], cwd=ROOT)
            subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        cache = Path(folder, "cache")
        code = _TIMED.format(tools=str(ROOT / "tools"), cache=str(cache), prepare=prepare, tasks=tasks)
        found = json.loads(subprocess.check_output([sys.executable, "-c", code], cwd=folder))
        return found, sum(path.stat().st_size for path in cache.glob("*")) / 1e6


def _beside_the_release(prepare: str, task: str, *later: str) -> str:
    ((theirs,), _), ((ours, *others), size) = _timed(_RELEASE, prepare, [task]), _timed("", prepare, [task, *later])
    return (
        f"{ours['wall']:.1f} s, {ours['cpu'] / ours['wall']:.2f} cores, {ours['memory']}; {_RELEASE} "
        f"{theirs['wall']:.1f} s: {theirs['wall'] / ours['wall']:.2f} times. Later runs "
        f"{[round(other['wall'], 1) for other in others]} s, from a cache of {size:.0f} MB"
    )


def assessment(name: str) -> str:
    """Time the default assessment with its report, then another break rate, and then a renewal plan."""
    assess = "engine.write_report(engine.assess(path, cache=cache{}), 'report.html')"
    later = assess.format(", break_rate=0.1"), "engine.renewal_plan(path, cache=cache)"
    return _beside_the_release(f"path = {str(path_of(name))!r}", assess.format(""), *later)


def outlook_on_qwat() -> str:
    return _beside_the_release("layers = qwat()", "engine.budget_outlook(layers)")


def valve_edits(name: str) -> str:
    """Time an assessment, and then five more that each lack another of the model's isolation valves."""
    network = engine.read_inp(path_of(name), model_valves=1)
    valves = network.valves
    removed = np.random.default_rng(1).choice(len(valves), 5, replace=False)
    edited = [replace(network, valves=valves.take(np.arange(len(valves)) != valve)) for valve in removed]
    with tempfile.TemporaryDirectory() as cache:
        assess = partial(engine.assess, cache=cache, start_hours="0, 6, 12, 18")
        first, *later = (timed(partial(assess, one))[1] for one in (network, *edited))
    return f"{first:.1f} s at first, and {min(later):.1f} to {max(later):.1f} s without one of its valves"


def early_stop(name: str) -> str:
    """Compare the default FDQ with that of all the days."""
    with tempfile.TemporaryDirectory() as cache:
        assess = partial(engine.assess, read(name), cache=cache)
        few, every = assess(), assess(precision=0)
    difference = (few.junctions["fdq"] - every.junctions["fdq"]).abs()
    days = next(note.text for note in few.notes if note.name == "DAYS_SIMULATED")
    return (
        f"FDQ is within {difference.quantile(0.95):.4f} at 95% of the junctions, and {difference.max():.4f} at all; "
        f"{(difference > 2 * few.junctions['fdq_se']).mean():.1%} lie beyond two standard errors. {days}"
    )
