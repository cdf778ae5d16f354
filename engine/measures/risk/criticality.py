"""Outages in the terms that utilities report: customers off, minutes without water, and the time that tanks give."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from ...arrays import Column, Floats, Indices, Mask, Texts, filled, scattered, share, sums, with_blank
from ...catalogue.messages.hydraulics import LOW_PRESSURE
from ...catalogue.settings.hydraulics import PressureSettings
from ...hydraulics.baseline import BaselineRun
from ...network.demand import demand_or_nominal, distances_to
from ...network.model import LINK_LAYERS, NODE_LAYERS, Network
from ...network.rates import FailureData
from ...network.services import is_service
from ...network.units import YEAR_HOURS
from ...outages.all_outages import Outages
from ...outages.customers import Customers, count_customers
from ...outages.impacts import INTERRUPTED, LONG, LOST, OFF, VOLUME
from ...outages.placed_demand import placed_demand
from ...outages.table import listed_together
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings, merged
from ..supplied import where_supplied
from .explanation import explain_minutes
from .volume import flow_lost_over_time, measure_risk


def _of_customers(graph: SupplyGraph, outages: Outages, customers: Customers) -> Findings:
    """Return what each component's failures do to the customers, and the totals for the network."""
    network = graph.network
    table = outages.table
    seconds, long_seconds, interrupted = (
        outages.a_break(outages.of_customers(kind, customers)) for kind in (OFF, LONG, INTERRUPTED)
    )
    fields = {
        "lost_m3": outages.a_break(outages.volume),
        "cust_off": interrupted,
        "cust_min": outages.frequency * seconds / 60,
        "grace_h": table.cases.of_components(np.where(np.isinf(table.grace), np.nan, table.grace / 3600)),
    }
    a_customer_and_year = partial(outages.a_customer_and_year, customers=customers)
    services = np.append(is_service(network) & network.present, np.zeros(len(network.nodes), bool))
    of_pipes = {
        "MINUTES_LOST": a_customer_and_year(seconds / 60, outages.is_pipe),
        "MINUTES_LOST_LONG": a_customer_and_year(long_seconds / 60, outages.is_pipe),
        "MINUTES_LOST_SERVICES": a_customer_and_year(seconds / 60, services) if services.any() else None,
        "INTERRUPTIONS": a_customer_and_year(interrupted, outages.is_pipe),
    }
    totals = Findings(
        numbers={
            **of_pipes,
            "MINUTES_LOST_EQUIPMENT": a_customer_and_year(seconds / 60, ~outages.is_pipe),
            "CUSTOMER_COUNT": float(customers.at_node.sum()),
        },
        caveats={
            **dict.fromkeys(of_pipes, outages.caveat(outages.is_pipe)),
            "MINUTES_LOST_EQUIPMENT": outages.caveat(~outages.is_pipe),
        },
    )
    return merged(where_supplied(network, graph.supplied, fields), totals)


def _leading_assets(network: Network) -> dict[int, str]:
    """Return, by link, the id of the register's pipe that has most of its breaks."""
    register = network.register
    if register is None:
        return {}
    order = np.argsort(register.break_share, kind="stable")
    return dict(zip(register.link[order].tolist(), register.network.ids["pipes"][register.asset[order]]))


def _leading_features(network: Network, outages: Outages, among: Mask) -> tuple[Texts, Floats]:
    """Return, for each case, the id of the feature that causes it most often, and how often that is."""
    cases = outages.table.cases
    members = np.flatnonzero(among & (cases.of_component >= 0) & (outages.frequency > 0))
    asset_ids = _leading_assets(network)
    causes = pd.DataFrame(
        {
            "case": cases.of_component[members],
            "id": [asset_ids.get(component) or network.component_id(component) for component in members.tolist()],
            "frequency": outages.frequency[members],
        }
    )
    summed = causes.groupby(["case", "id"], as_index=False, sort=False)["frequency"].sum()
    leading = summed.sort_values("frequency", kind="stable").drop_duplicates("case", keep="last")
    case = leading["case"].to_numpy(int)
    ids = np.full(len(cases.unit), None, object)
    ids[case] = leading["id"].to_numpy()
    return ids, np.nan_to_num(scattered(case, leading["frequency"].to_numpy(), len(ids)))


