"""The settings of building a network from layers or from a file, and of checking it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, number, text

AUTOMATIC = "From the field names"
DIAMETER_UNITS = ("mm", "in", "m", "cm")
LENGTH_UNITS = ("m", "ft", "km")
FLOW_UNITS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "GPM", "CFS", "MGD", "IMGD", "AFD")
HEADLOSS_FORMULAS = ("H-W", "D-W", "C-M")
_FLOW_LABELS = (
    "l/s",
    "l/min",
    "Ml/day",
    "m³/h",
    "m³/day",
    "m³/s",
    "US gal/min",
    "ft³/s",
    "million US gal/day",
    "million imperial gal/day",
    "acre-ft/day",
)


class ModelValves(IntEnum):
    NONE = 0
    TCVS = 1
    ALL = 2


@dataclass(frozen=True)
class ReadingSettings:
    """How features are joined, and what their values mean. These count only where a network is built."""

    snap_m: float = number(
        0.05,
        "Snapping distance (m)",
        "Pipe ends and points within this many metres of each other, or of a pipe, are joined.",
        0,
        1000,
    )
    source_snap_m: float = number(
        0.0,
        "Reach of a source (m)",
        "A reservoir or a tank also takes the pipe ends within this many metres, for pipes that stop at its wall.",
        0,
        1000,
    )
    valve_snap_m: float = number(
        1.0,
        "Reach of an isolation valve (m)",
        "A valve belongs to the nearest pipe within this many metres, or joins two pipes that stop this near it. "
        "SNAP_M counts if it is larger.",
        0,
        1000,
    )
    model_valves: int = choice(
        "Model valves that bound segments",
        "Which control valves, of an EPANET file or a layer, are also isolation valves. Most models use TCVs.",
        "None",
        "Its TCVs",
        "All",
    )
    diameter_unit: int = choice(
        "Unit of diameters",
        "For a diameter field whose name and values do not tell the unit. A unit typed in a value wins.",
        AUTOMATIC,
        *DIAMETER_UNITS,
    )
    length_unit: int = choice(
        "Unit of lengths and elevations",
        "For length, elevation and level fields whose names do not tell the unit.",
        AUTOMATIC,
        *LENGTH_UNITS,
    )
    flow_unit: int = choice(
        "Unit of demands", "For a demand field whose name does not tell the unit.", AUTOMATIC, *_FLOW_LABELS
    )
    headloss: int = choice(
        "Meaning of roughness",
        "The head-loss formula that the roughness field belongs to.",
        "From the data",
        "Hazen-Williams C",
        "Darcy-Weisbach (mm)",
        "Chezy-Manning n",
    )
    encoding: str = text(
        "",
        "Encoding of the EPANET file",
        "A code page such as cp1251, for ids in a file that is not Unicode. Empty: detected.",
    )
    total_demand: float | None = number(
        None,
        "Total demand (l/s)",
        "The network's mean demand in l/s, spread by pipe length where no junction has a demand.",
    )


@dataclass(frozen=True)
class CheckSettings(ReadingSettings):
    """What the check of a network reports."""

    near_m: float = number(
        1.0, "Near miss (m)", "A loose pipe end within this many metres of another pipe is reported.", 0, 1000
    )
