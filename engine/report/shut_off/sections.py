"""The sections of the report of a shut-off, of an event, and of a table of events."""

from __future__ import annotations

from collections.abc import Iterator

from ...results import Result
from ..content import Paragraph, Picture, Section, field_table, gallery, picture
from ..labels import in_labels
from ..maps import map_picture
from .pictures import map_title, shut_off_map, timeline_chart

_LISTS = (
    ("Out of service", "out"),
    ("Valves", "valves_around"),
    ("Valves and pipes to open", "to_open"),
    ("Pipes without water", "pieces"),
    ("Customers", "affected"),
)
_STATIONS = (
    "Each station is tried with a generator while the others have none. A negative saving means that the station "
    "would drain the tanks that it draws from. The last column is the other extreme, in which all the others have one."
)


def _map(result: Result, close_up: bool) -> Picture | None:
    figure = shut_off_map(result, close_up)
    return picture(figure, map_title(close_up)) if figure else None


def opening_map(result: Result) -> Picture | None:
    """Draw the valves to close for a shut-off, and everyone who is affected for an event."""
    return _map(result, close_up=result.analysis == "shut_off")


def shut_off_sections(result: Result) -> Iterator[Section]:
    units = result.settings.units
    chart = timeline_chart(result)
    if result.analysis == "shut_off":
        timeline = picture(chart, "During and after the repair") if chart else None
        yield Section("Effects of the shut-off", gallery([_map(result, False), timeline]))
    else:
        timeline = picture(chart, "During and after the event") if chart else None
        hours = map_picture(result, "last_h") if chart else None
        yield Section("Effects of the event", gallery([hours, timeline, _map(result, True)]))
    if len(result.tables.get("stations", ())):
        table = field_table(result.tables["stations"], units, 40)
        yield Section("Where a generator helps most", [Paragraph(_STATIONS), table])
    for title, name in _LISTS:
        if len(result.tables.get(name, ())):
            listed = result.tables[name].drop(columns=["is_unpowered", "last_h"], errors="ignore")
            yield Section(title, [field_table(listed, units, 40)])


def events_sections(result: Result) -> Iterator[Section]:
    table = result.tables["events"].sort_values("missed_m3", ascending=False, kind="stable")
    table = table.assign(problem=table["problem"].map(in_labels, na_action="ignore")).dropna(axis="columns", how="all")
    table = table.rename(columns={"problem": "why_it_was_not_run"})
    lead = Paragraph("The event that loses the most water comes first.")
    yield Section("Events", [lead, field_table(table, result.settings.units, 500)])
