"""The probability that each node is connected to a source, solved once for all the measures that need it."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...arrays import Floats, Indices
from ...network.rates import FailureData
from ...progress import Progress
from ..garbage import no_collection
from ..supply_graph import SupplyGraph
from ..system import System
from .programme import Outcome, Programme
from .sampling import Sampler, solver_for


class Reach:
    """The reachability of a network's nodes, which is solved when it is first asked for."""

    def __init__(self, graph: SupplyGraph, failures: FailureData, seed: int) -> None:
        self._graph = graph
        self._failures = failures
        self._seed = seed
        self._solved: tuple[Programme | Sampler, Outcome] | None = None

    @cached_property
    def failure(self) -> Floats:
        """Each unit's probability of being out."""
        return self._graph.components.failure(self._failures.rates.failure)

    @cached_property
    def weights(self) -> Floats:
        """Each node's share of the demand. If there is no demand, the junctions have equal shares."""
        demand = self._graph.demand
        weights = demand if demand.any() else self._graph.network.junction.astype(float)
        return weights / (weights.sum() or 1)

    def solver(
        self, system: System, terminals: Indices, progress: Progress, weighted: bool = False
    ) -> Programme | Sampler:
        """A solver for another system of the same units, or for other terminals."""
        with no_collection():
            return solver_for(system, self.failure, terminals, progress, self._seed, weighted)

    def solved(self, progress: Progress) -> tuple[Programme | Sampler, Outcome]:
        """The solver and its outcome. The connectivity is that of the demand junctions that can be reached at all."""
        if self._solved is None:
            system = self._graph.system
            terminals = np.flatnonzero((self.weights > 0) & system.supplied_nodes())
            solver = self.solver(system, terminals, progress, weighted=True)
            self._solved = solver, solver.solve(self.weights)
        return self._solved
