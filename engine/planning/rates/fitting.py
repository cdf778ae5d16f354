"""Fit the break rates to the records, and account for each record that is left out."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, Texts, filled, groups, mean_of
from ...catalogue.settings.planning import BreakRecordSettings
from ...errors import InputError, listed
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
    """Records by their number, with what was typed."""

    def example(row: int) -> str:
        pipe = f"pipe '{records.pipe_text[row]}'" if records.pipe_text[row] else "no pipe id"
        date = f"date '{records.date_text[row]}'"
        return f"no. {row + 1} ({pipe if why == NO_PIPE else date if why in (NO_DATE, _STRAY) else f'{pipe}, {date}'})"

    return listed(map(example, rows.tolist()), 5 if why == _STRAY else 2)


def _left_out_sentences(records: Records, fault: Texts) -> dict[str, str]:
    rows = {why: np.flatnonzero(fault == why) for why in sorted(set(fault) - {""})}
    return {
        why: f"{len(own)} of {len(fault)} break records are left out, as each {why}: {_examples(records, own, why)}."
        for why, own in rows.items()
    }


def _too_few(mains: Mains, records: Records, fault: Texts) -> InputError:
    """Says whether it is the pipes or the dates that fail."""
    sentences = _left_out_sentences(records, fault)
    parts = [f"At least {FEWEST_BREAKS} break records are needed, and {(fault == '').sum()} can be used."]
    parts += sentences.values()
    if {NO_PIPE, NEITHER} & set(sentences):
        ids = listed(map(repr, filter(None, mains.table["id"][:3])))
        by_id = f"Check BREAK_PIPE_FIELD and PIPE_ID_FIELD: the pipes' ids are like {ids}."
        parts.append(by_id if any(records.name) else "Check the CRS of the two layers, and BREAK_SNAP_M.")
    if {NO_DATE, NEITHER} & set(sentences):
        parts.append("Check BREAK_DATE_FIELD: a date needs a year of four digits.")
    return InputError(" ".join(parts))


def _within_span(
    records: Records, sound: Mask, settings: BreakRecordSettings, progress: Progress
) -> tuple[Span, Mask, Mask]:
    """The span; the sound records within it; and the strays, which are not those that the user's years leave out."""
    first = settings.from_year
    last = settings.to_year
    if first and last and first > last:
        raise InputError(f"FROM_YEAR ({first}) is after TO_YEAR ({last}).")
    chosen = sound & (records.year >= (first or 0)) & (records.year <= (last or np.inf))
    if chosen.sum() < FEWEST_BREAKS:
        raise InputError(f"Only {chosen.sum()} breaks fall within FROM_YEAR and TO_YEAR. Widen those.")
    if (sound & ~chosen).any():
        progress.note(f"{(sound & ~chosen).sum()} breaks lie outside FROM_YEAR and TO_YEAR.")
    span, within = find_span(records.year[chosen].astype(int), records.day[chosen], first, last, progress)
    use = chosen.copy()
    use[chosen] = within
    return span, use, chosen & ~use


def _register(mains: Mains, records: Records, history: Indices, progress: Progress) -> Register:
    table = mains.table
    idle = (table.live & (mains.km == 0)).sum()
    if idle:
        progress.warn(f"{idle} rows have no length, or no line and no id of a pipe. They play no part in the fit.")
    for name in ("year", "diameter"):
        if lacking := np.isnan(table[name][table.live]).sum():
            progress.note(f"{lacking} pipes have no {name}, and are taken to be typical in that.")
    if dated := (mains.has_history & ~table.live).sum():
        progress.note(f"{dated} retired pipes count in the fit until their date of retirement, and get no rate.")
    counted = mains.has_history
    material = np.unique(np.where(counted, [family(name) for name in table["material"]], ""), return_inverse=True)[1]
    laid = np.where(counted, table["year"] + filled(table.day_laid, 0.5), np.nan)
    start = counted_from(mains, records)
    return Register(mains.km * counted, material, table["diameter"], laid, start, table["retired"], history)


def _warn_of_repeats(records: Records, use: Mask, progress: Progress) -> None:
    """A pipe may break twice in a day, and a frost may break many, but not as a rule."""
    places = shapely.to_wkb(records.point)
    table = pd.DataFrame({"pipe": records.name, "place": places, "date": records.date_text})
    dated = table[use & ~np.isnan(records.day)]
    by_date = dated["date"].value_counts()
    if len(by_date) > 20 and by_date.iloc[0] > use.sum() / 5:
        progress.warn(
            f"{by_date.iloc[0]} of {use.sum()} breaks have the date '{by_date.index[0]}'. If that is when older "
            "records were loaded, the rates are off: set FROM_YEAR to a later year."
        )
    repeats = dated.duplicated().sum()
    if repeats > use.sum() / 5:
        progress.warn(
            f"{repeats} of {use.sum()} breaks have the pipe and the date of another. Each counts; if the register "
            "holds them twice, the rates are too high."
        )


def _whole_numbers(counts: Floats, history: Indices) -> Floats:
    """Shared breaks are rounded so that they add up: the largest remainders get one more."""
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
        raise InputError(f"Layer '{table.name}' has neither lines nor a field 'length_m'. Add the lengths.")
    breaks, fault = match(mains, records)
    if (fault == "").sum() < FEWEST_BREAKS:
        raise _too_few(mains, records, fault)
    span, use, strays = _within_span(records, fault == "", settings, progress)
    fault[strays] = _STRAY
    if use.sum() < FEWEST_BREAKS:
        raise _too_few(mains, records, fault)
    for sentence in _left_out_sentences(records, fault).values():
        progress.warn(sentence)
    _warn_of_repeats(records, use, progress)
    breaks = breaks.take(use[breaks.record])
    register = _register(mains, records, histories(mains, records, breaks), progress)
    tested = back_test(register, span, breaks, settings.test_years, progress)
    progress.advance(0.4)
    model = CountModel(register, span, breaks)
    progress.advance(0.7)

    rate = model.rates(np.array([span.next_year]))[:, 0]
    low, high = model.interval(span.next_year)
    progress.note(f"The rates are those expected in {span.next_year}.")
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
