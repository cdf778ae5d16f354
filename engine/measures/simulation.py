"""FDV, FDD and FDQ (Ostfeld et al. 2002, eqs. 2 to 4), and their trade-off with the repair time (his Fig. 4).

The work is in losses: one minus each measure. What an outage takes from the junctions that it cuts
off is known for every component, simulated or not, so only the remainder is estimated from the runs.
"""

from __future__ import annotations

import dataclasses
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, mean_of, scattered, share
from ..errors import InputError
from ..hydraulics.running import in_batches
from ..network.model import JUNCTION, PIPE, Network
from ..progress import Progress
from .failure_days import COMPONENT, Exposure, Stratum, strata
from .findings import Findings
from .simulated_days import Days, days_job
from .study import Study

MEASURES = ("fdv", "fdd", "fdq")


class _Sample(NamedTuple):
    """The simulated days of one stratum. A day that was not solved is NaN."""

    total: Floats  # (3, drawing nodes): the sum of the residuals
    squares: Floats  # (3, drawing nodes): the sum of their squares
    residuals: Floats  # (days, 3, 2): each day's mean residuals, over all consumers and over the fed
    raw: Floats  # (days, 3, 2): each day's mean losses


class _Estimate(NamedTuple):
    loss: Floats  # (3, drawing nodes)
    variance: Floats  # (3, drawing nodes)
    mean_variance: Floats  # (3, 2): of the means
    unsolved: int


