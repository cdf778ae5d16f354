"""A network as it stands at one moment of a run: its tanks' levels, and what the controls have done to its links."""

from __future__ import annotations

import dataclasses

import numpy as np

from ..network.epanet.toolkit import Link, State
from ..network.model import PIPE, PUMP, RESERVOIR, VALVE, Links, Network, Nodes
from .solver import Solver


def _links_as_solved(links: Links, solver: Solver) -> Links:
    """Return the links with the statuses and settings of the last solve.

    A link that only the heads have shut may open again. A link that a control has shut stays closed.
    """
    state = solver.links(Link.STATE)[: len(links)]
    setting = solver.links(Link.SETTING)[: len(links)]
    closed = state == State.CLOSED
    has_setting = (setting != 0) | (state == State.ACTIVE)
    regulates = (links.kind == VALVE) & has_setting & ~((links.valve_type == "GPV") & closed)
    status = np.select([links.status == "cv", regulates, closed], ["cv", "active", "closed"], "open")
    without_setting = (links.kind == PIPE) | ((links.kind == PUMP) & (setting == 0))
    return links.changed(status=status.astype(object), setting=np.where(without_setting, np.nan, setting), pattern="")


def _nodes_as_solved(nodes: Nodes, solver: Solver) -> Nodes:
    head = solver.heads()[: len(nodes)]
    level = np.clip(head - nodes.elevation, nodes.min_level, nodes.max_level)
    return nodes.changed(elevation=np.where(nodes.kind == RESERVOIR, head, nodes.elevation), level=level, pattern="")


def as_solved(network: Network, solver: Solver) -> Network:
    """The network frozen as the solver's last solve left it, without controls."""
    return dataclasses.replace(
        network,
        nodes=_nodes_as_solved(network.nodes, solver),
        links=_links_as_solved(network.links, solver),
        operations=dataclasses.replace(network.operations, controls=(), rules=()),
    )
