"""Fit the break rates to the records, and account for each record that is left out."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, Mask, Texts, filled, groups, mean_of, sums
from ...catalogue.messages.attributes import BY_NUMBER
from ...catalogue.messages.declaring import listed
from ...catalogue.messages.note import Note, Rank
from ...catalogue.messages.planning.rates import (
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
    RECORDS_ON_SERVICES,
    RETIRED_PIPES_FITTED,
    SERVICES_FITTED,
    SERVICES_NOT_FITTED,
    TOO_FEW_IN_YEARS,
    TOO_FEW_RECORDS,
    TYPICAL_AGE,
    TYPICAL_DIAMETER,
    YEARS_REVERSED,
)
from ...catalogue.settings.planning import BreakRecordSettings
from ...errors import InputError
from ...measures.findings import Findings, merged
from ...network.attributes.dates import date_text
from ...network.attributes.materials import family
from ...network.attributes.table import Table
from ...progress import Progress
from ...settings import SPECS
from .back_test import FEWEST_BREAKS, back_test
from .count_model import Breaks, CountModel, Register
from .mains import Mains
from .matching import AT_LAYING, NEITHER, NO_DATE, NO_MAIN_BREAKS, NO_PIPE, PREDATES, counted_from, histories, match
from .records import Records
from .repeats import warn_of_piles, warn_of_repeats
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


def _too_few(mains: Mains, records: Records, fault: Texts, usable: Mask) -> InputError:
    """Return the error for too few usable records. It says whether their pipes or their dates are the problem."""
    notes = _left_out_notes(records, fault)
    parts = [TOO_FEW_RECORDS(usable.sum(), fewest=FEWEST_BREAKS), *(note.text for note in notes.values())]
    if on_services := (fault == "").sum() - usable.sum():
        parts.append(RECORDS_ON_SERVICES(on_services))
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


def _matched(records: Records, breaks: Breaks) -> pd.DataFrame:
    """Return each record that is used, with its date and the row of its pipe. One that pipes share has several rows."""
    times = zip(records.year[breaks.record].tolist(), records.day[breaks.record].tolist())
    dates = [f"{year:.0f}" if np.isnan(day) else date_text(year + day) for year, day in times]
    return pd.DataFrame({"record": breaks.record + 1, "row": breaks.pipe, "date": dates})


def _fitted(model: CountModel, span: Span) -> dict[str, Floats]:
    """Return the result fields, over all the pipe features."""
    low, high = model.interval(span.next_year)
    ageing, ageing_error = model.own_ageing()
    return {
        "break_rate": model.rates(np.array([span.next_year]))[:, 0],
        "rate_lo": low,
        "rate_hi": high,
        "ageing": np.clip(100 * ageing, SPECS["ageing"].low, SPECS["ageing"].high),
        "ageing_se": 100 * ageing_error,
    }


def _of_services(table: Table, register: Register, is_service: Mask, span: Span, breaks: Breaks) -> dict[str, Floats]:
    """Fit the services to their own breaks, and return the result fields. With too few breaks there are none."""
    rows = np.flatnonzero(is_service & table.live)
    own = breaks.take(is_service[breaks.pipe])
    count = len(set(own.record))
    if count < FEWEST_BREAKS:
        table.tell(SERVICES_NOT_FITTED, rows, fewest=FEWEST_BREAKS)
        return {}
    table.reading.progress.tell(SERVICES_FITTED(count, features={"pipes": rows}))
    return _fitted(CountModel(register.only(is_service), span, own), span)


def from_records(mains: Mains, records: Records, settings: BreakRecordSettings, progress: Progress) -> Findings:
    """Fit the mains and the services, each to their own breaks. The back-test and the numbers are the mains'."""
    table = mains.table
    if not mains.km.any():
        raise InputError(NO_LENGTHS(layer=table.name))
    breaks, fault = match(mains, records)
    is_service = mains.is_service & (mains.km[~mains.is_service] > 0).any()  # a layer of services alone is fitted whole
    of_mains = np.isin(np.arange(len(fault)), breaks.record[~is_service[breaks.pipe]])
    if of_mains.sum() < FEWEST_BREAKS:
        raise _too_few(mains, records, fault, of_mains)
    span, use, strays = _within_span(records, fault == "", settings, progress)
    fault[strays] = _STRAY
    if (use & of_mains).sum() < FEWEST_BREAKS:
        raise _too_few(mains, records, fault, use & of_mains)
    for why, note in _left_out_notes(records, fault).items():
        progress.tell(note.ranked(Rank.DETAILS) if why in NO_MAIN_BREAKS else note.plus(CORRECT_THE_RECORDS()))
    warn_of_piles(records, use, progress)
    warn_of_repeats(records, use, progress)
    breaks = breaks.take(use[breaks.record])
    register = _register(mains, records, histories(mains, records, breaks), progress)
    main_register, main_breaks = register.only(~is_service), breaks.take(~is_service[breaks.pipe])
    tested = back_test(main_register, span, main_breaks, settings.test_years, progress)
    progress.advance(0.4)
    model = CountModel(main_register, span, main_breaks)
    rates = _fitted(model, span)
    progress.advance(0.7)
    if (is_service & table.live).any():
        of_services = _of_services(table, register, is_service, span, breaks)
        rates = {name: np.where(is_service, of_services.get(name, np.nan), own) for name, own in rates.items()}
    progress.tell(RATES_OF_YEAR(year=span.next_year))

    counts = _whole_numbers(sums(breaks.pipe, breaks.share, len(table)), register.history)
    young = table.live & ~is_service & (table["year"] >= span.next_year - 20)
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
            "RATES_YEAR": span.next_year,
            "FITTED_AGEING": 100 * model.ageing(),
            "FITTED_NEW_RATE": mean_of(rates["break_rate"], mains.km * young),
        },
    )
    return merged(
        Findings(tables={"unmatched": _left_out(records, fault), "matched": _matched(records, breaks)}), tested, fitted
    )
