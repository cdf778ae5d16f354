"""What fails as a unit: a link, a source, or with isolation valves a whole shut-off segment.

Units are numbered: first the links, then the nodes, then the segments. A pipe break shuts its
segment. A pump or a control valve that fails stops only itself.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..arrays import Array, groups, pieces
from ..network.model import PIPE, TIE, Network


class Components:
    """With `every_segment`, the segments are the only units, and one without a pipe is a unit too."""

    def __init__(self, network: Network, every_segment: bool = False) -> None:
        self.network, self.every_segment = network, every_segment
        links = network.links
        self.link_count, self.node_count = len(links), len(network.nodes)
        self.first_segment = self.link_count + self.node_count
        self.valved = np.zeros((len(links), 2), bool)
        self.link_unit = np.where(network.present & (links.kind != TIE), np.arange(len(links)), -1)
        self.link_segment, self.node_segment = np.full(len(links), -1), np.full(self.node_count, -1)
        if network.valves is not None:
            link, node = network.valves.link, network.valves.node
            self.valved[link, (links.start[link] != node).astype(int)] = True
            self._find_segments()
            pipes = ((links.kind == PIPE) | every_segment) & network.present
            self.link_unit[pipes] = self.first_segment + self.link_segment[pipes]
        self.segment_count = int(max(self.link_segment.max(), self.node_segment.max())) + 1
        self.count = self.first_segment + self.segment_count

    def _find_segments(self) -> None:
        links, present = self.network.links, self.network.present
        link, side = np.nonzero(~self.valved & present[:, None])
        node = np.where(side, links.end[link], links.start[link])
        label = pieces(self.first_segment, link, self.link_count + node)
        counted = np.concatenate([present, np.ones(self.node_count, bool)])
        label[counted] = np.unique(label[counted], return_inverse=True)[1]
        self.link_segment, self.node_segment = np.where(present, label[: self.link_count], -1), label[self.link_count :]

    @cached_property
    def unit(self) -> Array:
        """The unit that each component's failure takes out (links, then nodes); -1 if it never fails."""
        return np.concatenate([self.link_unit, self.link_count + np.arange(self.node_count)])

    def failure(self, component_failure: Array) -> Array:
        """Each unit's probability of being out, from those of the components."""
        use = self.unit >= 0
        with np.errstate(divide="ignore"):
            return -np.expm1(np.bincount(self.unit[use], np.log1p(-component_failure[use]), self.count))

    def by_component(self, derivative: Array, component_failure: Array) -> Array:
        """From derivatives by the units' availabilities to those by the components' own."""
        use = self.unit >= 0
        log_up = np.log(np.maximum(1 - component_failure, 1e-150))
        others = np.exp(np.bincount(self.unit[use], log_up[use], self.count)[self.unit] - np.where(use, log_up, 0))
        return np.where(use, derivative[self.unit] * others, np.nan)

    @cached_property
    def _members(self) -> tuple[dict[int, Array], dict[int, Array], dict[int, Array]]:
        links = self.network.links
        at_node = {node: ends % len(links) for node, ends in groups(np.concatenate([links.start, links.end])).items()}
        return groups(self.link_segment), groups(self.node_segment), at_node

    def closes(self, unit: int) -> Array:
        """The links that carry no water while the unit is out."""
        if unit < self.link_count:
            return np.array([unit])
        links, _, at_node = self._members
        none = np.zeros(0, int)
        nodes = self.drains(unit) if unit >= self.first_segment else [unit - self.link_count]
        return np.unique(
            np.concatenate([links.get(unit - self.first_segment, none), *(at_node.get(node, none) for node in nodes)])
        )

    def drains(self, unit: int) -> Array:
        """The nodes inside the unit."""
        return (
            self._members[1].get(unit - self.first_segment, np.zeros(0, int))
            if unit >= self.first_segment
            else np.zeros(0, int)
        )

    def name(self, unit: int) -> str:
        if unit < self.link_count:
            return self.network.feature_id(unit)
        return (
            str(self.network.nodes.id[unit - self.link_count])
            if unit < self.first_segment
            else f"segment {unit - self.first_segment + 1}"
        )
