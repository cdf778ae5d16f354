"""The candidates for a plan: the priced pipes, which of them may be renewed, and which touch each other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Mask, filled, share
from ...catalogue.messages.declaring import Message
from ...catalogue.messages.hydraulics import NOBODY_IS_SUPPLIED
from ...catalogue.messages.planning.plans import (
    NO_CUSTOMER_MINUTES,
    NO_SUCH_PIPES,
    NO_UNIT_COSTS,
    ONLY_REPAIRS_COUNT,
    RENEWED_AND_EXCLUDED,
    RENEWED_BUT_RETIRED,
    TOO_NARROW_FOR_MAINS,
    WEIGHTS_WITHOUT_DEMAND,
)
from ...catalogue.settings.hydraulics import Consequence
from ...catalogue.settings.planning import RenewalSettings
from ...catalogue.settings.values import id_list
from ...errors import InputError
from ...hydraulics.solving import Hydraulics
from ...measures.risk.volume import FlowLost, flow_lost_over_time, steady_flow_lost
from ...network.attributes.cells import as_numbers
from ...network.attributes.names import find_field
from ...network.demand import demand_or_nominal
from ...network.model import PIPE, Network, Use
from ...network.rates import FailureData
from ...outages.all_outages import Outages, follow_outages
from ...outages.customers import use_of_counts
from ...outages.impacts import OFF
from ...outages.placed_demand import PlacedDemand, placed_demand
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from .joints import Joints, joints_of, ranks
from .pricing import Pipes, price, unit_costs_of
from .surroundings import Layers, Surroundings, surroundings_of

_NARROWEST_MAIN_MM = 25


@dataclass(frozen=True)
class Candidates:
    pipes: Pipes
    must: Mask  # over the pipe features
    free: Mask  # the same. One that is in neither is excluded, or has nothing to renew
    rank: Indices  # the same: its place in an order that settles ties
    joints: Joints
    surroundings: Surroundings
    flow: FlowLost
    customer_count: float  # NaN where the minutes are not known
    left_out: Mask  # over the pipe features: the services, hydrant leads and drains that are not planned

    def tell_of_left_out(self, message: Message, network: Network, progress: Progress) -> None:
        layer = "pipes" if network.register is None else "register"
        if len(rows := np.flatnonzero(self.left_out)):
            progress.tell(message(len(rows), features={layer: rows}, km=self.pipes.length[rows].sum() / 1000))

    def a_customer(self, minutes: Floats) -> float:
        """Return the minutes for the average customer, from the customer minutes of each pipe feature."""
        return float(share(float(np.nansum(minutes)), self.customer_count))

    def most_removed(self, by_renewal: Floats, money: Floats) -> Floats:
        """Return the most harm that renewal can remove with each sum of money. `by_renewal` is over the pipe features.

        A part of a pipe counts with its part of the saving, which is optimistic for renewal.
        """
        cost = self.pipes.cost
        removed = np.nan_to_num(by_renewal) * ~self.left_out
        worth = np.flatnonzero((self.free | self.must) & (removed > 0))
        order = worth[np.argsort(cost[worth] / removed[worth], kind="stable")]
        return np.interp(money, np.append(0, cost[order].cumsum()), np.append(0, removed[order].cumsum()))


def recorded(network: Network, name: str) -> Floats:
    """Return each pipe feature's value in a field that an earlier analysis may have written, or NaN."""
    frame = network.frames["pipes"]
    field = find_field(frame, name)
    return as_numbers(frame[field]) if field else np.full(len(frame), np.nan)


def _flagged(network: Network, word: str, text: str, parameter: str) -> Mask:
    names = id_list(text)
    ids = network.ids["pipes"].astype(str)
    strangers = sorted(set(names) - set(ids))
    if strangers:
        raise InputError(NO_SUCH_PIPES(len(strangers), parameter=parameter, ids=strangers))
    is_pipe = network.links.kind == PIPE
    in_network = np.isin(np.arange(len(ids)), network.links.row[is_pipe])
    is_forerunner = ~in_network & np.isin(ids, ids[in_network])  # a main may have its forerunner's id
    flagged = np.isin(ids, names) & ~is_forerunner
    flagged[network.links.row[is_pipe & (network.links.renew == word)]] = True
    return flagged


