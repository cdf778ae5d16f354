"""Put each break on its pipe, among the pipes that were in service on its day."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Texts, filled, pieces, run_starts, sums
from ...catalogue.kinds import CANCELLED, DUPLICATE, MAIN_BREAK, OTHER_REPAIR, SERVICE_BREAK
from ...catalogue.messages.planning.rates import BREAKS_MOVED
from ...network.attributes.dates import true_days
from ...network.attributes.values import is_no_id
from ...network.geometry import only, within
from ...network.model import Columns
from .count_model import Breaks
from .mains import Mains
from .records import Records
from .repeats import repeats

NO_PIPE = "matches no pipe"
NO_DATE = "has no readable date"
NEITHER = "matches no pipe and has no readable date"
PREDATES = "predates its pipe"
AT_LAYING = "is from when its pipe was laid, and may be the old pipe's"
RETIRED = "is on a pipe that is not in service"
NO_LENGTH = "is on a pipe of no length"
NOT_ON_THE_MAIN = "is a break on a service, and not on the main"
REPEAT = "repeats an earlier record of the same pipe and date"
_BY_KIND = {
    CANCELLED: "was cancelled",
    DUPLICATE: "is marked as a duplicate",
    OTHER_REPAIR: "is a repair of a hydrant, a valve or a meter",
}
NO_MAIN_BREAKS = (NOT_ON_THE_MAIN, REPEAT, *_BY_KIND.values())  # these reasons are no faults of the records


@dataclass(frozen=True, eq=False)
class _Pairs(Columns):
    """The pairs of a record and a pipe that it may be on. They are sorted by record, with the nearest pipe first."""

    record: Indices
    pipe: Indices
    gap: Floats  # NaN if the record or the pipe has no place


def _pairs(mains: Mains, records: Records) -> _Pairs:
    """Pair each record with the pipes of the id that it names. If it names none, pair it with those within reach."""
    lines = mains.ground.stretched(mains.geometry)
    unnamed = only(records.point, records.name == "")
    near = _Pairs(*within(shapely.STRtree(lines), unnamed, records.reach_m))
    other_kind = np.where(mains.is_service[near.pipe], MAIN_BREAK, SERVICE_BREAK)
    near = near.take(records.kind[near.record] != other_kind)
    naming = pd.DataFrame({"id": records.name, "record": np.arange(len(records.name))})[records.name != ""]
    named = naming.merge(pd.DataFrame({"id": mains.table["id"], "pipe": np.arange(len(lines))}))
    record, pipe = (named[column].to_numpy(int) for column in ("record", "pipe"))
    pairs = near.plus(_Pairs(record, pipe, shapely.distance(records.point[record], lines[pipe])))
    return pairs.take(np.lexsort((pairs.gap, pairs.record)))


def counted_from(mains: Mains, records: Records) -> Floats:
    """Return, for each pipe, the time from which a break is surely its own, and not the old pipe's.

    That is a month after the day on which it was laid, as that day is often recorded as the first of the month. If the
    pipe's date or the records have no true day, it is the next New Year.
    """
    year = mains.table["year"]
    day = true_days(year, mains.table.day_laid)
    records_have_days = np.isnan(true_days(records.year, records.day)).mean() < 0.5
    return year + (np.fmin(day + 1 / 12, 1) if records_have_days else 1)


def _obstacles(mains: Mains, records: Records, pairs: _Pairs) -> Texts:
    """Return, for each pair, the reason why the break cannot count on that pipe, or ""."""
    table = mains.table
    year = records.year[pairs.record]
    day = records.day[pairs.record]
    laid = table["year"][pairs.pipe]
    retired = table["retired"][pairs.pipe]
    # A year of retirement has no day, and a break may be the reason for it. So only a later year is too late.
    obstacles = {
        NOT_ON_THE_MAIN: (records.kind[pairs.record] == SERVICE_BREAK) & ~mains.is_service[pairs.pipe],
        RETIRED: ~mains.has_history[pairs.pipe] | (year > retired),
        PREDATES: (year < laid) | (year + day < laid + table.day_laid[pairs.pipe]),
        AT_LAYING: year + filled(day, 0) < counted_from(mains, records)[pairs.pipe],
        NO_LENGTH: mains.km[pairs.pipe] == 0,
    }
    return np.select(list(obstacles.values()), list(obstacles), "").astype(object)


def _warn_of_retired_neighbours(mains: Mains, pairs: _Pairs, breaks: Breaks) -> None:
    nearest = pairs.take(run_starts(pairs.record))
    on_retired = nearest.record[~mains.has_history[nearest.pipe] & ~np.isnan(nearest.gap)]
    moved = on_retired[np.isin(on_retired, breaks.record)]
    if len(moved):
        part = len(moved) / len(set(breaks.record))
        mains.table.reading.progress.tell(BREAKS_MOVED(len(moved), share=part, features={"breaks": moved}))


def _takers(mains: Mains, records: Records, pairs: _Pairs, obstacle: Texts) -> _Pairs:
    """Return the pairs that count: each record with the nearest of its possible pipes.

    If there is no location to choose by, the record keeps all its possible pipes.
    """
    count = len(records.year)
    # A break that is older than the main at its place was on an earlier main. It is not moved to the next street.
    stood_there = pairs.take((obstacle != RETIRED) & (records.name[pairs.record] == ""))
    gap_to_its_place = np.full(count, np.inf)
    np.minimum.at(gap_to_its_place, stood_there.record, stood_there.gap)
    is_elsewhere = mains.table.live[pairs.pipe] & (pairs.gap > gap_to_its_place[pairs.record] + 1e-6)
    possible = pairs.take((obstacle == "") & ~is_elsewhere)
    has_no_place = np.isin(possible.record, possible.record[np.isnan(possible.gap)])
    return possible.take(has_no_place | run_starts(possible.record))


def histories(mains: Mains, records: Records, breaks: Breaks) -> Indices:
    """Return a label for each pipe, which is the same for pipes whose breaks cannot be told apart.

    This is so for pipes that share a break. If the records are matched by id alone, it is also so for the parts of a
    pipe that never broke.
    """
    table = mains.table
    later = np.flatnonzero(~run_starts(breaks.record))
    joins = [(breaks.pipe[later - 1], breaks.pipe[later])]
    if shapely.is_missing(records.point).all() or shapely.is_missing(mains.geometry).all():
        has_id = np.array([not is_no_id(name) for name in table["id"]], bool)
        rows = np.flatnonzero(table.live & has_id)
        first_of_its_id = pd.Series(rows).groupby(table["id"][rows]).transform("first").to_numpy(int)
        joins.append((rows, first_of_its_id))
    return pieces(len(table), *np.concatenate(joins, axis=1))


def match(mains: Mains, records: Records) -> tuple[Breaks, Texts]:
    """Return the breaks on their pipes, and for each record the reason why it cannot be used, or ""."""
    pairs = _pairs(mains, records)
    obstacle = _obstacles(mains, records, pairs)
    takers = _takers(mains, records, pairs, obstacle)

    fault = np.where(records.kind == SERVICE_BREAK, NOT_ON_THE_MAIN, NO_PIPE).astype(object)
    telling = np.lexsort((-np.arange(len(obstacle)), obstacle != RETIRED))  # the last written is the nearest live one
    fault[pairs.record[telling]] = obstacle[telling]
    fault[takers.record] = ""
    undated = np.isnan(records.year)
    fault[undated] = np.where(fault[undated] == NO_PIPE, NEITHER, NO_DATE)
    for kind, reason in _BY_KIND.items():
        fault[records.kind == kind] = reason
    counted = takers.take(run_starts(takers.record) & (fault == "")[takers.record])
    fault[repeats(records, counted.record, counted.pipe)] = REPEAT

    takers = takers.take(fault[takers.record] == "")
    km = mains.km[takers.pipe]
    share = km / sums(takers.record, km)[takers.record]
    breaks = Breaks(takers.record, takers.pipe, share, records.year[takers.record].astype(int))
    _warn_of_retired_neighbours(mains, pairs, breaks)
    return breaks, fault
