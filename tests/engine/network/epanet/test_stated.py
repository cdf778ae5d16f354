"""What an EPANET file states is never guessed again, whatever its ids and its coordinates are."""

import numpy as np
import pytest
from networks import inp, said

from mainstay.engine import Progress, criticality, from_frames, read_inp
from mainstay.engine.network.epanet.reading import inp_frames

# The reservoir's head is also the id of a junction.
NUMBERED = (
    "[JUNCTIONS]|10 10 2|11 12 3|12 11 4|60 9 1|[RESERVOIRS]|R 60|[TANKS]|T 55 3 0 5 11|[PIPES]|P1 R 10 400 200 120|"
    "P2 10 11 300 150 120|P3 11 12 300 100 120|P4 10 60 250 100 120|P6 60 11 400 100 120|P5 12 T 100 150 120|"
    "[TIMES]|DURATION 24|[COORDINATES]|"
)
PLACES = {"R": (0, 0), "T": (1120, 80), "10": (400, 0), "11": (720, 0), "12": (1040, 0), "60": (400, 160)}


def drawn(places, scale):
    return "|".join(f"{name} {4.9 + x * scale} {52.37 + y * scale}" for name, (x, y) in places.items())


def joints(network):
    nodes, links = network.nodes, network.links
    return sorted(zip(links.id, nodes.id[links.start], nodes.id[links.end], links.length.round(6)))


def imported(path):
    frames = inp_frames(path, None, "", Progress())
    frames["pipes"].attrs.clear()  # as a GeoPackage loses them
    return frames


def test_coordinates_in_degrees_give_the_risk_of_those_in_metres(tmp_path):
    risks = [criticality(inp(tmp_path, NUMBERED + drawn(PLACES, scale))).numbers["RISK"] for scale in (1, 1.25e-5)]
    assert risks == pytest.approx([37.7, 37.7], abs=0.05) and risks[0] == pytest.approx(risks[1])


@pytest.mark.parametrize("seed", range(12))
def test_the_links_join_the_nodes_that_the_file_names(tmp_path, seed):
    """The ids are small numbers, like the values beside them. The nodes lie close together, or on one spot."""
    random = np.random.default_rng(seed)
    ids = list(map(str, random.permutation(np.arange(1, 13))[:8]))
    ends = [(ids[random.integers(node)], ids[node]) for node in range(1, 8)] + [(ids[2], ids[7])]
    pipes = [(str(number + 1), *pair, float(random.integers(1, 13))) for number, pair in enumerate(ends)]
    junctions = "|".join(f"{name} {random.choice(ids)} {random.choice(ids)}" for name in ids[1:])
    rows = "|".join(f"{name} {start} {end} {length} 100 120" for name, start, end, length in pipes)
    places = dict(zip(ids, random.integers(0, 3, (8, 2))))
    text = f"[JUNCTIONS]|{junctions}|[RESERVOIRS]|{ids[0]} {ids[1]}|[PIPES]|{rows}|[COORDINATES]|"
    path = inp(tmp_path, text + drawn(places, (1e-5, 0.05, 100)[seed % 3]))
    assert joints(read_inp(path)) == joints(from_frames(**imported(path))) == sorted(pipes)


def test_a_junction_without_a_link_is_not_joined_to_the_pipe_that_it_lies_on(tmp_path):
    text = NUMBERED.replace("[RESERVOIRS]", "LONE 0 5|[RESERVOIRS]") + drawn({**PLACES, "LONE": (200, 0)}, 1)
    path = inp(tmp_path, text)
    network = read_inp(path)
    assert list(network.nodes.id[network.island]) == ["LONE"] and len(network.links) == 6
    in_layers = from_frames(**imported(path))  # where the user may have drawn it
    assert not in_layers.island.any() and "('LONE'). It lies on a pipe" in said(in_layers)


def test_another_head_loss_formula_than_the_files_gets_a_warning(tmp_path):
    path = inp(tmp_path, NUMBERED + drawn(PLACES, 1))
    assert "HEADLOSS is set to Darcy-Weisbach" in said(read_inp(path, headloss=2))
    assert "HEADLOSS" not in said(read_inp(path, headloss=1))
