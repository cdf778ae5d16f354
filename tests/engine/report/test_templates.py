"""Whatever a user has typed stays text in every kind of report."""

from dataclasses import replace
from html.parser import HTMLParser

import pandas as pd
import pytest

from mainstay import engine
from mainstay.engine.catalogue.analyses import ANALYSES
from mainstay.engine.progress import Note


def hostile(word):
    """Text with a tag, an entity, both kinds of quote and a template's expression in it."""
    return f"""{word}"'><x-tag>&amp;{{{{7*7}}}}"""


PIPE = hostile("pipe")
JUNCTION = hostile("junction")
CURRENCY = hostile("currency")
NAME = hostile("name")
CAVEAT = hostile("caveat")
NOTES = (Note(hostile("warning"), True), Note(hostile("note"), False))

# For each analysis: its settings, and the user's texts that its tables and sentences must show.
CASES = {
    "assess": ({"runs": 2, "warm_up_days": 0}, [PIPE, JUNCTION]),
    "criticality": ({}, [PIPE, JUNCTION]),
    "reachability": ({}, [PIPE, JUNCTION]),
    "supply_reliability": ({}, [PIPE, JUNCTION]),
    "simulate": ({"runs": 2, "warm_up_days": 0}, [JUNCTION]),
    "repair_tradeoff": ({"runs": 2, "warm_up_days": 0, "repair_hours": "2"}, []),
    "overall_reliability": ({"days": 2, "steps": 24}, [PIPE, JUNCTION]),
    "decompose": ({}, [PIPE]),
    "cut_sets": ({"target": JUNCTION}, [PIPE, JUNCTION]),
    "sufficient_supply": ({}, [PIPE, JUNCTION]),
    "segments": ({"model_valves": 1}, [PIPE]),
    "check": ({}, []),
    "failure_rates": ({}, [PIPE]),
    "renewal_plan": ({"budget": 1e6, "years": 1, "currency": CURRENCY}, [PIPE, CURRENCY]),
    "budget_outlook": ({"budgets": [1e6], "years": 1, "horizon_years": 2, "currency": CURRENCY}, [CURRENCY]),
    "valve_plan": ({"new_valves": 1, "currency": CURRENCY}, [CURRENCY]),
    "reinforce": ({"currency": CURRENCY}, [PIPE, CURRENCY]),
    "compare": ({}, []),
    "job_sheets": ({}, []),
    "shut_off": ({"pipe": PIPE}, [PIPE, JUNCTION]),
    "what_if": ({"out": [PIPE], "fire_at": [JUNCTION]}, [PIPE, JUNCTION]),
    "compare_events": ({"events": pd.DataFrame({"name": [JUNCTION, PIPE], "out": ["b", "nothing"]})}, [PIPE, JUNCTION]),
    "fire_flow": ({"fire_flow": 70, "with_outages": True}, [PIPE, JUNCTION]),
    "causes": ({"junction": JUNCTION}, [PIPE, JUNCTION]),
    "match_model": ({}, [PIPE]),
    "calibrate": ({}, []),
}


class Page(HTMLParser):
    """The tags and the text of a report, as a browser reads them."""

    def __init__(self, result, path):
        super().__init__()
        self.tags = set()
        self.text = ""
        engine.write_report(result, path)
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def network():
    """One main feeds two branches. It has no shapes, so no time goes into drawing maps."""
    pipes = {"id": [PIPE, "b", "c"], "from_node": ["R", JUNCTION, JUNCTION], "to_node": [JUNCTION, "B", "C"]}
    sizes = {"length_m": 1000.0, "diam_mm": 200.0, "roughness": 130.0, "break_rate": 1.0, "material": hostile("iron")}
    return {
        "pipes": pd.DataFrame({**pipes, **sizes}),
        "junctions": pd.DataFrame({"id": [JUNCTION, "B", "C"], "demand_lps": 2.0, "elev_m": 0.0, "customers": 100}),
        "reservoirs": pd.DataFrame({"id": ["R"], "head_m": 60.0}),
    }


def analysed(analysis, network):
    if analysis == "compare":
        junctions = engine.reachability(network).junctions
        return engine.compare(junctions, junctions)
    if analysis == "job_sheets":
        return engine.job_sheets(network, analysed("renewal_plan", network).tables["jobs"])
    if analysis == "failure_rates":
        return engine.failure_rates(network["pipes"])
    if analysis == "match_model":
        return engine.match_model(network, network["pipes"].iloc[1:])
    if analysis == "calibrate":
        log = {"date": pd.date_range("2020", periods=30, freq="30D"), "hours": [2, 4, 9] * 10, "customers": 20}
        return engine.calibrate(network, pd.DataFrame({**log, "pipe_id": PIPE}))
    if analysis == "segments":
        valve = {"id": ["V"], "from_node": "B", "to_node": "C", "type": "TCV", "diam_mm": 200.0, "setting": 1.0}
        network = {**network, "valves": pd.DataFrame(valve)}
    settings, _ = CASES[analysis]
    return getattr(engine, analysis)(network, **settings)


@pytest.mark.parametrize("analysis", ANALYSES)
def test_the_users_text_stays_text(analysis, network, tmp_path, monkeypatch):
    # Drawing the charts would take most of the time, and a picture cannot hold markup.
    monkeypatch.setattr("mainstay.engine.report.content.png_of", lambda figure: b"")
    result = analysed(analysis, network)
    result = replace(result, name=NAME, notes=NOTES, caveats=dict.fromkeys(result.numbers, CAVEAT))
    page = Page(result, tmp_path / "report.html")
    _, typed = CASES[analysis]
    expected = [NAME, *result.caveats.values(), *(note.text for note in NOTES), *typed]
    assert [text for text in expected if text not in page.text] == []
    assert not page.tags & {"x-tag", "script"}
    assert "&lt;" not in page.text, "something was escaped twice"
