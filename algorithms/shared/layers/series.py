"""The tables that the earlier steps of a model, or rows of a batch, wrote. All of those share one feedback."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ..storage.places import Place

_PROPERTY = "mainstay/written"


def _noted(feedback: QgsProcessingFeedback) -> list[list[str]]:
    return json.loads(feedback.property(_PROPERTY) or "[]")


def earlier(context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> list[Place]:
    """A script that keeps one feedback for its runs is no series: there, writing again means replacing."""
    in_model = context.expressionContext().hasVariable("model_name")
    in_batch = "Batch" in feedback.metaObject().className()
    noted = _noted(feedback) if in_model or in_batch else []
    return [Place(Path(file) if file else None, table, database) for file, table, database in noted]


def note(feedback: QgsProcessingFeedback, places: Sequence[Place]) -> None:
    new = [[str(place.file or ""), place.table, place.database] for place in places]
    noted = _noted(feedback)
    feedback.setProperty(_PROPERTY, json.dumps(noted + [place for place in new if place not in noted]))
