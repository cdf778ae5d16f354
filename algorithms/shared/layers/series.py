"""Remember the tables that earlier steps of a model, or earlier rows of a batch, have written.

All the steps or rows share one feedback object, so the list is stored on it.
"""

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
    """Return the tables that earlier steps of this model, or earlier rows of this batch, have written.

    A script that uses one feedback object for several runs does not count. In a script, writing a table again replaces
    it.
    """
    in_model = context.expressionContext().hasVariable("model_name")
    in_batch = "Batch" in feedback.metaObject().className()
    noted = _noted(feedback) if in_model or in_batch else []
    return [Place(Path(file) if file else None, table, database) for file, table, database in noted]


def note(feedback: QgsProcessingFeedback, places: Sequence[Place]) -> None:
    new = [[str(place.file or ""), place.table, place.database] for place in places]
    noted = _noted(feedback)
    feedback.setProperty(_PROPERTY, json.dumps(noted + [place for place in new if place not in noted]))
