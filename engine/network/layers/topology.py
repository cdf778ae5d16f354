"""From layers of features to nodes and links: who is joined to whom."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from ...arrays import Array, filled
from ...errors import InputError
from ..ground import Ground, coordinates, middles, single_lines
from ..model import JUNCTION, LINK_LAYERS, NODE_LAYERS, PIPE, TIE, IsolationValves, Links, Nodes, Problem
from .attributes import Reading, Table
from .point_devices import Wiring, insert_devices, place_valves, seat_valves
from .snapping import Lines, Snapper


@dataclass(frozen=True)
class Topology:
    nodes: Nodes  # id, kind, row, x and y are set
    links: Links  # kind, row, start, end, part, the span and the measured length are set
    lines: Array
    valves: IsolationValves | None


def in_service(table: Table) -> Array:
    return (table["status"] != "out") & (table.columns.get("in_service", np.ones(len(table))) != 0)


class _Tracer:
    def __init__(
        self, tables: Mapping[str, Table], shapes: Mapping[str, Array], ground: Ground, reading: Reading
    ) -> None:
        self.tables, self.shapes, self.ground, self.reading = tables, shapes, ground, reading
        layers = [layer for layer in NODE_LAYERS if layer in tables]
        self.features = np.concatenate([np.zeros(0, object), *(shapes[layer] for layer in layers)])
        self.kind = [NODE_LAYERS.index(layer) for layer in layers for _ in range(len(tables[layer]))]
        self.row = [row for layer in layers for row in range(len(tables[layer]))]
        self.id = [name for layer in layers for name in tables[layer]["id"]]
        self.xy = coordinates(middles(self.features)).tolist()
        self.named: dict[str, list[int]] = defaultdict(list)
        for node, name in enumerate(self.id):
            self.named[name].append(node)
        self.bound: set[int] = set()

    def problem(self, kind: str, table: Table, row: int, text: str, at: Array = None, gap: float = np.nan) -> None:
        place = None if at is None or np.isnan(at[0]) else (float(at[0]), float(at[1]))
        self.reading.problems.append(Problem(kind, table.layer, int(row), f"{table.feature(row)} {text}", place, gap))

    def _node_named(self, table: Table, row: int, column: str, at: list[float]) -> int:
        name = table[column][row]
        if name not in self.named:
            if "junctions" in self.tables:
                self.problem(
                    "unknown node",
                    table,
                    row,
                    f"has '{name}' in field '{table.found[column]}', and no node has that id.",
                    at,
                )
            self.named[name].append(len(self.id))
            self.id.append(name)
            self.kind.append(JUNCTION)
            self.row.append(-1)
            self.xy.append(at)
        nodes = self.named[name]
        node = nodes[0] if len(nodes) == 1 else min(nodes, key=lambda n: np.hypot(*np.subtract(self.xy[n], at)))
        self.bound.add(node)
        return node

    def _lines_of(self, table: Table) -> tuple[Array, Array, Array, Array]:
        """A layer's lines with their rows and named ends (-1 if loose), and the rows that are point devices."""
        geometry, live = self.shapes[table.layer].copy(), in_service(table)
        named = np.column_stack([table["from_node"] != "", table["to_node"] != ""])
        several = (
            named.all(axis=1) & (shapely.get_dimensions(geometry) == 1) & (shapely.get_num_geometries(geometry) > 1)
        )
        geometry[several] = [
            shapely.LineString(shapely.get_coordinates(shapely.line_merge(shape))) for shape in geometry[several]
        ]
        lines, rows = single_lines(np.where(live, geometry, None))
        lineless = live & ~np.isin(np.arange(len(table)), rows)
        bare = np.flatnonzero(lineless & named.all(axis=1))
        devices = lineless & ~named.all(axis=1) & (shapely.get_dimensions(geometry) == 0) & (table.layer != "pipes")
        for row in np.flatnonzero(lineless & ~named.all(axis=1) & ~devices):
            self.problem("no line", table, row, "has neither a line nor end nodes, and is left out.")
        lines, rows = np.concatenate([lines, np.full(len(bare), None)]), np.concatenate([rows, bare])
        order = np.argsort(rows, kind="stable")
        lines, rows = lines[order], rows[order]
        ends, items = Lines(lines, None, None).ends().tolist(), np.full((len(lines), 2), -1)
        for side, column in enumerate(("from_node", "to_node")):
            outer = np.diff(rows, prepend=-1) != 0 if side == 0 else np.diff(rows, append=-1) != 0
            for line in np.flatnonzero(named[rows, side] & outer).tolist():
                items[line, side] = self._node_named(table, rows[line], column, ends[line][side])
        return lines, rows, items, np.flatnonzero(devices)

    def _follow_fields(self, lines: Array, kind: Array, rows: Array, items: Array) -> None:
        """Turn each line to run from its start node, and report where the fields and the drawing disagree."""
        ends = Lines(lines, None, None).ends()
        xy = np.array([*self.xy, (np.nan, np.nan)])[items]
        gap, reverse = (
            np.nan_to_num(np.linalg.norm((e - xy) * self.ground.scale, axis=2)) for e in (ends, ends[:, ::-1])
        )
        turn = (items >= 0).all(axis=1) & (reverse.sum(axis=1) < gap.sum(axis=1))
        lines[turn], gap[turn], ends[turn] = shapely.reverse(lines[turn]), reverse[turn], ends[turn, ::-1]
        areas = np.flatnonzero(shapely.get_dimensions(self.features) == 2)
        for line, side in np.argwhere((gap > max(self.reading.settings.snap_m, 1e-6)) & ~np.isin(items, areas)):
            text = (
                f"ends {gap[line, side]:.2f} m from its node '{self.id[items[line, side]]}'. The end-node field is "
                "followed."
            )
            self.problem(
                "end disagrees",
                self.tables[LINK_LAYERS[kind[line]]],
                rows[line],
                text,
                ends[line, side],
                gap[line, side],
            )

    def _bind_to_nearest(self, lines: Array, items: Array) -> None:
        """Gusnet's own rule: a link ends at the nearest node, if that is within a tenth of the link's length."""
        lines = self.ground.stretched(lines)
        tips = shapely.get_point(lines[:, None], [0, -1]).ravel()
        (tip, node), gap = shapely.STRtree(self.ground.stretched(self.features)).query_nearest(
            tips, return_distance=True, all_matches=False
        )
        near = (gap <= shapely.length(lines)[tip // 2] / 10) & (items.ravel()[tip] < 0)
        items[tip[near] // 2, tip[near] % 2] = node[near]
        self.bound.update(node[near].tolist())
        far = gap[near][gap[near] > self.reading.settings.snap_m]
        if len(far):
            self.reading.progress.note(
                f"As in Gusnet, {len(far)} link ends were joined to their nearest node, up to {far.max():.1f} m away."
            )

    def trace(self) -> Topology:
        layers = [layer for layer in LINK_LAYERS if layer in self.tables]
        found = [self._lines_of(self.tables[layer]) for layer in layers]
        lines, rows, items = (np.concatenate([part[i] for part in found]) for i in range(3))
        kind = np.concatenate([np.full(len(part[0]), LINK_LAYERS.index(layer)) for layer, part in zip(layers, found)])
        if not len(lines):
            raise InputError(
                f"Layer '{self.tables['pipes'].name}' has no pipes in service. Check its filter, selection and "
                "status field."
            )
        self._follow_fields(lines, kind, rows, items)

        if self.reading.schema.name == "Gusnet":
            self._bind_to_nearest(lines, items)

        real, loose = len(self.id), items < 0
        items[loose] = real + np.arange(loose.sum())
        devices = [(layer, row) for layer, part in zip(layers, found) for row in part[3]]
        device_items = real + loose.sum() + np.arange(len(devices))
        bound = np.zeros(real + loose.sum() + len(devices), bool)
        bound[list(self.bound)] = True
        snapper = Snapper(Lines(self.ground.stretched(lines), items, kind == PIPE), bound, self.reading.settings.snap_m)
        points = np.array([*self.features, *(self.shapes[layer][row] for layer, row in devices)], object)
        points, reach = self.ground.stretched(points), self.reading.settings.source_snap_m
        sources = np.flatnonzero((np.array(self.kind, int) != JUNCTION) & ~bound[:real] & (reach > 0))
        snapper.join(
            np.append(points, shapely.buffer(points[sources], reach)),
            np.concatenate([np.arange(len(self.features)), device_items, sources]),
        )
        valves, places = self.tables.get("isolation_valves"), None
        if valves is not None:
            spots = self.ground.stretched(middles(self.shapes["isolation_valves"]))
            places = place_valves(
                valves, spots, in_service(valves), snapper, self.tables["pipes"], np.where(kind == PIPE, rows, -1)
            )
        label, part, span, piece_items = snapper.finish()

        nodes, node_of, ties = self._nodes(label, piece_items, lines[part], span)
        length = np.where(shapely.is_missing(lines), np.nan, self.ground.lengths(lines))[part] * (
            span[:, 1] - span[:, 0]
        )
        ends = node_of[piece_items]
        links = Links.of(
            len(part),
            kind=kind[part],
            row=rows[part],
            start=ends[:, 0],
            end=ends[:, 1],
            part=part,
            along_start=span[:, 0],
            along_end=span[:, 1],
            length=length,
        )
        wiring = Wiring(nodes, links.plus(Links.of(len(ties), kind=TIE, start=ties[:, 0], end=ties[:, 1], length=0.0)))
        insert_devices(
            wiring,
            [(self.tables[layer], row, node) for (layer, row), node in zip(devices, node_of[device_items])],
            self.tables["pipes"],
        )
        seated = seat_valves(wiring, valves, places, snapper.length) if valves is not None and places else None
        return Topology(*wiring.result(), lines, seated)

    def _nodes(self, label: Array, piece_items: Array, lines: Array, span: Array) -> tuple[Nodes, Array, Array]:
        """Features and named nodes stay nodes of their own, tied together where they share a spot."""
        real = len(self.id)
        lead = np.full(label.max() + 1, -1)
        by_rank = np.lexsort((-np.arange(real), np.array(self.kind) == JUNCTION))  # the first junction is written last
        lead[label[by_rank]] = by_rank
        used, first = np.unique(label[piece_items], return_index=True)
        made, first = used[lead[used] < 0], first[lead[used] < 0]
        lead[made] = real + np.arange(len(made))
        node_of = np.concatenate([np.arange(real), lead[label[real:]]])
        tied = np.flatnonzero(lead[label[:real]] != np.arange(real))
        xy = np.array(self.xy, float).reshape(-1, 2)
        new_xy = coordinates(shapely.line_interpolate_point(lines[first // 2], span.ravel()[first], normalized=True))
        for side in (0, 1):  # a named node without a place of its own lies at the end of its line
            at = np.flatnonzero(piece_items[:, side] < real)
            at = at[np.isnan(xy[piece_items[at, side], 0]) & ~shapely.is_missing(lines[at])]
            xy[piece_items[at, side]] = filled(
                xy[piece_items[at, side]], coordinates(shapely.get_point(lines[at], -side))
            )
        nodes = Nodes.of(real, id=self.id, kind=self.kind, row=self.row, x=xy[:, 0], y=xy[:, 1])
        return (
            nodes.plus(Nodes.of(len(made), x=new_xy[:, 0], y=new_xy[:, 1])),
            node_of,
            np.column_stack([tied, lead[label[tied]]]),
        )


_WARNINGS = {
    "unknown node": "links name a node that no layer has, so it was made, without demand",
    "end disagrees": "link ends lie away from the node that their field names; the field wins",
    "no line": "features have neither a line nor end nodes, and are left out",
    "orphan valve": "isolation valves lie on no pipe, and are left out (see SNAP_M)",
    "orphan device": "pumps or valves do not lie between pipes, and are left out (see SNAP_M)",
    "valve at a branch": "isolation valves lie on a branching, and were put on its smallest pipe (see pipe_id)",
    "direction assumed": "point pumps or valves are taken to pass water as their pipe is drawn (see to_arc)",
}


def trace(tables: Mapping[str, Table], shapes: Mapping[str, Array], ground: Ground, reading: Reading) -> Topology:
    topology = _Tracer(tables, shapes, ground, reading).trace()
    for kind, text in _WARNINGS.items():
        found = [problem.message for problem in reading.problems if problem.kind == kind]
        if found:
            reading.progress.warn(f"{len(found)} {text}. The first: {found[0]}")
    return topology
