"""Simulate any scenarios on the whole network, without shortcuts, and with a baseline run of their own."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager

import numpy as np

from ..arrays import Indices
from ..catalogue.settings.hydraulics import PressureSettings
from ..hydraulics.baseline import run_baseline
from ..hydraulics.extended_period import NO_NODES
from ..network.demand import with_places_to_draw
from ..network.model import Network
from ..network.units import DAY
from ..progress import Progress
from .customers import named_as_served
from .region import Region, Regions
from .scenario import Scenario
from .zones import one_zone


@contextmanager
def whole_network(
    network: Network,
    scenarios: Collection[Scenario],
    settings: PressureSettings,
    progress: Progress,
    stops: Collection[int] = (),
    observed: Indices = NO_NODES,
) -> Iterator[Region]:
    """Open a simulator for these scenarios, and for any others that have the same times and the same draws.

    `network` must have been through `complete`. The baseline run also keeps its state at the `stops`. The
    pressure is kept at the `observed` nodes, and wherever there are customers.
    """
    whole_hours = math.ceil(max(scenario.until for scenario in scenarios) / 3600)
    horizon = max(whole_hours * 3600, DAY)
    starts = {*stops, *(scenario.start for scenario in scenarios)}
    served = np.union1d(named_as_served(network), observed)
    drawn_at = np.array([draw.node for scenario in scenarios for draw in scenario.draws], int)
    network = with_places_to_draw(network, drawn_at)
    baseline = run_baseline(network, settings, horizon, progress, starts, served)
    zones = one_zone(network)
    with closing(Regions(baseline, zones, settings, baseline.model.step)) as regions:
        yield regions.of(zones.every)
