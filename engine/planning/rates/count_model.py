"""Breaks as counts: a Poisson regression on material, diameter and age, times a gamma factor of each pipe's own.

    expected breaks of pipe i in a year = km × exp(a + a_m + b ln(diameter) + (c + c_m) age) × u_i

The factor u_i has mean 1 and shape α. Given n breaks where M were expected, its mean is (α + n) / (α + M),
which is how a pipe's own history is blended in. The parts of a pipe whose breaks cannot be told apart share one factor.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import optimize, special, stats

from ...arrays import Floats, Indices, Integers, Mask, share, sums
from ...network.model import Columns
from .span import Span

# Weak normal priors, as standard deviations. They keep a material with three pipes near the common rate.
_MATERIAL_SD = 1.0
_DIAMETER_SD = 1.0
_AGE_SD = 1.0
_MATERIAL_AGE_SD = 0.5
_SHAPE_SD = 2.0
_AGE_UNIT = 30.0  # years


# The places of the parameters: a, b, c, the term of the undated pipes and ln α; then every a_m, then every c_m.
_LEVEL, _SIZE, _SLOPE, _UNDATED, _SHAPE, _BY_MATERIAL = range(6)


@dataclass(frozen=True)
class Register:
    """The pipes' data that the model is fitted to. Each array is over the pipe features."""

    km: Floats
    material: Integers  # a code from 0
    diameter: Floats  # NaN where unknown
    laid: Floats  # the year with its fraction; NaN where unknown
    counted_from: Floats  # the year from which its own breaks count
    retired: Floats  # the year in which it was retired; NaN if it is in service
    history: Indices  # a label from 0; features with the same label share one factor

    def only(self, which: Mask) -> Register:
        """Return the register in which the other pipes count for nothing."""
        return replace(self, km=self.km * which, laid=np.where(which, self.laid, np.nan))

    def exposure(self, span: Span) -> Floats:
        """Return the kilometre-years that the records cover, by pipe and year."""
        start = np.fmax(self.counted_from[:, None], span.opens)
        end = np.fmin(self.retired[:, None], span.closes)
        return self.km[:, None] * span.covered * share((end - start).clip(0), span.closes - span.opens, 0)


@dataclass(frozen=True, eq=False)
class Breaks(Columns):
    """The recorded breaks, shared out among the pipes.

    Each array is over the pairs of a break and a pipe that takes all or part of it. The pairs are sorted by break.
    """

    record: Indices
    pipe: Indices
    share: Floats
    year: Integers


def _relative_size(register: Register) -> Floats:
    """Return each pipe's ln(diameter) less the median, or 0 where the diameter is not known."""
    size = np.log(register.diameter)
    counted = size[register.km > 0]
    return np.zeros(len(size)) if np.isnan(counted).all() else np.nan_to_num(size - np.nanmedian(counted))


def _years_laid(register: Register, first_year: int) -> Floats:
    """Return the year in which each pipe was laid. An undated pipe gets the median year of its material."""
    laid = register.laid.copy()
    dated = ~np.isnan(laid)
    for material in np.unique(register.material):
        own = register.material == material
        known = register.laid[own & dated] if (own & dated).any() else register.laid[dated]
        laid[own & ~dated] = np.median(known) if len(known) else first_year
    return laid


