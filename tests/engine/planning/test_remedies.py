"""`reinforce`: each kind of remedy against a closed form, and the chosen set against every combination."""

import copy
from functools import partial

import numpy as np
import pandas as pd
import pytest
import shapely
from networks import TOWER, inp, layer, line, model, point, said
from plain_epanet import heads
from small_remedies import Village, minutes_of

from mainstay.engine import (
    Cancelled,
    InputError,
    Progress,
    criticality,
    from_frames,
    read_inp,
    reinforce,
    write_inp,
    write_report,
)
from mainstay.engine.planning.remedies import search
from mainstay.engine.report.summary import summary

YEAR = 8760 * 60  # minutes
FIXED = {"break_rate": 0.1, "repair_h": 10, "new_rate": 0.02}


def works(result, kind=None):
    table = result.tables["remedies"]
    return (table if kind is None else table[table["remedy"] == kind]).set_index("id")


def saved(result):
    return result.numbers["MINUTES_BEFORE"] - result.numbers["MINUTES_AFTER"]


def minutes_out(metres, rate=0.1, hours=10):
    """A pipe's minutes out of service in a year, by eq. 5 of Gargano and Pianese."""
    odds = rate * metres / 1000 * hours / 8760
    return YEAR * odds / (1 + odds)


def fork(gap=100, **junction):
    """Two dead ends of 1 km leave a source, and end `gap` metres apart. All 100 customers live at the end of one."""
    rise = (1000**2 - gap**2 / 4) ** 0.5
    ends = {"A": (-gap / 2, rise), "B": (gap / 2, rise)}
    return {
        "pipes": layer(*((line((0, 0), at), {"id": f"to {name}", "diam_mm": 150}) for name, at in ends.items())),
        "junctions": layer(
            (point(*ends["A"]), {"id": "A", "demand_lps": 1, "customers": 100, **junction}),
            (point(*ends["B"]), {"id": "B", "demand_lps": 0, "customers": 0, **junction}),
        ),
        "reservoirs": layer((point(0, 0), {"id": "R", "head_m": 50})),
    }


def fork_model(tmp_path, demand=1.0, second_head=None):
    """The same as a model with wide mains. With `second_head`, B is another pressure zone with a source of its own."""
    second = "R" if second_head is None else "S"
    sources = "R 50" + ("" if second_head is None else f"|S {second_head}")
    places = "R 0 0|A -50 998.75|B 50 998.75" + ("" if second_head is None else "|S 50 1998.75")
    pipes = f"PA R A 1000 400 130|PB {second} B 1000 400 130"
    text = f"[JUNCTIONS]|A 0 {demand}|B 0 0|[RESERVOIRS]|{sources}|[PIPES]|{pipes}|[COORDINATES]|{places}"
    return inp(tmp_path, text + "|[TIMES]|DURATION 24")


# Each kind


def test_a_link_a_twin_and_a_renewal_are_priced_and_ranked_on_one_scale():
    result = reinforce(fork(), budget=50_000, discount=0, **FIXED)
    table = works(result)
    today = minutes_out(1000)
    link, twin, renewal = (table.loc[name] for name in ("link_1", "twin_1", "renewal_1"))
    assert table.index.tolist() == ["link_1", "twin_1", "renewal_1"] and table["chosen"].tolist() == [1, 0, 0]
    assert table["cost"].tolist() == pytest.approx([100 * 380 + 10_000, 1000 * 380 + 10_000, 1000 * 380])
    assert table["min_saved"].tolist() == pytest.approx([today, today, today - minutes_out(1000, 0.02)])
    assert link["saved_m3y"] == pytest.approx(today * 60 / 1000)
    assert (link["cost_year"], link["cost_min"]) == pytest.approx((48_000 / 80, 600 / (100 * today)))
    assert "straight-line sketch" in link["reason"] and "sketch" not in twin["reason"] + renewal["reason"]
    assert (result.numbers["MINUTES_BEFORE"], result.numbers["MINUTES_AFTER"]) == pytest.approx((today, 0))
    assert result.numbers["MINUTES_RENEWED"] == pytest.approx(today - renewal["min_saved"] * 48 / 380)
    assert "Capacity was not checked" in said(result)
    assert summary(result)[0].startswith("This one work, for 48,000, cuts the minutes without water from 60 to 0")


