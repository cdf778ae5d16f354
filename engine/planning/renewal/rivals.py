"""What a plan is compared with: renewing by a simple rule, and laying a second main."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, filled, significant
from ...catalogue.settings.planning import RenewalSettings
from ...measures.features import by_feature
from ...network.model import Network
from .candidates import Candidates, recorded
from .ledger import Ledger
from .pricing import duplicate_benefit
from .scheduling import costs_with_sites


class Strategy(NamedTuple):
    name: str
    year: Indices  # over the pipe features: the year of renewal from 0, or -1
    order: Indices  # pipe features, from the strategy's first choice on

    def sequence(self) -> Indices:
        """Return the pipes that are renewed, by year and then in the strategy's order."""
        renewed = self.order[self.year[self.order] >= 0]
        return renewed[np.argsort(self.year[renewed], kind="stable")]


def simple_rules(
    network: Network, candidates: Candidates, site_cost: float, budgets: Sequence[float]
) -> dict[str, Strategy]:
    """Return the simple strategies to compare the plan with, by the name of the number for each one's benefit."""
    pipes = candidates.pipes

    def strategy(name: str, first_by: Floats, then_by: Floats) -> Strategy:
        order = np.lexsort((candidates.rank, then_by, first_by, ~candidates.must))
        order = order[(candidates.free | candidates.must)[order]]
        ledger = Ledger(pipes.cost, candidates.joints.beside, site_cost, budgets)
        for pipe in order.tolist():
            ledger.book(pipe, range(len(budgets)))
        return Strategy(name, np.array(ledger.year), order)

    breaks = np.nan_to_num(recorded(network, "n_breaks"))
    rivals = {"BENEFIT_MOST_BREAKS": strategy("most breaks first", -breaks, significant(-pipes.rate * pipes.length))}
    laid = by_feature(network, "pipes", "min", network.links.year)
    if not np.isnan(laid).all():
        rivals["BENEFIT_OLDEST"] = strategy("oldest first", filled(laid, np.inf), np.zeros(len(laid)))
    return rivals


def spending_curve(strategy: Strategy, candidates: Candidates, site_cost: float) -> pd.DataFrame:
    pipes = candidates.pipes
    sequence = strategy.sequence()
    spent = np.append(0, np.nancumsum(costs_with_sites(candidates, strategy.year, site_cost)[sequence]))
    removed = np.append(0, np.nancumsum((pipes.risk - pipes.risk_new)[sequence]))
    risk_left = np.nansum(pipes.risk) - removed
    return pd.DataFrame(
        {"strategy": strategy.name, "id": [None, *pipes.id[sequence]], "spent": spent, "risk": risk_left}
    )


def duplicates(candidates: Candidates, renewal: Floats, settings: RenewalSettings) -> pd.DataFrame:
    """Return a table of the single feeds where a second main would bring more benefit than `renewal` does."""
    pipes = candidates.pipes
    duplicate = duplicate_benefit(pipes, settings)
    better = ~candidates.left_out & (pipes.beyond > 0) & (duplicate > np.maximum(renewal, 0))
    columns = {"id": pipes.id, "length_m": pipes.length, "cost": pipes.cost, "duplicate": duplicate, "renewal": renewal}
    return pd.DataFrame(columns)[better].sort_values("duplicate", ascending=False, kind="stable").reset_index(drop=True)
