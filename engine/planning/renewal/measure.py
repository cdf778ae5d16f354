"""The renewal plan: which pipes to renew in which year, to avoid the most undelivered water and repairs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, filled, sums
from ...catalogue.display import money
from ...catalogue.messages.plans import (
    JOBS_DO_NOT_PAY,
    LOOSE_BOUND,
    PLAN_MAY_BE_BEATEN,
    PLAN_NEAR_BEST,
    SERVICES_NOT_PLANNED,
)
from ...catalogue.settings.planning import RenewalSettings
from ...hydraulics.solving import Hydraulics
from ...measures.features import by_feature
from ...measures.findings import Findings
from ...measures.risk.volume import exposure_table, total
from ...network.model import Network
from ...network.rates import FailureData
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from .candidates import Candidates, recorded, renewal_candidates
from .job_list import job_list
from .ledger import Ledger
from .pricing import duplicate_benefit, renewal_benefit
from .scheduling import Plan, costs_with_sites, plan_for, site_numbers, warn_of_dear_pipes


class _Strategy(NamedTuple):
    name: str
    year: Indices  # over the pipe features: the year of renewal from 0, or -1
    order: Indices  # pipe features, from the strategy's first choice on

    def sequence(self) -> Indices:
        """Return the pipes that are renewed, by year and then in the strategy's order."""
        renewed = self.order[self.year[self.order] >= 0]
        return renewed[np.argsort(self.year[renewed], kind="stable")]


def _gain(year: Indices, benefit: Floats) -> Floats:
    """Return each pipe feature's benefit in its year of renewal, or NaN if it is not renewed."""
    return np.where(year >= 0, benefit[np.arange(len(year)), year], np.nan)


def _rivals(
    network: Network, candidates: Candidates, site_cost: float, budgets: Sequence[float]
) -> dict[str, _Strategy]:
    """Return the simple strategies to compare the plan with, by the name of the number for each one's benefit."""
    pipes = candidates.pipes

    def strategy(name: str, first_by: Floats, then_by: Floats | Indices) -> _Strategy:
        order = np.lexsort((then_by, first_by, ~candidates.must))
        order = order[(candidates.free | candidates.must)[order]]
        ledger = Ledger(pipes.cost, candidates.beside, site_cost, budgets)
        for pipe in order.tolist():
            ledger.book(pipe, range(len(budgets)))
        return _Strategy(name, np.array(ledger.year), order)

    breaks = np.nan_to_num(recorded(network, "n_breaks"))
    rivals = {"BENEFIT_MOST_BREAKS": strategy("most breaks first", -breaks, -pipes.rate * pipes.length)}
    laid = by_feature(network, "pipes", "min", network.links.year)
    if not np.isnan(laid).all():
        rivals["BENEFIT_OLDEST"] = strategy("oldest first", filled(laid, np.inf), np.arange(len(laid)))
    return rivals


def _numbered(label: Indices, year: Indices, gain: Floats, cost: Floats) -> Indices:
    """Return each pipe feature's job number, or -1 if it is not renewed.

    The pipes of a job have the same `label`. Jobs are numbered from 0, by year and then by their ratio of benefit to
    cost.
    """
    planned = np.flatnonzero(year >= 0)
    own = label[planned]
    merit = sums(own, gain[planned])[own] / np.maximum(sums(own, cost[planned])[own], 1e-9)
    sequence = planned[np.lexsort((own, -merit, year[planned]))]
    job = np.full(len(year), -1)
    job[sequence] = pd.factorize(label[sequence])[0]
    return job


def _spending_curve(strategy: _Strategy, candidates: Candidates, site_cost: float) -> pd.DataFrame:
    pipes = candidates.pipes
    sequence = strategy.sequence()
    spent = np.append(0, np.nancumsum(costs_with_sites(candidates, strategy.year, site_cost)[sequence]))
    removed = np.append(0, np.nancumsum((pipes.risk - pipes.risk_new)[sequence]))
    risk_left = np.nansum(pipes.risk) - removed
    return pd.DataFrame(
        {"strategy": strategy.name, "id": [None, *pipes.id[sequence]], "spent": spent, "risk": risk_left}
    )


