"""Iso-reliability surfaces (Ostfeld et al. 2002, Fig. 6): a junction field as a raster and contours along the pipes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pyproj
import shapely
from matplotlib.figure import Figure
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay, cKDTree

from ..arrays import Floats, Shapes, filled, with_blank
from ..catalogue.fields import FIELDS
from ..catalogue.messages.measures import (
    NO_CELLS,
    NO_FIELD_TO_DRAW,
    NO_LINES_TO_FOLLOW,
    NOTHING_TO_DRAW,
    SURFACE_DRAWN,
    TOO_MANY_CELLS,
)
from ..catalogue.scales import classes
from ..catalogue.settings.general import SurfaceSettings
from ..errors import InputError
from ..network.attributes.cells import as_numbers
from ..network.attributes.names import find_field
from ..network.attributes.table import in_service
from ..network.geometry import coordinates, crs_of, middles, shapes, single_lines, within
from ..network.ground import Ground
from ..progress import Progress
from ..settings import Settings, SettingValue, settle

MOST_CELLS = 25_000_000
_ON_A_PIPE_M = 1.0


@dataclass(frozen=True, eq=False)
class Surface:
    field: str
    values: Floats  # (rows from the top, columns); NaN outside the corridor
    transform: tuple[float, ...]  # GDAL's six numbers
    crs: pyproj.CRS | None
    contours: gpd.GeoDataFrame  # lines with a `level`


class _Grid(NamedTuple):
    """A raster's cells, in metres on the ground."""

    low: Floats  # x and y of the corners
    high: Floats
    cell: float
    corridor: float
    gap: float  # points that lie farther apart tell nothing of the ground between them
    x: Floats  # over the columns: the middle
    y: Floats  # over the rows, from the top


def _levels(field: str, values: Floats) -> list[float]:
    """Return the contour levels, which are the edges of the field's map classes.

    If the data cross fewer than two of those edges, the levels are round numbers.
    """
    low = values.min()
    high = values.max()
    kinds = classes(field, values.tolist()) if field in FIELDS and FIELDS[field].scale else []
    edges = [kind.low for kind in kinds if low < kind.low < high]
    if len(edges) < 2 and high > low:
        step = 10 ** np.floor(np.log10((high - low) / 3))
        step *= next(times for times in (1, 2, 5, 10) if (high - low) / (step * times) <= 10)
        edges = [round(level, 15) for level in np.arange(np.ceil(low / step), high / step) * step if low < level < high]
    return sorted(edges)


def _along_pipes(xy: Floats, values: Floats, lines: Shapes, grid: _Grid) -> tuple[Floats, Floats]:
    """Return points along the lines, and a value for each.

    The values are linear between the junctions on a line. Each end of a line takes the value of the nearest junction.
    """
    lines, _ = single_lines(lines)
    if not len(lines):
        return np.zeros((0, 2)), np.zeros(0)
    # All lines lie on one axis, a metre apart.
    length = shapely.length(lines)
    first = np.cumsum(length + 1) - length - 1
    junction, line, _ = within(shapely.STRtree(lines), shapely.points(xy), _ON_A_PIPE_M)
    on_axis = first[line] + shapely.line_locate_point(lines[line], shapely.points(xy[junction]))
    ends = coordinates(np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)]))
    known_at = np.concatenate([on_axis, first, first + length])
    known = values[np.concatenate([junction, cKDTree(xy).query(ends)[1]])]
    order = np.argsort(known_at, kind="stable")

    count = (length // max(grid.corridor / 4, grid.cell)).astype(int)
    owner = np.repeat(np.arange(len(lines)), count)
    number = np.arange(len(owner)) - np.searchsorted(owner, owner)
    along = (number + 0.5) / count[owner] * length[owner]
    points = coordinates(shapely.line_interpolate_point(lines[owner], along))
    return points, np.interp(first[owner] + along, known_at[order], known[order])


def _interpolated(xy: Floats, values: Floats, places: Floats, gap: float) -> Floats:
    """Return the values interpolated at `places`.

    They are linear within triangles whose sides are shorter than `gap`. Elsewhere, the nearest point's value is used.
    """
    result = values[cKDTree(xy).query(places)[1]]
    if len(xy) > 2 and np.linalg.matrix_rank(xy - xy.mean(axis=0), 1e-6 * np.ptp(xy)) == 2:
        mesh = Delaunay(xy)
        corners = xy[mesh.simplices]
        is_compact = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1) < gap
        linear = LinearNDInterpolator(mesh, values)(places)
        result = np.where(with_blank(is_compact, False)[mesh.find_simplex(places)], filled(linear, result), result)
    return result.clip(values.min(), values.max())


