"""Generate a city of any size for the benchmarks.

It has districts of about 300 pipes, which mains join to their neighbours.
"""

from __future__ import annotations

import math

import geopandas as gpd
import numpy as np
import shapely

from mainstay.engine.arrays import Shapes
from mainstay.engine.network.examples.streets import streets

SIDE = 13
BLOCK = 100.0
ORIGIN = np.array([500_000.0, 5_800_000.0])
PIPES_A_DISTRICT = 292


def city(pipes: int, seed: int = 1) -> dict[str, gpd.GeoDataFrame]:
    """Return the layers of a city with about this many pipes. They join by geometry, and have no end-node fields.

    It has a reservoir for every nine districts, and valves on 40% of the pipe ends.
    """
    random = np.random.RandomState(seed)
    count = round(pipes / PIPES_A_DISTRICT)
    columns = math.ceil(count**0.5)
    middle = SIDE // 2
    districts = {divmod(i, columns) for i in range(count)}
    cells = [(x, y) for x in range(SIDE) for y in range(SIDE)]
    edges = []
    sources = []
    for row, column in sorted(districts):
        corner = np.array([column, row]) * (SIDE + 1)
        plan = streets(cells, random, 0.33)
        plan.add_edges_from(
            edge for i in range(SIDE - 1) for edge in (((middle, i), (middle, i + 1)), ((i, middle), (i + 1, middle)))
        )
        edges += [
            (corner + a, corner + b, 300 if middle in (a[0], a[1]) and middle in (b[0], b[1]) else 125)
            for a, b in plan.edges
        ]
        edges += [(corner + cell, corner + cell + 0.4, 100) for cell in cells if random.rand() < 0.35]
        for step, beside in (((1, 0), (row, column + 1)), ((0, 1), (row + 1, column))):
            if beside in districts:
                start = corner + middle + np.multiply(step, middle)
                edges.append((start, start + np.multiply(step, 2), 300))
        if row % 3 == column % 3 == 0:
            sources.append(corner + middle)
    ends = np.array([edge[:2] for edge in edges], float) * BLOCK + ORIGIN
    lines = shapely.linestrings(ends)
    heads = np.array(sources) * BLOCK + ORIGIN
    nodes = np.array(sorted(set(map(tuple, ends.reshape(-1, 2))) - set(map(tuple, heads))))
    valves = shapely.line_interpolate_point(lines[:, None], [2, -2]).ravel()[random.rand(2 * len(lines)) < 0.4]

    def frame(geometry: Shapes, **fields: object) -> gpd.GeoDataFrame:
        return gpd.GeoDataFrame(fields, index=range(len(geometry)), geometry=geometry, crs=25832)

    return {
        "pipes": frame(lines, diam_mm=[float(edge[2]) for edge in edges], roughness=120.0, break_rate=0.2),
        "junctions": frame(
            shapely.points(nodes),
            elev_m=random.uniform(0, 12, len(nodes)),
            demand_lps=random.uniform(0.01, 0.1, len(nodes)),
        ),
        "reservoirs": frame(shapely.points(heads), head_m=55.0),
        "isolation_valves": frame(valves),
    }


def customers_of(pipes: gpd.GeoDataFrame, count: int, seed: int = 1) -> gpd.GeoDataFrame:
    """Return customer points up to 15 m beside pipes that are drawn at random."""
    rng = np.random.default_rng(seed)
    lines = pipes.geometry.to_numpy()[rng.integers(len(pipes), size=count)]
    on_pipe = shapely.get_coordinates(shapely.line_interpolate_point(lines, rng.random(count), normalized=True))
    return gpd.GeoDataFrame(geometry=shapely.points(on_pipe + rng.uniform(-15, 15, (count, 2))), crs=pipes.crs)
