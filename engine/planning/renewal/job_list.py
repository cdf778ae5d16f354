"""The plan's jobs as a planner hands them on: where, when, for how much, and why."""

from __future__ import annotations

from collections.abc import Iterable

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, groups, share, significant, sums, with_blank
from ...catalogue.settings.planning import RenewalSettings
from ...catalogue.settings.values import joined
from ...network.geometry import gathered, link_lines
from ...network.model import PIPE, Network
from .business_case import LAST_YEAR, WAIT_YEARS, cost_of_waiting, due_years
from .candidates import Candidates
from .evidence import EvidenceSources
from .ledger import NEVER
from .pricing import discounts, leakage_saved, renewal_benefit
from .reasons import PlannedJobs, Reasons
from .risk_classes import class_bounds, class_of


def in_its_year(year: Indices, by_year: Floats) -> Floats:
    """Return each pipe feature's value in its year of renewal, or NaN if it is not renewed."""
    return np.where(year >= 0, by_year[np.arange(len(year)), year], np.nan)


def job_numbers(site: Indices, year: Indices, gain: Floats, cost: Floats, rank: Indices) -> Indices:
    """Return each pipe feature's job number, or -1 if it is not renewed.

    The pipes of a job have the same `site`. Jobs are numbered from 0, by year and then by their ratio of benefit to
    cost.
    """
    planned = np.flatnonzero(year >= 0)
    own = site[planned]
    merit = significant(sums(own, gain[planned])[own] / np.maximum(sums(own, cost[planned])[own], 1e-9))
    sequence = planned[np.lexsort((rank[planned], -merit, year[planned]))]
    job = np.full(len(year), -1)
    job[sequence] = pd.factorize(site[sequence])[0]
    return job


def listed_pipes(ids: Iterable[str]) -> str:
    """Join the ids of pipes. One with a comma is put in quotes, so that the setting MUST_DO can read the list."""
    return ", ".join(joined([name]) if "," in name or name.startswith('"') else name for name in ids)


def are_early(jobs: pd.DataFrame) -> pd.Series:
    """Return which rows of a job list are done before they are due. A job that is never due is early too."""
    return ~(jobs["due_year"].astype(float) <= jobs["plan_year"])


def _lines(network: Network, job: Indices) -> gpd.GeoSeries:
    links = network.links
    link_job = with_blank(job, -1)[np.where((links.kind == PIPE) & network.present, links.row, -1)]
    renewed = np.flatnonzero(link_job >= 0)
    return gpd.GeoSeries(gathered(link_lines(network, renewed), link_job[renewed], job.max() + 1), crs=network.crs)


def job_list(
    network: Network,
    candidates: Candidates,
    sources: EvidenceSources,
    job: Indices,
    year: Indices,
    cost: Floats,
    confidence: Floats,
    settings: RenewalSettings,
) -> gpd.GeoDataFrame:
    """Return the table of jobs, with a row and a geometry for each.

    `confidence` is over the jobs. The other arrays are over the pipe features. `job` and `year` count from 0, and are
    -1 for a pipe that is not renewed.
    """
    pipes = candidates.pipes
    members = [own[np.argsort(candidates.rank[own])] for own in groups(job).values()]

    def of_jobs(amounts: Floats) -> Floats:
        return np.array([pd.Series(amounts[own]).sum(min_count=1) for own in members], float)

    of_breaks, of_leakage = renewal_benefit(pipes, settings), leakage_saved(pipes, settings)
    benefit = of_jobs(in_its_year(year, of_breaks))
    due = due_years(pipes, cost, job, settings)
    when_due = with_blank(np.where(due == NEVER, LAST_YEAR, due), 0)[job]
    waiting_until_due = of_jobs(cost_of_waiting(pipes, cost, year, np.maximum(when_due, year), settings))
    early_cost = np.abs(waiting_until_due.clip(max=0))  # what waiting would save
    job_year = np.array([year[own[0]] for own in members], int)
    jobs = PlannedJobs(job, job_year, of_jobs(cost), due, early_cost)
    pipe_merit = share(of_breaks[:, 0] + of_leakage[:, 0], pipes.cost, 0)
    reasons = Reasons(candidates, jobs, pipe_merit, settings)
    evidence = [sources.of(own) for own in members]
    length = of_jobs(pipes.length)
    breaks = of_jobs(pipes.rate * pipes.length / 1000)
    rate = share(breaks, length / 1000)
    cost_break = share(of_jobs(pipes.rate * pipes.break_costs), breaks)
    rate_bounds, cost_bounds = class_bounds(settings)

    def texts(cells: list[str]) -> np.ndarray:
        return np.array([cell or None for cell in cells], object)

    columns = {
        "plan_job": np.arange(len(members)) + 1,
        "plan_year": jobs.year + settings.first_year,
        "pipes": texts([listed_pipes(pipes.id[own]) for own in members]),
        "length_m": length,
        "plan_cost": jobs.cost,
        "benefit": benefit,
        "save_min": of_jobs(pipes.minutes - pipes.minutes_new),
        "returns": share(benefit / discounts(settings, settings.years)[jobs.year], jobs.cost, 0),
        "reason": texts([reasons.of(number, own, evidence[number]) for number, own in enumerate(members)]),
        "due_year": np.where(due == NEVER, np.nan, due + settings.first_year),
        "confidence": confidence,
        "wait_cost": of_jobs(cost_of_waiting(pipes, cost, year, year + WAIT_YEARS, settings)),
        "early_cost": jobs.early_cost,
        "leak_saved": of_jobs(in_its_year(year, of_leakage)),
        "material": texts([", ".join(own.materials) for own in evidence]),
        "diam_mm": np.array([own.diam_mm for own in evidence], float),
        "age": np.array([own.age for own in evidence], float),
        "n_breaks": np.array([own.n_breaks for own in evidence], float),
        "broke_on": texts([", ".join(own.break_dates) for own in evidence]),
        "customers": np.array([own.customers for own in evidence], float),
        "critical": texts([", ".join(own.critical) for own in evidence]),
        "rate_used": rate,
        "cost_break": cost_break,
        "lof": class_of(rate, rate_bounds),
        "cof": class_of(cost_break, cost_bounds),
    }
    whole_numbers = dict.fromkeys(("due_year", "age", "n_breaks", "lof", "cof"), "Int64")
    table = pd.DataFrame(columns).round({"n_breaks": 0}).astype(whole_numbers)
    return gpd.GeoDataFrame(table, geometry=_lines(network, job))
