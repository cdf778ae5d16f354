"""Which tanks have a supply, and which stand for a source that the model leaves out."""

from __future__ import annotations

import numpy as np

from ..arrays import Indices, Mask, reached
from .model import PUMP, RESERVOIR, TANK, Network


def _arcs(network: Network) -> tuple[Indices, Indices]:
    """Return the tails and heads of the arcs along which water can ever flow. A pump that never starts has none."""
    links = network.links
    is_started = links.named(network.operations.openable()) | ((links.kind == PUMP) & (links.pattern != ""))
    forward = (links.status != "closed") | is_started
    backward = forward & ~network.one_way
    return np.append(links.start[forward], links.end[backward]), np.append(links.end[forward], links.start[backward])


def inflow_nodes(network: Network) -> Indices:
    """The junctions with a negative demand, at which water enters."""
    return np.unique(network.demands.node[network.demands.base < 0])


def origins(network: Network) -> Indices:
    """The nodes at which water enters the network. A tank is one only if nothing fills it."""
    reservoirs = np.flatnonzero(network.nodes.kind == RESERVOIR)
    return np.unique(np.concatenate([reservoirs, inflow_nodes(network), tanks_without_supply(network)]))


def tanks_without_supply(network: Network) -> Indices:
    """The tanks that no reservoir, no inflow and no other tank can fill, whatever the controls do.

    Of two tanks that can each reach the other, one fills the other only if it lies wholly above it.
    """
    nodes = network.nodes
    size = len(nodes)
    tails, heads = _arcs(network)

    def reached_from(starts: Indices) -> Mask:
        return reached(size + 1, np.append(tails, np.full(len(starts), size)), np.append(heads, starts), size)[:size]

    springs = np.append(np.flatnonzero(nodes.kind == RESERVOIR), inflow_nodes(network))
    tanks = np.flatnonzero((nodes.kind == TANK) & ~reached_from(springs))
    if not len(tanks):
        return tanks
    reaches = np.array([reached_from(tank)[tanks] for tank in tanks[:, None]])  # (from, to)
    floor = (nodes.elevation + nodes.min_level)[tanks]
    top = (nodes.elevation + nodes.max_level)[tanks]
    lies_above = floor[:, None] > top
    fills = reaches & (~reaches.T | lies_above)
    return tanks[~fills.any(axis=0)]
