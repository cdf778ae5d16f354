"""`what_if`, `compare_events` and `fire_flow` in real QGIS."""

import pytest
from qgis.core import (
    QgsDateTimeRange,
    QgsExpression,
    QgsFeatureRequest,
    QgsLayoutItemMap,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayerTemporalContext,
)
from qgis.PyQt.QtCore import QDateTime
from qgis_layers import TEMPORARY, column, memory, opened

from mainstay import engine


def test_only_the_selected_features_are_taken_out(run, project, town_layers):
    pipes = project.addMapLayer(opened(town_layers["PIPES"]))
    selection = QgsProcessingFeatureSourceDefinition(pipes.id(), selectedFeaturesOnly=True)
    with pytest.raises(QgsProcessingException, match="none are selected"):
        run("what_if", **town_layers, OUT_FEATURES=selection)
    pipes.selectByExpression("id IN ('P229', 'P20')")
    found = run("what_if", **town_layers, OUT_FEATURES=selection, OUTPUT_PIPES=TEMPORARY)
    assert found["LOST_M3"] == run("what_if", **town_layers, OUT="P20, P229")["LOST_M3"] > 0
    assert {"P20", "P229"} <= set(column(found["OUTPUT_PIPES"], "id"))


def test_an_area_in_another_crs_stops_its_pumps_and_the_replay_plays_in_time(run, town, town_layers):
    zone = town["pumps"].buffer(30).to_crs(4326).iloc[0]
    area = memory("Polygon?crs=EPSG:4326", (zone.wkt,))
    outputs = {"OUTPUT_REPLAY": TEMPORARY, "OUTPUT_JUNCTIONS": TEMPORARY, "OUTPUT_STATIONS": TEMPORARY}
    found = run("what_if", **town_layers, AREA=area, POWER_CUT=True, **outputs)
    assert column(found["OUTPUT_STATIONS"], "gen_m3") == pytest.approx([found["LOST_M3"]], abs=0.01)
    assert found["OUTPUT_JUNCTIONS"].styleManager().currentStyle() == "Hours until the water is lost"
    replay = found["OUTPUT_REPLAY"]
    context = QgsVectorLayerTemporalContext()
    context.setLayer(replay)

    def customers_off(hour):
        moment = QDateTime(2000, 1, 1, hour, 0)
        shown = replay.temporalProperties().createFilterString(context, QgsDateTimeRange(moment, moment.addSecs(60)))
        return sum(
            feature["customers"] for feature in replay.getFeatures(QgsFeatureRequest().setFilterExpression(shown))
        )

    assert (customers_off(8), customers_off(12)) == (0, found["CUSTOMERS_OFF"])


def test_a_spreadsheet_of_events(run, town_layers, tmp_path):
    sheet = tmp_path / "events.csv"
    sheet.write_text(
        "Emergency plan\n\nName;Out;Power cut;Duration h\nStörung;;ja;12,5\n=1+1;Tower, P229;;\n", "cp1252"
    )
    found = run("compare_events", **town_layers, EVENTS=sheet, OUTPUT_EVENTS=TEMPORARY, REPORT=tmp_path / "events.html")
    alone = (
        run("what_if", **town_layers, POWER_CUT=True, DURATION_H=12.5),
        run("what_if", **town_layers, OUT="Tower, P229"),
    )
    assert column(found["OUTPUT_EVENTS"], "event") == ["Störung", "=1+1"]
    assert column(found["OUTPUT_EVENTS"], "missed_m3") == [own["LOST_M3"] for own in alone]
    assert "“=1+1” loses the most water" in (tmp_path / "events.html").read_text(encoding="utf-8")


def test_the_fire_flow_is_written_back_to_the_hydrants_and_again(run, town, town_layers):
    hydrants = town_layers["PIPES"].replace("=pipes", "=hydrants")
    without_valves = {name: layer for name, layer in town.items() if name not in ("isolation_valves", "customers")}
    for outages in (False, True):
        found = run(
            "fire_flow",
            **town_layers,
            HYDRANTS=hydrants,
            WITH_OUTAGES=outages,
            WRITE_BACK=True,
            UNITS=1,
            OUTPUT_HYDRANTS=TEMPORARY,
        )
    expected = engine.fire_flow(without_valves, with_outages=True)
    assert column(opened(hydrants), "fire_lps") == pytest.approx(expected.frame("hydrants")["fire_lps"].tolist(), 2e-3)
    assert column(opened(town_layers["PIPES"]), "fire_off") == expected.pipes["fire_off"].tolist()
    result = found["OUTPUT_HYDRANTS"]
    assert result.styleManager().currentStyle() == "Passes the fire flow test"
    result.styleManager().setCurrentStyle("Available fire flow")
    labels = [rule.label() for rule in result.renderer().rootRule().children()]
    assert labels[:2] == ["Available fire flow, gpm", "under 250"]


def test_the_map_sheets_label_those_that_fail_and_the_weakest_hydrants(run, project, town_layers, tmp_path):
    hydrants = run("fire_flow", **town_layers, FIRE_FLOW=13.3, OUTPUT_HYDRANTS=TEMPORARY)["OUTPUT_HYDRANTS"]
    run("map_sheets", JUNCTIONS=hydrants, OUTPUT=tmp_path / "sheets.pdf")
    pages = project.layoutManager().layoutByName("Mainstay sheets 1").pageCollection()

    def labelled(page):
        (frame,) = (item for item in pages.itemsOnPage(page) if isinstance(item, QgsLayoutItemMap))
        (drawn,) = (layer for layer in frame.layers() if layer.labelsEnabled())
        has_label = QgsExpression(f"({drawn.labeling().settings().fieldName}) IS NOT NULL")
        return {hydrant.id() for hydrant in drawn.getFeatures(QgsFeatureRequest(has_label))}

    weakest_first = sorted(hydrants.getFeatures(), key=lambda hydrant: hydrant["fire_lps"])
    failing = {hydrant.id() for hydrant in weakest_first if not hydrant["fire_ok"]}
    assert failing and labelled(0) == failing
    assert "must keep 14.1 m of pressure. A hydrant needs 13.3 l/s" in hydrants.metadata().abstract()
    assert labelled(1) == {hydrant.id() for hydrant in weakest_first[:8]}
