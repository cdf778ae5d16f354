"""What a second run reuses, and what it must not."""

import dataclasses
import os

import numpy as np
import pytest
from networks import model

from mainstay.engine import Progress, assess, criticality, read_inp, renewal_plan
from mainstay.engine.batches import digest
from mainstay.engine.batches.digest import UNREAD, digests_of
from mainstay.engine.measures.ostfeld import job as days_job
from mainstay.engine.network.model import IsolationValves, Links, Nodes
from mainstay.engine.outages import job as outage_job
from mainstay.engine.outages.backfeed.job import BackfeedWorker

TOWER = (
    "[JUNCTIONS]|A 0 5 day|B 0 5 day|[RESERVOIRS]|R 50|[TANKS]|T 40 3 0 9 8 0|[PIPES]|main R A 900 150 100|"
    "1 A B 200 150 100|2 B T 100 200 100|[PATTERNS]|day 0.5 1.5|[TIMES]|PATTERN TIMESTEP 12:00"
)


@pytest.fixture
def tower(tmp_path):
    return model(tmp_path, TOWER)


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "cache"


def files(cache):
    """A file that is written again has another inode."""
    return {(path.name, path.stat().st_ino) for path in cache.iterdir()}


def are_equal(first, second):
    return first.pipes.equals(second.pipes) and first.junctions.equals(second.junctions)


def test_other_rates_need_no_new_solve_and_give_what_a_first_run_does(data, cache):
    network = read_inp(data / "networks/Net3.inp")
    brief = {"runs": 60, "start_hours": "6", "warm_up_days": 1}
    first = assess(network, **brief, cache=str(cache))
    before = files(cache)
    rates = np.random.default_rng(1).uniform(0.05, 0.5, len(network.links))
    fitted = dataclasses.replace(network, links=network.links.changed(break_rate=rates))
    notes = []
    second = assess(fitted, **brief, cache=str(cache), progress=Progress(on_note=notes.append))
    assert files(cache) == before and any("cache" in note.text for note in notes)
    assert second.numbers["RISK"] != first.numbers["RISK"] and are_equal(second, assess(fitted, **brief))


def test_the_plan_at_any_budget_reuses_the_outages_of_the_assessment(tower, cache):
    assess(tower, runs=20, demand_noise=0.2, cache=str(cache))
    before = files(cache)
    for budget in (1e4, 1e6):
        plan = renewal_plan(tower, budget=budget, water_value=7, cache=str(cache))
        assert plan.pipes.equals(renewal_plan(tower, budget=budget, water_value=7).pipes)
    assert files(cache) == before


@pytest.mark.parametrize(
    "change",
    [
        {"repair_h": 12},
        {"required_pressure": 45},
        {"minimum_pressure": 20, "required_pressure": 45},
        {"start_hours": "3"},
        {"recovery_h": 0},
        {"off_pressure": 42},
        {"long_h": 22},
        {"demand_factor": 0},
        {"demand_noise": 0.9, "required_pressure": 45},
        {"quality_limit": 9},
        {"warm_up_days": 1},
        {"seed": 2, "quality_limit": 9},
    ],
    ids=str,
)
def test_another_setting_never_gets_a_stale_result(tower, cache, change):
    assess(tower, runs=20, cache=str(cache), **dict(list(change.items())[1:]))
    assert are_equal(assess(tower, runs=20, cache=str(cache), **change), assess(tower, runs=20, **change))


def test_another_network_never_gets_a_stale_result(tmp_path, tower, cache):
    first = criticality(tower, cache=str(cache))
    for old, new in (("9 8 0", "9 7 0"), ("0.5 1.5", "1.5 0.5"), ("900 150", "900 125"), ("B 0 5", "B 0 6")):
        other = model(tmp_path, TOWER.replace(old, new))
        second = criticality(other, cache=str(cache))
        assert are_equal(second, criticality(other)) and not are_equal(second, first)


def simulated_by(monkeypatch, worker):
    """Return a list that gets every batch which this kind of worker runs from now on."""
    batches, run = [], worker.run
    monkeypatch.setattr(worker, "run", lambda own, batch, check: batches.append(batch) or run(own, batch, check))
    return batches


@pytest.fixture
def valved(tmp_path):
    """A tower behind a long main, with a closed second feed. The function builds it with valves at these pipe ends."""
    network = model(
        tmp_path,
        "[JUNCTIONS]|A 0 5|B 0 5|C 0 5|D 0 5|[RESERVOIRS]|R 50|[TANKS]|T 40 3 0 9 8 0|[PIPES]|0 R A 900 200 100|"
        "1 A B 300 200 100|2 B C 300 200 100|3 C D 300 200 100|4 D T 100 200 100|5 R D 2000 100 100 0 CLOSED",
    )

    def with_valves(*places):
        link, side = np.array(places).T
        node = np.where(side, network.links.end[link], network.links.start[link])
        valves = IsolationValves.of(len(link), id=list(map(str, places)), row=-1, link=link, node=node)
        return dataclasses.replace(network, valves=valves)

    return with_valves


