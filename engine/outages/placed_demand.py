"""Where the demand lies: with the customers, along the pipes, or at the junctions.

A model draws all its water at junctions. But a shut-off loses the demand of the customers inside it, even if it holds
no junction. So each junction's demand is shared among the customer points that are nearest to it along the pipes.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices, filled, share, sums, with_blank
from ..network.cutting import Cut, cut_at
from ..network.demand import along_the_pipes, distances_to
from ..network.model import CustomerPoints, Network
from ..progress import Progress
from ..structure.components import Components
from ..structure.isolation import Isolation
from .customers import Customers, are_counted, customers_of_junctions, customers_on_points


@dataclass(frozen=True)
class PlacedDemand:
    """The mean demand in m³/s, where it lies. The arrays are over the nodes."""

    network: Network
    of_junctions: Floats  # as the data give it, or as it is assumed
    at_junctions: Floats  # the part that lies at the nodes themselves
    points: CustomerPoints | None  # the rest. The `count` of a point is its demand, and each has a `weight`

    @property
    def is_moved(self) -> bool:
        return self.points is not None or self.at_junctions is not self.of_junctions

    @cached_property
    def at_nodes(self) -> Floats:
        """The demand that each node serves: its own, and that of its points."""
        points = self.points
        return self.at_junctions + (0 if points is None else sums(points.node, points.count, len(self.at_junctions)))

    def weighted(self) -> PlacedDemand:
        """Return the demand multiplied by the weights of its customers and junctions."""
        points = self.points and self.points.changed(count=self.points.count * self.points.weight)
        at_junctions = self.at_junctions * filled(self.network.nodes.weight, 1.0)
        return PlacedDemand(self.network, self.of_junctions, at_junctions, points)

    def as_customers(
        self, components: Components, cut_off: Isolation, restored: sparse.csr_matrix | None = None
    ) -> Customers:
        """Return the demand in the form of customers, so that it can be counted as they are."""
        return customers_on_points(self.points, components, cut_off, restored, self.at_junctions)

    def cut_off_by(self, components: Components, cut_off: Isolation) -> Floats:
        """Return the demand that each unit cuts off."""
        return self.as_customers(components, cut_off).cut_off_by(cut_off)

    def with_nodes_on_pipes(self) -> tuple[Cut, Floats]:
        """Return the network with a node in the middle of each pipe that has demand, and the demand of every node.

        A search of the graph then needs no customer points.
        """
        points = self.points or CustomerPoints.of(0)
        links, link_of_point = np.unique(points.link, return_inverse=True)
        cut = cut_at(self.network, links, np.full(len(links), 0.5))
        return cut, np.append(self.at_junctions, sums(link_of_point, points.count, len(links)))

    @cached_property
    def from_junctions(self) -> sparse.csr_matrix:
        """The matrix that turns the volumes that the junctions lose into those that are lost where the demand lies.

        A node loses the same share of the demand that it serves as the nearest demand junction does.
        """
        _, junction = distances_to(self.network, self.of_junctions > 0, self.network.present)
        nodes = np.flatnonzero((junction >= 0) & (self.at_nodes > 0))
        parts = self.at_nodes[nodes] / self.of_junctions[junction[nodes]]
        return sparse.csr_matrix((parts, (junction[nodes], nodes)), (len(junction), len(junction)))


def _nearest_junctions(network: Network, points: CustomerPoints, demand: Floats) -> Indices:
    """Return the demand junction that is nearest to each point along the pipes, or -1 if none is connected to it."""
    metres, junction = distances_to(network, demand > 0, network.present)
    links = network.links.take(points.link)
    by_start = metres[links.start] + points.along * links.length
    by_end = metres[links.end] + (1 - points.along) * links.length
    return junction[np.where(by_end < by_start, links.end, links.start)].clip(-1)


def placed_demand(network: Network, demand: Floats) -> PlacedDemand:
    """Return where the demand lies. `demand` is the junctions' mean demand, or a nominal one.

    If the data give only a total or no demand at all, every customer has the same share. Without customers, such a
    demand lies along the pipes.
    """
    is_spread = network.demand_is_spread or not (network.demands.base > 0).any()
    points = network.customers
    own_weight = network.nodes.weight
    nothing = np.zeros(len(demand))
    if points is None and not is_spread:
        return PlacedDemand(network, demand, demand, None)
    if points is None and are_counted(network):
        customers = customers_of_junctions(network, demand, Progress().quiet())
        return PlacedDemand(network, demand, demand.sum() * share(customers, customers.sum(), 0), None)
    if points is None or (is_spread and not points.count.any()):
        points = along_the_pipes(network)
    weight = filled(points.weight, own_weight[points.node])
    if is_spread:
        flow = demand.sum() * share(points.count, points.count.sum(), 0)
        return PlacedDemand(network, demand, nothing, points.changed(count=flow, weight=filled(weight, 1.0)))
    junction = _nearest_junctions(network, points, demand)
    sharing = sums(junction.clip(0), points.count * (junction >= 0), len(demand))
    flow = points.count * with_blank(share(demand, sharing, 0), 0)[junction]
    weight = filled(filled(weight, with_blank(own_weight, np.nan)[junction]), 1.0)
    return PlacedDemand(network, demand, np.where(sharing > 0, 0, demand), points.changed(count=flow, weight=weight))
