"""The plan for one budget: its jobs, their years, and the sites that they make."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, sums
from ...catalogue.display import money
from ...catalogue.messages.plans import PIPES_OVER_BUDGET, PLAN_BY_RATIO
from ...catalogue.settings.planning import RenewalSettings
from ...progress import Progress
from .candidates import Candidates
from .jobs import Jobs, form_jobs
from .ledger import Ledger
from .optimiser import best_schedule
from .pricing import discounts
from .sites import schedule_sites


@dataclass(frozen=True)
class Plan:
    jobs: Jobs
    year: Indices  # over the pipe features: the year of renewal from 0, or -1
    gap: float


def site_numbers(candidates: Candidates, year: Indices) -> Indices:
    """Return each pipe feature's site number from 0, or -1 if it is not renewed.

    A site is the pipes that touch each other and are renewed in the same year.
    """
    ledger = Ledger(candidates.pipes.cost, candidates.beside, 0, [])
    ledger.year = year.tolist()
    site = np.full(len(year), -1)
    for number, members in enumerate(ledger.sites()):
        site[members] = number
    return site


def costs_with_sites(candidates: Candidates, year: Indices, site_cost: float) -> Floats:
    """Return each pipe feature's cost with its share of the site cost, or NaN if it is not renewed.

    The pipes of a site share the site cost in proportion to their own costs.
    """
    renewed = year >= 0
    cost = np.where(renewed, candidates.pipes.cost, np.nan)
    if site_cost:
        site = site_numbers(candidates, year)[renewed]
        weight = np.maximum(cost[renewed], 1e-9)
        cost[renewed] += site_cost * weight / sums(site, weight)[site]
    return cost


def warn_of_dear_pipes(candidates: Candidates, benefit: Floats, settings: RenewalSettings, progress: Progress) -> None:
    cost = candidates.pipes.cost + settings.site_cost
    dear = candidates.free & (benefit[:, 0] > cost) & (cost > settings.budget)
    if dear.any() and settings.budget:
        budget = money(settings.budget, settings.currency, 6)
        features = {"pipes": np.flatnonzero(dear)}
        progress.tell(PIPES_OVER_BUDGET(dear.sum(), features=features, budget=budget, ids=candidates.pipes.id[dear]))


def plan_for(candidates: Candidates, benefit: Floats, settings: RenewalSettings, progress: Progress) -> Plan:
    """Return the best plan that is found for the budget. `benefit` has shape (pipes, years).

    With ONLY_PAYING, the plan maximises the benefit minus the cost.
    """
    jobs = form_jobs(candidates, settings, benefit)
    charge = discounts(settings, settings.years) * settings.only_paying
    if settings.site_cost:
        schedule = schedule_sites(jobs, charge, settings, progress)
    else:
        value = jobs.benefit - np.outer(jobs.cost, charge)
        schedule = best_schedule(value, jobs.cost, jobs.must, settings.budget, settings.time_budget)
    if schedule.timed_out:
        progress.tell(PLAN_BY_RATIO())
    return Plan(jobs, jobs.by_pipe(schedule.year, -1), schedule.gap)
