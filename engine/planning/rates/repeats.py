"""Find the break records that are held twice, and the days that have far too many records."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd
import shapely
from scipy import stats

from ...arrays import Indices, Mask, groups
from ...catalogue.messages.planning.rates import BREAKS_ON_ONE_DATE, RECORDS_ON_A_DATE, REPEATED_BREAKS
from ...network.attributes.dates import days_of_the_month
from ...progress import Progress
from .records import Records

_MOST_PIPES_A_DAY = 4
_NEARLY_ALL = 0.9
_BY_CHANCE = 0.01
_PILE = 15  # times the records of a usual day on which any were made
_FEWEST_DAYS = 20  # to tell what is usual
_TIME_OF_DAY = re.compile(r"[ T]\d{1,2}:\d\d.*")


def _pairs_alike(table: pd.DataFrame, *columns: str) -> float:
    """Return the number of pairs of rows that agree in these columns."""
    counts = table.groupby(list(columns)).size()
    return float((counts * (counts - 1) / 2).sum())


def _are_chance(table: pd.DataFrame) -> bool:
    """Return whether breaks of one pipe share their date no more often than breaks of different pipes do."""
    of_one_pipe = _pairs_alike(table, "pipe")
    observed = _pairs_alike(table, "pipe", "date")
    of_two_pipes = len(table) * (len(table) - 1) / 2 - of_one_pipe
    chance_of_one_date = (_pairs_alike(table, "date") - observed) / max(of_two_pipes, 1)
    return bool(stats.poisson.sf(observed - 1, of_one_pipe * chance_of_one_date) > _BY_CHANCE)


def _are_days(records: Records) -> bool:
    """Return whether the dates are true days. If nearly all have one day of the month, they stand for months."""
    days = days_of_the_month(records.day[~np.isnan(records.day)])
    return bool(np.bincount(days, minlength=1).max() < _NEARLY_ALL * len(days))


def repeats(records: Records, record: Indices, pipe: Indices) -> Indices:
    """Return those of these records that repeat an earlier one, with the same pipe, place and date.

    A pipe may break twice in a day, so there are none if chance explains them. A date that many pipes share may stand
    for a whole year, or be the day on which old records were loaded. Its records are not taken for repeats either.
    """
    places = pd.factorize(shapely.to_wkb(records.point[record]))[0]
    table = pd.DataFrame({"pipe": pipe, "place": places, "date": records.date_text[record]}, record)
    table = table[records.day[record] > 0]  # a bare year has no day, or 1 January
    is_repeat = table.duplicated()
    if not is_repeat.any() or not _are_days(records) or _are_chance(table):
        return np.zeros(0, int)
    is_own_date = table.groupby("date")["pipe"].transform("nunique") <= _MOST_PIPES_A_DAY
    return table.index[is_repeat & is_own_date].to_numpy(int)


def warn_of_piles(records: Records, use: Mask, progress: Progress) -> None:
    """Warn of each day that has far more records than the others. A frost may break many pipes, but seldom so many."""
    rows = np.flatnonzero(~np.isnan(records.year + records.day))
    of_days = list(groups(np.unique(records.year[rows] + records.day[rows], return_inverse=True)[1]).values())
    if len(of_days) <= _FEWEST_DAYS:
        return
    usual = np.median([len(own) for own in of_days])
    piles = [rows[own] for own in of_days if len(own) >= _PILE * usual and use[rows[own]].any()]
    piles.sort(key=len, reverse=True)
    if piles:
        dates = [RECORDS_ON_A_DATE(len(pile), date=_TIME_OF_DAY.sub("", records.date_text[pile[0]])) for pile in piles]
        piled = np.concatenate(piles)
        about = {"share": use[piled].sum() / use.sum(), "features": {"breaks": piled}}
        progress.tell(BREAKS_ON_ONE_DATE(len(piles), dates=dates, **about))


def warn_of_repeats(records: Records, use: Mask, progress: Progress) -> None:
    """Warn if many records repeat each other on dates that may stand for a longer time. Those were not left out."""
    table = pd.DataFrame({"pipe": records.name, "place": shapely.to_wkb(records.point), "date": records.date_text})
    repeats = table[use & ~np.isnan(records.day)].duplicated().sum()
    if repeats > use.sum() / 5:
        progress.tell(REPEATED_BREAKS(repeats, share=repeats / use.sum(), total=use.sum()))
