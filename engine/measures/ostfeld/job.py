"""The job that simulates days of random demand and source quality, each intact or with one outage.

It works with losses. A loss is one minus FDV, FDD or FDQ, summed over a run's days. An array of losses has shape (3,
demand junctions).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats, Indices, Integers, Mask, share
from ...batches.digest import all_but
from ...batches.jobs import Batch
from ...catalogue.messages.days import FIRST_DAY_ONLY, IDLE_ON_FIRST_DAY, NO_DEMAND_ON_FIRST_DAY, UNUSUAL_FIRST_DAY
from ...catalogue.settings.days import DaySettings
from ...catalogue.settings.declaring import only
from ...errors import InputError
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.load_case import IntactUnsolved
from ...hydraulics.model import Model
from ...hydraulics.solving import Hydraulics
from ...hydraulics.steps import Steps
from ...network.cycle import cycle_days
from ...network.demand import Schedule
from ...network.units import DAY
from ...outages.following import Simulator, follow
from ...outages.scenario import Scenario, closing_links
from ...progress import Progress
from ...structure.components import Components, shut_off_of
from ...structure.isolation import Isolation
from ...structure.supply_graph import SupplyGraph
from .quality import Criterion, criterion_for, with_sources
from .strata import COMPONENT
from .warm_up import day_model, warmed_up, warms_up, with_source_tanks

_UNUSUAL = 0.2  # of a junction's mean demand


@dataclass(frozen=True)
class Day:
    """The day to simulate, and how a run of it is scored.

    It is the model's first day, followed by as many more as the longest run needs.
    """

    model: Model
    criterion: Criterion
    settings: DaySettings
    demand: Floats  # (grid steps, demand junctions)
    pattern_step: Indices  # over the grid steps

    @cached_property
    def per_volume(self) -> Floats:
        return share(1.0, self.demand[: DAY // self.model.step].clip(0).sum(axis=0) * self.model.step, 0)

    def by_step(self, steps: Steps, demand: Floats) -> tuple[Floats, Floats, Mask]:
        """Return, for each step, the volume asked for, the share of the day, and a mask of where FDD fails.

        The volume is given as a share of a usual day's volume.
        """
        asked = np.maximum(demand[steps.start // self.model.step], 0) * steps.seconds[:, None]
        wanting = (steps.delivery < self.settings.demand_factor - 1e-9) & (asked > 0)
        return asked * self.per_volume, steps.seconds / DAY, wanting

    def losses(self, steps: Steps, demand: Floats, usual: Floats | None = None) -> Floats:
        asked, time, wanting = self.by_step(steps, demand)
        volume = (asked * (1 - steps.delivery)).sum(axis=0)
        if usual is not None:  # eq. 2 is a ratio of sums: a day of high demand is not a day of high loss
            volume -= usual[0] * (asked.sum(axis=0) - time.sum())
        failing = np.array([wanting, self.criterion.fails(steps, self.model.step)])
        return np.vstack([volume, np.einsum("s,msn->mn", time, failing)])


@dataclass(frozen=True)
class Days:
    """A job for the runner that simulates days. A batch is some rows of a plan.

    A day's residual is its losses, minus the usual losses, minus what its outage takes from the junctions that it cuts
    off. If outages are `paired`, an outage's residual is its losses minus those of the same run without it.

    The result has the `total`, the `sizes` and the `squares` of the residuals. It also has each run's mean `residuals`
    and `raw` losses.
    """

    day: Day
    components: Components
    cut_off: Isolation
    means: Floats  # (3, 2, demand junctions): the weights of each measure's mean, over all and over the supplied
    usual: Floats  # (3, demand junctions): the losses of the undisturbed day
    at_stake: Floats  # (2, 25, demand junctions): what that day's FDV and FDD have gained by each hour
    paired: bool

    def inputs_of(self, plan: Integers) -> object:
        """Return all that these runs' results depend on. A valve counts only if it changes one of their shut-offs."""
        failing = plan[plan[:, COMPONENT] >= 0, COMPONENT]
        units = self.components.unit[failing].tolist()
        shut_offs = [shut_off_of(self.components, unit, self.cut_off.nodes(unit)) for unit in units]
        return all_but(self, "components", "cut_off"), plan, shut_offs

    def open(self) -> _Worker:
        return _Worker(self)


