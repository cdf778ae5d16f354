"""An analyst builds events in the panel, replays and compares them, and tests the hydrants."""

from qgis import utils
from qgis.core import QgsCoordinateTransform, QgsFeature, QgsGeometry, QgsProject, QgsVectorLayer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QLabel

from desktop.driving import FOLDER, choose, layer, perform, wait
from desktop.hands import click_the_map, dock, middle_of, press, rows

PROJECT = QgsProject.instance()


def page():
    return dock().pages.what_if


def parts():
    listing = page().editor.parts
    return [listing.item(place).text() for place in range(listing.count())]


def answered(count):
    """Once the event has this many parts."""
    wait(lambda: len(parts()) == count and page().job is None and page().result is not None)
    numbers = page().result.numbers
    return {"parts": parts(), "lead": page().lead.text(), "lost": numbers["LOST_M3"], "off": numbers["CUSTOMERS_OFF"]}


def name_it(name):
    box = page().editor.names.lineEdit()
    box.selectAll()
    QTest.keyClicks(box, name)


def picture(name):
    wait(lambda: not utils.iface.mapCanvas().isDrawing())
    utils.iface.mainWindow().grab().save(str(FOLDER / f"{name}.png"))


def a_power_cut():
    choose("Open the example")
    press(dock().made_pages().tabs["what_if"])
    name_it("Power <b>cut")
    page().editor.boxes["power_cut"].widget.setChecked(True)
    seen = answered(0)
    picture("power cut")
    moments = []
    for hour in (8, 12):
        page().replay.slider.setValue(4 * hour)
        moments.append(page().replay.words.text())
    return {**seen, "stations": rows(page().stations), "moments": moments}


def clicks():
    press(page().editor.new)
    name_it("Tower cleaned")
    click_the_map(middle_of(layer("tanks"), "Tower"))
    answered(1)
    for count in (2, 1, 2):
        click_the_map(middle_of(layer("pipes"), "P229"))
        seen = answered(count)
    page().both.others.setCurrentIndex(1)
    page().both.others.activated.emit(1)
    wait(lambda: page().both.figures.count())
    page().zoom_to_all()
    picture("side by side")
    return {**seen, "both": [cell.text() for cell in page().both.findChildren(QLabel) if cell.isVisible()]}


def a_flood_and_a_fire():
    press(page().editor.new)
    flood = PROJECT.addMapLayer(QgsVectorLayer("Polygon?crs=EPSG:4326", "Flood", "memory"))
    zone = QgsFeature()
    shape = QgsGeometry.fromPointXY(middle_of(layer("pumps"), "Pump1")).buffer(40, 8)
    shape.transform(QgsCoordinateTransform(layer("pipes").crs(), flood.crs(), PROJECT))
    zone.setGeometry(shape)
    flood.dataProvider().addFeatures([zone])
    for selected, expression, count in ((flood, "TRUE", 1), (layer("pipes"), "id IN ('P10', 'P20')", 3)):
        selected.selectByExpression(expression)
        utils.iface.setActiveLayer(selected)
        press(page().add_selection)
        answered(count)
    page().editor.boxes["only_plant"].widget.setChecked(True)
    page().starts_fire.setChecked(True)
    click_the_map(middle_of(layer("junctions"), "Hospital"))
    seen = answered(4)
    page().zoom_to_all()
    picture("flood")
    page().save_sheet(FOLDER / "event.pdf")
    page().save_lists(FOLDER / "event.csv")
    page().add_layers()
    wait(lambda: not page().running.is_running and PROJECT.mapLayersByName("Replay"))
    wait(lambda: dock().pages.results.current and (FOLDER / "event.pdf").exists())
    assert layer("Replay").temporalProperties().isActive()
    return {**seen, "of_layers": dock().pages.results.current.run.numbers["LOST_M3"]}


def the_hydrants():
    pages = dock().pages
    press(pages.tabs["fire"])
    press(pages.fire.test)
    wait(lambda: pages.results.isVisible() and pages.results.current.run.analysis == "fire_flow")
    assert list(pages.results.buttons) == ["fire_ok", "fire_lps"]
    press(pages.tabs["fire"])
    pages.fire.settings["with_outages"].widget.setChecked(True)
    picture("fire page")
    press(pages.fire.test)
    wait(lambda: pages.results.isVisible() and "fire_hours" in pages.results.buttons)
    shown = pages.results.current.shown()
    pages.results.show_measure("fire_lps")
    utils.iface.mapCanvas().setExtent(layer("pipes").extent().scaled(1.1))
    utils.iface.mapCanvas().refresh()
    picture("fire flow")
    return {"lead": pages.results.lead.text(), "shown": shown, "measures": list(pages.results.buttons)}


def the_next_day():
    PROJECT.write(str(FOLDER / "town.qgs"))
    PROJECT.clear()
    is_blank = page().editor.current.is_empty
    PROJECT.read(str(FOLDER / "town.qgs"))
    dock().pages.open("what_if")
    names = [event.name for event in page().editor.events]
    page().editor.show_event(2)
    return {**answered(4), "names": names, "was_blank": is_blank}


perform(a_power_cut, clicks, a_flood_and_a_fire, the_hydrants, the_next_day)
