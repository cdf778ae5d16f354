"""Propose link mains between nearby mains that lose their water in different outages."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from scipy import sparse
from scipy.spatial import cKDTree

from ...arrays import Floats, Indices, Mask, groups, pair_keys, share
from ...catalogue.messages.planning.remedies import (
    A_LINK,
    A_LINK_ALONG,
    BARRIERS_AVOIDED,
    BARRIERS_FAR,
    DRAWN_OUT_OF_SCALE,
    LINKS_NEED_BACKFEED,
    LINKS_NEED_PLACES,
    MAY_BE_A_GAP,
    NORMALLY_CLOSED,
    STRAIGHT_SKETCH,
)
from ...catalogue.settings.planning import LINK
from ...network.geometry import link_lines, shapes
from ...network.ground import Ground
from ...network.model import PIPE, Network
from ...progress import Progress
from .cut_offs import NEVER_WET, WET, CutOffs, Feed
from .prices import price_of_main
from .remedy import Main, Remedy, Spot
from .sizing import diameter_of
from .today import MINUTES, Today
from .trials import units_at_stake

_MOST_UNITS = 1500  # the most harmful ones, for which links are sought
_MOST_PAIRS = 1_000_000
_MOST_PROPOSED = 80
_MOST_SIMULATED = 24  # the same, with hydraulics
_LEFT_TO_OTHERS = 0.3  # of an area's minutes, once a link to it is proposed. So an area can get several links
_TRUE_TO_SCALE = 0.2
_GAP_M = 5  # mains that are nearer than this may be joined in truth
_SHORTEST_M = 1.0


class _Areas(NamedTuple):
    """The areas that lose their water. An area is a part that one outage leaves dry, and that one link could feed."""

    holds: sparse.csr_matrix  # (nodes, areas): 1 where a link could feed the area at that node
    is_out: sparse.csr_matrix  # the same shape: 1 where the node has no water in the area's outage
    minutes: Floats  # over the areas: the customer minutes a year that an open link would save
    by_backfeed: Floats  # the same for a closed link


def _length_ratio(network: Network, ground: Ground) -> float:
    """Return how many times as long the pipes are as they are drawn. It is 1 if the map is about true to scale."""
    pipes = np.flatnonzero(network.links.kind == PIPE)
    drawn_lengths = shapely.length(ground.stretched(link_lines(network, pipes)))
    ratios = share(network.links.length[pipes], drawn_lengths)
    ratio = 1.0 if np.isnan(ratios).all() else float(np.nanmedian(ratios))
    return ratio if abs(ratio - 1) > _TRUE_TO_SCALE and ratio > 0 else 1.0


def metres_a_unit(network: Network) -> Floats:
    """Return the metres in a unit of x, and of y. On a map that is out of scale, they follow the pipes' lengths."""
    ground = Ground(network.crs, network.lines)
    return ground.scale * _length_ratio(network, ground)


def check_the_scale(network: Network, progress: Progress) -> None:
    ratio = _length_ratio(network, Ground(network.crs, network.lines))
    if ratio != 1:
        progress.tell(DRAWN_OUT_OF_SCALE(ratio=ratio))


def _areas(today: Today) -> _Areas:
    cut_offs = CutOffs(today)
    worst_first = np.argsort(-today.minutes_of_units, kind="stable")[:_MOST_UNITS]
    runs_dry = today.runs_dry.tocsr()
    found: list[tuple[Indices, Indices, list[float]]] = []  # over the areas, as in `_Areas`
    for unit in worst_first[today.minutes_of_units[worst_first] > 0].tolist():
        graph = cut_offs.of(unit)
        frequency = today.frequency[today.members[unit]]
        later = np.setdiff1d(runs_dry[unit].indices, graph.nodes)
        out = np.append(graph.nodes, later)
        out = out[today.on_a_main[out]]
        on_mains = graph.nodes[today.on_a_main[graph.nodes]]
        without = graph.harm()[MINUTES]
        for vertex, own in groups(graph.vertices(on_mains)).items():
            feeds = ([Feed(WET, vertex, is_closed)] for is_closed in (False, True))
            minutes = [(without - graph.harm(feeds=feed)[MINUTES]) @ frequency for feed in feeds]
            if vertex > NEVER_WET and minutes[0] > 0:
                found.append((on_mains[own], out, minutes))
        if len(later):
            found.append((later, out, [today.simulated_by_unit[unit].sum()] * 2))

    def matrix(nodes: Sequence[Indices]) -> sparse.csr_matrix:
        area = np.repeat(np.arange(len(nodes)), list(map(len, nodes))).astype(int)
        shape = len(today.network.nodes), len(nodes)
        return sparse.csr_matrix((np.ones(len(area)), (np.concatenate([area[:0], *nodes]), area)), shape)

    holds, is_out, saved = zip(*found) if found else ((), (), ())
    return _Areas(matrix(holds), matrix(is_out), *np.array(saved, float).reshape(-1, 2).T)


