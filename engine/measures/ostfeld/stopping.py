"""Simulate days in rounds, until the rest of them would change nothing that matters.

Each round takes the next runs of a plan that is fixed beforehand, and is decided from finished rounds alone. So the
stopping point does not depend on the workers.
"""

from __future__ import annotations

import dataclasses
import math

import numpy as np

from ...arrays import Floats, Integers
from ...hydraulics.solving import Hydraulics
from ...progress import Progress
from .estimates import Sample, extended, run_variance, sample
from .job import Days
from .strata import DAYS, Stratum

_FIRST_INTACT = 24
_FIRST_OUTAGES = 6  # of each kind
_SURE = 3.0  # standard errors. Two are too few, because neighbouring junctions err together.
_MOST = 0.95  # of the junctions
# The difference that is allowed at most junctions and at all, as a multiple of the precision, for FDV, FDD and FDQ
_ALLOWED = np.array([[1, 1], [1, 1], [1, 3]])
_OF_PRECISION = np.array([0.1, 1, 1])[:, None]  # for FDV, FDD and FDQ


def _part(layer: Stratum, first: int, last: int) -> Stratum:
    return dataclasses.replace(layer, plan=layer.plan[first:last], lift=layer.lift[first:last])


def _days_a_run(layer: Stratum) -> float:
    return 1.0 if layer.is_intact else 2 * float(layer.plan[:, DAYS].mean())


def days_in(layers: list[Stratum]) -> int:
    """Return the number of days to simulate. An outage counts twice, as it is run with and without its failure."""
    return round(sum(_days_a_run(layer) * len(layer.plan) for layer in layers))


def _variances(job: Days, layers: list[Stratum], samples: list[Sample], precision: float) -> Floats:
    """Return the variance that one run gives each junction's measures, in units of their precision.

    The shape is (strata, 3, junctions with demand). For the outages, only FDQ is sampled. The variance is huge while
    too few runs have been solved to estimate it.
    """
    variances = np.array([run_variance(layer, runs) for layer, runs in zip(layers, samples)])
    variances[[not layer.is_intact for layer in layers], :2] = 0
    is_counted = job.means[:, 0] > 0
    relative = np.nan_to_num(variances / (precision * _OF_PRECISION) ** 2, nan=1e30)
    return (relative * is_counted)[:, :, is_counted.any(axis=0)]


def _least_precise(variance: Floats) -> tuple[int, int] | None:
    """Return the measure and the junction whose variance is furthest over its limit, or None if none is over it."""
    junction_count = variance.shape[1]
    ranks = [math.ceil(_MOST * junction_count) - 1, junction_count - 1]
    deciding = np.argpartition(variance, ranks, axis=1)[:, ranks]  # (3, 2)
    allowed_variance = (_ALLOWED / _SURE) ** 2
    excess = np.take_along_axis(variance, deciding, axis=1) / allowed_variance
    measure, limit = np.unravel_index(excess.argmax(), excess.shape)
    return (int(measure), int(deciding[measure, limit])) if excess.max() > 1 else None


def _wanted(layers: list[Stratum], variances: Floats, done: Integers) -> Integers:
    """Return the number of runs of each stratum that should be enough.

    Each batch goes to the stratum in which a simulated day most improves the least precise figure.
    """
    planned, step = np.array([(len(layer.plan), layer.batch) for layer in layers]).T
    cost = np.array([_days_a_run(layer) for layer in layers])
    counts = done.copy()
    while True:
        # The variance of the difference between the mean of the first runs and that of all
        figure = _least_precise(np.einsum("s,smj->mj", 1 / counts - 1 / planned, variances))
        if figure is None:
            return counts
        measure, junction = figure
        gain = variances[:, measure, junction] / counts**2 / cost * (counts < planned)
        best = gain.argmax()
        counts[best] = min(counts[best] + step[best], planned[best])


def sample_enough(
    hydraulics: Hydraulics, job: Days, layers: list[Stratum], precision: float, progress: Progress
) -> tuple[list[Stratum], list[Sample]]:
    """Simulate until the results have the `precision`.

    Return the strata, cut to the simulated runs, and their samples.
    """
    if not precision:
        return layers, sample(hydraulics.runner, job, layers, progress)

    def days_for(counts: Integers) -> float:
        return float(counts @ [_days_a_run(layer) for layer in layers])

    done = np.zeros(len(layers), int)
    counts = np.array([min(_FIRST_INTACT if layer.is_intact else _FIRST_OUTAGES, len(layer.plan)) for layer in layers])
    wanted = np.minimum(3 * counts, [len(layer.plan) for layer in layers])  # a guess, for the progress alone
    samples: list[Sample] = []
    while (counts > done).any():
        days_left = days_for(wanted - done)
        this_round = days_for(counts - done) / (days_left + 1)  # one day is kept for a round that may follow
        progress.expect(hydraulics.solve_times.days(days_left))
        parts = [_part(layer, first, last) for layer, first, last in zip(layers, done, counts)]
        more = sample(hydraulics.runner, job, parts, progress.part(0, this_round))
        progress = progress.part(this_round, 1)
        samples = list(map(extended, samples, more)) if samples else more
        done = counts
        wanted = _wanted(layers, _variances(job, layers, samples, precision), done)
        counts = np.minimum(wanted, 2 * done)  # at most double, as a few runs estimate their variance poorly
    return [_part(layer, 0, count) for layer, count in zip(layers, done)], samples
