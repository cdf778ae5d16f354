"""Run a model through time, with outages that start and end on the way."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import byref, c_long, c_void_p
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers
from ..network.epanet.toolkit import Link, Node, Option, Time
from ..network.model import PIPE, TANK
from ..network.units import DAY, LITRE
from .model import Model
from .solver import Solver

NO_LINKS: Indices = np.zeros(0, int)
_LONG_STEP = 1800
_MOST_STEPS = 20_000  # in one day: beyond this, controls are switching each other without end


class Outage(NamedTuple):
    links: Indices = NO_LINKS  # a list of own links
    start: int = 0  # seconds; both on the model's grid
    end: int = 0


class Steps(NamedTuple):
    """What happened in each of a day's uneven steps."""

    start: Integers  # over the steps: seconds into the day
    seconds: Integers  # over the steps
    delivery: Floats  # (steps, drawing nodes)
    quality: Floats  # (steps, drawing nodes); of no width where quality is not followed


class DaySolver(Solver):
    def __init__(self, model: Model, quality_tolerance: float = 0.0) -> None:
        super().__init__(model)
        nodes = model.network.nodes
        links = model.network.links
        self.with_quality = model.network.operations.option("quality") != "NONE"
        if self.with_quality:
            self.project.call("setoption", Option.TOLERANCE, float(quality_tolerance))
            self.project.call("openQ")
        self._quality_step = self._own_quality_step = self.project.get("gettimeparam", "l", Time.QUALSTEP)
        tank = nodes.kind == TANK
        self._first_tank = len(nodes) - int(tank.sum())
        self._floors = (nodes.elevation + nodes.min_level)[tank].tolist()
        device = (links.kind != PIPE) | (links.status == "cv")
        at_tank = tank[links.start] | tank[links.end]
        self._switching = np.flatnonzero(device | at_tank | links.named(model.network.operations.controlled()))
        self._cut_offs: dict[bytes, Indices] = {}  # the drawing nodes, by the links that are closed
        self._buffers: list[Floats] = []
        self._pointers: list[tuple[c_void_p, ...]] = []
        self._grow(DAY // model.step + 16)
        self.time = 0

    def close(self) -> None:
        if self.with_quality:
            self.project.call("closeQ")
        super().close()

    def _grow(self, steps: int) -> None:
        """Heads, link statuses and qualities are read straight into rows of these."""
        old = self._buffers
        nodes = self.project.node_count
        self._buffers = [
            np.zeros((steps, width)) for width in (nodes, self.project.link_count, nodes * self.with_quality)
        ]
        for new, kept in zip(self._buffers, old):
            new[: len(kept)] = kept
        self._pointers = [
            tuple(c_void_p(buffer.ctypes.data + row * buffer.strides[0]) for buffer in self._buffers)
            for row in range(steps)
        ]

    def begin(self) -> None:
        self.take_out(NO_LINKS)
        self.restart()
        if self.with_quality:
            self.project.call("initQ", 0)
        self.time = 0

    def wind_back(self) -> None:
        """Set the clock to 0, and keep the levels and the water: patterns and timed controls then repeat."""
        for clock in (Time.HTIME, Time.QTIME):
            self.project.call("settimeparam", clock, c_long(0))
        self.time = 0

    def hurry(self, on: bool) -> None:
        """Move the water in long steps, or again in the model's own.

        A pipe that stands still gains a parcel at each step.
        """
        self._quality_step = max(self._own_quality_step, _LONG_STEP * on)
        self._set_step(self.model.step)

    def _about_to_empty(self, tank: int) -> bool:
        volume, floor, inflow = (
            self.project.get("getnodevalue", "d", tank + 1, code)
            for code in (Node.TANKVOLUME, Node.MINVOLUME, Node.DEMAND)
        )
        return bool(volume - floor < -inflow * LITRE)

    def _set_step(self, seconds: int) -> None:
        self.project.call("settimeparam", Time.HYDSTEP, c_long(seconds))
        self.project.call("settimeparam", Time.QUALSTEP, c_long(self._quality_step))

    def _read_slowly(self, row: int, watched: Indices) -> None:
        """EPANET 2.2 gives one value a call, so only what is needed is read."""
        self._buffers[0][row] = self.last_heads
        wanted = [
            ("link", Link.STATUS, self.link_at[watched]),
            ("node", Node.QUALITY, self.node_at[self.model.drawing]),
        ]
        for buffer, (of, code, where) in zip(self._buffers[1 : 2 + self.with_quality], wanted):
            buffer[row, where] = self.project.values(of, code, where + 1)

    def day(self, rows: Floats, outage: Outage, check: Callable[[], None], length: int = DAY) -> Steps | None:
        """The next `length` seconds, with demand `rows` spread evenly over a day; None if a step cannot be solved.

        This is the hot loop of every simulation. It calls the toolkit directly, and stays in one piece.
        """
        quick = self.quick
        solving = self.solving
        handle = self.handle
        modern = self.project.library.modern
        watched = np.concatenate([self._switching, self.model.switch[outage.links]])
        step = c_long()
        origin = self.time
        interval = DAY // len(rows)
        step_out = byref(step)
        quality_out = byref(c_long())
        now = 0
        loaded = -1
        current = rows
        starts: list[int] = []
        head = int(Node.HEAD)
        status = int(Link.STATUS)
        quality = int(Node.QUALITY)
        while now < length:
            row = len(starts)
            if row == len(self._pointers):
                if row > _MOST_STEPS:
                    return None
                self._grow(2 * row)
            if row % 8 == 0:
                check()
            if outage.end > outage.start and now in (outage.start, outage.end):
                self.take_out(outage.links if now == outage.start else NO_LINKS)
                current = self.without_trapped_inflows(rows)
                loaded = -1
            if now // interval != loaded:
                loaded = now // interval
                self.set_demands(current[loaded])
            if not (self.converges() or self.retry(None)):
                return None
            if self.with_quality:
                quick.EN_runQ(handle, quality_out)
            if modern:
                heads, statuses, qualities = self._pointers[row]
                quick.EN_getnodevalues(handle, head, heads)
                quick.EN_getlinkvalues(handle, status, statuses)
                if self.with_quality:
                    quick.EN_getnodevalues(handle, quality, qualities)
            else:
                self._read_slowly(row, watched)
            # EPANET rounds the time to empty to whole seconds. A tank left with under half a second of water
            # would supply the whole next step, so a step of two seconds drains it first.
            draining = False
            for tank, level in enumerate(self._buffers[0][row, self._first_tank :].tolist()):
                draining = draining or (
                    -1e-9 < level - self._floors[tank] < 0.05 and self._about_to_empty(self._first_tank + tank)
                )
            if draining:
                self._set_step(2)
            quick.EN_nextH(handle, step_out)
            if draining:
                self._set_step(self.model.step)
            if not step.value or (self.with_quality and solving.EN_nextQ(handle, quality_out) > 100):
                return None
            starts.append(now)
            now += step.value
        self.time = origin + now
        return self._steps(np.array([*starts, now]), watched)

    def _cut_off(self, closed: Indices) -> Indices:
        """The drawing nodes that no source reaches. A closed link still leaks in EPANET, so the graph decides."""
        key = closed.tobytes()
        if key not in self._cut_offs:
            if len(self._cut_offs) > 5000:
                self._cut_offs.clear()
            open_links = self.model.network.present.copy()
            open_links[closed] = False
            self._cut_offs[key] = np.flatnonzero(~self.model.fed(open_links)[self.model.drawing])
        return self._cut_offs[key]

    def _steps(self, times: Integers, watched: Indices) -> Steps:
        heads, statuses, qualities = (buffer[: len(times) - 1] for buffer in self._buffers)
        delivery = self.model.delivery(heads[:, self.outlet_at])
        is_open = statuses[:, self.link_at[watched]] > 0
        switches = np.flatnonzero((is_open[1:] != is_open[:-1]).any(axis=1)) + 1
        edges = [0, *switches.tolist(), len(is_open)]
        for first, last in zip(edges, edges[1:]):
            cut_off = self._cut_off(watched[~is_open[first]])
            if len(cut_off):
                delivery[first:last, cut_off] = 0
        quality = qualities[:, self.node_at[self.model.drawing]] if self.with_quality else qualities
        return Steps(times[:-1], times[1:] - times[:-1], delivery, quality)
