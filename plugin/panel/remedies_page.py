"""The Remedies page. It finds the best set of works, and shows what a work that the user draws would save."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import geopandas as gpd
import shapely
from qgis.core import QgsPointXY
from qgis.gui import QgisInterface, QgsDoubleSpinBox, QgsMapToolEmitPoint
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout

from ... import engine
from ...algorithms.shared.compat import tr
from ...algorithms.shared.dialogs.catalogue import BARRIERS_HELP
from ...engine.catalogue.display import shown
from ...engine.catalogue.messages.planning.remedies import PROPOSAL_NOT_TRIED
from ...engine.catalogue.presets import COSTS
from ...engine.catalogue.scales import REMEDY_LOOKS
from ...engine.catalogue.settings.planning import LINK, STORAGE, VALVE
from ...engine.errors import InputError
from ...engine.settings import Settings, settle
from ..chosen import Chosen
from ..dialogs import open_dialog
from .asking_page import AskingPage, Click, in_network
from .jobs import Job, explain, failing_to
from .layer_list import LayerList
from .proposals import keep
from .running import Running, into_new_file
from .session import Built, Session
from .setting_boxes import SettingBox
from .widgets import button, column, label, row

if TYPE_CHECKING:
    from ...engine.results import Result

_ONE_SUM = "ONE_SUM"  # the project's entry for this page's budget. BUDGET is that of a year, on the page Plan


class _OneSum:
    """The holder of this page's budget."""

    def __init__(self, chosen: Chosen) -> None:
        self._chosen = chosen

    @property
    def units(self) -> int:
        return self._chosen.units

    @property
    def settings(self) -> Mapping[str, Any]:
        return {"BUDGET": self._chosen.settings[_ONE_SUM]} if _ONE_SUM in self._chosen.settings else {}

    def keep_settings(self, settings: dict[str, Any]) -> None:
        others = {name: value for name, value in self._chosen.settings.items() if name != _ONE_SUM}
        self._chosen.keep_settings({**others, _ONE_SUM: settings["BUDGET"]} if settings else others)


def _try(kind: str, clicks: list[Click], volume: float, built: Built, settings: Settings, job: Job) -> None:
    """Answer with what one drawn work saves. Without a budget nothing is chosen, so no set has to be confirmed."""
    places = [in_network(click, 0, built)[0] for click in clicks]
    shape = shapely.LineString(places) if kind == LINK else shapely.Point(places[0])
    fields = {"id": ["drawn"], "remedy": [kind], "volume_m3": [volume or None]}
    drawn = gpd.GeoDataFrame(fields, geometry=[shape], crs=built.network.crs)
    drawn.attrs["name"] = "map"
    alone = settle(settings, {"remedies": "", "budget": 0, "target_minutes": None})
    result = engine.reinforce(built.network, alone, job.progress, drawn, breaks=built.breaks)
    for note in result.notes:
        if note.name == PROPOSAL_NOT_TRIED.name:
            raise InputError(note.text.removeprefix(PROPOSAL_NOT_TRIED(layer="map", id="drawn", reason="").text))
    job.answer((result, built.crs))


