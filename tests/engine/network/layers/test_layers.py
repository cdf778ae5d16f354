"""The network builder, on layers as utilities draw and type them."""

import datetime

import numpy as np
import pandas as pd
import pyproj
import pytest
from networks import layer, line, point, said

from mainstay.engine import (
    InputError,
    assess,
    from_frames,
    reachability,
    supply_reliability,
)
from mainstay.engine.network.attributes import table as attributes
from mainstay.engine.network.attributes import values

SOURCE = layer((point(0, 0), {"head_m": 50}))
MAIN = line((0, 0), (100, 0))


def reach(*pipes, at, sources=SOURCE, **more):
    network = from_frames(layer(*((pipe, {"p_up": 0.5}) for pipe in pipes)), layer(point(*at)), sources, **more)
    return reachability(network).junctions["reach"][0]


@pytest.mark.parametrize(
    ("second", "snap", "expected"),
    [
        (line((100.04, 0), (100, 50)), 0.05, 0.25),
        (line((100.06, 0), (100, 50)), 0.05, 0),
        (line((100.4, 0), (100, 50)), 0.5, 0.25),
        (line((50, 0.04), (100, 50)), 0.05, 0.5**1.5),
        (line((50, -20), (50, 0), (100, 50)), 0.05, 0),
        ("LINESTRING Z (100 0 7, 100 50 9)", 0.05, 0.25),
        ("MULTILINESTRING ((100 50, 100 20), (100 0, 100 20))", 0.05, 0.25),
    ],
)
def test_ends_snap_tees_split_and_crossings_stay_apart(second, snap, expected):
    assert reach(MAIN, second, at=(100, 50), snap_m=snap) == pytest.approx(expected, abs=1e-6)


def test_a_source_reaches_pipes_that_stop_short_of_it():
    assert [reach(line((3, 0), (100, 0)), at=(100, 0), source_snap_m=metres) for metres in (2.9, 3.1)] == [0, 0.5]


def test_a_junction_splits_the_line_that_it_lies_on():
    assert reach(MAIN, at=(25, 0.01)) == pytest.approx(0.5**0.25)


@pytest.mark.parametrize(
    ("polygon", "expected"),
    [("POLYGON ((-5 -5, 5 -5, 5 5, -5 5, -5 -5))", 0.5), ("POLYGON ((45 -5, 55 -5, 55 5, 45 5, 45 -5))", 0.5**0.5)],
)
def test_a_polygon_tank_takes_the_pipes_that_end_in_it_or_pass_through(polygon, expected):
    assert reach(MAIN, at=(100, 0), sources=None, tanks=layer(polygon)) == pytest.approx(expected)


@pytest.mark.parametrize("pipe", [MAIN, line((100, 0), (0, 0))])
def test_a_point_pump_lifts_away_from_the_source_however_its_pipe_is_drawn(pipe):
    pipes, junctions = (
        layer((pipe, {"diam_mm": 300, "roughness": 120, "p_up": 1})),
        layer((point(100, 0), {"elev_m": 60, "demand_lps": 10})),
    )
    network = from_frames(pipes, junctions, SOURCE, pumps=layer((point(40, 0), {"curve": "10 45"})))
    assert supply_reliability(network).junctions["nsr"][0] == pytest.approx(0.9543)


def test_a_point_valve_regulates():
    pipes, junctions = (
        layer((MAIN, {"diam_mm": 300, "roughness": 120, "p_up": 1})),
        layer((point(100, 0), {"elev_m": 0, "demand_lps": 0.1})),
    )
    network = from_frames(pipes, junctions, SOURCE, valves=layer((point(0, 0), {"type": "prv", "setting": 7.03})))
    assert supply_reliability(network).junctions["nsr"][0] == pytest.approx(0.5, abs=1e-4)


@pytest.mark.parametrize("crs", [4326, 3857, 2263, 32618, 4807])
def test_lengths_and_snapping_are_in_ground_metres_in_any_crs(crs):
    geod, start = pyproj.Geod(ellps="WGS84"), (2.3, 48.8) if crs == 4807 else (-74.0, 40.7)
    end = geod.fwd(*start, 60, 1000)[:2]
    near, far = (geod.fwd(*end, 0, gap)[:2] for gap in (0.04, -0.07))
    pipes = layer(
        line(start, end), line(near, geod.fwd(*end, 0, 50)[:2]), line(far, geod.fwd(*end, 180, 50)[:2]), crs=4326
    ).to_crs(crs)
    network = from_frames(pipes, reservoirs=layer(point(*start), crs=4326))
    assert network.links.length[0] == pytest.approx(1000, rel=5e-5)
    assert network.island[network.links.start].tolist() == [False, False, True]


def test_end_node_fields_win_over_the_geometry_with_a_warning():
    pipes = layer((MAIN, {"id": "p", "from_node": "R", "to_node": "far", "p_up": 0.5}))
    result = reachability(from_frames(pipes, layer((point(100, 30), {"id": "far"})), layer((point(0, 0), {"id": "R"}))))
    assert result.junctions["reach"][0] == 0.5
    assert "1 link is drawn to end away from the node that its field names ('p')" in said(result)