def test_a_target_that_needs_only_a_part_of_a_long_feed_gets_a_twin_of_that_part():
    rates = (0.1, 0.1, 0.3, 0.3, 0.1, 0.1)
    pipes = [(line((0, 500 * i), (0, 500 * i + 500)), {"break_rate": rate}) for i, rate in enumerate(rates)]
    feed = {
        "pipes": layer(*((shape, {"diam_mm": 150, **fields}) for shape, fields in pipes)),
        "junctions": layer((point(0, 3000), {"demand_lps": 1, "customers": 100})),
        "reservoirs": layer((point(0, 0), {})),
    }
    result = reinforce(feed, repair_h=10, remedies="twin", target_minutes=150)
    assert works(result).query("chosen == 1")["length_m"].tolist() == pytest.approx([1000], 1e-3)
    assert result.numbers["MINUTES_AFTER"] == pytest.approx(4 * minutes_out(500), 2e-3)


def test_a_link_keeps_within_its_reach_and_away_from_barriers():
    river = layer(line((0, 500), (0, 1500)))
    for changes in ({"link_m": 99}, {"barriers": river}, {"barriers": [river.buffer(5).to_frame("geometry")]}):
        assert works(reinforce(fork(), **changes, **FIXED), "link").empty
    elsewhere = reinforce(fork(), barriers=river.translate(9000).to_frame("geometry"), **FIXED)
    assert len(works(elsewhere, "link")) == 1 and "no feature near the network" in said(elsewhere)


@pytest.mark.parametrize(("demand", "size"), [(5, 100), (50, 150), (110, 200), (170, 300)])
def test_a_link_has_the_smallest_size_with_which_plain_epanet_keeps_the_pressure(tmp_path, demand, size):
    path = fork_model(tmp_path, demand)
    result = reinforce(path, remedies=["link"], required_pressure=40, **FIXED)
    assert works(result).loc["link_1", "diam_mm"] == size and result.numbers["MINUTES_AFTER"] == 0
    sizes = [50, 100, 150, 200, 300]
    text = path.read_text().replace("PA R A 1000 400 130", "LINK B A 100 {} 130")
    enough, too_small = (heads(text.format(own))["A"][0] for own in (size, sizes[sizes.index(size) - 1]))
    assert too_small < 40 < enough


def test_a_link_between_zones_is_closed_and_saves_only_the_time_after_the_opening(tmp_path):
    path = fork_model(tmp_path, second_head=55)
    result = reinforce(path, remedies=["link"], backfeed_h=3, **FIXED)
    link = works(result).loc["link_1"]
    assert link["closed"] == 1 and link["min_saved"] == pytest.approx(0.7 * minutes_out(1000)) == saved(result)
    assert result.changed["pipes"].set_index("id").loc["link_1", "status"] == "closed"
    never_opened = reinforce(path, remedies=["link"], **FIXED)
    assert works(never_opened).empty and "set BACKFEED_H" in said(never_opened)


@pytest.mark.parametrize(("zones", "is_closed"), [(("Hill", "Town"), 1), (("Hill", "HILL"), 0), ((None, 3), 0)])
def test_a_link_between_zones_that_only_a_field_shows_is_closed(zones, is_closed):
    network = fork()
    network["pipes"]["PressureZone"] = zones
    (link,) = works(reinforce(network, remedies="link", backfeed_h=3, **FIXED)).itertuples()
    assert (link.closed, link.min_saved) == (is_closed, pytest.approx(minutes_out(1000) * (1 - 0.3 * is_closed)))


