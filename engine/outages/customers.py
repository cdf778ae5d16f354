"""Count the customers at each junction, and find those who are on a pipe that is shut off."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices, Mask, filled, sums
from ..catalogue.messages.assumptions import CUSTOMERS_FROM_DEMAND, PEOPLE_AS_CUSTOMERS, SOME_CUSTOMERS_FROM_DEMAND
from ..catalogue.messages.hydraulics import CUSTOMERS_UNREACHED
from ..network.model import CustomerPoints, Network, Use
from ..network.units import DAY, LITRE
from ..progress import Progress
from ..structure.components import Components
from ..structure.isolation import Isolation

ASSUMED_LITRES_A_DAY = 500  # a household of three at 170 litres each


@dataclass(frozen=True)
class Customers:
    """The customers at each node, and the exceptions for each outage.

    A customer normally has water when its node does. The exception is a customer point whose own pipe is shut off while
    the node is not, or the other way round.
    """

    at_node: Floats  # over the nodes
    exceptions: sparse.csr_matrix  # (units, nodes): those whose supply differs from the node's in the outage
    # The same shape: those who are off although their node is not. It is negative for those who keep their water.
    extra_off: sparse.csr_matrix
    points: CustomerPoints | None = None  # those that the exceptions come from

    @property
    def extra_off_in_all(self) -> Floats:
        """The customers that each unit shuts off in addition to those of the nodes that it cuts off."""
        return np.asarray(self.extra_off.sum(axis=1)).ravel()

    def cut_off_by(self, cut_off: Isolation) -> Floats:
        """Return the customers that each unit cuts off."""
        return (cut_off.total(self.at_node) + self.extra_off_in_all).clip(0)

    def sharing(self, units: Indices, nodes: Indices) -> Floats:
        """Return, for each pair of a unit and a node, the customers who have the same supply as the node."""
        exceptions = np.asarray(self.exceptions[units, nodes]).ravel() if len(units) else 0
        return (self.at_node[nodes] - exceptions).clip(0)


def are_counted(network: Network) -> bool:
    """Return whether the data give the customers, so that none need to be assumed."""
    return network.customers is not None or len(named_as_served(network)) > 0


def use_of_counts(network: Network) -> Use:
    """Return the `Use` of the field that the customers are counted from."""
    return Use.POPULATION if network.customers is None else Use.CUSTOMERS


def named_as_served(network: Network) -> Indices:
    """Return the nodes at which the data place customers."""
    if network.customers is not None:
        return np.unique(network.customers.node)
    return np.flatnonzero(filled(network.nodes.customers, network.nodes.population) > 0)


def customers_of_junctions(network: Network, demand: Floats, progress: Progress) -> Floats:
    """Return the number of customers at each node, for a network without customer points."""
    nodes = network.nodes
    if not are_counted(network):
        progress.tell(CUSTOMERS_FROM_DEMAND(litres=ASSUMED_LITRES_A_DAY))
        return demand * DAY / (ASSUMED_LITRES_A_DAY * LITRE)
    given = filled(nodes.customers, nodes.population)
    known = ~np.isnan(given)
    by_people = int((np.isnan(nodes.customers) & (nodes.population > 0)).sum())
    if by_people:
        progress.tell(PEOPLE_AS_CUSTOMERS(by_people))
    lacking = ~known & (demand > 0)
    known_demand = demand[known].sum()
    per_flow = given[known].sum() / known_demand if known_demand else DAY / (ASSUMED_LITRES_A_DAY * LITRE)
    if lacking.any():
        part = demand[lacking].sum() / demand.sum()
        features = network.rows_of_nodes(lacking)
        litres = DAY / per_flow / LITRE
        progress.tell(SOME_CUSTOMERS_FROM_DEMAND(lacking.sum(), share=part, features=features, litres=litres))
    return filled(given, demand * per_flow)


def beside_a_shut_off(points: CustomerPoints, components: Components) -> tuple[Mask, Indices]:
    """Return whether each customer point is on a pipe with valves at both ends, and the node at the other end.

    Such a pipe keeps its water while the segment at one of its ends is shut off.
    """
    links = components.network.links
    is_valved = components.valved[points.link, 0] & components.valved[points.link, 1]
    return is_valved, links.start[points.link] + links.end[points.link] - points.node


def customers_on_points(
    points: CustomerPoints | None,
    components: Components,
    cut_off: Isolation,
    restored: sparse.csr_matrix | None = None,
    at_junctions: Floats | float = 0,
) -> Customers:
    """Return the customers on these points, together with any `at_junctions`. Those without a source are left out.

    `restored` has the shape (units, nodes). It is not 0 where backfeed restores a node that the unit cuts off.
    """
    located = CustomerPoints.of(0) if points is None else points
    node = located.node
    count = located.count * cut_off.supplied[node]

    def by_unit(unit: Indices, which: Mask) -> sparse.csr_matrix:
        return sparse.csr_matrix((count[which], (unit[which], node[which])), (components.count, components.node_count))

    # In the outage of its own pipe, a point is off even if its node has water, or gets it back through backfeed.
    own_unit = components.link_unit[located.link]
    is_shut_in = ~cut_off.cuts(own_unit, node)
    stays_off = is_shut_in.copy()
    if restored is not None and len(located):
        stays_off |= np.asarray(restored[own_unit, node]).ravel() != 0

    # In the outage of its node's segment, a point on a pipe between two valves gets water from the other end.
    unit_of_node = components.first_segment + components.node_segment[node]
    is_spared, other_end = beside_a_shut_off(located, components)
    is_spared[is_spared] = ~cut_off.cuts(unit_of_node[is_spared], other_end[is_spared])
    spared = by_unit(unit_of_node, is_spared)
    return Customers(
        at_node=sums(node, count, components.node_count) + at_junctions * cut_off.supplied,
        exceptions=by_unit(own_unit, stays_off) + spared,
        extra_off=by_unit(own_unit, is_shut_in) - spared,
        points=points,
    )


def assumed_customers(demand: CustomerPoints) -> CustomerPoints:
    """Return the customers that are assumed along the pipes, for points whose `count` is a demand in m³/s."""
    return demand.changed(count=demand.count * DAY / (ASSUMED_LITRES_A_DAY * LITRE))


def count_customers(
    components: Components,
    cut_off: Isolation,
    demand: Floats,
    progress: Progress,
    demand_on_pipes: CustomerPoints | None = None,
    restored: sparse.csr_matrix | None = None,
) -> Customers:
    """Count the customers, leaving out those that no source reaches. `demand` is over the nodes.

    If the data give no customers, they are assumed where the demand lies. That is `demand_on_pipes`, if it is given.
    """
    network = components.network
    network.need(use_of_counts(network))
    points = network.customers
    at_junctions = customers_of_junctions(network, demand, progress) if points is None else np.zeros(len(demand))
    if points is None and demand_on_pipes is not None:
        points, at_junctions = assumed_customers(demand_on_pipes), np.zeros(len(demand))
    customers = customers_on_points(points, components, cut_off, restored, at_junctions)
    everyone = at_junctions.sum() + (0 if points is None else points.count.sum())
    unreached = everyone - customers.at_node.sum()
    if unreached >= 0.5:
        progress.tell(CUSTOMERS_UNREACHED(max(unreached, 1), share=unreached / everyone, total=everyone))
    return customers
