"""The nodes, links and operations of an open model, read out through the toolkit as tables in our own schema.

Indices here are EPANET's, which count from 1.
"""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices
from ...catalogue.settings.reading import HEADLOSS_FORMULAS
from .. import units
from ..model import DOSINGS, JUNCTION, MIXINGS, RESERVOIR, TANK
from ..operations import Operations
from .controls import read_controls, read_rules
from .opened import LINK_TYPES, OpenModel, ids_of
from .toolkit import Count, Link, Node, Option, Time

_TIMES = {
    "duration": Time.DURATION,
    "hydraulic_step": Time.HYDSTEP,
    "quality_step": Time.QUALSTEP,
    "pattern_step": Time.PATTERNSTEP,
    "pattern_start": Time.PATTERNSTART,
    "report_step": Time.REPORTSTEP,
    "rule_step": Time.RULESTEP,
    "start_clock": Time.STARTTIME,
}
_OPTIONS = {
    "viscosity": Option.SP_VISCOS,
    "diffusivity": Option.SP_DIFFUS,
    "demand_multiplier": Option.DEMANDMULT,
    "emitter_exponent": Option.EMITEXPON,
    "bulk_order": Option.BULKORDER,
    "wall_order": Option.WALLORDER,
    "tank_order": Option.TANKORDER,
    "limiting_potential": Option.CONCENLIMIT,
    "trials": Option.TRIALS,
    "accuracy": Option.ACCURACY,
    "unbalanced": Option.UNBALANCED,
    "check_frequency": Option.CHECKFREQ,
    "max_check": Option.MAXCHECK,
    "damp_limit": Option.DAMPLIMIT,
}


