"""Intact runs that drain a tank, overfill one, or come to a halt; and outages that EPANET cannot solve."""

from dataclasses import replace

import numpy as np
import pytest
from networks import by_id, model, said

from mainstay.engine import assess, criticality, overall_reliability, read_inp, simulate, write_report
from mainstay.engine.hydraulics.baseline import run_baseline
from mainstay.engine.network.completion import complete
from mainstay.engine.outages.screening import safe_levels
from mainstay.engine.progress import Progress
from mainstay.engine.settings import Settings

STREET = "[JUNCTIONS]|A 10 2|B 10 3|C 10 5|[PIPES]|P1 R A 500 200 120|P2 A B 500 150 120|P3 B C 500 150 120|"


def warnings_of(result):
    return " ".join(note.text for note in result.notes if note.warning)


@pytest.mark.parametrize(
    ("tank", "hour"), [("R 70 0.5 0 5 10|[TIMES]|DURATION 0", "1.09"), ("R 70 4 0 5 25|[TIMES]|DURATION 24", "54.5")]
)
def test_a_tank_that_runs_dry_by_itself_is_neither_a_failure_nor_bad_water(tmp_path, tank, hour):
    network = model(tmp_path, STREET + f"[TANKS]|{tank}")
    result, paper = assess(network, runs=8), simulate(network, runs=8, share_source=0)
    as_reservoir = assess(model(tmp_path, STREET + "[RESERVOIRS]|R 74"), runs=8).numbers
    assert f"'R' at hour {hour}" in warnings_of(result) and f"'R' at hour {hour}" in warnings_of(paper)
    for name in ("RISK", "MINUTES_LOST", "FDV", "FDD", "FDQ"):
        assert result.numbers[name] == pytest.approx(as_reservoir[name])
    assert result.numbers["FDQ"] == 1 == paper.numbers["FDQ"]
    assert paper.numbers["FDV"] == pytest.approx(
        simulate(model(tmp_path, STREET + "[RESERVOIRS]|R 74"), runs=8, share_source=0).numbers["FDV"]
    )


def test_a_tank_that_has_drained_away_by_the_peak_is_held_for_the_load_case_too(tmp_path):
    text = STREET.replace("C 10 5", "C 10 5 day") + "[PATTERNS]|day 1 1 1 1 1 2|[TANKS]|R 70 0.5 0 5 10"
    result = assess(model(tmp_path, text), runs=8)
    assert result.numbers["LOAD_HOUR"] == 5 and result.numbers["R_HS"] > 0.999
    assert warnings_of(result).count("'R' at hour 1.09") == 1


def test_the_main_to_a_tank_that_runs_dry_each_day_is_not_screened_out(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 0|B 0 0|TOWN 0 10 day|[RESERVOIRS]|R 80|[TANKS]|T 50 2 0 4.5 8|[PIPES]|MAIN R A 500 200 130|"
        "IN B T 10 200 130|OUT T TOWN 10 200 130|[VALVES]|V A B 200 FCV 9.5|[PATTERNS]|day 0.5 1.5|[CONTROLS]|"
        "LINK V 9.5 IF NODE T BELOW 1|[TIMES]|DURATION 24|PATTERN TIMESTEP 12:00|HYDRAULIC TIMESTEP 0:05"
    )
    network = model(tmp_path, text)
    result = criticality(network, start_hours="0", recovery_h=0)
    assert "runs dry even without a break: 'T'" in warnings_of(result)
    intact_day, stored = 864 - result.junctions["low_m3y"].sum() / 365, np.pi * 4**2 * 2
    assert by_id(result.pipes, "lost_m3")["MAIN"] == pytest.approx(intact_day - stored, rel=1e-3)
    quick, full = (criticality(network, shortcuts=on).numbers["RISK"] for on in (True, False))
    assert quick == pytest.approx(full, rel=1e-3)


def test_the_days_of_random_demand_name_a_tank_that_runs_dry(tmp_path):
    result = overall_reliability(model(tmp_path, STREET + "[TANKS]|R 70 0.5 0 5 10"), days=2, steps=24)
    assert "'R' at hour 1.09" in warnings_of(result)


def test_a_tank_that_loses_a_little_each_day_is_refilled_in_the_warm_up(tmp_path):
    text = (
        STREET
        + "[JUNCTIONS]|F 0 0|G 0 0|[RESERVOIRS]|W 90|[TANKS]|R 70 4 0 5 10|[PIPES]|w W F 9 200 120|g G R 9 200 120|"
    )
    result = simulate(model(tmp_path, text + "[VALVES]|V F G 200 FCV 9"), runs=4, p_failure=0)
    assert "'R' at hour 72. It was refilled" in warnings_of(result) and result.numbers["FDQ"] == 1


@pytest.mark.parametrize(
    "logic",
    ["[CONTROLS]|LINK P3 CLOSED AT TIME 48", "[RULES]|RULE 1|IF SYSTEM TIME >= 48|THEN PIPE P3 STATUS IS CLOSED"],
)
def test_a_late_control_is_not_carried_from_the_warm_up_into_the_first_day(tmp_path, logic):
    network = model(tmp_path, STREET + f"[RESERVOIRS]|R 80|{logic}|[TIMES]|DURATION 72")
    assert assess(network, runs=8).numbers["FDQ"] == pytest.approx(1, abs=1e-3)


