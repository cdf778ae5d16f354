"""Measure distances in metres on the ground, in any CRS."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pyproj
import shapely

from ..arrays import Floats, Shapes
from ..catalogue.messages.network import NOT_DRAWN, OUTSIDE_THE_CRS
from ..errors import InputError
from .model import Network


class Ground:
    """A tool that measures geometries of one CRS in metres, using the scale at the middle of the data.

    Without a CRS, one unit is a metre. Snapping works on coordinates that are stretched by the local scale, and not
    reprojected. A point that was digitised on a long straight line then stays on it.
    """

    def __init__(self, crs: pyproj.CRS | None, geometries: Shapes) -> None:
        self.scale: Floats = np.ones(2)  # metres in a unit of x, and of y
        self._to_degrees = None
        bounds = shapely.total_bounds(geometries) if len(geometries) else np.full(4, np.nan)
        if crs is None or np.isnan(bounds).any():
            return
        crs = pyproj.CRS.from_user_input(crs)
        if crs.geodetic_crs is None:
            self.scale *= crs.axis_info[0].unit_conversion_factor
            return
        self._geod = crs.get_geod()
        self._to_degrees = pyproj.Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
        self._degree = np.degrees(crs.geodetic_crs.axis_info[0].unit_conversion_factor)  # some datums count in grads
        middle = (bounds[:2] + bounds[2:]) / 2
        step = 1e-5 if crs.is_geographic else 1.0
        self.scale = self._distance(np.array([middle, middle]), middle + step * np.eye(2)) / step
        if not np.isfinite([*self.scale, *self._distance(bounds[None, :2], bounds[None, 2:])]).all():
            raise InputError(OUTSIDE_THE_CRS(crs=crs.name))

    def _distance(self, start: Floats, end: Floats) -> Floats:
        if self._to_degrees is None:
            return np.hypot(*((end - start) * self.scale).T)
        degrees = [np.array(self._to_degrees.transform(*xy.T.tolist())) * self._degree for xy in (start, end)]
        return np.array(self._geod.inv(*degrees[0].tolist(), *degrees[1].tolist())[2])

    def lengths(self, lines: Shapes) -> Floats:
        """Return the geodesic length of each single line."""
        xy, owner = shapely.get_coordinates(lines, return_index=True)
        within = owner[1:] == owner[:-1]
        steps = self._distance(xy[:-1][within], xy[1:][within]) if within.any() else np.zeros(0)
        return np.bincount(owner[1:][within], steps, len(lines)).astype(float)

    def stretched(self, geometries: Shapes) -> Shapes:
        return shapely.transform(geometries, lambda xy: xy * self.scale)


def nearest_of(network: Network, geometries: Shapes, point: Sequence[float]) -> tuple[int, float]:
    """Return the index of the geometry nearest to a point in the pipes' CRS, and its distance in metres."""
    ground = Ground(network.crs, network.lines)
    gaps = shapely.distance(ground.stretched(geometries), shapely.Point(np.array(point[:2]) * ground.scale))
    if np.isnan(gaps).all():
        raise InputError(NOT_DRAWN())
    return int(np.nanargmin(gaps)), float(np.nanmin(gaps))


def nearest_junctions(network: Network, wkb: Sequence[bytes | None]) -> tuple[list[str], float]:
    """Return the ids of the junctions nearest to some geometries, and the largest distance in metres.

    The geometries are in the pipes' CRS.
    """
    ground = Ground(network.crs, network.lines)
    nodes = network.nodes
    candidates = np.flatnonzero(network.junction & ~np.isnan(nodes.x))
    tree = shapely.STRtree(ground.stretched(shapely.points(nodes.x[candidates], nodes.y[candidates])))
    marks = ground.stretched(shapely.force_2d(shapely.from_wkb(np.array([*wkb, None], object))))
    (_, found), gaps = tree.query_nearest(marks, return_distance=True, all_matches=False)
    return list(dict.fromkeys(nodes.id[candidates[found]])), float(gaps.max(initial=0))
