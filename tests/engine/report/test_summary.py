"""What a report says first, and in which units."""

import re
from html import unescape

import pytest
from networks import TOWER, layer, line, model, point

from mainstay.engine import assess, causes, criticality, from_frames, shut_off, write_report
from mainstay.engine.report.labels import with_labels
from mainstay.engine.report.shut_off import write_sheet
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
    lead, how_often, where, why, rests = summary(criticality(chain("abcdefghijkl"), break_rate=0.1, repair_h=2))
    assert lead == "Pipe breaks leave the average customer without water for about 78 minutes a year."  # 6.5 × 12
    assert how_often == "That customer is off once in 1.5 years."
    assert where == (
        "It is worst in the east of the network, where about 40 customers average 130 minutes. "
        "The worst junction is end of l, with 140 minutes."
    )
    assert why == "Ten pipes cause 96.2% of all the minutes lost to breaks: a, b, c, d, e, f, g, h, i, j."  # 75 of 78
    assert "repair time: 2 h" in rests and "only its own pipe" in rests


def test_the_report_leads_with_the_summary_and_ends_with_the_method(tmp_path):
    result = assess(model(tmp_path, TOWER), break_rate=0.1, runs=4)
    page = page_of(result, tmp_path)
    first_screen = words(page.partition("<h2>")[0])
    assert all(sentence in first_screen for sentence in summary(result))
    headings = re.findall("<h2>(.*?)</h2>", page)
    order = ["The pipes that cause the most minutes", "Volume, quality and supply", "Importance"]
    assert [name for name in headings if name in order] == order and headings[-3] == "Method and assumptions"
    assert not re.search(r"\de-0|0\.999", words(page.partition("<h2>Method")[0]))


def test_us_units_change_what_is_shown_and_no_field(tmp_path):
    network = model(tmp_path, TOWER)
    metric, us = (criticality(network, break_rate=0.1, units=units) for units in (0, 1))
    assert us.numbers == metric.numbers and us.pipes.equals(metric.pipes)
    text = words(page_of(us, tmp_path).partition("<h2>Method")[0])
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
        assert "<script" not in page and name in words(page.partition("<h2>")[0])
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
