"""Decomposition, cuts, sufficient supply and segments against their definitions."""

import enumeration
import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from networks import RandomGraph, by_id, layer, line, model, point, said

from mainstay.engine import (
    InputError,
    cut_sets,
    decompose,
    example,
    from_frames,
    reachability,
    read_inp,
    segments,
    sufficient_supply,
)
from mainstay.engine.structure import cuts, sufficiency


def names(sets):
    return {frozenset(f"L{i}" for i in members) for members in sets}


def listed(result, kind):
    table = result.tables["sets"]
    return {frozenset(members.split(", ")) for members in table[table["kind"] == kind]["members"]}


def with_sure_sources(seed, **options):
    graph = RandomGraph(seed, **options)
    graph.source_p = [1.0] * len(graph.sources)
    return graph


@pytest.mark.parametrize("seed", range(25))
def test_roles_and_hanging_demand_follow_from_removing_each_link(seed):
    graph = RandomGraph(seed, nodes=10, links=12)
    result, everything = decompose(graph.network()), np.ones(12, bool)
    roles = {**by_id(result.pipes, "role"), **(by_id(result.frame("pumps"), "role") if graph.pump.any() else {})}
    hanging, block = graph.link_values(result, "hang_lps"), graph.link_values(result, "block_id")
    merged = [tuple(0 if node in graph.sources else node for node in ends) for ends in graph.ends]
    for link in range(12):
        dry = ~enumeration.fed(graph, everything & (np.arange(12) != link), direction=1)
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


def test_a_chain_of_100000_pipes_hits_no_recursion_limit():
    xy = np.column_stack([np.arange(100_001.0), np.zeros(100_001)])
    loop = shapely.from_wkt(line((100_000, 0), (100_000, 5), (99_999, 0)))
    pipes = gpd.GeoDataFrame(geometry=[*shapely.linestrings(np.stack([xy[:-1], xy[1:]], axis=1)), loop])
    numbers = decompose(from_frames(pipes, reservoirs=layer(point(0, 0)))).numbers
    assert (numbers["BRIDGES"], numbers["BLOCKS"]) == (99_999, 1)


@pytest.mark.parametrize("seed", range(30))
def test_cuts_paths_bounds_and_polynomial_equal_enumeration(seed):
    graph = with_sure_sources(seed)
    result = cut_sets(graph.network(), target="N4")
    all_cuts, all_paths = enumeration.cuts_and_paths(graph, 4)
    assert (listed(result, "cut"), listed(result, "path")) == (names(all_cuts), names(all_paths))
    exact = enumeration.reliability(graph)[0][4]
    assert result.numbers["EXACT"] == pytest.approx(exact)
    assert result.numbers["LOWER"] - 1e-12 <= exact <= result.numbers["UPPER"] + 1e-12
    graph.p[:] = 0.7
    assert result.tables["polynomial"].set_index("p")["exact"].iloc[35] == pytest.approx(
        enumeration.reliability(graph)[0][4]
    )


@pytest.mark.parametrize("seed", range(20))
def test_with_valves_cuts_and_paths_are_of_segments(seed):
    graph = with_sure_sources(seed, links=8, valves=True)
    result, segment = cut_sets(graph.network(), target="N3"), enumeration.segments(graph)
    all_cuts, _ = enumeration.cuts_and_paths(graph, 3)
    as_units = enumeration.minimal(
        {f"pump {i}" if graph.pump[i] else segment["link", i] for i in cut} for cut in all_cuts
    )
    assert sorted(map(len, listed(result, "cut"))) == sorted(map(len, as_units))
    exact = enumeration.reliability(graph)[0][3]
    assert result.numbers["LOWER"] - 1e-12 <= exact <= result.numbers["UPPER"] + 1e-12


