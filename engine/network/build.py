"""The one builder behind every analysis: GeoDataFrames, an EPANET file or a WNTR model become a Network."""

from __future__ import annotations

import dataclasses
import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array, filled, share
from ..errors import InputError, listed
from ..progress import Progress
from ..settings import HEADLOSS_FORMULAS, Settings, settle
from . import units
from .demand import spread_demand
from .epanet.reading import inp_frames
from .ground import Ground, shapes
from .layers import values
from .layers.attributes import Reading, Table, find_field, mapped
from .layers.topology import in_service, trace
from .model import JUNCTION, LINK_LAYERS, NODE_LAYERS, PIPE, PUMP, TIE, VALVE, Demands, Links, Network, Nodes, Problem
from .operations import COLUMNS, Operations, from_rows, parse_numbers, parse_points


def _operations(frame: Any) -> Operations:
    if frame is None:
        return Operations()
    columns = [find_field(frame, name) for name in COLUMNS]
    if None in columns:
        raise InputError("The OPERATIONS table needs the fields kind, id and value. Use the one that the import wrote.")
    return from_rows(zip(*(mapped(frame[column], values.text) for column in columns)))


def _with_attributes(columns: Any, layers: tuple[str, ...], tables: Mapping[str, Table]) -> Any:
    """Copy each feature's values onto the nodes or links that came from it."""
    for kind, layer in enumerate(layers):
        if layer in tables:
            own = np.flatnonzero((columns.kind == kind) & (columns.row >= 0))
            names = (set(vars(columns)) & set(tables[layer].columns)) - {"length"}
            columns = columns.changed(own, **{name: tables[layer][name][columns.row[own]] for name in names})
    return columns


def _unique(columns: Any, fallback: Callable[[int], str]) -> Any:
    """Give each element an id of its own. The first to carry a name keeps it."""
    given = columns.id.tolist()
    taken, seen, counts, names = set(given), set(), dict[str, int](), []
    for index, name in enumerate(given):
        if not name or name in seen:
            base = name = name or fallback(index)
            while name in taken:
                counts[base] = counts.get(base, 1) + 1
                name = f"{base}~{counts[base]}"
            taken.add(name)
        seen.add(name)
        names.append(name)
    return columns.changed(id=names)


def feature_ids(tables: Mapping[str, Table], reading: Reading) -> dict[str, Array]:
    ids = {}
    for layer, table in tables.items():
        given, seen, repeats = table["id"], set(), []
        for row, name in enumerate(given):
            if name and name in seen:
                repeats.append(name)
                reading.problems.append(
                    Problem("duplicate id", layer, row, f"{table.feature(row)} has the id of an earlier feature.")
                )
            seen.add(name)
        if repeats:
            reading.progress.warn(
                f"Layer '{table.name}': {len(repeats)} features repeat an id ({listed(dict.fromkeys(repeats))}). "
                "Each is analysed on its own."
            )
        ids[layer] = np.array([name or f"{layer[:-1]}_{row + 1}" for row, name in enumerate(given)], object)
    return ids


def _share_out(links: Links, pipes: Table, progress: Progress) -> Links:
    """Divide a pipe's length, minor loss and probability among its pieces."""
    own = np.flatnonzero(links.kind == PIPE)
    row, measured = links.row[own], links.length[own]
    whole, count = (np.bincount(row, weights, len(pipes))[row] for weights in (np.nan_to_num(measured), None))
    part = filled(share(measured, whole), 1 / count)
    length = filled(pipes["length"][row] * part, measured)
    for lacking in row[np.isnan(length)][:1]:
        raise InputError(
            f"{pipes.feature(lacking)}, field 'length_m': it is empty, and there is no line to measure. Fill it in."
        )
    unmeasured = len(set(row[np.isnan(pipes["length"][row])]))
    if unmeasured:
        progress.note(f"The lengths of {unmeasured} pipes were measured on the ground.")
    first = np.diff(row, prepend=-1) != 0
    status = np.where((links.status[own] == "") | (links.status[own] == "active"), "open", links.status[own])
    status = np.where((pipes["check_valve"][row] == 1) & (status != "closed"), "cv", status)
    status = np.where((status == "cv") & ~first, "open", status)
    return links.changed(
        own,
        length=length,
        share=part,
        minor_loss=links.minor_loss[own] * part,
        p_up=links.p_up[own] ** part,
        status=status,
    )