def _main_causes(network: Network, outages: Outages) -> Texts:
    """Return, for each node, the id of the pipe that causes most of its minutes without water.

    If no pipe causes any, it is the id of the component that causes the largest lost volume.
    """

    def worst(kind: int, among: Mask) -> Texts:
        ids, frequency = _leading_features(network, outages, among)
        return with_blank(ids, None)[outages.table.worst_case(kind, frequency)]

    by_minutes = worst(OFF, outages.is_pipe)
    return np.where(pd.isna(by_minutes), worst(VOLUME, np.ones(len(outages.is_pipe), bool)), by_minutes)


def _onto_junctions(network: Network, volumes: Floats, served: Mask) -> Floats:
    """Move each node's volume to the nearest junction that gets a result, if it is no such junction itself."""
    _, junction = distances_to(network, served & network.junction, network.present)
    return sums(junction.clip(0), volumes * (junction >= 0), len(volumes))


def _of_junctions(network: Network, outages: Outages, served: Mask) -> Findings:
    table = outages.table
    by_pipes, by_equipment = (
        table.by_node(table.cases.total(outages.frequency * among)) for among in (outages.is_pipe, ~outages.is_pipe)
    )
    fields = {
        "off_min": by_pipes[OFF] / 60,
        "off_n": by_pipes[INTERRUPTED],
        "off_eq_min": by_equipment[OFF] / 60,
        "short_m3y": _onto_junctions(network, outages.volume_by_node(), served),
    }
    causes = _main_causes(network, outages)
    causes[~served] = None
    return Findings(
        junctions={**{name: np.where(served, values, np.nan) for name, values in fields.items()}, "main_cause": causes}
    )


def _short_when_intact(
    graph: SupplyGraph, settings: PressureSettings, baseline: BaselineRun, progress: Progress
) -> Findings:
    """Return the water that junctions lack in the intact network because of low pressure, over the model's cycle."""
    nodes = graph.network.nodes
    demand_junctions = baseline.model.demand_junctions
    steps = baseline.steps
    seconds = baseline.seconds_within(baseline.cycle_days)
    asked = baseline.asked(steps)
    lacking = seconds @ (asked * (1 - steps.delivery))
    share_lacking = share(lacking, seconds @ asked, 0)
    yearly = share_lacking * graph.demand[demand_junctions] * YEAR_HOURS * 3600
    lowest = steps.pressure[seconds > 0, : len(demand_junctions)].min(axis=0)
    table = pd.DataFrame(
        {
            "id": nodes.id[demand_junctions],
            "lowest_m": np.where(np.isinf(lowest), np.nan, lowest),
            "p_req_m": filled(nodes.required_pressure, settings.required_pressure)[demand_junctions],
            "delivered": 1 - share_lacking,
            "low_m3y": yearly,
        }
    )
    is_short = (share_lacking > 1e-6) & ~graph.network.island[demand_junctions]
    short = table[is_short].sort_values("delivered", kind="stable")
    if len(short):
        nodes_short = demand_junctions[is_short]
        part = share(graph.demand[nodes_short].sum(), graph.demand.clip(0).sum(), 0)
        features = graph.network.rows_of_nodes(nodes_short)
        volume = short["low_m3y"].sum()
        progress.tell(LOW_PRESSURE(len(short), share=part, features=features, ids=short["id"], volume=volume))
    of_demand_junctions = np.where(graph.demand[demand_junctions] > 0, yearly, np.nan)
    return Findings(
        junctions={"low_m3y": scattered(demand_junctions, of_demand_junctions, len(nodes))},
        tables={"low_pressure": short.reset_index(drop=True)},
    )


