"""Runs in the layer tree, and one measure of them on the map."""

import pytest
from conftest import ROOT
from qgis.core import QgsRenderContext, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis_layers import TEMPORARY, opened, saved

from mainstay.algorithms.shared.maps.runs import part_of
from mainstay.engine.catalogue.fields import FIELDS
from mainstay.plugin.grouping import Grouping
from mainstay.plugin.results import results_in

QUICK = {"RUNS": 4, "WARM_UP_DAYS": 0, "START_HOURS": "6", "REPAIR_H": 2, "RECOVERY_H": 1}
SINKS = ("OUTPUT_JUNCTIONS", "OUTPUT_PIPES", "OUTPUT_EQUIPMENT")


@pytest.fixture
def network(project, chosen, town_layers):
    layers = {name: QgsVectorLayer(source, name.lower(), "ogr") for name, source in town_layers.items()}
    project.addMapLayers(list(layers.values()))
    chosen.take_layers(layers)
    return layers


@pytest.fixture
def grouping(chosen):
    canvas = QgsMapCanvas()
    made = Grouping(chosen, canvas, chosen)
    yield made
    made.close()


def on_the_map(project):
    """The visible layers, each with the measures that it draws."""
    layers = project.layerTreeRoot().checkedLayers()
    return {layer.name(): set(layer.renderer().usedAttributes(QgsRenderContext())) & set(FIELDS) for layer in layers}


def load(project, found, suffix=""):
    for sink in SINKS:
        project.addMapLayer(QgsVectorLayer(found[sink], sink.removeprefix("OUTPUT_").title() + suffix, "ogr"))


def test_a_valve_plan_shows_its_new_valves_over_those_to_exercise(project, run, network, grouping, tmp_path):
    given = {name: network[name] for name in ("PIPES", "RESERVOIRS")}
    valves = network["PIPES"].source().replace("=pipes", "=isolation_valves")
    sinks = dict.fromkeys(("OUTPUT_VALVES", "OUTPUT_NEW_VALVES"), tmp_path / "valves.gpkg")
    found = run("valve_plan", **given, ISOLATION_VALVES=valves, NEW_VALVES=2, **sinks)
    project.addMapLayers([QgsVectorLayer(found[sink], sink, "ogr") for sink in sinks])
    grouping.arrange()
    shown = on_the_map(project)
    assert list(shown.items())[:2] == [("OUTPUT_NEW_VALVES", set()), ("OUTPUT_VALVES", {"stuck_m3y"})]
    assert "pipes" in shown


def test_each_run_has_a_group_and_the_map_one_measure(project, run, network, grouping, tmp_path):
    for number in (1, 2):
        settings = {**QUICK, "REPAIR_H": number**2}
        found = run("assess", **network, **settings, **dict.fromkeys(SINKS, tmp_path / f"{number}.gpkg"))
        load(project, found, f" {number}")
        grouping.arrange()
    groups = project.layerTreeRoot().findGroups()
    assert [[node.name() for node in group.children()] for group in groups[:2]] == [
        [f"{name} {number}" for name in ("Equipment", "Junctions", "Pipes")] for number in (2, 1)
    ]
    assert groups[0].name().startswith("Network reliability") and len(groups) == 3
    assert on_the_map(project) == {"Equipment 2": set(), "Junctions 2": {"off_min"}, "Pipes 2": set()}
    latest, earlier = results_in(project)
    assert latest.run.numbers["MINUTES_LOST"] == found["MINUTES_LOST"]
    assert earlier.show("risk_m3y", 0) and (earlier.shown(), latest.shown()) == ("risk_m3y", "")
    assert on_the_map(project) == {"Equipment 1": set(), "Pipes 1": {"risk_m3y"}}
    latest.show("risk_m3y", 0)
    legends = [[rule.label() for rule in each.layers[0].renderer().rootRule().children()] for each in (latest, earlier)]
    assert legends[0] == legends[1] and latest.run.numbers["RISK"] > 2 * earlier.run.numbers["RISK"]