def test_a_map_that_is_out_of_scale_gives_links_in_the_scale_of_the_pipes_and_a_warning():
    network = {name: frame.set_crs(32631, allow_override=True) for name, frame in fork(gap=10).items()}
    network["pipes"]["length_m"] = 5000
    result = reinforce(network, remedies="link", **FIXED)
    assert works(result)["length_m"].tolist() == pytest.approx([50])
    assert any(note.warning and "not to scale" in note.text for note in result.notes)


def test_a_link_from_a_zone_with_far_too_much_pressure_saves_nothing(tmp_path):
    drawn = layer(line((-50, 998.75), (50, 998.75)))
    result = reinforce(fork_model(tmp_path, second_head=90), proposals=drawn, remedies=[], backfeed_h=3, **FIXED)
    assert works(result)["min_saved"].tolist() == [0] and result.numbers["WORKS"] == 0


def test_more_storage_bridges_the_repair_of_the_main_that_fills_a_tower(tmp_path):
    """The tower holds 18 h, and a repair takes 36 h. With half as much again it holds 27 h."""
    result = reinforce(model(tmp_path, TOWER), remedies=["storage"], break_rate=0.1, repair_h=36, budget=2e6)
    half, double = (works(result).sort_values("cost").iloc[place] for place in (0, 1))
    volume = np.pi / 4 * 14.362**2 * 4.5
    assert (half["volume_m3"], double["volume_m3"]) == pytest.approx((volume / 2, 2 * volume))
    assert half["cost"] == pytest.approx(150_000 + (volume / 2 - 100) / 900 * 550_000)
    an_hour = minutes_out(5000, hours=36) / 36
    assert (half["min_saved"], double["min_saved"]) == pytest.approx((9 * an_hour, 18 * an_hour), rel=0.02)
    assert (half["chosen"], double["chosen"]) == (0, 1)
    assert result.changed["tanks"]["diam_m"].item() == pytest.approx(14.362 * 3**0.5)


def test_storage_is_cut_to_the_size_that_the_budget_pays_for(tmp_path):
    result = reinforce(model(tmp_path, TOWER), remedies=["storage"], break_rate=0.1, repair_h=36, budget=260_000)
    assert works(result)[["volume_m3", "chosen"]].values.tolist() == [[pytest.approx(280, abs=1), 1]]


def test_storage_that_ages_the_water_is_flagged(tmp_path):
    settings = {"break_rate": 0.1, "repair_h": 36, "quality_limit": 40, "budget": 2e6}
    result = reinforce(model(tmp_path, TOWER), remedies=["storage"], **settings)
    half, double = (works(result).sort_values("cost").iloc[place] for place in (0, 1))
    assert half["harm"] is None and "quality gets worse" in double["harm"] and double["fdq_change"] == -1
    assert (result.numbers["FDQ_BEFORE"], result.numbers["FDQ_AFTER"]) == (1, 0)
    assert any(note.warning and "quality worse" in note.text for note in result.notes)
    write_report(result, tmp_path / "report.html")
    assert "FDQ falls by 1.000" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_link_that_takes_the_pressure_from_a_hill_is_flagged_and_not_chosen(tmp_path):
    nodes = "[JUNCTIONS]|HILL 18 1|WORKS 0 25|[RESERVOIRS]|R 50|[COORDINATES]|R 0 0|HILL -50 998|WORKS 50 998"
    path = inp(tmp_path, f"{nodes}|[PIPES]|PH R HILL 1000 100 130|PW R WORKS 1000 150 130|[TIMES]|DURATION 24")
    result = reinforce(path, remedies=["link"], **FIXED)
    link = works(result).loc["link_1"]
    linked = path.read_text().replace("[TIMES]", f"L HILL WORKS 100 {link['diam_mm']} 130\n[TIMES]")
    assert link["fall_m"] == pytest.approx(heads(path.read_text())["HILL"][0] - heads(linked)["HILL"][0], abs=0.1)
    assert link["min_saved"] > 0 and link["chosen"] == 0 and "'HILL'" in link["harm"] and "not chosen" in said(result)


