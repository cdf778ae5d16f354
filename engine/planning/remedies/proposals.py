"""Turn the lines and points that the user has drawn into remedies."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...arrays import Indices, Shapes, share
from ...catalogue.messages.planning.remedies import (
    CROSSES_A_BARRIER,
    ENDS_MEET,
    FAR_FROM_A_MAIN,
    FAR_FROM_A_PUMP,
    IS_NO_LINE,
    IS_NOT_DRAWN,
    IS_THERE_ALREADY,
    KIND_UNKNOWN,
    NO_PROPOSALS,
    NO_VALVES_ASSUMED,
    PROPOSAL_NOT_TRIED,
    RENEWAL_NOT_DRAWN,
    SIZE_OF_TANK_UNKNOWN,
    TOO_NARROW,
)
from ...catalogue.settings.planning import LINK, RENEWAL, STANDBY, STORAGE, TWIN, VALVE
from ...errors import InputError
from ...network.attributes import values
from ...network.attributes.optional import numbers_in, texts_in
from ...network.attributes.schemas import OF_PROPOSALS, PROPOSAL_TEXTS
from ...network.geometry import link_lines, middles, points_at, shapes
from ...network.model import PUMP, TANK
from ...progress import Progress
from .links import link_main, metres_a_unit
from .of_plans import valve_at
from .plant import more_storage, new_tank, standby_for, volume_of
from .remedy import Main, Remedy, Spot
from .today import Today

REACH_M = 50  # from a drawn point to the main or the pump that it means
_TANK_REACH_M = 1000  # the same for a new tank, which gets a pipe of its own
_AT_A_NODE_M = 3
_ON_A_TANK_M = 10
_NARROWEST = 0.025  # m. A smaller diameter is probably one in inches
_WORDS = {
    LINK: "link linkmain main pipe",
    TWIN: "twin",
    STORAGE: "storage tank reservoir tower",
    STANDBY: "standby standbypump pump",
    VALVE: "valve isolationvalve",
    RENEWAL: "renewal",
}
_KIND_OF = {word: kind for kind, words in _WORDS.items() for word in words.split()}


class _Placer:
    """A finder of the mains, tanks and pumps that drawn geometries mean. It raises an InputError if there is none."""

    def __init__(self, today: Today) -> None:
        self._today = today
        self._network = network = today.network
        self._scale = metres_a_unit(network)
        has_water = today.graph.supplied[: len(network.links)]
        self._mains = np.flatnonzero(network.links.is_main & has_water)
        self._lines = self._in_metres(link_lines(network, self._mains))

    def _in_metres(self, geometries: shapely.Geometry | Shapes) -> Any:
        return shapely.transform(geometries, lambda xy: xy * self._scale)

    def _nearest(self, point: shapely.Point, geometries: Shapes) -> tuple[int, float]:
        gaps = np.append(np.nan_to_num(shapely.distance(self._in_metres(point), geometries), nan=np.inf), np.inf)
        return int(gaps.argmin()), float(gaps.min())

    def _spot(self, point: shapely.Point, reach: float) -> tuple[Spot, shapely.Point]:
        """Return the nearest place on a main, as a spot and as a point."""
        place, gap = self._nearest(point, self._lines)
        if gap > reach:
            raise InputError(FAR_FROM_A_MAIN(reach=reach))
        line = self._lines[place]
        along = line.project(self._in_metres(point))
        fraction = float(share(along, line.length, 0))
        fraction = round(fraction, 0 if min(along, line.length - along) <= _AT_A_NODE_M else 6)
        on_the_main = shapely.transform(line.interpolate(fraction, normalized=True), lambda xy: xy / self._scale)
        return Spot(int(self._mains[place]), fraction), on_the_main

    def link(self, geometry: shapely.Geometry, diameter: float) -> Remedy:
        route = shapely.line_merge(geometry) if geometry.geom_type == "MultiLineString" else geometry
        if route.geom_type != "LineString":
            raise InputError(IS_NO_LINE())
        if diameter < _NARROWEST:
            raise InputError(TOO_NARROW(size=diameter * 1000))
        (start, first), (end, last) = (self._spot(shapely.get_point(route, tip), REACH_M) for tip in (0, -1))
        if first.equals(last):
            raise InputError(ENDS_MEET())
        line = shapely.LineString([*first.coords, *route.coords[1:-1], *last.coords])
        return link_main(self._today, Main(start, end, self._in_metres(line).length, diameter), line)

    def valve(self, point: shapely.Point) -> Remedy:
        if self._network.valves is None:
            raise InputError(NO_VALVES_ASSUMED())
        spot, _ = self._spot(point, REACH_M)
        if spot.fraction in (0, 1) and self._today.graph.components.valved[spot.link, int(spot.fraction)]:
            raise InputError(IS_THERE_ALREADY())
        return valve_at(self._today, spot)

    def storage(self, point: shapely.Point, volume: float) -> Remedy:
        nodes = self._network.nodes
        tanks = np.flatnonzero(nodes.kind == TANK)
        place, gap = self._nearest(point, self._in_metres(points_at(nodes.x[tanks], nodes.y[tanks])))
        if gap <= _ON_A_TANK_M:
            held = volume_of(self._network, tanks[place])
            if not held > 0 or self._today.baseline is None:
                raise InputError(SIZE_OF_TANK_UNKNOWN())
            return more_storage(self._today, int(tanks[place]), volume if volume > 0 else held)
        spot, on_the_main = self._spot(point, _TANK_REACH_M)
        is_apart = self._in_metres(point).distance(self._in_metres(on_the_main)) >= 1
        site = point if is_apart else shapely.Point(on_the_main.x, on_the_main.y + 1 / self._scale[1])
        line = shapely.LineString([on_the_main, site])
        return new_tank(self._today, spot, line, self._in_metres(line).length, volume if volume > 0 else np.nan)

    def standby(self, point: shapely.Point) -> Remedy:
        pumps: Indices = np.flatnonzero(self._network.links.kind == PUMP)
        nodes = self._network.nodes.take(self._network.links.start[pumps])
        lines = link_lines(self._network, pumps)
        drawn = np.where(shapely.is_missing(lines), points_at(nodes.x, nodes.y), lines)
        place, gap = self._nearest(point, self._in_metres(drawn))
        if gap > REACH_M:
            raise InputError(FAR_FROM_A_PUMP(reach=REACH_M))
        return standby_for(self._today, int(pumps[place]))

    def remedy(self, geometry: shapely.Geometry | None, word: str, diameter: float, volume: float) -> Remedy:
        """Return the remedy of one feature. Without a `word`, its shape and its volume tell what it is."""
        if geometry is None:
            raise InputError(IS_NOT_DRAWN())
        by_shape = (STORAGE if volume > 0 else VALVE, LINK, STORAGE)[int(shapely.get_dimensions(geometry))]
        kind = _KIND_OF.get(values.letters(word)) if word else by_shape
        if kind is None:
            raise InputError(KIND_UNKNOWN(word=word))
        if kind == RENEWAL:
            raise InputError(RENEWAL_NOT_DRAWN())
        if kind in (LINK, TWIN):
            return self.link(geometry, diameter)
        (point,) = middles(np.array([geometry], object))
        if kind == STORAGE:  # the line of a tank leads from the main to its site
            is_line = shapely.get_dimensions(geometry) == 1
            return self.storage(shapely.Point(shapely.get_coordinates(geometry)[-1]) if is_line else point, volume)
        return self.valve(point) if kind == VALVE else self.standby(point)


def own_remedies(
    today: Today, layers: Sequence[pd.DataFrame], barriers: shapely.STRtree, progress: Progress
) -> list[Remedy]:
    """Return the remedies of the user's features. A feature that cannot be tried gets a warning with the reason."""
    placer = _Placer(today)
    remedies = []
    for number, frame in enumerate(layers, 1):
        title = frame.attrs.get("name", f"proposals {number}")
        if not len(frame):
            progress.tell(NO_PROPOSALS(layer=title))
        given = numbers_in(frame, "proposals", title, OF_PROPOSALS, progress)
        diameters, volumes, prices = (given.get(name, np.full(len(frame), np.nan)) for name in OF_PROPOSALS)
        texts = texts_in(frame, PROPOSAL_TEXTS)
        about = zip(shapes(frame, today.network.crs), texts["remedy"], texts["id"])
        for row, (geometry, word, name) in enumerate(about):
            progress.check()
            try:
                remedy = placer.remedy(geometry, word, diameters[row], volumes[row])
            except InputError as reason:
                progress.tell(PROPOSAL_NOT_TRIED(layer=title, id=name or f"no. {row + 1}", reason=reason))
                continue
            if remedy.main and len(barriers.query(remedy.line, "intersects")):
                remedy = dataclasses.replace(remedy, about=f"{remedy.about} {CROSSES_A_BARRIER()}")
            price = remedy.price if np.isnan(prices[row]) else float(prices[row])
            remedies.append(dataclasses.replace(remedy, name=name, price=price, is_own=True))
    return remedies
