"""Emitters, leaks, standby valves and volume curves, against closed forms."""

import numpy as np
import pytest
from marks import needs_epanet_2_3
from networks import by_id, inp, model, said
from scipy.optimize import brentq

from mainstay.engine import InputError, check, criticality, decompose, shut_off, simulate, supply_reliability

# With MAIN shut, the thin pipe cannot hold the pressure, and the hill lies above the water.
HILL = (
    "[JUNCTIONS]|TOWN 10 20|HILL 45 0|[RESERVOIRS]|R 60|[PIPES]|MAIN R TOWN 500 300 120|THIN R TOWN 2000 80 120|"
    "UP TOWN HILL 200 200 120|[TIMES]|DURATION 24|"
)
STANDBY = (
    "[JUNCTIONS]|A 0 0|B 0 0|C 40 0|D 40 0|TOWN 0 10|[RESERVOIRS]|R 90|[PIPES]|MAIN R A 1000 200 120|"
    "OUT B TOWN 100 200 120|SPARE R C 1000 200 120|OUT2 D TOWN 100 200 120|[VALVES]|V1 A B 200 PRV 50|"
    "V2 C D 200 PRV {setting}|[TIMES]|DURATION 24|"
)
TANK = (
    "[JUNCTIONS]|TOWN 0 10|[RESERVOIRS]|R 53|[TANKS]|T 50 3 0 4 15 0 vol|[PIPES]|MAIN R T 1000 200 130|"
    "OUT T TOWN 1 200 130|[CURVES]|vol 0 {}|vol 2 {}|vol 4 {}|[TIMES]|DURATION 24"
)


def through_the_thin_pipe():
    """In l/s, from Hazen-Williams and Wagner's curve."""

    def surplus(flow):
        pressure = 50 - 10.667 * 2000 * (flow / 1000 / 120) ** 1.852 / 0.08**4.871
        return 20 * (max(pressure, 0) / 28.12) ** 0.5 - flow

    return brentq(surplus, 1, 20)


@pytest.mark.parametrize(
    "opening",
    [
        "[EMITTERS]|HILL 2",
        "[EMITTERS]|HILL 2|[OPTIONS]|UNITS LPS|EMITTER EXPONENT 1.1",
        pytest.param("[LEAKAGE]|UP 0.01 0", marks=needs_epanet_2_3("leaks need EPANET 2.3")),
    ],
)
def test_an_emitter_or_a_leak_above_the_water_supplies_none(tmp_path, opening):
    network = model(tmp_path, HILL + opening)
    lost = (20 - through_the_thin_pipe()) * 86.4
    assert lost == pytest.approx(1228, abs=1)
    result = criticality(network)
    assert by_id(result.pipes, "lost_m3")["MAIN"] == pytest.approx(lost, rel=1e-3)
    assert by_id(result.pipes, "cust_off")["MAIN"] == pytest.approx(3456)
    assert shut_off(network, pipe="MAIN").numbers["LOST_M3"] == pytest.approx(lost, rel=1e-3)
    assert by_id(supply_reliability(network).pipes, "lost_lps")["MAIN"] == pytest.approx(lost / 86.4, rel=1e-3)


def test_an_emitter_under_pressure_still_takes_its_water(tmp_path):
    text = "[JUNCTIONS]|TOWN 10 5|[RESERVOIRS]|R 60|[PIPES]|THIN R TOWN 2000 80 120|[EMITTERS]|TOWN 0.5"

    def surplus(pressure):
        flow = 5 * (pressure / 28.12) ** 0.5 + 0.5 * pressure**0.5
        return 50 - 10.667 * 2000 * (flow / 1000 / 120) ** 1.852 / 0.08**4.871 - pressure

    delivered = (brentq(surplus, 0.1, 28) / 28.12) ** 0.5
    result = simulate(model(tmp_path, text), runs=4, p_failure=0, demand_noise=0)
    assert result.numbers["FDV"] == pytest.approx(delivered, rel=1e-3)


@pytest.mark.parametrize(
    ("setting", "control"),
    [
        (0, ""),
        (-2, ""),
        (5, "[CONTROLS]|LINK V2 0 AT TIME 0"),
        (5, "[RULES]|RULE 1|IF SYSTEM TIME >= 0|THEN VALVE V2 SETTING IS 0.0"),
    ],
)
def test_a_standby_prv_opens_whatever_its_setting(tmp_path, setting, control):
    network = model(tmp_path, STANDBY.format(setting=setting) + control)
    assert by_id(supply_reliability(network, hour=1).pipes, "imp_hyd")["MAIN"] == pytest.approx(0, abs=1e-6)
    assert by_id(criticality(network).pipes, "lost_m3")["MAIN"] == pytest.approx(0, abs=1e-3)


def test_a_prv_that_is_held_shut_stays_shut(tmp_path):
    network = model(tmp_path, STANDBY.format(setting=0) + "[STATUS]|V2 Closed")
    assert by_id(supply_reliability(network).pipes, "imp_hyd")["MAIN"] == pytest.approx(1)


def test_a_flow_control_valve_at_0_passes_nothing(tmp_path):
    network = model(tmp_path, STANDBY.format(setting=0).replace("PRV 0", "FCV 0"))
    assert by_id(criticality(network).pipes, "lost_m3")["MAIN"] == pytest.approx(864, rel=1e-3)


@pytest.mark.parametrize("volumes", [(800, 400, 0), (0, 500, 400)])
def test_a_volume_curve_that_does_not_rise_stops_the_hydraulics_alone(tmp_path, volumes):
    path = inp(tmp_path, TANK.format(*volumes))
    with pytest.raises(InputError, match="Tank 'T' has the volume curve 'vol'"):
        criticality(path)
    assert check(path).tables["problems"]["message"].str.contains("curve 'vol'").any()
    assert decompose(path).numbers["TREE_PIPES"] == 1


def test_a_tank_without_an_area_does_not_become_a_reservoir_in_silence(tmp_path):
    with pytest.raises(InputError, match="T 50.*curve 'vol' does not rise"):
        criticality(inp(tmp_path, TANK.format(300, 300, 300)))
    without_diameter = inp(tmp_path, TANK.format(0, 1, 2).replace("15 0 vol", "0"))
    assert "1 tank has no levels or no diameter" in said(criticality(without_diameter))


def test_a_volume_curve_that_rises_is_taken(tmp_path):
    assert np.isfinite(criticality(inp(tmp_path, TANK.format(0, 400, 800))).numbers["RISK"])
