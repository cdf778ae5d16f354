"""Simulate one shut-off through its repair and recovery.

This finds who loses pressure or goes dry, when that happens, and what the tanks do.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, Mask, filled, scattered
from ...catalogue.messages.backfeed import BACKFEED_UNSOLVED, OPENINGS_REFUSED
from ...catalogue.messages.declaring import ALL
from ...catalogue.messages.hydraulics import LONG_REPAIRS
from ...catalogue.settings.hydraulics import PressureSettings, ShutOffSettings
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.extended_period import NO_NODES
from ...hydraulics.solving import Hydraulics
from ...hydraulics.steps import Steps
from ...network.model import Network
from ...network.units import DAY, LITRE
from ...outages.backfeed.job import backfeed_job
from ...outages.backfeed.openable import Openable
from ...outages.following import Run
from ...outages.impacts import OFF, SHORTEST_INTERRUPTION, VOLUME, ImpactCalculator, usual_low
from ...outages.timing import LONGEST_FOLLOWED, Timing, Window, at_hours
from ...outages.whole_network import follow_on_whole_network
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from .extent import Extent
from .volume import JunctionVolumes

_NOTICED = 1.0  # m under both the required pressure and the junction's usual low


class Openings(NamedTuple):
    """What the crew opens in one shut-off."""

    places: Indices  # among the openable valves and pipes
    restored: Mask  # over the nodes: those that are cut off only until then

    @classmethod
    def of(cls, shares: Iterable[int], restored: Indices, node_count: int) -> Openings:
        return cls(np.array(list(shares), int), np.isin(np.arange(node_count), restored))


class _Outcome(NamedTuple):
    """One run of the shut-off. The impacts are over the observed nodes."""

    run: Run
    of_cut_off: Floats
    simulated: Floats  # what the run adds to that
    went_off: Floats
    openings: Openings

    def total(self, kind: int) -> float:
        return float((self.of_cut_off + self.simulated)[kind].sum())


class Aftermath(NamedTuple):
    """The effects of a shut-off through time.

    Each array is over the nodes. Times are in hours from the shut-off, and are NaN if the event does not happen.
    """

    volumes: JunctionVolumes
    openings: Openings
    dry_minutes: Floats
    dry_from: Floats
    low_from: Floats
    tables: dict[str, pd.DataFrame]
    solved: bool


def _low_from(
    network: Network, settings: PressureSettings, baseline: BaselineRun, steps: Steps, window: Window
) -> Floats:
    """Return the seconds from the shut-off until each observed node has low pressure, or NaN if it does not."""
    required = filled(network.nodes.required_pressure, settings.required_pressure)[baseline.observed]
    usual = usual_low(baseline, baseline.steps.pressure)[baseline.steps.at(steps.start)]
    is_low = steps.pressure < np.minimum(usual, required) - _NOTICED
    lasts = np.einsum("s,sn->n", steps.seconds, is_low) >= SHORTEST_INTERRUPTION
    return np.where(lasts, steps.start[is_low.argmax(axis=0)] - window.start, np.nan)


def _shortfall(baseline: BaselineRun, steps: Steps, window: Window, volume: Floats) -> pd.DataFrame:
    """Return a table of the flow that is missing at each step, summed over the junctions that lose any `volume`."""
    losing = np.flatnonzero(volume[: len(baseline.model.demand_junctions)] > 0)
    usual = baseline.steps.delivery[baseline.steps.at(steps.start)]
    short = (baseline.asked(steps) * (usual - steps.delivery))[:, losing].sum(axis=1).clip(0)
    return pd.DataFrame(
        {"hour": (steps.start - window.start) / 3600, "hours": steps.seconds / 3600, "short_lps": short / LITRE}
    )


def _tank_levels(baseline: BaselineRun, steps: Steps, window: Window) -> pd.DataFrame:
    nodes = baseline.network.nodes.take(baseline.tanks)
    usual = [np.interp(steps.start, baseline.steps.start, level) for level in baseline.steps.level.T]
    count = len(steps.start)
    return pd.DataFrame(
        {
            "tank": np.repeat(nodes.id, count),
            "hour": np.tile((steps.start - window.start) / 3600, len(nodes)),
            "level_m": steps.level.T.ravel(),
            "intact_m": np.ravel(usual),
            "min_lvl_m": np.repeat(nodes.min_level, count),
            "max_lvl_m": np.repeat(nodes.max_level, count),
        }
    )


def _with_backfeed(
    graph: SupplyGraph,
    settings: ShutOffSettings,
    openable: Openable,
    baseline: BaselineRun,
    timing: Timing,
    window: Window,
    unit: int,
    lowest: Floats,
    progress: Progress,
) -> _Outcome | None:
    """Return the outcome with the best openings, or None if there are none. `lowest` is as a `Trial` takes it."""
    job = backfeed_job(graph, replace(settings, shortcuts=False), openable, baseline, timing, progress)
    delay = job.limits.delay
    with closing(job.open()) as worker:
        trial = worker.trial(unit, lowest, progress.check)
        shares, run = trial.best(lambda opened: trial.run(opened, window, delay))
        if trial.too_high:
            progress.tell(OPENINGS_REFUSED(rise=settings.backfeed_rise_m))
        if not trial.is_solved or (run and not run.solved):
            progress.tell(BACKFEED_UNSOLVED(share=ALL, names=[graph.components.name(unit)]))
        if run is None or run.steps is None or not run.solved:
            return None
        until_repair, until_backfeed = worker.of_cut_off(trial.shut_off, tuple(shares), window, delay)
    simulated, went_off = job.outages.calculator.of_run(run.steps, window, until_repair, until_backfeed)
    restored = job.routes().restored(trial.shut_off, tuple(shares))
    openings = Openings.of(shares, restored, len(graph.network.nodes))
    return _Outcome(run, until_repair + until_backfeed, simulated, went_off, openings)


def aftermath_of(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: ShutOffSettings,
    extent: Extent,
    repair: int,
    openable: Openable | None,
    progress: Progress,
) -> Aftermath | None:
    """Simulate a shut-off, and return its effects, or None if EPANET solves no step of it.

    `repair` is in seconds. The impacts and the openings are found as in the table of outages.
    """
    timing = at_hours([settings.start_hour], settings)._replace(spread=0)
    (window,) = timing.windows(repair)
    if window.skipped:
        progress.tell(LONG_REPAIRS(hours=LONGEST_FOLLOWED // 3600))
    scenario = window.closing(graph.components.closes(extent.unit))
    hours = range(0, DAY, 3600) if openable else ()
    baseline, (run,) = follow_on_whole_network(hydraulics.network, [scenario], settings, progress, hours)
    if run.steps is None:
        return None
    calculator = ImpactCalculator(baseline, settings)
    size = len(extent.dry_nodes)
    until_repair = calculator.of_cut_off(window)
    of_cut_off = until_repair * extent.dry_nodes[baseline.observed]
    simulated, went_off = calculator.of_run(run.steps, window, of_cut_off)
    outcome = _Outcome(run, of_cut_off, simulated, went_off, Openings.of((), NO_NODES, size))
    if openable and (simulated.any() or (extent.dry_nodes & openable.at_an_end).any()):
        lowest = run.steps.lowest_levels(window.end)
        opened = _with_backfeed(graph, settings, openable, baseline, timing, window, extent.unit, lowest, progress)
        if opened and (opened.total(VOLUME), opened.total(OFF)) < (outcome.total(VOLUME), outcome.total(OFF)):
            outcome = opened
    steps = outcome.run.steps or run.steps
    impact = outcome.of_cut_off + outcome.simulated
    until_backfeed = calculator.of_cut_off(window.cut_short((settings.backfeed_h or 0) * 3600))

    def on_nodes(values: Floats) -> Floats:
        return scattered(baseline.observed, values, size)

    def volumes(of_impact: Floats) -> Floats:
        return np.nan_to_num(on_nodes(of_impact[VOLUME]))

    return Aftermath(
        volumes=JunctionVolumes(volumes(until_repair), volumes(until_backfeed), volumes(outcome.simulated)),
        openings=outcome.openings,
        dry_minutes=on_nodes(impact[OFF] / 60),
        dry_from=on_nodes(np.where(impact[OFF] > 0, outcome.went_off - window.start, np.nan) / 3600),
        low_from=on_nodes(_low_from(graph.network, settings, baseline, steps, window) / 3600),
        tables={
            "shortfall": _shortfall(baseline, steps, window, impact[VOLUME]),
            "tank_levels": _tank_levels(baseline, steps, window),
        },
        solved=outcome.run.solved,
    )
