"""Each pipe's break rate: fitted to break records, or else by diameter or material."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..arrays import Array, filled, mean_of
from ..errors import InputError, listed
from ..network import units
from ..network.build import feature_ids
from ..network.ground import Ground, middles, shapes, single_lines, within
from ..network.layers import values
from ..network.layers.attributes import Reading, Table, check_size, find_field, mapped
from ..network.layers.materials import by_material, family
from ..network.layers.schemas import INPUTS
from ..network.rates import assumed_rates
from ..progress import Progress
from ..results import Result
from ..settings import Settings, settle
from ..tables import BREAK_RATES
from .count_model import CountModel, Register

_DATE_FIELDS = ("date", "break_date", "incident_date", "detection_date", "failure_date", "repair_date", "year")
_PIPE_FIELDS = ("pipe_id", "pipeid", "pipe", "asset_id", "assetid", "arc_id", "main_id")
_FEWEST_BREAKS = 5


def _column(frame: Any, chosen: str, usual: tuple[str, ...], parameter: str) -> str | None:
    if chosen and not find_field(frame, chosen):
        raise InputError(
            f"{parameter}: layer '{frame.attrs.get('name', 'breaks')}' has no field '{chosen}'. Its fields are "
            f"{listed(frame.columns, 20)}."
        )
    return next(filter(None, (find_field(frame, name) for name in ((chosen,) if chosen else usual))), None)


def _kilometres(table: Table, geometry: Array, ground: Ground) -> Array:
    lines, row = single_lines(geometry)
    measured = np.bincount(row, ground.lengths(lines), len(table))
    length = filled(table["length"], np.where(measured > 0, measured, np.nan))
    stored = (
        _column(table.frame, "", ("shape__length", "shape_length", "length"), "") if np.isnan(length).all() else None
    )
    if stored:
        unit = table.reading.length_unit()
        if unit is None:
            table.reading.progress.warn(
                f"Layer '{table.name}' has no lines, so its field '{stored}' is taken as the length in metres. Set "
                "LENGTH_UNIT if it is not."
            )
        length = table.numbers(stored, INPUTS["pipes"]["length_m"]._replace(unit=units.METRES[unit or "m"]))
    if np.isnan(length).all():
        raise InputError(f"Layer '{table.name}' has neither lines nor a field 'length_m'. Add the lengths.")
    # A spreadsheet's blank lines and totals would count as pipes that never break.
    words = np.array([values.plain(name).strip("-=:") for name in table["id"]])
    no_pipe = (measured == 0) & (
        np.isin(words, ("total", "sum", "grand total")) | ((words == "") & ("id" in table.found))
    )
    idle = no_pipe | np.isnan(length)
    if idle.any():
        table.reading.progress.warn(
            f"{idle.sum()} rows have no length, or no line and no id of a pipe. They play no part in the fit."
        )
    return np.where(idle, 0, length) / 1000


def _year_or_nan(value: Any) -> float:
    try:
        return values.year(value)
    except ValueError:
        return np.nan


def _match(table: Table, geometry: Array, ground: Ground, breaks: Any, id_field: str | None, reach: float) -> Array:
    """Each record's pipe, or -1: by id where it has one, else the nearest within reach."""
    pipe, by_place = np.full(len(breaks), -1), np.ones(len(breaks), bool)
    if id_field:
        rows = {name.casefold(): row for row, name in reversed(list(enumerate(table["id"]))) if name}
        rows.update({name: row for row, name in reversed(list(enumerate(table["id"]))) if name})
        names = [
            name.removesuffix(".0") if name not in rows else name for name in mapped(breaks[id_field], values.text)
        ]
        pipe, by_place = (
            np.array([rows.get(name, rows.get(name.casefold(), -1)) for name in names], int),
            np.array([not name for name in names], bool),
        )
    points = np.where(by_place, middles(shapes(breaks, getattr(table.frame, "crs", None))), None)
    if not id_field and (shapely.is_missing(points).all() or shapely.is_missing(geometry).all()):
        raise InputError(
            "The breaks cannot be placed on pipes by geometry. Set BREAK_PIPE_FIELD and PIPE_ID_FIELD to join them "
            "by id."
        )
    record, near, _ = within(shapely.STRtree(ground.stretched(geometry)), ground.stretched(points), reach)
    record, first = np.unique(record, return_index=True)
    pipe[record] = near[first]
    return pipe


