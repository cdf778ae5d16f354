"""Choose the openings with a hydraulic model, and simulate the outage with them."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from ...arrays import Floats, Mask
from ...hydraulics.steps import Steps
from ...network.demand import distances_to
from ...structure.components import ShutOff
from ..following import Run, follow
from ..region import Region
from ..scenario import Actions, Draw, Opening
from ..timing import Window
from .choosing import choose
from .openable import Openable, Opened
from .routes import Routes

_MOST_TRIED = 6  # of the openings that may add pressure: the nearest ones
_MOST_CHOICES = 3  # for one outage: a choice is given up if its simulation shows too high a pressure
_SHORT = 1e-3  # of a junction's demand
_WITHOUT_DEMAND = 0.1  # of the mean junction's demand: the weight of a node that has customers, but no demand
_Outcome = TypeVar("_Outcome")


class Limits(NamedTuple):
    """The rules of backfeed."""

    delay: int  # the seconds from the shut-off until the openings
    rise: float  # m above a customer's usual highest pressure
    off_pressure: float


class Crew:
    """A crew that tries its openings on the whole network. `is_customer` is over the observed nodes."""

    def __init__(self, region: Region, openable: Openable, routes: Routes, is_customer: Mask, limits: Limits) -> None:
        self.region = region
        self.openable = openable
        self.routes = routes
        self.limits = limits
        baseline = region.baseline
        times = np.array(sorted(time for time in baseline.states if time < baseline.solved_until), int)
        totals = baseline.demand[times // baseline.model.step].clip(0).sum(axis=1)
        self.peak, self.night = int(times[totals.argmax()]), int(times[totals.argmin()])
        highest = baseline.steps.pressure.max(axis=0)
        self.highest = np.where(is_customer & np.isfinite(highest), highest, np.inf)
        self._demand = baseline.demand.clip(0).mean(axis=0)  # over the demand junctions
        self._has_no_demand = is_customer & (np.arange(len(is_customer)) >= len(self._demand))
        self._intact = self.solved(Actions(), self.peak)

    def solved(self, actions: Actions, time: int, lowest: Floats | None = None) -> Steps | None:
        """Return the steady state at a time of the baseline run, or None if it has no solution."""
        self.region.apply(actions)
        self.region.resume(time, lowest)
        steps = self.region.run_to(time + 1, lambda: None)
        return steps if len(steps.start) else None

    def shortfalls(self, at_peak: Steps | None) -> Floats | None:
        """Return the supply that each observed node loses at the peak of demand, or None if that is not known."""
        if at_peak is None or self._intact is None:
            return None
        off = self.limits.off_pressure
        went_dry = self._has_no_demand & (at_peak.pressure[0] <= off) & (self._intact.pressure[0] > off)
        short = self._intact.delivery[0] - at_peak.delivery[0]
        lost = went_dry * _WITHOUT_DEMAND * self._demand.mean()
        lost[: len(short)] = self._demand * np.where(short > _SHORT, short, 0)
        return lost


class Trial:
    """The search for one outage's openings. `lowest` has the tanks' lowest levels if nothing is opened.

    The supply is judged at the peak of demand, with the tanks that low. The pressure is checked then, at the lowest
    demand, and at every step that is simulated. `check` is called often, and raises an exception to cancel.
    """

    def __init__(self, crew: Crew, shut_off: ShutOff, lowest: Floats, check: Callable[[], None]) -> None:
        self._crew = crew
        self.shut_off = shut_off
        self._closed = tuple(sorted(shut_off.closed))
        self._lowest = lowest
        self._check = check
        self._states: dict[tuple[Opened, int], Steps | None] = {}
        self.too_high: set[frozenset[int]] = set()  # the openings that would help, but raise a pressure too far

    def _state(self, opened: Opened, time: int) -> Steps | None:
        crew = self._crew
        if (opened, time) not in self._states:
            self._check()
            actions = Actions(self._closed, crew.openable.links_of(opened))
            self._states[opened, time] = crew.solved(actions, time, self._lowest if time == crew.peak else None)
        return self._states[opened, time]

    def _lost(self, opened: Opened) -> float:
        shortfalls = self._crew.shortfalls(self._state(opened, self._crew.peak))
        return math.inf if shortfalls is None else float(shortfalls.sum())

    @property
    def is_solved(self) -> bool:
        """Whether the shut-off has a solution with nothing opened. Without that, no opening can be judged."""
        return math.isfinite(self._lost(()))

    def still_short(self, opened: Opened) -> Mask:
        """Return a mask of the nodes that are connected to a source, but lose supply at the peak of demand."""
        crew = self._crew
        shortfalls = crew.shortfalls(self._state(opened, crew.peak))
        short = np.zeros(len(crew.openable.network.nodes), bool)
        short[crew.region.baseline.observed] = shortfalls is None or shortfalls > 0
        restored = crew.routes.restored(self.shut_off, opened)
        still_cut_off = self.shut_off.dry.difference(restored.tolist())
        short[list(still_cut_off)] = False
        return short

    def _strengthening(self, opened: Opened) -> list[Opened]:
        """Return the openable links with water on both sides that are nearest to the nodes that are still short."""
        routes, openable = self._crew.routes, self._crew.openable
        is_open = openable.network.present.copy()
        is_open[list(openable.links_of(opened))] = True
        is_open[list(self._closed)] = False
        metres, _ = distances_to(openable.network, self.still_short(opened), is_open)
        restored = set(routes.restored(self.shut_off, opened).tolist())
        distance = {
            place: min(metres[node] for node in ends)
            for place, ends in enumerate(routes.ends)
            if place not in opened and all(node in restored or routes.has_water(self.shut_off, node) for node in ends)
        }
        reachable = [place for place in distance if math.isfinite(distance[place])]
        return [(place,) for place in sorted(reachable, key=distance.__getitem__)[:_MOST_TRIED]]

    def _pressures(self, opened: Opened) -> list[Floats]:
        states = (self._state(opened, time) for time in (self._crew.peak, self._crew.night))
        return [steps.pressure[0] for steps in states if steps is not None]

    def _note_pressures(self, opened: Opened, pressures: Floats | list[Floats]) -> None:
        """Refuse these openings if any of the pressures is too high. The shut-off itself may raise some."""
        usual, rise = self._crew.highest, self._crew.limits.rise
        highest = np.max(pressures, axis=0, initial=-np.inf)
        if not (highest > usual + rise).any():
            return
        without_openings = np.max([usual, *self._pressures(())], axis=0)
        if (highest > without_openings + rise).any():
            self.too_high.add(frozenset(opened))

    def _is_allowed(self, opened: Opened) -> bool:
        self._note_pressures(opened, self._pressures(opened))
        return frozenset(opened) not in self.too_high

    def run(self, opened: Opened, window: Window, delay: int, draws: tuple[Draw, ...] = ()) -> Run:
        """Simulate the outage with these openings, which are made `delay` seconds after its start."""
        crew = self._crew
        opening = Opening(crew.openable.links_of(opened), window.start + delay, window.end)
        scenario = dataclasses.replace(window.closing(np.array(self._closed)), openings=(opening,), draws=draws)
        (run,) = follow([scenario], crew.region, self._check)
        if run.steps is not None:
            is_open = (run.steps.start >= opening.start) & (run.steps.start < opening.end)
            self._note_pressures(opened, run.steps.pressure[is_open])
        return run

    def best(self, simulate: Callable[[Opened], _Outcome]) -> tuple[dict[int, float], _Outcome | None]:
        """Return the best openings as `choose` does, and what `simulate` gives for them, or None if there are none.

        `simulate` must use `run`. If that shows too high a pressure, the next best openings are tried.
        """
        reconnecting = partial(self._crew.routes.reconnecting, self.shut_off)
        for _ in range(_MOST_CHOICES):
            shares = choose(reconnecting, self._lost, self._strengthening, self._is_allowed)
            if not shares:
                break
            outcome = simulate(tuple(shares))
            if frozenset(shares) not in self.too_high:
                return shares, outcome
        return {}, None
