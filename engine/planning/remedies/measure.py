"""Find the works that cut the minutes without water most cheaply: propose, estimate, choose and confirm."""

from __future__ import annotations

import numpy as np

from ...arrays import share
from ...catalogue.display import money
from ...catalogue.messages.planning.remedies import (
    BEST_SET_FOUND,
    CAPACITY_NOT_CHECKED,
    CHOSEN_WORKS_DO_HARM,
    ESTIMATE_DIFFERS,
    EVERY_SET_TRIED,
    HARMFUL_NOT_CHOSEN,
    NOTHING_CHOSEN,
    SAVINGS_IGNORE_STUCK_VALVES,
    TARGET_MET_TODAY,
    TARGET_OUT_OF_REACH,
    TARGET_OVER_BUDGET,
    TOGETHER_THEY_DO_HARM,
)
from ...measures.findings import Findings, merged
from ...measures.study import Study
from ...progress import Progress
from ..renewal.candidates import check_prices, renewal_candidates
from .building import with_remedies
from .candidates import Candidates, Drawn, candidates_for
from .confirming import Confirmed, as_it_is, changed_layers, choose
from .estimates import Chosen, Estimates
from .remedy import Remedy
from .search import NO_LIMIT, Aim, Search
from .side_effects import SideEffects, pressure_effects, pressures_in, usual_fdq
from .tables import by_renewal, curve_of, table_of
from .today import MINUTES, Today

_AGREED = 0.15  # of the saving: beyond this, the estimates are no safe guide
_CURVE_REACH = 2  # times the price of the chosen set
_LINKS_FOR_FDQ = 6000  # in all the copies whose FDQ is checked, apart from those of the user's own remedies


def _aim(today: Today) -> Aim:
    """Return the aim of the search. With a target, the budget limits the price only if the user has set it."""
    settings = today.settings
    if settings.target_minutes is None:
        return Aim(min(settings.budget, NO_LIMIT))
    budget = settings.budget if "budget" in settings.given else NO_LIMIT
    return Aim(min(budget, NO_LIMIT), settings.target_minutes * today.customer_count)


