"""The public function that fits the assumptions to a log of interruptions, and compares the figures."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...assumptions.files import as_table
from ...assumptions.resolving import assumptions_of, based_on, overridden, with_assumptions
from ...catalogue.messages.planning.calibration import (
    FROM_BANDS,
    LOG_COVERS_THE_NETWORK,
    NEEDS_LOG_OR_MINUTES,
    NEEDS_NETWORK_FOR_MINUTES,
    NOT_COMPARED,
    SERVICES_LEFT_OUT,
)
from ...catalogue.presets import COSTS
from ...errors import InputError
from ...measures.findings import Findings, merged
from ...measures.risk.explanation import explain_minutes
from ...measures.risk.years import break_impacts
from ...measures.study import Study, begin, studied
from ...network.attributes.reading import Reading
from ...network.build import NetworkLike
from ...network.model import Network
from ...network.rates import component_rates
from ...network.services import is_service
from ...outages.customers import are_counted
from ...outages.impacts import INTERRUPTED
from ...progress import Progress
from ...results import Result, Tables
from ...settings import Settings, SettingValue, settle
from ..fitted_network import with_fitted_rates
from .comparing import FIGURES, MINUTES, Period, modelled_figures, period_of, recorded_figures
from .fitting import Fit, fit_hours, fit_shut_off_share
from .log import Log, read_log


class _Logged(NamedTuple):
    log: Log
    fit: Fit
    period: Period


def _main_breaks_a_year(network: Network, settings: Settings) -> float:
    assets = network.assets
    rates = component_rates(assets, settings, Progress().quiet()).break_rate
    return float(np.nansum((rates * assets.links.length / 1000)[assets.links.is_main & assets.present]))


def _fitted(
    log: Log, network: Network | None, has_breaks: bool, settings: Settings, progress: Progress
) -> tuple[_Logged, Settings]:
    """Fit the log, and return it with the settings that have the fitted assumptions."""
    fit = fit_hours(log, settings, progress)
    has_services = network is not None and is_service(network).any()
    if log.is_service.any() and not has_services:
        progress.tell(SERVICES_LEFT_OUT(log.is_service.sum()))
    period = period_of(log, ~log.is_service | has_services, settings, progress)
    logged_a_year = (period.within & ~log.is_service).sum() / period.years
    is_comparable = has_breaks and settings.log_customers is None
    breaks_a_year = _main_breaks_a_year(network, settings) if network and is_comparable else np.nan
    of_shut_offs = fit_shut_off_share(log, logged_a_year, breaks_a_year or np.nan, settings, progress)
    fitted = [*fit.assumptions, *of_shut_offs]
    return _Logged(log, fit, period), based_on(settings, overridden(assumptions_of(settings), fitted))


def _of_the_log(logged: _Logged | None, settings: Settings, customers: float, progress: Progress) -> Findings:
    """Return the fitted numbers and the recorded figures. `customers` is the number that the log covers."""
    # A default cost in the file would replace the one that the user has typed in the panel.
    tables = {"assumptions": as_table(own for own in assumptions_of(settings) if own.is_own or own.name not in COSTS)}
    numbers = {}
    recorded = pd.DataFrame(np.nan, FIGURES, ["recorded", "recorded_lo", "recorded_hi"])
    if logged:
        log, fit, period = logged
        recorded = recorded_figures(log, fit.hours, period, customers, progress)
        numbers = {"MEAN_HOURS": fit.mean_hours, "SPREAD": fit.spread, "FITTED_SHUT_OFF_SHARE": settings.shut_off_share}
        tables["hours_by_size"] = fit.by_size
    if settings.recorded_minutes is not None:
        recorded.loc[MINUTES] = settings.recorded_minutes
    minutes, low, high = recorded.loc[MINUTES]
    return Findings(
        numbers={**numbers, "MINUTES_RECORDED": minutes},
        tables={**tables, "recorded": recorded},
        caveats={"MINUTES_RECORDED": FROM_BANDS() if low < high else ""},
    )


def _years(logged: _Logged | None, settings: Settings) -> float:
    if logged and not np.isnan(logged.period.years):
        return logged.period.years
    return max(settings.to_year - settings.from_year + 1, 1) if settings.from_year and settings.to_year else 1


def _compared(study: Study, progress: Progress, logged: _Logged | None) -> Findings:
    settings = study.settings
    outages = study.outages(progress)
    customers = outages.customers
    count = float(customers.at_node.sum()) if customers else 0
    of_the_log = _of_the_log(logged, settings, settings.log_customers or count or np.nan, progress)
    if not customers or not count:
        return merged(of_the_log, Findings(numbers={"MINUTES_MODELLED": None, **outages.numbers}))
    if logged and settings.log_customers is None:
        progress.tell(LOG_COVERS_THE_NETWORK(count, share=0 if are_counted(study.network) else 1))
    impacts = break_impacts(outages, customers)
    interrupted = float(impacts.frequency @ outages.of_customers(INTERRUPTED, customers))
    years = _years(logged, settings)
    modelled = modelled_figures(
        impacts, interrupted, count, years, (settings.log_customers or count) / count, settings.seed
    )
    of_minutes, _ = explain_minutes(study.network, outages, customers)
    of_the_model = Findings(
        numbers={"MINUTES_MODELLED": modelled.loc[MINUTES, "modelled"], **outages.numbers},
        tables={"modelled": modelled.assign(years=years), "minutes_by_cause": of_minutes.tables["minutes_by_cause"]},
        caveats={"MINUTES_MODELLED": outages.caveat(outages.is_pipe)},
    )
    return merged(of_the_log, of_the_model)


def calibrate(
    network: NetworkLike | None = None,
    records: pd.DataFrame | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    breaks: pd.DataFrame | None = None,
    fields: Mapping[str, str] | None = None,
    **changes: SettingValue,
) -> Result:
    """Fit the repair times and the share of shut-offs to a log of interruptions, and compare our minutes with its own.

    Only assumptions are fitted. No result is scaled, so a gap to the recorded minutes can remain.

    Parameters
    ----------
    network : Network, path, dict or WaterNetworkModel, optional
        As for `assess`. Without it, the assumptions are fitted, and nothing is compared.
    records : DataFrame, optional
        The log, with a row for each break. It needs the hours, or a start and an end. It should have a date and the
        customers, and may have a diameter or a pipe id. Hours and customers may be bands, such as "4-8 hours".
    settings, progress, breaks
        As for `assess`.
    fields : mapping, optional
        The log's fields for "date", "hours" and "customers", where their names do not show that.
    **changes
        Settings by name: `recorded_minutes`, `log_customers`, `from_year`, `to_year`, and those of `criticality`.

    Returns
    -------
    Result
        The numbers "MEAN_HOURS", "SPREAD", "MINUTES_RECORDED" and "MINUTES_MODELLED", and the tables "recorded" and
        "modelled". `write_csv` saves the table "assumptions" as a file for the setting `assumptions`.

    Raises
    ------
    InputError
        If there is neither a log nor `recorded_minutes`, or if fewer than five records have hours.

    Examples
    --------
    >>> import pandas as pd
    >>> from mainstay.engine import calibrate
    >>> log = pd.DataFrame({"hours": ["2-4 hours", "4-8 hours", "4-8 hours", 5, 6.5, 13]})
    >>> round(calibrate(records=log).numbers["MEAN_HOURS"], 1)
    6.5
    """
    built = None
    if network is None:
        settings = with_assumptions(settle(settings, changes))
        progress = (progress or Progress()).begin()
    else:
        built, settings, progress = begin("calibrate", network, settings, progress, changes)
        built = with_fitted_rates(breaks, built, settings, progress)
    logged = None
    if records is not None:
        log = read_log(records, built, fields or {}, Reading(settings, progress))
        logged, settings = _fitted(log, built, breaks is not None, settings, progress)
    elif settings.recorded_minutes is None:
        raise InputError(NEEDS_LOG_OR_MINUTES())
    if built is not None:
        return studied("calibrate", lambda study, part: _compared(study, part, logged), built, settings, progress)
    if records is None:
        raise InputError(NEEDS_NETWORK_FOR_MINUTES())
    progress.tell(NOT_COMPARED())
    found = _of_the_log(logged, settings, settings.log_customers or np.nan, progress)
    return Result(
        analysis="calibrate",
        name=records.attrs.get("name", "records"),
        settings=settings,
        frames={},
        ids={},
        values={},
        numbers={**found.numbers, "MINUTES_MODELLED": None},
        tables=Tables(found.tables),
        notes=tuple(progress.notes),
        caveats={name: text for name, text in found.caveats.items() if text},
    )
