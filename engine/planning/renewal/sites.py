"""Choose jobs and their years where each site has a cost: exactly if there are few, and else by annealing."""

from __future__ import annotations

import math
from collections import Counter

import numpy as np
from scipy import sparse

from ...arrays import Floats, groups
from ...catalogue.messages.planning.plans import SITE_SEARCH_STOPPED
from ...catalogue.settings.planning import RenewalSettings
from ...progress import Progress
from ...structure.deadline import Deadline, OutOfTime
from .jobs import Jobs
from .ledger import NEVER
from .optimiser import DoesNotFit, Schedule, gap_between, most_benefit, solve

_EXACT_UP_TO = 1000  # pairs of a site and a year
_WITHIN_REACH = 3  # times all the money: the best jobs up to that, and their neighbours, are searched
_MIXED_UP_TO = 2000
_MORE_SITES = 150  # of those that the annealing passed through
_SWEEPS = 1000  # moves for each job
_MOST_MOVES = 1_000_000
_COOLING = 30  # the first temperature over the last
_LEVY_STEP = 1.03
# The kinds of move, as shares that add up. The rest swap two whole sites.
_TO_A_NEIGHBOUR, _TO_ANY_YEAR, _SWAP_JOBS = 0.6, 0.8, 0.98


def _every_site(jobs: Jobs, room: float, most: int) -> list[frozenset[int]] | None:
    """Return the connected sets of jobs that cost no more than `room`, or None if there are more than `most`."""
    sites = [frozenset([job]) for job in np.flatnonzero(jobs.cost <= room).tolist()]
    seen = set(sites)
    for site in sites:
        if len(sites) > most:
            return None
        for larger in sorted({site | {other} for job in site for other in jobs.beside[job]} - seen, key=sorted):
            seen.add(larger)
            if jobs.cost[list(larger)].sum() <= room:
                sites.append(larger)
    return sites


def _among(
    jobs: Jobs, sites: list[frozenset[int]], charge: Floats, settings: RenewalSettings, are_all: bool
) -> Schedule | None:
    """Return the best plan that is made of these sites, or None if the solver finds none in time."""
    job, site = np.array([(job, number) for number, members in enumerate(sites) for job in members]).T
    members = sparse.csr_matrix((np.ones(len(job)), (job, site)), (len(jobs.cost), len(sites)))
    cost = members.T @ jobs.cost + settings.site_cost
    value = members.T @ jobs.benefit - np.outer(cost, charge)
    seconds = settings.time_budget / (1 if are_all else 4)
    site_year, bound = solve(value, cost, jobs.must, settings.budget, seconds, members, are_all)
    if site_year is None:
        return None
    done = site_year >= 0
    year = np.full(len(jobs.cost), NEVER)
    year[job[done[site]]] = site_year[site[done[site]]]
    return Schedule(year, gap_between(float(value[done, site_year[done]].sum()), bound), False)


