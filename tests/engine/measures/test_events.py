"""What-if events against formulas, plain EPANET runs, and the published result of CriticalityMaps."""

import numpy as np
import pandas as pd
import pytest
import shapely
from marks import drains_a_tank
from networks import TOWER, by_id, inp, layer, line, point, said
from plain_outages import plain_event

from mainstay.engine import InputError, Progress, Settings, compare_events, read_inp, shut_off, what_if, write_report
from mainstay.engine.network.completion import complete
from mainstay.engine.network.epanet.toolkit import library
from mainstay.engine.outages.following import follow
from mainstay.engine.outages.scenario import Draw, Scenario
from mainstay.engine.outages.whole_network import whole_network
from mainstay.engine.report.shut_off.sheet import sheet_pages
from mainstay.engine.report.summary import summary

# A well pump fills a tank of 10 h for LOW. A booster takes water from that tank to HIGH, which has no tank.
STATIONS = (
    "[JUNCTIONS]|A 0 0|LOW 0 10|B 0 0|HIGH 20 4|[RESERVOIRS]|WELL 0|[TANKS]|T 50 3.6 0 3.6 11.284|"
    "[PIPES]|RISING A T 2000 300 130|OUT T LOW 500 300 130|FEED LOW B 500 300 130|"
    "[PUMPS]|P1 WELL A HEAD C1|P2 B HIGH HEAD C2|[CURVES]|C1 40 60|C2 4 20|[TIMES]|DURATION 24|"
    "[COORDINATES]|WELL 0 0|A 10 0|T 2000 0|LOW 2500 0|B 3000 0|HIGH 3010 0"
)


def box(*bounds):
    return layer(shapely.box(*bounds).wkt)


def street():
    """Two sources feed a street from its ends. Valves part it at 100, 200 and 300 m, and each part has customers."""
    ends = [(0, 100), (100, 300), (300, 400)]
    return {
        "pipes": layer(*((line((a, 0), (b, 0)), {"id": f"P{n}", "diam_mm": 100}) for n, (a, b) in enumerate(ends, 1))),
        "reservoirs": layer((point(0, 0), {"id": "West"}), (point(400, 0), {"id": "East"})),
        "isolation_valves": layer(*((point(x, 0), {"id": f"V{x}"}) for x in (10, 110, 200, 290, 390))),
        "customers": layer(
            *((point(x, 5), {"customers": n}) for x, n in ((50, 1), (150, 10), (250, 100), (350, 1000)))
        ),
    }


@drains_a_tank
@pytest.mark.parametrize(
    ("name", "out", "links"),
    [
        ("Net3", "233, 123, 60, 50", None),
        ("Net3", "pump 10, 335", "10, 335"),
        ("Net3", "tank 1, 247, 193", "40, 247, 193"),
        ("CTown", "P378, P1016, P997, P72", None),
        ("CTown", "PU10, PU11, P26", None),
    ],
)
def test_the_volume_is_that_of_a_plain_run_with_those_links_closed(data, name, out, links):
    path = data / f"networks/{name}.inp"
    plain = plain_event(path, (links or out).split(", ")).clip(0).sum()
    assert plain > 1000 and what_if(path, out=out).numbers["LOST_M3"] == pytest.approx(plain, rel=0.02)


def test_the_fires_of_criticality_maps_take_the_same_junctions_under_20_psi(data):
    published = {
        "141": {"15": 5.67},
        "143": {"15": 3.04},
        "149": {"15": 13.64, "147": 14.0},
        "151": {"153": 5.24},
        "237": {"251": 13.25},
        "255": {"253": 11.68},
    }
    harmless = (
        "107 113 115 120 121 125 129 139 15 153 161 167 169 183 184 185 187 189 195 204 213 229 251 257 259 261 263 "
        "265 267 269 271 273 275"
    )
    network = read_inp(data / "networks/Net3.inp")
    pressures = {"minimum_pressure": 14.06, "required_pressure": 17.58}
    names = [*published, *harmless.split()]
    fires = [
        Scenario(26 * 3600, draws=(Draw(node, 0.946, 24 * 3600, 26 * 3600),))
        for node in network.junctions_named(names, "")
    ]
    with whole_network(complete(network, Progress()), fires, Settings(**pressures), Progress()) as region:
        observed = network.nodes.id[region.baseline.observed]
        has_demand = np.isin(region.baseline.observed, network.demands.node[network.demands.base > 0])
        for name, run in zip(names, follow(fires, region, lambda: None)):
            (at_25,) = run.steps.pressure[run.steps.at([25 * 3600])]
            is_low = has_demand & (at_25 < 14.06)
            assert dict(zip(observed[is_low], at_25[is_low])) == pytest.approx(published.get(name, {}), abs=0.07), name
    for name in ("141", "151"):
        found = what_if(network, fire_at=name, fire_flow=946, start_hour=24, duration_h=2, **pressures).junctions
        low = by_id(found.query("least_m < 14.06 and demand_lps > 0"), "least_m")
        assert low == pytest.approx(published[name], abs=0.07)


