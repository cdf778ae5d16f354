"""Models whose days differ, and tanks that a clock or a rule fills."""

import numpy as np
import pytest
from networks import TOWER, by_id, inp, model, said
from plain_outages import plain_losses

from mainstay.engine import InputError, Progress, Settings, assess, criticality, simulate, supply_reliability
from mainstay.engine.network.cycle import cycle_days
from mainstay.engine.outages.timing import timing_of

WEEK = "0.2 0.2 1.32 1.32 1.32 1.32 1.32"
WORKS = "[JUNCTIONS]|WORKS 0 10 days|[RESERVOIRS]|R 60|[PIPES]|P R WORKS 1000 200 120|{}|[PATTERNS]|days {}|"
DAILY_STEPS = "[TIMES]|DURATION {}|PATTERN TIMESTEP 24:00"
# The pump runs for 12 h, and the tank bridges 10.9 h of the other 12.
PUMPED = (
    "[JUNCTIONS]|S 10 0|D 10 0|TOWN 20 10|[RESERVOIRS]|R 15|[TANKS]|T 58 0 0 5 10|[PIPES]|SUCTION R S 50 250 120|"
    "RISING D T 1500 200 120|OUT T TOWN 400 200 120|[PUMPS]|PU S D HEAD c {}|[CURVES]|c 25 55|[TIMES]|DURATION 24|"
    "HYDRAULIC TIMESTEP 0:05|"
)
TIMERS = {
    "clock": PUMPED.format("") + "[CONTROLS]|LINK PU OPEN AT CLOCKTIME 12 AM|LINK PU CLOSED AT CLOCKTIME 12 PM",
    "rule": PUMPED.format("") + "[RULES]|RULE 1|IF SYSTEM CLOCKTIME >= 12 PM|THEN PUMP PU STATUS IS CLOSED|"
    "ELSE PUMP PU STATUS IS OPEN",
    "pattern": PUMPED.format("PATTERN on") + "[PATTERNS]|on" + " 1" * 12 + " 0" * 12,
}


def works(tmp_path, factors=WEEK, hours=168, more=""):
    return model(tmp_path, WORKS.format(more, factors) + DAILY_STEPS.format(hours))


@pytest.mark.parametrize(
    ("factors", "hours", "mean"),
    [(WEEK, 168, 1), (WEEK, 24, 1), (WEEK, 0, 1), ("0 " * 13 + "7", 336, 0.5), ("0.5 " * 29 + "3.5", 24, 0.6)],
)
def test_a_break_loses_the_mean_over_the_whole_cycle(tmp_path, factors, hours, mean):
    result = criticality(works(tmp_path, factors, hours))
    assert by_id(result.pipes, "lost_m3")["P"] == pytest.approx(864 * mean, rel=1e-6)


def test_the_users_own_start_hours_are_kept_with_a_warning(tmp_path):
    result = criticality(works(tmp_path), start_hours="0, 6, 12, 18")
    assert by_id(result.pipes, "lost_m3")["P"] == pytest.approx(172.8)
    assert any(note.warning and "covers only 1 of them" in note.text for note in result.notes)
    late = criticality(works(tmp_path, "0 " * 13 + "1"), start_hours=312)
    assert by_id(late.pipes, "lost_m3")["P"] == pytest.approx(864)
    with pytest.raises(InputError, match="from 0 to 168"):
        criticality(works(tmp_path), start_hours=312)


@pytest.mark.parametrize("days", range(1, 61))
def test_few_starts_are_simulated_and_they_cover_the_cycle_and_the_clock(tmp_path, days):
    timing = timing_of(works(tmp_path, "1 " * (days - 1) + "2"), Settings(), Progress())
    hours = np.array(timing.starts) / 3600
    assert len(hours) <= 11 and len(timing.cut_off_starts) == 4 * days
    assert np.diff(hours, append=24 * days).max() <= 24 * days / len(hours) + 1
    on_the_clock = np.sort(hours % 24)
    assert np.diff(on_the_clock, append=on_the_clock[0] + 24).max() <= 6