def _simulate(study: Study, job: Days, layers: list[Stratum], progress: Progress) -> list[_Sample]:
    day_work = len(job.day.demand) * len(job.day.model.network.links)
    size = int(np.clip(4e5 // day_work, 2, 20))
    batches = [(index, batch) for index, layer in enumerate(layers) for batch in in_batches(layer.plan, size)]
    total, squares = np.zeros((2, len(layers), *job.usual.shape))
    residuals: list[list[Floats]] = [[] for _ in layers]
    raw: list[list[Floats]] = [[] for _ in layers]
    for done, result in enumerate(study.runner.map("days", job, [batch for _, batch in batches], progress)):
        index, _ = batches[done]
        total[index] += result["total"]
        squares[index] += result["squares"]
        residuals[index].append(result["residuals"])
        raw[index].append(result["raw"])
    return list(map(_Sample, total, squares, map(np.concatenate, residuals), map(np.concatenate, raw)))


def _cut_off_losses(job: Days, layer: Stratum, exposure: Exposure) -> Floats:
    """(2, drawing nodes): the FDV and FDD that a stratum's outages take from those that they cut off, exactly."""
    time_cut_off = job.cut_off.spread(job.components.of_units(exposure.chance))[job.day.model.drawing]
    a_day = np.einsum("h,mhn->mn", exposure.hours, np.diff(job.at_stake, axis=1))
    return layer.weight * time_cut_off * a_day


def _estimate(job: Days, layers: list[Stratum], samples: list[_Sample], progress: Progress) -> _Estimate:
    """The stratified estimate. A stratum with fewer than two solved days makes it unknown."""
    loss = job.usual.copy()
    variance = np.zeros_like(job.usual)
    mean_variance = np.zeros((3, 2))
    unsolved = 0
    for layer, sample in zip(layers, samples):
        solved = sample.residuals[~np.isnan(sample.residuals[:, 0, 0])]
        unsolved += len(sample.residuals) - len(solved)
        count = len(solved) if len(solved) > 1 else np.nan
        loss += layer.weight * sample.total / count
        deviations = (sample.squares - sample.total**2 / count).clip(0)
        variance += layer.weight**2 * deviations / (count - 1) / count
        variance_of_days = solved.var(axis=0, ddof=1) if len(solved) > 1 else np.nan
        mean_variance += layer.weight**2 * variance_of_days / count
        if layer.exposure:
            loss[:2] += _cut_off_losses(job, layer, layer.exposure)
    if unsolved:
        progress.warn(
            f"EPANET could not solve {unsolved} of {sum(len(layer.plan) for layer in layers)} days. They "
            "are left out, so the figures may be too good."
        )
    return _Estimate(loss.clip(0, 1), variance, mean_variance, unsolved)


def _headline(job: Days, estimate: _Estimate) -> dict[str, float | None]:
    numbers = {}
    for index, name in enumerate(MEASURES):
        numbers[name.upper()] = mean = mean_of(1 - estimate.loss[index], job.means[index, 0])
        numbers[f"{name.upper()}_SE"] = None if mean is None else float(np.sqrt(estimate.mean_variance[index, 0]))
    return numbers


def _junction_fields(job: Days, estimate: _Estimate) -> dict[str, Floats]:
    model = job.day.model
    fields = {}
    for index, name in enumerate(MEASURES):
        counted = job.means[index, 0] > 0
        nodes = model.drawing[counted]
        fields[name] = scattered(nodes, 1 - estimate.loss[index, counted], model.own_nodes)
        fields[f"{name}_se"] = scattered(nodes, np.sqrt(estimate.variance[index, counted]), model.own_nodes)
    return fields


def _outages(network: Network, job: Days, layers: list[Stratum], samples: list[_Sample]) -> pd.DataFrame:
    """Ostfeld's Table 3, with each day's mean measures; NULL where it was not solved."""
    known = np.where(job.means[:, 0].any(axis=1), 1, np.nan)
    link_count = len(network.links)
    rows = []
    for layer, sample in zip(layers, samples):
        if not layer.exposure:
            continue
        weight = layer.weight / len(layer.plan)
        measures = (1 - sample.raw[:, :, 0]).clip(0, 1) * known
        for (run, component, start, end), of_day in zip(layer.plan.tolist(), measures):
            name = network.feature_id(component) if component < link_count else network.nodes.id[component - link_count]
            rows.append((run + 1, layer.kind, name, start, end - start, weight, *of_day))
    columns = ["run", "kind", "id", "start_h", "hours", "weight", "day_fdv", "day_fdd", "day_fdq"]
    return pd.DataFrame(rows, columns=columns)


def _describe_sample(study: Study, layers: list[Stratum], progress: Progress) -> None:
    network = study.network
    days = [f"{len(layer.plan)} {layer.kind}{' outages' if layer.exposure else ''}" for layer in layers]
    progress.note(f"Simulated days: {', '.join(days)}, weighted by their true probabilities.")
    tried = sum(len(set(layer.plan[:, COMPONENT])) for layer in layers if layer.kind == "pipe")
    pipes = int(((network.links.kind == PIPE) & network.present).sum())
    if 0 < tried < pipes:
        progress.note(
            f"Outages of {tried} of the {pipes} pipes were simulated. Cut-offs are counted exactly for all, but a "
            "junction's FDV and its error can miss a pressure drop from one of the others. More RUNS cover more."
        )
    if study.settings.failures:
        down = study.rates.unavailability[np.concatenate([network.present, network.nodes.kind != JUNCTION])]
        at_most_one = np.prod(1 - down) * (1 + share(down, 1 - down, 0).sum())
        overlap = float(1 - at_most_one)
        progress.note(
            f"Outages are simulated one at a time. Two or more overlap {overlap:.2%} of the time, and what they do "
            "together is left out.",
            warning=overlap > 0.01,
        )


def measure_days(study: Study, progress: Progress) -> Findings:
    layers = strata(study, study.settings, progress)
    job = days_job(study, progress.part(0, 0.05))
    samples = _simulate(study, job, layers, progress.part(0.05, 1))
    estimate = _estimate(job, layers, samples, progress)
    _describe_sample(study, layers, progress)
    return Findings(
        junctions=_junction_fields(job, estimate),
        numbers={
            "UNSOLVED": estimate.unsolved,
            **_headline(job, estimate),
            "FDV_FED": mean_of(1 - estimate.loss[0], job.means[0, 1]),
            "FDD_FED": mean_of(1 - estimate.loss[1], job.means[1, 1]),
        },
        tables={"outages": _outages(study.network, job, layers, samples)},
    )


def _repair_hours(text: str) -> list[int]:
    words = re.findall(r"[^\s,;\[\]]+", text)
    if not words or not all(re.fullmatch(r"\d{1,4}(\.0*)?", word) for word in words):
        raise InputError(f"REPAIR_HOURS is '{text}'. Give whole hours separated by commas, such as 2, 8, 24.")
    return sorted({int(float(word)) for word in words})


def measure_tradeoff(study: Study, progress: Progress) -> Findings:
    """The lower reliability bound: every day has a failure.

    All repair times see the same days, components and start times.
    """
    hours = _repair_hours(study.settings.repair_hours)
    job = days_job(study, progress.part(0, 0.05))
    rows = []
    unsolved = 0
    for index, longest in enumerate(hours):
        step = progress.part(0.05, 1).part(index / len(hours), (index + 1) / len(hours))
        always_failing = dataclasses.replace(study.settings, p_failure=1.0, failures=0, max_repair_h=longest)
        layers = strata(study, always_failing, step)
        estimate = _estimate(job, layers, _simulate(study, job, layers, step), step)
        means = {name.lower(): np.nan if value is None else value for name, value in _headline(job, estimate).items()}
        rows.append({"repair_h": longest, **means})
        unsolved += estimate.unsolved
    return Findings(numbers={"UNSOLVED": unsolved}, tables={"tradeoff": pd.DataFrame(rows)})
