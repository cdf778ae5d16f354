"""PDFs print ids in any script for which a font is installed.

Without a font, every character is the same empty box. So two ids of the same length would give the same picture.
"""

import subprocess

import pytest
from qgis_layers import TEMPORARY, small_network


def shut_off_sheet(run, name, path):
    run("shut_off", **small_network((name, "b")), PIPE=name, SHEET=path)


def map_sheets(run, name, path):
    pipes = run("reachability", **small_network((name, "b")), OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"]
    run("map_sheets", PIPES=pipes, OUTPUT=path)


@pytest.mark.parametrize("write", [shut_off_sheet, map_sheets])
def test_chinese_ids_are_printed(run, tmp_path, write):
    def picture(name):
        write(run, name, tmp_path / "sheet.pdf")
        return subprocess.check_output(["pdftoppm", "-r", "50", tmp_path / "sheet.pdf"])

    assert picture("主管一号") == picture("主管一号") != picture("支管二号")
