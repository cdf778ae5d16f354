"""Set our figures beside the recorded ones, with the range that chance allows over the years of the log."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask, filled, share
from ...catalogue.messages.planning.calibration import (
    CUSTOMERS_NOT_LOGGED,
    LOG_IS_UNDATED,
    RECORDS_UNDATED,
    VALUES_FILLED,
)
from ...catalogue.settings.planning import BreakRecordSettings
from ...measures.risk.years import BreakImpacts, Periods
from ...progress import Progress
from ..rates.span import find_span
from .log import Log

FIGURES = MINUTES, INTERRUPTIONS, EVENTS, CUSTOMERS, HOURS = (
    "minutes",
    "interruptions",
    "events",
    "customers",
    "hours",
)
_RANGE = (0.05, 0.95)
_WIDE_BAND = 4  # the ratio of its ends. Large events are rare, so the middle of a wider band is the geometric one
_OPEN_BAND = 2  # times its lower end: the estimate for a band such as "over 200"


class Period(NamedTuple):
    """The time that a log covers."""

    years: float  # NaN if the log has no dates
    within: Mask  # over the log's records


def period_of(log: Log, among: Mask, settings: BreakRecordSettings, progress: Progress) -> Period:
    """Return the period that these records cover. A few stray dates before or after it are left out."""
    is_dated = among & ~np.isnan(log.year)
    within = is_dated & (log.year >= (settings.from_year or 0)) & (log.year <= (settings.to_year or np.inf))
    if not within.any():
        progress.tell(LOG_IS_UNDATED())
        return Period(np.nan, among)
    if undated := int((among & ~is_dated).sum()):
        progress.tell(RECORDS_UNDATED(undated, share=undated / among.sum()))
    span, in_span = find_span(
        log.year[within].astype(int), log.day[within], settings.from_year, settings.to_year, progress
    )
    within[within] = in_span
    return Period(float(span.covered.sum()), within)


def _figures(totals: Periods, years: float, customers: float) -> Floats:
    """Return the FIGURES from the totals of some periods, with shape (figures, periods)."""
    seconds, interrupted, events = totals
    return np.array(
        [
            seconds / 60 / customers / years,
            interrupted / customers / years,
            events / years,
            share(interrupted, events),
            share(seconds / 3600, interrupted),
        ]
    )


def _middles(bands: Floats) -> Floats:
    low, high = bands
    with np.errstate(invalid="ignore"):
        is_wide = (low > 0) & (high > _WIDE_BAND * low)
        return np.select([np.isinf(high), is_wide], [_OPEN_BAND * low, np.sqrt(low * high)], (low + high) / 2)


def recorded_figures(
    log: Log, hours: Floats, period: Period, customer_count: float, progress: Progress
) -> pd.DataFrame:
    """Return the recorded FIGURES, and how low and how high the log's bands allow each to be.

    `hours` is the estimate for each record. A record that lacks a value takes the mean of the others.
    """
    is_event = period.within & ~log.had_no_shut_off
    # Each has three rows: the estimate, and the low and the high end of the band.
    counts = np.vstack([_middles(log.customers), log.customers])[:, is_event]
    lengths = np.vstack([hours, log.hours])[:, is_event]
    has_counts = ~np.isnan(counts[0])
    if not has_counts.any():
        progress.tell(CUSTOMERS_NOT_LOGGED())
    elif lacking := int((~has_counts | np.isnan(lengths[0])).sum()):
        progress.tell(VALUES_FILLED(lacking, share=lacking / is_event.sum()))
    for amounts in (counts, lengths):
        known = amounts[0][~np.isnan(amounts[0])]
        amounts[:] = filled(amounts, known.mean() if len(known) else np.nan)
    with np.errstate(invalid="ignore"):
        seconds = (counts * lengths).sum(axis=1) * 3600
        totals = Periods(seconds, interrupted=counts.sum(axis=1), events=np.full(3, float(is_event.sum())))
        figures = _figures(totals, period.years, customer_count)
        # The bounds of the hours are those of the bands of hours alone.
        figures[FIGURES.index(HOURS)] = share((counts[0] * lengths).sum(axis=1), counts[0].sum())
    return pd.DataFrame(figures, index=FIGURES, columns=["recorded", "recorded_lo", "recorded_hi"])


def modelled_figures(
    impacts: BreakImpacts, interrupted: float, customers: float, years: float, scale: float, seed: int
) -> pd.DataFrame:
    """Return our FIGURES, and the range in which nine periods in ten of this length lie.

    `interrupted` is the mean number of customers in a year. The log's area is `scale` times as large as the network.
    """
    periods = impacts.drawn(years * scale, seed)
    means = Periods(np.array([impacts.seconds_a_year]), np.array([interrupted]), np.array([impacts.events_a_year]))
    figures = pd.DataFrame(_figures(periods, years, customers * scale).T, columns=FIGURES)
    low, high = figures.quantile(list(_RANGE)).to_numpy()
    mean = _figures(means, 1 / scale, customers * scale)[:, 0]
    return pd.DataFrame({"modelled": mean, "chance_lo": low, "chance_hi": high}, index=FIGURES)
