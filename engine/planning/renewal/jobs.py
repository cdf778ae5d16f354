"""Jobs: neighbouring pipes that are renewed together."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...arrays import Column, Floats, Indices, Mask, groups, share, significant, sums, with_blank
from ...catalogue.settings.planning import RenewalSettings
from .business_case import excess_of_keeping
from .candidates import Candidates
from .ledger import Ledger

# A job's merit is its benefit divided by its cost.
NEAR_AS_GOOD = 0.5  # a pipe may join a job if it has this share of the job's merit
_MERIT_KEPT = 0.7  # worse pipes may join too, to reach the shortest length or a valve, if the job keeps this share
_LENGTHS_TO_A_VALVE = 2  # a job goes on to a valve that is no further than this many times JOB_LENGTH_M
_FRAGMENT = 0.5  # of JOB_LENGTH_M; a shorter job stands alone only if it is due
_SLIVER = 0.2  # the same; a shorter piece of a main is not left between two jobs, however sound it is


@dataclass(frozen=True)
class Jobs:
    """The jobs that a plan chooses from. Their order does not depend on that of the pipes."""

    of_pipe: Indices  # over the pipe features: its job, or -1
    cost: Floats  # over the jobs, without the cost of a site
    benefit: Floats  # (jobs, years)
    excess: Floats  # the same: how much more a year of its old pipes costs than a year of new ones
    must: Mask  # over the jobs, as are the rest
    is_fragment: Mask  # it is far too short and not due, so it is done only together with a job that it touches
    beside: list[list[int]]  # those that it touches
    tied: list[list[int]]  # those of them that belong in the same year: they continue its main, or one is too short

    @property
    def merit(self) -> Floats:
        """Each job's benefit in its best year, divided by its cost."""
        return significant(share(self.benefit.max(axis=1), self.cost, 0))

    def by_pipe(self, values: Column, otherwise: float) -> Column:
        return with_blank(values, otherwise)[self.of_pipe]

    def ledger(self, settings: RenewalSettings, years: Iterable[int] = ()) -> Ledger:
        """Return a ledger with the plan's budgets. If the jobs' `years` are given, it has the jobs in those."""
        ledger = Ledger(self.cost, self.beside, settings.site_cost, [settings.budget] * settings.years)
        for job, year in enumerate(years):
            ledger.move(job, year)
        return ledger


def with_losses(benefit: Floats, is_ruled_out: Mask, must: Mask) -> Floats:
    """Return the jobs' benefits by year, with a loss where a job is ruled out. One that must be done never is."""
    return np.where(is_ruled_out & ~must[:, None], -np.abs(benefit).max(initial=1), benefit)


