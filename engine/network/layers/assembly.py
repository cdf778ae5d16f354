"""The one builder behind every analysis: from frames by layer to a Network."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...arrays import pieces
from ...catalogue.kinds import DRAIN
from ...catalogue.messages.matching import MATCHES_NEED_A_REGISTER
from ...catalogue.messages.network import (
    DEMAND_SHARED,
    DEMAND_SPREAD,
    DRAINS_OPEN,
    HUGE_PIPES,
    ISLANDS,
    MOSTLY_SERVICES,
    NO_CRS,
    SO_MANY_CUSTOMERS,
    SOURCES_ADRIFT,
    THEIR_CUSTOMERS,
    TOTAL_DEMAND_UNUSED,
    VALVES_CLOSED,
)
from ...catalogue.settings.reading import ReadingSettings
from ...errors import InputError
from ...progress import Progress
from .. import units
from ..attributes.codes import with_meanings_of
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..demand import spread_demand
from ..geometry import crs_of, shapes
from ..ground import Ground
from ..matching.linking import pass_on, with_register
from ..model import JUNCTION, LAYERS_BESIDE, LINK_LAYERS, NODE_LAYERS, PIPE, Network, Use
from ..services import is_service
from .customers import with_customer_points
from .elements import (
    junction_demands,
    with_attributes,
    with_closed_links,
    with_controls_on_first_pieces,
    with_pipes_shared_out,
    with_pumps_settled,
    with_valves_settled,
)
from .hydrants import with_hydrants
from .ids import feature_ids, with_link_ids, with_node_ids
from .isolation_valves import with_all_valves
from .levels import report_joins_at_two_levels
from .references import (
    check_volume_curves,
    clear_placeholders,
    read_operations,
    with_headloss,
    with_typed_numbers,
    without_retired,
)
from .topology import Topology, trace

_WIDEST_USUAL_M = 2.5
_MOST_SERVICES = 0.8  # of the length of all pipes


def _read_tables(frames: Mapping[str, pd.DataFrame], reading: Reading) -> dict[str, Table]:
    """The pipes come first, as they tell the schema and its units."""
    reading.recognise(frames["pipes"])
    return {layer: Table(layer, frames[layer], reading) for layer in sorted(frames, key=lambda name: name != "pipes")}


def _trace_tables(tables: Mapping[str, Table], reading: Reading) -> Topology:
    pipes = tables["pipes"]
    crs = crs_of(pipes.frame)
    geometry = {layer: shapes(table.frame, crs) for layer, table in tables.items()}
    if crs is None and np.isnan(pipes["length"]).any():
        reading.progress.tell(NO_CRS(layer=pipes.name))
    return trace(tables, geometry, Ground(crs, geometry["pipes"]), reading)


def _warn_of_huge_pipes(pipes: Table) -> None:
    """They seldom break, so a slip in the unit or an odd placeholder would hide a pipe's risk."""
    huge = np.flatnonzero(pipes.live & (pipes["diameter"] > _WIDEST_USUAL_M))
    if len(huge) and not pipes.reading.of_model:
        part = len(huge) / pipes.live.sum()
        sizes = {"limit": _WIDEST_USUAL_M, "first": pipes.feature(huge[0]), "size": pipes["diameter"][huge[0]] * 1000}
        pipes.reading.progress.tell(HUGE_PIPES(len(huge), share=part, features={"pipes": huge}, **sizes))


def _with_total_demand(network: Network, given_lps: float | None, progress: Progress) -> Network:
    """Return the network with a total demand spread over it. Layers that we wrote keep it among their options."""
    total_lps = given_lps or network.operations.option("total_demand")
    if not total_lps:
        return network
    if (network.demands.base > 0).any():
        if given_lps:
            progress.tell(TOTAL_DEMAND_UNUSED())
        return network
    demands = spread_demand(network, total_lps * units.LITRE)
    message = DEMAND_SPREAD if network.customers is None else DEMAND_SHARED
    progress.tell(message(total=total_lps))
    return dataclasses.replace(network, demands=demands, demand_is_spread=True)


def _report_islands(network: Network, progress: Progress) -> None:
    pipes = (network.links.kind == PIPE) & network.present
    cut_off = pipes & network.island[network.links.start]
    if cut_off.any() and not network.island.all():
        lost = network.links.length[cut_off].sum()
        whole = network.links.length[pipes].sum()
        islands = len(set(network.piece[network.island]))
        features = network.rows_of_links(cut_off)
        points = network.customers
        count = 0 if points is None else points.count[network.island[points.node]].sum()
        customers = SO_MANY_CUSTOMERS(count) if count >= 1 else THEIR_CUSTOMERS()
        part = lost / (whole or 1)
        progress.tell(ISLANDS(islands, share=part, features=features, km=lost / 1000, customers=customers))
    adrift = (network.nodes.kind != JUNCTION) & (np.bincount(network.piece)[network.piece] == 1)
    if adrift.any():
        part = adrift.sum() / (network.nodes.kind != JUNCTION).sum()
        features = network.rows_of_nodes(adrift)
        progress.tell(SOURCES_ADRIFT(adrift.sum(), share=part, features=features, ids=network.nodes.id[adrift]))


def _report_open_drains(network: Network, pipes: Table) -> None:
    """Tell of the drains that join two places of the network. A register often lacks the state of their valves."""
    links = network.links
    is_drain = (links.pipe_kind == DRAIN) & network.present
    piece = pieces(len(network.nodes), links.start[is_drain], links.end[is_drain])
    others = network.present & ~is_drain
    joints = np.bincount(piece[np.union1d(links.start[others], links.end[others])], minlength=len(piece))
    rows = np.unique(links.row[is_drain & (joints[piece[links.start]] > 1)])
    if len(rows):
        pipes.tell(DRAINS_OPEN, rows, ids=network.ids["pipes"][rows])


