"""FDV, FDD and FDQ (Ostfeld et al. 2002, eqs. 2 to 4), and their trade-off with the repair time (his Fig. 4).

The work is in losses: one minus each measure. What an outage takes from the junctions that it cuts
off is known for every component, simulated or not, so only the remainder is estimated from the runs.
"""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..arrays import Array, mean_of, share
from ..errors import InputError
from ..hydraulics.days import DaySolver, Outage, Steps
from ..hydraulics.load_case import IntactUnsolved
from ..hydraulics.model import Model, grid_step, solver_model
from ..hydraulics.running import in_batches
from ..network.demand import Schedule
from ..network.model import JUNCTION, PIPE
from ..network.units import DAY
from ..progress import Progress
from ..settings import Direction, Quality, Settings
from ..structure.components import Components
from ..structure.isolation import Isolation
from ..structure.system import build_system, passable
from .failure_days import COMPONENT, END, RUN, START, Stratum, strata
from .quality import Criterion, criterion_for, with_sources
from .study import Study

MEASURES = ("fdv", "fdd", "fdq")


def always_cut_off(study: Study) -> Isolation:
    """Who a unit's outage cuts off whatever the pumps, valves and tanks do."""
    return Isolation(
        build_system(study.components, study.network.sources(tanks=True), *passable(study.network, Direction.BY_DEVICE))
    )


