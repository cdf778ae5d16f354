"""Write a Network as EPANET input, in l/s and metres."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from ...arrays import filled
from ...errors import InputError
from ..ground import link_lines
from ..model import JUNCTION, PIPE, PUMP, RESERVOIR, TANK, VALVE, Network
from ..operations import Words, join_words, number_text, renamed
from ..units import LITRE
from .controls import clock
from .toolkit import library

Rows = Iterable[Sequence[Any]]


def safe_names(names: Iterable[str]) -> dict[str, str]:
    """For each name one that EPANET takes: at most 31 bytes, with no space, semicolon, quote or leading bracket."""
    names = list(names)
    cleaned = [re.sub(r'^\[|[\s;"\x00-\x1f]', "_", name).encode()[:31].decode(errors="ignore") or "_" for name in names]
    taken = {name for name, clean in zip(names, cleaned) if name == clean}
    result, count = {}, 0
    for name, clean in zip(names, cleaned):
        while name != clean and clean in taken:
            count += 1
            clean = f"{clean.encode()[:22].decode(errors='ignore')}~{count}"
        taken.add(clean)
        result[name] = clean
    return result


class _Writer:
    def __init__(self, network: Network, numbered: bool) -> None:
        self.network, self.option = network, network.operations.option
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
                raise InputError(
                    f"Layer 'operations': '{join_words(words)}' names the {kind} '{name}', which the layers do not "
                    "have. Correct or delete that row."
                )
            return self.names[kind][name]

        return renamed(words, rename)

    def nodes(self) -> Iterator[tuple[str, Rows]]:
        n, name = self.network.nodes, self.node
        junctions, reservoirs, tanks = (np.flatnonzero(n.kind == kind) for kind in (JUNCTION, RESERVOIR, TANK))
        yield "JUNCTIONS", ((name[i], n.elevation[i]) for i in junctions)
        yield "RESERVOIRS", ((name[i], n.elevation[i], self.pattern(n.pattern[i])) for i in reservoirs)
        yield (
            "TANKS",
            (
                (
                    name[i],
                    n.elevation[i],
                    n.level[i],
                    n.min_level[i],
                    n.max_level[i],
                    n.diameter[i],
                    np.nan_to_num(n.min_volume[i]),
                )
                + ((self.curve(n.curve[i]) or "*", "YES") if n.overflow[i] == 1 else (self.curve(n.curve[i]),))
                for i in tanks
            ),
        )

    def links(self) -> Iterator[tuple[str, Rows]]:
        k = self.network.links
        loss, speed = np.nan_to_num(k.minor_loss), filled(k.setting, 1.0)

        def ends(i: int) -> tuple[str, str, str]:
            return self.link[i], self.node[k.start[i]], self.node[k.end[i]]

        yield (
            "PIPES",
            (
                (*ends(i), k.length[i], k.diameter[i] * 1000, k.roughness[i], loss[i], k.status[i].upper())
                for i in np.flatnonzero(k.kind == PIPE)
            ),
        )
        yield (
            "PUMPS",
            (
                (
                    *ends(i),
                    *(("HEAD", self.curve(k.curve[i])) if k.curve[i] else ("POWER", k.power[i])),
                    "SPEED",
                    speed[i],
                )
                + (("PATTERN", self.pattern(k.pattern[i])) if k.pattern[i] else ())
                for i in np.flatnonzero(k.kind == PUMP)
            ),
        )
        yield (
            "VALVES",
            (
                (
                    *ends(i),
                    k.diameter[i] * 1000,
                    k.valve_type[i],
                    self.curve(k.curve[i]) if k.valve_type[i] == "GPV" else np.nan_to_num(k.setting[i]),
                    loss[i],
                )
                + ((self.curve(k.curve[i]),) if k.valve_type[i] == "PCV" else ())
                for i in np.flatnonzero(k.kind == VALVE)
            ),
        )
        held = ((k.kind == PUMP) & (k.status == "closed")) | ((k.kind == VALVE) & (k.status != "active"))
        yield "STATUS", ((self.link[i], k.status[i].upper()) for i in np.flatnonzero(held))
        area, growth = np.nan_to_num(k.leak_area), np.nan_to_num(k.leak_expansion)
        yield "LEAKAGE", ((self.link[i], area[i], growth[i]) for i in np.flatnonzero(area + growth))

    def operation(self) -> Iterator[tuple[str, Rows]]:
        n, d, operations = self.network.nodes, self.network.demands, self.network.operations
        yield (
            "DEMANDS",
            (
                (
                    self.node[node],
                    base / LITRE,
                    self.pattern(pattern),
                    category and ";" + " ".join(category.split())[:100],
                )
                for node, base, pattern, category in zip(d.node, d.base, d.pattern, d.category)
            ),
        )
        yield "EMITTERS", ((self.node[i], n.emitter[i] / LITRE) for i in np.flatnonzero(n.emitter > 0))
        patterns = [
            (self.constant, (1.0,)),
            *((self.pattern(name), values) for name, values in operations.patterns.items()),
        ]
        yield "PATTERNS", ((name, *values[i : i + 8]) for name, values in patterns for i in range(0, len(values), 8))
        yield "CURVES", ((self.curve(name), x, y) for name, points in operations.curves.items() for x, y in points)
        yield "CONTROLS", map(self.statement, operations.live_controls())
        rules = operations.live_rules()
        labels = safe_names(rule[0][1] for rule in rules)
        yield (
            "RULES",
            (words for rule in rules for words in (("RULE", labels[rule[0][1]]), *map(self.statement, rule[1:]))),
        )

    def quality(self) -> Iterator[tuple[str, Rows]]:
        n, k, option = self.network.nodes, self.network.links, self.option
        yield "QUALITY", ((self.node[i], n.quality[i]) for i in np.flatnonzero(n.quality > 0))
        yield (
            "SOURCES",
            (
                (self.node[i], n.dosing[i] or "CONCEN", n.dose[i], self.pattern(n.dose_pattern[i]))
                for i in np.flatnonzero(~np.isnan(n.dose))
            ),
        )
        yield (
            "MIXING",
            (
                (self.node[i], n.mixing[i], filled(n.mixing_fraction[i], 1.0).item())
                for i in np.flatnonzero(n.mixing != "")
            ),
        )
        yield (
            "REACTIONS",
            [
                *(("ORDER", name.upper(), option(f"{name}_order")) for name in ("bulk", "wall", "tank")),
                *(("GLOBAL", name.upper(), option(name)) for name in ("bulk", "wall")),
                ("LIMITING", "POTENTIAL", option("limiting_potential")),
                *(("BULK", self.link[i], k.bulk[i]) for i in np.flatnonzero(~np.isnan(k.bulk))),
                *(("WALL", self.link[i], k.wall[i]) for i in np.flatnonzero(~np.isnan(k.wall))),
                *(("TANK", self.node[i], n.bulk[i]) for i in np.flatnonzero(~np.isnan(n.bulk))),
            ],
        )

    def options(self) -> Iterator[tuple[str, Rows]]:
        option = self.option
        steps = [
            (f"{name.upper()} TIMESTEP", f"{name}_step")
            for name in ("hydraulic", "quality", "pattern", "report", "rule")
        ]
        times = [
            ("DURATION", "duration"),
            *steps,
            ("PATTERN START", "pattern_start"),
            ("START CLOCKTIME", "start_clock"),
        ]
        yield "TIMES", ((word, clock(option(name))) for word, name in times)
        traced = self.names["node"].get(option("trace_node"), "")
        quality = {"CHEMICAL": "CHEMICAL mg/L", "AGE": "AGE", "TRACE": f"TRACE {traced}" if traced else "NONE"}
        plain = ("headloss", "viscosity", "diffusivity", "demand_multiplier", "emitter_exponent", "trials", "accuracy")
        pressure_driven = (
            ("demand_model", "minimum_pressure", "required_pressure", "pressure_exponent")
            if option("demand_model") == "PDA"
            else ()
        )
        yield (
            "OPTIONS",
            [
                ("UNITS", self.network.operations.options.get("units", "LPS")),
                *((name.upper().replace("_", " "), option(name)) for name in plain + pressure_driven),
                ("UNBALANCED", "STOP")
                if option("unbalanced") < 0
                else ("UNBALANCED", "CONTINUE", option("unbalanced")),
                ("CHECKFREQ", option("check_frequency")),
                ("MAXCHECK", option("max_check")),
                ("DAMPLIMIT", option("damp_limit")),
                ("PATTERN", self.constant),
                ("QUALITY", quality.get(option("quality").upper(), "NONE")),
                *([("BACKFLOW", "ALLOWED", "NO")] if not option("emitter_backflow") and library().modern else []),
            ],
        )

    def drawing(self) -> Iterator[tuple[str, Rows]]:
        n = self.network.nodes
        yield "COORDINATES", ((self.node[i], n.x[i], n.y[i]) for i in np.flatnonzero(~np.isnan(n.x)))
        lines = link_lines(self.network, np.arange(len(self.link)))
        yield (
            "VERTICES",
            ((name, x, y) for name, line in zip(self.link, lines) for x, y in shapely.get_coordinates(line)[1:-1]),
        )


def inp_text(network: Network, for_solver: bool = False) -> str:
    """The text of a network that `complete` has passed. For the solver, elements are named by their index."""
    writer = _Writer(network, for_solver)
    title = " ".join((network.operations.about.get("title") or network.name).split())[:200].lstrip("[;")
    sections: list[tuple[str, Rows]] = [("TITLE", [] if for_solver else [(title,)])]
    sections += [*writer.nodes(), *writer.links(), *writer.operation(), *writer.quality(), *writer.options()]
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
