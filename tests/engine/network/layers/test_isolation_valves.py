"""Isolation valves as they are drawn, and as models hold them."""

import networkx as nx
import numpy as np
import plain_epanet
import pytest
from networks import by_id, inp, layer, line, point, said

from mainstay.engine import InputError, assess, check, criticality, from_frames, prepare, read_inp, segments

SOURCE = layer((point(0, 0), {"head_m": 50}))
FIRST = line((0, 0), (100, 0))
SECOND = line((101, 0), (200, 0))
WHOLE = line((0, 0), (200, 0))


def frames(pipes, *valves, end=(200, 0)):
    return {
        "pipes": layer(
            *((pipe, {"diam_mm": 150, "roughness": 100}) if isinstance(pipe, str) else pipe for pipe in pipes)
        ),
        "junctions": layer(*((point(*at), {"elev_m": 0, "demand_lps": q}) for at, q in (((20, 0), 1), (end, 2)))),
        "reservoirs": SOURCE,
        "isolation_valves": layer(*valves),
    }


def shut_offs(layers, **settings):
    """The l/s that each segment cuts off; None for one that is not fed."""
    flows = segments(layers, **settings).tables["segments"].query("length_m > 0")["shut_lps"]
    return [None if np.isnan(flow) else round(flow, 9) for flow in flows]


def test_a_valve_has_its_own_reach_which_welds_no_pipes():
    layers = frames([WHOLE, line((50, 0.5), (50, 40))], point(150, 0.34))
    assert shut_offs(layers) == [3, 2, None]
    assert "up to 0.34 m away" in said(segments(layers))
    assert shut_offs(layers, valve_snap_m=0.3) == [3, None]
    assert shut_offs(layers, valve_snap_m=0, snap_m=0.4) == [3, 2, None]


@pytest.mark.parametrize(
    ("second", "valve", "end"),
    [
        (SECOND, line((100, 0), (101, 0)), (200, 0)),
        (SECOND, "MULTILINESTRING ((101 0, 100 0))", (200, 0)),
        (SECOND, line((100.2, 0.1), (100.9, 0.1)), (200, 0)),
        (SECOND, line((100.5, -1), (100.5, 1)), (200, 0)),
        (line((105, 0), (200, 0)), line((100, 0), (105, 0)), (200, 0)),
        (SECOND, point(100.5, 0), (200, 0)),
        (SECOND, point(100.4, 0.3), (200, 0)),
        (line((100.5, 0), (200, 0)), point(100, 0), (200, 0)),
        (line((100.5, 0.5), (100.5, 90)), point(100.5, 0), (100.5, 90)),
        (line((50, 90), (50, 0.8)), point(50, 0.4), (50, 90)),
        (line((50, 90), (50, 2)), line((50, 0), (50, 2)), (50, 90)),
    ],
)
def test_a_valve_in_a_gap_joins_its_two_pipes(second, valve, end):
    layers = frames([FIRST, second], valve, end=end)
    assert shut_offs(layers) == shut_offs(prepare(layers)) == [3, 2]
    assert segments(layers).frame("isolation_valves")["fail_lps"].tolist() == pytest.approx([1])
    assert check(layers).numbers["PROBLEMS"] == 0
    assert criticality(layers).pipes["lost_m3"].tolist() == pytest.approx([3 * 86.4, 2 * 86.4])


@pytest.mark.parametrize("valve", [line((100, 0), (101, 0)), point(100.5, 0)])
@pytest.mark.parametrize(
    ("fields", "expected"), [({"status": "closed"}, [1, None]), ({"operable": 0}, [3]), ({"retired": 1}, [1, None])]
)
def test_the_state_of_a_valve_in_a_gap(valve, fields, expected):
    assert shut_offs(frames([FIRST, SECOND], (valve, fields), point(0, 0))) == expected


def test_of_two_valves_in_one_gap_the_closed_one_decides():
    assert shut_offs(frames([FIRST, SECOND], point(100.3, 0), (point(100.6, 0), {"closed": 1}))) == [1, None]


@pytest.mark.parametrize(
    ("second", "valve", "end"),
    [
        (line((100, 0.6), (0, 0.6), (0, 50)), point(100, 0.2), (0, 50)),  # two dead ends side by side
        (line((50, 90), (50, 0.5)), point(50, 0), (50, 90)),  # the valve is the main's
        (line((100.6, -50), (100.6, 90)), point(100, 0), (100.6, 90)),  # a washout's valve, short of another main
        (line((50, 90), (50, 0.9)), point(49.4, 0.2), (50, 90)),  # nearer to the main than to the gap
    ],
)
def test_a_valve_joins_no_pipes_that_it_does_not_lie_between(second, valve, end):
    assert shut_offs(frames([FIRST, second], valve, end=end))[-1] is None


@pytest.mark.parametrize("valve", [line((99, 0), (101, 0)), line((100, -1), (100, 1)), line((99, 0.3), (101, 0.3))])
@pytest.mark.parametrize("pipes", [[WHOLE], [FIRST, line((100, 0), (200, 0))]])
def test_a_line_on_an_unbroken_main_is_a_valves_symbol(pipes, valve):
    assert shut_offs(frames(pipes, valve)) == [3, 2]
    assert shut_offs(frames(pipes, (valve, {"status": "closed"}))) == [1, None]


