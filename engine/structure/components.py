"""What fails as a unit: a link, a source, or with isolation valves a whole shut-off segment.

Units are numbered: first the links, then the nodes, then the segments, then any unions of segments. A pipe break
shuts its segment. A pump or a control valve that fails stops only itself.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, groups, pieces, sums
from ..network.model import JUNCTION, PIPE, TIE, IsolationValves, Network


class Components:
    """The units of a network, and the components that belong to each.

    With `every_segment`, the segments are the only units, and one without a pipe is a unit too. Each of the `unions` is
    a set of segments that are shut together, because the valves between them are stuck.
    """

    def __init__(self, network: Network, every_segment: bool = False, unions: Sequence[Collection[int]] = ()) -> None:
        self.network = network
        self.every_segment = every_segment
        links = network.links
        self.link_count = len(links)
        self.node_count = len(network.nodes)
        self.first_segment = self.link_count + self.node_count
        self.valved: Mask = np.zeros((len(links), 2), bool)  # over the links: at its start, and at its end
        can_fail = network.present & (links.kind != TIE)
        self.link_unit: Indices = np.where(can_fail, np.arange(len(links)), -1)  # over the links
        self.link_segment: Indices = np.full(len(links), -1)  # over the links
        self.node_segment: Indices = np.full(self.node_count, -1)  # over the nodes
        if network.valves is not None:
            link = network.valves.link
            node = network.valves.node
            self.valved[link, (links.start[link] != node).astype(int)] = True
            self._find_segments()
            pipes = ((links.kind == PIPE) | every_segment) & network.present
            self.link_unit[pipes] = self.first_segment + self.link_segment[pipes]
        self.segment_count = int(max(self.link_segment.max(), self.node_segment.max())) + 1
        self.first_union = self.first_segment + self.segment_count
        self.unions = tuple(tuple(sorted(self.first_segment + segment for segment in union)) for union in unions)
        self.count = self.first_union + len(unions)

    def _find_segments(self) -> None:
        links = self.network.links
        present = self.network.present
        link, side = np.nonzero(~self.valved & present[:, None])
        node = np.where(side, links.end[link], links.start[link])
        label = pieces(self.first_segment, link, self.link_count + node)
        counted = np.concatenate([present, np.ones(self.node_count, bool)])
        label[counted] = np.unique(label[counted], return_inverse=True)[1]
        self.link_segment = np.where(present, label[: self.link_count], -1)
        self.node_segment = label[self.link_count :]

    @cached_property
    def unit(self) -> Indices:
        """The unit that each component's failure takes out (links, then nodes); -1 if it never fails."""
        return np.concatenate([self.link_unit, self.link_count + np.arange(self.node_count)])

    @property
    def to_take_out(self) -> Indices:
        """The units that can fail; or the unions, if there are any."""
        if self.unions:
            return np.arange(self.first_union, self.count)
        of_sources = self.link_count + np.flatnonzero(self.network.nodes.kind != JUNCTION)
        return np.union1d(self.link_unit[self.link_unit >= 0], of_sources)

    def sides(self, valves: IsolationValves) -> Indices:
        """Return the segments on the two sides of each valve, with shape (valves, 2).

        A valve on a link that is absent has its node's segment on both sides.
        """
        of_link = self.link_segment[valves.link]
        of_node = self.node_segment[valves.node]
        return np.column_stack([np.where(of_link >= 0, of_link, of_node), of_node])

    @cached_property
    def is_pipe(self) -> Mask:
        """A mask of the components that are pipes."""
        return np.append(self.network.links.kind == PIPE, np.zeros(self.node_count, bool))

    def failure(self, component_failure: Floats) -> Floats:
        """Each unit's probability of being out, from those of the components."""
        with np.errstate(divide="ignore"):
            return -np.expm1(self.of_units(np.log1p(-component_failure)))

    def own_derivatives(self, derivative: Floats, component_failure: Floats) -> Floats:
        """Turn derivatives by the units' availabilities into derivatives by the components' own."""
        use = self.unit >= 0
        log_up = np.log(np.maximum(1 - component_failure, 1e-150))
        others_up = np.exp(self.of_units(log_up)[self.unit] - np.where(use, log_up, 0))
        return self.of_components(derivative) * others_up

    def of_components(self, by_unit: Floats) -> Floats:
        """Return, for each component, the value of the unit that it takes out, or NaN."""
        return np.where(self.unit >= 0, by_unit[self.unit], np.nan)

    def of_units(self, by_component: Floats) -> Floats:
        """Return, for each unit, the sum over the components that take it out."""
        use = self.unit >= 0
        return sums(self.unit[use], by_component[use], self.count)

    @cached_property
    def _members(self) -> tuple[dict[int, Indices], dict[int, Indices], dict[int, Indices]]:
        """The links of each segment, the nodes of each segment, and the links at each node."""
        links = self.network.links
        at_node = {node: ends % len(links) for node, ends in groups(np.concatenate([links.start, links.end])).items()}
        return groups(self.link_segment), groups(self.node_segment), at_node

    def closes(self, unit: int) -> Indices:
        """The links that carry no water while the unit is out."""
        if unit < self.link_count:
            return np.array([unit])
        if unit >= self.first_union:
            return np.unique(np.concatenate([self.closes(member) for member in self.unions[unit - self.first_union]]))
        links, _, at_node = self._members
        none = np.zeros(0, int)
        nodes = self.drains(unit) if unit >= self.first_segment else [unit - self.link_count]
        return np.unique(
            np.concatenate([links.get(unit - self.first_segment, none), *(at_node.get(node, none) for node in nodes)])
        )

    def drains(self, unit: int) -> Indices:
        """The nodes inside the unit. Only a segment or a union has any."""
        _, nodes, _ = self._members
        if unit >= self.first_union:
            return np.concatenate([self.drains(member) for member in self.unions[unit - self.first_union]])
        return nodes.get(unit - self.first_segment, np.zeros(0, int))

    def name(self, unit: int) -> str:
        if unit < self.first_segment:
            return self.network.component_id(unit)
        if unit >= self.first_union:
            return " with ".join(map(self.name, self.unions[unit - self.first_union]))
        return f"segment {unit - self.first_segment + 1}"


class ShutOff(NamedTuple):
    """All that a simulation needs to know of a unit's outage. Unlike a unit's number, no distant valve changes it."""

    closed: frozenset[int]  # links
    inside: frozenset[int]  # nodes that must stay without water
    dry: frozenset[int]  # nodes that had water, and are cut off


def shut_off_of(components: Components, unit: int, dry: Indices) -> ShutOff:
    """Return the shut-off of a unit, which cuts off the nodes `dry`."""
    is_source = components.link_count <= unit < components.first_segment
    inside = [unit - components.link_count] if is_source else components.drains(unit).tolist()
    return ShutOff(frozenset(components.closes(unit).tolist()), frozenset(inside), frozenset(dry.tolist()))
