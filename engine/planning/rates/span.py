"""Find the period that the break records really cover.

A register starts with a few stray records, may lack some years, ends on the day of its export, and has dates that were
mistyped.

Time is measured here by the seasons. A part of a year counts for the share of the breaks that the other years have in
that part.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from ...arrays import Floats, Integers, Mask, filled, run_starts
from ...catalogue.messages.planning.rates import (
    EMPTY_YEARS_COUNT,
    EMPTY_YEARS_SKIPPED,
    END_OF_YEAR,
    GAP_IN_RECORDS,
    LONE_FIRST_BREAK,
    LONE_LAST_BREAK,
    PART_OF_YEAR,
    PERIOD_OF_RECORDS,
    PERIOD_WITH_PART_YEARS,
    START_OF_YEAR,
    THIN_LAST_YEAR,
)
from ...network.attributes.dates import A_DAY, date_text, today
from ...network.model import Columns
from ...progress import Progress

_SPARSE = 0.25  # of the usual rate: under this, records are not being kept
_UNLIKELY = 1e-3
_SHORTEST_HOLE = 0.6  # years; a shorter gap may be the weather's
_CALENDAR_WEIGHT = 5  # in breaks, beside those that show the seasons
_UNNOTICED = 3  # fewer breaks than this may be absent from the rest of a year by chance
_MISSED = 10  # so many breaks cannot be absent from whole years by chance


@dataclass(frozen=True, eq=False)
class Span(Columns):
    """The period that the records cover. Each array is over the calendar years that have records."""

    years: Integers
    opens: Floats  # the year with its fraction
    closes: Floats
    covered: Floats  # the share of the year, by its seasons

    @property
    def next_year(self) -> int:
        """The first year that is not mostly on record: the span's last year, or the year after it."""
        return int(self.years[-1]) + int(self.closes[-1] - self.years[-1] > 0.5)


