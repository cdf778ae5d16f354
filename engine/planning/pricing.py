"""What each pipe costs to renew, and what renewing it avoids."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Texts, filled
from ..measures.features import by_feature
from ..measures.risk import FlowLost, yearly_volume
from ..measures.roles import hanging
from ..measures.study import Study
from ..measures.wet import wet_pipes
from ..network.demand import demand_or_nominal
from ..network.model import PIPE, Network
from ..network.rates import Rates, component_rates
from ..progress import Progress
from ..settings import Settings


@dataclass(frozen=True)
class Pipes:
    """Each array is over the pipe features; NaN for one that is not in service, or whose closure was not solved."""

    id: Texts
    length: Floats
    cost: Floats
    rate: Floats
    water: Floats  # the yearly cost of undelivered water at a rate of 1
    repairs: Floats  # and of repairs
    risk: Floats
    risk_new: Floats
    beyond: Floats  # `water`, for the demand that hangs on the pipe alone


def _streams(settings: Settings) -> tuple[Floats, Floats]:
    """By year of renewal, the present value from then on of a rate of 1 today, and of a rate of 1 on that day."""
    growth = 1 + settings.ageing / 100
    years = np.arange(max(settings.benefit_years, settings.years))
    worth = (growth / (1 + settings.discount / 100)) ** years
    old = worth[::-1].cumsum()[::-1][: settings.years]
    return old, old / growth ** np.arange(settings.years)


def _metre_costs(network: Network, unit_costs: Mapping[float, float], progress: Progress) -> Floats:
    """Over the links."""
    links = network.links
    pipe = links.kind == PIPE
    unsized = pipe & network.present & np.isnan(links.diameter)
    if unsized.any():
        progress.warn(f"{links.feature_count(unsized)} pipes have no diameter, and are priced at the median.")
    sizes = sorted(unit_costs)
    prices = ", ".join(f"{unit_costs[size]:g} at {size:g} mm" for size in sizes)
    progress.note(f"Renewal costs, a metre: {prices}, and linear in between.")
    typical = sizes[0] / 1000 if np.isnan(links.diameter[pipe]).all() else float(np.nanmedian(links.diameter[pipe]))
    millimetres = filled(links.diameter, typical) * 1000
    return np.interp(millimetres, sizes, [unit_costs[size] for size in sizes])


def _unavailability_when_new(network: Network, settings: Settings) -> Floats:
    links = network.links.changed(network.links.kind == PIPE, break_rate=settings.new_rate, p_up=np.nan)
    return component_rates(dataclasses.replace(network, links=links), settings, Progress()).unavailability


def price(study: Study, rates: Rates, flow: FlowLost, unit_costs: Mapping[float, float], progress: Progress) -> Pipes:
    network = study.network
    settings = study.settings
    length = network.links.length
    metre_cost = _metre_costs(network, unit_costs, progress)
    seconds_out = length / 1000 * rates.repair_h[: len(length)] * 3600  # a year, at a rate of 1
    cost_of_flow = seconds_out * settings.water_value
    flow_lost = flow.weighted[: len(length)]
    flow_beyond = hanging(study, demand_or_nominal(network, progress) * network.weight)
    summed = partial(by_feature, network, "pipes", "sum")
    wet = wet_pipes(network, study.wet)
    return Pipes(
        id=network.ids["pipes"],
        length=summed(length),
        cost=summed(length * metre_cost),
        rate=by_feature(network, "pipes", "max", np.nan_to_num(rates.break_rate, posinf=1e6)),
        water=summed(cost_of_flow * flow_lost),
        repairs=summed(length / 1000 * settings.repair_cost),
        risk=np.where(wet, summed(yearly_volume(rates.unavailability, flow)), np.nan),
        risk_new=np.where(wet, summed(yearly_volume(_unavailability_when_new(network, settings), flow)), np.nan),
        beyond=summed(cost_of_flow * np.minimum(flow_lost, flow_beyond)),
    )


def renewal_benefit(pipes: Pipes, settings: Settings) -> Floats:
    """(pipes, years): the present value of the undelivered water and the repairs that a renewal in that year avoids."""
    old, new = _streams(settings)
    yearly_cost = np.nan_to_num(pipes.water) + pipes.repairs
    rate_avoided = pipes.rate[:, None] * old - settings.new_rate * new
    return np.nan_to_num(yearly_cost[:, None] * rate_avoided)


def duplicate_benefit(pipes: Pipes, settings: Settings) -> Floats:
    """Of a second main laid now. It ends the cut-offs, but leaves the old pipe's repairs and adds its own."""
    old, new = _streams(settings)
    water_saved = pipes.beyond * pipes.rate * old[0]
    repairs_added = pipes.repairs * settings.new_rate * new[0]
    return water_saved - repairs_added
