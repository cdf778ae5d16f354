"""The renewal plan: when each main is due, and which jobs to do in which year."""

from __future__ import annotations

import dataclasses

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, mean_of, sums
from ...catalogue.display import money
from ...catalogue.messages.planning.plans import LOOSE_BOUND, PLAN_MAY_BE_BEATEN, PLAN_NEAR_BEST, SERVICES_NOT_PLANNED
from ...catalogue.messages.planning.renewal import (
    AGEING_IS_UNSURE,
    JOBS_ARE_EARLY,
    KEPT_TOGETHER,
    NEW_PIPES_BREAK_MORE,
    NO_INTEREST,
    OVERDUE_BUT_EXCLUDED,
)
from ...catalogue.settings.planning import RenewalSettings
from ...hydraulics.solving import Hydraulics
from ...measures.findings import Findings, merged
from ...measures.risk.volume import exposure_table, total
from ...network.model import Network
from ...network.rates import FailureData
from ...progress import Progress
from ...results import Result
from ...structure.supply_graph import SupplyGraph
from .business_case import backlog_year, due_years, falling_due
from .candidates import Candidates, recorded, renewal_candidates
from .confidence import NINETY, confidence_of
from .evidence import EvidenceSources
from .job_list import are_early, in_its_year, job_list, job_numbers
from .ledger import NEVER
from .pricing import Pipes, benefit_with_leakage, renewal_benefit
from .risk_classes import class_bounds, class_of, risk_matrix
from .rivals import Strategy, duplicates, simple_rules, spending_curve
from .scheduling import Plan, costs_with_sites, plan_for, site_numbers, warn_of_dear_pipes
from .surroundings import Layers

_SOON = 20  # years, for the message about uncertain ageing
_MUCH_MORE = 1.5  # that message needs this many times the expected length to fall due,
_NOTICEABLE = 0.005  # and this share of all the mains on top


def _due_years(candidates: Candidates, pipes: Pipes, settings: RenewalSettings) -> Indices:
    """Return the year from 0 in which each pipe feature is due. It is NEVER for one that is not planned for."""
    due = due_years(pipes, pipes.cost, np.arange(len(pipes.cost)), settings)
    return np.where(candidates.left_out, NEVER, due)


def _warn_of_unsure_ageing(
    network: Network, candidates: Candidates, due: Indices, settings: RenewalSettings, progress: Progress
) -> None:
    """Tell the user if much more would soon be due, should the mains age as fast as the records allow."""
    pipes = candidates.pipes
    error = np.nan_to_num(recorded(network, "ageing_se")) / 100
    if not error.any():
        return
    faster = dataclasses.replace(pipes, growth=pipes.growth * np.exp(NINETY * error))
    metres = np.nan_to_num(pipes.length) * ~candidates.left_out
    expected, most = (
        metres[(own != NEVER) & (own < _SOON)].sum() for own in (due, _due_years(candidates, faster, settings))
    )
    if most > _MUCH_MORE * expected + _NOTICEABLE * metres.sum():
        fitted, high = (100 * ((mean_of(own.growth, metres) or 1) - 1) for own in (pipes, faster))
        progress.tell(AGEING_IS_UNSURE(fitted=fitted, high=high, years=_SOON, km=expected / 1000, most=most / 1000))


