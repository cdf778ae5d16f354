"""Run the benchmarks, each in its own process and compared with its peer: tools/bench.py [ROW ...].

Run nothing else meanwhile.
"""

from __future__ import annotations

import logging
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from bench_assumptions import kitchener_log, preset, spread
from bench_clicks import clicks
from bench_common import SCRATCH, path_of, peak, read, timed, wntr_sample
from bench_decisions import (
    confidence_on_qwat,
    large_plan,
    outlook,
    sites,
    stuck_valves,
    valves_on_apulian,
    valves_on_qwat,
)
from bench_events import events, fire_accuracy, fire_outages, fire_speed
from bench_matching import matching, matching_many
from bench_outages import city_risk, risk, spread_starts
from bench_remedies import remedies, remedy_estimates
from bench_speed import assessment, early_stop, outlook_on_qwat, valve_edits
from city import city

from mainstay import engine
from mainstay.engine.arrays import Floats
from mainstay.engine.batches.runner import Runner
from mainstay.engine.measures.study import Study
from mainstay.engine.network.epanet.toolkit import library
from mainstay.engine.outages.steady import Sweep


def study_of(network: engine.Network, settings: engine.Settings) -> Study:
    progress = engine.Progress()
    return Study.of(network, settings, Runner(settings, progress), progress)


def wntr_loop(name: str, hours: int, count: int) -> float:
    """Return WNTR's seconds per scenario for the usual loop: close one pipe, and run EpanetSimulator.

    A run through time also follows water age.
    """
    import wntr

    model, pipes = wntr_sample(name, count, "AGE" if hours else "NONE")
    model.options.time.duration = hours * 3600
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        for pipe in pipes:
            status = pipe.initial_status
            pipe.initial_status = wntr.network.LinkStatus.Closed
            wntr.sim.EpanetSimulator(model).run_sim(os.path.join(folder, "run"))
            pipe.initial_status = status
    return (time.perf_counter() - started) / count


def closure_sweep(network: engine.Network, **changes: Any) -> tuple[Floats, float]:
    """Time the closures, with the load case and the graph that they need.

    Return each one's share lost, and the time.
    """
    study = study_of(network, engine.Settings(**changes))

    def close_each() -> Floats:
        sweep = Sweep(study.graph, study.hydraulics, study.hydraulics.case, "peak", study.graph.isolation)
        return sweep.run(engine.Progress()).lost[sweep.units] / study.hydraulics.case.delivered

    return timed(close_each)


def closures(name: str) -> str:
    network = read(name)
    lost, seconds = closure_sweep(network)
    count = len(lost)
    _, whole = timed(lambda: engine.supply_reliability(network))
    memory = peak()
    peer = wntr_loop(name, 0, 10)
    return (
        f"{count:,} closures in {seconds:.1f} s, {seconds / count * 1000:.2f} ms each; all of supply_reliability "
        f"{whole:.1f} s; {memory}. "
        f"WNTR {peer:.2f} s each (a sample of 10): {peer * count / seconds:,.0f} times, or "
        f"{peer * count / whole:,.0f} with NSR"
    )


def accuracy(name: str) -> str:
    import plain_epanet

    most = 400 if name in ("BWSN2", "Vitens_benchmark") else None
    result = engine.supply_reliability(read(name))
    errors = plain_epanet.importance_errors(path_of(name), result, most)
    return (
        f"imp_hyd is within {np.nanmax(errors):.1e} of a plain cold solve on {most or 'all'} links; "
        f"{result.numbers['UNSOLVED']} unsolved, and {np.isnan(errors).sum()} not compared"
    )


def days(name: str) -> str:
    network = read(name)
    _, seconds = timed(lambda: engine.simulate(network))
    memory = peak()
    peer = wntr_loop(name, 24, 20)
    return (
        f"1,000 days with water age in {seconds:.1f} s, warm-up included; {memory}. WNTR {peer * 1000:.0f} ms a day "
        f"(a sample of 20): {peer * 1000 / seconds:.1f} times"
    )


