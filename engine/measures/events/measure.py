"""The effects of an event: who loses water and when, the volume that is lost, and where a generator would help."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from functools import partial

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Column, Floats, filled
from ...catalogue.messages.events import FIRE_NEEDS_HYDRAULICS
from ...catalogue.scales import DOWNSTREAM, DRAINED, INSIDE, LOW
from ...catalogue.settings.hydraulics import EventSettings
from ...hydraulics.solving import Hydraulics
from ...network.units import LITRE
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings, empty_table, merged
from ..shut_off.effects import Answer, ShutOffStudy, customers_without_water
from .event import Event
from .fires import junctions_to_draw_at
from .stations import ranked_stations


def fire_hours(settings: EventSettings) -> float:
    return min(settings.fire_h or settings.duration_h, settings.duration_h)


def _hours_with_water(fields: Mapping[str, Column]) -> Floats:
    """Return the hours until the water is lost, from the fields of a shut-off. They are NaN if it is never lost."""
    return np.where(np.asarray(fields["shut_state"]) == LOW, np.nan, fields["from_h"])


def _replay(answer: Answer, hours: float) -> gpd.GeoDataFrame:
    """Return a row for each period in which an affected customer is in one state, with `from_h` and `until_h`."""
    affected = answer.affected
    customers = affected[["id", "customers", "geometry"]].assign(node=answer.serving)
    state = affected["shut_state"]
    is_cut_off = state.isin([INSIDE, DOWNSTREAM])
    cut_until = (affected["dry_min"] / 60).clip(upper=hours).where(is_cut_off, 0)
    parts = [customers.assign(shut_state=state, from_h=0.0, until_h=cut_until)[is_cut_off]]
    if answer.aftermath:
        later = customers.assign(cut_until=cut_until).merge(answer.aftermath.periods())
        later["from_h"] = np.maximum(later["from_h"], later["cut_until"])
        later["shut_state"] = np.where(later["is_off"], DRAINED, LOW).astype(object)
        parts.append(later[later["until_h"] > later["from_h"] + 1e-6])
    table = pd.concat([part for part in parts if len(part)] or parts[:1])
    columns = ["id", "customers", "shut_state", "from_h", "until_h", "geometry"]
    table = table[columns].sort_values("from_h", kind="stable", ignore_index=True)
    return gpd.GeoDataFrame(table, geometry="geometry", crs=affected.crs)


def _with_hours_and_pressures(answer: Answer) -> Findings:
    """Return the findings with the hours until each junction and customer loses water, and the lowest pressures."""
    findings = answer.findings
    is_affected = pd.notna(findings.junctions["shut_state"])
    lowest = np.where(is_affected, answer.aftermath.lowest if answer.aftermath else np.nan, np.nan)
    features = dict(findings.features)
    if "customers" in features:
        features["customers"] = {**features["customers"], "last_h": _hours_with_water(features["customers"])}
    affected = answer.affected.copy()
    affected.insert(len(affected.columns) - 1, "last_h", _hours_with_water(affected))
    return replace(
        findings,
        junctions={**findings.junctions, "last_h": _hours_with_water(findings.junctions), "least_m": lowest},
        features=features,
        tables={**findings.tables, "affected": affected},
    )


def measure_event(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: EventSettings,
    event: Event,
    progress: Progress,
    through_time: bool = True,
    with_stations: bool = True,
) -> Findings:
    """Return the findings for one event. Without `through_time`, only the graph is used, with no simulation.

    The graph's network must have been through `without_stuck_valves`.
    """
    hours = settings.duration_h
    seconds_of_fire = max(round(fire_hours(settings) * 3600), 1)
    drawn_at = junctions_to_draw_at(graph, event.taken_out(), event.fires, progress)
    fires = [(node, settings.fire_flow * LITRE, seconds_of_fire) for node in drawn_at[drawn_at >= 0].tolist()]
    if fires and not graph.is_hydraulic:
        progress.tell(FIRE_NEEDS_HYDRAULICS())
    stations = gpd.GeoDataFrame(empty_table("stations"), geometry=gpd.GeoSeries([], crs=graph.network.crs))
    study = ShutOffStudy(
        graph, hydraulics, settings, hours, progress.part(0, 0.2), through_time, fires, every_junction=True
    )
    with closing(study):
        answer = study.answer(event.taken_out(), progress)
        if with_stations and len(event.unpowered) and answer.findings.numbers["LOST_M3"] is not None:
            stations = ranked_stations(graph.network, study, event, answer.findings, progress.part(0.2, 1))
    drawn = np.zeros(len(drawn_at))
    drawn[drawn_at >= 0] = answer.aftermath.drawn * settings.fire_flow if answer.aftermath else np.nan
    required = filled(graph.network.nodes.required_pressure[drawn_at], settings.required_pressure)
    about = {"repair_h": hours, "is_hydraulic": graph.is_hydraulic}
    of_the_event = Findings(
        numbers={
            "CUSTOMERS_OFF": customers_without_water(answer.findings.numbers),
            "FIRE_LPS": drawn.min() if len(drawn) else None,
        },
        tables={
            "break": pd.DataFrame([about]),
            "out": event.assets,
            "area": event.area,
            "fires": event.fires[["kind", "id", "geometry"]].assign(drawn_lps=drawn, required_m=required),
            "replay": partial(_replay, answer, hours),
            "stations": stations,
        },
        caveats={"CUSTOMERS_OFF": answer.findings.caveats["CUSTOMERS_INSIDE"]},
    )
    return merged(of_the_event, _with_hours_and_pressures(answer))