def _check_quality(today: Today, candidates: Candidates, chosen: Chosen, before: float, progress: Progress) -> None:
    """Add the change of FDQ to the side effects. The user's remedies come first, then the chosen, then the storage."""

    def turn(number: int) -> tuple[bool, bool, bool]:
        remedy = candidates.remedies[number]
        return not remedy.is_own, number not in chosen, remedy.enlargement is None

    in_turn = (candidates.remedies[number] for number in sorted(range(len(candidates.remedies)), key=turn))
    wanted: list[Remedy] = [remedy for remedy in in_turn if remedy in candidates.effects]
    wanted = wanted[: max(_LINKS_FOR_FDQ // len(today.network.links), sum(remedy.is_own for remedy in wanted))]
    for number, remedy in enumerate(wanted):
        part = progress.part(number / len(wanted), (number + 1) / len(wanted))
        network = with_remedies(today.network, [remedy], today.study.failures.rates, today.settings).network
        change = usual_fdq(today.study.of_copy(network, part.quiet()), part) - before
        candidates.effects[remedy] = candidates.effects[remedy]._replace(fdq_change=change)


def _side_effects(today: Today, candidates: Candidates, best: Confirmed, progress: Progress) -> Findings:
    """Check what the remedies do to the intact network, one by one and as the chosen set."""
    if today.baseline is None or best.outages.baseline is None:
        progress.tell(CAPACITY_NOT_CHECKED())
        return Findings()
    fdq_before = usual_fdq(today.study, progress.part(0, 0.1))
    fdq_after = usual_fdq(best.study, progress.part(0.1, 0.2)) if best.chosen else fdq_before
    if not np.isnan(fdq_before):
        _check_quality(today, candidates, best.chosen, fdq_before, progress.part(0.2, 1))
    before, after = (pressures_in(baseline, today.settings) for baseline in (today.baseline, best.outages.baseline))
    together = pressure_effects(before, after, today.settings)._replace(fdq_change=fdq_after - fdq_before)
    works = [candidates.remedies[number] for number in sorted(best.chosen)]
    if harmful := [remedy.name for remedy in works if candidates.effects.get(remedy, SideEffects()).harm]:
        progress.tell(CHOSEN_WORKS_DO_HARM(len(harmful), ids=harmful))
    if together.harm:
        progress.tell(TOGETHER_THEY_DO_HARM(harm=together.harm))
    return Findings(
        numbers={
            "FDQ_BEFORE": fdq_before,
            "FDQ_AFTER": fdq_after,
            "LOWEST_BEFORE": before["lowest"].min(),
            "LOWEST_AFTER": after["lowest"].min(),
            "HIGHEST_BEFORE": before["highest"].max(),
            "HIGHEST_AFTER": after["highest"].max(),
            "LARGEST_FALL": together.fall,
            "LARGEST_RISE": together.rise,
        }
    )


def _figures(own: Confirmed, when: str) -> Findings:
    totals = own.totals
    is_known = totals.minutes is not None and not np.isnan(totals.minutes)
    caveat = own.outages.caveat(np.ones(len(own.outages.frequency), bool))
    numbers = {
        f"MINUTES_{when}": own.minutes if is_known else None,
        f"EQUIPMENT_{when}": totals.equipment_minutes,
        f"RISK_{when}": None if totals.risk is None else totals.risk + (totals.equipment_risk or 0),
    }
    caveats = {f"MINUTES_{when}": caveat, f"RISK_{when}": caveat or totals.demand_caveat}
    return Findings(numbers=numbers, caveats=caveats)


def _target_is_met(today: Today, aim: Aim, best: Confirmed, before: float, progress: Progress) -> int | None:
    """Return 1 or 0 for a target, and None without one. Tell the user if it is missed, or if nothing is chosen."""
    settings = today.settings
    target = settings.target_minutes
    budget = money(aim.budget, settings.currency)
    if target is None:
        if not best.chosen and aim.budget:
            progress.tell(NOTHING_CHOSEN(budget=budget))
        return None
    is_met = best.minutes <= target + 1e-6 * before
    if before <= target:
        progress.tell(TARGET_MET_TODAY(target=target, minutes=before))
    elif not is_met:
        message = TARGET_OVER_BUDGET if aim.budget < NO_LIMIT else TARGET_OUT_OF_REACH
        progress.tell(message(target=target, minutes=best.minutes, budget=budget))
    return int(is_met)


def measure_remedies(study: Study, progress: Progress, drawn: Drawn) -> Findings:
    settings = study.settings
    check_prices(study.network, settings)
    today = Today(study, study.outages(progress.part(0, 0.1)))
    inputs = study.graph, study.failures, study.hydraulics, settings
    renewals = renewal_candidates(*inputs, progress, outages=today.in_full)
    if today.in_full is not today.outages:
        progress.tell(SAVINGS_IGNORE_STUCK_VALVES())
    aim = _aim(today)
    candidates = candidates_for(today, renewals, drawn, aim.budget or NO_LIMIT, progress.part(0.1, 0.65))
    remedies = candidates.remedies
    estimates = Estimates(today, remedies, candidates.trials)
    harmful = [own for own, remedy in enumerate(remedies) if candidates.effects.get(remedy, SideEffects()).of_pressure]
    barred = [own for own in harmful if remedies[own].is_own or estimates.saved(frozenset([own]))[MINUTES] > 0]
    if aim.budget and barred:
        progress.tell(HARMFUL_NOT_CHOSEN(len(barred), ids=[remedies[own].name for own in barred]))
    search = Search(remedies, estimates, candidates.bundles, frozenset(harmful), progress.check)
    best, is_whole = choose(today, remedies, search, aim, progress.part(0.65, 0.8))
    progress.tell((EVERY_SET_TRIED if is_whole else BEST_SET_FOUND)(len(remedies)))

    as_today = as_it_is(today)
    before = as_today.minutes
    saved = before - best.minutes
    estimated = float(share(estimates.saved(best.chosen)[MINUTES], today.customer_count, 0))
    if abs(estimated - saved) > _AGREED * saved + 1e-9:
        progress.tell(ESTIMATE_DIFFERS(estimated=estimated, saved=saved))
    is_met = _target_is_met(today, aim, best, before, progress)
    side_effects = _side_effects(today, candidates, best, progress.part(0.8, 1))
    steps = search.in_order(best.chosen, _CURVE_REACH * (best.price or min(aim.budget, settings.budget)))
    of_the_set = [step for step in steps if step[0] <= best.chosen]
    table = table_of(today, remedies, estimates, candidates.effects, of_the_set, saved)
    plan = Findings(
        numbers={
            "COST": best.price,
            "YEARLY_COST": table["cost_year"][table["chosen"] == 1].sum(),
            "WORKS": len(best.chosen),
            "TARGET_MET": is_met,
            "MINUTES_ESTIMATED": before - estimated,
            "MINUTES_RENEWED": before - by_renewal(today, renewals, np.array([best.price]))[0],
            "CUSTOMER_COUNT": today.customer_count,
            "UNSOLVED": as_today.totals.unsolved + (best.totals.unsolved if best.chosen else 0),
        },
        tables={"remedies": table, "curve": curve_of(today, remedies, renewals, steps, best.chosen, before)},
        changed=best.layers or changed_layers(today, []),
    )
    return merged(_figures(as_today, "BEFORE"), _figures(best, "AFTER"), plan, side_effects)
