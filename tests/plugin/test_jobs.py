"""The panel's work in the background always ends, and says why it failed."""

import gc
import threading
import time
import weakref
from types import SimpleNamespace

import pytest
from conftest import ROOT
from qgis.core import QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapToolEmitPoint
from qgis.PyQt.QtWidgets import QApplication, QToolBar
from qgis_layers import small_network

from mainstay.plugin.panel.running import Running
from mainstay.plugin.panel.session import Session
from mainstay.plugin.panel.shut_off_page import ShutOffPage


@pytest.fixture
def network(project, chosen):
    chosen.take_layers({name: project.addMapLayer(layer) for name, layer in small_network().items()})


@pytest.fixture
def page(network, chosen):
    canvas, toolbar = QgsMapCanvas(), QToolBar()
    tool = QgsMapToolEmitPoint(canvas)
    tool.setAction(toolbar.addAction("Click"))
    made = ShutOffPage(tool, chosen, Session(chosen, None))
    made.asked = QgsPointXY(150, 0), canvas.mapSettings().destinationCrs()
    yield made
    made.close_down()


def wait(is_done):
    deadline = time.monotonic() + 30
    while not is_done():
        assert time.monotonic() < deadline, "it waits for ever"
        QApplication.processEvents()
        time.sleep(0.01)


def ask(page):
    page.ask()
    wait(lambda: page.job is None)
    return page.notice.words.text()


def raising(error):
    def fail(*arguments, **named):
        raise error

    return fail


@pytest.mark.parametrize(
    ("step", "error"),
    [
        ("mainstay.plugin.panel.session.read_settings", KeyError),
        ("mainstay.plugin.chosen.Chosen.file_marks", KeyError),
        ("mainstay.algorithms.shared.layers.preparation.prepare", KeyError),
        ("threading.Thread.start", RuntimeError),
        ("mainstay.algorithms.shared.call.Call.network", KeyError),
        ("mainstay.algorithms.shared.call.Call.network", SystemExit),
        ("mainstay.engine.shut_off", KeyError),
        ("mainstay.engine.shut_off", SystemExit),
    ],
)
def test_a_click_that_fails_at_any_step_says_so_and_the_next_is_answered(page, monkeypatch, step, error):
    monkeypatch.setattr(page, "draw", lambda result: None)  # its chart is slow
    with monkeypatch.context() as patch:
        patch.setattr(step, raising(error(7)))
        assert ask(page) == f"That failed: {error.__name__}: 7. The Log Messages panel has more."
    assert page.busy.isHidden()
    assert ask(page) == "" and page.result.numbers["LENGTH_OFF"] == pytest.approx(100, rel=0.01)


def test_our_own_error_is_shown_as_its_message_with_the_settings_label(page, chosen):
    chosen.change(settings={"REPAIR_H": -1})
    assert "” (REPAIR_H)" in ask(page) and "That failed" not in page.notice.words.text()


@pytest.mark.parametrize(
    "step",
    [
        "mainstay.plugin.panel.running.QgsProcessingAlgRunnerTask",
        "mainstay.algorithms.shared.layers.preparation.prepare",
        "mainstay.algorithms.shared.call.Call.network",
    ],
)
def test_a_run_that_fails_at_any_step_says_so_and_the_next_can_start(network, chosen, monkeypatch, step):
    running, loaded = Running(chosen), []
    with monkeypatch.context() as patch:
        patch.setattr(step, raising(KeyError(7)))
        running.start("reachability", {}, loaded.append)
        wait(lambda: not running.is_running)
    assert "KeyError: 7" in running.notice.words.text() and running.busy.isHidden() and not loaded
    running.start("reachability", {}, loaded.append)
    wait(lambda: not running.is_running)
    assert running.notice.words.text() == "" and len(loaded) == 1


def test_garbage_is_freed_in_the_main_thread_before_an_export_starts(page, monkeypatch, tmp_path):
    freed_in = []

    class Cycle:
        pass

    cycle = Cycle()
    cycle.itself = cycle
    weakref.finalize(cycle, lambda: freed_in.append(threading.current_thread().name))
    gc.collect()  # it is now among the old objects, which Python looks at seldom
    del cycle
    page.result = object()
    monkeypatch.setattr("qgis.utils.iface", SimpleNamespace())
    monkeypatch.setattr("mainstay.engine.report.shut_off.sheet.sheet_views", lambda result: [])
    monkeypatch.setattr(
        "mainstay.engine.report.shut_off.sheet.write_sheet", lambda result, path, base_maps: gc.collect()
    )
    page.save_sheet(tmp_path / "sheet.pdf")
    wait(lambda: page.running.notice.words.text().startswith("Saved"))
    assert freed_in == ["MainThread"]


def test_only_one_place_starts_the_panels_threads():
    starts = {path.name: path.read_text(encoding="utf-8").count("Thread") for path in (ROOT / "plugin").rglob("*.py")}
    assert {name: count for name, count in starts.items() if count} == {"jobs.py": 1}
