"""One pipe's shut-off, against enumeration, closed forms and a plain EPANET run."""

import copy
from contextlib import closing

import enumeration
import numpy as np
import pandas as pd
import pytest
from marks import drains_a_tank
from networks import TOWER, RandomGraph, by_id, layer, line, model, point, said
from plain_outages import PlainLoop

from mainstay.engine import InputError, criticality, from_frames, read_inp, shut_off
from mainstay.engine.report.lists import shut_off_lists
from mainstay.engine.report.summary import summary


def named_valves(graph):
    frames = graph.frames()
    frames["isolation_valves"]["id"] = [f"V{number}" for number in range(len(graph.valves))]
    return from_frames(**frames)


def without(graph, numbers):
    other = copy.copy(graph)
    other.valves = [valve for number, valve in enumerate(graph.valves) if number not in numbers]
    return other


def to_close(result):
    return set(result.tables["valves_around"].query("must_close == 1")["id"])


def states(result):
    return by_id(result.junctions.dropna(subset=["shut_state"]), "shut_state")


@pytest.mark.parametrize("seed", range(20))
def test_the_valves_and_those_off_equal_their_definition_also_with_stuck_valves(seed):
    drawn = RandomGraph(seed, nodes=9, links=12, valves=True)
    network = named_valves(drawn)
    stuck = set(np.random.default_rng(seed).permutation(len(drawn.valves))[: seed % 3].tolist())
    graph = without(drawn, stuck)
    segment = enumeration.segments(graph)
    up = np.ones(12, bool)
    supplied = enumeration.supplied(graph, up)
    for link in np.flatnonzero(~graph.pump).tolist():
        own = segment["link", link]
        still_supplied = enumeration.supplied(graph, up, shut={own})
        result = shut_off(network, pipe=f"L{link}", failed_valves=", ".join(f"V{number}" for number in stuck))
        around = {
            f"V{number}"
            for number, (on, side) in enumerate(drawn.valves)
            if (segment["link", on] == own) != (segment["node", drawn.ends[on][side]] == own)
        }
        assert set(result.tables["valves_around"]["id"]) == around
        assert states(result) == {
            f"N{node}": "inside" if segment["node", node] == own else "downstream"
            for node in graph.junctions
            if supplied[node] and not still_supplied[node]
        }
        assert result.numbers["DEMAND_OFF"] == pytest.approx(graph.demand[supplied & ~still_supplied].sum())
        assert result.numbers["LOST_M3"] == pytest.approx(graph.demand[supplied & ~still_supplied].sum() * 86.4)


@pytest.mark.parametrize("seed", range(20))
def test_closing_the_listed_valves_stops_the_water_and_none_of_them_can_be_left_open(seed):
    graph = RandomGraph(seed, nodes=9, links=12, valves=True)
    graph.one_way[:] = graph.pump[:] = False
    network = named_valves(graph)
    segment = enumeration.segments(graph)

    def reaches(link, closed):
        joined = without(graph, {number for number in range(len(graph.valves)) if f"V{number}" not in closed})
        parts = enumeration.segments(joined)
        return any(parts["node", source] == parts["link", link] for source in graph.sources)

    for link in range(12):
        result = shut_off(network, pipe=f"L{link}")
        holds_a_source = any(segment["node", source] == segment["link", link] for source in graph.sources)
        assert ("No valve lies between the break and the source" in said(result)) == holds_a_source
        if not holds_a_source:
            closed = to_close(result)
            assert not reaches(link, closed) and all(reaches(link, closed - {valve}) for valve in closed)
            assert result.numbers["VALVES_TO_CLOSE"] == len(closed)


@pytest.fixture(scope="module")
def street():
    """A source, and pipes a and b of 100 m. The valves lie at 10, 120 and 190 m."""
    pipes = layer(*((line((x, 0), (x + 100, 0)), {"id": name}) for name, x in (("a", 0), ("b", 100))))
    junctions = layer(*((point(x, 0), {"id": f"J{x}", "demand_lps": 1}) for x in (100, 200)))
    valves = layer(*((point(x, 0), {"id": name}) for x, name in ((10, "V, 10"), (120, "V120"), (190, "V190"))))
    homes = layer(*((point(x, 4), {"id": f"C{x}", "customers": x}) for x in (5, 50, 115, 125, 195)))
    return from_frames(pipes, junctions, layer(point(0, 0)), isolation_valves=valves, customers=homes)


def test_a_click_breaks_its_own_part_of_a_pipe_and_an_id_the_longest(street):
    by_click = shut_off(street, point=(105, 1))
    assert to_close(by_click) == {"V, 10"} and by_click.numbers["LENGTH_OFF"] == pytest.approx(190)
    assert by_id(by_click.tables["affected"], "shut_state") == {
        **dict.fromkeys(("C50", "C115"), "inside"),
        **dict.fromkeys(("C125", "C195"), "downstream"),
    }
    assert (by_click.numbers["CUSTOMERS_INSIDE"], by_click.numbers["CUSTOMERS_DOWNSTREAM"]) == (165, 320)
    by_name = shut_off(street, pipe="b")
    assert to_close(by_name) == {"V120"} and "The break is placed on the longest" in said(by_name)
    assert by_id(by_name.tables["affected"], "shut_state") == {"C125": "inside", "C195": "downstream"}
    assert by_name.numbers["CUSTOMERS_DRAINED"] is None


