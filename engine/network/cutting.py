"""Cut the pipes of a built network, as the builder does at a valve."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np
import shapely

from ..arrays import Floats, Indices, run_starts, with_blank
from .geometry import coordinates
from .model import Network, Nodes


class Cut(NamedTuple):
    """A network whose pipes were cut, and where the cuts lie in it."""

    network: Network  # without its customer points, which have to be put on the pieces again
    origin: Indices  # over its links: the link that each is a piece of
    link: Indices  # over the places: the piece that starts there, or at the link's very end the last piece
    node: Indices  # over the places


def _new_nodes(network: Network, link: Indices, fraction: Floats) -> Nodes:
    links = network.links
    along = links.along_start[link] + fraction * (links.along_end - links.along_start)[link]
    points = shapely.line_interpolate_point(with_blank(network.lines, None)[links.part[link]], along, normalized=True)
    x, y = coordinates(points).T
    ids = [f"{name}@{part:.6f}" for name, part in zip(links.id[link], fraction)]
    return Nodes.of(len(link), id=ids, x=x, y=y)


def cut_at(network: Network, link: Indices, fraction: Floats) -> Cut:
    """Cut the links at some places.

    Each place is a `fraction` of the way along a `link`. A place at 0 or 1 cuts nothing. No two places may be the same.
    """
    links = network.links
    inner = np.flatnonzero((fraction > 0) & (fraction < 1))
    new_nodes = len(network.nodes) + np.arange(len(inner))
    # A piece starts at each link's start, and at each inner place.
    origin = np.append(np.arange(len(links)), link[inner])
    begin = np.append(np.zeros(len(links)), fraction[inner])
    order = np.lexsort((begin, origin))
    origin, begin, start = origin[order], begin[order], np.append(links.start, new_nodes)[order]
    is_first = run_starts(origin)
    is_last = np.roll(is_first, -1)
    finish = np.where(is_last, 1, np.roll(begin, -1))
    part = finish - begin
    whole = links.take(origin)
    span = whole.along_end - whole.along_start
    later = np.flatnonzero(~is_first)
    pieces = whole.changed(
        start=start,
        end=np.where(is_last, whole.end, np.roll(start, -1)),
        along_start=whole.along_start + begin * span,
        along_end=np.where(is_last, whole.along_end, whole.along_start + finish * span),
        p_up=whole.p_up**part,
        **{name: getattr(whole, name) * part for name in ("length", "share", "minor_loss", "renew_cost", "leakage")},
    ).changed(later, status="open", id=[f"{name}@{at:.6f}" for name, at in zip(whole.id[later], begin[later])])

    first, last = np.flatnonzero(is_first), np.flatnonzero(is_last)
    valves = network.valves
    if valves is not None:
        is_at_start = links.start[valves.link] == valves.node
        valves = valves.changed(link=np.where(is_at_start, first[valves.link], last[valves.link]))
    piece = np.where(fraction < 1, first[link], last[link])
    piece[inner] = np.argsort(order)[len(links) :]
    nodes = network.nodes.plus(_new_nodes(network, link[inner], fraction[inner]))
    cut = dataclasses.replace(network, nodes=nodes, links=pieces, valves=valves, customers=None)
    return Cut(cut, origin, piece, np.where(fraction < 1, pieces.start[piece], pieces.end[piece]))
