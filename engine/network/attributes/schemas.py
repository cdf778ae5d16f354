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
    "id",
    "The feature's id, as any text. If it is empty, Mainstay makes one up",
    "dc_id arc_id pipeid pipe_id node_id facilityid name asset_id",
    "text",
)
_ELEVATION = _height("elevation", "The elevation (m)", "elevation top_elev elev")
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
        "in_service": Input(
            "in_service", "The feature is left out if this is 0", "state enabled activeflag active is_active"
        ),
        "retired": Input(
            "retired",
            "The date or the year on which the feature went out of service, or 1 if it is retired",
            "retired_date retire_date retirement_date date_retired year_retired retired_year retirement_year abandoned "
            "abandoned_date abandon_date date_abandoned year_abandoned abandoned_year removed removed_date "
            "removal_date date_removed decommission_date year_end enddate "
            "is_abandoned abandon abandoned_flag aband_date retired_on inactive decommissioned decommissioned_date",
        ),
    }


_SERVICE = _service("The feature is left out if this is a word such as abandoned or planned")
SERVICE_FIELDS = tuple(_SERVICE)
_FAILURE = {
    "p_up": Input(
        "p_up", "The probability of being in service. It overrides the break rate and the repair time", low=0, high=1
    ),
    "repair_h": Input("repair_h", "The mean repair time (h)", low=0, high=LONGEST_REPAIR_H),
}
_QUALITY = {
    "quality": _positive("quality", "The concentration at the start of the simulation (mg/l)", "initial_quality"),
    "dosing": Input(
        "dosing",
        "How a substance is added here, as EPANET's source type: CONCEN, MASS, SETPOINT or FLOWPACED",
        kind="dosing",
    ),
    "dose": _positive("dose", "How much of the substance is added (mg/l, or mg/min for MASS)"),
    "dose_pat": Input("dose_pattern", "The time pattern of the dose", kind="text"),
}
_LINK = {
    "id": _ID,
    "from_node": Input(
        "from_node",
        "The id of the start node. If it is empty, the geometry decides",
        "start_node_name node_1 node1 nodefrom",
        "text",
    ),
    "to_node": Input(
        "to_node",
        "The id of the end node. If it is empty, the geometry decides",
        "end_node_name node_2 node2 nodeto",
        "text",
    ),
    **_service(
        "The status: open, closed, cv (a check valve), active (a control valve that regulates), or a word such as "
        "abandoned",
        "initial_status inistatus valve_status",
    ),
    "cap_lps": _positive("capacity", "The largest flow that it can carry (l/s)", unit=units.LITRE),
    **_FAILURE,
}
_POSITION = {
    "norm_pos": Input(
        "position",
        "The position: open or 1, closed or 0",
        "current_position present_status valve_position normalposition normal_operating_position normal_status "
        "normal_state",
        "position",
    ),
    "closed": Input("closed", "1 if it is closed", "closed_valve is_closed normally_closed", "is_closed"),
    "open": Input("open", "0 if it is closed", "curropen currently_open normallyopen is_open", "is_open"),
}
POSITION_FIELDS = tuple(_POSITION)
_MAY_OPEN = Input("may_open", "0 if it is closed, and a crew must not open it to restore supply", kind="flag")
_KIND_FIELDS = (
    "function fonction funktion funcion funcao purpose usage use uso subtype subtypecd asset_group asset_type "
    "category class kind type tipo typ art"
)
_DIAMETER = _positive(
    "diameter",
    "The internal diameter (mm)",
    "cat_dint diameter_internal diameter cat_dnom diameter_nominal pipesize pipe_size diam dn internal_diameter "
    "inner_diameter pipe_diameter nominal_diameter dia nom_diam main_size diametre diametro durchmesser nennweite",
    1e-3,
    "diameter",
)
_MINOR_LOSS = _positive("minor_loss", "The minor loss coefficient", "minorloss losscoeff")
_TO_ARC = Input("to_arc", "The id of the pipe that it discharges into, if it is drawn as a point", kind="text")

