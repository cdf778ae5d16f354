"""Estimate the losses of FDV, FDD and FDQ, and their errors, from the simulated days.

What an outage takes from the junctions that it cuts off is known for every component, simulated or not. Only the
remainder, called the residual, is estimated from the runs.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, share
from ...batches.jobs import Batch
from ...batches.runner import Runner, in_batches
from ...network.units import DAY
from ...progress import Progress
from .job import Days
from .strata import COMPONENT, DAYS, Exposure, Stratum

_UNSEEN = 0.25  # of a stratum's typical residual. On Net3, 0.1 gave too narrow errors, and over 0.25 too wide ones.


class Sample(NamedTuple):
    """The results of one stratum's runs. A run that was not solved is NaN."""

    total: Floats  # (3, demand junctions): the sum of the residuals
    sizes: Floats  # (3, demand junctions): the sum of their sizes
    squares: Floats  # (3, demand junctions): the sum of their squares
    residuals: Floats  # (runs, 3, 2): each run's mean residuals, over all demand junctions and over the supplied
    raw: Floats  # (runs, 3, 2): each run's mean losses a day

    @property
    def solved(self) -> Floats:
        return self.residuals[~np.isnan(self.residuals[:, 0, 0])]

    @property
    def usable(self) -> float:
        """The number of solved runs, or NaN if they are too few to estimate an error."""
        return len(self.solved) if len(self.solved) > 1 else np.nan


class Estimate(NamedTuple):
    """The estimated losses of FDV, FDD and FDQ, and their variances."""

    loss: Floats  # (3, demand junctions)
    variance: Floats  # (3, demand junctions)
    mean_variance: Floats  # (3, 2): of the means
    unsolved: int


def extended(runs: Sample, more: Sample) -> Sample:
    """Return the two samples joined into one."""
    return Sample(
        runs.total + more.total,
        runs.sizes + more.sizes,
        runs.squares + more.squares,
        np.concatenate([runs.residuals, more.residuals]),
        np.concatenate([runs.raw, more.raw]),
    )


def _lifted(result: Batch, lift: float) -> Sample:
    return Sample(
        result["total"] * lift,
        result["sizes"] * lift,
        result["squares"] * lift**2,
        result["residuals"] * lift,
        result["raw"],
    )


def _longest_first(numbered: tuple[int, Stratum]) -> int:
    """A key to sort the strata by. With the short runs last, all cores finish at about the same time."""
    return -int(numbered[1].plan[:, DAYS].max(initial=0))


def sample(runner: Runner, job: Days, layers: list[Stratum], progress: Progress) -> list[Sample]:
    """Simulate the planned runs, and return a sample for each stratum."""
    day_work = DAY // job.day.model.step * len(job.day.model.network.links)
    batches = [
        (index, rows)
        for index, layer in sorted(enumerate(layers), key=_longest_first)
        for rows in in_batches(
            np.arange(len(layer.plan)),
            layer.batch or int(np.clip(4e5 // day_work // layer.plan[:, DAYS].max(), 2, 20)),
        )
    ]
    plans = [layers[index].plan[rows] for index, rows in batches]
    nothing = np.zeros_like(job.usual)
    no_runs = np.zeros((0, 3, 2))
    samples = [Sample(nothing, nothing, nothing, no_runs, no_runs)] * len(layers)
    costs = [float(plan[:, DAYS].sum()) * (1 + (job.paired and plan[0, COMPONENT] >= 0)) for plan in plans]
    for done, result in enumerate(runner.map(job, plans, progress, costs)):
        index, rows = batches[done]
        samples[index] = extended(samples[index], _lifted(result, layers[index].lift[rows[0]]))
    return samples


def _cut_off_losses(job: Days, layer: Stratum, exposure: Exposure) -> Floats:
    """Return the exact FDV and FDD that a stratum's outages take from the junctions that they cut off.

    The shape is (2, demand junctions).
    """
    time_cut_off = job.cut_off.onto_nodes(job.components.of_units(exposure.chance))[job.day.model.demand_junctions]
    a_day = np.einsum("h,mhn->mn", exposure.hours, np.diff(job.at_stake, axis=1))
    return layer.weight * time_cut_off * a_day


def _unseen_harm(runs: Sample) -> Floats:
    """Return the residual that a junction may have in a run that was not drawn. The shape is (3, 1)."""
    typical = share(runs.squares.sum(axis=1), runs.sizes.sum(axis=1), 0)  # the larger residuals count for more
    return _UNSEEN * typical[:, None]


def run_variance(layer: Stratum, runs: Sample) -> Floats:
    """Return the variance of one run's estimate of the stratum's share of the losses.

    The shape is (3, demand junctions). A junction that no run harmed might be harmed in another, so the variance
    includes one such unseen harm.
    """
    deviations = (runs.squares - runs.total**2 / runs.usable).clip(0)
    return layer.weight**2 * (deviations + _unseen_harm(runs) ** 2) / (runs.usable - 1)


def estimate(job: Days, layers: list[Stratum], samples: list[Sample]) -> Estimate:
    """Return the stratified estimate. It is NaN if a stratum has fewer than two solved runs."""
    loss = job.usual.copy()
    variance = np.zeros_like(job.usual)
    mean_variance = np.zeros((3, 2))
    unsolved = 0
    for layer, runs in zip(layers, samples):
        solved = runs.solved
        unsolved += len(runs.residuals) - len(solved)
        loss += layer.weight * runs.total / runs.usable
        variance += run_variance(layer, runs) / runs.usable
        variance_of_runs = solved.var(axis=0, ddof=1) if len(solved) > 1 else np.nan
        mean_variance += layer.weight**2 * variance_of_runs / runs.usable
        if layer.exposure:
            loss[:2] += _cut_off_losses(job, layer, layer.exposure)
    return Estimate(loss.clip(0, 1), variance, mean_variance, unsolved)
