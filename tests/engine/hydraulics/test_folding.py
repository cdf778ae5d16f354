"""A folded network gives the runs of the whole one, or else says that it cannot."""

from contextlib import closing

import numpy as np
import pytest
from networks import model

from mainstay.engine import Progress, Settings
from mainstay.engine.hydraulics.baseline import run_baseline
from mainstay.engine.hydraulics.folding import fold
from mainstay.engine.network.completion import complete
from mainstay.engine.outages.following import follow
from mainstay.engine.outages.region import Regions
from mainstay.engine.outages.scenario import closing_links
from mainstay.engine.outages.zones import one_zone

HOUR = 3600


def random_town(seed, formula):
    """Two rings between a reservoir and a tower, with dead ends on them. Some junctions lie on hills."""
    random = np.random.default_rng(seed)
    ends = [(number, (number + 1) % 14) for number in range(14)] + [(3, 14), (14, 15), (15, 16), (16, 10)]
    ends += [(random.integers(1, number), number) for number in range(17, 34)]
    heights = random.choice([0, 5, 10, 22], 34, p=[0.4, 0.3, 0.25, 0.05])
    junctions = [f"J{number} {height} {random.choice([0, 0.1, 0.3])}" for number, height in enumerate(heights)]
    roughness = 110 if formula == "H-W" else 0.1
    pipes = [
        f"P{number} J{one} J{other} {random.integers(50, 300)} {random.choice([100, 100, 150])} {roughness} {minor}"
        for (number, (one, other)), minor in zip(enumerate(ends), random.choice([0, 0, 8], len(ends)))
    ]
    return (
        f"[JUNCTIONS]|{'|'.join(junctions)}|[RESERVOIRS]|R 62|[TANKS]|T 50 3 0 9 7|[PIPES]|{'|'.join(pipes)}|"
        f"IN R J0 900 100 {roughness}|UP J7 T 100 150 {roughness}|[OPTIONS]|UNITS LPS|HEADLOSS {formula}"
    )


@pytest.mark.parametrize(("seed", "formula"), [(1, "H-W"), (2, "H-W"), (3, "D-W")])
def test_every_closure_gives_the_same_deliveries_and_levels(tmp_path, seed, formula):
    settings, progress = Settings(), Progress()
    network = complete(model(tmp_path, random_town(seed, formula)), progress)
    baseline = run_baseline(network, settings, 24 * HOUR, progress, stops=[0])
    folding = fold(baseline, settings)
    is_in_a_chain = folding.stand_in[folding.stand_in >= 0] != np.flatnonzero(folding.stand_in >= 0)
    assert folding.is_folded.mean() > 0.3 and (folding.stand_in < 0).any() and is_in_a_chain.any()

    random = np.random.default_rng(seed)
    count = len(network.links)
    closures = [*np.arange(count)[:, None], *(random.choice(count, 3, replace=False) for _ in range(12))]
    zones = one_zone(network)
    stayed_folded = []
    with closing(Regions(baseline, zones, settings, HOUR)) as regions:
        for links in closures:
            scenario = closing_links(links, 0, 18 * HOUR, 20 * HOUR)
            (folded,), (whole,) = (
                follow([scenario], regions.of(zones.every, own), progress.check) for own in (folding, None)
            )
            hours = np.arange(0, 20 * HOUR, HOUR)
            ours, theirs = folded.steps.at(hours), whole.steps.at(hours)
            assert folded.steps.delivery[ours] == pytest.approx(whole.steps.delivery[theirs], abs=1e-3)
            assert folded.steps.level[ours] == pytest.approx(whole.steps.level[theirs], abs=0.02)
            assert ((folded.steps.pressure[ours] < 3) == (whole.steps.pressure[theirs] < 3)).all()
            stayed_folded.append(np.isposinf(folded.steps.pressure).any())
    assert 0.5 < np.mean(stayed_folded) < 1
