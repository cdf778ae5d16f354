"""FDV, FDD and FDQ (Ostfeld et al. 2002, eqs. 2 to 4), and their trade-off with the repair time (Fig. 4).

The calculation works with losses. A loss is one minus a measure.
"""

from __future__ import annotations

import dataclasses

import numpy as np
import pandas as pd

from ...arrays import Floats, mean_of, scattered, share
from ...catalogue.messages.days import (
    DAYS_SIMULATED,
    FDQ_IMPRECISE,
    GIVE_REPAIR_HOURS,
    INTACT_DAYS,
    OMITS_UNSOLVED_RUNS,
    OUTAGES_OF_KIND,
    PAPER_DAYS_SIMULATED,
    RUNS_UNSOLVED,
    SOME_PIPES_SIMULATED,
    STOPPED_EARLY,
)
from ...catalogue.settings.days import DaySettings, Failures
from ...catalogue.settings.hydraulics import OutageSettings
from ...catalogue.settings.structure import LONGEST_REPAIR_H
from ...catalogue.settings.values import number_list, refusal
from ...hydraulics.baseline import BaselineRun, run_baseline
from ...hydraulics.load_case import IntactUnsolved
from ...hydraulics.solving import Hydraulics
from ...network.model import PIPE, Network, Use
from ...network.rates import FailureData
from ...network.units import DAY, YEAR_HOURS
from ...outages.all_outages import Outages
from ...outages.impacts import VOLUME, WANTING, ImpactCalculator
from ...outages.screening import Screening, screen_outages, screening_times
from ...outages.timing import at_hours
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings
from .estimates import Estimate, Sample, estimate, sample
from .job import Days, days_job
from .stopping import days_in, sample_enough
from .strata import COMPONENT, DAYS, Stratum, paper_strata, strata_by_rates
from .warm_up import warms_up

MEASURES = ("fdv", "fdd", "fdq")
# Days, for the first estimate of the run time
_USUAL_WARM_UP = 17
_USUAL_DAYS = 300


def _headline(job: Days, found: Estimate) -> dict[str, float | None]:
    numbers = {}
    for index, name in enumerate(MEASURES):
        numbers[name.upper()] = mean = mean_of(1 - found.loss[index], job.means[index, 0])
        numbers[f"{name.upper()}_SE"] = None if mean is None else float(np.sqrt(found.mean_variance[index, 0]))
    return numbers


def _junction_fields(job: Days, found: Estimate) -> dict[str, Floats]:
    model = job.day.model
    fields = {}
    for index, name in enumerate(MEASURES):
        counted = job.means[index, 0] > 0
        nodes = model.demand_junctions[counted]
        fields[name] = scattered(nodes, 1 - found.loss[index, counted], model.own_nodes)
        fields[f"{name}_se"] = scattered(nodes, np.sqrt(found.variance[index, counted]), model.own_nodes)
    return fields


def _outages(network: Network, job: Days, layers: list[Stratum], samples: list[Sample]) -> pd.DataFrame:
    """Return the table of the simulated outages (Ostfeld's Table 3), with each run's mean measures.

    The measures are NULL for a run that was not solved.
    """
    known = np.where(job.means[:, 0].any(axis=1), 1, np.nan)
    rows = []
    for layer, runs in zip(layers, samples):
        measures = (1 - runs.raw[:, :, 0]).clip(0, 1) * known
        for (run, component, start, end, days), lift, of_run in zip(layer.plan.tolist(), layer.lift, measures):
            if component >= 0:
                weight = layer.weight * lift * days / len(layer.plan)
                rows.append((run + 1, layer.kind, network.component_id(component), start, end - start, weight, *of_run))
    columns = ["run", "kind", "id", "start_h", "hours", "weight", "day_fdv", "day_fdd", "day_fdq"]
    return pd.DataFrame(rows, columns=columns)


def _counted(layers: list[Stratum]) -> str:
    kinds = dict.fromkeys(layer.kind for layer in layers)
    counts = {kind: sum(len(layer.plan) for layer in layers if layer.kind == kind) for kind in kinds}
    parts = (
        INTACT_DAYS(count) if kind == "intact" else OUTAGES_OF_KIND(count, kind=kind) for kind, count in counts.items()
    )
    return ", ".join(parts)


def _unsolved_caveat(layers: list[Stratum], found: Estimate, progress: Progress) -> str:
    if not found.unsolved:
        return ""
    progress.tell(RUNS_UNSOLVED(found.unsolved, total=sum(len(layer.plan) for layer in layers)))
    return OMITS_UNSOLVED_RUNS(found.unsolved)


