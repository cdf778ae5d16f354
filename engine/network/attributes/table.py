"""Read a layer's attributes into SI columns, whatever the schema calls them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...arrays import Column, Floats, Indices, Mask
from ...catalogue.messages.attributes import (
    FEATURE_BY_ID,
    FEATURE_BY_NUMBER,
    LENGTH_UNIT_NEEDED,
    MEANINGS_UNUSED,
    NO_SUCH_FIELD,
    NONE_IN_SERVICE,
    NOT_IN_SERVICE,
    TOO_MANY_FEATURES,
    UNIT_FROM_ROW,
    UNIT_ROW_OVERRULES,
)
from ...catalogue.messages.declaring import Message, Text
from ...catalogue.settings.reading import ReadingSettings
from ...errors import InputError
from ...progress import Progress
from ..model import Problem
from . import kinds, values, words
from .cells import Cells
from .codes import codes_of, own_meanings
from .kind_fields import kinds_of_features
from .names import Candidate, candidates, find_field
from .reading import Reading
from .schemas import INPUTS, POSITION_FIELDS, SERVICE_FIELDS, Input, use_of
from .service import read_service, warn_of_unread_state

MAX_FEATURES = 5_000_000


def check_size(name: str, count: int) -> None:
    if count > MAX_FEATURES:
        raise InputError(TOO_MANY_FEATURES(count, layer=name, limit=MAX_FEATURES))


class Table:
    """The attributes of one layer. `table["diameter"]` is a column in SI, with NaN or "" where nothing is given.

    `frame.attrs` may hold four entries. "name" is the layer's name. "fields" is the user's choice of field for some of
    ours. "units" gives each field's unit, from a spreadsheet's row of units. "labels" gives the label of each code, by
    field.

    The id and the service status are always read, even if `only` does not list them.
    """

    def __init__(self, layer: str, frame: pd.DataFrame, reading: Reading, only: tuple[str, ...] = ()) -> None:
        self.layer = layer
        self._inputs = INPUTS[layer]
        self.frame = frame
        self.reading = reading
        self.name = frame.attrs.get("name", layer)
        check_size(self.name, len(frame))
        self.columns: dict[str, Column] = {}  # each over the layer's features
        self.found: dict[str, str] = {}  # for a column, the first of the user's fields that gave values
        self.day_laid = np.full(len(frame), np.nan)  # how far into its "year" each was laid
        self.live: Mask = np.ones(len(frame), bool)  # in service
        self._own_meanings = own_meanings(frame, layer, reading.settings)
        self._warn_of_unused_meanings()
        self.columns["id"] = self._read("id")
        self._read_service()
        names = [name for name in only or self._inputs if name not in ("id", *SERVICE_FIELDS)]
        # The diameter comes first, as it tells EPANET's two unit systems apart.
        for name in sorted(names, key=lambda name: name != "diam_mm"):
            self.columns[self._inputs[name].column] = self._read(name)

    def read_also(self, layer: str, names: Sequence[str]) -> None:
        """Read some input fields of another kind of layer."""
        self._inputs = {**self._inputs, **{name: INPUTS[layer][name] for name in names}}
        self.columns.update({self._inputs[name].column: self._read(name) for name in names})

    def __len__(self) -> int:
        return len(self.frame)

    def __getitem__(self, column: str) -> Column:
        return self.columns[column]

    def is_closed(self) -> Mask:
        """Return a mask of the pipes or valves that are closed. A current position overrides the normal one."""
        by_word = (self["status"] == "closed") | ((self["position"] == "closed") & np.isnan(self["open"]))
        return by_word | (self["closed"] == 1) | (self["open"] == 0)

    def feature(self, row: int) -> str:
        name = self.columns["id"][row] if "id" in self.columns else ""
        return FEATURE_BY_ID(layer=self.name, id=name) if name else FEATURE_BY_NUMBER(layer=self.name, number=row + 1)

    def report(
        self, kind: str, row: int, text: Text, at: Sequence[float] | None = None, gap: float = np.nan, **values: object
    ) -> None:
        """Record a problem of a feature. The `text` is filled in with the feature, the gap and the other values."""
        place = None if at is None or np.isnan(at[0]) else (float(at[0]), float(at[1]))
        message = text(feature=self.feature(row), gap=gap, **values)
        self.reading.problems.append(Problem(kind, self.layer, int(row), message, place, gap))

    def tell(self, message: Message, rows: Indices | Sequence[int], **values: object) -> None:
        """Give a message about these features, with their count and their share of those in service."""
        part = len(rows) / max(self.live.sum(), 1)
        note = message(len(rows), share=part, features={self.layer: rows}, layer=self.name, **values)
        self.reading.progress.tell(note)

    def chosen(self, name: str) -> str:
        """Return the field that the user has chosen for one of ours, or "" if there is none."""
        return self.frame.attrs.get("fields", {}).get(name, "")

    def cells(self, field: str, counts: Mask | None = None) -> Cells:
        counts = self.live if counts is None else counts
        codes = codes_of(self.frame, self.layer, field, self.reading.settings)
        return Cells(self.frame[field], counts, self.layer, self.name, self.feature, self.reading, codes)

    def take_id_from(self, field: str) -> None:
        self.columns["id"] = self.cells(field).texts()
        self.found["id"] = field

    def candidates(self, name: str) -> Sequence[Candidate]:
        chosen = self.chosen(name)
        usual = candidates(tuple(self.frame.columns), name, self._inputs[name])
        if not chosen:
            return [*usual, *self._explained_fields(name, [candidate.field for candidate in usual])]
        field = find_field(self.frame, chosen)
        if field is None:
            raise InputError(NO_SUCH_FIELD(layer=self.name, field=chosen, fields=self.frame.columns))
        return [candidate for candidate in usual if candidate.field == field] or [Candidate(field, "")]

    def _explained_fields(self, name: str, usual: list[str]) -> list[Candidate]:
        """Return the fields without a usual name whose values the user has explained as kinds, or as states."""
        vocabulary = self._inputs[name].kind
        if vocabulary not in kinds.VOCABULARIES and name != "status":
            return []
        vocabulary = "lifecycle" if name == "status" else vocabulary
        of_positions = [
            own.field for state in POSITION_FIELDS if state in self._inputs for own in self.candidates(state)
        ]
        return [
            Candidate(field, "lifecycle" if name == "status" else "")
            for field, meanings in self._own_meanings.items()
            if field in self.frame
            and field not in (*usual, *of_positions)
            and any(words.meaning(word, vocabulary) not in ("", words.UNKNOWN) for word in meanings.values())
        ]

    def _warn_of_unused_meanings(self) -> None:
        read = {own.field for name in self._inputs for own in self.candidates(name)} if self._own_meanings else ()
        unused = []
        for field, meanings in self._own_meanings.items():
            cells = self.cells(field) if field in read else None
            present = {values.plain(value) for value in {*cells.texts(), *cells.shown()}} if cells else ()
            unused += [f"{field}, {value}" for value in meanings if value not in present]
        if unused:
            self.reading.progress.tell(MEANINGS_UNUSED(len(unused), layer=self.name, rows=unused))

    def _read_service(self) -> None:
        def fields(name: str) -> list[tuple[str, Cells]]:
            return [(candidate.known_as, self.cells(candidate.field)) for candidate in self.candidates(name)]

        service = read_service(self.layer, len(self), fields)
        self.live = service.live
        self.columns.update(status=service.status, retired=service.retired)
        states = {*SERVICE_FIELDS, *POSITION_FIELDS} & set(self._inputs)
        read = {candidate.field for name in states for candidate in self.candidates(name)}
        for field in self.frame.columns.unique():
            if field not in read:
                warn_of_unread_state(self.cells(field))
        if not self.live.all():
            out = np.flatnonzero(~self.live)
            message = NOT_IN_SERVICE if self.live.any() else NONE_IN_SERVICE
            self.reading.progress.tell(
                message(len(out), features={self.layer: out}, layer=self.name, fields=service.fields)
            )

    def _read(self, name: str) -> Column:
        """Read one column, from the field with our own name if that has values.

        Otherwise the names that other tools use are tried in order. For numbers and keywords, a later field fills the
        gaps in an earlier one.
        """
        spec = self._inputs[name]
        if spec.kind in kinds.VOCABULARIES:
            return kinds_of_features([self.cells(own.field) for own in self.candidates(name)], spec.kind, len(self))
        numeric = spec.kind in ("number", "count", "year", *words.YES_OR_NO)
        result = np.full(len(self), np.nan) if numeric else np.full(len(self), "", object)
        for candidate in self.candidates(name):
            gaps = np.isnan(result) if numeric else result == ""
            column = self._convert(name, candidate, gaps)
            if (gaps & (~np.isnan(column) if numeric else column != "")).any():
                self.found.setdefault(spec.column, candidate.field)
                result = np.where(gaps, column, result)
                if (candidate.known_as == name and not candidate.unit) or spec.kind in ("text", "name"):
                    break
        return result

    def _convert(self, name: str, candidate: Candidate, gaps: Mask) -> Column:
        spec = self._inputs[name]
        use = use_of(self.layer, name)
        cells = self.cells(candidate.field, self.live & gaps)
        if spec.kind in ("text", "name"):
            return cells.names() if spec.kind == "name" else cells.texts()
        if spec.kind == "year":
            dates = cells.dates(use)
            self.day_laid = np.where(gaps, dates.day, self.day_laid)
            return dates.year
        if spec.kind == "number":
            return cells.numbers(spec, use, self._factor(name, spec, candidate))
        if spec.kind == "count":
            return cells.head_counts(spec)
        # On a pipe, a field named "closed" may be about something else, so an unknown word must not stop the run.
        is_lenient = spec.kind == "position" or (name in POSITION_FIELDS and self.layer != "isolation_valves")
        found = cells.states(spec.kind) if is_lenient else cells.words(spec.kind, use)
        return np.where(found == "", np.nan, found == "yes").astype(float) if spec.kind in words.YES_OR_NO else found

    def stated_factor(self, field: str, quantity: str) -> float | None:
        """Return the factor to SI that a spreadsheet's row of units gives for a field, or None."""
        return values.unit_factor(self.frame.attrs.get("units", {}).get(field, ""), quantity)

    def _factor(self, name: str, spec: Input, candidate: Candidate) -> float | None:
        """Return the factor to SI for a number that has no unit, or None if the schema must decide."""
        where = self.cells(candidate.field).where
        is_own = candidate.known_as == name and not candidate.unit
        by_name = spec.unit if is_own or not spec.quantity else values.unit_factor(candidate.unit, spec.quantity)
        stated = self.stated_factor(candidate.field, spec.quantity)
        if stated and stated != by_name:
            unit = self.frame.attrs["units"][candidate.field]
            message = UNIT_ROW_OVERRULES if by_name else UNIT_FROM_ROW
            self.reading.progress.tell(message(where=where, unit=unit))
        if stated or by_name or spec.quantity != "length" or not self.chosen(name) or self.reading.length_unit():
            return stated or by_name
        if self.cells(candidate.field).has_bare_numbers(spec.quantity):  # else the chosen field would go unused
            raise InputError(LENGTH_UNIT_NEEDED(where=where))
        return None

    def lengths(self, field: str, factor: float) -> Floats:
        """Read any field as lengths in metres."""
        spec = INPUTS["pipes"]["length_m"]
        return self.cells(field).numbers(spec, use_of("pipes", "length_m"), factor)


def in_service(layer: str, frame: pd.DataFrame, progress: Progress) -> Mask:
    """Return a mask of the features that are in service, for a layer that is read without a network."""
    reading = Reading(ReadingSettings(), progress)
    if layer == "pipes":
        reading.recognise(frame)
    return Table(layer, frame, reading, only=("id",)).live
