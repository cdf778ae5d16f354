"""A remedy as a value: what is built, where, and at what price."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from ...network.model import Network


class Spot(NamedTuple):
    """A place on today's network."""

    link: int
    fraction: float  # of the way along it

    @classmethod
    def at_node(cls, network: Network, node: int) -> Spot:
        """Return the place of a node, on a main if one ends there."""
        links = network.links
        at_node = np.flatnonzero((links.start == node) | (links.end == node))
        link = int(at_node[(links.is_main & network.present)[at_node].argmax()])
        return cls(link, float(links.start[link] != node))

    def node(self, network: Network) -> int:
        """Return the nearer end of its link."""
        return int((network.links.start if self.fraction < 0.5 else network.links.end)[self.link])


class Main(NamedTuple):
    """A new main. If the network has isolation valves, it has one at each end."""

    start: Spot
    end: Spot | None  # None if it leads to a new tank
    length: float
    diameter: float  # m
    is_closed: bool = False


class Tank(NamedTuple):
    """A new tank. Its levels are NaN without a hydraulic model."""

    volume: float  # m³
    floor: float = np.nan  # the elevation
    depth: float = np.nan
    level: float = np.nan  # at the start


class Enlargement(NamedTuple):
    """More storage at a tank."""

    tank: int  # a node
    factor: float
    volume: float  # the m³ that are added


@dataclass(frozen=True, eq=False)
class Remedy:
    """One piece of work. It has those of the parts below that its kind needs."""

    kind: str  # one of REMEDIES
    price: float
    about: str  # what it is, and why it may help
    line: shapely.Geometry | None  # on the map. That of a new main is its route
    main: Main | None = None
    tank: Tank | None = None  # at the end of the main
    enlargement: Enlargement | None = None
    valves: tuple[Spot, ...] = ()  # new ones on today's pipes
    factors: Mapping[int, float] = field(default_factory=dict)  # by link: the factor on how often it is out
    name: str = ""  # the user's id, or else one of ours
    is_own: bool = False  # the user has proposed it
