"""The causes into which the minutes without water are split."""

from __future__ import annotations

from typing import NamedTuple


class Cause(NamedTuple):
    label: str
    who: str  # it completes "The largest part falls on …"
    remedy: str


INSIDE, DOWNSTREAM, TANKS_DRY, LOW_PRESSURE, STUCK_VALVES, EQUIPMENT = (
    "inside",
    "downstream",
    "tanks",
    "pressure",
    "stuck valves",
    "equipment",
)
CAUSES = {
    INSIDE: Cause("Inside the shut-off", "customers inside the shut-off", "More valves, or renewal"),
    DOWNSTREAM: Cause(
        "Cut off downstream", "customers who are cut off downstream of a shut-off", "A second feed, or backfeed"
    ),
    TANKS_DRY: Cause(
        "Tanks running dry", "customers whose tank runs dry during a repair", "More storage, or a second main"
    ),
    LOW_PRESSURE: Cause(
        "Pressure lost elsewhere", "customers whose other feed is too weak", "A wider main on the other route"
    ),
    STUCK_VALVES: Cause("Stuck valves", "customers who are shut off because a valve sticks", "Exercising the valves"),
    EQUIPMENT: Cause("Equipment", "customers who depend on a pump, a control valve or a source", "A standby"),
}
