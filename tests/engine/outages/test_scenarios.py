"""Scenarios against plain EPANET, which is given the same actions as timed controls and as a demand pattern."""

from contextlib import closing

import geopandas as gpd
import numpy as np
import pytest
import shapely
from marks import drains_a_tank
from networks import inp
from plain_epanet import opened, text_of

from mainstay.engine import Progress, Settings, criticality, from_frames, read_inp
from mainstay.engine.network.completion import complete
from mainstay.engine.network.editing import with_closed_valves_as_links
from mainstay.engine.network.epanet.toolkit import Node
from mainstay.engine.outages.durations import Duration
from mainstay.engine.outages.following import follow
from mainstay.engine.outages.impacts import OFF, VOLUME, ImpactCalculator
from mainstay.engine.outages.scenario import Closure, Draw, Opening, Scenario
from mainstay.engine.outages.timing import Window
from mainstay.engine.outages.whole_network import whole_network

HOUR = 3600
UNTIL = 30
# Two pumps and a tower supply A to D. Closed links lead to the reservoir S, and to E and F, which have no water.
TOWN = (
    "[JUNCTIONS]|P 0 0|A 10 6 day|B 12 6 day|C 15 5 day|D 18 4 day|H 14 0|Q 10 0|E 12 3 day|F 14 2 day|"
    "[RESERVOIRS]|R 5|S 62|[TANKS]|T 50 4 0 9 14 0|"
    "[PIPES]|rising P A 600 250 110|ab A B 500 200 110|ac A C 700 150 110|bc B C 400 150 110|cd C D 500 100 110|"
    "bh B H 200 100 110|tower B T 300 200 110|spare S D 1500 100 110 0 Closed|sq S Q 400 150 110|"
    "ce C E 300 100 110 0 Closed|ef E F 200 100 110|"
    "[PUMPS]|one R P HEAD lift|two R P HEAD lift|standby R P HEAD lift|[VALVES]|prv Q C 100 PRV 30|"
    "[STATUS]|prv Closed|standby Closed|[CURVES]|lift 11 50|[PATTERNS]|day 0.6 1.3 1.2 0.9|"
    "[TIMES]|DURATION 48:00|HYDRAULIC TIMESTEP 1:00|PATTERN TIMESTEP 6:00"
)
# Each action is a kind, its links or its junction, and its hours. A draw is of 25 l/s.
CASES = {
    "nothing": [],
    "several closures, each with its own hours": [("close", "ab bc", 3, 15), ("close", "cd", 9, 20)],
    "both pumps stopped until the tower is low": [("close", "one two", 2, 8)],
    "a closed pipe opened three hours later": [("close", "cd", 6, 18), ("open", "spare", 9, 18)],
    "a closed PRV opened": [("close", "ac bc", 6, 18), ("open", "prv", 8, 18)],
    "a standby pump started": [("close", "one two", 2, 20), ("open", "standby", 4, 20)],
    "a part without water joined": [("open", "ce", 5, 11)],
    "a joined part cut off again": [("open", "ce", 5, 20), ("close", "ac bc", 9, 13)],
    "a draw at a junction without demand": [("draw", "H", 6, 12)],
    "a draw that the pressure limits": [("draw", "D", 12, 18)],
    "all at once": [("close", "ac one", 4, 22), ("open", "spare ce", 7, 22), ("draw", "C", 12, 18)],
}


def scenario_of(network, actions):
    def links(names):
        return tuple(network.links.id.tolist().index(name) for name in names.split())

    timed = [(kind, names, start * HOUR, end * HOUR) for kind, names, start, end in actions]
    nodes = network.nodes.id.tolist()
    return Scenario(
        UNTIL * HOUR,
        tuple(Closure(links(names), *times) for kind, names, *times in timed if kind == "close"),
        tuple(Opening(links(names), *times) for kind, names, *times in timed if kind == "open"),
        tuple(Draw(nodes.index(name), 0.025, *times) for kind, name, *times in timed if kind == "draw"),
    )


def as_epanet_text(actions):
    rows = []
    for kind, names, start, end in actions:
        if kind == "draw":  # the first row of [DEMANDS] replaces the junction's own demand
            factors = " ".join(str(int(start <= hour < end)) for hour in range(0, 48, 6))
            own = next(row for row in TOWN.split("|") if row.startswith(f"{names} ")).split()[2:]
            rows += ["[PATTERNS]", f"fire {factors}", "[DEMANDS]", " ".join([names, *own]), f"{names} 25 fire"]
            continue
        for name in names.split():
            during, after = ("CLOSED", "OPEN") if kind == "close" else ("30" if name == "prv" else "OPEN", "CLOSED")
            rows += ["[CONTROLS]", f"LINK {name} {during} AT TIME {start}", f"LINK {name} {after} AT TIME {end}"]
    return "|".join(rows)


