"""The job that closes every unit in turn at several states of the baseline run, to screen the outages."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, scattered, sums
from ...batches.jobs import Batch, Worker
from ...batches.runner import in_batches
from ...catalogue.settings.hydraulics import PressureSettings
from ...network.model import Network
from ...structure.components import Components
from ...structure.isolation import Isolation
from ..load_case import IntactUnsolved, frozen_case
from .closures import UNSOLVED, Closures, batch_size, cut_off_in

_DIP = 2e-3  # of a junction's demand, under its usual low


@dataclass(frozen=True)
class ScreeningJob:
    """A job that screens outages. A batch has the number of a state, and then the units to close in that state.

    For each unit, the result has its `strain`, `shortfall` and `deepest` shortfall, as a `Screening` defines them. It
    also says whether the closure was `unsolved`. The result is empty if the intact network has no solution.
    """

    states: list[Network]  # frozen
    demand_junctions: Indices
    demand: Floats  # (states, demand junctions), in m³/s
    usual_low: Floats  # the same shape: the usual low of the delivery
    per_spare: Floats  # over the tanks: one over the spare volume, or 0
    components: Components
    cut_off: Isolation  # what each unit cuts off in every state
    settings: PressureSettings
    shortcuts: bool

    def open(self) -> _Worker:
        return _Worker(self)


class _State:
    """The closures of one state. It raises IntactUnsolved if the intact network has no solution."""

    def __init__(self, job: ScreeningJob, number: int) -> None:
        self.number = number
        self._per_spare = job.per_spare
        node_count = job.components.node_count
        self._demand = np.nan_to_num(scattered(job.demand_junctions, job.demand[number], node_count))
        case = frozen_case(job.states[number], job.settings, 0, self._demand)
        self._margin = scattered(job.demand_junctions, (case.delivery - job.usual_low[number]).clip(0), node_count)
        cut_off = cut_off_in(case, job.components)
        closures = Closures(case, job.components, cut_off, np.ones(node_count), job.shortcuts, job.cut_off)
        self.closures: Worker = closures.open()

    def screen(self, units: Indices, check: Callable[[], None]) -> Batch:
        result = self.closures.run(units, check)
        dip = -result["change"] - self._margin[result["node"]]
        lacking = np.where(dip > _DIP, dip, 0) * self._demand[result["node"]]
        deepest = np.zeros(len(units))
        np.maximum.at(deepest, result["which"], dip)
        return {
            "strain": (result["tank_loss"].clip(0) * self._per_spare).sum(axis=1),
            "shortfall": sums(result["which"], lacking, len(units)),
            "deepest": deepest,
            "unsolved": result["how"] == UNSOLVED,
        }


class _Worker:
    def __init__(self, job: ScreeningJob) -> None:
        self._job = job
        self._state: _State | None = None  # the last one

    def close(self) -> None:
        state, self._state = self._state, None
        if state:
            state.closures.close()

    def run(self, batch: Indices, check: Callable[[], None]) -> Batch:
        number, units = int(batch[0]), batch[1:]
        if self._state is None or self._state.number != number:
            self.close()
            try:
                self._state = _State(self._job, number)
            except IntactUnsolved:
                return {}
        parts = [self._state.screen(some, check) for some in in_batches(units, batch_size(len(units)))]
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
