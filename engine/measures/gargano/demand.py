"""Gargano and Pianese's (2000) demand model: a mean for each junction and interval, and log-normal draws around it."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, filled
from ...catalogue.messages.assumptions import DAILY_CURVE, POPULATION_FROM_DEMAND
from ...network.demand import Schedule
from ...network.model import Network, Use
from ...network.units import DAY, LITRE
from ...progress import Progress

# An assumption, since the paper's Fig. 3 gives no numbers: hourly coefficients for 5,000 people, with a
# morning peak and two lesser ones, as the paper describes. They average 1.
REFERENCE_CURVE = np.ravel(
    [
        [0.35, 0.3, 0.25, 0.25, 0.3, 0.5, 1.0, 1.7, 2.0, 1.6, 1.3, 1.25],
        [1.45, 1.5, 1.2, 1.0, 1.0, 1.1, 1.3, 1.5, 1.25, 0.85, 0.6, 0.45],
    ]
)
REFERENCE_PEOPLE = 5000
PER_PERSON = 450 * LITRE / DAY  # the paper's Table 1
LOWEST = 0.1
WIDEST_STAGGER_H = 3


def peak_coefficient(people: Floats) -> Floats:
    """Return the peak demand coefficient for each population (eq. 18). It is at least 1."""
    return np.maximum(REFERENCE_CURVE.max() * (np.maximum(people, 1) / REFERENCE_PEOPLE) ** -0.2, 1)


def _curves(peaks: Floats, shifts: Floats, steps: int) -> Floats:
    """Return the daily demand curves (eq. 19), with shape (intervals, nodes).

    Each is the reference curve stretched to the node's peak. It is kept positive, and has a mean of 1.
    """
    fine = steps * -(-48 // steps)
    hours = (np.arange(fine)[:, None] + 0.5) * 24 / fine - shifts
    reference = REFERENCE_CURVE[np.floor(hours).astype(int) % 24]
    stretched = 1 + (reference - 1) * (peaks - 1) / (REFERENCE_CURVE.max() - 1)
    curves = np.maximum(stretched, LOWEST).reshape(steps, -1, len(peaks)).mean(axis=1)
    return curves / curves.mean(axis=0)


def daily_curves(mean: Floats, people: Floats, steps: int) -> Floats:
    """Return each node's daily demand curve, by the paper's steps 1 to 3.

    The peaks are staggered, and then flattened, until the whole town's peak also obeys eq. 18.
    """
    peaks = peak_coefficient(people)
    allowed = peak_coefficient(people.sum()) * 1.001
    place = (np.arange(len(mean)) * 0.6180339887 + 0.5) % 1 * 2 - 1
    for stagger in np.arange(0, WIDEST_STAGGER_H + 0.1, 0.5):
        curves = _curves(peaks, place * stagger, steps)
        overall = (curves @ mean).max() / mean.sum()
        if overall <= allowed:
            return curves
    return 1 + (curves - 1) * (allowed - 1) / (overall - 1)


def mean_demands(network: Network, nodes: Indices, steps: int, assume_curve: bool, progress: Progress) -> Floats:
    """Return the mean demands of `nodes` in each interval of the day, in m³/s."""
    schedule = Schedule(network)
    interval = DAY // steps
    means = np.array([schedule.mean_over(start, start + interval)[nodes] for start in range(0, DAY, interval)])
    demand_junctions = means[0] > 0
    if assume_curve and not schedule.varies and not any(network.demands.pattern) and demand_junctions.any():
        mean = means[0, demand_junctions]
        network.need(Use.POPULATION)
        people = network.nodes.population[nodes][demand_junctions]
        means[:, demand_junctions] *= daily_curves(mean, filled(people, mean / PER_PERSON), steps)
        lacking = np.isnan(people).sum()
        progress.tell(DAILY_CURVE().plus(POPULATION_FROM_DEMAND(lacking) if lacking else None))
    return means


def draw_day(means: Floats, variation: float, seed: int, day: int) -> Floats:
    """Draw one day's random demands (eqs. 20 to 23). An inflow does not vary.

    The equations are used with natural logarithms, so that the draws keep their mean.
    """
    sigma = np.sqrt(np.log1p(variation**2))
    normal = np.random.default_rng([seed, 2, day]).standard_normal(means.shape)
    return np.where(means > 0, means * np.exp(sigma * normal - sigma**2 / 2), means)
