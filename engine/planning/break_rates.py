"""Each pipe's break rate: fitted to break records, or else by diameter or material."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..arrays import Floats, Indices, filled, mean_of
from ..assumptions.resolving import with_assumptions
from ..catalogue.default_tables import BREAK_RATES, SURVEYED_RATES, SURVEYED_TRANSMISSION_RATE
from ..catalogue.messages.assumptions import RATES_BY_MATERIAL, RATES_FROM_SETTING
from ..catalogue.messages.network import REPEATED_IDS
from ..catalogue.messages.planning.rates import (
    AVAILABILITY_OVERRULES,
    DEFAULT_MATERIAL_RATES,
    NO_DIAMETERS,
    NOT_AGED,
    OWN_MATERIAL_RATES,
    REPEATED_PIPE_IDS,
    SURVEY_RATES,
    TRANSMISSION_MAINS,
)
from ..catalogue.settings.planning import RateSource
from ..catalogue.settings.values import check_table
from ..errors import InputError
from ..measures.findings import Findings
from ..network.attributes.materials import by_material
from ..network.attributes.names import find_field
from ..network.attributes.reading import Reading
from ..network.layers.ids import feature_ids
from ..network.model import Use, refuse_faults
from ..network.rates import assumed_rates, rates_of_materials
from ..progress import Progress
from ..results import Result
from ..settings import Settings, SettingValue, settle
from .rates.fitting import from_records
from .rates.mains import Mains, read_mains
from .rates.records import read_records

_TRANSMISSION_MM = 350  # or 14 inches


def _ageing_factors(mains: Mains, percent: float, progress: Progress) -> Floats | float:
    """Over the pipes in service."""
    if not percent:
        return 1.0
    table = mains.table
    refuse_faults(table.reading.faults, Use.AGE, Use.LENGTH)
    year = table["year"][table.live]
    km = mains.km[table.live]
    if np.isnan(year).any():
        undated = np.flatnonzero(table.live)[np.isnan(year)]
        table.tell(NOT_AGED, undated)
    mean_year = mean_of(year, km if km.any() else np.ones(len(km))) or 0
    return (1 + percent / 100) ** np.nan_to_num(mean_year - year)


def _surveyed(mains: Mains, progress: Progress) -> Floats:
    """Over the pipes in service."""
    table = mains.table
    refuse_faults(table.reading.faults, Use.DIAMETER)
    is_large = table["diameter"][table.live] * 1000 >= _TRANSMISSION_MM - 1e-6
    rate = np.full(len(is_large), SURVEYED_TRANSMISSION_RATE)
    rate[~is_large] = by_material(table["material"][table.live][~is_large], SURVEYED_RATES, "Barfuss (2023)", progress)
    large = TRANSMISSION_MAINS(is_large.sum(), size=_TRANSMISSION_MM) if is_large.any() else None
    progress.tell(SURVEY_RATES().plus(large))
    return rate


def _by_diameter(mains: Mains, rows: Indices, progress: Progress) -> Floats:
    table = mains.table
    refuse_faults(table.reading.faults, Use.DIAMETER)
    if np.isnan(table["diameter"][table.live]).all():
        raise InputError(NO_DIAMETERS(layer=table.name))
    typical = float(np.nanmedian(table["diameter"][table.live]))
    return assumed_rates(table["diameter"][rows], rows, mains.km[rows], typical, progress)


def _from_assumptions(mains: Mains, settings: Settings, progress: Progress) -> Floats:
    """Return the rates that the other analyses assume, over the pipes in service."""
    rows = np.flatnonzero(mains.table.live)
    mains.table.read_also("pipes", ["break_rate"])
    refuse_faults(mains.table.reading.faults, Use.RATES)
    rate = rates_of_materials(mains.table["material"][rows], settings.rate_by_material)
    own_rate = mains.table["break_rate"][rows]
    if (of_material := ~np.isnan(rate) & np.isnan(own_rate)).any():
        progress.tell(RATES_BY_MATERIAL(of_material.sum()))
    rate = filled(own_rate, rate)
    lacking = np.isnan(rate)
    if lacking.any() and settings.break_rate is None:
        rate[lacking] = _by_diameter(mains, rows[lacking], progress)
    elif lacking.any():
        progress.tell(RATES_FROM_SETTING(lacking.sum(), rate=settings.break_rate))
        rate[lacking] = settings.break_rate
    return rate


def _without_records(
    mains: Mains, material_rates: Mapping[str, float], settings: Settings, progress: Progress
) -> Findings:
    table = mains.table
    if settings.rate_source == RateSource.BARFUSS:
        rate = _surveyed(mains, progress)
    elif settings.rate_source == RateSource.OWN_TABLE:
        check_table("MATERIAL_RATES", material_rates)
        rate = by_material(table["material"][table.live], material_rates, "rates", progress)
        progress.tell(DEFAULT_MATERIAL_RATES() if dict(material_rates) == BREAK_RATES else OWN_MATERIAL_RATES())
    elif settings.rate_source == RateSource.ASSUMPTIONS:
        rate = _from_assumptions(mains, settings, progress)
    else:
        rate = _by_diameter(mains, np.flatnonzero(table.live), progress)
    names = ("break_rate", "rate_lo", "rate_hi", "ageing", "ageing_se", "n_breaks")
    fields = {name: np.full(len(table), np.nan) for name in names}
    fields["break_rate"][table.live] = rate * _ageing_factors(mains, settings.rate_ageing, progress)
    return Findings(features={"pipes": fields})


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

    With break records, the rate is that expected in the year after the records. It comes from a Poisson regression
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
        without. With ``rate_source=3``, the rates are those of `preset` and `assumptions`.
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
        `pipes` has `break_rate`, its 90% interval `rate_lo` to `rate_hi`, its growth `ageing`, and `n_breaks`; every
        analysis takes it as its pipes. A pipe that is not in service has no rate. With records, the table "unmatched"
        lists those that were left out.

    Raises
    ------
    InputError
        If fewer than five records match a pipe and have a date.

    References
    ----------
    Gargano and Pianese (2000), eq. 13, for the rates by diameter; Barfuss (2023), Table 5, for ``rate_source=2``.

    Examples
    --------
    >>> from mainstay.engine import example, failure_rates
    >>> town = example()
    >>> rates = failure_rates(town["pipes"], town["breaks"]).pipes
    >>> rates.groupby("material")["break_rate"].mean().idxmax()
    'CI'
    """
    settings = with_assumptions(settle(settings, changes))
    progress = (progress or Progress()).begin()
    reading = Reading(settings, progress)
    mains = read_mains(pipes, pipe_id_field, reading)
    if breaks is None:
        found = _without_records(mains, material_rates, settings, progress)
    else:
        refuse_faults(reading.faults, Use.LENGTH, Use.DIAMETER, Use.AGE)
        records = read_records(breaks, mains, break_pipe_field, break_date_field, settings.break_snap_m)
        found = from_records(mains, records, settings, progress)
    p_up = find_field(pipes, "p_up")
    if p_up and pipes[p_up].notna().any():
        rows = np.flatnonzero(pipes[p_up].notna())
        progress.tell(AVAILABILITY_OVERRULES(len(rows), share=len(rows) / len(pipes), features={"pipes": rows}))
    ids = feature_ids({"pipes": mains.table}, REPEATED_IDS if breaks is None else REPEATED_PIPE_IDS)
    return Result(
        analysis="failure_rates",
        name=pipes.attrs.get("network") or mains.table.name,
        settings=settings,
        frames={"pipes": pipes},
        ids=ids,
        values=found.features,
        numbers=found.numbers,
        tables=found.tables,
        notes=tuple(progress.notes),
        rows_in_service={"pipes": np.flatnonzero(mains.table.live)},
    )