def test_a_stuck_valve_may_have_a_comma_in_its_id(street):
    result = shut_off(street, pipe="b", failed_valves='V120, "V, 10"')
    assert result.numbers["CUSTOMERS_INSIDE"] == 295 and not to_close(result)
    assert "No valve lies between the break and the source" in said(result)
    assert shut_off_lists(result).query("kind == 'stuck valve'")["id"].tolist() == ["V120", "V, 10"]


def test_a_shut_off_that_holds_a_customer_and_no_junction_loses_that_customers_demand():
    corners = [(0, 0), (100, 0), (50, 80), (0, 0)]
    pipes = layer(*((line(*ends), {"id": name, "break_rate": 1}) for name, *ends in zip("abc", corners, corners[1:])))
    junctions = layer((point(100, 0), {"demand_lps": 1}), (point(50, 80), {"demand_lps": 1}))
    ring = from_frames(pipes, junctions, layer(point(0, 0)), customers=layer(point(50, -4)))
    result = shut_off(ring, pipe="a")
    assert (result.numbers["CUSTOMERS_INSIDE"], result.numbers["LOST_M3"]) == (1, pytest.approx(86.4))
    assert criticality(ring).pipes["lost_m3"].tolist() == pytest.approx([86.4, 0, 0])


def test_the_customers_of_another_town_are_refused():
    with pytest.raises(InputError, match="nearest customer is 20 km from any pipe"):
        from_frames(layer(line((0, 0), (9, 0))), reservoirs=layer(point(0, 0)), customers=layer(point(0, 20_000)))


def test_the_lists_hold_every_valve_stretch_and_customer(street):
    table = shut_off_lists(shut_off(street, pipe="b"))
    assert table[["kind", "id"]].to_numpy().tolist() == [
        *(["valve", "V120"], ["valve", "V190"], ["pipe", "b"], ["pipe", "b"]),
        *(["customer", "C125"], ["customer", "C195"]),
    ]
    assert table["length_m"].dropna().tolist() == [10, 70] and table["must_close"].dropna().tolist() == ["1", "0"]


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({}, "Set PIPE or POINT"),
        ({"pipe": "c"}, "no open pipe in service with the id 'c'"),
        ({"pipe": "a", "failed_valves": "V120, V7"}, "no isolation valve with the id 'V7'"),
    ],
)
def test_a_question_that_cannot_be_answered_says_why(street, asked, message):
    with pytest.raises(InputError, match=message):
        shut_off(street, **asked)


def test_a_point_far_from_any_pipe_is_pointed_out(street):
    assert "is 400 m from the point" in said(shut_off(street, point=(50, 400)))


def test_a_town_goes_dry_when_its_tower_is_empty(tmp_path):
    result = shut_off(model(tmp_path, TOWER), pipe="MAIN")
    town = result.junctions.set_index("id").loc["TOWN"]
    assert town["shut_state"] == "drained" and "no isolation valves" in said(result)
    assert (town["from_h"], town["dry_min"], result.numbers["LOST_M3"]) == pytest.approx((18, 360, 216), rel=1e-3)
    assert (result.numbers["CUSTOMERS_DRAINED"], result.numbers["GRACE_H"]) == pytest.approx((1728, 18), rel=1e-3)
    shortfall = result.tables["shortfall"]
    assert shortfall["short_lps"] @ shortfall["hours"] * 3.6 == pytest.approx(216, rel=1e-3)
    levels = result.tables["tank_levels"].query("hour <= 18")
    assert levels["level_m"].to_numpy() == pytest.approx(4 - levels["hour"].to_numpy() * 4 / 18, abs=0.01)
    assert levels["intact_m"].to_numpy() == pytest.approx(4, abs=0.01)


def test_a_repair_that_the_tower_outlasts_takes_nobodys_water(tmp_path):
    result = shut_off(model(tmp_path, TOWER), pipe="MAIN", repair_h=8)
    assert result.tables["affected"].empty and result.numbers["LOST_M3"] == 0 and result.numbers["GRACE_H"] is None


def test_the_first_answer_claims_nothing_of_the_hydraulics(tmp_path):
    numbers = shut_off(model(tmp_path, TOWER), pipe="MAIN", hydraulics=False).numbers
    assert [numbers[name] for name in ("CUSTOMERS_DRAINED", "CUSTOMERS_LOW", "GRACE_H", "LOST_M3")] == [None] * 4


