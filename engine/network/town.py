"""The example town. It is synthetic: streets, pipes, customers and breaks are all made up here, from one seed."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import shapely

from .operations import COLUMNS, Operations

CRS, ORIGIN = "EPSG:25832", np.array([548_000.0, 5_862_000.0])
BLOCK = 125.0  # metres between streets
YEARS = range(2005, 2025)
_HILL = 5  # the first column of the upper zone
_HOMES = (
    0.4,
    0.3,
    0.3,
    0.3,
    0.4,
    0.6,
    1.2,
    1.7,
    1.6,
    1.3,
    1.1,
    1.1,
    1.2,
    1.1,
    1.0,
    1.0,
    1.1,
    1.3,
    1.5,
    1.5,
    1.3,
    1.1,
    0.9,
    0.7,
)
_HOSPITAL = (0.6,) * 6 + (1.2,) * 12 + (1.0,) * 6
_SIZES = np.array([100, 150, 200, 250, 300])
# material: (last year laid, Hazen-Williams C, breaks per km and year when new)
_MATERIALS = {
    "CI": (1957, 100, 0.09),
    "AC": (1971, 130, 0.08),
    "DI": (1990, 125, 0.04),
    "PVC": (2004, 145, 0.025),
    "PE": (2030, 145, 0.015),
}


def streets(cells: list[tuple[int, int]], random: Any, loops: float) -> nx.Graph:
    """A street plan on grid cells: a random spanning tree, and a share `loops` of the other streets."""
    grid = nx.Graph()
    grid.add_nodes_from(cells)
    grid.add_weighted_edges_from(
        (cell, other, random.rand())
        for cell in cells
        for other in ((cell[0] + 1, cell[1]), (cell[0], cell[1] + 1))
        if other in grid
    )
    plan = nx.minimum_spanning_tree(grid)
    plan.add_edges_from(edge for edge in grid.edges if random.rand() < loops)
    return plan


def _place(x: float, y: float) -> Any:
    return BLOCK * np.array([x + 0.7 * np.sin(y / 3.1) + 0.12 * y, y + 0.9 * np.sin(x / 3.7) - 0.1 * x])


def _ground(xy: Any) -> float:
    x, y = xy / BLOCK
    return float(104 + 0.7 * x + 0.5 * y + 42 / (1 + np.exp(-(x - 6.5) / 1.3)))


def _plan(random: Any) -> nx.Graph:
    """Two zones, a river with two crossings, a hamlet at the end of a long main, and cul-de-sacs."""
    cells = [
        (x, y)
        for x in range(-9, 13)
        for y in range(-7, 8)
        if np.hypot((x - 1) / 11, y / 6.6) < 1 + 0.13 * np.sin(x * 0.9 + y * 0.7) and x != -5
    ]
    plan = nx.Graph()
    for part, loops in (
        ([c for c in cells if c[0] < -5], 0.3),
        ([c for c in cells if -5 < c[0] < _HILL], 0.5),
        ([c for c in cells if c[0] >= _HILL], 0.3),
    ):
        district = streets(part, random, loops)
        plan.update(district.subgraph(max(nx.connected_components(district), key=len)))
    plan.add_edges_from([((-6, 2), (-4, 2)), ((-6, -3), (-4, -3))])
    hamlet = [(x, y) for x in range(-10, -7) for y in (-9, -8)]
    plan.update(streets(hamlet, random, 0.3))
    nx.add_path(plan, [min((c for c in plan if c[0] == -6), key=lambda c: c[1]), (-7, -7), (-8, -8)])
    plan = nx.Graph(sorted(tuple(sorted(edge)) for edge in plan.edges))
    for cell in plan:
        plan.nodes[cell].update(
            xy=_place(*cell) + random.normal(0, 11, 2),
            lps=0.24 * random.uniform(0.4, 1.6) * (0.45 if cell[0] >= _HILL or cell[1] < -6 else 1),
        )
    for x, y in list(plan):
        step = [(0.45, 0.45), (-0.45, 0.45)][random.randint(2)]
        if (
            random.rand() < 0.2
            and x not in (-6, -4, _HILL - 1, _HILL)
            and (x + step[0], y + step[1]) not in plan
            and all(abs(c[0] - x - step[0]) + abs(c[1] - y - step[1]) > 0.3 for c in plan)
        ):
            plan.add_edge((x, y), (x + step[0], y + step[1]))
            plan.nodes[x + step[0], y + step[1]].update(
                xy=_place(x + step[0], y + step[1]), lps=0.002 + 0.05 * random.rand() ** 3
            )
    return plan


def _size_mains(plan: nx.Graph, roots: list[Any]) -> None:
    """Each pipe is sized for the demand whose shortest way runs through it."""
    for start, end, data in plan.edges(data=True):
        data.update(lps=0.0, metres=float(np.linalg.norm(plan.nodes[start]["xy"] - plan.nodes[end]["xy"])))
    for node, path in nx.multi_source_dijkstra_path(plan, roots, weight="metres").items():
        for edge in zip(path, path[1:]):
            plan.edges[edge]["lps"] += plan.nodes[node].get("lps", 0) + plan.nodes[node].get("passed_on", 0)
    for *_, data in plan.edges(data=True):
        data["diam_mm"] = float(
            _SIZES[min(np.searchsorted(np.pi / 4 * (_SIZES / 1000) ** 2 * 550, data["lps"]), len(_SIZES) - 1)]
        )


def _frame(rows: list[dict[str, Any]]) -> Any:
    frame = gpd.GeoDataFrame(rows, crs=CRS)
    return frame.set_geometry(
        shapely.transform(np.array(frame.geometry.values, object), lambda xy: (xy + ORIGIN).round(3)), crs=CRS
    )


def town() -> dict[str, Any]:
    random = np.random.RandomState(7)  # its stream is frozen, so the town is the same under every numpy
    plan = _plan(random)
    low_side, high_side, hospital, top = (
        (_HILL - 1, 1),
        (_HILL, 1),
        (2, -3),
        max(plan, key=lambda cell: cell[0] + cell[1] / 9),
    )
    extra = {
        "Works": _place(-1.2, 9.3),
        "Suction": _place(_HILL - 0.7, 1),
        "Delivery": _place(_HILL - 0.3, 1),
        "Tower": plan.nodes[top]["xy"] + (150, 70),
        "PRV_in": _place(_HILL - 0.35, -3),
        "PRV_out": _place(_HILL - 0.65, -3),
    }
    plan.add_nodes_from((name, {"xy": xy}) for name, xy in extra.items())
    plan.add_edges_from(
        [
            ("Works", (-1, 5)),
            ("Works", (1, 5)),
            (low_side, "Suction"),
            ("Delivery", high_side),
            (top, "Tower"),
            ((_HILL, -3), "PRV_in"),
            ("PRV_out", (_HILL - 1, -3)),
        ]
    )
    plan.nodes[hospital]["lps"], plan.nodes["Suction"]["passed_on"], plan.nodes["Tower"]["passed_on"] = 3.0, 14.0, 6.0
    _size_mains(plan, ["Works", "Delivery"])
    name = {
        node: node if isinstance(node, str) else "Hospital" if node == hospital else f"J{i + 1}"
        for i, node in enumerate(plan)
    }
    xy = nx.get_node_attributes(plan, "xy")

    junctions = [
        {
            "id": name[node],
            "elev_m": round(_ground(xy[node]), 1),
            "demand_lps": round(data.get("lps", 0.0), 3),
            "pattern": "hospital" if node == hospital else "homes",
            "weight": 10.0 if node == hospital else 1.0,
            "population": float(round(data.get("lps", 0) * 500)),
            "zone": "upper"
            if node in ("Delivery", "PRV_in") or isinstance(node, tuple) and node[0] > _HILL - 0.5
            else "lower",
            "geometry": shapely.Point(xy[node]),
        }
        for node, data in plan.nodes(data=True)
        if node not in ("Works", "Tower")
    ]
    pipes, breaks = [], []
    valves: list[dict[str, Any]] = []
    for number, (start, end, data) in enumerate(plan.edges(data=True), 1):
        middle, across = (xy[start] + xy[end]) / 2, (xy[end] - xy[start])[::-1] * (1, -1)
        line = shapely.LineString([xy[start], middle + across * random.normal(0, 0.035), xy[end]])
        spread = np.linalg.norm((middle - _place(-2, 1)) / BLOCK)
        year = (
            int(np.clip(1918 + 6.5 * spread + random.normal(0, 7), 1905, 2012))
            if random.rand() > 0.1
            else random.randint(1995, 2020)
        )
        material = next(kind for kind, (last, _, _) in _MATERIALS.items() if year <= last)
        _, roughness, new_rate = _MATERIALS[material]
        rate = (
            new_rate
            * (150 / data["diam_mm"]) ** 0.7
            * np.exp(0.02 * (np.array(YEARS) - year))
            * (np.array(YEARS) > year)
        )
        pipe = f"P{number}"
        pipes.append(
            {
                "id": pipe,
                "from_node": name[start],
                "to_node": name[end],
                "length_m": round(line.length, 1),
                "diam_mm": data["diam_mm"],
                "roughness": float(roughness),
                "status": "open",
                "material": material,
                "year": year,
                "break_rate": round(rate[-1], 4),
                "geometry": line,
            }
        )
        for when in np.repeat(YEARS, random.poisson(rate * line.length / 1000 * random.gamma(1.2, 1 / 1.2))):
            breaks.append(
                {
                    "date": f"{when}-{random.randint(1, 13):02}-{random.randint(1, 29):02}",
                    "pipe_id": pipe,
                    "geometry": line.interpolate(random.rand(), normalized=True),
                }
            )
        for node, along in ((start, 0.03), (end, -0.03)):
            if (
                plan.degree[node] > 1
                and random.rand() < (0.8 if data["diam_mm"] > 100 else 0.45)
                or isinstance(node, str)
            ):
                valves.append(
                    {
                        "id": f"V{len(valves) + 1}",
                        "status": "open",
                        "operable": int(isinstance(node, str) or random.rand() > 0.05),
                        "pipe_id": pipe,
                        "geometry": line.interpolate(along),
                    }
                )

    def device(start: str, end: str, bend: float, **fields: Any) -> dict[str, Any]:
        return {
            **fields,
            "from_node": start,
            "to_node": end,
            "geometry": shapely.LineString([xy[start], (xy[start] + xy[end]) / 2 + (0, bend), xy[end]]),
        }

    switching = (("Pump1", 3.7, 4.1), ("Pump2", 3.3, 3.9))
    operations = Operations(
        patterns={"homes": tuple((np.array(_HOMES) / np.mean(_HOMES)).round(4)), "hospital": _HOSPITAL},
        curves={"booster": ((12.0, 52.0),)},
        controls=tuple(
            ("LINK", pump, state, "IF", "NODE", "Tower", side, str(level))
            for pump, on, off in switching
            for state, side, level in (("OPEN", "BELOW", on), ("CLOSED", "ABOVE", off))
        ),
        options={"headloss": "H-W", "duration": 86400.0, "quality": "CHEMICAL", "bulk": -0.4},
        about={"name": "Example town (synthetic)", "title": "A synthetic town: no real place, pipe, customer or break"},
    )
    return {
        "pipes": _frame(pipes),
        "junctions": _frame(junctions),
        "reservoirs": _frame(
            [{"id": "Works", "head_m": 158.0, "quality": 0.6, "geometry": shapely.Point(xy["Works"])}]
        ),
        "tanks": _frame(
            [
                {
                    "id": "Tower",
                    "elev_m": 196.0,
                    "level_m": 3.8,
                    "min_lvl_m": 0.3,
                    "max_lvl_m": 5.0,
                    "diam_m": 20.0,
                    "geometry": shapely.Point(xy["Tower"]),
                }
            ]
        ),
        "pumps": _frame(
            [
                device("Suction", "Delivery", bend, id=pump, curve="booster", status=status)
                for pump, bend, status in (("Pump1", 14, "open"), ("Pump2", -14, "closed"))
            ]
        ),
        "valves": _frame(
            [
                device(
                    "PRV_in",
                    "PRV_out",
                    0,
                    id="PRV",
                    type="PRV",
                    diam_mm=100.0,
                    setting=round(150 - _ground(xy["PRV_out"])),
                    status="active",
                )
            ]
        ),
        "isolation_valves": _frame(valves),
        "breaks": _frame(breaks),
        "operations": pd.DataFrame(operations.rows(), columns=COLUMNS),
    }
