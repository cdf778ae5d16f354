"""The junctions' demands: at a given time, on average, and as assumed when the data have none."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Floats, Indices, Integers, Mask, pair_keys
from ..catalogue.kinds import DRAIN, HYDRANT_LEAD
from ..catalogue.messages.assumptions import NO_DEMANDS, RISK_NOT_REAL, RISK_ONLY_RANKS, VOLUMES_NOT_REAL
from ..progress import Progress
from .model import JUNCTION, PIPE, CustomerPoints, Demands, Network, Use
from .units import DAY, LITRE

# Only used to rank pipes where no demand is known: about 100 people a kilometre, at 170 litres a day each.
NOMINAL_LPS_PER_KM = 0.2


class Schedule:
    """The demands over time, in m³/s. Times are in seconds from the start of the model."""

    def __init__(self, network: Network) -> None:
        network.need(Use.DEMAND)
        operations = network.operations
        demands = network.demands
        names = {name: i for i, name in enumerate(dict.fromkeys(["", *demands.pattern]))}
        self._patterns = [np.array(operations.patterns.get(name, (1.0,))) for name in names]
        columns = np.array([names[name] for name in demands.pattern], int)
        self._base = sparse.csr_matrix(
            (demands.base * operations.option("demand_multiplier"), (demands.node, columns)),
            (len(network.nodes), len(names)),
        )
        self.step = int(operations.option("pattern_step"))
        self.start = int(operations.option("pattern_start"))
        self.period = DAY * max(1, int(operations.option("duration")) // DAY)
        self.varies = any(np.ptp(pattern) > 0 for pattern in self._patterns)

    def factors(self, times: Integers | Sequence[int]) -> Floats:
        """Return each pattern's factor at these times, with shape (patterns, times)."""
        steps = (np.asarray(times, np.int64) + self.start) // self.step
        return np.array([pattern[steps % len(pattern)] for pattern in self._patterns])

    def at(self, times: Integers | Sequence[int]) -> Floats:
        """Return each node's demand at these times, with shape (times, nodes)."""
        return np.ascontiguousarray((self._base @ self.factors(times)).T)

    def mean_over(self, start: int, end: int) -> Floats:
        tick = math.gcd(self.step, self.start, start, end)
        return self._base @ self.factors(np.arange(start, end, tick)).mean(axis=1)

    def mean(self) -> Floats:
        """Return each node's long-term mean demand. Each pattern is averaged over its own cycle."""
        return self._base @ np.array([pattern.mean() for pattern in self._patterns])

    def totals(self, times: Sequence[int]) -> Floats:
        """Return the total demand at each of these times. Inflows do not count."""
        return np.array([self.at([time]).clip(0).sum() for time in times])

    def hourly_totals(self, before: int = 7 * DAY) -> Floats:
        """Return the total demand at each whole hour of the model's period, up to the time `before`."""
        return self.totals(range(0, min(self.period, before), 3600))

    def peak_hour(self, before: int = 7 * DAY) -> int:
        totals = self.hourly_totals(before)
        return int(np.argmax(totals >= totals.max() * (1 - 1e-9)))

    def average_hour(self, before: int = 7 * DAY) -> int:
        """Return the first hour whose total demand is nearest to the mean."""
        mean_total = self.mean().clip(0).sum() or 1
        deviation = np.abs(self.hourly_totals(before) / mean_total - 1)
        return int(np.argmin(deviation.round(9)))


def mean_demand(network: Network) -> Floats:
    """Return each node's mean demand in m³/s. It is 0 for a node with an inflow."""
    return Schedule(network).mean().clip(0)


def with_places_to_draw(network: Network, junctions: Indices) -> Network:
    """Return the network with a demand of 0 added at each of these junctions that has none.

    The solver can draw water only at demand junctions.
    """
    if (network.nodes.kind[junctions] != JUNCTION).any():
        raise ValueError("Water can be drawn only at a junction.")
    new = np.setdiff1d(junctions, network.demands.node)
    return dataclasses.replace(network, demands=network.demands.plus(Demands.of(len(new), node=new)))


