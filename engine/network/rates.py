"""How often each component fails, and for how long."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, filled
from ..errors import InputError
from ..progress import Progress
from ..settings import Settings
from .model import JUNCTION, PIPE, PUMP, Network
from .units import YEAR_HOURS

PUMP_REPAIR_H = 50.0  # Wagner et al. (1988)
# Eq. 13 was fitted to mains, and grows without limit toward service pipes: 9 breaks per km and year at 20 mm.
SMALLEST_FITTED_MM = 100.0


def rate_by_diameter(diameter_mm: Array) -> Array:
    """Breaks per km and year: Gargano and Pianese (2000), eq. 13."""
    d = np.asarray(diameter_mm, float)
    return 16192.194 / d**3.26 + 118.015 / d**1.3131 + 183558.095 / d**3.5792 + 0.0261


def assumed_rates(diameter: Array, progress: Progress, count: Array = None) -> Array:
    """Rates by diameter (m), with what was assumed counted. `count` is 1 for each piece that starts a feature."""
    count = np.ones(len(diameter), bool) if count is None else count
    unknown = np.isnan(diameter)
    if unknown.any():
        progress.warn(
            f"{(unknown & count).sum()} pipes have no diameter, and take the break rate of the median, "
            f"{np.nanmedian(diameter) * 1000:.0f} mm."
        )
    millimetres = filled(diameter, np.nanmedian(diameter)) * 1000
    progress.note(
        f"{count.sum()} pipes have no break rate, and take one by diameter (Gargano and Pianese 2000, eq. 13)."
    )
    small = (millimetres < SMALLEST_FITTED_MM - 1e-9) & count
    if small.any():
        progress.warn(
            f"{small.sum()} pipes are under {SMALLEST_FITTED_MM:.0f} mm, where eq. 13 rises steeply (to "
            f"{rate_by_diameter(millimetres.min()):.3g} breaks "
            "per km and year here). Their rates are probably too high: set BREAK_RATE, or fit rates to your records."
        )
    return rate_by_diameter(millimetres)


@dataclass(frozen=True)
class Rates:
    """Arrays over the components: first the links, then the nodes (of which only sources fail)."""

    unavailability: Array  # the long-run share of time out of service
    failure: Array  # the probability used by the structural analyses: the same, or that of a break within the mission
    repair_h: Array
    break_rate: Array  # per km and year; NaN but for pipes


def component_rates(network: Network, settings: Settings, progress: Progress) -> Rates:
    links, nodes = network.links, network.nodes
    pipe = links.kind == PIPE
    rate = links.break_rate.copy()
    lacking = pipe & network.present & np.isnan(rate) & np.isnan(links.p_up)
    starts = np.diff(links.row, prepend=-1) != 0
    if lacking.any() and settings.break_rate is not None:
        rate[lacking] = settings.break_rate
        progress.note(
            f"{(lacking & starts).sum()} pipes have no break rate, and take BREAK_RATE, {settings.break_rate:g} per "
            "km and year."
        )
    elif lacking.any():
        diameter = links.diameter[lacking]
        if np.isnan(diameter).all() and not np.isnan(links.diameter[pipe]).all():
            diameter = np.full(len(diameter), np.nanmedian(links.diameter[pipe]))
            progress.warn(f"{(lacking & starts).sum()} pipes have no diameter, and take the break rate of the median.")
        elif np.isnan(diameter).all():
            layer = network.frames["pipes"].attrs.get("name", "pipes") if network.frames else "pipes"
            raise InputError(
                f"Layer '{layer}', feature '{network.feature_id(np.flatnonzero(lacking)[0])}' has no 'diam_mm', "
                "'break_rate' or 'p_up'. Add one of these fields, or set BREAK_RATE."
            )
        rate[lacking] = assumed_rates(diameter, progress, starts[lacking])

    repair = filled(links.repair_h, np.where(links.kind == PUMP, PUMP_REPAIR_H, settings.repair_h))
    breaks = np.where(pipe, np.nan_to_num(rate * links.length / 1000), 0)
    # The pieces of a split pipe together have the availability of the whole (eq. 5).
    down = -np.expm1(-links.share * np.log1p(breaks / np.maximum(links.share, 1e-300) * repair / YEAR_HOURS))
    down = filled(1 - links.p_up, np.where(links.kind == PUMP, 1 - settings.pump_availability, down))
    failure = down
    if settings.mission_years is not None:
        failure = np.where(pipe & np.isnan(links.p_up), -np.expm1(-breaks * settings.mission_years), down)
    with np.errstate(divide="ignore", invalid="ignore"):
        implied = down / (1 - down) * YEAR_HOURS / repair / (links.length / 1000)
    rate = np.where(pipe, np.where(np.isnan(links.p_up), rate, implied), np.nan)
    source_down = np.where(nodes.kind == JUNCTION, 0, filled(1 - nodes.p_up, 0))
    return Rates(
        np.concatenate([down * network.present, source_down]),
        np.concatenate([failure * network.present, source_down]),
        np.concatenate([repair, filled(nodes.repair_h, settings.repair_h)]),
        rate,
    )
