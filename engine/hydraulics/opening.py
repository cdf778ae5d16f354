"""The solver's network while a crew holds some closed links open."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np

from ..network.model import VALVE, Network
from .model import Model


def with_links_opened(model: Model, opened: Sequence[int]) -> Network:
    """Return the model's network with these links open. A control valve among them works to its setting.

    A throttle valve is opened fully, because models often give a closed one a setting that lets nothing through.
    If the links join an island to a source, the island's anchor is closed. It would otherwise drain the network.
    """
    network = model.network
    if not opened:
        return network
    links = network.links
    chosen = np.isin(np.arange(len(links)), opened)
    if (chosen & (links.named(network.operations.controlled()) | (links.pattern != ""))).any():
        raise ValueError("A link that a control or a pattern acts on cannot be opened by a scenario.")
    chosen &= links.status == "closed"
    regulates = (links.kind == VALVE) & ~np.isnan(links.setting) & ~np.isin(links.valve_type, ("TCV", "PCV"))
    links = links.changed(chosen, status="open").changed(chosen & regulates, status="active")
    piece = dataclasses.replace(network, links=links).piece
    is_joined = np.isin(piece[links.start[model.anchors]], piece[model.sources])
    return dataclasses.replace(network, links=links.changed(model.anchors[is_joined], status="closed"))