def test_one_pipe_is_its_shut_off(town):
    event, repair = what_if(town, out="P229", preset=1), shut_off(town, pipe="P229", preset=1, repair_h=24)
    assert {name: event.numbers[name] for name in repair.numbers} == pytest.approx(dict(repair.numbers))
    assert event.numbers["CUSTOMERS_OFF"] == 136 + 15 + 3471


def test_a_lost_source_lasts_as_long_as_the_tower_and_the_replay_has_that_period(tmp_path):
    result = what_if(inp(tmp_path, TOWER), out="R", start_hour=0)
    assert by_id(result.junctions, "last_h")["TOWN"] == result.numbers["GRACE_H"] == pytest.approx(18, abs=0.01)
    assert result.numbers["LOST_M3"] == pytest.approx(6 * 36, rel=0.01)
    first = result.tables["replay"].iloc[0]
    assert (first["shut_state"], first["from_h"]) == ("drained", pytest.approx(18, abs=0.01))
    refill_s = 0 if library().modern else 10  # with EPANET 2.2, an empty tank stays shut for one short step
    assert first["until_h"] == pytest.approx(24 + refill_s / 3600)
    shorter = what_if(inp(tmp_path, TOWER), out="R", start_hour=0, duration_h=9)
    assert "Tank T falls lowest, to 44% of its depth" in " ".join(summary(shorter))


def test_a_fire_drains_the_tower_but_is_not_counted_as_lost_water(tmp_path):
    result = what_if(inp(tmp_path, TOWER), out="MAIN", fire_at="town", fire_flow=45, fire_h=2, start_hour=0)
    assert result.numbers["GRACE_H"] == pytest.approx(9, abs=0.01)  # the fire takes nine hours of the town's water
    assert (result.numbers["LOST_M3"], result.numbers["FIRE_LPS"]) == pytest.approx((15 * 36, 45), rel=0.01)


def test_a_fire_at_a_hydrant_draws_at_the_nearest_junction(town):
    result = what_if(town, fire_at="H1", duration_h=2)
    junction = said(result).split("nearby junction '")[1].split("'")[0]
    assert result.numbers["FIRE_LPS"] == what_if(town, fire_at=junction, duration_h=2).numbers["FIRE_LPS"] < 63
    assert result.numbers["FIRE_LPS"] == what_if(town, fire_at="H1, hydrant h1", duration_h=2).numbers["FIRE_LPS"]
    assert "falls under the 28.1 m that customers need" in " ".join(summary(result))


@pytest.mark.parametrize(
    ("out", "valves", "gets"),
    [
        ("P2", (), 0),  # both ends of its pipe keep their water
        ("P2", (110, 290), 0),
        ("P1", (100,), 5),  # its nearest junction is inside the shut-off, and it is not
        ("West, East", (), 0),
    ],
)
def test_a_hydrant_has_water_only_if_its_own_pipe_has(out, valves, gets):
    network = street()
    del network["isolation_valves"]
    if valves:
        network["isolation_valves"] = layer(*((point(x, 0), {"pipe_id": "P2"}) for x in valves))
    network["pipes"]["roughness"] = 130
    network["reservoirs"]["head_m"] = 80
    network["junctions"] = layer(*((point(x, 0), {"elev_m": 0, "demand_lps": 1}) for x in (100, 300)))
    network["hydrants"] = layer((point(130, 2), {"id": "H"}))
    result = what_if(network, out=out, fire_at="H", fire_flow=5, duration_h=2)
    assert result.numbers["FIRE_LPS"] == pytest.approx(gets)
    assert ("At H there is no water" in " ".join(summary(result))) == (gets == 0)


