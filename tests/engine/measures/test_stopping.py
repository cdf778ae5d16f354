"""Where the days stop, and how long the warm-up is."""

import dataclasses
import re

import numpy as np
import pytest
from networks import model, said

from mainstay.engine import read_inp, simulate

OWN_RATES = {"failures": 1, "start_hours": "0"}
# The water takes 3.9 h through each pipe.
TWO_PIPES = "[JUNCTIONS]|A 0 0|B 0 5|[RESERVOIRS]|R 60|[PIPES]|1 R A 1000 300 100|2 A B 1000 300 100"


def days(result):
    return int(re.search(r"([\d,]+) days were simulated", said(result))[1].replace(",", ""))


@pytest.fixture(scope="module")
def net1(data):
    return read_inp(data / "networks/Net1.inp")


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (2, 3))])
def test_a_few_days_come_within_the_precision_of_them_all(net1, seed):
    few, every = (simulate(net1, **OWN_RATES, seed=seed, precision=precision) for precision in (0.01, 0))
    assert days(few) < 350 and days(every) == pytest.approx(1000, abs=30)
    difference = (few.junctions[["fdv", "fdd", "fdq"]] - every.junctions[["fdv", "fdd", "fdq"]]).abs().max()
    assert (difference < [0.001, 0.01, 0.01]).all() and difference["fdq"] > 0
    assert "The simulation then stopped" in said(few) and "The simulation then stopped" not in said(every)


def test_the_stopping_point_goes_by_the_precision_and_not_by_the_workers(net1):
    one, three, rough = (
        simulate(net1, **OWN_RATES, workers=workers, precision=precision)
        for workers, precision in ((1, 0.01), (3, 0.01), (3, 0.05))
    )
    assert one.junctions.equals(three.junctions) and days(rough) < days(one) == days(three)


def test_runs_is_the_most_and_an_error_that_stays_large_is_pointed_out(net1):
    result = simulate(net1, **OWN_RATES, runs=30, precision=1e-4)
    assert days(result) < 50 and "standard error of FDQ is above 0.0002" in said(result)


def test_pipes_that_are_drawn_alike_count_by_their_own_rates(tmp_path):
    network = model(tmp_path, TWO_PIPES)
    network = dataclasses.replace(network, links=network.links.changed(break_rate=np.array([1.0, 3.0])))
    outages = simulate(network, **OWN_RATES, runs=240, precision=0).tables["outages"]
    days_a_run = np.ceil((outages["start_h"] + outages["hours"] + 24) / 24)
    a_year = (outages["weight"] / days_a_run * 365).groupby(outages["id"]).agg(["sum", "size"])
    assert a_year["size"].tolist() == [10, 10] and a_year["sum"].tolist() == pytest.approx([1, 3], rel=0.01)


def test_the_warm_up_ends_once_the_ages_have_settled(tmp_path):
    network = model(tmp_path, TWO_PIPES)
    assert "settle for 3 simulated days" in said(simulate(network, runs=4))
    assert "settle for 17 simulated days" in said(simulate(network, runs=4, shortcuts=False))
    assert "settle for 9 simulated days" in said(simulate(network, runs=4, warm_up_days=9))
