"""The panel's Network page."""

import pytest
from qgis.core import QgsCoordinateReferenceSystem
from qgis.PyQt.QtWidgets import QComboBox

from mainstay.plugin.panel.network_page import NetworkPage
from mainstay.plugin.panel.session import Session

UTM = "EPSG:26917"


@pytest.fixture
def page(chosen):
    made = NetworkPage(None, chosen, Session(chosen, None))
    made.by_file.setChecked(True)
    return made


@pytest.mark.parametrize("is_still_there", [True, False])
def test_another_file_does_not_get_the_crs_of_the_last(page, chosen, tmp_path, is_still_there):
    if is_still_there:
        (tmp_path / "a.inp").touch()
    page.file.setFilePath(str(tmp_path / "a.inp"))
    page.crs.setCrs(QgsCoordinateReferenceSystem(UTM))
    assert chosen.parameters()["CRS"] == UTM
    page.file.setFilePath(str(tmp_path / "b.inp"))
    assert "CRS" not in chosen.parameters() and "CRS" in page.notice.words.text()
    assert not page.crs.findChild(QComboBox).currentText().startswith(UTM) and not page.crs.crs().isValid()


def test_a_crs_that_was_chosen_first_stays_while_the_path_is_typed(page, chosen):
    page.crs.setCrs(QgsCoordinateReferenceSystem(UTM))
    for path in ("m", "model.in", "model.inp"):
        page.file.setFilePath(path)
    assert chosen.parameters() == {"INP": "model.inp", "CRS": UTM, "PRESET": 1}


def test_the_assumptions_are_edited_saved_and_loaded(page, chosen, tmp_path):
    page.edit.click()
    editor = page.assumptions
    spread = editor.boxes["repair_spread"].widget
    assert spread.value() == 0.5 and "Los Angeles" in editor.sources["repair_spread"].text()
    spread.setValue(0.7)
    assert chosen.parameters() == {"PRESET": 1, "REPAIR_SPREAD": 0.7}
    editor.sources["repair_spread"].setText("=Our log")
    path = tmp_path / "ours.csv"
    editor.save(path)
    assert chosen.parameters() == {"PRESET": 1, "ASSUMPTIONS": str(path)}
    assert (spread.value(), editor.sources["repair_spread"].text()) == (0.7, "=Our log")

    bad = tmp_path / "bad.csv"
    bad.write_text("parameter,value\nREPAIR_H,soon\n")
    editor.load(bad)
    assert "row 2" in editor.notice.words.text() and chosen.parameters()["ASSUMPTIONS"] == str(path)
    editor.close()
