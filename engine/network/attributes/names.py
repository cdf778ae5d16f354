"""Find a layer's fields, however their names are spelt."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import pandas as pd

from . import values
from .schemas import Input


class Candidate(NamedTuple):
    """A field of the user's that may hold one of ours."""

    field: str
    known_as: str  # the name that it was found by
    unit: str = ""  # if its name ends in one


@lru_cache(maxsize=4096)
def _lower(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.strip("\ufeff \t\xa0").lower())


def find_name(names: Iterable[str], name: str) -> str | None:
    """Return the one of `names` that matches `name`, or None.

    A match may differ in case or in the marks between words, or be cut to a shapefile's ten characters.
    """
    last_first = list(names)[::-1]
    by_case = {_lower(str(own)): own for own in last_first}
    by_letters = {values.letters(str(own)): own for own in last_first if values.letters(str(own))}
    return by_case.get(_lower(name), by_case.get(name[:10].lower(), by_letters.get(values.letters(name))))


def find_field(frame: pd.DataFrame, name: str) -> str | None:
    return find_name(frame.columns, name)


def _with_units(names: Iterable[str], stem: str, quantity: str) -> Iterator[Candidate]:
    start = values.letters(stem)
    for own in names:
        spelt = values.letters(str(own))
        unit = spelt.removeprefix(start)
        if spelt.startswith(start) and values.unit_factor(unit, quantity) and spelt != "diam":
            yield Candidate(own, stem, unit)


@lru_cache(maxsize=4096)
def candidates(names: tuple[str, ...], name: str, spec: Input) -> tuple[Candidate, ...]:
    """The fields that may hold our field `name`, the best first. "Diameter (mm)" goes before "Diameter"."""
    found: dict[str, Candidate] = {}
    for usual in (name, *spec.others.split()):
        field = find_name(names, usual)
        bare = [] if field is None else [Candidate(field, usual)]
        stem = usual.rpartition("_")[0] if usual == name else usual
        with_units = list(_with_units(names, stem, spec.quantity)) if spec.quantity and stem else []
        for candidate in bare + with_units if usual == name else with_units + bare:
            found.setdefault(candidate.field, candidate)
    return tuple(found.values())


def id_like(frame: pd.DataFrame) -> list[str]:
    """Return the fields whose names suggest an id. A database's row numbers are left out, as they match anything."""
    spelt = {field: values.letters(str(field)) for field in frame.columns}
    return [
        field
        for field, name in spelt.items()
        if re.search(r"(id|code|name|label|number|no|nr|num|node|tag)$", name)
        and name not in ("fid", "oid", "objectid", "ogcfid", "rowid")
    ]


def with_chosen_fields(frame: pd.DataFrame, chosen: Mapping[str, str]) -> pd.DataFrame:
    """A view of the frame that tells `Table` which of the user's fields to read for ours."""
    view = frame.copy(deep=False)
    view.attrs = {**frame.attrs, "fields": {ours: theirs for ours, theirs in chosen.items() if theirs}}
    return view
