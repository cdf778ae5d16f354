"""What today's outages do, in the form in which the remedies are proposed and estimated."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Indices, Mask, groups, pair_keys, pieces, sums
from ...measures.study import Study
from ...network.attributes.optional import texts_in
from ...network.attributes.schemas import PRESSURE_ZONE
from ...network.demand import nearest
from ...network.model import JUNCTION, PIPE, TIE, Network
from ...outages.all_outages import Outages
from ...outages.customers import Customers
from ...outages.impacts import OFF

MINUTES, VOLUME = range(2)  # the rows of a harm: customer minutes, and m³


class Harm(NamedTuple):
    """What one failure of each component does. It is 0 for one that was not followed."""

    a_break: Floats  # (2, components)
    simulated: sparse.csr_matrix  # (components, nodes): the customer minutes beyond what the graph cuts off


def customers_of(outages: Outages) -> Customers:
    if outages.customers is None:
        raise ValueError("These outages were followed without their customers.")
    return outages.customers


def harm_of(outages: Outages) -> Harm:
    customers = customers_of(outages)
    table = outages.table
    by_case = outages.of_customers(OFF, customers) / 60, outages.volume
    case, node, impact = table.simulated
    minutes = impact[OFF].clip(0) * customers.at_node[node] / 60
    shape = len(table.cases.unit) + 1, len(customers.at_node)  # the last row is for the components without a case
    simulated = sparse.csr_matrix((minutes, (case, node)), shape)
    simulated.eliminate_zeros()
    return Harm(np.nan_to_num([outages.a_break(own) for own in by_case]), simulated[table.cases.of_component])


def _named_zones(network: Network) -> Indices:
    """Return a number for each node's zone, as the pipes' layer names it. A node without one takes the nearest."""
    links = network.links
    (names,) = texts_in(network.frames["pipes"], PRESSURE_ZONE).values()
    of_rows = np.array([name.casefold() for name in names], object)
    pipes = links.take(network.present & (links.kind == PIPE) & (links.row >= 0))
    named = pipes.take(of_rows[pipes.row] != "")
    of_nodes = np.zeros(len(network.nodes), int)
    if len(named):
        of_nodes[named.start] = of_nodes[named.end] = 1 + np.unique(of_rows[named.row], return_inverse=True)[1]
        return of_nodes[nearest(network, of_nodes > 0).clip(0)]
    return of_nodes


class Today:
    """Today's network and its outages. The estimates assume that every valve closes, so `outages` has them so."""

    def __init__(self, study: Study, in_full: Outages) -> None:
        self.study = study
        self.network: Network = study.network
        self.settings = study.settings
        self.graph = study.graph
        self.in_full = in_full
        self.outages = in_full.with_valves_closing or in_full
        self.baseline = in_full.baseline
        self.customers = customers_of(self.outages)
        self.customer_count = float(self.customers.at_node.sum())
        self.frequency = in_full.frequency
        self.harm = harm_of(self.outages)
        # (2, components): what stuck valves add to one break
        self.of_stuck_valves: Floats = harm_of(in_full).a_break - self.harm.a_break

    @cached_property
    def members(self) -> dict[int, Indices]:
        """The components that can fail, by unit."""
        return groups(np.where(self.frequency > 0, self.graph.components.unit, -1))

    @cached_property
    def minutes(self) -> Floats:
        """Each component's customer minutes a year."""
        return self.frequency * self.harm.a_break[MINUTES]

    @cached_property
    def minutes_of_units(self) -> Floats:
        return self.graph.components.of_units(self.minutes)

    @cached_property
    def simulated_by_unit(self) -> sparse.csr_matrix:
        """The customer minutes a year beyond what the graph cuts off, with shape (units, nodes)."""
        components = self.graph.components
        failing = np.flatnonzero(self.frequency > 0)
        shape = components.count, len(self.frequency)
        by_unit = sparse.csr_matrix((self.frequency[failing], (components.unit[failing], failing)), shape)
        return by_unit @ self.harm.simulated

    @cached_property
    def runs_dry(self) -> sparse.csc_matrix:
        """A matrix of shape (units, nodes). It is true where a node loses its water although it is not cut off.

        A node without customers is taken to fare as the nearest node with customers does.
        """
        stand_in = nearest(self.network, self.customers.at_node > 0)
        return (self.simulated_by_unit.tocsc()[:, stand_in.clip(0)] > 0).tocsc()

    def units_that_harm(self, node: int) -> Mask:
        """Return a mask of the units whose outage takes the water from a node."""
        units = np.arange(self.graph.components.count)
        is_cut_off = self.outages.table.cut_off.cuts(units, np.full(len(units), node))
        return (is_cut_off | self.runs_dry[:, node].toarray().ravel()) & (self.minutes_of_units > 0)

    @cached_property
    def zone(self) -> Indices:
        """Each node's pressure zone.

        Pumps, closed links and all control valves but throttles part the zones. So do the names in the pipes' layer.
        """
        network = self.network
        links = network.links
        joins = network.present & ~network.one_way & (np.isin(links.kind, (PIPE, TIE)) | (links.valve_type == "TCV"))
        by_links = pieces(len(network.nodes), links.start[joins], links.end[joins])
        return np.unique(pair_keys(by_links, _named_zones(network), len(network.links) + 1), return_inverse=True)[1]

    @cached_property
    def widest_main(self) -> Floats:
        """The diameter of the widest main at each node. It is NaN where none is known."""
        links = self.network.links.take(self.network.links.is_main & self.network.present)
        widest = np.full(len(self.network.nodes), np.nan)
        for end in (links.start, links.end):
            np.fmax.at(widest, end, links.diameter)
        return widest

    @cached_property
    def on_a_main(self) -> Mask:
        """A mask of the junctions that lie on a main, and have water."""
        network = self.network
        mains = network.links.take(network.links.is_main & network.present)
        is_an_end = sums(np.append(mains.start, mains.end), np.ones(2 * len(mains)), len(network.nodes)) > 0
        return is_an_end & (network.nodes.kind == JUNCTION) & self.outages.table.cut_off.supplied
