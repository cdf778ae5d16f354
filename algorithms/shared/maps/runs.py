"""The record that a layer keeps of the run that wrote it.

The record is in the layer's metadata, so it is saved with a GeoPackage.
"""

from __future__ import annotations

import datetime
import json
import uuid
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from qgis.core import QgsLayerMetadata, QgsMapLayer, QgsProject, QgsVectorLayer

from ....engine.catalogue.messages.note import Rank
from ..dialogs.choice import RUN_RECORD_OF_0_2
from .messages import StoredMessage

NETWORK_RUN = "network"  # the analysis of layers that are a network, and no result
OF_A_CLICK = ("shut_off", "what_if", "causes")
_MARK = "Mainstay run, format "
_FORMAT = f"{_MARK}2: "
_FIRST_FORMAT = RUN_RECORD_OF_0_2  # it has the texts of the warnings in place of the messages
_made_here: set[str] = set()


@dataclass(frozen=True)
class Run:
    id: str
    analysis: str
    title: str  # of the analysis; "" for a network
    network: str
    time: str  # ISO, with the offset from UTC
    units: int = 0
    numbers: dict[str, Any] = field(default_factory=dict)
    caveats: dict[str, str] = field(default_factory=dict)
    summary: list[str] = field(default_factory=list)
    messages: list[StoredMessage] = field(default_factory=list)  # in the order of their ranks
    row_counts: dict[str, int] = field(default_factory=dict)  # of the result layers, by role
    report: str = ""
    plant: list[tuple[str, float, float]] = field(default_factory=list)  # kind, x and y
    plant_crs: str = ""
    repair_h: float | None = None  # where the figures rest on it

    @property
    def name(self) -> str:
        return f"{self.title} {self.time[11:19]}, {self.time[:10]}: {self.network}" if self.title else self.network

    @property
    def warnings(self) -> list[str]:
        """The texts of the rank "Check this", with the most important first."""
        return [message.text for message in self.messages if message.rank is Rank.CHECK]

    @property
    def is_fresh(self) -> bool:
        """Whether the run was made since QGIS was started."""
        return self.id in _made_here


class Part(NamedTuple):
    run: Run
    role: str  # the name of the sink, or of the network's layer
    fields: list[str]  # the run's results, in the order of their maps


def new_run(analysis: str, title: str, network: str) -> Run:
    run = Run(uuid.uuid4().hex, analysis, title, network, datetime.datetime.now().astimezone().isoformat())
    _made_here.add(run.id)
    return run


def record(metadata: QgsLayerMetadata, part: Part) -> None:
    others = [item for item in metadata.history() if not item.startswith(_MARK)]
    metadata.setHistory([*others, _FORMAT + json.dumps([asdict(part.run), part.role, part.fields])])


def part_of(layer: QgsMapLayer) -> Part | None:
    """Return what a layer remembers of its run. It is None if the record is missing, damaged or of a later format."""
    history = layer.metadata().history()
    return _read(next((item for item in history if item.startswith((_FORMAT, _FIRST_FORMAT))), ""))


@lru_cache(64)
def _read(text: str) -> Part | None:
    """Parse a record. The panel asks for the same ones often, and the messages can make them long."""
    try:
        run, role, fields = json.loads(text.partition(": ")[2])
        of_first_format = [StoredMessage(Rank.CHECK.name, warning) for warning in run.pop("warnings", ())]
        messages = [StoredMessage(**message) for message in run.pop("messages", ())]
        return Part(Run(**run, messages=messages or of_first_format), role, fields)
    except (ValueError, TypeError, AttributeError):
        return None


def parts_in(project: QgsProject) -> list[tuple[QgsVectorLayer, Part]]:
    """Return the layers in the layer tree that a run wrote, each with its record. The latest run comes first."""
    layers = [node.layer() for node in project.layerTreeRoot().findLayers()]
    found = [(layer, part) for layer in layers if isinstance(layer, QgsVectorLayer) and (part := part_of(layer))]
    return sorted(found, key=lambda pair: pair[1].run.time, reverse=True)


def stale_runs(project: QgsProject) -> list[str]:
    """Return the ids of the runs whose results were in the project when the network was edited."""
    return project.readListEntry("mainstay", "stale")[0]


def is_stale(layer: QgsMapLayer, project: QgsProject | None) -> bool:
    part = part_of(layer)
    return part is not None and project is not None and part.run.id in stale_runs(project)


def latest_results(project: QgsProject) -> dict[str, QgsVectorLayer]:
    """Return the latest result layers, under the keys "junctions", "pipes", "plan" and "jobs".

    The first two are from the latest run that has both. The others are the pipes and the jobs of the latest plan.
    """
    by_run: dict[str, dict[str, QgsVectorLayer]] = {}
    found: dict[str, QgsVectorLayer] = {}
    for layer, part in parts_in(project):
        if part.run.analysis == "renewal_plan" and part.role in ("pipes", "jobs"):
            found.setdefault("plan" if part.role == "pipes" else "jobs", layer)
        elif part.run.analysis not in (NETWORK_RUN, *OF_A_CLICK):
            by_run.setdefault(part.run.id, {})[part.role] = layer
    return {**next((layers for layers in by_run.values() if {"junctions", "pipes"} <= set(layers)), {}), **found}