def test_a_standby_pump_leaves_only_the_time_in_which_both_are_out(tmp_path):
    text = "[JUNCTIONS]|A 0 0|B 0 10|[RESERVOIRS]|R 5|[PIPES]|P A B 10 200 130|[PUMPS]|U R A HEAD C|[CURVES]|C 10 45"
    settings = {"break_rate": 0, "pump_availability": 0.99}
    result = reinforce(inp(tmp_path, text), remedies=["standby"], **settings)
    numbers = result.numbers
    assert (numbers["EQUIPMENT_BEFORE"], numbers["MINUTES_AFTER"]) == pytest.approx((0.01 * YEAR, 0.01**2 * YEAR))
    assert works(result).loc["standby_1", ["cost", "min_saved"]].tolist() == pytest.approx(
        [40_000, saved(result)], 1e-3
    )
    assert result.changed["pumps"]["status"].tolist() == ["open", "closed"]
    assert minutes_of(result.changed, **settings) == numbers["MINUTES_AFTER"]


# The user's own


def test_two_links_to_the_same_customers_share_one_credit():
    routes = [line((-50, 998.7), *bend, (50, 998.7)) for bend in ([], [(0, 1100)])]
    result = reinforce(fork(), proposals=layer(*routes), remedies=[], **FIXED)
    table = works(result)
    assert table["min_saved"].tolist() == pytest.approx([minutes_out(1000)] * 2)
    assert table["chosen"].tolist() == [1, 0] and table["min_in_set"].sum() == pytest.approx(saved(result))


def test_a_link_to_the_middle_of_a_pipe_and_a_valve_there_help_only_together():
    network = {
        **fork(),
        "isolation_valves": layer(*((point(x, 0.02), {"pipe_id": to}) for x, to in ((0, "to A"), (0, "to B")))),
    }
    drawn = [layer((line((-40, 799), (40, 799)), {"id": "bridge"})), layer((point(-37.5, 749.06), {"id": "gate"}))]
    result = reinforce(network, proposals=drawn, remedies=[], **FIXED)
    assert works(result)["min_saved"].tolist() == pytest.approx([0, 0], abs=1e-6)
    assert result.numbers["WORKS"] == 2 and result.numbers["MINUTES_AFTER"] == pytest.approx(minutes_out(250), 1e-3)


def test_a_proposal_that_is_not_chosen_leaves_no_trace():
    result = reinforce(fork(), proposals=layer(line((-25, 499), (25, 499))), remedies=[], budget=0, **FIXED)
    assert works(result)["min_saved"].item() == pytest.approx(minutes_out(500), 1e-3)
    assert len(result.changed["pipes"]) == 2 and saved(result) == 0
    assert summary(result)[0].startswith("This link main, for 29,000, would save 30 of the 60 minutes")


def test_a_drawn_tank_floats_on_the_pressure_and_lasts_as_long_as_its_volume(tmp_path):
    """At 1 l/s, 18 m³ last for half of a repair."""
    drawn = layer((point(-60, 1010), {"volume_m3": 18}), (point(-60, 1010), {"remedy": "Tank"}))
    result = reinforce(fork_model(tmp_path), proposals=drawn, remedies=[], **FIXED)
    table = works(result).sort_values("volume_m3")
    assert table["volume_m3"].tolist() == pytest.approx([18, 12 * 3.6])
    assert table["min_saved"].tolist() == pytest.approx([minutes_out(1000) / 2, minutes_out(1000)], rel=0.01)
    assert table["fall_m"].max() < 0.01 and result.numbers["MINUTES_AFTER"] == 0