def test_a_shortage_on_one_day_of_the_week_is_found(tmp_path):
    """The thin pipe is enough on every day but the fifth."""
    path = inp(
        tmp_path, WORKS.format("THIN R WORKS 1000 70 120", "0.1 0.1 0.1 0.1 2 0.1 0.1") + DAILY_STEPS.format(168)
    )
    on_that_day = plain_losses(path, ["P"], starts=[96])["P"]
    assert plain_losses(path, ["P"])["P"] == pytest.approx(0, abs=1e-3) and on_that_day > 500
    # Eight starts lie 21 h apart. So their repairs cover that day for 27 h in all, where its fair share is 27.4 h.
    assert by_id(criticality(path).pipes, "lost_m3")["P"] == pytest.approx(on_that_day * 27 / 24 / 8, rel=1e-3)


@pytest.mark.parametrize(
    ("more", "days"),
    [
        ("", 1),
        ("[PATTERNS]|unused 1 2 3|[TIMES]|PATTERN TIMESTEP 24:00", 1),
        ("[PATTERNS]|1" + " 1 2" * 84, 1),
        ("[PATTERNS]|1" + " 1" * 24 + " 2", 1),
        ("[PATTERNS]|1 1 2 3|[TIMES]|PATTERN TIMESTEP 24:00", 3),
        ("[TIMES]|DURATION 48|[CONTROLS]|LINK IN CLOSED AT TIME 5|LINK IN CLOSED AT TIME 29", 1),
        ("[TIMES]|DURATION 72|[CONTROLS]|LINK IN CLOSED AT TIME 50|LINK IN OPEN AT TIME 60", 3),
    ],
)
def test_the_cycle_is_that_of_the_patterns_and_the_timed_controls_in_use(tmp_path, more, days):
    assert cycle_days(model(tmp_path, f"{TOWER}|{more}")) == days


@pytest.mark.parametrize(("time", "warns"), [("TIME 20", True), ("TIME 160", False), ("CLOCKTIME 8 PM", False)])
def test_timed_controls_that_end_before_the_cycle_get_a_warning(tmp_path, time, warns):
    network = works(tmp_path, more=f"TWIN R WORKS 1000 200 120|[CONTROLS]|LINK TWIN CLOSED AT {time}")
    assert ("timed controls end at hour" in said(criticality(network))) == warns


def test_fdv_counts_the_days_after_the_first(tmp_path):
    """The reservoir's head is 15 m on one day of four, and 60 m on the others."""
    text = WORKS.format("", "1").replace("R 60", "R 60 head") + "head 1 1 0.25 1|" + DAILY_STEPS.format(96)
    result = simulate(
        model(tmp_path, text.replace("1000 200", "1 500")), failures=1, break_rate=0, demand_noise=0, runs=4
    )
    assert result.numbers["FDV"] == pytest.approx((3 + (15 / 28.12) ** 0.5) / 4, rel=1e-3)


@pytest.fixture(scope="module")
def plain_loss_of_the_rising_main(tmp_path_factory):
    return plain_losses(inp(tmp_path_factory.mktemp("clock"), TIMERS["clock"]), ["RISING"], step=60)["RISING"]


@pytest.mark.parametrize("timer", TIMERS)
def test_a_tank_that_a_timer_fills_is_never_held_as_a_reservoir(tmp_path, plain_loss_of_the_rising_main, timer):
    path = inp(tmp_path, TIMERS[timer])
    result = assess(path, runs=8, demand_noise=0, pump_availability=1)
    hours_with_water = 12 + np.pi * 25 * 5 / 36
    assert result.numbers["FDV"] == pytest.approx(hours_with_water / 24, abs=0.005)
    plain = plain_loss_of_the_rising_main
    assert by_id(result.pipes, "lost_m3")["RISING"] == pytest.approx(plain, rel=0.01) and plain > 700
    assert "has no supply" not in said(result)


def test_a_tank_without_any_supply_still_stands_for_a_source(tmp_path):
    text = "[JUNCTIONS]|TOWN 0 10|[TANKS]|T 50 3 0 5 5|[PIPES]|OUT T TOWN 400 200 120|[TIMES]|DURATION 24"
    result = criticality(model(tmp_path, text))
    assert by_id(result.pipes, "lost_m3")["OUT"] == pytest.approx(864) and "1 tank has no supply" in said(result)


def test_a_tank_that_is_empty_at_the_load_case_costs_only_the_steady_measures(tmp_path):
    network = model(tmp_path, TIMERS["clock"])
    with pytest.raises(InputError, match="The tank 'T' is empty by then"):
        supply_reliability(network, hour=23.5)
    result = assess(network, hour=23.5, runs=4)
    assert "R_HS" not in result.numbers and result.numbers["RISK"] > 0 and "NSR and hydraulic" in said(result)
