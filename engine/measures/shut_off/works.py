"""The shut-off for planned works on several pipes, from the graph alone, and the customers that it puts off."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Indices, Mask, filled
from ...network.demand import demand_or_nominal
from ...network.geometry import middles, points_at, shapes
from ...network.model import PIPE, TANK, CustomerPoints
from ...outages.customers import assumed_customers, customers_of_junctions, use_of_counts
from ...outages.placed_demand import PlacedDemand, placed_demand
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from .extent import Extent, TakenOut, customers_off, extent_of


class Effects(NamedTuple):
    """What a shut-off does to the supply. The masks are over the rows of `Works.customers`."""

    is_off: Mask  # they lose water at once
    is_on_tanks: Mask  # they have water until the tanks run dry
    unfed_tanks: Indices  # the nodes of those tanks


class Works:
    """The shut-offs for works in one network."""

    def __init__(self, graph: SupplyGraph, progress: Progress) -> None:
        self._graph = graph
        self._network = graph.network
        self._progress = progress

    def links_of(self, rows: Indices) -> Indices:
        """Return the links that stand for these pipe features. With a register, the features are the register's."""
        network = self._network
        if (register := network.register) is None:
            links = np.flatnonzero((network.links.kind == PIPE) & np.isin(network.links.row, rows))
        else:
            links = np.unique(register.link[np.isin(register.asset, rows)])
        return links[network.present[links]]

    def extent(self, links: Indices) -> Extent | None:
        """Return the shut-off of all these links at once, or None if there are none."""
        return extent_of(self._graph, TakenOut(links), self._progress.quiet()) if len(links) else None

    @property
    def can_count(self) -> bool:
        return use_of_counts(self._network) not in self._network.faults

    @cached_property
    def _demand(self) -> PlacedDemand:
        return placed_demand(self._network, demand_or_nominal(self._network, self._progress.quiet()))

    @cached_property
    def _points(self) -> CustomerPoints | None:
        """The user's customers, or those that are assumed along the pipes. None if they are at the junctions."""
        if self._network.customers is not None or self._demand.points is None:
            return self._network.customers
        return assumed_customers(self._demand.points)

    @cached_property
    def customers(self) -> pd.DataFrame:
        """A row for each place with customers. `row` is that of their layer, or -1 if they are known by a junction."""
        network = self._network
        points = self._points
        nodes = network.nodes if points is None else network.nodes.take(points.node)
        table = pd.DataFrame({"id": nodes.id, "row": -1, "geometry": points_at(nodes.x, nodes.y)})
        table["weight"] = filled(nodes.weight if points is None else filled(points.weight, nodes.weight), 1.0)
        if points is None:
            return table.assign(customers=customers_of_junctions(network, self._demand.of_junctions, self._progress))
        if network.customers is not None:
            places = middles(shapes(network.frames["customers"], network.crs))[points.row]
            table = table.assign(id=network.ids["customers"][points.row], row=points.row, geometry=places)
        return table.assign(customers=points.count)

    def _on_stored_water(self, links: Indices, extent: Extent) -> Mask:
        """Return a mask of the nodes that a shut-off leaves with water from tanks alone."""
        nodes = self._network.nodes
        if not (nodes.kind == TANK).any():
            return np.zeros(len(nodes), bool)
        system = self._graph.system_from_origins
        is_up = ~np.isin(np.arange(system.units), self._graph.components.link_unit[links])
        is_fed = system.reached(is_up)[system.vertex]
        return system.supplied_nodes() & ~is_fed & ~extent.dry_nodes & ~extent.inside_nodes

    def effects(self, links: Indices, extent: Extent) -> Effects:
        """Return who loses water when these links are shut off."""
        on_stored_water = self._on_stored_water(links, extent)
        if self._points is None:
            is_off = extent.dry_nodes | (extent.inside_nodes & extent.supplied)
            is_on_tanks = on_stored_water
        else:
            inside, downstream, _ = customers_off(self._graph.components, extent, self._points)
            is_off = inside | downstream
            is_on_tanks = on_stored_water[self._points.node]
        has_customers = self.customers["customers"].to_numpy() > 0
        unfed_tanks = np.flatnonzero(on_stored_water & (self._network.nodes.kind == TANK))
        return Effects(is_off & has_customers, is_on_tanks & ~is_off & has_customers, unfed_tanks)
