"""The base of the pages that show a shut-off: the valves to close, who loses water, and the tanks' levels."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import shapely
from qgis.core import QgsGeometry, QgsPointXY
from qgis.gui import QgsMapToolEmitPoint
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QPixmap
from qgis.PyQt.QtWidgets import QFileDialog, QLabel, QMenu, QPushButton, QTabWidget

from ... import engine
from ...algorithms.shared.compat import tr
from ...algorithms.shared.maps.base_map import base_map_pictures
from ...engine.catalogue.analyses import ANALYSES
from ...engine.catalogue.scales import (
    AREA_COLOUR,
    AREA_WORDS,
    CLOSE_COLOUR,
    CLOSE_WORDS,
    CLOSED_COLOUR,
    CLOSED_WORDS,
    FIRE_COLOUR,
    FIRE_WORDS,
    OPEN_COLOUR,
    OPEN_WORDS,
    OUT_WORDS,
    SHUT_STATES,
    SOURCE_WORDS,
    STUCK_COLOUR,
    UNSUPPLIED_COLOUR,
    UNSUPPLIED_WORDS,
)
from ...engine.report.shut_off.parts import event_parts
from ..chosen import Chosen
from .asking_page import AskingPage
from .jobs import Job
from .running import Running, into_new_file
from .session import Built, Session
from .widgets import MOST_ROWS, Table, button, colour_key, column, label, row

if TYPE_CHECKING:
    from ...engine.results import Result

REACH_PIXELS = 7  # of a click on a point
_OF_CUSTOMERS = ["id", "customers", "shut_state", "from_h"]


class EffectsPage(AskingPage):
    """A page whose answer is a result of `shut_off` or `what_if`. A subclass also provides `add_layers`."""

    file_name = ""

    def __init__(self, tool: QgsMapToolEmitPoint, chosen: Chosen, session: Session, hint: str) -> None:
        super().__init__(tool, chosen, session, hint)
        self.stuck: dict[str, tuple[float, float] | None] = {}  # by id: its place in the network's CRS
        self.listed: dict[Table, pd.DataFrame] = {}
        self._saving: Job | None = None
        self.running = Running(chosen)
        self.valves, self.pipes, self.customers = Table(), Table(), Table()
        self.chart = QLabel(minimumWidth=1)
        self._key = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._more = label()
        self.lists = QTabWidget()
        for table in (self.valves, self.pipes, self.customers):
            self.lists.addTab(table, "")
            table.picked.connect(partial(self.zoom_to_rows, table))
        self.valves.ticked.connect(self._ticked)
        self.answer.setLayout(column(self._key, self.lists, self._more, self.chart))
        self.answer.layout().setContentsMargins(0, 0, 0, 0)

        self.export = QPushButton(tr("Export"))
        self.export.setMenu(QMenu(self))
        self.export.menu().addAction(tr("Sheet for the crew (PDF)…"), partial(self._ask_where, "pdf", self.save_sheet))
        self.export.menu().addAction(tr("Lists (CSV)…"), partial(self._ask_where, "csv", self.save_lists))
        self.export.menu().addAction(tr("Add to the project as layers"), self.add_layers)
        self._free = button(
            tr("Free the stuck valves"), self.free_all, tr("Go back to the shut-off in which every valve closes.")
        )
        self._whole = button(tr("Zoom"), self.zoom_to_all, tr("Zoom to everything that the shut-off affects."))
        top = row(self.tool_button)
        top.addStretch()
        for part in (self._whole, self.export):
            top.addWidget(part)
        self.top_row = column(top, self._free, self.running)

    def add_layers(self) -> None:
        raise NotImplementedError

    def sinks(self, *tables: str) -> dict[str, Any]:
        """Return the parameters that write the answer's layers, and those of these tables that have rows."""
        filled = [name for name in ("to_open", *tables) if self.result and len(self.result.tables.get(name, ()))]
        names = ("valves", "pipes", "junctions", "customers", *filled)
        return into_new_file(self.chosen.project, ANALYSES[self.algorithm].heading, names)

    def first_answer(self, ask: Callable[..., Result], built: Built, job: Job) -> bool:
        """Answer from the graph alone, which is quick. Return whether a simulation can add to that."""
        at_once = ask(progress=engine.Progress(on_note=lambda note: None), hydraulics=False)
        job.answer((at_once, built.crs))
        if not at_once.tables["break"]["is_hydraulic"].item():
            return False
        job.tell(tr("Simulating the pressures and the tank levels…"))
        import_module(".report.shut_off.sheet", engine.__name__)  # matplotlib is slow to load
        return True

    def enable_buttons(self) -> None:
        is_current = self.result is not None and not self.is_stale
        self.export.setEnabled(is_current and self.job is None)
        self._whole.setEnabled(is_current)
        self._free.setVisible(bool(self.stuck))

    def _valves(self, result: Result) -> pd.DataFrame:
        """Return the valves to list, with the stuck ones first."""
        places = [place and shapely.Point(place) for place in self.stuck.values()]
        stuck = {"id": list(self.stuck), "stuck": True, "must_close": None, "pipe": "", "geometry": places}
        around = pd.DataFrame(result.tables["valves_around"]).assign(stuck=False).astype(object)
        return pd.concat([pd.DataFrame(stuck, dtype=object), around], ignore_index=True)

    def _draw_chart(self, result: Result) -> None:
        self.chart.setVisible("shortfall" in result.tables)
        if "shortfall" not in result.tables:
            return
        from ...engine.report.printing import png_of
        from ...engine.report.shut_off.pictures import timeline_chart

        width = max(self.parentWidget().width() - 40, 250)
        picture = QPixmap()
        picture.loadFromData(png_of(timeline_chart(result, width / 96, least_height=0), dpi=192))
        picture.setDevicePixelRatio(2)
        self.chart.setPixmap(picture)

    def draw(self, result: Result) -> None:
        units = self.chosen.units
        valves = self._valves(result)
        pieces = result.tables["pieces"][::-1]
        affected = result.tables["affected"]
        self.listed = {self.valves: valves, self.pipes: pieces, self.customers: affected}
        for table, listed in self.listed.items():
            self.lists.setTabVisible(self.lists.indexOf(table), len(listed) > 0 or table is self.customers)
        self.valves.fill(valves[["id", "stuck", "must_close", "pipe"]], units, tick="stuck")
        self.pipes.fill(pieces[["id", "shut_state", "length_m", "diam_mm"]], units)
        self.customers.fill(affected[_OF_CUSTOMERS], units)
        titles = (tr("Valves"), tr("Pipes"), tr("Customers") if "customers" in result.frames else tr("Junctions"))
        for place, title in enumerate(titles):
            self.lists.setTabText(place, title)
        self._more.setText(
            tr("Each list shows only its first {:,} rows. Use Export to get them all.").format(MOST_ROWS)
        )
        self._more.setVisible(max(len(pieces), len(affected)) > MOST_ROWS)
        self._draw_chart(result)
        self.mark(result, affected)

    def mark(self, result: Result, affected: pd.DataFrame, is_over: bool = False) -> None:
        """Mark these customers on the map. Unless the shut-off `is_over`, also mark its pipes and valves."""
        marks = self.marks
        valves, pieces = self.listed[self.valves], self.listed[self.pipes]
        closed, sources, to_open = (result.tables[name] for name in ("closed_already", "sources_inside", "to_open"))
        out, fires = event_parts(result)
        area = result.tables.get("area", fires[:0])
        present = {*result.tables["affected"]["shut_state"], *affected["shut_state"], *pieces["shut_state"]}
        states = [("■", colour, tr(words)) for state, (words, colour) in SHUT_STATES.items() if state in present]
        to_close = valves[valves["must_close"] == 1]
        left_open = valves[valves["must_close"] == 0]
        kinds = (
            (to_close, CLOSE_COLOUR, CLOSE_WORDS),
            (closed, CLOSED_COLOUR, CLOSED_WORDS),
            (to_open, OPEN_COLOUR, OPEN_WORDS),
            (left_open, UNSUPPLIED_COLOUR, UNSUPPLIED_WORDS),
        )
        of_valves = [("◆", colour, tr(words)) for own, colour, words in kinds if len(own)]
        others = (
            (sources, "●", CLOSE_COLOUR, tr(SOURCE_WORDS)),
            (pieces[pieces["is_broken"]], "▬", "black", tr("the break")),
            (area, "▬", AREA_COLOUR, tr(AREA_WORDS)),
            (out, "✕", "black", tr(OUT_WORDS)),
            (fires, "●", FIRE_COLOUR, tr(FIRE_WORDS)),
        )
        of_others = [(sign, colour, words) for own, sign, colour, words in others if len(own)]
        self._key.setText(colour_key([*of_valves, *of_others, *states]))
        for state, (_, colour) in reversed(SHUT_STATES.items()):
            marks.add(affected["geometry"][affected["shut_state"] == state], colour, 6, "box")
            marks.add(pieces["geometry"][(pieces["shut_state"] == state) & (not is_over)], colour, 4)
        if is_over:
            return
        marks.add(area["geometry"], AREA_COLOUR, 2)
        marks.add(pieces["geometry"][pieces["is_broken"]], "black", 6)
        marks.add(left_open["geometry"], UNSUPPLIED_COLOUR, 7, "diamond")
        for chosen, colour, icon in (
            (valves[valves["stuck"].astype(bool)], STUCK_COLOUR, "cross"),
            (closed, CLOSED_COLOUR, "diamond"),
            (sources, CLOSE_COLOUR, "circle"),
            (to_open, OPEN_COLOUR, "diamond"),
            (to_close, CLOSE_COLOUR, "diamond"),
            (out, "black", "cross"),
            (fires, FIRE_COLOUR, "circle"),
        ):
            marks.add(chosen["geometry"], colour, 14, icon)
            marks.add_labels(list(chosen["id"]), list(chosen["geometry"]), colour)

    def zoom_to_rows(self, table: Table, rows: list[int]) -> None:
        self.marks.zoom_to(self.listed[table]["geometry"].iloc[rows])

    def zoom_to_all(self) -> None:
        others = [] if self.result is None else [self.result.tables["to_open"], *event_parts(self.result)]
        self.marks.zoom_to(*(frame["geometry"] for frame in (*self.listed.values(), *others)))

    def _valve_at(self, point: QgsPointXY) -> int | None:
        """Return the row of the valve under the pointer, if it is one that must be closed or is stuck."""
        if self.result is None or self.is_stale:
            return None
        valves = self.listed[self.valves]
        marked = valves[(valves["must_close"] != 0) & valves["geometry"].notna()]
        clicked = QgsGeometry.fromPointXY(point)
        gaps = marked["geometry"].map(lambda place: self.marks.on_map([place]).distance(clicked)).astype(float)
        near = gaps[gaps.between(0, REACH_PIXELS * self.canvas.mapUnitsPerPixel())]
        return None if near.empty else int(near.idxmin())

    def click(self, point: QgsPointXY) -> None:
        place = self._valve_at(point)
        if place is None:
            self.click_elsewhere(point)
        else:
            self._ticked(place, not self.listed[self.valves]["stuck"][place])

    def click_elsewhere(self, point: QgsPointXY) -> None:
        super().click(point)

    def _ticked(self, place: int, is_stuck: bool) -> None:
        name, point = self.listed[self.valves].loc[place, ["id", "geometry"]]
        if is_stuck:
            self.stuck[name] = None if point is None else (point.x, point.y)
        else:
            self.stuck.pop(name, None)
        self.ask()

    def free_all(self) -> None:
        self.stuck = {}
        self.ask()

    def _ask_where(self, suffix: str, save: Callable[[Path], None]) -> None:
        dialog = QFileDialog(self, filter=f"{suffix.upper()} (*.{suffix})", defaultSuffix=suffix)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDirectory(self.chosen.project.homePath() or str(Path.home()))
        dialog.selectFile(f"{self.file_name}.{suffix}")
        if dialog.exec():
            save(Path(dialog.selectedFiles()[0]))

    def _save(self, path: Path, write: Callable[[Result], None]) -> None:
        if self.result is None:
            return
        self._saving = Job()
        self._saving.ended.connect(lambda failure: self.running.notice.say(failure or tr("Saved {}").format(path)))
        self._saving.start(partial(write, self.result))

    def save_sheet(self, path: Path) -> None:
        from ...engine.report.shut_off.sheet import sheet_views, write_sheet

        views = [] if self.result is None else sheet_views(self.result)
        base_maps = base_map_pictures(self.chosen.project, self.marks.crs, views)
        self._save(path, partial(write_sheet, path=path, base_maps=base_maps))

    def save_lists(self, path: Path) -> None:
        from ...engine.report.lists import shut_off_lists

        self._save(path, lambda result: engine.write_csv(shut_off_lists(result), path))

    def close_down(self) -> None:
        self.running.stop()
        if self._saving is not None:
            self._saving.cancel()
        super().close_down()
