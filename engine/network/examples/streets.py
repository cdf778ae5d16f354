"""The street plan of the example town, its ground, and the sizes of its mains.

A node of the plan is a cell of the street grid, or the name of a site. It has a place `xy` and a demand `lps`.
"""

from __future__ import annotations

from collections.abc import Sequence

import networkx as nx
import numpy as np

from ...arrays import Floats

Cell = tuple[float, float]
BLOCK = 125.0  # metres between streets
HILL = 5  # the first column of the upper zone
HOSPITAL = (2, -3)
_RIVER = -5  # its column
_SIZES = np.array([100, 150, 200, 250, 300])
_DESIGN_SPEED = 550  # mm/s


def streets(cells: Sequence[Cell], rng: np.random.RandomState, loops: float) -> nx.Graph:
    """A street plan on grid cells: a random spanning tree, and a share `loops` of the other streets."""
    grid = nx.Graph()
    grid.add_nodes_from(cells)
    for x, y in cells:
        for other in ((x + 1, y), (x, y + 1)):
            if other in grid:
                grid.add_edge((x, y), other, weight=rng.rand())
    plan = nx.minimum_spanning_tree(grid)
    plan.add_edges_from(edge for edge in grid.edges if rng.rand() < loops)
    return plan


def place(x: float, y: float) -> Floats:
    """Return the position of a grid cell, in metres. The grid is warped, so that the streets bend."""
    return BLOCK * np.array([x + 0.7 * np.sin(y / 3.1) + 0.12 * y, y + 0.9 * np.sin(x / 3.7) - 0.1 * x])


def elevation(xy: Floats) -> float:
    x, y = xy / BLOCK
    slope = 104 + 0.7 * x + 0.5 * y
    hill = 42 / (1 + np.exp(-(x - 6.5) / 1.3))
    return float(slope + hill)


def _is_built_up(x: int, y: int) -> bool:
    radius = np.hypot((x - 1) / 11, y / 6.6)
    return bool(radius < 1 + 0.13 * np.sin(x * 0.9 + y * 0.7))


def _districts(rng: np.random.RandomState) -> nx.Graph:
    """Return the town's streets: two zones, a river with two crossings, and a hamlet at the end of a long main."""
    cells = [(x, y) for x in range(-9, 13) for y in range(-7, 8) if _is_built_up(x, y)]
    west = [cell for cell in cells if cell[0] < _RIVER]
    centre = [cell for cell in cells if _RIVER < cell[0] < HILL]
    hill = [cell for cell in cells if cell[0] >= HILL]
    plan = nx.Graph()
    for part, loops in ((west, 0.3), (centre, 0.5), (hill, 0.3)):
        district = streets(part, rng, loops)
        plan.update(district.subgraph(max(nx.connected_components(district), key=len)))
    plan.add_edges_from(((_RIVER - 1, y), (_RIVER + 1, y)) for y in (2, -3))
    hamlet = [(x, y) for x in range(-10, -7) for y in (-9, -8)]
    plan.update(streets(hamlet, rng, 0.3))
    end_of_bank = min((cell for cell in plan if cell[0] == _RIVER - 1), key=lambda cell: cell[1])
    nx.add_path(plan, [end_of_bank, (-7, -7), (-8, -8)])
    return nx.Graph(sorted(tuple(sorted(edge)) for edge in plan.edges))


def _add_homes(plan: nx.Graph, rng: np.random.RandomState) -> None:
    for x, y in plan:
        xy = place(x, y) + rng.normal(0, 11, 2)
        density = 0.45 if x >= HILL or y < -6 else 1
        plan.nodes[x, y].update(xy=xy, lps=0.24 * rng.uniform(0.4, 1.6) * density)


def _add_cul_de_sacs(plan: nx.Graph, rng: np.random.RandomState) -> None:
    for x, y in list(plan):
        end = (x + (0.45, -0.45)[rng.randint(2)], y + 0.45)
        chosen = rng.rand() < 0.2
        on_a_border = x in (_RIVER - 1, _RIVER + 1, HILL - 1, HILL)
        if chosen and not on_a_border and all(abs(cell[0] - end[0]) + abs(cell[1] - end[1]) > 0.3 for cell in plan):
            plan.add_edge((x, y), end)
            plan.nodes[end].update(xy=place(*end), lps=0.002 + 0.05 * rng.rand() ** 3)


def _add_sites(plan: nx.Graph) -> None:
    """Add the works, the booster, the tower and the PRV, each on its own mains, and set the hospital's demand."""
    top = max(plan, key=lambda cell: cell[0] + cell[1] / 9)
    sites = {
        "Works": place(-1.2, 9.3),
        "Suction": place(HILL - 0.7, 1),
        "Delivery": place(HILL - 0.3, 1),
        "Tower": plan.nodes[top]["xy"] + (150, 70),
        "PRV_in": place(HILL - 0.35, -3),
        "PRV_out": place(HILL - 0.65, -3),
    }
    mains = [
        ("Works", (-1, 5)),
        ("Works", (1, 5)),
        ((HILL - 1, 1), "Suction"),
        ("Delivery", (HILL, 1)),
        (top, "Tower"),
        ((HILL, -3), "PRV_in"),
        ("PRV_out", (HILL - 1, -3)),
    ]
    plan.add_nodes_from((name, {"xy": xy}) for name, xy in sites.items())
    plan.add_edges_from(mains)
    plan.nodes[HOSPITAL]["lps"] = 3.0
    plan.nodes["Suction"]["passed_on"] = 14.0
    plan.nodes["Tower"]["passed_on"] = 6.0


def _size_mains(plan: nx.Graph, roots: list[str]) -> None:
    """Size each pipe for the demand whose shortest path runs through it."""
    for start, end, data in plan.edges(data=True):
        data.update(lps=0.0, metres=float(np.linalg.norm(plan.nodes[start]["xy"] - plan.nodes[end]["xy"])))
    for node, path in nx.multi_source_dijkstra_path(plan, roots, weight="metres").items():
        for edge in zip(path, path[1:]):
            plan.edges[edge]["lps"] += plan.nodes[node].get("lps", 0) + plan.nodes[node].get("passed_on", 0)
    capacities = np.pi / 4 * (_SIZES / 1000) ** 2 * _DESIGN_SPEED
    for *_, data in plan.edges(data=True):
        size = min(int(np.searchsorted(capacities, data["lps"])), len(_SIZES) - 1)
        data["diam_mm"] = float(_SIZES[size])


def town_plan(rng: np.random.RandomState) -> nx.Graph:
    """Return the town's street plan, with a `diam_mm` on each edge."""
    plan = _districts(rng)
    _add_homes(plan, rng)
    _add_cul_de_sacs(plan, rng)
    _add_sites(plan)
    _size_mains(plan, ["Works", "Delivery"])
    return plan