@pytest.mark.parametrize("y", [0.6, 0.7])
def test_a_valve_that_was_left_on_a_retired_main_does_not_close_the_live_one(y):
    old = (line((0, 0.6), (200, 0.6)), {"status": "abandoned"})
    layers = frames([WHOLE, old], (point(100, y), {"status": "closed"}))
    assert shut_offs(layers) == [3] and "on a pipe that is not in service" in said(segments(layers))


@pytest.mark.parametrize(
    ("field", "when_open", "when_closed"),
    [
        ("NormalPosition", "Open", "Closed"),
        ("NORMALPOSI", 1, 0),
        ("Normal Position", "NO", "NC"),
        ("NORMALLYOPEN", "Open", "CLOSED"),
        ("CURROPEN", "Yes", "closed"),
        ("closed", "open", "Closed"),
        ("status", "Normally Open", "Normally Closed"),
        ("valve_status", "Opened", "Fermée"),
        ("OPEN_CLOSE", "Open", "Closed - boundary"),
    ],
)
def test_open_and_closed_in_any_field_and_word(field, when_open, when_closed):
    assert shut_offs(frames([WHOLE], (point(100, 0), {field: when_open}))) == [3, 2]
    assert shut_offs(frames([WHOLE], (point(100, 0), {field: when_closed}))) == [1, None]


@pytest.mark.parametrize(
    ("current", "normal"),
    [("CURROPEN", "NormalPosition"), ("CURROPEN", "NORMALLYOPEN"), ("CurrentPosition", "NormalStatus")],
)
def test_the_current_position_goes_before_the_normal_one(current, normal):
    assert shut_offs(frames([WHOLE], (point(100, 0), {normal: 0, current: 1}))) == [3, 2]
    assert shut_offs(frames([WHOLE], (point(100, 0), {normal: 1, current: 0}))) == [1, None]


MODEL = """[JUNCTIONS]|A 10 2|B 10 3|C 10 5|D 10 1|E 10 0|[RESERVOIRS]|R 80|[PIPES]|1 R A 500 200 120|2 B C 500 150 120
3 D E 500 150 120|[VALVES]|V A B 150 TCV 0|W C D 150 PRV 40|[COORDINATES]|R 0 0|A 50 0|B 51 0|C 99 0|D 100 0|E 150 0"""


def test_a_models_own_valves_bound_its_segments(tmp_path):
    path = inp(tmp_path, MODEL)
    with pytest.raises(InputError, match="MODEL_VALVES"):
        segments(path)
    assert by_id(segments(path, model_valves=1).pipes, "shut_lps") == pytest.approx({"1": 11, "2": 9, "3": 9})
    every = segments(path, model_valves=2)
    assert by_id(every.pipes, "shut_lps") == pytest.approx({"1": 11, "2": 9, "3": 1})
    assert by_id(every.frame("isolation_valves"), "fail_lps") == pytest.approx({"V": 2, "W": 8})
    lost = by_id(criticality(path, model_valves=1).pipes, "lost_m3")
    assert lost == pytest.approx({"1": 11 * 86.4, "2": 9 * 86.4, "3": 9 * 86.4})


def test_model_valves_add_to_a_layer_of_valves(tmp_path):
    result = segments(read_inp(inp(tmp_path, MODEL), isolation_valves=layer(point(100, 0)), model_valves=1))
    assert result.numbers["SEGMENTS"] == 3
    assert by_id(result.frame("valves"), "fail_lps") == pytest.approx({"V": 2, "W": np.nan}, nan_ok=True)


def test_a_setting_of_reading_that_comes_too_late_is_not_passed_over(tmp_path):
    assert "model_valves has no effect" in said(assess(read_inp(inp(tmp_path, MODEL)), model_valves=1, runs=2))
    assert "The model has no throttle control valves" in said(from_frames(layer(WHOLE), model_valves=1))


@pytest.mark.parametrize("name", ["networks/KitchenerZone", "valves/ky22_v"])
def test_real_models_have_the_segments_that_remain_when_their_tcvs_are_taken_out(data, name):
    path = data / f"{name}.inp"
    assert "choose the TCVs under MODEL_VALVES" in said(read_inp(path))
    graph = nx.Graph()
    pipes = {}
    section = ""
    for words in filter(None, (text.partition(";")[0].split() for text in plain_epanet.text_of(path).splitlines())):
        if words[0].startswith("["):
            section = words[0]
        elif section in ("[PIPES]", "[PUMPS]", "[VALVES]") and "TCV" not in words and "Closed" not in words:
            graph.add_edge(*words[1:3])
            pipes.update({words[0]: words[1]} if section == "[PIPES]" else {})
    piece = {node: i for i, nodes in enumerate(nx.connected_components(graph)) for node in nodes}
    ours = by_id(segments(path, model_valves=1).pipes, "segment")
    pairs = {(ours[pipe], piece[node]) for pipe, node in pipes.items()}
    assert len(pairs) == len(dict(pairs)) == len({theirs for _, theirs in pairs}) > 50
