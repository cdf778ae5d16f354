"""The panel's dialog for the meanings of values."""

import pytest
from qgis.core import QgsProject
from qgis_layers import memory
from test_jobs import wait

from mainstay.algorithms.shared.dialogs.choice import stored_choice
from mainstay.plugin.panel.meanings import MeaningsButton
from mainstay.plugin.panel.session import Session


@pytest.fixture
def button(project, chosen):
    pipes = memory(
        "LineString?crs=EPSG:32632&field=function:string&field=rodzaj:string&field=diam_mm:double",
        ("LINESTRING (0 0, 100 0)", "Main", "siec", 150),
        ("LINESTRING (100 0, 100 20)", "<b>Stub</b>", "przylacze", 32),
    )
    layers = {"PIPES": pipes, "RESERVOIRS": memory("Point?crs=EPSG:32632", ("POINT (0 0)",))}
    chosen.take_layers({name: project.addMapLayer(layer) for name, layer in layers.items()})
    made = MeaningsButton(chosen, Session(chosen, None), lambda text: None)
    yield made
    made.close_down()


def opened(button):
    button.click()
    wait(lambda: button.dialog is not None)
    return button.dialog


def boxes(dialog):
    return {read.value: box for read, box in dialog.boxes.items()}


def test_a_choice_is_saved_in_the_project_reaches_the_algorithms_and_can_be_taken_back(button, chosen, run, tmp_path):
    dialog = opened(button)
    shown = {value: box.currentText() for value, box in boxes(dialog).items()}
    assert shown == {"Main": "distribution main", "<b>Stub</b>": "(not known)"}
    boxes(dialog)["<b>Stub</b>"].setCurrentText("service")
    dialog.accept()
    assert run("criticality", **chosen.parameters())["MINUTES_LOST_SERVICES"] > 0

    chosen.project.write(str(tmp_path / "p.qgs"))
    again = QgsProject()
    again.read(str(tmp_path / "p.qgs"))
    assert stored_choice(again).settings["MEANINGS"] == ["pipes", "function", "<b>Stub</b>", "service"]

    box = boxes(dialog := opened(button))["<b>Stub</b>"]
    assert box.currentText() == "service"
    box.setCurrentIndex(0)
    dialog.accept()
    assert "MEANINGS" not in chosen.choice.settings


def test_a_field_with_any_name_can_give_the_kind(button, chosen, run):
    dialog = opened(button)
    dialog.other_field.activated.emit(dialog.other_field.findText("layer: rodzaj"))
    boxes(dialog)["przylacze"].setCurrentText("service")
    dialog.accept()
    assert run("criticality", **chosen.parameters())["MINUTES_LOST_SERVICES"] > 0
    assert boxes(opened(button))["przylacze"].currentText() == "service"
