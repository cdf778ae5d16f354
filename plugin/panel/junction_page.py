"""The Junction page. For a clicked junction, it shows the minutes without water and the pipes that cause them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd
from qgis.gui import QgsMapToolEmitPoint

from ...algorithms.shared.compat import tr
from ...engine.catalogue.rounding import percent
from ...engine.catalogue.scales import classes
from ...engine.settings import Settings
from ..chosen import Chosen
from .asking_page import AskingPage, Work
from .jobs import Job
from .session import Built, Session
from .widgets import Table, column, row

if TYPE_CHECKING:
    from ...engine.questions import Tracer
    from ...engine.results import Result

_LABELLED = 5


class JunctionPage(AskingPage):
    algorithm = "causes"

    def __init__(self, tool: QgsMapToolEmitPoint, chosen: Chosen, session: Session) -> None:
        hint = tr("Click a junction on the map to see its minutes without water a year, and which pipes cause them.")
        super().__init__(tool, chosen, session, hint)
        self._traced: tuple[Built, Settings, Tracer] | None = None
        self._pipes = pd.DataFrame()
        self.table = Table()
        self.table.picked.connect(self._zoom)
        self.answer.setLayout(column(self.table))
        self.answer.layout().setContentsMargins(0, 0, 0, 0)
        top = row(self.tool_button)
        top.addStretch()
        self.lay_out(top)

    def work(self) -> Work:
        def trace(built: Built, settings: Settings, point: tuple[float, float], job: Job) -> None:
            from ...engine.questions import Tracer

            traced = self._traced
            if traced is None or traced[0] is not built or traced[1] != settings:
                traced = self._traced = built, settings, Tracer(built.network, settings, job.progress, built.breaks)
            job.answer((traced[2].causes(point), built.crs))

        return trace

    def draw(self, result: Result) -> None:
        from ...engine.network.geometry import crs_of, middles, shapes

        frame = result.frames["pipes"]
        columns = {"id": result.ids["pipes"], **result.values["pipes"], "geometry": shapes(frame, crs_of(frame))}
        pipes = pd.DataFrame(columns).dropna(subset=["cause_min"]).sort_values("cause_min", ascending=False)
        self._pipes = pipes
        self.table.fill(pipes[["id", "cause_part", "cause_min", "cause_n"]], self.chosen.units)
        self.table.setVisible(not pipes.empty)
        for kind in reversed(classes("cause_part", pipes["cause_part"].tolist())):
            own = pipes["geometry"][pipes["cause_part"].map(kind.holds).astype(bool)]
            self.marks.add(own, kind.colour, round(3 + 4 * kind.weight))
        self.marks.add(result.tables["junction"].geometry, "black", 16, "cross")
        worst = pipes.head(_LABELLED)
        texts = [f"{name}: {percent(part)}" for name, part in zip(worst["id"], worst["cause_part"])]
        self.marks.add_labels(texts, list(middles(worst["geometry"].to_numpy())), "#1c2430")

    def _zoom(self, rows: list[int]) -> None:
        self.marks.zoom_to(self._pipes["geometry"].iloc[rows])
