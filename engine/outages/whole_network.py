"""Simulate any scenarios on the whole network, without shortcuts, and with a baseline run of their own."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Sequence
from contextlib import closing

import numpy as np

from ..catalogue.settings.hydraulics import PressureSettings
from ..hydraulics.baseline import BaselineRun, run_baseline
from ..network.model import JUNCTION, Demands, Network
from ..network.units import DAY
from ..progress import Progress
from .customers import named_as_served
from .following import Run, follow
from .region import Regions
from .scenario import Scenario
from .zones import one_zone


def _with_places_to_draw(network: Network, scenarios: Sequence[Scenario]) -> Network:
    """Return the network with a demand of 0 added at each junction that has a draw but no demand.

    The solver can draw water only at demand junctions.
    """
    drawn_at = np.array([draw.node for scenario in scenarios for draw in scenario.draws], int)
    if (network.nodes.kind[drawn_at] != JUNCTION).any():
        raise ValueError("Water can be drawn only at a junction.")
    new = np.setdiff1d(drawn_at, network.demands.node)
    return dataclasses.replace(network, demands=network.demands.plus(Demands.of(len(new), node=new)))


def follow_on_whole_network(
    network: Network,
    scenarios: Sequence[Scenario],
    settings: PressureSettings,
    progress: Progress,
    stops: Collection[int] = (),
) -> tuple[BaselineRun, list[Run]]:
    """Return the baseline run, and the run of each scenario from its first action on.

    `network` must have been through `complete`. The baseline run also keeps its state at the `stops`.
    """
    whole_hours = math.ceil(max(scenario.until for scenario in scenarios) / 3600)
    horizon = max(whole_hours * 3600, DAY)
    starts = {*stops, *(scenario.start for scenario in scenarios)}
    served = named_as_served(network)
    network = _with_places_to_draw(network, scenarios)
    baseline = run_baseline(network, settings, horizon, progress.part(0, 0.5), starts, served)
    zones = one_zone(network)
    with closing(Regions(baseline, zones, settings, baseline.model.step)) as regions:
        return baseline, list(follow(scenarios, regions.of(zones.every), progress.check))
