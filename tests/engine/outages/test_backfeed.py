"""Backfeed against plain EPANET, against enumeration and against closed forms."""

from contextlib import closing
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from marks import needs_epanet_2_3
from networks import by_id, layer, line, model, point, said
from plain_outages import STARTS, PlainLoop, agreement
from scipy import stats

from mainstay.engine import criticality, from_frames, shut_off, valve_plan
from mainstay.engine.report.lists import shut_off_lists
from mainstay.engine.report.summary import summary

TEN_HOURS = {"repair_h": 10, "backfeed_h": 3, "break_rate": 1}


def subsets(things):
    return [chosen for size in range(len(things) + 1) for chosen in combinations(things, size)]


def plain_backfeed(path, closed, pipes, rise, starts):
    """By pipe: the least loss over every set of the closed pipes that keeps the pressures within the limit."""
    with closing(PlainLoop(path, required_m=14.06)) as loop:
        loop.delivered(0, 48, 0)
        limit = loop.highest + rise
        losses = {}
        for pipe in pipes:
            losses[pipe] = loop.loss(pipe, 12, 12, starts)
            for opened in subsets([other for other in closed if other != pipe])[1:] if losses[pipe] > 0.01 else ():
                loss = loop.loss(pipe, 12, 12, starts, opened=opened, after=3)
                if (loop.highest <= limit)[loop.junction].all():
                    losses[pipe] = min(losses[pipe], loss)
        return {pipe: max(loss, 0) for pipe, loss in losses.items()}


@pytest.mark.parametrize(
    ("rise", "starts"),
    [
        (15, (6,)),
        pytest.param(15, STARTS, marks=pytest.mark.slow),
        pytest.param(100, STARTS, marks=[pytest.mark.slow, needs_epanet_2_3("plain 2.2 loses 10% too little at P115")]),
    ],
    ids=str,
)
def test_uk_style_agrees_with_the_best_openings_in_plain_epanet(data, rise, starts):
    path = data / "networks/UKStyle.inp"
    settings = {"repair_h": 12, "recovery_h": 12, "required_pressure": 14.06, "break_rate": 0.1}
    settings["start_hours"] = ", ".join(map(str, starts))
    result = criticality(path, backfeed_h=3, backfeed_rise_m=rise, **settings)
    plain = plain_backfeed(path, ("P132", "P151", "P152"), result.tables["exposure"]["id"], rise, starts)
    risk, error, _ = agreement(result, plain)
    saved = criticality(path, **settings).numbers["RISK"] - risk
    assert error < 0.05 and error * risk < 0.05 * saved


def random_zones(seed, nodes=9):
    """A tree from one source, with four closed pipes across it."""
    random = np.random.default_rng(seed)
    ends = [(int(random.integers(max(node - 3, 0), node)), node) for node in range(1, nodes)]
    ends += [tuple(random.choice(nodes, 2, replace=False).tolist()) for _ in range(4)]
    pipes = pd.DataFrame([(f"N{a}", f"N{b}") for a, b in ends], columns=["from_node", "to_node"])
    pipes = pipes.assign(id=[f"P{place}" for place in pipes.index], length_m=1000, diam_mm=100)
    pipes["status"] = ["open"] * (nodes - 1) + ["closed"] * 4
    junctions = pd.DataFrame({"id": [f"N{node}" for node in range(1, nodes)]})
    junctions["demand_lps"] = random.integers(1, 5, nodes - 1)
    return pipes, junctions