def _business_case(
    network: Network, candidates: Candidates, year: Indices, settings: RenewalSettings, progress: Progress
) -> Findings:
    """Return what holds for every main, in the plan or not: its due year, its classes, and the backlog."""
    pipes = candidates.pipes
    due = _due_years(candidates, pipes, settings)
    overdue = due == 0
    may_be_renewed = candidates.free | candidates.must
    if not settings.discount:
        progress.tell(NO_INTEREST())
    if (excluded := overdue & ~may_be_renewed).any():
        cost = money(pipes.cost[excluded].sum(), settings.currency)
        progress.tell(OVERDUE_BUT_EXCLUDED(excluded.sum(), cost=cost, ids=pipes.id[excluded]))
    _warn_of_unsure_ageing(network, candidates, due, settings, progress)
    cleared = backlog_year(pipes, overdue & may_be_renewed, year, settings)

    def of_mains(values: Floats) -> Floats:
        return np.where(candidates.left_out, np.nan, values)

    rate_bounds, cost_bounds = class_bounds(settings)
    cost_break = of_mains(pipes.cost_of_a_break)
    lof = class_of(of_mains(pipes.rate), rate_bounds)
    cof = class_of(cost_break, cost_bounds)
    fields = {
        "due_year": np.where(due == NEVER, np.nan, due + settings.first_year),
        "risk_score": lof * cof,
        "lof": lof,
        "cof": cof,
        "cost_break": cost_break,
        "rate_used": pipes.rate,
        "price_new": of_mains(pipes.cost),
    }
    return Findings(
        features={"pipes": fields},
        numbers={
            "BACKLOG": float(pipes.cost[overdue].sum()),
            "BACKLOG_M": float(pipes.length[overdue].sum()),
            "BACKLOG_YEAR": None if cleared is None else cleared + settings.first_year,
        },
        tables={"falling_due": falling_due(pipes, due, settings), "matrix": risk_matrix(lof, cof, pipes.length)},
    )


def _of_the_fit(fit: Result | None, settings: RenewalSettings, progress: Progress) -> Findings:
    """Return what a reader needs to judge the break rates: how many records were used, and the back-test."""
    if fit is None:
        return Findings()
    of_young_pipes = fit.numbers["FITTED_NEW_RATE"] or 0
    if of_young_pipes > 2 * settings.new_rate:
        progress.tell(NEW_PIPES_BREAK_MORE(fitted=of_young_pipes, assumed=settings.new_rate))
    names = ("MATCHED", "CAUGHT_10", "CAUGHT_10_PAST", "PREDICTED_BREAKS", "OBSERVED_BREAKS")
    return Findings(
        numbers={name: fit.numbers[name] for name in names if name in fit.numbers},
        tables={name: fit.tables[name] for name in ("back_test", "unmatched") if name in fit.tables},
    )


def _describe(plan: Plan, jobs: pd.DataFrame, early: float, settings: RenewalSettings, progress: Progress) -> None:
    """Tell how good the plan is. `early` is the cost of the jobs that are done before they are due, by choice."""
    of_search = (1 + plan.gap) / (1 + plan.given_up) - 1
    is_loose = settings.site_cost > 0 and of_search > 0.01
    message = PLAN_MAY_BE_BEATEN if of_search > 0.01 and not is_loose else PLAN_NEAR_BEST
    note = message(len(jobs), share=plan.gap, km=jobs["length_m"].sum() / 1000, gap=plan.gap)
    progress.tell(note.plus(LOOSE_BOUND() if is_loose else None))
    if plan.given_up > 0.001:
        progress.tell(KEPT_TOGETHER(part=plan.given_up))
    if early:
        cost = jobs["plan_cost"].sum()
        early_text, whole_text = (money(amount, settings.currency) for amount in (early, cost))
        progress.tell(JOBS_ARE_EARLY(share=early / cost, early=early_text, whole=whole_text))


def _compared(
    network: Network, candidates: Candidates, own: Strategy, cost: Floats, settings: RenewalSettings
) -> Findings:
    """Return how the plan compares with the simple rules and with second mains. `cost` is over the pipe features."""
    benefit = renewal_benefit(candidates.pipes, settings)
    planned = own.year >= 0
    spent = sums(own.year[planned], cost[planned], settings.years).tolist()
    budgets = spent if settings.only_paying or settings.only_due else [settings.budget] * settings.years
    rivals = simple_rules(network, candidates, settings.site_cost, budgets)
    curves = [spending_curve(strategy, candidates, settings.site_cost) for strategy in (own, *rivals.values())]
    return Findings(
        numbers={name: float(np.nansum(in_its_year(rival.year, benefit))) for name, rival in rivals.items()},
        tables={
            "spending": pd.concat(curves, ignore_index=True),
            "duplicates": duplicates(candidates, benefit[:, 0], settings),
        },
    )


