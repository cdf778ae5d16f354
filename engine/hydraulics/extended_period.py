"""Run a model through time. Between two stretches of a run, links can be closed and opened."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from ctypes import byref, c_long, c_void_p
from functools import lru_cache, partial

import numpy as np

from ..arrays import Floats, Indices, Integers
from ..network.epanet.toolkit import Link, Node, Option, Time
from ..network.model import PIPE, TANK, Network
from ..network.units import DAY, LITRE
from .controls import StalledPumps, SwitchedOff
from .feeding import CutOff, Feeding
from .model import Model
from .solver import NORMAL, PATIENT, Solver
from .state import as_solved
from .steps import Steps
from .tanks import Limits, Outlets

NO_LINKS: Indices = np.zeros(0, int)
NO_NODES: Indices = np.zeros(0, int)
_HEAD, _STATUS, _QUALITY = map(int, (Node.HEAD, Link.STATUS, Node.QUALITY))  # plain numbers pass faster to EPANET
_UNBALANCED = 1  # EPANET's warning that a solve ran out of trials
_LONG_STEP = 1800
_MOST_STEPS = 20_000  # in one stretch: beyond this, controls are switching each other without end


_NOBODY = CutOff(NO_NODES, NO_NODES)


class ExtendedPeriodSolver(Solver):
    """A solver that runs a model through time.

    It records the pressure at the `observed` nodes and the flow in the `metered` links. Both are indices of the
    network's own nodes and links.
    """

    def __init__(
        self, model: Model, quality_tolerance: float = 0.0, observed: Indices = NO_NODES, metered: Indices = NO_LINKS
    ) -> None:
        super().__init__(model)
        nodes = model.network.nodes
        links = model.network.links
        self.with_quality = model.network.operations.option("quality") != "NONE"
        if self.with_quality:
            self.project.call("setoption", Option.TOLERANCE, float(quality_tolerance))
            self.project.call("openQ")
        self._quality_step = self._own_quality_step = self.project.get("gettimeparam", "l", Time.QUALSTEP)
        self._observed = observed
        self._meters = self.link_at[metered] + 1
        tank = nodes.kind == TANK
        self.tanks = np.flatnonzero(tank)
        self._first_tank = len(nodes) - len(self.tanks)
        self._limits = Limits(self.project, nodes)
        self._switched_off = SwitchedOff(self.project, model.network, self.link_at)
        self._stalled = StalledPumps(self.project)
        steered = links.named(model.network.operations.controlled())
        self._steered = np.flatnonzero(steered & (links.status != "cv")).tolist()
        device = (links.kind != PIPE) | (links.status == "cv")
        at_tank = tank[links.start] | tank[links.end]
        self._outlets = Outlets(self.project, model.network, self.link_at, model.switch)
        self._switching = np.union1d(np.flatnonzero(device | steered | at_tank), self._outlets.switch[at_tank])
        self._feeding = lru_cache(2)(partial(Feeding, model, observed, self._switching))
        self._buffers: list[Floats] = []
        self._pointers: list[tuple[c_void_p, ...]] = []
        self._grow(DAY // model.step + 16)
        self.time = 0

    def close(self) -> None:
        if self.with_quality:
            self.project.call("closeQ")
        super().close()

    def _grow(self, steps: int) -> None:
        """Make room for this many steps in the buffers of heads, link statuses, qualities and metered flows."""
        old = self._buffers
        nodes = self.project.node_count
        widths = (nodes, self.project.link_count, nodes * self.with_quality, len(self._meters))
        self._buffers = [np.zeros((steps, width)) for width in widths]
        for new, kept in zip(self._buffers, old):
            new[: len(kept)] = kept
        self._pointers = [
            tuple(c_void_p(buffer.ctypes.data + row * buffer.strides[0]) for buffer in self._buffers[:3])
            for row in range(steps)
        ]

    def _reopen_outlets(self) -> None:
        while self._outlets.shut:
            self.set_as(self.network.links, self._outlets.shut.pop())

    def take_out(self, links: Indices, opened: Sequence[int] = ()) -> None:
        self._reopen_outlets()
        super().take_out(links, opened)
        self._limits.reset()
        if self.options != NORMAL:
            self.use(NORMAL)

    def restart(self) -> None:
        self._stalled.reset()
        super().restart()

    def set_levels(self, tanks: Indices, levels: Floats) -> None:
        for place, level in zip(np.searchsorted(self.tanks, tanks).tolist(), levels.tolist()):
            self._limits.set_level(place, level)

    def begin(self) -> None:
        """Start a new run at time 0, with nothing out and the tanks at their initial levels."""
        self.take_out(NO_LINKS)
        self.set_levels(self.tanks, self.model.network.nodes.level[self.tanks])
        self.restart()
        if self.with_quality:
            self.project.call("initQ", 0)
        self.time = 0

    def resume(self, state: Network, time: int) -> None:
        """Continue from a network that was frozen at `time`, with a cold start. Links that are out stay out."""
        self.set_levels(self.tanks, state.nodes.level[self.tanks])
        self.restart()
        for link in self._steered:
            self.set_as(state.links, link)
        self.project.call("settimeparam", Time.HTIME, c_long(time))
        self.time = time

    def wind_back(self) -> None:
        """Set the clock to 0, but keep the tank levels and the water quality.

        Patterns and timed controls then repeat.
        """
        for clock in (Time.HTIME, Time.QTIME):
            self.project.call("settimeparam", clock, c_long(0))
        links = self.model.network.links
        timed = self.model.network.operations.timed()
        for link in self._steered:
            if links.id[link] in timed:
                self.set_as(links, link)
        self.time = 0

    def hurry(self, on: bool) -> None:
        """Switch to long water quality steps, or back to the model's own.

        Long steps are faster, because EPANET adds a parcel of water to a pipe without flow at each step.
        """
        self._quality_step = max(self._own_quality_step, _LONG_STEP * on)
        self._set_step(self.model.step)

    def _set_step(self, seconds: int) -> None:
        self.project.call("settimeparam", Time.HYDSTEP, c_long(seconds))
        self.project.call("settimeparam", Time.QUALSTEP, c_long(self._quality_step))

    def _read_results(self, row: int, watched: Indices) -> None:
        """Read a solved step's link statuses, qualities and metered flows into a row of the buffers."""
        if self.project.library.modern:
            _, statuses, qualities = self._pointers[row]
            self.quick.EN_getlinkvalues(self.handle, _STATUS, statuses)
            if self.with_quality:
                self.quick.EN_getnodevalues(self.handle, _QUALITY, qualities)
        else:  # EPANET 2.2 gives one value a call, so only what is needed is read
            links = self.link_at[watched]
            self._buffers[1][row, links] = self.project.values("link", Link.STATUS, links + 1)
            if self.with_quality:
                nodes = self.node_at[self.model.demand_junctions]
                self._buffers[2][row, nodes] = self.project.values("node", Node.QUALITY, nodes + 1)
        if len(self._meters):
            self._buffers[3][row] = self.project.values("link", Link.FLOW, self._meters)

    def _empty_tanks(self, row: int) -> tuple[int, ...]:
        """The places of the tanks that have nothing left as a step begins. `row` of the buffers is free to use."""
        if self.project.library.modern:
            self.quick.EN_getnodevalues(self.handle, _HEAD, self._pointers[row][0])
            return self._limits.empty(self._buffers[0][row, self._first_tank :].tolist())
        return self._limits.empty(self.project.values("node", Node.HEAD, self.node_at[self.tanks] + 1).tolist())

    def _dry_in(self, row: int, watched: Indices) -> CutOff:
        """The nodes that had no water in a step: cut off, or without any pressure."""
        heads = self._buffers[0][row]
        cut_off = self._cut_off(watched[self._buffers[1][row, self.link_at[watched]] == 0])
        pressure = heads[self.node_at[self._observed]] - self.model.network.nodes.elevation[self._observed]
        return CutOff(
            demand_junctions=np.union1d(
                cut_off.demand_junctions, np.flatnonzero(self.model.delivery(heads[self.outlet_at]) == 0)
            ),
            observed=np.union1d(cut_off.observed, np.flatnonzero(pressure <= 0)),
        )

    def _close_idle(self, dry: CutOff) -> None:
        self.close_idle(self._outlets.switch[list(dry.idle)].tolist())

    def _cold_start(self) -> Callable[[], None] | None:
        """Return a function that restarts the present step, or None if that would lose the water's quality."""
        self.last_heads = self.project.values("node", Node.HEAD)
        return None if self.with_quality else partial(self.resume, as_solved(self.model.network, self), self.time)

    def _rescue(self, demands: Floats, dry: CutOff) -> CutOff | None:
        """Try again after a solve that did not converge.

        It tries gentler settings, then a cold start, then a solve without the nodes that were `dry` a step before.
        Once a step has run out of trials, the later ones usually would too. So the solver stays patient until the
        links that are out change.

        Returns the nodes that were left out, or None if nothing helps.
        """
        if self.warning == _UNBALANCED and self.options != PATIENT:
            self.use(PATIENT)
            if self.converges():
                return _NOBODY
        if self.retry(None) or (self.hang_on_dry_parts() and self.retry(None)):
            return _NOBODY
        cold = self._cold_start()
        if cold and self.retry(cold):
            return _NOBODY
        self.set_demands(self.without_demand_at(demands, dry.demand_junctions))
        return dry if len(dry.demand_junctions) and self.retry(cold) else None

    def settle(self, demands: Floats) -> bool:
        """Solve the present moment with a row of demands, and stay there."""
        self.set_demands(demands)
        return self.converges() or self._rescue(demands, _NOBODY) is not None

    def run_to(self, until: int, rows: Floats, interval: int, check: Callable[[], None]) -> Steps:
        """Run until the time `until`, or until a step cannot be solved. Afterwards, `time` says how far the run got.

        The demand `rows` follow each other every `interval` seconds from time 0, and repeat.
        This is the hot loop of every simulation. It calls the toolkit directly.
        """
        quick = self.quick
        handle = self.handle
        grid = self.model.step
        out = np.array(self._closed, int)
        watched = np.concatenate([self._switching, out])
        # A part that has its own inflow may be cut off from every source, and still have water to pass on.
        finds_idle = bool(self._closed) and rows.min() >= 0
        switched_off = self._switched_off.read() if finds_idle else ()
        cut_off_by = lru_cache(8)(lambda off, empty: self._cut_off(np.array([*self._closed, *off], int), empty))
        dry = _NOBODY
        dry_from = {}  # the cut-off nodes, by the step from which they are cut off
        rescued: dict[int, CutOff] = {}  # the nodes that a step could only be solved without, by step
        rows = self.without_trapped_inflows(rows)
        step = c_long()
        step_out = byref(step)
        quality_out = byref(c_long())
        modern = self.project.library.modern
        loaded = repeated = -1
        starts: list[int] = []
        while (now := self.time) < until:
            row = len(starts)
            if row == len(self._pointers):
                if row > _MOST_STEPS:
                    break
                self._grow(2 * row)
            if row % 8 == 0:
                check()
            empty = self._empty_tanks(row) if len(out) and len(self.tanks) else ()
            if dry is not (dry := cut_off_by(switched_off, empty)):
                dry_from[row] = dry
                self._close_idle(dry if finds_idle else _NOBODY)
                loaded = -1
            if now // interval != loaded:
                loaded = now // interval
                demands = rows[loaded % len(rows)]
                demands = (
                    self.without_demand_at(demands, dry.demand_junctions) if len(dry.demand_junctions) else demands
                )
                self.set_demands(demands)
            is_solved = self.converges()
            switched_off = self._switched_off.read() if finds_idle else ()
            if cut_off_by(switched_off, empty) is not dry and repeated != now:
                repeated = now  # a control has just cut a part off, or has connected it again
                continue
            if not is_solved:
                loaded = -1
                left_out = self._rescue(demands, self._dry_in(row - 1, watched) if row else _NOBODY)
                if left_out is None:
                    break
                rescued[row] = left_out
            if modern:
                quick.EN_getnodevalues(handle, _HEAD, self._pointers[row][0])
            else:
                self._buffers[0][row] = self.last_heads
            surfaces = self._buffers[0][row, self._first_tank :].tolist()
            is_near_limit = self._limits.are_near(surfaces)
            if is_near_limit and self._limits.fill_to_top(surfaces, now):
                continue
            if is_near_limit and not modern and self._outlets.shut_those_flowing(self._limits.empty(surfaces)):
                continue
            if self.with_quality:
                quick.EN_runQ(handle, quality_out)
            self._read_results(row, watched)
            if self.warning or self._stalled.disabled:
                self._stalled.update()
            longest = min(until - now, self._limits.longest_step(surfaces) if is_near_limit else grid)
            is_cut_short = longest < grid - now % grid
            if is_cut_short:
                self._set_step(longest)
            quick.EN_nextH(handle, step_out)
            if is_cut_short:
                self._set_step(grid)
            if not step.value or (self.with_quality and self.solving.EN_nextQ(handle, quality_out) > 100):
                break
            self._reopen_outlets()
            starts.append(now)
            self.time += step.value
        return self._steps(np.array([*starts, self.time]), watched, dry_from, rescued)

    def next_day(self, rows: Floats, check: Callable[[], None], length: int = DAY) -> Steps | None:
        """Run on for `length` seconds with nothing out. The demand `rows` are one for each step of the grid.

        The times of the steps count from now. Returns None if a step cannot be solved.
        """
        origin = self.time
        self.take_out(NO_LINKS)
        steps = self.run_to(origin + length, rows, self.model.step, check)
        return None if self.time < origin + length else steps._replace(start=steps.start - origin)

    def lowest_heads(self, last: Steps) -> Floats:
        """Return each of the network's own nodes' lowest head in the `last` steps that `run_to` has returned."""
        heads = self._buffers[0][: len(last.start)]
        return heads.min(axis=0, initial=np.inf)[self.node_at[: self.model.own_nodes]]

    def cut_off_by_outage(self) -> CutOff:
        """Return the nodes that the links that are out cut off, whatever the controls and the tanks do."""
        return self._cut_off(NO_LINKS)

    def _cut_off(self, closed: Indices, empty: tuple[int, ...] = ()) -> CutOff:
        """Return the nodes that no source reaches, with the links `closed` and the tanks at the places `empty`."""
        return self._feeding(self.network, tuple(self._closed)).cut_off(closed, self.tanks[list(empty)])

    def _steps(
        self, times: Integers, watched: Indices, dry_from: dict[int, CutOff], rescued: dict[int, CutOff]
    ) -> Steps:
        """Return the record of the steps that are in the buffers.

        A node gets nothing in a step that was solved without it, or in which closed links cut it off.
        """
        heads, statuses, qualities, flows = (buffer[: len(times) - 1] for buffer in self._buffers)
        elevation = self.model.network.nodes.elevation
        delivery = self.model.delivery(heads[:, self.outlet_at])
        pressure = heads[:, self.node_at[self._observed]] - elevation[self._observed]
        is_open = statuses[:, self.link_at[watched]] > 0
        is_open[:, len(self._switching) :] = False  # a link that is out counts as closed, even if the solver opened it
        switches = np.flatnonzero((is_open[1:] != is_open[:-1]).any(axis=1)) + 1
        closed_from = {row: self._cut_off(watched[~is_open[row]]) for row in [0, *switches.tolist()][: len(heads)]}
        spans = [(row, row + 1, cut_off) for row, cut_off in rescued.items()]
        for changes in (dry_from, closed_from):
            spans += zip(changes, [*changes, len(heads)][1:], changes.values())
        for first, last, cut_off in spans:
            if len(cut_off.demand_junctions) or len(cut_off.observed):
                delivery[first:last, cut_off.demand_junctions] = 0
                pressure[first:last, cut_off.observed] = -np.inf
        quality = qualities[:, self.node_at[self.model.demand_junctions]] if self.with_quality else qualities
        level = heads[:, self._first_tank :] - elevation[self.tanks]
        return Steps(times[:-1], times[1:] - times[:-1], delivery, quality, pressure, level, flows * LITRE)
