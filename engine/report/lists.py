"""The ranked lists of a result, and the writer of CSV files that a spreadsheet reads as plain values."""

from __future__ import annotations

import os

import pandas as pd

from ..catalogue.fields import LOWEST_FIRST
from ..catalogue.settings.values import id_list
from ..files.drafts import replacing
from ..network.attributes.names import find_field
from ..results import Result, result_columns

# By the first of these that a result has.
_ORDERS = {
    "junctions": (("off_min", "short_m3y"), ("nsr", "fdv"), ("ori",), ("p_supply",), ("fdv",), ("reach",)),
    "hydrants": (("fire_ok", "fire_lps"),),
    "pipes": (
        ("plan_job",),
        ("fire_off",),
        ("cause_min",),
        ("risk_m3y", "imp_birn"),
        ("imp_hyd",),
        ("hri_net",),
        ("imp_birn",),
        ("break_rate",),
        ("shut_lps",),
        ("hang_lps",),
    ),
}
_CONTEXT = {"junctions": ("demand_lps",), "hydrants": (), "pipes": ("material", "diam_mm", "year", "length_m")}


def sorted_by(result: Result, layer: str) -> list[str]:
    """Return the fields by which `ranked` sorts a layer, with the leading one first. There may be none."""
    found = result.values.get(layer, {})
    order = next((names for names in _ORDERS[layer] if names[0] in found), ())
    return [name for name in order if name in found]


def _context(result: Result, layer: str) -> dict[str, pd.Series]:
    """Return the inputs that a list shows beside the results, whatever the user's fields for them are called."""
    frame = result.frames[layer]
    fields = {name: find_field(frame, name) for name in _CONTEXT[layer]}
    given = {name: frame[field].to_numpy() for name, field in fields.items() if field}
    columns = {name: pd.Series(column) for name, column in result.as_read.get(layer, given).items()}
    if "year" in columns and pd.api.types.is_float_dtype(columns["year"]):
        columns["year"] = columns["year"].round().astype("Int64")
    if "material" in columns:
        columns["material"] = columns["material"].mask(columns["material"] == "")
    return {name: column for name, column in columns.items() if column.notna().any()}


def ranked(result: Result, layer: str) -> pd.DataFrame:
    """Return the junctions or hydrants with the weakest first, or the pipes by importance or in a plan's order."""
    by = sorted_by(result, layer)
    if not by:
        return pd.DataFrame()
    found = result_columns(result, layer)
    table = pd.DataFrame({"id": result.ids[layer], **_context(result, layer), **found})
    if by[0] == "off_min":  # a junction that is never supplied has no minutes to lose, and stays in the list
        other = next(name for name in ("nsr", "reach", "low_m3y", "off_min") if name in found)
        table = table[table["off_min"].notna() | table[other].notna()]
    elif by[0] in ("plan_job", "cause_min") or layer != "pipes":
        table = table[table[by[0]].notna()]
    ascending = [name in (*LOWEST_FIRST, "plan_job") for name in by]
    return table.sort_values(by, ascending=ascending, kind="stable").reset_index(drop=True)


def shut_off_lists(result: Result) -> pd.DataFrame:
    """Return the valves, the pipes and the customers of a shut-off in one table. The column `kind` tells them apart."""
    customer = "customer" if "customers" in result.frames else "junction"
    kinds = {"valve": "valves_around", "pipe": "pieces", customer: "affected"}
    parts = [pd.DataFrame(result.tables[name]).assign(kind=kind) for kind, name in kinds.items()]
    parts[0]["must_close"] = parts[0]["must_close"].astype(str)  # beside blanks, a number would gain a decimal
    stuck = pd.DataFrame({"id": id_list(result.settings.failed_valves), "kind": "stuck valve", "geometry": None})
    closed = pd.DataFrame(result.tables["closed_already"])
    sources = pd.DataFrame(result.tables["sources_inside"])
    to_open = pd.DataFrame(result.tables["to_open"])
    out = pd.DataFrame(result.tables.get("out", to_open[:0]))[["kind", "id", "geometry"]]
    parts[1:1] = [
        out.assign(kind=out["kind"] + " out of service"),
        sources.assign(kind=sources["kind"] + " to shut"),
        stuck,
        closed.assign(kind="closed " + closed["kind"]),
        to_open.assign(kind=to_open["kind"] + " to open"),
    ]
    table = pd.concat([part.drop(columns="geometry").round(2).astype(object) for part in parts], ignore_index=True)
    return table[["kind", *(name for name in table if name not in ("kind", "is_broken"))]]


def as_text(value: object) -> object:
    """Put an apostrophe before a text that a spreadsheet would run as a formula, so that it stays text."""
    if isinstance(value, str) and (value.lstrip()[:1] in ("=", "+", "-", "@") or value[:1] in ("\t", "\r")):
        return "'" + value
    return value


def write_csv(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write a table as CSV that a spreadsheet reads as plain values.

    The file is UTF-8, with the mark that Excel needs. Text that a spreadsheet would run as a formula gets an
    apostrophe before it.

    Parameters
    ----------
    table : DataFrame
        Its index and a column named geometry are left out.
    path : str or path
        An existing file is replaced.

    Raises
    ------
    InputError
        If the file cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> import pandas as pd
    >>> from mainstay.engine import write_csv
    >>> write_csv(pd.DataFrame({"id": ["P1", "=A1"], "risk_m3y": [2.5, 0.5]}), "risk.csv")
    >>> Path("risk.csv").read_text(encoding="utf-8-sig").splitlines()
    ['id,risk_m3y', 'P1,2.5', "'=A1,0.5"]
    """
    safe = pd.DataFrame(
        {as_text(str(name)): table[name].astype(object).map(as_text) for name in table.columns if name != "geometry"}
    )
    with replacing(path) as draft:
        safe.to_csv(draft, index=False, encoding="utf-8-sig")
