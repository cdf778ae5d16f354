"""Turn layers of features into nodes and links, by finding what is joined to what."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from ...arrays import Floats, Indices, Shapes, filled
from ...catalogue.messages.attributes import BY_NUMBER
from ...catalogue.messages.network import (
    DEVICES_ON_NO_PIPE,
    DIRECTIONS_ASSUMED,
    ENDS_DISAGREE,
    FEATURES_WITHOUT_LINE,
    NO_PIPES_IN_SERVICE,
    NODES_JOINED_BY_PLACE,
    UNKNOWN_NODES,
    VALVES_AT_BRANCHES,
    VALVES_ON_NO_PIPE,
    VALVES_ON_RETIRED_PIPES,
)
from ...errors import InputError
from ...progress import Progress
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..geometry import coordinates
from ..ground import Ground
from ..model import JUNCTION, LINK_LAYERS, PIPE, TIE, ClosedValves, IsolationValves, Links, Nodes
from .isolation_valves import Mains, bridge_gaps, place_valves, seat_valves
from .named_ends import LinkLines, NamedNodes, bound_to_nearest, following_fields, layer_lines
from .node_names import match_names
from .point_devices import Wiring, insert_devices
from .snapping import Lines, Pieces, Snapper


@dataclass(frozen=True)
class Topology:
    nodes: Nodes  # id, kind, row, x and y are set
    links: Links  # kind, row, start, end, part, the span and the measured length are set
    lines: Shapes  # over the single lines that the links are cut from
    valves: IsolationValves | None
    closed_valves: ClosedValves


def _link_lines(
    tables: Mapping[str, Table], geometry: Mapping[str, Shapes], nodes: NamedNodes, ground: Ground, reading: Reading
) -> tuple[LinkLines, list[tuple[Table, int]]]:
    """Return the lines of all link layers, and the (table, row) of each device that is drawn as a point."""
    by_layer = []
    devices = []
    for table in (tables[layer] for layer in LINK_LAYERS if layer in tables):
        own_lines, rows = layer_lines(table, geometry[table.layer], nodes)
        by_layer.append(own_lines)
        devices += [(table, row) for row in rows.tolist()]
    lines = LinkLines(*(np.concatenate(column) for column in zip(*by_layer)))
    if not len(lines.geometry):
        raise InputError(NO_PIPES_IN_SERVICE(layer=tables["pipes"].name))
    lines = following_fields(lines, nodes, tables, ground, reading.settings.snap_m)
    if reading.schema.name == "Gusnet":
        lines = bound_to_nearest(lines, nodes, ground, reading)
    return lines, devices


def _snap(
    lines: LinkLines, nodes: NamedNodes, devices: list[shapely.Geometry], ground: Ground, reading: Reading
) -> tuple[Snapper, Indices]:
    """Join the items that lie together. Return the snapper, and the item of each device.

    The items are the named nodes, then the loose ends, then the devices.
    """
    settings = reading.settings
    items = lines.ends.copy()
    loose = items < 0
    first_device = len(nodes) + int(loose.sum())
    items[loose] = np.arange(len(nodes), first_device)
    device_items = first_device + np.arange(len(devices))
    bound = np.zeros(first_device + len(devices), bool)
    bound[list(nodes.bound)] = True
    may_reach = (np.array(nodes.kind, int) != JUNCTION) & ~bound[: len(nodes)] & (settings.source_snap_m > 0)
    if reading.is_the_file:  # a node that no link names is not connected, wherever it lies
        bound[: len(nodes)] = ~may_reach
    snapper = Snapper(Lines(ground.stretched(lines.geometry), items, lines.kind == PIPE), bound, settings.snap_m)

    points = ground.stretched(np.array([*nodes.features, *devices], object))
    reaching = np.flatnonzero(may_reach)
    reaches = shapely.buffer(points[reaching], settings.source_snap_m)
    snapper.join(np.append(points, reaches), np.concatenate([np.arange(len(nodes.features)), device_items, reaching]))
    return snapper, device_items


def _positions(named: NamedNodes, parts: Pieces, lines: Shapes) -> Floats:
    """Return the coordinates of the named nodes. A node without a location of its own lies at the end of its line."""
    xy = np.array(named.xy, float).reshape(-1, 2)
    for side in (0, 1):
        at = np.flatnonzero(parts.items[:, side] < len(named))
        at = at[np.isnan(xy[parts.items[at, side], 0]) & ~shapely.is_missing(lines[at])]
        node = parts.items[at, side]
        xy[node] = filled(xy[node], coordinates(shapely.get_point(lines[at], -side)))
    return xy


def _nodes(named: NamedNodes, spot: Indices, parts: Pieces, lines: Shapes) -> tuple[Nodes, Indices, Links]:
    """Return the nodes, the node of each item, and the ties.

    `spot` has the same label for the items that lie together. `lines` is over `parts`.

    Named nodes stay separate, and are tied together if they share a spot. Each other spot becomes a new node.
    """
    own = np.arange(len(named))
    lead = np.full(spot.max() + 1, -1)
    by_rank = np.lexsort((-own, np.array(named.kind) == JUNCTION))  # the first junction is written last
    lead[spot[by_rank]] = by_rank
    used, first_end = np.unique(spot[parts.items], return_index=True)
    new = lead[used] < 0
    lead[used[new]] = len(named) + np.arange(new.sum())
    node_of = np.concatenate([own, lead[spot[len(named) :]]])
    tied = np.flatnonzero(lead[spot[own]] != own)
    ties = Links.of(len(tied), kind=TIE, start=tied, end=lead[spot[tied]], length=0.0)

    end = first_end[new]
    new_xy = coordinates(shapely.line_interpolate_point(lines[end // 2], parts.span.ravel()[end], normalized=True))
    xy = _positions(named, parts, lines)
    nodes = Nodes.of(len(named), id=named.id, kind=named.kind, row=named.row, x=xy[:, 0], y=xy[:, 1])
    return nodes.plus(Nodes.of(len(new_xy), x=new_xy[:, 0], y=new_xy[:, 1])), node_of, ties


def _links(lines: LinkLines, parts: Pieces, node_of: Indices, ground: Ground) -> Links:
    whole_length = np.where(shapely.is_missing(lines.geometry), np.nan, ground.lengths(lines.geometry))
    along_start, along_end = parts.span.T
    return Links.of(
        len(parts.line),
        kind=lines.kind[parts.line],
        row=lines.row[parts.line],
        start=node_of[parts.items[:, 0]],
        end=node_of[parts.items[:, 1]],
        part=parts.line,
        along_start=along_start,
        along_end=along_end,
        length=whole_length[parts.line] * (along_end - along_start),
    )


_MESSAGES = {
    "unknown node": UNKNOWN_NODES,
    "end disagrees": ENDS_DISAGREE,
    "no line": FEATURES_WITHOUT_LINE,
    "orphan valve": VALVES_ON_NO_PIPE,
    "valve on a retired pipe": VALVES_ON_RETIRED_PIPES,
    "orphan device": DEVICES_ON_NO_PIPE,
    "valve at a branch": VALVES_AT_BRANCHES,
    "direction assumed": DIRECTIONS_ASSUMED,
}


def _warn_of_problems(tables: Mapping[str, Table], reading: Reading) -> None:
    """Give one message for each kind of problem in each layer."""
    for kind, message in _MESSAGES.items():
        for layer, table in tables.items():
            found = (problem for problem in reading.problems if (problem.kind, problem.layer) == (kind, layer))
            if rows := sorted({problem.row for problem in found}):
                names = [f"'{table['id'][row]}'" if table["id"][row] else BY_NUMBER(number=row + 1) for row in rows]
                table.tell(message, rows, ids=names)


def _warn_of_nodes_joined_by_place(named: NamedNodes, links: Links, progress: Progress) -> None:
    """Warn of the nodes that no link names, but that were joined to a link because of where they lie.

    In the layers of a model, such a node was drawn later, or else the model left it unconnected.
    """
    named_by_no_link = set(range(len(named))) - named.bound
    link_ends = {*links.start.tolist(), *links.end.tolist()}
    joined = sorted(named_by_no_link & link_ends)
    if joined:
        progress.tell(NODES_JOINED_BY_PLACE(len(joined), ids=[named.id[node] for node in joined]))


def trace(tables: Mapping[str, Table], geometry: Mapping[str, Shapes], ground: Ground, reading: Reading) -> Topology:
    match_names(tables, geometry, ground)
    named = NamedNodes(tables, geometry)
    lines, devices = _link_lines(tables, geometry, named, ground, reading)
    device_points = [geometry[table.layer][row] for table, row in devices]
    snapper, device_items = _snap(lines, named, device_points, ground, reading)
    valve_table = tables.get("isolation_valves")
    if valve_table is not None:
        pipe_rows = np.where(lines.kind == PIPE, lines.row, -1)
        source_items = np.flatnonzero(np.array(named.kind, int) != JUNCTION)
        link_ids = [tables[LINK_LAYERS[kind]]["id"][row] for kind, row in zip(lines.kind.tolist(), lines.row.tolist())]
        drawn = ground.stretched(geometry["pipes"])
        mains = Mains(tables["pipes"], drawn, pipe_rows, np.array(link_ids, object), source_items)
        places = place_valves(valve_table, ground.stretched(geometry["isolation_valves"]), snapper, mains)
    parts = snapper.finish()

    nodes, node_of, ties = _nodes(named, snapper.labels(), parts, lines.geometry[parts.line])
    wiring = Wiring(nodes, _links(lines, parts, node_of, ground).plus(ties))
    on_nodes = [(table, row, node) for (table, row), node in zip(devices, node_of[device_items].tolist())]
    valves = None
    closed_valves = ClosedValves.of(0)
    if valve_table is not None:  # before the devices, whose direction goes by where the sources are
        in_gaps, closed_in_gaps = bridge_gaps(wiring, valve_table, places.gap_row, node_of[places.gap_items])
    insert_devices(wiring, on_nodes, tables["pipes"])
    if valve_table is not None:
        on_pipes, closed_on_pipes = seat_valves(wiring, valve_table, places, snapper.length)
        valves = on_pipes.plus(in_gaps)
        closed_valves = closed_on_pipes.plus(closed_in_gaps)
    _warn_of_problems(tables, reading)
    nodes, links = wiring.result()
    if reading.of_model and not reading.is_the_file and (lines.ends >= 0).all():
        _warn_of_nodes_joined_by_place(named, links, reading.progress)
    return Topology(nodes, links, lines.geometry, valves, closed_valves)
