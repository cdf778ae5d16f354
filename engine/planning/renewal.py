"""The renewal plan: which pipes to renew in which year, to avoid the most undelivered water and repairs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, Indices, Mask, filled, scattered, share
from ..errors import InputError, listed
from ..measures.features import by_feature
from ..measures.findings import Findings
from ..measures.over_time.following import follow_outages
from ..measures.risk import exposure_table, flow_lost_over_time, steady_flow_lost, total
from ..measures.study import Study, id_list
from ..measures.wet import NOBODY_IS_FED
from ..network.layers.cells import as_numbers
from ..network.layers.names import find_field
from ..network.model import PIPE, Network, Use
from ..progress import Progress
from ..settings import Consequence, Settings
from .jobs import Choices, Jobs, form_jobs
from .optimiser import best_schedule, by_rule
from .pricing import Pipes, duplicate_benefit, price, renewal_benefit


def _flagged(study: Study, word: str, text: str, parameter: str) -> Mask:
    network = study.network
    names = id_list(text)
    ids = network.ids["pipes"]
    strangers = sorted(set(names) - set(ids))
    if strangers:
        raise InputError(f"{parameter}: there is no pipe with the id {listed(map(repr, strangers))}.")
    flagged = np.isin(ids.astype(str), names)
    in_network = np.isin(np.arange(len(ids)), network.links.row[network.links.kind == PIPE])
    flagged &= in_network | ~np.isin(
        ids.astype(str), ids[in_network].astype(str)
    )  # a main may have its forerunner's id
    flagged[network.links.row[(network.links.kind == PIPE) & (network.links.renew == word)]] = True
    return flagged


class _Schedule(NamedTuple):
    """A strategy's outcome."""

    name: str
    year: Indices  # over the pipe features: the year of renewal from 0, or -1
    order: Indices  # pipe features, from the strategy's first choice on

    def sequence(self) -> Indices:
        """The pipes that are renewed, by year and then in the strategy's order."""
        renewed = self.order[self.year[self.order] >= 0]
        return renewed[np.argsort(self.year[renewed], kind="stable")]

    def gain(self, benefit: Floats) -> Floats:
        """Over the pipe features: the benefit in the year of renewal, or NaN."""
        return np.where(self.year >= 0, benefit[np.arange(len(self.year)), self.year], np.nan)


def _choices(pipes: Pipes, must: Mask, never: Mask) -> Choices:
    for rows, complaint in (
        (must & never, "is both to be renewed and excluded"),
        (must & np.isnan(pipes.cost), "must be renewed, but is not in service"),
    ):
        if rows.any():
            names = listed(map(repr, pipes.id[rows]))
            raise InputError(f"Layer 'pipes', feature {names}: it {complaint}. See MUST_DO, and the field 'renew'.")
    return Choices(must, free=~must & ~never & (pipes.cost > 0))


def _warn_of_dear_pipes(pipes: Pipes, benefit: Floats, choices: Choices, budget: float, progress: Progress) -> None:
    pays = share(benefit[:, 0], pipes.cost, 0) > 1
    dear = choices.free & pays & (pipes.cost > budget)
    if dear.any():
        progress.warn(
            f"{dear.sum()} pipes would pay for their renewal, but each costs more than a year's budget "
            f"({listed(pipes.id[dear])}). Split them to have them planned."
        )


def _rivals(network: Network, settings: Settings, pipes: Pipes, choices: Choices) -> dict[str, _Schedule]:
    """The simple rules at the same budget, under the name of the number that gives each one's benefit."""

    def schedule(name: str, first_by: Floats, then_by: Floats | Indices) -> _Schedule:
        order = np.lexsort((then_by, first_by, ~choices.must))
        order = order[(choices.free | choices.must)[order]]
        return _Schedule(name, by_rule(order, pipes.cost, settings.budget, settings.years), order)

    recorded = find_field(network.frames["pipes"], "n_breaks")
    breaks = np.nan_to_num(as_numbers(network.frames["pipes"][recorded])) if recorded else np.zeros(len(pipes.id))
    rivals = {"BENEFIT_MOST_BREAKS": schedule("most breaks first", -breaks, -pipes.rate * pipes.length)}
    laid = by_feature(network, "pipes", "min", network.links.year)
    if not np.isnan(laid).all():
        rivals["BENEFIT_OLDEST"] = schedule("oldest first", filled(laid, np.inf), np.arange(len(laid)))
    return rivals


def _plan_fields(plan: _Schedule, jobs: Jobs, pipes: Pipes, benefit: Floats, settings: Settings) -> dict[str, Floats]:
    planned = plan.year >= 0
    sequence = plan.sequence()
    job_number = pd.factorize(jobs.of_pipe[sequence])[0] + 1
    return {
        "plan_year": np.where(planned, plan.year + (settings.start_year or 1), np.nan),
        "plan_job": scattered(sequence, job_number, len(planned)),
        "plan_cost": np.where(planned, pipes.cost, np.nan),
        "benefit": plan.gain(benefit),
        "rate_after": np.where(planned, settings.new_rate, pipes.rate),
        "risk_m3y": pipes.risk,
    }