def plain_run(text):
    """By node id: the head and the outflow at each whole hour, in the file's units."""
    with closing(opened(text)) as project:
        project.call("openH")
        project.call("initH", 0)
        rows = []
        while (time := project.get("runH", "l")) < UNTIL * HOUR:
            if time % HOUR == 0:
                rows.append([project.values("node", Node.HEAD), project.values("node", Node.DEMAND)])
            project.get("nextH", "l")
        project.call("closeH")
        return {project.get("getnodeid", "s", i + 1): np.array(rows)[:, :, i].T for i in range(project.node_count)}


def followed(network, *scenarios):
    with whole_network(complete(network, Progress()), scenarios, Settings(), Progress()) as region:
        return region.baseline, list(follow(scenarios, region, lambda: None))


def assert_as_plain(baseline, scenario, run, plain, metres=1.0, lps=1.0):
    """`metres` and `lps` are the file's units."""
    nodes = baseline.network.nodes
    times = np.arange(scenario.start, scenario.until, HOUR)
    steps, hours = run.steps.at(times), times // HOUR
    assert run.solved
    for column, node in enumerate(baseline.model.demand_junctions):
        head, outflow = plain[nodes.id[node]][:, hours]
        drawn = [sum(draw.flow for draw in scenario.at(time).draws if draw.node == node) for time in times]
        asked = baseline.demand[times // baseline.model.step, column] + drawn
        assert asked * run.steps.delivery[steps, column] * 1000 == pytest.approx(outflow * lps, abs=0.02, rel=1e-3)
        has_water = outflow * lps > 0.01
        pressure = head * metres - nodes.elevation[node]
        assert run.steps.pressure[steps, column][has_water] == pytest.approx(pressure[has_water], abs=0.02)
    for column, tank in enumerate(baseline.tanks):
        level = plain[nodes.id[tank]][0, hours] * metres - nodes.elevation[tank]
        assert run.steps.level[steps, column] == pytest.approx(level, abs=0.005)


@pytest.fixture(scope="module")
def town_and_runs(tmp_path_factory):
    """All the cases are one batch, so each also shows that the one before it has left nothing behind."""
    network = read_inp(inp(tmp_path_factory.mktemp("scenarios"), TOWN))
    scenarios = [scenario_of(network, actions) for actions in CASES.values()]
    baseline, runs = followed(network, *scenarios)
    return network, baseline, dict(zip(CASES, zip(scenarios, runs)))


@pytest.mark.parametrize("case", CASES)
def test_a_scenario_gives_the_flows_pressures_and_levels_of_plain_epanet(town_and_runs, tmp_path, case):
    _, baseline, runs = town_and_runs
    plain = plain_run(text_of(inp(tmp_path, f"{TOWN}|{as_epanet_text(CASES[case])}")))
    assert_as_plain(baseline, *runs[case], plain)
    if CASES[case]:  # the last action matters, so the comparison would notice if it were left out
        without = plain_run(text_of(inp(tmp_path, f"{TOWN}|{as_epanet_text(CASES[case][:-1])}")))
        with pytest.raises(AssertionError):
            assert_as_plain(baseline, *runs[case], without)


@drains_a_tank
def test_two_closures_and_a_fire_on_net3_agree_with_plain_epanet(data):
    path = data / "networks/Net3.inp"
    network = read_inp(path)
    links, nodes = network.links.id.tolist(), network.nodes.id.tolist()
    closure = Closure((links.index("177"), links.index("117")), 5 * HOUR, 17 * HOUR)
    scenario = Scenario(UNTIL * HOUR, (closure,), draws=(Draw(nodes.index("129"), 0.0630902, 8 * HOUR, 10 * HOUR),))
    controls = "".join(f"LINK {name} CLOSED AT TIME 5\nLINK {name} OPEN AT TIME 17\n" for name in ("177", "117"))
    fire = "\n".join(f"fire {int(8 <= hour < 10)}" for hour in range(48))
    added = f"[CONTROLS]\n{controls}[PATTERNS]\n{fire}\n[DEMANDS]\n129 1000 fire\n[END]"
    baseline, (run,) = followed(network, scenario)
    assert_as_plain(baseline, scenario, run, plain_run(text_of(path).replace("[END]", added)), 0.3048, 0.0630902)


def test_an_opening_takes_the_loss_below_what_the_graph_cuts_off(town_and_runs):
    network, baseline, runs = town_and_runs
    scenario, run = runs["a closed pipe opened three hours later"]
    window = Window(scenario.start, scenario.end, scenario.until, Duration(scenario.end - scenario.start))
    calculator = ImpactCalculator(baseline, Settings())
    at_stake = calculator.at_stake(window)
    impact, _ = calculator.of_run(run.steps, window, np.zeros_like(calculator.of_cut_off(window)))
    junction = network.nodes.id[baseline.observed].tolist().index("D")
    assert at_stake[OFF, junction] == 12 * HOUR and impact[OFF, junction] == 3 * HOUR
    assert 4 * 1.3 * 3 * 3.6 <= impact[VOLUME, junction] + 1e-6 < at_stake[VOLUME, junction] / 2


def street(valves):
    """A is supplied from the west, and B from the east. Closed valves stand between them."""
    stops = {"west": (0, 100), "middle": (100, 200), "east": (200, 300)}
    if any(x == 150.2 for x, _ in valves):
        stops = {**stops, "middle": (100, 150), "other": (150.4, 200)}
    lines = [shapely.LineString([(start, 0), (end, 0)]) for start, end in stops.values()]

    def points(xs, **fields):
        return gpd.GeoDataFrame(fields, geometry=shapely.points(xs, np.zeros(len(xs))), crs=25832)

    xs, operable = zip(*valves)
    return from_frames(
        gpd.GeoDataFrame({"id": list(stops), "diam_mm": 100, "roughness": 120}, geometry=lines, crs=25832),
        junctions=points([100, 200], id=["A", "B"], elev_m=0, demand_lps=2),
        reservoirs=points([0, 300], id=["W", "E"], head_m=[50, 60]),
        isolation_valves=points(xs, id=[f"V{n}" for n in range(len(xs))], status="closed", operable=operable),
    )


@pytest.mark.parametrize(
    "valves", [[(150, 1)], [(150.2, 1)], [(150, 1), (150, 0)]], ids=["on a pipe", "in a gap", "two on one spot"]
)
def test_a_closed_isolation_valve_stays_in_the_network_and_a_scenario_can_open_it(valves):
    network = street(valves)
    closed = network.closed_valves
    assert closed.id.tolist() == [f"V{n}" for n in range(len(valves))] and not len(network.valves)
    assert closed.may_open.tolist() == [bool(operable) for _, operable in valves]
    assert (network.piece[closed.start] != network.piece[closed.end]).all()

    linked, link = with_closed_valves_as_links(network)
    assert len(set(link)) == 1 and not linked.present[link].any()
    assert dict(criticality(linked).numbers) == pytest.approx(dict(criticality(network).numbers))
    west = Closure((network.links.id.tolist().index("west"),), HOUR, 9 * HOUR)
    baseline, (run,) = followed(linked, Scenario(12 * HOUR, (west,), (Opening((link[0],), 4 * HOUR, 9 * HOUR),)))
    assert run.steps.delivery[run.steps.at(np.arange(1, 12) * HOUR), 0].tolist() == [0] * 3 + [1] * 8
    loss = 10.667 * 100 / 120**1.852 / 0.1**4.871 * (0.004**1.852 + 0.002**1.852)  # Hazen-Williams, from E to A
    assert run.steps.pressure[run.steps.at([5 * HOUR]), 0] == pytest.approx(60 - loss, abs=0.002)


def test_what_cannot_be_done_is_refused(tmp_path):
    network = read_inp(inp(tmp_path, f"{TOWN}|[CONTROLS]|LINK standby OPEN IF NODE T BELOW 1"))
    with pytest.raises(ValueError, match="control or a pattern"):
        followed(network, scenario_of(network, [("open", "standby", 1, 2)]))
    with pytest.raises(ValueError, match="only at a junction"):
        followed(network, scenario_of(network, [("draw", "T", 1, 2)]))
    for hours in ((3, 3), (-1, 2), (1, UNTIL + 1)):
        with pytest.raises(ValueError, match="does not fit"):
            scenario_of(network, [("close", "ab", *hours)])
