"""What each pipe costs to renew, and what renewing it avoids."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...arrays import Floats, Texts, filled, share
from ...catalogue.messages.planning.plans import (
    AGEING_LOOKS_SMALL,
    COSTS_LOOK_PER_METRE,
    OWN_VALUES,
    PRICE_AT_SIZE,
    PRICED_AT_MEDIAN,
    PRICES,
)
from ...catalogue.settings.planning import RenewalSettings
from ...catalogue.settings.structure import Direction
from ...catalogue.settings.values import pairs_in
from ...measures.deuerlein.decomposition import hanging
from ...measures.features import by_feature, by_length, pipe_rates
from ...measures.risk.volume import FlowLost, yearly_volume
from ...measures.supplied import supplied_pipes
from ...network.matching.linking import pass_on
from ...network.model import PIPE, Network
from ...network.rates import FailureData, component_rates
from ...network.tank_supply import origins
from ...network.units import YEAR_HOURS
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from ...structure.system import passable
from .surroundings import Surroundings


@dataclass(frozen=True)
class Pipes:
    """The pipes with their costs and risks. Each array is over the pipe features.

    A value is NaN for a pipe that is not in service, or whose closure was not solved.
    """

    id: Texts
    length: Floats
    cost: Floats
    rate: Floats
    growth: Floats  # the factor on its rate from one year to the next
    water: Floats  # the yearly cost of undelivered water at a rate of 1
    repairs: Floats  # and of repairs, with what the surroundings add
    damage: Floats  # the part of `repairs` that the surroundings add
    leakage: Floats  # the yearly cost of the water that leaks from it
    unweighted_water: Floats  # `water`, if every weight were 1
    risk: Floats
    risk_new: Floats
    minutes: Floats  # customer minutes a year; NaN where they are not known
    minutes_new: Floats
    beyond: Floats  # `water`, for the demand that has no other feed

    @property
    def break_costs(self) -> Floats:
        """The yearly cost of each pipe's breaks, at a break rate of 1."""
        return np.nan_to_num(self.water) + self.repairs

    @property
    def cost_of_a_break(self) -> Floats:
        return share(self.break_costs, self.length / 1000)


def unit_costs_of(settings: RenewalSettings) -> dict[float, float]:
    """Return the price of one metre, by the diameter in mm."""
    return {float(size): price for size, price in pairs_in(settings.unit_costs).items()}


def new_growth(settings: RenewalSettings) -> float:
    return 1 + settings.ageing / 100


def discounts(settings: RenewalSettings, years: int) -> Floats:
    """Return the discount factor for each year: what 1 paid in that year is worth today."""
    return (1 + settings.discount / 100) ** -np.arange(float(years))


def streams(pipes: Pipes, settings: RenewalSettings) -> tuple[Floats, Floats]:
    """Return the present value of a break rate of 1 from each year of renewal on, for old and for new pipes.

    The first array has shape (pipes, years), and is for a pipe whose rate is 1 today. The second is over the years, and
    is for a new pipe whose rate is 1 when it is laid.
    """
    years = np.arange(settings.years_of_benefit)
    worth = np.append(pipes.growth, new_growth(settings))[:, None] ** years * discounts(settings, len(years))
    from_then_on = worth[:, ::-1].cumsum(axis=1)[:, ::-1][:, : settings.years]
    return from_then_on[:-1], from_then_on[-1] / new_growth(settings) ** years[: settings.years]


def cost_a_metre(millimetres: Floats | float, unit_costs: dict[float, float]) -> Floats:
    """Return the cost of a metre of new pipe. It is interpolated between the diameters that have a cost."""
    sizes = sorted(unit_costs)
    return np.asarray(np.interp(millimetres, sizes, [unit_costs[size] for size in sizes]))


def _metre_costs(network: Network, unit_costs: dict[float, float], progress: Progress) -> Floats:
    """Return the cost of renewing a metre of each link, by its diameter."""
    links = network.links
    pipe = links.kind == PIPE
    unsized = pipe & network.present & np.isnan(links.diameter) & np.isnan(links.renew_cost)
    if unsized.any():
        count = links.feature_count(unsized)
        part = share(links.length[unsized].sum(), links.length[pipe].sum(), 0)
        progress.tell(PRICED_AT_MEDIAN(count, share=part, features=network.rows_of_links(unsized)))
    sizes = sorted(unit_costs)
    prices = ", ".join(PRICE_AT_SIZE(price=unit_costs[size], size=size) for size in sizes)
    progress.tell(PRICES(prices=prices))
    typical = sizes[0] / 1000 if np.isnan(links.diameter[pipe]).all() else float(np.nanmedian(links.diameter[pipe]))
    millimetres = filled(links.diameter, typical) * 1000
    return cost_a_metre(millimetres, unit_costs)


def _renewal_costs(network: Network, unit_costs: dict[float, float], progress: Progress) -> Floats:
    """Return the cost of renewing each link: its own `renew_cost`, or else the cost from the table."""
    links = network.links
    by_table = links.length * _metre_costs(network, unit_costs, progress)
    ratios = share(links.renew_cost, by_table)
    if not np.isnan(ratios).all() and np.nanmedian(ratios) < 0.1:
        progress.tell(COSTS_LOOK_PER_METRE(ratio=np.nanmedian(ratios)))
    return filled(links.renew_cost, by_table)