def test_an_inflow_that_fills_its_tank_spills(tmp_path):
    text = (
        "[JUNCTIONS]|W 350 -40|J0 370 0|J1 370 0.05|J2 350 1|[TANKS]|T 410 3 0 6 20|[PIPES]|PW W J0 300 300 120|"
        "PT J2 T 100 300 120|P1 J0 J1 10 300 120|P2 J0 J2 10 300 120|[TIMES]|DURATION 4"
    )
    result = assess(model(tmp_path, text), runs=8)
    assert "The inflow at 'W' fills the tank 'T' at hour 6.72" in warnings_of(result)
    assert result.numbers["UNSOLVED"] == 0 and result.numbers["FDV"] > 0.999 and result.numbers["FDQ"] > 0.999
    assert by_id(result.pipes, "lost_m3")["P1"] == pytest.approx(0.05 * 86.4)


@pytest.mark.parametrize("control", ["", "|[CONTROLS]|LINK PR CLOSED AT TIME 10"])
def test_an_inflow_that_loses_its_way_to_the_reservoir_leaves_nobody_dry(tmp_path, control):
    text = (
        "[JUNCTIONS]|W 350 -40|J 350 1|[RESERVOIRS]|R 415|[TANKS]|T 410 5.9 0 6 20|[PIPES]|PW W J 300 300 120|"
        "PT J T 100 300 120|PR J R 10 300 120|[TIMES]|DURATION 24"
    )
    result = assess(model(tmp_path, text + control), runs=8, shortcuts=False)
    assert by_id(result.pipes, "lost_m3")["PR"] == 0
    assert control or result.numbers["UNSOLVED"] == 0  # with the control, a break of PT leaves the inflow no way at all
    assert result.junctions["low_m3y"].sum() == 0


def test_a_full_tank_takes_no_water_whatever_the_rounding(data):
    """Tank 4 comes to rest 1e-13 m under its top, where EPANET 2.3 lets it swallow 100 l/s."""
    network = complete(read_inp(data / "valves/ky22_v.inp"), Progress())
    tank = network.nodes.kind == 2
    nearly_full = network.nodes.changed(tank, level=network.nodes.level[tank] - 1e-4)
    progress = Progress()
    full, nearly = (
        run_baseline(replace(network, nodes=nodes), Settings(), 6 * 3600, progress).steps.level[-1]
        for nodes in (network.nodes, nearly_full)
    )
    assert nearly == pytest.approx(full, abs=0.2)
    assert "fill to the top even without a break: '1' at hour 0" in warnings_of(progress)


# Once the head of HIGH has risen, its pipe shuts if it is open and opens if it is shut.
HALTING = (
    STREET + "[RESERVOIRS]|R 60|HIGH 60 late|[PIPES]|X HIGH A 10 200 120|[PATTERNS]|late {pattern}|[CONTROLS]|"
    "LINK X CLOSED IF NODE A ABOVE 70|LINK X OPEN IF NODE A BELOW 60|[TIMES]|DURATION 72"
)


def halting(tmp_path, hour):
    return model(tmp_path, HALTING.format(pattern="|late ".join(["1"] * hour + ["2"] * (72 - hour))))


@pytest.mark.parametrize("hour", [0, 10, 40])
def test_an_intact_run_that_halts_still_gives_what_the_graph_cuts_off_and_says_so(tmp_path, hour):
    result = assess(halting(tmp_path, hour), runs=8, warm_up_days=0, shortcuts=hour < 24)
    assert f"no solution for the network{f' at hour {hour}' if hour else ''}, even without" in warnings_of(result)
    assert result.pipes["lost_m3"].tolist()[1:3] == pytest.approx([691.2, 432])
    assert result.numbers["UNSOLVED"] > 0 and "unsolved" in result.caveats["RISK"]
    assert np.isnan(result.pipes["lost_m3"][3]) and result.numbers["MEAN_REACH"] > 0.99
    assert ("R_HS" in result.numbers, "FDV" in result.numbers) == (hour > 0, hour > 24)
    write_report(result, tmp_path / "report.html")
    assert f'<i class="caveat">{result.caveats["RISK"]}' in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_town_that_is_dry_when_its_run_halts_stays_dry_until_the_repair(tmp_path):
    # The tower holds 2 h. From hour 10 on, the controls of X fight as they do above.
    text = HALTING.format(pattern="|late ".join(["1"] * 10 + ["2"] * 62)) + (
        "|[JUNCTIONS]|F 0 0|G 0 0|TOWN 0 10|[RESERVOIRS]|W 80|[TANKS]|T 50 2 0 4 6.77|[PIPES]|MAIN W F 500 200 130|"
        "IN G T 10 200 130|OUT T TOWN 10 200 130|[VALVES]|V F G 200 FCV 10"
    )
    result = criticality(model(tmp_path, text), start_hours="0")
    assert by_id(result.pipes, "lost_m3")["MAIN"] == pytest.approx(22 * 36, rel=1e-3) and "RISK" in result.caveats


def test_a_run_that_solves_has_no_caveat(tmp_path):
    result = criticality(model(tmp_path, STREET + "[RESERVOIRS]|R 60"))
    assert not result.caveats and "no solution for the network" not in said(result)


def test_a_tank_that_only_starts_empty_has_a_safe_level_and_one_that_is_drained_has_none(tmp_path):
    def safe(tank, demand):
        text = f"[JUNCTIONS]|J 0 {demand}|[RESERVOIRS]|R 54|[TANKS]|{tank}|[PIPES]|A R J 500 100 130|B J T 10 200 130"
        return safe_levels(run_baseline(complete(model(tmp_path, text), Progress()), Settings(), 86400, Progress()))

    filling = safe("T 50 0 0 6 5", 1)[:, 0]
    assert filling[0] == pytest.approx(0, abs=1e-3) and 2 < filling[-1] < 3
    assert np.isinf(safe("T 50 3 0 6 5", 12)).all()