def _settle_equipment(links: Links, tables: Mapping[str, Table], reading: Reading) -> Links:
    pumps, valves = (np.flatnonzero(links.kind == kind) for kind in (PUMP, VALVE))
    links = links.changed(
        pumps, status=np.where((links.status[pumps] == "closed") | (links.setting[pumps] == 0), "closed", "open")
    )
    links = links.changed(
        valves, status=np.where(np.isin(links.status[valves], ("open", "closed")), links.status[valves], "active")
    )
    if len(pumps):
        by_power = np.array([word.upper() == "POWER" for word in tables["pumps"]["pump_type"][links.row[pumps]]])
        links = links.changed(pumps[by_power], curve="")
    if len(valves) and tables["valves"].found.get("setting", "setting").lower() != "setting":
        where = f"Layer '{tables['valves'].name}', field '{tables['valves'].found['setting']}'"
        pressure = valves[np.isin(links.valve_type[valves], ("PRV", "PSV", "PBV"))]
        links = links.changed(pressure, setting=links.setting[pressure] * (units.PSI if reading.us else 1))
        flow = valves[links.valve_type[valves] == "FCV"]
        if len(flow):
            links = links.changed(
                flow, setting=links.setting[flow] * units.FLOWS[reading.flow_unit(where)] / units.LITRE
            )
    return links


def _demands(nodes: Nodes, tables: Mapping[str, Table], operations: Operations) -> Demands:
    """demand_lps is a junction's total. Its categories are scaled to that, so that an edit to the field holds."""
    rows: list[tuple[int, float, str, str]] = []
    for node in np.flatnonzero((nodes.kind == JUNCTION) & (nodes.row >= 0)).tolist():
        total, pattern = (tables["junctions"][name][nodes.row[node]] for name in ("demand", "demand_pattern"))
        categories = operations.categories.get(nodes.id[node], ())
        stored = sum(flow for flow, _, _ in categories) * units.LITRE
        if abs(stored) > 1e-15 or (categories and total == 0):
            scale = np.nan_to_num(total) / stored if abs(stored) > 1e-15 else 1.0
            rows += [(node, flow * units.LITRE * scale, pattern or own, name) for flow, own, name in categories]
        elif total and not np.isnan(total):
            rows.append((node, total, pattern, ""))
    return Demands.of(len(rows), **dict(zip(("node", "base", "pattern", "category"), map(list, zip(*rows)))))


def _resolve_names(network: Network, tables: Mapping[str, Table], reading: Reading) -> Network:
    """A pattern or curve field holds an id from the operations table, or the numbers themselves."""
    patterns, curves = dict(network.operations.patterns), dict(network.operations.curves)
    for table in tables.values():
        for column in sorted({"pattern", "demand_pattern", "dose_pattern", "curve"} & set(table.found)):
            source, known = table.found[column], curves if column == "curve" else patterns
            where = f"Layer '{table.name}', field '{source}'"
            for name in dict.fromkeys(table[column]):
                if not name or name in known:
                    continue
                try:
                    numbers: Any = parse_points(name) if column == "curve" else parse_numbers(name)
                except ValueError:
                    numbers = ()
                if column != "curve" and len(numbers) > 1:
                    patterns[name] = numbers
                elif column == "curve" and numbers:
                    metre = 1.0 if source.lower() == "curve" else units.METRES[reading.length_unit() or "m"]
                    flow = (
                        1.0
                        if source.lower() == "curve" or table.layer == "tanks"
                        else units.FLOWS[reading.flow_unit(where)] / units.LITRE
                    )
                    x_factor, y_factor = (metre, metre**3) if table.layer == "tanks" else (flow, metre)
                    curves[name] = tuple((x * x_factor, y * y_factor) for x, y in numbers)
                elif column == "demand_pattern" and not network.operations.patterns:
                    patterns[name] = (1.0,)
                    reading.progress.warn(
                        f"{where} names the pattern '{name}', and no OPERATIONS table gives it. These demands are "
                        "taken as constant."
                    )
                else:
                    feature = table.feature(int(np.flatnonzero(table[column] == name)[0]))
                    reading.doubts.append(
                        f"{feature}, field '{source}': '{name}' is not in the OPERATIONS table. Add it there, or "
                        "type its numbers into the field."
                    )
    return dataclasses.replace(
        network, operations=dataclasses.replace(network.operations, patterns=patterns, curves=curves)
    )


