"""Choose the diameter of a link main."""

from __future__ import annotations

import dataclasses
from contextlib import closing

import numpy as np

from ...arrays import Floats, filled
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.load_case import supplying
from ...hydraulics.model import solver_model
from ...hydraulics.solver import Solver
from ...network.completion import complete
from ...network.epanet.toolkit import Link
from ...network.model import Links, Network
from ...progress import Progress
from .building import new_pipe
from .prices import standard_diameters
from .remedy import Main
from .today import Today

_ENOUGH = 0.98  # of what the widest size restores
_OUTAGES_TRIED = 3
_NOISE = 1e-6  # m³/s


def _at_the_peak(today: Today, baseline: BaselineRun, unit: int) -> tuple[Network, Floats]:
    """Return the network at the peak of demand, with its tanks as low as an outage leaves them, and that demand."""
    times = np.array([time for time in baseline.states if time < baseline.solved_until])
    demands = baseline.demand[times // baseline.model.step]
    peak = demands.clip(0).sum(axis=1).argmax()
    frozen = baseline.states[int(times[peak])]
    table = today.outages.table
    lowest = table.lowest[table.cases.unit == unit].min(axis=0)
    tanks = frozen.nodes.take(baseline.tanks)
    nodes = frozen.nodes.changed(baseline.tanks, level=np.clip(lowest, tanks.min_level, tanks.level))
    return dataclasses.replace(frozen, nodes=nodes), demands[peak]


def _restored(today: Today, baseline: BaselineRun, main: Main, unit: int, sizes: list[float]) -> Floats:
    """Return the m³/s that a main of each size restores in one outage. It is NaN if EPANET finds no solution."""
    frozen, demand = _at_the_peak(today, baseline, unit)
    start, end = (spot.node(today.network) for spot in (main.start, main.end or main.start))
    pipe = {"length": main.length, "diameter": sizes[0], **new_pipe(frozen, today.settings)}
    new = len(frozen.links)
    linked = dataclasses.replace(frozen, links=frozen.links.plus(Links.of(1, id="\nnew", start=start, end=end, **pipe)))
    model = solver_model(complete(linked, Progress().quiet()), today.settings)
    model = dataclasses.replace(model, sources=supplying(frozen))
    shut = today.graph.components.closes(unit)

    def delivered(solver: Solver, diameter: float) -> float:
        closed = shut if diameter else np.append(shut, new)
        is_open = model.network.links.status != "closed"
        is_open[closed] = False
        supplied = model.supplied(is_open)[model.demand_junctions]
        solver.project.set("link", solver.link_at[new] + 1, Link.DIAMETER, 1000 * (diameter or sizes[0]))
        solver.take_out(closed)
        row = solver.without_trapped_inflows(solver.rows(demand[None])[0])
        solver.set_demands(solver.without_demand_at(row, np.flatnonzero(~supplied)))
        solver.restart()
        if not (solver.converges() or solver.retry(solver.restart) or solver.solves_hung_on()):
            return np.nan
        return float(demand.clip(0) @ (model.delivery(solver.heads()[model.outlet]) * supplied))

    with closing(Solver(model)) as solver:
        return np.array([delivered(solver, size) for size in sizes]) - delivered(solver, 0)


def diameter_of(today: Today, main: Main, units: list[int]) -> float:
    """Return the diameter of a link main. `units` are those whose outages it is for, with the most harmful first.

    With hydraulics, it is the smallest standard size that restores nearly as much as a wider one. It is never wider
    than both mains that it joins. Without hydraulics, it is as wide as the narrower of the two.
    """
    standard = standard_diameters(today.settings)
    ends = [spot.node(today.network) for spot in (main.start, main.end) if spot]
    joined = filled(today.widest_main[ends], standard[0]).clip(standard[0])
    sizes = [size for size in standard if size < joined.max() - 1e-3] + [float(joined.max())]
    baseline = today.baseline
    if baseline is None or not baseline.states or len(sizes) == 1:
        return float(joined.min())
    needed = []
    for unit in units[:_OUTAGES_TRIED]:
        restored = np.nan_to_num(_restored(today, baseline, main, unit, sizes))
        if restored.max() > _NOISE:
            needed.append(sizes[int(np.argmax(restored >= _ENOUGH * restored.max()))])
    return max(needed, default=float(joined.min()))
