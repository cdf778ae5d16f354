"""Shut-off segments under the screen, against EPANET's solve of each."""

import dataclasses
import re

import numpy as np
import pytest

from mainstay.engine import Progress, read_inp, supply_reliability
from mainstay.engine.network.model import PIPE, IsolationValves


def with_random_valves(network, share, seed):
    links = network.links
    rng = np.random.default_rng(seed)
    link, side = np.nonzero((rng.random((len(links), 2)) < share) & ((links.kind == PIPE) & network.present)[:, None])
    node = np.where(side, links.end[link], links.start[link])
    return dataclasses.replace(network, valves=IsolationValves.of(len(link), link=link, node=node))


@pytest.mark.parametrize(
    ("name", "share", "pressure"), [("Net3", 0.6, 20), ("Net3", 0.4, 35), ("CTown", 0.5, 28), ("LTown", 0.4, 35)]
)
def test_screened_segments_lose_what_their_solves_do(data, name, share, pressure):
    network = with_random_valves(read_inp(data / f"networks/{name}.inp"), share, seed=pressure)
    notes = []
    screened = supply_reliability(network, required_pressure=pressure, progress=Progress(on_note=notes.append))
    solved = supply_reliability(network, required_pressure=pressure, shortcuts=False)
    checked = next(note.text for note in notes if note.name == "CLOSURES_CHECKED")
    closures, spared = map(int, re.match(r"(\d+) closures .*, (\d+) of them without", checked).groups())
    assert 10 < spared < closures
    assert screened.pipes["imp_hyd"].tolist() == pytest.approx(solved.pipes["imp_hyd"].tolist(), abs=5e-5, nan_ok=True)
    assert (screened.junctions["nsr_m1"] - solved.junctions["nsr_m1"]).abs().max() < 1e-4