class _Grouping:
    """The forming of jobs. Each starts with the best pipe that is left, and grows until it is JOB_LENGTH_M long.

    It then goes on to the next valves. A pipe that must be renewed is a job by itself.
    """

    def __init__(self, candidates: Candidates, settings: RenewalSettings, benefit: Floats) -> None:
        pipes = candidates.pipes
        self.candidates = candidates
        self.joints = candidates.joints
        self.settings = settings
        self.room = settings.budget - settings.site_cost
        # Over the pipe features
        self.length: list[float] = pipes.length.tolist()
        self.cost: list[float] = pipes.cost.tolist()
        self.benefit: list[float] = significant(benefit).tolist()
        self.excess: list[float] = excess_of_keeping(pipes, pipes.cost, settings.years - 1, settings).tolist()
        self.merits = significant(share(benefit, pipes.cost, 0), 4)
        self.is_open: list[bool] = candidates.free.tolist()

    @staticmethod
    def _sum(amounts: list[float], members: Iterable[int]) -> float:
        return sum(amounts[pipe] for pipe in members)

    def _merit(self, members: list[int]) -> float:
        return self._sum(self.benefit, members) / max(self._sum(self.cost, members), 1e-9)

    def _is_due(self, members: list[int]) -> bool:
        """Return whether these pipes together are due by the last year of the plan."""
        return self._sum(self.excess, members) > 0

    def _fits(self, members: list[int]) -> bool:
        return self._sum(self.cost, members) <= self.room

    def is_short(self, members: list[int], part: float = 1) -> bool:
        return self._sum(self.length, members) < part * self.settings.job_length_m * (1 - 1e-9)

    def _bears(self, members: list[int], more: list[int]) -> bool:
        """Return whether a job can take more pipes, and still be about as good and as due as it was."""
        both = members + more
        stays_due = self._is_due(both) or not self._is_due(members)
        pays = not self.settings.only_paying or self._merit(more) >= 1
        return self._fits(both) and stays_due and pays and self._merit(both) >= _MERIT_KEPT * self._merit(members)

    def _may_join(self, members: list[int], pipe: int) -> bool:
        if not self._fits([*members, pipe]):
            return False
        if self.is_short(members, _FRAGMENT) and not self._is_due(members) and not self.settings.only_paying:
            return True
        job_merit = self._merit(members)
        standard = min(job_merit, 1) if self.length[pipe] <= self.settings.job_length_m else job_merit
        is_near_as_good = self.merits[pipe] >= max(NEAR_AS_GOOD * standard, self.settings.only_paying)
        return (is_near_as_good and not self.settings.only_due) or self._bears(members, [pipe])

    def _best_to_join(self, members: list[int]) -> int | None:
        """Return the neighbour that a job takes next. It follows its main before it turns into another one."""
        joints = self.joints
        onward = {(pipe, other) for pipe in members for other in joints.onward[pipe]}
        on_the_main = {other for _, other in onward}
        before_a_valve = {other for _, other in onward - joints.at_valve}
        near_as_good = NEAR_AS_GOOD * self._merit(members)

        def preference(pipe: int) -> tuple[bool, bool, float, int]:
            is_good = self.merits[pipe] >= near_as_good
            merit = float(self.merits[pipe])
            return is_good and pipe in before_a_valve, is_good and pipe in on_the_main, merit, -rank[pipe]

        rank = self.candidates.rank
        beside = {other for pipe in members for other in joints.beside[pipe] if self.is_open[other]}
        in_order = sorted(beside, key=preference, reverse=True)
        return next((pipe for pipe in in_order if self._may_join(members, pipe)), None)

    def _way_to_a_valve(self, last: int, first: int) -> list[int]:
        """Return the pipes from `first` on to the next valve or to the end of the main, or none if that is too far."""
        way: list[int] = []
        pipe: int | None = first
        while pipe is not None and (last, pipe) not in self.joints.at_valve:
            if not self.is_open[pipe] or pipe in way or not self.is_short([*way, pipe], _LENGTHS_TO_A_VALVE):
                return []
            way.append(pipe)
            last, pipe = pipe, next((other for other in self.joints.onward[pipe] if other != last), None)
        return way

    def _take(self, members: list[int], more: list[int]) -> None:
        members += more
        for pipe in more:
            self.is_open[pipe] = False

    def _grown(self, seed: int) -> list[int]:
        members: list[int] = []
        self._take(members, [seed])
        if self.candidates.must[seed] or not self.settings.job_length_m:
            return members
        while self.is_short(members) and (pipe := self._best_to_join(members)) is not None:
            self._take(members, [pipe])
        for last in list(members) if self.joints.has_valves else ():
            for first in self.joints.onward[last]:
                if (way := self._way_to_a_valve(last, first)) and self._bears(members, way):
                    self._take(members, way)
        return members

    def _host_of(self, members: list[int], job_of: dict[int, list[int]]) -> list[int] | None:
        """Return an earlier job that can take a short one, which continues its main."""
        if not self.is_short(members) or self.candidates.must[members[0]]:
            return None
        hosts = (job_of[other] for pipe in members for other in self.joints.onward[pipe] if other in job_of)
        for host in hosts:
            is_worth_it = self.is_short(members, _SLIVER) or self._merit(members) >= NEAR_AS_GOOD * self._merit(host)
            if is_worth_it and not self.candidates.must[host[0]] and self._bears(host, members):
                return host
        return None

    def jobs(self) -> list[list[int]]:
        """Return the pipes of each job."""
        candidates = self.candidates
        seeds = np.flatnonzero(candidates.free | candidates.must)
        jobs = []
        job_of: dict[int, list[int]] = {}
        for seed in seeds[np.lexsort((candidates.rank[seeds], -self.merits[seeds]))].tolist():
            if seed in job_of:
                continue
            members = self._grown(seed)
            job = self._host_of(members, job_of) or []
            if not job:
                jobs.append(job)
            job += members
            job_of.update(dict.fromkeys(members, job))
        return jobs

    def is_fragment(self, members: list[int]) -> bool:
        """Return whether a job is too short to stand alone. One that the budget or the network keeps short is not."""
        is_alone = all(other in members for pipe in members for other in self.joints.beside[pipe])
        is_limited = is_alone or self._sum(self.cost, members) > self.room * _FRAGMENT
        is_wanted = self.candidates.must[members[0]] or self._is_due(members) or self._merit(members) >= 1
        return self.is_short(members, _FRAGMENT) and not is_limited and not is_wanted


def neighbouring(group: Indices, beside: list[list[int]]) -> list[list[int]]:
    """Return the other groups that each group touches, from the neighbours of their members."""
    labels = group.tolist()
    found: list[set[int]] = [set() for _ in range(group.max(initial=-1) + 1)]
    for own, members in groups(group).items():
        found[own] = {labels[other] for member in members.tolist() for other in beside[member]} - {own, -1}
    return [sorted(others) for others in found]


def form_jobs(candidates: Candidates, settings: RenewalSettings, benefit: Floats) -> Jobs:
    """Group the candidate pipes into jobs. `benefit` has the shape (pipes, years)."""
    grouping = _Grouping(candidates, settings, benefit[:, 0])
    members = grouping.jobs()
    pipe = np.array([own for job in members for own in job], int)
    job = np.repeat(np.arange(len(members)), list(map(len, members))).astype(int)
    of_pipe = np.full(len(benefit), -1)
    of_pipe[pipe] = job
    beside = neighbouring(of_pipe, candidates.joints.beside)
    onward = neighbouring(of_pipe, candidates.joints.onward)
    pipes = candidates.pipes
    excess = [excess_of_keeping(pipes, pipes.cost, year, settings) for year in range(settings.years)]
    is_short = list(map(grouping.is_short, members))

    def tied_to(own: int) -> list[int]:
        return [other for other in beside[own] if other in onward[own] or is_short[own] or is_short[other]]

    return Jobs(
        of_pipe=of_pipe,
        cost=sums(job, pipes.cost[pipe]),
        benefit=significant(np.column_stack([sums(job, in_year[pipe]) for in_year in benefit.T])),
        excess=np.column_stack([sums(job, in_year[pipe]) for in_year in excess]),
        must=np.bincount(job, candidates.must[pipe]) > 0,
        is_fragment=np.array(list(map(grouping.is_fragment, members)), bool),
        beside=beside,
        tied=[tied_to(own) if settings.job_length_m else [] for own in range(len(members))],
    )
