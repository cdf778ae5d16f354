"""Regions, long steps, one start for all, and shared runs: each against the whole network from every start."""

import itertools
import re

import networkx as nx
import numpy as np
import pytest
from networks import TOWER, by_id, inp, model
from plain_outages import plain_losses

from mainstay.engine import criticality
from mainstay.engine.outages import job, region
from mainstay.engine.outages.series import first_in_series

DAILY = "|[PATTERNS]|day 0.4 0.4 1.5 1.2 1.1 1.6 1.2 0.6|[TIMES]|DURATION 24|PATTERN TIMESTEP 3:00|HYDRAULIC TIMESTEP "


@pytest.fixture
def regions(monkeypatch):
    """The share of the nodes in each region that is built, and its step."""
    built = []

    class Noted(region.Region):
        def __init__(self, regions, zones, folding):
            built.append((regions.zones.size(zones), regions.step))
            super().__init__(regions, zones, folding)

    monkeypatch.setattr(region, "Region", Noted)
    return built


def ring(zone, ground, demand=1.5):
    """Five junctions, such as A0 to A4."""
    junctions = "|".join(f"{zone}{i} {ground} {demand} day" for i in range(5))
    pipes = "|".join(f"{zone}p{i} {zone}{i} {zone}{(i + 1) % 5} 400 150 120" for i in range(5))
    return f"|[JUNCTIONS]|{junctions}|[PIPES]|{pipes}"


def pumped(zone, ground, suction, lift, width=9, flow=30):
    """A ring with a tank, which a pump keeps between 2 and 3.5 m."""
    return ring(zone, ground) + (
        f"|[JUNCTIONS]|{zone}d {ground} 0|[TANKS]|{zone}t {ground + 40} 3 0 4 {width}|[PIPES]|{zone}main {zone}d "
        f"{zone}0 500 200 120|{zone}out {zone}t {zone}2 100 200 120|[PUMPS]|{zone}pump {suction} {zone}d HEAD {zone}c|"
        f"[CURVES]|{zone}c {flow} {lift}|[CONTROLS]|LINK {zone}pump OPEN IF NODE {zone}t BELOW 2|"
        f"LINK {zone}pump CLOSED IF NODE {zone}t ABOVE 3.5"
    )


def random_zones(seed):
    """Each zone is pumped from an earlier one, or hangs on it by a PRV. One may feed back through a PRV."""
    rng = np.random.default_rng(seed)
    text = "[RESERVOIRS]|R 0" + pumped("A", 0, "R", 50, width=16, flow=70)
    ground = {"A": 0}
    tanked = ["A"]
    for zone in "BCDE":
        parent = rng.choice(tanked)
        tapped = f"{parent}{rng.integers(1, 4)}"
        if rng.random() < 0.65:
            ground[zone] = ground[parent] + 35
            text += pumped(zone, ground[zone], tapped, 42, rng.uniform(6, 14), 40 - 8 * len(tanked))
            if "back" not in text and parent == "A" and rng.random() < 0.7:
                text += f"|[VALVES]|back {zone}4 A4 100 PRV 25"
            tanked.append(zone)
        else:
            ground[zone] = ground[parent] - 25
            text += ring(zone, ground[zone]) + f"|[VALVES]|{zone}prv {tapped} {zone}0 150 PRV 35"
    return text + DAILY + "0:20"


def errors(network, **settings):
    """Of volumes and minutes, by feature and by junction: the shortcuts' errors as a share of the total."""
    quick, full = (criticality(network, shortcuts=on, **settings) for on in (True, False))
    found = []
    for layer, field in (("pipes", "lost_m3"), ("pipes", "cust_min"), ("pumps", "lost_m3"), ("junctions", "off_min")):
        ours, theirs = quick.frame(layer)[field], full.frame(layer)[field]
        found.append((ours - theirs).abs().sum() / max(theirs.sum(), 1))
    return found


@pytest.mark.parametrize("seed", [0, 1, 2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (3, 4, 5))])
def test_random_pressure_zones_apart_lose_what_they_do_together(tmp_path, regions, seed):
    assert max(errors(model(tmp_path, random_zones(seed)), start_hours="2, 15")) < 0.02
    assert min(size for size, _ in regions) < 0.3


HILL = "[RESERVOIRS]|R 0" + pumped("A", 0, "R", 50, width=8) + pumped("B", 35, "A1", 42, flow=12) + DAILY + "1:00"
ELSEWHERE = "|[RESERVOIRS]|S 50|[PIPES]|y S Y0 9 200 120|z S Z0 9 200 120" + ring("Y", 0) + ring("Z", 0)


