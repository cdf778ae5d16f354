"""The fields that we read, the names that other tools give them, and the words that people type in them."""

from __future__ import annotations

import math
from typing import NamedTuple

from .. import units
from ..model import DOSINGS, MIXINGS, VALVE_TYPES


class Input(NamedTuple):
    """An input field. Ours is in `unit`; under one of the `others` names, the schema's `quantity` unit applies."""

    column: str  # in Nodes or Links
    meaning: str
    others: str = ""
    kind: str = "number"  # number, text, year, flag, count (a number, or else missing), or the name of a vocabulary
    unit: float = 1.0
    quantity: str = ""
    low: float = -math.inf
    high: float = math.inf


def _positive(column: str, meaning: str, others: str = "", unit: float = 1.0, quantity: str = "") -> Input:
    return Input(column, meaning, others, "number", unit, quantity, 0)


def _height(column: str, meaning: str, others: str) -> Input:
    return Input(column, meaning, others, quantity="length")


_ID = Input(
    "id", "Any text. Left empty, one is made up", "dc_id arc_id pipeid pipe_id node_id facilityid name asset_id", "text"
)
_ELEVATION = _height("elevation", "Elevation, m", "elevation top_elev elev")
_FAILURE = {
    "p_up": Input("p_up", "Probability of being in service; overrides rate and repair time", low=0, high=1),
    "repair_h": _positive("repair_h", "Mean repair time, h"),
}
_QUALITY = {
    "quality": _positive("quality", "Concentration at the start, mg/l", "initial_quality"),
    "dosing": Input("dosing", "EPANET's source type: CONCEN, MASS, SETPOINT or FLOWPACED", kind="dosing"),
    "dose": _positive("dose", "The source's strength, mg/l or mg/min"),
    "dose_pat": Input("dose_pattern", "The source's pattern", kind="text"),
}
_LINK = {
    "id": _ID,
    "from_node": Input(
        "from_node", "Id of the start node; else from the geometry", "start_node_name node_1 node1 nodefrom", "text"
    ),
    "to_node": Input("to_node", "Id of the end node", "end_node_name node_2 node2 nodeto", "text"),
    "status": Input(
        "status",
        "open, closed or cv; a control valve that regulates is active",
        "initial_status inistatus valve_status",
        "status",
    ),
    "in_service": Input("in_service", "0 leaves the feature out", "state enabled activeflag", "service"),
    "cap_lps": _positive("capacity", "Capacity, l/s", unit=units.LITRE),
    **_FAILURE,
}
_DIAMETER = _positive(
    "diameter",
    "Internal diameter, mm",
    "cat_dint diameter_internal diameter cat_dnom diameter_nominal pipesize pipe_size diam dn",
    1e-3,
    "diameter",
)
_MINOR_LOSS = _positive("minor_loss", "Minor loss coefficient", "minorloss losscoeff")
_TO_ARC = Input("to_arc", "For a point: the id of the pipe that it discharges into", kind="text")

