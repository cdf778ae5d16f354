"""The benchmark rows of the outages, each with its accuracy."""

from __future__ import annotations

import json
import multiprocessing
import os
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from bench_common import SCRATCH, path_of, peak, read, timed, wntr_sample
from city import city, customers_of

from mainstay import engine
from mainstay.engine.outages.timing import timing_of

_OWN_START_HOURS = {"ky22_v": "0, 6, 12, 18"}  # over its cycle of eight days, the plain loop would take hours


def _start_hours(name: str) -> list[int]:
    """Return the start hours from which we simulate the outages of this model."""
    settings = engine.Settings(start_hours=_OWN_START_HOURS.get(name, ""))
    return [start // 3600 for start in timing_of(read(name), settings, engine.Progress()).starts]


def _plain_losses(name: str, pipes: list[str]) -> dict[str, float]:
    """Return the plain loop's loss for each pipe, computed on all cores. The rows of one run share these results."""
    import plain_outages

    kept = Path(os.environ[SCRATCH], f"{name}.json")
    known = json.loads(kept.read_text()) if kept.exists() else {}
    lacking = [pipe for pipe in pipes if pipe not in known]
    cores = os.cpu_count() or 1
    shares = [lacking[first::cores] for first in range(min(cores, len(lacking)))]
    with multiprocessing.Pool(cores) as pool:
        for losses in pool.map(partial(plain_outages.plain_losses, path_of(name), starts=_start_hours(name)), shares):
            known |= losses
    kept.write_text(json.dumps(known))
    return {pipe: known[pipe] for pipe in pipes}


def _against_plain_loop(name: str, result: engine.Result, count: int) -> str:
    """Compare a result with the plain loop, and return the comparison as text.

    With a `count` of 0, every pipe is compared. Otherwise a seeded sample of `count` pipes is, of which half is drawn
    by capacity. The sample is compared both without and with our worst 20 pipes.
    """
    import plain_outages

    pipes = result.pipes
    sets = {"all": list(pipes["id"])}
    if count:
        mains = pipes.sample(count // 2, weights=pipes["diam_mm"] ** 2.63, random_state=1)
        drawn = [*mains["id"], *pipes.drop(mains.index).sample(count // 2, random_state=1)["id"]]
        worst = pipes.nsmallest(20, "risk_rank")["id"]
        sets = {"with our worst 20": list(dict.fromkeys([*drawn, *worst])), "the sample alone": drawn}
    parts = []
    for label, chosen in sets.items():
        plain = _plain_losses(name, chosen)
        total, error, found = plain_outages.agreement(result, plain)
        parts.append(
            f"{label}, {len(plain)} pipes ({np.isnan(list(plain.values())).sum()} unsolved): risk {total:,.1f}, our "
            f"errors add up to {error:.1%}, and we find {found} of its worst 20"
        )
    return "The plain loop, " + "; ".join(parts)


def _wntr_outage(name: str, count: int) -> float:
    """Return the seconds that the usual WNTR loop takes to simulate one outage from our start hours."""
    import wntr
    from wntr.network import Control, ControlAction, LinkStatus, SimTimeCondition

    model, pipes = wntr_sample(name, count)
    starts = _start_hours(name)
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        for pipe in pipes:
            for start in starts:
                model.options.time.duration = (start + 48) * 3600
                switches = {"break": (start, LinkStatus.Closed), "repair": (start + 24, LinkStatus.Open)}
                for label, (hour, status) in switches.items():
                    action = ControlAction(pipe, "status", status)
                    model.add_control(label, Control(SimTimeCondition(model, "=", hour * 3600), action))
                wntr.sim.EpanetSimulator(model).run_sim(os.path.join(folder, "run"))
                for label in switches:
                    model.remove_control(label)
    return (time.perf_counter() - started) / count


def risk(name: str, count: int = 0) -> str:
    network = read(name)
    result, seconds = timed(lambda: engine.criticality(network, start_hours=_OWN_START_HOURS.get(name, "")))
    memory = peak()
    simulated = next(note.text for note in result.notes if note.name == "OUTAGES_SIMULATED").partition(" were")[0]
    simulated_count = int(simulated.split()[-2].replace(",", ""))
    peer = _wntr_outage(name, 4)
    return (
        f"RISK {result.numbers['RISK']:,.0f} in {seconds:.1f} s, {memory}; {simulated}; {result.numbers['UNSOLVED']} "
        f"unsolved. WNTR {peer:.2f} s an outage (a sample of 4): {peer * simulated_count / seconds:,.0f} "
        f"times. {_against_plain_loop(name, result, count)}"
    )


def spread_starts(name: str) -> str:
    """Compare a weekly model's default start hours, and those of its first day, with a start every six hours."""
    network = read(name)
    every, every_seconds = timed(partial(engine.criticality, network, start_hours=list(range(0, 168, 6))))
    risk = every.pipes["risk_m3y"]
    parts = [f"all 28 starts: RISK {risk.sum():,.1f} in {every_seconds:.0f} s"]
    for label, hours in (("the default", ""), ("the first day", "0, 6, 12, 18")):
        result, seconds = timed(partial(engine.criticality, network, start_hours=hours))
        error = (result.pipes["risk_m3y"] - risk).abs().sum() / risk.sum()
        parts.append(f"{label}: RISK {result.numbers['RISK']:,.1f} in {seconds:.0f} s, errors add up to {error:.1%}")
    return "; ".join(parts)


def city_risk(pipes: int) -> str:
    """Benchmark the risk of a city, from its layers and without hydraulics, against a city a tenth of its size."""
    times = []
    for size in (pipes // 10, pipes):
        frames = city(size)
        frames["customers"] = customers_of(frames["pipes"], size * 5 // 2)
        frames["junctions"] = frames["junctions"].drop(columns="elev_m")
        result, seconds = timed(partial(engine.criticality, frames))
        times.append(seconds)
    return (
        f"{len(result.pipes):,} pipes and {result.numbers['CUSTOMER_COUNT']:,.0f} customers in {times[1]:.1f} s, "
        f"{peak()}; a tenth in {times[0]:.1f} s: {times[1] / times[0]:.1f} times the cost"
    )
