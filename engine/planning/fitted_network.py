"""Give a network the break rates that its break records show, so that no separate step is needed."""

from __future__ import annotations

import dataclasses

import numpy as np
import pandas as pd

from ..arrays import Floats, filled
from ..catalogue.messages.planning.rates import BREAKS_NOT_USABLE, RATES_AGED, RATES_OF_RECORDS
from ..errors import InputError
from ..measures.study import Adapter
from ..network.matching.linking import pass_on
from ..network.model import PIPE, Network
from ..progress import Progress
from ..results import Result
from ..settings import SPECS, Settings
from .break_rates import failure_rates

_RATES = ("break_rate", "rate_lo", "rate_hi")


def _ageing_factors(ageing: Floats, fitted_for: int, year: int | None, progress: Progress) -> Floats:
    """Return the factor that takes each rate to the year. A plan's first year may also be a mere number, such as 1."""
    if year is None or year < SPECS["from_year"].low:
        return np.ones(len(ageing))
    progress.tell(RATES_AGED(fitted=str(fitted_for), year=str(year)))
    return (1 + np.nan_to_num(ageing) / 100) ** (year - fitted_for)


def fit_of(breaks: pd.DataFrame | None, network: Network, settings: Settings, progress: Progress) -> Result | None:
    """Return the result of `failure_rates` for the network's pipes or its register's, or None without records."""
    if breaks is None:
        return None
    try:
        fit = failure_rates(network.assets.frames["pipes"], breaks, settings, progress.part(0, 0).quiet())
    except InputError as error:
        raise InputError(BREAKS_NOT_USABLE(reason=error)) from None
    progress.tell(RATES_OF_RECORDS(fit.numbers["MATCHED"]))
    if network.register is None:
        for note in fit.notes:
            progress.tell(note)
    else:
        pass_on(fit.notes, progress)
    return fit


def with_rates_of(fit: Result | None, network: Network, settings: Settings, progress: Progress) -> Network:
    """Return the network with the rates of a fit, aged to START_YEAR."""
    if fit is None:
        return network
    assets = network.assets
    fitted = fit.values["pipes"]
    factors = _ageing_factors(fitted["ageing"], fit.numbers["RATES_YEAR"], settings.start_year, progress)
    frame = fit.pipes.assign(**{name: fitted[name] * factors for name in _RATES})
    frame.attrs = assets.frames["pipes"].attrs
    links = assets.links
    own = np.flatnonzero((links.kind == PIPE) & (links.row >= 0))
    rate, ageing = (frame[name].to_numpy(float)[links.row[own]] for name in ("break_rate", "ageing"))
    links = links.changed(own, break_rate=filled(rate, links.break_rate[own]), ageing=filled(ageing, links.ageing[own]))
    assets = dataclasses.replace(assets, links=links, frames={**assets.frames, "pipes": frame})
    if network.register is None:
        return assets
    return dataclasses.replace(network, register=dataclasses.replace(network.register, network=assets))


def with_fitted_rates(breaks: pd.DataFrame | None, network: Network, settings: Settings, progress: Progress) -> Network:
    """Return the network with the rates that its break records show."""
    return with_rates_of(fit_of(breaks, network, settings, progress), network, settings, progress)


def fitted_to(breaks: pd.DataFrame | None) -> Adapter:
    """Return the step of an analysis that fits the rates to these records, if there are any."""
    return lambda network, settings, progress: with_fitted_rates(breaks, network, settings, progress)
