"""The algorithm that divides a network into trees, bridges and blocks."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class Decompose(NetworkAnalysis):
    """Shows which parts of the network are looped, and which depend on a single pipe.

    A tree is a dead-end branch. A block is a looped part. A bridge is a pipe that is the only link to a looped part.
    Each bridge and each pipe in a tree gets the demand that depends on it. The method is that of Deuerlein et al.
    (2009).

    You need only the pipes and a source. All sources count as one, so a main between two sources is part of a loop. Two
    parallel pipes also form a loop.
    """
