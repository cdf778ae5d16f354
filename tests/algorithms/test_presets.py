"""Presets, assumptions files, break records and `calibrate` in real QGIS."""

import pytest
from qgis_layers import TEMPORARY, column, small_network

from mainstay.plugin.models import MODELS


def hours_off(found):
    """Return the hours that a break on the first pipe of the small network takes. It cuts off 4 l/s."""
    return pytest.approx(column(found, "lost_m3")[0] / 4 / 3.6, rel=1e-3)


def test_a_parameter_overrides_the_file_and_the_file_overrides_the_preset(run, tmp_path):
    path = tmp_path / "ours.csv"
    path.write_text("parameter,value,source\nREPAIR_H,5,Our log\n")

    def hours(**parameters):
        return hours_off(run("criticality", **small_network(), **parameters, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"])

    assert (hours(), hours(PRESET=1), hours(PRESET=1, ASSUMPTIONS=path)) == (24, 8, 5)
    assert hours(PRESET=1, ASSUMPTIONS=path, REPAIR_H=24) == 24


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_shipped_model_shows_the_preset_and_a_script_still_gets_the_papers_values(qgis, path):
    model = qgis[0].processingRegistry().algorithmById(f"mainstay:{path.stem}")
    preset = model.parameterDefinition("PRESET")
    assert (preset.defaultValueForGui(), preset.defaultValue()) == (1, 0)


def test_the_preset_reaches_every_step_of_a_model(run):
    network = small_network()
    outputs = {"plan:Renewal plan": TEMPORARY, "plan:Jobs": TEMPORARY, "plan:Report": TEMPORARY}
    plan = run("layers_to_renewal_plan", **network, PRESET=1, BUDGET=1e6, **outputs)["plan:Renewal plan"]
    assert column(plan, "break_rate") == pytest.approx([0.069, 0.069])
    alone = run("criticality", **network, PRESET=1, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    assert column(plan, "risk_m3y") == pytest.approx(column(alone, "risk_m3y"))


def test_the_file_of_a_calibration_gives_its_hours_to_the_next_run(run, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("Date;Hours off;Customers\n" + "".join(f"0{month}.03.2020;2,5;40\n" for month in range(1, 9)))
    fit = run("calibrate", RECORDS=log, OUTPUT_ASSUMPTIONS=tmp_path / "fitted.csv", REPORT=tmp_path / "report.html")
    found = run("criticality", **small_network(), ASSUMPTIONS=fit["OUTPUT_ASSUMPTIONS"], OUTPUT_PIPES=TEMPORARY)
    assert hours_off(found["OUTPUT_PIPES"]) == fit["MEAN_HOURS"] == pytest.approx(2.5, rel=1e-3)


def test_the_map_of_closed_valves_draws_the_most_useful_largest_and_hides_the_useless(qgis):
    from qgis.core import QgsFeature, QgsRenderContext, QgsVectorLayer

    from mainstay.algorithms.shared.maps.styling import dress_input

    layer = QgsVectorLayer("Point?field=min_saved:double", "", "memory")
    for minutes in (58, 4, 0.02, 0):
        feature = QgsFeature(layer.fields())
        feature["min_saved"] = minutes
        layer.dataProvider().addFeature(feature)
    dress_input(layer, "backfeed")
    renderer, context = layer.renderer(), QgsRenderContext()
    renderer.startRender(context, layer.fields())
    *useful, useless = (renderer.originalSymbolForFeature(feature, context) for feature in layer.getFeatures())
    sizes = [symbol.size() for symbol in useful]
    renderer.stopRender(context)
    assert sizes[0] > sizes[1] > sizes[2] and useless is None
    assert renderer.ranges()[-1].label() == "saves over 10 minutes"
