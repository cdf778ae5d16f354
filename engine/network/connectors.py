"""Connectors: pipes with almost no head loss, which are added where EPANET needs one more link."""

from __future__ import annotations

import dataclasses

import numpy as np

from ..arrays import Indices, Mask
from .model import PIPE, Links, Network, Nodes

CONNECTOR_LENGTH = 0.01
SMOOTH = {"H-W": 150.0, "D-W": 0.001, "C-M": 0.008}


def new_ids(network: Network, count: int) -> list[str]:
    """Return ids for new nodes and links. They start with a line break, so they differ from every id that was read."""
    return [f"\n{len(network.nodes) + number}" for number in range(count)]


def with_connectors(network: Network, links: Indices, at_start: Mask) -> Network:
    """Put a connector in series with each of `links`. The new nodes and links come last, in the same order."""
    old = network.links
    count = len(links)
    outer = np.where(at_start, old.start[links], old.end[links])
    middle = len(network.nodes) + np.arange(count)
    widest = np.zeros(len(network.nodes))
    for ends in (old.start, old.end):
        np.maximum.at(widest, ends[old.kind == PIPE], old.diameter[old.kind == PIPE])
    widest = np.maximum(widest, np.median(old.diameter))
    names = new_ids(network, count)
    nodes = Nodes.of(
        count,
        id=names,
        elevation=network.nodes.elevation[outer],
        x=network.nodes.x[outer],
        y=network.nodes.y[outer],
        quality=network.nodes.quality[outer],
    )
    connectors = Links.of(
        count,
        id=names,
        start=np.where(at_start, outer, middle),
        end=np.where(at_start, middle, outer),
        length=CONNECTOR_LENGTH,
        diameter=np.maximum(widest[old.start[links]], widest[old.end[links]]),
        roughness=SMOOTH[network.operations.option("headloss")],
    )
    moved = old.changed(links[at_start], start=middle[at_start]).changed(links[~at_start], end=middle[~at_start])
    return dataclasses.replace(network, nodes=network.nodes.plus(nodes), links=moved.plus(connectors))
