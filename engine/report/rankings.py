"""The report's ranked lists. Each is empty where the result has nothing for it."""

from __future__ import annotations

import pandas as pd

from ..catalogue.fields import FIELDS
from ..results import EQUIPMENT, Result
from .content import Block, Paragraph, field_table
from .lists import ranked
from .summary import leading_pipes

# A result with outages over time has too many fields for a page, so its rankings show these.
_RANKING_COLUMNS = {
    "junctions": ("off_min", "off_n", "main_cause", "off_eq_min", "short_m3y", "fdv", "fdq", "nsr", "reach"),
    "pipes": ("risk_m3y", "lost_m3", "cust_off", "cust_min", "grace_h", "imp_hyd"),
}


def ranking(result: Result, layer: str) -> list[Block]:
    table = ranked(result, layer)
    table = table.dropna(how="all", subset=[name for name in table if name in FIELDS])  # those not in service
    chosen = _RANKING_COLUMNS[layer]
    if "off_min" in result.values.get("junctions", {}):
        context = [name for name in table if name not in FIELDS]
        table = table[[*context, *(name for name in chosen if name in table)]]
    return [field_table(table, result.settings.units, currency=result.settings.currency)] if len(table) else []


def ten_pipes(result: Result) -> list[Block]:
    table = leading_pipes(result)
    columns = [*(name for name in table if name not in FIELDS), "cause_part", "cust_min", "cust_off", "grace_h"]
    table = table[columns].dropna(axis="columns", how="all")
    return [field_table(table, result.settings.units)] if len(table) else []


def equipment_ranking(result: Result) -> list[Block]:
    found = [
        pd.DataFrame({"id": result.ids[layer], "kind": layer[:-1], **values})
        for layer, values in result.values.items()
        if layer in EQUIPMENT and "cust_min" in values
    ]
    if not found:
        return []
    table = pd.concat(found)[["id", "kind", "risk_m3y", "lost_m3", "cust_off", "cust_min", "grace_h"]]
    table = table[table["lost_m3"] > 0].sort_values(["risk_m3y", "lost_m3"], ascending=False, kind="stable")
    lead = Paragraph(
        "Equipment is ranked apart from the pipes, because its figures are less certain. A pump that has no "
        "availability of its own (the field p_up) gets a default, which comes from a study of 1988. Also, a model "
        "may show a whole pumping station as one pump."
    )
    return [lead, field_table(table, result.settings.units, 10)] if len(table) else []


def low_pressure(result: Result) -> list[Block]:
    table = result.tables.get("low_pressure", ())
    lead = Paragraph(
        "These junctions have too little pressure even when nothing has failed. The water that they miss is not "
        "counted in any pipe's risk."
    )
    return [lead, field_table(table, result.settings.units)] if len(table) else []
