"""Outages over time, against closed forms, a plain EPANET loop and WNTR's own solver."""

from contextlib import closing

import numpy as np
import pytest
from marks import drains_a_tank
from networks import TOWER, by_id, inp, model, said
from plain_outages import PlainLoop, agreement, plain_losses

from mainstay.engine import InputError, Progress, Settings, assess, criticality, read_inp, renewal_plan, simulate
from mainstay.engine.network.epanet.reading import inp_frames
from mainstay.engine.report.lists import ranked

YEAR = 8760 * 3600
QUICK = {"runs": 8}
BOOSTER = (
    "[JUNCTIONS]|S 0 0|D 0 0|TOWN 0 20|[RESERVOIRS]|R 10|[TANKS]|T 50 {level} 0 5 10|[PIPES]|SUC R S 10 300 130|"
    "RISING D TOWN 2000 200 130|TOWER T TOWN 2000 200 130|[PUMPS]|P S D HEAD C|[CURVES]|C 30 55|[STATUS]|P Closed|"
    "[CONTROLS]|LINK P OPEN IF NODE T BELOW 3.5|LINK P CLOSED IF NODE T ABOVE 4.5|[TIMES]|DURATION 24"
)


def breaks(km, rate, repair_h=24):
    """A year's, given that a pipe under repair does not break."""
    return km * rate * 8760 / (8760 + km * rate * repair_h)


def pipe(result, name):
    return result.pipes.set_index("id").loc[name]


@pytest.fixture(scope="module")
def net3(data, shared_cache):
    return criticality(data / "networks/Net3.inp", cache=shared_cache)


def test_the_main_that_fills_a_tower_loses_what_the_tower_cannot_bridge(tmp_path):
    result = assess(model(tmp_path, TOWER), break_rate=0.1, **QUICK)
    main, town = pipe(result, "MAIN"), result.junctions.set_index("id").loc["TOWN"]
    assert (main["lost_m3"], main["grace_h"], main["imp_hyd"]) == pytest.approx((216, 18, 0), rel=1e-3)
    assert (main["risk_rank"], main["cust_off"], town["main_cause"]) == (1, pytest.approx(1728), "MAIN")
    assert (1 - town["fdv"]) * 0.01 * YEAR == pytest.approx(109, abs=0.1)
    minutes = (breaks(5, 0.1) + breaks(0.01, 0.1)) * 360 + breaks(0.01, 0.1) * 1440
    assert [town["off_min"], result.numbers["MINUTES_LOST"], (1 - town["fdd"]) * YEAR / 60] == pytest.approx(
        [minutes] * 3, rel=1e-3
    )
    assert town["off_n"] == result.numbers["INTERRUPTIONS"] == pytest.approx(breaks(5, 0.1) + 2 * breaks(0.01, 0.1))


@pytest.mark.parametrize(("hours", "dry_h"), [(17, 0), (18.75, 0.75), (20.9, 2.9), (60, 42), (300, 282)])
def test_any_repair_time_is_followed_to_the_minute_and_past_midnight(tmp_path, hours, dry_h):
    network = model(tmp_path, TOWER)
    result = criticality(network, break_rate=0.1, repair_h=hours, start_hours="0, 7.25")
    assert pipe(result, "MAIN")["lost_m3"] == pytest.approx(dry_h * 36, abs=0.2)
    assert np.isnan(pipe(result, "MAIN")["grace_h"]) == (dry_h == 0)
    through_the_outlet = breaks(0.01, 0.1, hours) * hours * 60
    long = result.numbers["MINUTES_LOST"] if dry_h >= 3 else through_the_outlet
    assert result.numbers["MINUTES_LOST_LONG"] == pytest.approx(long)
    fdv = simulate(network, failures=1, break_rate=0.1, repair_h=hours, warm_up_days=0, **QUICK).numbers["FDV"]
    assert (1 - fdv) * 0.01 * YEAR == pytest.approx(result.numbers["RISK"], rel=1e-3)