def _with_headloss(network: Network, reading: Reading) -> Network:
    formula, roughness = network.operations.option("headloss").upper(), network.links.roughness
    if reading.settings.headloss:
        formula = HEADLOSS_FORMULAS[reading.settings.headloss - 1]
    elif formula not in HEADLOSS_FORMULAS:
        typical = 100.0 if np.isnan(roughness).all() else np.nanmedian(roughness)
        formula = "H-W" if typical >= 30 else "D-W"
        if 0.008 <= typical <= 0.025 or 10 < typical < 30:
            reading.doubts.append(f"A typical roughness is {typical:g}, and its formula cannot be told. Set HEADLOSS.")
        elif not np.isnan(roughness).all():
            reading.progress.note(f"Roughness (typically {typical:g}) is read for the {formula} head-loss formula.")
    if formula == "D-W":  # to mm, from WNTR's metres or EPANET's thousandths of a foot
        roughness = roughness * (
            1000
            if reading.schema.units == "SI"
            else units.FOOT
            if reading.us and reading.schema.units == "EPANET"
            else 1
        )
    operations = dataclasses.replace(network.operations, options={**network.operations.options, "headloss": formula})
    return dataclasses.replace(network, operations=operations, links=network.links.changed(roughness=roughness))


def _report_islands(network: Network, progress: Progress) -> None:
    pipes = (network.links.kind == PIPE) & network.present
    cut_off = pipes & network.island[network.links.start]
    if network.island.any() and not network.island.all():
        lost, whole = network.links.length[cut_off].sum(), network.links.length[pipes].sum()
        progress.warn(
            f"{len(set(network.piece[network.island]))} islands have no source: "
            f"{network.island[network.junction].sum()} junctions and "
            f"{lost / 1000:.2f} km of pipe, {lost / (whole or 1):.1%} of the length. Their reachability is 0; "
            "figures ending in _FED leave them out. 'Check the network' shows the gaps."
        )
    adrift = (network.nodes.kind != JUNCTION) & (np.bincount(network.piece)[network.piece] == 1)
    if adrift.any():
        progress.warn(
            f"{adrift.sum()} reservoirs or tanks touch no open pipe ({listed(network.nodes.id[adrift])}). Move them "
            "onto one, or set SOURCE_SNAP_M."
        )


