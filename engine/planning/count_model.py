"""Breaks as counts: a Poisson regression on material, diameter and age, times a gamma factor of each pipe's own.

    expected breaks of pipe i in a year = km × exp(a + a_m + b ln(diameter) + (c + c_m) age) × u_i

The factor u_i has mean 1 and shape α. Given n breaks where M were expected, its mean is (α + n) / (α + M),
which is how a pipe's own history is blended in.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special, stats

from ..arrays import Array, filled

# Weak normal priors, as standard deviations. They keep a material with three pipes near the common rate.
_MATERIAL_SD, _DIAMETER_SD, _AGE_SD, _MATERIAL_AGE_SD, _SHAPE_SD = 1.0, 1.0, 1.0, 0.5, 2.0
_AGE_UNIT = 30.0  # years


@dataclass(frozen=True)
class Register:
    km: Array
    material: Array  # a code from 0
    diameter: Array  # NaN where unknown
    laid: Array  # the year with its fraction; NaN where unknown

    def exposure(self, years: Array) -> Array:
        """Kilometre-years, by pipe and year."""
        return self.km[:, None] * np.clip(years + 1 - filled(self.laid, -np.inf)[:, None], 0, 1)


class CountModel:
    def __init__(self, register: Register, years: Array, pipe: Array, year: Array) -> None:
        """Fitted to breaks, given by their `pipe` and `year`, over the calendar `years`."""
        self.register, self._years = register, years
        self._kinds = kinds = int(register.material.max()) + 1
        size, counted = np.log(register.diameter), register.km > 0
        self._size = (
            np.zeros(len(size)) if np.isnan(size[counted]).all() else np.nan_to_num(size - np.nanmedian(size[counted]))
        )
        # A pipe of unknown age is taken to be of its material's usual age, and such pipes get a term of their own.
        self._laid, self._undated = register.laid.copy(), np.isnan(register.laid)
        for kind in range(kinds):
            own, dated = register.material == kind, ~self._undated
            known = register.laid[own & dated] if (own & dated).any() else register.laid[dated]
            self._laid[own & self._undated] = np.median(known) if len(known) else years[0]
        self._middle = float(np.median(years.mean() - self._laid[counted]))
        self._exposure, self._ages = register.exposure(years), self._age(years)
        self.counts = np.bincount(pipe, minlength=len(size))
        self._age_sums = np.bincount(pipe, self._ages[pipe, year - years[0]], len(size))
        # a, b, c, undated, ln α, then a_m and c_m
        self._precision = np.array(
            [
                1e-4,
                _DIAMETER_SD**-2,
                _AGE_SD**-2,
                _MATERIAL_SD**-2,
                _SHAPE_SD**-2,
                *[_MATERIAL_SD**-2] * kinds,
                *[_MATERIAL_AGE_SD**-2] * kinds,
            ]
        )
        start = np.zeros(len(self._precision))
        start[0] = np.log(len(pipe) / self._exposure.sum())
        limits = [(-30, 10), *[(-8, 8)] * (len(start) - 1)]
        self.theta = optimize.minimize(
            self._loss, start, jac=True, method="L-BFGS-B", bounds=limits, options={"ftol": 1e-12, "maxiter": 1000}
        ).x

    def _age(self, years: Array) -> Array:
        return (np.maximum(years + 0.5 - self._laid[:, None], 0) - self._middle) / _AGE_UNIT

    def _terms(self, theta: Array) -> tuple[Array, Array]:
        """Each pipe's log rate at the middle age, and its slope."""
        material = self.register.material
        return theta[0] + theta[1] * self._size + theta[3] * self._undated + theta[5 + material], theta[2] + theta[
            5 + self._kinds + material
        ]

    def _expected(self, theta: Array) -> Array:
        level, slope = self._terms(theta)
        return self._exposure * np.exp(level[:, None] + slope[:, None] * self._ages)

    def _loss(self, theta: Array) -> tuple[float, Array]:
        (level, slope), n, shape, by_year = self._terms(theta), self.counts, np.exp(theta[4]), self._expected(theta)
        expected = by_year.sum(axis=1)
        own = (shape + n) / (shape + expected)
        likelihood = (
            n @ level
            + self._age_sums @ slope
            + (
                special.gammaln(shape + n)
                - special.gammaln(shape)
                + shape * np.log(shape)
                - (shape + n) * np.log(shape + expected)
            ).sum()
        )
        by_level, by_slope = n - own * expected, self._age_sums - own * (by_year * self._ages).sum(axis=1)
        by_shape = (
            shape
            * (special.digamma(shape + n) - special.digamma(shape) + np.log(shape / (shape + expected)) + 1 - own).sum()
        )
        by_material = (np.bincount(self.register.material, values, self._kinds) for values in (by_level, by_slope))
        gradient = np.concatenate(
            [[by_level.sum(), by_level @ self._size, by_slope.sum(), by_level @ self._undated, by_shape], *by_material]
        )
        return float(self._precision @ theta**2 / 2 - likelihood), self._precision * theta - gradient

    def rates(self, years: Array) -> Array:
        """Breaks per km and year, by pipe and year."""
        (level, slope), shape = self._terms(self.theta), np.exp(self.theta[4])
        own = (shape + self.counts) / (shape + self._expected(self.theta).sum(axis=1))
        return np.exp(level[:, None] + slope[:, None] * self._age(years)) * own[:, None]

    def interval(self, year: int) -> tuple[Array, Array]:
        """The 90% interval of each rate: the pipe's gamma posterior, widened by the uncertainty of the regression."""
        steps = np.eye(len(self.theta)) * 1e-4
        curvature = (
            np.array([self._loss(self.theta + step)[1] - self._loss(self.theta - step)[1] for step in steps]) / 2e-4
        )
        covariance, age, material = np.linalg.pinv(curvature), self._age(np.array([year]))[:, 0], self.register.material
        terms = [
            (0, 1),
            (1, self._size),
            (2, age),
            (3, self._undated),
            (5 + material, 1),
            (5 + self._kinds + material, age),
        ]
        variance = sum(covariance[i, j] * a * b for i, a in terms for j, b in terms)
        shape = np.exp(self.theta[4])
        borrowed = shape / (shape + self._expected(self.theta).sum(axis=1))
        spread = 1 / ((1 + 1 / (shape + self.counts)) * np.exp(np.clip(variance, 0, 3) * borrowed**2) - 1)
        rate = self.rates(np.array([year]))[:, 0]
        return rate * stats.gamma.ppf(0.05, spread) / spread, rate * np.maximum(
            stats.gamma.ppf(0.95, spread) / spread, 1
        )

    def ageing(self) -> float:
        """The yearly growth of the expected breaks, as a fraction."""
        return float(
            np.expm1(np.average(self._terms(self.theta)[1], weights=self._expected(self.theta).sum(axis=1)) / _AGE_UNIT)
        )
