"""Put the isolation valves into the graph: on their pipes, in the gaps between pipes, or on a model's own valves."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, Texts, filled, groups, with_blank
from ...catalogue.kinds import DISTRIBUTION, LINE_VALVE
from ...catalogue.messages.attributes import BY_NUMBER
from ...catalogue.messages.network import (
    LIES_AT_A_BRANCH,
    LIES_ON_A_RETIRED_PIPE,
    LIES_ON_NO_PIPE,
    MANY_TCVS,
    MODEL_VALVES_USED,
    MORE_ARE_CLOSED,
    NO_LINE_VALVES,
    NO_MODEL_VALVES,
    NO_TCVS,
    VALVES_IN_GAPS,
    VALVES_MOVED,
    VALVES_SHUT_NOTHING,
)
from ...catalogue.settings.reading import ModelValves
from ...progress import Progress
from ..attributes.table import Table
from ..geometry import middles, only, shapes, within
from ..model import PIPE, TIE, VALVE, ClosedValves, IsolationValves, Network
from ..services import with_service_stops
from .leads import is_own_lead, stubs
from .point_devices import Wiring
from .snapping import Snapper
from .valve_gaps import find_gaps

SAME_SPOT = 1e-4  # metres
_MANY_TCVS = 5


class Mains(NamedTuple):
    """The pipes on which a valve may lie. The geometry is in metres."""

    table: Table
    geometry: Shapes  # over the features, in service or not
    row: Indices  # over the snapper's lines; -1 for one that is no pipe
    link_id: Texts  # over the snapper's lines: the id of the pipe, pump or control valve
    source_items: Indices  # the snapper's items that are reservoirs or tanks


class Places(NamedTuple):
    """The places of the valves: on a line, or in a gap between lines."""

    row: Indices  # over the valves that lie on a line, as are the next two
    line: Indices
    along: Floats  # metres
    gap_row: Indices  # over the valves that lie in a gap
    gap_items: Indices  # (valves, 2): the snapper's item on each side


def valve_states(valves: Table) -> tuple[Mask, Mask]:
    """Return masks of the isolation valves that are closed, and of those that can be operated.

    A valve that `place_valves` has found to shut nothing is neither.
    """
    shuts = ~valves.columns.get("shuts_nothing", np.zeros(len(valves), bool))
    return valves.is_closed() & shuts, (valves["operable"] != 0) & (valves["broken"] != 1) & shuts


def _distances(tree: shapely.STRtree, points: Shapes, reach: float) -> Floats:
    """Return the distance from each point to the nearest line. It is infinite beyond `reach`."""
    point, _, gap = within(tree, points, reach)
    nearest = np.full(len(points), np.inf)
    np.minimum.at(nearest, point, gap)
    return nearest


def _on_retired_mains(valves: Table, points: Shapes, snapper: Snapper, mains: Mains, reach: float) -> Mask:
    """Return a mask of the valves that belong to a retired main.

    Such a valve must not be taken for a valve on the main in service beside it.
    """
    pipes = mains.table
    retired_ids = set(pipes["id"][~pipes.live]) - set(pipes["id"][pipes.live]) - {""}
    names_one = np.array([name in retired_ids for name in valves["pipe_id"]], bool)
    to_retired = _distances(shapely.STRtree(mains.geometry[~pipes.live]), points, reach)
    to_live = _distances(snapper.tree, points, reach)
    return valves.live & (names_one | (to_retired < to_live / 2)) & (to_live > snapper.tolerance)


def _are_line_valves(valves: Table) -> Mask:
    """Return a mask of the valves in service that may shut a main."""
    return valves.live & np.isin(valves["valve_kind"], ("", LINE_VALVE))


class _Leads:
    """The rule for the valves that are no line valves: each may shut only its own lead."""

    def __init__(self, valves: Table, snapper: Snapper, mains: Mains) -> None:
        self._valve_kind = valves["valve_kind"]
        self.needs_one: Mask = valves.live & ~_are_line_valves(valves)  # over the valves
        self._pipe_kind = with_blank(mains.table["pipe_kind"], DISTRIBUTION)[mains.row]  # over the lines
        is_needed = self.needs_one.any() and (self._pipe_kind == "").any()
        self._is_stub = stubs(snapper, mains.source_items) if is_needed else np.zeros(len(mains.row), bool)

    def may_shut(self, row: Indices, line: Indices) -> Mask:
        """Return, for each pair of a valve and a line, whether the valve may shut that line."""
        return ~self.needs_one[row] | is_own_lead(self._valve_kind[row], self._pipe_kind[line], self._is_stub[line])


def _best_lines(
    valves: Table, points: Shapes, snapper: Snapper, mains: Mains, leads: _Leads, reach: float
) -> tuple[Indices, Indices, Floats, Floats]:
    """Choose a line for each valve: the pipe that it names, or else the nearest, or else the narrowest.

    Return four arrays over the valves that have a line within reach. They give the valve's row, its line, the distance
    along that line, and the distance from it. A valve that lies nearer to a main than to its own lead has no line.
    """
    row, line, gap = within(snapper.tree, points, reach)
    hint = valves["pipe_id"][row]
    hinted = (hint != "") & (hint == mains.link_id[line])
    is_nearest = gap <= gap[np.searchsorted(row, row)] + snapper.tolerance
    possible = leads.may_shut(row, line) & (~leads.needs_one[row] | is_nearest | hinted)
    row, line, gap, hinted = row[possible], line[possible], gap[possible], hinted[possible]
    along = shapely.line_locate_point(snapper.lines.geometry[line], points[row])
    interior = np.minimum(along, snapper.length[line] - along) > snapper.tolerance
    farther = gap > gap[np.searchsorted(row, row)] + SAME_SPOT
    diameter = filled(with_blank(mains.table["diameter"], np.nan), np.inf)[mains.row[line]]
    order = np.lexsort((along > snapper.tolerance, interior, diameter, farther, ~hinted, row))
    best = order[np.unique(row[order], return_index=True)[1]]

    closed, operable = valve_states(valves)
    branches = np.bincount(row, ~farther * (1 + interior), len(valves)) * (closed | operable)
    for doubtful in row[best][(branches[row[best]] > 2) & ~hinted[best] & ~leads.needs_one[row[best]]].tolist():
        valves.report("valve at a branch", doubtful, LIES_AT_A_BRANCH)
    return row[best], line[best], along[best], gap[best]


def _describe(valves: Table, moved: Floats, in_gaps: Indices) -> None:
    progress = valves.reading.progress
    if len(moved):
        progress.tell(VALVES_MOVED(len(moved), farthest=moved.max()))
    if len(in_gaps):
        names = [valves["id"][row] or BY_NUMBER(number=row + 1) for row in in_gaps.tolist()]
        valves.tell(VALVES_IN_GAPS, in_gaps, ids=names)


def place_valves(valves: Table, geometry: Shapes, snapper: Snapper, mains: Mains) -> Places:
    """Find the place of each valve, and have the lines cut there.

    An open valve that cannot be closed bounds no segment, but it still joins the pipes across a gap. So does a hydrant,
    service, drain or air valve that is not on its own lead, even if it is closed.
    """
    reach = max(valves.reading.settings.valve_snap_m, snapper.tolerance)
    points = middles(geometry)
    leads = _Leads(valves, snapper, mains)
    left_behind = _on_retired_mains(valves, points, snapper, mains, reach)
    for row in np.flatnonzero(left_behind & ~leads.needs_one).tolist():
        valves.report("valve on a retired pipe", row, LIES_ON_A_RETIRED_PIPE)
    wanted = valves.live & ~left_behind

    gaps = find_gaps(only(geometry, wanted), snapper, reach)
    gap_row = np.array([gap.row for gap in gaps], int)
    spots = [spot for gap in gaps for spot in (gap.one, gap.other)]
    gap_lines = np.array([spot.line for spot in spots], int)
    gap_items = snapper.cut(gap_lines, np.array([spot.along for spot in spots]))
    wanted[gap_row] = False

    rows, line, along, off = _best_lines(valves, only(points, wanted), snapper, mains, leads, reach)
    for row in np.setdiff1d(np.flatnonzero(wanted & ~leads.needs_one), rows).tolist():
        valves.report("orphan valve", row, LIES_ON_NO_PIPE)
    shuts_its_gap = leads.may_shut(gap_row.repeat(2), gap_lines).reshape(-1, 2).any(axis=1)
    shuts_nothing = leads.needs_one & ~np.isin(np.arange(len(valves)), [*rows, *gap_row[shuts_its_gap]])
    valves.columns["shuts_nothing"] = shuts_nothing
    if shuts_nothing.any():
        valves.tell(VALVES_SHUT_NOTHING, np.flatnonzero(shuts_nothing))
    _describe(valves, off[off > snapper.tolerance], gap_row)
    closed, operable = valve_states(valves)
    counts = (closed | operable)[rows]
    snapper.cut(line[counts], along[counts])
    return Places(rows[counts], line[counts], along[counts], gap_row, gap_items.reshape(-1, 2))


def _seated(valves: Table, row: Indices, link: Indices, node: Indices) -> IsolationValves:
    own = {"id": valves["id"][row], "p_close": valves["p_close"][row]}
    return IsolationValves.of(len(row), row=row, link=link, node=node, **own)


def _closed(valves: Table, row: Indices, start: Indices, end: Indices) -> ClosedValves:
    _, operable = valve_states(valves)
    may_open = operable & _are_line_valves(valves) & (valves["may_open"] != 0)
    return ClosedValves.of(len(row), id=valves["id"][row], row=row, start=start, end=end, may_open=may_open[row])


def bridge_gaps(wiring: Wiring, valves: Table, rows: Indices, nodes: Indices) -> tuple[IsolationValves, ClosedValves]:
    """Put a tie across each gap whose valves are all open. `nodes` has shape (valves, 2)."""
    closed, operable = valve_states(valves)
    in_gap = defaultdict(list)
    for row, ends in zip(rows.tolist(), nodes.tolist()):
        in_gap[frozenset(ends)].append((row, ends))
    seats = []
    for members in in_gap.values():
        if not any(closed[row] for row, _ in members):
            start, end = members[0][1]
            tie = wiring.add(TIE, -1, start, end)
            seats += [(row, tie, end) for row, _ in members if operable[row]]
    is_closed = closed[rows]
    return _seated(valves, *np.array(seats, int).reshape(-1, 3).T), _closed(
        valves, rows[is_closed], *nodes[is_closed].T
    )


def seat_valves(
    wiring: Wiring, valves: Table, places: Places, line_length: Floats
) -> tuple[IsolationValves, ClosedValves]:
    """Find the link end that each valve sits on. A closed valve separates that end from its node."""
    links = wiring.links
    on_line = groups(wiring.links.part)
    seats = []
    for line, along in zip(places.line.tolist(), places.along.tolist()):
        candidates = on_line[line]
        fraction = along / line_length[line] if line_length[line] else 0.0
        link = candidates[max(np.searchsorted(links.along_start[candidates], fraction + 1e-9) - 1, 0)]
        seats.append((link, int(fraction - links.along_start[link] > links.along_end[link] - fraction)))
    link, side = np.array(seats, int).reshape(-1, 2).T
    closed = valve_states(valves)[0][places.row]
    node_before = wiring.ends[link, side]
    for shut in set(zip(link[closed].tolist(), side[closed].tolist())):
        wiring.detach(wiring.ends[shut], np.array([shut]))
    node = wiring.ends[link, side]
    return (
        _seated(valves, places.row[~closed], link[~closed], node[~closed]),
        _closed(valves, places.row[closed], node_before[closed], node[closed]),
    )


def _with_model_valves(network: Network, choice: int, progress: Progress) -> Network:
    """Return the network with the chosen control valves also used as isolation valves.

    Each bounds a segment at its start node, and still works as a control valve.
    """
    links = network.links
    is_valve = links.kind == VALVE
    is_tcv = is_valve & (links.valve_type == "TCV")
    has_layer = len(network.frames.get("isolation_valves", ())) > 0  # the import leaves an empty one
    if choice == ModelValves.NONE:
        if is_tcv.sum() >= _MANY_TCVS and not has_layer:
            valves_a_pipe = is_tcv.sum() / max(links.feature_count(links.kind == PIPE), 1)
            progress.tell(MANY_TCVS(is_tcv.sum(), share=valves_a_pipe, features=network.rows_of_links(is_tcv)))
        return network
    chosen = is_tcv if choice == ModelValves.TCVS else is_valve
    if not chosen.any():
        progress.tell(NO_TCVS() if choice == ModelValves.TCVS else NO_MODEL_VALVES())
        return network
    link = np.flatnonzero(chosen & network.present)
    closed = int(chosen.sum()) - len(link)
    progress.tell(MODEL_VALVES_USED(len(link)).plus(MORE_ARE_CLOSED(closed) if closed else None))
    own = IsolationValves.of(len(link), id=links.id[link], link=link, node=links.start[link])
    if has_layer and network.valves is not None:
        is_in_the_layer = np.isin(own.link, network.valves.link)
        return dataclasses.replace(network, valves=network.valves.plus(own.take(~is_in_the_layer)))
    # Where the user has no layer of isolation valves, these become one.
    rows = links.row[link]
    points = middles(shapes(network.frames["valves"], network.crs))[rows]
    ids = network.ids["valves"][rows]
    frame = gpd.GeoDataFrame({"id": ids}, geometry=gpd.GeoSeries(points, crs=network.crs))
    return dataclasses.replace(
        network,
        valves=own.changed(row=np.arange(len(link))),
        frames={**network.frames, "isolation_valves": frame},
        ids={**network.ids, "isolation_valves": ids},
    )


def with_all_valves(network: Network, valves: Table | None, model_valves: int, progress: Progress) -> Network:
    """Return the network with the model's chosen valves and the services' stops among its isolation valves.

    With a layer that has no line valve, the whole network would be one segment. It is then read as one without valves.
    """
    with_control_valves = _with_model_valves(network, model_valves, progress)
    if with_control_valves is network and valves is not None and not _are_line_valves(valves).any():
        progress.tell(NO_LINE_VALVES(layer=valves.name))
        return dataclasses.replace(network, valves=None)
    return with_service_stops(with_control_valves)