def test_a_pipe_drawn_onto_named_pipes_joins_them():
    pipes = layer((MAIN, {"from_node": "R", "to_node": "J", "p_up": 0.5}), (line((50, 0), (50, 9)), {"p_up": 1}))
    network = from_frames(pipes, layer((point(100, 0), {"id": "J"}), point(50, 9)), layer((point(0, 0), {"id": "R"})))
    assert reachability(network).junctions["reach"].tolist() == pytest.approx([0.5, 0.5**0.5])


def test_points_on_one_spot_each_get_their_result():
    junctions = layer(*((point(x, 0), {"elev_m": 0, "demand_lps": 1}) for x in (0, 100, 100)))
    result = supply_reliability(
        from_frames(layer((MAIN, {"diam_mm": 200, "roughness": 99, "p_up": 0.5})), junctions, SOURCE)
    )
    assert result.junctions["nsr"].tolist() == pytest.approx([1, 0.5, 0.5])
    assert result.pipes["imp_hyd"][0] == pytest.approx(2 / 3)


def test_on_a_split_pipe_risk_adds_up_and_importance_takes_the_worst_part():
    junctions = layer((point(25, 0), {"demand_lps": 3}), (point(100, 0), {"demand_lps": 1}))
    pipe = assess(from_frames(layer((MAIN, {"break_rate": 0.01})), junctions, SOURCE)).pipes.iloc[0]
    assert pipe["risk_m3y"] == pytest.approx(0.001 * 86.4 * (0.25 * 4 + 0.75 * 1), rel=1e-5)
    assert (pipe["imp_birn"], pipe["avail"]) == pytest.approx((1, 365 / 365.001), rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "millimetres"),
    [
        ("DN50", 50),
        ("dn 110", 110),
        ('1.25"', 31.75),
        ("1 1/4 in", 31.75),
        ('¾"', 19.05),
        ("150 mm", 150),
        ("0,15 m", 150),
        (" 160 ", 160),
        ("Ø63", 63),
        ("90,5", 90.5),
        ("1 200", 1200),
        (200, 200),
        ("NULL", np.nan),
        (None, np.nan),
        (0, np.nan),
    ],
)
def test_diameters_as_people_type_them(typed, millimetres):
    network = from_frames(layer((MAIN, {"DIAM_MM": typed})), reservoirs=SOURCE)
    assert network.links.diameter[0] * 1000 == pytest.approx(millimetres, nan_ok=True)


@pytest.mark.parametrize(
    "typed",
    [
        1987,
        1987.0,
        "1987",
        "1987-03-15",
        "15/03/1987",
        "3/15/1987 12:00:00 AM",
        "15.03.1987",
        19870315,
        "Mar 1987",
        datetime.date(1987, 3, 15),
        pd.Timestamp("1987-03-15"),
    ],
)
def test_years_and_dates_in_the_usual_spellings(typed):
    assert values.year(typed) == 1987


def test_a_decimal_comma_is_read_and_an_ambiguous_comma_refused():
    pipes = layer((MAIN, {"break_rate": "0,15", "length_m": "1,250"}), (MAIN, {"length_m": "12,5"}))
    network = from_frames(pipes, reservoirs=SOURCE)
    assert (network.links.break_rate[0], network.links.length[0]) == (0.15, 1.25)
    with pytest.raises(InputError, match="'1,250' could have a decimal comma"):
        from_frames(pipes[:1], reservoirs=SOURCE)


@pytest.mark.parametrize(
    ("field", "value"),
    [("diam_mm", -5), ("p_up", 1.2), ("break_rate", "often"), ("length_m", float("inf"))],
)
def test_a_bad_value_is_named_by_layer_feature_and_field(field, value):
    with pytest.raises(InputError, match=f"Layer 'pipes', feature 'P7', field '{field}'"):
        from_frames(layer((MAIN, {"id": "P7", field: value})), reservoirs=SOURCE)


def test_any_id_survives_the_hydraulics():
    ids = ["same", "same", "x" * 60, "a b;c", "管道", "[END]", None]
    pipes = layer(
        *((line((i, 0), (i + 1, 0)), {"id": name, "diam_mm": 200, "roughness": 99}) for i, name in enumerate(ids))
    )
    junctions = layer(*((point(i + 1, 0), {"id": name, "elev_m": 0, "demand_lps": 1}) for i, name in enumerate(ids)))
    result = supply_reliability(from_frames(pipes, junctions, SOURCE))
    assert result.pipes["lost_lps"].tolist() == pytest.approx([7, 6, 5, 4, 3, 2, 1])
    assert result.pipes["id"].tolist()[:-1] == ids[:-1]
    assert "the id of an earlier feature" in said(result)


@pytest.mark.parametrize("typical", [6, 0.15, 15])
def test_an_ambiguous_unit_names_the_parameter(typical):
    pipes = layer((MAIN, {"Diameter": typical}))
    with pytest.raises(InputError, match="DIAMETER_UNIT"):
        from_frames(pipes, reservoirs=SOURCE)
    assert from_frames(pipes, reservoirs=SOURCE, diameter_unit=2).links.diameter[0] == pytest.approx(typical * 0.0254)


