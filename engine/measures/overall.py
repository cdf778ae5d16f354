"""HPI, HRI and ORI under random demand (Gargano and Pianese 2000, eqs. 1 to 12)."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, share
from ..errors import InputError
from ..hydraulics.days import NO_LINKS, DaySolver, Outage
from ..hydraulics.load_case import IntactUnsolved
from ..hydraulics.model import Model, solver_model
from ..hydraulics.running import in_batches, worker_count
from ..network.units import DAY
from ..progress import Progress
from ..settings import Settings
from ..structure.components import Components
from .conditions import FEWEST_DAYS, condition_weights, fill_to, likeliest_pairs, overall_index, sample_conditions
from .random_demand import draw_day, mean_demands
from .simulation import always_cut_off
from .study import Study

# The work spent on failure conditions at EFFORT 1, in links times solves: a few minutes on two cores.
WORK = 6e8
MOST_DAYS = 15_000  # a small network reaches this first, since each solve has a fixed cost
FULL_TABLE = 50_000  # beyond this many rows, the table lists only the junctions that a condition changes
MOST_ROWS = 1_000_000
NETWORK = "(network)"
INTACT = np.array([[-1, -1]])


@dataclass(frozen=True)
class RandomDays:
    """A job for the runner. A batch is rows of (unit or -1, unit or -1, day); `hpi` has the network last."""

    model: Model
    components: Components
    settings: Settings
    means: Array

    def open(self) -> _Worker:
        return _Worker(self)


class _Worker:
    def __init__(self, job: RandomDays) -> None:
        self.job, self.solver = job, DaySolver(job.model)
        self.daily = job.means.clip(0).sum(axis=0)

    def close(self) -> None:
        self.solver.close()

    def run(self, batch: Array, check: Callable[[], None]) -> dict[str, Array]:
        job, consumer = self.job, self.daily > 0
        hpi = np.full((len(batch), consumer.sum() + 1), np.nan)
        for index, (*units, day) in enumerate(batch.tolist()):
            demand = draw_day(job.means, job.settings.demand_cov, job.settings.seed, day)
            links = np.concatenate([NO_LINKS, *(job.components.closes(unit) for unit in units if unit >= 0)])
            self.solver.begin()
            steps = self.solver.day(self.solver.rows(demand), Outage(links, 0, DAY if len(links) else 0), check)
            if steps is not None:
                asked = (demand[steps.start // (DAY // len(demand))].clip(0) * steps.seconds[:, None])[:, consumer]
                short = (asked * (1 - steps.delivery[:, consumer])).sum(axis=0) / asked.sum(axis=0)
                hpi[index] = 1 - np.append(short, short @ self.daily[consumer] / self.daily.sum())  # eqs. 1 and 3
        return {"hpi": hpi}


class _Run:
    """Columns are the consumers, then the network."""

    def __init__(self, study: Study) -> None:
        settings, network = study.settings, study.hydraulic
        if DAY % settings.steps:
            raise InputError(
                f"STEPS is {settings.steps}, which does not divide a day into whole seconds. Use 24, 48 or 96, say."
            )
        model = solver_model(network, settings, math.gcd(DAY // settings.steps, 3600))
        means = mean_demands(network, model.drawing, settings.steps, settings.daily_curve, study.progress)
        self.study, self.job = study, RandomDays(model, study.components, settings, means)
        self.nodes = model.drawing[means.clip(0).sum(axis=0) > 0]
        if not len(self.nodes):
            raise InputError("No junction has a demand on the model's first day. Check the demands and their patterns.")
        self.names = np.append(network.nodes.id[self.nodes], NETWORK)
        self.threshold = np.minimum(
            np.append(np.full(len(self.nodes), settings.hpi_node), settings.hpi_network), 1 - 1e-12
        )
        self.day_work = DAY // model.step * (len(network.links) + 60)
        self.unsolved = 0

    def hpi(self, conditions: Array, days: Array, progress: Progress, counted: bool = True) -> Iterator[Array]:
        """For each condition in turn, the HPI of its first `days` days. All conditions see the same days."""
        rows = np.column_stack(
            [np.repeat(conditions, days, axis=0), np.arange(days.sum()) - np.repeat(days.cumsum() - days, days)]
        )
        batches = in_batches(rows, int(np.clip(1e6 // self.day_work, 1, 50)))
        with closing(self.study.runner.map("random days", self.job, batches, progress)) as results:
            stream = (day for result in results for day in result["hpi"])
            for count in days:
                hpi = np.array([next(stream) for _ in range(count)])
                self.unsolved += counted * int(np.isnan(hpi[:, 0]).sum())
                yield hpi

    def announce(self, days: float, progress: Progress) -> None:
        with closing(self.job.open()) as worker:
            started = time.perf_counter()
            worker.run(np.array([[-1, -1, 0], [-1, -1, 1]]), progress.check)
        seconds = (time.perf_counter() - started) / 2 * days / worker_count(self.study.settings)
        progress.say(
            f"About {days:,.0f} days to simulate. Expected time: "
            + (f"{seconds / 60:.0f} minutes." if seconds > 90 else f"{seconds:.0f} seconds.")
        )

    def hri(self, hpi: Array, intact: Array) -> tuple[Array, Array]:
        """Eq. 4 and its standard error beside the intact HRI, from fewer days than the intact network had.

        The days are grouped by whether they pass when intact, and each group counts by its share of all days.
        """
        known = ~np.isnan(hpi[:, 0]) & ~np.isnan(intact[: len(hpi), 0])
        if not known.any():
            return np.full((2, hpi.shape[1]), np.nan)
        passes, usual = hpi[known] > self.threshold, intact[: len(hpi)][known]
        every = intact[~np.isnan(intact[:, 0])] > self.threshold
        # With no day of a group at hand: a day that passes goes on passing unless the condition does harm.
        harmless = (hpi[known] - usual).mean(axis=0) > -1e-3
        hri, variance = np.zeros((2, hpi.shape[1]))
        for group, size, guess in (
            (usual > self.threshold, every.sum(axis=0), harmless),
            (usual <= self.threshold, (~every).sum(axis=0), passes.all(axis=0)),
        ):
            count, hits = group.sum(axis=0), (passes & group).sum(axis=0)
            smoothed = (hits + 0.5) / (count + 1)
            hri += size / len(every) * np.where(count > 0, hits / np.maximum(count, 1), guess)
            variance += size * (size - count) / len(every) ** 2 * smoothed * (1 - smoothed) / np.maximum(count, 1)
        return hri, np.sqrt(variance)


def _allocate(
    run: _Run, conditions: Array, weights: Array, budget: float, intact: Array, progress: Progress
) -> tuple[Array, Array]:
    """Each condition's days, and its probability of having been drawn."""
    settings, count = run.study.settings, len(weights)
    if count * settings.days <= budget:
        return np.full(count, settings.days), np.ones(count)
    fewest = min(FEWEST_DAYS, settings.days)
    if count * (fewest + 1) > budget:
        chance = sample_conditions(weights, max(budget / fewest, 2), settings.seed)
        progress.note(
            f"{(chance > 0).sum()} of {count} failure conditions were drawn, the likelier more often; hri_net is "
            "NULL for the rest. A higher EFFORT draws more."
        )
        return fewest * (chance > 0), chance
    pilots = run.hpi(conditions, np.ones(count, int), progress, counted=False)
    harm = np.array([np.nan_to_num(np.abs(hpi[0] - intact[0]).max(), nan=1) for hpi in pilots])
    days = fill_to(budget - count, weights * np.clip(harm * 100, 0.05, 1), fewest, settings.days).round().astype(int)
    progress.note(
        f"Failure conditions were given {days.min()} to {days.max()} of the {settings.days} days, by their "
        "probability and the harm of a trial day."
    )
    return days, np.ones(count)


