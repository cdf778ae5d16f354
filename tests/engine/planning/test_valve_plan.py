"""New valves and the worth of the existing ones, against enumeration and a published benchmark."""

from itertools import combinations

import enumeration
import numpy as np
import pandas as pd
import pytest
from networks import TOWER, RandomGraph, apulian, inp, layer, line, point, said

from mainstay.engine import InputError, criticality, from_frames, read_inp, segments, valve_plan, write_report
from mainstay.engine.planning.valves import layouts


def by_definition(graph):
    """The worst shut-off in l/s, and the risk."""
    links = np.arange(len(graph.ends))
    segment = enumeration.segments(graph)
    intact = enumeration.supplied(graph, links >= 0)
    shut = {segment["link", link] for link in links[~graph.pump]}
    lost = {own: graph.demand @ (intact & ~enumeration.supplied(graph, links >= 0, shut={own})) for own in shut}
    risk = sum((1 - graph.p[link]) * lost[segment["link", link]] for link in links[~graph.pump])
    return max(lost.values()), risk * 8760 * 3.6


@pytest.mark.parametrize("seed", range(12))
def test_the_layout_is_the_best_of_all(seed, monkeypatch):
    graph = RandomGraph(seed, 6, 7, valves=True)
    every = graph.valves = [(link, side) for link, (a, b) in enumerate(graph.ends) for side in (0, 1) if a != b]
    spots = graph.frames()["isolation_valves"]
    random = np.random.default_rng(seed)
    existing = [end for end in every if random.random() < 0.25]
    free = [end for end in every if end not in existing and not graph.pump[end[0]]]
    graph.valves = existing
    frames = graph.frames()
    aim, is_searched = seed % 2, seed % 3 == 2
    monkeypatch.setattr(layouts, "_MOST_TRIED", 0 if is_searched else layouts._MOST_TRIED)
    result = valve_plan(frames, candidates=spots.iloc[[every.index(end) for end in free]], new_valves=3, aim=aim)

    best = []
    for count in range(4):
        scores = []
        for added in combinations(free, count):
            graph.valves = [*existing, *added]
            scores.append(by_definition(graph))
        best.append(np.min([*scores, *best], axis=0))
    worst, risk = np.array(best).T
    steps = result.tables["steps"]
    assert [result.numbers["WORST_BEFORE"], result.numbers["RISK_BEFORE"]] == pytest.approx(best[0].tolist())
    if aim:
        assert result.numbers["WORST_AFTER"] == pytest.approx(worst[-1])
        assert steps["worst_lps"].tolist() == pytest.approx(worst)
    else:
        assert result.numbers["RISK_AFTER"] == pytest.approx(risk[-1])
        assert steps["saved_m3y"].tolist() == pytest.approx(risk[0] - risk, abs=1e-6)
    assert result.numbers["PROVED"] or is_searched
    fitted = {**frames, "isolation_valves": pd.concat([frames["isolation_valves"], result.tables["new_valves"]])}
    assert criticality(fitted).numbers["RISK"] == pytest.approx(result.numbers["RISK_AFTER"])


def test_a_second_plan_does_not_repeat_the_ids_of_the_first():
    frames = RandomGraph(1, 5, 6, valves=True).frames()
    del frames["isolation_valves"]
    first = valve_plan(frames, new_valves=2).tables["new_valves"]
    second = valve_plan({**frames, "isolation_valves": first}, new_valves=1).tables["new_valves"]
    assert [*first["id"], *second["id"]] == ["new_1", "new_2", "new_3"]


