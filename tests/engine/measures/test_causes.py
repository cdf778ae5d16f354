"""A junction's minutes, traced to the pipes."""

import enumeration
import numpy as np
import pytest
from networks import TOWER, RandomGraph, by_id, layer, line, model, point

from mainstay.engine import InputError, Progress, Settings, causes, criticality, from_frames, read_inp
from mainstay.engine.questions import Tracer
from mainstay.engine.report.summary import summary


@pytest.mark.parametrize("seed", range(12))
def test_the_causes_are_the_pipes_whose_shut_off_leaves_it_dry(seed):
    graph = RandomGraph(seed, nodes=8, links=9, valves=bool(seed % 3))
    network = graph.network()
    segment = enumeration.segments(graph)
    everything = np.ones(9, bool)
    for node in np.flatnonzero(enumeration.supplied(graph, everything) & (graph.demand > 0)).tolist():
        cutting = {
            f"L{link}"
            for link in np.flatnonzero(~graph.pump).tolist()
            if not (
                enumeration.supplied(graph, everything, shut={segment["link", link]})
                if graph.with_valves
                else enumeration.supplied(graph, np.arange(9) != link)
            )[node]
        }
        found = causes(network, junction=f"N{node}").pipes.dropna(subset=["cause_min"])
        assert set(found["id"]) == cutting and found["cause_part"].sum() == pytest.approx(1 if cutting else 0)


def test_the_main_behind_a_tower_causes_the_hours_that_the_tower_cannot_bridge(tmp_path):
    result = causes(model(tmp_path, TOWER), junction="TOWN", break_rate=0.1)
    often = {"MAIN": 0.5 * 8760 / (8760 + 12), "IN": 0.001, "OUT": 0.001}
    minutes = {name: often[name] * length for name, length in (("MAIN", 360), ("IN", 360), ("OUT", 1440))}
    assert by_id(result.pipes, "cause_n") == pytest.approx(often, rel=1e-3)
    assert by_id(result.pipes, "cause_min") == pytest.approx(minutes, rel=1e-3)
    assert summary(result)[:2] == [
        "Pipe breaks leave junction TOWN without water for about 180 minutes a year (3 hours).",
        "It loses water once in 2 years, because of breaks on 3 pipes. Pipe MAIN causes 99.0% of the minutes.",
    ]


def test_a_click_gives_the_figures_of_the_map(data, shared_cache):
    network = read_inp(data / "networks/Net3.inp")
    tracer = Tracer(network, Settings(), Progress())
    for junction in criticality(network, cache=shared_cache).junctions.nlargest(8, "off_min").itertuples():
        result = tracer.causes((junction.geometry.x + 0.001, junction.geometry.y))
        figures = [result.numbers[name] for name in ("OFF_MIN", "OFF_N", "OFF_EQ_MIN")]
        assert figures == pytest.approx([junction.off_min, junction.off_n, junction.off_eq_min])
        assert result.pipes["cause_min"].sum() == pytest.approx(junction.off_min)


def test_a_junction_on_an_island_is_not_said_to_be_safe():
    pipes = layer(line((0, 0), (100, 0)), line((0, 50), (100, 50)))
    junctions = layer(*((point(100, y), {"id": f"J{y}", "demand_lps": 1}) for y in (0, 50)))
    network = from_frames(pipes, junctions, layer(point(0, 0)))
    result = causes(network, junction="J50", break_rate=0.1)
    assert result.numbers["OFF_MIN"] is None and "is reached by no source" in summary(result)[0]
    with pytest.raises(InputError, match="JUNCTION"):
        causes(network, junction="J7")