class RemediesPage(AskingPage):
    algorithm = "reinforce"
    also_reads = ("BREAKS", *(name.upper() for name in COSTS if name != "budget"))

    def __init__(
        self,
        iface: QgisInterface,
        tool: QgsMapToolEmitPoint,
        chosen: Chosen,
        session: Session,
        edit_costs: Callable[[], object],
    ) -> None:
        hint = tr("Click the two ends of a link main on the map. For a valve or a tank, click once.")
        super().__init__(tool, chosen, session, hint)
        self._clicks: list[Click] = []  # of the work that is being drawn, or that was drawn last
        self.budget = SettingBox("budget", _OneSum(chosen))
        self.budget.widget.setToolTip(tr("The money for all the works together."))
        self.target = SettingBox("target_minutes", chosen)
        self.barriers = LayerList("BARRIERS", chosen, tr(BARRIERS_HELP), rows=3)
        form = QFormLayout(verticalSpacing=3, rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapLongRows)
        form.addRow(tr("Budget"), self.budget.widget)
        form.addRow(tr("Or a target"), self.target.widget)
        form.addRow(tr("Barriers"), self.barriers)
        self.running = Running(chosen)
        self.find = button(tr("Find remedies"), self._find, tr("Propose works of all kinds, and choose the best set."))
        self.find.setStyleSheet("font-weight:bold")
        costs = button(tr("Edit costs…"), edit_costs, tr("See and change the prices and the lives of the works."))
        self._options = button(tr("All options…"), lambda: open_dialog(iface, "mainstay:reinforce", self._aim()))

        self.kind = QComboBox()
        for kind, words in ((LINK, tr("Link main")), (VALVE, tr("Valve")), (STORAGE, tr("Tank"))):
            self.kind.addItem(words, kind)
        self.kind.currentIndexChanged.connect(self.reset)
        self.volume = QgsDoubleSpinBox(decimals=0, maximum=1e9, keyboardTracking=False)
        self.volume.setSpecialValueText(tr("usual size"))
        self.volume.setToolTip(tr("The volume of the tank. Click a tank that you have to add this volume to it."))
        self.volume.valueChanged.connect(self.ask)
        about = tr("Add this work to the layer Proposals. “Find remedies” then tries it beside its own.")
        self.keep = button(tr("Keep as a proposal"), self._keep, about)
        self.answer.setLayout(column(row(self.keep)))
        self.answer.layout().setContentsMargins(0, 0, 0, 0)
        self.answer.layout().addStretch()
        drawing = column(label(tr("Try a work of your own"), bold=True), row(self.tool_button, self.kind, self.volume))
        self.lay_out(column(form, row(self.find, costs, self._options), self.running, drawing))
        chosen.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        for box in (self.budget, self.target):
            box.refresh()
        self.budget.widget.setEnabled("TARGET_MINUTES" not in self.chosen.settings)
        self.volume.setSuffix(f" {shown('m³', self.chosen.units).unit}")
        for action in (self.find, self._options):
            action.setEnabled(self.chosen.choice.has_network(self.chosen.project))

    def _aim(self) -> dict[str, Any]:
        return {"BUDGET": None if "TARGET_MINUTES" in self.chosen.settings else self.budget.widget.value()}

    def _find(self) -> None:
        outputs = into_new_file(self.chosen.project, "Remedies", ("remedies",))
        report = Path(outputs["REPORT"])
        network = report.with_name(f"{report.stem} network.gpkg")
        files = {"OUTPUT": str(network), "OUTPUT_INP": str(network.with_suffix(".inp"))}
        self.reset()
        self.running.start("reinforce", {**self._aim(), **outputs, **files})

    def reset(self) -> None:
        self._clicks = []
        self.volume.setVisible(self.kind.currentData() == STORAGE)
        super().reset()

    @property
    def _is_whole(self) -> bool:
        return len(self._clicks) == (2 if self.kind.currentData() == LINK else 1)

    def click(self, point: QgsPointXY) -> None:
        if self._is_whole:
            self.reset()
        crs = self.canvas.mapSettings().destinationCrs()
        self._clicks.append((QgsPointXY(point), crs))
        self.marks.crs = crs
        self.marks.add([shapely.Point(point.x(), point.y())], "black", 12, "cross")
        self.sentences.setText("" if self._is_whole else tr("Now click the other end."))
        self.ask()

    def ask(self) -> None:
        if self._is_whole:
            kind, clicks = self.kind.currentData(), list(self._clicks)
            volume = self.volume.value() / shown("m³", self.chosen.units).factor if kind == STORAGE else 0
            self.start(lambda built, settings, job: _try(kind, clicks, volume, built, settings, job))

    def draw(self, result: Result) -> None:
        work = result.tables["remedies"]
        colour = REMEDY_LOOKS[work["remedy"].iloc[0]].colour
        self.marks.add(work.geometry, colour, 5)
        self.marks.add(shapely.points(shapely.get_coordinates(work.geometry.to_numpy())[[0, -1]]), colour, 12)

    def _keep(self) -> None:
        if self.result is None:
            return
        with failing_to(lambda error: self.notice.say(explain(error, {}))):
            layer = keep(self.chosen, self.result.tables["remedies"], self.marks.crs)
            self.reset()
            self.notice.say(tr("It is kept in the layer '{}', where you can also edit it.").format(layer.name()))