class Reader:
    """A reader of an open model's nodes, links and operations."""

    def __init__(self, model: OpenModel) -> None:
        self.model = model
        self.project = model.project
        self.patterns = [None, *ids_of(self.project, model.inp, "pattern", self.project.count(Count.PATTERNS))]
        self.curves = [None, *ids_of(self.project, model.inp, "curve", self.project.count(Count.CURVES))]
        self.curve_factors: dict[str | None, tuple[float, float]] = {}
        self.categories: dict[str, tuple[tuple[float, str, str], ...]] = {}
        self.options = self._options()

    def _options(self) -> dict[str, Any]:
        get = self.project.get
        options: dict[str, Any] = {"headloss": HEADLOSS_FORMULAS[int(get("getoption", "d", Option.HEADLOSSFORM))]}
        options.update({name: float(get("gettimeparam", "l", code)) for name, code in _TIMES.items()})
        options.update({name: get("getoption", "d", code) for name, code in _OPTIONS.items()})
        options.update({name: max(value, 1.0) for name, value in options.items() if name.endswith("_step")})
        if self.project.library.modern:
            options["emitter_backflow"] = get("getoption", "d", Option.EMITBACKFLOW)
        quality, traced = get("getqualtype", "ii")
        options["quality"] = ("NONE", "CHEMICAL", "AGE", "TRACE")[quality]
        if options["quality"] == "TRACE":
            options["trace_node"] = self.model.node_ids[traced - 1]
        driven, low, high, exponent = get("getdemandmodel", "iddd")
        if driven:
            options.update(
                demand_model="PDA",
                minimum_pressure=low * self.model.pressure,
                required_pressure=high * self.model.pressure,
                pressure_exponent=exponent,
            )
        return options

    def _curve(self, index: float, x_factor: float, y_factor: float) -> str | None:
        name = self.curves[int(index)]
        self.curve_factors[name] = (x_factor, y_factor)
        return name

    def _demand(self, node: int, default: int) -> tuple[float, str | None]:
        get = self.project.get
        found = []
        for index in range(1, get("getnumdemands", "i", node) + 1):
            flow = get("getbasedemand", "d", node, index) * self.model.flow
            pattern = self.patterns[get("getdemandpattern", "i", node, index) or default] or ""
            if flow:
                found.append((flow, pattern, self.model.inp.original(get("getdemandname", "s", node, index))))
        if len(found) > 1 or found and found[0][2]:
            self.categories[self.model.node_ids[node - 1]] = tuple(found)
        patterns = {pattern for _, pattern, _ in found}
        shared_pattern = patterns.pop() if len(patterns) == 1 else ""
        return sum(flow for flow, _, _ in found), shared_pattern or None

    def _node_table(self, index: Indices, **columns: object) -> pd.DataFrame:
        table = pd.DataFrame({"id": [self.model.node_ids[i - 1] for i in index], **columns}, index=index - 1)
        concentrations = self.options["quality"] in ("NONE", "CHEMICAL")  # else the file's values are ages or shares
        table["quality"] = self.project.values("node", Node.INITQUAL, index) if concentrations else np.nan
        dosed = {self.model.inp.original(row[0]) for row in self.model.inp.rows("SOURCES")}
        sources = {}
        for node in index[table["id"].isin(dosed)].tolist():
            kind, dose, pattern = (
                self.project.get("getnodevalue", "d", node, code)
                for code in (Node.SOURCETYPE, Node.SOURCEQUAL, Node.SOURCEPAT)
            )
            sources[node - 1] = (DOSINGS[int(kind)], dose, self.patterns[int(pattern)])
        if not sources:
            return table
        return table.join(pd.DataFrame.from_dict(sources, "index", columns=["dosing", "dose", "dose_pat"]))

    def _junctions(self, index: Indices) -> pd.DataFrame:
        project = self.project
        model = self.model
        default_pattern = 0
        emitter_pressure = model.pressure
        if project.library.modern:
            default_pattern = int(project.get("getoption", "d", Option.DEMANDPATTERN))
            # 2.3 gives emitters per psi or metre, whatever the pressure unit.
            psi = units.PSI / project.get("getoption", "d", Option.SP_GRAVITY)
            emitter_pressure = psi if model.length != 1 else 1.0
        demands = [self._demand(node, default_pattern) for node in index.tolist()]
        emitter_flow = project.values("node", Node.EMITTER, index) * model.flow
        return self._node_table(
            index,
            elev_m=project.values("node", Node.ELEVATION, index) * model.length,
            demand_lps=[flow for flow, _ in demands],
            pattern=[pattern for _, pattern in demands],
            emitter=emitter_flow / emitter_pressure ** self.options["emitter_exponent"],
        )

    def _reservoirs(self, index: Indices) -> pd.DataFrame:
        return self._node_table(
            index,
            head_m=self.project.values("node", Node.ELEVATION, index) * self.model.length,
            pattern=[self.patterns[int(i)] for i in self.project.values("node", Node.PATTERN, index)],
        )

    def _tanks(self, index: Indices) -> pd.DataFrame:
        metre = self.model.length

        def read(code: int) -> Floats:
            return self.project.values("node", code, index)

        return self._node_table(
            index,
            elev_m=read(Node.ELEVATION) * metre,
            level_m=read(Node.TANKLEVEL) * metre,
            min_lvl_m=read(Node.MINLEVEL) * metre,
            max_lvl_m=read(Node.MAXLEVEL) * metre,
            diam_m=read(Node.TANKDIAM) * metre,
            min_vol_m3=read(Node.MINVOLUME) * metre**3,
            curve=[self._curve(i, metre, metre**3) for i in read(Node.VOLCURVE)],
            overflow=read(Node.CANOVERFLOW).astype(int),
            mixing=[MIXINGS[int(i)] for i in read(Node.MIXMODEL)],
            mix_frac=read(Node.MIXFRACTION),
            k_bulk=read(Node.TANK_KBULK),
        )

    def nodes(self) -> dict[str, pd.DataFrame]:
        kinds = np.array([self.project.get("getnodetype", "i", i + 1) for i in range(self.project.node_count)])
        return {
            "junctions": self._junctions(np.flatnonzero(kinds == JUNCTION) + 1),
            "reservoirs": self._reservoirs(np.flatnonzero(kinds == RESERVOIR) + 1),
            "tanks": self._tanks(np.flatnonzero(kinds == TANK) + 1),
        }

    def _link_table(self, index: Indices, **columns: object) -> pd.DataFrame:
        ends = [self.project.get("getlinknodes", "ii", i) for i in index.tolist()]
        names = {
            "id": [self.model.link_ids[i - 1] for i in index],
            "from_node": [self.model.node_ids[start - 1] for start, _ in ends],
            "to_node": [self.model.node_ids[end - 1] for _, end in ends],
        }
        return pd.DataFrame({**names, **columns})

    def _pipes(self, index: Indices, millimetre: float) -> pd.DataFrame:
        metre = self.model.length

        def read(code: int) -> Floats:
            return self.project.values("link", code, index)

        has_check_valve = [self.model.link_types[i - 1] == "CV" for i in index]
        status = np.select([np.array(has_check_valve, bool), read(Link.INITSTATUS) != 0], ["cv", "open"], "closed")
        table = self._link_table(
            index,
            length_m=read(Link.LENGTH) * metre,
            diam_mm=read(Link.DIAMETER) * millimetre,
            roughness=read(Link.ROUGHNESS) * (metre if self.options["headloss"] == "D-W" else 1),
            minor_loss=read(Link.MINORLOSS),
            status=status.tolist(),
            material=None,
        )
        wall = metre if self.options["wall_order"] else metre**-2
        for name, values in (("bulk", read(Link.KBULK)), ("wall", read(Link.KWALL) * wall)):
            self.options[name] = float(Counter(values).most_common(1)[0][0]) if len(values) else 0.0
            if (values != self.options[name]).any():
                table[f"k_{name}"] = np.where(values == self.options[name], np.nan, values)
        if self.model.inp.rows("LEAKAGE"):
            table["leak_area"] = read(Link.LEAK_AREA) / metre
            table["leak_exp"] = read(Link.LEAK_EXPAN) / metre
        return table

    def _pumps(self, index: Indices) -> pd.DataFrame:
        model = self.model
        rows = [[word.upper() for word in row[3:]] for row in model.inp.rows("PUMPS")]
        power = np.array([float(row[row.index("POWER") + 1]) if "POWER" in row[::2] else np.nan for row in rows])
        on = self.project.values("link", Link.INITSTATUS, index)
        speed = self.project.values("link", Link.INITSETTING, index)
        return self._link_table(
            index,
            curve=[
                self._curve(self.project.get("getheadcurveindex", "i", i), model.flow, model.length)
                for i in index.tolist()
            ],
            power_kw=power * (units.HORSEPOWER_KW if model.length != 1 else 1),
            speed=np.where(speed > 0, speed, 1.0),
            pattern=[self.patterns[int(i)] for i in self.project.values("link", Link.LINKPATTERN, index)],
            status=np.where((on > 0) & (speed > 0), "open", "closed"),
        )

    def _valves(self, index: Indices, millimetre: float) -> pd.DataFrame:
        model = self.model
        settings = []
        curves = []
        statuses = []
        for link, row in zip(index.tolist(), model.inp.rows("VALVES")):
            kind = model.link_types[link - 1]
            on, setting = (
                self.project.get("getlinkvalue", "d", link, code) for code in (Link.INITSTATUS, Link.INITSETTING)
            )
            # EPANET 2.2 drops the setting of a valve that is held open or closed.
            forgotten = setting < -1e8 or not (on or self.project.library.modern)
            held_open = kind != "GPV" and (on == 1 if self.project.library.modern else forgotten)
            statuses.append("closed" if not on else "open" if held_open else "active")
            settings.append(
                np.nan if kind == "GPV" else (float(row[5]) if forgotten else setting) * model.setting_factor(link)
            )
            if kind == "PCV":
                curves.append(self._curve(self.project.get("getlinkvalue", "d", link, Link.PCV_CURVE), 1, 1))
            else:
                curves.append(self._curve(setting, model.flow, model.length) if kind == "GPV" else None)
        return self._link_table(
            index,
            type=[model.link_types[i - 1] for i in index],
            diam_mm=self.project.values("link", Link.DIAMETER, index) * millimetre,
            setting=np.array(settings, float),
            curve=curves,
            minor_loss=self.project.values("link", Link.MINORLOSS, index),
            status=statuses,
        )

    def links(self) -> dict[str, pd.DataFrame]:
        kinds = np.array([LINK_TYPES.index(kind) for kind in self.model.link_types])
        millimetre = 25.4 if self.model.length != 1 else 1.0
        return {
            "pipes": self._pipes(np.flatnonzero(kinds < 2) + 1, millimetre),
            "pumps": self._pumps(np.flatnonzero(kinds == 2) + 1),
            "valves": self._valves(np.flatnonzero(kinds > 2) + 1, millimetre),
        }

    def operations(self, about: dict[str, str]) -> Operations:
        """Return the model's operations.

        Call `nodes` and `links` first, because a curve's units follow from its use.
        """
        get = self.project.get
        patterns = {
            str(name): tuple(get("getpatternvalue", "d", i, k + 1) for k in range(get("getpatternlen", "i", i)))
            for i, name in enumerate(self.patterns[1:], 1)
        }
        efficiencies = {self.model.inp.original(row[-1]) for row in self.model.inp.rows("ENERGY")}
        curves = {}
        for i, name in enumerate(self.curves[1:], 1):
            x_factor, y_factor = self.curve_factors.get(name, (self.model.flow, self.model.length))
            points = (get("getcurvevalue", "dd", i, k + 1) for k in range(get("getcurvelen", "i", i)))
            if name in efficiencies and name not in self.curve_factors:
                y_factor = 1.0
            curves[str(name)] = tuple((x * x_factor, y * y_factor) for x, y in points)
        return Operations(
            patterns, curves, read_controls(self.model), read_rules(self.model), self.options, self.categories, about
        )
