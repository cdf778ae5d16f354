"""Read one field of a layer as text, words, dates or numbers, and say what could not be read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask, Texts, filled
from ...catalogue.kinds import CHOICES
from ...catalogue.messages.attributes import (
    BAD_VALUE,
    CORRECT_THE_VALUE,
    DATES_FROM_NUMBERS,
    DIAMETER_UNIT_UNKNOWN,
    FIELD_OF_LAYER,
    FRACTIONAL_COUNTS,
    HAS_UNKNOWN_STATUS,
    MM_NOT_METRES,
    NEGATIVE_OR_INFINITE,
    NOT_A_YEAR,
    NOT_COUNTS,
    OUT_OF_RANGE,
    PLACEHOLDERS,
    POINT_MAY_GROUP,
    UNKNOWN_STATUS,
    UNKNOWN_WORD,
    UNUSABLE_VALUES,
)
from ...catalogue.messages.declaring import Message, listed
from ..model import Problem, Use, ValueRead
from . import codes, values, words
from .codes import Choice, Codes
from .dates import Dates, read_dates
from .reading import Reading
from .schemas import Input

_MONEY = ("break_cost", "renew_cost")
# Here 9999 is a way to say "very much", and not "unknown".
_MAY_BE_NINES = ("capacity", "weight", "quality_limit", "setting", "minor_loss", "dose", "min_volume", *_MONEY)
_NEVER_ZERO = ("diameter", "roughness", "length", "renew_cost", "cost_factor")


def as_numbers(column: pd.Series) -> Floats:
    """Return a column as floats, with NaN for each value that is not a plain number."""
    return pd.to_numeric(column, errors="coerce").astype(float).to_numpy()


def mapped(column: pd.Series, convert: Callable[[Any], Any]) -> list[Any]:
    """Apply `convert` to every value of a column. It is called only once for each distinct value."""
    objects = column.astype(object).to_numpy(copy=True)
    objects[pd.isna(objects)] = None
    plain = [str(value) if isinstance(value, (list, dict, np.ndarray)) else value for value in objects]
    converted = {value: convert(value) for value in set(plain)}
    return [converted[value] for value in plain]


@dataclass(frozen=True)
class Cells:
    """The values of one field. Only the rows in `counts` cause messages, and only they are used to guess the unit."""

    column: pd.Series
    counts: Mask
    layer: str
    title: str  # the layer's, for messages
    feature: Callable[[int], str]
    reading: Reading
    codes: Codes

    @property
    def where(self) -> str:
        return FIELD_OF_LAYER(layer=self.title, field=self.column.name)

    def tell(self, message: Message, which: Mask | Sequence[int], **values: object) -> None:
        """Give a message about these rows of the field, with their count and their share of the layer."""
        rows = np.arange(len(self.column))[which]
        part = len(rows) / len(self.column)
        note = message(len(rows), share=part, features={self.layer: rows}, where=self.where, **values)
        self.reading.progress.tell(note)

    def shown(self) -> Texts:
        """Return the values as the attribute table shows them, with a label in place of each code."""
        return np.array(mapped(self.column, self.codes.shown), object)

    def _decoded(self, choose: Choice) -> pd.Series:
        if not self.codes:
            return self.column
        return pd.Series(mapped(self.column, lambda value: self.codes.decoded(value, choose)), dtype=object)

    def examples(self, which: Mask) -> str:
        return listed(dict.fromkeys(f"'{value}'" for value in self.shown()[which]))

    def note_placeholders(self, missing: Mask) -> None:
        """Tell the user of the placeholders: the values that are treated as `missing`, although they are not empty."""
        if not (missing & self.counts & self.column.notna().to_numpy()).any():
            return
        typed = missing & self.counts & (self.texts() != "")
        if typed.any():
            self.tell(PLACEHOLDERS, typed, examples=self.examples(typed))

    def _reject(self, use: Use, complaints: dict[int, str]) -> None:
        messages = {
            row: BAD_VALUE(feature=self.feature(row), field=self.column.name, complaint=complaint)
            for row, complaint in sorted(complaints.items())
            if self.counts[row]
        }
        for row, message in messages.items():
            self.reading.fault(use, Problem("bad value", self.layer, row, message), CORRECT_THE_VALUE())
        if messages:
            self.tell(UNUSABLE_VALUES, list(messages), first=next(iter(messages.values())))

    def texts(self) -> Texts:
        return np.array(mapped(self.column, values.text), object)

    def names(self) -> Texts:
        """Return the names of materials, with "" in place of each placeholder."""
        column = self._decoded(codes.material)
        missing = np.array(mapped(column, values.is_placeholder), bool)
        self.note_placeholders(missing)
        return np.where(missing, "", np.array(mapped(column, values.text), object))

    def meanings(self, vocabulary: str) -> Texts:
        column = self._decoded(codes.word_in(vocabulary))
        return np.array(mapped(column, lambda value: words.meaning(value, vocabulary)), object)

    def record(self, found: Texts, vocabulary: str) -> list[ValueRead]:
        """Record what each distinct value was taken for, with the most frequent first, and return that too."""
        counted = self.counts & (found != "")
        is_own = np.array(mapped(self.column, self.codes.own_meaning), object) != ""
        distinct = Counter(zip(self.shown()[counted], found[counted], is_own[counted].tolist()))
        read = [
            ValueRead(self.layer, str(self.column.name), value, count, words.in_full(meaning), vocabulary, own)
            for (value, meaning, own), count in distinct.most_common()
        ]
        self.reading.values_read += read
        return read

    def words(self, vocabulary: str, use: Use) -> Texts:
        """Return the meaning of each value in a vocabulary. A value that the vocabulary lacks is a fault."""
        found = self.meanings(vocabulary)
        self.note_placeholders(found == "")
        known = listed(dict.fromkeys(words.VOCABULARIES[vocabulary].values()), 8)
        strange = found == words.UNKNOWN
        rows = np.flatnonzero(strange).tolist()
        shown = self.shown()
        self._reject(use, {row: UNKNOWN_WORD(value=shown[row], known=known) for row in rows})
        return np.where(strange, "", found)

    def states(self, vocabulary: str) -> Texts:
        """Return the meaning of each status value in a vocabulary.

        Asset registers have many words for a status, so an unknown word is reported but does not stop the run.
        """
        found = self.meanings(vocabulary)
        self.note_placeholders(found == "")
        strange = (found == words.UNKNOWN) & self.counts
        if strange.any():
            self.tell(UNKNOWN_STATUS, strange, examples=self.examples(strange))
        if vocabulary in CHOICES:
            self.record(found, vocabulary)
        for row, status in zip(np.flatnonzero(strange).tolist(), self.shown()[strange]):
            text = HAS_UNKNOWN_STATUS(feature=self.feature(row), status=status)
            self.reading.problems.append(Problem("unknown status", self.layer, row, text))
        return np.where(found == words.UNKNOWN, "", found)

    def dates(self, use: Use | None = None) -> Dates:
        """Return the values as dates. Without a `use`, the caller must handle those that cannot be read."""
        dates = read_dates(self.texts().tolist())
        if dates.counted_in:
            self.reading.progress.tell(DATES_FROM_NUMBERS(where=self.where, kind=dates.counted_in))
        self.note_placeholders(np.isnan(dates.year) & ~dates.unreadable)
        if use is not None:
            rows = np.flatnonzero(dates.unreadable).tolist()
            self._reject(use, {row: f"'{self.column.iloc[row]}' {NOT_A_YEAR()}" for row in rows})
        return dates

    def _as_typed(self, quantity: str) -> tuple[Floats, Floats, dict[int, str]]:
        """Return the numbers as they were typed, the factors of their units, and the complaints by row.

        A factor converts the unit that was typed with the number to SI. It is NaN if no unit was typed.
        """
        column = self._decoded(codes.size) if quantity == "diameter" else self.column
        if pd.api.types.is_numeric_dtype(column):
            return column.astype(float).to_numpy(copy=True), np.full(len(column), np.nan), {}
        mark = values.decimal_mark(column.dropna().tolist())

        def attempt(value: object) -> tuple[float, float] | str:
            try:
                return values.number(value, quantity, mark)
            except ValueError as error:
                return f"'{value}' {error}"

        parsed = mapped(column, attempt)
        complaints = {row: found for row, found in enumerate(parsed) if isinstance(found, str)}
        pairs = [(np.nan, np.nan) if isinstance(found, str) else found for found in parsed]
        number, factor = np.array(pairs, float).reshape(-1, 2).T
        return number, factor, complaints

    def has_bare_numbers(self, quantity: str) -> bool:
        number, typed, _ = self._as_typed(quantity)
        return bool((np.nan_to_num(number) * np.isnan(typed) * self.counts).any())

    def _placeholders(self, number: Floats, spec: Input) -> Mask:
        """Return a mask of the numbers that mean "unknown", such as 9999.

        -1 can be a real elevation or inflow, so it is a placeholder only in a field where it is not possible.
        """
        nines = np.isin(np.abs(number), values.NINES)
        impossible = (number < spec.low) | (number > spec.high)
        found = impossible & (nines | np.isin(number, (-1, -9, -99, -999, 999)))
        if not self.reading.of_model and spec.column not in _MAY_BE_NINES:
            found |= nines | (number == -999) | ((number == 999) & (spec.quantity == "diameter"))
        return found | ((number == 0) & (spec.column in _NEVER_ZERO))

    def _checked(self, spec: Input) -> tuple[Floats, Floats, dict[int, str]]:
        """Return the same as `_as_typed`, but with NaN for each placeholder and each impossible number."""
        number, typed, complaints = self._as_typed(spec.quantity)
        number[self._placeholders(number, spec)] = np.nan
        self.note_placeholders(np.isnan(number) & ~np.isin(np.arange(len(number)), list(complaints)))
        complaint = OUT_OF_RANGE if np.isfinite(spec.high) else NEGATIVE_OR_INFINITE
        for row in np.flatnonzero((number < spec.low) | (number > spec.high) | np.isinf(number)).tolist():
            complaints[row] = complaint(value=number[row], low=spec.low, high=spec.high)
            number[row] = np.nan
        return number, typed, complaints

    def head_counts(self, spec: Input) -> Floats:
        """Return the values as counts of people or customers.

        A layer's own field of this name may mean something else, so a value that is not a count does not stop the run.
        """
        number, _, complaints = self._checked(spec)
        unusable = [row for row in sorted(complaints) if self.counts[row]]
        if unusable:
            self.tell(NOT_COUNTS, unusable, example=str(self.column.iloc[unusable[0]]))
        self.warn_of_fractions(number)
        return number

    def warn_of_fractions(self, number: Floats) -> None:
        is_fraction = (number % 1 > 0) & self.counts
        if is_fraction.any():
            self.tell(FRACTIONAL_COUNTS, is_fraction, example=number[is_fraction][0])

    def _diameter_factors(self, sizes: Floats, bare: Mask, use: Use) -> Floats | float:
        factors = self.reading.diameter_factors(sizes, bare, self.where)
        if factors is not None:
            return factors
        note = DIAMETER_UNIT_UNKNOWN(where=self.where, typical=np.median(sizes[bare]))
        self.reading.fault(use, Problem("bad value", self.layer, int(bare.argmax()), note.text))
        self.reading.progress.tell(note)
        return np.nan

    def numbers(self, spec: Input, use: Use, factor: float | None) -> Floats:
        """Return the values in SI units.

        `factor` converts a number that has no unit. If it is None, the schema must give the unit.
        """
        number, typed, complaints = self._checked(spec)
        self._reject(use, complaints)
        is_amount = spec.quantity or spec.column in _MONEY
        if is_amount and not complaints and (doubtful := values.may_group_thousands(self.column.tolist())):
            self.reading.progress.tell(POINT_MAY_GROUP(where=self.where, example=str(doubtful)))
        bare = ~np.isnan(number) & np.isnan(typed) & (number != 0) & self.counts
        if factor == 1 and spec.quantity == "diameter" and bare.any() and np.median(number[bare]) >= 10:
            self.reading.progress.tell(MM_NOT_METRES(where=self.where))
            factor = 1e-3  # a shapefile cuts diameter_mm to diameter_m
        if factor is not None:
            return number * filled(typed, factor)
        if not bare.any():
            return np.where(number == 0, 0, number * typed)
        if spec.quantity == "diameter":
            return number * filled(typed, self._diameter_factors(number, bare, use))
        return number * filled(typed, self.reading.factor(spec.quantity, self.where))
