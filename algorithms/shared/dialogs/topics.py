"""The topics of the parameters under "Advanced", and their order. It is the same in every dialog."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from qgis.core import QgsProcessingParameterDefinition

ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced
_OUTPUTS = "<outputs>"  # the place of every output file or layer

# The topics of single analyses come first, then the shared ones by how often they are needed, then the technical ones.
TOPICS = {
    "What happens": "OUT_FEATURES ONLY_PLANT BACKUP FAILED_VALVES START_HOUR",
    "The fire": "HYDRANTS FIRE_FLOW FIRE_H",
    "The plan": (
        "HORIZON_YEARS YEARS CANDIDATES SURROUNDINGS ONLY_DUE ONLY_PAYING PLAN_SERVICES MUST_DO EXCLUDED JOB_LENGTH_M"
    ),
    "The remedies": "REMEDIES LINK_M BARRIERS",
    "The risk matrix": "LOF_BOUNDS COF_BOUNDS",
    "The log": "LOG_CUSTOMERS DATE_FIELD HOURS_FIELD CUSTOMERS_FIELD",
    "Assumptions": (
        "PRESET ASSUMPTIONS REPAIR_BY_SIZE REPAIR_H REPAIR_SPREAD SHUT_OFF_SHARE BACKFEED_H BACKFEED_RISE_M "
        "RATE_BY_MATERIAL BREAK_RATE AGEING NEW_RATE VALVE_FAILURE PUMP_AVAILABILITY PUMP_REPAIR_H"
    ),
    "Costs": (
        "VALVE_COST SITE_COST REPAIR_COST WATER_VALUE LEAK_VALUE UNIT_COSTS STORAGE_COSTS PUMP_COSTS CURRENCY DISCOUNT "
        "BENEFIT_YEARS PIPE_LIFE VALVE_LIFE STORAGE_LIFE PUMP_LIFE"
    ),
    "Break records": "BREAKS START_YEAR FROM_YEAR TO_YEAR BREAK_SNAP_M TEST_YEARS",
    "Without break records": "MATERIAL_RATES RATE_AGEING",
    "Random demand": "DAYS DOUBLE_FAILURES HPI_NODE HPI_NETWORK DAILY_CURVE STEPS EFFORT",
    "Fields of the pipes": (
        "STATUS_FIELD IN_SERVICE PIPE_ID_FIELD LENGTH_FIELD ROUGHNESS_FIELD ROUGHNESS_TABLE FROM_NODE_FIELD "
        "TO_NODE_FIELD"
    ),
    "Fields of the other layers": "JUNCTION_ID_FIELD ELEVATION_FIELD DEMAND_FIELD HEAD_FIELD CUSTOMER_DEMAND_FIELD",
    "The raster": "CORRIDOR_M CELL_M",
    "Demand and pressure": "TOTAL_DEMAND REQUIRED_PRESSURE MINIMUM_PRESSURE OFF_PRESSURE HOUR WEIGHTING",
    "Results": f"UNITS WRITE_BACK REPLACE_FIELDS {_OUTPUTS}",
    "Outages over time": "START_HOURS RECOVERY_H LONG_H CONSEQUENCE",
    "Simulated days": "RUNS PRECISION DEMAND_NOISE DEMAND_FACTOR FAILURES",
    "Fixed chance of a failure": "P_FAILURE MAX_REPAIR_H SHARE_PIPE SHARE_PUMP SHARE_SOURCE",
    "Water quality": "QUALITY QUALITY_LIMIT QUALITY_FACTOR SOURCE_QUALITY SOURCE_LOW SOURCE_HIGH WARM_UP_DAYS",
    "Connection to a source": "TANKS_ARE_SOURCES DIRECTION TERMINALS ALL_NODES MISSION_YEARS",
    "The register": "REGISTER MATCHES MATCH_M",
    "Joining the features": "MODEL_VALVES SNAP_M SOURCE_SNAP_M VALVE_SNAP_M",
    "Reading the data": "MEANINGS DIAMETER_UNIT LENGTH_UNIT FLOW_UNIT HEADLOSS OPERATIONS ENCODING",
    "Computing": "TIME_BUDGET SHORTCUTS SEED WORKERS CACHE CACHE_MB CHECKPOINT SCHEDULER",
}
_TOPIC_OF = {name: topic for topic, names in TOPICS.items() for name in names.split()}
_PLACES = {name: place for place, name in enumerate(_TOPIC_OF)}


def _key(parameter: QgsProcessingParameterDefinition) -> str:
    return _OUTPUTS if parameter.isDestination() else parameter.name()


def is_advanced(parameter: QgsProcessingParameterDefinition) -> bool:
    return bool(parameter.flags() & ADVANCED)


def advanced_by_topic(
    parameters: Iterable[QgsProcessingParameterDefinition],
) -> dict[str, list[QgsProcessingParameterDefinition]]:
    """Return the advanced parameters in order, by topic. Those that have no topic come first, under ""."""
    ordered = sorted(filter(is_advanced, parameters), key=lambda parameter: _PLACES.get(_key(parameter), -1))
    grouped = groupby(ordered, key=lambda parameter: _TOPIC_OF.get(_key(parameter), ""))
    return {topic: list(members) for topic, members in grouped}
