"""Choose jobs and their years under a yearly budget: a mixed-integer programme, solved by HiGHS."""

from __future__ import annotations

import numpy as np
from scipy import optimize, sparse

from ..arrays import Floats, Indices, Mask
from ..errors import InputError, MainstayError

_SCALE = 1e4  # of the largest benefit, as the solver sees it
_INFEASIBLE = 2  # the solver's status
_MOST_CHOICES = 20_000
_EXACT_UP_TO = 100  # choices; beyond this the solver stops within 0.5% of the best


def _constraints(cost: Floats, years: int) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """The spending of each year, and the times that each job is done."""
    spending = sparse.kron(cost[None], sparse.eye(years), "csr")
    times = sparse.kron(sparse.eye(len(cost)), np.ones((1, years)), "csr")
    return spending, times


def _priced_bound(benefit: Floats, cost: Floats, must: Mask, chosen: Indices) -> float:
    """A bound over all jobs, from the prices that the relaxed problem over the `chosen` puts on each year's money."""
    years = benefit.shape[1]
    relaxed = optimize.linprog(
        -benefit[chosen].ravel(),
        A_ub=sparse.vstack(_constraints(cost[chosen], years)),
        b_ub=np.ones(years + len(chosen)),
        method="highs",
    )
    price = -relaxed.ineqlin.marginals[:years]
    profit = (benefit - cost[:, None] * price).max(axis=1)
    return float(price.sum() + np.where(must, profit, profit.clip(0)).sum())


def _solve(benefit: Floats, cost: Floats, must: Mask, budget: float, seconds: float) -> tuple[Mask, float | None]:
    """Which job is done in which year, and the solver's bound on the benefit, if it gives one."""
    years = benefit.shape[1]
    money = budget or 1
    spending, times = _constraints(cost / money, years)
    for margin in (0, 3e-6, 1e-4):  # the solver's tolerance could let a year run over by a hair
        solution = optimize.milp(
            -benefit.ravel() * _SCALE,
            constraints=[
                optimize.LinearConstraint(spending, -np.inf, budget / money - margin),
                optimize.LinearConstraint(times, must.astype(float), 1),
            ],
            integrality=np.ones(benefit.size),
            bounds=optimize.Bounds(0, 1),
            options={"time_limit": seconds, "mip_rel_gap": 0 if benefit.size <= _EXACT_UP_TO else 5e-3},
        )
        if solution.status == _INFEASIBLE:
            raise InputError(
                f"The pipes that must be renewed cost {cost[must].sum():,.0f}, and do not fit into {years} budgets "
                f"of {budget:,.0f}. Raise BUDGET or YEARS."
            )
        done = None if solution.x is None else solution.x.reshape(-1, years) > 0.5
        if done is not None and (cost @ done <= budget * (1 + 1e-12)).all():
            dual = getattr(solution, "mip_dual_bound", None)
            return done, None if dual is None else -dual / _SCALE
    raise MainstayError("The optimiser found no plan within TIME_BUDGET. Raise it.")


def best_schedule(benefit: Floats, cost: Floats, must: Mask, budget: float, seconds: float) -> tuple[Indices, float]:
    """Each job's year (-1 for never), and the gap to the best possible. `benefit` is of (jobs, years)."""
    if not hasattr(optimize, "milp"):
        raise MainstayError("The renewal plan needs SciPy 1.9 or later, and this QGIS has an older one. Update QGIS.")
    year = np.full(len(cost), -1)
    worth = np.flatnonzero(must | ((benefit.max(axis=1) > 0) & (cost <= budget)))
    if not len(worth):
        return year, 0.0
    benefit = benefit[worth] / (np.abs(benefit[worth]).max() or 1)
    cost = cost[worth]
    must = must[worth]
    merit = np.where(must, np.inf, benefit.max(axis=1) / np.maximum(cost, 1e-9))
    most_jobs = max(_MOST_CHOICES // benefit.shape[1], 2 * int(must.sum()))
    chosen = np.sort(np.argsort(-merit, kind="stable")[:most_jobs])
    done, bound = _solve(benefit[chosen], cost[chosen], must[chosen], budget, seconds)
    if bound is None or len(chosen) < len(worth):
        bound = _priced_bound(benefit, cost / (budget or 1), must, chosen)
    year[worth[chosen]] = np.where(done.any(axis=1), done.argmax(axis=1), -1)
    value = float(benefit[chosen][done].sum())
    return year, max(bound - value, 0) / max(abs(value), 1e-9)


def by_rule(order: Indices, cost: Floats, budget: float, years: int) -> Indices:
    """Each item's year when they are taken in `order`, each into the first year that has room."""
    year = np.full(len(cost), -1)
    left = [budget] * years
    for item in order.tolist():
        room = next((i for i in range(years) if cost[item] <= left[i]), None)
        if room is not None:
            year[item] = room
            left[room] -= cost[item]
    return year
