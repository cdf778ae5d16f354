"""Parts that run dry during an outage are taken out of the solve, and come back when water can reach them."""

import numpy as np
import pytest
from networks import by_id, inp, model
from plain_outages import plain_losses

from mainstay.engine import criticality, read_inp
from mainstay.engine.hydraulics.pump_curves import with_pump_curves_as_points

# The town lies between a pump and its tower. A booster lifts water on from the town to a hill, which has no tank.
TOWN = (
    "[JUNCTIONS]|TOWN 0 10|HILL 30 2|[RESERVOIRS]|R 5|[TANKS]|T 50 4 0 5 40|[PIPES]|RISER TOWN T 100 300 130|"
    "[PUMPS]|P R TOWN HEAD BIG|BOOSTER TOWN HILL HEAD SMALL|[CURVES]|BIG 30 60|SMALL 3 30|[STATUS]|P CLOSED|"
    "[TIMES]|DURATION 24|[CONTROLS]|"
)
TEN_HOURS = {"repair_h": 10, "start_hours": "1"}
AN_HOUR = 12 * 3.6  # m³


@pytest.mark.parametrize(
    ("control", "dry_hours"),
    [
        ("LINK P OPEN IF NODE T BELOW 1", 10),  # the tower stays full, so the pump never starts
        ("LINK P OPEN AT TIME 5", 4),
        ("LINK P OPEN AT TIME 3|LINK P CLOSED AT TIME 8", 5),
        ("LINK P OPEN IF NODE TOWN BELOW 20", 0),
    ],
)
def test_a_town_that_has_lost_its_tower_is_dry_while_the_controls_keep_its_pump_off(tmp_path, control, dry_hours):
    result = criticality(model(tmp_path, TOWN + control), **TEN_HOURS)
    assert by_id(result.pipes, "lost_m3")["RISER"] == pytest.approx(dry_hours * AN_HOUR, rel=1e-3, abs=0.01)
    assert result.numbers["UNSOLVED"] == 0


def test_an_inflow_in_a_part_that_is_cut_off_still_passes_its_check_valve(tmp_path):
    text = (
        "[JUNCTIONS]|WELL 0 -6|TOWN 0 10|[RESERVOIRS]|R 90|[TANKS]|T 50 1 0 5 14.362|[PIPES]|MAIN R WELL 9000 100 130|"
        "CHECK WELL TOWN 10 200 130 0 CV|OUT T TOWN 10 200 130|[TIMES]|DURATION 24"
    )
    ours = by_id(criticality(model(tmp_path, text), repair_h=24, start_hours="0").pipes, "lost_m3")["MAIN"]
    # The tower's 162 m³ make up for the missing 4 l/s for 11.25 h. Without the well, they would last 4.5 h.
    assert (24 - 11.25) * 4 * 3.6 * 0.99 < ours < (24 - 11.25) * 10 * 3.6 * 1.01


def test_a_pump_that_cannot_lift_its_water_starts_again_when_it_can(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 0|TOWN 0 10|[RESERVOIRS]|R 5|HIGH 70|[TANKS]|T 40 6 0 9 8|[PIPES]|MAIN HIGH A 10 300 130|"
        "THIN A T 3000 100 130|OUT T TOWN 10 300 130|[PUMPS]|P R TOWN HEAD C|[CURVES]|C 5 29|[TIMES]|DURATION 24|"
        "HYDRAULIC TIMESTEP 0:01|[CONTROLS]|LINK P OPEN IF NODE T BELOW 8.5|LINK P CLOSED IF NODE T ABOVE 8.9"
    )
    path = inp(tmp_path, text)
    ours = by_id(criticality(read_inp(path), start_hours="0").pipes, "lost_m3")["MAIN"]
    plain = plain_losses(path, ["MAIN"], starts=[0])["MAIN"]
    assert 0 < plain < 10 * 3.6 * 24 / 3 and ours == pytest.approx(plain, rel=0.02)


@pytest.mark.parametrize("curve", ["C 50 30", "C 0 70|C 60 50|C 100 20", "C 0 90|C 40 88|C 80 50"])
def test_a_pump_curve_as_points_stays_on_the_power_curve(tmp_path, curve):
    network = model(tmp_path, f"[JUNCTIONS]|J 0 10|[RESERVOIRS]|R 0|[PUMPS]|P R J HEAD C|[CURVES]|{curve}")
    given = np.array(network.operations.curves["C"])
    flows, heads = np.array(with_pump_curves_as_points(network).operations.curves["C"]).T
    assert len(flows) > 100 and np.interp(given[:, 0], flows, heads) == pytest.approx(given[:, 1], abs=0.01)


def test_a_long_repair_that_varies_counts_every_start_hour(tmp_path):
    """The pump starts at hours 5 and 17. So it is off when a break starts at hour 0 or 12."""
    controls = "|".join(f"LINK P OPEN AT CLOCKTIME {hour}" for hour in (5, 17)) + "|LINK P CLOSED IF NODE T ABOVE 3.99"
    network = model(tmp_path, TOWN + controls)

    def lost(hours):
        return by_id(criticality(network, repair_spread=0.5, start_hours=hours).pipes, "lost_m3")["RISER"]

    assert lost("") == pytest.approx(np.mean([lost(str(hour)) for hour in (0, 6, 12, 18)]), rel=0.01)
    assert lost("") != pytest.approx(lost("0, 12"), rel=0.1)
