"""Each junction's demand at a time, on average, and where the data have none."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Floats, Indices, Integers, Mask, pair_keys
from ..catalogue.messages.assumptions import NO_DEMANDS
from ..progress import Progress
from .model import JUNCTION, PIPE, Demands, Network, Use
from .units import DAY, LITRE

# Only used to rank pipes where no demand is known: about 100 people a kilometre, at 170 litres a day each.
NOMINAL_LPS_PER_KM = 0.2


class Schedule:
    """Demands in m³/s over time, in seconds from the start of the model."""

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
        """(patterns, times)."""
        steps = (np.asarray(times, np.int64) + self.start) // self.step
        return np.array([pattern[steps % len(pattern)] for pattern in self._patterns])

    def at(self, times: Integers | Sequence[int]) -> Floats:
        """(times, nodes)."""
        return np.ascontiguousarray((self._base @ self.factors(times)).T)

    def mean_over(self, start: int, end: int) -> Floats:
        tick = math.gcd(self.step, self.start, start, end)
        return self._base @ self.factors(np.arange(start, end, tick)).mean(axis=1)

    def mean(self) -> Floats:
        """The long-run mean: each pattern over its own cycle."""
        return self._base @ np.array([pattern.mean() for pattern in self._patterns])

    def totals(self, times: Sequence[int]) -> Floats:
        """The demand junctions' total at each of these times."""
        return np.array([self.at([time]).clip(0).sum() for time in times])

    def hourly_totals(self, before: int = 7 * DAY) -> Floats:
        """The total at each whole hour of the model's period, as far as it lies before that time."""
        return self.totals(range(0, min(self.period, before), 3600))

    def peak_hour(self, before: int = 7 * DAY) -> int:
        totals = self.hourly_totals(before)
        return int(np.argmax(totals >= totals.max() * (1 - 1e-9)))

    def average_hour(self, before: int = 7 * DAY) -> int:
        """The first hour whose total is nearest to the mean."""
        mean_total = self.mean().clip(0).sum() or 1
        deviation = np.abs(self.hourly_totals(before) / mean_total - 1)
        return int(np.argmin(deviation.round(9)))


def mean_demand(network: Network) -> Floats:
    """m³/s for each node; 0 for an inflow, which is no demand junction."""
    return Schedule(network).mean().clip(0)


def nearest(network: Network, known: Mask) -> Indices:
    """For each node, the nearest along the links of those in the mask `known`; negative if there is none."""
    size = len(network.nodes)
    links = network.links
    if not known.any():
        return np.full(size, -1)
    length = np.nan_to_num(links.length) + 1e-6
    # A sparse matrix would add up the lengths of parallel links, so only the shortest of them is put in.
    by_length = np.argsort(length, kind="stable")
    shortest = by_length[np.unique(pair_keys(links.start, links.end, size)[by_length], return_index=True)[1]]
    ends = (links.start[shortest].astype(np.int32), links.end[shortest].astype(np.int32))
    graph = sparse.csr_matrix((length[shortest], ends), (size, size))
    return csgraph.dijkstra(graph, False, np.flatnonzero(known), True, min_only=True)[2]


def _serving(network: Network) -> Mask:
    """Over the links: the pipes along which a demand may be assumed."""
    return (network.links.kind == PIPE) & network.present & ~network.links.is_proposed


def spread_demand(network: Network, total: float) -> Demands:
    """`total` m³/s in proportion to pipe length: half of each pipe to the junction nearest each of its ends."""
    links = network.links
    pipes = _serving(network)
    taker = nearest(network, network.junction if network.junction.any() else network.nodes.kind == JUNCTION)
    ends = taker[np.concatenate([links.start[pipes], links.end[pipes]])]
    length = np.bincount(ends[ends >= 0], np.tile(links.length[pipes], 2)[ends >= 0], len(network.nodes))
    node = np.flatnonzero(length)
    return Demands.of(len(node), node=node, base=total * length[node] / length.sum())


def demand_or_nominal(network: Network, progress: Progress) -> Floats:
    """Mean demands, or a nominal one by length, with a warning, where there are none."""
    demand = mean_demand(network)
    if demand.any():
        return demand
    total = NOMINAL_LPS_PER_KM * network.links.length[_serving(network)].sum() / 1000
    progress.tell(NO_DEMANDS(per_km=NOMINAL_LPS_PER_KM, total=total))
    spread = spread_demand(network, total * LITRE)
    return np.bincount(spread.node, spread.base, len(network.nodes)).astype(float)
