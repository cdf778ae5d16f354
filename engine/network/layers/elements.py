"""Put the features' values onto the nodes, links and demands that came from them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from ...arrays import Indices, Texts, filled, run_starts, share, sums
from ...catalogue.messages.attributes import FIELD_OF_LAYER
from ...catalogue.messages.network import FILL_IT_IN, LENGTHS_MEASURED, LINKS_CLOSED, NO_LENGTH_OR_LINE
from ...progress import Progress
from .. import units
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..model import JUNCTION, LINK_LAYERS, PIPE, PUMP, VALVE, Demands, Links, Nodes, Problem, Use
from ..operations import Operations

_Elements = TypeVar("_Elements", Nodes, Links)


def with_attributes(columns: _Elements, layers: tuple[str, ...], tables: Mapping[str, Table]) -> _Elements:
    """Copy each feature's values onto the nodes or links that came from it."""
    for kind, layer in enumerate(layers):
        if layer in tables:
            own = np.flatnonzero((columns.kind == kind) & (columns.row >= 0))
            names = (set(vars(columns)) & set(tables[layer].columns)) - {"length"}
            columns = columns.changed(own, **{name: tables[layer][name][columns.row[own]] for name in names})
    return columns


def with_closed_links(links: Links, tables: Mapping[str, Table]) -> Links:
    """Return the links with each pipe and control valve closed that a field other than its status calls closed."""
    for kind in (PIPE, VALVE):
        if (table := tables.get(LINK_LAYERS[kind])) is not None:
            rows = np.flatnonzero(table.live & table.is_closed() & (table["status"] != "closed"))
            if len(rows):
                fields = [table.found[column] for column in ("position", "closed", "open") if column in table.found]
                table.tell(LINKS_CLOSED, rows, fields=fields)
                links = links.changed((links.kind == kind) & np.isin(links.row, rows), status="closed")
    return links


def _piece_status(status: Texts, row: Indices, pipes: Table) -> Texts:
    """Return the status of each piece of the pipes. A split pipe's check valve is on its first piece."""
    status = np.where((status == "") | (status == "active"), "open", status)
    status = np.where((pipes["check_valve"][row] == 1) & (status != "closed"), "cv", status)
    return np.where((status == "cv") & ~run_starts(row), "open", status)


def with_pipes_shared_out(links: Links, pipes: Table, progress: Progress) -> Links:
    """Divide a pipe's length, minor loss, cost and probability among its pieces."""
    own = np.flatnonzero(links.kind == PIPE)
    row = links.row[own]
    measured = links.length[own]
    whole = sums(row, np.nan_to_num(measured), len(pipes))[row]
    piece_count = np.bincount(row, minlength=len(pipes))[row]
    part = filled(share(measured, whole), 1 / piece_count)
    length = filled(pipes["length"][row] * part, measured)
    for lacking in row[np.isnan(length)].tolist():
        text = NO_LENGTH_OR_LINE(feature=pipes.feature(lacking))
        pipes.reading.fault(Use.LAYOUT, Problem("bad value", "pipes", lacking, text), FILL_IT_IN())
    unstated = len(set(row[np.isnan(pipes["length"][row])]))
    if unstated:
        progress.tell(LENGTHS_MEASURED(unstated))
    return links.changed(
        own,
        length=np.nan_to_num(length),
        share=part,
        minor_loss=links.minor_loss[own] * part,
        renew_cost=links.renew_cost[own] * part,
        leakage=links.leakage[own] * part,
        p_up=links.p_up[own] ** part,
        status=_piece_status(links.status[own], row, pipes),
    )


def with_controls_on_first_pieces(links: Links, pipe_ids: Texts, operations: Operations) -> Links:
    """Return the links with the later pieces open in each closed, split pipe that a control can open.

    The control acts only on the first piece, which keeps the pipe's id.
    """
    later = np.flatnonzero((links.kind == PIPE) & ~run_starts(links.row) & (links.status == "closed"))
    openable = operations.openable()
    return links.changed([link for link in later.tolist() if pipe_ids[links.row[link]] in openable], status="open")


def with_pumps_settled(links: Links, tables: Mapping[str, Table]) -> Links:
    pumps = np.flatnonzero(links.kind == PUMP)
    if not len(pumps):
        return links
    off = (links.status[pumps] == "closed") | (links.setting[pumps] == 0)
    by_power = np.array([word.upper() == "POWER" for word in tables["pumps"]["pump_type"][links.row[pumps]]])
    return links.changed(pumps, status=np.where(off, "closed", "open")).changed(pumps[by_power], curve="")


def with_valves_settled(links: Links, tables: Mapping[str, Table], reading: Reading) -> Links:
    """Return the links with each control valve's status decided, and its setting in our units.

    A valve regulates unless it is held open or closed. A setting under another tool's field name is in that tool's
    unit.
    """
    valves = np.flatnonzero(links.kind == VALVE)
    if not len(valves):
        return links
    held = np.isin(links.status[valves], ("open", "closed"))
    links = links.changed(valves[~held], status="active")
    source = tables["valves"].found.get("setting", "setting")
    if source.lower() == "setting":
        return links
    by_pressure = valves[np.isin(links.valve_type[valves], ("PRV", "PSV", "PBV"))]
    links = links.changed(by_pressure, setting=links.setting[by_pressure] * (units.PSI if reading.us else 1))
    by_flow = valves[links.valve_type[valves] == "FCV"]
    if len(by_flow):
        unit = reading.flow_unit(FIELD_OF_LAYER(layer=tables["valves"].name, field=source))
        links = links.changed(by_flow, setting=links.setting[by_flow] * units.FLOWS[unit] / units.LITRE)
    return links


def junction_demands(nodes: Nodes, tables: Mapping[str, Table], operations: Operations) -> Demands:
    """Return the junctions' demands.

    The field demand_lps is a junction's total. Its demand categories are scaled to that total, so that an edit to the
    field takes effect.
    """
    rows: list[tuple[int, float, str, str]] = []
    for node in np.flatnonzero((nodes.kind == JUNCTION) & (nodes.row >= 0)).tolist():
        total = tables["junctions"]["demand"][nodes.row[node]]
        pattern = tables["junctions"]["demand_pattern"][nodes.row[node]]
        categories = operations.categories.get(nodes.id[node], ())
        stored = sum(flow for flow, _, _ in categories) * units.LITRE
        if abs(stored) > 1e-15 or (categories and total == 0):
            scale = np.nan_to_num(total) / stored if abs(stored) > 1e-15 else 1.0
            rows += [(node, flow * units.LITRE * scale, pattern or own, name) for flow, own, name in categories]
        elif total and not np.isnan(total):
            rows.append((node, total, pattern, ""))
    columns = dict(zip(("node", "base", "pattern", "category"), map(list, zip(*rows))))
    return Demands.of(len(rows), **columns)