def test_pumps_that_follow_a_tank_which_is_out_are_named(town):
    result = what_if(town, out="Tower", duration_h=8)
    assert "'Pump1' and 'Pump2' follow the level of the tank 'Tower'" in said(result)
    assert "follow the level" not in said(what_if(town, out="P229"))
    row = compare_events(town, pd.DataFrame({"out": ["Tower"]}), duration_h=8).tables["events"].iloc[0]
    assert row["n_at_once"] == row["n_off"] == 3471 and pd.isna(row["others_h"])


def test_the_generators_are_ranked_by_what_each_saves(tmp_path):
    result = what_if(inp(tmp_path, STATIONS), power_cut=True, start_hour=0, required_pressure=10)
    assert result.numbers["LOST_M3"] == pytest.approx(14 * 36 + 24 * 14.4, rel=0.01)
    assert by_id(result.junctions, "last_h")["HIGH"] == 0
    stations = result.tables["stations"].set_index("pumps")
    assert stations["gen_rank"].to_dict() == {"P1": 1, "P2": 2}
    # The booster alone only shares out the same tank. Without the well pump, both zones have that tank alone.
    assert stations["gen_m3"].tolist() == pytest.approx([14 * 36, 0], abs=5)
    assert stations["only_m3"].tolist() == pytest.approx([24 * 50.4 - 360, 24 * 14.4], rel=0.01)


def test_pumps_with_a_generator_or_outside_the_area_keep_running(tmp_path, town):
    path = inp(tmp_path, STATIONS)
    for result in (
        what_if(path, power_cut=True, backup="p1"),
        what_if(path, power_cut=True, area=box(2400, -9, 3100, 9)),
    ):
        assert result.tables["out"]["id"].tolist() == ["P2"]
        assert result.numbers["LOST_M3"] == pytest.approx(24 * 14.4, rel=0.01)
    with_backup = what_if({**town, "pumps": town["pumps"].assign(Backup=["no", "Yes"])}, power_cut=True)
    assert with_backup.numbers["CUSTOMERS_OFF"] == 0 and "keeps running in the power cut ('Pump2')" in said(with_backup)


def test_the_pumps_of_c_town_are_its_five_stations(data):
    stations = what_if(data / "networks/CTown.inp", power_cut=True, duration_h=4, recovery_h=0).tables["stations"]
    assert set(stations["pumps"]) == {"PU1, PU2, PU3", "PU4, PU5", "PU6, PU7", "PU8, PU9", "PU10, PU11"}


def test_a_station_that_makes_no_difference_has_no_rank(town):
    assert what_if(town, power_cut=True, duration_h=1).tables["stations"]["gen_rank"].isna().tolist() == [True]


@pytest.mark.parametrize(
    ("event", "off"),
    [
        ({"out": "P1, P3"}, 1111),  # each with its segment, and all that lies between them
        ({"out": "source west"}, 0),
        ({"out": "West, V200"}, 11),
        ({"out": "V110, V290"}, 110),
        ({"area": box(140, -1, 160, 1)}, 10),  # the other sections of P2 stay in service
        ({"area": box(-5, -5, 50, 5), "only_plant": True, "out": "V290"}, 111),
        ({"features": layer(point(400, 0), point(200, 0))}, 1100),
        ({"features": pd.DataFrame({"id": ["P2"]})}, 1111),
    ],
)
def test_without_hydraulics_it_gives_who_is_cut_off(event, off):
    result = what_if(street(), total_demand=1.111, duration_h=10, **event)
    assert result.numbers["CUSTOMERS_OFF"] == off and result.numbers["LOST_M3"] == pytest.approx(off * 0.036)
    assert result.numbers["CUSTOMERS_DRAINED"] is None and "no hydraulic model" in said(result)


@pytest.mark.parametrize("hydraulic", [True, False])
def test_backfeed_restores_supply_after_its_hours(tmp_path, hydraulic):
    text = (
        "[JUNCTIONS]|A 0 10|[RESERVOIRS]|R 50|S 50|SPARE 50|[PIPES]|ONE R A 100 200 130|TWO S A 100 200 130|"
        "TIE SPARE A 100 200 130 0 Closed"
    )
    frames = dict(read_inp(inp(tmp_path, text)).frames)
    network = frames if hydraulic else {**frames, "junctions": frames["junctions"].drop(columns="elev_m")}
    result = what_if(network, out="ONE, S", backfeed_h=3)
    assert result.tables["to_open"]["id"].tolist() == ["TIE"] and result.numbers["LOST_M3"] == pytest.approx(108)
    assert result.tables["replay"]["until_h"].tolist() == [3]
    without_tie = what_if(network, out="ONE, S, TIE", backfeed_h=3)
    assert without_tie.tables["to_open"].empty and without_tie.numbers["LOST_M3"] == pytest.approx(24 * 36)