@pytest.mark.parametrize("level", [3.49, 3.51])
def test_the_loss_does_not_hang_on_whether_the_booster_runs_at_one_hour(tmp_path, level):
    result = criticality(model(tmp_path, BOOSTER.format(level=level)))
    assert pipe(result, "RISING")["lost_m3"] == pytest.approx(1410, rel=2e-3)
    pump = result.frame("pumps").iloc[0]
    assert pump["lost_m3"] == pytest.approx(1410 + 26 * 72, rel=2e-3)
    assert pump["risk_m3y"] == result.numbers["RISK_EQUIPMENT"] == pytest.approx(pump["lost_m3"] * 0.0457 * 8760 / 50)
    assert result.numbers["MINUTES_LOST_EQUIPMENT"] == pytest.approx(pump["risk_m3y"] / 1.2)


def test_a_control_starts_the_standby_that_a_steady_closure_leaves_off(tmp_path):
    standby = (
        "|[JUNCTIONS]|E 0 0|[PIPES]|SPARE E TOWN 2000 200 130|[PUMPS]|Q S E HEAD C|[STATUS]|Q Closed|[CONTROLS]|"
        "LINK Q OPEN IF NODE T BELOW 2|LINK Q CLOSED IF NODE T ABOVE 4"
    )
    assert pipe(criticality(model(tmp_path, BOOSTER.format(level=4) + standby)), "RISING")["lost_m3"] == 0


def test_the_recovery_counts_the_water_that_refilling_takes_from_the_hill(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 0|HILL 30 2|TOWN 0 5|[RESERVOIRS]|R 64|[TANKS]|T 55 4.6 0 9 12|[PIPES]|MAIN R A 2500 150 100|"
        "UP A HILL 10 150 100|IN A T 10 150 100|OUT T TOWN 10 150 100"
    )
    path = inp(tmp_path, text)
    ours = [pipe(criticality(path, recovery_h=hours), "MAIN")["lost_m3"] for hours in (24, 0)]
    with closing(PlainLoop(path, step=60)) as loop:
        plain = [loop.loss("MAIN", recovery=hours) for hours in (24, 0)]
    assert ours == pytest.approx(plain, rel=0.03) and ours[0] > 1.05 * ours[1]


@drains_a_tank
def test_net3_agrees_with_a_plain_loop_and_both_with_the_published_values(data, net3):
    plain = plain_losses(data / "networks/Net3.inp")
    total, error, found = agreement(net3, plain)
    assert (total, plain["329"], plain["175"]) == pytest.approx((19_112, 24_878, 8_327), rel=0.1)
    assert error < 0.05 and found >= 18 and net3.numbers["UNSOLVED"] == 0


def test_net3_at_another_pressure_and_rate(data):
    result = criticality(data / "networks/Net3.inp", required_pressure=14, break_rate=0.1)
    found = [result.numbers["RISK"], *(pipe(result, name)["lost_m3"] for name in ("233", "329", "125"))]
    assert found == pytest.approx([39_953, 24_592, 24_580, 18_292], rel=0.01)


def test_wntrs_own_solver_agrees_on_the_river_main_of_net3(data):
    wntr = pytest.importorskip("wntr")

    def delivered(closed):
        water = wntr.network.WaterNetworkModel(str(data / "networks/Net3.inp"))
        water.options.time.duration = 54 * 3600
        water.options.time.report_timestep = "ALL"
        water.options.hydraulic.demand_model = "PDD"
        water.options.hydraulic.required_pressure = 28.12
        controls = wntr.network.controls
        for hour, status in ((6, 0), (30, 1)) * closed:
            action = controls.ControlAction(water.get_link("329"), "status", status)
            water.add_control(
                f"at {hour}", controls.Control(controls.SimTimeCondition(water, "=", hour * 3600), action)
            )
        demand = wntr.sim.WNTRSimulator(water).run_sim().node["demand"][water.junction_name_list].sum(axis=1)
        return demand.to_numpy()[:-1] @ np.diff(demand.index)

    ours = pipe(criticality(data / "networks/Net3.inp", start_hours="6"), "329")["lost_m3"]
    assert ours == pytest.approx(delivered(False) - delivered(True), rel=0.03)


def test_the_shortcuts_change_next_to_nothing(data, net3):
    full = criticality(data / "networks/Net3.inp", shortcuts=False)
    assert "124 of the 124" in said(full) and "124 of the 124" not in said(net3)
    for field in ("risk_m3y", "cust_min"):
        assert (full.pipes[field] - net3.pipes[field]).abs().sum() < 1e-3 * full.pipes[field].sum()


