"""What the printed sheets hold: every message, each map once, the base map, and the network's name."""

import io
import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.image import imread
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsLayoutItemLegend, QgsLayoutItemMap, QgsRasterLayer
from qgis_layers import TEMPORARY, small_network

from mainstay.algorithms.shared.compat import symbol_property
from mainstay.algorithms.shared.maps.messages import StoredMessage
from mainstay.algorithms.shared.maps.runs import part_of, record


def pipes_with_messages(run, messages, has_record=True):
    pipes = run("reachability", **small_network(), OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    metadata, part = pipes.metadata(), part_of(pipes)
    metadata.setAbstract("\n".join(["Town", "A premise.", *messages]))
    record(metadata, part._replace(run=replace(part.run, messages=[StoredMessage("CHECK", text) for text in messages])))
    if not has_record:
        metadata.setHistory([])
    pipes.setMetadata(metadata)
    return pipes


def printed_texts(project):
    """The labels of each page of the layout, from the top down. Each lies within the page."""
    pages = project.layoutManager().printLayouts()[0].pageCollection()
    found = []
    for page in range(pages.pageCount()):
        labels = [item for item in pages.itemsOnPage(page) if hasattr(item, "currentText")]
        assert all(label.pagePos().y() + label.rect().height() < 293 for label in labels)
        labels.sort(key=lambda label: (label.pagePos().x(), label.pagePos().y()))
        found.append([label.text() for label in labels])
    return found


def test_a_margin_has_the_first_messages_whole_and_says_where_the_others_are(run, project, tmp_path):
    messages = [f"Message {number}: {'a long sentence ' * 15}ends." for number in range(20)]
    run("map_sheets", PIPES=pipes_with_messages(run, messages), OUTPUT=tmp_path / "s.pdf")
    sheet, rest = printed_texts(project)
    in_margin = [text for text in sheet if text.startswith("Message")]
    assert 3 < len(in_margin) < 20 and in_margin == messages[: len(in_margin)]
    assert f"{21 - len(in_margin)} more messages are on page 2." in sheet
    in_full = ["Check this", *messages, "Assumed", "A premise."]
    assert [text for text in rest if text in in_full] == in_full


@pytest.mark.parametrize(("has_record", "first"), [(True, "Check this"), (False, "Assumptions and warnings")])
def test_a_few_messages_need_no_further_page(run, project, tmp_path, has_record, first):
    run("map_sheets", PIPES=pipes_with_messages(run, ["A doubt."], has_record), OUTPUT=tmp_path / "s.pdf")
    (sheet,) = printed_texts(project)
    assert {first, "A doubt.", "A premise."} <= set(sheet)


def test_a_plan_is_printed_once_and_another_plan_beside_it(run, project, tmp_path):
    network = small_network()
    network["PIPES"].dataProvider().deleteAttributes([network["PIPES"].fields().indexOf("p_up")])
    network["PIPES"].updateFields()
    one, another = (
        run("renewal_plan", **network, BUDGET=1e6, START_YEAR=year, START_HOURS="0", OUTPUT_PIPES=TEMPORARY)[
            "OUTPUT_PIPES"
        ]
        for year in (2030, 2040)
    )
    for number, (pipes, count) in enumerate(((one, 1), (another, 2)), 1):
        run("map_sheets", PIPES=pipes, PLAN=one, OUTPUT=tmp_path / "s.pdf")
        items = project.layoutManager().layoutByName(f"Mainstay sheets {number}").items()
        drawn = [layer.name() for item in items if isinstance(item, QgsLayoutItemMap) for layer in item.layers()]
        assert drawn.count("Sheet: Year of renewal") == count


def test_the_shut_off_sheet_has_the_base_map_in_its_place_if_that_is_switched_on(run, project, tmp_path):
    """The raster is green, and covers only what lies north of the pipes."""
    raster = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "north.tif"), 4, 4, 3)
    raster.SetGeoTransform((-1000, 500, 0, 2000, 0, -500))
    raster.SetProjection(QgsCoordinateReferenceSystem("EPSG:32631").toWkt())
    raster.GetRasterBand(2).Fill(255)
    del raster
    ground = project.addMapLayer(QgsRasterLayer(str(tmp_path / "north.tif")))

    def printed():
        run("shut_off", **small_network(), PIPE="a", SHEET=tmp_path / "s.pdf")
        png = subprocess.check_output(["pdftoppm", "-png", "-r", "60", "-l", "1", tmp_path / "s.pdf"])
        red, green, blue = imread(io.BytesIO(png))[..., :3].transpose(2, 0, 1)
        return (green > 0.9) & (red < 0.6) & (blue < 0.6), (green < 0.2) & (blue > 0.35) & (red < 0.4)

    is_ground, is_pipe = printed()
    assert is_ground.sum() > 20_000
    assert np.flatnonzero(is_ground.sum(axis=1) > 100).max() == pytest.approx(is_pipe.sum(axis=1).argmax(), abs=3)
    project.layerTreeRoot().findLayer(ground).setItemVisibilityChecked(False)
    assert not printed()[0].any()


def test_the_network_keeps_its_name_through_a_result_layer(run, tmp_path):
    network = small_network()
    rates = run("failure_rates", PIPES=network["PIPES"], OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    again = run("failure_rates", PIPES=rates, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    run("reachability", **{**network, "PIPES": again}, REPORT=tmp_path / "r.html")
    assert again.name() != "mains" and re.search("<title>.*: mains</title>", (tmp_path / "r.html").read_text("utf-8"))


def test_so_it_does_between_the_steps_of_a_model(run, tmp_path):
    outputs = {"plan:Renewal plan": TEMPORARY, "plan:Jobs": TEMPORARY, "plan:Report": tmp_path / "r.html"}
    run("layers_to_renewal_plan", **small_network(), BUDGET=1e6, START_HOURS="0", **outputs)
    assert re.search("<title>.*: mains</title>", (tmp_path / "r.html").read_text("utf-8"))


def test_the_symbols_of_a_crowded_map_shrink_in_its_legend_too(run, project, data, tmp_path):
    model = {"INP": data / "networks/KitchenerZone.inp", "CRS": "EPSG:26917"}
    junctions = run("reachability", **model, OUTPUT_JUNCTIONS=TEMPORARY)["OUTPUT_JUNCTIONS"]
    run("map_sheets", JUNCTIONS=junctions, OUTPUT=tmp_path / "s.pdf")
    items = project.layoutManager().printLayouts()[0].pageCollection().itemsOnPage(0)
    (legend,) = [item for item in items if isinstance(item, QgsLayoutItemLegend)]
    symbol = junctions.renderer().rootRule().children()[1].symbol()
    size = symbol.symbolLayer(0).dataDefinedProperties().property(symbol_property("Size"))
    on_map, in_legend = (size.value(item.createExpressionContext())[0] for item in (legend.linkedMap(), legend))
    assert in_legend == pytest.approx(on_map) and on_map < symbol.size()
