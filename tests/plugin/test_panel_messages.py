"""A run's messages in the panel, and in another language."""

import re
import subprocess

import pytest
from conftest import ROOT
from qgis.core import QgsApplication
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QLibraryInfo, QUrl
from qgis_layers import TEMPORARY, memory, opened, saved

from mainstay import algorithms
from mainstay.algorithms.shared.maps.messages import StoredMessage
from mainstay.algorithms.shared.maps.runs import part_of
from mainstay.engine.catalogue.messages import TEXTS
from mainstay.engine.catalogue.messages.note import Rank
from mainstay.plugin import main
from mainstay.plugin.panel.messages import Messages, in_input_layers, in_result_layers


@pytest.fixture
def with_an_island(project, tmp_path):
    """The first feature is filtered out and the second is retired, so no feature's id is its row."""
    pipes = memory(
        "LineString?crs=EPSG:32631&field=id:string&field=status:string&field=diam_mm:double",
        ("LineString (0 90, 100 90)", "hidden", "open", 150),
        ("LineString (0 70, 100 70)", "retired", "abandoned", 150),
        ("LineString (0 0, 100 0)", "main", "open", 150),
        ("LineString (500 50, 600 50)", "island", "open", 150),
    )
    pipes = saved(pipes, tmp_path / "pipes.gpkg")
    pipes.setSubsetString("id <> 'hidden'")
    project.addMapLayer(pipes)
    return {"PIPES": pipes, "RESERVOIRS": memory("Point?crs=EPSG:32631&field=head_m:double", ("Point (0 0)", 60))}


@pytest.mark.parametrize("is_temporary", [True, False])
def test_a_click_selects_a_messages_features_and_zooms_to_them(project, run, with_an_island, tmp_path, is_temporary):
    sink = TEMPORARY if is_temporary else tmp_path / "results.gpkg"
    written = run("criticality", **with_an_island, OUTPUT_PIPES=sink)["OUTPUT_PIPES"]
    results = written if is_temporary else opened(written)
    canvas = QgsMapCanvas()
    shown = Messages(canvas, lambda own: {**in_result_layers(own, [results]), **in_input_layers(own, project)})
    shown.say(part_of(results).run.messages, Rank.CHECK)
    place = next(place for place, message in enumerate(shown.all) if "not connected to any source" in message.text)
    assert f'href="#{place}"' in shown.list.toHtml()
    shown.list.anchorClicked.emit(QUrl(f"#{place}"))
    for layer in (results, with_an_island["PIPES"]):
        assert [feature["id"] for feature in layer.getSelectedFeatures()] == ["island"]
    assert canvas.center().x() == pytest.approx(550)
    assert [band.asGeometry().length() for band in shown.marks.bands] == [100, 100]
    results.removeSelection()
    assert not shown.marks.bands


def test_each_heading_counts_its_messages_and_unfolds_them_as_plain_text(qgis):
    shown = Messages(QgsMapCanvas(), lambda message: {})
    shown.say([StoredMessage("CHECK", "<b>One</b>"), *[StoredMessage("DETAILS", "Two")] * 2], Rank.CHECK)
    headings = [button.text() for button in shown.headings.values() if not button.isHidden()]
    assert headings == ["▾ Check this (1)", "▸ Details (2)"] and shown.list.toPlainText() == "<b>One</b>"
    shown.headings[Rank.DETAILS].click()
    assert shown.list.toPlainText() == "Two\nTwo"


def test_the_messages_fit_a_narrow_panel_and_take_only_the_height_that_they_need(qgis):
    shown = Messages(QgsMapCanvas(), lambda message: {})
    shown.say([StoredMessage("CHECK", "One"), *[StoredMessage("DETAILS", "Two")] * 40], Rank.CHECK)
    QgsApplication.processEvents()
    assert shown.minimumSizeHint().width() < 100 and shown.list.verticalScrollBar().maximum() == 0
    of_one_line = shown.list.height()
    shown.headings[Rank.DETAILS].click()
    QgsApplication.processEvents()
    assert 4 * of_one_line < shown.list.height() < 11 * of_one_line
    shown.close()


def test_a_message_names_only_parameters_and_algorithms_that_exist(qgis):
    every = [QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}") for name in algorithms.IDS]
    ids = {parameter.name() for algorithm in every for parameter in algorithm.parameterDefinitions()}
    words = " ".join(text.source for text in TEXTS.values())
    assert set(re.findall(r"\b[A-Z]+(?:_[A-Z]+)+\b", words)) <= ids
    assert set(re.findall("“(.*?)”", words)) <= {algorithm.displayName() for algorithm in every}


def test_a_translation_of_the_template_gives_its_own_plurals(qgis, tmp_path, monkeypatch):
    template = (ROOT / "resources/i18n/mainstay.ts").read_text(encoding="utf-8").replace("<TS ", '<TS language="pl" ')
    for name, words in {
        "POINTS": "".join(f"<numerusform>{{count}} {form}</numerusform>" for form in ("punkt", "punkty", "punktów")),
        "CHECK_THIS": "Sprawdź",
        "NO_SUCH_SETTING": "Nie ma {nazwa}.",
    }.items():
        source = f"<source>{TEXTS[name].source}</source>"
        unfinished = re.search(rf"{re.escape(source)}.*(?=</message>)", template)[0]
        template = template.replace(unfinished, f"{source}<translation>{words}</translation>")
    (tmp_path / "i18n").mkdir()
    (tmp_path / "i18n/mainstay_pl.ts").write_text(template, encoding="utf-8")
    lrelease = f"{QLibraryInfo.location(QLibraryInfo.BinariesPath)}/lrelease"
    subprocess.run([lrelease, "-silent", "-nounfinished", tmp_path / "i18n/mainstay_pl.ts"], check=True)
    monkeypatch.setattr(main, "RESOURCES", tmp_path)
    monkeypatch.setattr(QgsApplication, "locale", lambda: "pl_PL")
    plugin = main.Plugin(None)
    try:
        assert [TEXTS["POINTS"](count) for count in (1, 3, 5)] == ["1 punkt", "3 punkty", "5 punktów"]
        assert TEXTS["CHECK_THIS"]() == "Sprawdź" and TEXTS["MINUTES"](1) == "1 minute"
        assert TEXTS["NO_SUCH_SETTING"](name="a") == "There is no setting named 'a'."  # its placeholder is wrong
    finally:
        plugin.unload()
    assert TEXTS["POINTS"](3) == "3 points"