class _Worker:
    def __init__(self, job: Days) -> None:
        self.job = job
        self.day = job.day
        self.solver = job.day.criterion.open(job.day.model)
        self.swing = job.day.demand.clip(0) * job.day.settings.demand_noise

    def close(self) -> None:
        self.solver.close()

    def _losses(self, run: int, scenarios: list[Scenario], check: Callable[[], None]) -> list[Floats] | None:
        """Return each scenario's losses with the demands and sources of one run, or None if any cannot be solved."""
        day = self.day
        step = day.model.step
        span = slice(scenarios[0].until // step)
        pattern_step = day.pattern_step[span]
        rng = np.random.default_rng([day.settings.seed, 0, run])
        noise = rng.uniform(-1, 1, (pattern_step[-1] + 1, day.demand.shape[1]))[pattern_step]
        demand = day.demand[span] + self.swing[span] * noise
        day.criterion.vary_sources(self.solver, rng.random(len(day.criterion.sources)))
        losses = []
        for steps, solved in follow(scenarios, Simulator(self.solver, demand, step), check):
            if steps is None or not solved:
                return None
            losses.append(day.losses(steps, demand, self.job.usual))
        return losses

    def _scenarios(self, component: int, start: int, end: int, days: int) -> list[Scenario]:
        """Return the scenarios for one row of a plan. A paired outage is followed by the same days without it."""
        intact = Scenario(days * DAY)
        if component < 0:
            return [intact]
        links = self.job.components.closes(self.job.components.unit[component])
        outage = closing_links(links, start * 3600, end * 3600, days * DAY)
        return [outage, intact] if self.job.paired else [outage]

    def _expected(self, component: int, start: int, end: int) -> Floats:
        """Return the usual losses, plus those of the junctions that an outage cuts off between these hours."""
        job = self.job
        if component < 0:
            return job.usual
        cut = self.day.model.demand_junctions_among(job.cut_off.nodes(job.components.unit[component]))
        expected = job.usual.copy()
        expected[:2, cut] += job.at_stake[:, end, cut] - job.at_stake[:, start, cut]
        return expected

    def run(self, plan: Integers, check: Callable[[], None]) -> Batch:
        job = self.job
        total, sizes, squares = np.zeros((3, *job.usual.shape))
        residuals, raw = np.full((2, len(plan), 3, 2), np.nan)
        for index, (run, component, start, end, days) in enumerate(plan.tolist()):
            losses = self._losses(run, self._scenarios(component, start, end, days), check)
            if losses is None:
                continue
            loss, *without_outage = losses
            expected = without_outage[0] if without_outage else self._expected(component, start, end)
            residual = loss - expected
            total += residual
            sizes += np.abs(residual)
            squares += residual**2
            raw[index] = np.einsum("mn,mkn->mk", loss / days, job.means)
            residuals[index] = np.einsum("mn,mkn->mk", residual, job.means)
        return {"total": total, "sizes": sizes, "squares": squares, "residuals": residuals, "raw": raw}


def _undisturbed(day: Day, progress: Progress) -> Steps:
    with closing(day.criterion.open(day.model)) as solver:
        solver.begin()
        steps = solver.next_day(solver.rows(day.demand), progress.check)
    if steps is None:
        raise IntactUnsolved(solver.time)
    return steps


def _at_stake(day: Day, steps: Steps) -> Floats:
    asked, time, wanting = day.by_step(steps, day.demand)
    volume_gained = asked * steps.delivery
    time_gained = time[:, None] * (~wanting & (asked > 0)) * (day.settings.demand_factor > 0)
    gains = np.array([volume_gained, time_gained])
    so_far = np.concatenate([np.zeros_like(gains[:, :1]), gains.cumsum(axis=1)], axis=1)
    return so_far[:, np.searchsorted(steps.start, np.arange(25) * 3600)]


def _note_first_day(schedule: Schedule, by_rates: bool, progress: Progress) -> None:
    """Tell the user that only the first day is simulated, although the model's days differ.

    The message is a warning if some junction's demand on the first day is far from its mean.
    """
    usual = schedule.mean().clip(0)
    first_day = schedule.mean_over(0, DAY).clip(0)
    is_unusual = np.abs(first_day - usual) > _UNUSUAL * usual
    message = UNUSUAL_FIRST_DAY if is_unusual.any() else FIRST_DAY_ONLY
    measures = ["FDQ"] if by_rates else ["FDV", "FDD", "FDQ"]
    has_idle_junctions = ((usual > 0) & (first_day == 0)).any()
    progress.tell(message(len(measures), measures=measures).plus(IDLE_ON_FIRST_DAY() if has_idle_junctions else None))


def days_job(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: DaySettings,
    baseline: BaselineRun,
    progress: Progress,
    days: int = 1,
    paired: bool = False,
) -> Days:
    """Build the job that simulates the days, after any warm-up. `days` is the length of the longest run."""
    network = with_sources(with_source_tanks(baseline, progress) if warms_up(settings) else baseline.network, settings)
    schedule = Schedule(network)
    model = day_model(network, settings, days)
    cold = criterion_for(model, settings)
    warm = warmed_up(cold, network, settings, hydraulics.runner, progress)
    times = np.arange(0, days * DAY, model.step)
    pattern_step = (times + schedule.start) // schedule.step
    of_a_day = only(settings, ("seed", "demand_noise", "demand_factor"))
    day = Day(
        model, warm or cold, of_a_day, schedule.at(times)[:, model.demand_junctions], pattern_step - pattern_step[0]
    )

    has_demand = day.per_volume > 0
    if not has_demand.any():
        raise InputError(NO_DEMAND_ON_FIRST_DAY())
    supplied = has_demand & graph.always_cut_off.supplied[model.demand_junctions]
    of_quality = supplied & (warm is not None)
    counted = np.array([[has_demand, supplied], [has_demand, supplied], [of_quality, of_quality]], float)
    if cycle_days(network) > 1:
        _note_first_day(schedule, paired, progress)
    steps = _undisturbed(day, progress)
    return Days(
        day=day,
        components=graph.components,
        cut_off=graph.always_cut_off,
        means=share(counted, counted.sum(axis=2, keepdims=True), 0),
        usual=day.losses(steps, day.demand),
        at_stake=_at_stake(day, steps),
        paired=paired,
    )
