"""The analyses that combine several measures, and what each measure passes to the next."""

from __future__ import annotations

from collections.abc import Callable

from ..catalogue.messages.hydraulics import NOT_ASSESSED, NSR_NOT_ASSESSED, ONLY_CUT_OFFS, WITHOUT_THE_DAYS
from ..catalogue.messages.problems import NO_HYDRAULIC_MEASURES
from ..catalogue.settings.days import Failures
from ..catalogue.settings.hydraulics import Consequence
from ..hydraulics.load_case import IntactUnsolved
from ..network.gaps import hydraulic_gaps, require_hydraulics
from ..network.model import Use
from ..outages.all_outages import Outages
from ..outages.run_time import estimate_outages_time
from ..outages.steady import Losses
from ..progress import Note, Progress
from .deuerlein.supply_reliability import TanksAreEmpty, measure_supply
from .features import as_result
from .findings import Findings, merged
from .ostfeld.measure import estimate_days_time, measure_days_by_rates, measure_paper_days
from .ostfeld.warm_up import begin_warm_up
from .risk.criticality import measure_criticality, measure_cut_offs
from .risk.volume import measure_risk, steady_flow_lost
from .study import Study
from .wagner.reachability import measure_reachability


def _if_solved(names: str, measure: Callable[[], Findings], progress: Progress) -> Findings:
    """Run a measure. If EPANET cannot solve the intact network, tell the user and return empty findings.

    The measures that do not need that solution can then still run.
    """
    try:
        return measure()
    except IntactUnsolved as halt:
        progress.tell(NOT_ASSESSED(measures=names, reason=halt))
        return Findings()


def _reachability(study: Study, progress: Progress) -> Findings:
    return measure_reachability(study.graph, study.failures, study.reach, study.settings, progress)


def _supply_if_solved(study: Study, progress: Progress) -> tuple[Findings, Losses | None]:
    try:
        return measure_supply(study.graph, study.reach, study.hydraulics, study.settings, progress)
    except (IntactUnsolved, TanksAreEmpty) as halt:
        progress.tell(NSR_NOT_ASSESSED(reason=halt))
        return Findings(), None


def criticality_of(study: Study, progress: Progress) -> Findings:
    return measure_criticality(study.graph, study.failures, study.settings, study.outages(progress), progress)


def simulation_of(study: Study, progress: Progress, outages: Outages | None = None) -> Findings:
    """Return FDV, FDD and FDQ. Pass `outages` if they have already been simulated and counted."""
    study.network.need(Use.QUALITY)
    if study.settings.failures == Failures.PAPER:
        return measure_paper_days(study.graph, study.hydraulics, study.settings, progress)
    if outages:
        return measure_days_by_rates(study.graph, study.failures, study.hydraulics, study.settings, outages, progress)
    require_hydraulics(study.network)
    of_days = progress.part(0.5, 1)
    estimate_days_time(study.hydraulics, study.settings, of_days)
    begin_warm_up(study.hydraulics, study.settings)
    outages = study.outages(progress.part(0, 0.5), with_customers=False)
    days = measure_days_by_rates(study.graph, study.failures, study.hydraulics, study.settings, outages, of_days)
    return merged(days, Findings(numbers=outages.numbers))


def _risk(study: Study, progress: Progress, at_load_case: Losses | None = None) -> tuple[Findings, Outages | None]:
    if study.settings.consequence == Consequence.STEADY:

        def steady() -> Findings:
            flow = steady_flow_lost(
                study.graph, study.failures, study.hydraulics, study.settings, progress, at_load_case
            )
            return measure_risk(study.graph, study.failures, flow, progress)

        return _if_solved("Risk", steady, progress), None
    outages = study.outages(progress)
    return measure_criticality(study.graph, study.failures, study.settings, outages, progress), outages


def _offer(study: Study, about: Note, findings: Callable[[], Findings], progress: Progress) -> None:
    """Give the caller a provisional result, if it has asked for those. `about` says what the result lacks."""
    if progress.on_stage:
        progress.on_stage(as_result(findings(), "assess", study.network, study.settings, [about, *progress.notes]))


def assessment_of(study: Study, progress: Progress) -> Findings:
    if not study.graph.is_hydraulic:
        reachability = _reachability(study, progress.part(0, 0.9))
        progress.tell(NO_HYDRAULIC_MEASURES(gaps=" ".join(hydraulic_gaps(study.network))))
        return merged(reachability, _risk(study, progress.part(0.9, 1))[0])
    if not study.graph.supplied.any():  # there is nothing for EPANET to solve
        return merged(_reachability(study, progress.part(0, 0.5)), _risk(study, progress.part(0.5, 1))[0])
    study.network.need(Use.QUALITY)  # the days come last, after the long work
    is_over_time = study.settings.consequence == Consequence.OVER_TIME
    if is_over_time:
        _offer(study, ONLY_CUT_OFFS(), lambda: measure_cut_offs(study.graph, progress.quiet()), progress)
    reachability = _reachability(study, progress.part(0, 0.03))
    sweep = study.hydraulics.solve_times.closures(len(study.network.links))
    of_supply = progress.part(0.03, 0.08).expect(sweep)
    of_risk = progress.part(0.08, 0.55).expect(sweep)
    of_days = progress.part(0.55, 1)
    if is_over_time:
        estimate_outages_time(study.graph, study.failures, study.hydraulics, study.settings, of_risk)
    estimate_days_time(study.hydraulics, study.settings, of_days)
    begin_warm_up(study.hydraulics, study.settings)
    supply, losses = _supply_if_solved(study, of_supply)
    risk, outages = _risk(study, of_risk, losses)
    _offer(study, WITHOUT_THE_DAYS(), lambda: merged(reachability, supply, risk), progress)
    days = _if_solved("FDV, FDD and FDQ", lambda: simulation_of(study, of_days, outages), progress)
    return merged(reachability, supply, risk, days)