def _not_mains(network: Network, must: Mask, progress: Progress) -> Mask:
    """Return a mask of the pipe features that are services, hydrant leads or drains, and need not be renewed."""
    links = network.links
    is_pipe = (links.kind == PIPE) & network.present
    is_optional = is_pipe & ~np.isin(links.row, np.flatnonzero(must))
    is_narrow = is_optional & links.is_main & (links.diameter * 1000 < _NARROWEST_MAIN_MM - 1e-6)
    if is_narrow.any():
        part = share(links.length[is_narrow].sum(), links.length[links.is_main].sum())
        ids = network.ids["pipes"][np.unique(links.row[is_narrow])]
        progress.tell(TOO_NARROW_FOR_MAINS(len(ids), share=part, size=_NARROWEST_MAIN_MM, ids=ids))
    return np.isin(np.arange(len(must)), links.row[is_narrow | (is_optional & ~links.is_main)])


def _check_flags(pipes: Pipes, must: Mask, never: Mask) -> None:
    for rows, text in ((must & never, RENEWED_AND_EXCLUDED), (must & np.isnan(pipes.cost), RENEWED_BUT_RETIRED)):
        if rows.any():
            raise InputError(text(rows.sum(), ids=pipes.id[rows]))


def can_count_customers(network: Network, progress: Progress) -> bool:
    """Return whether the customers can be counted, and tell the user if they cannot.

    A plan does not depend on the minutes without water, so a bad count of customers loses only those.
    """
    fault = network.faults.get(use_of_counts(network))
    if fault:
        progress.tell(NO_CUSTOMER_MINUTES(reason=fault))
    return not fault


def _customers_off(graph: SupplyGraph, outages: Outages | None) -> tuple[Floats, float]:
    """Return the customers without water in each component's outage, and the total number of customers.

    The first is a mean over the repair.
    """
    if outages is None or outages.customers is None:
        return np.full(len(graph.components.unit), np.nan), np.nan
    seconds = outages.of_customers(OFF, outages.customers)
    mean_off = share(seconds, outages.table.cases.repair.astype(float), 0)
    return outages.a_break(mean_off), float(outages.customers.at_node.sum())


def _warn_of_idle_weights(network: Network, demand: PlacedDemand, progress: Progress) -> None:
    is_idle = (filled(network.nodes.weight, 1.0) != 1) & (demand.of_junctions == 0) & (demand.at_nodes == 0)
    if is_idle.any():
        features = network.rows_of_nodes(is_idle)
        progress.tell(WEIGHTS_WITHOUT_DEMAND(is_idle.sum(), features=features, ids=network.nodes.id[is_idle]))


def check_prices(network: Network, settings: RenewalSettings) -> None:
    """Raise an InputError if the pipes cannot be priced. Call this before the outages, which take a long time."""
    network.need(Use.WEIGHT)
    network.assets.need(Use.RENEWAL, Use.DIAMETER)
    if min(unit_costs_of(settings).values(), default=0) <= 0:
        raise InputError(NO_UNIT_COSTS())


def renewal_candidates(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: RenewalSettings,
    progress: Progress,
    layers: Layers = None,
    outages: Outages | None = None,
) -> Candidates:
    """Return the candidates for renewal, with their prices.

    `layers` are the surroundings. Pass `outages` if they have already been simulated.
    """
    network = graph.network
    assets = network.assets
    check_prices(network, settings)
    surroundings = surroundings_of(assets, layers, settings, progress)
    must = _flagged(assets, "must", settings.must_do, "MUST_DO")
    never = _flagged(assets, "never", settings.excluded, "EXCLUDED")
    _ = failures.rates  # missing rates are refused before the closures, which take long
    if outages is None and settings.consequence == Consequence.OVER_TIME:
        outages = follow_outages(
            graph, failures, hydraulics, settings, progress, can_count_customers(network, progress)
        )
    flow = (
        flow_lost_over_time(outages) if outages else steady_flow_lost(graph, failures, hydraulics, settings, progress)
    )
    if not graph.supplied.any():
        progress.tell(NOBODY_IS_SUPPLIED().plus(ONLY_REPAIRS_COUNT()))
    customers_off, customer_count = _customers_off(graph, outages)
    demand = placed_demand(network, demand_or_nominal(network, progress))
    _warn_of_idle_weights(network, demand, progress)
    pipes = price(graph, failures, settings, flow, demand.weighted().at_nodes, customers_off, surroundings, progress)
    _check_flags(pipes, must, never)
    left_out = np.zeros(len(must), bool) if settings.plan_services else _not_mains(assets, must, progress)
    free = ~must & ~never & ~left_out & (pipes.cost > 0)
    rank = ranks(assets)
    return Candidates(pipes, must, free, rank, joints_of(network, rank), surroundings, flow, customer_count, left_out)
