"""The small networks of the papers. Their figures give no coordinates, so those are ours."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from ..operations import COLUMNS, Operations
from ..units import DAY, FOOT, LITRE, US_GALLON

Place = tuple[float, float]
_SPACING = 300  # metres in a unit of the places below
_GALLONS_A_DAY = US_GALLON / DAY / LITRE

# Wagner et al. (1988), Tables 1, 3, 5 and 7: id, from, to, C, diameter (ft), length (ft), p, capacity (1,000 gal/day).
_WAGNER_A = (
    (1, 2, 3, 120, 1.333, 200, 0.9997, 5946),
    (2, 3, 4, 120, 1.0, 1500, 0.9977, 2790),
    (3, 3, 6, 120, 1.167, 1800, 0.9972, 4185),
    (4, 4, 5, 120, 0.833, 2000, 0.9969, 1727),
    (5, 6, 5, 120, 1.167, 1900, 0.9970, 4185),
    (6, 8, 7, 120, 0.667, 1000, 0.9984, 960),
    (7, 8, 9, 120, 0.833, 2500, 0.9961, 1727),
    (8, 7, 9, 120, 0.667, 3500, 0.9946, 960),
    (9, 10, 7, 120, 0.833, 1500, 0.9977, 1727),
    (10, 7, 10, 120, 0.5, 1500, 0.9977, 451),
    (98, 4, 10, 65, 0.5, 500, 0.9992, 1716),
    (99, 5, 8, 65, 0.333, 500, 0.9992, 649),
    (100, 1, 2, None, None, None, 0.9543, 6675),
)
_WAGNER_B = (
    (2, 20, 70, 70, 1.333, 12000, 0.9813, 3468),
    (6, 20, 110, 70, 1.0, 12000, 0.9813, 1627),
    (10, 70, 100, 70, 1.0, 6000, 0.9907, 1627),
    (12, 70, 90, 70, 0.833, 6000, 0.9907, 1008),
    (14, 60, 70, 70, 1.0, 6000, 0.9907, 1627),
    (16, 60, 90, 70, 0.833, 6000, 0.9907, 1008),
    (18, 60, 80, 70, 1.0, 6000, 0.9907, 1627),
    (20, 80, 90, 70, 0.833, 6000, 0.9907, 1008),
    (22, 90, 150, 70, 0.833, 6000, 0.9907, 1008),
    (24, 90, 100, 70, 0.833, 6000, 0.9907, 1008),
    (26, 100, 150, 70, 1.0, 6000, 0.9907, 1627),
    (28, 80, 150, 70, 0.833, 6000, 0.9907, 1008),
    (48, 100, 110, 70, 0.667, 6000, 0.9907, 560),
    (78, 65, 60, None, None, 100, 0.9998, 2160),
    (101, 10, 20, None, None, None, 0.9543, 4320),
    (102, 10, 20, None, None, None, 0.9543, 4320),
)
# Guzynin and Guzynin, Table 1: from, to, length (m), diameter (mm), breaks per km and year, p.
_GUZYNIN = (
    (1, 2, 450, 500, 0.114, 0.9500),
    (2, 4, 600, 500, 0.114, 0.9340),
    (3, 4, 320, 500, 0.114, 0.9642),
    (1, 3, 570, 500, 0.114, 0.9372),
    (2, 5, 250, 400, 0.131, 0.9677),
    (5, 7, 650, 400, 0.131, 0.9181),
    (4, 7, 310, 400, 0.131, 0.9601),
    (4, 6, 500, 300, 0.158, 0.9242),
    (7, 8, 450, 300, 0.158, 0.9315),
    (6, 8, 345, 300, 0.158, 0.9471),
)


def _path(start: Place, end: Place, bent: bool) -> shapely.LineString:
    x0, y0 = start
    x1, y1 = end
    bend = [((x0 + x1) / 2 - 0.2 * (y1 - y0), (y0 + y1) / 2 + 0.2 * (x1 - x0))] if bent else []
    return shapely.LineString([(_SPACING * x, _SPACING * y) for x, y in (start, *bend, end)])


def _layers(
    name: str,
    places: Mapping[Any, Place],
    sources: Mapping[Any, str],
    demands: Mapping[Any, float],
    links: Sequence[dict[str, Any]],
) -> dict[str, pd.DataFrame]:
    """Return the layers of a paper's network. A link without a length is a pump. Parallel links get a bend."""
    rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for node, (x, y) in places.items():
        demand = {} if node in sources else {"demand_lps": float(demands.get(node, 0))}
        point = shapely.Point(_SPACING * x, _SPACING * y)
        rows[sources.get(node, "junctions")].append({"id": str(node), **demand, "geometry": point})
    joined = set()
    for link in links:
        pair = frozenset((link["from_node"], link["to_node"]))
        line = _path(places[link["from_node"]], places[link["to_node"]], bent=pair in joined)
        joined.add(pair)
        fields = {
            key: str(value) if key in ("id", "from_node", "to_node") else float(value)
            for key, value in link.items()
            if value is not None
        }
        rows["pipes" if "length_m" in fields else "pumps"].append({**fields, "geometry": line})
    operations = pd.DataFrame(Operations(about={"name": name, "layout": "schematic"}).rows(), columns=COLUMNS)
    return {**{layer: gpd.GeoDataFrame(features) for layer, features in rows.items()}, "operations": operations}


