"""The lines of the link layers, with the nodes that their end-node fields name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Floats, Indices, Integers, Shapes, run_starts
from ...catalogue.messages.network import ENDS_AWAY, ENDS_JOINED_AS_IN_GUSNET, HAS_NO_LINE, NAMES_UNKNOWN_NODE
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..geometry import coordinates, end_coordinates, middles, single_lines
from ..ground import Ground
from ..model import JUNCTION, LINK_LAYERS, NODE_LAYERS


class NamedNodes:
    """The nodes that links can name: the node features in service, then the nodes that only a link's field names.

    Each list is over those nodes.
    """

    def __init__(self, tables: Mapping[str, Table], geometry: Mapping[str, Shapes]) -> None:
        layers = [layer for layer in NODE_LAYERS if layer in tables]
        self._has_junctions = "junctions" in tables
        rows = {layer: np.flatnonzero(tables[layer].live) for layer in layers}
        self.features: Shapes = np.concatenate(
            [np.zeros(0, object), *(geometry[layer][rows[layer]] for layer in layers)]
        )
        self.kind = [NODE_LAYERS.index(layer) for layer in layers for _ in rows[layer]]
        self.row = [row for layer in layers for row in rows[layer].tolist()]
        self.id = [name for layer in layers for name in tables[layer]["id"][rows[layer]]]
        self._retired = {name for layer in layers for name in tables[layer]["id"][~tables[layer].live]}
        self.xy = coordinates(middles(self.features)).tolist()
        self.bound: set[int] = set()  # those that a link is known to end at
        self._named: dict[str, list[int]] = defaultdict(list)
        for node, name in enumerate(self.id):
            self._named[name].append(node)

    def __len__(self) -> int:
        return len(self.id)

    def bind(self, table: Table, row: int, column: str, at: list[float]) -> int:
        """Return the node that a link's field names. It is the nearest of that name to `at`, or a new node there."""
        name = table[column][row]
        if name not in self._named:
            if self._has_junctions and name not in self._retired:
                field = table.found[column]
                table.report("unknown node", row, NAMES_UNKNOWN_NODE, at, node=name, field=field)
            self._named[name].append(len(self.id))
            self.id.append(name)
            self.kind.append(JUNCTION)
            self.row.append(-1)
            self.xy.append(at)
        nodes = self._named[name]
        node = nodes[0] if len(nodes) == 1 else min(nodes, key=lambda n: np.hypot(*np.subtract(self.xy[n], at)))
        self.bound.add(node)
        return node


class LinkLines(NamedTuple):
    """The single lines of the links, and the nodes at their ends. Each array is over the lines."""

    geometry: Shapes  # None for a link that has only its end-node fields
    kind: Integers
    row: Indices
    ends: Indices  # (lines, 2): the named node at each end, or -1 for an end that is loose


def _single_lines_of(table: Table, geometry: Shapes) -> tuple[Shapes, Indices, Indices]:
    """Return a layer's lines and their rows, sorted by row, and the rows of devices that are drawn as points."""
    geometry = geometry.copy()
    live = table.live
    named = (table["from_node"] != "") & (table["to_node"] != "")
    in_parts = named & (shapely.get_dimensions(geometry) == 1) & (shapely.get_num_geometries(geometry) > 1)
    geometry[in_parts] = [
        shapely.LineString(shapely.get_coordinates(shapely.line_merge(shape))) for shape in geometry[in_parts]
    ]
    geometry[~live] = None
    lines, rows = single_lines(geometry)
    lineless = live & ~np.isin(np.arange(len(table)), rows)
    device = lineless & ~named & (shapely.get_dimensions(geometry) == 0) & (table.layer != "pipes")
    for row in np.flatnonzero(lineless & ~named & ~device).tolist():
        table.report("no line", row, HAS_NO_LINE)
    undrawn = np.flatnonzero(lineless & named)
    lines = np.concatenate([lines, np.full(len(undrawn), None)])
    rows = np.concatenate([rows, undrawn])
    order = np.argsort(rows, kind="stable")
    return lines[order], rows[order], np.flatnonzero(device)


def layer_lines(table: Table, geometry: Shapes, nodes: NamedNodes) -> tuple[LinkLines, Indices]:
    """Return a layer's lines, and the rows of devices that are drawn as points."""
    lines, rows, devices = _single_lines_of(table, geometry)
    xy = end_coordinates(lines).tolist()
    ends = np.full((len(lines), 2), -1)
    first_of_feature = run_starts(rows)
    last_of_feature = np.diff(rows, append=-1) != 0
    for side, column, outer in ((0, "from_node", first_of_feature), (1, "to_node", last_of_feature)):
        for line in np.flatnonzero((table[column][rows] != "") & outer).tolist():
            ends[line, side] = nodes.bind(table, rows[line], column, xy[line][side])
    return LinkLines(lines, np.full(len(lines), LINK_LAYERS.index(table.layer)), rows, ends), devices


def following_fields(
    lines: LinkLines, nodes: NamedNodes, tables: Mapping[str, Table], ground: Ground, snap_m: float
) -> LinkLines:
    """Turn each line to run from its start node, and report where the fields and the drawing disagree."""
    drawn = end_coordinates(lines.geometry)
    stated = np.array([*nodes.xy, (np.nan, np.nan)])[lines.ends]

    def gaps(ends: Floats) -> Floats:
        return np.nan_to_num(np.linalg.norm((ends - stated) * ground.scale, axis=2))

    backward = (lines.ends >= 0).all(axis=1) & (gaps(drawn[:, ::-1]).sum(axis=1) < gaps(drawn).sum(axis=1))
    geometry = lines.geometry.copy()
    geometry[backward] = shapely.reverse(geometry[backward])
    drawn[backward] = drawn[backward, ::-1]
    gap = gaps(drawn)
    areas = np.flatnonzero(shapely.get_dimensions(nodes.features) == 2)
    for line, side in np.argwhere((gap > max(snap_m, 1e-6)) & ~np.isin(lines.ends, areas)):
        node = nodes.id[lines.ends[line, side]]
        table = tables[LINK_LAYERS[lines.kind[line]]]
        table.report("end disagrees", lines.row[line], ENDS_AWAY, drawn[line, side], gap[line, side], node=node)
    return lines._replace(geometry=geometry)


def bound_to_nearest(lines: LinkLines, nodes: NamedNodes, ground: Ground, reading: Reading) -> LinkLines:
    """Join each loose link end to the nearest node, if that is within a tenth of the link's length.

    This is Gusnet's own rule.
    """
    stretched = ground.stretched(lines.geometry)
    tips = shapely.get_point(stretched[:, None], [0, -1]).ravel()
    tree = shapely.STRtree(ground.stretched(nodes.features))
    (tip, node), gap = tree.query_nearest(tips, return_distance=True, all_matches=False)
    line, side = np.divmod(tip, 2)
    near = (gap <= shapely.length(stretched)[line] / 10) & (lines.ends[line, side] < 0)
    ends = lines.ends.copy()
    ends[line[near], side[near]] = node[near]
    nodes.bound.update(node[near].tolist())
    far = gap[near & (gap > reading.settings.snap_m)]
    if len(far):
        reading.progress.tell(ENDS_JOINED_AS_IN_GUSNET(len(far), farthest=far.max()))
    return lines._replace(ends=ends)
