"""The sections of the fire flow report."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from ...results import Result
from ..content import Block, Paragraph, Section, field_table, gallery
from ..lists import ranked
from ..maps import map_picture

_OF_A_TEST = ["id", "fire_lps", "fire_need", "fire_limit", "fire_neck", "static_m", "resid_m"]
_MOST_FAILING = 200


def _listing(result: Result, table: pd.DataFrame, introduction: str, most: int = 15) -> list[Block]:
    return [Paragraph(introduction), field_table(table, result.settings.units, most)] if len(table) else []


def _of_outages(result: Result, hydrants: pd.DataFrame) -> Iterator[Section]:
    exposed = hydrants[hydrants["fire_hours"] > 0].sort_values("fire_hours", ascending=False, kind="stable")
    why = "These hydrants pass the test, but lose their fire flow for the longest time in an average year."
    yield Section(
        "Hydrants that breaks affect most", _listing(result, exposed[["id", "fire_hours", *_OF_A_TEST[1:3]]], why)
    )
    pipes = ranked(result, "pipes")
    why = "While one of these pipes is shut off, this many hydrants fail that otherwise pass."
    yield Section("The pipes that most hydrants depend on", _listing(result, pipes[pipes["fire_off"] > 0], why))


def fire_sections(result: Result) -> Iterator[Section]:
    hydrants = ranked(result, "hydrants")
    failing = hydrants[hydrants["fire_ok"] == 0]
    yield Section("Maps", gallery(map_picture(result, field) for field in ("fire_lps", "fire_hours", "fire_off")))
    why = "For this many failing hydrants, the water loses the most pressure here. Check that the sizes are right."
    yield Section("Bottlenecks", _listing(result, result.tables["bottlenecks"], why, 10))
    why = (
        "These hydrants have pressure to spare, but the customers at these junctions would fall below it. Check the "
        "elevation of a junction that limits many hydrants, because one wrong value can make them all fail."
    )
    yield Section("Customers who limit the fire flow", _listing(result, result.tables["limits"], why))
    why = (
        "The customers at these junctions lack the required pressure even without a fire. They limit no other hydrant."
    )
    yield Section("Low pressure without a fire", _listing(result, result.tables["low_already"], why, 30))
    if result.settings.with_outages:
        yield from _of_outages(result, hydrants)
    yield Section("Hydrants that fail", _listing(result, failing[_OF_A_TEST], "The weakest come first.", _MOST_FAILING))