@pytest.mark.parametrize("seed", range(30))
def test_each_pipes_smallest_cut_equals_enumeration(seed):
    graph = with_sure_sources(seed, nodes=5, links=8)
    expected = np.full(8, np.nan)
    for cut in (cut for node in graph.junctions for cut in enumeration.cuts_and_paths(graph, node)[0]):
        expected[list(cut)] = np.fmin(expected[list(cut)], len(cut))
    assert graph.link_values(cut_sets(graph.network()), "cut_order") == pytest.approx(expected, nan_ok=True)


def test_a_partial_list_gives_no_bound(monkeypatch):
    result = cut_sets(example("guzynin"), target="8", max_order=2)
    assert (result.numbers["CUTS"], result.numbers["LOWER"], result.numbers["COMPLETE"]) == (4, None, 0)
    assert "cut off" in said(result)
    monkeypatch.setattr(cuts, "MOST_LISTED", 6)
    assert cut_sets(example("guzynin"), target="8").numbers["LOWER"] is None


def test_a_large_network_lists_small_cuts_beside_the_exact_value(data):
    network = read_inp(data / "networks/CTown.inp")
    result = cut_sets(network, target="J511", max_order=2)
    assert result.numbers["EXACT"] == pytest.approx(by_id(reachability(network).junctions, "reach")["J511"], abs=1e-10)
    table = result.tables["sets"]
    assert 1 - table[table["kind"] == "cut"]["chance"].sum() == pytest.approx(result.numbers["EXACT"], abs=1e-5)
    assert result.numbers["LOWER"] is None


def supply_by_enumeration(graph):
    outcomes = [
        (up, chance, enumeration.served(graph, up, sources)) for up, sources, chance in enumeration.states(graph)
    ]
    consumers = graph.demand > 0
    return sum(chance * wet[consumers].all() for _, chance, wet in outcomes), sum(
        chance * wet for _, chance, wet in outcomes
    )


@pytest.mark.parametrize("by_search", [False, True])
@pytest.mark.parametrize(("seed", "valves"), [(seed, seed >= 16) for seed in range(24)])
def test_sufficient_supply_equals_enumeration(seed, valves, by_search, monkeypatch):
    monkeypatch.setattr(sufficiency, "MOST_UNITS", 0 if by_search else 20)
    graph = RandomGraph(seed, nodes=5, links=7, valves=valves)
    result, (overall, own) = sufficient_supply(graph.network()), supply_by_enumeration(graph)
    assert (result.numbers["PROBABILITY"], result.numbers["ERROR_BOUND"]) == pytest.approx((overall, 0), abs=1e-12)
    expected = np.where(graph.demand > 0, own, np.nan)[graph.junctions]
    assert result.junctions["p_supply"].tolist() == pytest.approx(expected, abs=1e-12, nan_ok=True)
    if overall:
        essential = [
            not enumeration.served(graph, np.arange(7) != link, graph.sources)[graph.demand > 0].all()
            for link in range(7)
        ]
        assert graph.link_values(result, "essential").tolist() == essential


@pytest.mark.parametrize("seed", range(8))
def test_the_bounds_of_a_search_cut_short_hold_the_exact_value_and_tighten(seed, monkeypatch):
    graph = RandomGraph(seed, nodes=5, links=7)
    monkeypatch.setattr(sufficiency, "MOST_UNITS", 0)
    (overall, own), gaps = supply_by_enumeration(graph), []
    for boxes in (0, 2, 8):
        left = iter(range(boxes))

        def check(_, left=left):
            if next(left, None) is None:
                raise cuts.OutOfTime

        monkeypatch.setattr(cuts.Deadline, "check", check)
        result = sufficient_supply(graph.network())
        numbers, junctions = result.numbers, result.junctions.assign(exact=own[graph.junctions]).dropna()
        assert numbers["PROBABILITY_LOWER"] - 1e-12 <= overall <= numbers["PROBABILITY_UPPER"] + 1e-12
        assert (
            (junctions["p_supply"] - 1e-12 <= junctions["exact"])
            & (junctions["exact"] <= junctions["p_sup_hi"] + 1e-12)
        ).all()
        gaps.append(numbers["ERROR_BOUND"])
    assert gaps == sorted(gaps, reverse=True)


