"""What lies beside the pipes: railways, roads, rivers and hospitals, which make a break and a renewal dearer."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Union

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, Texts, filled, share, sums
from ...catalogue.default_tables import HOSPITAL, OTHER, SURROUNDINGS, SURROUNDINGS_WORDS
from ...catalogue.display import money
from ...catalogue.messages.planning.renewal import (
    OWN_COSTS_RAISED,
    SURROUNDINGS_ASSUMED,
    SURROUNDINGS_EVERYWHERE,
    SURROUNDINGS_FAR,
    SURROUNDINGS_NEAR,
    SURROUNDINGS_NEED_LINES,
    SURROUNDINGS_UNDRAWN,
    WITH_BREAK_COST,
    WITH_COST_FACTOR,
    WITH_REACH,
)
from ...catalogue.settings.planning import RenewalSettings
from ...errors import InputError
from ...network.attributes import values
from ...network.attributes.cells import mapped
from ...network.attributes.names import find_field
from ...network.attributes.optional import numbers_in
from ...network.attributes.schemas import OF_SURROUNDINGS
from ...network.geometry import link_lines, middles, shapes
from ...network.ground import Ground
from ...network.model import PIPE, Network
from ...progress import Progress

Layers = Union[Sequence[pd.DataFrame], Mapping[str, pd.DataFrame], pd.DataFrame, None]

_STEP_M = 0.5  # between the places along a pipe that are tested
_MOST_PLACES = 1_000_000  # beyond this, the step is longer


class _Layer(NamedTuple):
    """One layer of the surroundings. The arrays are over its features."""

    name: str
    kind: str
    label: Texts  # a feature's own name, or else the layer's
    geometry: Shapes  # in metres
    break_cost: Floats
    cost_factor: Floats
    reach_m: Floats


@dataclass(frozen=True)
class Surroundings:
    """What the surroundings add to each pipe, as means over its length."""

    break_cost: Floats  # over the links: added to the cost of one break
    cost_factor: Floats  # over the links: multiplies the price of renewal
    near: dict[str, Mask]  # by the layer's name: the links that it reaches
    sites: list[tuple[str, shapely.Point]]  # the hospitals and the like, with their places in metres


def kind_of(name: str) -> str:
    """Return the kind of a layer, from the words of its name.

    >>> kind_of("Main_Roads"), kind_of("Railroads 2024"), kind_of("Hôpitaux"), kind_of("Broadband")
    ('main road', 'railway', 'hospital', 'other')
    """
    words = [values.letters(word) for word in re.split(r"[\W_\d]+|(?<=[a-z])(?=[A-Z])", name)]
    for kind, starts in SURROUNDINGS_WORDS.items():
        if any(word.startswith(tuple(starts.split())) for word in words):
            return kind
    return OTHER


def _named(layers: Layers) -> list[tuple[str, pd.DataFrame]]:
    if isinstance(layers, Mapping):
        return list(layers.items())
    frames = [] if layers is None else [layers] if isinstance(layers, pd.DataFrame) else layers
    return [(frame.attrs.get("name", f"surroundings {number}"), frame) for number, frame in enumerate(frames, 1)]


def _read(name: str, frame: pd.DataFrame, geometry: Shapes, settings: RenewalSettings, progress: Progress) -> _Layer:
    """Read a layer, and assume what it does not give. If it gives one of the two costs, the other is not assumed."""
    if len(frame) and shapely.is_missing(geometry).all():
        raise InputError(SURROUNDINGS_UNDRAWN(layer=name))
    kind = kind_of(name)
    repairs, cost_factor, reach_m = SURROUNDINGS[kind]
    break_cost = repairs * settings.repair_cost
    own = numbers_in(frame, "surroundings", name, OF_SURROUNDINGS, progress)
    if own.keys() & {"break_cost", "cost_factor"}:
        own = {"break_cost": np.zeros(len(frame)), "cost_factor": np.ones(len(frame)), **own}
    assumed = {
        "break_cost": (break_cost, WITH_BREAK_COST(cost=money(break_cost, settings.currency))),
        "cost_factor": (cost_factor, WITH_COST_FACTOR(factor=cost_factor)),
        "reach_m": (reach_m, WITH_REACH(reach=reach_m)),
    }
    given = {column: own.get(column, np.full(len(frame), np.nan)) for column in assumed}
    if lacking := [words for column, (_, words) in assumed.items() if np.isnan(given[column]).any()]:
        progress.tell(SURROUNDINGS_ASSUMED(layer=name, kind=kind, values=lacking))
    named_by = find_field(frame, "name")
    names = mapped(frame[named_by], values.text) if named_by else [""] * len(frame)
    label = np.array([own_name or name for own_name in names], object)
    return _Layer(name, kind, label, geometry, *(filled(given[column], assumed[column][0]) for column in assumed))


def _areas(layer: _Layer, pipes: shapely.STRtree) -> tuple[Indices, Shapes]:
    """Return the features that may reach a pipe, and the area that each reaches."""
    reach = np.where(shapely.get_dimensions(layer.geometry) < 2, layer.reach_m.clip(_STEP_M), layer.reach_m)
    boxes = shapely.bounds(layer.geometry).reshape(-1, 4) + reach[:, None] * [-1, -1, 1, 1]
    near = np.unique(pipes.query(shapely.box(*boxes.T))[0])
    return near, shapely.buffer(shapely.make_valid(layer.geometry[near]), reach[near], quad_segs=16)


def _places_along(lines: Shapes) -> tuple[Shapes, Indices]:
    """Return points at even steps along the lines, and the line of each."""
    length = shapely.length(lines)
    counts = np.ceil(length / max(_STEP_M, length.sum() / _MOST_PLACES)).astype(int).clip(1)
    line = np.repeat(np.arange(len(lines)), counts)
    number = np.arange(len(line)) - (counts.cumsum() - counts)[line]
    return shapely.line_interpolate_point(lines[line], (number + 0.5) / counts[line], normalized=True), line


def _describe(name: str, part: Floats, network: Network, progress: Progress) -> None:
    """Tell how much a layer reaches. `part` is the share of each link's length."""
    metres = np.nan_to_num(network.links.length) * network.links.is_main
    of_mains = float(share(part @ metres, metres.sum(), 0))
    message = SURROUNDINGS_FAR if not part.any() else SURROUNDINGS_EVERYWHERE if of_mains > 0.5 else SURROUNDINGS_NEAR
    progress.tell(message(layer=name, km=part @ metres / 1000, part=of_mains))


