"""When a main is due for renewal, and what it costs to renew it earlier or later.

A main is due when one more year of keeping it costs more than one year of a new pipe. Keeping it costs its breaks and
its leakage. A new pipe costs its own breaks, and the interest ln(1 + R) on its price. Without leakage and without
breaks on the new pipe, this is the rule of Shamir and Howard (1979).

Years count from 0, which is the first year of the plan.
"""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
from scipy.special import exprel

from ...arrays import Floats, Indices, Mask, sums
from ...catalogue.settings.planning import RenewalSettings
from .ledger import NEVER
from .pricing import Pipes

LAST_YEAR = 200  # what is not due by then has no due year
FORESEEABLE = 50  # years; a later due year is never given as a reason
WAIT_YEARS = 5


def _interest(settings: RenewalSettings) -> float:
    return math.log1p(settings.discount / 100)


def _steady_excess(pipes: Pipes, price: Floats, settings: RenewalSettings) -> Floats:
    """Return the part of `excess_of_keeping` that does not change over the years."""
    return pipes.leakage - settings.new_rate * pipes.break_costs - _interest(settings) * price


def excess_of_keeping(pipes: Pipes, price: Floats, year: Indices | int, settings: RenewalSettings) -> Floats:
    """Return how much more it costs to keep each pipe through a year than to have a new one at this price."""
    return pipes.break_costs * pipes.rate * pipes.growth**year + _steady_excess(pipes, price, settings)


def too_early(excess: Floats, settings: RenewalSettings) -> Mask:
    """Return where ONLY_DUE forbids a job. `excess` is its `excess_of_keeping`, without the cost of its site."""
    return (excess <= _interest(settings) * settings.site_cost) & settings.only_due


def due_years(pipes: Pipes, price: Floats, group: Indices, settings: RenewalSettings) -> Indices:
    """Return the year in which each group of pipes is due as a whole, or NEVER. A pipe in no group has -1."""
    member = group >= 0
    due = np.full(group.max(initial=-1) + 1, NEVER)
    for year in range(LAST_YEAR, -1, -1):
        excess = excess_of_keeping(pipes, price, year, settings)
        due[sums(group[member], excess[member], len(due)) > 0] = year
    return due


def cost_of_waiting(pipes: Pipes, price: Floats, first: Indices, last: Indices, settings: RenewalSettings) -> Floats:
    """Return what it costs, in today's money, to renew each pipe in the year `last` and not in the year `first`.

    It is negative where the interest on the price is more than the further breaks and leakage.
    """
    span = last - first

    def present_value(growth: Floats | float) -> Floats:
        """Return the worth of 1 a year, which grows by this factor, from the first year to the last."""
        net = np.log(growth) - _interest(settings)
        return np.exp(net * first) * span * exprel(net * span)

    of_breaks = pipes.break_costs * pipes.rate * present_value(pipes.growth)
    return of_breaks + _steady_excess(pipes, price, settings) * present_value(1.0)


def falling_due(pipes: Pipes, due: Indices, settings: RenewalSettings) -> pd.DataFrame:
    """Return the length and the price of the pipes that fall due in each year. The first row is the backlog."""
    has_year = due != NEVER
    columns = {
        name: sums(due[has_year], amounts[has_year], LAST_YEAR + 1).astype(float)
        for name, amounts in (("length_m", pipes.length), ("cost", pipes.cost))
    }
    return pd.DataFrame({"year": np.arange(LAST_YEAR + 1) + settings.first_year, **columns})


def backlog_year(pipes: Pipes, overdue: Mask, year: Indices, settings: RenewalSettings) -> int | None:
    """Return the year in which the last overdue pipe is renewed, or None. `year` is each pipe's year in the plan.

    What the plan leaves is paid from the same budget in the years that follow, before any other work.
    """
    left = overdue & (year == NEVER)
    if not left.any():
        return int(year[overdue].max()) if overdue.any() else None
    if not settings.budget:
        return None
    further_years = math.ceil(pipes.cost[left].sum() / settings.budget)
    return settings.years + further_years - 1 if further_years <= LAST_YEAR else None