def test_after_a_valve_is_added_or_removed_only_the_changed_shut_offs_are_simulated(valved, cache, monkeypatch):
    places = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (4, 1)]
    brief = {"preset": 1, "runs": 40, "start_hours": "6", "warm_up_days": 1}
    workers = (outage_job._Worker, BackfeedWorker, days_job._Worker)
    batches = [simulated_by(monkeypatch, worker) for worker in workers]
    first = assess(valved(*places), **brief, cache=str(cache))
    at_first = list(map(len, batches))
    for edited in (places[:2] + places[3:], [*places, (0, 1)]):
        for of_worker in batches:
            of_worker.clear()
        second = assess(valved(*edited), **brief, cache=str(cache))
        assert all(0 < len(of_worker) < count for of_worker, count in zip(batches, at_first))
        assert are_equal(second, assess(valved(*edited), **brief)) and not are_equal(second, first)


def test_after_one_pipes_repair_time_is_changed_only_its_outage_is_simulated(data, cache, monkeypatch):
    network = read_inp(data / "networks/Net3.inp")
    first = criticality(network, start_hours="6", cache=str(cache))
    worst = int(first.pipes["risk_m3y"].argmax())
    edited = dataclasses.replace(network, links=network.links.changed([worst], repair_h=12.0))
    batches = simulated_by(monkeypatch, outage_job._Worker)
    second = criticality(edited, start_hours="6", cache=str(cache))
    assert [row[:2].tolist() for row in batches] == [[worst, 12 * 3600]]
    assert are_equal(second, criticality(edited, start_hours="6")) and not are_equal(second, first)


def test_every_column_is_in_the_key_but_those_of_rates_costs_and_people(tower):
    for table, kind in (("links", Links), ("nodes", Nodes)):
        columns = getattr(tower, table)
        for name, column in vars(columns).items():
            other = columns.changed(0, **{name: "other" if column.dtype == object else 77})
            before, after = digests_of([tower, dataclasses.replace(tower, **{table: other})])
            assert (before == after) == (name in UNREAD[kind]), name


def test_another_release_reads_nothing(tower, cache, monkeypatch):
    criticality(tower, cache=str(cache))
    count = len(files(cache))
    monkeypatch.setattr(digest, "VERSION", "9.9")
    monkeypatch.setattr(digest, "_program", digest._program.__wrapped__)
    criticality(tower, cache=str(cache))
    assert len(files(cache)) == 2 * count


@pytest.mark.parametrize("damage", ["cut short", "one bit", "empty", "swapped"])
def test_a_damaged_entry_is_worked_out_again(tower, cache, damage):
    first = assess(tower, runs=20, cache=str(cache))
    paths = sorted(cache.iterdir())
    contents = [path.read_bytes() for path in paths]
    for path, content, other in zip(paths, contents, [*contents[1:], contents[0]]):
        flipped = content[:150] + bytes([content[150] ^ 1]) + content[151:]
        path.write_bytes({"cut short": content[:-9], "one bit": flipped, "empty": b"", "swapped": other}[damage])
    damaged = files(cache)
    assert are_equal(assess(tower, runs=20, cache=str(cache)), first)
    assert len(files(cache)) == len(damaged) and not files(cache) & damaged


def test_what_was_used_longest_ago_goes_first_and_no_other_file_ever(tower, cache):
    criticality(tower, cache=str(cache))
    own = set(cache.iterdir())
    old, newer, users = (
        cache / name for name in (f"mainstay-{'a' * 40}.batch", f"mainstay-{'b' * 40}.batch", "a.gpkg")
    )
    for path, time in ((old, 2000), (newer, 3000), (users, 1000)):
        path.write_bytes(bytes(600_000))
        os.utime(path, (time, time))
    for path in own:
        os.utime(path, (1, 1))
    criticality(tower, cache=str(cache), cache_mb=1)
    assert set(cache.iterdir()) == own | {newer, users}


def test_a_size_of_0_writes_nothing(tower, cache):
    criticality(tower, cache=str(cache), cache_mb=0)
    assert not cache.exists()


def test_a_cache_that_cannot_be_written_costs_only_a_message(tower, cache):
    cache.write_text("a file")
    notes = []
    result = criticality(tower, cache=str(cache), progress=Progress(on_note=notes.append))
    assert are_equal(result, criticality(tower)) and sum("cache" in note.text for note in notes) == 1
