"""How the pipes meet: which touch, which continue the same main, and where a valve lies between them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from ...arrays import Floats, Indices, Mask, groups, pieces, share
from ...network.geometry import coordinates, link_lines, points_at, shapes, within
from ...network.ground import Ground
from ...network.model import JUNCTION, PIPE, TIE, VALVE, Network

_VALVE_REACH_M = 5  # a joint that is this near to a valve counts as being at the valve
_HEADING_M = 10  # a pipe's direction is taken over this length
_MOST_TURN = 45  # degrees by which a main may turn at a branching
_MOST_ENDS = 6  # where more pipes meet, no main is followed through


@dataclass(frozen=True)
class Joints:
    """The joints between the pipe features. Each list is over the features."""

    beside: list[list[int]]  # those that it touches
    onward: list[list[int]]  # those of them that continue the same main
    at_valve: set[tuple[int, int]]  # the pairs of `onward` that meet at a valve, in both orders
    has_valves: bool


def ranks(network: Network) -> Indices:
    """Return each pipe feature's place in an order that does not depend on the order of the rows. It settles ties."""
    bounds = np.nan_to_num(shapely.bounds(shapes(network.frames["pipes"], network.crs)).reshape(-1, 4))
    by_id = np.unique(network.ids["pipes"].astype(str), return_inverse=True)[1]
    return np.argsort(np.lexsort((by_id, *bounds.T)))


def _headings(network: Network, link: Indices, side: Indices) -> Floats:
    """Return the direction in degrees in which each link leaves one of its ends, or NaN if it is not drawn."""
    lines = Ground(network.crs, network.lines).stretched(link_lines(network, link))
    part = share(_HEADING_M, shapely.length(lines), 1).clip(0, 1)
    end, inner = (
        coordinates(shapely.line_interpolate_point(lines, along, normalized=True))
        for along in (side.astype(float), np.where(side, 1 - part, part))
    )
    east, north = (inner - end).T
    return np.degrees(np.arctan2(north, east))


def _near_a_valve(network: Network) -> Mask:
    """Return a mask of the nodes of `network.assets` that are at or near an isolation valve on a main."""
    assets = network.assets
    is_near = np.zeros(len(assets.nodes), bool)
    valves = network.valves
    if valves is None:
        return is_near
    at = valves.node[network.links.is_main[valves.link]]
    if assets is network:
        is_near[at] = True
    ground = Ground(assets.crs, assets.lines)
    tree = shapely.STRtree(ground.stretched(points_at(network.nodes.x[at], network.nodes.y[at])))
    is_near[within(tree, ground.stretched(points_at(assets.nodes.x, assets.nodes.y)), _VALVE_REACH_M)[0]] = True
    return is_near


def _continuing(rows: list[int], sizes: list[float], headings: list[float], rank: Indices) -> list[tuple[int, int]]:
    """Return the pairs of pipes that continue each other, from the ends that meet in one place.

    Two ends alone always do. At a branching, a main keeps its diameter and goes straight on.
    """
    times = Counter(rows)
    ends = [end for end, row in enumerate(rows) if times[row] == 1]  # a pipe that passes through continues itself
    if len(rows) == 2:
        return [(rows[0], rows[1])] if ends else []
    choices = []
    for one, other in combinations(ends, 2):
        turn = abs((headings[one] - headings[other]) % 360 - 180)
        is_the_only_pair = np.isnan(turn) and sizes.count(sizes[one]) == 2
        if sizes[one] == sizes[other] and (turn <= _MOST_TURN or is_the_only_pair):
            ties = sorted(rank[[rows[one], rows[other]]].tolist())
            choices.append((round(float(np.nan_to_num(turn)), 3), ties, rows[one], rows[other]))
    pairs: list[tuple[int, int]] = []
    for *_, one, other in sorted(choices):
        if not any({one, other} & set(pair) for pair in pairs):
            pairs.append((one, other))
    return pairs


def joints_of(network: Network, rank: Indices) -> Joints:
    """Return the joints of the pipes that get the results. Pipes also touch across a valve that is drawn as a link."""
    assets = network.assets
    links = assets.links
    across = np.isin(links.kind, (TIE, VALVE))
    spot = pieces(len(assets.nodes), links.start[across], links.end[across])
    pipes = np.flatnonzero((links.kind == PIPE) & assets.present)
    link = np.tile(pipes, 2)  # this and the next five are over the ends of the pipes
    side = np.repeat([0, 1], len(pipes))
    end_spot = spot[np.where(side, links.end[link], links.start[link])]
    row = links.row[link]
    size = np.nan_to_num(links.diameter[link]).round(4)
    heading = _headings(assets, link, side)
    is_main = links.is_main[link]
    valved_spots = set(spot[_near_a_valve(network)].tolist())
    source_spots = set(spot[assets.nodes.kind != JUNCTION].tolist())

    beside: list[set[int]] = [set() for _ in rank]
    onward: list[set[int]] = [set() for _ in rank]
    at_valve = set()
    for place, ends in groups(end_spot).items():
        meeting = set(row[ends].tolist())
        for pipe in meeting:
            beside[pipe] |= meeting - {pipe}
        alike = ends[is_main[ends]] if is_main[ends].any() else ends  # a service does not interrupt its main
        if len(meeting) == 1 or place in source_spots or len(alike) > _MOST_ENDS:
            continue
        for one, other in _continuing(row[alike].tolist(), size[alike].tolist(), heading[alike].tolist(), rank):
            onward[one].add(other)
            onward[other].add(one)
            if place in valved_spots:
                at_valve |= {(one, other), (other, one)}

    by_rank = rank.tolist().__getitem__
    touching, continuing = ([sorted(others, key=by_rank) for others in each] for each in (beside, onward))
    return Joints(touching, continuing, at_valve, network.valves is not None)
