"""The delivery at one load case with each unit out in turn."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..network.epanet.toolkit import Link
from ..structure.components import Components
from ..structure.isolation import Isolation
from ..structure.system import build_system
from .load_case import LoadCase, settle_intact
from .screening import Screen, can_screen
from .solver import Solver

SOLVED, PREDICTED, UNSOLVED = range(3)
_NOISE = 1e-7  # of a junction's demand; a smaller change is the solver's rounding, and must not rank pipes
_BLOCK = 16  # closures screened together


@dataclass(frozen=True)
class Closures:
    """A job for the runner. A batch is an array of units.

    The result has, by unit, `lost` and `weighted` (m³/s) and `how`. With `structural` given, it also lists as
    `which`, `node` and `change` how each junction's delivery changes, but for those that the graph cuts off anyway.
    """

    case: LoadCase
    components: Components
    cut_off: Isolation
    weight: Array
    shortcuts: bool
    structural: Isolation | None = None

    def open(self) -> _Worker:
        return _Worker(self)


def cut_off_in(case: LoadCase, components: Components) -> Isolation:
    """Who each unit cuts off with the links as they stand: a standby that is off feeds nobody."""
    running = case.network.links.status != "closed"
    return Isolation(build_system(components, case.model.sources, running, running & ~case.network.one_way))


class _Worker:
    def __init__(self, job: Closures) -> None:
        self.job, self.case, self.model = job, job.case, job.case.model
        self.solver = Solver(self.model)
        self.row = self.solver.rows(self.case.demand[None])[0]
        self.place = np.full(self.model.own_nodes, -1)
        self.place[self.model.drawing] = np.arange(len(self.model.drawing))
        self.wanted = self.case.demand.clip(0)
        self.counts = (self.wanted > 0) & job.cut_off.fed[self.model.drawing]
        self.screen: Any = None
        settle_intact(self.solver, self.case.demand)
        self.devices = np.flatnonzero(self.model.network.one_way | (self.model.network.links.valve_type == "FCV"))
        self.states, self.warm = self.solver.links(Link.STATE)[self.devices], False
        if job.shortcuts and can_screen(self.model.network):
            self.screen = Screen(self.solver, self.case)
            owner = np.arange(len(self.screen.outflow))
            owner[self.model.outlet] = self.model.drawing
            self.beyond = job.cut_off.total(np.bincount(owner, self.screen.outflow))
            self.none_short = not (self.counts & (self.case.delivery < 1)).any()

    def close(self) -> None:
        self.solver.close()

    def _drawing(self, isolation: Isolation, unit: int) -> Array:
        places = self.place[isolation.nodes(unit)]
        return places[places >= 0]

    def _shortcuts(self, units: list[int], check: Callable[[], None]) -> dict[int, tuple[Array, Array]]:
        """The closures that need no solve, as (drawing nodes, their delivery) beside those cut off."""
        unchanged, found, asked = (np.zeros(0, int), np.zeros(0)), {}, []
        for unit in units:
            links = self.job.components.closes(unit)
            links = links[self.case.network.links.status[links] != "closed"]
            if not len(links):
                found[unit] = unchanged
            elif self.screen and unit < self.job.components.link_count and self.screen.plain[unit]:
                flow, cuts = abs(self.screen.flow[unit]), len(self.job.cut_off.nodes(unit)) > 0
                feeding = cuts and abs(flow - self.beyond[unit]) <= 1e-3 * flow + 1e-7 and self.beyond[unit] >= 0
                if feeding and self.none_short:  # less is drawn, so no pressure falls (Deuerlein et al. 2009, case 1)
                    found[unit] = unchanged
                elif feeding or not cuts:
                    asked.append((unit, feeding))
        for first in range(0, len(asked), _BLOCK):
            check()
            links, feeding = map(np.array, zip(*asked[first : first + _BLOCK]))
            found.update(
                (link, answer) for link, answer in zip(links.tolist(), self.screen.predict(links, feeding)) if answer
            )
        return found

    def _solve(self, unit: int) -> Array:
        """Warm, from the closure before, as long as every pump and valve stands as in the intact network.

        Once one has switched, EPANET can settle on another solution, or leave a pump stalled; a cold start decides.
        """
        solver, links = self.solver, self.job.components.closes(unit)
        solver.take_out(links)
        if self.row.min() < 0:
            solver.set_demands(solver.without_trapped_inflows(self.row))

        def as_intact() -> bool:
            switched = self.devices[
                solver.project.values("link", Link.STATE, solver.link_at[self.devices] + 1) != self.states
            ]
            return bool(np.isin(switched, links).all())

        if not (self.warm and solver.converges() and as_intact()):
            solver.restart()
            solved = solver.converges() or solver.retry(solver.restart)
            self.warm = solved and as_intact()
            if not solved:
                return None
        return self.model.delivery(solver.heads()[self.model.outlet])

    def run(self, units: Array, check: Callable[[], None]) -> dict[str, Array]:
        known = self._shortcuts(units.tolist(), check) if self.job.shortcuts else {}
        (lost, weighted), how = np.full((2, len(units)), np.nan), np.full(len(units), UNSOLVED)
        weight, changes = (
            self.wanted * self.job.weight[self.model.drawing],
            [(np.zeros(0, int), np.zeros(0, int), np.zeros(0))],
        )
        self.warm = False  # each batch starts cold, so that no result depends on which worker ran it
        for which, unit in enumerate(units.tolist()):
            check()
            if unit in known:
                delivery = self.case.delivery.copy()
                delivery[known[unit][0]] = known[unit][1]
            else:
                delivery = self._solve(unit)
                if delivery is None:
                    continue
            delivery[self._drawing(self.job.cut_off, unit)] = 0
            change = (delivery - self.case.delivery) * self.counts
            moved = np.flatnonzero(np.abs(change) > _NOISE)
            lost[which], weighted[which] = -change[moved] @ self.wanted[moved], -change[moved] @ weight[moved]
            how[which] = PREDICTED if unit in known else SOLVED
            if self.job.structural:
                change[self._drawing(self.job.structural, unit)] = 0
                moved = moved[change[moved] != 0]
                changes.append((np.full(len(moved), which), self.model.drawing[moved], change[moved]))
        return {
            "lost": lost,
            "weighted": weighted,
            "how": how,
            **dict(zip(("which", "node", "change"), map(np.concatenate, zip(*changes)))),
        }
