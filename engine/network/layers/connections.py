"""Join points that lie beside the pipes, such as customers and hydrants, to the pipes that serve them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, Texts, filled, places_of, scattered
from ...catalogue.messages.declaring import Message
from ..attributes import values
from ..attributes.cells import mapped
from ..attributes.names import find_field
from ..attributes.table import Table
from ..geometry import coordinates, link_lines, middles, only, shapes
from ..ground import Ground
from ..model import PIPE, Network

FAR_M = 200  # a point this far from any pipe is probably misplaced
_OTHER_PIPE_M = 100  # a pipe of another kind serves a point only if it is this much nearer


class Connections(NamedTuple):
    """The connections of points to pipes. Each array is over the features in service that could be placed."""

    row: Indices
    link: Indices  # the pipe that serves it
    ends: Indices  # (features, 2): the nodes of that pipe, the nearer first
    along: Floats  # how far along that pipe it lies, from 0 to 1
    gap_m: Floats  # to its pipe; 0 for one that names its pipe and has no location


def _nearest_lines(points: Shapes, lines: Shapes, which: Mask) -> tuple[Indices, Floats]:
    """Return, for each point, the nearest of the chosen lines and its distance. They are -1 and infinite for none."""
    tree = shapely.STRtree(only(lines, which))
    (row, found), gaps = tree.query_nearest(points, return_distance=True, all_matches=False)
    line = np.full(len(points), -1)
    gap = np.full(len(points), np.inf)
    line[row] = found
    gap[row] = gaps
    return line, gap


def _named_lines(
    network: Network, pipes: Indices, lines: Shapes, names: Texts, points: Shapes
) -> tuple[Indices, Floats]:
    """Return, for each point, the nearest line of the pipe that it names, and its distance. The line is -1 for none.

    Prepared layers have that pipe's id in the field asset_id. The id may also be that of a linked register.
    """
    frame = network.frames["pipes"]
    field = find_field(frame, "asset_id")
    ids = [network.ids["pipes"], *([np.array(mapped(frame[field], values.text), object)] if field else [])]
    bearers = pd.concat(
        pd.DataFrame({"name": own[network.links.row[pipes]], "line": np.arange(len(pipes))}) for own in ids
    )
    if (register := network.register) is not None:
        of_assets = {
            "name": register.network.ids["pipes"][register.asset],
            "line": places_of(pipes, len(network.links))[register.link],
        }
        bearers = pd.concat([bearers, pd.DataFrame(of_assets).query("line >= 0")])
    pairs = pd.DataFrame({"name": names, "row": np.arange(len(names))})[names != ""].merge(bearers)
    pairs["gap"] = np.nan_to_num(shapely.distance(points[pairs["row"]], lines[pairs["line"]]))
    best = pairs.sort_values("gap", kind="stable").drop_duplicates("row")
    line = np.full(len(names), -1)
    line[best["row"]] = best["line"]
    return line, scattered(best["row"].to_numpy(int), best["gap"].to_numpy(float), len(names))


def connect(network: Network, ground: Ground, table: Table, may_serve: Mask, naming_no_pipe: Message) -> Connections:
    """Join each feature to the pipe that it names, or else to the nearest of the links that `may_serve` it.

    The message `naming_no_pipe` is given for those whose field pipe_id names no pipe nearby.
    """
    links = network.links
    points = ground.stretched(middles(only(shapes(table.frame, network.crs), table.live)))
    pipes = np.flatnonzero((links.kind == PIPE) & network.present)
    lines = ground.stretched(link_lines(network, pipes))
    serves = may_serve[pipes]
    line, gap = _nearest_lines(points, lines, serves)
    other_line, other_gap = _nearest_lines(points, lines, ~serves)
    takes_other = other_gap + _OTHER_PIPE_M < gap
    line[takes_other], gap[takes_other] = other_line[takes_other], other_gap[takes_other]

    names = np.where(table.live, table["pipe_id"], "")
    named_line, named_gap = _named_lines(network, pipes, lines, names, points)
    takes_named = (named_line >= 0) & (named_gap <= gap + FAR_M)  # ids of another system can agree by chance
    line[takes_named], gap[takes_named] = named_line[takes_named], named_gap[takes_named]
    astray = [row for row in np.flatnonzero(~takes_named & (line >= 0)).tolist() if not values.is_no_id(names[row])]
    if astray:
        table.tell(naming_no_pipe, astray, ids=dict.fromkeys(names[astray]), field=table.found["pipe_id"])

    row = np.flatnonzero(line >= 0)
    line = line[row]
    xy = coordinates(points[row])
    to_start = np.linalg.norm(coordinates(shapely.get_point(lines[line], 0)) - xy, axis=1)
    to_end = np.linalg.norm(coordinates(shapely.get_point(lines[line], -1)) - xy, axis=1)
    ends = np.column_stack([links.start, links.end])[pipes[line]]
    nearer_first = np.where((to_start > to_end)[:, None], ends[:, ::-1], ends)
    with np.errstate(invalid="ignore"):  # a pipe may have no length
        along = filled(shapely.line_locate_point(lines[line], points[row], normalized=True), 0.5)
    return Connections(row, pipes[line], nearer_first, along, gap[row])
