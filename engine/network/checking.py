"""Find the problems in a network's layers, each with a location and a message."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import geopandas as gpd
import numpy as np
import shapely

from ..arrays import Floats, Indices, Integers, groups, run_starts, share, sums
from ..catalogue.messages.declaring import Text
from ..catalogue.messages.problems import (
    JUNCTION_LACKS_ELEVATION,
    JUNCTION_ODD_ELEVATION,
    PIPE_CROSSES,
    PIPE_DRAWN_TWICE,
    PIPE_IN_ISLAND,
    PIPE_LACKS_VALUE,
    PIPE_LENGTH_DISAGREES,
    PIPE_NEAR_MISS,
    PIPE_ODD_VALUE,
    PIPE_WITHOUT_LENGTH,
    PIPE_WITHOUT_SOURCE,
    POINT_BESIDE_PIPE,
    POINT_WITHOUT_PIPE,
    TANK_LEVEL_OUTSIDE,
)
from ..catalogue.scales import problem_order
from ..catalogue.settings.reading import CheckSettings
from .gaps import levels_out_of_range
from .geometry import coordinates, link_lines, middles, shapes, within
from .ground import Ground
from .model import JUNCTION, NODE_LAYERS, PIPE, Network, Problem

# (field, column, factor to the field's unit, lowest and highest plausible value)
_PIPE_RANGES = (
    ("diam_mm", "diameter", 1000, 10, 4000),
    ("year", "year", 1, 1800, 2100),
    ("break_rate", "break_rate", 1, 0, 20),
    ("repair_h", "repair_h", 1, 0.1, 2000),
)
_ROUGHNESS = {"H-W": (30, 160), "D-W": (0.0001, 50), "C-M": (0.007, 0.04)}


class _Checker:
    def __init__(self, network: Network, settings: CheckSettings) -> None:
        self.network = network
        self.near_m = settings.near_m
        self.snap_m = settings.snap_m
        links = network.links
        self.ground = Ground(network.crs, network.lines)
        self.pipes = np.flatnonzero((links.kind == PIPE) & (links.part >= 0))
        self.lines = self.ground.stretched(link_lines(network, self.pipes))
        self.tree = shapely.STRtree(self.lines)
        self.ends = np.column_stack([links.start, links.end])

    def of_pipe(
        self, kind: str, link: int, text: Text, at: Floats | None = None, gap: float = np.nan, **values: object
    ) -> Problem:
        """Return a problem of the pipe that a link belongs to.

        The `text` is filled in with the pipe, the gap and the other values.
        """
        place = None if at is None else (at[0] / self.ground.scale[0], at[1] / self.ground.scale[1])
        message = text(pipe=self.network.feature_id(link), gap=gap, **values)
        return Problem(kind, "pipes", int(self.network.links.row[link]), message, place, gap)

    def _shared_ends(self, first: Indices, second: Indices) -> Integers:
        """Return, for each pair of links, how many of their ends meet."""
        return (self.ends[first][:, :, None] == self.ends[second][:, None, :]).sum(axis=(1, 2))

    def islands(self) -> Iterator[Problem]:
        network = self.network
        links = network.links
        if (network.nodes.kind == JUNCTION).all():
            yield self.of_pipe("no source", 0, PIPE_WITHOUT_SOURCE)
            return
        cut_off = (links.kind == PIPE) & network.present & network.island[links.start]
        for members in groups(np.where(cut_off, network.piece[links.start], -1)).values():
            count = links.feature_count(members)
            length = links.length[members]
            yield self.of_pipe("island", members[np.argmax(length)], PIPE_IN_ISLAND, count=count, length=length.sum())

    def loose_nodes(self) -> Iterator[Problem]:
        nodes = self.network.nodes
        alone = np.flatnonzero((np.bincount(self.ends.ravel(), minlength=len(nodes)) == 0) & (nodes.row >= 0))
        for node in alone:
            layer = NODE_LAYERS[nodes.kind[node]]
            shape = self.ground.stretched(shapes(self.network.frames[layer].iloc[[nodes.row[node]]], self.network.crs))
            gaps = self.tree.query_nearest(shape, return_distance=True)[1]
            gap = float(gaps[0]) if len(gaps) else np.nan
            text = POINT_BESIDE_PIPE if len(gaps) else POINT_WITHOUT_PIPE
            message = text(kind=layer[:-1], id=nodes.id[node], gap=gap)
            yield Problem("unconnected point", layer, int(nodes.row[node]), message, None, gap)

    def near_misses(self) -> Iterator[Problem]:
        nodes = self.network.nodes
        ends = self.ends
        degree = np.bincount(ends.ravel(), minlength=len(nodes))
        own, side = np.nonzero((degree[ends[self.pipes]] == 1) & (nodes.kind[ends[self.pipes]] == JUNCTION))
        tips = shapely.get_point(self.lines[own], -side)
        tip, other, gap = within(self.tree, tips, self.near_m)
        mine = self.pipes[own[tip]]
        theirs = self.pipes[other]
        # A short stub lies near the pipes that it branches from, and an end on a closed valve is meant to be apart.
        same_feature = self.network.links.row[mine] == self.network.links.row[theirs]
        apart = (self._shared_ends(mine, theirs) == 0) & ~same_feature & (gap > 1e-6)
        reported = set()
        for index in np.flatnonzero(apart)[np.unique(tip[apart], return_index=True)[1]]:
            pair = frozenset((mine[index], theirs[index]))
            if pair not in reported:
                reported.add(pair)
                neighbour = self.network.feature_id(theirs[index])
                at = coordinates(tips[tip[index], None])[0]
                yield self.of_pipe("near miss", mine[index], PIPE_NEAR_MISS, at, gap[index], other=neighbour)

    @cached_property
    def _touching(self) -> tuple[Indices, Indices]:
        """The pairs of lines that meet, each once."""
        first, second = self.tree.query(self.lines, "intersects")
        return first[first < second], second[first < second]

    def duplicates(self) -> Iterator[Problem]:
        first, second = self._touching
        twins = np.flatnonzero(self._shared_ends(self.pipes[first], self.pipes[second]) >= 2)
        twins = twins[shapely.hausdorff_distance(self.lines[first[twins]], self.lines[second[twins]]) <= 0.1]
        for index in twins[shapely.length(self.lines[first[twins]]) > 0]:
            beneath = self.network.feature_id(self.pipes[first[index]])
            link = self.pipes[second[index]]
            length = self.network.links.length[link]
            at = coordinates(middles(self.lines[second[index], None]))[0]
            yield self.of_pipe("duplicate", link, PIPE_DRAWN_TWICE, at, other=beneath, length=length)

    def crossings(self) -> Iterator[Problem]:
        first, second = self._touching
        for index in np.flatnonzero(shapely.crosses(self.lines[first], self.lines[second])):
            pair = self.lines[[first[index], second[index]]]
            tips = shapely.multipoints(shapely.get_point(pair[:, None], [0, -1]).ravel())
            # An end that overshoots by less than the snapping distance is a joint.
            spots = [
                spot for spot in shapely.get_parts(shapely.intersection(*pair)) if spot.distance(tips) > self.snap_m
            ]
            if spots:
                crossed = self.network.feature_id(self.pipes[first[index]])
                at = shapely.get_coordinates(spots[0])[0]
                yield self.of_pipe("crossing", self.pipes[second[index]], PIPE_CROSSES, at, other=crossed)

    def pipe_lengths(self) -> Iterator[Problem]:
        links = self.network.links
        first = (links.kind == PIPE) & run_starts(links.row)
        whole = share(links.length, links.share, 0)
        tiny_loop = (links.start == links.end) & (whole < 1)
        for link in np.flatnonzero(first & ((whole == 0) | tiny_loop)).tolist():
            yield self.of_pipe("zero length", link, PIPE_WITHOUT_LENGTH)
        if self.network.crs is None:
            return
        drawn = sums(links.row[self.pipes], np.nan_to_num(shapely.length(self.lines)), links.row.max() + 1)[links.row]
        disagrees = (drawn > 10) & ((whole > 3 * drawn) | (whole < drawn / 3))
        for link in np.flatnonzero(first & disagrees).tolist():
            yield self.of_pipe("implausible value", link, PIPE_LENGTH_DISAGREES, given=whole[link], drawn=drawn[link])

    def pipe_values(self) -> Iterator[Problem]:
        links = self.network.links
        first = (links.kind == PIPE) & run_starts(links.row)
        roughness = ("roughness", "roughness", 1, *_ROUGHNESS[self.network.operations.option("headloss")])
        for field, column, factor, low, high in (*_PIPE_RANGES, roughness):
            value = getattr(links, column) * factor
            for link in np.flatnonzero(first & ((value < low) | (value > high))).tolist():
                yield self.of_pipe(
                    "implausible value", link, PIPE_ODD_VALUE, value=value[link], field=field, low=low, high=high
                )
            if field == "diam_mm" or (field == "roughness" and not np.isnan(value[first]).all()):
                for link in np.flatnonzero(first & np.isnan(value)).tolist():
                    yield self.of_pipe("missing value", link, PIPE_LACKS_VALUE, field=field)

    def junction_values(self) -> Iterator[Problem]:
        nodes = self.network.nodes
        own = (nodes.kind == JUNCTION) & (nodes.row >= 0)
        if np.isnan(nodes.elevation[own]).all():
            return
        plausible = (nodes.elevation > -450) & (nodes.elevation < 6000)
        for node in np.flatnonzero(own & ~plausible):
            missing = np.isnan(nodes.elevation[node])
            kind = "missing value" if missing else "implausible value"
            text = JUNCTION_LACKS_ELEVATION if missing else JUNCTION_ODD_ELEVATION
            yield Problem(kind, "junctions", int(nodes.row[node]), text(id=nodes.id[node], value=nodes.elevation[node]))


def _tank_levels(network: Network) -> Iterator[Problem]:
    nodes = network.nodes
    for node in np.flatnonzero(levels_out_of_range(nodes)):
        text = TANK_LEVEL_OUTSIDE(id=nodes.id[node])
        yield Problem("bad value", "tanks", int(nodes.row[node]), text)


def problems(network: Network, settings: CheckSettings) -> gpd.GeoDataFrame:
    """Return the network's problems as points with the fields problem, layer, id, gap_m and message.

    The most serious kinds come first. To include bad values, build the network with `tolerant`.
    """
    checker = _Checker(network, settings)
    checks = (
        checker.islands,
        checker.loose_nodes,
        checker.near_misses,
        checker.duplicates,
        checker.crossings,
        checker.pipe_lengths,
        checker.pipe_values,
        checker.junction_values,
    )
    found = [*network.problems, *(problem for check in checks for problem in check()), *_tank_levels(network)]
    found.sort(key=lambda problem: problem_order(problem.kind))
    layers = {problem.layer for problem in found if problem.row >= 0}
    places = {layer: middles(shapes(network.frames[layer], network.crs)) for layer in layers}

    def place(problem: Problem) -> shapely.Point | None:
        if problem.at:
            return shapely.Point(problem.at)
        return places[problem.layer][problem.row] if problem.row >= 0 else None

    ids = [network.ids[problem.layer][problem.row] if problem.row >= 0 else problem.id for problem in found]
    columns = {
        "problem": np.array([problem.kind for problem in found], object),
        "layer": np.array([problem.layer for problem in found], object),
        "id": np.array(ids, object),
        "gap_m": np.array([problem.gap_m for problem in found], float),
        "message": np.array([problem.message for problem in found], object),
    }
    points = [place(problem) for problem in found]
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(points, crs=network.crs))