def _note_own_values(network: Network, progress: Progress) -> None:
    for field, parameter in (("ageing", "AGEING"), ("break_cost", "REPAIR_COST"), ("renew_cost", "UNIT_COSTS")):
        if count := network.links.feature_count(~np.isnan(getattr(network.links, field))):
            progress.tell(OWN_VALUES(count, field=field, parameter=parameter))
    fastest = np.abs(np.nan_to_num(network.links.ageing)).max()
    if 0 < fastest < 0.1:
        progress.tell(AGEING_LOOKS_SMALL(largest=fastest))


def unavailability_when_new(network: Network, settings: RenewalSettings) -> Floats:
    """Return each component's share of time out of service if every pipe is new."""
    links = network.links.changed(network.links.kind == PIPE, break_rate=settings.new_rate, p_up=np.nan)
    return component_rates(dataclasses.replace(network, links=links), settings, Progress()).unavailability


def _without_second_feed(graph: SupplyGraph, demand: Floats) -> Floats:
    """Return, for each link, the demand that has no other feed.

    A tank is not a second feed if only this link fills it.
    """
    network = graph.network
    cut_off_at_once = hanging(network, demand, graph.sources, passable(network, Direction.TWO_WAY))
    cut_off_in_time = hanging(network, demand, origins(network), passable(network, Direction.BY_DEVICE))
    return np.maximum(cut_off_at_once, cut_off_in_time)


def price(
    graph: SupplyGraph,
    failures: FailureData,
    settings: RenewalSettings,
    flow: FlowLost,
    weighted_demand: Floats,
    customers_off: Floats,
    surroundings: Surroundings,
    progress: Progress,
) -> Pipes:
    """Return the pipes with their renewal costs, their break costs and their risks.

    `weighted_demand` is over the nodes. `customers_off` is over the components, as a mean over the repair.
    """
    network = graph.network
    links = network.links
    rates = failures.rates
    length = links.length
    assets = network.assets
    of_assets = progress if assets is network else progress.quiet()
    _note_own_values(assets, of_assets)
    costs = _renewal_costs(assets, unit_costs_of(settings), of_assets) * surroundings.cost_factor
    if assets is not network:
        pass_on(of_assets.notes, progress)
    shut_offs = length / 1000 * rates.shut_off_share  # a year, at a rate of 1
    seconds_out = shut_offs * rates.repair_h[: len(length)] * 3600
    cost_of_flow = seconds_out * settings.water_value
    flow_lost = flow.weighted[: len(length)]
    flow_beyond = _without_second_feed(graph, weighted_demand)
    minutes_if_always_out = customers_off * YEAR_HOURS * 60
    when_new = unavailability_when_new(network, settings)
    by_breaks = partial(by_feature, network, "pipes", "sum")
    summed = partial(by_length, network)
    of_own_links = partial(by_feature, assets, "pipes")
    supplied = supplied_pipes(network, graph.supplied)

    own_km = assets.links.length / 1000
    repair_cost = filled(assets.links.break_cost, settings.repair_cost) + surroundings.break_cost

    def where_supplied(values: Floats) -> Floats:
        return np.where(supplied, values, np.nan)

    return Pipes(
        id=assets.ids["pipes"],
        length=of_own_links("sum", assets.links.length),
        cost=of_own_links("sum", costs),
        rate=pipe_rates(network, np.nan_to_num(rates.break_rate, posinf=1e6)),
        growth=1 + filled(of_own_links("max", assets.links.ageing), settings.ageing) / 100,
        water=summed(cost_of_flow * flow_lost),
        unweighted_water=summed(cost_of_flow * flow.lost[: len(length)]),
        repairs=of_own_links("sum", own_km * repair_cost),
        damage=of_own_links("sum", own_km * surroundings.break_cost),
        leakage=of_own_links("sum", np.nan_to_num(assets.links.leakage) * settings.leak_value),
        risk=where_supplied(by_breaks(yearly_volume(rates.unavailability, flow))),
        risk_new=where_supplied(summed(yearly_volume(when_new, flow))),
        minutes=where_supplied(by_breaks(rates.unavailability * minutes_if_always_out)),
        minutes_new=where_supplied(summed(when_new * minutes_if_always_out)),
        beyond=summed(cost_of_flow * np.minimum(flow_lost, flow_beyond)),
    )


def renewal_benefit(pipes: Pipes, settings: RenewalSettings) -> Floats:
    """Return the benefit of renewing each pipe in each year, with shape (pipes, years).

    It is the present value of the undelivered water and the repairs that the renewal avoids.
    """
    old, new = streams(pipes, settings)
    rate_avoided = pipes.rate[:, None] * old - settings.new_rate * new
    return np.nan_to_num(pipes.break_costs[:, None] * rate_avoided)


def leakage_saved(pipes: Pipes, settings: RenewalSettings) -> Floats:
    """Return the present value of the leakage that a renewal in each year saves, with shape (pipes, years)."""
    from_then_on = discounts(settings, settings.years_of_benefit)[::-1].cumsum()[::-1]
    return np.outer(np.nan_to_num(pipes.leakage), from_then_on[: settings.years])


def benefit_with_leakage(pipes: Pipes, settings: RenewalSettings) -> Floats:
    """Return all that a renewal in each year saves, with shape (pipes, years). This is what a plan maximises."""
    return renewal_benefit(pipes, settings) + leakage_saved(pipes, settings)


def duplicate_benefit(pipes: Pipes, settings: RenewalSettings) -> Floats:
    """Return the benefit of laying a second main beside each pipe now.

    The second main ends the cut-offs. But the old pipe still needs its repairs, and the new one adds its own.
    """
    old, new = streams(pipes, settings)
    water_saved = pipes.beyond * pipes.rate * old[:, 0]
    repairs_added = pipes.repairs * settings.new_rate * new[0]
    return water_saved - repairs_added
