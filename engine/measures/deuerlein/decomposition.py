"""Each pipe's and junction's role in the graph, and the demand that hangs on a bridge (Deuerlein et al. 2009)."""

from __future__ import annotations

import dataclasses

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...network.model import Network
from ...network.units import LITRE
from ...progress import Progress
from ...structure.components import Components
from ...structure.decomposition import decomposition
from ...structure.garbage import no_collection
from ...structure.isolation import Isolation
from ...structure.supply_graph import SupplyGraph
from ...structure.system import build_system
from ..features import by_feature
from ..findings import Findings, with_null_nodes


def hanging(network: Network, weights: Floats, sources: Indices, ways: tuple[Mask, Mask]) -> Floats:
    """Return, for each link, the total weight of the nodes that the sources reach only through it.

    Isolation valves play no part.
    """
    components = Components(dataclasses.replace(network, valves=None))
    return Isolation(build_system(components, sources, *ways)).total(weights)[: len(network.links)]


def measure_decomposition(graph: SupplyGraph, progress: Progress) -> Findings:
    network = graph.network
    with no_collection():
        parts = decomposition(network, graph.sources)
        progress.advance(0.6)
        two_way = (network.present, network.present)
        beyond = hanging(network, graph.demand, graph.sources, two_way) / LITRE if graph.demand.any() else np.nan
    only_way = np.isin(parts.link_role.astype(str), ("tree", "bridge"))
    by_link = {
        "role": parts.link_role,
        "block_id": parts.block,
        "path_id": parts.path,
        "hang_lps": np.where(only_way, beyond, np.nan),
    }
    pipe_role = by_feature(network, "pipes", "longest", parts.link_role)
    return Findings(
        junctions={"role": parts.node_role},
        components={name: with_null_nodes(network, values) for name, values in by_link.items()},
        numbers={
            "TREE_PIPES": int((pipe_role == "tree").sum()),
            "BRIDGES": int((pipe_role == "bridge").sum()),
            "BLOCKS": int(np.nan_to_num(parts.block).max()),
            "PATH_ELEMENTS": int(np.nan_to_num(parts.path).max()),
            "CONNECTION_NODES": int((parts.node_role[network.junction] == "connection").sum()),
        },
    )