def surroundings_of(network: Network, given: Layers, settings: RenewalSettings, progress: Progress) -> Surroundings:
    """Return what these layers add to the costs of the network's pipes.

    In each place, a layer adds its highest `break_cost`, and the layers add up. The highest `cost_factor` counts.
    """
    links = network.links
    size = len(links)
    if not (named := _named(given)):
        return Surroundings(np.zeros(size), np.ones(size), {}, [])
    ground = Ground(network.crs, network.lines)
    lines = ground.stretched(link_lines(network, np.arange(size)))
    lines[links.kind != PIPE] = None
    if shapely.is_missing(lines).all():
        raise InputError(SURROUNDINGS_NEED_LINES())
    layers = [
        _read(name, frame, ground.stretched(shapes(frame, network.crs)), settings, progress) for name, frame in named
    ]
    pipes = shapely.STRtree(lines)
    reaches = [_areas(layer, pipes) for layer in layers]
    touched = np.unique(np.concatenate([pipes.query(areas, "intersects")[1] for _, areas in reaches]))
    points, line = _places_along(lines[touched])
    places = shapely.STRtree(points)
    link = touched[line]

    def mean_along(of_places: Floats) -> Floats:
        return share(sums(link, of_places, size), np.bincount(link, minlength=size).astype(float), 0)

    added = np.zeros(len(link))
    factor = np.full(len(link), np.nan)
    near: dict[str, Mask] = {}
    for layer, (features, areas) in zip(layers, reaches):
        progress.check()
        area, place = places.query(areas, "intersects")
        of_layer = np.full(len(link), np.nan)
        np.fmax.at(of_layer, place, layer.break_cost[features[area]])
        np.fmax.at(factor, place, layer.cost_factor[features[area]])
        added += np.nan_to_num(of_layer)
        part = mean_along(1.0 - np.isnan(of_layer))
        near[layer.name] = near.get(layer.name, False) | (part > 0)
        _describe(layer.name, part, network, progress)
    break_cost = mean_along(added)
    cost_factor = 1 + mean_along(filled(factor, 1.0) - 1)
    is_raised = (~np.isnan(links.break_cost) & (break_cost > 0)) | (~np.isnan(links.renew_cost) & (cost_factor != 1))
    if is_raised.any():
        progress.tell(OWN_COSTS_RAISED(links.feature_count(is_raised), features=network.rows_of_links(is_raised)))
    hospitals = [layer for layer in layers if layer.kind == HOSPITAL]
    sites = [site for layer in hospitals for site in zip(layer.label, middles(layer.geometry))]
    return Surroundings(break_cost, cost_factor, near, sites)
