"""Each pipe's break rate: fitted to break records, or else by diameter or material."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..arrays import Floats, Indices, Integers, Mask, Texts, filled, mean_of
from ..errors import InputError
from ..measures.findings import Findings, merged
from ..network.layers import values
from ..network.layers.attributes import Reading, Table, find_field
from ..network.layers.ids import feature_ids
from ..network.layers.materials import by_material, family
from ..network.rates import assumed_rates
from ..progress import Progress
from ..results import Result
from ..settings import Settings, SettingValue, settle
from ..tables import BREAK_RATES
from .back_test import FEWEST_BREAKS, back_test
from .count_model import CountModel, Register
from .records import Mains, Records, read_mains, read_records

_PREDATES = "predates its pipe"


def _years_of_record(year: Floats, settings: Settings, progress: Progress) -> Indices:
    last = settings.to_year or int(year.max())
    first = settings.from_year
    if first is None:  # a register usually starts with a few stray years
        counts = np.bincount((year[year <= last] - year.min()).astype(int), minlength=1)
        stray_years = next(i for i, count in enumerate(counts) if count >= 0.25 * counts[i:].mean())
        first = int(year.min()) + stray_years
    if first > last:
        raise InputError(f"FROM_YEAR ({first}) is after TO_YEAR ({last}).")
    progress.note(
        f"The records are taken as complete from the start of {first} to the end of {last}. If they are not, rates "
        "come out too low: set FROM_YEAR and TO_YEAR."
    )
    return np.arange(first, last + 1)


def _day_laid(table: Table) -> Floats:
    """How far into its year each pipe was laid; NaN where that is not known."""
    if "year" not in table.found:
        return np.full(len(table), np.nan)
    return np.array(values.days_of_year(table.frame[table.found["year"]]), float)


def _faults(mains: Mains, records: Records, day_laid: Floats) -> Texts:
    """Over the records: why each cannot be used, or ""."""
    year_laid = mains.table["year"][records.pipe]
    predates = (records.year < year_laid) | (records.year + records.day < year_laid + day_laid[records.pipe])
    faults = {
        "matches no pipe": records.pipe < 0,
        "has no readable date": np.isnan(records.year),
        _PREDATES: predates,
        "is on a pipe of no length": mains.km[records.pipe] == 0,
    }
    return np.select(list(faults.values()), list(faults), "").astype(object)


def _usable(records: Records, fault: Texts, settings: Settings, progress: Progress) -> tuple[Integers, Mask]:
    """The years of complete records, and the sound records within them."""
    sound = fault == ""
    if sound.sum() < FEWEST_BREAKS:
        raise InputError(
            f"Only {sound.sum()} of {len(fault)} break records match a pipe and have a date; at least "
            f"{FEWEST_BREAKS} are needed. Check BREAK_PIPE_FIELD, PIPE_ID_FIELD and BREAK_DATE_FIELD."
        )
    years = _years_of_record(records.year[sound], settings, progress)
    use = sound & (records.year >= years[0]) & (records.year <= years[-1])
    if use.sum() < FEWEST_BREAKS:
        raise InputError(f"Only {use.sum()} breaks fall in {years[0]} to {years[-1]}. Widen FROM_YEAR and TO_YEAR.")
    for why in sorted(set(fault[~sound])):
        progress.warn(f"{(fault == why).sum()} of {len(fault)} break records are left out, as each {why}.")
    return years, use


def _register(mains: Mains, day_laid: Floats, progress: Progress) -> Register:
    table = mains.table
    for name in ("year", "diameter"):
        if np.isnan(table[name]).any():
            progress.note(f"{np.isnan(table[name]).sum()} pipes have no {name}, and are taken to be typical in that.")
    material = np.unique([family(name) for name in table["material"]], return_inverse=True)[1]
    return Register(mains.km, material, table["diameter"], table["year"] + filled(day_laid, 0.5))


def _left_out(records: Records, fault: Texts) -> pd.DataFrame:
    rows = np.flatnonzero(fault != "")
    return pd.DataFrame(
        {"record": rows + 1, "pipe": records.pipe_text[rows], "date": records.date_text[rows], "reason": fault[rows]}
    )


def _from_records(mains: Mains, records: Records, settings: Settings, progress: Progress) -> Findings:
    day_laid = _day_laid(mains.table)
    fault = _faults(mains, records, day_laid)
    years, use = _usable(records, fault, settings, progress)
    register = _register(mains, day_laid, progress)
    pipe = records.pipe[use]
    year = records.year[use].astype(int)
    tested = back_test(register, years, pipe, year, settings.test_years, progress)
    progress.advance(0.4)
    model = CountModel(register, years, pipe, year)
    progress.advance(0.7)

    next_year = years[-1] + 1
    rate = model.rates(np.array([next_year]))[:, 0]
    low, high = model.interval(next_year)
    progress.note(f"The rates are those expected in {next_year}.")
    young = mains.table["year"] > years[-1] - 20
    fitted = Findings(
        features={
            "pipes": {"break_rate": rate, "rate_lo": low, "rate_hi": high, "n_breaks": model.counts.astype(float)}
        },
        numbers={
            "MATCHED": int(use.sum()),
            "UNMATCHED": int(((records.pipe < 0) | np.isnan(records.year)).sum()),
            "PREDATING": int((fault == _PREDATES).sum()),
            "FITTED_AGEING": 100 * model.ageing(),
            "FITTED_NEW_RATE": mean_of(rate, mains.km * young),
        },
    )
    return merged(Findings(tables={"unmatched": _left_out(records, fault)}), tested, fitted)


def _without_records(
    mains: Mains, material_rates: Mapping[str, float], settings: Settings, progress: Progress
) -> Findings:
    table = mains.table
    if settings.rate_source:
        rate = by_material(table["material"], material_rates, "rates", progress)
        progress.note(
            "Rates come from the table by material. Its defaults are assumptions.",
            warning=dict(material_rates) == BREAK_RATES,
        )
    elif np.isnan(table["diameter"]).all():
        raise InputError(
            f"Layer '{table.name}' has no field 'diam_mm'. Add one, give BREAKS, or take RATE_SOURCE from the table "
            "by material."
        )
    else:
        rate = assumed_rates(table["diameter"], progress)
    if settings.rate_ageing and np.isnan(table["year"]).any():
        progress.warn(f"{np.isnan(table['year']).sum()} pipes have no year, so RATE_AGEING does not change them.")
    mean_year = mean_of(table["year"], mains.km) or 0
    years_older = np.nan_to_num(mean_year - table["year"])
    aged = rate * (1 + settings.rate_ageing / 100) ** years_older
    unknown = {name: np.full(len(table), np.nan) for name in ("rate_lo", "rate_hi", "n_breaks")}
    return Findings(features={"pipes": {"break_rate": aged, **unknown}})


def failure_rates(
    pipes: pd.DataFrame,
    breaks: pd.DataFrame | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    pipe_id_field: str = "",
    break_pipe_field: str = "",
    break_date_field: str = "",
    material_rates: Mapping[str, float] = BREAK_RATES,
    **changes: SettingValue,
) -> Result:
    """Give each pipe a break rate, in breaks per km and year.

    With break records, the rate is that expected in the year after the last record. It comes from a Poisson regression
    on material, diameter and age, blended with the pipe's own history, and is tested on the last years. Without
    records, it comes from the diameter or from a table by material.

    Parameters
    ----------
    pipes : DataFrame
        Lines, or a table with `length_m`. Material, diameter and year are used where they are given.
    breaks : DataFrame, optional
        One row for each break, with a date, and with its pipe's id or a point near its pipe.
    settings : Settings, optional
        `from_year`, `to_year`, `test_years` and `break_snap_m` count with records; `rate_source` and `rate_ageing`
        without.
    progress : Progress, optional
    pipe_id_field, break_pipe_field, break_date_field : str, optional
        The pipes' id, the breaks' pipe id and the breaks' date, where those fields have no usual name.
    material_rates : mapping, optional
        Rates by material, for ``rate_source=1``. The defaults are assumptions.
    **changes
        Settings by name.

    Returns
    -------
    Result
        `pipes` has `break_rate`, its 90% interval `rate_lo` to `rate_hi`, and `n_breaks`; every analysis takes it as
        its pipes. With records, the table "unmatched" lists those that were left out.

    Raises
    ------
    InputError
        If fewer than five records match a pipe and have a date.

    References
    ----------
    Gargano and Pianese (2000), eq. 13, for the rates by diameter.

    Examples
    --------
    >>> from mainstay.engine import example, failure_rates
    >>> town = example()
    >>> rates = failure_rates(town["pipes"], town["breaks"]).pipes
    >>> rates.groupby("material")["break_rate"].mean().idxmax()
    'CI'
    """
    settings = settle(settings, changes)
    progress = progress or Progress()
    reading = Reading(settings, progress)
    mains = read_mains(pipes, pipe_id_field, reading)
    if breaks is None:
        found = _without_records(mains, material_rates, settings, progress)
    else:
        records = read_records(breaks, mains, break_pipe_field, break_date_field)
        found = _from_records(mains, records, settings, progress)
    p_up = find_field(pipes, "p_up")
    if p_up and pipes[p_up].notna().any():
        progress.warn(
            "Some pipes have a p_up, which the analyses use in place of break_rate. Clear it to use these rates."
        )
    ids = feature_ids({"pipes": mains.table}, reading)
    return Result(
        analysis="failure_rates",
        name=mains.table.name,
        settings=settings,
        frames={"pipes": pipes},
        ids=ids,
        values=found.features,
        numbers=found.numbers,
        tables=found.tables,
        notes=tuple(progress.notes),
    )
