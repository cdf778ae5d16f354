"""The benchmark of how long a click on a pipe takes, once the network is built."""

from __future__ import annotations

from functools import partial

import numpy as np
from bench_common import qwat, read, timed

from mainstay import engine

CLICKS = 20


def clicks(name: str) -> str:
    network, building = timed(partial(engine.from_frames, **qwat()) if name == "qwat" else partial(read, name))
    nodes = np.random.default_rng(1).choice(len(network.nodes), CLICKS)
    points = np.column_stack([network.nodes.x, network.nodes.y])[nodes]
    parts = [f"built in {building:.1f} s"]
    for words, hydraulics in (("valves and cut-off", False), ("whole answer", True)):
        ask = partial(engine.shut_off, network, hydraulics=hydraulics)
        seconds = [timed(partial(ask, point=point))[1] for point in points]
        parts.append(f"{words} {np.median(seconds):.2f} s, at most {max(seconds):.2f}")
    return "; ".join(parts)
