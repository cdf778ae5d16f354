"""The renewal plan: which pipes to renew in which year, to avoid the most undelivered water and repairs."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, filled, share
from ..errors import InputError, listed
from ..measures.structural import hanging
from ..measures.study import Study, id_list
from ..measures.supply import exposure_table, losses_at_mean_demand, yearly_volume
from ..network.demand import demand_or_nominal
from ..network.layers.attributes import find_field
from ..network.model import PIPE
from ..network.rates import component_rates
from ..network.units import YEAR_HOURS
from ..progress import Progress
from ..results import by_feature
from ..settings import Settings
from .optimiser import best_schedule, by_rule


@dataclass(frozen=True)
class Pipes:
    """By feature; NaN for one that is not in service, or whose closure was not solved."""

    length: Array
    cost: Array
    rate: Array
    water: Array  # the yearly cost of undelivered water at a rate of 1
    repairs: Array  # and of repairs
    risk: Array
    risk_new: Array
    beyond: Array  # `water`, for the demand that hangs on the pipe alone


def _streams(settings: Settings) -> tuple[Array, Array]:
    """By year of renewal, the present value from then on of a rate of 1 today, and of a rate of 1 on that day."""
    later = np.arange(max(settings.benefit_years, settings.years))
    worth = ((1 + settings.ageing / 100) / (1 + settings.discount / 100)) ** later
    old = worth[::-1].cumsum()[::-1][: settings.years]
    return old, old / (1 + settings.ageing / 100) ** np.arange(settings.years)


def _price(study: Study, unit_costs: Mapping[float, float], progress: Progress) -> Pipes:
    network, settings, links, rates = study.network, study.settings, study.network.links, study.rates
    if not unit_costs or min(unit_costs.values()) <= 0:
        raise InputError("UNIT_COSTS needs at least one row, with a diameter in mm and a positive cost per metre.")
    pipe, count, losses = links.kind == PIPE, len(links), losses_at_mean_demand(study, progress)
    unsized = pipe & network.present & np.isnan(links.diameter)
    if unsized.any():
        progress.warn(f"{len(set(links.row[unsized]))} pipes have no diameter, and are priced at the median.")
    sizes = sorted(unit_costs)
    progress.note(
        "Renewal costs, a metre: "
        + ", ".join(f"{unit_costs[size]:g} at {size:g} mm" for size in sizes)
        + ", and linear in between."
    )
    diameter = (
        filled(
            links.diameter,
            sizes[0] / 1000 if np.isnan(links.diameter[pipe]).all() else np.nanmedian(links.diameter[pipe]),
        )
        * 1000
    )
    renewed = dataclasses.replace(network, links=links.changed(pipe, break_rate=settings.new_rate, p_up=np.nan))
    new = component_rates(renewed, settings, Progress()).unavailability
    per_rate = links.length / 1000 * rates.repair_h[:count] * 3600 * settings.water_value
    weighted = study.by_component(losses.weighted)[:count].clip(0)

    def summed(values: Array) -> Array:
        return by_feature(network, "pipes", "sum", values)

    return Pipes(
        length=summed(links.length),
        cost=summed(links.length * np.interp(diameter, sizes, [unit_costs[size] for size in sizes])),
        rate=by_feature(network, "pipes", "max", np.nan_to_num(rates.break_rate, posinf=1e6)),
        water=summed(per_rate * weighted),
        repairs=summed(links.length / 1000 * settings.repair_cost),
        risk=summed(yearly_volume(study, losses.lost)),
        risk_new=summed(new * YEAR_HOURS * 3600 * study.by_component(losses.lost).clip(0)),
        beyond=summed(
            per_rate * np.minimum(weighted, hanging(study, demand_or_nominal(network, progress) * network.weight))
        ),
    )


def _flagged(study: Study, word: str, text: str, parameter: str) -> Array:
    network, names = study.network, id_list(text)
    ids = network.ids["pipes"]
    strangers = sorted(set(names) - set(ids))
    if strangers:
        raise InputError(f"{parameter}: there is no pipe with the id {listed(map(repr, strangers))}.")
    flagged = np.isin(ids.astype(str), names)
    flagged[network.links.row[(network.links.kind == PIPE) & (network.links.renew == word)]] = True
    return flagged


def _jobs(study: Study, pipes: Pipes, merit: Array, free: Array, must: Array) -> Array:
    """A job for each pipe, or -1. The best pipe not yet taken grows along its best neighbours to JOB_LENGTH_M."""
    links, settings = study.network.links, study.settings
    at_node: dict[int, set[int]] = defaultdict(set)
    ends: dict[int, set[int]] = defaultdict(set)
    for row, start, end in np.column_stack([links.row, links.start, links.end])[
        (links.kind == PIPE) & study.network.present
    ].tolist():
        ends[row].update((start, end))
        at_node[start].add(row)
        at_node[end].add(row)
    job, count = np.full(len(free), -1), 0
    for seed in np.flatnonzero(free | must)[np.argsort(-merit[free | must], kind="stable")].tolist():
        if job[seed] >= 0:
            continue
        members, job[seed] = [seed], count
        while not must[seed] and pipes.length[members].sum() < settings.job_length_m:
            room = settings.budget - pipes.cost[members].sum()
            beside = sorted(
                {
                    other
                    for row in members
                    for node in ends[row]
                    for other in at_node[node]
                    if free[other] and job[other] < 0 and pipes.cost[other] <= room
                }
            )
            if not beside:
                break
            members.append(max(beside, key=merit.__getitem__))
            job[members[-1]] = count
        count += 1
    return job


def _spending_curve(name: str, pipes: Pipes, ids: Array, year: Array, order: Array) -> pd.DataFrame:
    order = order[year[order] >= 0]
    order = order[np.argsort(year[order], kind="stable")]
    spent, removed = (np.append(0, np.nancumsum(values[order])) for values in (pipes.cost, pipes.risk - pipes.risk_new))
    return pd.DataFrame(
        {"strategy": name, "id": [None, *ids[order]], "spent": spent, "risk": np.nansum(pipes.risk) - removed}
    )


def _duplicates(study: Study, pipes: Pipes, renewal: Array) -> pd.DataFrame:
    """A second main ends the cut-offs altogether, but leaves the old pipe's repairs and adds its own."""
    old, new = _streams(study.settings)
    duplicate = pipes.beyond * pipes.rate * old[0] - pipes.repairs * study.settings.new_rate * new[0]
    better = np.flatnonzero((pipes.beyond > 0) & (duplicate > np.maximum(renewal, 0)))
    table = pd.DataFrame(
        {
            "id": study.network.ids["pipes"],
            "length_m": pipes.length,
            "cost": pipes.cost,
            "duplicate": duplicate,
            "renewal": renewal,
        }
    ).iloc[better]
    return table.sort_values("duplicate", ascending=False, kind="stable").reset_index(drop=True)