@pytest.mark.parametrize("seed", range(6))
def test_on_the_graph_the_crew_restores_the_most_with_the_fewest_openings(seed):
    pipes, junctions = random_zones(seed)
    network = from_frames(pipes, junctions, pd.DataFrame({"id": ["N0"]}))
    result = criticality(network, **TEN_HOURS)
    closed, usual = (pipes["id"][pipes["status"] == status].tolist() for status in ("closed", "open"))

    def cut_off(broken, opened):
        graph = nx.from_pandas_edgelist(pipes[pipes["id"].isin({*usual, *opened} - {broken})], "from_node", "to_node")
        graph.add_node("N0")
        return junctions["demand_lps"][~junctions["id"].isin(nx.node_connected_component(graph, "N0"))].sum()

    for pipe in usual:
        least, fewest = min((cut_off(pipe, opened), len(opened)) for opened in subsets(closed))
        assert by_id(result.pipes, "lost_m3")[pipe] == pytest.approx(3.6 * (3 * cut_off(pipe, ()) + 7 * least))
        to_open = shut_off(network, pipe=pipe, **TEN_HOURS).tables["to_open"]["id"]
        assert (cut_off(pipe, to_open), len(to_open)) == (least, fewest)
    saved = (
        criticality(network, **TEN_HOURS | {"backfeed_h": None}).numbers["MINUTES_LOST"]
        - result.numbers["MINUTES_LOST"]
    )
    assert (
        result.tables["backfeed"]["min_saved"].sum() == pytest.approx(saved) == result.numbers["MINUTES_SAVED_BACKFEED"]
    )
    assert result.tables["backfeed"]["min_saved"].is_monotonic_decreasing
    assert "capacity and the pressures were not checked" in said(result)


def two_zones(boundary=None, head=None, east_mm=200, middle=None, more_valves=()):
    """Sources at both ends of a street. The west feeds 10 customers at A, up to a closed boundary valve at 2,500 m."""
    sized = {"roughness": 130} if head else {}
    stops = {
        "west": (0, 1000, 200),
        "lane": (1000, 2000, 200),
        "link": (2000, 3000, 200),
        "east": (3000, 4000, east_mm),
    }
    pipes = [(line((a, 0), (b, 0)), {"id": name, "diam_mm": mm, **sized}) for name, (a, b, mm) in stops.items()]
    pipes[2][1].update(middle or {})
    valves = [
        (point(1, 0), {"id": "source"}),
        (point(999, 0), {"id": "gate", "p_close": 1}),
        (point(2500, 0), {"id": "boundary", "status": "closed", **(boundary or {})}),
    ]
    return from_frames(
        layer(*pipes),
        layer((point(2000, 0), {"id": "A", "demand_lps": 5, "customers": 10, "elev_m": 0})),
        layer((point(0, 0), {"head_m": head and 40}), (point(4000, 0), {"head_m": head})),
        isolation_valves=layer(*valves, *more_valves),
    )


def hours_off(network, **settings):
    """Return the hours of demand that a break on the west main loses."""
    return shut_off(network, point=(500, 0), **TEN_HOURS | settings).numbers["LOST_M3"] / 18


@pytest.mark.parametrize("head", [None, 45])
def test_a_closed_valve_ends_the_interruption_and_the_sheet_lists_it(head):
    network = two_zones(head=head)
    one = shut_off(network, point=(500, 0), **TEN_HOURS)
    assert (one.numbers["VALVES_TO_OPEN"], one.numbers["CUSTOMERS_RESTORED"]) == (1, 10)
    assert one.numbers["LOST_M3"] == pytest.approx(3 * 18, rel=1e-3)
    assert "After 3 h, open valve boundary. Then 10 customers get water again." in summary(one)
    assert "boundary" in shut_off_lists(one)["id"].tolist()
    assert by_id(one.tables["valves_around"], "must_close") == {"source": 1, "gate": 1}
    assert by_id(shut_off(network, point=(500, 0)).tables["valves_around"], "must_close") == {"source": 1, "gate": 0}
    every = criticality(network, **TEN_HOURS)
    assert by_id(every.pipes, "lost_m3")["west"] == pytest.approx(18 * (0.998 * 3 + 0.001 * 10), rel=2e-3)
    assert by_id(every.tables["backfeed"], "min_saved") == {"boundary": pytest.approx(0.998 * 7 * 60, rel=5e-3)}


