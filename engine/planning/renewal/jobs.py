"""Jobs: neighbouring pipes that are renewed together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Column, Floats, Indices, Mask, share, sums, with_blank
from ...catalogue.settings.planning import RenewalSettings
from .candidates import Candidates

_NEAR_AS_GOOD = 0.5  # a pipe may join a job if it has this share of the job's benefit for cost


@dataclass(frozen=True)
class Jobs:
    """The jobs that a plan chooses from."""

    of_pipe: Indices  # over the pipe features: its job, or -1
    cost: Floats  # over the jobs, without the cost of a site
    benefit: Floats  # (jobs, years)
    must: Mask  # over the jobs
    beside: list[list[int]]  # over the jobs: those that it touches

    @property
    def merit(self) -> Floats:
        """Each job's benefit in the first year, divided by its cost."""
        return share(self.benefit[:, 0], self.cost, 0)

    def by_pipe(self, values: Column, otherwise: float) -> Column:
        return with_blank(values, otherwise)[self.of_pipe]


def _least_merit(job_merit: float, length: float, settings: RenewalSettings) -> float:
    """Return the benefit for cost that a pipe needs to join a job. A short pipe need only nearly pay for itself."""
    standard = min(job_merit, 1) if length <= settings.job_length_m else job_merit
    return max(_NEAR_AS_GOOD * standard, 1 if settings.only_paying else 0)


def _grouped(candidates: Candidates, settings: RenewalSettings, benefit: Floats) -> Indices:
    """Return each pipe's job, or -1.

    A job starts with the best pipe that is left, and takes its best neighbours until it is JOB_LENGTH_M long. A pipe
    that must be renewed is a job by itself.
    """
    length = candidates.pipes.length.tolist()
    cost = candidates.pipes.cost.tolist()
    merits = share(benefit, candidates.pipes.cost, 0)
    merit = merits.tolist()
    job = np.full(len(merit), -1)
    is_open = candidates.free.tolist()
    seeds = np.flatnonzero(candidates.free | candidates.must)
    count = 0

    def best_to_join(members: list[int]) -> int | None:
        spent = sum(cost[pipe] for pipe in members)
        room = settings.budget - settings.site_cost - spent
        job_merit = sum(benefit[pipe] for pipe in members) / spent
        beside = sorted({other for pipe in members for other in candidates.beside[pipe] if is_open[other]})
        fitting = (pipe for pipe in beside if cost[pipe] <= room)
        worthy = [pipe for pipe in fitting if merit[pipe] >= _least_merit(job_merit, length[pipe], settings)]
        return max(worthy, key=merit.__getitem__, default=None)

    for seed in seeds[np.argsort(-merits[seeds], kind="stable")].tolist():
        if job[seed] >= 0:
            continue
        members: list[int] = []
        joining: int | None = seed
        while joining is not None:
            members.append(joining)
            job[joining] = count
            is_open[joining] = False
            is_short = sum(length[pipe] for pipe in members) < settings.job_length_m
            joining = best_to_join(members) if is_short and not candidates.must[seed] else None
        count += 1
    return job


def form_jobs(candidates: Candidates, settings: RenewalSettings, benefit: Floats) -> Jobs:
    """Group the candidate pipes into jobs. `benefit` has the shape (pipes, years)."""
    of_pipe = _grouped(candidates, settings, benefit[:, 0])
    taken = of_pipe >= 0
    job = of_pipe[taken]
    jobs = of_pipe.tolist()
    beside: list[set[int]] = [set() for _ in range(of_pipe.max() + 1)]
    for pipe in np.flatnonzero(taken).tolist():
        beside[jobs[pipe]].update(jobs[other] for other in candidates.beside[pipe])
    return Jobs(
        of_pipe=of_pipe,
        cost=sums(job, candidates.pipes.cost[taken]),
        benefit=np.column_stack([sums(job, in_year[taken]) for in_year in benefit.T]),
        must=np.bincount(job, candidates.must[taken]) > 0,
        beside=[sorted(others - {own, -1}) for own, others in enumerate(beside)],
    )