def _nearby_pairs(xy: Floats, nodes: Indices, alike: Indices, reach: float) -> Indices:
    """Return the pairs of nodes within reach of each other that are not `alike`, with shape (pairs, 2).

    If there are very many, nodes that are alike and lie close together are stood for by one of them.
    """
    cell = reach / 32
    while (tree := cKDTree(xy[nodes])).count_neighbors(tree, reach) > 2 * _MOST_PAIRS and cell < reach:
        cell *= 2
        nodes = nodes[np.unique(np.column_stack([xy[nodes] // cell, alike[nodes]]), axis=0, return_index=True)[1]]
    pairs = np.sort(nodes[tree.query_pairs(reach, output_type="ndarray")].reshape(-1, 2), axis=1)
    return pairs[alike[pairs[:, 0]] != alike[pairs[:, 1]]]


def barriers_of(network: Network, layers: Sequence[pd.DataFrame], progress: Progress) -> shapely.STRtree:
    """Return the features that a link main may not cross, in the pipes' CRS."""
    whole = shapely.box(*shapely.total_bounds(network.lines)) if len(network.lines) else None
    parts = [shapes(frame, network.crs) for frame in layers]
    for number, (frame, part) in enumerate(zip(layers, parts), 1):
        if not shapely.intersects(shapely.envelope(part), whole).any():
            progress.tell(BARRIERS_FAR(layer=frame.attrs.get("name", f"barriers {number}")))
    return shapely.STRtree(shapely.make_valid(np.concatenate([np.zeros(0, object), *parts])))


def _can_feed(today: Today, giver: Indices, taker: Indices, is_closed: Mask) -> Mask:
    """Return whether water can flow from each giver to its taker. A crew opens no link with far too much pressure."""
    if today.baseline is None:
        return np.ones(len(giver), bool)
    head = today.baseline.lowest_head
    is_high_enough = head[giver] > today.baseline.network.nodes.elevation[taker]
    return is_high_enough & ~(is_closed & (head[giver] > head[taker] + 2 * today.settings.backfeed_rise_m))


def _best_pairs(today: Today, areas: _Areas, pairs: Indices, metres: Floats) -> list[int]:
    """Return the places of the pairs that promise most for their price. They are spread over the areas."""
    is_closed = today.zone[pairs[:, 0]] != today.zone[pairs[:, 1]]
    feeds = sparse.csr_matrix((len(pairs), len(areas.minutes)))
    for giver, taker in (pairs.T, pairs.T[::-1]):
        held = sparse.diags(_can_feed(today, giver, taker, is_closed) * 1.0) @ areas.holds[taker]
        feeds += held - held.multiply(areas.is_out[giver])
    feeds.eliminate_zeros()
    narrower = np.nan_to_num(np.fmin(*today.widest_main[pairs.T]))
    price = np.maximum(price_of_main(metres, narrower, 2, today.settings), 1e-9)
    left = np.ones(len(areas.minutes))
    best: list[int] = []
    while len(pairs) and len(best) < (_MOST_SIMULATED if today.baseline else _MOST_PROPOSED):
        value = np.where(is_closed, feeds @ (areas.by_backfeed * left), feeds @ (areas.minutes * left)) / price
        if value.max() <= 0:
            break
        best.append(int(value.argmax()))
        fed = feeds[best[-1]].indices
        left[fed] *= _LEFT_TO_OTHERS
        # A pair that feeds the same areas, and costs more, is no other choice.
        is_same = (feeds.getnnz(axis=1) == len(fed)) & (feeds[:, fed].getnnz(axis=1) == len(fed))
        price[is_same & (is_closed == is_closed[best[-1]]) & (today.baseline is None)] = np.inf
        price[best[-1]] = np.inf
    return best


def link_main(today: Today, main: Main, line: shapely.LineString) -> Remedy:
    """Return the remedy of a link main. One between two pressure zones is closed, and one without a size is sized."""
    network = today.network
    settings = today.settings
    spots = main.start, main.end or main.start
    start, end = (spot.node(network) for spot in spots)
    main = main._replace(is_closed=bool(today.zone[start] != today.zone[end]))
    if np.isnan(main.diameter):
        units = units_at_stake(today, Remedy(LINK, 0, "", line, main)).tolist()
        main = main._replace(diameter=diameter_of(today, main, units))
    one, other = (network.feature_id(spot.link) for spot in spots)
    text = A_LINK if one != other else A_LINK_ALONG
    sentences = [text(length=main.length, size=main.diameter * 1000, one=one, other=other)]
    if len(line.coords) == 2:
        sentences.append(STRAIGHT_SKETCH())
    if main.is_closed:
        sentences.append(NORMALLY_CLOSED())
    elif main.length < _GAP_M:
        sentences.append(MAY_BE_A_GAP())
    return Remedy(LINK, float(price_of_main(main.length, main.diameter, 2, settings)), " ".join(sentences), line, main)


def propose_links(today: Today, barriers: shapely.STRtree, progress: Progress) -> list[Remedy]:
    """Return the most promising link mains. They are straight, and cross no barrier."""
    network = today.network
    nodes = np.flatnonzero(today.on_a_main & ~np.isnan(network.nodes.x))
    if not len(nodes) or network.operations.about.get("layout") == "schematic":
        progress.tell(LINKS_NEED_PLACES())
        return []
    scale = metres_a_unit(network)
    drawn = np.column_stack([network.nodes.x, network.nodes.y])
    areas = _areas(today)
    # Nodes are alike if they lie in the same areas and zone. Random numbers, summed over their areas, tell that.
    marks = np.random.default_rng(0).random((2, len(areas.minutes)))
    alike = np.unique((areas.holds @ marks[0] + areas.is_out @ marks[1] + today.zone).round(9), return_inverse=True)[1]
    pairs = _nearby_pairs(drawn * scale, nodes, alike, today.settings.link_m)
    progress.check()
    if today.settings.backfeed_h is None and (is_closed := today.zone[pairs[:, 0]] != today.zone[pairs[:, 1]]).any():
        progress.tell(LINKS_NEED_BACKFEED())
        pairs = pairs[~is_closed]
    if len(barriers) and len(pairs):
        crossing = np.unique(barriers.query(shapely.linestrings(drawn[pairs]), "intersects")[0])
        progress.tell(BARRIERS_AVOIDED(len(crossing), total=len(pairs)))
        pairs = np.delete(pairs, crossing, axis=0)
    metres = np.linalg.norm((drawn[pairs[:, 0]] - drawn[pairs[:, 1]]) * scale, axis=1)
    order = np.lexsort((*pairs.T, metres))
    order = order[metres[order] >= _SHORTEST_M]
    kinds = np.sort(alike[pairs[order]], axis=1)
    shortest = order[np.unique(pair_keys(kinds[:, 0], kinds[:, 1], len(alike)), return_index=True)[1]]
    remedies = []
    for pair in shortest[_best_pairs(today, areas, pairs[shortest], metres[shortest])]:
        progress.check()
        start, end = (Spot.at_node(network, node) for node in pairs[pair].tolist())
        remedies.append(
            link_main(today, Main(start, end, metres[pair], np.nan), shapely.LineString(drawn[pairs[pair]]))
        )
    return remedies
