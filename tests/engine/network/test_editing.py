"""A changed copy against the same network, built again from a changed file or from changed layers."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from networks import model

from mainstay.engine import InputError, Progress, Settings, criticality, from_frames, segments
from mainstay.engine.batches.runner import Runner
from mainstay.engine.measures.risk.totals import assess_copy
from mainstay.engine.measures.study import Study
from mainstay.engine.network import editing

TOWER = (
    "[JUNCTIONS]|P 0 0|A 10 5 day|B 12 4 day|C 0 3 day|[RESERVOIRS]|R 5|[TANKS]|T 45 4 0 9 8 0|U 45 4 0 9 1 0 cone|"
    "[PIPES]|rising P A 900 200 110|ab A B 300 150 110|tower B T 200 150 110|other A U 200 100 110|bc B C 400 100 110|"
    "[PUMPS]|one R P HEAD lift|[CURVES]|lift 12 46|cone 0 0|cone 4 60|cone 9 260|[PATTERNS]|day 0.6 1.3 1.2 0.9|"
    "[TIMES]|PATTERN TIMESTEP 6:00|[COORDINATES]|R 0 0|P 10 0|A 900 0|B 1200 0|C 1200 400|T 1400 0|U 900 -200"
)
SETTINGS = Settings(start_hours="6")
NAMES = ("RISK", "RISK_EQUIPMENT", "MINUTES_LOST", "MINUTES_LOST_EQUIPMENT")


def totals(network, copy):
    progress = Progress()
    found = assess_copy(Study.of(network, SETTINGS, Runner(SETTINGS, progress), progress), copy, progress)
    assert not found.unsolved
    return [found.risk, found.equipment_risk, found.minutes, found.equipment_minutes]


def in_full(network):
    result = criticality(network, SETTINGS)
    return [result.numbers[name] for name in NAMES], result.pipes.set_index("id")["risk_m3y"].to_dict()


CHANGES = {
    "a pipe": (
        lambda network, node: editing.with_pipe(network, "ac", node("A"), node("C"), 0.1, roughness=130),
        TOWER + "|[PIPES]|ac A C 500 100 130",
    ),
    "a pump": (
        lambda network, node: editing.with_pump(network, "two", node("R"), node("A"), curve="lift"),
        TOWER + "|[PUMPS]|two R A HEAD lift",
    ),
    "a control valve": (
        lambda network, node: editing.with_control_valve(network, "prv", node("A"), node("C"), "PRV", 35, 0.1),
        TOWER + "|[VALVES]|prv A C 100 PRV 35",
    ),
    "a larger tank": (
        lambda network, node: editing.with_tank_resized(network, node("T"), 2.25),
        TOWER.replace("9 8 0", "9 12 0"),
    ),
    "a larger tank with a volume curve": (
        lambda network, node: editing.with_tank_resized(network, node("U"), 4),
        TOWER.replace("cone 4 60|cone 9 260", "cone 4 240|cone 9 1040"),
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_copy_has_the_risk_and_minutes_of_the_changed_file(tmp_path, change):
    network = model(tmp_path, TOWER)
    edit, text = CHANGES[change]
    before, _ = in_full(network)
    copy = edit(network, network.nodes.id.tolist().index)
    expected, by_pipe = in_full(model(tmp_path, text))
    assert totals(network, copy) == pytest.approx(expected, rel=1e-4, abs=1e-6)
    assert in_full(copy)[1] == pytest.approx(by_pipe, rel=1e-4, abs=1e-6)
    assert expected != pytest.approx(before, rel=0.01) and totals(network, network) == pytest.approx(before)


def layers(*valves, link=False):
    """A street with a branch, in a CRS whose unit is the foot."""
    ends = {"a": [(0, 0), (400, 0)], "b": [(400, 0), (800, 0)], "c": [(400, 0), (400, 300)]}
    if link:
        ends["link"] = [(800, 0), (400, 300)]

    def points(places, **fields):
        return gpd.GeoDataFrame(fields, geometry=[shapely.Point(place) for place in places], crs=2263)

    pipes = {"id": list(ends), "diam_mm": 150, "break_rate": 0.2}
    given = [(400, 0, "b"), *valves]
    return {
        "pipes": gpd.GeoDataFrame(pipes, geometry=list(map(shapely.LineString, ends.values())), crs=2263),
        "junctions": points([(400, 0), (800, 0), (400, 300)], id=["A", "B", "C"], demand_lps=[1, 2, 4]),
        "reservoirs": points([(0, 0)], id=["R"]),
        "isolation_valves": points([place[:2] for place in given], pipe_id=[place[2] for place in given]),
        "customers": points([(100, 5), (700, 5), (405, 50), (405, 250)], customers=[1, 10, 100, 1000]),
    }


def test_a_copy_with_isolation_valves_or_a_link_main_equals_the_changed_layers():
    network = from_frames(**layers())
    branch = network.links.id.tolist().index("c")
    valved = editing.with_isolation_valves(network, np.array([branch]), np.array([0.5])).network
    ends = map(network.nodes.id.tolist().index, "BC")
    linked = editing.with_pipe(valved, "link", *ends, 0.15, break_rate=0.2)
    for copy, changed in (
        (valved, layers((400, 150, "c"))),
        (linked, layers((400, 150, "c"), (800, 0, "link"), (400, 300, "link"), link=True)),
    ):
        built = from_frames(**changed)
        assert totals(network, copy) == pytest.approx(in_full(built)[0])
        assert totals(network, copy) != pytest.approx(in_full(network)[0])
        ours, theirs = (segments(one).frame("isolation_valves")["fail_lps"] for one in (copy, built))
        pd.testing.assert_series_equal(ours, theirs)
    assert linked.ids["isolation_valves"][1:].tolist() == ["new_1", "new_2", "new_3"]
    assert len(network.frames["pipes"]) == 3 and len(network.valves) == 1


def test_no_demand_is_assumed_along_a_new_main():
    given = layers()
    network = from_frames(given["pipes"], reservoirs=given["reservoirs"])
    ends = network.links.end[1:].tolist()
    copy = editing.with_pipe(network, "link", *ends, 0.15, break_rate=0.2)
    before, after = criticality(network), criticality(copy)
    assert after.numbers["CUSTOMER_COUNT"] == before.numbers["CUSTOMER_COUNT"] and after.caveats == before.caveats
    feeder, *branches = before.pipes["risk_m3y"]
    assert after.pipes["risk_m3y"].tolist() == pytest.approx([feeder, *branches, 0])


def test_a_change_that_makes_no_sense_is_refused(tmp_path):
    network = model(tmp_path, TOWER)
    for change, complaint in (
        (lambda: editing.with_pipe(network, "ab", 1, 3, 0.1), "already"),
        (lambda: editing.with_pipe(network, "loop", 1, 1, 0.1), "same node"),
        (lambda: editing.with_pump(network, "two", 0, 1, curve="unknown"), "needs a power"),
        (lambda: editing.with_tank_resized(network, 0, 2), "Give a tank"),
        (lambda: editing.with_tank_resized(network, network.nodes.id.tolist().index("T"), 0), "above 0"),
        (lambda: editing.with_isolation_valves(network, np.array([0]), np.array([0.5])), "each end"),
    ):
        with pytest.raises(InputError, match=complaint):
            change()
