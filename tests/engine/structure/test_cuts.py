"""Minimal cuts and paths, their bounds and the polynomial, against enumeration."""

import enumeration
import numpy as np
import pytest
from networks import RandomGraph, by_id, said

from mainstay.engine import (
    cut_sets,
    example,
    reachability,
    read_inp,
)
from mainstay.engine.structure import cuts


def names(sets):
    return {frozenset(f"L{i}" for i in members) for members in sets}


def listed(result, kind):
    table = result.tables["sets"]
    return {frozenset(members.split(", ")) for members in table[table["kind"] == kind]["members"]}


def with_sure_sources(seed, **options):
    graph = RandomGraph(seed, **options)
    graph.source_p = [1.0] * len(graph.sources)
    return graph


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
    assert "complete only for cuts of up to 2" in said(result)
    monkeypatch.setattr(cuts, "MOST_LISTED", 6)
    assert cut_sets(example("guzynin"), target="8").numbers["LOWER"] is None


def test_a_large_network_lists_small_cuts_beside_the_exact_value(data):
    network = read_inp(data / "networks/CTown.inp")
    result = cut_sets(network, target="J511", max_order=2)
    assert result.numbers["EXACT"] == pytest.approx(by_id(reachability(network).junctions, "reach")["J511"], abs=1e-10)
    table = result.tables["sets"]
    assert 1 - table[table["kind"] == "cut"]["chance"].sum() == pytest.approx(result.numbers["EXACT"], abs=1e-5)
    assert result.numbers["LOWER"] is None
