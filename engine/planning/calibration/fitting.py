"""Fit the hours by diameter, their spread and the share of shut-offs to a log."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, stats

from ...arrays import Floats, Indices
from ...catalogue.messages.planning.calibration import (
    CLASSES_KEPT,
    FITTED_TO_RECORDS,
    FROM_COUNTS,
    FROM_RECORDS_WITHOUT,
    NO_DIAMETERS_IN_LOG,
    ONE_BAND,
    SHARE_FROM_COUNTS,
    SHARE_KEPT,
    TOO_FEW_HOURS,
)
from ...catalogue.presets import TYPICAL, Assumption, Value
from ...catalogue.settings.hydraulics import OutageSettings
from ...catalogue.settings.structure import LONGEST_REPAIR_H
from ...catalogue.settings.values import pairs_in
from ...errors import InputError
from ...network.rates import hours_by_size, size_classes
from ...progress import Progress
from ...settings import SPECS
from .log import Log

FEWEST_RECORDS = 5  # for one mean
_LEAST_SPREAD = 1e-3
_NORMAL_90 = 1.645


class Lognormals(NamedTuple):
    """Lognormal distributions with a mean for each class, and one spread."""

    means: Floats
    spread: float

    def mean_within(self, hours: Floats, classes: Indices) -> Floats:
        """Return the mean of each record's distribution within its band."""
        mean = self.means[classes]
        spread = max(self.spread, _LEAST_SPREAD)
        with np.errstate(divide="ignore", invalid="ignore"):
            score = np.log(hours / mean) / spread + spread / 2
            (chance_of_band,) = np.diff(stats.norm.cdf(score), axis=0)
            (share_of_mean,) = np.diff(stats.norm.cdf(score - spread), axis=0)
            within = mean * share_of_mean / chance_of_band
        return np.clip(np.where(np.isfinite(within), within, mean), *hours)


def fit_lognormals(hours: Floats, classes: Indices, spread: float | None = None) -> Lognormals:
    """Fit by maximum likelihood. `hours` has shape (2, records), and a band counts by the chance of falling in it.

    `classes` numbers each record's class from 0. The spread is fitted too, unless it is given.

    >>> fit = fit_lognormals(np.array([[2.0, 8.0], [2.0, 8.0]]), np.zeros(2, int))
    >>> round(fit.spread, 2), round(float(fit.means[0]), 1)
    (0.69, 5.1)
    """
    is_exact = hours[0] == hours[1]
    with np.errstate(divide="ignore"):
        low, high = np.log(hours)
    middle = np.log(np.where(np.isinf(hours[1]), hours[0] + 1, hours.mean(axis=0)))

    def misfit(unknowns: Floats) -> float:
        location, scale = unknowns[classes], np.exp(unknowns[-1])
        lower, upper = (low - location) / scale, (high - location) / scale
        # In the upper tail, the chances of exceeding the two ends keep their precision.
        inside = np.where(
            lower > 0, stats.norm.sf(lower) - stats.norm.sf(upper), stats.norm.cdf(upper) - stats.norm.cdf(lower)
        )
        of_exact = stats.norm.logpdf(lower[is_exact]) - np.log(scale)
        of_bands = np.log(inside[~is_exact] + 1e-300)
        return -float(of_exact.sum() + of_bands.sum()) / len(classes)

    # The unknowns are the logarithms of each class's median, and of the spread.
    median_bounds = np.log(1 / 60), np.log(LONGEST_REPAIR_H)
    spread_bounds = np.log([_LEAST_SPREAD, SPECS["repair_spread"].high] if spread is None else [max(spread, 0.1)] * 2)
    first_medians = np.bincount(classes, middle) / np.bincount(classes)
    first_spread = np.clip(np.log(middle.std() + 0.1), *spread_bounds)
    start = np.append(first_medians, first_spread)
    bounds = [median_bounds] * len(first_medians) + [tuple(spread_bounds)]
    found = optimize.minimize(misfit, start, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-13}).x
    fitted_spread = float(np.exp(found[-1]))
    means = np.exp(found[:-1] + fitted_spread**2 / 2).clip(max=LONGEST_REPAIR_H)
    return Lognormals(means, fitted_spread if spread is None else spread)


class Fit(NamedTuple):
    assumptions: list[Assumption]
    mean_hours: float
    spread: float
    hours: Floats  # over the log's records: the best estimate of each one's hours
    by_size: pd.DataFrame  # a row for each class of diameters