INPUTS: dict[str, dict[str, Input]] = {
    "pipes": {
        **_LINK,
        **_POSITION,
        "pipe_kind": Input(
            "pipe_kind",
            "The [kind of pipe](input-data.md#kinds-of-pipe): distribution main, trunk main, service, hydrant lead "
            "or drain",
            f"pipe_function function_type pipe_type main_type line_type pipe_use leitungsart {_KIND_FIELDS}",
            "pipe_kind",
        ),
        "length_m": _positive(
            "length",
            "The length (m). If it is empty, the line is measured",
            "custom_length length gis_length pipe_length",
            quantity="length",
        ),
        "diam_mm": _DIAMETER,
        "roughness": _positive(
            "roughness", "The roughness, as Hazen-Williams C, Darcy-Weisbach height (mm) or Manning n", "roughcoeff"
        ),
        "minor_loss": _MINOR_LOSS,
        "check_valve": Input(
            "check_valve", "1 if the pipe has a check valve. This is the same as the status cv", kind="flag"
        ),
        "material": Input(
            "material",
            "The material, as a name or a code",
            "cat_matcat_id matcat_id pipe_material materiau werkstoff",
            "name",
        ),
        "year": Input(
            "year",
            "The year or the date of installation",
            "instaldate installdate installation_date install_year builtdate constructiondate installation_year "
            "year_installed date_installed installed year_laid date_laid year_built construction_year baujahr "
            "install_yr inst_year year_inst date_inst",
            "year",
        ),
        "break_rate": _positive("break_rate", "The expected breaks per km in a year"),
        "renew": Input(
            "renew", "The word 'must' if the plan has to renew the pipe, or 'never' if it may not", kind="renew"
        ),
        "ageing": Input(
            "ageing",
            "The growth of the break rate (% a year). If it is empty, the setting “Ageing” is used",
            "aging",
            low=-20,
            high=20,
        ),
        "break_cost": _positive(
            "break_cost", "The cost of one break, including its damage. If it is empty, “Cost of a repair” is used"
        ),
        "renew_cost": _positive(
            "renew_cost", "The cost of renewing the whole pipe. If it is empty, the table “Renewal costs” is used"
        ),
        "leak_m3y": _positive("leakage", "The water that leaks from the whole pipe in a year (m³). A renewal saves it"),
        "k_bulk": Input("bulk", "The bulk reaction coefficient (per day)"),
        "k_wall": Input("wall", "The wall reaction coefficient (m per day)"),
        "may_open": _MAY_OPEN,
        "no_demand": Input(
            "no_demand", "1 if nobody is served along the pipe. No demand is then assumed there", kind="flag"
        ),
        "leak_area": _positive("leak_area", "The area of the leaks (mm² per 100 m). It needs EPANET 2.3"),
        "leak_exp": _positive("leak_expansion", "How much the area of the leaks grows for each metre of pressure"),
    },
    "junctions": {
        "id": _ID,
        **_SERVICE,
        "elev_m": _ELEVATION,
        "demand_lps": Input(
            "demand",
            "The base demand (l/s). A negative value is an inflow",
            "base_demand basedem demand1 demand",
            unit=units.LITRE,
            quantity="flow",
        ),
        "pattern": Input(
            "demand_pattern",
            "The time pattern of the demand, as its id or as its multipliers",
            "demand_pattern pattern1",
            "text",
        ),
        "p_req_m": _positive("required_pressure", "The pressure at which the junction gets all its demand (m)"),
        "p_min_m": _positive("minimum_pressure", "The pressure below which the junction gets no water (m)"),
        "weight": _positive(
            "weight", "How important the junction's supply is, compared with others. If it is empty, it is 1"
        ),
        "population": _positive("population", "The number of people served"),
        "customers": Input(
            "customers", "The number of customers served. It overrides the population", kind="count", low=0
        ),
        "q_limit": _positive("quality_limit", "The junction's own limit for water age (h) or for concentration (mg/l)"),
        "emitter": _positive(
            "emitter",
            "The flow of the emitter at a pressure of 1 m (l/s)",
            "emitter_coefficient",
            units.LITRE,
            "emitter",
        ),
        **_QUALITY,
    },
    "reservoirs": {
        "id": _ID,
        **_SERVICE,
        "head_m": _height(
            "elevation", "The head, which is the elevation of the water surface (m)", "base_head totalhead head"
        ),
        "pattern": Input("pattern", "The time pattern of the head", "head_pattern_name head_pattern", "text"),
        **_QUALITY,
        "q_low": Input(
            "quality_low", "The fraction by which the concentration may fall on a simulated day", low=0, high=1
        ),
        "q_high": _positive("quality_high", "The fraction by which the concentration may rise on a simulated day"),
        **_FAILURE,
    },
    "tanks": {
        "id": _ID,
        **_SERVICE,
        "elev_m": _ELEVATION,
        "level_m": _height(
            "level", "The water level at the start (m above the floor)", "init_level inilevel initlevel"
        ),
        "min_lvl_m": _height("min_level", "The lowest water level (m above the floor)", "min_level minlevel"),
        "max_lvl_m": _height("max_level", "The highest water level (m above the floor)", "max_level maxlevel"),
        "diam_m": _positive("diameter", "The diameter (m)", "tank_diameter diameter", quantity="length"),
        "min_vol_m3": _positive(
            "min_volume", "The volume at the lowest level (m³)", "min_vol minvolume", quantity="volume"
        ),
        "curve": Input(
            "curve",
            "The curve of volume (m³) by level (m), as its id or as its points",
            "vol_curve_name vol_curve",
            "text",
        ),
        "overflow": Input("overflow", "1 if the tank can overflow", kind="flag"),
        "mixing": Input("mixing", "EPANET's mixing model: MIXED, 2COMP, FIFO or LIFO", kind="mixing"),
        "mix_frac": Input(
            "mixing_fraction", "The inlet zone's share of the volume, in the mixing model 2COMP", low=0, high=1
        ),
        "k_bulk": Input("bulk", "The reaction coefficient (per day)"),
        **_QUALITY,
        **_FAILURE,
    },
    "pumps": {
        **_LINK,
        "curve": Input(
            "curve",
            "The curve of head (m) by flow (l/s), as its id or as its points",
            "pump_curve_name pump_curve",
            "text",
        ),
        "power_kw": _positive(
            "power", "The constant power (kW) of a pump that has no curve", "power", quantity="power"
        ),
        "pump_type": Input(
            "pump_type", "The word POWER if the power is to be used although the pump has a curve", kind="text"
        ),
        "speed": _positive("setting", "The relative speed, where 1 is the normal speed", "base_speed"),
        "pattern": Input("pattern", "The time pattern of the speed", "speed_pattern_name speed_pattern", "text"),
        "backup": Input("backup", "1 if the pump has a generator, and keeps running in a power cut", kind="flag"),
        "to_arc": _TO_ARC,
    },
    "valves": {
        **_LINK,
        **_POSITION,
        "type": Input("valve_type", "EPANET's valve type: PRV, PSV, PBV, FCV, TCV, GPV or PCV", "valve_type", "valve"),
        "diam_mm": _DIAMETER,
        "setting": Input(
            "setting",
            "The setting. Depending on the type, it is a pressure (m), a flow (l/s), a loss coefficient or a "
            "percentage open",
            "initial_setting pressure_setting flow_setting throttle_setting",
        ),
        "curve": Input(
            "curve",
            "The curve of a general purpose valve (GPV) or of a positional control valve (PCV)",
            "headloss_curve_name headloss_curve",
            "text",
        ),
        "minor_loss": _MINOR_LOSS,
        "may_open": _MAY_OPEN,
        "to_arc": _TO_ARC,
    },
    "isolation_valves": {
        "id": _ID._replace(others="dc_id node_id facilityid name"),
        **_service("The status: open, closed, or a word such as removed", "valve_status"),
        **_POSITION,
        "valve_kind": Input(
            "valve_kind",
            "The [kind of valve](input-data.md#kinds-of-valve): line, service, hydrant, drain or air valve",
            f"valve_function function_type valve_use valve_purpose valve_type {_KIND_FIELDS}",
            "valve_kind",
        ),
        "operable": Input("operable", "0 if the valve cannot be closed", "available", "operable"),
        "broken": Input("broken", "1 if the valve cannot be closed", "broken_valve", "flag"),
        "may_open": _MAY_OPEN,
        "p_close": Input(
            "p_close",
            "The probability that the valve closes when it is needed. If it is empty, it follows from “Probability "
            "that a valve sticks”",
            low=0,
            high=1,
        ),
        "pipe_id": Input(
            "pipe_id", "The id of the pipe that the valve sits on. It is useful where several pipes meet", kind="text"
        ),
    },
    "customers": {
        "id": _ID,
        **_SERVICE,
        "pipe_id": Input(
            "pipe_id",
            "The id of the pipe that serves the customer. If it is empty, the nearest is used",
            "arc_id main_id",
            "text",
        ),
        "customers": _positive("count", "The number of customers at the point. If it is empty, it is 1"),
        "weight": _positive(
            "weight",
            "How important these customers are in the renewal plan. If it is empty, their junction's weight is used",
        ),
    },
    "hydrants": {
        "id": _ID._replace(others=f"hydrant_id {_ID.others.replace('arc_id pipeid pipe_id ', '')}"),
        **_SERVICE,
        "pipe_id": Input(
            "pipe_id",
            "The id of the pipe that feeds the hydrant. If it is empty, the nearest main or hydrant lead is used",
            "arc_id main_id",
            "text",
        ),
        "need_lps": _positive(
            "need",
            "The flow that is needed at this hydrant (l/s). If it is empty or 0, “Fire flow” is used",
            unit=units.LITRE,
            quantity="flow",
        ),
    },
}


