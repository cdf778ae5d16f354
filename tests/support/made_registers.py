"""Make a register from a model's pipes, with the true matches known, and score a table of matches against them."""

from collections import Counter, defaultdict

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from shapely.ops import substring


def _end_to_end(lines, node):
    """Join two lines at a node that both end in."""
    one, other = (np.array(line.coords) for line in lines)
    one = one if np.allclose(one[-1], node) else one[::-1]
    other = other if np.allclose(other[0], node) else other[::-1]
    return shapely.LineString([*one, *other[1:]])


def _merged(parts, random, chance):
    """Merge pairs of parts of one diameter that meet with no third part. A part is (line, diameter, metres by pipe)."""
    at_node = defaultdict(list)
    for number, (line, _, _) in enumerate(parts):
        for end in (0, -1):
            at_node[tuple(np.round(line.coords[end], 6))].append(number)
    used, merged = set(), []
    for node, pair in at_node.items():
        is_in_series = len(pair) == len(set(pair) - used) == 2 and parts[pair[0]][1] == parts[pair[1]][1]
        if is_in_series and random.random() < chance:
            one, other = (parts[number] for number in pair)
            merged.append((_end_to_end([one[0], other[0]], node), one[1], one[2] + other[2]))
            used.update(pair)
    return [*merged, *(part for number, part in enumerate(parts) if number not in used)]


def _parts(pipes):
    rows = zip(pipes["id"], pipes.geometry, pipes["diam_mm"])
    return [(line, size, Counter({name: line.length})) for name, line, size in rows if line.length > 0]


def with_twins(pipes, seed, apart=8, chance=0.3):
    """Add a main of the same size on the other side of the street of some pipes."""
    random = np.random.default_rng(seed)
    twins = pipes[(random.random(len(pipes)) < chance) & (pipes.length > 5 * apart)].copy()
    across = [np.diff(np.array(line.coords)[[0, -1]], axis=0)[0][::-1] * (1, -1) for line in twins.geometry]
    steps = [apart * way / (np.hypot(*way) or 1) for way in across]
    lines = [shapely.transform(line, lambda xy, step=step: xy + step) for line, step in zip(twins.geometry, steps)]
    return pd.concat([pipes, twins.assign(id="twin " + twins["id"]).set_geometry(lines)], ignore_index=True)


def register_of(pipes, seed, offset=(5, -4), warp=2.0, jitter=0.5):
    """Split, merge, shift and rename the pipes. Return the register, and the true metres by (model_id, asset_id).

    The shift changes by `warp` metres over a kilometre or so, and each vertex is moved by a random `jitter`.
    """
    random = np.random.default_rng(seed)
    parts = []
    for line, size, of_pipes in _parts(pipes):
        stops = [0, *np.sort(random.uniform(0.1, 0.9, random.integers(3))), 1]
        for start, end in zip(stops, stops[1:]):
            piece = substring(line, start, end, normalized=True)
            parts.append((piece, size, Counter(dict.fromkeys(of_pipes, piece.length))))
    parts = _merged(parts, random, 0.4)
    noise = defaultdict(lambda: random.normal(0, jitter, 2))

    def shifted(xy):
        return xy + offset + warp * np.sin(xy[:, ::-1] / 700) + [noise[tuple(place)] for place in xy.round(4)]

    names = [f"A{number}" for number in random.permutation(len(parts))]
    lines = [shapely.transform(line, shifted) for line, _, _ in parts]
    lines = [line.reverse() if random.random() < 0.5 else line for line in lines]
    register = gpd.GeoDataFrame({"id": names, "diam_mm": [part[1] for part in parts]}, geometry=lines, crs=pipes.crs)
    truth = {(pipe, name): metres for name, part in zip(names, parts) for pipe, metres in part[2].items()}
    return register, truth


def simplified(pipes, truth, seed):
    """Merge pipes in series and draw each as a straight line. Return those pipes, and the truth for them."""
    random = np.random.default_rng(seed)
    parts = _merged(_merged(_parts(pipes), random, 1), random, 1)
    chords = [line if line.is_closed else shapely.LineString([line.coords[0], line.coords[-1]]) for line, _, _ in parts]
    columns = {
        "id": [f"M{number}" for number in range(len(parts))],
        "diam_mm": [size for _, size, _ in parts],
        "length_m": [line.length for line, _, _ in parts],
    }
    new_id = {old: new for new, part in zip(columns["id"], parts) for old in part[2]}
    new_truth = Counter()
    for (pipe, asset), metres in truth.items():
        new_truth[new_id[pipe], asset] += metres
    return gpd.GeoDataFrame(columns, geometry=chords, crs=pipes.crs), dict(new_truth)


def correct_share(matches, truth):
    """The share of the true length that the table has on the right pair of pipes."""
    found = dict(zip(zip(matches["model_id"], matches["asset_id"]), matches["length_m"]))
    return sum(min(metres, found.get(pair, 0)) for pair, metres in truth.items()) / sum(truth.values())


def in_metres(pipes):
    """The pipes with an id and a diameter, in a plane where the drawing has about their stated lengths."""
    scale = np.median(pipes["length_m"] / shapely.length(pipes.geometry.values).clip(1e-9))
    lines = shapely.transform(shapely.line_merge(np.array(pipes.geometry.values)), lambda xy: xy * scale)
    return gpd.GeoDataFrame({"id": pipes["id"].to_numpy(), "diam_mm": pipes["diam_mm"].to_numpy()}, geometry=lines)
