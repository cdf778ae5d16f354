"""Put a layout together from pieces that were found in different ones: a set-partitioning programme."""

from __future__ import annotations

import numpy as np
from scipy import optimize, sparse

from .graph import Segment, members

LARGEST_SEGMENT = 300  # atoms
_MOST_PIECES = 12_000
_MOST_CHOICES = 1500
_SECONDS = 5
_TOLERANCE = 1e-6


class Covering:
    """A search for layouts that are made of the pieces that have been scored so far."""

    def __init__(self, segment: Segment) -> None:
        self._pieces = list(segment.scores)
        self._worst = np.array([score.worst for score in segment.scores.values()])
        holds = np.zeros((segment.size, len(self._pieces)), bool)
        for number, piece in enumerate(self._pieces):
            holds[list(members(piece)), number] = True
        one, other = np.array(segment.edges).T
        self._valves = (holds[one] ^ holds[other]).sum(axis=0) / 2  # each valve bounds two pieces
        self._holds = sparse.csc_matrix(holds).astype(float)

    def under(self, worst: float, most: int) -> tuple[int, ...] | None:
        """A layout of at most `most` valves in which every shut-off is under `worst`, if one is found."""
        small = np.flatnonzero(self._worst < worst * (1 - _TOLERANCE))[:_MOST_PIECES]
        if not len(small) or not hasattr(optimize, "milp"):
            return None
        holds = self._holds[:, small]
        valves = self._valves[small]
        relaxed = optimize.linprog(valves, A_eq=holds, b_eq=np.ones(holds.shape[0]), method="highs")
        if relaxed.status or relaxed.fun > most + _TOLERANCE:
            return None
        # A piece adds at least its reduced cost to the relaxed count, which rules out nearly all.
        added = valves - holds.T @ relaxed.eqlin.marginals
        possible = min(int((added <= most - relaxed.fun + _TOLERANCE).sum()), _MOST_CHOICES)
        choices = np.argsort(added, kind="stable")[:possible]
        solution = optimize.milp(
            valves[choices],
            constraints=optimize.LinearConstraint(holds[:, choices], 1, 1),
            integrality=np.ones(possible),
            bounds=optimize.Bounds(0, 1),
            options={"time_limit": _SECONDS},
        )
        if solution.x is None or solution.fun > most + _TOLERANCE:
            return None
        return tuple(self._pieces[number] for number in small[choices[solution.x > 0.5]].tolist())