def _wagner_links(table: Sequence[tuple[Any, ...]]) -> list[dict[str, Any]]:
    return [
        {
            "id": name,
            "from_node": start,
            "to_node": end,
            "length_m": feet and feet * FOOT,
            "diam_mm": width and width * FOOT * 1000,
            "roughness": c,
            "p_up": p,
            "cap_lps": capacity * 1000 * _GALLONS_A_DAY,
        }
        for name, start, end, c, width, feet, p, capacity in table
    ]


def wagner_a() -> dict[str, pd.DataFrame]:
    places = {
        1: (0, 2),
        2: (1, 2),
        3: (2, 2),
        4: (3, 1),
        5: (4, 2),
        6: (3, 3),
        7: (5, 0),
        8: (5, 2),
        9: (6.3, 1),
        10: (3.5, 0),
    }
    demands = {3: 1200, 4: 600, 5: 400, 6: 875, 7: 600, 8: 800, 9: 400, 10: 200}
    return _layers(
        "Wagner et al. (1988), network A",
        places,
        {1: "reservoirs"},
        {node: d * 1000 * _GALLONS_A_DAY for node, d in demands.items()},
        _wagner_links(_WAGNER_A),
    )


def wagner_b() -> dict[str, pd.DataFrame]:
    places = {
        10: (7, 0),
        20: (6, 0),
        60: (2.5, 3.5),
        65: (2.5, 4.3),
        70: (4, 2.4),
        80: (1, 2.4),
        90: (2.5, 2),
        100: (3.4, 0.6),
        110: (4, -0.8),
        150: (1.6, 0.6),
    }
    demands = {20: 720, 60: 720, 70: 720, 80: 720, 90: 1440, 100: 720, 110: 720, 150: 290}
    return _layers(
        "Wagner et al. (1988), network B",
        places,
        {10: "reservoirs", 65: "tanks"},
        {node: d * 1000 * _GALLONS_A_DAY for node, d in demands.items()},
        _wagner_links(_WAGNER_B),
    )


def guzynin() -> dict[str, pd.DataFrame]:
    places = {1: (0, 0), 2: (0, 1.5), 3: (1.5, 0), 4: (1.5, 1.5), 5: (0, 3), 6: (3, 1.5), 7: (1.5, 3), 8: (3, 3)}
    links = [
        dict(zip(("id", "from_node", "to_node", "length_m", "diam_mm", "break_rate", "p_up"), (i + 1, *row)))
        for i, row in enumerate(_GUZYNIN)
    ]
    return _layers("Guzynin and Guzynin, ring network", places, {1: "reservoirs"}, {8: 1}, links)


def deuerlein(count: int) -> dict[str, pd.DataFrame]:
    """Return the network of Deuerlein et al. (2009) with `count` links: 4 for the rhombus, 5 for the bridge system."""
    rows = (("a", "b", 0.9), ("a", "c", 0.8), ("b", "d", 0.7), ("c", "d", 0.6), ("b", "c", 0.85))[:count]
    links = [
        {"id": i + 1, "from_node": start, "to_node": end, "length_m": 400, "p_up": p}
        for i, (start, end, p) in enumerate(rows)
    ]
    return _layers(
        "Deuerlein et al. (2009), Fig. 1",
        {"a": (0, 1), "b": (1, 2), "c": (1, 0), "d": (2, 1)},
        {"a": "reservoirs"},
        {"d": 1},
        links,
    )
