"""An EPANET file as tables in our own schema. EPANET parses it, and the model is read out through the toolkit."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Array
from ...errors import InputError
from ...progress import Progress
from ...settings import HEADLOSS_FORMULAS
from .. import units
from ..model import DOSINGS, MIXINGS
from ..operations import COLUMNS, Operations, number_text
from . import text as inp_text
from .controls import LINK_TYPES, Model, read_controls, read_rules
from .drawing import geometries
from .text import InpText
from .toolkit import Count, EpanetError, Link, Node, Option, Project, Time, library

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
# Empty fields, ready for what an EPANET file cannot hold.
_TO_FILL = {
    "junctions": ("p_req_m", "p_min_m", "weight", "population"),
    "reservoirs": ("p_up",),
    "tanks": ("p_up",),
    "pipes": ("year", "break_rate", "repair_h", "p_up", "cap_lps"),
    "pumps": ("repair_h", "p_up", "cap_lps"),
    "valves": ("repair_h", "p_up", "cap_lps"),
}


def _option_word(inp: InpText, name: str) -> str:
    rows = [row for row in inp.rows("OPTIONS") if row[0].upper().startswith(name) and len(row) > 1]
    return next((row[-1].upper() for row in reversed(rows) if row[-1][0].isalpha()), "")


def _open(inp: InpText, name: str) -> Project:
    if not library().modern:
        if inp.rows("LEAKAGE") or any(row[4:5] in (["PCV"], ["pcv"]) for row in inp.rows("VALVES")):
            raise InputError(f"'{name}' has leakage or PCVs, which need EPANET 2.3. Install the package epanet-plus.")
        inp.sections["OPTIONS"] = [row for row in inp.rows("OPTIONS") if not row[0].upper().startswith("BACK")]
    try:
        return Project(inp.text(), explain=True)
    except EpanetError as error:
        found = re.findall(r"Error (?!200)\d+: *(.*?)(?::\s*\n(.*))?$", error.report, re.M)
        said = "; ".join(f"{what.strip()}" + (f" ('{line.strip()}')" if line else "") for what, line in found[:3])
        more = f", and {len(found) - 3} more errors" if len(found) > 3 else ""
        raise InputError(
            f"EPANET cannot read '{name}': {inp.original(said or error.message)}{more}. Correct the file."
        ) from None


def _model(project: Project, inp: InpText) -> Model:
    unit = list(units.FLOWS)[project.get("getflowunits", "i")]
    us = unit in units.US_FLOWS
    gravity = project.get("getoption", "d", Option.SP_GRAVITY)
    psi = units.PSI / gravity
    if project.library.modern:
        pressure = (psi, psi / 6.895, 1.0, psi / 0.068948, units.FOOT)[
            int(project.get("getoption", "d", Option.PRESS_UNITS))
        ]
    else:
        pressure = psi if us else psi / 6.895 if _option_word(inp, "PRES") == "KPA" else 1 / gravity
    return Model(
        project,
        inp,
        node_ids=_ids(project, inp, "node", project.node_count),
        link_ids=_ids(project, inp, "link", project.link_count),
        link_types=[LINK_TYPES[project.get("getlinktype", "i", i + 1)] for i in range(project.link_count)],
        junctions=project.node_count - project.count(Count.TANKS),
        flow=units.FLOWS[unit] / units.LITRE,
        length=units.FOOT if us else 1.0,
        pressure=pressure,
    )


def _ids(project: Project, inp: InpText, of: str, count: int) -> list[str]:
    return [inp.original(project.get(f"get{of}id", "s", i + 1)) for i in range(count)]


class _Reader:
    def __init__(self, model: Model) -> None:
        self.model, self.project = model, model.project
        self.patterns = [None, *_ids(self.project, model.inp, "pattern", self.project.count(Count.PATTERNS))]
        self.curves = [None, *_ids(self.project, model.inp, "curve", self.project.count(Count.CURVES))]
        self.curve_factors: dict[Any, tuple[float, float]] = {}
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

    def _curve(self, index: float, x_factor: float, y_factor: float) -> Any:
        name = self.curves[int(index)]
        self.curve_factors[name] = (x_factor, y_factor)
        return name

    def _demand(self, node: int, default: int) -> tuple[float, Any]:
        get, found = self.project.get, []
        for index in range(1, get("getnumdemands", "i", node) + 1):
            flow = get("getbasedemand", "d", node, index) * self.model.flow
            pattern = self.patterns[get("getdemandpattern", "i", node, index) or default] or ""
            if flow:
                found.append((flow, pattern, self.model.inp.original(get("getdemandname", "s", node, index))))
        if len(found) > 1 or found and found[0][2]:
            self.categories[self.model.node_ids[node - 1]] = tuple(found)
        patterns = {pattern for _, pattern, _ in found}
        return sum(flow for flow, _, _ in found), (patterns.pop() or None) if len(patterns) == 1 else None

    def _node_table(self, index: Array, **columns: Any) -> Any:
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
        return (
            table.join(pd.DataFrame.from_dict(sources, "index", columns=["dosing", "dose", "dose_pat"]))
            if sources
            else table
        )

    def nodes(self) -> dict[str, Any]:
        project, model, metre = self.project, self.model, self.model.length
        kinds = np.array([project.get("getnodetype", "i", i + 1) for i in range(project.node_count)])
        junctions, reservoirs, tanks = (np.flatnonzero(kinds == kind) + 1 for kind in range(3))
        default = int(project.get("getoption", "d", Option.DEMANDPATTERN)) if project.library.modern else 0
        demands = [self._demand(node, default) for node in junctions.tolist()]
        emitter_pressure = model.pressure
        if project.library.modern:  # 2.3 gives emitters per psi or metre, whatever the pressure unit
            emitter_pressure = units.PSI / project.get("getoption", "d", Option.SP_GRAVITY) if metre != 1 else 1.0

        def tank(code: int) -> Array:
            return project.values("node", code, tanks)

        return {
            "junctions": self._node_table(
                junctions,
                elev_m=project.values("node", Node.ELEVATION, junctions) * metre,
                demand_lps=[flow for flow, _ in demands],
                pattern=[pattern for _, pattern in demands],
                emitter=project.values("node", Node.EMITTER, junctions)
                * model.flow
                / emitter_pressure ** self.options["emitter_exponent"],
            ),
            "reservoirs": self._node_table(
                reservoirs,
                head_m=project.values("node", Node.ELEVATION, reservoirs) * metre,
                pattern=[self.patterns[int(i)] for i in project.values("node", Node.PATTERN, reservoirs)],
            ),
            "tanks": self._node_table(
                tanks,
                elev_m=tank(Node.ELEVATION) * metre,
                level_m=tank(Node.TANKLEVEL) * metre,
                min_lvl_m=tank(Node.MINLEVEL) * metre,
                max_lvl_m=tank(Node.MAXLEVEL) * metre,
                diam_m=tank(Node.TANKDIAM) * metre,
                min_vol_m3=tank(Node.MINVOLUME) * metre**3,
                curve=[self._curve(i, metre, metre**3) for i in tank(Node.VOLCURVE)],
                overflow=tank(Node.CANOVERFLOW).astype(int),
                mixing=[MIXINGS[int(i)] for i in tank(Node.MIXMODEL)],
                mix_frac=tank(Node.MIXFRACTION),
                k_bulk=tank(Node.TANK_KBULK),
            ),
        }

    def _link_table(self, index: Array, **columns: Any) -> Any:
        ends = [self.project.get("getlinknodes", "ii", i) for i in index.tolist()]
        names = {
            "id": [self.model.link_ids[i - 1] for i in index],
            "from_node": [self.model.node_ids[start - 1] for start, _ in ends],
            "to_node": [self.model.node_ids[end - 1] for _, end in ends],
        }
        return pd.DataFrame({**names, **columns})

    def _pipes(self, index: Array, millimetre: float) -> Any:
        metre = self.model.length

        def read(code: int) -> Array:
            return self.project.values("link", code, index)

        table = self._link_table(
            index,
            length_m=read(Link.LENGTH) * metre,
            diam_mm=read(Link.DIAMETER) * millimetre,
            roughness=read(Link.ROUGHNESS) * (metre if self.options["headloss"] == "D-W" else 1),
            minor_loss=read(Link.MINORLOSS),
            status=[
                "cv" if self.model.link_types[i - 1] == "CV" else "open" if on else "closed"
                for i, on in zip(index, read(Link.INITSTATUS))
            ],
            material=None,
        )
        wall = metre if self.options["wall_order"] else metre**-2
        for name, values in (("bulk", read(Link.KBULK)), ("wall", read(Link.KWALL) * wall)):
            self.options[name] = float(Counter(values).most_common(1)[0][0]) if len(values) else 0.0
            if (values != self.options[name]).any():
                table[f"k_{name}"] = np.where(values == self.options[name], np.nan, values)
        if self.model.inp.rows("LEAKAGE"):
            table["leak_area"], table["leak_exp"] = read(Link.LEAK_AREA) / metre, read(Link.LEAK_EXPAN) / metre
        return table

    def _pumps(self, index: Array) -> Any:
        model = self.model
        rows = [[word.upper() for word in row[3:]] for row in model.inp.rows("PUMPS")]
        power = np.array([float(row[row.index("POWER") + 1]) if "POWER" in row[::2] else np.nan for row in rows])
        on, speed = (
            self.project.values("link", Link.INITSTATUS, index),
            self.project.values("link", Link.INITSETTING, index),
        )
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

    def _valves(self, index: Array, millimetre: float) -> Any:
        model, settings, curves, statuses = self.model, [], [], []
        for link, row in zip(index.tolist(), model.inp.rows("VALVES")):
            kind = model.link_types[link - 1]
            on, setting = (
                self.project.get("getlinkvalue", "d", link, code) for code in (Link.INITSTATUS, Link.INITSETTING)
            )
            forgotten = setting < -1e8  # 2.2 drops the setting of a valve that is held open or closed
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

    def links(self) -> dict[str, Any]:
        kinds = np.array([LINK_TYPES.index(kind) for kind in self.model.link_types])
        millimetre = 25.4 if self.model.length != 1 else 1.0
        return {
            "pipes": self._pipes(np.flatnonzero(kinds < 2) + 1, millimetre),
            "pumps": self._pumps(np.flatnonzero(kinds == 2) + 1),
            "valves": self._valves(np.flatnonzero(kinds > 2) + 1, millimetre),
        }

    def operations(self, about: dict[str, str]) -> Operations:
        """Call this after `nodes` and `links`: a curve's units follow from its use."""
        get = self.project.get
        patterns = {
            str(name): tuple(get("getpatternvalue", "d", i, k + 1) for k in range(get("getpatternlen", "i", i)))
            for i, name in enumerate(self.patterns[1:], 1)
        }
        curves = {}
        for i, name in enumerate(self.curves[1:], 1):
            x_factor, y_factor = self.curve_factors.get(name, (self.model.flow, self.model.length))
            points = (get("getcurvevalue", "dd", i, k + 1) for k in range(get("getcurvelen", "i", i)))
            if name in self.curve_factors or not any(
                self.model.inp.original(row[-1]) == name for row in self.model.inp.rows("ENERGY")
            ):
                curves[str(name)] = tuple((x * x_factor, y * y_factor) for x, y in points)
            else:
                curves[str(name)] = tuple((x * x_factor, y) for x, y in points)  # a pump's efficiency
        return Operations(
            patterns, curves, read_controls(self.model), read_rules(self.model), self.options, self.categories, about
        )