INPUTS: dict[str, dict[str, Input]] = {
    "pipes": {
        **_LINK,
        "length_m": _positive(
            "length", "Length, m; else measured on the ground", "custom_length length gis_length", quantity="length"
        ),
        "diam_mm": _DIAMETER,
        "roughness": _positive("roughness", "Hazen-Williams C, Darcy-Weisbach mm, or Manning n", "roughcoeff"),
        "minor_loss": _MINOR_LOSS,
        "check_valve": Input("check_valve", "1 is the same as status cv", kind="flag"),
        "material": Input("material", "Material", "cat_matcat_id matcat_id", "text"),
        "year": Input(
            "year",
            "Year or date of installation",
            "instaldate installdate installation_date install_year builtdate constructiondate",
            "year",
        ),
        "break_rate": _positive("break_rate", "Breaks per km and year"),
        "renew": Input("renew", "must or never, for the renewal plan", kind="renew"),
        "k_bulk": Input("bulk", "Bulk reaction coefficient, per day"),
        "k_wall": Input("wall", "Wall reaction coefficient, m per day"),
        "leak_area": _positive("leak_area", "Leak area, mm² per 100 m (EPANET 2.3)"),
        "leak_exp": _positive("leak_expansion", "Its growth per m of head"),
    },
    "junctions": {
        "id": _ID,
        "elev_m": _ELEVATION,
        "demand_lps": Input(
            "demand",
            "Base demand, l/s; negative for an inflow",
            "base_demand basedem demand1 demand",
            unit=units.LITRE,
            quantity="flow",
        ),
        "pattern": Input("demand_pattern", "A pattern's id, or its multipliers", "demand_pattern pattern1", "text"),
        "p_req_m": _positive("required_pressure", "Required pressure, m"),
        "p_min_m": _positive("minimum_pressure", "Minimum pressure, m"),
        "weight": _positive("weight", "How much the customer counts; 1 if empty"),
        "population": _positive("population", "People served"),
        "customers": Input("customers", "Customers served; goes before population", kind="count"),
        "q_limit": _positive("quality_limit", "The junction's own quality limit, h or mg/l"),
        "emitter": _positive("emitter", "Emitter flow at 1 m, l/s", "emitter_coefficient", units.LITRE, "emitter"),
        **_QUALITY,
    },
    "reservoirs": {
        "id": _ID,
        "head_m": _height("elevation", "Head, m", "base_head totalhead head"),
        "pattern": Input("pattern", "Pattern of the head", "head_pattern_name head_pattern", "text"),
        **_QUALITY,
        "q_low": Input("quality_low", "The fraction by which its concentration may fall", low=0, high=1),
        "q_high": _positive("quality_high", "The fraction by which it may rise"),
        **_FAILURE,
    },
    "tanks": {
        "id": _ID,
        "elev_m": _ELEVATION,
        "level_m": _height("level", "Level at the start, m above the floor", "init_level inilevel initlevel"),
        "min_lvl_m": _height("min_level", "Lowest level, m", "min_level minlevel"),
        "max_lvl_m": _height("max_level", "Highest level, m", "max_level maxlevel"),
        "diam_m": _positive("diameter", "Diameter, m", "tank_diameter diameter", quantity="length"),
        "min_vol_m3": _positive("min_volume", "Volume at the lowest level, m³", "min_vol minvolume", quantity="volume"),
        "curve": Input("curve", "Volume curve (m, m³): its id, or its points", "vol_curve_name vol_curve", "text"),
        "overflow": Input("overflow", "1 if it can spill", kind="flag"),
        "mixing": Input("mixing", "MIXED, 2COMP, FIFO or LIFO", kind="mixing"),
        "mix_frac": Input("mixing_fraction", "The inlet zone's share, for 2COMP", low=0, high=1),
        "k_bulk": Input("bulk", "Reaction coefficient, per day"),
        **_QUALITY,
        **_FAILURE,
    },
    "pumps": {
        **_LINK,
        "curve": Input("curve", "Head curve (l/s, m): its id, or its points", "pump_curve_name pump_curve", "text"),
        "power_kw": _positive("power", "Constant power, kW, for a pump without a curve", "power", quantity="power"),
        "pump_type": Input("pump_type", "POWER to use the power although there is a curve", kind="text"),
        "speed": _positive("setting", "Relative speed", "base_speed"),
        "pattern": Input("pattern", "Pattern of the speed", "speed_pattern_name speed_pattern", "text"),
        "to_arc": _TO_ARC,
    },
    "valves": {
        **_LINK,
        "type": Input("valve_type", "PRV, PSV, PBV, FCV, TCV, GPV or PCV", "valve_type", "valve"),
        "diam_mm": _DIAMETER,
        "setting": Input(
            "setting",
            "m, l/s, loss coefficient or percent open, by type",
            "initial_setting pressure_setting flow_setting throttle_setting",
        ),
        "curve": Input("curve", "A GPV's or a PCV's curve", "headloss_curve_name headloss_curve", "text"),
        "minor_loss": _MINOR_LOSS,
        "to_arc": _TO_ARC,
    },
    "isolation_valves": {
        "id": _ID._replace(others="dc_id node_id facilityid name"),
        "status": Input("status", "open or closed", kind="status"),
        "closed": Input("closed", "1 is the same as status closed", "closed_valve", "flag"),
        "open": Input("open", "0 is the same as status closed", "curropen normallyopen", "flag"),
        "operable": Input("operable", "0 if it cannot be closed", "available", "flag"),
        "broken": Input("broken", "1 is the same as operable 0", "broken_valve", "flag"),
        "pipe_id": Input("pipe_id", "The pipe that it sits on, where several meet", kind="text"),
    },
    "customers": {
        "id": _ID,
        "customers": _positive("count", "The customers that the point stands for; 1 if empty"),
        "weight": _positive("weight", "How much they count in the renewal plan; their junction's weight if empty"),
    },
}


