"""Styles, surfaces and map sheets, in real QGIS."""

import datetime
import re
import sqlite3
from pathlib import Path

import pytest
from qgis.core import (
    QgsExpression,
    QgsFeatureRequest,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsRasterLayer,
    QgsRenderContext,
)
from qgis_layers import TEMPORARY, column, memory, opened, saved, small_network

SINKS = {"OUTPUT_JUNCTIONS": TEMPORARY, "OUTPUT_PIPES": TEMPORARY}
SHORT_OUTAGES = {"START_HOURS": "6", "REPAIR_H": 2, "RECOVERY_H": 1}


def test_outputs_are_styled_and_the_styles_are_in_the_geopackage(run, town_layers, tmp_path):
    for _ in range(2):
        found = run(
            "assess",
            **town_layers,
            **SHORT_OUTAGES,
            RUNS=20,
            OUTPUT_JUNCTIONS=f"ogr:dbname='{tmp_path}/r.gpkg' table=\"j\" (geom)",
            OUTPUT_PIPES=TEMPORARY,
        )
    styles = sqlite3.connect(tmp_path / "r.gpkg").execute("select styleName, useAsDefault from layer_styles").fetchall()
    assert {("FDV", 1), ("FDD", 0), ("FDQ", 0), ("NSR", 0)} <= set(styles) and len(styles) == len(dict(styles))
    assert {"Hydraulic importance", "Share cut off", "Risk"} <= set(found["OUTPUT_PIPES"].styleManager().styles())
    junctions = opened(found["OUTPUT_JUNCTIONS"])
    assert junctions.fields().field("nsr").alias() == "Nodal supply reliability (NSR)"
    renderer, context, drawn = junctions.renderer(), QgsRenderContext(), {}
    renderer.startRender(context, junctions.fields())
    for feature, fdv in zip(junctions.getFeatures(), column(junctions, "fdv")):
        context.expressionContext().setFeature(feature)
        (symbol,) = renderer.symbolsForFeature(feature, context)
        drawn[fdv] = (symbol.symbolLayer(0).renderingPass(), symbol.color().name())
    renderer.stopRender(context)
    assert drawn.pop(None)[1] == "#bdbdbd"
    passes = [drawn[fdv][0] for fdv in sorted(drawn)]
    assert passes == sorted(passes, reverse=True) and len(set(passes)) >= 3


def test_the_surface_and_the_sheets_are_written(run, town_layers, tmp_path, project):
    found = run("assess", **town_layers, **SHORT_OUTAGES, RUNS=8, **SINKS)
    made = run(
        "surface",
        INPUT=found["OUTPUT_JUNCTIONS"],
        FIELD="fdq",
        PIPES=found["OUTPUT_PIPES"],
        OUTPUT_RASTER=tmp_path / "s.tif",
        OUTPUT_CONTOURS=TEMPORARY,
    )
    raster, best = (
        QgsRasterLayer(made["OUTPUT_RASTER"]),
        next(found["OUTPUT_JUNCTIONS"].getFeatures(QgsFeatureRequest().setFilterExpression("id = 'Hospital'"))),
    )
    assert raster.dataProvider().sample(best.geometry().asPoint(), 1)[0] == pytest.approx(best["fdq"], abs=0.02)
    assert raster.renderer().type() == "singlebandpseudocolor" and made["OUTPUT_CONTOURS"].featureCount()
    run(
        "map_sheets",
        JUNCTIONS=found["OUTPUT_JUNCTIONS"],
        PIPES=found["OUTPUT_PIPES"],
        TITLE="[% 6 * 7 %]",
        OUTPUT=tmp_path / "s.pdf",
    )
    (layout,) = project.layoutManager().printLayouts()
    assert sum(isinstance(item, QgsLayoutItemMap) for item in layout.items()) == 6
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "s.pdf").read_bytes())) == layout.pageCollection().pageCount()
    labels = [
        item.currentText() for item in project.layoutManager().printLayouts()[0].items() if hasattr(item, "currentText")
    ]
    assert "[ % 6 * 7 %]" in labels and any("28.12 m of pressure" in label for label in labels)


def test_a_sheet_has_its_date_north_plant_labels_and_base_map_also_in_the_saved_project(run, project, tmp_path):
    found = run("criticality", **small_network(), START_HOURS="0", UNITS=1, **SINKS)
    parcels = memory("Polygon?crs=EPSG:32631", ("Polygon ((0 0, 200 0, 200 50, 0 0))",), name="parcels")
    project.addMapLayers([saved(parcels, tmp_path / "parcels.gpkg"), small_network()["PIPES"]])
    results = {"JUNCTIONS": found["OUTPUT_JUNCTIONS"], "PIPES": found["OUTPUT_PIPES"]}
    before = datetime.date.today()
    for base_map in (True, False):
        run("map_sheets", **results, UNITS=1, BASE_MAP=base_map, OUTPUT=tmp_path / "s.pdf")

    def first_page(number, kind):
        pages = project.layoutManager().layoutByName(f"Mainstay sheets {number}").pageCollection()
        return [item for item in pages.itemsOnPage(0) if isinstance(item, kind)]

    texts = [label.text() for label in first_page(1, QgsLayoutItemLabel)]
    assert "Minutes without water" in texts and any("40 psi" in text for text in texts)
    assert any(text.startswith((str(before), str(datetime.date.today()))) for text in texts)
    assert first_page(1, QgsLayoutItemScaleBar)[0].unitLabel() == "ft"
    assert Path(first_page(1, QgsLayoutItemPicture)[0].picturePath()).is_file()
    drawn = first_page(1, QgsLayoutItemMap)[0].layers()[1]
    labelling, context = QgsExpression(drawn.labeling().settings().fieldName), drawn.createExpressionContext()
    for junction in drawn.getFeatures():  # they have no ids
        context.setFeature(junction)
        assert float(labelling.evaluate(context).replace(",", "")) == pytest.approx(junction["off_min"], rel=0.005)
    assert project.write(str(tmp_path / "p.qgz")) and project.read(str(tmp_path / "p.qgz"))
    with_base, without = (first_page(number, QgsLayoutItemMap)[0].layers() for number in (1, 2))
    plant, junctions, *_, ground = with_base
    assert column(plant, "kind") == ["reservoir"] and junctions.labelsEnabled()
    assert "parcels.gpkg" in ground.source() and len(with_base) == len(without) + 1 == 4