class _Search:
    """A search for a plan by simulated annealing.

    A year may overspend during the search. It then pays a penalty, the levy, which rises until the overspending stops.
    """

    def __init__(self, jobs: Jobs, charge: Floats, settings: RenewalSettings) -> None:
        self.jobs = jobs
        self.years = range(settings.years)
        self.ledger = jobs.ledger(settings)
        self.charge: list[float] = charge.tolist()
        self.benefit: list[list[float]] = [*jobs.benefit.T.tolist(), [0.0] * len(jobs.cost)]  # by year, and NEVER
        self.must: list[bool] = jobs.must.tolist()
        fits = jobs.cost + settings.site_cost <= settings.budget
        by_merit = np.argsort(-jobs.merit, kind="stable")
        by_merit = by_merit[(fits & (jobs.merit > 0))[by_merit]]
        budgets_before = (np.cumsum(jobs.cost[by_merit]) - jobs.cost[by_merit]) / (settings.budget * settings.years)
        best = [*by_merit[budgets_before < _WITHIN_REACH].tolist(), *np.flatnonzero(jobs.must).tolist()]
        self.movable = sorted({other for job in best for other in (job, *jobs.beside[job]) if fits[other]})
        # What the last money buys, which is the worth of money in this search
        self.margin = float(jobs.merit[by_merit[budgets_before < 1]].min(initial=np.inf)) if len(by_merit) else 1.0
        self.levy = [self.margin] * settings.years
        self.seen: Counter[frozenset[int]] = Counter()  # the sites, by how often the annealing had them

    def value(self) -> float:
        gained = sum(self.benefit[year][job] for job, year in enumerate(self.ledger.year))
        return gained - float(np.dot(self.charge, self.ledger.spent))

    def start(self) -> None:
        """Make a first plan, year by year.

        Every site is treated as if it paid for itself, because a site may do so only once it has grown.
        """
        ledger = self.ledger
        must = np.flatnonzero(self.jobs.must)
        for job in must[np.argsort(-self.jobs.cost[must], kind="stable")].tolist():
            if not ledger.book(job, np.argsort(-self.jobs.benefit[job], kind="stable").tolist()):
                raise DoesNotFit(len(self.years), ledger.budgets[0])
        for year in self.years:
            ledger.fill(year, self.movable, self.benefit[year], 0)

    def _burden(self, year: int, more: float) -> float:
        """Return the cost to the search if a year spends this much more."""
        over = self.ledger.spent[year] - self.ledger.budgets[year]
        return self.charge[year] * more + self.levy[year] * (max(over + more, 0) - max(over, 0))

    def _gain(self, job: int, year: int) -> float:
        old = self.ledger.year[job]
        gain = self.benefit[year][job] - self.benefit[old][job]
        if old != NEVER:
            gain -= self._burden(old, -self.ledger.price(job, old))
        return gain if year == NEVER else gain - self._burden(year, self.ledger.price(job, year))

    def _try(self, moves: list[tuple[int, int]], least_gain: float) -> None:
        """Make all these moves of a job to a year if together they gain more than `least_gain`, or else make none."""
        ledger = self.ledger
        if any(year == NEVER and self.must[job] for job, year in moves):
            return
        back = [(job, ledger.year[job]) for job, _ in moves]
        gain = 0.0
        for job, year in moves[:-1]:
            gain += self._gain(job, year)
            ledger.move(job, year)
        is_kept = gain + self._gain(*moves[-1]) > least_gain
        for job, year in moves[-1:] if is_kept else back[:-1]:
            ledger.move(job, year)

    def _moves(self, job: int, other: int, kind: float, pick: float) -> list[tuple[int, int]]:
        """Return random moves to try, as pairs of a job and its new year. `kind` and `pick` are uniform draws."""
        ledger = self.ledger
        old = ledger.year[job]
        choices = [ledger.year[neighbour] for neighbour in ledger.beside[job]] if kind < _TO_A_NEIGHBOUR else self.years
        year = [*choices, NEVER][int(pick * (len(choices) + 1))]
        if kind < _TO_ANY_YEAR:
            return [(job, year)] if year != old else []
        others_year = ledger.year[other]
        if others_year == old:
            return []
        if kind < _SWAP_JOBS or NEVER in (old, others_year):
            return [(job, others_year), (other, old)]
        return [*((member, others_year) for member in ledger.site(job)), *((one, old) for one in ledger.site(other))]

    def anneal(self, deadline: Deadline) -> None:
        ledger = self.ledger
        count = len(self.movable)
        draws = np.random.RandomState(0)
        if not count:
            return
        sweeps = min(_SWEEPS, max(_MOST_MOVES // count, 50))
        usual_cost = float(np.median(self.jobs.cost[self.movable]))
        hottest = max(self.margin, self.charge[0]) * (ledger.site_cost + usual_cost) / 4
        for heat in np.geomspace(hottest, hottest / _COOLING, sweeps):
            deadline.check()
            pairs = draws.choice(self.movable, (count, 2)).tolist()
            for (job, other), (kind, pick, luck) in zip(pairs, draws.rand(count, 3).tolist()):
                if moves := self._moves(job, other, kind, pick):
                    self._try(moves, heat * math.log(1 - luck))
            self.seen.update(map(frozenset, ledger.sites()))
            for year in self.years:
                step = _LEVY_STEP if ledger.overspent(year) else 1 / _LEVY_STEP
                self.levy[year] = max(self.levy[year] * step, self.margin / 10)

    def _drop_what_does_not_pay(self) -> None:
        """Drop the jobs and sites that cost more than they bring.

        The annealing stops before it has cooled fully, so it may leave some.
        """
        ledger = self.ledger
        for job in self.movable:
            year = ledger.year[job]
            if year != NEVER and not self.must[job]:
                price = ledger.price(job, year)
                if self.benefit[year][job] < self.charge[year] * price and not ledger.overspent(year, -price):
                    ledger.move(job, NEVER)
        for site in list(ledger.sites()):
            year = ledger.year[site[0]]
            cost = ledger.site_cost + sum(ledger.cost[job] for job in site)
            is_a_loss = sum(self.benefit[year][job] for job in site) < self.charge[year] * cost
            if is_a_loss and not any(self.must[job] for job in site):
                for job in site:
                    ledger.move(job, NEVER)

    def settle(self) -> bool:
        """Bring each year within its budget, and spend what is left.

        Return False if the jobs that must be done keep a year over its budget.
        """
        ledger = self.ledger
        for year, members in groups(np.array(ledger.year)).items():
            free = [job for job in members.tolist() if not self.must[job]]
            while ledger.overspent(year) and free:
                worst = min(free, key=lambda job: self.benefit[year][job] / max(ledger.price(job, year), 1e-9))
                free.remove(worst)
                ledger.move(worst, NEVER)
        self._drop_what_does_not_pay()
        for year in self.years:
            ledger.fill(year, self.movable, self.benefit[year], self.charge[year])
        return not any(map(ledger.overspent, self.years))


def _searched(jobs: Jobs, charge: Floats, settings: RenewalSettings, progress: Progress) -> _Search:
    """Return the best of three plans: a greedy one, an annealed one, and the solver's mix of their sites.

    Annealing finds good sites, but is bad at moving them between years that are full. So the solver then combines the
    sites and chooses their years.
    """
    greedy, annealed, mixed = (_Search(jobs, charge, settings) for _ in range(3))
    greedy.start()
    annealed.start()
    try:
        annealed.anneal(Deadline(settings.time_budget, progress))
    except OutOfTime:
        progress.tell(SITE_SEARCH_STOPPED())
    plans = [plan for plan in (greedy, annealed) if plan.settle()]
    sites = dict.fromkeys(frozenset(site) for plan in plans for site in plan.ledger.sites())
    sites.update(dict.fromkeys(site for site, _ in annealed.seen.most_common(_MORE_SITES)))
    is_in_reach = 0 < len(sites) * settings.years <= _MIXED_UP_TO
    timed = _among(jobs, list(sites), charge, settings, are_all=False) if is_in_reach else None
    if timed:
        for job, year in enumerate(timed.year.tolist()):
            mixed.ledger.move(job, year)
        if mixed.settle():
            plans.append(mixed)
    return max(plans, key=_Search.value)


def schedule_sites(jobs: Jobs, charge: Floats, settings: RenewalSettings, progress: Progress) -> Schedule:
    """Return the schedule of the jobs if each site has a cost of its own.

    `charge` gives, for each year, how much a unit of money that is spent then counts against the benefit.
    """
    room = settings.budget - settings.site_cost
    if (jobs.cost[jobs.must] > room).any():
        raise DoesNotFit(settings.years, settings.budget)
    sites = _every_site(jobs, room, _EXACT_UP_TO // settings.years)
    if sites == []:
        return Schedule(np.full(len(jobs.cost), NEVER), 0.0, False)
    if exact := sites and _among(jobs, sites, charge, settings, are_all=True):
        return exact
    best = _searched(jobs, charge, settings, progress)
    value, year = best.value(), np.array(best.ledger.year, int)
    fits = jobs.cost <= room
    without_sites = jobs.benefit - np.outer(jobs.cost, charge)
    bound = most_benefit(without_sites[fits], jobs.cost[fits], jobs.must[fits], room)
    return Schedule(year, gap_between(value, bound), False)
