"""Simulate one shut-off through its repair and recovery.

This finds who loses pressure or goes dry, when that happens, and what the tanks do.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, filled, scattered
from ...catalogue.messages.hydraulics import LONG_REPAIRS
from ...catalogue.settings.hydraulics import PressureSettings, ShutOffSettings
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.solving import Hydraulics
from ...hydraulics.steps import Steps
from ...network.model import Network
from ...network.units import LITRE
from ...outages.impacts import OFF, SHORTEST_INTERRUPTION, VOLUME, ImpactCalculator, usual_low
from ...outages.timing import LONGEST_FOLLOWED, Window, at_hours
from ...outages.whole_network import follow_on_whole_network
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from .extent import Extent

_NOTICED = 1.0  # m under both the required pressure and the junction's usual low


class Aftermath(NamedTuple):
    """The effects of a shut-off through time.

    Each array is over the nodes. Times are in hours from the shut-off, and are NaN if the event does not happen.
    """

    volume: Floats  # m³ not delivered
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


def aftermath_of(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: ShutOffSettings,
    extent: Extent,
    repair: int,
    progress: Progress,
) -> Aftermath | None:
    """Simulate a shut-off, and return its effects, or None if EPANET solves no step of it.

    `repair` is in seconds. The impacts are calculated as in the table of outages.
    """
    timing = at_hours([settings.start_hour], settings)._replace(spread=0)
    (window,) = timing.windows(repair)
    if window.skipped:
        progress.tell(LONG_REPAIRS(hours=LONGEST_FOLLOWED // 3600))
    scenario = window.closing(graph.components.closes(extent.unit))
    baseline, ((steps, solved),) = follow_on_whole_network(hydraulics.network, [scenario], settings, progress)
    if steps is None:
        return None
    calculator = ImpactCalculator(baseline, settings)
    cut_off = extent.dry_nodes[baseline.observed]
    certain = calculator.of_cut_off(window) * cut_off
    beyond, went_off = calculator.of_run(steps, window, certain)
    impact = beyond + certain

    def on_nodes(values: Floats) -> Floats:
        return scattered(baseline.observed, values, len(extent.dry_nodes))

    return Aftermath(
        volume=on_nodes(impact[VOLUME]),
        dry_minutes=on_nodes(impact[OFF] / 60),
        dry_from=on_nodes(np.where(impact[OFF] > 0, went_off - window.start, np.nan) / 3600),
        low_from=on_nodes(_low_from(graph.network, settings, baseline, steps, window) / 3600),
        tables={
            "shortfall": _shortfall(baseline, steps, window, impact[VOLUME]),
            "tank_levels": _tank_levels(baseline, steps, window),
        },
        solved=solved,
    )