BREAK_DATE_FIELDS = (
    *("date", "break_date", "incident_date", "detection_date", "failure_date", "burst_date", "reported_date"),
    *("repair_date", "date_of_break", "date_of_failure", "leak_date", "date_reported", "datum", "fecha", "year"),
)
BREAK_PIPE_FIELDS = ("pipe_id", "pipe", "asset_id", "arc_id", "main_id")
BREAK_KIND_FIELDS = (
    *("status", "state", "order_status", "wo_status", "work_order_status", "statut", "estado", "record_kind"),
    *("break_type", "asset_type", "asset_class", "pipe_type", "leak_type", "work_type", "category", "type"),
)
# The settings that a row of a table of events can give. One of the first three is needed, unless it is a polygon.
EVENT_FIELDS = (
    "out",
    "power_cut",
    "fire_at",
    "backup",
    "only_plant",
    "fire_flow",
    "fire_h",
    "start_hour",
    "duration_h",
)
_USES = {
    Use.LAYOUT: "check_valve closed open operable broken no_demand",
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
    Use.RENEWAL: "renew ageing break_cost renew_cost leak_m3y",
    Use.CLOSING: "p_close",
    Use.OPENING: "may_open",
    Use.POWER: "backup",
    Use.FIRE: "need_lps",
}


OF_SURROUNDINGS = {
    "break_cost": _positive("break_cost", "What the feature adds to the cost of one break within its reach"),
    "cost_factor": _positive("cost_factor", "The factor on the price of renewal within its reach"),
    "reach_m": _positive("reach_m", "How far from the feature this applies (m)", quantity="length"),
}
PRESSURE_ZONE = {
    "pres_zone": Input(
        "pres_zone",
        "The name of the pipe's pressure zone. A new link main between two zones is normally closed",
        "pressure_zone pressure_district presszone_id druckzone",
        "text",
    )
}
PROPOSAL_TEXTS = {
    "id": _ID._replace(others="name"),
    "remedy": Input(
        "remedy",
        "The kind: link, valve, storage or standby. If it is empty, a line is a link, a polygon or a point with a "
        "volume is storage, and any other point is a valve",
        kind="text",
    ),
}
OF_PROPOSALS = {
    "diam_mm": _DIAMETER._replace(meaning="The diameter of a link main (mm)", others=""),
    "volume_m3": _positive("volume", "The volume of a new tank, or the volume to add to a tank (m³)"),
    "cost": _positive("renew_cost", "The price of the whole work, in place of the one from the unit costs"),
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
