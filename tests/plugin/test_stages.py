"""The panel shows an assessment in stages, and Cancel keeps the last one."""

import threading
import time

import pytest
from networks import TOWER, inp
from qgis.core import QgsApplication
from qgis_layers import column

from mainstay.algorithms.shared.maps.runs import parts_in
from mainstay.engine import Progress, assess
from mainstay.engine.measures import assessment
from mainstay.plugin.panel.network_page import NetworkPage
from mainstay.plugin.panel.session import Session

QUICK = {"runs": 8, "warm_up_days": 0}
CUSTOMERS = 10 * 86400 / 500


def test_the_stages_have_the_cut_offs_and_then_the_final_risk(tmp_path):
    stages = []
    result = assess(inp(tmp_path, TOWER), progress=Progress(on_stage=stages.append), **QUICK)
    first, second = stages
    cut_off = dict(zip(first.pipes["id"], first.pipes["cust_off"]))
    assert cut_off == {"MAIN": 0, "IN": 0, "OUT": pytest.approx(CUSTOMERS)} and not first.numbers
    assert second.pipes.equals(result.pipes) and second.junctions["off_min"].equals(result.junctions["off_min"])
    assert "fdq" not in second.junctions and result.pipes["cust_off"].min() > 0
    assert ["ONLY_CUT_OFFS" in {note.name for note in own.notes} for own in (first, second, result)] == [1, 0, 0]
    assert result.notes == assess(inp(tmp_path, TOWER), **QUICK).notes


def wait(done):
    deadline = time.monotonic() + 60
    while not done():
        assert time.monotonic() < deadline
        QgsApplication.processEvents()
        time.sleep(0.01)


@pytest.fixture
def page(chosen, tmp_path):
    chosen.change(uses_file=True, inp=str(inp(tmp_path, TOWER)), settings={"RUNS": 8, "WARM_UP_DAYS": 0})
    made = NetworkPage(None, chosen, Session(chosen, None))
    yield made
    made.running.stop()


def held_before(step, monkeypatch):
    """The run waits before this step of the assessment, until the event that is returned is set."""
    go_on, original = threading.Event(), getattr(assessment, step)

    def held(study, progress, *more):
        while not go_on.wait(0.01):
            progress.check()
        return original(study, progress, *more)

    monkeypatch.setattr(assessment, step, held)
    return go_on


def shown(project):
    return {part.role: (layer, part.run) for layer, part in parts_in(project)}


def has(project, role, field):
    return role in shown(project) and field in shown(project)[role][0].fields().names()


def test_each_stage_replaces_the_one_before(page, project, monkeypatch):
    after_first, after_second = (held_before(step, monkeypatch) for step in ("_reachability", "simulation_of"))
    page.assess.click()
    wait(lambda: shown(project))
    layer, run = shown(project)["pipes"]
    assert run.name.startswith("Provisional") and "provisional" in layer.name() and "provisional" in run.summary[0]
    assert max(column(layer, "cust_off")) == pytest.approx(CUSTOMERS) and not has(project, "pipes", "risk_m3y")
    after_first.set()
    wait(lambda: has(project, "junctions", "off_min"))
    assert project.count() == 3 and not has(project, "junctions", "fdq")
    after_second.set()
    wait(lambda: not page.running.is_running)
    layer, run = shown(project)["junctions"]
    assert project.count() == 3 and has(project, "junctions", "fdq") and "Provisional" not in run.name


@pytest.mark.parametrize(("step", "field"), [("_reachability", "cust_off"), ("simulation_of", "risk_m3y")])
def test_cancel_saves_the_last_stage(page, project, monkeypatch, step, field):
    held_before(step, monkeypatch)
    page.assess.click()
    wait(lambda: has(project, "pipes", field))
    page.running.busy.findChild(type(page.assess)).click()
    wait(lambda: not page.running.is_running)
    layer, run = shown(project)["pipes"]
    assert not page.running.notice.words.text() and layer.storageType() == "GPKG" and max(column(layer, field)) > 0
    assert run.name.startswith("Provisional") and all(own.storageType() == "GPKG" for own, _ in parts_in(project))
    with open(run.report, encoding="utf-8") as report:
        assert run.warnings[0].partition(".")[0] in report.read()