def _curves(run: _Run, name: str, hpi: Array, usual: Array) -> pd.DataFrame:
    """Reliability against the threshold (the paper's Figs. 5 and 6), for the network and the five junctions
    that lose most.
    """
    hpi, grid = hpi[~np.isnan(hpi[:, 0])], np.linspace(0, 1, 401)
    shown = [len(run.nodes), *np.argsort((hpi.mean(axis=0) - usual)[:-1], kind="stable")[:5]]
    return pd.concat(
        [
            pd.DataFrame(
                {
                    "condition": name,
                    "junction": run.names[j],
                    "threshold": grid,
                    "share": (hpi[:, j, None] >= grid - 1e-12).mean(axis=0),
                }
            )
            for j in shown
        ]
    )


def measure_overall(study: Study, progress: Progress) -> None:
    run, settings, components, network = _Run(study), study.settings, study.components, study.network
    down = components.failure(study.rates.unavailability)
    total, alone = condition_weights(down)
    singles = np.union1d(components.link_unit[components.link_unit >= 0], np.flatnonzero(down > 0))
    pairs, together = likeliest_pairs(down, settings.double_failures)
    conditions, weights = (
        np.concatenate([np.column_stack([singles, np.full(len(singles), -1)]), pairs]),
        np.concatenate([alone[singles], together]),
    )
    budget = settings.effort * min(WORK / run.day_work, MOST_DAYS) if settings.shortcuts else math.inf
    run.announce(settings.days + min(budget, len(weights) * settings.days), progress)

    (intact,) = run.hpi(INTACT, np.array([settings.days]), progress.part(0, 0.05))
    solved = intact[~np.isnan(intact[:, 0])]
    if not len(solved):
        raise IntactUnsolved
    usual = (solved > run.threshold).mean(axis=0)
    days, chance = _allocate(run, conditions, weights, budget, intact, progress.part(0.05, 0.12))

    # A junction that a unit cuts off has an HRI of 0 there, simulated or not; the rest starts from the intact HRI.
    cut_off, column = always_cut_off(study), np.full(len(network.nodes), -1)
    column[run.nodes] = np.arange(len(run.nodes))
    ori = (total + weights.sum() - np.append(cut_off.spread(alone)[run.nodes], 0)) * usual
    day_error, draw_variance, hri_net, lost_weight = (
        np.zeros(len(usual)),
        np.zeros(len(usual)),
        np.full(len(weights), np.nan),
        0.0,
    )
    every_row = len(weights) * len(usual) <= FULL_TABLE
    rows, room = [("intact", total, len(solved), run.names, usual)], MOST_ROWS
    drawn = np.flatnonzero(days)
    for done, hpi in enumerate(run.hpi(conditions[drawn], days[drawn], progress.part(0.12, 0.97))):
        index = drawn[done]
        (first, second), weight = conditions[index], weights[index] / chance[index]
        hri, error = run.hri(hpi, intact)
        before = usual.copy()
        if second < 0:
            cut = column[cut_off.nodes(first)]
            before[cut[cut >= 0]] = error[cut[cut >= 0]] = 0
        if np.isnan(hri[-1]):  # nothing is known of it, so it moves into the gap
            ori, lost_weight = ori - weight * before, lost_weight + weight
            continue
        ori, day_error, hri_net[index] = (
            overall_index(1, ori, np.array([weight]), (hri - before)[None]),
            day_error + weight * error,
            hri[-1],
        )
        draw_variance += (1 - chance[index]) * (weight * (hri - before)) ** 2
        shown = every_row | ((np.abs(hri - usual) > 1e-12) & (room > 0)) | (run.names == NETWORK)
        rows.append((_label(components, conditions[index]), weights[index], days[index], run.names[shown], hri[shown]))
        room -= shown.sum()

    gap = max(float(1 - total - weights.sum() + lost_weight), 0.0)
    ori = ori.clip(0, 1 - gap)
    error = np.sqrt(
        ((1 - gap) ** 2 * _binomial_variance(ori / (1 - gap or 1), len(solved))) + day_error**2 + draw_variance
    )
    found = study.findings
    for name, values in (
        ("hpi", solved.mean(axis=0)),
        ("hri", usual),
        ("ori", ori),
        ("ori_hi", np.minimum(ori + gap, 1)),
        ("ori_se", error),
    ):
        found.junctions[name] = np.append(values[:-1], np.nan)[column]
    for name, values in (("hri_net", hri_net), ("hri_days", days)):
        by_unit = np.full(components.count, np.nan)
        by_unit[singles] = values[: len(singles)]
        found.components[name] = study.by_component(by_unit)
    table = [
        pd.DataFrame({"condition": label, "chance": weight, "days": count, "junction": names, "hri": hri})
        for label, weight, count, names, hri in rows
    ]
    worst = [
        i
        for i in np.argsort(-np.nan_to_num(weights * (usual[-1] - hri_net)), kind="stable")[:2]
        if days[i] and not np.isnan(hri_net[i])
    ]
    again = run.hpi(conditions[worst], days[worst], progress.part(0.97, 1), counted=False)
    curves = [
        _curves(run, f"{_label(components, conditions[worst[i]])} out", hpi, solved.mean(axis=0))
        for i, hpi in enumerate(again)
    ]
    found.tables.update(
        conditions=pd.concat(table, ignore_index=True),
        curves=pd.concat([_curves(run, "intact", intact, 1), *curves], ignore_index=True),
    )
    found.numbers.update(
        HRI_NET=usual[-1], ORI_NET=ori[-1], ORI_GAP=gap, ORI_SE=error[-1], A_TOTAL=total, UNSOLVED=run.unsolved
    )
    progress.note(
        f"ORI of the network lies between {ori[-1]:.4f} and {ori[-1] + gap:.4f}: conditions with a probability of "
        f"{gap:.2g} are left out." + " DOUBLE_FAILURES adds the likeliest." * (gap > 0.001),
        warning=gap > 0.001,
    )
    if not every_row:
        progress.note(
            "The table of conditions lists a junction only where its HRI differs from the intact one"
            + (f", and stops doing so after {MOST_ROWS:,} rows." if room <= 0 else ".")
        )
    if run.unsolved:
        progress.warn(f"EPANET could not solve {run.unsolved} days. They are left out, so the figures may be too good.")


def _label(components: Components, units: Array) -> str:
    return " + ".join(components.name(unit) for unit in units if unit >= 0)


def _binomial_variance(fraction: Array, count: int) -> Array:
    """An upper bound for the mean of `count` independent values between 0 and 1."""
    return share(fraction * (1 - fraction), np.array(count - 1), np.nan)