def measure_renewal(study: Study, progress: Progress, unit_costs: Mapping[float, float]) -> None:
    network, settings, found = study.network, study.settings, study.findings
    must, never = (
        _flagged(study, "must", settings.must_do, "MUST_DO"),
        _flagged(study, "never", settings.excluded, "EXCLUDED"),
    )
    ids, pipes = network.ids["pipes"], _price(study, unit_costs, progress.part(0, 0.7))
    for rows, complaint in (
        (must & never, "is both to be renewed and excluded"),
        (must & np.isnan(pipes.cost), "must be renewed, but is not in service"),
    ):
        if rows.any():
            raise InputError(f"Layer 'pipes', feature {listed(map(repr, ids[rows]))}, field 'renew': it {complaint}.")
    old, new = _streams(settings)
    benefit = np.nan_to_num(
        (np.nan_to_num(pipes.water) + pipes.repairs)[:, None] * (pipes.rate[:, None] * old - settings.new_rate * new)
    )
    free, merit = ~must & ~never & (pipes.cost > 0), share(benefit[:, 0], pipes.cost, 0)
    dear = free & (pipes.cost > settings.budget) & (merit > 1)
    if dear.any():
        progress.warn(
            f"{dear.sum()} pipes would pay for their renewal, but each costs more than a year's budget "
            f"({listed(ids[dear])}). Split them to have them planned."
        )

    job = _jobs(study, pipes, merit, free, must)
    taken = job >= 0
    job_cost, job_benefit = (
        np.bincount(job[taken], pipes.cost[taken]),
        np.column_stack([np.bincount(job[taken], column[taken]) for column in benefit.T]),
    )
    progress.advance(0.75)
    job_year, gap = best_schedule(
        job_benefit, job_cost, np.bincount(job[taken], must[taken]) > 0, settings.budget, settings.time_budget
    )
    year, job_merit = np.append(job_year, -1)[job], np.append(share(job_benefit[:, 0], job_cost, 0), 0)[job]
    planned, order = year >= 0, np.lexsort((job, -job_merit))

    def gain(years: Array) -> Array:
        return np.where(years >= 0, benefit[np.arange(len(years)), years], np.nan)

    recorded = find_field(network.frames["pipes"], "n_breaks")
    breaks = (
        np.nan_to_num(pd.to_numeric(network.frames["pipes"][recorded], errors="coerce").astype(float).to_numpy())
        if recorded
        else np.zeros(len(ids))
    )
    laid = by_feature(network, "pipes", "min", network.links.year)
    rules = {"BENEFIT_MOST_BREAKS": ("most breaks first", (-pipes.rate * pipes.length, -breaks))}
    if not np.isnan(laid).all():
        rules["BENEFIT_OLDEST"] = ("oldest first", (np.arange(len(ids)), filled(laid, np.inf)))
    curves = [_spending_curve("this plan", pipes, ids, year, order)]
    for number, (name, keys) in rules.items():
        ranked = np.lexsort((*keys, ~must))
        ranked = ranked[(free | must)[ranked]]
        years = by_rule(ranked, pipes.cost, settings.budget, settings.years)
        found.numbers[number] = np.nansum(gain(years))
        curves.append(_spending_curve(name, pipes, ids, years, ranked))

    sequence = pd.factorize(job[order[np.argsort(np.where(planned, year, settings.years)[order], kind="stable")]])[1]
    number = pd.Series(np.arange(len(sequence)) + 1.0, sequence)[job].to_numpy()
    found.features["pipes"] = {
        "plan_year": np.where(planned, year + (settings.start_year or 1), np.nan),
        "plan_job": np.where(planned, number, np.nan),
        "plan_cost": np.where(planned, pipes.cost, np.nan),
        "benefit": gain(year),
        "rate_after": np.where(planned, settings.new_rate, pipes.rate),
        "risk_m3y": pipes.risk,
    }
    found.numbers.update(
        RISK_BEFORE=np.nansum(pipes.risk),
        RISK_AFTER=np.nansum(np.where(planned, pipes.risk_new, pipes.risk)),
        COST=pipes.cost[planned].sum(),
        BENEFIT=np.nansum(gain(year)),
        GAP=gap,
    )
    found.tables.update(
        spending=pd.concat(curves, ignore_index=True),
        duplicates=_duplicates(study, pipes, benefit[:, 0]),
        exposure=exposure_table(study, pipes.risk),
    )
    progress.note(
        f"The plan renews {pipes.length[planned].sum() / 1000:.1f} km in {(job_year >= 0).sum()} jobs. No plan of "
        f"these jobs is better by more than {gap:.2%}.",
        warning=gap > 0.01,
    )
    unpaid = (
        planned
        & ~must
        & (
            np.append(
                job_benefit[np.arange(len(job_year)), job_year] * (1 + settings.discount / 100) ** job_year < job_cost,
                False,
            )[job]
        )
    )
    if unpaid.any():
        progress.warn(
            f"{pipes.cost[unpaid].sum():,.0f} of the plan's {pipes.cost[planned].sum():,.0f} goes to jobs whose "
            "counted benefit is below their cost. The plan spends the budget as well as it can; it does not show "
            "that the budget is justified."
        )
