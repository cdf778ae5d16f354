"""Find the places where a new valve could go."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, Texts, share
from ...catalogue.messages.planning.plans import CANDIDATES_ASTRAY, NO_CANDIDATE_ON_PIPE, NO_CANDIDATES
from ...catalogue.settings.reading import ReadingSettings
from ...errors import InputError
from ...network.attributes import values
from ...network.attributes.cells import mapped
from ...network.attributes.names import find_field
from ...network.geometry import link_lines, middles, shapes, within
from ...network.ground import Ground
from ...network.layers.isolation_valves import SAME_SPOT
from ...network.model import JUNCTION, PIPE, Columns, IsolationValves, Network
from ...progress import Progress


@dataclass(frozen=True, eq=False)
class Places(Columns):
    """The places where a new valve could go. Each column has one value for each place."""

    link: Indices
    fraction: Floats  # of the way along it
    name: Texts  # of the user's point; "" for one of ours


def _without_valves(network: Network, places: Places) -> Places:
    """Return the places without duplicates, and without those that already have a valve."""
    links = network.links
    valves = network.valves or IsolationValves.of(0)
    taken = set(zip(valves.link.tolist(), (links.start[valves.link] != valves.node).tolist()))
    kept = []
    for index, place in enumerate(zip(places.link.tolist(), places.fraction.tolist())):
        is_loops_end = place[1] == 1 and links.start[place[0]] == links.end[place[0]]
        if place not in taken and not is_loops_end:
            kept.append(index)
        taken.add(place)
    return places.take(np.array(kept, int))


def at_branchings(network: Network) -> Places:
    """Return the places at the pipe ends where three or more links meet.

    A source counts as one link. Services, hydrant leads and drains do not count, and get no valves.
    """
    links = network.links
    ends = np.column_stack([links.start, links.end])
    counted = network.present & (links.is_main | (links.kind != PIPE))
    meeting = np.bincount(ends[counted].ravel(), minlength=len(network.nodes))
    is_branching = meeting + (network.nodes.kind != JUNCTION) >= 3
    link, side = np.nonzero(is_branching[ends] & (links.is_main & network.present)[:, None])
    return _without_valves(network, Places(link, side.astype(float), np.full(len(link), "", object)))


def _texts(frame: pd.DataFrame, name: str) -> Texts:
    field = find_field(frame, name)
    return np.array(mapped(frame[field], values.text) if field else [""] * len(frame), object)


def _own_pipes(row: Indices, gap: Floats, is_named: Mask) -> Mask:
    """Return a mask of the pairs of a point and a pipe in which the point belongs to that pipe.

    A point belongs to the pipe that it names if that is near, or else to the nearest. The pairs come nearest first.
    """
    may = is_named | ~np.isin(row, row[is_named])
    nearest = np.full(row.max(initial=0) + 1, np.inf)
    np.minimum.at(nearest, row[may], gap[may])
    return may & (gap <= nearest[row] + SAME_SPOT)


def at_points(network: Network, frame: pd.DataFrame, settings: ReadingSettings, progress: Progress) -> Places:
    """Return the places at the user's points. Each point finds its pipe as an isolation valve does.

    A point exactly on a branching gives a place at every pipe end there.
    """
    layer = frame.attrs.get("name", "candidates")
    if not len(frame):
        raise InputError(NO_CANDIDATES(layer=layer))
    ground = Ground(network.crs, network.lines)
    pipes = np.flatnonzero((network.links.kind == PIPE) & network.present)
    lines = ground.stretched(link_lines(network, pipes))
    points = ground.stretched(middles(shapes(frame, network.crs)))
    row, line, gap = within(shapely.STRtree(lines), points, max(settings.valve_snap_m, settings.snap_m))
    is_named = _texts(frame, "pipe_id")[row] == network.ids["pipes"][network.links.row[pipes[line]]]
    own = _own_pipes(row, gap, is_named)
    row, line = row[own], line[own]

    names = np.array([name or f"no. {index + 1}" for index, name in enumerate(_texts(frame, "id"))], object)
    if not len(row):
        raise InputError(NO_CANDIDATE_ON_PIPE(layer=layer))
    if len(astray := np.setdiff1d(np.arange(len(frame)), row)):
        part = len(astray) / len(frame)
        features = {"candidates": astray}
        progress.tell(CANDIDATES_ASTRAY(len(astray), share=part, features=features, layer=layer, ids=names[astray]))
    along = shapely.line_locate_point(lines[line], points[row])
    length = shapely.length(lines[line])
    is_at_an_end = np.minimum(along, length - along) <= settings.snap_m
    fraction = share(along, length, 0)
    snapped = np.where(is_at_an_end, fraction.round(), fraction.round(6))
    return _without_valves(network, Places(pipes[line], snapped, names[row]))


def points_of(network: Network, places: Places, settings: ReadingSettings) -> Shapes:
    """Return a point for each place.

    A point at a pipe's end is moved slightly into the pipe. When it is read again, it is then found on that pipe, and
    still at its end.
    """
    lines = link_lines(network, places.link)
    metres = shapely.length(Ground(network.crs, network.lines).stretched(lines))
    hair = np.minimum(share(settings.snap_m / 2, metres, 0), 0.25)
    inward = np.select([places.fraction == 0, places.fraction == 1], [hair, -hair], 0)
    return shapely.line_interpolate_point(lines, places.fraction + inward, normalized=True)
