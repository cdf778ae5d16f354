"""`reinforce` in real QGIS."""

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsGeometry, QgsProcessingException
from qgis_layers import TEMPORARY, column, memory, opened, saved, tables

from mainstay.engine import read_inp

FIXED = {"BREAK_RATE": 0.1, "REPAIR_H": 10}
X, Y = 500_000, 5_000_000
LINK, TWIN, VALVE, RENEWAL = 0, 1, 4, 5  # in the list of REMEDIES


@pytest.fixture
def fork(project, tmp_path):
    """Two dead ends of 1 km leave a source, and end 100 m apart. All the customers live at the end of the first."""
    ends = f"{X - 50} {Y + 998.75}", f"{X + 50} {Y + 998.75}"
    layers = {
        "PIPES": memory(
            "LineString?crs=EPSG:32631&field=id:string&field=diam_mm:double&field=roughness:double",
            *((f"LineString ({X} {Y}, {end})", name, 150, 130) for end, name in zip(ends, "ab")),
        ),
        "JUNCTIONS": memory(
            "Point?crs=EPSG:32631&field=elev_m:double&field=demand_lps:double&field=customers:double",
            (f"Point ({ends[0]})", 0, 1, 100),
            (f"Point ({ends[1]})", 0, 0, 0),
        ),
        "RESERVOIRS": memory("Point?crs=EPSG:32631&field=head_m:double", (f"Point ({X} {Y})", 60)),
    }
    return {name: saved(layer, tmp_path / "fork.gpkg", name.lower()).source() for name, layer in layers.items()}


def in_degrees(project, wkt):
    shape = QgsGeometry.fromWkt(wkt)
    shape.transform(QgsCoordinateTransform(*map(QgsCoordinateReferenceSystem, ("EPSG:32631", "EPSG:4326")), project))
    return shape.asWkt()


def minutes_in(run, found, **settings):
    """What `criticality` gives for the changed network."""
    layers = {name.upper(): f"{found['OUTPUT']}|layername={name}" for name in tables(found["OUTPUT"])}
    checked = run("criticality", **{name: own for name, own in layers.items() if name in found}, **settings)
    return checked["MINUTES_LOST"] + checked["MINUTES_LOST_EQUIPMENT"]


def test_criticality_on_the_changed_kitchener_zone_gives_the_minutes_after(run, data, tmp_path):
    settings = {"PRESET": 1, "START_HOURS": "6", "REPAIR_SPREAD": 0, "RECOVERY_H": 1, "WARM_UP_DAYS": 0}
    found = run(
        "reinforce",
        INP=data / "networks/KitchenerZone.inp",
        CRS="EPSG:26917",
        MODEL_VALVES=1,
        CUSTOMERS=data / "gis/kitchener-zone-customers.geojson",
        BUDGET=150_000,
        REMEDIES=[LINK, VALVE, RENEWAL],
        OUTPUT=tmp_path / "changed.gpkg",
        **settings,
    )
    assert found["COST"] <= 150_000 and found["MINUTES_AFTER"] < found["MINUTES_RENEWED"] < found["MINUTES_BEFORE"]
    assert minutes_in(run, found, **settings) == pytest.approx(found["MINUTES_AFTER"], 1e-6)


def test_the_changed_network_is_written_twice_and_the_inputs_stay_as_they_are(run, fork, tmp_path):
    untouched = tables(tmp_path / "fork.gpkg")
    outputs = {"OUTPUT": tmp_path / "changed.gpkg", "OUTPUT_INP": tmp_path / "changed.inp"}
    found = run("reinforce", **fork, **FIXED, **outputs, OUTPUT_REMEDIES=TEMPORARY)
    assert (found["MINUTES_BEFORE"], found["MINUTES_AFTER"]) == (pytest.approx(60, 1e-3), 0)
    assert column(found["OUTPUT_REMEDIES"], "remedy")[0] == "link" and found["WORKS"] == 1
    assert column(opened(found["PIPES"]), "remedy_id") == [None, None, "link_1"]
    assert minutes_in(run, found, **FIXED) == 0
    assert sorted(read_inp(outputs["OUTPUT_INP"]).links.id) == ["a", "b", "link_1"]
    with pytest.raises(QgsProcessingException, match="fork.gpkg"):
        run("reinforce", **fork, **FIXED, OUTPUT=tmp_path / "fork.gpkg")
    assert tables(tmp_path / "fork.gpkg") == untouched


def test_the_users_own_model_is_not_replaced_by_the_changed_one(run, fork, tmp_path):
    model = tmp_path / "model.inp"
    run("export_inp", **fork, OUTPUT=model)
    untouched = model.read_bytes()
    with pytest.raises(QgsProcessingException, match="model.inp"):
        run("reinforce", INP=model, **FIXED, OUTPUT_INP=model)
    assert model.read_bytes() == untouched


def test_barriers_and_proposals_may_be_in_another_crs(run, project, fork, tmp_path):
    river = memory("LineString?crs=EPSG:4326", (in_degrees(project, f"LineString ({X} {Y + 500}, {X} {Y + 2000})"),))
    route = f"LineString ({X - 50} {Y + 998.75}, {X} {Y + 1118.75}, {X + 50} {Y + 998.75})"
    drawn = memory("LineString?crs=EPSG:4326&field=Name:string", (in_degrees(project, route), "Brücke; Nord"))
    given = {**fork, **FIXED, "BARRIERS": [river], "REMEDIES": [LINK], "OUTPUT_REMEDIES": TEMPORARY}
    assert run("reinforce", **given)["WORKS"] == 0
    found = run("reinforce", **given, PROPOSALS=[drawn], OUTPUT_INP=tmp_path / "changed.inp")
    (work,) = found["OUTPUT_REMEDIES"].getFeatures()
    assert (work["id"], work["chosen"], work["length_m"]) == ("Brücke; Nord", 1, pytest.approx(260, abs=0.5))
    assert "crosses a barrier" in work["reason"] and len(read_inp(tmp_path / "changed.inp").links) == 3


@pytest.mark.parametrize(
    ("given", "kinds"),
    [({}, {"link", "twin", "renewal"}), ({"REMEDIES": [TWIN, RENEWAL]}, {"twin", "renewal"})],
)
def test_only_the_chosen_kinds_are_proposed(run, fork, given, kinds):
    found = run("reinforce", **fork, **FIXED, **given, OUTPUT_REMEDIES=TEMPORARY)
    assert set(column(found["OUTPUT_REMEDIES"], "remedy")) == kinds


@pytest.mark.parametrize(("budget", "is_met"), [({}, 1), ({"BUDGET": None}, 1), ({"BUDGET": 1_000_000}, 0)])
def test_a_budget_limits_a_target_only_if_it_is_given(run, fork, budget, is_met):
    found = run("reinforce", **fork, **FIXED, **budget, TARGET_MINUTES=5, UNIT_COSTS=[100, 20_000])
    assert found["TARGET_MET"] == is_met == (found["COST"] > 1_000_000)