@pytest.mark.parametrize(
    ("name", "pipe", "junction", "settings"),
    [
        (
            "WNTR",
            {"name": "p", "start_node": "R", "end_node_n": "J", "diameter": 0.1524, "length": 304.8},
            {"name": "J", "elevation": 30.48, "base_deman": 0.002},
            {},
        ),
        (
            "Gusnet",
            {"name": "p", "diameter": 6, "length": 1000, "roughness": 99, "minor_loss": 0},
            {"elevation": 100, "base_demand": 31.70065},
            {"flow_unit": 7},
        ),
        (
            "QGISRed",
            {"PipeID": "p", "Length": 304.8, "Diameter": 152.4, "RoughCoeff": 99, "InstalDate": "19870315"},
            {"Elevation": 30.48, "BaseDem": 7.2},
            {"flow_unit": 4},
        ),
        (
            "Giswater",
            {
                "arc_id": "p",
                "node_1": "R",
                "node_2": "J",
                "cat_dint": 152.4,
                "cat_dnom": "160",
                "gis_length": 304.8,
                "custom_length": None,
                "state": 1,
            },
            {"node_id": "J", "top_elev": 30.48, "demand": 2},
            {"flow_unit": 1},
        ),
        (
            "QWater",
            {"DC_ID": "p", "NODE1": "R", "NODE2": "J", "LENGTH": 304.8, "DIAMETER": 152.4},
            {"DC_ID": "J", "ELEVATION": 30.48, "DEMAND": 2},
            {"flow_unit": 1},
        ),
        (
            "ImportEpanetInpFiles",
            {"ID": "p", "NodeFrom": "R", "NodeTo": "J", "Length": 1000, "Diameter": 6},
            {"ID": "J", "Elevation": 100, "Demand1": 31.70065},
            {"flow_unit": 7},
        ),
        (
            "Esri",
            {"FACILITYID": "p", "DIAMETER": 6, "ENABLED": 1, "length_m": 304.8},
            {"elev_m": 30.48, "demand_lps": 2},
            {},
        ),
    ],
)
def test_each_schema_is_recognised_with_its_units(name, pipe, junction, settings):
    network = from_frames(
        layer((MAIN, pipe)), layer((point(100, 0), junction)), layer((point(0, 0), {"id": "R"})), **settings
    )
    assert name in said(network)
    assert (network.links.id[0], len(network.nodes)) == ("p", 2)
    found = (network.links.diameter[0], network.links.length[0], network.nodes.elevation[0], network.demands.base[0])
    assert found == pytest.approx((0.1524, 304.8, 30.48, 0.002))


def test_esri_valves_and_pipes_out_of_service():
    pipes = layer(
        (MAIN, {"FACILITYID": "a", "DIAMETER": 6, "ACTIVEFLAG": 1}),
        (MAIN, {"FACILITYID": "b", "DIAMETER": 6, "ACTIVEFLAG": 0}),
    )
    valves = layer((point(20, 0), {"CURROPEN": 1, "OPERABLE": 0}), (point(50, 0), {"CURROPEN": 0, "OPERABLE": 1}))
    result = reachability(from_frames(pipes, layer(point(100, 0)), SOURCE, isolation_valves=valves))
    assert (result.junctions["reach"][0], result.pipes["avail"].isna().tolist()) == (0, [False, True])


def test_what_is_filled_in_is_counted():
    pipes = layer((MAIN, {"diam_mm": 200, "roughness": 99}), (line((100, 0), (200, 0)), {"status": "sort of"}))
    junctions = layer((point(100, 0), {"elev_m": 3, "demand_lps": 1}), (point(200, 0), {"demand_lps": 1}))
    text = said(supply_reliability(from_frames(pipes, junctions, SOURCE)))
    for part in (
        "lengths of 2 pipes",
        "1 pipe has no diameter",
        "1 pipe has no value in the field 'roughness'",
        "1 junction has no elevation",
        "2 pipes have no break rate",
        "'sort of'",
    ):
        assert part in text


def test_without_hydraulic_data_assess_gives_structure_and_risk_and_names_the_fields():
    result = assess(from_frames(layer((MAIN, {"diam_mm": 200})), reservoirs=layer(point(0, 0))))
    assert result.pipes["risk_m3y"][0] > 0 and "fdv" not in result.junctions
    assert all(
        part in said(result) for part in ("'elev_m'", "'demand_lps'", "'roughness'", "'head_m'", "Mainstay assumes")
    )


def test_a_network_needs_a_source():
    with pytest.raises(InputError, match="no source.*RESERVOIRS"):
        reachability(from_frames(layer((MAIN, {"diam_mm": 200}))))


def test_a_layer_over_the_limit_is_refused_at_once():
    with pytest.raises(InputError, match="limit is 5,000,000"):
        from_frames(pd.DataFrame(index=range(attributes.MAX_FEATURES + 1)))
