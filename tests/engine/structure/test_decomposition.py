"""The decomposition, against the removal of each link."""

import enumeration
import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from networks import RandomGraph, by_id, layer, line, point

from mainstay.engine import (
    decompose,
    from_frames,
)


@pytest.mark.parametrize("seed", range(25))
def test_roles_and_hanging_demand_follow_from_removing_each_link(seed):
    graph = RandomGraph(seed, nodes=10, links=12)
    result, everything = decompose(graph.network()), np.ones(12, bool)
    roles = {**by_id(result.pipes, "role"), **(by_id(result.frame("pumps"), "role") if graph.pump.any() else {})}
    hanging, block = graph.link_values(result, "hang_lps"), graph.link_values(result, "block_id")
    merged = [tuple(0 if node in graph.sources else node for node in ends) for ends in graph.ends]
    for link in range(12):
        dry = ~enumeration.supplied(graph, everything & (np.arange(12) != link), direction=1)
        beyond = sum(dry[a] and dry[b] for a, b in graph.ends)
        assert roles[f"L{link}"] == ("block" if not dry.any() else "tree" if beyond == dry.sum() - 1 else "bridge")
        assert hanging[link] == pytest.approx(graph.demand[dry].sum() if dry.any() else np.nan, nan_ok=True)
    halves = nx.Graph((node, (link, side)) for link, ends in enumerate(merged) for side, node in enumerate(ends))
    halves.add_edges_from(((link, 0), (link, 1)) for link in range(12))
    expected = {
        frozenset(v[0] for v in part if isinstance(v, tuple))
        for part in nx.biconnected_components(halves)
        if len(part) > 2
    }
    assert {frozenset(np.flatnonzero(block == number).tolist()) for number in set(block[block > 0])} == expected


def test_path_elements_and_connection_nodes():
    edges = ["RA", "AB", "BC", "CD", "DA", "BD", "CE"]
    pipes = pd.DataFrame(
        {"id": edges, "from_node": [e[0] for e in edges], "to_node": [e[1] for e in edges], "length_m": 1}
    )
    result = decompose(from_frames(pipes, reservoirs=pd.DataFrame({"id": ["R"]})))
    path = by_id(result.pipes, "path_id")
    assert path["AB"] == path["DA"] != path["BC"] == path["CD"] != path["BD"]
    assert by_id(result.junctions, "role") == {
        "A": "connection",
        "B": "path",
        "C": "connection",
        "D": "path",
        "E": "tree",
    }
    assert dict(result.numbers) == {
        "TREE_PIPES": 1,
        "BRIDGES": 1,
        "BLOCKS": 1,
        "PATH_ELEMENTS": 3,
        "CONNECTION_NODES": 2,
    }


def test_a_chain_of_20000_pipes_hits_no_recursion_limit():
    xy = np.column_stack([np.arange(20_001.0), np.zeros(20_001)])
    loop = shapely.from_wkt(line((20_000, 0), (20_000, 5), (19_999, 0)))
    pipes = gpd.GeoDataFrame(geometry=[*shapely.linestrings(np.stack([xy[:-1], xy[1:]], axis=1)), loop])
    numbers = decompose(from_frames(pipes, reservoirs=layer(point(0, 0)))).numbers
    assert (numbers["BRIDGES"], numbers["BLOCKS"]) == (19_999, 1)