def _duplicates(candidates: Candidates, renewal: Floats, settings: RenewalSettings) -> pd.DataFrame:
    """Return a table of the single feeds where a second main would bring more benefit than `renewal` does."""
    pipes = candidates.pipes
    duplicate = duplicate_benefit(pipes, settings)
    better = ~candidates.left_out & (pipes.beyond > 0) & (duplicate > np.maximum(renewal, 0))
    columns = {"id": pipes.id, "length_m": pipes.length, "cost": pipes.cost, "duplicate": duplicate, "renewal": renewal}
    return pd.DataFrame(columns)[better].sort_values("duplicate", ascending=False, kind="stable").reset_index(drop=True)


def _describe(plan: Plan, listed: pd.DataFrame, unpaid: float, settings: RenewalSettings, progress: Progress) -> None:
    is_loose = settings.site_cost > 0 and plan.gap > 0.01
    message = PLAN_MAY_BE_BEATEN if plan.gap > 0.01 and not is_loose else PLAN_NEAR_BEST
    note = message(len(listed), share=plan.gap, km=listed["length_m"].sum() / 1000, gap=plan.gap)
    progress.tell(note.plus(LOOSE_BOUND() if is_loose else None))
    if unpaid:
        cost = listed["plan_cost"].sum()
        unpaid_text, whole_text = (money(amount, settings.currency) for amount in (unpaid, cost))
        progress.tell(JOBS_DO_NOT_PAY(share=unpaid / cost, unpaid=unpaid_text, whole=whole_text))


def measure_renewal(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: RenewalSettings,
    progress: Progress,
    unit_costs: Mapping[float, float],
) -> Findings:
    network = graph.network
    candidates = renewal_candidates(graph, failures, hydraulics, settings, unit_costs, progress.part(0, 0.7))
    candidates.tell_of_left_out(SERVICES_NOT_PLANNED, network, progress)
    pipes = candidates.pipes
    benefit = renewal_benefit(pipes, settings)
    warn_of_dear_pipes(candidates, benefit, settings, progress)
    plan = plan_for(candidates, benefit, settings, progress.part(0.7, 1))

    planned = plan.year >= 0
    cost = costs_with_sites(candidates, plan.year, settings.site_cost)
    gain = _gain(plan.year, benefit)
    site = site_numbers(candidates, plan.year)
    job = _numbered(site if settings.site_cost else plan.jobs.of_pipe, plan.year, gain, cost)
    listed = job_list(network.assets, candidates, job, plan.year, cost, gain, settings)
    is_obliged = np.isin(np.arange(len(listed)), job[candidates.must])
    unpaid = listed["plan_cost"][(listed["returns"] < 1) & ~is_obliged].sum()
    _describe(plan, listed, unpaid, settings, progress)

    spent = sums(plan.year[planned], cost[planned], settings.years).tolist()
    budgets = spent if settings.only_paying else [settings.budget] * settings.years
    rivals = _rivals(network.assets, candidates, settings.site_cost, budgets)
    strategies = [_Strategy("this plan", plan.year, np.argsort(job, kind="stable")), *rivals.values()]
    curves = [_spending_curve(strategy, candidates, settings.site_cost) for strategy in strategies]
    fields = {
        "plan_year": np.where(planned, plan.year + (settings.start_year or 1), np.nan),
        "plan_job": np.where(planned, job + 1, np.nan),
        "plan_cost": cost,
        "benefit": gain,
        "rate_after": np.where(planned, settings.new_rate, pipes.rate),
        "risk_m3y": pipes.risk,
    }
    return Findings(
        features={"pipes": fields},
        numbers={
            **candidates.flow.numbers,
            **{name: float(np.nansum(_gain(rival.year, benefit))) for name, rival in rivals.items()},
            "RISK_BEFORE": total(graph, pipes.risk),
            "RISK_AFTER": total(graph, np.where(planned, pipes.risk_new, pipes.risk)),
            "MINUTES_BEFORE": candidates.a_customer(pipes.minutes),
            "MINUTES_AFTER": candidates.a_customer(np.where(planned, pipes.minutes_new, pipes.minutes)),
            "COST": float(np.nansum(cost)),
            "BENEFIT": float(np.nansum(gain)),
            "SITES": int(site.max()) + 1,
            "GAP": plan.gap,
        },
        tables={
            "jobs": listed,
            "spending": pd.concat(curves, ignore_index=True),
            "duplicates": _duplicates(candidates, benefit[:, 0], settings),
            "exposure": exposure_table(graph.network, failures, pipes.risk),
        },
        caveats=dict.fromkeys(
            ("RISK_BEFORE", "RISK_AFTER", "MINUTES_BEFORE", "MINUTES_AFTER", "BENEFIT"), candidates.flow.pipe_caveat
        ),
    )