def test_the_apulian_network_gets_its_known_layouts(data):
    network, candidates = apulian(data)
    result = valve_plan(network, candidates=candidates, new_valves=13, aim=1, time_budget=60)
    worst = result.tables["steps"]["worst_lps"].round(6)
    assert worst[5:10].tolist() == [154.9, 141.2, 125.9, 95.4, 79.5] and (worst[10:] <= [67.8, 61.4, 53.5, 48.5]).all()
    assert result.numbers["WORST_AFTER"] == pytest.approx(worst[13]) and result.numbers[
        "WORST_BEFORE"
    ] == pytest.approx(282.1)
    assert (
        not result.numbers["PROVED"]
        and "the best that it found" in said(result)
        and "No isolation valves were given" in said(result)
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_valves_worth_is_what_the_risk_falls_by_when_it_is_made_sure(seed):
    frames = RandomGraph(seed, 5, 6, valves=True).frames()
    valves = frames["isolation_valves"]
    p_close = np.random.default_rng(seed).choice([0.9, 0.5, 1, 0], len(valves))

    def risk(p_close):
        return criticality({**frames, "isolation_valves": valves.assign(p_close=p_close)}).numbers["RISK"]

    result = valve_plan({**frames, "isolation_valves": valves.assign(p_close=p_close)}, new_valves=0)
    found = result.frame("isolation_valves").fillna({"save_m3y": 0, "stuck_m3y": 0})
    today, sure, each = risk(p_close), risk(1), np.eye(len(valves))
    assert found["save_m3y"].tolist() == pytest.approx(
        [today - risk(np.maximum(p_close, one)) for one in each], abs=1e-6
    )
    assert found["stuck_m3y"].tolist() == pytest.approx([risk(1 - one) - sure for one in each], abs=1e-6)
    assert found.sort_values("save_rank")["save_m3y"].round(6).is_monotonic_decreasing
    assert [result.numbers[name] for name in ("RISK_AFTER", "RISK_ALL_SURE")] == pytest.approx([today, sure])


def test_a_candidate_within_a_pipe_parts_it_there_and_the_full_analysis_confirms_it(tmp_path):
    """The graph takes the tower to supply the town whatever happens to its main; the search knows better."""
    places = "|[COORDINATES]|R 0 0|A 5000 0|B 5010 0|T 5020 0|TOWN 5030 0|L 2000 900"
    path = inp(tmp_path, TOWER + "|[JUNCTIONS]|L 0 0|[PIPES]|LANE A L 900 100 130" + places)
    existing = layer(point(5015, 0), point(5025, 0))
    candidates = layer((point(4700, 90), {"id": "lane"}), (point(2500, 0.5), {"id": "main"}), point(0, 500))
    given = {"start_hours": "6", "break_rate": 0.1}
    result = valve_plan(read_inp(path, isolation_valves=existing), candidates=candidates, new_valves=2, **given)
    new = result.tables["new_valves"]
    assert new[["candidate", "pipe_id"]].values.tolist() == [["lane", "LANE"]]
    assert "1 point lies on no pipe" in said(result) and "1 valve of the 2 that you asked for" in said(result)
    again = criticality(read_inp(path, isolation_valves=pd.concat([existing, new])), **given).numbers
    assert result.numbers["RISK_AFTER"] == pytest.approx(again["RISK"], rel=1e-3)
    assert again["RISK"] < 0.9 * result.numbers["RISK_BEFORE"]
    write_report(result, tmp_path / "valves.html")
    assert "1 new valve, for 5,000, would cut the risk by 14%" in (tmp_path / "valves.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="no point lies on a pipe"):
        valve_plan(read_inp(path, isolation_valves=existing), candidates=candidates[2:])


def test_where_the_search_strays_from_the_full_analysis_smaller_layouts_are_analysed_too():
    frames = {**RandomGraph(2).frames(), "isolation_valves": None}
    result = valve_plan(frames, new_valves=4, valve_failure=0.3)
    steps = result.tables["steps"]
    fewer = valve_plan(frames, new_valves=2, valve_failure=0.3).numbers
    assert steps["full_m3y"][2] == pytest.approx(fewer["RISK_BEFORE"] - fewer["RISK_AFTER"])
    assert 0 < steps["full_m3y"][2] < steps["saved_m3y"][2] and "by the savings of the full analysis" in said(result)
    assert "by the savings of the full analysis" not in said(valve_plan(frames, new_valves=4))


@pytest.mark.parametrize("tee", [100, 900])
def test_a_new_valve_at_a_tee_is_found_on_the_same_side_of_it_again(tee):
    """The main is one feature, and is long on the side where the valve belongs."""

    pipes = layer(line((0, 0), (1000, 0)), line((tee, 0), (tee, 10))).assign(diam_mm=100, break_rate=1)
    frames = {
        "pipes": pipes,
        "junctions": layer((point(tee, 10), {"demand_lps": 1})),
        "reservoirs": layer(point(0, 0), point(1000, 0)),
    }
    result = valve_plan(frames, new_valves=1)
    again = criticality({**frames, "isolation_valves": result.tables["new_valves"]}).numbers["RISK"]
    assert again == pytest.approx(result.numbers["RISK_AFTER"]) and again == pytest.approx(0.11 * 86.4, rel=0.01)


def test_a_network_that_feeds_nobody_gets_no_valves_and_no_figures(tmp_path):
    frames = {"pipes": layer((line((0, 0), (100, 0)), {"break_rate": 1})), "reservoirs": layer(point(500, 500))}
    result = valve_plan({**frames, "isolation_valves": layer(point(50, 0))}, valve_failure=0.1)
    assert [result.numbers[name] for name in ("RISK_BEFORE", "WORST_AFTER", "VALVES_ADDED")] == [None, None, 0]
    assert result.frame("isolation_valves")["save_rank"].isna().all()
    write_report(result, tmp_path / "valves.html")


def test_a_street_with_a_valve_at_each_end_still_counts_its_customers():
    """Its junction is fed from both sides, so by junctions alone the street could be shut for nothing."""
    pipes = layer(
        (line((0, 0), (100, 0)), {"id": "street", "break_rate": 1}),
        (line((0, 0), (50, 50), (100, 0)), {"id": "main", "break_rate": 0.3}),
    ).assign(diam_mm=100)
    frames = {
        "pipes": pipes,
        "junctions": layer((point(100, 0), {"demand_lps": 1})),
        "reservoirs": layer(point(0, 0)),
        "isolation_valves": layer(*((point(0, 0), {"pipe_id": name}) for name in pipes["id"])),
    }

    def chosen(**more):
        network = from_frames(**frames, **more)
        result = valve_plan(network, candidates=layer(point(100, 0)), new_valves=1)
        assert result.numbers["WORST_BEFORE"] == segments(network).pipes["shut_lps"].max()
        return result.tables["new_valves"]["saved_m3y"].item()

    a_break = 86.4
    assert chosen() == pytest.approx(0.1 * a_break, rel=1e-3)
    assert chosen(customers=layer(point(80, -1))) == pytest.approx(0.3 * 0.1414 * a_break, rel=1e-3)
