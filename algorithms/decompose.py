"""Forest, bridges, blocks and path elements."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class Decompose(NetworkAnalysis):
    """Splits the network into dead-end trees, bridges and looped blocks, with the demand that hangs on each bridge
    (Deuerlein et al. 2009).

    It needs only pipes and a source. The sources count as one node, so a main between two of them is part of a
    loop. Parallel pipes are not bridges.
    """
