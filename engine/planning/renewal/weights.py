"""The weights of customers at junctions without demand, where there is no flow for a weight to multiply.

The model draws such a customer's water at the nearest junction that has a demand, and it counts once there. The rest of
the weight counts for the time in which the customer itself is without water.
"""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, filled, share, sums
from ...catalogue.messages.plans import WEIGHTED_CUSTOMERS_APART, WEIGHTS_WITHOUT_DEMAND
from ...measures.risk.volume import FlowLost
from ...network.demand import nearest
from ...network.model import CustomerPoints, Network
from ...network.units import LITRE
from ...outages.all_outages import Outages
from ...outages.customers import customers_on_points
from ...outages.impacts import OFF
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph


def _warn_of_idle_weights(network: Network, demand: Floats, progress: Progress) -> None:
    is_idle = (filled(network.nodes.weight, 1.0) != 1) & (demand == 0)
    if network.customers is not None:
        is_idle[network.customers.node] = False
    if is_idle.any():
        progress.tell(
            WEIGHTS_WITHOUT_DEMAND(
                is_idle.sum(), features=network.rows_of_nodes(is_idle), ids=network.nodes.id[is_idle]
            )
        )


def _assumed_flows(network: Network, points: CustomerPoints, demand: Floats) -> Floats:
    """Return the flow that is assumed for each customer point, in m³/s.

    The demand of a junction is shared equally by the customers nearest to it.
    """
    drawn_at = nearest(network, demand > 0)[points.node].clip(-1)
    count = points.count * (drawn_at >= 0)
    return share(demand, sums(drawn_at.clip(0), count, len(demand)), 0)[drawn_at] * count


def extra_flows(network: Network, demand: Floats, progress: Progress) -> CustomerPoints | None:
    """Return the weighted customer points at junctions without demand, or None if there are none.

    In the result, `count` is the m³/s that a point's weight adds.
    """
    _warn_of_idle_weights(network, demand, progress)
    points = network.customers
    if points is None:
        return None
    weight = filled(points.weight, filled(network.nodes.weight, 1.0)[points.node])
    is_apart = (weight != 1) & (demand[points.node] == 0)
    if not is_apart.any():
        return None
    flow = _assumed_flows(network, points, demand)
    rows = points.row[is_apart]
    about = {"ids": network.ids["customers"][rows], "flow": flow[is_apart].sum() / LITRE}
    progress.tell(WEIGHTED_CUSTOMERS_APART(len(rows), features={"customers": rows}, **about))
    return points.changed(count=(weight - 1) * flow).take(is_apart)


def _flow_off(graph: SupplyGraph, outages: Outages | None, points: CustomerPoints) -> Floats:
    """Return, for each component's outage, the points' total `count` without water, as a mean over the repair."""
    customers = customers_on_points(points, graph.components, graph.cut_off)
    if outages is None:
        return graph.components.of_components(graph.cut_off.total(customers.at_node) + customers.further)
    if outages.stuck_valves and outages.with_valves_closing:
        customers = outages.stuck_valves.customers(customers, points)
    seconds = outages.of_customers(OFF, customers)
    return outages.table.cases.of_components(share(seconds, outages.table.cases.repair.astype(float), 0))


def with_extra_flows(graph: SupplyGraph, outages: Outages | None, flow: FlowLost, extra: CustomerPoints) -> FlowLost:
    """Return the lost flow with the `extra_flows` added to its weighted loss. A weight under 1 makes that smaller."""
    more = _flow_off(graph, outages, extra.changed(count=extra.count.clip(0)))
    less = _flow_off(graph, outages, extra.changed(count=(-extra.count).clip(0)))
    return flow._replace(weighted=(flow.weighted + np.nan_to_num(more - less)).clip(0))
