"""Propose more storage at the tanks that run out, and standby pumps. Also design a new tank."""

from __future__ import annotations

import math

import numpy as np
import shapely

from ...arrays import filled
from ...catalogue.messages.planning.remedies import A_STANDBY, A_TANK, MORE_STORAGE, ON_A_TOWER, TANK_NEVER_EMPTIES
from ...catalogue.settings.planning import STANDBY, STORAGE
from ...hydraulics.baseline import BaselineRun
from ...network.demand import nearest
from ...network.geometry import link_lines
from ...network.ground import Ground
from ...network.model import PUMP, TANK, Network
from ...network.units import LITRE
from .prices import price_by_size, price_of_main, size_by_price, standard_diameters
from .remedy import Enlargement, Main, Remedy, Spot, Tank
from .today import VOLUME, Today
from .trials import drained_by

_SIZES = ((0.5, 0.5), (2.0, 1.0))  # the share of its volume that a tank gains, and the share of the budget at most
_MOST_TANKS = 6
_HOURS_STORED = 12  # in a new tank whose volume is not given
_LEAST_DEPTH = 4.0  # m
_BELOW_THE_LOWEST_HEAD = 3.0  # m: so much water stays in a new tank at the peak of demand


def mark_at(network: Network, x: float, y: float) -> shapely.LineString | None:
    """Return a line of one metre that stands for a point. So all kinds of remedy fit in one layer."""
    half = 0.5 / Ground(network.crs, network.lines).scale[0]
    return None if math.isnan(x) else shapely.LineString([(x - half, y), (x + half, y)])


def volume_of(network: Network, tank: int) -> float:
    """Return the m³ that a tank holds between its lowest and its highest level."""
    nodes = network.nodes
    levels = [np.nan_to_num(nodes.min_level[tank]), nodes.max_level[tank]]
    if nodes.curve[tank]:
        return float(np.ptp(np.interp(levels, *np.array(network.operations.curves[nodes.curve[tank]]).T)))
    return float(math.pi / 4 * nodes.diameter[tank] ** 2 * (levels[1] - levels[0]))


def more_storage(today: Today, tank: int, added: float) -> Remedy:
    network = today.network
    nodes = network.nodes
    volume = volume_of(network, tank)
    return Remedy(
        STORAGE,
        price_by_size(added, today.settings.storage_costs),
        MORE_STORAGE(added=added, id=nodes.id[tank], volume=volume),
        mark_at(network, nodes.x[tank], nodes.y[tank]),
        enlargement=Enlargement(tank, 1 + added / volume, added),
    )


def propose_storage(today: Today, budget: float) -> list[Remedy]:
    """Return some sizes for each of the tanks that run out in the most harmful outages.

    The sizes are cut to fit the budget. If it pays for none, one is proposed all the same, to show its price.
    """
    tanks = np.flatnonzero(today.network.nodes.kind == TANK).tolist()
    at_stake = {tank: today.minutes_of_units[drained_by(today, tank)].sum() for tank in tanks}
    costs = today.settings.storage_costs
    remedies = []
    for tank in sorted(filter(at_stake.get, tanks), key=lambda tank: -at_stake[tank])[:_MOST_TANKS]:
        volume = volume_of(today.network, tank)
        sizes = {min(gain * volume, math.floor(size_by_price(part * budget, costs))) for gain, part in _SIZES}
        remedies += [more_storage(today, tank, added) for added in sorted(sizes - {0}) or [_SIZES[0][0] * volume]]
    return remedies


def _flow_of(today: Today, pump: int) -> float:
    """Return the m³/s that a standby pump is priced for: the most that the pump gives, or else what depends on it."""
    baseline = today.baseline
    if baseline and pump in baseline.metered:
        return float(baseline.steps.flow[:, baseline.metered.tolist().index(pump)].max())
    return float(today.harm.a_break[VOLUME, pump] / today.study.failures.rates.repair_h[pump] / 3600)


def standby_for(today: Today, pump: int) -> Remedy:
    """Return a standby pump. The supply then fails only while both pumps are out, and they fail independently."""
    network = today.network
    flow = _flow_of(today, pump) / LITRE
    start = network.links.start[pump]
    (line,) = link_lines(network, np.array([pump]))
    return Remedy(
        STANDBY,
        price_by_size(flow, today.settings.pump_costs),
        A_STANDBY(flow=flow, id=network.feature_id(pump)),
        line if line and line.length else mark_at(network, network.nodes.x[start], network.nodes.y[start]),
        factors={pump: float(today.study.failures.rates.unavailability[pump])},
    )


def propose_standbys(today: Today) -> list[Remedy]:
    is_pump = today.network.links.kind == PUMP
    return [standby_for(today, pump) for pump in np.flatnonzero(is_pump & (today.minutes[: len(is_pump)] > 0)).tolist()]


def _usual_volume(today: Today, node: int) -> float:
    """Return some hours of the largest demand that loses its water together with a node."""
    harms = today.units_that_harm(node)[today.graph.components.unit] & (today.frequency > 0)
    seconds = today.study.failures.rates.repair_h[harms] * 3600
    flow = (today.harm.a_break[VOLUME, harms] / seconds).max(initial=0)
    of_the_zone = today.outages.placed.at_nodes[today.zone == today.zone[node]].sum()
    return float(min(flow or np.inf, of_the_zone) * _HOURS_STORED * 3600)


def _floating(baseline: BaselineRun, node: int, volume: float) -> Tank:
    """Return a tank that floats on the pressure at a node. It fills at night, and still holds water at the peak."""
    is_observed = np.isin(np.arange(len(baseline.network.nodes)), baseline.observed)
    beside = max(int(nearest(baseline.network, is_observed)[node]), 0)
    heads = baseline.pressure_at(np.array([beside]))[:, 0] + baseline.network.nodes.elevation[beside]
    heads = heads[np.isfinite(heads)] if np.isfinite(heads).any() else baseline.network.nodes.elevation[[node]]
    top = float(np.median(heads))
    floor = min(float(heads.min()) - _BELOW_THE_LOWEST_HEAD, top - _LEAST_DEPTH)
    return Tank(volume, floor, top - floor, min(float(heads[0]), top) - floor)


def new_tank(today: Today, spot: Spot, line: shapely.LineString, length: float, volume: float) -> Remedy:
    """Return a new tank at the end of a `line` from a spot. Its `volume` may be NaN."""
    network = today.network
    settings = today.settings
    node = spot.node(network)
    volume = max(_usual_volume(today, node), 1.0) if math.isnan(volume) else volume
    diameter = float(filled(network.links.diameter[[spot.link]], 0).clip(standard_diameters(settings)[0])[0])
    about = A_TANK(volume=volume, id=network.feature_id(spot.link))
    if today.baseline:
        tank = _floating(today.baseline, node, volume)
        height = tank.floor + tank.depth - today.baseline.network.nodes.elevation[node]
        about = f"{about} {ON_A_TOWER(height=height)}"
    else:
        tank, about = Tank(volume), f"{about} {TANK_NEVER_EMPTIES()}"
    price = price_by_size(volume, settings.storage_costs) + float(price_of_main(length, diameter, 2, settings))
    return Remedy(STORAGE, price, about, line, Main(spot, None, length, diameter), tank)
