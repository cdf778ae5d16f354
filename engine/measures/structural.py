"""The measures that need only pipes and a source: decomposition, shut-off segments and sufficient supply."""

from __future__ import annotations

import dataclasses

import geopandas as gpd
import numpy as np
import pandas as pd

from ..arrays import Array, filled
from ..errors import InputError, listed
from ..network.demand import demand_or_nominal
from ..network.ground import gathered, link_lines
from ..network.model import PIPE
from ..network.units import LITRE
from ..progress import Progress
from ..results import by_feature
from ..structure.capacity import DEFAULT_C, Flows, link_capacities
from ..structure.components import Components
from ..structure.decomposition import decomposition
from ..structure.isolation import Isolation
from ..structure.shut_offs import ShutOffs
from ..structure.sufficiency import sufficiency
from ..structure.system import build_system
from .study import Study, no_collection


def hanging(study: Study, weights: Array) -> Array:
    """By link, the `weights` beyond it when every link is two-way and valves play no part."""
    network = study.network
    components = Components(dataclasses.replace(network, valves=None))
    return Isolation(build_system(components, study.sources, network.present, network.present)).total(weights)[
        : len(network.links)
    ]


def measure_decomposition(study: Study, progress: Progress) -> None:
    found, network = study.findings, study.network
    with no_collection():
        parts = decomposition(network, study.sources)
        progress.advance(0.6)
        single = np.isin(parts.link_role.astype(str), ("tree", "bridge"))
        hang = np.where(single, hanging(study, study.demand) / LITRE if study.demand.any() else np.nan, np.nan)
    found.junctions["role"] = parts.node_role
    found.components.update(
        role=np.append(parts.link_role, np.full(len(network.nodes), None)),
        **{
            name: np.append(values, np.full(len(network.nodes), np.nan))
            for name, values in (("block_id", parts.block), ("path_id", parts.path), ("hang_lps", hang))
        },
    )
    roles = by_feature(network, "pipes", "longest", parts.link_role)
    found.numbers.update(
        TREE_PIPES=int((roles == "tree").sum()),
        BRIDGES=int((roles == "bridge").sum()),
        BLOCKS=int(np.nan_to_num(parts.block).max()),
        PATH_ELEMENTS=int(np.nan_to_num(parts.path).max()),
        CONNECTION_NODES=int((parts.node_role[network.junction] == "connection").sum()),
    )


def measure_segments(study: Study, progress: Progress) -> None:
    network, found, components = study.network, study.findings, study.components
    valves, links = network.valves, network.links
    if valves is None:
        raise InputError("Segments need a layer of isolation valves. Set ISOLATION_VALVES.")
    demand, count = demand_or_nominal(network, progress) / LITRE, components.segment_count
    sides = np.column_stack([components.link_segment[valves.link], components.node_segment[valves.node]])
    bounds = (sides[:, 0] != sides[:, 1]) & (sides[:, 0] >= 0)
    n_valves = np.bincount(sides[bounds].ravel(), minlength=count)
    shut_offs = ShutOffs(components, study.sources, study.ways, demand)
    shut, inside = shut_offs.alone(), np.bincount(components.node_segment, demand * shut_offs.fed, count)
    added = np.where(sides[:, 0] >= 0, 0.0, np.nan)
    added[bounds] = (shut_offs.together(sides[bounds], progress) - shut[sides[bounds]].min(axis=1)).clip(0)

    segment = np.append(components.link_segment, components.node_segment)
    found.junctions["segment"] = components.node_segment + 1
    for name, values in (("segment", np.arange(count) + 1), ("n_valves", n_valves), ("shut_lps", shut)):
        found.components[name] = np.where(segment >= 0, values[segment], np.nan)
    by_valve = np.full(len(network.frames["isolation_valves"]), np.nan)
    by_valve[valves.row] = added
    found.features["isolation_valves"] = {"fail_lps": by_valve}
    found.numbers["SEGMENTS"] = count

    drawn = np.flatnonzero(network.present)
    geometry = gathered(link_lines(network, drawn), components.link_segment[drawn], count)
    length = np.bincount(components.link_segment[network.present], np.nan_to_num(links.length[network.present]), count)
    columns = {
        "segment": np.arange(count) + 1,
        "n_valves": n_valves,
        "length_m": length,
        "inside_lps": inside,
        "below_lps": (shut - inside).clip(0),
        "shut_lps": shut,
    }
    found.tables["segments"] = gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(geometry, crs=network.crs))