def measure_renewal(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: RenewalSettings,
    progress: Progress,
    surroundings: Layers,
    fit: Result | None,
) -> Findings:
    """Return the findings of a renewal plan. `fit` is the fit to break records that the network's rates come from."""
    assets = graph.network.assets
    class_bounds(settings)  # bad bounds are refused before the outages, which take long
    candidates = renewal_candidates(graph, failures, hydraulics, settings, progress.part(0, 0.7), surroundings)
    candidates.tell_of_left_out(SERVICES_NOT_PLANNED, graph.network, progress)
    pipes = candidates.pipes
    benefit = benefit_with_leakage(pipes, settings)
    warn_of_dear_pipes(candidates, benefit, settings, progress)
    plan = plan_for(candidates, benefit, settings, progress.part(0.7, 0.9))

    planned = plan.year >= 0
    cost = costs_with_sites(candidates, plan.year, settings.site_cost)
    site = site_numbers(candidates, plan.year)
    together = site if settings.site_cost else plan.stretches()
    job = job_numbers(together, plan.year, in_its_year(plan.year, benefit), cost, candidates.rank)
    confidence = confidence_of(assets, candidates, plan, job, cost, settings, progress)
    sources = EvidenceSources(graph, candidates, fit, settings, progress)
    jobs = job_list(assets, candidates, sources, job, plan.year, cost, confidence, settings)
    is_obliged = np.isin(np.arange(len(jobs)), job[candidates.must])
    early_by_choice = jobs["plan_cost"][are_early(jobs) & ~is_obliged].sum()
    _describe(plan, jobs, early_by_choice, settings, progress)

    gain = in_its_year(plan.year, renewal_benefit(pipes, settings))
    fields = {
        "plan_year": np.where(planned, plan.year + settings.first_year, np.nan),
        "plan_job": np.where(planned, job + 1, np.nan),
        "plan_cost": cost,
        "benefit": gain,
        "rate_after": np.where(planned, settings.new_rate, pipes.rate),
        "risk_m3y": pipes.risk,
    }
    of_plan = Findings(
        features={"pipes": fields},
        numbers={
            **candidates.flow.numbers,
            "RISK_BEFORE": total(graph, pipes.risk),
            "RISK_AFTER": total(graph, np.where(planned, pipes.risk_new, pipes.risk)),
            "MINUTES_BEFORE": candidates.a_customer(pipes.minutes),
            "MINUTES_AFTER": candidates.a_customer(np.where(planned, pipes.minutes_new, pipes.minutes)),
            "COST": float(np.nansum(cost)),
            "BENEFIT": float(np.nansum(gain)),
            "LEAK_SAVED": jobs["leak_saved"].sum(),
            "WAIT_COST": jobs["wait_cost"].sum(),
            "EARLY_COST": jobs["early_cost"].sum(),
            "SITES": int(site.max()) + 1,
            "GAP": plan.gap,
        },
        tables={"jobs": jobs, "exposure": exposure_table(graph.network, failures, pipes.risk)},
        caveats=dict.fromkeys(
            ("RISK_BEFORE", "RISK_AFTER", "MINUTES_BEFORE", "MINUTES_AFTER", "BENEFIT", "BACKLOG"),
            candidates.flow.pipe_caveat,
        ),
    )
    own = Strategy("this plan", plan.year, np.lexsort((candidates.rank, job)))
    return merged(
        of_plan,
        _business_case(assets, candidates, plan.year, settings, progress),
        _compared(assets, candidates, own, cost, settings),
        _of_the_fit(fit, settings, progress),
    )
