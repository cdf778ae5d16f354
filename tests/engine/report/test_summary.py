"""What a report says first, and in which units."""

import re
from dataclasses import replace
from html import unescape

import pytest
from networks import TOWER, layer, line, model, point

from mainstay.engine import (
    assess,
    causes,
    criticality,
    failure_rates,
    from_frames,
    reachability,
    shut_off,
    write_report,
)
from mainstay.engine.catalogue.fields import FIELDS
from mainstay.engine.catalogue.messages.note import Note, Rank
from mainstay.engine.report.columns import cell_text
from mainstay.engine.report.headline import headline
from mainstay.engine.report.labels import with_labels
from mainstay.engine.report.shut_off.sheet import write_sheet
from mainstay.engine.report.summary import summary

GALLONS = 264.172  # in a m³


def page_of(result, tmp_path):
    write_report(result, tmp_path / "report.html")
    return re.sub(r'<style>.*?</style>|src="[^"]*"', "", (tmp_path / "report.html").read_text("utf-8"), flags=re.S)


def words(page):
    return unescape(re.sub(r"<[^>]*>", " ", page))


def chain(names, customers=10):
    """Pipes of 1 km in a row to the east, each of which breaks once in ten years."""
    pipes = [(line((1000 * i, 0), (1000 * i + 1000, 0)), {"id": name}) for i, name in enumerate(names)]
    ends = [
        (point(1000 * i + 1000, 0), {"id": f"end of {name}", "demand_lps": 1, "customers": customers})
        for i, name in enumerate(names)
    ]
    return from_frames(layer(*pipes), layer(*ends), layer(point(0, 0)))


def test_the_summary_says_how_long_where_why_and_on_what_that_rests():
    result = criticality(chain("abcdefghijkl"), break_rate=0.1, repair_h=2)
    lead, how_often, carried_by, where, why, rests = summary(result)
    assert "cut off downstream" in carried_by
    assert lead == "Pipe breaks leave the average customer without water for about 78 minutes a year."  # 6.5 × 12
    assert how_often == "The average customer loses water once in 1.5 years."
    assert where == (
        "The east of the network is worst off. It has about 40 customers, with an average of 130 minutes a year. "
        "The worst junction of the whole network is end of l, with 140 minutes a year."
    )
    assert why == "Ten pipes cause 96.2% of all the minutes without water: a, b, c, d, e, f, g, h, i and j."  # 75 of 78
    assert "so check those first" in rests and "takes 2 h" in rests and "only its own pipe" in rests


def test_the_report_leads_with_the_summary_and_ends_with_the_assumptions(tmp_path):
    result = assess(model(tmp_path, TOWER), break_rate=0.1, runs=4)
    page = page_of(result, tmp_path)
    first_screen = words(page.partition("<h2")[0])
    assert all(sentence in first_screen for sentence in summary(result))
    headings = re.findall("<h2[^>]*>(.*?)</h2>", page)
    order = [
        "The pipes that cause the most minutes",
        "Supply at each junction",
        "How much each pipe matters",
    ]
    assert [name for name in headings if name in order] == order and headings[-4:-2] == ["Assumed", "Details"]
    assert not re.search(r"\de-0|0\.999", words(page.partition("<h2>Assumed")[0]))
    explained = words(page.partition("Headline figures</h2>")[2].partition("<h2")[0])
    for measure in ("Minutes without water", "Risk", "FDV", "FDQ", "NSR"):
        assert re.search(rf"{measure} (\([a-z ]+\) )?is the ", explained), measure


def test_the_messages_are_in_three_ranks_and_the_opening_points_to_the_first(tmp_path):
    notes = (
        Note("A detail."),
        Note("A small doubt.", True, share=0.1),
        Note("A value was filled in.", rank=Rank.ASSUMED),
        Note("A large doubt.", True, share=0.9),
    )
    page = page_of(replace(criticality(chain("ab"), break_rate=0.1), notes=notes), tmp_path)
    in_order = [
        *('href="#check"', "read the 2 messages", 'id="check">Check this</h2>', "A large doubt.", "A small doubt."),
        *("Headline figures", "their sources", ">Assumed</h2>", "A value was filled in.", ">Details</h2>", "A detail."),
    ]
    assert sorted(in_order, key=page.index) == in_order


