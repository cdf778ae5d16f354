"""Presets and assumptions files: what overrides what, and what the user is told."""

import re
from html import unescape

import pytest
from networks import breaks_a_year, layer, line, point, said

from mainstay.engine import InputError, Settings, criticality, from_frames, write_csv, write_report
from mainstay.engine.assumptions.files import as_table, read_assumptions
from mainstay.engine.assumptions.resolving import assumptions_of, with_assumptions
from mainstay.engine.catalogue.presets import ASSUMPTIONS

HEADER = "parameter,value,source\n"
CLEAN = HEADER + 'REPAIR_BY_SIZE,"0: 4.5, 300: 12",Our log\nSHUT_OFF_SHARE,0.8,Équipe réseau\nBACKFEED_H,,Never\n'


@pytest.fixture(scope="module")
def main():
    """One main of 1 km and 350 mm serves one customer."""
    pipes = layer(line((0, 0), (1000, 0))).assign(diam_mm=350)
    return from_frames(pipes, layer((point(1000, 0), {"demand_lps": 1, "customers": 1})), layer(point(0, 0)))


def saved(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "ours.csv"
    path.write_bytes(text.encode(encoding))
    return str(path)


def hours_and_rate(network, **settings):
    result = criticality(network, **settings)
    return pytest.approx((result.pipes["lost_m3"][0] / 3.6, breaks_a_year(result)[0]), rel=1e-3)


def test_the_call_overrides_the_file_and_the_file_overrides_the_preset(main, tmp_path):
    path = saved(tmp_path, HEADER + "REPAIR_H,5,Our log\n")
    assert hours_and_rate(main, preset=1) == (16, 0.069)
    assert hours_and_rate(main, preset=1, assumptions=path) == (5, 0.069)
    assert hours_and_rate(main, preset=1, assumptions=path, repair_h=2, break_rate=1) == (2, 1)
    assert hours_and_rate(main, preset=1, repair_h=24) == (24, 0.069), "a default that is set in the call counts too"
    assert hours_and_rate(main, settings=Settings(preset=1, repair_h=2)) == (2, 0.069)


def test_a_script_that_names_neither_keeps_the_papers_values_and_gets_one_line(main):
    result = criticality(main, break_rate=1)
    assert result.pipes["lost_m3"][0] == pytest.approx(86.4)
    assert said(result).count("Typical utility") == 1 and "Typical utility" not in said(criticality(main, preset=1))


def test_the_preset_gives_a_known_material_its_own_rate():
    pipes = layer(*(line((x, 0), (x + 1000, 0)) for x in (0, 1000, 2000))).assign(material=["Cast iron", "PVC", "?"])
    iron, plastic, unknown = breaks_a_year(criticality({"pipes": pipes, "reservoirs": layer(point(0, 0))}, preset=1))
    assert (iron, plastic, unknown) == pytest.approx((28.6 / 160.9, 2.9 / 160.9, 0.069), rel=0.03)


def test_the_report_gives_each_assumption_with_its_value_its_source_and_who_set_it(main, tmp_path):
    path = saved(tmp_path, HEADER + "SHUT_OFF_SHARE,0.8,<b>Our</b> log\n")
    write_report(criticality(main, preset=1, assumptions=path, backfeed_h=2), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8").partition("Assumptions and their sources")[2]
    rows = [
        [unescape(cell).strip() for cell in re.findall(r"<td.*?>(.*?)</td>", row, re.S)]
        for row in page.partition("</table>")[0].split("<tr")[2:]
    ]
    own = [row[1:3] for row in rows if row[-1] == "you"]
    assert [value for value, _ in own] == ["0.8", "2"] and own[0][1] == "<b>Our</b> log"
    assert all(row[2] for row in rows) and any("Barfuss" in row[2] for row in rows)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN.replace("\n", "\r\n"), "utf-8-sig"),
        (CLEAN.replace("\n", ",,\n") + ",,,,\n", "cp1252"),
        (CLEAN.replace('"', "").replace(",", "\t").replace("\t 300", ", 300"), "utf-16"),
        (
            "sep=;\nParameter;Value;Source\nrepair by size;0: 4,5, 300: 12;Our log\nshut_off_share;80 %;Équipe réseau\n"
            "Backfeed_h;;Never\n",
            "cp1252",
        ),
    ],
)
def test_a_file_that_a_spreadsheet_has_saved_gives_the_same_assumptions(main, tmp_path, text, encoding):
    result = criticality(main, preset=1, assumptions=saved(tmp_path, text, encoding))
    assert result.numbers["RISK"] == pytest.approx(0.069 * 0.8 * 12 * 3.6, rel=1e-3)
    assert result.settings.backfeed_h is None
    assert "Équipe réseau" in [assumption.source for assumption in assumptions_of(result.settings)]


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("REPAIR_SPRED,0.5,", "REPAIR_SPREAD"),
        ("REPAIR_H,soon,", "soon"),
        ("REPAIR_H,,", "no value"),
        ("REPAIR_H,-1,", "-1"),
        ("SHUT_OFF_SHARE,80,", "80"),
        ("SHUT_OFF_SHARE,0,8", "quot"),
        ("REPAIR_BY_SIZE,0: 8, 300: 16", "quot"),
        ("REPAIR_BY_SIZE,small: 8,", "small"),
        ("LONG_H,4,", "another"),
        ("CACHE,/somewhere,", "REPAIR_H"),
    ],
)
def test_a_bad_row_is_named(main, tmp_path, row, complaint):
    with pytest.raises(InputError, match=rf"(?is)(?=.*ours\.csv)(?=.*row 4\b)(?=.*{complaint})"):
        criticality(main, assumptions=saved(tmp_path, f"{HEADER}LONG_H,3,\n\n{row}\n"))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("", "column"), (HEADER, "no "), ("PK\x03\x04", "CSV"), (HEADER + "format,2,\nREPAIR_H,4,\n", "newer|later")],
)
def test_a_file_that_cannot_be_used_is_refused(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        read_assumptions(saved(tmp_path, text))


def test_a_saved_file_holds_every_assumption_whatever_the_preset_of_the_next_run(tmp_path):
    settings = with_assumptions(Settings(preset=1, repair_spread=0.7))
    write_csv(as_table(assumptions_of(settings)), tmp_path / "ours.csv")
    again = with_assumptions(Settings(assumptions=str(tmp_path / "ours.csv")))
    assert [getattr(again, name) for name in ASSUMPTIONS] == [getattr(settings, name) for name in ASSUMPTIONS]
    assert [own.name for own in assumptions_of(again) if own.is_own] == ["repair_spread"]
