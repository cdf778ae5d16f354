"""Keep the neighbouring jobs of one main in one year, so that no street is dug up twice."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from ...arrays import Floats, Indices, sums
from ...catalogue.settings.planning import RenewalSettings
from ...errors import MainstayError
from .business_case import too_early
from .jobs import Jobs, with_losses
from .ledger import NEVER
from .optimiser import best_schedule


def _is_parted(jobs: Jobs, year: list[int], job: int, own_year: int) -> bool:
    """Return whether a job in this year has a job that is tied to it in another year."""
    return any(year[other] not in (NEVER, own_year) for other in jobs.tied[job])


def _bundles(jobs: Jobs, year: Indices, settings: RenewalSettings) -> Indices:
    """Return the bundle of each planned job, and -1 for the others. A bundle is scheduled as a whole.

    The jobs that already go together stay so. Then those that are tied are joined, the best first, as long as one
    year's budget can pay for them.
    """
    planned = np.flatnonzero(year != NEVER)
    planned = planned[np.argsort(-jobs.merit[planned], kind="stable")].tolist()
    bundles = DisjointSet(planned)
    cost = jobs.cost.tolist()  # at the first job of each bundle, that of the whole bundle

    def join(job: int, other: int) -> None:
        both = cost[bundles[job]] + cost[bundles[other]]
        if both + settings.site_cost <= settings.budget and bundles.merge(job, other):
            cost[bundles[job]] = both

    sharing_a_site = jobs.beside if settings.site_cost else jobs.tied
    for job in planned:
        for other in (other for other in sharing_a_site[job] if year[other] == year[job]):
            join(job, other)
    for job in planned:
        for other in (other for other in jobs.tied[job] if year[other] != NEVER):
            join(job, other)
    bundle = np.full(len(year), -1)
    bundle[planned] = np.unique([bundles[job] for job in planned], return_inverse=True)[1]
    return bundle


def _in_bundles(jobs: Jobs, year: Indices, charge: Floats, settings: RenewalSettings) -> Indices:
    """Schedule the planned jobs again, in bundles. If what must be done does not fit in that way, nothing changes."""
    bundle = _bundles(jobs, year, settings)
    planned = bundle >= 0
    own = bundle[planned]
    cost = sums(own, jobs.cost[planned]) + settings.site_cost
    must = np.bincount(own, jobs.must[planned]) > 0

    def of_bundles(by_year: Floats) -> Floats:
        return np.column_stack([sums(own, in_year[planned]) for in_year in by_year.T])

    benefit = with_losses(of_bundles(jobs.benefit), too_early(of_bundles(jobs.excess), settings), must)
    year = year.copy()
    with suppress(MainstayError):
        value = benefit - np.outer(cost, charge)
        year[planned] = best_schedule(value, cost, must, settings.budget, settings.time_budget).year[own]
    return year


def kept_together(jobs: Jobs, year: Indices, charge: Floats, settings: RenewalSettings) -> Indices:
    """Return the jobs' years, changed so that tied jobs are in different years only if the budget forces that.

    Money that is left goes to further jobs, and to the fragments beside the planned ones.
    """
    if not settings.job_length_m:
        return year
    first = year.tolist()
    if any(own != NEVER and _is_parted(jobs, first, job, own) for job, own in enumerate(first)):
        year = _in_bundles(jobs, year, charge, settings)
    ledger = jobs.ledger(settings, year.tolist())
    whole, fragments = (np.flatnonzero(mask).tolist() for mask in (~jobs.is_fragment, jobs.is_fragment))
    benefit = with_losses(jobs.benefit, too_early(jobs.excess, settings), jobs.must)
    for now in range(settings.years):
        gains = benefit[:, now].tolist()
        ledger.fill(now, [job for job in whole if not _is_parted(jobs, ledger.year, job, now)], gains, charge[now])
        beside_work = [job for job in fragments if {ledger.year[own] for own in jobs.tied[job]} - {NEVER} == {now}]
        ledger.fill(now, beside_work, gains, charge[now])
    return np.array(ledger.year, int)
