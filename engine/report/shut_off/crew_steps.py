"""The steps of a shut-off as a list that a crew can tick off, each with its position."""

from __future__ import annotations

import pandas as pd
import shapely
from pyproj import CRS

from ...catalogue.display import amount
from ...catalogue.rounding import in_full
from ...network.geometry import crs_of
from ...results import Result
from ..text_flow import Passage, as_list


def _position(point: shapely.Point | None, crs: CRS | None) -> str:
    """Write a position to about a metre. Without a CRS there is none, because the drawing may be a schematic."""
    if crs is None or point is None or point.is_empty:
        return ""
    if crs.is_geographic:
        return f"It is at latitude {point.y:.6f}, longitude {point.x:.6f}."
    is_east_and_north = {"east", "north"} <= {axis.direction for axis in crs.axis_info}
    first, second = "EN" if is_east_and_north else "XY"  # where X means north, as in Switzerland, it would mislead
    return f"It is at {first} {point.x:.0f}, {second} {point.y:.0f}."


def closing(valve: pd.Series, units: int) -> str:
    diameter = "" if pd.isna(valve["diam_mm"]) else f" ({amount(valve['diam_mm'], 'mm', units, 3)})"
    pipe = "" if valve["pipe"] == valve["id"] else f" on pipe {valve['pipe']}"  # a model's valve is a link itself
    return f"Close valve {valve['id']}{pipe}{diameter}."


def shutting(source: pd.Series) -> str:
    return f"Shut {source['kind']} {source['id']}."


def checking(link: pd.Series) -> str:
    return f"Check that {link['kind']} {link['id']} is closed."


def to_tick_off(step: str, point: shapely.Point | None, crs: CRS | None) -> str:
    return f"☐ {step} {_position(point, crs)}"


def naming_the_crs(heading: str, crs: CRS | None) -> str:
    return heading if crs is None else f"{heading} (coordinates in {crs.name})"


def _open(kind: str, name: str, result: Result) -> str:
    hours = in_full(result.settings.backfeed_h or 0)
    return f"After {hours} h, open {kind} {name} slowly. Close it again after the repair."


def crew_steps(result: Result) -> list[Passage]:
    """Return a line for each valve to close, to check or to open, and each source to shut, under a heading."""
    tables = result.tables
    to_close = tables["valves_around"].query("must_close == 1")
    steps = [
        *((closing(valve, result.settings.units), valve.geometry) for _, valve in to_close.iterrows()),
        *((shutting(source), source.geometry) for _, source in tables["sources_inside"].iterrows()),
        *((checking(link), link.geometry) for _, link in tables["closed_already"].iterrows()),
        *((_open(own.kind, own.id, result), own.geometry) for own in tables["to_open"].itertuples()),
    ]
    if not steps:
        return []
    crs = crs_of(result.frames["pipes"])
    return as_list(naming_the_crs("What to do", crs), [to_tick_off(step, point, crs) for step, point in steps])