def test_backfeed_opens_no_closed_valve_that_is_out():
    network = street()
    network["isolation_valves"]["closed"] = [0, 0, 1, 0, 0]
    opened = (
        what_if(network, out=out, backfeed_h=3).tables["to_open"]["id"].tolist() for out in ("West", "West, V200")
    )
    assert list(opened) == [["V200"], []]


def test_features_in_another_crs_are_found_by_their_place(town):
    selected = town["pipes"].query("id in ('P10', 'P20')")[["geometry"]].to_crs(4326)
    assert what_if(town, features=selected, hydraulics=False).tables["out"]["id"].tolist() == ["P10", "P20"]


def test_an_id_that_two_pipes_share_takes_out_both_unless_it_is_numbered():
    network = street()
    network["pipes"]["id"] = ["P", "Q", "P"]
    both, one = what_if(network, out="P"), what_if(network, out="pipe P~1")
    assert (both.numbers["CUSTOMERS_OFF"], one.numbers["CUSTOMERS_OFF"]) == (1111, 1) and "'pipe P~2'" in said(both)


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({}, "Nothing happens"),
        ({"out": "10, nothing"}, "has the id 'nothing'"),
        ({"out": "9"}, "belongs to 'pump 9' and 'source 9'"),
        ({"area": box(900, 900, 901, 901)}, "no pipe, pump, valve, tank or source lies in"),
        ({"area": box(0, 0, 1, 1)[:0]}, "has no polygon"),
        ({"area": layer("POLYGON EMPTY")}, "has no polygon"),
        ({"area": box(60, 0, 80, 80), "power_cut": True}, "no pump lies in"),
        ({"power_cut": True, "backup": "10"}, "no pump in service has the id '10'"),
        ({"fire_at": "2"}, "no junction or hydrant with the id '2'"),
        ({"features": layer(point(900, 900))}, "1 feature of the layer"),
    ],
)
def test_an_event_that_cannot_be_read_is_refused(data, event, words):
    with pytest.raises(InputError, match=words):
        what_if(data / "networks/Net1.inp", **event)


@pytest.mark.parametrize(
    "event", [{"power_cut": True}, {"fire_at": "HIGH"}, {"out": "T, OUT"}, {"area": box(0, -1, 99, 1)}]
)
def test_every_kind_of_event_has_its_report_and_its_sheet(tmp_path, event):
    result = what_if(inp(tmp_path, STATIONS), **event)
    write_report(result, tmp_path / "report.html")
    assert summary(result)[0] in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert any(text.get_text().startswith("What if: ") for text in sheet_pages(result)[0].texts)


def test_a_table_gives_what_each_event_gives_and_a_bad_row_stops_no_other(tmp_path):
    path = inp(tmp_path, STATIONS)
    events = layer(
        (None, {"Name": "Cut", "Power cut": "Yes", "duration_h": "12,5 h", "Begins": 18}),
        (None, {"Name": "Typo", "OUT": "P9"}),
        (None, {"Name": "Vague", "OUT": "P1", "duration_h": "long"}),
        (shapely.box(2900, -9, 3100, 9).wkt, {}),
    )
    result = compare_events(path, events, duration_h=6)
    table = result.tables["events"].set_index("event")
    alone = what_if(path, power_cut=True, duration_h=12.5), what_if(path, area=events[3:], duration_h=6)
    assert table["missed_m3"][["Cut", "Event 4"]].tolist() == [own.numbers["LOST_M3"] for own in alone]
    assert "'P9'" in table["problem"]["Typo"] and "'long'" in table["problem"]["Vague"]
    assert table["missed_m3"].isna().sum() == 2 and "2 events could not be run ('Typo' and 'Vague')" in said(result)
    assert "1 field that is not used ('Begins')" in said(result) and table["start_hour"]["Cut"] == 6
    assert "If you meant only an area, draw it. This applies to the event 'Cut'." in said(result)
    broken = compare_events(path, pd.DataFrame({"out": ["P1"], "duration_h": "#REF!"}))
    assert "spreadsheet error '#REF!'" in broken.tables["events"]["problem"].item()
    with pytest.raises(InputError, match="none of the fields"):
        compare_events(path, pd.DataFrame({"pipes": ["OUT"]}))