def _findings(
    network: Network, job: Days, layers: list[Stratum], samples: list[Sample], found: Estimate, caveats: dict[str, str]
) -> Findings:
    return Findings(
        junctions=_junction_fields(job, found),
        numbers={
            "UNSOLVED": found.unsolved,
            **_headline(job, found),
            "FDV_FED": mean_of(1 - found.loss[0], job.means[0, 1]),
            "FDD_FED": mean_of(1 - found.loss[1], job.means[1, 1]),
        },
        tables={"outages": _outages(network, job, layers, samples)},
        caveats=caveats,
    )


def _precision(settings: DaySettings) -> float:
    return settings.precision if settings.shortcuts and settings.failures != Failures.PAPER else 0


def estimate_days_time(hydraulics: Hydraulics, settings: DaySettings, progress: Progress) -> tuple[Progress, Progress]:
    """Tell `progress` how long the days should take, and return its two stages: the warm-up and the days."""
    warm_up = _USUAL_WARM_UP * warms_up(settings) if settings.warm_up_days is None else settings.warm_up_days
    days = min(settings.runs, _USUAL_DAYS) if _precision(settings) else settings.runs
    solve_times = hydraulics.solve_times
    of_warm_up = progress.part(0, 0.05).expect(solve_times.warm_up(warm_up + 2))
    of_days = progress.part(0.05, 1).expect(solve_times.days(days))
    return of_warm_up, of_days


def _first_day(
    graph: SupplyGraph, hydraulics: Hydraulics, settings: DaySettings, progress: Progress
) -> tuple[BaselineRun, Screening | None]:
    """Return the baseline run of one day, and the screening that tells which pipes to sample most.

    Without a warm-up, the day is simulated as in the paper, and no tank is held at its level.
    """
    timing = at_hours([0], settings)
    stops = screening_times(graph.network, timing, DAY).every
    baseline = run_baseline(hydraulics.network, settings, DAY, progress.part(0, 0.1), stops, hold=warms_up(settings))
    if not (settings.shortcuts and settings.p_failure and settings.share_pipe):
        return baseline, None
    calculator = ImpactCalculator(baseline, settings)
    return baseline, screen_outages(graph, hydraulics, settings, baseline, calculator, timing, progress.part(0.1, 1))


def measure_paper_days(
    graph: SupplyGraph, hydraulics: Hydraulics, settings: DaySettings, progress: Progress
) -> Findings:
    """Return FDV, FDD and FDQ under the paper's failure model.

    In that model, a share of the days has one short failure, whatever the break rates are.
    """
    network = graph.network
    of_warm_up, of_days = estimate_days_time(hydraulics, settings, progress.part(0.1, 1))
    of_screening = progress.part(0, 0.1).expect(hydraulics.solve_times.screening(len(network.links)))
    baseline, screening = _first_day(graph, hydraulics, settings, of_screening)
    layers = paper_strata(graph, settings, screening, progress)
    job = days_job(graph, hydraulics, settings, baseline, of_warm_up)
    samples = sample(hydraulics.runner, job, layers, of_days)
    found = estimate(job, layers, samples)
    caveat = _unsolved_caveat(layers, found, progress)
    progress.tell(PAPER_DAYS_SIMULATED(runs=_counted(layers)))
    tried = sum(len(set(layer.plan[:, COMPONENT])) for layer in layers if layer.kind == "pipe")
    pipes = int(((network.links.kind == PIPE) & network.present).sum())
    if 0 < tried < pipes:
        progress.tell(SOME_PIPES_SIMULATED(tried, total=pipes))
    return _findings(graph.network, job, layers, samples, found, dict.fromkeys(("FDV", "FDD", "FDQ"), caveat))


def _losses_to_outages(outages: Outages) -> Floats:
    """Return the shares of a year's volume and of its time that are lost to all outages, with shape (2, nodes)."""
    table = outages.table
    a_year = table.by_node(table.cases.total(outages.frequency))
    seconds = YEAR_HOURS * 3600
    return np.array([share(a_year[VOLUME], outages.demand * seconds, 0), a_year[WANTING] / seconds])


def _beyond_the_first_day(settings: OutageSettings, baseline: BaselineRun) -> Floats:
    """Return how much more FDV and FDD the baseline run loses over its whole cycle than on its first day.

    The shape is (2, demand junctions).
    """
    steps = baseline.steps
    asked = baseline.asked(steps)
    is_wanting = (steps.delivery < settings.demand_factor - 1e-9) & (asked > 0)

    def losses(days: int) -> Floats:
        seconds = baseline.seconds_within(days)
        volume = share(seconds @ (asked * (1 - steps.delivery)), seconds @ asked, 0)
        return np.array([volume, seconds @ is_wanting / seconds.sum()])

    return losses(baseline.cycle_days) - losses(1)


