"""Decide the value of each assumption. The call overrides the assumptions file, and the file overrides the preset."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable

from ..catalogue.messages.assumptions import DROPPED_FOR, SET_IN_THE_RUN
from ..catalogue.presets import SOURCES_OF_DEFAULTS, TABLE_OVER, TYPICAL, Assumption, Preset
from ..settings import DEFAULTS, SPECS, Settings

_PAPERS = tuple(Assumption(name, DEFAULTS[name], source) for name, source in SOURCES_OF_DEFAULTS.items())


def overridden(lower: Iterable[Assumption], higher: Iterable[Assumption]) -> tuple[Assumption, ...]:
    """Return the `lower` assumptions with the `higher` ones in their place.

    A single value among the higher ones also empties the lower table that would have priority over it.
    """
    values = {assumption.name: assumption for assumption in lower}
    new = {assumption.name: assumption for assumption in higher}
    for name, table in TABLE_OVER.items():
        if name in new and new[name].value is not None and values[table].value:
            values[table] = Assumption(table, "", DROPPED_FOR(label=SPECS[name].label), is_own=True)
    return tuple({**values, **new}.values())


def basis_of(preset: int, path: str = "") -> tuple[Assumption, ...]:
    """Return every assumption, as this preset and the assumptions file at `path` give it."""
    of_preset = overridden(_PAPERS, TYPICAL if preset == Preset.TYPICAL else ())
    if not path:
        return of_preset
    from .files import read_assumptions  # it needs pandas, which a dialog must be able to open without

    of_ours = {assumption[:3] for assumption in (*_PAPERS, *TYPICAL)}  # a saved file repeats these with their sources
    return overridden(of_preset, [row._replace(is_own=row[:3] not in of_ours) for row in read_assumptions(path)])


def _set_in_the_call(settings: Settings) -> list[Assumption]:
    return [
        Assumption(name, getattr(settings, name), SET_IN_THE_RUN(), is_own=True)
        for name, value, *_ in settings.basis or _PAPERS
        if name in settings.given or getattr(settings, name) != value
    ]


def based_on(settings: Settings, basis: tuple[Assumption, ...], own: Iterable[Assumption] = ()) -> Settings:
    """Return the settings with the values of the `basis`, and with the `own` values in place of those."""
    values: dict = {name: value for name, value, *_ in overridden(basis, own)}
    return dataclasses.replace(settings, **values, basis=basis)


def with_assumptions(settings: Settings) -> Settings:
    """Return the settings with each assumption that the call left out taken from the file or the preset.

    >>> typical = with_assumptions(Settings(preset=1))
    >>> typical.repair_spread, typical.repair_by_size
    (0.5, '0: 8, 300: 16, 401: 24')
    >>> with_assumptions(Settings(preset=1, repair_h=12)).repair_by_size
    ''
    """
    own = _set_in_the_call(settings)
    resolved = based_on(settings, basis_of(settings.preset, settings.assumptions), own)
    return dataclasses.replace(resolved, given=tuple(assumption.name for assumption in own))


def assumptions_of(settings: Settings) -> list[Assumption]:
    """Return every assumption of these settings, with its source.

    A dialog passes on all its values. So a value counts as the user's own only if it differs from the preset or the
    file.
    """
    basis = settings.basis or _PAPERS
    changed = [own for own in _set_in_the_call(settings) if (own.name, own.value) not in {each[:2] for each in basis}]
    by_name = {assumption.name: assumption for assumption in (*basis, *changed)}
    return list(by_name.values())
