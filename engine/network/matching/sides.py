"""The two sides of a match: the model's pipes and the register's pipes, as lines in metres."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, Texts, share, sums
from ..geometry import link_lines
from ..ground import Ground
from ..model import PIPE, Network

_STRAIGHTENED = 1.1
_OTHER_SIZE = 0.3  # the logarithm of the ratio from which two diameters plainly differ


@dataclass(frozen=True)
class Side:
    """The lines of one side. Each array is over the lines."""

    geometry: Shapes
    row: Indices  # its pipe feature
    id: Texts  # of that feature, in lower case; "" if the layer gives none
    length: Floats  # as the data state it, which may differ from the drawing
    diameter: Floats
    is_main: Mask
    nodes: Indices  # (lines, 2)

    @cached_property
    def is_straightened(self) -> Mask:
        """A mask of the lines that are drawn much shorter than their stated length, unlike most of the others."""
        stretch = share(self.length, np.nan_to_num(shapely.length(self.geometry)), 1)
        return stretch > _STRAIGHTENED * np.median(stretch)


def _side(network: Network, links: Indices, geometry: Shapes, length: Floats, nodes: Indices) -> Side:
    own = network.links.take(links)
    ids = [
        "" if name == f"pipe_{row + 1}" else name.casefold() for row, name in enumerate(network.ids["pipes"].tolist())
    ]
    return Side(geometry, own.row, np.array(ids, object)[own.row], length, own.diameter, own.is_main, nodes)


def register_side(register: Network, ground: Ground) -> Side:
    """Return a line for each link, so that the lines meet only at their ends."""
    links = register.links
    pipes = np.flatnonzero(links.kind == PIPE)
    nodes = np.column_stack([links.start, links.end])[pipes]
    return _side(register, pipes, ground.stretched(link_lines(register, pipes)), links.length[pipes], nodes)


def model_side(model: Network, ground: Ground) -> Side:
    """Return a line for each pipe as it is drawn, so that the match does not depend on where its valves cut it."""
    links = model.links
    pipes = np.flatnonzero((links.kind == PIPE) & (links.part >= 0))
    parts, first, part_of = np.unique(links.part[pipes], return_index=True, return_inverse=True)
    last = len(pipes) - 1 - np.unique(part_of[::-1], return_index=True)[1]
    nodes = np.column_stack([links.start[pipes[first]], links.end[pipes[last]]])
    return _side(model, pipes[first], ground.stretched(model.lines[parts]), sums(part_of, links.length[pipes]), nodes)


def size_difference(one: Floats, other: Floats | float) -> Floats:
    """Return how much two diameters differ, from 0 to 1. It is 0 if either is not known."""
    return np.nan_to_num(np.abs(np.log(one / other)) / _OTHER_SIZE).clip(0, 1)
