"""The state that the layers of one network share while they are read: the schema, the units, and the problems."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask
from ...catalogue.messages.attributes import (
    FLOW_UNIT_NEEDED,
    FLOW_UNIT_UNKNOWN,
    INCHES,
    KNOWN_SCHEMA,
    LENGTH_UNIT_UNKNOWN,
    MIXED_SIZES,
    READ_IN_UNIT,
)
from ...catalogue.settings.reading import DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS, ReadingSettings
from ...errors import InputError
from ...progress import Progress
from .. import units
from ..model import Problem, Use, ValueRead
from .names import find_field
from .schemas import SCHEMAS, Schema

# Trade sizes that only one of the two systems has, or nearly so.
_MM_SIZES = (13, 19, 25, 32, 38, 40, 50, 63, 65, 70, 75, 80, 90, 100, 110)
_INCH_SIZES = (14, 18, 24, 30, 36, 42, 48, 54, 66, 72, 84, 96)


def _spelt(unit: str) -> str:
    return INCHES() if unit == "in" else unit


def _surely_mm(sizes: Floats) -> Mask:
    return np.isin(sizes, _MM_SIZES) | (sizes > 120)


def _surely_inches(sizes: Floats) -> Mask:
    return np.isin(sizes, _INCH_SIZES) | (sizes <= 12)


def _mostly_mm(sizes: Floats) -> bool:
    lead = int(_surely_mm(sizes).sum()) - int(_surely_inches(sizes).sum())
    return lead > 0 if lead else bool(np.median(sizes) >= 32)


@dataclass
class Reading:
    settings: ReadingSettings
    progress: Progress
    tolerant: bool = False  # go on even past what no analysis could do without
    problems: list[Problem] = field(default_factory=list)
    faults: dict[Use, str] = field(default_factory=dict)
    schema: Schema = SCHEMAS[-1]
    us: bool | None = None  # feet and inches, where the schema follows EPANET's two systems
    flow_unit_known: bool = True
    doubts: list[str] = field(default_factory=list)
    of_model: bool = False  # the layers came from an EPANET file, where 9999 is a number like any other
    is_the_file: bool = False  # and nobody has edited them, so their end-node fields tell every connection
    values_read: list[ValueRead] = field(default_factory=list)

    def fault(self, use: Use, problem: Problem, advice: str = "") -> None:
        """Record a fault. It stops only the analyses that need the data for this `use`.

        A fault in the layout is raised at once, unless the reading is tolerant.
        """
        message = f"{problem.message} {advice}".strip()
        if use == Use.LAYOUT and not self.tolerant:
            raise InputError(message)
        self.problems.append(problem)
        self.faults.setdefault(use, message)

    def recognise(self, pipes: pd.DataFrame) -> None:
        self.schema = next(s for s in SCHEMAS if all(find_field(pipes, mark) for mark in s.marks))
        if self.schema.name not in ("Mainstay", "unknown"):
            self.progress.tell(KNOWN_SCHEMA(schema=self.schema.name))
        if self.schema.name == "Gusnet":
            self._follow_gusnet(pipes.attrs.get("variables", {}))
        settings = self.settings
        if self.schema.units == "inches":
            self.us = True
        elif self.schema.units == "EPANET" and settings.flow_unit:
            self.us = FLOW_UNITS[settings.flow_unit - 1] in units.US_FLOWS
        elif self.schema.units == "EPANET" and settings.diameter_unit:
            self.us = DIAMETER_UNITS[settings.diameter_unit - 1] == "in"
        elif self.schema.units in ("SI", "metric"):
            self.us = False

    def _follow_gusnet(self, variables: dict[str, str]) -> None:
        """Take the flow unit and the head-loss formula from Gusnet's project variables, unless they are set."""
        flow, formula = (variables.get(f"gusnet_{name}", "").upper() for name in ("flow_unit", "headloss_formula"))
        self.settings = replace(
            self.settings,
            flow_unit=self.settings.flow_unit or {unit: i for i, unit in enumerate(FLOW_UNITS, 1)}.get(flow, 0),
            headloss=self.settings.headloss or {"H": 1, "D": 2, "C": 3}.get(formula[:1], 0),
        )

    def _diameter_unit(self, bare: Floats) -> str | None:
        if self.settings.diameter_unit:
            return DIAMETER_UNITS[self.settings.diameter_unit - 1]
        if self.schema.units == "SI":
            return "m"
        if self.schema.units == "inches":  # Esri's model is used in metric countries too
            self.us = None if _mostly_mm(bare) else True
            return "in" if self.us else "mm"
        if self.us is not None:
            return "in" if self.us else "mm"
        typical = float(np.median(bare))
        if self.schema.units == "EPANET" and not 16 < typical < 32:
            self.us = typical <= 16
            return "in" if self.us else "mm"
        return "mm" if typical >= 32 and _mostly_mm(bare) else None

    def diameter_factors(self, sizes: Floats, bare: Mask, where: str) -> Floats | None:
        """Return the factor to metres for each of `sizes`, or None if the unit cannot be found.

        The unit is guessed from the sizes that are `bare`, which means typed without a unit.
        """
        unit = self._diameter_unit(sizes[bare])
        if unit is None:
            return None
        self.progress.tell(READ_IN_UNIT(where=where, unit=_spelt(unit)))
        factors = np.full(len(sizes), units.METRES[unit])
        if self.schema.units != "inches" or self.settings.diameter_unit:
            return factors
        other, odd = ("mm", _surely_mm(sizes)) if unit == "in" else ("in", sizes <= 12)
        if (odd & bare).any():
            odd_sizes = sizes[odd & bare]
            part = len(odd_sizes) / bare.sum()
            self.progress.tell(
                MIXED_SIZES(len(odd_sizes), share=part, where=where, example=odd_sizes[0], unit=_spelt(other))
            )
        return np.where(odd, units.METRES[other], factors)

    def length_unit(self) -> str | None:
        if self.settings.length_unit:
            return LENGTH_UNITS[self.settings.length_unit - 1]
        if self.us is None or self.schema.units == "inches":
            return None
        return "ft" if self.us else "m"

    def flow_unit(self, where: str) -> str:
        if self.settings.flow_unit or self.schema.units == "SI":
            return FLOW_UNITS[self.settings.flow_unit - 1] if self.settings.flow_unit else "CMS"
        self.flow_unit_known = False
        self.doubts.append(FLOW_UNIT_NEEDED(where=where))
        return "GPM" if self.us else "LPS"

    def factor(self, quantity: str, where: str) -> float:
        """Return the factor to SI for a field whose name gives no unit, or NaN if the field cannot be used."""
        if quantity in ("flow", "emitter"):
            unit = self.flow_unit(where)
            if self.flow_unit_known:
                self.progress.tell(READ_IN_UNIT(where=where, unit=units.FLOW_NAMES[unit]))
            else:
                self.progress.tell(FLOW_UNIT_UNKNOWN(where=where, unit=units.FLOW_NAMES[unit]))
            return units.FLOWS[unit] / (units.PSI**0.5 if quantity == "emitter" and self.us else 1)
        if quantity == "power":
            return 1e-3 if self.schema.units == "SI" else units.HORSEPOWER_KW if self.us else 1.0
        length = self.length_unit()
        if length is None:
            self.progress.tell(LENGTH_UNIT_UNKNOWN(where=where))
            return np.nan
        self.progress.tell(READ_IN_UNIT(where=where, unit=length))
        return float(units.METRES[length] ** (3 if quantity == "volume" else 1))
