"""PDFs print ids in any script for which a font is installed."""

import subprocess

from qgis_layers import TEMPORARY, small_network

IDS = ("主管一号", "支管二号")


def printed(path):
    """The text of a PDF without its spaces, and the fonts that are in it."""
    text, fonts = (subprocess.check_output(command) for command in (["pdftotext", path, "-"], ["pdffonts", path]))
    return "".join(text.decode().split()), fonts.decode()


def test_the_sheet_of_a_shut_off_prints_chinese_ids(run, tmp_path):
    run("shut_off", **small_network(IDS), PIPE=IDS[0], SHEET=tmp_path / "sheet.pdf")
    _, fonts = printed(tmp_path / "sheet.pdf")
    assert any("DejaVu" not in row for row in fonts.splitlines()[2:])
    # matplotlib draws such characters as shapes. Without a font for them, any two would be the same empty box.
    run("shut_off", **small_network((IDS[1], IDS[0])), PIPE=IDS[1], SHEET=tmp_path / "other.pdf")
    pictures = [
        subprocess.check_output(["pdftoppm", "-r", "40", tmp_path / name]) for name in ("sheet.pdf", "other.pdf")
    ]
    assert pictures[0] != pictures[1]


def test_so_do_the_map_sheets(run, tmp_path):
    pipes = run("reachability", **small_network(IDS), OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    run("map_sheets", PIPES=pipes, TITLE="供水管网", OUTPUT=tmp_path / "sheets.pdf")
    text, _ = printed(tmp_path / "sheets.pdf")
    assert "供水管网" in text
