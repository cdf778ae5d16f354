"""Fit the break rates to the records, and account for each record that is left out."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, Texts, filled, groups, mean_of
from ...catalogue.messages.attributes import BY_NUMBER
from ...catalogue.messages.declaring import listed
from ...catalogue.messages.note import Note
from ...catalogue.messages.rates import (
    BREAKS_ON_ONE_DATE,
    CHECK_THE_DATES,
    CHECK_THE_IDS,
    CHECK_THE_POSITIONS,
    CORRECT_THE_RECORDS,
    NO_LENGTHS,
    OUTSIDE_THE_YEARS,
    PIPES_NOT_FITTED,
    RATES_OF_YEAR,
    RECORD_DATE,
    RECORD_PIPE,
    RECORD_WITHOUT_PIPE,
    RECORDS_LEFT_OUT,
    REPEATED_BREAKS,
    RETIRED_PIPES_FITTED,
    TOO_FEW_IN_YEARS,
    TOO_FEW_RECORDS,
    TYPICAL_AGE,
    TYPICAL_DIAMETER,
    YEARS_REVERSED,
)
from ...catalogue.settings.planning import BreakRecordSettings
from ...errors import InputError
from ...measures.findings import Findings, merged
from ...network.attributes.materials import family
from ...progress import Progress
from ...settings import SPECS
from .back_test import FEWEST_BREAKS, back_test
from .count_model import CountModel, Register
from .mains import Mains
from .matching import AT_LAYING, NEITHER, NO_DATE, NO_PIPE, PREDATES, counted_from, histories, match
from .records import Records
from .span import Span, find_span

_STRAY = "lies outside the span of the other records"


def _examples(records: Records, rows: Indices, why: str) -> str:
    """Return some of these records as text for a message, each with its number and what was typed."""

    def example(row: int) -> str:
        pipe = RECORD_PIPE(id=records.pipe_text[row]) if records.pipe_text[row] else RECORD_WITHOUT_PIPE()
        date = RECORD_DATE(date=records.date_text[row])
        typed = pipe if why == NO_PIPE else date if why in (NO_DATE, _STRAY) else f"{pipe}, {date}"
        return f"{BY_NUMBER(number=row + 1)} ({typed})"

    return listed(map(example, rows.tolist()), 5 if why == _STRAY else 2)


def _left_out_notes(records: Records, fault: Texts) -> dict[str, Note]:
    """Return one message for each reason why records are left out."""
    notes = {}
    for why in sorted(set(fault) - {""}):
        rows = np.flatnonzero(fault == why)
        about = {"total": len(fault), "reason": why, "examples": _examples(records, rows, why)}
        notes[why] = RECORDS_LEFT_OUT(len(rows), share=len(rows) / len(fault), features={"breaks": rows}, **about)
    return notes


def _too_few(mains: Mains, records: Records, fault: Texts) -> InputError:
    """Return the error for too few usable records. It says whether their pipes or their dates are the problem."""
    notes = _left_out_notes(records, fault)
    parts = [TOO_FEW_RECORDS((fault == "").sum(), fewest=FEWEST_BREAKS), *(note.text for note in notes.values())]
    if {NO_PIPE, NEITHER} & set(notes):
        ids = [name for name in mains.table["id"][:3] if name]
        parts.append(CHECK_THE_IDS(ids=ids) if any(records.name) else CHECK_THE_POSITIONS())
    if {NO_DATE, NEITHER} & set(notes):
        parts.append(CHECK_THE_DATES())
    return InputError(" ".join(parts))


def _within_span(
    records: Records, sound: Mask, settings: BreakRecordSettings, progress: Progress
) -> tuple[Span, Mask, Mask]:
    """Return the span of the records, a mask of the sound records within it, and a mask of the strays outside it.

    A record that the user's choice of years leaves out is not a stray.
    """
    first = settings.from_year
    last = settings.to_year
    if first and last and first > last:
        raise InputError(YEARS_REVERSED(first=first, last=last))
    chosen = sound & (records.year >= (first or 0)) & (records.year <= (last or np.inf))
    if chosen.sum() < FEWEST_BREAKS:
        raise InputError(TOO_FEW_IN_YEARS(chosen.sum()))
    if (sound & ~chosen).any():
        progress.tell(OUTSIDE_THE_YEARS((sound & ~chosen).sum()))
    span, within = find_span(records.year[chosen].astype(int), records.day[chosen], first, last, progress)
    use = chosen.copy()
    use[chosen] = within
    return span, use, chosen & ~use


def _register(mains: Mains, records: Records, history: Indices, progress: Progress) -> Register:
    table = mains.table
    idle = np.flatnonzero(table.live & (mains.km == 0))
    if len(idle):
        table.tell(PIPES_NOT_FITTED, idle)
    for name, message in (("year", TYPICAL_AGE), ("diameter", TYPICAL_DIAMETER)):
        lacking = np.flatnonzero(np.isnan(table[name]) & table.live)
        if len(lacking):
            table.tell(message, lacking)
    if dated := (mains.has_history & ~table.live).sum():
        progress.tell(RETIRED_PIPES_FITTED(dated))
    counted = mains.has_history
    material = np.unique(np.where(counted, [family(name) for name in table["material"]], ""), return_inverse=True)[1]
    laid = np.where(counted, table["year"] + filled(table.day_laid, 0.5), np.nan)
    start = counted_from(mains, records)
    return Register(mains.km * counted, material, table["diameter"], laid, start, table["retired"], history)


def _warn_of_repeats(records: Records, use: Mask, progress: Progress) -> None:
    """Warn if many records have the same date, or repeat each other.

    A pipe may break twice in a day, and a frost may break many pipes, but this should be rare.
    """
    places = shapely.to_wkb(records.point)
    table = pd.DataFrame({"pipe": records.name, "place": places, "date": records.date_text})
    dated = table[use & ~np.isnan(records.day)]
    by_date = dated["date"].value_counts()
    if len(by_date) > 20 and by_date.iloc[0] > use.sum() / 5:
        count = by_date.iloc[0]
        progress.tell(BREAKS_ON_ONE_DATE(count, share=count / use.sum(), total=use.sum(), date=by_date.index[0]))
    repeats = dated.duplicated().sum()
    if repeats > use.sum() / 5:
        progress.tell(REPEATED_BREAKS(repeats, share=repeats / use.sum(), total=use.sum()))


def _whole_numbers(counts: Floats, history: Indices) -> Floats:
    """Round the counts of shared breaks so that their sum is kept. The largest remainders are rounded up."""
    whole = np.floor(counts + 1e-9)
    remainder = counts - whole
    for members in groups(np.where(remainder > 1e-9, history, -1)).values():
        largest_first = members[np.argsort(-remainder[members], kind="stable")]
        whole[largest_first[: round(remainder[members].sum())]] += 1
    return whole


def _left_out(records: Records, fault: Texts) -> pd.DataFrame:
    rows = np.flatnonzero(fault != "")
    return pd.DataFrame(
        {"record": rows + 1, "pipe": records.pipe_text[rows], "date": records.date_text[rows], "reason": fault[rows]}
    )


def from_records(mains: Mains, records: Records, settings: BreakRecordSettings, progress: Progress) -> Findings:
    table = mains.table
    if not mains.km.any():
        raise InputError(NO_LENGTHS(layer=table.name))
    breaks, fault = match(mains, records)
    if (fault == "").sum() < FEWEST_BREAKS:
        raise _too_few(mains, records, fault)
    span, use, strays = _within_span(records, fault == "", settings, progress)
    fault[strays] = _STRAY
    if use.sum() < FEWEST_BREAKS:
        raise _too_few(mains, records, fault)
    for note in _left_out_notes(records, fault).values():
        progress.tell(note.plus(CORRECT_THE_RECORDS()))
    _warn_of_repeats(records, use, progress)
    breaks = breaks.take(use[breaks.record])
    register = _register(mains, records, histories(mains, records, breaks), progress)
    tested = back_test(register, span, breaks, settings.test_years, progress)
    progress.advance(0.4)
    model = CountModel(register, span, breaks)
    progress.advance(0.7)

    rate = model.rates(np.array([span.next_year]))[:, 0]
    low, high = model.interval(span.next_year)
    progress.tell(RATES_OF_YEAR(year=span.next_year))
    ageing, ageing_error = model.own_ageing()
    rates = {
        "break_rate": rate,
        "rate_lo": low,
        "rate_hi": high,
        "ageing": np.clip(100 * ageing, SPECS["ageing"].low, SPECS["ageing"].high),
        "ageing_se": 100 * ageing_error,
    }
    counts = _whole_numbers(model.counts, register.history)
    young = table.live & (table["year"] >= span.next_year - 20)
    fitted = Findings(
        features={
            "pipes": {
                **{name: np.where(table.live, values, np.nan) for name, values in rates.items()},
                "n_breaks": np.where(mains.has_history, counts, np.nan),
            }
        },
        numbers={
            "MATCHED": int(use.sum()),
            "UNMATCHED": int(np.isin(fault, (NO_PIPE, NO_DATE, NEITHER)).sum()),
            "PREDATING": int(np.isin(fault, (PREDATES, AT_LAYING)).sum()),
            "FITTED_AGEING": 100 * model.ageing(),
            "FITTED_NEW_RATE": mean_of(rate, mains.km * young),
        },
    )
    return merged(Findings(tables={"unmatched": _left_out(records, fault)}), tested, fitted)
