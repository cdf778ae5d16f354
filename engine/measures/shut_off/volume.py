"""The demand and the volume that one shut-off loses, counted where the demand lies."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask, share
from ...outages.placed_demand import PlacedDemand
from ...structure.components import Components
from .extent import Extent, customers_off


class JunctionVolumes(NamedTuple):
    """The m³ that each junction loses in a shut-off. The arrays are over the nodes."""

    until_repair: Floats  # if it is cut off until the repair
    until_backfeed: Floats  # if it is cut off until backfeed
    simulated: Floats  # what the simulation adds to being cut off


def demand_off(components: Components, extent: Extent, demand: PlacedDemand) -> float:
    """Return the mean demand that loses its water at once, in m³/s."""
    at_junctions = demand.at_junctions[extent.dry_nodes].sum()
    if demand.points is None:
        return float(at_junctions)
    inside, downstream, _ = customers_off(components, extent, demand.points)
    return float(at_junctions + demand.points.count[inside | downstream].sum())


def volume_lost(
    components: Components,
    extent: Extent,
    restored: Mask,
    demand: PlacedDemand,
    repair: float,
    volumes: JunctionVolumes,
) -> float:
    """Return the m³ that the shut-off loses. `repair` is in seconds, and `restored` is over the nodes."""
    stays_dry = extent.dry_nodes & ~restored
    until_repair, until_backfeed, simulated = volumes
    if not demand.is_moved:
        return float(until_repair @ stays_dry + until_backfeed @ restored + simulated.sum())

    to_nodes = demand.from_junctions.T
    # A node that stays dry has lost all its demand already. Only the recovery of its junction can add to that.
    if_dry = to_nodes @ (until_repair + simulated * stays_dry)
    while_waiting = (to_nodes @ until_backfeed) * restored
    if_connected = while_waiting + to_nodes @ simulated
    volume_at_nodes = np.where(stays_dry, if_dry, if_connected)
    seconds_of_demand = share(volume_at_nodes, demand.at_nodes, 0)
    at_junctions = demand.at_junctions @ seconds_of_demand
    points = demand.points
    if points is None:
        return float(at_junctions)

    inside, downstream, is_supplied = customers_off(components, extent, points)
    is_shut_in = inside & ~stays_dry[points.node]
    is_like_its_node = inside | downstream | is_supplied
    seconds_at_points = np.where(is_shut_in, repair, seconds_of_demand[points.node] * is_like_its_node)
    return float(at_junctions + points.count @ seconds_at_points)
