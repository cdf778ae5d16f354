"""Read a layer's attributes into SI columns, whatever the schema calls them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Column, Floats, Mask, Texts, filled
from ...errors import InputError, listed
from ...progress import Progress
from ...settings import DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS, Settings
from .. import units
from ..model import Problem
from . import values
from .schemas import INPUTS, SCHEMAS, VOCABULARIES, Input, Schema

MAX_FEATURES = 5_000_000


def check_size(name: str, count: int) -> None:
    if count > MAX_FEATURES:
        raise InputError(f"Layer '{name}' has {count:,} features; the limit is {MAX_FEATURES:,}. Filter it to a zone.")


def find_field(frame: pd.DataFrame, name: str) -> str | None:
    """The column called `name`, in any case, or cut to a shapefile's ten characters."""
    columns = {
        re.sub(r"[\s-]+", "_", str(column).strip("\ufeff \t\xa0").lower()): column for column in reversed(frame.columns)
    }
    return columns.get(re.sub(r"[\s-]+", "_", name.lower()), columns.get(name[:10].lower()))


def with_chosen_fields(frame: pd.DataFrame, chosen: Mapping[str, str]) -> pd.DataFrame:
    """A view of the frame that tells `Table` which of the user's fields to read for ours."""
    view = frame.copy(deep=False)
    view.attrs = {**frame.attrs, "fields": {ours: theirs for ours, theirs in chosen.items() if theirs}}
    return view


def as_numbers(column: pd.Series) -> Floats:
    """NaN for what is no plain number."""
    return pd.to_numeric(column, errors="coerce").astype(float).to_numpy()


def mapped(column: pd.Series, convert: Callable[[Any], Any]) -> list[Any]:
    """`convert` on every value of a column, called once for each distinct one."""
    seen: dict[Any, Any] = {}
    return [
        seen[v] if v in seen else seen.setdefault(v, convert(v))
        for v in column.astype(object).where(column.notna(), None)
    ]


@dataclass
class Reading:
    """What the layers of one network share while they are read: the units, and what went wrong."""

    settings: Settings
    progress: Progress
    tolerant: bool = False  # list a bad value as a problem and go on without it
    problems: list[Problem] = field(default_factory=list)
    schema: Schema = SCHEMAS[-1]
    us: bool | None = None  # feet and inches, where the schema follows EPANET's two systems
    flow_unit_known: bool = True
    doubts: list[str] = field(default_factory=list)

    def recognise(self, pipes: pd.DataFrame) -> None:
        self.schema = next(s for s in SCHEMAS if all(find_field(pipes, mark) for mark in s.marks))
        if self.schema.name not in ("Mainstay", "unknown"):
            self.progress.note(f"The layers have the fields of {self.schema.name}.")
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
        """Gusnet keeps its units in the project's variables. A parameter that was set wins."""
        flow, formula = (variables.get(f"gusnet_{name}", "").upper() for name in ("flow_unit", "headloss_formula"))
        self.settings = replace(
            self.settings,
            flow_unit=self.settings.flow_unit or {unit: i for i, unit in enumerate(FLOW_UNITS, 1)}.get(flow, 0),
            headloss=self.settings.headloss or {"H": 1, "D": 2, "C": 3}.get(formula[:1], 0),
        )

    def diameter_unit(self, bare: Floats, where: str) -> str:
        if self.settings.diameter_unit:
            return DIAMETER_UNITS[self.settings.diameter_unit - 1]
        if self.schema.units == "SI":
            return "m"
        typical = float(np.median(bare))
        if self.schema.units == "inches" and typical >= 50:  # Esri's model is used in metric countries too
            self.us = None
        elif self.us is not None:
            return "in" if self.us else "mm"
        if typical >= 32 or (self.schema.units == "EPANET" and typical <= 16):
            self.us = typical <= 16 if self.schema.units == "EPANET" else None
            return "in" if self.us else "mm"
        raise InputError(f"{where}: a typical diameter is {typical:g}, and its unit cannot be told. Set DIAMETER_UNIT.")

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
        self.doubts.append(f"{where}: the unit of flow cannot be told. Set FLOW_UNIT.")
        return "GPM" if self.us else "LPS"

    def factor(self, quantity: str, bare: Floats, where: str) -> float:
        """The factor to SI of a field whose name does not tell its unit; NaN if the field cannot be used."""
        if quantity == "diameter":
            unit = self.diameter_unit(bare, where)
            self.progress.note(f"{where} is read in {unit}.")
            return units.METRES[unit]
        if quantity in ("flow", "emitter"):
            unit = self.flow_unit(where)
            if self.flow_unit_known:
                self.progress.note(f"{where} is read in {unit}.")
            else:
                self.progress.warn(
                    f"{self.doubts[-1]} Until then it is taken as {unit}, and no hydraulic analysis runs."
                )
            return units.FLOWS[unit] / (units.PSI**0.5 if quantity == "emitter" and self.us else 1)
        if quantity == "power":
            return 1e-3 if self.schema.units == "SI" else units.HORSEPOWER_KW if self.us else 1.0
        length = self.length_unit()
        if length is None:
            self.progress.warn(f"{where} is not used, as its unit cannot be told. Set LENGTH_UNIT to use it.")
            return np.nan
        self.progress.note(f"{where} is read in {length}.")
        return float(units.METRES[length] ** (3 if quantity == "volume" else 1))


