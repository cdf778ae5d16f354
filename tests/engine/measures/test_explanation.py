"""The causes of the minutes, their range over the years, and the assumptions that move them."""

import pytest
from networks import TOWER, by_id, layer, line, model, point
from scipy import stats

from mainstay.engine import criticality, failure_rates, from_frames, renewal_plan, valve_plan
from mainstay.engine.catalogue.causes import DOWNSTREAM, EQUIPMENT, INSIDE, STUCK_VALVES, TANKS_DRY


def causes(result):
    table = result.tables["minutes_by_cause"]
    return dict(table[table["minutes"] > 1e-9].to_numpy().tolist())


def street(rate=1, weight=1, p_close=1):
    """Valves part two mains. The first has one customer and no junction, and the second has three customers."""
    pipes = layer(line((0, 0), (1000, 0)), line((1000, 0), (2000, 0))).assign(id=["a", "b"], diam_mm=150)
    return from_frames(
        pipes.assign(break_rate=rate),
        layer((point(2000, 0), {"id": "END", "demand_lps": 4})),
        layer(point(0, 0)),
        isolation_valves=layer((point(0, 0), {"pipe_id": "a"}), (point(1000, 0), {"pipe_id": "b", "p_close": p_close})),
        customers=layer(
            (point(500, 5), {"weight": weight}),
            (point(1100, 5), {"customers": 2}),
            (point(1900, 5), {"weight": weight}),
        ),
    )


def test_the_minutes_are_split_between_those_inside_those_downstream_and_stuck_valves():
    result = criticality(street(p_close=0.8), repair_h=2)
    a_customer = 120 / 4
    expected = {INSIDE: (1 + 3) * a_customer, DOWNSTREAM: 3 * a_customer, STUCK_VALVES: 0.2 * a_customer}
    assert causes(result) == pytest.approx(expected, rel=1e-3)


def test_a_tank_that_runs_dry_and_a_failed_pump_are_causes_of_their_own(tmp_path):
    pumped = TOWER.replace("[VALVES]|V A B 200 FCV 10", "[PUMPS]|P A B HEAD lift|[CURVES]|lift 10 5").replace(
        "R 80", "R 52"
    )
    result = criticality(model(tmp_path, pumped), break_rate=0.1, start_hours="6")
    found = causes(result)
    hours_dry = 24 - result.pipes["grace_h"][0]
    assert found[TANKS_DRY] == pytest.approx(5.01 * 0.1 * hours_dry * 60, rel=0.01)
    assert found[EQUIPMENT] == pytest.approx(result.numbers["MINUTES_LOST_EQUIPMENT"])
    assert sum(found.values()) - found[EQUIPMENT] == pytest.approx(result.numbers["MINUTES_LOST"])


@pytest.mark.parametrize("rate", [0.02, 0.2, 3])
def test_the_usual_year_and_the_bad_year_are_quantiles_of_the_number_of_breaks(rate):
    numbers = criticality(street([rate, 0]), repair_h=2).numbers
    expected = stats.poisson(rate).ppf([0.5, 0.95]) * 120
    assert [numbers["MINUTES_USUAL_YEAR"], numbers["MINUTES_BAD_YEAR"]] == pytest.approx(expected)


@pytest.mark.parametrize("name", ["repair_h", "repair_spread", "break_rate"])
def test_the_sensitivity_is_what_another_run_gives(tmp_path, name):
    settings = {"repair_h": 12, "repair_spread": 0.5, "break_rate": 0.1}
    network = model(tmp_path, TOWER)
    row = criticality(network, start_hours="6", **settings).tables["sensitivity"].set_index("assumption").loc[name]
    runs = [criticality(network, start_hours="6", **settings | {name: settings[name] * by}) for by in (1 / 1.5, 1.5)]
    assert row.tolist() == pytest.approx([run.numbers["MINUTES_LOST"] for run in runs], rel=0.02)


def test_risk_minutes_and_both_plans_agree_where_the_demand_lies_with_the_customers():
    network = street()
    result = criticality(network, repair_h=10)
    assert result.pipes["lost_m3"].tolist() == pytest.approx([4 * 36, 3 * 36])
    assert (result.pipes["risk_m3y"] / result.pipes["cust_min"]).tolist() == pytest.approx([0.06, 0.06])
    for plan in (renewal_plan(network, repair_h=10), valve_plan(network, repair_h=10, new_valves=1)):
        assert plan.numbers["RISK_BEFORE"] == pytest.approx(result.numbers["RISK"])


def test_the_valve_plan_protects_the_customer_with_the_greater_weight():
    """A valve in either of two dead ends spares the customers before it. Only one of the ends has a hospital."""

    def chosen(weights):
        ends = {"east": 1000, "west": -1000}
        pipes = [(line((0, 0), (x, 0)), {"id": f"{name} main"}) for name, x in ends.items()]
        pipes += [(line((x, 0), (2 * x, 0)), {"id": name}) for name, x in ends.items()]
        homes = [(point(500, 5), {"customers": 2}), point(-500, 5)]
        network = from_frames(
            layer(*pipes).assign(diam_mm=150, break_rate=1),
            reservoirs=layer(point(0, 0)),
            isolation_valves=layer(*((point(x / 1000, 0), {}) for x in ends.values())),
            customers=layer(*homes).assign(weight=weights),
        )
        candidates = layer(*((point(x, 0), {"pipe_id": name}) for name, x in ends.items()))
        return valve_plan(network, candidates=candidates, new_valves=1).tables["new_valves"]["pipe_id"][0]

    assert (chosen([1, 1]), chosen([1, 50])) == ("east", "west")


def test_break_records_give_the_rates_of_the_fit_and_these_are_aged_to_the_start_year(town):
    network = {"pipes": town["pipes"].drop(columns="roughness"), "reservoirs": town["reservoirs"]}
    fit = failure_rates(town["pipes"], town["breaks"])
    today = fit.pipes["break_rate"]
    later = today * (1 + fit.pipes["ageing"] / 100) ** 10
    for expected, year in ((today, None), (later, fit.numbers["RATES_YEAR"] + 10)):
        result = criticality(network, breaks=town["breaks"], preset=1, start_year=year)
        rates = by_id(result.tables["exposure"], "break_rate")
        assert rates == pytest.approx(dict(zip(fit.pipes["id"], expected)))
    assert later.sum() > 1.05 * today.sum()
