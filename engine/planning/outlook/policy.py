"""When each pipe is renewed under one yearly budget, and the budget that holds the breaks steady."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ...arrays import Floats, Indices, share, sums
from ...catalogue.settings.planning import OutlookSettings
from ...progress import Progress
from ..renewal.candidates import Candidates
from ..renewal.jobs import Jobs, form_jobs
from ..renewal.ledger import Ledger
from ..renewal.optimiser import DoesNotFit
from ..renewal.pricing import benefit_with_leakage, leakage_saved, new_growth, streams
from ..renewal.scheduling import plan_for

_WITHIN_REACH = 10  # a year chooses among the best jobs that together cost up to this many yearly budgets
_PRECISION = 0.005  # of the steady budget


def _year_by_year(
    candidates: Candidates, jobs: Jobs, planned: Indices, first: int, settings: OutlookSettings
) -> Indices:
    """Return each pipe's year of renewal, after planning each year from `first` on.

    Each year's budget goes to the jobs that then have the most benefit for their cost.
    """
    pipes = candidates.pipes
    year = planned.copy()
    taken = jobs.of_pipe >= 0
    old, new = streams(pipes, settings)
    of_leakage = leakage_saved(pipes, settings)[:, 0]
    fits = jobs.cost + settings.site_cost <= settings.budget
    for now in range(first, settings.horizon_years):
        rate_avoided = pipes.rate * pipes.growth**now * old[:, 0] - settings.new_rate * new[0]
        of_pipes = (np.nan_to_num(pipes.break_costs * rate_avoided) + of_leakage) * (year < 0)
        benefit = sums(jobs.of_pipe[taken], of_pipes[taken], len(fits)) * fits
        by_merit = np.argsort(-share(benefit, jobs.cost, 0), kind="stable")[: (benefit > 0).sum()]
        best = by_merit[np.cumsum(jobs.cost[by_merit]) <= _WITHIN_REACH * settings.budget]
        ledger = Ledger(jobs.cost, jobs.beside, settings.site_cost, [settings.budget])
        ledger.fill(0, best.tolist(), benefit.tolist(), 0)
        year[jobs.by_pipe(np.array(ledger.year, int), -1) == 0] = now
    return year


def renewal_years(candidates: Candidates, benefit: Floats, settings: OutlookSettings, progress: Progress) -> Indices:
    """Return the year, from 0, in which each pipe feature is renewed, or -1.

    The first YEARS follow the renewal plan.
    """
    if not settings.budget:
        return np.full(len(candidates.must), -1)
    plan = plan_for(candidates, benefit, settings, progress)
    return _year_by_year(candidates, plan.jobs, plan.year, settings.years, settings)


def _without_the_optimiser(candidates: Candidates, benefit: Floats, settings: OutlookSettings) -> Indices:
    """Return a quick approximation of `renewal_years`. Pipes that must be renewed are treated like any others."""
    jobs = form_jobs(candidates, settings, benefit)
    return _year_by_year(candidates, jobs, np.full(len(candidates.must), -1), 0, settings)


def by_year(
    candidates: Candidates, today: Floats, when_new: Floats, year: Indices, settings: OutlookSettings
) -> tuple[Floats, Floats]:
    """Project a quantity that is proportional to a pipe's break rate over the years.

    Returns its values before renewal, and from renewal on. Both have the shape (pipes, years).
    """
    years = np.arange(settings.horizon_years)
    since = years - year[:, None]
    is_new = (year >= 0)[:, None] & (since >= 0)
    old = np.nan_to_num(today)[:, None] * candidates.pipes.growth[:, None] ** years * ~is_new
    return old, np.nan_to_num(when_new)[:, None] * new_growth(settings) ** since * is_new


def _holds(candidates: Candidates, year: Indices, settings: OutlookSettings) -> bool:
    km = candidates.pipes.length / 1000
    today = candidates.pipes.rate * km
    old, new = by_year(candidates, today, settings.new_rate * km, year, settings)
    return bool(old[:, -1].sum() + new[:, -1].sum() <= np.nansum(today) * (1 + 1e-9))


def _least(holds: Callable[[float], bool], usual: float) -> float | None:
    """Return the smallest budget that `holds`, or None.

    The search goes upward, because a budget can also be too large. Pipes that are all renewed at once have aged again
    by the last year.
    """
    ladder = (usual * 2.0 ** np.arange(-4, 8)).tolist()
    rung = next((rung for rung, budget in enumerate(ladder) if holds(budget)), None)
    if rung is None:
        return None
    low = ladder[rung - 1] if rung else usual * 1e-5
    high = ladder[rung]
    while high > low * (1 + _PRECISION):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def rough_steady_budget(candidates: Candidates, settings: OutlookSettings, progress: Progress) -> float | None:
    """Estimate the budget that holds the breaks steady.

    It is 0 if they do not grow, and None if no budget is enough.
    """
    if _holds(candidates, np.full(len(candidates.must), -1), settings):
        return 0.0
    benefit = benefit_with_leakage(candidates.pipes, settings)

    def holds(budget: float) -> bool:
        progress.check()
        at_budget = dataclasses.replace(settings, budget=budget)
        return _holds(candidates, _without_the_optimiser(candidates, benefit, at_budget), settings)

    renewable = candidates.free | candidates.must
    everything = float((candidates.pipes.cost[renewable] + settings.site_cost).sum())
    return _least(holds, everything / settings.horizon_years) if everything else None


def steady_budget(candidates: Candidates, settings: OutlookSettings, progress: Progress) -> float | None:
    """Return the budget that holds the breaks steady, or None.

    It is the rough estimate, raised until it is also enough when the first years follow the renewal plan.
    """
    budget = rough_steady_budget(candidates, settings, progress)
    if not budget:
        return budget
    benefit = benefit_with_leakage(candidates.pipes, settings)
    quiet = progress.part(1, 1).quiet()
    for step in _PRECISION * 2.0 ** np.arange(12):
        with suppress(DoesNotFit):
            year = renewal_years(candidates, benefit, dataclasses.replace(settings, budget=budget), quiet)
            if _holds(candidates, year, settings):
                return budget
        budget *= 1 + float(step)
    return None