def coverage() -> str:
    """Compare the junctions' stated errors under the paper's failure model with a run of sixty times as many days."""
    simulate = partial(engine.simulate, read("Net3"), warm_up_days=0)
    close = simulate(runs=60_000, seed=999).junctions.dropna(subset="fdv")
    runs = [simulate(seed=seed).junctions.dropna(subset="fdv") for seed in range(100, 112)]
    parts = []
    for name in ("fdv", "fdd"):
        error = np.array([run[name] - close[name] for run in runs])
        stated = np.array([run[f"{name}_se"] for run in runs])
        parts.append(
            f"{name}: {(np.abs(error) > 1.96 * stated).mean():.1%} beyond 1.96 standard errors, and the true error is "
            f"{np.sqrt((error**2).mean() / (stated**2).mean()):.2f} of the stated"
        )
    return "; ".join(parts)


def variance() -> str:
    """Compare the spread of our FDV with that of the paper's method on our solver.

    In that method, each day has a failure with probability 0.01, and the plain mean is taken.
    """
    network = read("Net3")
    seeds = 30
    ours = []
    plain = []
    for seed in range(seeds):
        quick = partial(engine.simulate, network, seed=seed, warm_up_days=0)
        ours.append(quick().numbers)
        random = np.random.default_rng(seed)
        failed = random.binomial(1000, 0.01)
        pool = quick(p_failure=1, runs=200).tables["outages"]
        drawn = random.choice(pool["day_fdv"], failed, p=pool["weight"] / pool["weight"].sum())
        plain.append((drawn.sum() + (1000 - failed) * quick(p_failure=0, runs=1000 - failed).numbers["FDV"]) / 1000)
    found = pd.DataFrame(map(dict, ours))
    spread = found["FDV"].std()
    theirs = np.std(plain, ddof=1)
    return (
        f"FDV over {seeds} seeds of 1,000 runs: {found['FDV'].mean():.7f} ± {spread:.1e} (stated "
        f"{found['FDV_SE'].mean():.1e}); plain sampling {np.mean(plain):.7f} ± {theirs:.1e}: {theirs / spread:.1f} "
        "times"
    )


def reach(name: str) -> str:
    network = read(name)
    result, seconds = timed(lambda: engine.reachability(network, break_rate=0.2))
    return f"all nodes and importances in {seconds:.2f} s, bound {result.numbers['ERROR_BOUND']:.0e}; {peak()}"


def graphillion() -> str:
    from graphillion import GraphSet

    network = read("Net3")
    result, seconds = timed(lambda: engine.reachability(network, break_rate=0.2, direction=1))
    vertex = np.where(network.nodes.kind > 0, -1, np.arange(len(network.nodes))).tolist()
    down = dict[tuple[int, int], float]()
    for start, end, up in zip(
        network.links.start, network.links.end, np.append(result.pipes["avail"], result.frame("pumps")["avail"])
    ):
        edge = (min(vertex[start], vertex[end]), max(vertex[start], vertex[end]))
        down[edge] = down.get(edge, 1) * (1 - up)
    GraphSet.set_universe(list(down))
    theirs, peer = timed(lambda: GraphSet.reliability({edge: 1 - q for edge, q in down.items()}, [-1, 50]))
    return (
        f"all nodes of Net3 in {seconds:.2f} s. Graphillion {peer:.2f} s for one node; they differ by "
        f"{abs(theirs - result.junctions['reach'][50]):.0e}"
    )


def structure() -> str:
    network = read("Net6")
    parts = []
    target = str(network.nodes.id[2000])
    for name, settings in (
        ("decompose", {}),
        ("reachability", {"terminals": target, "all_nodes": True}),
        ("reachability", {"mission_years": 5}),
        ("cut_sets", {}),
        ("cut_sets", {"target": target}),
        ("sufficient_supply", {}),
    ):
        result, seconds = timed(partial(getattr(engine, name), network, **settings))
        parts.append(
            f"{name}({', '.join(settings)}) {seconds:.1f} s, bound {result.numbers.get('ERROR_BOUND') or 0:.0e}"
        )
    return "Net6: " + "; ".join(parts)


