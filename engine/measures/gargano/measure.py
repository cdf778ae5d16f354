"""HPI, HRI and ORI under random demand (Gargano and Pianese 2000, eqs. 1 to 12).

An array over the columns has the demand junctions, then the network.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, Integers, Texts, places_of, scattered, share
from ...catalogue.messages.days import (
    CONDITIONS_CUT,
    CONDITIONS_SAMPLED,
    CONDITIONS_SHORTENED,
    DAYS_SHARED_OUT,
    DAYS_UNSOLVED,
    ORI_RANGE,
    ORI_RANGE_WIDE,
)
from ...catalogue.settings.days import RandomDemandSettings
from ...hydraulics.baseline import run_baseline
from ...hydraulics.load_case import IntactUnsolved
from ...hydraulics.solving import Hydraulics
from ...network.rates import FailureData
from ...network.units import DAY
from ...progress import Progress
from ...structure.components import Components
from ...structure.isolation import Isolation
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings
from .conditions import FEWEST_DAYS, Conditions, failure_conditions, fill_to, overall_index, sample_conditions
from .experiment import NETWORK, Experiment, solved_days

# The work spent on failure conditions at EFFORT 1, in links times solves: a few minutes on two cores.
WORK = 6e8
MOST_DAYS = 15_000  # a small network reaches this first, since each solve has a fixed cost
FULL_TABLE = 50_000  # beyond this many rows, the table lists only the junctions that a condition changes
MOST_ROWS = 1_000_000
INTACT = np.array([[-1, -1]])


class _Intact(NamedTuple):
    hpi: Floats  # (days, columns); NaN for a day that was not solved
    solved: int  # days
    mean_hpi: Floats  # over the columns
    hri: Floats  # over the columns


class _Allocation(NamedTuple):
    days: Integers  # over the conditions
    chance: Floats  # over the conditions: the probability of having been drawn


def _run_intact(experiment: Experiment, progress: Progress) -> _Intact:
    (hpi,) = experiment.hpi(INTACT, np.array([experiment.settings.days]), progress)
    solved = solved_days(hpi)
    if not len(solved):
        raise IntactUnsolved
    return _Intact(hpi, len(solved), solved.mean(axis=0), (solved > experiment.threshold).mean(axis=0))


def _allocate(
    experiment: Experiment, conditions: Conditions, budget: float, intact: _Intact, progress: Progress
) -> _Allocation:
    """Share a budget of simulated days among the conditions.

    If the budget allows, every condition gets all the days. With a smaller budget, the harmful conditions get more days
    than the others. With a still smaller one, a sample of the conditions gets a few days each.
    """
    settings = experiment.settings
    count = len(conditions)
    if count * settings.days <= budget:
        return _Allocation(np.full(count, settings.days), np.ones(count))
    fewest = min(FEWEST_DAYS, settings.days)
    if count * (fewest + 1) > budget:
        chance = sample_conditions(conditions.weights, max(budget / fewest, 2), settings.seed)
        progress.tell(CONDITIONS_SAMPLED((chance > 0).sum(), total=count))
        return _Allocation(fewest * (chance > 0), chance)
    trials = experiment.hpi(conditions.units, np.ones(count, int), progress)
    harm = np.array([np.nan_to_num(np.abs(hpi[0] - intact.hpi[0]).max(), nan=1) for hpi in trials])
    score = conditions.weights * np.clip(harm * 100, 0.05, 1)
    days = fill_to(budget - count, score, fewest, settings.days).round().astype(int)
    progress.tell(DAYS_SHARED_OUT(fewest=days.min(), most=days.max(), asked=settings.days))
    return _Allocation(days, np.ones(count))


class _Sum:
    """The sum that gives ORI (eq. 10), built up one condition at a time.

    It starts as if every condition had the intact HRI, but 0 at the junctions that a single unit cuts off, which
    needs no simulation. Each simulated condition then adds how it differs from that.
    """

    def __init__(self, experiment: Experiment, cut_off: Isolation, conditions: Conditions, intact: _Intact) -> None:
        self._conditions = conditions
        self._intact = intact
        self._cut_off = cut_off
        self._column = places_of(experiment.nodes, len(self._cut_off.supplied))
        chance_cut_off = np.append(self._cut_off.onto_nodes(conditions.alone)[experiment.nodes], 0)
        self._ori = (conditions.intact + conditions.weights.sum() - chance_cut_off) * intact.hri
        self._day_error = np.zeros(len(intact.hri))
        self._draw_variance = np.zeros(len(intact.hri))
        self._unknown = 0.0

    def add(self, condition: int, chance: float, hri: Floats, error: Floats) -> None:
        first, second = self._conditions.units[condition]
        weight = self._conditions.weights[condition] / chance
        cut = np.zeros(len(hri), bool)
        if second < 0:
            columns = self._column[self._cut_off.nodes(first)]
            cut[columns[columns >= 0]] = True
        assumed = np.where(cut, 0, self._intact.hri)
        if np.isnan(hri[-1]):  # the condition was not solved, so its probability counts as left out
            self._ori = self._ori - weight * assumed
            self._unknown += weight
            return
        difference = hri - assumed
        self._ori = overall_index(1, self._ori, np.array([weight]), difference[None])
        self._day_error += weight * np.where(cut, 0, error)
        self._draw_variance += (1 - chance) * (weight * difference) ** 2

    def result(self) -> tuple[Floats, Floats, float]:
        """Return the lower bound of ORI, its standard error, and the probability of the conditions left out."""
        conditions = self._conditions
        gap = max(float(1 - conditions.intact - conditions.weights.sum() + self._unknown), 0.0)
        covered = 1 - gap
        ori = self._ori.clip(0, covered)
        # The mean of independent values between 0 and 1 varies no more than a binomial share does.
        fraction = ori / (covered or 1)
        day_variance = covered**2 * share(fraction * (1 - fraction), self._intact.solved - 1)
        return ori, np.sqrt(day_variance + self._day_error**2 + self._draw_variance), gap


class _ConditionTable:
    """The table of HRI by condition and junction (the paper's Table 3).

    A large table lists a junction only where its HRI differs from the intact one.
    """

    def __init__(self, names: Texts, conditions: Conditions, intact: _Intact) -> None:
        self._names = names
        self._usual = intact.hri
        self._is_full = len(conditions) * len(names) <= FULL_TABLE
        self._room = MOST_ROWS
        self._parts = [_rows("intact", conditions.intact, intact.solved, names, intact.hri)]

    def add(self, label: str, chance: float, days: int, hri: Floats) -> None:
        differs = np.abs(hri - self._usual) > 1e-12
        shown = self._is_full | (differs & (self._room > 0)) | (self._names == NETWORK)
        self._parts.append(_rows(label, chance, days, self._names[shown], hri[shown]))
        self._room -= shown.sum()

    def frame(self) -> pd.DataFrame:
        return pd.concat(self._parts, ignore_index=True)

    def explain(self, progress: Progress) -> None:
        if not self._is_full:
            progress.tell(CONDITIONS_SHORTENED().plus(CONDITIONS_CUT(MOST_ROWS) if self._room <= 0 else None))


def _rows(label: str, chance: float, days: int, names: Texts, hri: Floats) -> pd.DataFrame:
    return pd.DataFrame({"condition": label, "chance": chance, "days": days, "junction": names, "hri": hri})


def _label(components: Components, units: Indices) -> str:
    return " + ".join(components.name(unit) for unit in units if unit >= 0)


class _Failures(NamedTuple):
    total: _Sum
    table: _ConditionTable
    hri_net: Floats  # over the conditions
    unsolved: int  # days


def _run_failures(
    experiment: Experiment,
    cut_off: Isolation,
    conditions: Conditions,
    allocation: _Allocation,
    intact: _Intact,
    progress: Progress,
) -> _Failures:
    total = _Sum(experiment, cut_off, conditions, intact)
    table = _ConditionTable(experiment.names, conditions, intact)
    hri_net = np.full(len(conditions), np.nan)
    unsolved = 0
    drawn = np.flatnonzero(allocation.days)
    for done, hpi in enumerate(experiment.hpi(conditions.units[drawn], allocation.days[drawn], progress)):
        condition = drawn[done]
        hri, error = experiment.hri(hpi, intact.hpi)
        total.add(condition, allocation.chance[condition], hri, error)
        hri_net[condition] = hri[-1]
        unsolved += len(hpi) - len(solved_days(hpi))
        if not np.isnan(hri[-1]):
            label = _label(experiment.job.components, conditions.units[condition])
            table.add(label, conditions.weights[condition], allocation.days[condition], hri)
    return _Failures(total, table, hri_net, unsolved)


def _curves(names: Texts, label: str, hpi: Floats, usual: Floats | float) -> Iterator[pd.DataFrame]:
    """Yield curves of reliability against the HPI threshold.

    There is one for the network, and one for each of the five junctions that lose most compared with `usual`.
    """
    hpi = solved_days(hpi)
    thresholds = np.linspace(0, 1, 401)
    change = (hpi.mean(axis=0) - usual)[:-1]
    for column in (-1, *np.argsort(change, kind="stable")[:5]):
        passing = (hpi[:, column, None] >= thresholds - 1e-12).mean(axis=0)
        yield pd.DataFrame({"condition": label, "junction": names[column], "threshold": thresholds, "share": passing})


def _curve_table(
    experiment: Experiment, conditions: Conditions, days: Integers, intact: _Intact, hri_net: Floats, progress: Progress
) -> pd.DataFrame:
    """Return the table of the curves in the paper's Figs. 5 and 6.

    It covers the intact network and the two conditions that lower ORI most. Their days are simulated again.
    """
    cost = np.nan_to_num(conditions.weights * (intact.hri[-1] - hri_net))
    worst = np.argsort(-cost, kind="stable")[:2]
    worst = worst[~np.isnan(hri_net[worst])]
    curves = list(_curves(experiment.names, "intact", intact.hpi, 1))
    for done, hpi in enumerate(experiment.hpi(conditions.units[worst], days[worst], progress)):
        label = _label(experiment.job.components, conditions.units[worst[done]])
        curves += _curves(experiment.names, f"{label} out", hpi, intact.mean_hpi)
    return pd.concat(curves, ignore_index=True)


def _of_components(components: Components, conditions: Conditions, values: Floats | Integers) -> Floats:
    """Return, for each component, the value of the condition in which only its unit is out."""
    single = conditions.units[:, 1] < 0
    return components.of_components(scattered(conditions.units[single, 0], values[single], components.count))


def measure_overall(
    graph: SupplyGraph,
    failures: FailureData,
    hydraulics: Hydraulics,
    settings: RandomDemandSettings,
    progress: Progress,
) -> Findings:
    experiment = Experiment(graph, hydraulics, settings, progress)
    conditions = failure_conditions(graph.components, failures.rates.unavailability, settings.double_failures)
    budget = settings.effort * min(WORK / experiment.day_work, MOST_DAYS) if settings.shortcuts else math.inf
    experiment.announce(settings.days + min(budget, len(conditions) * settings.days), progress)

    intact = _run_intact(experiment, progress.part(0, 0.05))
    # The first day is run once more without noise, only for its warnings of tanks that drain or overfill.
    run_baseline(hydraulics.network, settings, DAY, progress.part(0.05, 0.05), hold=False)
    allocation = _allocate(experiment, conditions, budget, intact, progress.part(0.05, 0.12))
    failed = _run_failures(experiment, graph.always_cut_off, conditions, allocation, intact, progress.part(0.12, 0.97))
    curves = _curve_table(experiment, conditions, allocation.days, intact, failed.hri_net, progress.part(0.97, 1))
    ori, error, gap = failed.total.result()
    unsolved = settings.days - intact.solved + failed.unsolved

    message = ORI_RANGE_WIDE if gap > 0.001 else ORI_RANGE
    progress.tell(message(share=gap, low=ori[-1], high=ori[-1] + gap))
    failed.table.explain(progress)
    if unsolved:
        progress.tell(DAYS_UNSOLVED(unsolved))

    by_column = {
        "hpi": intact.mean_hpi,
        "hri": intact.hri,
        "ori": ori,
        "ori_hi": np.minimum(ori + gap, 1),
        "ori_se": error,
    }
    node_count = len(graph.network.nodes)
    return Findings(
        junctions={name: scattered(experiment.nodes, values[:-1], node_count) for name, values in by_column.items()},
        components={
            "hri_net": _of_components(graph.components, conditions, failed.hri_net),
            "hri_days": _of_components(graph.components, conditions, allocation.days),
        },
        numbers={
            "HRI_NET": intact.hri[-1],
            "ORI_NET": ori[-1],
            "ORI_GAP": gap,
            "ORI_SE": error[-1],
            "A_TOTAL": conditions.intact,
            "UNSOLVED": unsolved,
        },
        tables={"conditions": failed.table.frame(), "curves": curves},
    )
