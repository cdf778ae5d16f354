"""From simulated days to the losses of FDV, FDD and FDQ, with their errors.

What an outage takes from the junctions that it cuts off is known for every component, simulated or not, so only the
remainder is estimated from the runs.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, share
from ..hydraulics.running import Runner, in_batches
from ..network.units import DAY
from ..progress import Progress
from .failure_days import DAYS, Exposure, Stratum
from .simulated_days import Days

_UNSEEN = 0.25  # of a stratum's typical residual. Chosen on Net3, where a tenth gave too many misses and more was slack


class Sample(NamedTuple):
    """The runs of one stratum. One that was not solved is NaN."""

    total: Floats  # (3, drawing nodes): the sum of the residuals
    sizes: Floats  # (3, drawing nodes): the sum of their sizes
    squares: Floats  # (3, drawing nodes): the sum of their squares
    residuals: Floats  # (runs, 3, 2): each run's mean residuals, over all consumers and over the fed
    raw: Floats  # (runs, 3, 2): each run's mean losses a day

    @property
    def solved(self) -> Floats:
        return self.residuals[~np.isnan(self.residuals[:, 0, 0])]


class Estimate(NamedTuple):
    loss: Floats  # (3, drawing nodes)
    variance: Floats  # (3, drawing nodes)
    mean_variance: Floats  # (3, 2): of the means
    unsolved: int


def sample(runner: Runner, job: Days, layers: list[Stratum], progress: Progress) -> list[Sample]:
    day_work = DAY // job.day.model.step * len(job.day.model.network.links)
    batches = [
        (index, batch)
        for index, layer in enumerate(layers)
        for batch in in_batches(layer.plan, int(np.clip(4e5 // day_work // layer.plan[:, DAYS].max(), 2, 20)))
    ]
    total, sizes, squares = np.zeros((3, len(layers), *job.usual.shape))
    residuals: list[list[Floats]] = [[] for _ in layers]
    raw: list[list[Floats]] = [[] for _ in layers]
    for done, result in enumerate(
        runner.map("paired days" if job.paired else "days", job, [batch for _, batch in batches], progress)
    ):
        index, _ = batches[done]
        total[index] += result["total"]
        sizes[index] += result["sizes"]
        squares[index] += result["squares"]
        residuals[index].append(result["residuals"])
        raw[index].append(result["raw"])
    return list(map(Sample, total, sizes, squares, map(np.concatenate, residuals), map(np.concatenate, raw)))


def _cut_off_losses(job: Days, layer: Stratum, exposure: Exposure) -> Floats:
    """(2, drawing nodes): the FDV and FDD that a stratum's outages take from those that they cut off, exactly."""
    time_cut_off = job.cut_off.spread(job.components.of_units(exposure.chance))[job.day.model.drawing]
    a_day = np.einsum("h,mhn->mn", exposure.hours, np.diff(job.at_stake, axis=1))
    return layer.weight * time_cut_off * a_day


def _unseen_harm(runs: Sample) -> Floats:
    """(3, 1): the residual that a junction may have had in a run that was not drawn."""
    typical = share(runs.squares.sum(axis=1), runs.sizes.sum(axis=1), 0)  # the larger residuals count for more
    return _UNSEEN * typical[:, None]


def estimate(job: Days, layers: list[Stratum], samples: list[Sample]) -> Estimate:
    """The stratified estimate. A stratum with fewer than two solved runs makes it unknown.

    That no run harmed a junction does not prove that none would, so each stratum's variance holds one unseen harm.
    """
    loss = job.usual.copy()
    variance = np.zeros_like(job.usual)
    mean_variance = np.zeros((3, 2))
    unsolved = 0
    for layer, runs in zip(layers, samples):
        solved = runs.solved
        unsolved += len(runs.residuals) - len(solved)
        count = len(solved) if len(solved) > 1 else np.nan
        loss += layer.weight * runs.total / count
        deviations = (runs.squares - runs.total**2 / count).clip(0)
        deviations += _unseen_harm(runs) ** 2
        variance += layer.weight**2 * deviations / (count - 1) / count
        variance_of_runs = solved.var(axis=0, ddof=1) if len(solved) > 1 else np.nan
        mean_variance += layer.weight**2 * variance_of_runs / count
        if layer.exposure:
            loss[:2] += _cut_off_losses(job, layer, layer.exposure)
    return Estimate(loss.clip(0, 1), variance, mean_variance, unsolved)