def distances_to(network: Network, known: Mask, through: Mask | slice = slice(None)) -> tuple[Floats, Indices]:
    """Return each node's distance in metres to the nearest `known` node, and that node.

    The way may lead only `through` these links. Where there is none, the distance is infinite and the node negative.
    """
    size = len(network.nodes)
    links = network.links.take(np.arange(len(network.links))[through])
    if not known.any():
        return np.full(size, np.inf), np.full(size, -1)
    length = np.nan_to_num(links.length) + 1e-6
    # A sparse matrix would add up the lengths of parallel links, so only the shortest of them is put in.
    by_length = np.argsort(length, kind="stable")
    shortest = by_length[np.unique(pair_keys(links.start, links.end, size)[by_length], return_index=True)[1]]
    ends = (links.start[shortest].astype(np.int32), links.end[shortest].astype(np.int32))
    graph = sparse.csr_matrix((length[shortest], ends), (size, size))
    metres, _, node = csgraph.dijkstra(graph, False, np.flatnonzero(known), True, min_only=True)
    return metres, node


def nearest(network: Network, known: Mask) -> Indices:
    """Return, for each node, the nearest `known` node along the links. The index is negative if there is none."""
    return distances_to(network, known)[1]


def serving_nodes(network: Network, link: Indices, ends: Indices) -> Indices:
    """Return the node that serves each customer on a `link`. `ends` are that link's two nodes, the nearer first.

    It is the nearer end, unless a valve separates that end from the pipe, or it is a source.
    """
    drawback = (network.nodes.kind[ends] != JUNCTION).astype(int)
    if network.valves is not None:
        size = len(network.nodes)
        pipe_ends = pair_keys(link[:, None], ends, size)
        valved_ends = pair_keys(network.valves.link, network.valves.node, size)
        drawback += 2 * np.isin(pipe_ends, valved_ends)
    return ends[np.arange(len(ends)), drawback.argmin(axis=1)]


def _serving(network: Network) -> Mask:
    """Return a mask of the links that are pipes along which a demand may be assumed."""
    links = network.links
    pipes = (links.kind == PIPE) & network.present & (links.no_demand != 1)
    serving = pipes & ~np.isin(links.pipe_kind, (HYDRANT_LEAD, DRAIN))
    return serving if serving.any() else pipes


def along_the_pipes(network: Network) -> CustomerPoints:
    """Return a point on each half of the pipes along which a demand may be assumed. Its `count` is that length."""
    links = network.links
    pipes = np.flatnonzero(_serving(network))
    ends = np.column_stack([links.start, links.end])[pipes]
    link = np.tile(pipes, 2)
    node = serving_nodes(network, link, np.concatenate([ends, ends[:, ::-1]]))
    along = np.repeat([0.25, 0.75], len(pipes))
    return CustomerPoints.of(len(link), link=link, node=node, along=along, count=links.length[link] / 2)


def spread_demand(network: Network, total: float) -> Demands:
    """Spread a demand of `total` m³/s over the junctions, in proportion to pipe length.

    The junction nearest to each end of a pipe gets half of that pipe's share.
    """
    links = network.links
    pipes = _serving(network)
    taker = nearest(network, network.junction if network.junction.any() else network.nodes.kind == JUNCTION)
    ends = taker[np.concatenate([links.start[pipes], links.end[pipes]])]
    length = np.bincount(ends[ends >= 0], np.tile(links.length[pipes], 2)[ends >= 0], len(network.nodes))
    node = np.flatnonzero(length)
    return Demands.of(len(node), node=node, base=total * length[node] / length.sum())


def demand_or_nominal(network: Network, progress: Progress, *, for_risk: bool = True) -> Floats:
    """Return the mean demands. If there are none, warn the user and return nominal demands by pipe length.

    `for_risk` says whether the run ranks pipes by risk. The warning then says what this does to the ranking.
    """
    demand = mean_demand(network)
    if demand.any():
        return demand
    total = NOMINAL_LPS_PER_KM * network.links.length[_serving(network)].sum() / 1000
    of_risk = RISK_NOT_REAL() if network.customers is None else RISK_ONLY_RANKS()
    effect = of_risk if for_risk else VOLUMES_NOT_REAL()
    progress.tell(NO_DEMANDS(per_km=NOMINAL_LPS_PER_KM, total=total, effect=effect))
    spread = spread_demand(network, total * LITRE)
    return np.bincount(spread.node, spread.base, len(network.nodes)).astype(float)