def test_no_figure_has_an_exponent(tmp_path):
    result = criticality(chain("ab"), break_rate=6.48e-05, repair_h=2e-05)
    text = words(page_of(replace(result, notes=()), tmp_path))
    assert "0.0000648" in text and not re.search(r"\de[-+]?\d", text)
    for name in (*FIELDS, "chance"):
        for value in (6.48e-05, -6.48e-05, 3e-30, 4.2e17):
            assert not re.search(r"\de", cell_text(name, value, 0)), name


def test_one_of_a_thing_is_in_the_singular():
    lead, how_often, *_ = summary(criticality(chain("a"), break_rate=1, repair_h=1 / 60))
    assert lead.endswith("about 1 minute a year.") and how_often.endswith("once a year.")
    assert "1 customer loses water at once" in " ".join(summary(shut_off(chain("a", customers=1), pipe="a")))
    assert headline({"PROBLEMS": 1}, {}, 0)[0].meaning == "problem found by the check"


def test_the_header_does_not_count_retired_features(tmp_path):
    states = ("active", "active", "abandoned")
    pipes = layer(*((line((i, 0), (i + 1, 0)), {"status": state}) for i, state in enumerate(states)))
    pipes = pipes.set_geometry(pipes.scale(100, 100, origin=(0, 0))).assign(diam_mm=150)
    valves = layer((point(50, 0), {"status": "open"}), (point(150, 0), {"status": "abandoned"}))
    network = from_frames(pipes, reservoirs=layer(point(0, 0)), isolation_valves=valves)
    header = words(page_of(reachability(network), tmp_path))
    assert "2 pipes, 1 reservoir, 1 isolation valve," in header and "2 other features are not in service" in header
    assert "2 pipes. 1 other feature is not in service" in words(page_of(failure_rates(pipes), tmp_path))


def test_a_column_of_long_texts_gets_room_to_wrap(tmp_path):
    name = "P" * 60
    page = page_of(criticality(chain([name, "b"]), break_rate=1), tmp_path)
    assert f'<td class="long">{name}</td>' in page


def test_us_units_change_what_is_shown_and_no_field(tmp_path):
    network = model(tmp_path, TOWER)
    metric, us = (criticality(network, break_rate=0.1, units=units) for units in (0, 1))
    assert us.numbers == metric.numbers and us.pipes.equals(metric.pipes)
    text = words(page_of(us, tmp_path).partition("<h2>Assumed")[0])
    assert metric.numbers["RISK"] * GALLONS == pytest.approx(29_000, rel=0.02) and "29,000 gal" in text
    assert "Diameter (in)" in text and "Length (ft)" in text and "16,404" in text
    assert "m³" not in text and "(mm)" not in text and "(m)" not in text
    assert "40 psi" in words(page_of(us, tmp_path))
    assert "57,000 gal undelivered" in summary(shut_off(network, pipe="MAIN", units=1))[-1]


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", r"$\frac{1$", "水道"])
def test_an_id_stays_text_in_every_answer(tmp_path, name):
    network = chain([name, "b"])
    one_break = shut_off(network, pipe=name)
    for result in (one_break, causes(network, junction="end of b", break_rate=1), criticality(network, break_rate=1)):
        page = page_of(result, tmp_path)
        assert "<script" not in page and name in words(page.partition("<h2")[0])
    write_sheet(one_break, tmp_path / "sheet.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "sheet.pdf").read_bytes())) == 1


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Raise SNAP_M.", "Raise “Snapping distance” (SNAP_M)."),
        ("Raise “Snapping distance” (SNAP_M).", ""),
        ("Pipe 'RUNS' is in C:/RUNS/RUNS.inp, under [DAYS], and has no CRS.", ""),
    ],
)
def test_only_a_parameter_gets_its_label_and_only_once(message, shown):
    assert with_labels(message) == (shown or message)
