"""Write a Network as EPANET input, in l/s and metres."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ...arrays import Mask, filled
from ...catalogue.messages.epanet import CONTROL_OF_NOTHING
from ...errors import InputError
from ..model import JUNCTION, PIPE, PUMP, RESERVOIR, TANK, VALVE, Network
from ..operations import Words, join_words, number_text, renamed
from ..units import LITRE
from .controls import clock
from .toolkit import library

Row = tuple[Any, ...]  # of words and numbers
Rows = Iterable[Row]


def safe_names(names: Iterable[str]) -> dict[str, str]:
    """Return, for each name, a name that EPANET accepts.

    It has at most 31 bytes, and no space, semicolon, quote or leading bracket.
    """
    names = list(names)
    cleaned = [re.sub(r'^\[|[\s;"\x00-\x1f]', "_", name).encode()[:31].decode(errors="ignore") or "_" for name in names]
    taken = {name for name, clean in zip(names, cleaned) if name == clean}
    result = {}
    count = 0
    for name, clean in zip(names, cleaned):
        while name != clean and clean in taken:
            count += 1
            clean = f"{clean.encode()[:22].decode(errors='ignore')}~{count}"
        taken.add(clean)
        result[name] = clean
    return result


def _where(mask: Mask) -> list[int]:
    return np.flatnonzero(mask).tolist()


# In feet per cubic foot a second. With EPANET's own 1e-7, rounding errors swamp the parts where no water flows.
# It adds at most 1 mm to the head loss of a pipe that carries 1,000 l/s.
_LEAST_GRADIENT = ("RQTOL", "1e-4")


class _Writer:
    def __init__(self, network: Network, numbered: bool) -> None:
        self.network = network
        self.option = network.operations.option
        self.names = {
            kind: {name: f"{kind[0].upper()}{i}" for i, name in enumerate(names)} if numbered else safe_names(names)
            for kind, names in (
                ("node", network.nodes.id),
                ("link", network.links.id),
                ("pattern", network.operations.patterns),
                ("curve", network.operations.curves),
            )
        }
        self.node = [self.names["node"][name] for name in network.nodes.id]
        self.link = [self.names["link"][name] for name in network.links.id]
        self.minor_loss = np.nan_to_num(network.links.minor_loss)
        # A demand without a pattern is constant, but EPANET would give it the pattern "1".
        self.constant = "constant"
        while self.constant in self.names["pattern"].values():
            self.constant += "_"

    def pattern(self, name: str) -> str:
        return self.names["pattern"][name] if name else ""

    def curve(self, name: str) -> str:
        return self.names["curve"][name] if name else ""

    def statement(self, words: Words) -> Words:
        def rename(kind: str, name: str) -> str:
            if name not in self.names[kind]:
                raise InputError(CONTROL_OF_NOTHING(row=join_words(words), kind=kind, id=name))
            return self.names[kind][name]

        return renamed(words, rename)

    def _tank(self, node: int) -> Row:
        nodes = self.network.nodes
        levels = (nodes.level[node], nodes.min_level[node], nodes.max_level[node])
        size = (nodes.diameter[node], np.nan_to_num(nodes.min_volume[node]))
        curve = self.curve(nodes.curve[node])
        spilling = (curve or "*", "YES") if nodes.overflow[node] == 1 else (curve,)
        return (self.node[node], nodes.elevation[node], *levels, *size, *spilling)

    def nodes(self) -> Iterator[tuple[str, Rows]]:
        nodes = self.network.nodes
        junctions, reservoirs, tanks = (_where(nodes.kind == kind) for kind in (JUNCTION, RESERVOIR, TANK))
        yield "JUNCTIONS", ((self.node[i], nodes.elevation[i]) for i in junctions)
        yield "RESERVOIRS", ((self.node[i], nodes.elevation[i], self.pattern(nodes.pattern[i])) for i in reservoirs)
        yield "TANKS", map(self._tank, tanks)

    def _ends(self, link: int) -> Row:
        links = self.network.links
        return self.link[link], self.node[links.start[link]], self.node[links.end[link]]

    def _pipe(self, link: int) -> Row:
        links = self.network.links
        size = (links.length[link], links.diameter[link] * 1000)
        return (*self._ends(link), *size, links.roughness[link], self.minor_loss[link], links.status[link].upper())

    def _pump(self, link: int) -> Row:
        links = self.network.links
        strength = ("HEAD", self.curve(links.curve[link])) if links.curve[link] else ("POWER", links.power[link])
        speed = 1.0 if np.isnan(links.setting[link]) else links.setting[link]
        pattern = ("PATTERN", self.pattern(links.pattern[link])) if links.pattern[link] else ()
        return (*self._ends(link), *strength, "SPEED", speed, *pattern)

    def _valve(self, link: int) -> Row:
        links = self.network.links
        kind = links.valve_type[link]
        setting = self.curve(links.curve[link]) if kind == "GPV" else np.nan_to_num(links.setting[link])
        curve = (self.curve(links.curve[link]),) if kind == "PCV" else ()
        return (*self._ends(link), links.diameter[link] * 1000, kind, setting, self.minor_loss[link], *curve)

    def links(self) -> Iterator[tuple[str, Rows]]:
        links = self.network.links
        yield "PIPES", map(self._pipe, _where(links.kind == PIPE))
        yield "PUMPS", map(self._pump, _where(links.kind == PUMP))
        yield "VALVES", map(self._valve, _where(links.kind == VALVE))
        stopped = (links.kind == PUMP) & (links.status == "closed")
        held = (links.kind == VALVE) & (links.status != "active")
        yield "STATUS", ((self.link[i], links.status[i].upper()) for i in _where(stopped | held))
        area = np.nan_to_num(links.leak_area)
        growth = np.nan_to_num(links.leak_expansion)
        yield "LEAKAGE", ((self.link[i], area[i], growth[i]) for i in _where(area + growth != 0))

    def _demands(self) -> Rows:
        demands = self.network.demands
        for node, base, pattern, category in zip(demands.node, demands.base, demands.pattern, demands.category):
            comment = category and ";" + " ".join(category.split())[:100]
            yield self.node[node], base / LITRE, self.pattern(pattern), comment

    def _patterns(self) -> Rows:
        yield self.constant, 1.0
        for name, factors in self.network.operations.patterns.items():
            for first in range(0, len(factors), 8):
                yield (self.pattern(name), *factors[first : first + 8])

    def _rules(self) -> Rows:
        rules = self.network.operations.live_rules()
        labels = safe_names(rule[0][1] for rule in rules)
        for heading, *clauses in rules:
            yield "RULE", labels[heading[1]]
            yield from map(self.statement, clauses)

    def operation(self) -> Iterator[tuple[str, Rows]]:
        emitter = self.network.nodes.emitter
        operations = self.network.operations
        yield "DEMANDS", self._demands()
        yield "EMITTERS", ((self.node[i], emitter[i] / LITRE) for i in _where(emitter > 0))
        yield "PATTERNS", self._patterns()
        yield "CURVES", ((self.curve(name), x, y) for name, points in operations.curves.items() for x, y in points)
        yield "CONTROLS", map(self.statement, operations.live_controls())
        yield "RULES", self._rules()

    def _source(self, node: int) -> Row:
        nodes = self.network.nodes
        return self.node[node], nodes.dosing[node] or "CONCEN", nodes.dose[node], self.pattern(nodes.dose_pattern[node])

    def _reactions(self) -> Rows:
        for name in ("bulk", "wall", "tank"):
            yield "ORDER", name.upper(), self.option(f"{name}_order")
        for name in ("bulk", "wall"):
            yield "GLOBAL", name.upper(), self.option(name)
        yield "LIMITING", "POTENTIAL", self.option("limiting_potential")
        for word, names, coefficients in (
            ("BULK", self.link, self.network.links.bulk),
            ("WALL", self.link, self.network.links.wall),
            ("TANK", self.node, self.network.nodes.bulk),
        ):
            yield from ((word, names[i], coefficients[i]) for i in _where(~np.isnan(coefficients)))

    def quality(self) -> Iterator[tuple[str, Rows]]:
        nodes = self.network.nodes
        fraction = filled(nodes.mixing_fraction, 1.0)
        yield "QUALITY", ((self.node[i], nodes.quality[i]) for i in _where(nodes.quality > 0))
        yield "SOURCES", map(self._source, _where(~np.isnan(nodes.dose)))
        yield "MIXING", ((self.node[i], nodes.mixing[i], fraction[i]) for i in _where(nodes.mixing != ""))
        yield "REACTIONS", self._reactions()

    def times(self) -> Rows:
        yield "DURATION", clock(self.option("duration"))
        for name in ("hydraulic", "quality", "pattern", "report", "rule"):
            yield f"{name.upper()} TIMESTEP", clock(self.option(f"{name}_step"))
        yield "PATTERN START", clock(self.option("pattern_start"))
        yield "START CLOCKTIME", clock(self.option("start_clock"))

    def options(self) -> Rows:
        option = self.option
        yield "UNITS", self.network.operations.options.get("units", "LPS")
        names = ["headloss", "viscosity", "diffusivity", "demand_multiplier", "emitter_exponent", "trials", "accuracy"]
        if option("demand_model") == "PDA":
            names += ["demand_model", "minimum_pressure", "required_pressure", "pressure_exponent"]
        for name in names:
            yield name.upper().replace("_", " "), option(name)
        yield ("UNBALANCED", "STOP") if option("unbalanced") < 0 else ("UNBALANCED", "CONTINUE", option("unbalanced"))
        yield "CHECKFREQ", option("check_frequency")
        yield "MAXCHECK", option("max_check")
        yield "DAMPLIMIT", option("damp_limit")
        yield "PATTERN", self.constant
        traced = self.names["node"].get(option("trace_node"), "")
        quality = {"CHEMICAL": "CHEMICAL mg/L", "AGE": "AGE", "TRACE": f"TRACE {traced}" if traced else "NONE"}
        yield "QUALITY", quality.get(option("quality").upper(), "NONE")
        if not option("emitter_backflow") and library().modern:
            yield "BACKFLOW", "ALLOWED", "NO"

    def _vertices(self) -> Rows:
        # A worker process needs no geometry, and starts in half the time without these.
        import shapely

        from ..geometry import link_lines

        for name, line in zip(self.link, link_lines(self.network, np.arange(len(self.link)))):
            yield from ((name, x, y) for x, y in shapely.get_coordinates(line)[1:-1])

    def drawing(self) -> Iterator[tuple[str, Rows]]:
        nodes = self.network.nodes
        yield "COORDINATES", ((self.node[i], nodes.x[i], nodes.y[i]) for i in _where(~np.isnan(nodes.x)))
        yield "VERTICES", self._vertices()


def inp_text(network: Network, for_solver: bool = False) -> str:
    """Return the EPANET input text of a network that has been through `complete`.

    With `for_solver`, the elements are named by their index.
    """
    writer = _Writer(network, for_solver)
    title = " ".join((network.operations.about.get("title") or network.name).split())[:200].lstrip("[;")
    sections: list[tuple[str, Rows]] = [("TITLE", [] if for_solver else [(title,)])]
    sections += [*writer.nodes(), *writer.links(), *writer.operation(), *writer.quality()]
    options = [*writer.options(), *([_LEAST_GRADIENT] if for_solver else [])]
    sections += [("TIMES", writer.times()), ("OPTIONS", options)]
    sections += (
        [("REPORT", [("STATUS", "NO"), ("SUMMARY", "NO"), ("MESSAGES", "NO")])] if for_solver else writer.drawing()
    )
    lines = []
    for section, rows in sections:
        body = [
            " ".join(number_text(word) if isinstance(word, float) else word for word in row).rstrip() for row in rows
        ]
        if body:
            lines += [f"[{section}]", *body, ""]
    return "\n".join([*lines, "[END]", ""])
