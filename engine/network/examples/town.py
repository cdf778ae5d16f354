"""The example town. It is synthetic: streets, pipes, customers and breaks are all made up here, from one seed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats
from ..operations import COLUMNS, Operations
from .streets import BLOCK, HILL, HOSPITAL, Cell, elevation, place, town_plan

Feature = dict[str, Any]
CRS = "EPSG:25832"
ORIGIN = np.array([548_000.0, 5_862_000.0])
YEARS = np.arange(2005, 2025)  # of the break records
_HOME_PATTERN = (
    *(0.4, 0.3, 0.3, 0.3, 0.4, 0.6, 1.2, 1.7, 1.6, 1.3, 1.1, 1.1),
    *(1.2, 1.1, 1.0, 1.0, 1.1, 1.3, 1.5, 1.5, 1.3, 1.1, 0.9, 0.7),
)
_PEOPLE_A_BUILDING = 16
_ENDS = ("from_node", "to_node")
_HOSPITAL_PATTERN = (0.6,) * 6 + (1.2,) * 12 + (1.0,) * 6


class _Material(NamedTuple):
    name: str
    last_laid: int
    roughness: float  # Hazen-Williams C
    new_rate: float  # breaks per km and year


_MATERIALS = (
    _Material("CI", 1957, 100.0, 0.09),
    _Material("AC", 1971, 130.0, 0.08),
    _Material("DI", 1990, 125.0, 0.04),
    _Material("PVC", 2004, 145.0, 0.025),
    _Material("PE", 2030, 145.0, 0.015),
)


def _junctions(plan: nx.Graph) -> Iterator[Feature]:
    for node, data in plan.nodes(data=True):
        if node in ("Works", "Tower"):
            continue
        upper = node in ("Delivery", "PRV_in") if isinstance(node, str) else node[0] > HILL - 0.5
        demand = data.get("lps", 0.0)
        yield {
            "id": data["id"],
            "elev_m": round(elevation(data["xy"]), 1),
            "demand_lps": round(demand, 3),
            "pattern": "hospital" if node == HOSPITAL else "homes",
            "weight": 10.0 if node == HOSPITAL else 1.0,
            "population": float(round(demand * 500)),
            "zone": "upper" if upper else "lower",
            "geometry": shapely.Point(data["xy"]),
        }


def _year_laid(middle: Floats, rng: np.random.RandomState) -> int:
    """Draw the year in which a pipe was laid. The town grew from its centre, and a tenth of its mains were renewed."""
    if rng.rand() <= 0.1:
        return rng.randint(1995, 2020)
    blocks_out = np.linalg.norm((middle - place(-2, 1)) / BLOCK)
    return int(np.clip(1918 + 6.5 * blocks_out + rng.normal(0, 7), 1905, 2012))


def _material(year: int) -> _Material:
    return next(material for material in _MATERIALS if year <= material.last_laid)


def _break_rates(year: int, diam_mm: float) -> Floats:
    """Return a pipe's breaks per km in each year of the records."""
    when_new = _material(year).new_rate * (150 / diam_mm) ** 0.7
    return when_new * np.exp(0.02 * (YEARS - year)) * (year < YEARS)


def _pipe(name: str, start: Feature, end: Feature, diam_mm: float, rng: np.random.RandomState) -> Feature:
    middle = (start["xy"] + end["xy"]) / 2
    across = (end["xy"] - start["xy"])[::-1] * (1, -1)
    line = shapely.LineString([start["xy"], middle + across * rng.normal(0, 0.035), end["xy"]])
    year = _year_laid(middle, rng)
    return {
        "id": name,
        "from_node": start["id"],
        "to_node": end["id"],
        "length_m": round(line.length, 1),
        "diam_mm": diam_mm,
        "roughness": _material(year).roughness,
        "status": "open",
        "material": _material(year).name,
        "year": year,
        "break_rate": round(_break_rates(year, diam_mm)[-1], 4),
        "geometry": line,
    }


def _breaks(pipe: Feature, rng: np.random.RandomState) -> Iterator[Feature]:
    line = pipe["geometry"]
    frailty = rng.gamma(1.2, 1 / 1.2)
    expected = _break_rates(pipe["year"], pipe["diam_mm"]) * line.length / 1000 * frailty
    for year in np.repeat(YEARS, rng.poisson(expected)):
        yield {
            "date": f"{year}-{rng.randint(1, 13):02}-{rng.randint(1, 29):02}",
            "pipe_id": pipe["id"],
            "geometry": line.interpolate(rng.rand(), normalized=True),
        }


def _valves(plan: nx.Graph, ends: Sequence[Cell | str], pipe: Feature, rng: np.random.RandomState) -> Iterator[Feature]:
    """Yield a pipe's isolation valves. Each main of a site has a working one. Elsewhere, larger mains have more."""
    chance = 0.8 if pipe["diam_mm"] > 100 else 0.45
    for node, along in zip(ends, (0.03, -0.03)):
        at_site = isinstance(node, str)
        drawn = plan.degree[node] > 1 and rng.rand() < chance
        if drawn or at_site:
            yield {
                "status": "open",
                "operable": int(at_site or rng.rand() > 0.05),
                "pipe_id": pipe["id"],
                "geometry": pipe["geometry"].interpolate(along),
            }


