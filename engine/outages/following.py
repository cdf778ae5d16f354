"""Follow scenarios through time. Criticality, the simulated days and the shut-off all go through `follow`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..hydraulics.extended_period import ExtendedPeriodSolver
from ..hydraulics.steps import Steps, carried_on, joined
from .scenario import Actions, Scenario


class Run(NamedTuple):
    """What happened in one scenario.

    If a step cannot be solved, the previous step is extended until the scenario's last action ends.
    """

    steps: Steps | None  # None if no step was solved
    solved: bool  # whether it was solved to its end


class Simulator:
    """A solver with its demands, on which each scenario is run from the start of the model.

    `demand` is (intervals, demand junctions), in m³/s. Its rows follow each other every `interval` seconds, and repeat.
    A `Region` is a simulator that starts later and covers only part of the network. It overrides the last four methods.
    """

    def __init__(self, solver: ExtendedPeriodSolver, demand: Floats, interval: int) -> None:
        self.solver = solver
        self._demand = demand
        self._interval = interval
        self._rows = self._usual_rows = solver.rows(demand, as_built=True)

    def begin(self, scenario: Scenario) -> bool:
        """Go to the start of a run. Returns False if the scenario cannot be run."""
        self.solver.begin()
        self.apply(scenario.at(0))
        return True

    def apply(self, actions: Actions) -> None:
        """Apply these actions in place of the previous ones."""
        self.solver.take_out(np.array(actions.closed, int), actions.opened)
        self._rows = self._usual_rows
        if actions.draws or (actions.opened and self.solver.supplies_more):
            demand = self._demand.copy()
            for draw in actions.draws:
                (column,) = self.solver.model.demand_junctions_among(np.array([draw.node]))
                demand[:, column] += draw.flow
            self._rows = self.solver.rows(demand)

    def run_to(self, until: int, check: Callable[[], None]) -> Steps:
        return self.solver.run_to(until, self._rows, self._interval, check)

    def last_time(self, scenario: Scenario) -> int:
        """The time beyond which the run cannot go."""
        return scenario.until

    def next_look(self, scenario: Scenario) -> int:
        """Return the time at which `larger` and `has_recovered` should next be asked."""
        return scenario.until

    def larger(self, scenario: Scenario, parts: list[Steps], has_halted: bool) -> Simulator | None:
        """Return a larger simulator to start the run again on, or None if this one can show what happens."""
        return None

    def has_recovered(self, steps: Steps) -> bool:
        """Whether the network is back to normal, so that the rest of the recovery can be left out."""
        return False


def _attempt(scenario: Scenario, simulator: Simulator, check: Callable[[], None]) -> Run | Simulator:
    """The scenario's run, or the larger simulator that it needs."""
    if not simulator.begin(scenario):
        return Run(None, False)
    solver = simulator.solver
    began = solver.time
    last = simulator.last_time(scenario)
    parts: list[Steps] = []
    while (now := solver.time) < last:
        if now > began and now in scenario.changes:
            simulator.apply(scenario.at(now))
        stop = min(scenario.next_change(now), simulator.next_look(scenario), last)
        parts.append(simulator.run_to(stop, check))
        has_halted = solver.time < stop
        if larger := simulator.larger(scenario, parts, has_halted):
            return larger
        if has_halted:
            break
        if now >= scenario.end and simulator.has_recovered(parts[-1]):
            return Run(joined(parts), True)
    if solver.time == began:
        return Run(None, False)
    return Run(carried_on(joined(parts), scenario.end, solver.model.step), solver.time == scenario.until)


def follow(scenarios: Iterable[Scenario], simulator: Simulator, check: Callable[[], None]) -> Iterator[Run]:
    """Follow a batch of scenarios through time, and yield the run of each as it ends.

    Each starts with cold flows. Once one has needed a larger simulator, the later ones start on that.
    `check` is called often, and raises an exception to cancel.
    """
    for scenario in scenarios:
        outcome = _attempt(scenario, simulator, check)
        while isinstance(outcome, Simulator):
            simulator = outcome
            outcome = _attempt(scenario, simulator, check)
        yield outcome