def _load_and_capacity(study: Study, progress: Progress) -> tuple[Array, Array]:
    network, settings, demand, flow = study.network, study.settings, study.demand, None
    if not demand.any() or not network.flow_unit_known:
        raise InputError(
            "Sufficient supply needs demands in a known unit. Give the junctions a field 'demand_lps', or set "
            "TOTAL_DEMAND or FLOW_UNIT."
        )
    if study.is_hydraulic:
        demand, flow = np.bincount(study.case.model.drawing, study.case.demand.clip(0), len(demand)), study.case.flow
        progress.note(
            f"Demands are those of hour {study.case.hour:g}, and no capacity that was worked out is below the link's "
            "intact flow then."
        )
    capacity, links = link_capacities(network, settings.gradient, flow), network.links
    lacking = np.isnan(capacity) & network.present
    if lacking.any():
        raise InputError(
            f"Layer 'pipes': {listed(links.id[lacking], 3)} have neither 'cap_lps' nor 'diam_mm'. Fill one of the "
            "two in."
        )
    assumed = (links.kind == PIPE) & np.isnan(links.capacity) & np.isnan(links.roughness)
    if assumed.any():
        progress.warn(
            f"{len(set(links.row[assumed]))} pipes have no roughness, and their capacity assumes a Hazen-Williams C "
            f"of {DEFAULT_C:g}."
        )
    if not demand.any():
        raise InputError("No junction has a demand at the load case. Set HOUR.")
    return demand, np.where(np.isinf(capacity), np.inf, filled(capacity, 0).clip(0, 1e300) * settings.capacity_factor)


def measure_sufficiency(study: Study, progress: Progress) -> None:
    found, components, network = study.findings, study.components, study.network
    demand, capacity = _load_and_capacity(study, progress)
    outcome = study.reach(progress.part(0, 0.1))[1]
    reach, fed = 1 - outcome.unreachability, study.system.reached()[study.system.vertex]
    stranded = bool(demand[~fed].any())
    if not demand[fed].any():
        raise InputError("No source reaches any consumer. Run 'Check the network'.")
    flows = Flows(components, study.sources, study.ways, capacity, demand * fed, study.failure)
    tally = sufficiency(flows, study.failure, study.settings.time_budget, progress.part(0.1, 1))
    low, high = tally.feasible, min(tally.feasible + tally.open_feasible, 1.0)
    found.numbers["PROBABILITY_FED"] = (low + high) / 2
    if stranded:
        low = high = 0.0
        progress.warn(
            "Some consumers are connected to no source, so PROBABILITY is 0. PROBABILITY_FED, the essential links "
            "and the configurations leave them out."
        )
    if np.isnan(tally.essential).all():
        progress.warn(
            "The demands cannot all be met even with nothing out, so PROBABILITY is 0 and no link is marked "
            "essential. Check GRADIENT, CAPACITY_FACTOR and cap_lps."
        )
    if not tally.complete:
        progress.warn(
            f"The search stopped at TIME_BUDGET. The probability is certified to lie between {low:.6f} and "
            f"{high:.6f}, and PROBABILITY is the middle. "
            f"Each junction's lies between p_supply and p_sup_hi, which are {tally.open_short:.2g} apart."
        )
    supplied = np.where(demand > 0, (fed if tally.with_cut_offs else reach) - tally.short, np.nan)
    found.junctions.update(
        p_supply=(supplied - tally.open_short - outcome.error).clip(low, 1),
        p_sup_hi=(supplied + outcome.error).clip(0, 1),
    )
    found.components.update(
        capacity=np.append(
            np.where(np.isfinite(capacity), capacity / LITRE, np.nan), np.full(len(network.nodes), np.nan)
        ),
        essential=np.where(
            np.arange(len(components.unit)) < len(network.links), study.by_component(tally.essential), np.nan
        ),
    )
    found.numbers.update(
        PROBABILITY=(low + high) / 2,
        ERROR_BOUND=(high - low) / 2,
        PROBABILITY_LOWER=low,
        PROBABILITY_UPPER=high,
        COMPLETE=int(tally.complete),
        CONFIGURATIONS=len(tally.supports) or None,
    )
    everything = set(components.link_unit[components.link_unit >= 0].tolist())
    rows = [
        (i + 1, *(", ".join(map(components.name, sorted(units))) for units in (support, everything - support)))
        for i, support in enumerate(tally.supports)
    ]
    found.tables["configurations"] = pd.DataFrame(rows, columns=["number", "needed", "may_be_out"])
