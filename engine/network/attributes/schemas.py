"""The fields that we read, and the names that other tools give them."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...catalogue.settings.structure import LONGEST_REPAIR_H
from .. import units
from ..model import Use


class Input(NamedTuple):
    """An input field.

    Under our name, its values are in `unit`. Under one of the `others` names, they are in the unit that the layer's
    schema has for the `quantity`.
    """

    column: str  # in Nodes or Links
    meaning: str
    others: str = ""
    # number; count (a number, or else missing); text; name (text, or a placeholder); year; or the name of a vocabulary
    kind: str = "number"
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
# Status fields. Their codes differ from one utility to the next, so only words are read from them.
LIFECYCLE_FIELDS = (
    *("lifecyclestatus", "lifecycle_state", "lifecycle", "asset_status", "asset_state", "service_status"),
    *("operational_status", "operating_status", "pipe_status", "statut", "betriebsstatus", "status_desc"),
    *("status_code", "status_cd", "oper_status", "op_status", "lc_status", "main_status", "facility_status"),
    *("use_status", "construction_status", "current_status"),
)
# These fields may hold something else, such as a province or a condition. Only words that we know are read from them.
VAGUE_FIELDS = ("state", "etat", "estado", "zustand", "situacao", "valve_state", "open_close")


def _service(status: str, others: str = "") -> dict[str, Input]:
    return {
        "status": Input("status", status, " ".join([*others.split(), *LIFECYCLE_FIELDS, *VAGUE_FIELDS]), "status"),
        "in_service": Input("in_service", "0 leaves the feature out", "state enabled activeflag active is_active"),
        "retired": Input(
            "retired",
            "The date or year on which it went out of service, or 1",
            "retired_date retire_date retirement_date date_retired year_retired retired_year retirement_year abandoned "
            "abandoned_date abandon_date date_abandoned year_abandoned abandoned_year removed removed_date "
            "removal_date date_removed decommission_date year_end enddate "
            "is_abandoned abandon abandoned_flag aband_date retired_on inactive decommissioned decommissioned_date",
        ),
    }


_SERVICE = _service("abandoned, planned or the like leaves the feature out")
SERVICE_FIELDS = tuple(_SERVICE)
_FAILURE = {
    "p_up": Input("p_up", "Probability of being in service; overrides rate and repair time", low=0, high=1),
    "repair_h": Input("repair_h", "Mean repair time, h", low=0, high=LONGEST_REPAIR_H),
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
    **_service(
        "open, closed, cv, or abandoned and the like; a control valve that regulates is active",
        "initial_status inistatus valve_status",
    ),
    "cap_lps": _positive("capacity", "Capacity, l/s", unit=units.LITRE),
    **_FAILURE,
}
_DIAMETER = _positive(
    "diameter",
    "Internal diameter, mm",
    "cat_dint diameter_internal diameter cat_dnom diameter_nominal pipesize pipe_size diam dn internal_diameter "
    "inner_diameter pipe_diameter nominal_diameter dia nom_diam main_size diametre diametro durchmesser nennweite",
    1e-3,
    "diameter",
)
_MINOR_LOSS = _positive("minor_loss", "Minor loss coefficient", "minorloss losscoeff")
_TO_ARC = Input("to_arc", "For a point: the id of the pipe that it discharges into", kind="text")

INPUTS: dict[str, dict[str, Input]] = {
    "pipes": {
        **_LINK,
        "length_m": _positive(
            "length",
            "Length, m; else measured on the ground",
            "custom_length length gis_length pipe_length",
            quantity="length",
        ),
        "diam_mm": _DIAMETER,
        "roughness": _positive("roughness", "Hazen-Williams C, Darcy-Weisbach mm, or Manning n", "roughcoeff"),
        "minor_loss": _MINOR_LOSS,
        "check_valve": Input("check_valve", "1 is the same as status cv", kind="flag"),
        "material": Input("material", "Material", "cat_matcat_id matcat_id pipe_material materiau werkstoff", "name"),
        "year": Input(
            "year",
            "Year or date of installation",
            "instaldate installdate installation_date install_year builtdate constructiondate installation_year "
            "year_installed date_installed installed year_laid date_laid year_built construction_year baujahr "
            "install_yr inst_year year_inst date_inst",
            "year",
        ),
        "break_rate": _positive("break_rate", "Breaks per km and year"),
        "renew": Input("renew", "must or never, for the renewal plan", kind="renew"),
        "ageing": Input("ageing", "Growth of the break rate, % a year; else AGEING", "aging", low=-20, high=20),
        "break_cost": _positive("break_cost", "What one break costs to mend, with its damage; else REPAIR_COST"),
        "renew_cost": _positive("renew_cost", "What renewing the whole pipe costs; else by UNIT_COSTS"),
        "k_bulk": Input("bulk", "Bulk reaction coefficient, per day"),
        "k_wall": Input("wall", "Wall reaction coefficient, m per day"),
        "leak_area": _positive("leak_area", "Leak area, mm² per 100 m (EPANET 2.3)"),
        "leak_exp": _positive("leak_expansion", "Its growth per m of head"),
    },
    "junctions": {
        "id": _ID,
        **_SERVICE,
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
        "customers": Input("customers", "Customers served; goes before population", kind="count", low=0),
        "q_limit": _positive("quality_limit", "The junction's own quality limit, h or mg/l"),
        "emitter": _positive("emitter", "Emitter flow at 1 m, l/s", "emitter_coefficient", units.LITRE, "emitter"),
        **_QUALITY,
    },
    "reservoirs": {
        "id": _ID,
        **_SERVICE,
        "head_m": _height("elevation", "Head, m", "base_head totalhead head"),
        "pattern": Input("pattern", "Pattern of the head", "head_pattern_name head_pattern", "text"),
        **_QUALITY,
        "q_low": Input("quality_low", "The fraction by which its concentration may fall", low=0, high=1),
        "q_high": _positive("quality_high", "The fraction by which it may rise"),
        **_FAILURE,
    },
    "tanks": {
        "id": _ID,
        **_SERVICE,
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
        **_service("open, closed, or removed and the like", "valve_status"),
        "norm_pos": Input(
            "position",
            "open or closed, or 1 and 0",
            "current_position present_status valve_position normalposition normal_operating_position normal_status "
            "normal_state",
            "position",
        ),
        "closed": Input(
            "closed", "1 is the same as status closed", "closed_valve is_closed normally_closed", "is_closed"
        ),
        "open": Input(
            "open", "0 is the same as status closed", "curropen currently_open normallyopen is_open", "is_open"
        ),
        "operable": Input("operable", "0 if it cannot be closed", "available", "operable"),
        "broken": Input("broken", "1 is the same as operable 0", "broken_valve", "flag"),
        "p_close": Input("p_close", "Probability that it closes when needed; else 1 − VALVE_FAILURE", low=0, high=1),
        "pipe_id": Input("pipe_id", "The pipe that it sits on, where several meet", kind="text"),
    },
    "customers": {
        "id": _ID,
        **_SERVICE,
        "customers": _positive("count", "The customers that the point stands for; 1 if empty"),
        "weight": _positive("weight", "How much they count in the renewal plan; their junction's weight if empty"),
    },
}


BREAK_DATE_FIELDS = (
    *("date", "break_date", "incident_date", "detection_date", "failure_date", "burst_date", "reported_date"),
    *("repair_date", "date_of_break", "date_of_failure", "leak_date", "date_reported", "datum", "fecha", "year"),
)
BREAK_PIPE_FIELDS = ("pipe_id", "pipe", "asset_id", "arc_id", "main_id")
_USES = {
    Use.LAYOUT: "check_valve closed open operable broken",
    Use.LENGTH: "length_m",
    Use.DIAMETER: "diam_mm",
    Use.ROUGHNESS: "roughness",
    Use.AGE: "year",
    Use.RATES: "break_rate p_up repair_h",
    Use.DEMAND: "demand_lps",
    Use.POPULATION: "population",
    Use.CUSTOMERS: "customers",
    Use.WEIGHT: "weight",
    Use.CAPACITY: "cap_lps",
    Use.QUALITY: "quality dosing dose q_limit q_low q_high k_bulk k_wall mixing mix_frac",
    Use.RENEWAL: "renew ageing break_cost renew_cost",
    Use.CLOSING: "p_close",
}


def use_of(layer: str, name: str) -> Use:
    """Return what an input field is used for, which decides the work that a bad value in it stops."""
    if layer == "valves" and name in ("type", "diam_mm"):
        return Use.LAYOUT if name == "type" else Use.HYDRAULICS  # a PRV is one-way
    return next((use for use, names in _USES.items() if name in names.split()), Use.HYDRAULICS)


class Schema(NamedTuple):
    """The way that one tool names its fields, and the units that it uses."""

    name: str
    marks: tuple[str, ...]  # the pipe fields that identify it, if all are present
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
