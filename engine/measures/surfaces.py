"""Iso-reliability surfaces (Ostfeld et al. 2002, Fig. 6): a junction field as a raster and contours along the pipes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from matplotlib.figure import Figure
from scipy.interpolate import griddata
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError, listed
from ..fields import FIELDS
from ..network.ground import Ground, coordinates, middles, shapes
from ..network.layers.attributes import find_field
from ..progress import Progress
from ..scales import classes
from ..settings import Settings, settle

MOST_CELLS = 25_000_000


@dataclass(frozen=True, eq=False)
class Surface:
    field: str
    values: Array  # rows from the top; NaN outside the corridor
    transform: tuple[float, ...]  # GDAL's six numbers
    crs: Any
    contours: Any  # lines with a `level`


def _levels(field: str, values: Array) -> list[float]:
    """The edges of the field's map classes; round numbers where the data cross too few of those."""
    low, high = values.min(), values.max()
    edges = (
        [c.low for c in classes(field, values.tolist()) if low < c.low < high]
        if field in FIELDS and FIELDS[field].scale
        else []
    )
    if len(edges) < 2 and high > low:
        step = 10 ** np.floor(np.log10((high - low) / 3))
        step *= next(times for times in (1, 2, 5, 10) if (high - low) / (step * times) <= 10)
        edges = [round(level, 15) for level in np.arange(np.ceil(low / step), high / step) * step if low < level < high]
    return sorted(edges)


def _interpolated(xy: Array, values: Array, places: Array) -> Array:
    """Linear between the junctions, and the nearest one's value beyond them: neither leaves the range of the data."""
    result = values[cKDTree(xy).query(places)[1]]
    if len(xy) > 2 and np.linalg.matrix_rank(xy - xy.mean(axis=0), 1e-6 * np.ptp(xy)) == 2:
        linear = griddata(xy, values, places)
        result = np.where(np.isnan(linear), result, linear)
    return result.clip(values.min(), values.max())


def surface(
    junctions: Any,
    field: str,
    pipes: Any = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: Any,
) -> Surface:
    """Without `pipes`, the corridor lies around the junctions."""
    settings, progress, name = (
        settle(settings, changes),
        progress or Progress(),
        junctions.attrs.get("name", "junctions"),
    )
    column, crs = find_field(junctions, field), getattr(junctions, "crs", None)
    if column is None:
        raise InputError(f"Layer '{name}' has no field '{field}'. Set FIELD to one of {listed(junctions.columns, 30)}.")
    points = middles(shapes(junctions, crs))
    values = pd.to_numeric(junctions[column], errors="coerce").astype(float).to_numpy()
    known = np.isfinite(values) & ~shapely.is_missing(points)
    if not known.any():
        raise InputError(f"Layer '{name}', field '{field}': no junction with a place has a number in it.")
    ground = Ground(crs, points)
    xy, values = coordinates(ground.stretched(points[known])), values[known]
    lines = ground.stretched(points if pipes is None else shapes(pipes, crs))
    if shapely.is_missing(lines).all():
        raise InputError("The PIPES layer has no lines to lay the corridor along.")
    bounds = shapely.total_bounds(lines)
    extent = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) or 1.0
    spacing = np.median(cKDTree(xy).query(xy, 2)[0][:, 1]) if len(xy) > 1 else extent
    corridor = settings.corridor_m or float(np.clip(spacing, extent / 60, extent / 15))
    cell = settings.cell_m or min((extent + 2 * corridor) / 600, max(corridor / 2, extent / 4000))
    low, high = bounds[:2] - corridor, bounds[2:] + corridor
    columns, rows = np.maximum(np.ceil((high - low) / cell), 2)
    if columns * rows > MOST_CELLS:
        raise InputError(
            f"CELL_M of {cell:g} m makes {columns * rows:,.0f} cells; the limit is {MOST_CELLS:,}. Raise it."
        )
    x, y = low[0] + (np.arange(columns) + 0.5) * cell, high[1] - (np.arange(rows) + 0.5) * cell
    places = np.column_stack([axis.ravel() for axis in np.meshgrid(x, y)])
    along = shapely.get_coordinates(shapely.segmentize(lines, max(corridor / 4, cell / 2)))
    inside = np.isfinite(cKDTree(along).query(places, distance_upper_bound=corridor)[0])
    if not inside.any():
        raise InputError("No cell lies within the corridor. Raise CORRIDOR_M, or lower CELL_M.")
    progress.advance(0.4)
    grid = np.full(len(places), np.nan)
    grid[inside] = _interpolated(xy - low, values, places[inside] - low)
    grid = grid.reshape(len(y), len(x))
    progress.advance(0.8)
    levels, (x_scale, y_scale) = _levels(field.lower(), grid[~np.isnan(grid)]), ground.scale
    traced = (
        Figure().subplots().contour(x / x_scale, y / y_scale, np.ma.masked_invalid(grid), levels).allsegs
        if levels
        else []
    )
    found = [
        (level, shapely.LineString(line)) for level, lines in zip(levels, traced) for line in lines if len(line) > 1
    ]
    contours = gpd.GeoDataFrame(
        {"level": np.array([level for level, _ in found], float)},
        geometry=gpd.GeoSeries([line for _, line in found], crs=crs),
    )
    progress.note(
        f"The surface reaches {corridor:.3g} m from the pipes, in cells of {cell:.3g} m. It is drawn between "
        f"{known.sum()} junctions, and says nothing new about the pipes between them."
    )
    return Surface(
        field.lower(),
        grid,
        (low[0] / x_scale, cell / x_scale, 0.0, high[1] / y_scale, 0.0, -cell / y_scale),
        crs,
        contours,
    )