@pytest.mark.parametrize(
    "changes",
    [
        {"boundary": {"may_open": 0}},
        {"boundary": {"operable": 0}},
        {"boundary": {"type": "Blow off"}, "middle": {"status": "closed", "may_open": 0}},
        {"middle": {"function": "Drain"}},
        {"middle": {"function": "Drain", "status": "closed"}, "boundary": {"status": "open"}},
    ],
    ids=str,
)
def test_a_forbidden_valve_and_a_drain_stay_closed(changes):
    assert hours_off(two_zones(**changes)) == pytest.approx(10)


def test_nothing_is_opened_after_the_repair_has_ended():
    result = shut_off(two_zones(), point=(500, 0), **TEN_HOURS | {"repair_h": 2})
    assert result.tables["to_open"].empty and result.numbers["LOST_M3"] == pytest.approx(2 * 18)


def test_an_opening_that_raises_the_pressure_too_far_is_refused():
    network = two_zones(head=70)
    assert hours_off(network) == pytest.approx(10, rel=1e-3)
    assert "by more than 15 m" in said(criticality(network, **TEN_HOURS))
    assert hours_off(network, backfeed_rise_m=31) == pytest.approx(3, rel=1e-3)


def test_the_hydraulics_decide_how_much_arrives():
    """The flow through 1 km of 50 mm meets the demand that its pressure allows, by Hazen-Williams and Wagner."""
    resistance = 10.667 / 130**1.852 * (1000 / 0.05**4.871 + 1000 / 0.2**4.871)
    flows = np.linspace(0, 0.005, 100_001)
    arrives = flows[np.abs(45 - resistance * flows**1.852 - 20 * (flows / 0.005) ** 2).argmin()]
    found = hours_off(two_zones(head=45, east_mm=50), required_pressure=20)
    assert arrives < 0.003 and found == pytest.approx(3 + 7 * (1 - arrives / 0.005), rel=2e-3)


def test_a_closed_throttle_valve_is_opened_fully(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 5|B 0 0|[RESERVOIRS]|W 40|E 42|[PIPES]|west W A 1000 200 130|east E B 1000 200 130|"
        "[VALVES]|V B A 200 TCV 1e9|[STATUS]|V Closed"
    )
    assert by_id(criticality(model(tmp_path, text), **TEN_HOURS).pipes, "lost_m3")["west"] == pytest.approx(
        54, rel=1e-3
    )


@pytest.mark.parametrize("head", [None, 45])
def test_a_stuck_valve_takes_the_customers_into_the_shut_off_where_no_backfeed_reaches_them(head):
    network = two_zones(head=head, more_valves=[(point(1500, 0), {"id": "second", "p_close": 0.75})])
    lost = by_id(criticality(network, **TEN_HOURS).pipes, "lost_m3")["lane"]
    before_the_valve = 0.75 * 3 + 0.25 * 10
    assert lost == pytest.approx(18 * (before_the_valve + 10) / 2, rel=2e-3)


def test_with_a_spread_some_repairs_end_before_the_crew_opens():
    hours = stats.lognorm(0.8, scale=4 * np.exp(-0.32))
    result = criticality(two_zones(), **TEN_HOURS | {"repair_h": 4, "repair_spread": 0.8})
    waited = hours.expect(lambda length: min(length, 3))
    assert by_id(result.pipes, "lost_m3")["west"] == pytest.approx(18 * (0.998 * waited + 0.001 * 4), rel=2e-3)


def test_the_valve_plan_counts_the_same_backfeed():
    network = two_zones()
    plan = valve_plan(network, candidates=layer((point(2000, 0), {"pipe_id": "lane"})), new_valves=1, **TEN_HOURS)
    assert plan.numbers["RISK_BEFORE"] == pytest.approx(criticality(network, **TEN_HOURS).numbers["RISK"])
    assert plan.numbers["RISK_AFTER"] == pytest.approx(18 * (3 + 3 + 0.5 * 10), rel=0.01)
