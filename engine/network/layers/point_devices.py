"""Put pumps and control valves that are drawn as points into the graph."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ...arrays import Indices, pieces
from ...catalogue.messages.network import DEVICE_AT_A_BRANCH, HAS_NO_DIRECTION, IS_NOT_BETWEEN_PIPES, NAME_THE_OUTLET
from ..attributes.table import Table
from ..model import JUNCTION, LINK_LAYERS, PIPE, RESERVOIR, TIE, Links, Nodes, Problem, Use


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

    def add(self, kind: int, row: int, start: int, end: int) -> int:
        """Add a link that has no line, and return its index."""
        self.devices.append([kind, row, start, end])
        return len(self.links) + len(self.devices) - 1

    def result(self) -> tuple[Nodes, Links]:
        twins = Nodes.of(len(self.twins), x=self.nodes.x[self.twins], y=self.nodes.y[self.twins])
        kind, row, start, end = np.array(self.devices, int).reshape(-1, 4).T
        links = self.links.changed(start=self.ends[:, 0], end=self.ends[:, 1])
        added = Links.of(len(row), kind=kind, row=row, start=start, end=end)
        return self.nodes.plus(twins), links.plus(added.changed(kind == TIE, length=0.0))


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
        problem = Problem("bad value", table.layer, row, DEVICE_AT_A_BRANCH(len(ends), feature=table.feature(row)))
        table.reading.fault(Use.LAYOUT, problem, NAME_THE_OUTLET())
    if len(ends) < 2:
        return ends[:0], False
    return (leaving if 0 < len(leaving) < len(ends) else ends[1:]), False


def _turn_away_from_source(wiring: Wiring, parallel: list[list[int]]) -> bool:
    """Point parallel devices away from the side that has a source, and return whether only one side has one.

    Lines are often digitised in no particular direction, so their own direction is not trusted.
    """
    others = np.array([device[2:] for device in wiring.devices if device not in parallel], int).reshape(-1, 2)
    piece = pieces(len(wiring.nodes) + len(wiring.twins), *np.concatenate([wiring.ends, others]).T)
    inlet, outlet = parallel[0][2:]
    for sources in (wiring.nodes.kind == RESERVOIR, wiring.nodes.kind != JUNCTION):
        inlet_supplied, outlet_supplied = np.isin(piece[[inlet, outlet]], piece[np.flatnonzero(sources)])
        if inlet_supplied != outlet_supplied:
            for device in parallel:
                device[2:] = (outlet, inlet) if outlet_supplied else (inlet, outlet)
            return True
    return False


def insert_devices(wiring: Wiring, devices: list[tuple[Table, int, int]], pipes: Table) -> None:
    """Split the node under each (table, row, node) in two, and join the halves with the device.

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
                table.report("orphan device", row, IS_NOT_BETWEEN_PIPES)
            continue
        new = wiring.detach(node, outlet)
        for table, row in members:
            wiring.add(LINK_LAYERS.index(table.layer), row, node, new)
        if not sure:
            unsure.append((members, wiring.devices[-len(members) :]))
    for members, added in unsure:
        if not _turn_away_from_source(wiring, added):
            for table, row in members:
                table.report("direction assumed", row, HAS_NO_DIRECTION)