def _kinds(graph: SupplyGraph, units: Indices) -> Texts:
    network = graph.network
    names = [*(layer[:-1] for layer in (*LINK_LAYERS, *NODE_LAYERS)), "segment"]
    segments = np.full(graph.components.segment_count, len(names) - 1)
    codes = np.concatenate([network.links.kind, len(LINK_LAYERS) + network.nodes.kind, segments])
    return np.array(names, object)[codes[units]]


def _impacts(graph: SupplyGraph, outages: Outages, served: Mask) -> pd.DataFrame:
    """Return a table of what one outage of each unit takes from each junction, and how often it happens."""
    cases = outages.table.cases
    of_table = outages.table.written_out(served | (outages.placed.at_nodes > 0))
    case, node, impact = listed_together([of_table, outages.lost_by_exceptions]).summed(len(served))
    names = np.array([graph.components.name(unit) for unit in cases.unit.tolist()], object)
    return pd.DataFrame(
        {
            "unit": names[case],
            "kind": _kinds(graph, cases.unit)[case],
            "junction": graph.network.nodes.id[node],
            "repair_h": cases.repair[case] / 3600,
            "per_year": cases.total(outages.frequency)[case],
            "minutes": impact[OFF] / 60,
            "lost_m3": impact[LOST].clip(0),
        }
    )


def _ever_has_water(baseline: BaselineRun | None, size: int) -> Mask:
    """Return a mask of the nodes that have water at some time in the baseline run.

    A node that is always dry has no minutes to lose, but that does not make it safe.
    """
    has_water = np.ones(size, bool)
    if baseline:
        has_water[baseline.observed] = (baseline.steps.pressure.max(axis=0) > 0) | baseline.is_reservoir
    return has_water


def served_nodes(outages: Outages) -> Mask:
    """Return a mask of the nodes that can lose supply: they have demand or customers, and normally have water."""
    has_use = (outages.demand > 0) | (outages.customers.at_node > 0 if outages.customers else False)
    return has_use & outages.table.cut_off.supplied & _ever_has_water(outages.baseline, len(has_use))


def _where_customers_are(network: Network, customers: Customers, minutes: Column) -> pd.DataFrame:
    nodes = network.nodes
    table = pd.DataFrame({"id": nodes.id, "x": nodes.x, "y": nodes.y, "customers": customers.at_node})
    return table.assign(off_min=minutes)[(customers.at_node > 0) & ~np.isnan(minutes)].reset_index(drop=True)


def measure_cut_offs(graph: SupplyGraph, progress: Progress) -> Findings:
    """Return the customers that each component's outage disconnects. This needs only the graph."""
    network = graph.network
    demand = placed_demand(network, demand_or_nominal(network, progress))
    customers = count_customers(graph.components, graph.cut_off, demand.of_junctions, progress, demand.points)
    cut_off = graph.components.of_components(customers.cut_off_by(graph.cut_off))
    return where_supplied(network, graph.supplied, {"cust_off": cut_off})


def measure_criticality(
    graph: SupplyGraph, failures: FailureData, settings: PressureSettings, outages: Outages, progress: Progress
) -> Findings:
    """Return the risk, the customers affected and the minutes without water.

    `outages` must have been simulated with their customers.
    """
    customers = outages.customers
    if customers is None:
        raise ValueError("These outages were followed without their customers.")
    served = served_nodes(outages)
    of_junctions = _of_junctions(graph.network, outages, served)
    return merged(
        of_junctions,
        Findings(tables={"served": _where_customers_are(graph.network, customers, of_junctions.junctions["off_min"])}),
        measure_risk(graph, failures, flow_lost_over_time(outages), progress),
        _of_customers(graph, outages, customers),
        _short_when_intact(graph, settings, outages.baseline, progress) if outages.baseline else Findings(),
        *explain_minutes(graph.network, outages, customers),
        Findings(tables={"impacts": lambda: _impacts(graph, outages, served)}),
    )
