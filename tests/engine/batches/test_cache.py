"""What a second run reuses, and what it must not."""

import dataclasses
import os

import numpy as np
import pytest
from networks import model

from mainstay.engine import Progress, assess, criticality, read_inp, renewal_plan
from mainstay.engine.batches import digest
from mainstay.engine.batches.digest import UNREAD, digest_of
from mainstay.engine.network.model import Links, Nodes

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


def test_every_column_is_in_the_key_but_those_of_rates_costs_and_people(tower):
    for table, kind in (("links", Links), ("nodes", Nodes)):
        columns = getattr(tower, table)
        for name, column in vars(columns).items():
            other = columns.changed(0, **{name: "other" if column.dtype == object else 77})
            is_same = digest_of(dataclasses.replace(tower, **{table: other})) == digest_of(tower)
            assert is_same == (name in UNREAD[kind]), name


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