class CountModel:
    """The model of break counts, which is fitted when it is made."""

    def __init__(self, register: Register, span: Span, breaks: Breaks) -> None:
        years = span.years
        pipe = breaks.pipe
        self._material = register.material
        self._kinds = kinds = int(register.material.max()) + 1
        # Over the pipe features
        self._own_level = _BY_MATERIAL + register.material  # the place of its a_m
        self._own_slope = self._own_level + kinds  # and of its c_m
        self._size = _relative_size(register)
        self._undated = np.isnan(register.laid)
        self._laid = _years_laid(register, years[0])
        self._middle = float(np.median(years.mean() - self._laid[register.km > 0]))
        self._exposure = register.exposure(span)
        self._ages = self._age(years)
        self.counts = sums(pipe, breaks.share, len(register.km))
        ages = self._ages[pipe, np.searchsorted(years, breaks.year)]
        self._age_sums = sums(pipe, breaks.share * ages, len(register.km))
        self._history = register.history
        self._pooled_counts = sums(self._history, self.counts)  # over the histories

        deviations = [
            _DIAMETER_SD,
            _AGE_SD,
            _MATERIAL_SD,
            _SHAPE_SD,
            *[_MATERIAL_SD] * kinds,
            *[_MATERIAL_AGE_SD] * kinds,
        ]
        self._precision = np.array([1e-4, *(deviation**-2 for deviation in deviations)])  # over the parameters
        start = np.zeros(len(self._precision))
        start[_LEVEL] = np.log(self.counts.sum() / self._exposure.sum())
        limits = [(-30, 10), *[(-8, 8)] * (len(start) - 1)]
        options = {"ftol": 1e-12, "maxiter": 1000}
        fit = optimize.minimize(self._loss, start, jac=True, method="L-BFGS-B", bounds=limits, options=options)
        self.theta: Floats = self._polished(fit.x)  # over the parameters

    def _curvature(self, theta: Floats) -> Floats:
        steps = np.eye(len(theta)) * 1e-4
        return np.array([self._loss(theta + step)[1] - self._loss(theta - step)[1] for step in steps]) / 2e-4

    def _polished(self, theta: Floats) -> Floats:
        """Take Newton's steps to the exact optimum. Where the search stops depends on the order of the pipes."""
        inverse = np.linalg.pinv(self._curvature(theta))
        for _ in range(4):
            step = inverse @ self._loss(theta)[1]
            if np.abs(step).max() > 0.01:  # the search stopped at a limit of the parameters
                break
            theta = theta - step
        return theta

    def _age(self, years: Integers) -> Floats:
        return (np.maximum(years + 0.5 - self._laid[:, None], 0) - self._middle) / _AGE_UNIT

    def _terms(self, theta: Floats) -> tuple[Floats, Floats]:
        """Each pipe's log rate at the middle age, and its slope."""
        level = theta[_LEVEL] + theta[_SIZE] * self._size + theta[_UNDATED] * self._undated + theta[self._own_level]
        slope = theta[_SLOPE] + theta[self._own_slope]
        return level, slope

    def _expected(self, theta: Floats) -> Floats:
        level, slope = self._terms(theta)
        return self._exposure * np.exp(level[:, None] + slope[:, None] * self._ages)

    def _loss(self, theta: Floats) -> tuple[float, Floats]:
        """Minus the log posterior, and its gradient."""
        level, slope = self._terms(theta)
        n = self._pooled_counts
        shape = np.exp(theta[_SHAPE])
        by_year = self._expected(theta)
        by_pipe = by_year.sum(axis=1)
        expected = sums(self._history, by_pipe)
        own = (shape + n) / (shape + expected)
        log_gammas = special.gammaln(shape + n) - special.gammaln(shape)
        mixing = log_gammas + shape * np.log(shape) - (shape + n) * np.log(shape + expected)
        likelihood = self.counts @ level + self._age_sums @ slope + mixing.sum()

        by_level = self.counts - own[self._history] * by_pipe
        by_slope = self._age_sums - own[self._history] * (by_year * self._ages).sum(axis=1)
        digammas = special.digamma(shape + n) - special.digamma(shape)
        by_shape = shape * (digammas + np.log(shape / (shape + expected)) + 1 - own).sum()
        common = [by_level.sum(), by_level @ self._size, by_slope.sum(), by_level @ self._undated, by_shape]
        by_material = [sums(self._material, part, self._kinds) for part in (by_level, by_slope)]
        gradient = np.concatenate([common, *by_material])
        return float(self._precision @ theta**2 / 2 - likelihood), self._precision * theta - gradient

    def _own_history(self) -> tuple[Floats, Floats]:
        """For each pipe, the breaks that its factor rests on: as recorded, and as the regression expects them."""
        expected = sums(self._history, self._expected(self.theta).sum(axis=1))
        return self._pooled_counts[self._history], expected[self._history]

    def rates(self, years: Integers) -> Floats:
        """Breaks per km and year, by pipe and year."""
        level, slope = self._terms(self.theta)
        shape = np.exp(self.theta[_SHAPE])
        recorded, expected = self._own_history()
        own = (shape + recorded) / (shape + expected)
        return np.exp(level[:, None] + slope[:, None] * self._age(years)) * own[:, None]

    @cached_property
    def _covariance(self) -> Floats:
        """The covariance of the parameters, from the curvature of the loss at the fit."""
        return np.linalg.pinv(self._curvature(self.theta))

    def _log_rate_variance(self, year: int) -> Floats:
        """Return the variance of each pipe's log rate in a year, from the uncertainty of the regression."""
        covariance = self._covariance
        age = self._age(np.array([year]))[:, 0]
        terms: list[tuple[int | Indices, float | Floats | Mask]] = [
            (_LEVEL, 1),
            (_SIZE, self._size),
            (_SLOPE, age),
            (_UNDATED, self._undated),
            (self._own_level, 1),
            (self._own_slope, age),
        ]
        return sum((covariance[i, j] * a * b for i, a in terms for j, b in terms), np.zeros(len(age)))

    def interval(self, year: int) -> tuple[Floats, Floats]:
        """The 90% interval of each rate: the pipe's gamma posterior, widened by the uncertainty of the regression."""
        shape = np.exp(self.theta[_SHAPE])
        recorded, expected = self._own_history()
        borrowed = shape / (shape + expected)
        stuck_valves = np.exp(np.clip(self._log_rate_variance(year), 0, 3) * borrowed**2)
        widened_shape = 1 / ((1 + 1 / (shape + recorded)) * stuck_valves - 1)
        rate = self.rates(np.array([year]))[:, 0]
        low = rate * stats.gamma.ppf(0.05, widened_shape) / widened_shape
        high = rate * np.maximum(stats.gamma.ppf(0.95, widened_shape) / widened_shape, 1)
        return low, high

    def own_ageing(self) -> tuple[Floats, Floats]:
        """The yearly growth of each pipe's rate, as a fraction; and its standard error."""
        _, slope = self._terms(self.theta)
        own = self._own_slope
        covariance = self._covariance
        variance = covariance[_SLOPE, _SLOPE] + 2 * covariance[_SLOPE, own] + covariance[own, own]
        return np.expm1(slope / _AGE_UNIT), np.sqrt(variance.clip(0)) / _AGE_UNIT

    def ageing(self) -> float:
        """The yearly growth of the expected breaks, as a fraction."""
        _, slope = self._terms(self.theta)
        mean_slope = np.average(slope, weights=self._expected(self.theta).sum(axis=1))
        return float(np.expm1(mean_slope / _AGE_UNIT))
