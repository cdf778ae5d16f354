"""What railways, roads and hospitals add to the costs of the pipes, against plain geometry."""

import math

import networks
import pytest
import shapely
from networks import line, point, said

from mainstay.engine import InputError, budget_outlook, renewal_plan

X, Y = 500_000, 5_000_000  # on the zone's meridian, where a metre on the map is 1.0004 m on the ground


def layer(*rows):
    return networks.layer(*rows, crs="EPSG:32631")


def at(x, y):
    return X + x, Y + y


def town():
    """Two mains of 200 m in a row, each priced at 60,000."""
    pipes = [
        (line(at(x, 0), at(x + 200, 0)), {"id": name, "diam_mm": 100, "break_rate": 1})
        for x, name in ((0, "a"), (200, "b"))
    ]
    return {"pipes": layer(*pipes), "reservoirs": layer(point(*at(0, 0)))}


def costs(surroundings, **changes):
    pipes = renewal_plan(town(), surroundings=surroundings, water_value=0, **changes).pipes
    return pipes["cost_break"].tolist(), pipes["price_new"].tolist()


def crossing(**fields):
    return layer((line(at(100, -500), at(100, 500)), fields))


@pytest.mark.parametrize("crs", [None, "EPSG:4326", "EPSG:3857"])
def test_a_crossing_counts_for_the_part_of_the_pipe_within_its_reach(crs):
    railway = crossing(Break_Cost="80 000", COST_FACTOR="3,0", reach_m=25)
    a_break, price = costs([railway.to_crs(crs) if crs else railway])
    assert a_break == pytest.approx([5000 + 80_000 / 4, 5000], rel=0.01)
    assert price == pytest.approx([60_000 * (3 / 4 + 3 / 4), 60_000], rel=0.01)


def test_the_layers_add_up_but_the_features_of_one_layer_do_not_and_the_highest_factor_counts():
    fields = {"break_cost": 1000, "cost_factor": 2, "reach_m": 0}
    area = shapely.box(*at(-10, -10), *at(410, 10)).wkt
    twice = layer((area, fields), (area, {**fields, "break_cost": 3000}))
    a_break, price = costs({"first": twice, "second": layer((area, {**fields, "cost_factor": 1.5}))})
    assert a_break == pytest.approx([9000] * 2) and price == pytest.approx([120_000] * 2, rel=1e-3)


def test_a_layer_without_values_gets_those_of_its_name_and_the_user_is_told():
    hospital = layer((point(*at(300, 30)), {"name": "St Anne"}))
    result = renewal_plan(town(), surroundings={"Hôpitaux": hospital}, water_value=0, repair_cost=1000)
    chord = 2 * math.sqrt(50**2 - 30**2)
    assert result.pipes["cost_break"].tolist() == pytest.approx([1000, 1000 + 10_000 * chord / 200], rel=0.01)
    assert "'hospital'" in said(result) and "we assume 10,000 more for each break, 1.2 times" in said(result)
    assert (
        result.tables["jobs"]["critical"].tolist() == ["St Anne"]
        and "near 'Hôpitaux'" in result.tables["jobs"].reason[0]
    )


def test_a_layer_that_gives_one_cost_gets_no_assumed_other_one():
    assert costs({"railway": crossing(break_cost=100)})[1] == pytest.approx([60_000] * 2, rel=1e-3)


def test_the_outlook_has_the_same_costs():
    given = {"budgets": "0", "water_value": 0, "surroundings": [crossing(break_cost=80_000, reach_m=25)]}
    assert budget_outlook(town(), **given).tables["outlook"]["repairs"][0] == pytest.approx(6000, rel=0.01)


def test_a_layer_that_reaches_nothing_or_everything_is_pointed_out():
    far, along = layer(point(*at(0, 9000))), layer(line(at(0, 5), at(400, 5)))
    told = said(renewal_plan(town(), surroundings={"far": far, "roads": along, "empty": far[:0]}))
    assert "No feature of layer 'far'" in told and "Layer 'roads' reaches 100%" in told


@pytest.mark.parametrize("fields", [{"break_cost": "a lot"}, {"reach_m": -5}])
def test_a_bad_value_is_refused_with_its_layer_and_field(fields):
    with pytest.raises(InputError, match=f"'rails'.*{min(fields)}"):
        costs({"rails": crossing(**fields)})