@pytest.mark.parametrize("name", ["town", "Net3"])
def test_the_components_the_junctions_the_impacts_and_fdv_tell_one_volume(request, town, shared_cache, name):
    network = town if name == "town" else request.getfixturevalue("data") / "networks/Net3.inp"
    result = assess(network, warm_up_days=0, demand_noise=0, cache=shared_cache, **QUICK)
    junctions, numbers, impacts = result.junctions, result.numbers, result.tables["impacts"]
    volume = result.pipes["risk_m3y"].sum() + result.equipment["risk_m3y"].sum()
    assert volume > 0 and volume == pytest.approx(numbers["RISK"] + numbers["RISK_EQUIPMENT"])
    assert volume == pytest.approx(junctions["short_m3y"].sum()) == impacts["per_year"] @ impacts["lost_m3"]
    patterns = {row.id: row.value for row in operations_of(network) if row.kind == "pattern"}
    factor = junctions["pattern"].map(lambda name: np.mean([*map(float, patterns.get(name, "1").split())]))
    missing = (1 - junctions["fdv"]) * junctions["demand_lps"] * factor / 1000 * YEAR
    if name != "town":  # FDV is about a junction's own supply, while the town's volume is lost where its customers are
        assert missing.sum() == pytest.approx(volume + junctions["low_m3y"].sum(), rel=1e-6)
    minutes = (numbers["MINUTES_LOST"] + numbers["MINUTES_LOST_EQUIPMENT"]) * numbers["CUSTOMER_COUNT"]
    assert result.pipes["cust_min"].sum() + result.equipment["cust_min"].sum() == pytest.approx(minutes)
    by_junction = (impacts["per_year"] * impacts["minutes"]).groupby(impacts["junction"]).sum()
    expected = (junctions["off_min"] + junctions["off_eq_min"]).set_axis(junctions["id"])
    assert by_junction.to_dict() == pytest.approx(expected[by_junction.index].to_dict())


def operations_of(network):
    frames = network if isinstance(network, dict) else inp_frames(network, None, "", Progress())
    return frames["operations"].itertuples()


def test_the_town_has_a_main_that_is_missed_only_after_the_tower_has_drained(town, shared_cache):
    same = {"failures": 0, "warm_up_days": 0, "cache": shared_cache, **QUICK}
    over_time, steady = (assess(town, consequence=kind, **same) for kind in (0, 1))
    assert pipe(steady, "P230")["risk_m3y"] < pipe(over_time, "P230")["risk_m3y"] / 100
    assert "can be far too low" in said(steady)
    assert pipe(over_time, "P230")["lost_m3"] > 300 and 6 < pipe(over_time, "P230")["grace_h"] < 12


def test_the_steady_consequence_is_the_risk_of_the_first_release(data):
    steady = assess(data / "networks/Net3.inp", consequence=1, failures=0, warm_up_days=0, **QUICK)
    assert steady.numbers["RISK"] == pytest.approx(757.91, abs=0.01) and "off_min" not in steady.junctions
    assert renewal_plan(data / "networks/Net3.inp", consequence=1).numbers["RISK_BEFORE"] == pytest.approx(
        757.91, abs=0.01
    )


def test_the_plan_takes_its_risk_from_the_outages_and_renews_the_main_to_the_tower(tmp_path, data, net3, shared_cache):
    plan = renewal_plan(model(tmp_path, TOWER), budget=3e6, years=1, break_rate=0.5, repair_cost=0)
    assert pipe(plan, "MAIN")["plan_year"] == 1
    assert plan.numbers["RISK_AFTER"] == pytest.approx(plan.numbers["RISK_BEFORE"] * 0.02 / 0.5, rel=0.01)
    assert renewal_plan(data / "networks/Net3.inp", cache=shared_cache).pipes["risk_m3y"].equals(net3.pipes["risk_m3y"])