def build(frames: Mapping[str, Any], settings: Settings, progress: Progress, tolerant: bool = False) -> Network:
    """`frames` by layer name. With `tolerant`, a bad value is listed in `Network.problems` and does not stop
    the build.
    """
    frames = {layer: frame for layer, frame in frames.items() if frame is not None}
    operations = _operations(frames.pop("operations", None))
    reading = Reading(settings, progress, tolerant)
    reading.recognise(frames["pipes"])
    tables = {layer: Table(layer, frames[layer], reading) for layer in sorted(frames, key=lambda name: name != "pipes")}
    progress.advance(0.3)
    crs = getattr(frames["pipes"], "crs", None)
    geometry = {layer: shapes(frame, crs) for layer, frame in frames.items()}
    if crs is None and np.isnan(tables["pipes"]["length"]).any():
        progress.warn(f"Layer '{tables['pipes'].name}' has no CRS, so its coordinates are taken as metres.")
    for layer in set(tables) & {*LINK_LAYERS, "isolation_valves"}:
        if not in_service(tables[layer]).all():
            progress.note(
                f"Layer '{tables[layer].name}': {(~in_service(tables[layer])).sum()} features are not in service, "
                "and are left out."
            )
    topology = trace(tables, geometry, Ground(crs, geometry["pipes"]), reading)
    progress.advance(0.7)

    ids = feature_ids(tables, reading)
    nodes, links = (
        _with_attributes(topology.nodes, NODE_LAYERS, tables),
        _with_attributes(topology.links, LINK_LAYERS, tables),
    )
    nodes = _unique(
        nodes, lambda i: ids[NODE_LAYERS[nodes.kind[i]]][nodes.row[i]] if nodes.row[i] >= 0 else f"node_{i + 1}"
    )
    links = _unique(links, lambda i: "tie" if links.kind[i] == TIE else ids[LINK_LAYERS[links.kind[i]]][links.row[i]])
    links = _settle_equipment(_share_out(links, tables["pipes"], progress), tables, reading)
    # A control opens a split pipe by its first piece, which keeps the id.
    later = (links.kind == PIPE) & (np.diff(links.row, prepend=-1) == 0) & (links.status == "closed")
    openable = operations.openable()
    links = links.changed([i for i in np.flatnonzero(later) if ids["pipes"][links.row[i]] in openable], status="open")
    name = operations.about.get("name") or tables["pipes"].name
    network = Network(
        nodes,
        links,
        _demands(nodes, tables, operations),
        operations,
        topology.valves,
        frames,
        ids,
        topology.lines,
        crs,
        name,
    )
    network = _with_headloss(_resolve_names(network, tables, reading), reading)
    if settings.total_demand and (network.demands.base > 0).any():
        progress.warn("TOTAL_DEMAND is not used, as the junctions have demands of their own.")
    elif settings.total_demand:
        network = dataclasses.replace(network, demands=spread_demand(network, settings.total_demand * units.LITRE))
        progress.note(
            f"A demand of {settings.total_demand:g} l/s was spread over {len(network.demands)} junctions by pipe "
            "length."
        )
    _report_islands(network, progress)
    progress.advance(1)
    return dataclasses.replace(
        network,
        notes=tuple(progress.notes),
        problems=tuple(reading.problems),
        doubts=tuple(dict.fromkeys(reading.doubts)),
        flow_unit_known=reading.flow_unit_known,
    )


def from_frames(
    pipes: Any,
    junctions: Any = None,
    reservoirs: Any = None,
    tanks: Any = None,
    pumps: Any = None,
    valves: Any = None,
    operations: Any = None,
    isolation_valves: Any = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: Any,
) -> Network:
    """A network from GeoDataFrames. Pipes and one source are enough for the structural analyses."""
    frames = {
        "pipes": pipes,
        "junctions": junctions,
        "reservoirs": reservoirs,
        "tanks": tanks,
        "pumps": pumps,
        "valves": valves,
        "operations": operations,
        "isolation_valves": isolation_valves,
    }
    return build(frames, settle(settings, changes), progress or Progress())


def read_inp(
    path: str | os.PathLike[str],
    crs: Any = None,
    isolation_valves: Any = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: Any,
) -> Network:
    """A network from an EPANET file. It goes through the same tables as an import, so both give the same numbers."""
    settings, progress = settle(settings, changes), progress or Progress()
    return build(
        {**inp_frames(Path(path), crs, settings.encoding, progress), "isolation_valves": isolation_valves},
        settings,
        progress,
    )


def from_wntr(
    model: Any,
    crs: Any = None,
    isolation_valves: Any = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: Any,
) -> Network:
    """A network from a `wntr.network.WaterNetworkModel`."""
    import wntr

    with tempfile.TemporaryDirectory(prefix="mainstay-") as folder:
        path = Path(folder, (Path(model.name or "").stem or "network") + ".inp")
        wntr.network.write_inpfile(model, str(path), units=model.options.hydraulic.inpfile_units)
        return read_inp(path, crs, isolation_valves, settings, progress, **changes)
