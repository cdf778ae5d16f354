"""The what-if events that are saved in a project."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from qgis.core import QgsProject

from ..engine.catalogue.settings.values import joined
from ..engine.settings import DEFAULTS

_FORMAT = 1
SETTINGS = ("power_cut", "backup", "only_plant", "start_hour", "duration_h", "fire_flow", "fire_h")


@dataclass(frozen=True)
class Event:
    name: str
    out: list[str] = field(default_factory=list)  # as OUT takes them, each with its kind
    fire_at: list[str] = field(default_factory=list)  # likewise
    area: list[str] = field(default_factory=list)  # polygons as WKT. They are copies, so their layer may be removed
    area_crs: str = ""  # as WKT
    stuck: dict[str, Any] = field(default_factory=dict)  # the place of each stuck valve, by its id
    settings: dict[str, Any] = field(default_factory=lambda: {"FIRE_H": 2.0})  # by parameter, if not the default

    @property
    def is_empty(self) -> bool:
        return not (self.out or self.fire_at or self.area or self.settings.get("POWER_CUT"))

    def parameters(self) -> dict[str, Any]:
        """Return the parameters of `what_if` that the event sets, apart from its area."""
        own = {name.upper(): self.settings.get(name.upper(), DEFAULTS[name]) for name in SETTINGS}
        return {**own, "OUT": joined(self.out), "FIRE_AT": joined(self.fire_at), "FAILED_VALVES": joined(self.stuck)}


def stored_events(project: QgsProject) -> list[Event] | None:
    """Return the project's events. Return None if it has some that this release cannot read, and must not replace."""
    text = project.readEntry("mainstay", "events")[0]
    if not text:
        return []
    try:
        stored = json.loads(text)
        return [Event(**event) for event in stored["events"]] if stored["format"] == _FORMAT else None
    except (ValueError, TypeError, KeyError):
        return None


def store_events(project: QgsProject, events: Sequence[Event]) -> None:
    if stored_events(project) is not None:
        project.writeEntry("mainstay", "events", json.dumps({"format": _FORMAT, "events": list(map(asdict, events))}))