def _spending_curve(schedule: _Schedule, pipes: Pipes) -> pd.DataFrame:
    sequence = schedule.sequence()
    spent = np.append(0, np.nancumsum(pipes.cost[sequence]))
    removed = np.append(0, np.nancumsum((pipes.risk - pipes.risk_new)[sequence]))
    risk_left = np.nansum(pipes.risk) - removed
    return pd.DataFrame(
        {"strategy": schedule.name, "id": [None, *pipes.id[sequence]], "spent": spent, "risk": risk_left}
    )


def _duplicates(pipes: Pipes, renewal: Floats, settings: Settings) -> pd.DataFrame:
    """The bridges where a second main would buy more than `renewal` does."""
    duplicate = duplicate_benefit(pipes, settings)
    better = (pipes.beyond > 0) & (duplicate > np.maximum(renewal, 0))
    columns = {"id": pipes.id, "length_m": pipes.length, "cost": pipes.cost, "duplicate": duplicate, "renewal": renewal}
    return pd.DataFrame(columns)[better].sort_values("duplicate", ascending=False, kind="stable").reset_index(drop=True)


def _describe_plan(
    pipes: Pipes, jobs: Jobs, job_year: Indices, gap: float, discount: float, progress: Progress
) -> None:
    done = job_year >= 0
    planned = jobs.by_pipe(done, False)
    progress.note(
        f"The plan renews {pipes.length[planned].sum() / 1000:.1f} km in {done.sum()} jobs. No plan of "
        f"these jobs is better by more than {gap:.2%}.",
        warning=gap > 0.01,
    )
    benefit_today = jobs.benefit[np.arange(len(job_year)), job_year]
    benefit_when_done = benefit_today * (1 + discount / 100) ** job_year
    pays = benefit_when_done >= jobs.cost
    unpaid = jobs.by_pipe(done & ~jobs.must & ~pays, False)
    if unpaid.any():
        progress.warn(
            f"{pipes.cost[unpaid].sum():,.0f} of the plan's {pipes.cost[planned].sum():,.0f} goes to jobs whose "
            "counted benefit is below their cost. The plan spends the budget as well as it can; it does not show "
            "that the budget is justified."
        )


def measure_renewal(study: Study, progress: Progress, unit_costs: Mapping[float, float]) -> Findings:
    network = study.network
    settings = study.settings
    network.need(Use.RENEWAL, Use.WEIGHT, Use.DIAMETER)
    must = _flagged(study, "must", settings.must_do, "MUST_DO")
    never = _flagged(study, "never", settings.excluded, "EXCLUDED")
    if not unit_costs or min(unit_costs.values()) <= 0:
        raise InputError("UNIT_COSTS needs at least one row, with a diameter in mm and a positive cost per metre.")
    rates = study.rates  # missing rates are refused before the closures, which take long
    if settings.consequence == Consequence.STEADY:
        flow = steady_flow_lost(study, progress.part(0, 0.7))
    else:
        flow = flow_lost_over_time(study, follow_outages(study, progress.part(0, 0.7), with_customers=False))
    if not study.wet.any():
        progress.warn(f"{NOBODY_IS_FED} The plan counts only the repairs that it avoids.")
    pipes = price(study, rates, flow, unit_costs, progress)
    choices = _choices(pipes, must, never)
    benefit = renewal_benefit(pipes, settings)
    _warn_of_dear_pipes(pipes, benefit, choices, settings.budget, progress)

    jobs = form_jobs(network, settings, pipes, benefit, choices)
    progress.advance(0.75)
    job_year, gap, timed_out = best_schedule(jobs.benefit, jobs.cost, jobs.must, settings.budget, settings.time_budget)
    if timed_out:
        progress.warn("The optimiser found no plan within TIME_BUDGET, so the jobs were taken by benefit for cost.")
    by_merit = np.lexsort((jobs.of_pipe, -jobs.by_pipe(jobs.merit, 0)))
    plan = _Schedule("this plan", jobs.by_pipe(job_year, -1), by_merit)
    rivals = _rivals(network, settings, pipes, choices)
    _describe_plan(pipes, jobs, job_year, gap, settings.discount, progress)

    planned = plan.year >= 0
    curves = [_spending_curve(schedule, pipes) for schedule in (plan, *rivals.values())]
    return Findings(
        features={"pipes": _plan_fields(plan, jobs, pipes, benefit, settings)},
        numbers={
            **flow.numbers,
            **{name: float(np.nansum(rival.gain(benefit))) for name, rival in rivals.items()},
            "RISK_BEFORE": total(study, pipes.risk),
            "RISK_AFTER": total(study, np.where(planned, pipes.risk_new, pipes.risk)),
            "COST": float(pipes.cost[planned].sum()),
            "BENEFIT": float(np.nansum(plan.gain(benefit))),
            "GAP": gap,
        },
        tables={
            "spending": pd.concat(curves, ignore_index=True),
            "duplicates": _duplicates(pipes, benefit[:, 0], settings),
            "exposure": exposure_table(study, pipes.risk),
        },
        caveats=dict.fromkeys(("RISK_BEFORE", "RISK_AFTER", "BENEFIT"), flow.pipe_caveat),
    )