class Table:
    """One layer, read. `table["diameter"]` is a column in SI, with NaN or "" where nothing is given.

    `frame.attrs` may hold the layer's "name", and "fields": the user's choice of field for some of ours.
    """

    def __init__(self, layer: str, frame: pd.DataFrame, reading: Reading, only: tuple[str, ...] = ()) -> None:
        self.layer = layer
        self.frame = frame
        self.reading = reading
        self.name = frame.attrs.get("name", layer)
        check_size(self.name, len(frame))
        self.columns: dict[str, Column] = {}  # each over the layer's features
        self.found: dict[str, str] = {}  # for a column, the first of the user's fields that gave values
        # The id comes first, for messages; then the diameter, which tells EPANET's two unit systems apart.
        for name, spec in sorted(INPUTS[layer].items(), key=lambda item: (item[0] != "id", item[0] != "diam_mm")):
            if not only or name in only:
                self.columns[spec.column] = self._read(name, spec, frame.attrs.get("fields", {}).get(name))

    def __len__(self) -> int:
        return len(self.frame)

    def __getitem__(self, column: str) -> Column:
        return self.columns[column]

    def feature(self, row: int) -> str:
        name = self.columns["id"][row] if "id" in self.columns else ""
        return f"Layer '{self.name}', feature " + (f"'{name}'" if name else f"no. {row + 1}")

    def report(self, kind: str, row: int, text: str, at: Sequence[float] | None = None, gap: float = np.nan) -> None:
        """List a problem of a feature. `text` goes on from the feature's name."""
        place = None if at is None or np.isnan(at[0]) else (float(at[0]), float(at[1]))
        self.reading.problems.append(Problem(kind, self.layer, int(row), f"{self.feature(row)} {text}", place, gap))

    def refuse(self, row: int, source: str, complaint: str) -> None:
        message = f"{self.feature(row)}, field '{source}': {complaint}."
        if not self.reading.tolerant:
            raise InputError(message + " Correct the value, or clear it.")
        self.reading.problems.append(Problem("bad value", self.layer, int(row), message))

    def _read(self, name: str, spec: Input, chosen: str | None) -> Column:
        """Our own field if it has values; else the others' names, where a later one fills an earlier one's gaps."""
        if chosen and not find_field(self.frame, chosen):
            raise InputError(
                f"Layer '{self.name}' has no field '{chosen}'. Its fields are {listed(self.frame.columns, 20)}."
            )
        numeric = spec.kind in ("number", "count", "year", "flag", "service")
        result = np.full(len(self), np.nan) if numeric else np.full(len(self), "", object)
        for candidate in dict.fromkeys([chosen] if chosen else [name, *spec.others.split()]):
            source = find_field(self.frame, candidate)
            gaps = np.isnan(result) if numeric else result == ""
            if source is None or (candidate == "state" and self.reading.schema.name != "Giswater"):
                continue
            column = self._convert(source, spec, own=candidate.lower() == name, gaps=gaps)
            if not (np.isnan(column) if numeric else column == "").all():
                self.found.setdefault(spec.column, source)
                result = np.fmin(result, column) if spec.kind == "service" else np.where(gaps, column, result)
                if candidate == name and spec.kind != "service" or spec.kind == "text":
                    break
        return result

    def _parsed(self, source: str, parse: Callable[[Any], Any], blank: Any, gaps: Mask) -> Floats:
        def attempt(value: Any) -> Any:
            try:
                return parse(value)
            except ValueError as error:
                return f"'{value}' {error}"

        parsed = mapped(self.frame[source].where(gaps), attempt)
        for row, value in enumerate(parsed):
            if isinstance(value, str):
                self.refuse(row, source, value)
                parsed[row] = blank
        return np.array(parsed, float)

    def _convert(self, source: str, spec: Input, own: bool, gaps: Mask) -> Column:
        if spec.kind == "text":
            return np.array(mapped(self.frame[source], values.text), object)
        if spec.kind == "year":
            return self._parsed(source, values.year, np.nan, gaps)
        if spec.kind == "number":
            return self.numbers(source, spec, own, gaps)
        if spec.kind == "count":
            return self._counts(source)
        words = self._words(source, spec.kind)
        if spec.kind in ("flag", "service"):
            return np.where(words == "", np.nan, words == "yes").astype(float)
        return words

    def _counts(self, source: str) -> Floats:
        """A layer's own field of this name may mean something else, so a value that is no count stops no run."""
        column = self.frame[source]
        mark = values.decimal_mark(column.dropna().unique())

        def count(value: Any) -> float:
            try:
                return values.number(value, "", mark)[0]
            except ValueError:
                return -1

        counts = np.array(mapped(column, count), float)
        unusable = (counts < 0) | np.isinf(counts)
        if unusable.any():
            self.reading.progress.warn(
                f"Layer '{self.name}', field '{source}': {unusable.sum()} values are no count, such as "
                f"'{column[unusable].iloc[0]}', and are taken as empty."
            )
        counts[unusable] = np.nan
        self.warn_of_fractions(source, counts)
        return counts

    def warn_of_fractions(self, source: str, counts: Floats) -> None:
        fractions = counts[counts % 1 > 0]
        if len(fractions):
            self.reading.progress.warn(
                f"Layer '{self.name}', field '{source}': {len(fractions)} counts are not whole, such as "
                f"{fractions[0]:g}. If the mark in them separates thousands, remove it."
            )

    def _words(self, source: str, kind: str) -> Texts:
        """What each value means in the vocabulary `kind`; "" for one that is blank or not known."""
        column = self.frame[source]
        vocabulary = VOCABULARIES[kind]

        def meaning(value: Any) -> str:
            return "" if values.is_blank(value) else vocabulary.get(values.plain(value), "?")

        words = np.array(mapped(column, meaning), object)
        strange = np.flatnonzero(words == "?").tolist()
        words[strange] = ""
        if kind not in ("status", "service"):
            for row in strange:
                known = listed(dict.fromkeys(vocabulary.values()), 8)
                self.refuse(row, source, f"'{column.iloc[row]}' is none of {known}")
        elif strange:
            said = listed(dict.fromkeys(f"'{value}'" for value in column.iloc[strange]))
            self.reading.progress.warn(
                f"Layer '{self.name}', field '{source}': {len(strange)} features have a status that is not known "
                f"({said}), and count as open. Filter them out if they are not in service."
            )
            for row in strange:
                self.report("unknown status", row, f"has the status '{column.iloc[row]}', and counts as open.")
        return words

    def _as_typed(self, source: str, quantity: str, gaps: Mask) -> tuple[Floats, Floats]:
        """Each number, and the factor to SI of the unit that was typed with it, or NaN."""
        column = self.frame[source]
        if pd.api.types.is_numeric_dtype(column):
            return np.where(gaps, column.astype(float).to_numpy(), np.nan), np.full(len(self), np.nan)
        mark = values.decimal_mark(column.dropna().unique())
        pairs = self._parsed(source, lambda value: values.number(value, quantity, mark), (np.nan, np.nan), gaps)
        number, factor = pairs.reshape(-1, 2).T
        return number, factor

    def numbers(self, source: str, spec: Input, own: bool = True, gaps: Mask | None = None) -> Floats:
        """The field `source` in SI. If it is `own`, a bare number is in the unit of `spec`."""
        number, typed = self._as_typed(source, spec.quantity, np.ones(len(self), bool) if gaps is None else gaps)
        for row in np.flatnonzero((number < spec.low) | (number > spec.high) | np.isinf(number)).tolist():
            rule = f"between {spec.low:g} and {spec.high:g}" if np.isfinite(spec.high) else "finite and not negative"
            self.refuse(row, source, f"{number[row]:g} is not possible; it must be {rule}")
            number[row] = np.nan
        if spec.column in ("diameter", "roughness", "length"):
            number[number == 0] = np.nan  # registers write 0 for "not known"
        bare = number[~np.isnan(number) & np.isnan(typed)]
        if own or not spec.quantity or not bare.any():
            return number * filled(typed, spec.unit)
        where = f"Layer '{self.name}', field '{source}'"
        chosen = source in self.frame.attrs.get("fields", {}).values()
        if spec.quantity == "length" and chosen and not self.reading.length_unit():
            raise InputError(f"{where}: its unit cannot be told. Set LENGTH_UNIT.")
        return number * filled(typed, self.reading.factor(spec.quantity, bare[bare != 0], where))


def in_service(table: Table) -> Mask:
    return (table["status"] != "out") & (table.columns.get("in_service", np.ones(len(table))) != 0)