@pytest.mark.parametrize(
    ("text", "pipe"),
    [
        pytest.param(HILL, "Amain", id="the zone behind loses its suction once the tank has drained"),
        pytest.param(
            HILL.replace("Bpump A1", "Bpump R").replace("Bc 12 42", "Bc 9 80") + "|[VALVES]|V B4 A4 150 PRV 30",
            "Amain",
            id="a PRV opens and drains the zone before it",
        ),
        pytest.param(
            HILL + "|[CONTROLS]|LINK y CLOSED IF NODE Bt BELOW 0.5|LINK y OPEN IF NODE Bt ABOVE 1",
            "Bmain",
            id="a control acts far away",
        ),
        pytest.param(
            HILL.replace("Bt 75 3 0 4 9", "Bt 75 3 0 4 60")
            + "|[RULES]|RULE 1|IF SYSTEM DEMAND > 20|THEN PIPE Bmain STATUS IS CLOSED|ELSE PIPE Bmain STATUS IS OPEN",
            "Bout",
            id="a rule watches the total demand",
        ),
    ],
)
def test_harm_beyond_an_outages_own_zone_is_that_of_a_plain_run(tmp_path, text, pipe):
    sections = re.findall(r"\[[^[]*", f"{text}{ELSEWHERE}|")
    is_late = [not section.startswith(("[JUNCTIONS", "[RESERVOIRS", "[TANKS")) for section in sections]
    is_last = [section.startswith(("[CONTROLS", "[RULES")) for section in sections]
    path = inp(tmp_path, "".join(sections[place] for place in np.lexsort([is_late, is_last])))  # as EPANET needs them
    (plain,) = plain_losses(path, [pipe], step=300).values()
    assert plain > 100 and by_id(criticality(path).pipes, "lost_m3")[pipe] == pytest.approx(plain, rel=0.03)


def test_an_outage_that_harms_only_while_the_pump_is_off_is_followed_from_every_start(tmp_path):
    # Cut off from the town, the tank keeps its level, so the pump stays as it was: off, at two starts of four.
    text = (
        "[JUNCTIONS]|D 0 0|TOWN 0 2|[RESERVOIRS]|R 0|[TANKS]|T 40 1.9 0 4 18|[PIPES]|main D TOWN 99 200 120|"
        "out TOWN T 99 200 120|[PUMPS]|P R D HEAD C|[CURVES]|C 8 42|[CONTROLS]|LINK P OPEN IF NODE T BELOW 2|"
        "LINK P CLOSED IF NODE T ABOVE 2.2"
    )
    path = inp(tmp_path, text)
    assert plain_losses(path, ["out"]) == pytest.approx({"out": 2 * 86.4 / 2}, rel=0.01)
    assert by_id(criticality(path).pipes, "lost_m3")["out"] == pytest.approx(2 * 86.4 / 2, rel=0.01)


@pytest.mark.parametrize(("twin", "step"), [("", 3600), ("|[TANKS]|U 40 3 0 4 3|[PIPES]|u U A2 100 200 120", 120)])
def test_steps_are_long_unless_two_tanks_would_swing_in_them(tmp_path, regions, twin, step):
    network = model(tmp_path, "[RESERVOIRS]|R 0" + pumped("A", 0, "R", 50, width=5) + twin + DAILY + "0:02")
    criticality(network, start_hours="0", repair_h=6)
    assert regions[-1] == (1, step)


@pytest.mark.parametrize("seed", range(20))
def test_links_are_in_series_if_closing_both_parts_only_nodes_without_demand_from_the_rest(tmp_path, seed):
    rng = np.random.default_rng(seed)
    ends = [(node, rng.integers(node)) for node in range(1, 9)] + [rng.choice(9, 2, replace=False) for _ in range(3)]
    demand = rng.random(9) < 0.3
    junctions = "|".join(f"{node} 0 {int(demand[node])}" for node in range(1, 9))
    pipes = "|".join(f"p{link} {start} {end} 9 99 99" for link, (start, end) in enumerate(ends))
    network = model(tmp_path, f"[JUNCTIONS]|{junctions}|[RESERVOIRS]|0 50|[PIPES]|{pipes}")

    def parts_without(*closed):
        graph = nx.MultiGraph([tuple(pair) for link, pair in enumerate(ends) if link not in closed])
        graph.add_nodes_from(range(9))
        graph.add_edges_from((0, node) for node in np.flatnonzero(demand))
        return nx.number_connected_components(graph)

    first = first_in_series(network)
    for one, other in itertools.combinations(range(len(ends)), 2):
        alone = parts_without(one), parts_without(other)
        in_series = alone == (2, 2) or (alone == (1, 1) and parts_without(one, other) == 2)
        assert (first[one] == first[other]) == in_series


def test_a_source_shares_the_run_of_its_only_pipe(tmp_path, monkeypatch):
    network = model(tmp_path, TOWER)
    plain = criticality(network, shortcuts=False)
    closed, run = [], job._Worker.run

    def noted(worker, row, check):
        closed.append(tuple(worker.job.components.closes(row[0])))
        return run(worker, row, check)

    monkeypatch.setattr(job._Worker, "run", noted)
    quick = criticality(network)
    assert len(closed) == len(set(closed))
    lost, expected = (by_id(result.equipment, "lost_m3")["R"] for result in (quick, plain))
    assert expected > 100 and lost == pytest.approx(expected, rel=0.01)