def inp_frames(path: Path, crs: Any, encoding: str, progress: Progress) -> dict[str, Any]:
    """The layers of a file, and its operations table, ready for `from_frames`."""
    inp = inp_text.load(path, encoding, progress)
    project = _open(inp, path.name)
    try:
        reader = _Reader(_model(project, inp))
        tables = {**reader.nodes(), **reader.links()}
        shapes, schematic = geometries(reader.model, tables, path.name, progress)
        title = inp.original(" ".join(next(iter(inp.rows("TITLE")), [])))
        operations = reader.operations(
            {"name": path.stem, "title": title, **({"layout": "schematic"} if schematic else {})}
        )
    finally:
        project.close()
    if not _option_word(inp, "UNIT"):
        progress.warn(
            "The file has no UNITS line, so it is read as EPANET reads it: in US gallons a minute, feet and inches."
        )
    tags = {(row[0].upper(), inp.original(row[1])): inp.original(row[2]) for row in inp.rows("TAGS") if len(row) > 2}
    frames = {"operations": pd.DataFrame(operations.rows(), columns=COLUMNS)}
    for layer, table in tables.items():
        for column in table.select_dtypes(float):
            table[column] = np.array([float(number_text(value)) for value in table[column]], float)
        table = table.reset_index(drop=True).assign(**dict.fromkeys(_TO_FILL[layer], np.nan))
        if tags:
            table["tag"] = [tags.get(("LINK" if "from_node" in table else "NODE", name)) for name in table["id"]]
        for column in {"id", "from_node", "to_node", "pattern", "curve", "type", "mixing", "status", "tag"} & set(
            table
        ):
            table[column] = table[column].astype(object)  # an empty table's columns would count as numbers
        frames[layer] = gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(shapes[layer], crs=None if schematic else crs))
    return frames