@dataclass(frozen=True)
class Days:
    """A job for the runner. A batch is rows of a plan. Arrays by node are over the model's drawing nodes."""

    model: Model
    components: Components
    cut_off: Isolation
    criterion: Criterion
    settings: Settings
    demand: Array  # by grid step
    pattern_step: Array  # of each grid step
    means: Array  # (3, 2, nodes): the weights of each measure's mean, over all consumers and over the fed
    usual: Array = None  # (3, nodes): the losses of the undisturbed day
    at_stake: Array = None  # (2, 25, nodes): what that day's FDV and FDD have gained by each hour

    @cached_property
    def per_volume(self) -> Array:
        return share(1.0, self.demand.clip(0).sum(axis=0) * self.model.step, 0)

    def open(self) -> _Worker:
        return _Worker(self)

    def by_step(self, steps: Steps, demand: Array) -> tuple[Array, Array, Array]:
        """In each step: the share of a usual day's volume asked for, the share of the day, and where FDD fails."""
        asked = np.maximum(demand[steps.start // self.model.step], 0) * steps.seconds[:, None]
        return (
            asked * self.per_volume,
            steps.seconds / DAY,
            (steps.delivery < self.settings.demand_factor - 1e-9) & (asked > 0),
        )

    def losses(self, steps: Steps, demand: Array) -> Array:
        asked, time, wanting = self.by_step(steps, demand)
        volume = (asked * (1 - steps.delivery)).sum(axis=0)
        if self.usual is not None:  # eq. 2 is a ratio of sums: a day of high demand is not a day of high loss
            volume -= self.usual[0] * (asked.sum(axis=0) - 1)
        return np.array([volume, time @ wanting, time @ self.criterion.fails(steps, self.model.step)])


class _Worker:
    def __init__(self, job: Days) -> None:
        self.job, self.solver = job, job.criterion.open(job.model)
        self.swing = job.demand.clip(0) * job.settings.demand_noise
        self.place = np.full(job.model.own_nodes, -1)
        self.place[job.model.drawing] = np.arange(len(job.model.drawing))

    def close(self) -> None:
        self.solver.close()

    def run(self, plan: Array, check: Callable[[], None]) -> dict[str, Array]:
        job, solver = self.job, self.solver
        (total, squares), (residuals, raw) = np.zeros((2, *job.usual.shape)), np.full((2, len(plan), 3, 2), np.nan)
        for index, (run, component, start, end) in enumerate(plan.tolist()):
            random = np.random.default_rng([job.settings.seed, 0, run])
            noise = random.uniform(-1, 1, (job.pattern_step[-1] + 1, job.demand.shape[1]))[job.pattern_step]
            demand = job.demand + self.swing * noise
            job.criterion.vary_sources(solver, random.random(len(job.criterion.sources)))
            unit = job.components.unit[component]
            solver.begin()
            steps = solver.day(
                solver.rows(demand),
                Outage(job.components.closes(unit), start * 3600, end * 3600) if component >= 0 else Outage(),
                check,
            )
            if steps is None:
                continue
            loss = job.losses(steps, demand)
            raw[index] = np.einsum("mn,mkn->mk", loss, job.means)
            loss -= job.usual
            if component >= 0:
                cut = self.place[job.cut_off.nodes(unit)]
                cut = cut[cut >= 0]
                loss[:2, cut] -= job.at_stake[:, end, cut] - job.at_stake[:, start, cut]
            total += loss
            squares += loss**2
            residuals[index] = np.einsum("mn,mkn->mk", loss, job.means)
        return {"total": total, "squares": squares, "residuals": residuals, "raw": raw}


def _undisturbed(job: Days, solver: DaySolver, progress: Progress) -> Days:
    solver.begin()
    steps = solver.day(solver.rows(job.demand), Outage(), progress.check)
    if steps is None:
        raise IntactUnsolved
    asked, time, wanting = job.by_step(steps, job.demand)
    gains = np.array(
        [asked * steps.delivery, time[:, None] * (~wanting & (asked > 0)) * (job.settings.demand_factor > 0)]
    )
    running = np.concatenate([np.zeros_like(gains[:, :1]), gains.cumsum(axis=1)], axis=1)
    return dataclasses.replace(
        job,
        usual=job.losses(steps, job.demand),
        at_stake=running[:, np.searchsorted(steps.start, np.arange(25) * 3600)],
    )


def _prepare(study: Study, progress: Progress) -> Days:
    settings, network = study.settings, with_sources(study.hydraulic, study.settings)
    schedule, step = Schedule(network), grid_step(network)
    model = solver_model(
        network, settings, step, schedule.period, "AGE" if settings.quality == Quality.AGE else "CHEMICAL"
    )
    times = np.arange(0, DAY, step)
    demand, pattern_step = schedule.at(times)[:, model.drawing], (times + schedule.start) // schedule.step
    criterion, trusted = criterion_for(model, schedule, settings, progress)
    cut_off, consumer = always_cut_off(study), (demand > 0).any(axis=0)
    if not consumer.any():
        raise InputError("No junction has a demand on the model's first day. Check the demands and their patterns.")
    fed = consumer & cut_off.fed[model.drawing]
    means = np.array([[consumer, fed], [consumer, fed], [fed & trusted, fed & trusted]], float)
    job = Days(
        model,
        study.components,
        cut_off,
        criterion,
        settings,
        demand,
        pattern_step - pattern_step[0],
        share(means, means.sum(axis=2, keepdims=True), 0),
    )
    if schedule.period > DAY and schedule.varies:
        progress.note("Every simulated day is the model's first, from its initial tank levels.")
    with closing(criterion.open(model)) as solver:
        return _undisturbed(job, solver, progress)


@dataclass
class _Estimate:
    loss: Array  # (3, nodes)
    variance: Array
    mean_variance: Array  # (3, 2)
    unsolved: int = 0


def _estimate(study: Study, job: Days, layers: list[Stratum], progress: Progress) -> tuple[_Estimate, list[Array]]:
    """The stratified estimate, and for each stratum its days' own mean losses."""
    size = int(np.clip(4e5 // (len(job.demand) * len(job.model.network.links)), 2, 20))
    batches = [(index, batch) for index, layer in enumerate(layers) for batch in in_batches(layer.plan, size)]
    total, squares = np.zeros((2, len(layers), *job.usual.shape))
    days: list[list[Array]] = [[] for _ in layers]
    for done, result in enumerate(study.runner.map("days", job, [batch for _, batch in batches], progress)):
        index = batches[done][0]
        total[index] += result["total"]
        squares[index] += result["squares"]
        days[index].append(np.stack([result["residuals"], result["raw"]], axis=1))
    estimate, raw = _Estimate(job.usual.copy(), np.zeros_like(job.usual), np.zeros((3, 2))), []
    for index, layer in enumerate(layers):
        residuals, own = np.concatenate(days[index]).swapaxes(0, 1)
        raw.append(own[:, :, 0])
        solved = residuals[~np.isnan(residuals[:, 0, 0])]
        count = len(solved) if len(solved) > 1 else np.nan
        estimate.unsolved += len(residuals) - len(solved)
        estimate.loss += layer.weight * total[index] / count
        estimate.variance += (
            layer.weight**2 * (squares[index] - total[index] ** 2 / count).clip(0) / (count - 1) / count
        )
        estimate.mean_variance += layer.weight**2 * (solved.var(axis=0, ddof=1) if len(solved) > 1 else np.nan) / count
        if layer.chance is not None:
            use = job.components.unit >= 0
            cut = job.cut_off.spread(np.bincount(job.components.unit[use], layer.chance[use], job.components.count))[
                job.model.drawing
            ]
            estimate.loss[:2] += layer.weight * cut * np.einsum("h,mhn->mn", layer.hours, np.diff(job.at_stake, axis=1))
    estimate.loss = estimate.loss.clip(0, 1)
    study.findings.numbers["UNSOLVED"] = study.findings.numbers.get("UNSOLVED", 0) + estimate.unsolved
    if estimate.unsolved:
        progress.warn(
            f"EPANET could not solve {estimate.unsolved} of {sum(len(layer.plan) for layer in layers)} days. They "
            "are left out, so the figures may be too good."
        )
    return estimate, raw


def _headline(job: Days, estimate: _Estimate) -> dict[str, float | None]:
    numbers = {}
    for index, name in enumerate(MEASURES):
        numbers[name.upper()] = mean = mean_of(1 - estimate.loss[index], job.means[index, 0])
        numbers[f"{name.upper()}_SE"] = None if mean is None else float(np.sqrt(estimate.mean_variance[index, 0]))
    return numbers


def _outages(study: Study, job: Days, layers: list[Stratum], raw: list[Array]) -> pd.DataFrame:
    """Ostfeld's Table 3, with each day's mean measures; NULL where it was not solved."""
    network, rows = study.network, []
    known = np.where(job.means[:, 0].any(axis=1), 1, np.nan)
    for layer, losses in zip(layers, raw):
        for day, loss in zip(layer.plan.tolist(), losses) if layer.chance is not None else ():
            component = day[COMPONENT]
            name = (
                network.feature_id(component)
                if component < len(network.links)
                else network.nodes.id[component - len(network.links)]
            )
            rows.append(
                (
                    day[RUN] + 1,
                    layer.kind,
                    name,
                    day[START],
                    day[END] - day[START],
                    layer.weight / len(layer.plan),
                    *(1 - loss).clip(0, 1) * known,
                )
            )
    return pd.DataFrame(
        rows, columns=["run", "kind", "id", "start_h", "hours", "weight", "day_fdv", "day_fdd", "day_fdq"]
    )


def measure_days(study: Study, progress: Progress) -> None:
    found, network = study.findings, study.network
    layers = strata(study, study.settings)
    job = _prepare(study, progress.part(0, 0.05))
    estimate, raw = _estimate(study, job, layers, progress.part(0.05, 1))
    for index, name in enumerate(MEASURES):
        for field, values in ((name, 1 - estimate.loss[index]), (f"{name}_se", np.sqrt(estimate.variance[index]))):
            found.junctions[field] = np.full(len(network.nodes), np.nan)
            found.junctions[field][job.model.drawing] = np.where(job.means[index, 0] > 0, values, np.nan)
    found.numbers.update(
        _headline(job, estimate),
        FDV_FED=mean_of(1 - estimate.loss[0], job.means[0, 1]),
        FDD_FED=mean_of(1 - estimate.loss[1], job.means[1, 1]),
    )
    found.tables["outages"] = _outages(study, job, layers, raw)
    progress.note(
        "Simulated days: "
        + ", ".join(f"{len(layer.plan)} {layer.kind}{'' if layer.chance is None else ' outages'}" for layer in layers)
        + ", weighted by their true probabilities."
    )
    tried, pipes = (
        sum(len(set(layer.plan[:, COMPONENT])) for layer in layers if layer.kind == "pipe"),
        int(((network.links.kind == PIPE) & network.present).sum()),
    )
    if 0 < tried < pipes:
        progress.note(
            f"Outages of {tried} of the {pipes} pipes were simulated. Cut-offs are counted exactly for all, but a "
            "junction's FDV and its error can miss a pressure drop from one of the others. More RUNS cover more."
        )
    if study.settings.failures:
        down = study.rates.unavailability[np.concatenate([network.present, network.nodes.kind != JUNCTION])]
        overlap = 1 - np.prod(1 - down) * (1 + share(down, 1 - down, 0).sum())
        progress.note(
            f"Outages are simulated one at a time. Two or more overlap {overlap:.2%} of the time, and what they do "
            "together is left out.",
            warning=overlap > 0.01,
        )


def measure_tradeoff(study: Study, progress: Progress) -> None:
    """The lower reliability bound: every day has a failure.

    All repair times see the same days, components and start times.
    """
    words = re.findall(r"[^\s,;\[\]]+", study.settings.repair_hours)
    if not words or not all(re.fullmatch(r"\d{1,4}(\.0*)?", word) for word in words):
        raise InputError(
            f"REPAIR_HOURS is '{study.settings.repair_hours}'. Give whole hours separated by commas, such as 2, 8, 24."
        )
    hours, job, rows = sorted({int(float(word)) for word in words}), _prepare(study, progress.part(0, 0.05)), []
    for index, longest in enumerate(hours):
        layers = strata(study, dataclasses.replace(study.settings, p_failure=1.0, failures=0, max_repair_h=longest))
        estimate, _ = _estimate(
            study, job, layers, progress.part(0.05, 1).part(index / len(hours), (index + 1) / len(hours))
        )
        rows.append(
            {
                "repair_h": longest,
                **{
                    name.lower(): np.nan if value is None else value for name, value in _headline(job, estimate).items()
                },
            }
        )
    study.findings.tables["tradeoff"] = pd.DataFrame(rows)
