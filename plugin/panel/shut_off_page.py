"""The Shut-off page. For a clicked pipe, it shows the valves to close, who loses water, and the tanks' levels."""

from __future__ import annotations

import contextlib
import json
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY, QgsReferencedPointXY
from qgis.gui import QgsMapToolEmitPoint

from ... import engine
from ...algorithms.shared.compat import tr
from ...engine.catalogue.settings.values import joined
from ...engine.settings import Settings
from ..chosen import Chosen
from .asking_page import Work
from .effects_page import EffectsPage
from .jobs import Job
from .session import Built, Session

if TYPE_CHECKING:
    pass


class ShutOffPage(EffectsPage):
    algorithm = "shut_off"
    file_name = "shut-off"

    def __init__(self, tool: QgsMapToolEmitPoint, chosen: Chosen, session: Session) -> None:
        hint = tr(
            "Click a pipe on the map to see which valves to close and who loses water. If one of those valves is "
            "stuck, click it to see the larger shut-off."
        )
        super().__init__(tool, chosen, session, hint)
        self.lay_out(self.top_row)

    def work(self) -> Work:
        self._remember()
        stuck = joined(self.stuck)

        def shut(built: Built, settings: Settings, point: tuple[float, float], job: Job) -> None:
            ask = partial(engine.shut_off, built.network, replace(settings, failed_valves=stuck), point=point)
            if self.first_answer(ask, built, job):
                job.answer((ask(progress=job.progress), built.crs))

        return shut

    def _remember(self) -> None:
        if self.asked is not None:
            point, crs = self.asked
            question = {"format": 1, "point": [point.x(), point.y()], "crs": crs.toWkt(), "stuck": self.stuck}
            self.chosen.project.writeEntry("mainstay", "shut_off", json.dumps(question))

    def forget(self) -> None:
        self.chosen.project.removeEntry("mainstay", "shut_off")
        super().forget()

    def reset(self) -> None:
        self.stuck = {}
        super().reset()
        with contextlib.suppress(ValueError, TypeError, KeyError):
            question = json.loads(self.chosen.project.readEntry("mainstay", "shut_off")[0])
            if question["format"] == 1:
                self.asked = QgsPointXY(*question["point"]), QgsCoordinateReferenceSystem(question["crs"])
                self.stuck = dict(question["stuck"])
                self.notice.say(tr("This project has a saved shut-off. Click Update to show it."), with_action=True)
        self.enable_buttons()

    def add_layers(self) -> None:
        if self.asked is None:
            return
        point, crs = self.asked
        question = {
            "POINT": QgsReferencedPointXY(point, crs) if crs.isValid() else point,
            "FAILED_VALVES": joined(self.stuck),
        }
        self.running.start("shut_off", {**question, **self.sinks()})
