"""The events that a project keeps."""

import json

from mainstay.plugin.events import Event, store_events, stored_events

FORMAT_1 = (
    '{"format": 1, "events": [{"name": "Flood", "out": ["pipe P,1", "tank T"], "fire_at": ["junction J"], '
    '"area": ["Polygon ((0 0, 1 0, 1 1, 0 0))"], "area_crs": "", "stuck": {"V1": [1.0, 2.0]}, '
    '"settings": {"POWER_CUT": true, "DURATION_H": 48.0}}]}'
)


def test_events_of_format_1_open_whole(project):
    project.writeEntry("mainstay", "events", FORMAT_1)
    (event,) = stored_events(project)
    parameters = event.parameters()
    assert (parameters["OUT"], parameters["FAILED_VALVES"]) == ('"pipe P,1",tank T', "V1")
    assert (parameters["DURATION_H"], parameters["START_HOUR"], parameters["FIRE_H"]) == (48, 6, None)
    store_events(project, [event])
    assert json.loads(project.readEntry("mainstay", "events")[0]) == json.loads(FORMAT_1)


def test_events_of_a_later_format_are_not_replaced(project):
    later = FORMAT_1.replace('"format": 1', '"format": 2')
    project.writeEntry("mainstay", "events", later)
    store_events(project, [Event("New")])
    assert stored_events(project) is None and project.readEntry("mainstay", "events")[0] == later
