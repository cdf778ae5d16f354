"""Jobs: neighbouring pipes that are renewed together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Column, Floats, Indices, Mask, share, sums, with_blank
from ..network.model import PIPE, Network
from ..settings import Settings
from .pricing import Pipes


class Choices(NamedTuple):
    """Each mask is over the pipe features. A pipe in neither is excluded, or has nothing to renew."""

    must: Mask
    free: Mask


@dataclass(frozen=True)
class Jobs:
    of_pipe: Indices  # over the pipe features: its job, or -1
    cost: Floats  # over the jobs
    benefit: Floats  # (jobs, years)
    must: Mask  # over the jobs

    @property
    def merit(self) -> Floats:
        """Over the jobs: the benefit in the first year, for each unit of money."""
        return share(self.benefit[:, 0], self.cost, 0)

    def by_pipe(self, values: Column, otherwise: float) -> Column:
        return with_blank(values, otherwise)[self.of_pipe]


def _neighbours(network: Network) -> Callable[[Iterable[int]], set[int]]:
    """A function that gives the pipe features that touch any of some others."""
    links = network.links
    at_node: dict[int, set[int]] = defaultdict(set)
    ends: dict[int, set[int]] = defaultdict(set)
    rows = np.column_stack([links.row, links.start, links.end])[(links.kind == PIPE) & network.present]
    for pipe, start, end in rows.tolist():
        ends[pipe].update((start, end))
        at_node[start].add(pipe)
        at_node[end].add(pipe)
    return lambda pipes: {other for pipe in pipes for node in ends[pipe] for other in at_node[node]}


def _grouped(network: Network, settings: Settings, pipes: Pipes, merit: Floats, choices: Choices) -> Indices:
    """The best pipe not yet taken grows along its best neighbours to JOB_LENGTH_M. A must-do stays alone."""
    touching = _neighbours(network)
    job = np.full(len(merit), -1)
    candidates = np.flatnonzero(choices.free | choices.must)
    count = 0
    for seed in candidates[np.argsort(-merit[candidates], kind="stable")].tolist():
        if job[seed] >= 0:
            continue
        members = [seed]
        job[seed] = count
        while not choices.must[seed] and pipes.length[members].sum() < settings.job_length_m:
            room = settings.budget - pipes.cost[members].sum()
            beside = [
                pipe for pipe in touching(members) if choices.free[pipe] and job[pipe] < 0 and pipes.cost[pipe] <= room
            ]
            if not beside:
                break
            best = max(sorted(beside), key=merit.__getitem__)
            members.append(best)
            job[best] = count
        count += 1
    return job


def form_jobs(network: Network, settings: Settings, pipes: Pipes, benefit: Floats, choices: Choices) -> Jobs:
    """`benefit` is of (pipes, years)."""
    of_pipe = _grouped(network, settings, pipes, share(benefit[:, 0], pipes.cost, 0), choices)
    taken = of_pipe >= 0
    job = of_pipe[taken]
    return Jobs(
        of_pipe=of_pipe,
        cost=sums(job, pipes.cost[taken]),
        benefit=np.column_stack([sums(job, in_year[taken]) for in_year in benefit.T]),
        must=np.bincount(job, choices.must[taken]) > 0,
    )