def test_a_run_without_pipes_or_plant_is_drawn_over_the_networks_own(project, run, network, grouping, tmp_path):
    load(project, run("reachability", **network, **dict.fromkeys(SINKS, tmp_path / "r.gpkg")))
    grouping.arrange()
    whole = on_the_map(project)
    project.addMapLayer(run("reachability", **network, OUTPUT_JUNCTIONS=TEMPORARY)["OUTPUT_JUNCTIONS"]).setName("Alone")
    grouping.arrange()
    assert set(on_the_map(project)) == {"Alone", "pipes", "reservoirs", "tanks", "pumps", "valves"}
    results_in(project)[1].show("reach", 0)
    assert on_the_map(project) == whole == {"Equipment": set(), "Junctions": {"reach"}, "Pipes": set()}


def test_with_a_file_they_come_from_an_earlier_run_and_a_surface_gives_way(project, run, grouping, tmp_path):
    model = ROOT / "tests/stored/format_1.inp"
    found = run("reachability", INP=model, **dict.fromkeys(SINKS, tmp_path / "r.gpkg"))
    load(project, found)
    grouping.arrange()
    drawn = run("surface", INPUT=found["OUTPUT_JUNCTIONS"], FIELD="reach", OUTPUT_CONTOURS=TEMPORARY)
    project.addMapLayer(drawn["OUTPUT_CONTOURS"])
    project.addMapLayer(run("reachability", INP=model, OUTPUT_JUNCTIONS=TEMPORARY)["OUTPUT_JUNCTIONS"]).setName("Alone")
    grouping.arrange()
    assert on_the_map(project) == {"Alone": {"reach"}, "Equipment": set(), "Pipes": set()}
    assert len(results_in(project)) == 2


def test_after_a_write_back_risk_is_drawn_on_the_pipes_and_the_users_style_comes_back(project, run, network):
    own = network["PIPES"].renderer().dump()
    run("assess", **network, **QUICK, WRITE_BACK=True)
    (results,) = results_in(project)
    assert "risk_m3y" in network["RESERVOIRS"].fields().names() and results.show("risk_m3y", 0)
    assert {name: fields for name, fields in on_the_map(project).items() if fields} == {"pipes": {"risk_m3y"}}
    assert results.show("off_min", 0) and network["PIPES"].renderer().dump() == own
    assert results.show("imp_birn", 0)
    assert network["PIPES"].styleManager().renameStyle("Share cut off", "Birnbaum importance")  # its name in 0.2
    assert results.show("off_min", 0) and network["PIPES"].renderer().dump() == own


def test_the_sheets_of_a_stale_run_say_so(project, run, chosen, stored, tmp_path):
    pipes = project.addMapLayer(run("reachability", **stored, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"])
    for number in (1, 2):
        run("map_sheets", PIPES=pipes, OUTPUT=tmp_path / "s.pdf")
        items = project.layoutManager().layoutByName(f"Mainstay sheets {number}").items()
        assert any("OUT OF DATE" in item.currentText() for item in items if hasattr(item, "currentText")) == (
            number == 2
        )
        chosen.mark_stale()


def test_the_legend_follows_the_units(project, run, stored):
    run("criticality", **stored, START_HOURS="0", WRITE_BACK=True)
    (results,) = results_in(project)
    headings = []
    for units in (0, 1):
        results.show("risk_m3y", units)
        headings.append(stored["PIPES"].renderer().rootRule().children()[0].label())
    assert headings == ["Risk, m³ a year", "Risk, gal a year"]


def test_a_record_of_format_1_keeps_its_warnings_and_one_of_a_later_format_is_not_read(project, stored, tmp_path):
    run = (
        '{"id": "a", "analysis": "assess", "title": "T", "network": "N", "time": "2026-01-02T03:04:05+00:00", '
        '"warnings": ["A doubt: 1 pipe."]}'
    )
    layer = opened(saved(stored["PIPES"], tmp_path / "copy.gpkg").source())
    parts = []
    for version in (1, 3):
        metadata = layer.metadata()
        metadata.setHistory([f'Mainstay run, format {version}: [{run}, "pipes", ["risk_m3y"]]'])
        layer.setMetadata(metadata)
        parts.append(part_of(layer))
    first, later = parts
    assert (first.run.name, first.run.warnings, later) == ("T 03:04:05, 2026-01-02: N", ["A doubt: 1 pipe."], None)
