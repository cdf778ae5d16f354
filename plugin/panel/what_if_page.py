"""The What if page. The user clicks assets into an event, and sees who loses water and when."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import geopandas as gpd
import shapely
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsPointXY, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgisInterface, QgsMapToolEmitPoint
from qgis.PyQt.QtWidgets import QCheckBox

from ... import engine
from ...algorithms.shared.compat import tr
from ...algorithms.shared.crs import crs_text
from ...algorithms.shared.feature_names import own_field
from ...engine.settings import Settings, settle
from ..chosen import Chosen
from ..events import Event
from .asking_page import MISS_PIXELS, Task, at_click, in_network
from .effects_page import REACH_PIXELS, EffectsPage
from .event_editor import EventEditor
from .jobs import Job
from .marks import transformed
from .replay import Replay
from .session import Built, Session
from .side_by_side import SideBySide
from .widgets import Table, button, column, row

if TYPE_CHECKING:
    from ...engine.results import Result

_OF_STATIONS = ["pumps", "gen_m3", "gen_cust", "only_m3"]


def _in_network(shapes: list[str], crs: QgsCoordinateReferenceSystem, built: Built, **fields: Any) -> gpd.GeoDataFrame:
    """Return shapes that are given as WKT as a frame in the network's CRS."""
    moved = (transformed(QgsGeometry.fromWkt(shape), crs, built.crs) for shape in shapes)
    geometry = [None if own.isEmpty() else shapely.from_wkb(bytes(own.asWkb())) for own in moved]
    return gpd.GeoDataFrame(fields, geometry=gpd.GeoSeries(geometry, crs=built.network.crs))


def _what_if(
    event: Event, area_crs: QgsCoordinateReferenceSystem, built: Built, settings: Settings
) -> Callable[..., Result]:
    """Return the engine's function for an event, which then needs only its progress.

    Make `area_crs` on the main thread. QGIS 3.40 empties a CRS when the thread that made it ends, but keeps it in its
    cache. Later transformations with it then change no coordinates, and give no error.
    """
    area = _in_network(event.area, area_crs, built) if event.area else None
    own = settle(settings, {name.lower(): value for name, value in event.parameters().items()})
    return partial(engine.what_if, built.network, own, area=area)


def _flat(geometry: QgsGeometry) -> str:
    """Return a geometry as WKT, with straight segments and two dimensions."""
    if geometry.isEmpty():
        return ""
    shape = geometry.constGet().segmentize()
    shape.dropZValue()
    shape.dropMValue()
    return shape.asWkt()