@pytest.mark.parametrize(
    ("feature", "reason"),
    [
        (line((-50, 998), (900, 998)), "No main that has water"),
        (line((0, 0), (0.1, 0)), "Both of its ends"),
        (point(-25, 500), "no isolation valves"),
        ((point(-25, 500), {"remedy": "dam"}), "is 'dam'"),
        ((point(-25, 500), {"remedy": "link"}), "as one line"),
        ((point(-25, 500), {"remedy": "pump"}), "No pump"),
        ((None, {"remedy": "link"}), "no geometry"),
        ((line((-50, 998.7), (50, 998.7)), {"diam_mm": 6}), "only 6 mm"),
    ],
)
def test_a_proposal_that_cannot_be_tried_gets_a_warning_with_the_reason(feature, reason):
    result = reinforce(fork(), proposals=layer(feature), remedies=[], **FIXED)
    assert works(result).empty and any(note.warning and reason in note.text for note in result.notes)


def test_proposals_keep_their_ids_unless_the_network_has_them_and_bad_numbers_are_refused():
    route = line((-50, 998.7), (50, 998.7))
    drawn = layer(*((route, {"ID": name, "Diam_mm": '8"'}) for name in ("link_1", "to A", "x", "x")))
    table = works(reinforce(fork(), proposals=drawn, remedies=["link"], **FIXED))
    assert sorted(table.index) == ["link_1", "link_2", "to A_1", "x", "x_1"]
    assert table["diam_mm"][table["own"] == 1].tolist() == pytest.approx([203.2] * 4)
    with pytest.raises(InputError, match="cost"):
        reinforce(fork(), proposals=layer((route, {"cost": "cheap"})), **FIXED)
    with pytest.raises(InputError, match="link, twin"):
        reinforce(fork(), remedies=["dam"])


# The set


@pytest.mark.parametrize(
    ("seed", "hydraulic"),
    [(2, False), (6, True), *(pytest.param(seed, seed % 2, marks=pytest.mark.slow) for seed in range(10, 22))],
)
def test_the_chosen_set_is_the_best_of_every_combination(seed, hydraulic):
    village = Village(seed, hydraulic, links=3, valves=3 - hydraulic)
    every = village.every_set(preset=1)
    today = every["minutes"][0]
    given = {"network": village.layers(), "proposals": village.proposals(), "remedies": [], "preset": 1}
    for budget in (6000, 14_000, 40_000):
        result = reinforce(**given, budget=budget)
        assert result.numbers["COST"] <= budget
        assert result.numbers["MINUTES_AFTER"] == pytest.approx(every["minutes"][every["price"] <= budget].min(), 1e-3)
    alone = today - every["minutes"][1 : 1 + len(village.prices)]
    assert works(result)["min_saved"].sort_index().tolist() == pytest.approx(alone.tolist(), abs=1e-3 * today)
    target = today - 0.7 * (today - every["minutes"].min())
    assert reinforce(**given, target_minutes=target).numbers["COST"] == every["price"][every["minutes"] <= target].min()


