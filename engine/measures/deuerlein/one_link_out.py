"""NSR with one link out (Deuerlein et al. 2009, eq. 7b): the mean over links j of R_j × f_j.

Reachability is linear in each availability, so the sum of the R_j is one directional derivative. A closure that changes
a delivery needs its own R_j, which is first approximated by R. A second derivative bounds the error of that. The
closures that add most to the error are then solved again with their own R_j, until the error is small.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Indices, sums
from ...batches.jobs import Batch
from ...catalogue.messages.measures import ONE_LINK_OUT_ERROR
from ...outages.steady import Losses, Sweep
from ...progress import Progress
from ...structure.components import Components
from ...structure.reachability.programme import Programme
from ...structure.reachability.reach import Reach
from ...structure.supply_graph import SupplyGraph

M1_TOLERANCE = 5e-5
_MOST_REPLAYS = 512
_EXACT_UP_TO = 60  # links


class Changes:
    """The changes of delivery that the closures cause, summed batch by batch as eq. 7b needs them."""

    def __init__(self, components: Components) -> None:
        units = components.link_unit[components.link_unit >= 0]
        self.links = sums(units, np.ones(len(units)), components.count)  # over the units: the links in each
        self.largest = np.zeros(components.count)  # over the units: the largest change at any node
        self.total = np.zeros(components.node_count)  # over the nodes: the sum over all links

    def add(self, units: Indices, result: Batch) -> None:
        unit = units[result["which"]]
        self.total += sums(result["node"], result["change"] * self.links[unit], len(self.total))
        np.maximum.at(self.largest, unit, np.abs(result["change"]))


def _corrections(
    sweep: Sweep, programme: Programme, reach: Floats, links: Floats, chosen: Indices, progress: Progress
) -> Iterator[tuple[Indices, Floats]]:
    """Yield, for each chosen unit, the nodes whose delivery it changes and a correction for each of them.

    The correction is the effect of using the unit's own R_j in place of R.
    """
    for units, result in sweep.batches(np.sort(chosen), progress):
        for which, unit in enumerate(units):
            progress.check()
            own = result["which"] == which
            nodes = result["node"][own]
            failure = programme.failure.copy()
            failure[unit] = 1
            reach_without = 1 - programme.unreachability(failure)
            yield nodes, links[unit] * result["change"][own] * (reach_without - reach)[nodes]


def mean_without_each_link(
    graph: SupplyGraph, reach: Reach, sweep: Sweep, losses: Losses, changes: Changes, intact: Floats, progress: Progress
) -> Floats:
    """Return each node's NSR with one link out, as the mean over the links (eq. 7b).

    `intact` is the share of its demand that each node gets with nothing out.
    """
    solver, outcome = reach.solved(progress)
    reachability = 1 - outcome.unreachability
    up = 1 - reach.failure
    links = np.where(np.isnan(losses.lost), 0, changes.links)  # an unsolved closure does not count
    link_count = links.sum()
    if not link_count:
        return np.full(len(reachability), np.nan)
    sum_of_reaches = link_count * reachability - solver.loss_along(links * up)
    total = intact * sum_of_reaches + reachability * changes.total
    doubt = links * changes.largest  # over the units: what hangs on taking its R_j as R

    def error_bound() -> float:
        if not doubt.any():
            return 0.0
        return (solver.loss_along(doubt * up) - reachability * graph.isolation.onto_nodes(doubt)).max() / link_count

    def is_settled(bound: float) -> bool:
        return not doubt.any() if link_count <= _EXACT_UP_TO else bound <= M1_TOLERANCE

    bound = error_bound()
    if isinstance(solver, Programme) and not is_settled(bound):
        importance = solver.solve(np.ones(len(reachability))).importance
        beyond_cutting = (importance * up - graph.isolation.total(reachability)).clip(1e-12)
        replayed = 0
        while not is_settled(bound) and replayed < _MOST_REPLAYS:
            count = min(max(replayed, 8), int((doubt > 0).sum()))
            chosen = np.argsort(-doubt * beyond_cutting, kind="stable")[:count]
            for nodes, correction in _corrections(sweep, solver, reachability, links, chosen, progress):
                total[nodes] += correction
            doubt[chosen] = 0
            replayed += count
            bound = error_bound()
    if bound > 1e-4:
        progress.tell(ONE_LINK_OUT_ERROR(share=bound, error=bound))
    return (total / link_count).clip(0, 1)
