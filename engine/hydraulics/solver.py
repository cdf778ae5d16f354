"""A solver around one EPANET project, which is kept in memory and used by one thread.

Indices here are the model's, not EPANET's.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from ctypes import byref, c_int, c_long, c_void_p
from functools import lru_cache, partial

import numpy as np

from ..arrays import Floats, Indices, Mask, pieces, share
from ..catalogue.messages.epanet import EPANET_REFUSES
from ..errors import InputError
from ..network.epanet.toolkit import EpanetError, Link, Node, Option, Project
from ..network.model import PUMP, Links, Network
from ..network.units import FOOT, LITRE
from .model import TAP_DIAMETER, Model
from .opening import with_links_opened
from .regulators import NEARLY_ZERO
from .tanks import forced_tanks

_OPTIONS = (Option.ACCURACY, Option.HEADERROR, Option.TRIALS, Option.DAMPLIMIT, Option.CHECKFREQ, Option.MAXCHECK)
# The head error (m) keeps a small closure in a large network from passing as converged after one linear step.
NORMAL = (1e-4, 0.01, 60, 0, 2, 10)
TIGHT = (1e-6, 0.001, 100, 0, 2, 10)
DAMPED = (1e-4, 0.01, 300, 0.1, 5, 100)
LOOSE = (1e-3, 0, 500, 0.01, 10, 200)
# Where tanks have run dry, pumps and valves keep switching unless the flows get time to settle between the checks.
PATIENT = (1e-4, 0.01, 200, 0.02, 15, 200)
_OPENINGS_KEPT = 12  # sets of opened links, each with its network
# On a smaller network a solve takes less time than handing the GIL to another thread.
_WORTH_A_THREAD = 50
_MOST_TRIALS = _OPTIONS.index(Option.TRIALS)
_TRIALS, _FLOW_CHANGE = 0, 3  # of EPANET's statistics
_AT_REST = 0.01  # l/s, the largest change of a flow
_GRAVITY_TERM = 0.02517 / FOOT  # 8 / (g π²) in SI, by EPANET's own constant


def _open(model: Model) -> Project:
    try:
        project = Project(model.text, explain=True)
    except EpanetError as error:
        network = model.network
        ids = {"N": list(network.nodes.id), "L": list(network.links.id), "C": list(network.operations.curves)}
        said = " ".join(error.report[error.report.find("Error") :].split()[:60]) or error.message
        said = re.sub(r"\b([NLC])(\d+)\b", lambda match: f"'{ids[match.group(1)][int(match.group(2))].strip()}'", said)
        raise InputError(EPANET_REFUSES(reason=said)) from None
    project.call("openH")
    return project


def _with_opened(model: Model, opened: tuple[int, ...]) -> tuple[Network, Mask]:
    """Return the network with these links open, and a mask of the demand junctions that a source then reaches."""
    network = with_links_opened(model, opened)
    return network, (~network.island & model.supplied(network.present))[model.demand_junctions]


class Solver:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.network = model.network  # with the links that are held open
        self.project = _open(model)
        nodes = model.network.nodes
        links = model.network.links
        # EPANET numbers elements section by section, and the sections are written in the order of the kinds.
        self.node_at = np.argsort(np.argsort(nodes.kind, kind="stable"))  # over the nodes: EPANET's index, from 0
        self.link_at = np.argsort(np.argsort(links.kind, kind="stable"))  # over the links, likewise
        self.outlet_at = self.node_at[model.outlet]  # over the demand junctions
        self.quick = self.project.library.quick
        self.handle = self.project.handle
        self.solving = self.project.library.slow if len(links) >= _WORTH_A_THREAD else self.quick
        self._clock = byref(c_long())
        self._spare = byref(c_int())
        self._set_all = getattr(self.quick, "EN_setnodevalues", None)
        self._tapped = np.flatnonzero(model.extra_span > 0)
        self._with_opened = lru_cache(_OPENINGS_KEPT)(partial(_with_opened, model))
        _, self._can_draw = self._with_opened(())
        self._opened: tuple[int, ...] = ()
        self._reset: list[int] = []  # the links whose status in `network` is not the model's
        self._closed: list[int] = []
        self._idle: list[int] = []  # the links that are closed only because no water can pass them
        self._spilling: list[int] = []
        self.warning = 0  # EPANET's code for the last solve
        self._demands: Floats = np.zeros(0)
        self.last_heads: Floats = np.zeros(0)  # in EPANET's order; kept for 2.2 alone, where reading them is slow
        self._is_pressure_driven = True
        self.use(NORMAL)

    def close(self) -> None:
        self.project.call("closeH")
        self.project.close()

    def fix_demands(self) -> None:
        """From now on, let every junction draw its whole demand, whatever its pressure."""
        self.project.call("setdemandmodel", 0, 0.0, 1.0, 0.5)
        self._is_pressure_driven = False

    def use(self, options: tuple[float, ...]) -> None:
        for code, value in zip(_OPTIONS, options):
            self.project.call("setoption", code, float(value))
        self.options = options

    def restart(self) -> None:
        """Reset the solver to time 0, the initial tank levels and the initial flows.

        Links that were taken out, or held open, stay that way.
        """
        self.project.call("initH", 10)
        for link in self._reset:
            self.set_as(self.network.links, link)
        for link in self._closed + self._idle:
            self.project.set("link", self.link_at[link] + 1, Link.STATUS, 0)

    @property
    def supplies_more(self) -> bool:
        """Whether the links that are held open let a source reach a junction that it otherwise does not."""
        return bool((self._with_opened(self._opened)[1] != self._can_draw).any())

    def rows(self, demands: Floats, as_built: bool = False) -> Floats:
        """Turn the demands of the demand junctions, in m³/s, into rows for `set_demands`.

        A junction that no source reaches draws nothing. With `as_built`, a link that is held open does not help a
        source to reach a junction.
        """
        can_draw = self._can_draw if as_built else self._with_opened(self._opened)[1]
        rows = np.zeros((len(demands), self.project.node_count))
        rows[:, self.outlet_at] = demands * (can_draw / LITRE)
        return rows

    def set_demands(self, row: Floats) -> None:
        self._demands = row
        if self._set_all:
            self._set_all(self.handle, Node.BASEDEMAND, c_void_p(row.ctypes.data), self._spare)
        else:
            for index, demand in zip((self.outlet_at + 1).tolist(), row[self.outlet_at].tolist()):
                self.project.set("node", index, Node.BASEDEMAND, demand)
        if len(self._tapped):
            flow = row[self.outlet_at[self._tapped]] * LITRE
            loss = share(self.model.extra_span[self._tapped] * TAP_DIAMETER**4 / _GRAVITY_TERM, flow * flow.clip(0), 0)
            for link, coefficient in zip(self.link_at[self.model.tap[self._tapped]].tolist(), loss.tolist()):
                self.project.set("link", link + 1, Link.MINORLOSS, max(coefficient, 1e-12))  # 2.2 refuses a 0

    def set_demand(self, node: int, litres_a_second: float) -> None:
        """Change the demand of one demand junction that has no tap."""
        self._demands = self._demands.copy()
        self._demands[self.node_at[node]] = litres_a_second
        self.project.set("node", self.node_at[node] + 1, Node.BASEDEMAND, litres_a_second)

    def set_as(self, links: Links, link: int) -> None:
        """Give a link the status and the setting that it has in `links`."""
        index = self.link_at[link] + 1
        if links.status[link] == "closed":
            self.project.set("link", index, Link.STATUS, 0)
        elif links.kind[link] == PUMP:
            self.project.set(
                "link", index, Link.SETTING, 1.0 if math.isnan(links.setting[link]) else links.setting[link]
            )
        elif links.status[link] == "active" and links.valve_type[link] != "GPV":
            # EPANET 2.2 reads a negative setting from a file, but refuses to set one.
            lowest = -math.inf if self.project.library.modern else NEARLY_ZERO
            self.project.set("link", index, Link.SETTING, max(links.setting[link], lowest))
        else:
            self.project.set("link", index, Link.STATUS, 1)

    def _let_spill(self, tanks: list[int]) -> None:
        for tank in {*self._spilling, *tanks}:
            self.project.set("node", self.node_at[tank] + 1, Node.CANOVERFLOW, tank in tanks)
        self._spilling = tanks

    def _hold_open(self, opened: tuple[int, ...]) -> None:
        before = self.network.links.status
        self._opened = opened
        self.network, _ = self._with_opened(opened)
        links = self.network.links
        self._reset = np.flatnonzero(links.status != self.model.network.links.status).tolist()
        for link in np.flatnonzero(links.status != before).tolist():
            self.set_as(links, link)

    def close_idle(self, links: Sequence[int]) -> None:
        """Close these links, which no water can pass, in place of those of the last call.

        EPANET would otherwise open and close the pumps and valves among them without end.
        """
        table = self.network.links
        idle = [link for link in links if table.status[link] not in ("closed", "cv") and link not in self._closed]
        for link in set(self._idle).difference(idle):
            self.set_as(table, link)
        for link in set(idle).difference(self._idle):
            self.project.set("link", self.link_at[link] + 1, Link.STATUS, 0)
        self._idle = idle

    def take_out(self, links: Indices, opened: Sequence[int] = ()) -> None:
        """Close these links, and hold the `opened` ones open. All other links return to their state in the model."""
        self.close_idle(())
        if tuple(opened) != self._opened:
            self._hold_open(tuple(opened))
        table = self.network.links
        self._let_spill([])
        for link in self._closed:
            self.set_as(table, link)
        self._closed = [link for link in self.model.switch[links].tolist() if table.status[link] != "closed"]
        for link in self._closed:
            self.project.set("link", self.link_at[link] + 1, Link.STATUS, 0)

    def without_demand_at(self, row: Floats, demand_junctions: Indices) -> Floats:
        """Return a copy of the row without the demands of these demand junctions. Their inflows are kept.

        EPANET may not converge if a part that is cut off has demand.
        """
        row = row.copy()
        row[self.outlet_at[demand_junctions]] = row[self.outlet_at[demand_junctions]].clip(max=0)
        return row

    def _pieces(self) -> Indices:
        """Return, for each node, the connected piece that it lies in while the links are out."""
        network = self.network
        still_open = network.present.copy()
        still_open[self._closed] = False
        return pieces(len(network.nodes), network.links.start[still_open], network.links.end[still_open])

    def without_trapped_inflows(self, rows: Floats) -> Floats:
        """Return the rows without the inflows into parts that are shut off.

        Such an inflow would be forced through the closed link. If the part has a tank, the inflow is kept, and the tank
        spills until the repair.
        """
        if not self._closed or rows.min() >= 0:
            return rows
        network = self.network
        forced = forced_tanks(network, np.atleast_2d(rows)[:, self.node_at], self._closed)
        self._let_spill([tank for tank in forced if network.nodes.overflow[tank] != 1])
        piece = self._pieces()
        trapped = self.outlet_at[~np.isin(piece[self.model.outlet], piece[self.model.sources])]
        rows = rows.copy()
        rows[..., trapped] = rows[..., trapped].clip(0)
        return rows

    @property
    def _at_rest(self) -> bool:
        """Whether the remaining demands are so small that their flows would be lost in rounding errors."""
        return bool(np.abs(self._demands).sum() < 100 * _AT_REST)

    def hang_on_dry_parts(self) -> bool:
        """Open one closed pipe to each part that has no source. Return whether any pipe was opened.

        Such a part makes the equations nearly singular. Once it is joined, it is a dead end without demand, so it
        changes no flow. This is not true if it can leak, so nothing is opened in a network with emitters or leaks.
        """
        links = self.model.network.links
        if (
            (self.model.network.nodes.emitter > 0).any()
            or (links.leak_area > 0).any()
            or (links.leak_expansion > 0).any()
        ):
            return False
        piece = self._pieces()
        piece[np.isin(piece, piece[self.model.sources])] = -1
        opened = False
        for link in self._closed:
            first, second = piece[links.start[link]], piece[links.end[link]]
            if first != second and links.kind[link] != PUMP and not self.network.one_way[link]:
                piece[piece == first] = second
                self.project.set("link", self.link_at[link] + 1, Link.STATUS, 1)
                opened = True
        return opened

    def _run(self) -> bool:
        code = self.warning = self.solving.EN_runH(self.handle, self._clock)
        if not code or code > 100:
            return not code
        # Where next to nothing flows, rounding keeps the relative change high for ever, so the absolute one decides.
        trials, flow_change = (self.project.get("getstatistic", "d", which) for which in (_TRIALS, _FLOW_CHANGE))
        return bool(trials <= self.options[_MOST_TRIALS] or (self._at_rest and flow_change < _AT_REST))

    def _overdraws(self) -> bool:
        """Return whether a junction that lacks pressure still takes its whole demand."""
        self.last_heads = self.project.values("node", Node.HEAD)
        if not self._is_pressure_driven:
            return False
        lack = 1 - self.model.delivery(self.last_heads[self.outlet_at])
        short = lack > 1e-5
        demand, deficit = (
            self.project.values("node", code, self.outlet_at[short] + 1) for code in (Node.DEMAND, Node.DEMANDDEFICIT)
        )
        return bool((deficit < 0.1 * lack[short] * demand).any())

    def converges(self) -> bool:
        solved = self._run()
        if self.project.library.modern or not solved or not self._overdraws():
            return solved
        # EPANET 2.2 starts each solve from the full demands, and stops if the flows already fit those, whatever the
        # pressure. Coming from slightly other flows, it goes on.
        self.project.call("setoption", Option.DEMANDMULT, 1.01)
        self._run()
        self.project.call("setoption", Option.DEMANDMULT, 1.0)
        solved = self._run()
        self.last_heads = self.project.values("node", Node.HEAD)
        return solved

    def retry(self, reset: Callable[[], None] | None) -> bool:
        """Solve again after a solve that did not converge, and return whether this succeeds.

        The usual attempts use the normal options, then damping, then a looser accuracy. If `reset` is given, it is
        called before each attempt for a cold start.
        """
        before = self.options
        try:
            for options in (NORMAL, DAMPED, LOOSE):
                self.use(options)
                if reset:
                    reset()
                if self.converges():
                    return True
            return False
        finally:
            self.use(before)

    def solves_hung_on(self) -> bool:
        """Solve from a cold start with the dry parts hung on, and return whether this succeeds."""
        self.restart()
        return self.hang_on_dry_parts() and self.retry(None)

    def heads(self) -> Floats:
        heads = self.project.values("node", Node.HEAD) if self.project.library.modern else self.last_heads
        return heads[self.node_at]

    def links(self, code: int) -> Floats:
        return self.project.values("link", code)[self.link_at]
