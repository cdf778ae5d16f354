"""The outlook: breaks, minutes, risk, age and cost, by yearly budget and year."""

from __future__ import annotations

import dataclasses
import datetime

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, share, sums
from ...catalogue.display import money
from ...catalogue.messages.planning.plans import (
    BUDGET_TOO_SMALL,
    BUDGET_UNSPENT,
    GIVE_BUDGETS,
    NO_BAND,
    NO_STEADY_BUDGET,
    NOT_IN_MEAN_AGE,
    SERVICES_NOT_IN_OUTLOOK,
    TOO_MANY_BUDGETS,
)
from ...catalogue.settings.general import DisplaySettings
from ...catalogue.settings.planning import OutlookSettings
from ...catalogue.settings.values import number_list
from ...errors import InputError
from ...hydraulics.solving import Hydraulics
from ...measures.features import by_feature
from ...measures.findings import Findings
from ...network.rates import FailureData
from ...progress import Progress
from ...results import Number
from ...structure.supply_graph import SupplyGraph
from ..renewal.candidates import Candidates, renewal_candidates
from ..renewal.confidence import NINETY
from ..renewal.optimiser import DoesNotFit
from ..renewal.pricing import benefit_with_leakage, discounts
from ..renewal.scheduling import costs_with_sites, warn_of_dear_pipes
from ..renewal.surroundings import Layers
from .band import Doubt, doubt_of
from .policy import by_year, renewal_years, rough_steady_budget, steady_budget

_MOST_BUDGETS = 12


def _given_budgets(text: str) -> list[float]:
    advice = GIVE_BUDGETS()
    budgets = number_list("budgets", text, advice, are_large=True)
    if len(budgets) > _MOST_BUDGETS:
        raise InputError(TOO_MANY_BUDGETS(len(budgets), most=_MOST_BUDGETS))
    return budgets


def _budgets_around(steady: Number, candidates: Candidates) -> list[float]:
    """Return four budgets around the steady budget.

    If there is no steady budget, or it is 0, they lie around the budget that renews a hundredth of the network a year.
    """
    middle = steady if isinstance(steady, float) and steady else np.nansum(candidates.pipes.cost) / 100
    return [float(f"{middle * factor:.2g}") for factor in (0.5, 1, 2, 4)]


def _warn_if_unspent(by_year: pd.DataFrame, budget: float, settings: DisplaySettings, progress: Progress) -> None:
    part = by_year["spent"].mean() / budget
    if part < 0.75:
        progress.tell(BUDGET_UNSPENT(spent=part, budget=money(budget, settings.currency)))


def _mean_age(candidates: Candidates, laid: Floats, year: Indices, settings: OutlookSettings) -> Floats:
    """Return the pipes' mean age in each year, weighted by length. Only pipes with a known year count."""
    years = np.arange(settings.horizon_years)
    age_today = (settings.start_year or datetime.date.today().year) - laid
    is_new = (year >= 0)[:, None] & (year[:, None] <= years)
    age = np.where(is_new, years - year[:, None], (age_today[:, None] + years).clip(0))
    dated = ~np.isnan(laid)
    length = candidates.pipes.length[dated]
    return share(length @ age[dated], length.sum())


def _by_year(
    candidates: Candidates, doubt: Doubt | None, laid: Floats, year: Indices, settings: OutlookSettings
) -> pd.DataFrame:
    """Return the outlook's rows for one budget, one for each year."""
    pipes = candidates.pipes
    horizon = settings.horizon_years
    km = pipes.length / 1000
    renewed = (year >= 0) & (year < horizon)
    spent = sums(year[renewed], costs_with_sites(candidates, year, settings.site_cost)[renewed], horizon)

    def with_band(
        name: str, today: Floats, when_new: Floats, times: float = 1, plus: Floats | float = 0
    ) -> dict[str, Floats]:
        old, new = by_year(candidates, today, when_new, year, settings)
        ends = doubt.band(old) if doubt else np.full((2, horizon), np.nan)
        stem = name.partition("_")[0]
        parts = dict(zip((name, f"{stem}_lo", f"{stem}_hi"), (old.sum(axis=0), *ends)))
        return {column: (part + new.sum(axis=0)) * times + plus for column, part in parts.items()}

    def cost_of(at_a_rate_of_one: Floats) -> Floats:
        old, new = by_year(
            candidates, at_a_rate_of_one * pipes.rate, at_a_rate_of_one * settings.new_rate, year, settings
        )
        return (old + new).sum(axis=0)

    is_old = (year < 0)[:, None] | (np.arange(horizon) < year[:, None])
    leakage = np.nan_to_num(pipes.leakage) @ is_old
    is_risk_known = not np.isnan(pipes.risk).all()
    table = pd.DataFrame(
        {
            "budget": settings.budget,
            "year": np.arange(horizon) + settings.first_year,
            **with_band("breaks", pipes.rate * km, settings.new_rate * km),
            **with_band("minutes", pipes.minutes, pipes.minutes_new, float(share(1.0, candidates.customer_count))),
            **with_band("risk_m3y", pipes.risk, pipes.risk_new, 1 if is_risk_known else np.nan),
            "renewed_m": sums(year[renewed], pipes.length[renewed], horizon).astype(float),
            "mean_age": _mean_age(candidates, laid, year, settings),
            "spent": spent.astype(float),
            "repairs": cost_of(pipes.repairs),
            "water": cost_of(pipes.water),
            **with_band(
                "cost", pipes.break_costs * pipes.rate, pipes.break_costs * settings.new_rate, plus=spent + leakage
            ),
        }
    )
    return table.assign(cost_pv=np.cumsum(table["cost"] * discounts(settings, horizon)))