def test_low_pressure_and_the_shifted_pump_cycles_are_charged_to_no_pipe(tmp_path):
    # HIGH is short while the pump rests. A break of the stub shifts the cycles, and takes only the stub's own water.
    more = "|[JUNCTIONS]|HIGH 28 2|END 0 3|[PIPES]|UP TOWN HIGH 10 200 130|STUB TOWN END 10 100 130"
    network = model(tmp_path, BOOSTER.format(level=4) + more)
    result = assess(network, shortcuts=False, demand_noise=0, **QUICK)
    high = result.junctions.set_index("id").loc["HIGH"]
    assert abs(plain_losses(inp(tmp_path, BOOSTER.format(level=4) + more), ["STUB"])["STUB"] - 259.2) > 0.2
    assert pipe(result, "STUB")["lost_m3"] == pytest.approx(259.2, abs=0.01)
    assert result.tables["low_pressure"]["id"].tolist() == [
        "HIGH"
    ] and "not counted in the risk or the minutes" in said(result)
    assert high["low_m3y"] > 1000 and high["hours_out"] > 100
    assert pipe(result, "UP")["lost_m3"] == pytest.approx(172.8 - high["low_m3y"] / 365, rel=0.01)


def test_a_junction_that_is_short_at_the_peak_and_harmed_all_day_loses_all_day(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 0|HILL 30 10 day|[RESERVOIRS]|R 62|[TANKS]|T 50 4 0 9 30|[PIPES]|m R A 10 300 130|"
        "t R T 5000 100 130|one A HILL 900 100 130|two A HILL 900 100 130|[PATTERNS]|day 0.8 2|"
        "[TIMES]|PATTERN TIMESTEP 12"
    )
    path = inp(tmp_path, text)
    assert pipe(criticality(path), "one")["lost_m3"] == pytest.approx(plain_losses(path, ["one"])["one"], rel=0.01)


@pytest.mark.parametrize(
    ("settings", "changes", "paper"),
    [
        (None, {}, False),
        (Settings(seed=1), {}, False),
        (Settings(failures=0), {}, True),
        (Settings(max_repair_h=4), {}, True),
        (None, {"failures": 0}, True),
        (None, {"p_failure": 0.01}, True),
        (None, {"failures": 2, "p_failure": 0.01}, False),
        (None, {"failures": 2, "share_pipe": 0.4}, True),
        (None, {"failures": 1, "p_failure": 0.5}, False),
    ],
)
def test_assess_takes_own_rates_unless_the_call_asks_for_the_papers_model(tmp_path, settings, changes, paper):
    network, quick = model(tmp_path, TOWER), {"start_hours": "6", "warm_up_days": 0, **QUICK}
    result = assess(network, settings, **changes, **quick)
    alone = simulate(network, settings, **{**changes, "failures": int(not paper)}, **quick)
    assert result.settings.failures == int(not paper) and result.numbers["FDV"] == alone.numbers["FDV"]
    assert (result.tables["outages"]["hours"].max() <= 8) == paper
    assert simulate(network, **quick).settings.failures == 0 == Settings().failures


def test_junctions_are_ranked_by_their_minutes_and_one_that_is_never_supplied_is_kept(tmp_path):
    text = (
        "[JUNCTIONS]|HIGH 50 1|A 0 1|END 0 1|LONE 0 1|[RESERVOIRS]|R 60|[PIPES]|h R HIGH 10 200 130|a R A 500 200 130|"
        "e A END 500 200 130|x A LONE 10 200 130 0 Closed"
    )
    table = ranked(assess(model(tmp_path, text), **QUICK), "junctions")
    assert table["id"].tolist() == ["END", "A", "HIGH", "LONE"] and table["hours_out"].idxmax() == 3
    assert table["hours_out"][2] > 3000 and table["off_min"][2] < 5 and np.isnan(table["off_min"][3])


@pytest.mark.parametrize("text", ["noon", "-1", "200", ", ".join(str(half / 2) for half in range(201))])
def test_start_hours_that_cannot_be_used_are_refused(tmp_path, text):
    with pytest.raises(InputError, match="START_HOURS"):
        criticality(model(tmp_path, TOWER), start_hours=text)


@pytest.mark.slow
def test_the_pipes_that_cut_a_whole_zone_off_are_its_worst(data):
    result = assess(read_inp(data / "networks/KitchenerZone.inp"), start_hours="6", warm_up_days=0, **QUICK)
    everyone = result.pipes[result.pipes["imp_birn"] > 0.99]
    assert len(everyone) == 9 and everyone["imp_hyd"].tolist() == pytest.approx([1] * 9, abs=0.01)
    assert by_id(result.pipes, "risk_rank")["899987X.XXXX001766.1"] == 1
    assert result.numbers["RISK"] == pytest.approx(184, rel=0.03)
    assert result.numbers["UNSOLVED"] == 0 and 0.9 < result.numbers["FDV"] < 1
