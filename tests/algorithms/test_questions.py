"""`shut_off` and `causes` in real QGIS."""

import re
from html import escape

import pytest
from qgis.core import QgsProcessingException
from qgis_layers import TEMPORARY, column, memory, opened, tables

SINKS = dict.fromkeys(("OUTPUT_VALVES", "OUTPUT_PIPES", "OUTPUT_JUNCTIONS", "OUTPUT_CUSTOMERS"), TEMPORARY)
MARKUP = "<b>$x^$ & co"
EAST = 500_000  # at 3° east


def points(fields, *rows):
    return memory(f"Point?crs=EPSG:32631&{fields}", *((f"Point ({EAST + x} {y})", *rest) for x, y, *rest in rows))


@pytest.fixture
def street(qgis):
    """A source, and pipes of 100 m that break once in 10 years and once in 5. Valves lie at 10, 101 and 190 m."""
    lines = [f"LineString ({EAST + x} 0, {EAST + x + 100} 0)" for x in (0, 100)]
    return {
        "PIPES": memory(
            "LineString?crs=EPSG:32631&field=id:string&field=road:string&field=break_rate:double&field=length_m:double",
            (lines[0], "a", "High Street", 1.0, 100),
            (lines[1], "b", "Mill Lane", 2.0, 100),
        ),
        "JUNCTIONS": points("field=id:string&field=demand_lps:double", (100, 0, "J1", 1), (200, 0, "J2", 2)),
        "RESERVOIRS": points("field=id:string", (0, 0, "R")),
        "ISOLATION_VALVES": points(
            "field=id:string&field=turns:integer", (10, 0, "V10", 21), (101, 0, MARKUP, 9), (190, 0, "V190", 14)
        ),
        "CUSTOMERS": points("field=phone:string", (50, 4, "050"), (150, 4, "0150"), (195, 4, "0195")),
    }


def test_those_affected_are_the_users_own_features(run, street):
    found = run("shut_off", **street, PIPE="b", **SINKS)
    valves = found["OUTPUT_VALVES"]
    assert (column(valves, "turns"), column(valves, "must_close")) == ([9, 14], [1, 0])
    assert column(found["OUTPUT_PIPES"], "road") == ["Mill Lane"]
    assert column(found["OUTPUT_JUNCTIONS"], "id") == ["J2"]
    customers = found["OUTPUT_CUSTOMERS"]
    assert (column(customers, "phone"), column(customers, "shut_state")) == (["0150", "0195"], ["inside", "downstream"])
    of_two_customers = 1 / 2 + 2  # l/s. The first shares J1 with a customer who keeps water
    assert (found["VALVES_TO_CLOSE"], found["LOST_M3"]) == (1, pytest.approx(of_two_customers * 86.4))


def test_a_point_in_another_crs_and_a_stuck_valve(run, street):
    found = run("shut_off", **street, POINT="3.00135,0.00001 [EPSG:4326]", FAILED_VALVES=MARKUP, **SINKS)
    assert column(found["OUTPUT_VALVES"], "id") == ["V10", "V190"]
    assert column(found["OUTPUT_CUSTOMERS"], "shut_state") == ["inside", "inside", "downstream"]


def test_the_sheet_is_one_page_and_an_id_stays_text(run, street, tmp_path):
    run(
        "shut_off",
        **street,
        PIPE="b",
        FAILED_VALVES="V190",
        SHEET=tmp_path / "sheet.pdf",
        REPORT=tmp_path / "report.html",
    )
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "sheet.pdf").read_bytes())) == 1
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert escape(MARKUP) in page and MARKUP not in page


def test_a_shut_off_that_affects_nobody_writes_empty_lists(run, street, tmp_path):
    street["CUSTOMERS"] = points("field=phone:string", (5, 4, "05"))
    found = run("shut_off", **street, PIPE="b", **dict.fromkeys(SINKS, tmp_path / "off.gpkg"))
    assert found["CUSTOMERS_INSIDE"] == 0 and len(tables(tmp_path / "off.gpkg")) == 4
    assert opened(found["OUTPUT_CUSTOMERS"]).featureCount() == 0


def test_a_models_own_valves_and_its_customers(run, data):
    model = {"INP": data / "networks/KitchenerZone.inp", "CRS": "EPSG:26917", "MODEL_VALVES": 1}
    customers = data / "gis/kitchener-zone-customers.geojson"
    found = run("shut_off", **model, CUSTOMERS=customers, PIPE="899987X.XXXX001766.1", REPAIR_H=2, **SINKS)
    assert sum(column(found["OUTPUT_VALVES"], "must_close")) == found["VALVES_TO_CLOSE"]
    assert found["CUSTOMERS_INSIDE"] + found["CUSTOMERS_DOWNSTREAM"] == 3024  # it is the zone's one feed
    assert set(opened(customers).fields().names()) < set(found["OUTPUT_CUSTOMERS"].fields().names())


def test_the_causes_of_a_junction_at_the_end_of_a_street(run, street):
    del street["ISOLATION_VALVES"]
    found = run("causes", **street, POINT=f"{EAST + 199},1", REPAIR_H=5, OUTPUT_PIPES=TEMPORARY)
    assert (found["OFF_N"], found["OFF_MIN"]) == pytest.approx((0.3, 0.3 * 300), rel=1e-3)
    assert column(found["OUTPUT_PIPES"], "road") == ["High Street", "Mill Lane"]
    assert column(found["OUTPUT_PIPES"], "cause_part") == pytest.approx([1 / 3, 2 / 3], rel=1e-3)


def test_a_message_names_a_parameter_by_its_label_and_its_id(run, street):
    with pytest.raises(QgsProcessingException, match=r"“Broken pipe” \(PIPE\) or “Place of the break” \(POINT\)"):
        run("shut_off", **street)
    del street["ISOLATION_VALVES"]
    run("shut_off", **street, PIPE="b")
    assert "Give “Isolation valves” (ISOLATION_VALVES)" in " ".join(run.log)