def overall(name: str) -> str:
    if name == "paper":  # the size of Gargano and Pianese's network: 12 pipes, no pump and no tank
        frames = read("Net1").frames
        frames = {
            "pipes": frames["pipes"],
            "junctions": frames["junctions"].assign(pattern=None),
            "reservoirs": frames["tanks"][["id", "geometry"]].assign(head_m=255.0),
        }
    network = engine.from_frames(**frames) if name == "paper" else read(name)
    result, seconds = timed(lambda: engine.overall_reliability(network, shortcuts=name != "paper"))
    solves = 48 * result.tables["conditions"].drop_duplicates(["condition", "chance"])["days"].sum()
    return (
        f"{solves:,} intervals in {seconds:.1f} s; ORI {result.numbers['ORI_NET']:.4f} ± "
        f"{result.numbers['ORI_SE']:.0e}, gap {result.numbers['ORI_GAP']:.0e}; {peak()}"
    )


def city_structure(pipes: int) -> str:
    frames = city(pipes)
    network, building = timed(lambda: engine.from_frames(**frames))
    steps = {name: timed(partial(getattr(engine, name), network)) for name in ("decompose", "segments", "reachability")}
    parts = ", ".join(f"{name} {seconds:.1f}" for name, (_, seconds) in steps.items())
    total = building + sum(seconds for _, seconds in steps.values())
    return (
        f"{len(frames['pipes']):,} pipes in {total:.1f} s (building {building:.1f}, {parts}), bound "
        f"{steps['reachability'][0].numbers['ERROR_BOUND']:.0e}; {peak()}"
    )


def city_segments(pipes: int) -> str:
    """Time a city's segment closures, once with pressure to spare and once with some junctions short of it."""
    network = engine.from_frames(**city(pipes))
    parts = []
    for pressure in (28.12, 42.0):
        screened, seconds = closure_sweep(network, required_pressure=pressure)
        solved, peer = closure_sweep(network, required_pressure=pressure, shortcuts=False)
        parts.append(
            f"{len(solved):,} segments at {pressure:g} m in {seconds:.1f} s, and {peer:.1f} s without shortcuts: "
            f"{peer / seconds:.1f} times; imp_hyd within {np.abs(screened - solved).max():.0e}"
        )
    return "; ".join(parts)


def city_closures(pipes: int) -> str:
    """Time twelve runs of 256 closures each, spread evenly over the city."""
    network = engine.from_frames(**{**city(pipes), "isolation_valves": None})
    study = study_of(network, engine.Settings())
    sweep, preparing = timed(
        lambda: Sweep(study.graph, study.hydraulics, study.hydraulics.case, "peak", study.graph.isolation)
    )
    units = (np.linspace(0, len(network.links) - 256, 12).astype(int)[:, None] + np.arange(256)).ravel()
    _, seconds = timed(lambda: sum(1 for _ in sweep.batches(units, engine.Progress())))
    return (
        f"{preparing:.0f} s to prepare, then {seconds / len(units) * 1000:.1f} ms a closure (a sample of "
        f"{len(units):,}): {seconds / len(units) * len(network.links) / 60:.0f} minutes for {len(network.links):,}; "
        f"{peak()}"
    )