def _customers(junctions: list[Feature], pipes: list[Feature]) -> Iterator[Feature]:
    """Yield the customer points. Each junction's people live in a few buildings on the nearer halves of its pipes."""
    rng = np.random.RandomState(8)
    for junction in junctions:
        streets = [pipe for pipe in pipes if junction["id"] in (pipe["from_node"], pipe["to_node"])]
        people = int(junction["population"])
        buildings = min(-(-people // _PEOPLE_A_BUILDING), 8)
        for number in range(buildings):
            street = streets[number % len(streets)]
            along = rng.uniform(0.15, 0.45) * (1 if street["from_node"] == junction["id"] else -1)
            here, ahead = (street["geometry"].interpolate(share, normalized=True) for share in (along, along + 0.01))
            across = np.array([here.y - ahead.y, ahead.x - here.x]) / here.distance(ahead)
            yield {
                "customers": people // buildings + (number < people % buildings),
                "geometry": shapely.Point(here.coords[0] + across * rng.choice((-9, 9))),
            }


def _hydrants(pipes: list[Feature]) -> Iterator[Feature]:
    """Yield a hydrant beside every third street main. The one nearest to the hospital must give more water."""
    streets = [pipe for pipe in pipes if all(re.fullmatch(r"J\d+|Hospital", pipe[end]) for end in _ENDS)]
    at_hospital = next(pipe for pipe in streets if "Hospital" in (pipe[end] for end in _ENDS))
    for number, street in enumerate(streets):
        if number % 3 == 0 or street is at_hospital:
            kerb = street["geometry"].parallel_offset(3).interpolate(0.5, normalized=True)
            need = 32.0 if street is at_hospital else 13.3 if street["diam_mm"] <= 100 else 26.7
            yield {"need_lps": need, "geometry": kerb}


def _equipment(plan: nx.Graph) -> dict[str, list[Feature]]:
    xy = nx.get_node_attributes(plan, "xy")

    def between(start: str, end: str, bend: float) -> Feature:
        middle = (xy[start] + xy[end]) / 2 + (0, bend)
        return {"from_node": start, "to_node": end, "geometry": shapely.LineString([xy[start], middle, xy[end]])}

    works = {"id": "Works", "head_m": 158.0, "quality": 0.6}
    # The tower supplies the hill for about ten hours. A break on the main to the booster is felt there only later.
    tower = {"id": "Tower", "elev_m": 196.0, "level_m": 3.8, "min_lvl_m": 0.3, "max_lvl_m": 5.0, "diam_m": 10.0}
    duty = {"id": "Pump1", "curve": "booster", "status": "open"}
    standby = {"id": "Pump2", "curve": "booster", "status": "closed"}
    setting = round(150 - elevation(xy["PRV_out"]))
    reducer = {"id": "PRV", "type": "PRV", "diam_mm": 100.0, "setting": setting, "status": "active"}
    return {
        "reservoirs": [{**works, "geometry": shapely.Point(xy["Works"])}],
        "tanks": [{**tower, "geometry": shapely.Point(xy["Tower"])}],
        "pumps": [{**duty, **between("Suction", "Delivery", 14)}, {**standby, **between("Suction", "Delivery", -14)}],
        "valves": [{**reducer, **between("PRV_in", "PRV_out", 0)}],
    }


def _operations() -> Operations:
    homes = np.array(_HOME_PATTERN) / np.mean(_HOME_PATTERN)
    controls = tuple(
        ("LINK", pump, state, "IF", "NODE", "Tower", side, str(level))
        for pump, on, off in (("Pump1", 3.7, 4.1), ("Pump2", 3.3, 3.9))
        for state, side, level in (("OPEN", "BELOW", on), ("CLOSED", "ABOVE", off))
    )
    return Operations(
        patterns={"homes": tuple(homes.round(4)), "hospital": _HOSPITAL_PATTERN},
        curves={"booster": ((12.0, 52.0),)},
        controls=controls,
        options={"headloss": "H-W", "duration": 86400.0, "quality": "CHEMICAL", "bulk": -0.4},
        about={"name": "Example town (synthetic)", "title": "A synthetic town: no real place, pipe, customer or break"},
    )


def _frame(features: list[Feature]) -> gpd.GeoDataFrame:
    frame = gpd.GeoDataFrame(features, crs=CRS)
    placed = shapely.transform(np.array(frame.geometry.values, object), lambda xy: (xy + ORIGIN).round(3))
    return frame.set_geometry(placed, crs=CRS)


def town() -> dict[str, pd.DataFrame]:
    # RandomState draws the same numbers in every version of numpy. Changing the order of the draws changes the town.
    rng = np.random.RandomState(7)
    plan = town_plan(rng)
    for number, (node, data) in enumerate(plan.nodes(data=True), 1):
        data["id"] = node if isinstance(node, str) else f"J{number}"
    plan.nodes[HOSPITAL]["id"] = "Hospital"

    pipes: list[Feature] = []
    breaks: list[Feature] = []
    valves: list[Feature] = []
    for number, (start, end, diam_mm) in enumerate(plan.edges(data="diam_mm"), 1):
        pipe = _pipe(f"P{number}", plan.nodes[start], plan.nodes[end], diam_mm, rng)
        pipes.append(pipe)
        breaks += _breaks(pipe, rng)
        valves += _valves(plan, (start, end), pipe, rng)

    junctions = list(_junctions(plan))
    customers = _customers(junctions, pipes)
    layers = {
        "pipes": pipes,
        "junctions": junctions,
        **_equipment(plan),
        "isolation_valves": [{"id": f"V{number}", **valve} for number, valve in enumerate(valves, 1)],
        "customers": [{"id": f"C{number}", **customer} for number, customer in enumerate(customers, 1)],
        "breaks": breaks,
        "hydrants": [{"id": f"H{number}", **hydrant} for number, hydrant in enumerate(_hydrants(pipes), 1)],
    }
    frames = {layer: _frame(features) for layer, features in layers.items()}
    return {**frames, "operations": pd.DataFrame(_operations().rows(), columns=COLUMNS)}
