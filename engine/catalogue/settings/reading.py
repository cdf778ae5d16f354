"""The settings of building a network from layers or from a file, and of checking it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, number, table, text
from .values import Rows

AUTOMATIC = "From the field names"
DIAMETER_UNITS = ("mm", "in", "m", "cm")
LENGTH_UNITS = ("m", "ft", "km")
FLOW_UNITS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "GPM", "CFS", "MGD", "IMGD", "AFD")
HEADLOSS_NAMES = {"H-W": "Hazen-Williams", "D-W": "Darcy-Weisbach", "C-M": "Chezy-Manning"}
HEADLOSS_FORMULAS = tuple(HEADLOSS_NAMES)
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
    """The settings for joining features and reading their values. They are used only where a network is built."""

    snap_m: float = number(
        0.05,
        "Snapping distance (m)",
        "Pipe ends and points are joined if they are within this distance of each other, or of a pipe.",
        0,
        1000,
    )
    source_snap_m: float = number(
        0.0,
        "Snapping distance for sources (m)",
        "Pipe ends within this distance of a reservoir or a tank are joined to it. Use this if your pipes stop at the "
        "wall, short of the point.",
        0,
        1000,
    )
    valve_snap_m: float = number(
        1.0,
        "Snapping distance for valves (m)",
        "An isolation valve belongs to the nearest pipe within this distance. It also joins two pipes that end this "
        "close to it. If “Snapping distance” is larger, that is used instead.",
        0,
        1000,
    )
    model_valves: int = choice(
        "Control valves that also isolate",
        "Which of the control valves, in the EPANET file or in their layer, can also be closed to isolate a break. "
        "Most models draw their isolation valves as throttle control valves (TCVs).",
        "None",
        "Throttle control valves (TCVs)",
        "All",
    )
    diameter_unit: int = choice(
        "Unit of diameters",
        "Choose the unit if it cannot be told from the name or the values of the diameter field. A value that has its "
        "own unit, such as 150 mm, keeps that unit.",
        AUTOMATIC,
        *DIAMETER_UNITS,
    )
    length_unit: int = choice(
        "Unit of lengths and elevations",
        "Choose the unit if it cannot be told from the names of the length, elevation and level fields.",
        AUTOMATIC,
        *LENGTH_UNITS,
    )
    flow_unit: int = choice(
        "Unit of demands",
        "Choose the unit if it cannot be told from the name of the demand field.",
        AUTOMATIC,
        *_FLOW_LABELS,
    )
    headloss: int = choice(
        "Meaning of roughness",
        "The head-loss formula to which the pipes' roughness values belong.",
        "From the data",
        "Hazen-Williams C",
        "Darcy-Weisbach (mm)",
        "Chezy-Manning n",
    )
    encoding: str = text(
        "",
        "Encoding of the EPANET file",
        "If the ids in the EPANET file show the wrong letters, enter its code page, such as cp1251. If empty, it is "
        "detected.",
    )
    meanings: Rows = table(
        "Meanings of values",
        "Corrects how a kind, a status, a material or a diameter is read. Each row has a layer (such as pipes, "
        "isolation_valves, register or breaks), a field, a value, and the word to read in its place. An example is: "
        "pipes, function, Stub, service. “Check the network” lists how the values are read now.",
        *("Layer", "Field", "Value", "Read as"),
    )
    match_m: float = number(
        15.0,
        "Matching distance (m)",
        "The farthest that a pipe of the model may be drawn from its pipe in the register. A pipe whose bends were "
        "left out only needs its ends this near.",
        0.1,
        200,
    )
    total_demand: float | None = number(
        None,
        "Total demand (l/s)",
        "The mean demand of the whole network. It is used only if no junction has a demand, and is then spread over "
        "the pipes by their length.",
    )


@dataclass(frozen=True)
class CheckSettings(ReadingSettings):
    """The settings of the check of a network."""

    near_m: float = number(
        1.0,
        "Near miss (m)",
        "A loose pipe end is reported if it lies within this distance of another pipe, because the two may be meant "
        "to join.",
        0,
        1000,
    )