def _report_mostly_services(network: Network, pipes: Table) -> None:
    """Warn if nearly all the pipes are services. A word such as "Domestic" may then mean something else."""
    length = np.nan_to_num(network.links.length) * (network.links.kind == PIPE)
    services = is_service(network)
    if length[services].sum() > _MOST_SERVICES * length.sum():
        about = {"share": length[services].sum() / length.sum(), "features": {"pipes": network.links.row[services]}}
        pipes.reading.progress.tell(MOSTLY_SERVICES(layer=pipes.name, **about))


def _register_network(register: pd.DataFrame, model: Network, settings: ReadingSettings, reading: Reading) -> Network:
    """Build the network of a register's pipes, in the model's CRS."""
    is_elsewhere = model.crs is not None and crs_of(register) not in (None, model.crs)
    pipes = register.to_crs(model.crs) if is_elsewhere else register.copy(deep=False)
    if model.crs is not None and crs_of(pipes) is None and hasattr(pipes, "set_crs"):
        pipes = pipes.set_crs(model.crs)
    pipes.attrs = {"name": "register", **register.attrs, "role": "register"}
    own_settings = dataclasses.replace(with_meanings_of(settings, is_register=True), total_demand=None, model_valves=0)
    assets = build({"pipes": pipes}, own_settings, reading.progress.part(0.7, 0.7).quiet())
    assets.need(Use.LENGTH)
    pass_on(assets.notes, reading.progress)
    reading.values_read += [read._replace(layer="register") for read in assets.values_read]
    return assets


def build(
    frames: Mapping[str, pd.DataFrame | None], settings: ReadingSettings, progress: Progress, tolerant: bool = False
) -> Network:
    """A bad value is listed in `Network.problems`, and stops the work that needs it.

    With `tolerant`, so is one without which the network cannot be drawn. The pipes' `attrs` may bring those of an
    EPANET file.
    """
    layers = {layer: frame for layer, frame in frames.items() if frame is not None}
    of_file = layers["pipes"].attrs
    of_model = with_meanings_of(settings, is_register=False) if "register" in layers else settings
    reading = Reading(of_model, progress, tolerant, list(of_file.get("problems", ())), dict(of_file.get("faults", {})))
    operations = read_operations(layers.pop("operations", None), reading)
    reading.of_model = operations.are_of_a_file()
    reading.is_the_file = of_file.get("is_the_file", False)
    if reading.is_the_file:  # the network's own frames lose the mark, as a script may edit them and build again
        layers["pipes"] = layers["pipes"].copy(deep=False)
        layers["pipes"].attrs = {**of_file, "is_the_file": False}
    customers, hydrants, register, matches = (layers.pop(name, None) for name in LAYERS_BESIDE)
    tables = _read_tables(layers, reading)
    clear_placeholders(tables, operations)
    _warn_of_huge_pipes(tables["pipes"])
    progress.advance(0.3)
    topology = _trace_tables(tables, reading)
    operations = without_retired(operations, tables, reading)
    progress.advance(0.7)

    ids = feature_ids(tables)
    nodes = with_node_ids(with_attributes(topology.nodes, NODE_LAYERS, tables), ids)
    links = with_link_ids(with_attributes(topology.links, LINK_LAYERS, tables), ids)
    links = with_closed_links(links, tables)
    links = with_pipes_shared_out(links, tables["pipes"], progress)
    links = with_pumps_settled(links, tables)
    links = with_valves_settled(links, tables, reading)
    links = with_controls_on_first_pieces(links, ids["pipes"], operations)
    network = Network(
        nodes=nodes,
        links=links,
        demands=junction_demands(nodes, tables, operations),
        operations=with_typed_numbers(operations, tables, reading),
        valves=topology.valves,
        closed_valves=topology.closed_valves,
        frames=layers,
        ids=ids,
        lines=topology.lines,
        crs=crs_of(layers["pipes"]),
        name=operations.about.get("name") or of_file.get("network") or tables["pipes"].name,
    )
    check_volume_curves(network, reading)
    report_joins_at_two_levels(network, tables["pipes"])
    network = with_headloss(network, reading)
    if register is not None:
        assets = _register_network(register, network, settings, reading)
        network = with_register(network, assets, matches, settings, progress.part(0.7, 0.95))
    elif matches is not None:
        raise InputError(MATCHES_NEED_A_REGISTER())
    network = with_all_valves(network, tables.get("isolation_valves"), settings.model_valves, progress)
    if customers is not None:
        reading.of_model = False
        network = with_customer_points(network, customers, reading)
    if hydrants is not None:
        network = with_hydrants(network, hydrants, settings)
    network = _with_total_demand(network, settings.total_demand, progress)
    if closed := len(network.closed_valves):
        progress.tell(VALVES_CLOSED(closed, features={"isolation_valves": network.closed_valves.row}))
    _report_open_drains(network, tables["pipes"])
    _report_mostly_services(network, tables["pipes"])
    _report_islands(network, progress)
    progress.advance(1)
    return dataclasses.replace(
        network,
        notes=tuple(progress.notes),
        problems=tuple(reading.problems),
        doubts=tuple(dict.fromkeys(reading.doubts)),
        flow_unit_known=reading.flow_unit_known,
        faults=reading.faults,
        values_read=tuple(reading.values_read),
    )