def _warn_if_imprecise(job: Days, found: Estimate, precision: float, progress: Progress) -> None:
    errors = np.sqrt(found.variance[2, job.means[2, 0] > 0])
    count = int((errors > 2 * precision).sum())
    if precision and count:
        part = count / len(errors)
        progress.tell(FDQ_IMPRECISE(count, share=part, limit=2 * precision, largest=errors.max()))


def measure_days_by_rates(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: DaySettings,
    outages: Outages,
    progress: Progress,
) -> Findings:
    """Return FDV, FDD and FDQ, using each pipe's break rate.

    FDV and FDD are those of the intact days, minus the losses to all the `outages`. Only FDQ uses a sample of outages.
    """
    if outages.baseline is None:
        raise IntactUnsolved
    planned = strata_by_rates(graph.network, failures, hydraulics, settings)
    longest = max(int(layer.plan[:, DAYS].max()) for layer in planned)
    of_warm_up, of_days = estimate_days_time(hydraulics, settings, progress)
    job = days_job(graph, hydraulics, settings, outages.baseline, of_warm_up, longest, paired=True)
    precision = _precision(settings)
    layers, samples = sample_enough(hydraulics, job, planned, precision, of_days)
    found = estimate(job, layers, samples)
    intact = estimate(job, layers[:1], samples[:1])
    when_intact = (intact.loss[:2] + _beyond_the_first_day(settings, outages.baseline)).clip(0)
    found.loss[:2] = (when_intact + _losses_to_outages(outages)[:, job.day.model.demand_junctions]).clip(0, 1)
    found.variance[:2] = intact.variance[:2]
    found.mean_variance[:2] = intact.mean_variance[:2]
    stopped = STOPPED_EARLY(precision=precision) if days_in(layers) < days_in(planned) else None
    progress.tell(DAYS_SIMULATED(days_in(layers), runs=_counted(layers)).plus(stopped))
    _warn_if_imprecise(job, found, settings.precision, progress)
    caveat = _unsolved_caveat(layers, found, progress)
    of_delivery = outages.caveat(np.ones(len(outages.frequency), bool)) or (caveat if intact.unsolved else "")
    caveats = {"FDV": of_delivery, "FDD": of_delivery, "FDQ": caveat}
    return _findings(graph.network, job, layers, samples, found, caveats)


def _repair_hours(text: str) -> list[int]:
    advice = GIVE_REPAIR_HOURS(longest=LONGEST_REPAIR_H)
    hours = number_list("repair_hours", text, advice)
    if not hours or max(hours) > LONGEST_REPAIR_H or not all(hour.is_integer() for hour in hours):
        raise refusal("repair_hours", text, advice)
    return sorted(set(map(int, hours)))


def measure_tradeoff(graph: SupplyGraph, hydraulics: Hydraulics, settings: DaySettings, progress: Progress) -> Findings:
    """Return FDV, FDD and FDQ for each repair time, if every day has a failure. This is the lower reliability bound.

    All repair times use the same days, components and start times, so the pipes are sampled without screening.
    """
    graph.network.need(Use.QUALITY)
    hours = _repair_hours(settings.repair_hours)
    of_warm_up, of_days = estimate_days_time(hydraulics, settings, progress)
    of_days.expect(hydraulics.solve_times.days(settings.runs * len(hours)))
    baseline = run_baseline(hydraulics.network, settings, DAY, progress.part(0, 0), hold=warms_up(settings))
    job = days_job(graph, hydraulics, settings, baseline, of_warm_up)
    rows = []
    unsolved = 0
    for index, longest in enumerate(hours):
        step = of_days.part(index / len(hours), (index + 1) / len(hours))
        always_failing = dataclasses.replace(settings, p_failure=1.0, max_repair_h=longest)
        layers = paper_strata(graph, always_failing, None, step)
        found = estimate(job, layers, sample(hydraulics.runner, job, layers, step))
        _unsolved_caveat(layers, found, step)
        means = {name.lower(): np.nan if value is None else value for name, value in _headline(job, found).items()}
        rows.append({"repair_h": longest, **means})
        unsolved += found.unsolved
    return Findings(numbers={"UNSOLVED": unsolved}, tables={"tradeoff": pd.DataFrame(rows)})
