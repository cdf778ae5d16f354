"""Shut-off segments, against their definition and WNTR."""

import enumeration
import numpy as np
import pandas as pd
import pytest
from networks import RandomGraph, by_id, layer, line, point

from mainstay.engine import (
    InputError,
    example,
    from_frames,
    reachability,
    read_inp,
    segments,
)


@pytest.mark.parametrize("seed", range(25))
def test_shut_offs_and_failed_valves_equal_their_definition(seed):
    graph = RandomGraph(seed, nodes=9, links=12, valves=True)
    result, segment, up = segments(graph.network()), enumeration.segments(graph), np.ones(12, bool)
    supplied = enumeration.supplied(graph, up)

    def lost(*shut):
        return graph.demand[supplied & ~enumeration.supplied(graph, up, shut=set(shut))].sum()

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