class Schema(NamedTuple):
    name: str
    marks: tuple[str, ...]  # pipe fields that are all present
    units: str  # "SI" (m, m³/s, W), "EPANET" (mm and m, or inches and feet), "metric", "inches", or "" if unknown


SCHEMAS = (
    Schema("Mainstay", ("diam_mm",), ""),
    Schema("WNTR", ("start_node_name", "end_node_name"), "SI"),
    Schema("Giswater", ("arc_id", "node_1"), "metric"),
    Schema("QWater", ("dc_id", "diameter"), "EPANET"),
    Schema("ImportEpanetInpFiles", ("nodefrom", "nodeto"), "EPANET"),
    Schema("QGISRed", ("roughcoeff",), "EPANET"),
    Schema("Gusnet", ("diameter", "roughness", "initial_status"), "EPANET"),
    Schema("Gusnet", ("diameter", "roughness", "minor_loss", "name"), "EPANET"),
    Schema("Esri", ("facilityid", "diameter"), "inches"),
    Schema("unknown", (), ""),
)


def _words(**meanings: str) -> dict[str, str]:
    return {word.strip(): meaning for meaning, words in meanings.items() for word in words.split(",")}


# Words are matched in lower case and without accents.
_IN_SERVICE = "in service, in use, operational, existing, live, en service, in betrieb, en servicio, em servico"
_OUT_OF_SERVICE = (
    "abandoned, removed, retired, inactive, out of service, not in service, decommissioned, planned, proposed, "
    "obsolete, abandonne, desaffecte, detruit, hors service, projet, ausser betrieb, stillgelegt, abandonado, fuera "
    "de servicio"
)
_YES = "1, true, t, yes, y, oui, ja, si, sim"
_NO = "0, false, f, no, n, non, nein, nao"
VOCABULARIES: dict[str, dict[str, str]] = {
    "status": _words(
        open="open, opened, on, 1, true, ouvert, ouverte, offen, abierto, abierta, aberto, aberta",
        closed="closed, close, shut, off, 0, false, ferme, fermee, geschlossen, cerrado, cerrada, fechado, fechada",
        cv="cv, check, check valve, checkvalve",
        active="active, " + _IN_SERVICE,
        out=_OUT_OF_SERVICE,
    ),
    "service": _words(
        yes=f"{_YES}, active, {_IN_SERVICE}", no=f"{_NO}, 2, {_OUT_OF_SERVICE}"
    ),  # Giswater's 2 is planned
    "flag": _words(yes=_YES + ", -1", no=_NO),
    "renew": _words(must="must, must-do, must do, always", never="never, exclude, excluded"),
    "dosing": {word.lower(): word for word in DOSINGS},
    "mixing": {word.lower(): word for word in MIXINGS},
    "valve": {word.lower(): word for word in VALVE_TYPES},
}