def test_a_capacity_is_at_least_the_intact_flow(tmp_path):
    result = sufficient_supply(model(tmp_path, "[JUNCTIONS]|A 0 20|[RESERVOIRS]|R 80|[PIPES]|1 R A 50 100 100"))
    assert (result.pipes["capacity"][0], result.numbers["PROBABILITY"]) == pytest.approx((20, 1), abs=1e-3)


@pytest.mark.parametrize("seed", range(25))
def test_shut_offs_and_failed_valves_equal_their_definition(seed):
    graph = RandomGraph(seed, nodes=9, links=12, valves=True)
    result, segment, up = segments(graph.network()), enumeration.segments(graph), np.ones(12, bool)
    fed = enumeration.fed(graph, up)

    def lost(*shut):
        return graph.demand[fed & ~enumeration.fed(graph, up, shut=set(shut))].sum()

    sides = [(segment["link", link], segment["node", graph.ends[link][side]]) for link, side in graph.valves]
    assert result.numbers["SEGMENTS"] == len(set(segment.values()))
    assert graph.link_values(result, "shut_lps") == pytest.approx([lost(segment["link", i]) for i in range(12)])
    assert graph.link_values(result, "n_valves").tolist() == [
        sum(a != b and segment["link", i] in (a, b) for a, b in sides) for i in range(12)
    ]
    assert result.frame("isolation_valves")["fail_lps"].tolist() == pytest.approx(
        [lost(a, b) - min(lost(a), lost(b)) for a, b in sides]
    )


@pytest.mark.parametrize("seed", range(3))
def test_segments_agree_with_wntr_on_net3(data, seed):
    wntr = pytest.importorskip("wntr")
    path = str(data / "networks/Net3.inp")
    peer, frames = wntr.network.WaterNetworkModel(path), read_inp(path).frames
    valves = wntr.network.generate_valve_layer(peer, "random", 60, seed=seed).drop_duplicates().reset_index(drop=True)
    lines = pd.concat([frames["pipes"], frames["pumps"]]).set_index("id")
    spots = [
        (lines.geometry[link].interpolate(1e-4 if lines["from_node"][link] == node else -1e-4).wkt, {"pipe_id": link})
        for link, node in valves[["link", "node"]].values
    ]
    result = segments(read_inp(path, isolation_valves=layer(*spots), snap_m=0.001))
    nodes, links, sizes = wntr.metrics.valve_segments(peer.to_graph(), valves)
    pairs = {
        (ours, theirs[name])
        for kind, theirs in (("junctions", nodes), ("pipes", links), ("pumps", links))
        for name, ours in by_id(result.frame(kind), "segment").items()
    }
    assert len(pairs) == len({ours for ours, _ in pairs}) == len({theirs for _, theirs in pairs})
    assert result.numbers["SEGMENTS"] == len(sizes)


def test_a_closed_valve_cuts_the_network_and_an_inoperable_one_bounds_nothing():
    valves = layer(
        (point(20, 0), {"status": "open", "operable": 1}),
        (point(40, 0), {"status": "open", "operable": 0}),
        (point(80, 0), {"status": "Closed", "operable": 0}),
    )
    junctions = layer(*((point(x, 0), {"id": f"J{x}", "demand_lps": 1}) for x in (30, 60, 100)))
    network = from_frames(
        layer((line((0, 0), (100, 0)), {"p_up": 0.5})), junctions, layer(point(0, 0)), isolation_valves=valves
    )
    assert by_id(reachability(network).junctions, "reach") == pytest.approx(
        {"J30": 0.5**0.8, "J60": 0.5**0.8, "J100": 0}
    )
    assert segments(network).tables["segments"]["length_m"].tolist() == pytest.approx([20, 60, 20])


def test_segments_ask_for_valves():
    with pytest.raises(InputError, match="ISOLATION_VALVES"):
        segments(example("guzynin"))