def _size_limits(settings: OutageSettings) -> Floats:
    """Return the smallest diameter of each class, in mm. They are those of REPAIR_BY_SIZE, or else of the preset."""
    text = settings.repair_by_size or next(str(own.value) for own in TYPICAL if own.name == "repair_by_size")
    return np.unique([0, *map(float, pairs_in(text))])


def _rounded(hours: float) -> float:
    return float(f"{hours:.3g}")


def fit_hours(log: Log, settings: OutageSettings, progress: Progress) -> Fit:
    """Fit the hours of the breaks on mains. A class of diameters with too few records keeps its assumed hours."""
    has_hours = (log.hours[1] > 0) & ((log.hours[0] > 0) | np.isfinite(log.hours[1])) & ~log.had_no_shut_off
    used = has_hours & ~log.is_service
    if used.sum() < FEWEST_RECORDS:
        raise InputError(TOO_FEW_HOURS(used.sum(), fewest=FEWEST_RECORDS))
    limits = _size_limits(settings)
    size = size_classes(log.diameter, limits)
    counts = np.bincount(size[used & (size >= 0)], minlength=len(limits))
    is_fitted = counts >= FEWEST_RECORDS
    hours = log.hours[:, used]
    is_one_band = (hours[0] < hours[1]).all() and hours[0].max() < hours[1].min()
    if is_one_band:
        progress.tell(ONE_BAND(spread=settings.repair_spread))
    # The records of the other classes, and those without a diameter, form one more class.
    fitted_size = np.where((size >= 0) & is_fitted[size], size, len(limits))
    sizes, classes = np.unique(fitted_size[used], return_inverse=True)
    fit = fit_lognormals(hours, classes, settings.repair_spread if is_one_band else None)
    mean_hours = float(fit.means[classes].mean())

    by_size = np.nan_to_num(hours_by_size(limits / 1000, settings.repair_by_size), nan=mean_hours)
    by_size[is_fitted] = fit.means[sizes < len(limits)]
    table = ", ".join(f"{limit:g}: {_rounded(mean):g}" for limit, mean in zip(limits, by_size))
    if not is_fitted.any():
        table = ""
        progress.tell(NO_DIAMETERS_IN_LOG(hours=mean_hours))
    elif not is_fitted.all():
        kept = [f"{limit:g} mm" for limit in limits[~is_fitted]]
        progress.tell(CLASSES_KEPT(len(kept), sizes=kept, fewest=FEWEST_RECORDS))
    source = FITTED_TO_RECORDS(used.sum())
    values: dict[str, Value] = {
        "repair_by_size": table,
        "repair_h": _rounded(mean_hours),
        "repair_spread": round(fit.spread, 2),
    }
    if is_one_band:
        del values["repair_spread"]
    margin = np.exp(_NORMAL_90 * fit.spread / np.sqrt(np.where(is_fitted, counts, np.nan)))
    rows = {
        "from_mm": limits,
        "records": counts,
        "hours": by_size,
        "hours_lo": by_size / margin,
        "hours_hi": by_size * margin,
    }
    estimates = np.where(log.had_no_shut_off, 0, np.nan)
    of_each = np.searchsorted(sizes, fitted_size[has_hours]).clip(max=len(sizes) - 1)
    estimates[has_hours] = fit.mean_within(log.hours[:, has_hours], of_each)
    assumptions = [Assumption(name, value, source, is_own=True) for name, value in values.items()]
    classes_table = pd.DataFrame(rows) if is_fitted.any() else pd.DataFrame(rows)[:0]
    return Fit(assumptions, mean_hours, fit.spread, estimates, classes_table)


def fit_shut_off_share(
    log: Log, logged_a_year: float, breaks_a_year: float, settings: OutageSettings, progress: Progress
) -> list[Assumption]:
    """Return the share of the breaks on mains that needed a shut-off, or nothing if the data cannot show it.

    It is counted in the log if that also lists breaks without one. Otherwise the log's interruptions a year are set
    against the breaks a year that the break records show. Each of those is NaN if it is not known.
    """
    without = log.had_no_shut_off[~log.is_service]
    if without.any():
        source = FROM_RECORDS_WITHOUT(without.sum(), total=len(without))
        return [Assumption("shut_off_share", round(float(1 - without.mean()), 3), source, is_own=True)]
    if not logged_a_year / breaks_a_year < 1:
        progress.tell(SHARE_KEPT(part=settings.shut_off_share))
        return []
    progress.tell(SHARE_FROM_COUNTS(logged=logged_a_year, breaks=breaks_a_year))
    source = FROM_COUNTS(logged=logged_a_year, breaks=breaks_a_year)
    return [Assumption("shut_off_share", round(logged_a_year / breaks_a_year, 3), source, is_own=True)]
