"""Ranked lists, and writing a table as CSV that a spreadsheet reads as plain values."""

from __future__ import annotations

import os
from typing import Any

import pandas as pd

from ..errors import InputError
from ..fields import FIELDS, HIGHER_IS_BETTER
from ..network.layers.attributes import find_field
from ..results import Result

# By the first of these that a result has.
_ORDERS = {
    "junctions": (("nsr", "fdv"), ("ori",), ("p_supply",), ("fdv",), ("reach",)),
    "pipes": (
        ("plan_job",),
        ("risk_m3y", "imp_birn"),
        ("imp_hyd",),
        ("hri_net",),
        ("imp_birn",),
        ("break_rate",),
        ("shut_lps",),
        ("hang_lps",),
    ),
}
_CONTEXT = {"junctions": ("demand_lps",), "pipes": ("material", "diam_mm", "year", "length_m")}


def ranked(result: Result, layer: str) -> pd.DataFrame:
    """The junctions from the weakest, or the pipes from the most important, or in the order of the plan."""
    values, frame = result.values.get(layer, {}), result.frames.get(layer, pd.DataFrame())
    order = next((names for names in _ORDERS[layer] if names[0] in values), None)
    if order is None:
        return pd.DataFrame()
    own = {name: frame[find_field(frame, name)].to_numpy() for name in _CONTEXT[layer] if find_field(frame, name)}
    found = {
        name: pd.array(column, "Int64") if FIELDS[name].type == "integer" else column for name, column in values.items()
    }
    table = pd.DataFrame(
        {"id": result.ids[layer], **{name: column for name, column in own.items() if pd.notna(column).any()}, **found}
    )
    by = [name for name in order if name in values]
    table = table[table[by[0]].notna()] if by[0] == "plan_job" or layer == "junctions" else table
    return table.sort_values(
        by, ascending=[name in (*HIGHER_IS_BETTER, "plan_job") for name in by], kind="stable"
    ).reset_index(drop=True)


def as_text(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    return (
        "'" + value
        if isinstance(value, str) and (value.lstrip()[:1] in ("=", "+", "-", "@") or value[:1] in ("\t", "\r"))
        else value
    )


def write_csv(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """UTF-8 with the mark that Excel needs."""
    safe = pd.DataFrame(
        {as_text(str(name)): table[name].astype(object).map(as_text) for name in table.columns if name != "geometry"}
    )
    try:
        safe.to_csv(path, index=False, encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"The file '{path}' cannot be written: {error}.") from None