def test_who_is_left_with_a_thin_pipe_loses_pressure_at_once(tmp_path):
    text = (
        "[JUNCTIONS]|TOWN 0 10|NEAR 0 1|[RESERVOIRS]|R 40|[PIPES]|WIDE R TOWN 1000 300 130|THIN R TOWN 1000 100 130|"
        "SPUR R NEAR 10 100 130|[TIMES]|DURATION 24"
    )
    result = shut_off(model(tmp_path, text), pipe="WIDE")
    town = result.junctions.set_index("id").loc["TOWN"]
    assert states(result) == {"TOWN": "low pressure"} and (town["low_from_h"], town["dry_min"]) == (0, 0)
    flows = np.linspace(0.005, 0.01, 5001)
    pressures = 40 - 10.667 * 1000 * flows**1.852 / (130**1.852 * 0.1**4.871)  # Hazen and Williams
    delivered = flows[np.abs(0.01 * np.sqrt(pressures / 28.12) - flows).argmin()]
    assert result.numbers["LOST_M3"] == pytest.approx((0.01 - delivered) * 86400, rel=0.005)


@pytest.mark.parametrize(
    ("pipe", "hour"),
    [
        ("233", 12),
        ("247", 6),
        *(pytest.param(*case, marks=drains_a_tank) for case in [("329", 6), ("175", 0), ("125", 18)]),
    ],
)
def test_the_volume_is_that_of_a_plain_epanet_run(data, pipe, hour):
    path = data / "networks/Net3.inp"
    with closing(PlainLoop(path, step=60)) as loop:  # in longer steps, EPANET draws on a tank that is empty
        plain = loop.loss(pipe, starts=[hour])
    assert shut_off(path, pipe=pipe, start_hour=hour).numbers["LOST_M3"] == pytest.approx(plain, rel=0.005)


def test_a_click_and_the_risk_map_agree(data):
    network = read_inp(data / "networks/Net3.inp")
    mapped = criticality(network, start_hours="6", shortcuts=False).pipes.nlargest(6, "lost_m3")
    clicked = pd.DataFrame([shut_off(network, pipe=name).numbers for name in mapped["id"]])
    off = clicked[["CUSTOMERS_INSIDE", "CUSTOMERS_DOWNSTREAM", "CUSTOMERS_DRAINED"]].sum(axis=1)
    assert clicked["LOST_M3"].tolist() == pytest.approx(mapped["lost_m3"].tolist(), rel=1e-3)
    assert off.tolist() == pytest.approx(mapped["cust_off"].tolist())


def row_of_valves(ids):
    """A main with a valve after each 100 m. Each stretch between two valves draws 1 l/s."""
    count = len(ids) + 1
    return from_frames(
        layer((line((0, 0), (100 * count, 0)), {"id": "main"})),
        layer(*((point(100 * n + 50, 0), {"id": f"J{n}", "demand_lps": 1}) for n in range(count))),
        layer(point(0, 0)),
        isolation_valves=layer(*((point(100 * n + 100, 0), {"id": name}) for n, name in enumerate(ids))),
    )


@pytest.mark.parametrize(
    ("stuck", "closed", "off_lps"),
    [("", "W", 1), ("W", "V~2", 2), ("W, V~2", "V~1", 3), ("V, W", "V~1", 3), ("V~1", "W", 1), ("V", "W", 1)],
)
def test_only_the_stuck_valve_is_stuck_where_several_share_its_id(stuck, closed, off_lps):
    result = shut_off(row_of_valves(["U", "V", "V", "W"]), point=(480, 0), failed_valves=stuck)
    assert (to_close(result), result.numbers["DEMAND_OFF"]) == ({closed}, pytest.approx(off_lps))


@pytest.mark.parametrize("has_water_behind", [True, False])
@pytest.mark.parametrize("kind", ["valve", "pipe"])
def test_what_is_closed_already_is_named_if_it_holds_water_back(kind, has_water_behind):
    tie = {"id": "X", "status": "closed" if kind == "pipe" else "open"}
    pipes = layer((line((0, 0), (200, 0)), {"id": "A"}), (line((200, 0), (300, 0)), tie)).assign(diam_mm=150)
    closed = [(point(250, 0), {"id": "X", "closed": 1})] * (kind == "valve")
    valves = layer((point(100, 0), {"id": "V", "closed": 0}), *closed)
    sources = layer(point(0, 0), *[point(300, 0)] * has_water_behind)
    network = from_frames(pipes, reservoirs=sources, isolation_valves=valves)
    result = shut_off(network, point=(150, 0))
    assert to_close(result) == {"V"}
    assert [(at.x, at.y) for at in result.tables["closed_already"].geometry] == [(250, 0)] * has_water_behind
    assert (f"{kind} X is closed already. Check that" in " ".join(summary(result))) == has_water_behind
    assert (f"closed {kind}" in set(shut_off_lists(result)["kind"])) == has_water_behind
    assert shut_off(network, point=(50, 0)).tables["closed_already"].empty


def test_an_id_that_two_valves_around_the_break_share_is_refused():
    with pytest.raises(InputError, match="2 valves around this shut-off have the id 'V'.*'V~2' and 'V~3'"):
        shut_off(row_of_valves(["V~1", "V", "V"]), point=(250, 0), failed_valves="V")