def _grid(xy: Floats, lines: Shapes, settings: SurfaceSettings) -> _Grid:
    bounds = shapely.total_bounds(lines)
    extent = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) or 1.0
    spacing = np.median(cKDTree(xy).query(xy, 2)[0][:, 1]) if len(xy) > 1 else extent
    corridor = settings.corridor_m or float(np.clip(spacing, extent / 60, extent / 15))
    cell = settings.cell_m or min((extent + 2 * corridor) / 600, max(corridor / 2, extent / 4000))
    low = bounds[:2] - corridor
    high = bounds[2:] + corridor
    columns, rows = np.maximum(np.ceil((high - low) / cell), 2)
    if columns * rows > MOST_CELLS:
        raise InputError(TOO_MANY_CELLS(columns * rows, cell=cell, limit=MOST_CELLS))
    x = low[0] + (np.arange(columns) + 0.5) * cell
    y = high[1] - (np.arange(rows) + 0.5) * cell
    return _Grid(low, high, cell, corridor, 2 * max(corridor, spacing), x, y)


def _raster(grid: _Grid, xy: Floats, values: Floats, lines: Shapes, progress: Progress) -> Floats:
    places = np.column_stack([axis.ravel() for axis in np.meshgrid(grid.x, grid.y)])
    along = shapely.get_coordinates(shapely.segmentize(lines, max(grid.corridor / 4, grid.cell / 2)))
    inside = np.isfinite(cKDTree(along).query(places, distance_upper_bound=grid.corridor)[0])
    if not inside.any():
        raise InputError(NO_CELLS())
    progress.advance(0.4)
    raster = np.full(len(places), np.nan)
    xy, values = map(np.concatenate, zip((xy, values), _along_pipes(xy, values, lines, grid)))
    raster[inside] = _interpolated(xy - grid.low, values, places[inside] - grid.low, grid.gap)
    return raster.reshape(len(grid.y), len(grid.x))


def _contours(x: Floats, y: Floats, raster: Floats, levels: list[float], crs: pyproj.CRS | None) -> gpd.GeoDataFrame:
    traced = Figure().subplots().contour(x, y, np.ma.masked_invalid(raster), levels).allsegs if levels else []
    found = [(level, path) for level, paths in zip(levels, traced) for path in paths if len(path) > 1]
    lines = gpd.GeoSeries([shapely.LineString(path) for _, path in found], crs=crs)
    return gpd.GeoDataFrame({"level": np.array([level for level, _ in found], float)}, geometry=lines)


def surface(
    junctions: gpd.GeoDataFrame,
    field: str,
    pipes: gpd.GeoDataFrame | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: SettingValue,
) -> Surface:
    """Draw a field of the junctions as a raster and contours, in a corridor around the pipes.

    The surface is linear along each pipe and between neighbouring ones, and takes the nearest pipe's value beside a
    gap. So it never leaves the range of the junctions' values, and says nothing new about the pipes between them.

    Parameters
    ----------
    junctions : GeoDataFrame
        Points, usually the `junctions` of a result.
    field : str
        The name of a field that holds numbers.
    pipes : GeoDataFrame, optional
        The lines that the corridor follows. Without them, it lies around the junctions.
    settings : Settings, optional
        `corridor_m` and `cell_m` count.
    progress : Progress, optional
    **changes
        Settings by name.

    Returns
    -------
    Surface
        `values` is the raster, with its rows from the top and NaN outside the corridor. `transform` is GDAL's six
        numbers, in `crs`. `contours` is a GeoDataFrame of lines with a `level`.

    Raises
    ------
    InputError
        If the field has no numbers, or the raster would have over 25 million cells.

    References
    ----------
    Ostfeld et al. (2002), Fig. 6.

    Examples
    --------
    >>> from mainstay.engine import example, surface
    >>> town = example()
    >>> ground = surface(town["junctions"], "elev_m", town["pipes"], cell_m=20)
    >>> sorted(set(ground.contours["level"]))
    [100.0, 110.0, 120.0, 130.0, 140.0, 150.0]
    """
    settings = settle(settings, changes)
    progress = (progress or Progress()).begin()
    name = junctions.attrs.get("name", "junctions")
    crs = crs_of(junctions)
    column = find_field(junctions, field)
    if column is None:
        raise InputError(NO_FIELD_TO_DRAW(layer=name, field=field, fields=junctions.columns))
    points = middles(shapes(junctions, crs))
    points[~in_service("junctions", junctions, progress)] = None
    values = as_numbers(junctions[column])
    known = np.isfinite(values) & ~shapely.is_missing(points)
    if not known.any():
        raise InputError(NOTHING_TO_DRAW(layer=name, field=field))
    ground = Ground(crs, points)
    xy = coordinates(ground.stretched(points[known]))
    lines = ground.stretched(points if pipes is None else shapes(pipes, crs)[in_service("pipes", pipes, progress)])
    if shapely.is_missing(lines).all():
        raise InputError(NO_LINES_TO_FOLLOW())

    grid = _grid(xy, lines, settings)
    raster = _raster(grid, xy, values[known], lines, progress)
    progress.advance(0.8)
    x_scale, y_scale = ground.scale
    levels = _levels(field.lower(), raster[~np.isnan(raster)])
    contours = _contours(grid.x / x_scale, grid.y / y_scale, raster, levels, crs)
    progress.tell(SURFACE_DRAWN(known.sum(), corridor=float(grid.corridor), cell=float(grid.cell)))
    transform = (grid.low[0] / x_scale, grid.cell / x_scale, 0.0, grid.high[1] / y_scale, 0.0, -grid.cell / y_scale)
    return Surface(field.lower(), raster, transform, crs, contours)
