"""Choose jobs and their years under a yearly budget: a mixed-integer programme, solved by HiGHS."""

from __future__ import annotations

import numpy as np
from scipy import optimize, sparse

from ..arrays import Array
from ..errors import InputError, MainstayError

_MOST_CHOICES = 20_000
_EXACT_UP_TO = 100  # choices; beyond this the solver stops within 0.5% of the best


def _constraints(cost: Array, years: int) -> tuple[Array, Array]:
    """The spending of each year, and the times that each job is done."""
    return sparse.kron(cost[None], sparse.eye(years), "csr"), sparse.kron(
        sparse.eye(len(cost)), np.ones((1, years)), "csr"
    )


def _priced_bound(benefit: Array, cost: Array, must: Array, chosen: Array) -> float:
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


def best_schedule(benefit: Array, cost: Array, must: Array, budget: float, seconds: float) -> tuple[Array, float]:
    """Each job's year (-1 for never), and the gap to the best possible. `benefit` is by job and year."""
    if not hasattr(optimize, "milp"):
        raise MainstayError("The renewal plan needs SciPy 1.9 or later, and this QGIS has an older one. Update QGIS.")
    year, years = np.full(len(cost), -1), benefit.shape[1]
    worth = np.flatnonzero(must | ((benefit.max(axis=1) > 0) & (cost <= budget)))
    if not len(worth):
        return year, 0.0
    scale, money = np.abs(benefit[worth]).max() or 1, budget or 1
    benefit, cost, must = benefit[worth] / scale, cost[worth], must[worth]
    ratio = np.where(must, np.inf, benefit.max(axis=1) / np.maximum(cost, 1e-9))
    chosen = np.sort(np.argsort(-ratio, kind="stable")[: max(_MOST_CHOICES // years, 2 * must.sum())])
    spending, times = _constraints(cost[chosen] / money, years)
    for margin in (0, 3e-6, 1e-4):  # the solver's tolerance could let a year run over by a hair
        solution = optimize.milp(
            -benefit[chosen].ravel() * 1e4,
            constraints=[
                optimize.LinearConstraint(spending, -np.inf, budget / money - margin),
                optimize.LinearConstraint(times, must[chosen].astype(float), 1),
            ],
            integrality=np.ones(len(chosen) * years),
            bounds=optimize.Bounds(0, 1),
            options={"time_limit": seconds, "mip_rel_gap": 0 if len(chosen) * years <= _EXACT_UP_TO else 5e-3},
        )
        if solution.status == 2:
            raise InputError(
                f"The pipes that must be renewed cost {cost[must].sum():,.0f}, and do not fit into {years} budgets "
                f"of {budget:,.0f}. Raise BUDGET or YEARS."
            )
        done = None if solution.x is None else solution.x.reshape(-1, years) > 0.5
        if done is not None and (cost[chosen] @ done <= budget * (1 + 1e-12)).all():
            break
    else:
        raise MainstayError("The optimiser found no plan within TIME_BUDGET. Raise it.")
    year[worth[chosen]] = np.where(done.any(axis=1), done.argmax(axis=1), -1)
    value = float(benefit[chosen][done].sum())
    dual = getattr(solution, "mip_dual_bound", None)
    bound = (
        -dual / 1e4
        if len(chosen) == len(worth) and dual is not None
        else _priced_bound(benefit, cost / money, must, chosen)
    )
    return year, max(bound - value, 0) / max(abs(value), 1e-9)


def by_rule(order: Array, cost: Array, budget: float, years: int) -> Array:
    """Each item's year when they are taken in `order`, each into the first year that has room."""
    year, left = np.full(len(cost), -1), [budget] * years
    for item in order.tolist():
        room = next((i for i in range(years) if cost[item] <= left[i]), None)
        if room is not None:
            year[item] = room
            left[room] -= cost[item]
    return year
