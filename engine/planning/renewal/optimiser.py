"""Choose jobs and their years under a yearly budget: a mixed-integer programme, solved by HiGHS."""

from __future__ import annotations

import math
import time
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from ...arrays import Floats, Indices, Mask, significant
from ...catalogue.messages.planning.plans import DOES_NOT_FIT, NO_FIT_IN_TIME, OLD_SCIPY
from ...errors import InputError, MainstayError

_SCALE = 1e4  # of the largest benefit, as the solver sees it
_INFEASIBLE = 2  # the solver's status
_MOST_CHOICES = 20_000
_EXACT_UP_TO = 100  # choices; beyond this, a plan is good enough if it is within the next share of the best
_GOOD_ENOUGH = 0.01
_NODES_A_SECOND = 10  # of TIME_BUDGET. This limit usually comes first, so the plan does not depend on the machine


class Schedule(NamedTuple):
    year: Indices  # over the jobs; -1 for never
    gap: float  # to the best possible, as a share of this plan's benefit
    timed_out: bool  # the solver had no plan, so this is the greedy one


def _constraints(cost: Floats, members: sparse.csr_matrix, years: int) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """Return the constraint matrices for the spending in each year, and for how many times each job is done."""
    spending = sparse.kron(cost[None], sparse.eye(years), "csr")
    times = sparse.kron(members, np.ones((1, years)), "csr")
    return spending, times


class DoesNotFit(InputError):
    def __init__(self, years: int, budget: float) -> None:
        super().__init__(DOES_NOT_FIT(years, budget=budget))


def gap_between(value: float, bound: float) -> float:
    return float(max(bound - value, 0) / max(abs(value), 1e-9))


def _divisible_best(gain: Floats, cost: Floats, money: float) -> float:
    """Return the largest gain that the money could buy if a part of a job brought the same part of its gain."""
    cost = np.maximum(cost, 1e-9)
    order = np.argsort(-gain / cost)
    return float(np.interp(money, np.append(0, np.cumsum(cost[order])), np.append(0, np.cumsum(gain[order]))))


def most_benefit(benefit: Floats, cost: Floats, must: Mask, budget: float) -> float:
    """Return an upper bound on the benefit of any plan.

    A job's benefit is at most what it brings in the last year, plus a step for each earlier year by which it is done.
    All that is done by the end of a year fits into the budgets so far, which bounds the steps of that year.
    """
    years = benefit.shape[1]
    from_then_on = np.maximum.accumulate(benefit[:, ::-1], axis=1)[:, ::-1]
    from_then_on[~must] = from_then_on[~must].clip(0)
    steps = -np.diff(from_then_on, axis=1)
    last = from_then_on[:, -1]
    of_steps = sum(_divisible_best(steps[:, year], cost, (year + 1) * budget) for year in range(years - 1))
    free_money = years * budget - cost[must].sum()
    return float(of_steps + last[must].sum() + _divisible_best(last[~must], cost[~must], free_money))


def _greedy(benefit: Floats, cost: Floats, must: Mask, budget: float, by_merit: Indices) -> Indices | None:
    """Return a greedy plan, in which each job in turn takes its best year that has money left.

    The result is None if that leaves out a job that must be done.
    """
    dearest_first = np.flatnonzero(must)[np.argsort(-cost[must], kind="stable")]
    year = np.full(len(cost), -1)
    left = np.full(benefit.shape[1], float(budget))
    for job in np.append(dearest_first, by_merit[~must[by_merit]]).tolist():
        gain = np.where(cost[job] <= left, benefit[job], -np.inf)
        if gain.max() > (-np.inf if must[job] else 0):
            year[job] = gain.argmax()
            left[year[job]] -= cost[job]
    return year if (year[must] >= 0).all() else None


