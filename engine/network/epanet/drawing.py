"""The geometry of an EPANET file's nodes and links."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import shapely

from ...catalogue.messages.epanet import BAD_COORDINATE_ROWS, NO_COORDINATES, QUOTED_LINE, SOME_COORDINATES_MISSING
from ...progress import Progress
from .layout import complete_positions
from .opened import OpenModel
from .text import PROP, InpText, is_point


def _points(inp: InpText, section: str, progress: Progress) -> dict[str, list[tuple[float, float]]]:
    """Return the points of a section by id. They are only used for maps, so a bad row is reported and skipped."""
    found: dict[str, list[tuple[float, float]]] = {}
    for name, point in inp.points(section):
        found.setdefault(inp.original(name), []).append(point)
    bad = [QUOTED_LINE(line=row.line, row=inp.typed(row)) for row in inp.rows(section) if not is_point(row)]
    if bad:
        progress.tell(BAD_COORDINATE_ROWS(len(bad), section=f"[{section}]", rows=bad))
    return found


def geometries(
    model: OpenModel, tables: Mapping[str, pd.DataFrame], progress: Progress
) -> tuple[dict[str, Sequence[shapely.Geometry]], bool]:
    """Return the geometry of each table's rows, and whether it is a schematic layout."""
    index = {node: i for i, node in enumerate(model.node_ids)}
    given = _points(model.inp, "COORDINATES", progress)
    vertices = _points(model.inp, "VERTICES", progress)
    nodes = [node for node in model.node_ids if node != PROP]  # the prop would be the last
    xy = np.array([given.get(node, [(np.nan, np.nan)])[-1] for node in nodes])
    missing = int(np.isnan(xy[:, 0]).sum())
    schematic = missing == len(xy)
    links = pd.concat([tables[layer][["from_node", "to_node"]] for layer in ("pipes", "pumps", "valves")])
    if missing:
        xy = complete_positions(
            xy, links["from_node"].map(index).to_numpy(int), links["to_node"].map(index).to_numpy(int)
        )
        progress.tell(NO_COORDINATES() if schematic else SOME_COORDINATES_MISSING(missing, share=missing / len(xy)))
    shapes = {
        layer: shapely.points(xy[tables[layer].index.to_numpy(int)]) for layer in ("junctions", "reservoirs", "tanks")
    }
    for layer in ("pipes", "pumps", "valves"):
        rows = tables[layer][["id", "from_node", "to_node"]].itertuples(index=False)
        shapes[layer] = [
            shapely.LineString([xy[index[a]], *([] if schematic else vertices.get(link, [])), xy[index[b]]])
            for link, a, b in rows
        ]
    return shapes, schematic