def _years_of_record(year: Array, settings: Settings, progress: Progress) -> Array:
    last = settings.to_year or int(year.max())
    first = settings.from_year
    if first is None:  # a register usually starts with a few stray years
        counts = np.bincount((year[year <= last] - year.min()).astype(int), minlength=1)
        first = int(year.min()) + next(i for i in range(len(counts)) if counts[i] >= 0.25 * counts[i:].mean())
    if first > last:
        raise InputError(f"FROM_YEAR ({first}) is after TO_YEAR ({last}).")
    progress.note(
        f"The records are taken as complete from the start of {first} to the end of {last}. If they are not, rates "
        "come out too low: set FROM_YEAR and TO_YEAR."
    )
    return np.arange(first, last + 1)


def caught(score: Array, km: Array, breaks: Array, lengths: Array) -> Array:
    """The share of `breaks` in each share of the length, taken in order of `score`. Equal scores are mixed evenly."""
    _, rank = np.unique(-score, return_inverse=True)
    length, found = (np.append(0, np.bincount(rank, weights).cumsum()) for weights in (km, breaks))
    return np.interp(lengths, length / length[-1], found / found[-1])


def _back_test(
    register: Register, years: Array, pipe: Array, year: Array, held: int, progress: Progress
) -> tuple[dict[str, Any], Any]:
    held = min(held, len(years) // 3)
    early = year <= years[-1] - held
    if not held or min(early.sum(), (~early).sum()) < _FEWEST_BREAKS:
        progress.note(
            "There is no back-test: it needs three years of records, and five breaks on each side of the split."
        )
        return {}, None
    later = years[-held:]
    rates, exposure = (
        CountModel(register, years[:-held], pipe[early], year[early]).rates(later),
        register.exposure(later),
    )
    breaks, km, lengths = (
        np.bincount(pipe[~early], minlength=len(rates)),
        register.km * (exposure.sum(axis=1) > 0),
        np.linspace(0, 1, 101),
    )
    oldest = -filled(register.laid, np.inf) if not np.isnan(register.laid).all() else np.zeros(len(km))
    curve = pd.DataFrame(
        {
            "length": lengths,
            "model": caught(rates.mean(axis=1), km, breaks, lengths),
            "oldest": caught(oldest, km, breaks, lengths),
        }
    )
    numbers = {
        "CAUGHT_10": curve["model"][10],
        "CAUGHT_10_OLDEST": curve["oldest"][10],
        "PREDICTED_BREAKS": (rates * exposure).sum(),
        "OBSERVED_BREAKS": int(breaks.sum()),
    }
    progress.note(
        f"Back-test: fitted up to {later[0] - 1}, the worst tenth of the length held {numbers['CAUGHT_10']:.0%} of "
        f"the {breaks.sum()} breaks of {later[0]} to {later[-1]}; the model expected "
        f"{numbers['PREDICTED_BREAKS']:.0f} in all."
    )
    return numbers, curve


def _from_records(
    table: Table, km: Array, pipe: Array, dates: Any, settings: Settings, progress: Progress
) -> tuple[dict[str, Array], dict[str, Any], dict[str, Any]]:
    year, day = np.array(mapped(dates, _year_or_nan), float), np.array(values.days_of_year(dates), float)
    laid_day = (
        np.array(values.days_of_year(table.frame[table.found["year"]]), float)
        if "year" in table.found
        else np.full(len(km), np.nan)
    )
    predates = (year < table["year"][pipe]) | (year + day < (table["year"] + laid_day)[pipe])
    reason = np.select(
        [pipe < 0, np.isnan(year), predates, km[pipe] == 0],
        ["matches no pipe", "has no readable date", "predates its pipe", "is on a pipe of no length"],
        "",
    )
    if (reason == "").sum() < _FEWEST_BREAKS:
        raise InputError(
            f"Only {(reason == '').sum()} of {len(reason)} break records match a pipe and have a date; at least "
            f"{_FEWEST_BREAKS} are needed. Check BREAK_PIPE_FIELD, PIPE_ID_FIELD and BREAK_DATE_FIELD."
        )
    years = _years_of_record(year[reason == ""], settings, progress)
    use = (reason == "") & (year >= years[0]) & (year <= years[-1])
    if use.sum() < _FEWEST_BREAKS:
        raise InputError(f"Only {use.sum()} breaks fall in {years[0]} to {years[-1]}. Widen FROM_YEAR and TO_YEAR.")
    for why in sorted(set(reason) - {""}):
        progress.warn(f"{(reason == why).sum()} of {len(reason)} break records are left out, as each {why}.")
    for name, column in (("year", table["year"]), ("diameter", table["diameter"])):
        if np.isnan(column).any():
            progress.note(f"{np.isnan(column).sum()} pipes have no {name}, and are taken to be typical in that.")
    material = np.unique([family(name) for name in table["material"]], return_inverse=True)[1]
    register = Register(km, material, table["diameter"], table["year"] + filled(laid_day, 0.5))
    numbers, curve = _back_test(register, years, pipe[use], year[use].astype(int), settings.test_years, progress)
    progress.advance(0.4)
    model = CountModel(register, years, pipe[use], year[use].astype(int))
    progress.advance(0.7)
    rate, (low, high) = model.rates(years[-1:] + 1)[:, 0], model.interval(years[-1] + 1)
    progress.note(f"The rates are those expected in {years[-1] + 1}.")
    numbers.update(
        MATCHED=int(use.sum()),
        UNMATCHED=int(((pipe < 0) | np.isnan(year)).sum()),
        PREDATING=int((reason == "predates its pipe").sum()),
        FITTED_AGEING=100 * model.ageing(),
        FITTED_NEW_RATE=mean_of(rate, km * (table["year"] > years[-1] - 20)),
    )
    left_out = np.flatnonzero(reason != "")
    tables = {
        "unmatched": pd.DataFrame(
            {
                "record": left_out + 1,
                "date": [values.text(date) for date in dates.iloc[left_out]],
                "reason": reason[left_out].astype(object),
            }
        )
    }
    return (
        {"break_rate": rate, "rate_lo": low, "rate_hi": high, "n_breaks": model.counts.astype(float)},
        numbers,
        {**tables, **({} if curve is None else {"back_test": curve})},
    )


def _without_records(
    table: Table, km: Array, material_rates: Mapping[str, float], settings: Settings, progress: Progress
) -> Array:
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
    middle = mean_of(table["year"], km)
    if settings.rate_ageing and np.isnan(table["year"]).any():
        progress.warn(f"{np.isnan(table['year']).sum()} pipes have no year, so RATE_AGEING does not change them.")
    return rate * (1 + settings.rate_ageing / 100) ** np.nan_to_num((middle or 0) - table["year"])


def failure_rates(
    pipes: Any,
    breaks: Any = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    pipe_id_field: str = "",
    break_pipe_field: str = "",
    break_date_field: str = "",
    material_rates: Mapping[str, float] = BREAK_RATES,
    **changes: Any,
) -> Result:
    """Break rates for a table of pipes, with or without geometry. `result.pipes` feeds every other analysis."""
    settings, progress = settle(settings, changes), progress or Progress()
    reading, frame = Reading(settings, progress), pipes.copy(deep=False)
    frame.attrs = {**pipes.attrs, "fields": {"id": pipe_id_field}}
    reading.recognise(frame)
    table = Table("pipes", frame, reading, only=("id", "length_m", "diam_mm", "material", "year"))
    if not len(table):
        raise InputError(f"Layer '{table.name}' has no pipes. Check its filter and selection.")
    geometry = shapes(frame, None)
    ground = Ground(getattr(frame, "crs", None), geometry)
    km, numbers, tables = _kilometres(table, geometry, ground), dict[str, Any](), dict[str, Any]()
    if breaks is None:
        found = {
            "break_rate": _without_records(table, km, material_rates, settings, progress),
            **{name: np.full(len(km), np.nan) for name in ("rate_lo", "rate_hi", "n_breaks")},
        }
    else:
        check_size(breaks.attrs.get("name", "breaks"), len(breaks))
        date_field, id_field = (
            _column(breaks, break_date_field, _DATE_FIELDS, "BREAK_DATE_FIELD"),
            _column(breaks, break_pipe_field, _PIPE_FIELDS, "BREAK_PIPE_FIELD"),
        )
        if date_field is None:
            raise InputError(
                "The breaks have no field named like a date. Set BREAK_DATE_FIELD to one of "
                f"{listed(breaks.columns, 20)}."
            )
        if id_field and "id" not in table.found:
            raise InputError(
                f"Layer '{table.name}' has no field 'id' for the breaks' field '{id_field}' to join. Set PIPE_ID_FIELD."
            )
        progress.note(
            f"Breaks are dated by '{date_field}', and placed "
            + (f"by '{id_field}', or where that is empty " if id_field else "")
            + f"on the nearest pipe within {settings.break_snap_m:g} m."
        )
        found, numbers, tables = _from_records(
            table,
            km,
            _match(table, geometry, ground, breaks, id_field, settings.break_snap_m),
            breaks[date_field],
            settings,
            progress,
        )
        left_out = tables["unmatched"]
        left_out.insert(
            1, "pipe", [values.text(name) for name in breaks[id_field].iloc[left_out["record"] - 1]] if id_field else ""
        )
    if find_field(pipes, "p_up") and pipes[find_field(pipes, "p_up")].notna().any():
        progress.warn(
            "Some pipes have a p_up, which the analyses use in place of break_rate. Clear it to use these rates."
        )
    return Result(
        "failure_rates",
        table.name,
        settings,
        {"pipes": pipes},
        feature_ids({"pipes": table}, reading),
        {"pipes": found},
        numbers,
        tables,
        tuple(progress.notes),
    )
