"""Keep a dialog's assumptions in step with its preset and its file, so that what it shows is what runs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ....engine.assumptions.resolving import assumptions_of, with_assumptions
from ....engine.catalogue.presets import ASSUMPTIONS, Assumption, Value
from ....engine.errors import InputError
from ....engine.settings import DEFAULTS, Settings
from ..compat import plain
from .tables import as_setting

SOURCES = ("PRESET", "ASSUMPTIONS")  # the parameters that the other assumptions come from
PARAMETERS = tuple(name.upper() for name in ASSUMPTIONS)


def assumptions_in(parameters: Mapping[str, object]) -> list[Assumption]:
    """Return the assumptions that a run with these parameters has. Raise an InputError if they cannot be used."""
    names = [name for name in (*SOURCES, *PARAMETERS) if name in parameters]
    given: dict = {name.lower(): as_setting(name, parameters[name]) for name in names}
    known = {name: value for name, value in given.items() if value is not None or DEFAULTS[name] in (None, "")}
    return assumptions_of(with_assumptions(Settings(**known)))


def values_to_show(parameters: Mapping[str, Any]) -> dict[str, Value]:
    """Return the value of each assumption's parameter. If one is bad, the run reports that, and the preset is shown."""
    try:
        assumptions = assumptions_in(parameters)
    except InputError:
        assumptions = assumptions_in({"PRESET": int(parameters.get("PRESET") == 1)})
        return {name.upper(): parameters.get(name.upper(), value) for name, value, *_ in assumptions}
    return {name.upper(): value for name, value, *_ in assumptions}


def is_same(one: object, other: object) -> bool:
    """Return whether two values of a parameter are the same. A number box keeps six decimals."""
    one, other = (None if plain(value) == "" else plain(value) for value in (one, other))
    if isinstance(one, (int, float)) and isinstance(other, (int, float)):
        return abs(one - other) < 1e-6
    return one == other
