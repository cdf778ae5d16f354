"""The benchmarks of matching a model to a register whose true matches are known."""

from __future__ import annotations

import json
from functools import partial

import geopandas as gpd
import pandas as pd
from bench_common import DATA, peak, read, timed
from made_registers import correct_share, in_metres, register_of, simplified, with_twins

from mainstay import engine

_COPIES = 18  # of ky4, which gives 20,808 pipes
_APART_M = 30_000


def _pipes(name: str) -> gpd.GeoDataFrame:
    if name != "ky4":
        return in_metres(read(name).frames["pipes"])
    ky4 = gpd.GeoDataFrame.from_features(json.loads((DATA / "gis/wntr-ky4/ky4_pipes.geojson").read_text()))
    return in_metres(ky4.assign(id=ky4.index.astype(str), diam_mm=1000 * ky4["diameter"], length_m=ky4["length"]))


def matching(name: str) -> str:
    """Give the share of the length that is matched correctly, as the lowest of three random registers."""
    pipes = _pipes(name)
    shares: dict[str, list[float]] = {}
    for seed in (1, 2, 3):
        register, truth = register_of(pipes, seed)
        twins = with_twins(pipes, seed)
        simple, simple_truth = simplified(pipes, truth, seed)
        cases = {
            "plain": (pipes, register, truth),
            "both sides": (twins, *register_of(twins, seed)),
            "rough": (pipes, *register_of(pipes, seed, offset=(9, 7), jitter=1.5)),
            "simplified": (simple, register, simple_truth),
        }
        for case, (model, own_register, own_truth) in cases.items():
            matches = engine.match_model(model, own_register).tables["matches"]
            shares.setdefault(case, []).append(correct_share(matches, own_truth))
    return "; ".join(f"{case} {min(found):.1%}" for case, found in shares.items())


def matching_many() -> str:
    ky4 = _pipes("ky4")
    copies = (ky4.set_geometry(ky4.translate(_APART_M * i)).assign(id=f"{i}_" + ky4["id"]) for i in range(_COPIES))
    pipes = pd.concat(copies, ignore_index=True)
    register, truth = register_of(pipes, 1)
    result, seconds = timed(partial(engine.match_model, pipes, register))
    right = correct_share(result.tables["matches"], truth)
    return f"{len(pipes):,} pipes and {len(register):,} assets: {seconds:.0f} s, {right:.1%} right; {peak()}"
