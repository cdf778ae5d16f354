"""Read stored codes by their labels, and values by the meanings that the user has given them.

Labels come from a field's domain or value map, in `frame.attrs["labels"]`. The user's meanings come from MEANINGS.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from ...catalogue.settings.reading import ReadingSettings
from . import values, words
from .materials import is_known_material
from .names import find_field

REGISTER = "register"  # the layer of MEANINGS for a register's pipes, which are read as pipes
Choice = Callable[[object, str], object]  # from a code and its label to the one that is read


class Codes(NamedTuple):
    """The labels and the user's meanings of one field. The keys are `values.plain`."""

    labels: Mapping[str, str]
    meanings: Mapping[str, str]

    def __bool__(self) -> bool:
        return bool(self.labels or self.meanings)

    def shown(self, value: object) -> str:
        """Return a value as QGIS's attribute table shows it."""
        return self.labels.get(values.plain(value)) or values.text(value)

    def own_meaning(self, value: object) -> str:
        """Return the meaning that the user has given to a value or to its label, or "" if there is none."""
        return self.meanings.get(values.plain(self.shown(value))) or self.meanings.get(values.plain(value), "")

    def decoded(self, value: object, choose: Choice) -> object:
        label = self.labels.get(values.plain(value))
        return self.own_meaning(value) or (choose(value, label) if label else value)


def own_meanings(frame: pd.DataFrame, layer: str, settings: ReadingSettings) -> dict[str, dict[str, str]]:
    """Return the user's meanings for a layer, by field and by value. A field that it lacks keeps the typed name."""
    names = (values.letters(layer), REGISTER if layer == "pipes" else "")
    by_field: dict[str, dict[str, str]] = {}
    for of_layer, field, value, meaning in settings.meanings:
        if values.letters(of_layer) in names:
            by_field.setdefault(find_field(frame, field) or field, {})[values.plain(value)] = meaning
    return by_field


def with_meanings_of(settings: ReadingSettings, is_register: bool) -> ReadingSettings:
    """Return the settings with only the meanings for the register, or with only those for the model."""
    rows = tuple(row for row in settings.meanings if (values.letters(row[0]) == REGISTER) == is_register)
    return replace(settings, meanings=rows)


def codes_of(frame: pd.DataFrame, layer: str, field: str, settings: ReadingSettings) -> Codes:
    labels = frame.attrs.get("labels", {}).get(field, {})
    meanings = own_meanings(frame, layer, settings).get(field, {})
    return Codes({values.plain(code): str(label) for code, label in labels.items()}, meanings)


def word_in(vocabulary: str) -> Choice:
    """Choose the label, unless only the code is a known word.

    A number is no word for a status: the label of 0 may be "planned" in a language that we do not read.
    """

    def choose(code: object, label: str) -> object:
        is_word = vocabulary in words.YES_OR_NO or not values.text(code).lstrip("-").isdigit()
        is_known = [words.meaning(each, vocabulary) != words.UNKNOWN for each in (code, label)]
        return code if is_word and is_known == [True, False] else label

    return choose


def material(code: object, label: str) -> object:
    """Choose the label, unless the code is a material that we know, such as DI for "Ductile iron, lined"."""
    return code if is_known_material(code) else label


def size(code: object, label: str) -> object:
    """Choose the label if it is a size. One such as "Other" gives no size, and one such as "150 (old)" the code."""
    numbers = re.findall(r"\d+(?:\.\d+)?", label)
    try:
        values.number(label, "diameter")
    except ValueError:
        return None if not numbers else code if values.text(code) in numbers else label
    return label
