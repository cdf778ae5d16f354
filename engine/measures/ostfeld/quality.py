"""The water quality of a simulated day: what counts as good water, and how the sources vary."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask, filled
from ...catalogue.messages.days import NO_CONCENTRATION
from ...catalogue.settings.days import QUALITY_LIMITS, Quality, QualitySettings
from ...errors import InputError
from ...hydraulics.extended_period import ExtendedPeriodSolver
from ...hydraulics.model import Model
from ...hydraulics.steps import Steps
from ...network.epanet.toolkit import Node
from ...network.model import RESERVOIR, Network
from ...network.units import DAY


def with_sources(network: Network, settings: QualitySettings) -> Network:
    """Return the network with the initial qualities that the quality criterion needs."""
    nodes = network.nodes
    if settings.quality == Quality.AGE:
        nodes = nodes.changed(quality=0.0, dose=np.nan)
    elif settings.source_quality is not None:
        nodes = nodes.changed(nodes.kind == RESERVOIR, quality=settings.source_quality, dose=np.nan)
    elif not ((nodes.quality[nodes.kind == RESERVOIR] > 0).any() or (nodes.dose > 0).any()):
        raise InputError(NO_CONCENTRATION())
    return dataclasses.replace(network, nodes=nodes)


class Source(NamedTuple):
    """A source whose strength varies from day to day."""

    node: int
    code: int  # the EPANET property that holds its strength
    strength: float
    low: float  # the lowest and the highest factor on the strength
    high: float


@dataclass(frozen=True)
class Criterion:
    threshold: Floats  # over the demand junctions, with the tolerance
    at_least: bool
    merging: float  # EPANET joins parcels of water that differ by less
    sources: tuple[Source, ...]
    start: Floats | None = None  # over the model's nodes, after the warm-up
    offset: Floats | None = None  # (grid steps, demand junctions)

    def open(self, model: Model) -> ExtendedPeriodSolver:
        solver = ExtendedPeriodSolver(model, self.merging)
        if self.start is not None:
            for node in np.flatnonzero(model.network.nodes.kind != RESERVOIR):
                solver.project.set("node", solver.node_at[node] + 1, Node.INITQUAL, max(self.start[node], 0))
        return solver

    def vary_sources(self, solver: ExtendedPeriodSolver, draws: Floats) -> None:
        for source, draw in zip(self.sources, draws):
            factor = source.low + draw * (source.high - source.low)
            solver.project.set("node", solver.node_at[source.node] + 1, source.code, source.strength * factor)

    def fails(self, steps: Steps, step: int) -> Mask:
        quality = steps.quality
        if self.offset is not None:
            quality = quality + self.offset[steps.start % DAY // step] * (steps.start < DAY)[:, None]
        return quality < self.threshold if self.at_least else quality > self.threshold


def criterion_for(model: Model, settings: QualitySettings) -> Criterion:
    nodes = model.network.nodes
    kind = Quality(settings.quality)
    default_limit = QUALITY_LIMITS[kind] if settings.quality_limit is None else settings.quality_limit
    limit = filled(nodes.quality_limit[model.demand_junctions], default_limit)
    threshold = limit * (1 - settings.quality_factor if kind == Quality.AT_LEAST else 1 + settings.quality_factor)
    low = 1 - filled(nodes.quality_low, settings.source_low)
    high = 1 + filled(nodes.quality_high, settings.source_high)
    strengths = ((Node.INITQUAL, nodes.quality * (nodes.kind == RESERVOIR)), (Node.SOURCEQUAL, nodes.dose))
    sources = tuple(
        Source(int(node), int(code), value[node], low[node], high[node])
        for code, value in strengths
        for node in np.flatnonzero(value > 0)
    )
    return Criterion(threshold, kind == Quality.AT_LEAST, float(threshold.min()) / 500, sources)
