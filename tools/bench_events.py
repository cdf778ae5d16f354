"""The benchmark rows of what-if events and of fire flow."""

from __future__ import annotations

import tempfile
from functools import partial

import numpy as np
from bench_common import kitchener_with, path_of, read, timed
from plain_fire import PlainFire
from plain_outages import plain_event

from mainstay import engine
from mainstay.engine.network.epanet.toolkit import EpanetError
from mainstay.engine.network.model import PIPE, PUMP

_SMALLEST_LOSS = 50  # m³


def _network(name: str) -> engine.Network:
    return kitchener_with("hydrants") if name == "KitchenerZone" else read(name)


def events(name: str) -> str:
    """Compare 20 events of four large pipes each, and a power cut, with plain runs in steps of a minute."""
    network = read(name)
    links = network.links
    plain = np.flatnonzero(
        (links.kind == PIPE) & (links.status == "open") & ~links.named(network.operations.controlled())
    )
    large = links.id[plain[np.argsort(-links.diameter[plain], kind="stable")[: len(plain) // 3]]]
    random = np.random.default_rng(1)
    chosen = [random.choice(large, 4, replace=False).tolist() for _ in range(20)]
    pumps = links.id[links.kind == PUMP].tolist()
    errors, net_errors, small, seconds = [], [], [0.0], []
    for out in filter(None, [*chosen, pumps]):
        result, taken = timed(partial(engine.what_if, network, out=out))
        seconds.append(taken)
        try:
            losses = plain_event(path_of(name), out)
        except EpanetError:
            continue
        ours, theirs = result.numbers["LOST_M3"], losses.clip(0).sum()
        if theirs < _SMALLEST_LOSS:
            small.append(abs(ours - theirs))
        else:
            errors.append(abs(ours / theirs - 1))
            net_errors.append(abs(ours / losses.sum() - 1))
    ranking = (
        f"; {timed(partial(engine.what_if, network, power_cut=True))[1]:.1f} s to rank generators" if pumps else ""
    )
    return (
        f"{len(errors)} events lose over {_SMALLEST_LOSS} m³: median error {np.median(errors):.2%}, worst "
        f"{max(errors):.1%}, or {max(net_errors):.1%} if gains offset losses; {len(small) - 1} smaller ones are within "
        f"{max(small):.1f} m³; median {np.median(seconds):.2f} s, longest {max(seconds):.2f} s{ranking}"
    )


def fire_accuracy(name: str, most: int) -> str:
    result = engine.fire_flow(_network(name))
    hydrants = result.frame("hydrants")
    sample = hydrants.sample(min(most, len(hydrants)), random_state=1)
    flows, limits = map(np.array, zip(*map(PlainFire(path_of(name), result.numbers["LOAD_HOUR"]).most, sample["id"])))
    error = np.abs(sample["fire_lps"] - flows) / flows.clip(1e-9)
    return (
        f"{len(sample)} hydrants: worst error {error.max():.2%}, same limit at {(sample['fire_limit'] == limits).sum()}"
    )


def fire_speed(name: str) -> str:
    """Compare with a WNTR loop that makes one steady run for each junction, at one flow. It is timed on 20."""
    import wntr

    result, seconds = timed(lambda: engine.fire_flow(path_of(name)))
    model = wntr.network.WaterNetworkModel(str(path_of(name)))
    model.options.time.duration = 0
    model.options.quality.parameter = "NONE"
    sample = np.random.default_rng(1).choice(model.junction_name_list, 20)

    def loop(folder: str) -> None:
        for junction in map(model.get_node, sample):
            junction.add_demand(0.063, None)
            wntr.sim.EpanetSimulator(model).run_sim(f"{folder}/fire")
            junction.demand_timeseries_list.pop()

    with tempfile.TemporaryDirectory() as folder:
        theirs = timed(partial(loop, folder))[1] / len(sample) * result.numbers["TESTED"]
    return (
        f"{result.numbers['TESTED']:,} junctions in {seconds:.1f} s; WNTR {theirs:.0f} s, {theirs / seconds:.0f} times"
    )


def fire_outages(name: str, flow: float) -> str:
    """Compare the screened shut-offs with a solve for every pair of a shut-off and a hydrant."""
    run = partial(engine.fire_flow, _network(name), fire_flow=flow, with_outages=True, preset=1)
    (screened, seconds), (full, all_seconds) = timed(run), timed(partial(run, shortcuts=False))
    ours, every = (len(result.tables["dependence"]) for result in (screened, full))
    error = screened.numbers["FIRE_HOURS"] / full.numbers["FIRE_HOURS"] - 1
    passing = screened.numbers["TESTED"] - screened.numbers["FAILING"]
    return (
        f"{passing} pass {flow} l/s; {seconds:.1f} s, or {all_seconds:.1f} s without shortcuts; {every - ours} of "
        f"{every:,} pairs missed; hours {error:+.2%}"
    )
