"""The structural measures by their definitions, over every state of a RandomGraph. Nothing here uses the engine."""

from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np


def segments(graph):
    """The segment of each ("link", i) and ("node", i)."""
    return _segments(graph.nodes, tuple(graph.ends), tuple(graph.valves))


@cache
def _segments(nodes, links, valves):
    joined = nx.Graph()
    joined.add_nodes_from([*(("link", i) for i in range(len(links))), *(("node", i) for i in range(nodes))])
    joined.add_edges_from(
        (("link", i), ("node", ends[side]))
        for i, ends in enumerate(links)
        for side in (0, 1)
        if (i, side) not in valves
    )
    return {member: number for number, part in enumerate(nx.connected_components(joined)) for member in part}


def working(graph, up, shut=None):
    """The links and the nodes that are in service."""
    if not graph.with_valves:
        return [i for i, is_up in enumerate(up) if is_up], set(range(graph.nodes))
    segment = segments(graph)
    if shut is None:
        shut = {segment["link", i] for i, is_up in enumerate(up) if not is_up and not graph.pump[i]}
    nodes = {n for n in range(graph.nodes) if segment["node", n] not in shut}
    return [
        i for i, is_up in enumerate(up) if is_up and segment["link", i] not in shut and set(graph.ends[i]) <= nodes
    ], nodes


def arcs(graph, link, direction=0):
    a, b = graph.ends[link]
    return [(a, b), (b, a)][: 1 if direction == 2 or (direction == 0 and graph.one_way[link]) else 2]


def supplied(graph, up, sources=None, direction=0, shut=None):
    links, nodes = working(graph, up, shut)
    found = set(graph.sources if sources is None else sources) & nodes
    ways = [arc for link in links for arc in arcs(graph, link, direction)]
    for _ in range(graph.nodes):
        found |= {b for a, b in ways if a in found}
    return np.array([node in found for node in range(graph.nodes)])


def states(graph):
    """(links up, sources up, probability)."""
    for up in product((True, False), repeat=len(graph.ends)):
        chance = np.where(up, graph.p, 1 - graph.p).prod()
        yield np.array(up), graph.sources, chance * graph.source_p[0]
        if graph.source_p[0] < 1:
            yield np.array(up), graph.sources[1:], chance * (1 - graph.source_p[0])


def reliability(graph, direction=0):
    """Reachability, connectivity, and the derivatives of the weighted mean and of connectivity."""
    weights, has_demand = graph.demand / graph.demand.sum(), graph.demand > 0
    reach, connectivity, birnbaum, by_connectivity = 0, 0, 0, 0
    for up, sources, chance in states(graph):
        has_water, slope = (
            supplied(graph, up, sources, direction),
            chance * np.where(up, 1 / graph.p, -1 / (1 - graph.p)),
        )
        reach, connectivity = reach + chance * has_water, connectivity + chance * has_water[has_demand].all()
        birnbaum, by_connectivity = (
            birnbaum + slope * (weights @ has_water),
            by_connectivity + slope * has_water[has_demand].all(),
        )
    return reach, connectivity, birnbaum, by_connectivity


def minimal(family):
    family = {frozenset(members) for members in family}
    return {members for members in family if not any(other < members for other in family)}


def cuts_and_paths(graph, target):
    """As sets of links, with every source up."""
    links = range(len(graph.ends))
    subsets = [set(chosen) for size in range(len(links) + 1) for chosen in combinations(links, size)]
    feeds = [supplied(graph, [i in chosen for i in links])[target] for chosen in subsets]
    return minimal(set(links) - s for s, has_water in zip(subsets, feeds) if not has_water), minimal(
        s for s, has_water in zip(subsets, feeds) if has_water
    )


def served(graph, up, sources):
    """Who is connected and gets the whole demand in every maximum flow."""
    flows, (links, nodes), has_water = nx.DiGraph(), working(graph, up), supplied(graph, up, sources)
    flows.add_nodes_from(["in", "out", *range(graph.nodes)])
    flows.add_edges_from(("in", source) for source in sources if source in nodes)
    for link in links:
        for a, b in arcs(graph, link):
            flows.add_edge(a, b, capacity=graph.capacity[link] + flows.get_edge_data(a, b, {"capacity": 0})["capacity"])
    flows.add_edges_from((node, "out", {"capacity": demand}) for node, demand in enumerate(graph.demand) if demand)
    most = nx.maximum_flow_value(flows, "in", "out")
    if most < graph.demand[has_water].sum():
        for node in np.flatnonzero(has_water & (graph.demand > 0)).tolist():
            flows[node]["out"]["capacity"] -= 0.5
            has_water[node] = nx.maximum_flow_value(flows, "in", "out") < most
            flows[node]["out"]["capacity"] += 0.5
    return has_water
