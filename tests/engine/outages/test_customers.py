"""Who the customers are, and which outage takes their water."""

import networkx as nx
import numpy as np
import pytest
import shapely
from networks import RandomGraph, by_id, layer, line, point, said

from mainstay.engine import InputError, criticality, from_frames, renewal_plan, segments


def street(junctions=({}, {}), **more):
    """R - a - J0 - b - J1, 100 m each, with 1 and 2 l/s."""
    pipes = layer(*((line((x, 0), (x + 100, 0)), {"id": name, "break_rate": 1}) for name, x in (("a", 0), ("b", 100))))
    nodes = layer(*((point(100 + 100 * i, 0), {"demand_lps": i + 1, **own}) for i, own in enumerate(junctions)))
    return from_frames(pipes, nodes, layer(point(0, 0)), **more)


@pytest.mark.parametrize(
    ("junctions", "off", "words"),
    [
        (({"customers": 10, "population": 99}, {"customers": 5, "population": 99}), (15, 5), ""),
        (({"Population": 30}, {"Population": 8}), (38, 8), "Each person counts as one customer"),
        (({"customers": 10}, {"customers": None}), (30, 20), "1 junction has a demand, but no customers"),
        (({"customers": "10"}, {"customers": "the dairy"}), (30, 20), "'the dairy'. It is treated as empty"),
        (({}, {}), (518.4, 345.6), "assumes one customer for every 500 litres"),
    ],
)
def test_customers_come_from_the_junctions_or_else_from_the_demand(junctions, off, words):
    result = criticality(street(junctions))
    assert result.pipes["cust_off"].tolist() == pytest.approx(off)
    assert result.numbers["CUSTOMER_COUNT"] == pytest.approx(off[0]) and words in said(result)
    assert ("Mainstay assumes one customer" in said(result)) == (off[0] in (30, 518.4))


def test_without_hydraulics_the_fields_come_from_the_cut_offs():
    result = criticality(street(({"customers": 10}, {"customers": 5})), repair_h=2)
    often = 0.1 * 8760 / (8760 + 0.2)
    assert result.pipes["lost_m3"].tolist() == pytest.approx([21.6, 14.4]) and result.pipes["grace_h"].isna().all()
    assert result.junctions["off_min"].tolist() == pytest.approx([120 * often, 240 * often])
    assert result.numbers["MINUTES_LOST"] == pytest.approx(20 / 15 * 120 * often)
    assert result.numbers["MINUTES_LOST_LONG"] == 0


def test_a_point_is_shut_off_with_its_own_pipe_and_not_with_the_nearest_junction():
    valve = layer(point(110, 0))
    points = layer((point(105, 3), {"customers": 1}), (point(112, 3), {"customers": 20}), (point(190, 3), {}))
    network = street(isolation_valves=valve, customers=points)
    assert segments(network).tables["segments"]["cust_off"].tolist() == [22, 21]
    assert by_id(criticality(network).pipes, "cust_off") == pytest.approx({"a": 22, "b": 0.1 * 22 + 0.9 * 21})


def test_the_weight_of_the_points_counts_in_the_plan():
    def benefit(weight):
        points = layer((point(100, 3), {"weight": weight}), (point(200, 3), {"weight": weight}))
        return renewal_plan(street(customers=points), repair_cost=0).numbers["BENEFIT"]

    assert benefit(5) == pytest.approx(5 * benefit(None)) and benefit(None) > 0


def test_a_count_that_may_have_a_thousands_point_is_pointed_out():
    from_points = street(customers=layer((point(50, 1), {"customers": "1.250"})))
    for network in (from_points, street(({"customers": "1.250"}, {"customers": "3"}))):
        assert "1 count is not a whole number, such as 1.25" in said(criticality(network))


def test_points_that_are_far_off_or_have_no_place_are_counted():
    result = criticality(street(customers=layer(point(50, 900), point(50, 1), (None, {}))))
    assert "1 point lies more than 200 m from any pipe" in said(result) and "1 feature has no position" in said(result)
    assert result.numbers["CUSTOMER_COUNT"] == 2
    with pytest.raises(InputError, match="no customer can be joined to a pipe"):
        street(customers=layer((None, {"customers": 3})))


@pytest.mark.parametrize("seed", range(30))
def test_the_customers_off_are_those_of_a_search_on_the_built_network(seed):
    graph = RandomGraph(seed, valves=bool(seed % 3))
    frames = graph.frames()
    frames["pipes"]["status"] = "open"
    frames["pumps"] = None
    random = np.random.default_rng(seed)
    spots = [
        drawn.interpolate(share, normalized=True) for drawn in frames["pipes"].geometry for share in random.random(3)
    ]
    network = from_frames(**frames, customers=layer(*map(shapely.to_wkt, spots)))
    links, valves = network.links, network.valves
    shut = set(zip(valves.link.tolist(), valves.node.tolist())) if valves else None
    whole = nx.Graph((("pipe", i), node) for i in range(len(links)) for node in (links.start[i], links.end[i]))
    whole.add_edges_from(("source", node) for node in np.flatnonzero(network.nodes.kind == 1))
    unvalved = nx.restricted_view(whole, ["source"], [(("pipe", link), node) for link, node in shut or ()])

    def supplied(broken):
        drained = [] if broken is None else nx.node_connected_component(unvalved, broken) if valves else [broken]
        reached = nx.node_connected_component(nx.restricted_view(whole, drained, []), "source")
        return sum(("pipe", link) in reached for link in network.customers.link.tolist())

    off = np.array([supplied(None) - supplied(("pipe", link)) for link in range(len(links))])
    expected = np.bincount(links.row, off * links.share)
    found = criticality(network).pipes["cust_off"].fillna(0)
    assert found.tolist() == pytest.approx(expected.tolist())
