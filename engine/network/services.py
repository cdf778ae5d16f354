"""The services of a network, which are the pipes from a main to a customer."""

from __future__ import annotations

import dataclasses

import numpy as np

from ..arrays import Mask, pair_keys, pieces
from ..catalogue.kinds import SERVICE
from .model import PIPE, IsolationValves, Network


def is_service(network: Network) -> Mask:
    """Return a mask of the links that are services."""
    return (network.links.kind == PIPE) & (network.links.pipe_kind == SERVICE)


def services_from(network: Network, nodes: Mask, among: Mask) -> Mask:
    """Return a mask of the services `among` some links that lead from these nodes, directly or through each other."""
    links = network.links
    services = is_service(network) & among
    piece = pieces(len(nodes), links.start[services], links.end[services])
    return services & np.isin(piece[links.start], piece[nodes])


def with_service_stops(network: Network) -> Network:
    """Return the network with a stop that always closes wherever a service leaves another link.

    A break on a service then affects only its own customers, although registers seldom hold these stops. Without
    isolation valves a break shuts only its own pipe, so none is needed.
    """
    valves = network.valves
    services = is_service(network) & network.present
    if valves is None or not services.any():
        return network
    ends = np.column_stack([network.links.start, network.links.end])
    link, side = np.nonzero(services[:, None] & np.isin(ends, ends[network.present & ~services]))
    node = ends[link, side]
    size = len(network.nodes)
    lacks_one = ~np.isin(pair_keys(link, node, size), pair_keys(valves.link, valves.node, size))
    link, node = link[lacks_one], node[lacks_one]
    ids = [f"stop of {network.feature_id(own)}" for own in link.tolist()]
    stops = IsolationValves.of(len(link), id=ids, link=link, node=node, p_close=1.0, is_service_stop=True)
    return dataclasses.replace(network, valves=valves.plus(stops))
