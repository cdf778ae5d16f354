"""Put pumps, control valves and isolation valves that are drawn as points into the graph."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, filled, groups, pieces, with_blank
from ...errors import InputError
from ..geometry import within
from ..model import JUNCTION, LINK_LAYERS, PIPE, RESERVOIR, TIE, IsolationValves, Links, Nodes
from .attributes import Table, in_service
from .snapping import Snapper

_SAME_SPOT = 1e-4  # metres


class Wiring:
    """Nodes and links while their ends are being moved."""

    def __init__(self, nodes: Nodes, links: Links) -> None:
        self.nodes = nodes
        self.links = links
        self.ends = np.column_stack([links.start, links.end])
        self.twins: list[int] = []
        self.devices: list[list[int]] = []  # kind, row, start, end

    def detach(self, node: int, ends: Indices) -> int:
        """Move link ends, given as (link, side), from `node` to a new node on the same spot."""
        self.twins.append(node if node < len(self.nodes) else self.twins[node - len(self.nodes)])
        new = len(self.nodes) + len(self.twins) - 1
        self.ends[tuple(np.transpose(ends))] = new
        return new

    def result(self) -> tuple[Nodes, Links]:
        twins = Nodes.of(len(self.twins), x=self.nodes.x[self.twins], y=self.nodes.y[self.twins])
        kind, row, start, end = np.array(self.devices, int).reshape(-1, 4).T
        links = self.links.changed(start=self.ends[:, 0], end=self.ends[:, 1])
        return self.nodes.plus(twins), links.plus(Links.of(len(row), kind=kind, row=row, start=start, end=end))


def _outlet(wiring: Wiring, table: Table, row: int, node: int, pipes: Table) -> tuple[Indices, bool]:
    """The link ends that a device discharges into, and whether the data settle its direction."""
    links = wiring.links
    nodes = wiring.nodes
    meeting = np.argwhere(wiring.ends == node)
    tied = links.kind[meeting[:, 0]] == TIE
    ends = meeting[~tied]
    to_arc = table["to_arc"][row]
    named = [(link, side) for link, side in ends if links.kind[link] == PIPE and pipes["id"][links.row[link]] == to_arc]
    if to_arc and named:
        return np.array(named[-1:]), True
    if nodes.kind[node] != JUNCTION or (nodes.kind[wiring.ends[meeting[tied, 0]]] != JUNCTION).any():
        return ends, True
    leaving = ends[ends[:, 1] == 0]
    if len(ends) > 2 and len(leaving) in (0, len(ends)):
        raise InputError(
            f"{table.feature(row)} lies where {len(ends)} pipes meet. Put the id of the pipe that it discharges into "
            "in a field 'to_arc'."
        )
    if len(ends) < 2:
        return ends[:0], False
    return (leaving if 0 < len(leaving) < len(ends) else ends[1:]), False


def _turn_away_from_source(wiring: Wiring, parallel: list[list[int]]) -> bool:
    """Lines are often digitised in no particular direction, so the side that the water comes from decides, if any."""
    others = np.array([device[2:] for device in wiring.devices if device not in parallel], int).reshape(-1, 2)
    piece = pieces(len(wiring.nodes) + len(wiring.twins), *np.concatenate([wiring.ends, others]).T)
    inlet, outlet = parallel[0][2:]
    for sources in (wiring.nodes.kind == RESERVOIR, wiring.nodes.kind != JUNCTION):
        inlet_fed, outlet_fed = np.isin(piece[[inlet, outlet]], piece[np.flatnonzero(sources)])
        if inlet_fed != outlet_fed:
            for device in parallel:
                device[2:] = (outlet, inlet) if outlet_fed else (inlet, outlet)
            return True
    return False


def insert_devices(wiring: Wiring, devices: list[tuple[Table, int, int]], pipes: Table) -> None:
    """Open the node under each (table, row, node) and bridge the gap with the device.

    Devices on one spot are parallel.
    """
    at_node = defaultdict(list)
    for table, row, node in devices:
        at_node[node].append((table, row))
    unsure = []
    for node, members in at_node.items():
        outlet, sure = _outlet(wiring, *members[0], node, pipes) if node >= 0 else (np.zeros((0, 2), int), True)
        if not len(outlet):
            for table, row in members:
                table.report("orphan device", row, "does not lie between two pipes, and is left out.")
            continue
        new = wiring.detach(node, outlet)
        added = [[LINK_LAYERS.index(table.layer), row, node, new] for table, row in members]
        wiring.devices += added
        if not sure:
            unsure.append((members, added))
    for members, added in unsure:
        if not _turn_away_from_source(wiring, added):
            for table, row in members:
                table.report("direction assumed", row, "has no to_arc, and a source on both sides or on neither.")


class Places(NamedTuple):
    """Each array is over the isolation valves that were put on a line."""

    row: Indices
    line: Indices
    along: Floats  # metres
    item: Indices
    closed: Mask


def valve_states(valves: Table) -> tuple[Mask, Mask]:
    """Which isolation valves are closed, and which can be operated."""
    closed = (valves["status"] == "closed") | (valves["closed"] == 1) | (valves["open"] == 0)
    return closed, (valves["operable"] != 0) & (valves["broken"] != 1)


def place_valves(valves: Table, points: Shapes, snapper: Snapper, pipes: Table, pipe_row: Indices) -> Places:
    """Choose each valve's line, and have the line cut there. An open valve that cannot be closed bounds nothing."""
    live = in_service(valves)
    closed, operable = valve_states(valves)
    counts = live & (closed | operable)
    row, line, gap = within(snapper.tree, points, snapper.tolerance)
    for orphan in np.setdiff1d(np.flatnonzero(live), row).tolist():
        valves.report("orphan valve", orphan, "lies on no pipe, and is left out.")

    # Of a valve's lines: the one that it names, else the nearest, else the smallest.
    along = shapely.line_locate_point(snapper.lines.geometry[line], points[row])
    interior = np.minimum(along, snapper.length[line] - along) > snapper.tolerance
    hint = valves["pipe_id"][row]
    hinted = (hint != "") & (hint == with_blank(pipes["id"], "")[pipe_row[line]])
    farther = gap > gap[np.searchsorted(row, row)] + _SAME_SPOT
    diameter = filled(with_blank(pipes["diameter"], np.nan), np.inf)[pipe_row[line]]
    order = np.lexsort((along > snapper.tolerance, interior, diameter, farther, ~hinted, row))
    best = order[np.unique(row[order], return_index=True)[1]]
    best = best[counts[row[best]]]

    branches = np.bincount(row, ~farther * (1 + interior), len(valves))
    for doubtful in row[best][(branches[row[best]] > 2) & ~hinted[best]].tolist():
        valves.report(
            "valve at a branch", doubtful, "lies exactly where several pipes meet, and was put on the smallest."
        )
    return Places(row[best], line[best], along[best], snapper.cut(line[best], along[best]), closed[row[best]])


def seat_valves(wiring: Wiring, valves: Table, places: Places, line_length: Floats) -> IsolationValves:
    """Find the link end that each valve sits on. A closed valve parts that end from its node."""
    links = wiring.links
    on_line = groups(wiring.links.part)
    seats = []
    for line, along in zip(places.line.tolist(), places.along.tolist()):
        candidates = on_line[line]
        fraction = along / line_length[line] if line_length[line] else 0.0
        link = candidates[max(np.searchsorted(links.along_start[candidates], fraction + 1e-9) - 1, 0)]
        seats.append((link, int(fraction - links.along_start[link] > links.along_end[link] - fraction)))
    link, side = np.array(seats, int).reshape(-1, 2).T
    for shut in set(zip(link[places.closed].tolist(), side[places.closed].tolist())):
        wiring.detach(wiring.ends[shut], np.array([shut]))
    row = places.row[~places.closed]
    link = link[~places.closed]
    side = side[~places.closed]
    return IsolationValves.of(len(row), id=valves["id"][row], row=row, link=link, node=wiring.ends[link, side])