def _usual_rate(year: Integers) -> float:
    """Return the usual number of records a year, ignoring both ends of the period."""
    ordered = np.sort(year)
    first, last = ordered[[len(year) // 10, -1 - len(year) // 10]]
    counts = np.bincount(year[(year >= first) & (year <= last)] - first)
    typical = float(np.median(counts[counts > 0]))
    return typical if typical >= 5 else float(counts.mean())  # with fewer, an empty year is an ordinary one


def _in_whole_years(year: Integers) -> Mask:
    """Return a mask of the records whose year has records in both the year before and the year after."""
    return np.isin(year - 1, year) & np.isin(year + 1, year)


def _by_season(year: Integers, day: Floats) -> tuple[Floats, Floats]:
    """Return the times at which each record's day begins and ends, measured by the seasons.

    A record that has only a year lasts all that year.
    """
    dated = ~np.isnan(day)
    if len(set(day[dated])) < 2:  # years that were typed as 1 January
        return year + 0.0, year + 1.0
    days = np.sort(day[dated & _in_whole_years(year)])
    total = len(days) + _CALENDAR_WEIGHT
    before = (np.searchsorted(days, day, "left") + _CALENDAR_WEIGHT * day) / total
    through = (np.searchsorted(days, day, "right") + _CALENDAR_WEIGHT * (day + A_DAY)) / total
    return year + filled(before, 0), year + filled(through, 1)


def _last_kept(time: Floats, rate: float) -> float:
    """Return the last time at which records were still being kept.

    The search goes forward from the middle record to where the records thin out. It then goes on to the first gap that
    is too long to be chance.
    """
    middle = np.sort(time)[(len(time) - 1) // 2]
    times, counts = np.unique(time[time >= middle], return_counts=True)
    lead_over_sparse = counts.cumsum() - _SPARSE * rate * times
    last_dense = int(np.argmax(lead_over_sparse))
    chances = stats.poisson.cdf(counts[last_dense + 1 :], rate * np.diff(times[last_dense:]))
    further = np.append(chances < _UNLIKELY, True).argmax()
    return float(times[last_dense + further])


def _whole_years(first: int, last: int) -> Span:
    years = np.arange(first, last + 1)
    return Span(years, years + 0.0, years + 1.0, np.ones(len(years)))


def _without_empty_years(span: Span, year: Integers, rate: float, progress: Progress) -> Span:
    """Return the span without the years that are empty, if that is unlikely to be chance.

    Empty years at the two ends are the user's choice, so they stay.
    """
    empty = ~np.isin(span.years, year)
    run = run_starts(empty.astype(int)).cumsum()
    unlikely = empty & (np.bincount(run)[run] * rate >= _MISSED)
    inner = (span.years > year.min()) & (span.years < year.max())
    if (unlikely & ~inner).any():
        years = span.years[unlikely & ~inner]
        progress.tell(EMPTY_YEARS_COUNT(len(years), share=len(years) / len(span.years), years=years))
    if (unlikely & inner).any():
        years = span.years[unlikely & inner]
        progress.tell(EMPTY_YEARS_SKIPPED(len(years), share=len(years) / len(span.years), years=years, usual=rate))
    return span.take(~(unlikely & inner))


def _without_holes(span: Span, begins: Floats, ends: Floats, rate: float, progress: Progress) -> Span:
    """Return the span with the long gaps between records taken off the years that they fall in.

    `begins` and `ends` are over the records.
    """
    order = np.argsort(begins)
    opens = np.maximum.accumulate(ends[order])[:-1]
    closes = begins[order][1:]
    gap = closes - opens
    most_missed_by_chance = np.log(len(order) / _UNLIKELY)
    is_hole = (gap > _SHORTEST_HOLE) & (gap * rate > most_missed_by_chance)
    overlap = np.minimum(closes[is_hole], span.years[:, None] + 1) - np.maximum(opens[is_hole], span.years[:, None])
    lost = overlap.clip(0).sum(axis=1)
    lost[lost * rate < _UNNOTICED] = 0
    if lost.any():
        progress.tell(GAP_IN_RECORDS(share=lost.sum() / span.covered.sum(), years=span.years[lost > 0]))
    return replace(span, covered=(span.covered - lost).clip(A_DAY))


def _warn_of_doubtful_ends(span: Span, year: Integers, day: Floats, rate: float, progress: Progress) -> None:
    """Warn of a lone first or last break, and of a last year with few breaks.

    These may be chance, but they would change the result if they are not.
    """
    times = np.sort(year + filled(day, 0.5))
    ends = ((LONE_FIRST_BREAK, times[1] - times[0], times[0]), (LONE_LAST_BREAK, times[-1] - times[-2], times[-1]))
    for message, gap, time in ends:
        if gap * rate > _UNNOTICED and gap > 0.05 * span.covered.sum():
            progress.tell(message(share=gap / span.covered.sum(), year=int(time), gap=gap))
    of_last = year == span.years[-1]
    is_thin = of_last.sum() < 0.6 * rate and stats.poisson.cdf(of_last.sum(), rate) < 0.05
    if is_thin and span.covered[-1] == 1 and of_last.any():
        progress.tell(THIN_LAST_YEAR(of_last.sum(), share=1 / len(span.years), year=span.years[-1], usual=rate))


def _with_part_years(span: Span, start: float, end: float, first: float, last: float, rate: float) -> Span:
    """Return the span with its first and last years shortened, if the records cover only a part of them.

    The records run from `start` to `end` by the seasons, and from `first` to `last` by the calendar. A register opens
    before its first break and closes after its last, on average by the time between two breaks.
    """
    opens, closes, covered = span.opens.copy(), span.closes.copy(), span.covered.copy()
    before = start - span.years[0]
    after = span.years[-1] + 1 - end
    if before < 1 and (before > 0.5 or before * rate >= _UNNOTICED):
        opens[0] = first
        covered[0] -= max(before - 1 / rate, 0)
    if after < 1 and (after > 0.5 or after * rate >= _UNNOTICED):
        closes[-1] = last + A_DAY
        covered[-1] -= max(after - 1 / rate, 0)
    return replace(span, opens=opens, closes=closes, covered=covered)


def _describe(span: Span, progress: Progress) -> None:
    starts_whole = span.opens[0] == span.years[0]
    ends_whole = span.closes[-1] == span.years[-1] + 1
    start = START_OF_YEAR(year=span.years[0]) if starts_whole else date_text(span.opens[0])
    end = END_OF_YEAR(year=span.years[-1]) if ends_whole else date_text(span.closes[-1] - A_DAY)
    parts = [PART_OF_YEAR(year=year, part=part) for year, part in zip(span.years, span.covered) if part < 1]
    left_out = 1 - span.covered.mean()
    if parts:
        progress.tell(PERIOD_WITH_PART_YEARS(share=left_out, start=start, end=end, parts=" ".join(parts)))
    else:
        progress.tell(PERIOD_OF_RECORDS(start=start, end=end))


def find_span(
    year: Integers, day: Floats, from_year: int | None, to_year: int | None, progress: Progress
) -> tuple[Span, Mask]:
    """Return the span that the records cover, and a mask of the records within it.

    `year` and `day` are over the records, which all lie within the years that the user has set.
    """
    calendar = year + np.nan_to_num(day)
    within = calendar <= today()
    within |= bool(to_year) or within.mean() < 0.9  # records that lie well into the future are made up on purpose
    rate = _usual_rate(year[within])
    begins, ends = _by_season(year, day)
    end = ends[within].max() if to_year else _last_kept(ends[within], rate)
    start = begins[within].min() if from_year else -_last_kept(-begins[within], rate)
    within &= (begins >= start) & (ends <= end)

    span = _whole_years(from_year or year[within].min(), to_year or year[within].max())
    start = span.years[0] if from_year else start
    span = _with_part_years(span, start, end, calendar[within].min(), calendar[within].max(), rate)
    span = _without_empty_years(span, year[within], rate, progress)
    if _in_whole_years(year[within]).any():  # else the seasons are not known
        span = _without_holes(span, begins[within], ends[within], rate, progress)
    _describe(span, progress)
    if within.sum() > 1:
        _warn_of_doubtful_ends(span, year[within], day[within], rate, progress)
    return span, within