def _steady_budgets(
    candidates: Candidates, doubt: Doubt | None, settings: OutlookSettings, progress: Progress
) -> dict[str, Number]:
    """Return the steady budget, and the two ends of its uncertainty band.

    An error in the level of the rates is in today's breaks too. So only the error in their ageing moves this budget.
    """
    budget = steady_budget(candidates, settings, progress)
    if budget is None:
        progress.tell(NO_STEADY_BUDGET())
    numbers: dict[str, Number] = {"STEADY_BUDGET": budget, "STEADY_BUDGET_LO": None, "STEADY_BUDGET_HI": None}
    if budget is not None and doubt and doubt.ageing.any():
        for name, sign, outer in (("STEADY_BUDGET_LO", -1, min), ("STEADY_BUDGET_HI", 1, max)):
            pipes = dataclasses.replace(
                candidates.pipes, growth=candidates.pipes.growth * np.exp(sign * NINETY * doubt.ageing)
            )
            end = rough_steady_budget(dataclasses.replace(candidates, pipes=pipes), settings, progress)
            numbers[name] = None if end is None else outer(end, budget)
    return numbers


def _of_mains(candidates: Candidates) -> Candidates:
    """Return the candidates without the breaks, length and cost of the pipes that are not planned.

    No budget could keep the breaks steady while the services grow older. Their risk and minutes still count.
    """
    pipes = candidates.pipes
    zeroed = {
        name: np.where(candidates.left_out, 0, getattr(pipes, name)) for name in ("rate", "length", "cost", "leakage")
    }
    return dataclasses.replace(candidates, pipes=dataclasses.replace(pipes, **zeroed))


def _describe(candidates: Candidates, doubt: Doubt | None, laid: Floats, progress: Progress) -> None:
    if doubt is None:
        progress.tell(NO_BAND())
    if undated := int((np.isnan(laid) & (candidates.pipes.length > 0)).sum()):
        progress.tell(NOT_IN_MEAN_AGE(undated))


def measure_outlook(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: OutlookSettings,
    progress: Progress,
    surroundings: Layers,
) -> Findings:
    network = graph.network
    settings = dataclasses.replace(settings, only_paying=False, only_due=False)
    given = _given_budgets(settings.budgets)
    candidates = renewal_candidates(graph, failures, hydraulics, settings, progress.part(0, 0.5), surroundings)
    candidates.tell_of_left_out(SERVICES_NOT_IN_OUTLOOK, network, progress)
    candidates = _of_mains(candidates)
    doubt = doubt_of(network.assets, candidates.pipes.rate)
    laid = by_feature(network.assets, "pipes", "min", network.assets.links.year)
    _describe(candidates, doubt, laid, progress)
    benefit = benefit_with_leakage(candidates.pipes, settings)
    steady = _steady_budgets(candidates, doubt, settings, progress.part(0.5, 0.6))
    budgets = sorted({0.0, *(given or _budgets_around(steady["STEADY_BUDGET"], candidates))})
    outlooks = []
    shares = np.linspace(0.6, 1, len(budgets) + 1)
    for budget, start, end in zip(budgets, shares, shares[1:]):
        at_budget = dataclasses.replace(settings, budget=budget)
        try:
            year = renewal_years(candidates, benefit, at_budget, progress.part(start, end))
        except DoesNotFit:
            if given:
                raise
            progress.tell(BUDGET_TOO_SMALL(budget=money(budget, settings.currency)))
            continue
        outlooks.append(_by_year(candidates, doubt, laid, year, at_budget))
        if budget:
            warn_of_dear_pipes(candidates, benefit, at_budget, progress)
            _warn_if_unspent(outlooks[-1], budget, settings, progress)
        progress.advance(end)
    return Findings(
        numbers={**candidates.flow.numbers, "BREAKS_TODAY": outlooks[0]["breaks"][0], **steady},
        tables={"outlook": pd.concat(outlooks, ignore_index=True)},
    )