@pytest.mark.parametrize("seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 20))])
def test_the_search_for_large_networks_finds_what_trying_every_set_finds(seed, monkeypatch):
    village = Village(seed, nodes=14, links=6, valves=7)
    given = {"network": village.layers(), "proposals": village.proposals(), "remedies": [], "preset": 1}
    whole = reinforce(**given, budget=25_000)
    target = whole.numbers["MINUTES_BEFORE"] - 0.8 * saved(whole)
    cheapest = reinforce(**given, target_minutes=target)
    monkeypatch.setattr(search, "_MOST_SETS", 0)
    searched = reinforce(**given, budget=25_000)
    assert "tried every" in said(whole) and "tried every" not in said(searched)
    assert saved(searched) == pytest.approx(saved(whole)) and saved(whole) > 0
    assert reinforce(**given, target_minutes=target).numbers["COST"] == cheapest.numbers["COST"]


def test_a_target_that_cannot_be_reached_gets_the_best_that_can():
    renewed = reinforce(fork(), target_minutes=1, remedies=["renewal"], unit_costs={150: 5000}, **FIXED)
    assert renewed.numbers["MINUTES_AFTER"] == pytest.approx(minutes_out(1000, 0.02)) and renewed.numbers["COST"] > 1e6
    assert renewed.numbers["TARGET_MET"] == 0 and "cannot be reached with the works" in said(renewed)
    assert "is not reached" in summary(renewed)[1]
    poor = reinforce(fork(), target_minutes=1, budget=1000, **FIXED)
    assert poor.numbers["COST"] == 0 and "cannot be reached with the budget" in said(poor)
    met = reinforce(fork(), target_minutes=100, **FIXED)
    assert (met.numbers["TARGET_MET"], met.numbers["WORKS"]) == (1, 0) and "No work is needed" in said(met)
    assert reinforce(fork(), target_minutes=0, **FIXED).numbers["COST"] == pytest.approx(48_000)


@pytest.mark.slow
def test_a_target_below_all_the_estimates_costs_no_more_than_a_budget_that_reaches_it(data):
    run = partial(reinforce, read_inp(data / "networks/UKStyle.inp", 4326), preset=1)
    for_a_budget, for_a_target = run(budget=750_000).numbers, run(target_minutes=0.5).numbers
    assert for_a_budget["MINUTES_AFTER"] < 0.5 and for_a_target["TARGET_MET"]
    assert for_a_target["COST"] <= for_a_budget["COST"]


def test_the_costs_and_lives_come_from_the_assumptions_file(tmp_path):
    path = tmp_path / "ours.csv"
    path.write_text('parameter,value,source\nPIPE_LIFE,40,Finance\nDISCOUNT,0,\nSTORAGE_COSTS,"10: 5000",Tender\n')
    drawn = layer((point(-50, 1008.749), {"volume_m3": 30}))
    table = works(reinforce(fork(), proposals=drawn, assumptions=path, **FIXED))
    assert table.loc["link_1", "cost_year"] == pytest.approx(48_000 / 40)
    assert table.loc["storage_1", "cost"] == pytest.approx(15_000 + 10 * 380 + 10_000, abs=1)


# The changed network


@pytest.fixture(scope="module")
def in_town(town):
    layers = {name: frame for name, frame in town.items() if name != "breaks"}
    untouched = copy.deepcopy(layers)
    settings = {"preset": 1, "valve_failure": 0.05}
    without_model = {**layers, "junctions": layers["junctions"].drop(columns="elev_m")}
    result = reinforce(without_model, breaks=town["breaks"], budget=1_200_000, **settings)
    for name, frame in untouched.items():
        pd.testing.assert_frame_equal(layers[name], frame)
    return result, minutes_of(without_model, breaks=town["breaks"], **settings), settings


def test_criticality_gives_the_minutes_before_and_after(in_town):
    result, today, settings = in_town
    chosen = works(result).query("chosen == 1")
    assert {"link", "valve"} <= set(chosen["remedy"]) and chosen["cost"].sum() == pytest.approx(result.numbers["COST"])
    assert (result.numbers["MINUTES_BEFORE"], result.numbers["MINUTES_AFTER"]) == (
        pytest.approx(today),
        minutes_of(result.changed, **settings),
    )
    assert chosen["min_in_set"].sum() == pytest.approx(saved(result))
    marked = pd.concat([frame["remedy_id"] for frame in result.changed.values() if "remedy_id" in frame])
    assert set(marked.dropna()) == set(chosen.index)
    curve = result.tables["curve"]
    assert curve["minutes"].is_monotonic_decreasing and (curve["minutes"][1:] < curve["renew_min"][1:]).all()


def test_the_report_has_the_sentence_the_map_the_curve_and_each_reason(in_town, tmp_path):
    result, *_ = in_town
    write_report(result, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert summary(result)[0] in page and page.count("<img") == 2 and "Budget, as one sum" in page
    assert all(
        f"<td>{name}</td>" in page.replace(' class="text"', "") for name in works(result).query("chosen == 1").index
    )


@pytest.mark.parametrize("kind", ["link", "storage"])
def test_the_changed_model_runs_in_plain_epanet_and_gives_the_same_minutes(data, tmp_path, kind):
    network = read_inp(data / "networks/Net3.inp")
    result = reinforce(network, budget=1.4e6, preset=1, remedies=[kind])
    assert {kind} == set(works(result).query("chosen == 1")["remedy"])
    error = abs(result.numbers["MINUTES_ESTIMATED"] - result.numbers["MINUTES_AFTER"])
    if kind == "storage":
        assert error <= 0.1 * saved(result)
    is_warned = any(note.warning and "rough guide" in note.text for note in result.notes)
    assert is_warned == (error > 0.15 * saved(result))  # with EPANET 2.3, the links' small saving is that far off
    write_inp(from_frames(**result.changed), tmp_path / "changed.inp")
    assert heads((tmp_path / "changed.inp").read_text())
    assert minutes_of(tmp_path / "changed.inp", preset=1) == pytest.approx(result.numbers["MINUTES_AFTER"], 1e-3)


def test_a_network_without_works_is_written_so_that_it_gives_the_same_figures(data, town):
    spread = {name: town[name] for name in ("pipes", "reservoirs", "isolation_valves")}
    shut = town["isolation_valves"].assign(closed=(np.arange(len(town["isolation_valves"])) % 20 == 0).astype(int))
    for network in (
        from_frames(**spread, total_demand=40),
        from_frames(**{**spread, "isolation_valves": shut}, customers=town["customers"]),
        from_frames(**{**spread, "isolation_valves": shut[shut["closed"] == 1]}),
        read_inp(data / "networks/KitchenerZone.inp", model_valves=1),
    ):
        before = criticality(network, preset=1).numbers
        after = criticality(reinforce(network, remedies=[], preset=1, warm_up_days=0).changed, preset=1).numbers
        for name in ("MINUTES_LOST", "RISK", "CUSTOMER_COUNT", "MINUTES_SAVED_BACKFEED"):
            assert after.get(name) == (before.get(name) and pytest.approx(before[name], 1e-4))


def test_a_network_with_nothing_to_mend_or_nobody_supplied_gets_a_plain_answer(tmp_path):
    adrift = {**fork(), "reservoirs": layer(point(5000, 0))}
    for network, settings, words in ((fork(), {"break_rate": 0}, "No work is chosen"), (adrift, FIXED, "No customer")):
        result = reinforce(network, **settings)
        assert result.numbers["WORKS"] == 0 and summary(result)[0].startswith(words)
        write_report(result, tmp_path / "report.html")


def test_degrees_give_the_same_remedies_as_metres():
    placed = {name: frame.set_geometry(frame.translate(500_000, 5e6)).set_crs(32632) for name, frame in fork().items()}
    in_metres, in_degrees = (
        works(reinforce({name: frame.to_crs(crs) for name, frame in placed.items()}, **FIXED)) for crs in (32632, 4326)
    )
    assert in_degrees["cost"].tolist() == pytest.approx(in_metres["cost"].tolist(), 1e-3)
    assert shapely.distance(in_degrees.to_crs(32632).geometry.values, in_metres.geometry.values).max() < 0.01


def test_it_shows_its_progress_and_can_be_cancelled(tmp_path):
    fractions = []
    reinforce(fork_model(tmp_path), progress=Progress(fractions.append), **FIXED)
    assert fractions == sorted(fractions) and fractions[-1] == 1
    seen = []
    with pytest.raises(Cancelled):
        reinforce(
            fork_model(tmp_path), progress=Progress(seen.append, cancelled=lambda: len(seen) > len(fractions) / 2)
        )


def test_customers_who_are_served_straight_from_a_reservoir_lose_their_minutes(tmp_path):
    """Their pipe has a valve at its other end, so the reservoir is their node. It has no pressure, but it has water."""
    customers, valves = layer((point(-10, 200), {"customers": 7})), layer((point(-50, 998.75), {"pipe_id": "PA"}))
    network = read_inp(fork_model(tmp_path), isolation_valves=valves, customers=customers)
    assert minutes_of(network, **FIXED) == pytest.approx(2 * minutes_out(1000))
