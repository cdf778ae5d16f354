"""The sheets of the workbook that goes with the job sheets. They hold plain numbers, in the units that are shown."""

from __future__ import annotations

import pandas as pd

from ...catalogue.display import shown
from ...catalogue.messages.note import Rank
from ...network.geometry import coordinates, crs_of, middles, shapes
from ...results import Result
from ..columns import heading
from ..messages import told

_HEADINGS = {
    "plan_year": "Year",
    "laid": "Year laid",
    "n_valves": "Valves to close",
    "n_hydrants": "Hydrants out of use",
    "is_critical": "Critical",
    "critical": "Critical sites",
    "on_tanks": "Customers on tanks",
    "x": "X",
    "y": "Y",
}
_OF_A_JOB = (
    *("plan_year", "length_m", "plan_cost", "diam_mm", "material", "laid"),
    *("n_valves", "customers", "on_tanks", "critical", "n_hydrants", "reason"),
)
_UNITS = {"length_m": "m", "diam_mm": "mm"}
_DECIMALS = {"length_m": 1, "diam_mm": 1, "plan_cost": 0, "customers": 1, "on_tanks": 1}


def _with_place(table: pd.DataFrame, result: Result) -> pd.DataFrame:
    crs = crs_of(result.frames["pipes"])
    x, y = coordinates(middles(shapes(table, crs))).round(7 if crs is not None and crs.is_geographic else 1).T
    return pd.DataFrame(table).drop(columns="geometry").assign(x=x, y=y)


def _for_people(table: pd.DataFrame, result: Result) -> pd.DataFrame:
    units = result.settings.units
    converted = {
        name: table[name].astype(float) * shown(unit, units).factor for name, unit in _UNITS.items() if name in table
    }
    headings = {name: _HEADINGS.get(name) or heading(name, units, currency=result.settings.currency) for name in table}
    return table.assign(**converted).round(_DECIMALS).rename(columns=headings)


def schedule_sheets(result: Result) -> dict[str, pd.DataFrame]:
    """Return the sheets of the workbook by their names, for a result of `job_sheets`."""
    tables = result.tables
    schedule = pd.DataFrame(tables["schedule"]).set_index("plan_job")
    pipes = tables["job_pipes"]
    longest = tables["quantities"].drop_duplicates("plan_job").set_index("plan_job")
    is_dated = pipes["laid"].notna()
    by_year = pipes[is_dated].groupby(["plan_job", "laid"], as_index=False)["length_m"].sum()
    laid = by_year.sort_values("length_m", kind="stable").drop_duplicates("plan_job", keep="last").set_index("plan_job")
    schedule = schedule.assign(diam_mm=longest["diam_mm"], material=longest["material"], laid=laid["laid"])
    customers = tables["customers"].assign(
        is_critical=tables["customers"]["is_critical"].map({True: "yes", False: "no"})
    )
    sheets = {
        "Schedule": schedule[list(_OF_A_JOB)].reset_index(),
        "Quantities": tables["quantities"],
        "Pipes": pipes,
        "Valves": _with_place(tables["valves"], result),
        "Customers": _with_place(customers, result),
    }
    if "hydrants" in result.frames:
        sheets["Hydrants"] = _with_place(tables["hydrants"], result)
    else:
        del sheets["Schedule"]["n_hydrants"]
    for name, table in sheets.items():
        if "plan_year" not in table:
            sheets[name] = table.assign(plan_year=table["plan_job"].map(schedule["plan_year"]).astype("Int64"))
            sheets[name] = sheets[name][["plan_job", "plan_year", *table.columns[1:]]]
    by_rank = told(result)
    notes = [(rank.value, note.text) for rank in (Rank.CHECK, Rank.ASSUMED) for note in by_rank[rank]]
    return {
        **{name: _for_people(table, result) for name, table in sheets.items()},
        "Messages": pd.DataFrame(notes, columns=["Kind", "Message"]),
    }
