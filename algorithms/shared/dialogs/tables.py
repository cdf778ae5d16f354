"""Read the tables of two columns that are typed into a dialog, and turn a table of prices into its setting and back."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ....engine.catalogue.messages.layers import BAD_TABLE_ROW, BAD_TABLE_VALUE
from ....engine.catalogue.settings.values import pairs_text
from ....engine.errors import InputError
from ....engine.settings import SPECS
from ..compat import plain

PRICE_LISTS = tuple(name.upper() for name, spec in SPECS.items() if spec.headers)


def numbers_in_table(name: str, table: Iterable[object], numeric_keys: bool = False) -> dict[Any, float]:
    """Return the number for each key, from the cells of the parameter `name`."""
    from ....engine.network.attributes import values  # it needs pandas, which a dialog must be able to open without

    cells = [cell for cell in map(plain, table) if values.text(cell)]
    try:
        rows = {
            values.number(key)[0] if numeric_keys else values.text(key): values.number(cell)[0]
            for key, cell in zip(cells[::2], cells[1::2])
        }
    except ValueError as error:
        raise InputError(BAD_TABLE_VALUE(parameter=name, complaint=error)) from None
    if len(cells) % 2 or not all(number >= 0 for number in rows.values()):
        raise InputError(BAD_TABLE_ROW(parameter=name))
    return rows


def as_setting(name: str, value: object) -> Any:
    """Return a parameter's value as its setting takes it. A table of prices becomes a text of pairs, or None."""
    if name not in PRICE_LISTS or (isinstance(value, str) and ":" in value):
        return plain(value)
    rows = value.split(",") if isinstance(value, str) else value if isinstance(value, (list, tuple)) else []
    cells = [cell for row in rows for cell in (row if isinstance(row, (list, tuple)) else [row])]
    return pairs_text(numbers_in_table(name, cells, numeric_keys=True)) or None


def as_cells(pairs: str) -> list[str]:
    """Return a text of pairs as the cells of a dialog's table."""
    return [cell.strip() for cell in pairs.replace(":", ",").split(",")]


def as_shown(name: str, value: Any) -> Any:
    """Return a setting's value as a dialog's input takes it."""
    return as_cells(value) if name in PRICE_LISTS and isinstance(value, str) and ":" in value else value
