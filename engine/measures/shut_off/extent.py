"""Find the area that a shut-off affects, from the graph alone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Indices, Mask, sums
from ...catalogue.messages.shut_off import (
    BREAK_IN_LONGEST,
    NO_ISOLATION_VALVES,
    NO_SUCH_OPEN_PIPE,
    PIPE_HAS_NO_WATER,
    PIPE_IS_FAR,
    SEVERAL_PIPES,
    SOURCE_INSIDE,
    WHICH_PIPE,
)
from ...catalogue.settings.hydraulics import ShutOffSettings
from ...errors import InputError
from ...network.geometry import link_lines
from ...network.ground import nearest_of
from ...network.model import JUNCTION, PIPE, CustomerPoints, IsolationValves, Network
from ...network.services import services_from
from ...outages.customers import beside_a_shut_off
from ...progress import Progress
from ...structure.components import Components, ShutOff, shut_off_of
from ...structure.supply_graph import SupplyGraph

_FAR_M = 50
_NONE: Indices = np.zeros(0, int)


class TakenOut(NamedTuple):
    """What is out of service at once."""

    pipes: Indices = _NONE  # links. Each takes its segment with it
    stopped: Indices = _NONE  # links that are closed alone: pumps, control valves, and the pipes at `valves_at`
    sources: Indices = _NONE  # nodes: reservoirs and tanks
    valves_at: Indices = _NONE.reshape(0, 2)  # the link and the node of each isolation valve that is closed


class Extent(NamedTuple):
    """The area that a shut-off affects.

    "Inside" means between the closed valves, or on a service from there.
    "Dry" means that it had water before, and is inside or downstream.
    """

    shut_off: ShutOff
    inside_links: Mask
    dry_links: Mask
    inside_nodes: Mask
    dry_nodes: Mask
    supplied: Mask  # over the nodes: those with water before the break
    valves: Indices  # a list of the isolation valves around it
    must_close: Mask  # over those
    closed_valves: Mask  # over the valves that are closed already: those that hold water back from the shut-off
    closed_links: Mask  # the same, over the links
    sources_inside: Mask  # over the nodes: the sources and tanks that no valve separates from the break


def _named_link(graph: SupplyGraph, pipes: Indices, name: str, progress: Progress) -> int:
    links = graph.network.links
    pieces = pipes[graph.network.ids["pipes"][links.row[pipes]] == name]
    if not len(pieces):
        raise InputError(NO_SUCH_OPEN_PIPE(id=name))
    if (count := links.feature_count(pieces)) > 1:
        raise InputError(SEVERAL_PIPES(count, id=name))
    _, part = np.unique(graph.components.link_unit[pieces], return_inverse=True)
    if part.any():
        progress.tell(BREAK_IN_LONGEST(part.max() + 1, id=name))
    longest = pieces[part == sums(part, links.share[pieces]).argmax()]
    return int(longest[links.share[longest].argmax()])


def broken_link(
    graph: SupplyGraph, settings: ShutOffSettings, point: Sequence[float] | None, progress: Progress
) -> int:
    network = graph.network
    pipes = np.flatnonzero((network.links.kind == PIPE) & network.present)
    if name := settings.pipe.strip():
        return _named_link(graph, pipes, name, progress)
    if point is None:
        raise InputError(WHICH_PIPE())
    place, gap = nearest_of(network, link_lines(network, pipes), point)
    if gap > _FAR_M:
        features = network.rows_of_links(pipes[[place]])
        progress.tell(PIPE_IS_FAR(features=features, id=network.feature_id(pipes[place]), gap=gap))
    return int(pipes[place])


def bounds_segment(valves: IsolationValves, components: Components, link: int | Indices) -> Mask:
    """Return a mask of the valves that have the segment of this link, or of any of several, on one side only."""
    segments = components.link_segment[link]
    has_link_inside = np.isin(components.link_segment[valves.link], segments)
    has_node_inside = np.isin(components.node_segment[valves.node], segments)
    return has_link_inside != has_node_inside


def _valves_around(graph: SupplyGraph, link: Indices, inside_links: Mask, with_water: Mask) -> tuple[Indices, Mask]:
    """Return the valves around a shut-off, and which must be closed. `with_water` is over the nodes."""
    valves = graph.network.valves
    if valves is None:
        return np.zeros(0, int), np.zeros(0, bool)
    links = graph.network.links
    has_water = (with_water[links.start] | with_water[links.end]) & ~inside_links
    around = np.flatnonzero(bounds_segment(valves, graph.components, link))
    must_close = has_water[valves.link[around]] | with_water[valves.node[around]]
    is_listed = must_close | ~valves.is_service_stop[around]
    return around[is_listed], must_close[is_listed]


def _shut_off_of(components: Components, out: TakenOut) -> ShutOff:
    """Return the links that are closed and the nodes that are drained. The dry nodes are not yet known."""
    of_sources = components.link_count + out.sources
    units = np.union1d(components.link_unit[out.pipes], of_sources).tolist()
    parts = [shut_off_of(components, unit, _NONE) for unit in units]
    closed = frozenset(out.stopped.tolist()).union(*(part.closed for part in parts))
    return ShutOff(closed, frozenset().union(*(part.inside for part in parts)), frozenset())


def _links_with_water(network: Network, out: TakenOut, with_water: Mask) -> Mask:
    """Return a mask of the links that have water at an end which no valve of `out` closes."""
    links = network.links
    ends = np.column_stack([links.start, links.end])
    has_water = with_water[ends]
    link, node = out.valves_at.T
    has_water[link, (links.start[link] != node).astype(int)] = False
    return has_water.any(axis=1)


def extent_of(graph: SupplyGraph, out: TakenOut, progress: Progress, backfed: Mask | bool = False) -> Extent:
    """Return the extent of the shut-off of all that is taken out at once.

    The valves must also hold back the water of any `backfed` nodes.
    """
    network = graph.network
    components = graph.components
    links = network.links
    inside_links = np.isin(np.arange(len(links)), out.pipes)
    inside_nodes = np.zeros(len(network.nodes), bool)
    if network.valves is not None:
        inside_links = np.isin(components.link_segment, components.link_segment[out.pipes])
        inside_nodes = np.isin(components.node_segment, components.link_segment[out.pipes])
    elif len(out.pipes):
        progress.tell(NO_ISOLATION_VALVES())
    shut_off = _shut_off_of(components, out)
    supplied, still_supplied = graph.with_water(), graph.with_water(shut_off)
    had_water = (supplied[links.start] | supplied[links.end]) & network.present
    has_water = _links_with_water(network, out, still_supplied) & ~inside_links
    with_water = still_supplied | backfed
    around, must_close = _valves_around(graph, out.pipes, inside_links, with_water)
    if len(out.pipes) and not had_water[out.pipes].any():
        progress.tell(PIPE_HAS_NO_WATER(links.feature_count(out.pipes)))
    sources = inside_nodes & (network.nodes.kind != JUNCTION)
    sources[out.sources] = False
    if sources.any():
        progress.tell(
            SOURCE_INSIDE(sources.sum(), features=network.rows_of_nodes(sources), ids=network.nodes.id[sources])
        )
    dry_nodes = supplied & ~still_supplied
    dry_links = had_water & ~has_water
    services = services_from(network, inside_nodes & dry_nodes, dry_links)

    def hold_water_back(start: Indices, end: Indices) -> Mask:
        return (inside_nodes[start] & with_water[end]) | (inside_nodes[end] & with_water[start])

    return Extent(
        shut_off=shut_off._replace(dry=frozenset(np.flatnonzero(dry_nodes).tolist())),
        inside_links=inside_links | services,
        dry_links=dry_links,
        inside_nodes=inside_nodes | np.isin(np.arange(len(inside_nodes)), [links.start[services], links.end[services]]),
        dry_nodes=dry_nodes,
        supplied=supplied,
        valves=around,
        must_close=must_close,
        closed_valves=hold_water_back(network.closed_valves.start, network.closed_valves.end),
        closed_links=hold_water_back(links.start, links.end) & ~network.present,
        sources_inside=sources,
    )


def customers_off(components: Components, extent: Extent, points: CustomerPoints) -> tuple[Mask, Mask, Mask]:
    """Return three masks of the customer points: inside the shut-off, downstream of it, and still supplied.

    Those that are still supplied have the pressure of their node.
    """
    is_supplied = extent.supplied[points.node]
    is_valved, other_end = beside_a_shut_off(points, components)
    is_spared = is_valved & extent.inside_nodes[points.node] & ~extent.dry_nodes[other_end]
    inside = extent.inside_links[points.link] & is_supplied
    downstream = extent.dry_nodes[points.node] & ~inside & ~is_spared
    return inside, downstream, is_supplied & ~inside & ~extent.dry_nodes[points.node]