ROWS: dict[str, Callable[[], str]] = {
    **{f"assess-{name}": partial(assessment, name) for name in ("Net3", "CTown", "LTown", "ky4", "Net6")},
    "outlook-qwat": outlook_on_qwat,
    "edit-ky22_v": partial(valve_edits, "ky22_v"),
    **{f"early-stop-{name}": partial(early_stop, name) for name in ("CTown", "LTown", "ky4", "Net6")},
    **{f"closures-{name}": partial(closures, name) for name in ("Net6", "BWSN2")},
    **{
        f"accuracy-{name}": partial(accuracy, name)
        for name in ("Net1", "Net3", "CTown", "LTown", "Net6", "BWSN2", "Vitens_benchmark")
    },
    **{f"days-{name}": partial(days, name) for name in ("Net3", "LTown")},
    **{f"risk-{name}": partial(risk, name) for name in ("Net3", "CTown", "ky22_v")},
    **{f"risk-{name}": partial(risk, name, count) for name, count in (("LTown", 50), ("Net6", 50), ("BWSN2", 10))},
    **{f"starts-{name}": partial(spread_starts, name) for name in ("CTown", "LTown")},
    **{
        f"preset-{name}": partial(preset, name)
        for name in ("town", "Net3", "CTown", "UKStyle", "KitchenerZone", "qwat", "LTown", "Net6")
    },
    "spread-Net3": partial(spread, "Net3", (4, 8, 16, 24)),
    "spread-CTown": partial(spread, "CTown", (8,)),
    "log-Kitchener": kitchener_log,
    **{f"click-{name}": partial(clicks, name) for name in ("qwat", "CTown", "Net6")},
    **{f"events-{name}": partial(events, name) for name in ("Net3", "CTown", "LTown", "KitchenerZone")},
    **{f"fire-{name}": partial(fire_accuracy, name, 400) for name in ("Net3", "CTown", "KitchenerZone")},
    **{f"fire-{name}": partial(fire_accuracy, name, 60) for name in ("LTown", "Net6")},
    "fire-speed-Net6": partial(fire_speed, "Net6"),
    **{
        f"fire-outages-{name}": partial(fire_outages, name, flow)
        for name, flow in (("Net3", 63), ("CTown", 30), ("LTown", 30), ("KitchenerZone", 3))
    },
    **{f"remedies-{name}": partial(remedies, name) for name in ("CTown", "KitchenerZone", "qwat")},
    **{f"estimates-{name}": partial(remedy_estimates, name) for name in ("CTown", "KitchenerZone", "qwat")},
    "valves-qwat": valves_on_qwat,
    "valves-apulian": valves_on_apulian,
    **{f"valves-stuck-{name}": partial(stuck_valves, name) for name in ("town", "ky22_v")},
    **{f"match-{name}": partial(matching, name) for name in ("CTown", "ky4", "KitchenerZone")},
    "match-many": matching_many,
    "plan-sites": sites,
    "plan-outlook": outlook,
    "plan-city": large_plan,
    "plan-confidence": confidence_on_qwat,
    "coverage": coverage,
    "variance": variance,
    **{f"reach-{name}": partial(reach, name) for name in ("Net6", "BWSN2", "Vitens_benchmark")},
    "reach-graphillion": graphillion,
    "structure": structure,
    **{f"overall-{name}": partial(overall, name) for name in ("paper", "Net3", "LTown")},
    **{f"city-{pipes}": partial(city_structure, pipes) for pipes in (10_000, 100_000)},
    "city-segments": partial(city_segments, 10_000),
    "city-risk": partial(city_risk, 100_000),
    "city-closures": partial(city_closures, 100_000),
}

if __name__ == "__main__":
    logging.disable()
    warnings.simplefilter("ignore")
    if sys.argv[1:2] == ["--here"]:
        print(f"{sys.argv[2]}: {ROWS[sys.argv[2]]()}", flush=True)
    else:
        print(
            f"{os.cpu_count()} cores, Python {sys.version.split()[0]}, numpy {np.__version__}, EPANET "
            f"{library().version}",
            flush=True,
        )
        chosen = [row for row in ROWS if row.startswith(tuple(sys.argv[1:]) or "")]
        with tempfile.TemporaryDirectory() as scratch:
            os.environ[SCRATCH] = scratch
            sys.exit(max(subprocess.run([sys.executable, __file__, "--here", row]).returncode for row in chosen))
