"""Styles, surfaces and map sheets, in real QGIS."""

import re
import sqlite3

import pytest
from qgis.core import (
    QgsFeatureRequest,
    QgsRasterLayer,
    QgsRenderContext,
)
from qgis_layers import TEMPORARY, column, opened

SINKS = {"OUTPUT_JUNCTIONS": TEMPORARY, "OUTPUT_PIPES": TEMPORARY}


def test_outputs_are_styled_and_the_styles_are_in_the_geopackage(run, town_layers, tmp_path):
    for _ in range(2):
        found = run(
            "assess",
            **town_layers,
            RUNS=20,
            OUTPUT_JUNCTIONS=f"ogr:dbname='{tmp_path}/r.gpkg' table=\"j\" (geom)",
            OUTPUT_PIPES=TEMPORARY,
        )
    styles = sqlite3.connect(tmp_path / "r.gpkg").execute("select styleName, useAsDefault from layer_styles").fetchall()
    assert {("FDV", 1), ("FDD", 0), ("FDQ", 0), ("NSR", 0)} <= set(styles) and len(styles) == len(dict(styles))
    assert {"Hydraulic importance", "Birnbaum importance", "Risk"} <= set(found["OUTPUT_PIPES"].styleManager().styles())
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
    found = run("assess", **town_layers, RUNS=8, **SINKS)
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
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "s.pdf").read_bytes())) == 6
    labels = [
        item.currentText() for item in project.layoutManager().printLayouts()[0].items() if hasattr(item, "currentText")
    ]
    assert "[ % 6 * 7 %]" in labels and any("28.12 m of pressure" in label for label in labels)