class WhatIfPage(EffectsPage):
    algorithm = "what_if"
    file_name = "what-if"

    def __init__(self, iface: QgisInterface, tool: QgsMapToolEmitPoint, chosen: Chosen, session: Session) -> None:
        hint = tr(
            "Click pipes, pumps, valves, tanks or sources on the map to take them out. Click one again to put it back. "
            "You can also add a selection, such as a flood zone, or cut the power."
        )
        super().__init__(tool, chosen, session, hint)
        self._iface = iface
        self._picking: list[Job] = []
        self._comparing: Job | None = None
        self._other: tuple[str, Result] | None = None
        self._area_layer: QgsVectorLayer | None = None
        self.editor = EventEditor(chosen)
        self.editor.changed.connect(self._event_changed)
        self.editor.renamed.connect(self._show_both)
        self.starts_fire = QCheckBox(tr("A click starts a fire"), toolTip=tr("Put a fire at the nearest junction."))
        about = tr("Add the selected features of the active layer. Polygons become the area of the event.")
        self.add_selection = button(tr("Add the selection"), self._add_selection, about)
        self.both = SideBySide()
        self.both.others.activated.connect(self._compare)
        self.replay = Replay()
        self.replay.moved.connect(self._mark_the_moment)
        self.stations = Table()
        self.stations.picked.connect(partial(self.zoom_to_rows, self.stations))
        self.lists.addTab(self.stations, tr("Generators"))
        self.answer.layout().insertWidget(0, self.both)
        self.lay_out(column(self.editor, row(self.starts_fire, self.add_selection), self.top_row, self.replay))

    def reset(self) -> None:
        """Show the project's events, without an answer. They stay when another network is chosen."""
        super().reset()
        self.editor.load()
        self.stuck = dict(self.editor.current.stuck)
        if not self.editor.current.is_empty:
            self.notice.say(tr("This project has saved events. Click Update to show this one."), with_action=True)

    def enable_buttons(self) -> None:
        super().enable_buttons()
        self.replay.setEnabled(not self.is_stale)
        if self.result is None:
            self.replay.take(None)

    def _event_changed(self) -> None:
        self.stuck = dict(self.editor.current.stuck)
        self.clear_answer()
        self.ask()

    def ask(self) -> None:
        self.editor.keep(stuck=dict(self.stuck))
        event = self.editor.current
        if event.is_empty:
            return
        area_crs = QgsCoordinateReferenceSystem(event.area_crs)

        def follow(built: Built, settings: Settings, job: Job) -> None:
            ask = _what_if(event, area_crs, built, settings)
            if not self.first_answer(ask, built, job):
                return
            job.answer((ask(progress=job.progress.part(0, 0.2), stations=False), built.crs))
            if event.settings.get("POWER_CUT"):
                job.tell(tr("Trying a generator at each pumping station…"))
                job.answer((ask(progress=job.progress.part(0.2, 1)), built.crs))

        self.start(follow)
        self.both.offer(self.editor.events, self.editor.place)
        self._compare()

    def _compare(self) -> None:
        if self._comparing is not None:
            self._comparing.cancel()
        self._other = None
        self._show_both()
        place = self.both.others.currentData()
        self.both.notice.say("" if place is None else tr("Working…"))
        if place is None:
            return
        other = self.editor.events[place]
        area_crs = QgsCoordinateReferenceSystem(other.area_crs)
        self._comparing = job = Job()
        job.answered.connect(partial(self._compared, other.name))
        job.ended.connect(self.both.notice.say)

        def follow(built: Built, settings: Settings) -> None:
            job.answer(_what_if(other, area_crs, built, settings)(progress=job.progress.quiet(), stations=False))

        self.session.start(job, self.algorithm, follow)

    def _compared(self, name: str, result: Result) -> None:
        self._other = name, result
        self._show_both()

    def _show_both(self) -> None:
        results = [(self.editor.current.name, self.result), self._other] if self.result and self._other else []
        self.both.fill(results, self.chosen.units)

    def draw(self, result: Result) -> None:
        self.replay.take(result)
        super().draw(result)
        stations = result.tables["stations"]
        self.lists.setTabVisible(self.lists.indexOf(self.stations), len(stations) > 0)
        if len(stations):
            self.listed[self.stations] = stations
            self.stations.fill(stations[_OF_STATIONS], self.chosen.units)
            self.lists.setCurrentWidget(self.stations)
        self._show_both()

    def _mark_the_moment(self) -> None:
        if self.result is None or self.is_stale:
            return
        self.marks.clear()
        is_over = (self.replay.hour or 0) >= self.result.settings.duration_h
        self.mark(self.result, self.replay.affected(self.result), is_over)
        self.marks.pale_the_map()

    def _pick(self, part: str, task: Task) -> None:
        """Run a task that answers with names, and add those to the event's list `part`."""
        job = Job()
        self._picking.append(job)
        job.answered.connect(partial(self.editor.toggle, part))
        job.ended.connect(partial(self._picked, job))
        self.session.start(job, self.algorithm, lambda built, settings: task(built, settings, job))

    def _picked(self, job: Job, failure: str) -> None:
        self._picking.remove(job)
        self.running.notice.say(failure)

    def click_elsewhere(self, point: QgsPointXY) -> None:
        click = QgsPointXY(point), self.canvas.mapSettings().destinationCrs()
        pixel = self.canvas.mapUnitsPerPixel()

        def junction(built: Built, settings: Settings, xy: tuple[float, float], job: Job) -> None:
            from ...engine.network.ground import nearest_junctions

            (name,), _ = nearest_junctions(built.network, [shapely.Point(xy).wkb])
            job.answer([f"junction {name}"])

        def asset(built: Built, settings: Settings, xy: tuple[float, float], job: Job) -> None:
            from ...engine.measures.events.assets import Assets

            assets = Assets(built.network)
            _, reach = in_network(click, REACH_PIXELS * pixel, built)
            job.answer([assets.table["name"][assets.clicked(xy, reach)]])

        part, work = ("fire_at", junction) if self.starts_fire.isChecked() else ("out", asset)
        self._pick(part, at_click(click, MISS_PIXELS * pixel, work))

    def _add_selection(self) -> None:
        layer = self._iface.activeLayer()
        features = layer.selectedFeatures() if isinstance(layer, QgsVectorLayer) else []
        self.running.notice.say("" if features else tr("Select some features in the active layer first."))
        if not features:
            return
        crs = layer.crs()
        is_network = layer in self.chosen.layers().values()
        if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry and not is_network:
            event = self.editor.current
            area_crs = QgsCoordinateReferenceSystem(event.area_crs) if event.area else crs
            polygons = [_flat(transformed(feature.geometry(), crs, area_crs)) for feature in features]
            self.editor.change(
                area=list(dict.fromkeys([*event.area, *filter(None, polygons)])), area_crs=crs_text(area_crs) or ""
            )
            return
        field, name = own_field(layer, "id"), layer.name()
        ids = [str(feature[field]) if field else "" for feature in features]
        shapes = [_flat(feature.geometry()) for feature in features]

        def assets_of(built: Built, settings: Settings, job: Job) -> None:
            from ...engine.measures.events.assets import Assets

            selected = _in_network(shapes, crs, built, id=ids)
            selected.attrs["name"] = name
            assets = Assets(built.network)
            job.answer(assets.table["name"][assets.of_features(selected)].tolist())

        self._pick("out", assets_of)

    def add_layers(self) -> None:
        event = self.editor.current
        self._area_layer = area = QgsVectorLayer("MultiPolygon", "area", "memory")  # it must outlive the run
        area.setCrs(QgsCoordinateReferenceSystem(event.area_crs))
        for shape in event.area:
            feature = QgsFeature()
            feature.setGeometry(QgsGeometry.collectGeometry([QgsGeometry.fromWkt(shape)]))
            area.dataProvider().addFeature(feature)
        question = {**event.parameters(), "HYDRANTS": None, **({"AREA": area} if event.area else {})}
        self.running.start("what_if", {**question, **self.sinks("stations", "replay")})

    def close_down(self) -> None:
        self.replay.stop()
        for job in filter(None, [*self._picking, self._comparing]):
            job.cancel()
        super().close_down()