def solve(
    benefit: Floats,
    cost: Floats,
    must: Mask,
    budget: float,
    seconds: float,
    members: sparse.csr_matrix | None = None,
    exactly: bool = False,
) -> tuple[Indices | None, float]:
    """Return each job's year, and the solver's bound on the benefit. The years are None if no plan is found in time.

    With `members`, of shape (jobs, sites), the solver chooses among sites. Only `must` is then over the jobs.
    """
    if not hasattr(optimize, "milp"):
        raise MainstayError(OLD_SCIPY())
    deadline = time.monotonic() + seconds
    years = benefit.shape[1]
    money = budget or 1
    scale = _SCALE / (np.abs(benefit).max() or 1)
    is_exact = exactly or benefit.size <= _EXACT_UP_TO
    spending, times = _constraints(cost / money, sparse.eye(len(cost)) if members is None else members, years)
    for margin in (0, 3e-6, 1e-4):  # the solver's tolerance could let a year run over by a hair
        seconds_left = deadline - time.monotonic()
        if seconds_left <= 0:
            break
        solution = optimize.milp(
            -benefit.ravel() * scale,
            constraints=[
                optimize.LinearConstraint(spending, -np.inf, budget / money - margin),
                optimize.LinearConstraint(times, must.astype(float), 1),
            ],
            integrality=np.ones(benefit.size),
            bounds=optimize.Bounds(0, 1),
            options={
                "time_limit": seconds_left,
                "mip_rel_gap": 0 if is_exact else _GOOD_ENOUGH,
                "node_limit": None if is_exact else math.ceil(_NODES_A_SECOND * min(seconds, 1e6)),
            },
        )
        if solution.status == _INFEASIBLE:
            raise DoesNotFit(years, budget)
        if solution.x is None:
            break
        done = solution.x.reshape(-1, years) > 0.5
        if (cost @ done <= budget * (1 + 1e-12)).all():
            dual = getattr(solution, "mip_dual_bound", None)
            return np.where(done.any(axis=1), done.argmax(axis=1), -1), np.inf if dual is None else -dual / scale
    return None, np.inf


def _value(benefit: Floats, year: Indices | None) -> float:
    return -np.inf if year is None else float(benefit[year >= 0, year[year >= 0]].sum())


def best_schedule(benefit: Floats, cost: Floats, must: Mask, budget: float, seconds: float) -> Schedule:
    """Return the solver's plan, or a greedy one if that is better or good enough. `benefit` has shape (jobs, years).

    A greedy plan is preferred because it is stable. The solver's may change all over when one value changes a little.
    """
    year = np.full(len(cost), -1)
    worth = np.flatnonzero(must | ((benefit.max(axis=1) > 0) & (cost <= budget)))
    if not len(worth):
        return Schedule(year, 0.0, False)
    benefit = benefit[worth] / (np.abs(benefit[worth]).max() or 1)
    cost = cost[worth]
    must = must[worth]
    merit = np.where(must, np.inf, significant(benefit.max(axis=1) / np.maximum(cost, 1e-9), 4))
    by_merit = np.argsort(-merit, kind="stable")
    most_jobs = max(_MOST_CHOICES // benefit.shape[1], 2 * int(must.sum()))
    chosen = np.sort(by_merit[:most_jobs])

    greedy = _greedy(benefit, cost, must, budget, by_merit)
    greedy_value = _value(benefit, greedy)
    bound = most_benefit(benefit, cost, must, budget)
    if greedy is not None and benefit.size > _EXACT_UP_TO and gap_between(greedy_value, bound) <= _GOOD_ENOUGH:
        year[worth] = greedy
        return Schedule(year, gap_between(greedy_value, bound), False)
    solved, solvers_bound = solve(benefit[chosen], cost[chosen], must[chosen], budget, seconds)
    solved_value = _value(benefit[chosen], solved)
    if solved is not None and solved_value >= greedy_value - 1e-12:
        year[worth[chosen]] = solved
    elif greedy is not None:
        year[worth] = greedy
    else:
        raise MainstayError(NO_FIT_IN_TIME())
    value = max(solved_value, greedy_value)
    bound = min(bound, solvers_bound if len(chosen) == len(worth) else np.inf)
    return Schedule(year, gap_between(value, bound), solved is None)
