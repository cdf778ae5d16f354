"""The job that simulates outages: each from every start hour, through its repair and its recovery."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Integers, Mask
from ...hydraulics.days import NO_LINKS, DaySolver
from ...hydraulics.jobs import Batch
from ...hydraulics.steps import Steps, carried_on, joined, no_steps
from ...network.units import DAY
from ...settings import Settings
from ...structure.components import Components
from ...structure.isolation import Isolation
from .course import Course
from .timing import Timing, Window
from .tolls import KINDS, OFF, Yardstick

_LOOK_EVERY = 3 * 3600  # whether the recovery is over


@dataclass(frozen=True)
class Events:
    """A job for the runner. A batch is rows of a unit and its repair time in seconds.

    The result has, by row, `grace` in seconds and whether every start was `solved`. It lists as `which`, `node` and
    `toll` what each takes on average, beyond what the graph cuts off during the repair.
    """

    course: Course
    components: Components
    cut_off: Isolation
    timing: Timing
    settings: Settings
    has_customers: Mask  # over the observed nodes
    safe_level: Floats  # over the tanks: once all are back at this, the recovery is over

    def open(self) -> _Worker:
        return _Worker(self)


class _Worker:
    def __init__(self, job: Events) -> None:
        self.job = job
        self.course = job.course
        self.solver = DaySolver(job.course.model, observed=job.course.observed)
        self.rows = self.solver.rows(job.course.demand)
        self.yardstick = Yardstick(job.course, job.settings)

    def close(self) -> None:
        self.solver.close()

    def _has_recovered(self, last: Steps) -> bool:
        (then,) = self.course.steps.at(last.start[-1:])
        as_usual = (last.delivery[-1] >= self.yardstick.low_delivery[then] - 1e-4).all()
        return bool(as_usual and (last.level[-1] >= self.job.safe_level).all())

    def _follow(self, links: Indices, window: Window, check: Callable[[], None]) -> tuple[Steps, bool]:
        """The steps, and whether all could be solved. Where they could not, the last goes on until the repair."""
        solver = self.solver
        course = self.course
        until = min(window.until, course.solved_until)
        parts = [no_steps(course.steps)]
        if window.start not in course.states:
            return parts[0], False
        solver.take_out(links)
        solver.resume(course.states[window.start], window.start)
        while solver.time < until:
            is_out = solver.time < window.end
            if solver.time == window.end:
                solver.take_out(NO_LINKS)
            stop = min(solver.time + DAY, window.end) if is_out else solver.time + _LOOK_EVERY
            stop = min(stop, until)
            parts.append(solver.run_to(stop, self.rows, course.model.step, check))
            if solver.time < stop:
                break
            if not is_out and self.job.settings.shortcuts and self._has_recovered(parts[-1]):
                return joined(parts), True
        steps = joined(parts)
        if solver.time > window.start:
            steps = carried_on(steps, window.end, course.model.step)
        return steps, solver.time == window.until

    def _case(self, unit: int, repair: int, check: Callable[[], None]) -> tuple[Floats, float, bool]:
        """The mean toll over the starts, the least grace, and whether all were solved."""
        job = self.job
        cut_off = np.isin(self.course.observed, job.cut_off.nodes(unit))
        total = np.zeros((len(KINDS), len(cut_off)))
        grace = np.inf
        all_solved = True
        for window in job.timing.windows(repair):
            steps, solved = self._follow(job.components.closes(unit), window, check)
            toll, went_off = self.yardstick.of_event(steps, window, cut_off)
            losing = (toll[OFF] > 0) & job.has_customers & ~cut_off & (went_off < window.end)
            grace = min(grace, (went_off[losing] - window.start).min(initial=np.inf))
            total += toll
            all_solved = all_solved and solved
        return total / len(job.timing.starts), grace, all_solved

    def run(self, cases: Integers, check: Callable[[], None]) -> Batch:
        tolls, graces, solved = zip(*(self._case(unit, repair, check) for unit, repair in cases.tolist()))
        by_case = np.array(tolls)
        which, place = np.nonzero(by_case.any(axis=1))
        return {
            "grace": np.array(graces),
            "solved": np.array(solved),
            "which": which,
            "node": self.course.observed[place],
            "toll": by_case[which, :, place].T,
        }
